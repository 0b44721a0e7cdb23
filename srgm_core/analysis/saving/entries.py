"""Takes values out of JSON that nobody has vouched for."""

import json
from typing import Any, NoReturn, TypeVar

from srgm_core.common.errors import DataError

T = TypeVar("T")

_MAX_TEXT = 5000


def parse_json(content: bytes) -> dict[str, Any]:
    def refuse(constant: str) -> NoReturn:
        raise ValueError(f"{constant} is not a JSON number")

    try:
        record = json.loads(content, parse_constant=refuse)
    except (ValueError, RecursionError) as error:
        raise DataError(f"it is not valid JSON ({error})") from None
    if not isinstance(record, dict):
        raise DataError("it is not a JSON object")
    return record


def entry(record: object, key: str, kind: type[T]) -> T:
    """`record[key]`, which must be of that kind."""
    value = record.get(key) if isinstance(record, dict) else None
    if kind is float and type(value) is int and abs(value) < 1e300:
        value = float(value)
    if type(value) is not kind or (isinstance(value, str) and not is_text(value)):
        raise DataError(f"“{key}” is missing or of the wrong type")
    return value


def is_text(value: object) -> bool:
    """Whether a value is a short text that a file or page can hold. JSON can carry half of a surrogate pair."""
    return isinstance(value, str) and len(value) <= _MAX_TEXT and value == value.encode(errors="replace").decode()


def numbers(record: object, key: str) -> list[float]:
    values = entry(record, key, list)
    if not set(map(type, values)) <= {int, float}:
        raise DataError(f"“{key}” must hold only numbers")
    return values


def texts(record: object, key: str) -> tuple[str, ...]:
    values = entry(record, key, list)
    if not all(map(is_text, values)):
        raise DataError(f"“{key}” must hold only short texts")
    return tuple(values)
