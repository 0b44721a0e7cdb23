"""Several systems by their own ages: the mean cumulative function, the pooled power law, and any that stands out."""

import numpy as np

from srgm_core.analysis.analysis import SYSTEMS, Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.common import words
from srgm_core.common.arrays import Ints
from srgm_core.common.errors import DataError
from srgm_core.data.systems import at_risk_count
from srgm_core.output import Axis, Band, Chart, Column, Fact, Notice, Result, Series, Style, Table, Tone
from srgm_core.output.style import ACCENT, OBSERVED
from srgm_core.stats.change_points.detection import SIGNIFICANT
from srgm_core.stats.fleets.fleet import Fleet, beta_bounds, fleet
from srgm_core.stats.fleets.outliers import SystemComparison, compared
from srgm_core.views.shared.common import has_failures
from srgm_core.views.shared.phrases import p_text, rough
from srgm_core.views.shared.systems import DIFFERENCE, OFFERS, has_systems, question
from srgm_core.views.view import View

# Chosen: with fewer systems than this, their differences say little about the variance.
_FEW_SYSTEMS = 5
_BAND_STEPS = 150
_OUTLIER_COLOURS = ("red", "purple", "orange")


def build(analysis: Analysis) -> Result:
    if has_systems(analysis) and not analysis.data.systems:
        raise DataError("A subset of the total running time doesn't say how old each system was. Clear the subset.")
    found, level = fleet(analysis.data), analysis[CONFIDENCE]
    comparison = compared(found)
    order = np.lexsort((-comparison.failures, comparison.p_values))
    outliers = order[comparison.p_values[order] <= SIGNIFICANT]
    betas = beta_bounds(found, level)
    answer, explanation, tone = _sentences(analysis, found, comparison, outliers, betas)
    asks, size = analysis[SYSTEMS] == "unknown", len(found.systems.names)
    few = f"The bounds depend on how much the systems differ. With only {size} systems, the bounds are wide."
    return Result(
        question(analysis) if asks else answer,
        DIFFERENCE if asks else explanation,
        "neutral" if asks else tone,
        notices=(Notice(few, "neutral"),) if size < _FEW_SYSTEMS else (),
        facts=_facts(analysis, found, betas),
        blocks=(
            _chart(analysis, found, outliers),
            _systems(analysis, found, comparison, order),
            _steps(analysis, found),
        ),
        offers=OFFERS if asks else (),
        asks=asks,
    )


def _sentences(
    analysis: Analysis, found: Fleet, comparison: SystemComparison, outliers: Ints, betas: tuple[float, float]
) -> tuple[str, str, Tone]:
    tone: Tone = "warning" if betas[0] > 1 else "neutral"
    course = "become rarer" if betas[1] < 1 else "come faster" if betas[0] > 1 else "show no clear trend"
    ageing = f"Failures {course} as the systems age."
    if analysis[SYSTEMS] == "prototypes":
        ageing = "The other views treat these prototypes as one test, and add up their running times."
    if not len(outliers):
        alike = f"None of the {len(found.systems.names):,} systems stands out from the others."
        return (alike, ageing, "neutral") if analysis[SYSTEMS] == "prototypes" else (ageing, alike, tone)
    first = int(outliers[0])
    answer = (
        f"System “{found.systems.names[first]}” stands out: {words.count(comparison.failures[first], 'failure')}, "
        f"where the others would have had {words.number(rough(comparison.expected[first]))}."
    )
    chance = f"Chance alone seldom makes any system differ so much ({p_text(comparison.p_values[first])})."
    others = f" In all, {len(outliers):,} systems stand out." if len(outliers) > 1 else ""
    return answer, f"{chance}{others} {ageing}", "warning"


def _facts(analysis: Analysis, found: Fleet, betas: tuple[float, float]) -> tuple[Fact, ...]:
    unit, level, oldest = analysis.data.unit, analysis[CONFIDENCE], float(found.systems.ends.max())
    low, high = (words.number(float(each), 3) for each in found.bounds(oldest, level))
    mean, mtbf = float(found.mean(oldest)), 1 / float(found.intensity(oldest))
    return (
        Fact(
            key="mean",
            label=f"Mean failures by age {words.number(oldest)}",
            value=mean,
            text=words.number(mean, 3),
            note=f"{words.percent(level)} range {low} to {high}",
            help="The mean cumulative function at the age of the oldest system.",
        ),
        Fact(
            key="beta",
            label="Slope β",
            value=found.beta,
            text=words.number(found.beta, 3),
            note=f"{words.percent(level)} range {words.number(betas[0], 3)} to {words.number(betas[1], 3)}",
            help="Below 1, failures become rarer with age. Above 1, they become more frequent.",
        ),
        Fact(
            key="scale",
            label="Scale λ",
            value=found.scale,
            text=words.number(found.scale, 3),
            note=f"failures in the first {words.singular(unit)}",
            help="By the power law, one system has had λ t^β failures at the age t.",
        ),
        Fact(
            key="mtbf",
            label="MTBF of one system",
            value=mtbf,
            text=words.number(mtbf, 3),
            note=f"{words.plural(unit)}, at the age of {words.number(oldest)}",
            help="The instantaneous mean time between failures, by the power law.",
        ),
    )


def _chart(analysis: Analysis, found: Fleet, outliers: Ints) -> Chart:
    systems, level = found.systems, analysis[CONFIDENCE]
    youngest, oldest = float(systems.starts.min()), float(systems.ends.max())
    ages = np.unique(np.concatenate([[youngest], systems.ages, [oldest]]))
    smooth = np.linspace(youngest, oldest, 200)
    series = [
        Series("Mean of the systems", ages, found.mean(ages), OBSERVED, step=True),
        Series("Power law", smooth, found.expected(smooth) - found.expected(smooth[:1]), ACCENT),
    ]
    for code, colour in zip(outliers.tolist(), _OUTLIER_COLOURS, strict=False):
        own = np.concatenate([[systems.starts[code]], systems.ages[systems.codes == code], [systems.ends[code]]])
        counts = found.mean(own[0]) + np.minimum(np.arange(len(own)), len(own) - 2)
        series.append(Series(f"System “{systems.names[code]}”", own, counts, Style(colour, width=1.5), step=True))
    corners = ages[np.unique(np.linspace(0, len(ages) - 1, _BAND_STEPS).round().astype(int))]
    low, high = (each.repeat(2)[:-1] for each in found.bounds(corners, level))
    return Chart(
        "mean-cumulative",
        "Mean cumulative function",
        Axis(f"Age of a system ({words.plural(analysis.data.unit)})"),
        Axis("Failures per system"),
        tuple(series),
        (Band(f"{words.percent(level)} bounds on the mean", corners.repeat(2)[1:], low, high, OBSERVED, 0.12),),
        caption="A curve that flattens means that a system fails less as it ages.",
    )


def _systems(analysis: Analysis, found: Fleet, comparison: SystemComparison, order: Ints) -> Table:
    systems, units = found.systems, words.plural(analysis.data.unit)
    failures, expected, p_values = comparison.failures[order], comparison.expected[order], comparison.p_values[order]
    findings = np.where(p_values > SIGNIFICANT, "Like the others", np.where(failures > expected, "Worse", "Better"))
    columns = (
        Column(key="system", title="System", values=[systems.names[code] for code in order.tolist()]),
        Column(key="start", title="From age", values=systems.starts[order], unit=units, digits=6),
        Column(key="end", title="To age", values=systems.ends[order], unit=units, digits=6),
        Column(key="failures", title="Failures", values=failures),
        Column(
            key="expected",
            title="Expected",
            values=expected,
            digits=3,
            help="The failures that one of the other systems would have had at the same ages.",
        ),
        Column(
            key="p_value",
            title="p-value",
            values=p_values,
            digits=2,
            help="How often chance alone would make any one system differ so much.",
        ),
        Column(key="finding", title="Finding", values=findings.tolist()),
    )
    marked = tuple(np.flatnonzero(p_values <= SIGNIFICANT).tolist())
    return Table(
        "systems",
        "The systems",
        columns,
        "The most unusual systems come first. The p-values allow for the number of systems.",
        marked,
    )


def _steps(analysis: Analysis, found: Fleet) -> Table:
    ages, units = np.unique(found.systems.ages), words.plural(analysis.data.unit)
    low, high = found.bounds(ages, analysis[CONFIDENCE])
    columns = (
        Column(key="age", title="Age", values=ages, unit=units, digits=6),
        Column(key="watched", title="Systems observed", values=at_risk_count(found.systems, ages).astype(np.int64)),
        Column(key="mean", title="Mean failures", values=found.mean(ages), ranges=list(zip(low, high, strict=True))),
        Column(key="variance", title="Variance", values=found.variance(ages)),
        Column(key="mtbf", title="MTBF by the power law", values=1 / found.intensity(ages), unit=units),
    )
    return Table("mean-cumulative", "The mean at each failure's age", columns, detail=True)


VIEW = View(
    "fleet",
    "models",
    "Fleet",
    "How several systems fail as they age, and whether one of them stands out.",
    build,
    settings=(SYSTEMS, CONFIDENCE),
    sample="fleet",
    reported=True,
    needs="The failures of several systems",
    suits=lambda analysis: has_systems(analysis) and has_failures(analysis),
    manual="methods/systems.md#a-fleet",
)
