"""Whether several systems are prototypes or a fleet, and what that means for the views that add up their times."""

from dataclasses import replace

from srgm_core.analysis.analysis import SYSTEMS, Analysis
from srgm_core.analysis.assessing import scope_of
from srgm_core.output import Fact, Notice, Offer, Result

OFFERS = (
    Offer("They are prototypes that share fixes", {SYSTEMS.name: "prototypes"}),
    Offer("They are a fleet", {SYSTEMS.name: "fleet"}, "fleet"),
)
DIFFERENCE = (
    "Prototypes or rigs get the same fixes, so their running times add up to one long test. "
    "In a fleet, each system ages on its own, and a new system starts as the others did."
)


def _count_systems(analysis: Analysis) -> int:
    return len(analysis.loaded.systems.names) if analysis.loaded.systems else 1


def has_systems(analysis: Analysis) -> bool:
    return _count_systems(analysis) > 1


def may_be_fleet(analysis: Analysis) -> bool:
    """Whether there are several systems that the user has not called prototypes."""
    return scope_of(analysis).veto is not None


def question(analysis: Analysis) -> str:
    return f"Are these {_count_systems(analysis):,} systems prototypes that share their fixes, or a fleet?"


def qualified(result: Result, analysis: Analysis, *, predicts: bool) -> Result:
    """Say that a result on the total running time holds only for prototypes.

    One that `predicts` says so in its headline, which a report quotes without the notices.
    """
    if not may_be_fleet(analysis):
        return result
    if predicts and not result.asks:
        result = replace(result, answer=f"Only if the systems shared their fixes: {result.answer}", tone="neutral")
    if analysis[SYSTEMS] == "fleet":
        text = "This view adds up the systems' running times. For a fleet, that sum says nothing about a new system."
        return replace(result, notices=(Notice(text, view="fleet"), *result.notices))
    text = f"{question(analysis)} This view treats them as prototypes, and adds up their running times."
    return replace(result, notices=(Notice(text), *result.notices), offers=(*result.offers, *OFFERS))


def without_verdict(analysis: Analysis, facts: tuple[Fact, ...]) -> Result:
    """Word the assessment's refusal to judge systems that may be a fleet."""
    if analysis[SYSTEMS] != "fleet":
        return Result(f"Can't tell yet. {question(analysis)}", DIFFERENCE, facts=facts, offers=OFFERS)
    return Result(
        "Can't tell from a fleet whether the software is ready to ship.",
        "A fleet's failure rate changes with each system's age, and not with fixes. So its latest rate holds only for "
        "its oldest systems. More running would improve nothing. The Fleet view gives the rate at each age.",
        facts=facts,
        offers=(Offer("Open the Fleet view", {}, "fleet"), OFFERS[0]),
    )
