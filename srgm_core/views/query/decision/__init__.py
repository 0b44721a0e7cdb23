"""The Decision view: the verdict, its date and its chance, and what is in the way."""

from .released import CRITERIA_VIEW
from .view import VIEW

__all__ = ["CRITERIA_VIEW", "VIEW"]
