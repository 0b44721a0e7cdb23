"""The backlog: reports found, fixed and open, how long fixes take, and how many will be open."""

from .forecast import Backlog, backlog

__all__ = ["Backlog", "backlog"]
