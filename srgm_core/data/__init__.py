"""Failure data, with its reports, calendar and test effort."""
