"""The views of Select, Analyze, and Filter Data."""
