"""Saving an analysis and opening it again."""

from .document import Saved, Source, is_saved, open_file, open_fragment

__all__ = ["Saved", "Source", "is_saved", "open_file", "open_fragment"]
