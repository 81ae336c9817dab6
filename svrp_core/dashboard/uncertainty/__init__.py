"""The Uncertainty page: distributions, rules and past days."""
