"""The criteria that most teams start from, in the data's own labels."""

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.criteria import CRITERIA
from srgm_core.analysis.settings import Row
from srgm_core.data.label_order import severities
from srgm_core.data.periods import length_of
from srgm_core.output import Offer
from srgm_core.release.requirements import Criterion
from srgm_core.stats.backlog.flow import closings, has_fixes
from srgm_core.views.shared.tracker import labels_of

from .wording import criterion_text


def usual_criteria(analysis: Analysis) -> tuple[Offer, ...]:
    """The usual criteria that the data can judge, and that are not yet in the list with any limit."""
    data, rows = analysis.loaded, analysis[CRITERIA]
    ranked = ((name, severities(label)) for name, label in labels_of(data).items() if label.subject == "severity")
    heading, values = max(ranked, key=lambda entry: len(entry[1]), default=("", []))
    usual: list[Row] = []
    if values and closings(data) is not None:
        usual.append({"most": 0, "measure": "open", "only": {heading: (values[0],)}})
    if length_of("week", analysis.data):
        usual.append({"most": 2, "measure": "new-per-week", "only": {heading: (values[1],)} if values[1:] else {}})
    if has_fixes(data):
        usual.append({"most": 20, "measure": "open", "only": {}})
    taken = [(row["measure"], row["only"]) for row in rows]
    new = [row for row in usual if (row["measure"], row["only"]) not in taken] if len(rows) < CRITERIA.most else []
    offers = [Offer(f"Add “{criterion_text(Criterion(**row), data)}”", _with(*rows, row)) for row in new]
    return (Offer("Start with the usual ones", _with(*new)), *offers) if len(new) > 1 and not rows else tuple(offers)


def _with(*rows: Row) -> dict[str, object]:
    plain = [{**row, "only": {name: list(values) for name, values in row["only"].items()}} for row in rows]
    return {CRITERIA.name: [{key: cell for key, cell in row.items() if cell not in (None, {})} for row in plain]}
