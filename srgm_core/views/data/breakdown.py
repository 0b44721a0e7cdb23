"""The reports by component, severity or any other label: which part is the trouble?"""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import ONLY, Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.look_ahead import LOOK_AHEAD
from srgm_core.analysis.plan import plan_of
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData, label_of
from srgm_core.data.label_order import in_order
from srgm_core.data.periods import rate_period, steady_period, up_to_a_year
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Axis, Chart, Column, Fact, Notice, Offer, Result, Series, StandIn, Style, Table
from srgm_core.stats.backlog.flow import closings
from srgm_core.stats.compare.parts import PartSummary, parts
from srgm_core.stats.compare.shares import bin_edges, failures_between
from srgm_core.views.shared.caveats import beyond_backtests
from srgm_core.views.shared.common import require_enough, time_axis
from srgm_core.views.shared.rates import ahead_text, two_digits
from srgm_core.views.shared.reports import LINK_PATTERN, name_of, report_list
from srgm_core.views.shared.tracker import (
    AHEAD,
    SAMPLE,
    across,
    chosen_heading,
    filter_on,
    filter_with,
    headings,
    label_setting,
    unseen_open,
)
from srgm_core.views.view import View

_HEADINGS = headings("component", "severity", "other", "version")
BY = label_setting("by", "Break down by", "The label whose values are compared, such as the component.", _HEADINGS)

# Chosen: what a page can hold.
_MOST_PARTS, _MOST_CHARTS, _MOST_NAMED, _BARS = 100, 9, 4, 26
_HEADROOM = 1.05
_ITS_REPORTS, _ITS_OPEN = "part-reports", "part-open"
_TRENDS = {"worse": "Getting worse", "better": "Improving", "none": "No clear trend"}
_STYLES = {"worse": Style("red"), "better": Style("green"), "none": Style("blue")}


def build(analysis: Analysis) -> Result:
    if not (heading := chosen_heading(analysis, BY)):
        raise DataError("The data has no labels. Give the role “label” to a column of components or severities.")
    data, horizon, level = across(analysis, heading).data, analysis[AHEAD], analysis[CONFIDENCE]
    require_enough(data)
    label = label_of(data, heading)
    if not label.tally:
        raise DataError(f"None of these reports has a value under “{heading}”. Choose another label.")
    whole, found = _parts(data, heading, horizon, level, plan_of(analysis))
    worse = [name for name, part in found.items() if part.trend == "worse"]
    facts, listed = _behind_the_counts(analysis, data, heading, found)
    result = Result(
        *_sentences(data, heading, found, worse, level),
        tone="warning" if worse else "neutral",
        notices=(*unseen_open(analysis.loaded), *_notices(analysis, data, heading), *beyond_backtests(data, horizon)),
        facts=facts,
        blocks=(
            *_charts(data, heading, found, worse),
            _table(analysis, heading, whole, found, rate_period(data)),
            *listed,
        ),
    )
    if rate_period(data) == steady_period(data):
        return result
    # The JSON's rates don't change their period as a young test grows.
    steady = _table(analysis, heading, whole, found, steady_period(data))
    return replace(result, stand_in=StandIn({}, lambda: replace(result, blocks=(steady,))))


def _behind_the_counts(
    analysis: Analysis, data: FailureData, heading: str, found: dict[str, PartSummary]
) -> tuple[tuple[Fact, ...], list[Table]]:
    """The counts of the part that the user chose, or else of the busiest, and the tables of their reports."""
    chosen = {value.casefold() for value in filter_on(analysis, heading)}
    name = min(_busiest_first(found), key=lambda each: each.casefold() not in chosen)
    inside, closed = label_of(data, heading).has([name]), closings(data)
    counts = {_ITS_REPORTS: (f"{row_nouns(data).capitalize()} in {name}", inside)}
    if closed is not None:
        counts[_ITS_OPEN] = (f"Open in {name}", inside & np.isinf(closed))
    facts, tables = [], []
    for table, (title, which) in counts.items():
        listed, count = report_list(analysis, data, which, table, title), int(which.sum())
        key = table.replace("-", "_")
        facts.append(Fact(key=key, label=title, value=count, text=f"{count:,}", opens=name_of(listed)))
        tables += listed
    return tuple(facts), tables


@cached
def _parts(
    data: FailureData, heading: str, horizon: float, level: float, plan: EffortPlan
) -> tuple[PartSummary, dict[str, PartSummary]]:
    label = label_of(data, heading)
    largest = set(list(label.tally)[:_MOST_PARTS])
    names = [name for name in in_order(label) if name in largest]
    whole, *found = parts(data, [label.has([name]) for name in names], horizon, level, plan)
    if label.subject == "version":
        # Every release's reports rise when its testing starts.
        found = [replace(part, trend=None) for part in found]
    return whole, dict(zip(names, found, strict=True))


def _busiest_first(found: dict[str, PartSummary]) -> list[str]:
    return sorted(found, key=lambda name: -found[name].rate[0])


def _sentences(
    data: FailureData, heading: str, found: dict[str, PartSummary], worse: list[str], level: float
) -> tuple[str, str]:
    """Name the part with the most trouble, which is the highest rate now, and then any that is getting worse."""
    busiest = _busiest_first(found)[0]
    period, length = rate_period(data)
    rate = f"{words.number(two_digits(found[busiest].rate[0] * length))} {period}"
    answer, sentences = f"By {heading}, {busiest} has the most new {row_nouns(data)}: about {rate}.", []
    most_open = max(found, key=lambda name: (found[name].open or 0, name == busiest))
    if (count := found[most_open].open or 0) > 1:
        sentences.append(f"{most_open} {'also ' * (most_open == busiest)}has the most open reports: {count:,}.")
    if label_of(data, heading).subject == "version":
        sentences.append("Versions start at different times, so they get no trend. The Releases view compares them.")
        return answer, " ".join(sentences)
    if worse:
        named = (
            worse if len(worse) <= _MOST_NAMED else [*worse[: _MOST_NAMED - 1], f"{len(worse) - _MOST_NAMED + 1} more"]
        )
        answer += f" {words.listed(named)} {'is' if len(worse) == 1 else 'are'} getting worse."
    else:
        sentences.append(f"No part is clearly getting worse, at {words.percent(level)} confidence.")
    span = "the whole test" if up_to_a_year(data) == data.end else "the last year"
    return answer, " ".join([*sentences, f"The trends cover {span}. The charts share one scale."])


def _notices(analysis: Analysis, data: FailureData, heading: str) -> list[Notice]:
    label, notices, nouns = label_of(data, heading), [], row_nouns(data).capitalize()
    if chosen := filter_on(analysis, heading):
        text = f"The other views count only {words.listed(chosen, 'and')}. This view shows every part."
        notices.append(Notice(text, "neutral", offer=_offer(analysis, heading, ())))
    held = np.array([len(set(values)) for values in label.sets])[label.codes]
    remarks = [
        (int((held == 0).sum()), f"{nouns} without a value under “{heading}” count only in the total"),
        (int((held > 1).sum()), f"{nouns} with several values count in each part, and once in the total"),
        (max(len(label.tally) - _MOST_PARTS, 0), f"Parts beyond the {_MOST_PARTS} largest count only in the total"),
    ]
    if text := " ".join(f"{remark} ({count:,})." for count, remark in remarks if count):
        notices.append(Notice(text, "neutral"))
    return notices


def _offer(analysis: Analysis, heading: str, values: tuple[str, ...]) -> Offer:
    label = f"Count only {values[0]}" if values else "Count every part"
    return Offer(label, {ONLY.name: filter_with(analysis, {heading: values}) or None})


def _charts(data: FailureData, heading: str, found: dict[str, PartSummary], worse: list[str]) -> list[Chart]:
    """Chart the busiest part, those that are getting worse, and then the next busiest. No chart is empty."""
    busiest, *others = _busiest_first(found)
    names = [busiest, *sorted(others, key=lambda name: name not in worse)][:_MOST_CHARTS]
    label, (period, length) = label_of(data, heading), rate_period(data)
    edges = bin_edges(data, _BARS, since=data.end - up_to_a_year(data))
    rates = [failures_between(data, edges, label.has([name])) / np.diff(edges) * length for name in names]
    y = Axis(f"{row_nouns(data).capitalize()} {period}", range=(0, _HEADROOM * float(np.max(rates)) or 1.0))

    def chart(place: int, name: str, heights: Array) -> Chart:
        trend = found[name].trend or "none"
        series = Series(name, (edges[1:] + edges[:-1]) / 2, heights, _STYLES[trend], "bars", legend=False)
        title = name if trend == "none" else f"{name}: {_TRENDS[trend].lower()}"
        return Chart(f"part-{place}", title, time_axis(data), y, (series,), small=True)

    drawn = [(name, heights) for name, heights in zip(names, rates, strict=True) if name == busiest or heights.any()]
    return [chart(place, *each) for place, each in enumerate(drawn, 1)]


def _table(
    analysis: Analysis, heading: str, whole: PartSummary, found: dict[str, PartSummary], per: tuple[str, float]
) -> Table:
    data, rows, (period, length) = analysis.data, [whole, *found.values()], per
    nouns = row_nouns(data)
    rates = length * np.array([part.rate for part in rows])
    columns = (
        Column(key="part", title=heading, values=["All reports", *found]),
        _counts("failures", nouns.capitalize(), [part.failures for part in rows], _ITS_REPORTS),
        *([] if closings(data) is None else [_counts("open", "Open", [part.open for part in rows], _ITS_OPEN)]),
        Column(
            key="trend",
            title="Trend",
            values=[part.trend and _TRENDS[part.trend] for part in rows],
            help=f"Whether the part's {nouns} have become more frequent or rarer. The test allows for busy spells.",
        ),
        Column(
            key="rate",
            title="Rate now",
            values=rates[:, 0],
            unit=period,
            digits=2,
            help=f"The estimated rate of new {nouns} at the end of testing.",
            ranges=[(words.rounded(low, 2), words.rounded(high, 2)) for _, low, high in rates.round(3)],
        ),
        Column(
            key="forecast",
            title=f"{nouns.capitalize()} to come",
            values=[part.forecast.median for part in rows],
            unit=f"next {ahead_text(whole.forecast.duration, data)}",
            ranges=[(part.forecast.low, part.forecast.high) for part in rows],
        ),
    )
    return Table(
        "parts",
        f"By {heading}",
        columns,
        f"The figures are medians with {words.percent(whole.forecast.level)} ranges. They use a part's own trend and "
        f"its share of all {nouns}. A decision on one part uses only that part's {nouns}, so it may differ.",
        marked=tuple(row for row, part in enumerate(rows) if part.trend == "worse"),
        offers=(_offer(analysis, heading, ()), *(_offer(analysis, heading, (name,)) for name in found)),
        hint=f"Choose a row to count only that part. Choose a number to list its {nouns} too.",
    )


def _counts(key: str, title: str, counts: list[int | None], listed_in: str) -> Column:
    """A column of counts, the total first. A part's count opens the list of its reports."""
    opens = ["", *(listed_in if count else "" for count in counts[1:])]
    return Column(key=key, title=title, values=counts, opens=opens)


VIEW = View(
    "breakdown",
    "data",
    "Breakdown",
    "Each component's, severity's or version's reports, trend and forecast, side by side.",
    build,
    settings=(BY, LOOK_AHEAD, AHEAD, CONFIDENCE),
    more=(LINK_PATTERN,),
    manual="methods/breakdown.md#the-breakdown",
    sample=SAMPLE,
    reported=True,
    needs="Components, severities or other labels",
    suits=lambda analysis: bool(headings("component", "severity", "other")(analysis.loaded)),
)
