"""Reads a workbook in a process of its own, so that no file can end the program that asked.

The package is started as a top-level one, to spare each start the import of the library. It imports nothing above it.
"""
