"""Failures that don't come singly, at exact times: how to measure that, and how the methods allow for it."""
