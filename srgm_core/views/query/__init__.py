"""The views of Query Model Results."""
