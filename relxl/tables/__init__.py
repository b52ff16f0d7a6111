"""Files, ranges and frames become one `Table`, and a `Schema` says what its columns are for."""
