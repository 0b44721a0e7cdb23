"""Failures that come in bursts or at rounded times: how to measure that, and how the methods allow for it."""
