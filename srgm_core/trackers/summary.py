"""Says what was fetched: which reports are open, and which labels were taken as what."""

from collections import Counter
from collections.abc import Iterator

from srgm_core.common import words

from .issues import Issue, Remark
from .labels import COMPONENT, PRIORITY, RESOLUTION, SEVERITY, LabelValues

# Chosen: a large project has hundreds of components and other labels. Priorities and severities are all named.
_MOST_NAMED = 20


def summary(issues: list[Issue], values: LabelValues, file: str) -> Iterator[str]:
    """The lines that end a fetch."""
    statuses = Counter(issue.status for issue in issues if issue.closed is None)
    by_status = ", ".join(f"{status or 'no status'} {count:,}" for status, count in statuses.most_common())
    details = f" ({by_status})" if set(statuses) - {"open"} else ""
    yield f"Wrote {words.count(len(issues), 'report')} to {file}, {statuses.total():,} still open{details}."
    remarks = Counter(remark for issue in issues for remark in issue.remarks)
    yield from (remark.value.format(words.count(remarks[remark], "report")) for remark in Remark if remarks[remark])
    if values:
        yield from _labels_taken(issues, values)
    for field in dict.fromkeys(field for issue in issues for field in issue.custom):
        filled = sum(bool(issue.fields.get(field)) for issue in issues)
        yield (
            f"The column “{field}” has a value in {words.count(filled, 'report')}."
            if filled
            else f"No report has a value for “{field}”, so that column is left out."
        )
    for heading in (PRIORITY, SEVERITY):
        lacking = sum(issue.closed is None and not issue.fields.get(heading) for issue in issues)
        if lacking and any(issue.fields.get(heading) for issue in issues):
            yield f"{heading} is blank in {words.count(lacking, 'open report')}."


def _labels_taken(issues: list[Issue], values: LabelValues) -> Iterator[str]:
    use = Counter(label for issue in issues for label in issue.labels)
    by_use = [label for label, _ in use.most_common()]
    for heading in (PRIORITY, SEVERITY, COMPONENT, RESOLUTION):
        taken = [label for label in by_use if heading in values[label]]
        shown = sorted(taken[:_MOST_NAMED] if heading == COMPONENT else taken, key=lambda each: values[each][heading])
        if pairs := [f"“{label}” as {words.listed(values[label][heading])}" for label in shown]:
            yield f"Labels taken as {heading}: {_some(pairs, len(taken))}."
    if not any(PRIORITY in each or SEVERITY in each for each in values.values()):
        yield "No label was taken as a priority or a severity. A criterion can name any label under Labels."
    # A priority in an unknown spelling matters most on an open report.
    use_if_open = Counter(label for issue in issues if issue.closed is None for label in issue.labels)
    others = sorted((label for label in by_use if not values[label]), key=lambda label: -use_if_open[label])
    if others:
        yield f"Kept only under Labels: {_some([f'“{label}”' for label in others[:_MOST_NAMED]], len(others))}."


def _some(shown: list[str], total: int) -> str:
    return ", ".join(shown) + (f", and {total - len(shown):,} more" if total > len(shown) else "")
