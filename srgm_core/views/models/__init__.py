"""The views of Set Up and Apply Models."""
