"""The question that a file leaves open, with each whole reading as an answer. It shows on every tab."""

from dash import html
from dash.development.base_component import Component

from srgm_core.data.failures import FailureData
from srgm_core.reading.choices import Reading
from srgm_core.reading.outcome import ReadingResult

from ..shared.widgets import action, attributes, icon, notice
from .choices import take


def question(reading: Reading, outcome: ReadingResult, data: FailureData | None) -> Component | None:
    """Show the reading's question.

    `data` is what the page analyses. A saved analysis may hold a question that its file no longer raises.
    """
    if not outcome.question:
        return unsettled(data, reading if outcome.data and not outcome.data.doubts else None)
    return asked(outcome, "Until you answer, every result rests on the first reading, and no goal counts as met.")


def asked(outcome: ReadingResult, meanwhile: str = "") -> Component:
    answers = [
        html.Button(
            [
                html.Span(option.text[:1].upper() + option.text[1:]),
                html.Em("In use: confirm" if meanwhile and not place else "Choose"),
            ],
            className="offered-reading",
            **take(option.choices),
        )
        for place, option in enumerate(outcome.readings)
    ]
    instead = "see the runs" if outcome.is_junit else "choose the columns"
    other = html.Button(f"None of these: {instead}", className="link", **action("editReading"))
    children = [
        html.P([icon("warning"), html.Strong(outcome.question, id="question-text")], className="asked"),
        html.Div(answers, className="answers"),
        html.P([meanwhile, " ", other], className="caption"),
    ]
    return html.Section(children, className="doubt tone-warning", **attributes(aria_labelledby="question-text"))


def unsettled(data: FailureData | None, anew: Reading | None = None) -> Component | None:
    """Warn of the data's doubts, such as missing pages or a question that was saved unanswered.

    With `anew`, the file is at hand, and that reading would settle them.
    """
    if not data or not data.doubts:
        return None
    again = html.Button("Read the file again", className="link", **take(anew.record())) if anew else None
    text = f"The file may be misread, so nothing counts as met. {' '.join(data.doubts)}"
    return notice(text, "warning", again)
