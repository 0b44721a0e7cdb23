"""`srgm plan`: a demonstration test or a growth programme, planned with no file."""

import json
import textwrap
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from dataclasses import replace
from pathlib import Path

from srgm_core.analysis.analysis import UNIT
from srgm_core.common import words
from srgm_core.output import text
from srgm_core.output.report import Report
from srgm_core.views.plans import PLANS
from srgm_core.views.report import plan_report

from .flags import add_setting, add_title, setting_flags
from .report_files import check_ending, write_report

_WIDTH = 78
_EXAMPLES = {
    "demonstration": "--objective-mttf 180 --design-mttf 300",
    "growth": "--initial-mtbf 50 --first-phase 1000 \\\n    --planned-growth-rate 0.23 --required-mtbf 110",
}
_NEEDED = {
    "demonstration": "--objective-mttf, or --run-failure-chance for runs that pass or fail",
    "growth": "--initial-mtbf, --first-phase and --planned-growth-rate",
}


def add_arguments(parser: ArgumentParser) -> None:
    kinds = parser.add_subparsers(required=True, dest="kind", metavar="KIND")
    for kind, offered in PLANS.items():
        each = kinds.add_parser(
            kind,
            prog=f"srgm plan {kind}",
            usage="%(prog)s [options]",
            help=offered.about,
            description=textwrap.fill(f"{offered.about} It needs {_NEEDED[kind]}.", _WIDTH, break_on_hyphens=False),
            epilog=f"Example:\n  srgm plan {kind} {_EXAMPLES[kind]}",
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        group = each.add_argument_group("Describe the plan")
        for setting in offered.settings:
            add_setting(group, setting, time_unit="the unit that --unit names")
        add_setting(group, replace(UNIT, help="The name of the time unit (default: hours). It converts nothing."))
        group = each.add_argument_group("Print and write")
        group.add_argument("--json", action="store_true", help="print JSON")
        group.add_argument("--report", type=Path, metavar="FILE", help="write the plan as .pdf or .xlsx")
        add_title(group, default="the kind of plan")


def plan(arguments: Namespace) -> None:
    """Print a plan. Raises ValueError where it is incomplete or impossible, or where a flag would have no effect."""
    check_ending(arguments.report, ".pdf", ".xlsx")
    settings = setting_flags(arguments)
    found = plan_report(arguments.kind, settings)
    found = replace(found, name=arguments.title or found.name)
    if found.sections[0].result.asks:
        raise ValueError(f"The plan is incomplete. It needs {_NEEDED[arguments.kind]}.")
    used = {setting.name for setting in (UNIT, *PLANS[arguments.kind].in_use(settings))}
    if unused := [f"--{name}" for name in settings if name not in used]:
        rule = "A plan is for a time or for runs, and a producer's risk needs a design."
        raise ValueError(f"This plan has no use for {words.listed(unused)}. {rule}")
    if arguments.report:
        write_report(found, arguments.report)
    print(_json(found, settings) if arguments.json else text.result_text(found.name, found.sections[0].result))


def _json(found: Report, settings: dict[str, object]) -> str:
    record = {"version": found.version, "settings": settings, "plan": text.result_record(found.sections[0].result)}
    return json.dumps(record, indent=1, allow_nan=False)
