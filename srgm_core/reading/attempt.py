"""One reading of a grid: the likeliest that the user's choices allow, with the doubts that it leaves."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.data.reports import Reports

from .building import build
from .building.built import Built
from .building.no_reports import bare_headings, no_reports, quiet_days
from .building.releases import parts_of
from .choices import Reading, column_index
from .detect import candidates
from .detect.candidate import Candidate
from .detect.exclusions import chosen_rows, remaining
from .detect.profile import TableProfile
from .detect.rules import MARGIN, SURE, WORTH_OFFERING
from .findings import Doubt, Findings, NoReports, ReadingOption
from .headings import COUNTED
from .open_file import OpenFile
from .roles import Roles
from .runs.assembly import built_from_junit, built_from_table, holds_runs, junit_runs
from .runs.tables import run_roles
from .table.columns import SourceColumn
from .table.relations import is_multiple_of
from .table.table import SourceTable

UNRECOGNISED = "It holds no failure data that can be recognised."

_NO_REPORT = "It holds no report. If testing found nothing, give the first and the last day of testing."
_MOST_RIVALS = 5


@dataclass(frozen=True)
class Attempt:
    """One try at reading a table.

    Has `built` or an `error`. It `is_recognised` if the table's form is beyond doubt, whatever its cells hold.
    """

    built: Built | None = None
    error: DataError | None = None
    table: SourceTable | None = None
    roles: Roles | None = None
    is_recognised: bool = False
    findings: Findings = field(default_factory=Findings)


def attempt(opened: OpenFile, reading: Reading) -> Attempt:
    made = _with_rows(opened, reading)
    if made.error is None or opened.junit:
        return made
    try:
        return _without_reports(opened, reading, made)
    except DataError:
        return made


def _without_reports(opened: OpenFile, reading: Reading, failed: Attempt) -> Attempt:
    """Read an export that is empty, or of which the user's choices leave nothing."""
    has_dates = reading.start_date and reading.end_date and reading.start_date <= reading.end_date
    if failed.table is None and (roles := bare_headings(opened.book.grid(reading.sheet))):
        if not has_dates:
            return replace(failed, error=NoReports(_NO_REPORT))
        findings = Findings(["The export holds no report."])
        return Attempt(
            quiet_days(roles, no_reports(roles), reading, findings), None, roles.table, roles, True, findings
        )
    return _with_nothing_left(opened, reading, failed) if has_dates and isinstance(failed.error, NoReports) else failed


def _with_nothing_left(opened: OpenFile, reading: Reading, failed: Attempt) -> Attempt:
    """Read the file without the filters and the dates, to see that it lists reports, and which labels they have."""
    whole = _with_rows(opened, replace(reading, keep={}, leave_out={}, start_date=None, end_date=None))
    if not whole.built:
        return failed
    roles, every = whole.built.roles, whole.built.data.reports or Reports(np.zeros(0))
    if not roles.lists_dated_reports or roles.first("indicator", "run"):
        return failed
    note = f"Your filters and dates of testing leave none of {words.count(len(roles.table.rows), 'row')}."
    consulted = whole.findings.consulted | failed.findings.consulted | set(map(column_index, reading.keep))
    findings = Findings([note], consulted=consulted)
    built = quiet_days(roles, every.select(slice(0)).leaving_out(every), reading, findings)
    return Attempt(built, None, failed.table or roles.table, roles, True, findings)


def _with_rows(opened: OpenFile, reading: Reading) -> Attempt:
    findings = Findings()
    made = Attempt(findings=findings)
    try:
        if opened.junit:
            log, roles = junit_runs(opened.junit, reading, findings)
            made = replace(made, table=roles.table, roles=roles, is_recognised=True)
            return replace(made, built=built_from_junit(log, roles, reading, findings))
        whole = opened.whole(reading)
        made = replace(made, table=whole.table)
        findings.notes += whole.notes
        if runs := _roles_of_runs(whole.columns, reading):
            roles = runs.select(chosen_rows(whole.columns, reading, findings))
            made = replace(made, roles=roles, is_recognised=True)
            return replace(made, built=built_from_table(roles, reading, findings))
        columns = whole.part(remaining(whole.columns, reading, findings))
        if reading.columns:
            roles, is_recognised = Roles.chosen(columns, reading.columns), True
        else:
            roles, is_recognised = _proposed(columns, reading, findings)
        made = replace(made, roles=roles, is_recognised=is_recognised)
        return replace(made, built=build(roles, reading, findings))
    except DataError as error:
        return replace(made, error=error.with_traceback(None))


def _roles_of_runs(columns: list[SourceColumn], reading: Reading) -> Roles | None:
    """The roles of a table of test runs, unless the user says that it holds something else."""
    if not reading.columns:
        return None if reading.kind else run_roles(columns)
    return roles if holds_runs(roles := Roles.chosen(columns, reading.columns)) else None


def profile_of(columns: list[SourceColumn], reading: Reading) -> TableProfile:
    """Profile the table. Where time starts again in each of several files, only one file shows the form."""
    first = next(iter(parts_of(columns).values()), slice(None))
    return TableProfile(Roles(columns, {}).select(first).columns, reading.kind)


def _proposed(columns: list[SourceColumn], reading: Reading, findings: Findings) -> tuple[Roles, bool]:
    profile = profile_of(columns, reading)
    ranked = candidates(profile)
    _refuse_if_unrecognised(profile, ranked)
    best = ranked[0]
    is_sure = best.score >= SURE or reading.kind is not None
    rivals = [each for each in ranked if best.score - each.score < (MARGIN if is_sure else WORTH_OFFERING)]
    rivals = [each for each in rivals if each is best or not _differs_only_in_unit(each, best)]
    rivals = [each for each in rivals if each is best or not _holds_only_zeros(each)]
    if len(rivals) > 1 or not is_sure:
        options = tuple(ReadingOption("", _choices(each, ranked, columns, reading)) for each in rivals[:_MOST_RIVALS])
        findings.doubts.append(Doubt(_question(rivals), options, needs_answer=not is_sure))
    return _roles(best, columns), is_sure


def _holds_only_zeros(candidate: Candidate) -> bool:
    tallies = [column for column, role in candidate.roles.items() if role in ("count", "cumulative")]
    return bool(tallies) and not any(np.nan_to_num(column.values).any() for column in tallies)


def _differs_only_in_unit(rival: Candidate, best: Candidate) -> bool:
    is_alike = rival.kind == best.kind and rival.kind in ("times", "gaps") and rival.measure is not best.measure
    return is_alike and is_multiple_of(rival.measure, best.measure)


def _roles(candidate: Candidate, columns: Sequence[SourceColumn]) -> Roles:
    return Roles(columns, {column.index: role for column, role in candidate.roles.items()})


def _choices(
    candidate: Candidate, ranked: list[Candidate], columns: list[SourceColumn], reading: Reading
) -> dict[str, object]:
    """The choices that single a candidate out: its kind if that is enough, or else its columns."""
    others = [each.score for each in ranked if each.kind == candidate.kind and each is not candidate]
    if reading.kind is None and all(candidate.score - score >= MARGIN for score in others):
        return {"kind": candidate.kind}
    return {"columns": _roles(candidate, columns).by_letter()}


def _question(rivals: list[Candidate]) -> str:
    best = rivals[0]
    others = [each.measure for each in rivals if each.measure is not best.measure and best.score - each.score < MARGIN]
    if any(other.heading.text == best.measure.heading.text != "" for other in others):
        return (
            f"The heading of {best.measure.name} comes again further right. If the table goes on there in blocks, "
            "put them one under another. Or should one block be read?"
        )
    alike = [each for each in rivals[:2] if each.measure is best.measure]
    if question := next(filter(None, (each.question for each in alike)), ""):
        return question
    if others and best.kind == "dates" and others[0].holds == "dates":
        return "Which date says when a failure was found?"
    if others:
        return f"Both {best.measure.name} and {others[0].name} could hold the failures. Which is it?"
    if best.kind == "dates":
        return f"Is each row one failure, found at the date in {best.measure.name}?"
    return f"What does {best.measure.name} hold?"


def _refuse_if_unrecognised(profile: TableProfile, ranked: list[Candidate]) -> None:
    if profile.kind == "dates" and not ranked:
        raise DataError("No column holds dates. Choose another kind of data, or give a column the role of date.")
    if profile.lists_reports and not profile.dates and not profile.kind and not any(map(_tells_time, ranked)):
        raise DataError(
            "This is a list of reports, but no column holds the date on which each was found. "
            "Export it again with the date of creation, or say what the columns hold."
        )
    is_bare_time = ranked and ranked[0].measure.subject == "time"
    if ranked and (profile.kind or (ranked[0].score >= SURE and not is_bare_time)):
        return
    for column in profile.columns:
        if column.heading.subject in (*COUNTED, "gap", "failure time") and column.holds == "nothing":
            raise DataError(f"There are no values in {column.name}. Fill it in, or say what the columns hold.")
        if column.heading.subject in COUNTED and column.holds == "text" and _starts_with_figures(column):
            column.table.refuse(column.index, np.isnan(column.values) & ~column.unfilled, "{} is not a plain number")
    is_foreign = len(profile.numbers) > 1 and all(
        each.subject == "unknown" and each.heading.text for each in profile.numbers
    )
    has_clock = profile.dates or any(each.order.rises or each.periods for each in (*profile.numbers, *profile.texts))
    if not ranked or (is_foreign and not has_clock):
        raise DataError(f"{UNRECOGNISED} Head a column FT, IF, FC or CFC, or say what the columns hold.")


def _tells_time(candidate: Candidate) -> bool:
    """Whether a reading has a clock that a list of reports might keep in place of dates."""
    measure = candidate.measure
    is_ordered = measure.order.rises or measure.order.falls
    is_clock = measure.subject in ("time", "unknown") and is_ordered and not measure.is_numbering
    is_counted = candidate.score >= SURE and measure.subject not in ("time", "length")
    return is_clock or is_counted or measure.subject in ("gap", "failure time")


def _starts_with_figures(column: SourceColumn) -> bool:
    """Whether every cell starts with a count, as "14 bugs" and "14 (4)" do. A date or a key does not."""
    return all(re.fullmatch(r"\d{1,4}( \D.*)?", value) for value in column.distinct_texts())
