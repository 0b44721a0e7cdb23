"""Runs an analysis from the command's arguments, and prints it."""

import json
from argparse import Namespace

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.analysis.criteria import has_criteria
from srgm_core.analysis.goal import GOAL_SETTINGS, stated_goal
from srgm_core.output import text
from srgm_core.output.brief import brief_markdown, brief_text
from srgm_core.output.report import Report
from srgm_core.output.writers import report_pdf, report_workbook
from srgm_core.release.outcome import Outcome, Reason
from srgm_core.views.report import brief, report
from srgm_core.views.selection import merged_in_use

from .console import tell
from .opening import explained, opened

# Python exits with 1 when it crashes and argparse with 2 on a wrong flag, so neither may mean an outcome.
ERROR = 2
_STATUS = {None: 0, Outcome.MET: 0, Outcome.NOT_YET: 3, Outcome.CANNOT_TELL: 4}


def analyze(arguments: Namespace) -> int:
    """The exit status: with a goal, that of its outcome. Raises ValueError or OSError with a message for the user."""
    if arguments.explain_reading:
        print(*map(text.printable, explained(arguments)), sep="\n")
        return 0
    kind = arguments.report.suffix.lower() if arguments.report else None
    if kind not in (None, ".pdf", ".xlsx", ".md"):
        raise ValueError("The report's name must end in .pdf, .xlsx or .md.")
    for target in filter(None, (arguments.report, arguments.save)):
        if target.exists() and any(file.exists() and target.samefile(file) for file in arguments.file):
            raise ValueError(f"{target} is the file being read. Choose another name to write to.")
    saved = opened(arguments)
    analysis = saved.analysis
    found = brief(analysis) if arguments.brief and kind in (None, ".md") else report(analysis)
    if arguments.report:
        arguments.report.write_bytes(_report_file(found, kind))
    if arguments.save:
        arguments.save.write_bytes(saved.file())
    if arguments.brief:
        print(brief_text(found))
    else:
        print(_json(analysis, found, arguments.details) if arguments.json else _text(found, arguments.details))
    return _status(analysis)


def _status(analysis: Analysis) -> int:
    """The exit status. A mission alone is one of SFRAT's queries, and asks for no gate."""
    if not (has_criteria(analysis) or any(map(analysis.is_set, GOAL_SETTINGS))):
        return 0
    assessment = assessment_of(analysis)
    if assessment.reason == Reason.INCOMPLETE_GOAL:
        tell(f"srgm: The goal is incomplete. Give --{stated_goal(analysis).scale.name} to complete it.")
    return _STATUS[assessment.outcome]


def _report_file(found: Report, kind: str | None) -> bytes:
    if kind == ".md":
        return brief_markdown(found).encode()
    return report_pdf(found) if kind == ".pdf" else report_workbook(found)


def _text(found: Report, details: bool) -> str:
    about = (found.description, *found.reading, *(doubt.text for doubt in found.doubts))
    opening = "\n".join([text.heading(found.name), *map(text.paragraph, about)])
    return "\n\n".join([opening, *(text.result_text(each.title, each.result, details) for each in found.sections)])


def _json(analysis: Analysis, found: Report, details: bool) -> str:
    data = analysis.data
    described = {"name": found.name, "kind": data.kind, "failures": data.n_failures, "end": data.end, "unit": data.unit}
    results = {each.name: each.result for each in found.sections}
    results |= {view.name: view.build(analysis) for view in merged_in_use(analysis)}
    record = {
        "version": found.version,
        "outcome": found.outcome,
        "data": {**described, "notes": data.notes, "doubts": data.doubts},
        "settings": analysis.settings,
        "views": {name: text.result_record(result, details) for name, result in results.items()},
    }
    return json.dumps(record, indent=1, allow_nan=False)
