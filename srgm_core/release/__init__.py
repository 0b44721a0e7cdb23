"""Where testing stands, the release decision, the demonstration test, and the release time of least cost."""

from .decision import Decision, decide
from .standing import Standing, standing

__all__ = ["Decision", "Standing", "decide", "standing"]
