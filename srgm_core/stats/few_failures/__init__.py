"""Predictions from a handful of failures and the engineers' expectations."""

from .modified_ibm import next_fault

__all__ = ["next_fault"]
