"""The reader's first step: a file, a range or a pandas frame becomes a table of named columns.

Nothing here knows what a column is for. `relxl.cells.samples` is the second step for life data.
"""
