"""Reads a priority, a severity, a component or a resolution from labels, as GitHub and GitLab have no such fields.

`meanings` reads one label by its words. `read_labels` then compares a project's labels, so that a report has every
spelling of its value that the project uses, and a criterion on one spelling can't miss the others.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

PRIORITY, SEVERITY, COMPONENT, RESOLUTION = "Priority", "Severity", "Component", "Resolution"

# All of these words were chosen, from the conventions of large public projects.
_SCALE_NAMES = {
    PRIORITY: "priority|priorität|priorit[éà]|prioridade?|prio|pri|importance|urgency|приоритет|優先度|优先级",
    SEVERITY: "severity|severidade?|sévérité|sev|schweregrad|gravité|impact|重要度|严重程度",
}
_COMPONENT_NAMES = (
    "components?|comp|areas?|modules?|subsystem|package|pkg|crate|scope|topic|category|sig|a(?!/)|"
    "komponente|componente|composant|modul|компонент|模块"
)
_KINDS = {"bug", "feature", "enhancement", "question", "task"}
# The levels, under the column to which one belongs when it stands alone.
_LEVELS = {
    PRIORITY: {"immediate", "urgent", "top", "highest", "veryhigh", "high", "important", "medium", "normal", "low"}
    | {"verylow", "lowest"},
    SEVERITY: {"blocker", "showstopper", "critical", "severe", "serious", "major", "moderate", "minor", "trivial"},
}
_SHORT_FORMS = {"hi": "high", "med": "medium", "mid": "medium", "lo": "low", "crit": "critical", "blocking": "blocker"}
_FILLERS = {"bug", "defect", "issue", "type", "kind", "status", "triage", "level", "release"}
_NEGATIONS = {"no", "non", "not"}
_OTHER_BLOCKERS = {"ad", "ads", "popup", "content"}
_RESOLUTIONS = {
    "Duplicate": "duplicate|dupe",
    "Won't fix": "won'?t ?(fix|do)|will not fix",
    "Not a bug": "invalid|not a bug|(as|by) design(ed)?|work(s|ing) as (intended|designed|expected)",
    "Cannot reproduce": "(can'?t|can ?not|unable to) repro(duce)?|(not |un)reproducible|works ?for ?me",
}

_EMOJI_CODE = re.compile(r"(?<![\w:]):[a-z_]+:(?!:)")
_BRACKETED_SCOPE = re.compile(r"^\[([^\]]+)\]\s*(?=\w)")
_WORD = re.compile(r"[^\W_]+(?:'t)?")
_CAMEL_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])")
_SEPARATOR = r"\s*[:/=-]+\s*"
_SCOPE_ALONE = re.compile("priority|prio|severity|sev|component|area|module", re.I)
_COMPONENT = re.compile(rf"(?:{_COMPONENT_NAMES})(?:{_SEPARATOR}|_)(\S.*)|(?:component|area|module) (\S.*)", re.I)
_COMPONENT_LAST = re.compile(r"(\S.*?)[ -](?:component|module|subsystem)", re.I)
_PARENTS = re.compile(r"/|::")
# "P1", "P-1" and "S2-major", but not "p2p", "s390x" or "p5.js".
_RANKS = {
    column: re.compile(rf"(?<![^\W_])(?<!'){letter}[ :/_-]{{0,2}}(\d)(?![^\W_]|\.\w)", re.I)
    for column, letter in ((PRIORITY, "P"), (SEVERITY, "S"))
}


@dataclass(frozen=True)
class Meaning:
    """A label's `value` in a `column`.

    `key` is what all spellings of that value share: "1" for both "P1" and "priority: 1". `implied` holds the keys of
    other values that the label states too, as "P1-high" states "high". A level that `stands_alone` names no scale.
    """

    column: str
    value: str
    key: str
    implied: frozenset[str] = frozenset()
    stands_alone: bool = False

    @property
    def keys(self) -> frozenset[str]:
        return self.implied | {self.key}

    @property
    def rank(self) -> str:
        """The number of a priority or a severity, if it has one."""
        return min(filter(str.isdecimal, self.keys), default="") if self.column in _SCALE_NAMES else ""


LabelValues = dict[str, dict[str, list[str]]]


def read_labels(labels: Iterable[str], known: Mapping[str, Meaning] | None = None) -> LabelValues:
    """Give each of a project's labels its values, by column. `known` holds the meanings that the tracker defines."""
    found = {label: [known[label]] if known and label in known else meanings(label) for label in sorted(set(labels))}
    found = _with_bare_labels_placed(_without_storage_service(found))
    in_use = [meaning for each in found.values() for meaning in each]
    spellings, same_level = _spellings(in_use), _same_levels(in_use)
    values: LabelValues = {label: {} for label in found}
    for label, each in found.items():
        for meaning in each:
            alike = {other for key in meaning.keys for other in same_level[meaning.column, key]}
            # P1-high is not P2, even where P2-high exists.
            keys = meaning.keys | {key for key in alike if not (meaning.rank and key.isdecimal())}
            spelt = {value for key in keys for value in spellings[meaning.column, key].values()}
            values[label][meaning.column] = sorted(spelt.union(values[label].get(meaning.column, ())))
    return values


def _spellings(in_use: list[Meaning]) -> dict[tuple[str, str], dict[str, str]]:
    """The values of each column and key, once for any letter case. Where a project has P1, its 0 is also P0."""
    lettered = {each.column for each in in_use if each.rank and each.value == each.column[0] + each.rank}
    spellings: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for each in in_use:
        spellings[each.column, each.key].setdefault(each.value.casefold(), each.value)
        if each.rank and each.column in lettered:
            value = each.column[0] + each.rank
            spellings[each.column, each.rank][value.casefold()] = value
    return spellings


def _same_levels(in_use: list[Meaning]) -> dict[tuple[str, str], set[str]]:
    """The keys that are one level in this project, as "P1-high" shows of 1 and high."""
    same: dict[tuple[str, str], set[str]] = defaultdict(set)
    for each in in_use:
        for key in each.keys if each.rank else ():
            same[each.column, key] |= each.keys
    return same


def meanings(label: str) -> list[Meaning]:
    """What one label says by itself."""
    text = _undecorated(label)
    if _SCOPE_ALONE.fullmatch(text):
        text = label.strip()  # The emoji is the value.
    if component := _component(text):
        # A scope as wide as "category" may hold "P0" or "blocker".
        severe = [each for each in _bare_level(component.value) if each.column == SEVERITY]
        return [component, *_ranks(PRIORITY, component.value), *severe]
    if named := [meaning for column in _SCALE_NAMES for meaning in _on_named_scale(column, text)]:
        # "severity: P0" is a priority too.
        return named + [each for each in _on_lettered_scale(text) if each.column != named[0].column]
    return _resolution(text) or _on_lettered_scale(text) or _bare_level(text)


def _undecorated(label: str) -> str:
    """A label without its emoji and outer brackets. "[area] core" becomes "area: core"."""
    text = _EMOJI_CODE.sub(" ", unicodedata.normalize("NFKC", label)).translate(str.maketrans("–—’", "--'"))
    is_picture = (unicodedata.category(sign) in ("So", "Sk", "Cf") or sign == "\ufe0f" for sign in text)
    text = " ".join("".join(" " if drop else sign for sign, drop in zip(text, is_picture, strict=True)).split())
    return _BRACKETED_SCOPE.sub(r"\1: ", text).strip("[]!*~:- ")


def _words(text: str) -> list[str]:
    joined = re.sub(r"\b(very|show)[ _-]", r"\1", _CAMEL_JOINT.sub(" ", text).casefold())
    return [_SHORT_FORMS.get(word, word) for word in _WORD.findall(joined)]


def _key(text: str) -> str:
    """A name without its case, spaces and punctuation. C, C++ and C# stay apart."""
    return re.sub(r"[^\w+#]|_", "", text.casefold())


def _is_level(word: str) -> bool:
    return any(word in levels for levels in _LEVELS.values())


def _levels(text: str) -> frozenset[str]:
    return frozenset() if _is_negated(text) else frozenset(filter(_is_level, _words(text)))


def _component(text: str) -> Meaning | None:
    """Read "area/core", "A-core" and "core module". A part of a component, such as "core/gc", implies the whole."""
    if not (match := _COMPONENT.fullmatch(text) or _COMPONENT_LAST.fullmatch(text)):
        return None
    name = next(filter(None, match.groups()))
    if name.casefold() in _KINDS or _words(name)[:1] in (["needs"], ["no"]):
        return None
    parents = frozenset(_key(name[: joint.start()]) for joint in _PARENTS.finditer(name))
    return Meaning(COMPONENT, name, _key(name), parents)


def _on_named_scale(column: str, text: str) -> list[Meaning]:
    """Read a label that names its scale, before its value ("priority/high", "SEV 1") or after it ("high priority")."""
    names = _SCALE_NAMES[column]
    if re.fullmatch(r"sev\d", text, re.I) and column == SEVERITY:
        return [Meaning(column, text, text[-1])]
    for match in re.finditer(rf"(?<![^\W_])(?:{names})({_SEPARATOR}|[ _.]?)(?=(\S.*))", text, re.I):
        is_scope = match.start() == 0 and match[1].strip(" _.") and not text.casefold().startswith("impact")
        if (found := _step(column, match[2], is_scope=bool(is_scope))) and not _is_negated(text[: match.start()]):
            return found
    if before := re.fullmatch(rf"(.+?)[ _-]?(?:{names})(?:[ _-](?:bug|issue))?", text, re.I):
        return [_level(column, word) for word in sorted(_levels(before[1]))] or _ranks(column, before[1])
    return []


def _step(column: str, text: str, is_scope: bool) -> list[Meaning]:
    """Read what follows a scale's name. After a scope, such as "priority/", any words are a value."""
    if ranks := _ranks(column, text):
        return ranks
    if number := re.match(r"(\d)(?![^\W_])", text):
        return [Meaning(column, text if is_scope else column[0] + number[1], number[1], _levels(text))]
    if is_scope:
        return [Meaning(column, text, "".join(_words(text)) or text, _levels(text))]
    words = _words(text)
    return [_level(column, words[0])] if words and _is_level(words[0]) else []


def _ranks(column: str, text: str) -> list[Meaning]:
    numbers = _RANKS[column].findall(text)
    implied = _levels(text) if len(numbers) == 1 else frozenset()
    return [Meaning(column, column[0] + number, number, implied) for number in numbers]


def _level(column: str, word: str) -> Meaning:
    return Meaning(column, word.replace("very", "very ") if word.startswith("very") else word, word)


def _is_negated(text: str) -> bool:
    return not _NEGATIONS.isdisjoint(_words(text))


def _on_lettered_scale(text: str) -> list[Meaning]:
    """Read "P0-critical", "bug: P1" and "P-high". A letter before other words is no scale: "S-blocked" is a status."""
    found = []
    for column, pattern in _RANKS.items():
        if (rank := pattern.search(text)) and not _is_negated(text[: rank.start()]):
            found += _ranks(column, text)
        elif match := re.fullmatch(rf"{column[0]}(?:{_SEPARATOR}|[ _])(\S.*)", text, re.I):
            found += _step(column, match[1], is_scope=False)
    return found


def _bare_level(text: str) -> list[Meaning]:
    """Read "critical", "bug: major" and "release-blocker", but not "effort: high" or "critical-path"."""
    words = [word for word in _words(text) if not word.isdecimal()]
    is_blocker = "blocker" in _WORD.findall(_CAMEL_JOINT.sub(" ", text).casefold()) or {"blocks", "release"} <= {*words}
    if is_blocker and (_NEGATIONS | _OTHER_BLOCKERS).isdisjoint(words):
        words = ["blocker"]
    own = [word for word in words if word not in _FILLERS]
    columns = [column for column, levels in _LEVELS.items() if len(own) == 1 and own[0] in levels]
    return [replace(_level(column, own[0]), stands_alone=True) for column in columns]


def _resolution(text: str) -> list[Meaning]:
    last = " ".join(_WORD.findall(re.split(r"[:/]|^\w-", text)[-1].casefold()))
    return [Meaning(RESOLUTION, name, name) for name, pattern in _RESOLUTIONS.items() if re.fullmatch(pattern, last)]


def _without_storage_service(found: dict[str, list[Meaning]]) -> dict[str, list[Meaning]]:
    """Take "S3" for the storage service where a project has no other severity."""
    severities = {
        label: meaning
        for label, each in found.items()
        for meaning in each
        if meaning.column == SEVERITY and not meaning.stands_alone
    }
    if all(meaning.keys == {"3"} and "sev" not in label.casefold() for label, meaning in severities.items()):
        return found | {label: [each for each in found[label] if each.column != SEVERITY] for label in severities}
    return found


def _with_bare_labels_placed(found: dict[str, list[Meaning]]) -> dict[str, list[Meaning]]:
    """Read a label that has no scope by those that have one.

    "core" is a component beside "area/core". "critical" is a priority too where priorities have such words.
    """
    scoped = [meaning for each in found.values() for meaning in each if not meaning.stands_alone]
    components = {meaning.key: meaning for meaning in scoped if meaning.column == COMPONENT}
    worded = {each.column for each in scoped if each.column in _SCALE_NAMES and any(map(_is_level, each.keys))}
    return {label: _placed(label, each, components, worded) for label, each in found.items()}


def _placed(
    label: str, own: list[Meaning], components: Mapping[str, Meaning], worded: Collection[str]
) -> list[Meaning]:
    if not own and (component := components.get(_key(_undecorated(label)))):
        return [component]
    return own + [replace(each, column=column) for each in own if each.stands_alone for column in sorted(worded)]
