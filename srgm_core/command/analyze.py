"""Runs an analysis from the command's arguments, and prints it."""

import json
from argparse import Namespace
from dataclasses import replace

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.analysis.criteria import has_criteria
from srgm_core.analysis.goal import GOAL_SETTINGS, stated_goal
from srgm_core.analysis.saving import Saved
from srgm_core.output import text
from srgm_core.output.brief import brief_text
from srgm_core.output.report import Report
from srgm_core.release.outcome import Outcome, Reason
from srgm_core.views.brief import brief

from .console import tell
from .opening import explained, opened
from .report_files import check_ending, write_file, write_report

# Python exits with 1 when it crashes and argparse with 2 on a wrong flag, so neither may mean an outcome.
_STATUS = {None: 0, Outcome.MET: 0, Outcome.NOT_YET: 3, Outcome.CANNOT_TELL: 4}


def analyze(arguments: Namespace) -> int:
    """Print the analysis, write its files, and return the exit status. Errors have a message for the user."""
    if arguments.explain_reading:
        print(*map(text.printable, explained(arguments)), sep="\n")
        return 0
    _check_targets(arguments)
    saved = opened(arguments)
    saved = replace(saved, analysis=replace(saved.analysis, name=arguments.title or saved.analysis.name))
    analysis = saved.analysis
    wants_full = not arguments.brief or (arguments.report and arguments.report.suffix.lower() != ".md")
    found = _full_report(analysis) if wants_full else brief(analysis)
    if arguments.short_report and not found.outcome:
        raise ValueError("The short report needs a verdict. Give --criteria, or a whole goal such as --failure-rate 2.")
    if arguments.report:
        write_report(_naming_the_file(found, saved), arguments.report)
    if arguments.short_report:
        write_report(_naming_the_file(brief(analysis) if wants_full else found, saved), arguments.short_report)
    if arguments.save:
        write_file(arguments.save, saved.file())
    if arguments.brief:
        print(brief_text(found))
    else:
        print(_json(analysis, found, arguments.details) if arguments.json else _text(found, arguments.details))
    return _status(analysis)


def _full_report(analysis: Analysis) -> Report:
    from srgm_core.views.report import report  # it imports every view, which a brief verdict must not wait for

    return report(analysis)


def _check_targets(arguments: Namespace) -> None:
    check_ending(arguments.report, ".pdf", ".xlsx", ".md")
    check_ending(arguments.short_report, ".pdf")
    targets = [each for each in (arguments.report, arguments.short_report, arguments.save) if each]
    if len({target.resolve() for target in targets}) < len(targets):
        raise ValueError("Two flags would write to the same file. Give each a name of its own.")
    for target in targets:
        if target.exists() and any(file.exists() and target.samefile(file) for file in arguments.file):
            raise ValueError(f"{target} is the file being read. Choose another name to write to.")


def _naming_the_file(found: Report, saved: Saved) -> Report:
    """Say which file was read, where the title doesn't."""
    if not saved.source or saved.source.name in found.name:
        return found
    return replace(found, reading=(f"The data is from {saved.source.name}.", *found.reading))


def _status(analysis: Analysis) -> int:
    """The exit status. A mission alone is one of SFRAT's queries, and asks for no gate."""
    if not (has_criteria(analysis) or any(map(analysis.is_set, GOAL_SETTINGS))):
        return 0
    assessment = assessment_of(analysis)
    if assessment.reason == Reason.INCOMPLETE_GOAL:
        tell(f"srgm: The goal is incomplete. Give --{stated_goal(analysis).scale.name} to complete it.")
    return _STATUS[assessment.outcome]


def _text(found: Report, details: bool) -> str:
    about = (found.description, *found.reading, *(doubt.text for doubt in found.doubts))
    opening = "\n".join([text.heading(found.name), *map(text.paragraph, about)])
    return "\n\n".join([opening, *(text.result_text(each.title, each.result, details) for each in found.sections)])


def _json(analysis: Analysis, found: Report, details: bool) -> str:
    from srgm_core.views.selection import merged_in_use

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
