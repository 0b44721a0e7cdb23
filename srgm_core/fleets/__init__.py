"""Several systems: prototypes on their total running time, and fleets by each system's age."""
