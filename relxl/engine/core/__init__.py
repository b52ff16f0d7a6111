"""What every analysis stands on: the data, notices, derivatives, maximising and intervals."""
