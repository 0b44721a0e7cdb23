"""Several repairable systems, each at its own age."""
