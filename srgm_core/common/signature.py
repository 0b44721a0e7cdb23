"""What marks a file as a saved analysis. The reader of failure data knows it too, so that it can say what it got."""

import re

FORMAT = "srgm-analysis"

_SIGNATURE = re.compile(rb'"format"\s*:\s*"' + FORMAT.encode() + b'"')


def is_saved(content: bytes) -> bool:
    """Whether this is meant as a saved analysis, even a damaged one."""
    return content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and _SIGNATURE.search(content) is not None
