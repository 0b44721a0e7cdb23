"""Releases laid over one another: is this one ahead of the last, at the same age?"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import with_history
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.settings import Text
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData, label_of
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Axis, Chart, Column, Fact, Notice, Offer, ReferenceLine, Result, Series, Style, Table, Tone
from srgm_core.output.style import ACCENT
from srgm_core.stats.compare.releases import Release, difference_p_value, is_patch, releases, series_of
from srgm_core.stats.overdispersion.long_run import longest_spell
from srgm_core.views.shared.reports import LINK_PATTERN, name_of, report_list
from srgm_core.views.shared.tracker import (
    SAMPLE,
    across,
    chosen_heading,
    filter_on,
    headings,
    label_setting,
    unseen_open,
)
from srgm_core.views.view import View

_HEADINGS = headings("version")
RELEASES_BY = label_setting(
    "releases-by", "Releases go by", "The label that names each report's release: a version, file or sheet.", _HEADINGS
)

_releases = cached(releases)


def _names(data: FailureData) -> list[str]:
    found = (release.name for heading in _HEADINGS(data) for release in reversed(_releases(data, heading)))
    return list(dict.fromkeys(found))


RELEASE = Text("release", "This release", "The release to judge.", default="", empty="the latest", choices=_names)
AGAINST = Text(
    "against", "Against", "The release to compare it with.", default="", empty="the one before", choices=_names
)

# Chosen: the older releases that are drawn too, and the last share of the age that counts as recent.
_MOST_OTHERS = 3
_RECENT_SHARE = 0.25
_STYLES = (ACCENT, Style("orange"), *(Style("muted", dash, width=1.25) for dash in ("dash", "dot", "dashdot")))


def build(analysis: Analysis) -> Result:
    if not (heading := chosen_heading(analysis, RELEASES_BY)):
        raise DataError(
            "The data has no releases. Give the role “label” to a column of versions, or open several files."
        )
    data = across(with_history(analysis), heading).data
    every = _releases(data, heading)
    if len(every) < 2:
        raise DataError(f"These reports have fewer than two values under “{heading}”, so there is nothing to compare.")
    this = _named(analysis, RELEASE, every) or _latest(every, filter_on(analysis, heading))
    before = every[: every.index(this)][::-1]
    earlier = [each for each in before if not _unsuitable(each, this, every, row_noun(data))]
    last = _named(analysis, AGAINST, every) or (earlier or before or every[1:])[0]
    if last is this:
        raise AGAINST.error("must name another release")
    age = min(this.age, last.age)
    drawn = [this, last, *[each for each in earlier if each is not last and each.start < this.start][:_MOST_OTHERS]]
    charts = [_chart(data, drawn, age, "found")] + ([] if this.closed is None else [_chart(data, drawn, age, "open")])
    listed = _report_lists(analysis, data, heading, this, age)
    return Result(
        *_sentences(data, this, last, age, analysis[CONFIDENCE]),
        notices=(*unseen_open(analysis.loaded), *_choices(analysis, heading, every, this, last)),
        facts=tuple(replace(fact, opens=name_of(listed[fact.key])) for fact in _facts(data, this, last, age)),
        blocks=(*charts, _table(data, every, this, last, age), *(table for each in listed.values() for table in each)),
    )


def _named(analysis: Analysis, setting: Text, every: list[Release]) -> Release | None:
    name = analysis[setting]
    found = next((release for release in every if release.name == name), None)
    if name and not found:
        latest = words.listed(release.name for release in every[-6:])
        raise setting.error(f"can't be “{name[:40]}”, which no report has. The latest releases are {latest}")
    return found


def _latest(every: list[Release], filtered: tuple[str, ...]) -> Release:
    """The latest release of those that the filter keeps, and that have enough failures to judge."""
    kept = [release for release in every if release.name in filtered] or every
    return ([release for release in kept if len(release.found) >= MIN_FAILURES] or kept)[-1]


def _unsuitable(other: Release, this: Release, every: list[Release], noun: str) -> str:
    """Why an earlier release is a poor one to compare with, or nothing."""
    if series_of(other) != series_of(this):
        return "belongs to another series"
    if len(other.found) < MIN_FAILURES:
        return f"has only {words.count(len(other.found), noun)}"
    return "is a patch release" if is_patch(other, every) and not is_patch(this, every) else ""


def _choices(analysis: Analysis, heading: str, every: list[Release], this: Release, last: Release) -> Iterator[Notice]:
    """Say why the view doesn't compare the latest release with the previous one, unless the user chose so."""
    newest, place, noun = every[-1], every.index(this), row_noun(analysis.loaded)
    if newest is not this and not analysis.is_set(RELEASE) and not filter_on(analysis, heading):
        text = f"The latest release, {newest.name}, has only {words.count(len(newest.found), noun)}."
        offer = Offer(f"Judge {newest.name}", {RELEASE.name: newest.name})
        yield Notice(f"{text} So this view judges {this.name}.", "neutral", offer=offer)
    if analysis.is_set(AGAINST):
        return
    so = f"So this view compares {this.name} with {last.name}."
    if not place:
        yield Notice(f"The data has no release before {this.name}. {so}", "neutral")
    elif (previous := every[place - 1]) is not last:
        offer = Offer(f"Compare with {previous.name}", {AGAINST.name: previous.name})
        text = f"The previous release, {previous.name}, {_unsuitable(previous, this, every, noun)}. {so}"
        yield Notice(text, "neutral", offer=offer)


def _sentences(data: FailureData, this: Release, last: Release, age: float, level: float) -> tuple[str, str, Tone]:
    ours, theirs = this.found_by(age), last.found_by(age)
    span = f"In its first {_rounded(age, data)}, {this.name} had {words.count(ours, row_noun(data))}"
    counts = f"{span}, and {last.name} had {theirs:,}."
    caveat = "This assumes that both releases are of similar size, and were tested equally hard."
    if difference_p_value(this, last, age, longest_spell(data)) > 1 - level:
        explanation = f"Chance and busy spells can explain the difference. {caveat}" if ours != theirs else caveat
        return f"{this.name} does not clearly differ from {last.name}. {counts}", explanation, "neutral"
    explanation = f"The difference is more than chance and busy spells explain. {caveat}"
    if ours < theirs:
        return f"{this.name} is ahead of {last.name}. {counts}", explanation, "neutral"
    return f"{this.name} is behind {last.name}. {counts}", explanation, "warning"


def _rounded(age: float, data: FailureData) -> str:
    return words.duration(round(age) if age >= 10 else words.rounded(age, 2), data.unit)


def _facts(data: FailureData, this: Release, last: Release, age: float) -> tuple[Fact, ...]:
    def fact(key: str, label: str, count: Callable[[Release], int | None], explanation: str) -> Fact:
        note = f"{last.name} had {count(last):,}"
        return Fact(key=key, label=label, value=count(this), text=f"{count(this):,}", note=note, help=explanation)

    recent = _RECENT_SHARE * age
    facts = (
        fact(
            "found",
            f"Found in {this.name}",
            lambda each: each.found_by(age),
            f"The {row_nouns(data)} up to the same age.",
        ),
        fact(
            "recent",
            f"In its last {_rounded(recent, data)}",
            lambda each: each.found_by(age) - each.found_by(age - recent),
            f"The {row_nouns(data)} in the last quarter of that time.",
        ),
    )
    if this.closed is None:
        return facts
    return *facts, fact("open", "Open", lambda each: each.open_at(age), "The reports still open at the same age.")


def _report_lists(
    analysis: Analysis, data: FailureData, heading: str, this: Release, age: float
) -> dict[str, list[Table]]:
    """List the reports behind each fact, by its key."""
    inside, nouns, span = label_of(data, heading).has([this.name]), row_nouns(data), _rounded(age, data)
    # A release's reports are in order of time, so those that were found by an age are the first ones.
    place = np.arange(len(this.found))
    found, recent = place < this.found_by(age), _RECENT_SHARE * age
    counts = {
        "found": (f"The {nouns} of {this.name} in its first {span}", found),
        "recent": (
            f"Its {nouns} in the last {_rounded(recent, data)} of that time",
            found & (place >= this.found_by(age - recent)),
        ),
    }
    if this.closed is not None:
        counts["open"] = (f"Open in {this.name} after {span}", found & (this.closed > age * (1 + 1e-12)))
    listed = {}
    for key, (title, own) in counts.items():
        which = inside.copy()
        which[inside] = own
        listed[key] = report_list(analysis, data, which, f"{key}-reports", title)
    return listed


def _chart(data: FailureData, drawn: list[Release], age: float, quantity: Literal["found", "open"]) -> Chart:
    """Lay the releases over one another.

    Older releases go on for long enough to show what came next.
    """
    until = max(2 * age, drawn[0].age)

    def totals(release: Release) -> tuple[Array, Array]:
        closed = release.closed if quantity == "open" and release.closed is not None else np.empty(0)
        end = min(until, release.age)
        ages = np.unique(np.minimum(np.concatenate([[0, end], release.found, closed]), end))
        found, fixed = (np.searchsorted(np.sort(each), ages * (1 + 1e-12), "right") for each in (release.found, closed))
        return ages, (found - fixed).astype(float)

    step = data.kind == "times"
    series = [Series(each.name, *totals(each), style, step=step) for each, style in zip(drawn, _STYLES, strict=False)]
    nouns = row_nouns(data)
    title, y = (nouns.capitalize(), f"Cumulative {nouns}") if quantity == "found" else ("Open reports", "Open reports")
    x = Axis(f"Age of the release ({words.plural(data.unit)})")
    return Chart(
        quantity,
        f"{title}, from each release's start",
        x,
        Axis(y),
        tuple(series),
        rules=(ReferenceLine("x", age, "Same age"),),
    )


def _table(data: FailureData, every: list[Release], this: Release, last: Release, age: float) -> Table:
    rows, at = every[::-1], f"at {_rounded(age, data)}"
    starts = np.array([each.start for each in rows])
    columns = [Column(key="release", title="Release", values=[each.name for each in rows])]
    if data.calendar:
        columns.append(Column(key="start", title="Start", values=data.calendar.dates(starts).astype("datetime64[D]")))
    counts: dict[str, Callable[[Release, float], int | None]] = {"found": Release.found_by}
    counts |= {} if this.closed is None else {"open": Release.open_at}
    columns += [
        Column(key=key, title=key.capitalize(), unit=at, values=[count(r, age) if r.age >= age else None for r in rows])
        for key, count in counts.items()
    ]
    columns.append(Column(key="failures", title="Found in all", values=[len(each.found) for each in rows]))
    offers = [Offer(f"Compare with {each.name}", {AGAINST.name: None if each is this else each.name}) for each in rows]
    caption = f"A release starts with its first {row_noun(data)}. A few much earlier ones count as found at the start."
    return Table(
        "releases",
        "Every release",
        tuple(columns),
        caption,
        (rows.index(this), rows.index(last)),
        offers=tuple(offers),
        hint="Choose a row to compare with that release.",
    )


VIEW = View(
    "releases",
    "data",
    "Releases",
    "Whether this release is ahead of the previous one or behind it, at the same age.",
    build,
    settings=(RELEASE, AGAINST),
    more=(RELEASES_BY, CONFIDENCE, LINK_PATTERN),
    manual="methods/breakdown.md#releases",
    sample=SAMPLE,
    reported=True,
    needs="Versions, or several files",
    suits=lambda analysis: bool(_HEADINGS(analysis.loaded)),
)
