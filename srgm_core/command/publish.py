"""`srgm publish`: adds a version to an analysis in a team's library."""

import json
import os
from argparse import ArgumentParser, Namespace
from typing import Any
from uuid import uuid4

from srgm_core.analysis.blocking import BlockingChanges
from srgm_core.analysis.saving import Saved, Source, open_file
from srgm_core.analysis.trimming import trimmed
from srgm_core.common.errors import DataError
from srgm_core.trackers.client import Client, ServiceError
from srgm_core.trackers.credentials import Credentials, basic, bearer, token

from .console import tell
from .flags import add_analysis_arguments
from .next_version import next_version
from .opening import opened

_ADVICE = "Set SRGM_USER and SRGM_PASSWORD, or SRGM_TOKEN for a proxy that takes a bearer token"
_ROUTE = "/api/analyses"


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = f"To sign in: {_ADVICE}."
    parser.add_argument("--to", required=True, metavar="ADDRESS", help="the dashboard's address")
    parser.add_argument("--name", required=True, help="the analysis's name in the library; a new one starts it")
    add_analysis_arguments(parser)


def publish(arguments: Namespace) -> None:
    """Add a version to the library. Only its address goes to standard output, for a script to pass on."""
    client = Client(arguments.to, _credentials(), tell)
    try:
        kept = _published(client, arguments)
        version, other = kept["version"], kept["overtaken"]
        tell(f"Saved version {version['number']} of “{kept['name']}”. {version['summary']['answer']}")
        if changes := version["summary"].get("changes"):
            for line in BlockingChanges.from_record(changes).lines():
                tell(line)
        if other:
            tell(f"Warning: {other['author']} saved version {other['number']} meanwhile. It is kept in the history.")
        print(f"{client.address}/a/{kept['id']}")
    except (KeyError, TypeError):
        raise ValueError(f"{client.address} does not answer as a library of analyses does.") from None


def _credentials() -> Credentials:
    if user := os.environ.get("SRGM_USER"):
        return basic(user, os.environ.get("SRGM_PASSWORD", ""), _ADVICE)
    return bearer(token("SRGM_TOKEN"), _ADVICE)


def _published(client: Client, arguments: Namespace) -> Any:
    try:
        found = client.get(_ROUTE, name=arguments.name).value["analyses"]
    except ServiceError as error:
        if error.status not in (200, 404):
            raise
        mend = "Give the dashboard's own address, and start it with --library"
        raise ValueError(f"{client.address} has no library, or shows a page for signing in. {mend}.") from None
    if not found:
        return client.post(_ROUTE, _body(opened(arguments), name=arguments.name)).value
    versions, latest = f"{_ROUTE}/{found[0]['id']}/versions", found[0]["latest"]
    previous = open_file(client.get(f"{versions}/{latest}").content)
    return client.post(versions, _body(next_version(arguments, previous), based_on=latest)).value


def _body(saved: Saved, **more: object) -> dict[str, object]:
    """Build the request. With its key, a request that is sent again adds no second version."""
    return {"analysis": json.loads(_cut_down(saved).file()), "key": uuid4().hex, **more}


def _cut_down(saved: Saved) -> Saved:
    """Cut the file down to the columns in use, as the others may hold titles and names."""
    if not (source := saved.source):
        return saved
    try:
        cut = trimmed(source.content, source.reading)
    except DataError:
        tell("Warning: the file can't be cut down to what is in use, so it stays out, and its reading isn't kept.")
        return Saved(saved.analysis)
    return Saved(saved.analysis, Source(source.name, cut.content, cut.reading))
