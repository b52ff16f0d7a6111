"""What an `Estimate` says, as records and tables. Nothing here knows which family it is of."""
