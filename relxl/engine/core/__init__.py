"""What every analysis stands on: the data, the distributions, and what is said of them."""
