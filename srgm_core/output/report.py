"""A whole analysis as plain data, ready to be written as a PDF or a workbook."""

from dataclasses import dataclass

from .chart import Chart
from .result import Notice, Result
from .table import Table


@dataclass(frozen=True)
class Section:
    """One view's result. `about` is one sentence."""

    name: str
    title: str
    about: str
    result: Result


@dataclass(frozen=True)
class Report:
    """A report as plain data.

    The first section is the verdict. It gets page one, with the `doubts`, the `lead` blocks and the `assumptions`.

    `name` and `description` are those of the data set, `reading` says how its file was read, and `settings` pairs each
    label with its value in words. `date` is the day of issue, as it is to be printed. `outcome` is the verdict in a
    word, if there is one. `reading_summary` says in one line which rows count, and how many are open.
    """

    name: str
    description: str
    version: str
    sections: tuple[Section, ...]
    reading: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    settings: tuple[tuple[str, str], ...] = ()
    date: str = ""
    outcome: str | None = None
    doubts: tuple[Notice, ...] = ()
    lead: tuple[Chart | Table, ...] = ()
    reading_summary: str = ""
