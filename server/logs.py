"""Logs that say where something failed, and never with what data."""

import logging
import warnings
from typing import Any

from srgm_core.common.errors import without_message


class _Formatter(logging.Formatter):
    def formatException(self, ei: Any) -> str:
        return without_message(ei[1])


def start_logging() -> None:
    """Hold the libraries to the same rule: their exceptions and warnings keep only their type and place."""
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    # Waitress warns whenever a request waits for a thread, which is normal.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    warnings.showwarning = _log_warning


def _log_warning(
    message: object, category: type[Warning], filename: str, lineno: int, file: object = None, line: object = None
) -> None:
    logging.getLogger("srgm").warning("%s at %s:%d", category.__name__, filename, lineno)
