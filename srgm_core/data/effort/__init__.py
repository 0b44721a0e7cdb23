"""Test effort: the log so far, the clock that runs with it, and the plan for what is to come."""
