"""Maximum likelihood for any model of life: one likelihood, one search, and its intervals."""
