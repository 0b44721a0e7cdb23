"""What every layer uses: array types, errors, limits, the cache, and numbers and lists as text."""
