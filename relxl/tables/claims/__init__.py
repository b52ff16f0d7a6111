"""Warranty records: two tables become shipments with their claims."""
