"""The settings, grouped by what a user wants to do, for `--help-all`."""

from typing import Any

from srgm_core.analysis.analysis import DATA_SETTINGS
from srgm_core.analysis.settings import Setting
from srgm_core.views.registry import SETTINGS, VIEWS
from srgm_core.views.selection import FURTHER_VIEWS

# The main tasks name their settings. Any other setting goes to the task of the first view that has it.
_MAIN_TASKS = {
    "Say what must hold": (
        *("criteria", "none-yet", "goal", "failure-rate", "mttf", "intensity", "remaining"),
        *("reliability", "mission", "confidence"),
    ),
    "Look ahead": ("ship-date", "look-ahead", "fix-pace", "planned-effort", "effort-plan", "budget", "use-factor"),
    "Choose what counts": tuple(setting.name for setting in DATA_SETTINGS),
    "Link the reports to their tracker": ("link-pattern",),
}
_TASK_OF_VIEW = {
    **dict.fromkeys(("trend", "control-chart", "phases"), "Test for a trend or a change"),
    **dict.fromkeys(("backlog", "breakdown", "releases"), "Compare parts or releases"),
    **dict.fromkeys(("fits", "uncertainty", "ranking"), "Fit and compare growth models"),
    "queries": "Ask the single models, as in SFRAT",
    "duane": "Plan and track a growth programme",
    "demonstration": "Plan and judge a demonstration test",
    "activities": "Share effort among test activities",
    "release-cost": "Find the cheapest time to ship",
    "few-failures": "Use the engineers' expectations, where failures are few",
    **dict.fromkeys(("failure-modes", "mode-projection", "test-phases"), "Project failure modes"),
}
_CHARTS, _OLDER = "Choose how charts are drawn", "Older flags, which --look-ahead replaces (they still work)"


def main_tasks() -> dict[str, list[Setting[Any]]]:
    return {task: [SETTINGS[name] for name in names] for task, names in _MAIN_TASKS.items()}


def further_tasks() -> dict[str, list[Setting[Any]]]:
    placed = {name for names in _MAIN_TASKS.values() for name in names}
    tasks: dict[str, list[Setting[Any]]] = {"Add views to the report": [FURTHER_VIEWS]}
    tasks |= {task: [] for task in _TASK_OF_VIEW.values()}
    for view in VIEWS.values():
        for setting in (each for each in view.settings + view.more if each.name not in placed):
            placed.add(setting.name)
            task = _OLDER if setting.superseded else _CHARTS if setting.cosmetic else _TASK_OF_VIEW.get(view.name)
            tasks.setdefault(task or view.title, []).append(setting)
    return dict(sorted(tasks.items(), key=lambda item: item[0] == _OLDER))
