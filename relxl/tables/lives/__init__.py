"""The reader's second step for life data: a table becomes the sample that its reader needs."""
