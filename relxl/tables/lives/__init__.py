"""Tables of lives, with or without stresses."""
