"""The reports by their labels: each part's trend and rate, and releases laid over one another."""
