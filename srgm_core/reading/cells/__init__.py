"""Single cells as numbers, dates, durations and periods, in any locale's spelling."""
