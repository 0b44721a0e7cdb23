"""A whole analysis as plain data, ready to be written as a PDF or a workbook."""

from dataclasses import dataclass

from .chart import Chart
from .result import Notice, Result
from .table import Table

# The names of a verdict's two tables: the release criteria, and the first reports in the way.
CHECKLIST, BLOCKING = "checklist", "blocking"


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

    A report that `is_short` has that first section alone, and its PDF has at most two pages. `left_out` names what was
    cut to fit them. `kind` says what the document is, above its name.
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
    kind: str = "Software reliability report"
    is_short: bool = False
    left_out: str = ""

    def lead_table(self, name: str) -> Table | None:
        return next((each for each in self.lead if isinstance(each, Table) and each.name == name), None)
