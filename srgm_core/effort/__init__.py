"""Test effort: the clock that it keeps, and what each activity finds."""
