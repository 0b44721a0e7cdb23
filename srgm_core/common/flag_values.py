"""Values as they are typed after a flag, written and read."""

import json
import re
import shlex
from collections.abc import Mapping
from itertools import chain
from typing import Any


def as_flag(name: str, value: object) -> str:
    """Write a flag with its value, ready to paste into a shell."""
    if isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    text = _typed(value)
    return f"--{name}{'=' if text.startswith('-') else ' '}{shlex.quote(text)}"


def json_in(text: str, opener: str = "{") -> Any:
    """Parse a flag's value if it is written as JSON, which can hold any value. Otherwise return None."""
    return json.loads(text) if text.lstrip().startswith(opener) else None


def pairs_in(text: str, name: str = r"[^,=]+") -> dict[str, Any] | None:
    """Parse A=x,B=y or a JSON object. A value may hold commas, so only one before the next `name` parts the pairs."""
    try:
        if (given := json_in(text)) is not None:
            return dict(given)
    except (ValueError, RecursionError):
        return None
    pairs = re.split(rf",(?={name}=)", text)
    return dict(pair.split("=", 1) for pair in pairs) if all("=" in pair for pair in pairs) else None


def values_in(given: Any, trimmed: bool = False) -> Any:
    """Split x|y into its values. A list, as JSON gives it, stays as it is."""
    return [each.strip() if trimmed else each for each in given.split("|")] if isinstance(given, str) else given


def _typed(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, list | tuple) and value and all(isinstance(each, str | int) for each in value):
        return ",".join(map(str, value))
    if isinstance(value, Mapping) and value:
        texts = {key: [each] if isinstance(each, str) else list(each) for key, each in value.items()}
        has_marks = re.search("[,=]", "".join(texts)) or re.search("[|=]", "".join(chain(*texts.values())))
        if not has_marks:
            return ",".join(f"{key}={'|'.join(each)}" for key, each in texts.items())
    return json.dumps(value)
