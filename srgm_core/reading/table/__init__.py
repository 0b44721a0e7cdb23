"""Finds the table in a grid, and tells what each of its columns could be."""
