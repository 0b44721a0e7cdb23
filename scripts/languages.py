"""Prints the reader's words for time, from the Unicode CLDR data in Babel.

    .venv/bin/python scripts/languages.py > srgm_core/reading/cells/languages.json

Babel itself takes a megabyte of memory for each language, and 30 MB on disk, so the product carries only these words.
"""

import json
import re
import sys
from collections.abc import Iterator, Mapping
from typing import Any

from babel import localedata

from srgm_core.reading.cells.languages import HOURS, folded

# Where two languages spell different months alike, and a file fits both, the earlier one is taken.
LANGUAGES = (
    "en de fr es pt it nl pl ru cs sk uk sv da no fi tr hu ro el bg hr sl sr sr_Latn lt lv et is ca eu gl "
    "ja zh zh_Hant ko vi id ms th hi he ar"
)


def words_of(code: str) -> dict[str, dict[str, Any]]:
    data = localedata.load(code, merge_inherited=False)
    halves = {word: 12 if half == "pm" else 0 for word, half in _names(data["day_periods"]) if half in ("am", "pm")}
    units = {
        folded(pattern.replace("{0}", "")): hours
        for unit, hours in HOURS.items()
        for forms in data["unit_patterns"].get(f"duration-{unit}", {}).values()
        if isinstance(forms, dict)
        for plural, pattern in forms.items()
        if plural != "per" and isinstance(pattern, str) and pattern.startswith("{0}")
    }
    months, weekdays = (dict(_names(data[key])) for key in ("months", "days"))
    return {"months": months, "weekdays": weekdays, "halves": halves, "units": units}


def _names(contexts: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """Every form but the narrow one, whose single letters name several things each."""
    for widths in contexts.values():
        for width, names in widths.items() if isinstance(widths, dict) else ():
            if width != "narrow" and isinstance(names, dict):
                yield from ((folded(re.sub("^de |^d['’]|-feira|ʼ", "", name)), key) for key, name in names.items())


if __name__ == "__main__":
    lines = (f'"{code}": {json.dumps(words_of(code), ensure_ascii=False)}' for code in LANGUAGES.split())
    sys.stdout.buffer.write(("{\n" + ",\n".join(lines) + "\n}\n").encode())
