"""Checks on a table's values before they become data: bad numbers, outliers, duplicates and future rows."""
