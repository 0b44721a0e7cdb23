"""Whether a release can ship: `assessment` decides, from a goal and criteria. Also the cost, and a demonstration."""
