"""The views of Evaluate Models."""
