"""A report's verdict as Markdown, for a pull request or a job's summary. Users' text shows as it was typed."""

import re
from urllib.parse import quote

from .report import Report
from .shortening import gravest_first
from .table import Column, Table
from .text import fact_line, printable

_MARKS = {"good": "✅ ", "warning": "⚠️ ", "bad": "❌ ", "neutral": ""}
_MARKUP = re.compile(r"[\\`*_\[\]<>|~&$#{}]")
_LIST_START = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=[-+]))(.)")
# What GitHub and GitLab turn into mentions, references, links and emoji.
_REFERENCE = re.compile(r"[@#!~%&$](?=[\w\"])|:(?=//|[\w+-]+:)|www(?=\.)", re.IGNORECASE)
# The signs of an address that end neither a link nor a table's cell.
_SAFE_IN_ADDRESS = ":/?#[]@!&+,;=%"


def brief_markdown(report: Report) -> str:
    result = report.sections[0].result
    parts = [
        f"### {_MARKS[result.tone]}{_inert(result.answer)}",
        f"**{_inert(report.name)}** · {_inert(report.description)}",
        _inert(report.reading_summary),
        _inert(result.explanation),
        "\n".join(f"- {_inert(fact_line(fact))}" for fact in result.facts),
        *(_table(block) for block in report.lead if isinstance(block, Table)),
        *(f"> {_inert(notice.text)}" for notice in gravest_first(report)),
        f"<sub>SRGM Dashboard {_inert(report.version)} · {_inert(report.date)}</sub>",
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _table(table: Table) -> str:
    columns = [
        [_inert(column.heading), "---:" if column.is_numeric else "---", *_cells(column)] for column in table.columns
    ]
    rows = "\n".join(f"| {' | '.join(row)} |" for row in zip(*columns, strict=True))
    return "\n\n".join(filter(None, [f"#### {_inert(table.title)}", _inert(table.caption), rows]))


def _cells(column: Column) -> list[str]:
    texts = [_inert(column.text(cell)) for cell in column.cells()]
    addresses = [quote(link, _SAFE_IN_ADDRESS).replace("&", "&amp;") for link in column.links] or [""] * len(texts)
    return [f"[{text}]({address})" if address else text for text, address in zip(texts, addresses, strict=True)]


def _inert(text: str) -> str:
    """Text that shows as typed. Mentions and links are found after escapes are undone, so a word joiner breaks them."""
    joined = _REFERENCE.sub("\\g<0>\u2060", printable(text).strip())
    return _LIST_START.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", joined))
