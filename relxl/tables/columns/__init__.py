"""A table of named columns, and the means to find what each is for, whatever the kind of table."""
