"""Saving an analysis and opening it again."""

from srgm_core.common.signature import is_saved

from .document import Saved, Source, open_file, open_fragment

__all__ = ["Saved", "Source", "is_saved", "open_file", "open_fragment"]
