"""The reader's second step for warranty records: two tables become shipments with their claims."""
