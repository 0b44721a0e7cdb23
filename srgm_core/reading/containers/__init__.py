"""Turns bytes into grids of cells."""
