"""A view: one question, answered the same way on the page, in the terminal and in the report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Setting
from srgm_core.output import Result

TabName = Literal["data", "models", "query", "evaluate"]
TABS: dict[TabName, str] = {
    "data": "Select, Analyze, and Filter Data",
    "models": "Set Up and Apply Models",
    "query": "Query Model Results",
    "evaluate": "Evaluate Models",
}


@dataclass(frozen=True)
class View:
    """One question that the product answers.

    `name` is permanent: it is part of a URL and of the command's JSON. `about` is one sentence.

    `build` raises `DataError` where the data doesn't suit the view, and `SettingError` for an impossible setting. The
    page shows `settings`, folds `more` away, and offers the sample named `sample`. A view with `under` has no entry of
    its own, and is shown below the view of that name. The command and the report always include a `standard` view, and
    the others when they are in use and, if they are `reported`, whenever they suit the data. A view that was
    `merged_into` another keeps its address, which leads there, and its part of the JSON, but is shown nowhere.

    A tab shows up to five of the views that the analysis `suits`. Its menu holds the rest, and says what each `needs`
    in a few words, such as "Closing dates". `suits` must be quick, and raises nothing. Data with no failure reaches
    `build` only if it suits the view.

    `manual` is the view's help: a page under docs/, with an anchor where several views share the page. Unless it is
    given, it is the page of the view's name in docs/methods/.
    """

    name: str
    tab: TabName
    title: str
    about: str
    build: Callable[[Analysis], Result]
    settings: tuple[Setting[Any], ...] = ()
    more: tuple[Setting[Any], ...] = ()
    sample: str = ""
    under: str = ""
    merged_into: str = ""
    standard: bool = False
    reported: bool = False
    needs: str = ""
    suits: Callable[[Analysis], bool] = lambda _: True
    manual: str = ""

    @property
    def help_page(self) -> str:
        return self.manual or f"methods/{self.merged_into or self.name}.md"


def is_relevant(setting: Setting[Any], analysis: Analysis, among: Mapping[str, Setting[Any]]) -> bool:
    """Whether the other settings give this one any effect. The one that it depends on is `among` these, by name."""
    if not setting.when:
        return True
    name, values = setting.when
    now = analysis[among[name]]
    return any(value in values for value in (now if isinstance(now, tuple) else [now]))
