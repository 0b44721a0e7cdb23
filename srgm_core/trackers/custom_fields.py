"""The further fields that a user names with --field, in Jira and Azure DevOps."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from srgm_core.common import words

from .issues import LABEL_HEADINGS


@dataclass(frozen=True)
class CustomField:
    """A field that a tracker has. It `is_label` unless it holds people, dates or long text."""

    id: str
    name: str
    is_label: bool

    @property
    def heading(self) -> str:
        """A usual label's own heading, or else the form of Jira's export, which no other column can have."""
        usual = {heading.casefold(): heading for heading in LABEL_HEADINGS}
        return usual.get(self.name.casefold(), f"Custom field ({self.name})")


def find_fields(names: Iterable[str], fields: Iterable[CustomField]) -> list[CustomField]:
    """Look up fields by name or id. Jira may have several of one name, one for each project, so all are taken."""
    fields, found = list(fields), []
    for name in names:
        matches = [each for each in fields if name.strip().casefold() in (each.id.casefold(), each.name.casefold())]
        if not matches:
            alike = get_close_matches(name, {each.name for each in fields if each.is_label})
            hint = f" Did you mean {words.listed((f'“{each}”' for each in alike), 'or')}?" if alike else ""
            raise ValueError(f"The tracker has no field “{name}”.{hint}")
        if not any(each.is_label for each in matches):
            raise ValueError(f"The field “{name}” holds people, dates or free text, so it can't be a label.")
        found += [each for each in matches if each.is_label]
    return found


def field_values(
    usual: Mapping[str, list[str]], custom: Iterable[CustomField], record: Mapping[str, Any]
) -> dict[str, list[str]]:
    """A report's usual values by heading, with those of the custom fields added."""
    values = dict(usual)
    for field in custom:
        values[field.heading] = [*values.get(field.heading, ()), *texts(record.get(field.id))]
    return values


def texts(value: Any) -> list[str]:
    """The values of a field: a text, a number, an option, an option with its child, or a list of these."""
    if isinstance(value, list):
        return [text for each in value for text in texts(each)]
    if isinstance(value, dict):
        return texts(value.get("value", value.get("name"))) + texts(value.get("child"))
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return [] if value is None or value == "" else [str(value)]
