"""The criteria that most teams start from, in the data's own labels."""

from srgm_core.analysis.analysis import Analysis
from srgm_core.data.label_order import severities
from srgm_core.data.periods import length_of
from srgm_core.data.tracker import is_tracker, run_history
from srgm_core.release.requirements import Criterion
from srgm_core.views.shared.tracker import labels_of


def usual_criteria(analysis: Analysis) -> list[Criterion]:
    """Those of the usual criteria that the data can judge: none for a plain log of failures."""
    data = analysis.loaded
    if run_history(data):
        return [Criterion(0, "open")]
    ranked = ((name, severities(label)) for name, label in labels_of(data).items() if label.subject == "severity")
    heading, values = max(ranked, key=lambda entry: len(entry[1]), default=("", []))
    usual = []
    if values and data.reports and data.reports.is_open is not None:
        usual.append(Criterion(0, "open", {heading: (values[0],)}))
    if (values or is_tracker(data)) and length_of("week", analysis.data):
        usual.append(Criterion(2, "new-per-week", {heading: (values[1],)} if values[1:] else {}))
    if is_tracker(data):
        usual.append(Criterion(20, "open"))
    return usual


def as_setting(criterion: Criterion) -> dict[str, object]:
    only = {"only": {name: list(values) for name, values in criterion.only.items()}} if criterion.only else {}
    return {"most": criterion.most, "measure": criterion.measure, **only}
