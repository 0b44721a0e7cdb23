"""Azure DevOps Services and Server, where a query gives only ids and the work items come in batches."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from srgm_core.common import words
from srgm_core.common.limits import MAX_ROWS

from .client import Client, ServiceError
from .credentials import Credentials, basic, bearer, token
from .custom_fields import CustomField, field_values, find_fields
from .issues import MOST_PAGES, Issue, Page, Remark, Selection, Tracker, closing, endless, moment, refuse_too_many

_COMMON = "Microsoft.VSTS.Common."
_HEADINGS = {
    f"{_COMMON}Priority": "Priority",
    f"{_COMMON}Severity": "Severity",
    "System.AreaPath": "Area Path",
    "System.IterationPath": "Iteration Path",
}
_FIELDS = (
    *(f"System.{name}" for name in ("CreatedDate", "ChangedDate", "State", "Reason", "Tags")),
    *(_COMMON + name for name in ("ActivatedDate", "ResolvedDate", "ClosedDate", "StateChangeDate", "ResolvedReason")),
    *_HEADINGS,
)
# The categories of states that are not open, each with the fields that may date a closing, the best first.
_CLOSING_DATES = {
    "Resolved": ("ResolvedDate", "StateChangeDate"),
    "Completed": ("ResolvedDate", "ClosedDate", "StateChangeDate"),
    "Removed": ("StateChangeDate", "ClosedDate"),
}
_OPEN_CATEGORIES = {"Proposed": "Proposed", "InProgress": "In Progress"}
_UNFIT_TYPES = ("dateTime", "html", "history", "identity", "plainText")
_VERSION, _OLD_VERSION = "7.1", "5.0"
_BATCH_SIZE = 200  # the service's limit
_QUERY_SIZE = 10_000  # chosen, well under the service's limit of 20,000
_TOO_MANY = "VS402337"
_LARGEST_ID = 2**31 - 1
_GUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.I)
_ENTRA_TOKEN = re.compile(r"eyJ[\w-]*\.[\w-]+\.[\w-]*")


def _credentials() -> Credentials:
    secret = token("AZURE_DEVOPS_TOKEN", "AZURE_DEVOPS_EXT_PAT")
    advice = "Set AZURE_DEVOPS_TOKEN to a token with the scope Work Items (Read)"
    return basic("", secret, advice) if secret and not _ENTRA_TOKEN.fullmatch(secret) else bearer(secret, advice)


@dataclass(frozen=True)
class _Project:
    """One project's work item API, in the version that its server speaks."""

    client: Client
    path: str
    version: str

    def get(self, resource: str) -> Any:
        return self.client.get(f"{self.path}/_apis/wit/{resource}", **{"api-version": self.version}).value

    def post(self, resource: str, body: object, **query: object) -> Any:
        query["api-version"] = self.version
        return self.client.post(f"{self.path}/_apis/wit/{resource}", body, **query).value


def _pages(client: Client, selection: Selection) -> Iterator[Page]:
    kind = selection.type or "Bug"
    if not (selection.project.strip(". ") and kind.strip(". ")):
        raise ValueError("Name an Azure DevOps project and a type of work item as the service shows them.")
    project, categories = _connect(client, "/" + quote(selection.project, safe=""), kind)
    custom = find_fields(selection.fields, _custom_fields(project)) if selection.fields else []
    ids = _matching_ids(project, conditions(selection))
    for items in _batches(project, ids, [*_FIELDS, *(field.id for field in custom)]):
        yield Page([_issue(item, categories, custom, client.address + project.path) for item in items], len(ids))


def _connect(client: Client, path: str, kind: str) -> tuple[_Project, dict[str, str]]:
    """Find the server's version of the API, by asking for the category of each state."""
    states, project = f"workitemtypes/{quote(kind, safe='')}/states", _Project(client, path, _VERSION)
    try:
        found = project.get(states)
    except ServiceError as error:
        if error.status == 404:
            hint = f"If the project has no type “{kind}”, give --type: the Basic process has Issue."
            raise ServiceError(f"{error} {hint}", error.status) from None
        if error.status != 400 or "version" not in str(error):
            raise
        project = _Project(client, path, _OLD_VERSION)
        found = _Project(client, path, f"{_OLD_VERSION}-preview.1").get(states)
    return project, {state["name"].casefold(): state.get("category", "") for state in found["value"]}


def _custom_fields(project: _Project) -> Iterator[CustomField]:
    for each in project.get("fields")["value"]:
        is_label = each.get("type") not in _UNFIT_TYPES and not each.get("isIdentity")
        yield CustomField(each["referenceName"], each["name"], is_label and each["referenceName"] != "System.Title")


def conditions(selection: Selection) -> str:
    """The selection as the conditions of a WIQL query. It takes only bugs, unless a type is given."""
    name, iteration = selection.project, selection.milestone
    is_id = _GUID.fullmatch(name)
    clauses = [
        f"[System.TeamProject] = {'@project' if is_id else _quoted(name)}",
        f"[System.WorkItemType] = {_quoted(selection.type or 'Bug')}",
        *(f"[System.Tags] CONTAINS {_quoted(label)}" for label in selection.labels),
    ]
    if iteration:
        is_whole_path = is_id or iteration.split("\\")[0].casefold() == name.casefold()
        path = iteration if is_whole_path else f"{name}\\{iteration}"
        clauses.append(f"[System.IterationPath] UNDER {_quoted(path)}")
    return " AND ".join(clauses)


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _matching_ids(project: _Project, where: str) -> list[int]:
    """Every matching id, in order.

    A query has no pages, so each one asks for the ids after the last. Where the service still finds too many, the
    range of ids is halved.
    """
    ids: list[int] = []
    last, ceilings = 0, [_LARGEST_ID]
    for _ in range(MOST_PAGES):
        if not ceilings or len(ids) > MAX_ROWS:
            refuse_too_many(len(ids))
            return ids
        below = f" AND [System.Id] <= {ceilings[-1]}" if len(ceilings) > 1 else ""
        query = f"SELECT [System.Id] FROM WorkItems WHERE {where} AND [System.Id] > {last}{below} ORDER BY [System.Id]"
        try:
            items = project.post("wiql", {"query": query}, **{"$top": _QUERY_SIZE})["workItems"]
        except ServiceError as error:
            if _TOO_MANY not in str(error) or ceilings[-1] - last <= _QUERY_SIZE:
                raise
            ceilings.append((last + ceilings[-1]) // 2)
            continue
        if new := sorted(item["id"] for item in items if item["id"] > last):
            ids += new
            last = new[-1]
        elif len(items) >= _QUERY_SIZE:
            break
        else:
            last = max(last, ceilings.pop())
    raise endless()


def _batches(project: _Project, ids: list[int], fields: list[str]) -> Iterator[list[dict[str, Any]]]:
    """The work items, of which one that was deleted since the query comes as null."""
    options: dict[str, object] = {"errorPolicy": "omit", "fields": list(dict.fromkeys(fields))}
    for start in range(0, len(ids), _BATCH_SIZE):
        wanted = ids[start : start + _BATCH_SIZE]
        try:
            items = project.post("workitemsbatch", {"ids": wanted, **options})["value"]
        except ServiceError as error:
            # A server refuses a field that none of its processes has. Without a list, it gives those that there are.
            if error.status != 400 or not options.pop("fields", None):
                raise
            items = project.post("workitemsbatch", {"ids": wanted, **options})["value"]
        if len(items) < len(wanted):
            raise ServiceError(f"Azure DevOps gave only {len(items)} of {len(wanted)} reports in a batch. Try again.")
        if gone := items.count(None):
            project.client.tell(f"Left out {words.count(gone, 'report')} that Azure DevOps listed but no longer has.")
        yield [item for item in items if item is not None]


def _issue(item: dict[str, Any], categories: Mapping[str, str], custom: list[CustomField], site: str) -> Issue:
    fields = item["fields"]
    state, created = fields["System.State"], moment(fields["System.CreatedDate"])
    category = categories.get(state.casefold(), "")
    named = {heading: [str(fields[key])] for key, heading in _HEADINGS.items() if key in fields}
    # The component is the area's first level under the project.
    named["Component"] = fields.get("System.AreaPath", "").split("\\")[1:2]
    named["Labels"] = [tag.strip() for tag in fields.get("System.Tags", "").split(";") if tag.strip()]
    closed, resolution = None, ""
    remarks: list[Remark] = []
    if category in _CLOSING_DATES:
        # A date from before the report was last made active belongs to an earlier closing.
        since = max(created, moment(fields.get(f"{_COMMON}ActivatedDate") or fields["System.CreatedDate"]))
        dates = [fields.get(_COMMON + name) for name in _CLOSING_DATES[category]]
        closed, remarks = closing(since, dates, fields.get("System.ChangedDate"))
        reason = fields.get(f"{_COMMON}ResolvedReason") or fields.get("System.Reason", "")
        resolution = "Removed" if category == "Removed" else reason
        remarks += [Remark.NOT_VERIFIED] if category == "Resolved" else []
    elif category not in _OPEN_CATEGORIES:
        remarks = [Remark.NO_CATEGORY]
    return Issue(
        id=str(item["id"]),
        url=f"{site}/_workitems/edit/{item['id']}",
        created=created,
        closed=closed,
        status=state,
        category=_OPEN_CATEGORIES.get(category, category),
        resolution=resolution,
        fields=field_values(named, custom, fields),
        custom=[field.heading for field in custom],
        remarks=remarks,
    )


AZURE = Tracker(
    None,
    _credentials,
    _pages,
    example="https://dev.azure.com/ORGANISATION",
    # Without this, the service answers a wrong token with a redirect to its page for signing in.
    headers={"X-TFS-FedAuthRedirect": "Suppress"},
)
