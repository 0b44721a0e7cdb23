"""The figures of a change of slope."""

from ... import words
from ...data import FailureData
from ...effort.schedule import when
from ...output import Fact
from ...regimes.change import ChangePoint
from .events import SIGNIFICANT, p_text


def change_facts(data: FailureData, change: ChangePoint, event: str) -> tuple[Fact, ...]:
    return (
        Fact(
            key="change",
            label="Last event" if event else "Change",
            value=change.at,
            text=when(data, change.at) if data.calendar else words.number(change.at),
            note=event or ("" if data.calendar else words.plural(data.unit)),
        ),
        Fact(
            key="p_value",
            label="Change of slope there",
            value=change.p_value,
            text=p_text(change.p_value),
            note="shown" if change.p_value <= SIGNIFICANT else "not shown",
            help="How often a test with one slope throughout would show so clear a change.",
        ),
    )


def slope_facts(data: FailureData, change: ChangePoint) -> tuple[Fact, ...]:
    slopes = (
        Fact(
            key=f"beta_{side}",
            label=f"Slope {side}",
            value=beta,
            text=words.number(beta, 3),
            note="β; below 1 is growth",
            help="Failures add up as a power β of the time since the test began.",
        )
        for side, beta in zip(("before", "after"), change.betas, strict=True)
    )
    mtbf = Fact(
        key="mtbf",
        label="MTBF at the end",
        value=change.mtbf,
        text=words.number(change.mtbf, 3),
        note=f"{words.plural(data.unit)}, by the later slope",
        help="The instantaneous mean time between failures.",
    )
    return (*slopes, mtbf)
