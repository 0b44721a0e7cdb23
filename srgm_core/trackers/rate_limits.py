"""How the services say that a client must wait, and for how long."""

import time
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from email.utils import parsedate_to_datetime


def is_limited(status: int, headers: Mapping[str, str], content: bytes) -> bool:
    """GitHub uses 403 both for a limit and for a missing permission."""
    has_signs = "Retry-After" in headers or headers.get("X-RateLimit-Remaining") == "0" or b"rate limit" in content
    return status == 429 or (status == 403 and has_signs)


def stated_wait(headers: Mapping[str, str]) -> float | None:
    after = headers.get("Retry-After", "")
    if after.isdecimal():
        return max(float(after), 1.0)
    reset = headers.get("X-RateLimit-Reset", "") if headers.get("X-RateLimit-Remaining", "0") == "0" else ""
    if (moment := _instant(after or reset)) is None:
        return None
    # The service's clock, as this machine's may be off.
    return max(moment - (_instant(headers.get("Date", "")) or time.time()), 0.0) + 1


def _instant(text: str) -> float | None:
    """Seconds since 1970, from those or from an ISO or HTTP date."""
    if text.isdecimal():
        return float(text)
    for parse in (datetime.fromisoformat, parsedate_to_datetime):
        with suppress(ValueError, OverflowError):
            return parse(text).timestamp()
    return None
