"""Lives that one distribution does not fit, and the table of every family."""
