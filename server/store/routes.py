"""The library's short addresses and its JSON routes. docs/team-library.md lists them, and they are permanent."""

import json
from typing import Any
from uuid import uuid4

from flask import Blueprint, Flask, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug import Response

from srgm_core.analysis.saving import Saved, open_file
from srgm_core.analysis.saving.entries import entry, parse_json
from srgm_core.common.errors import DataError

from ..config import Config
from .errors import LibraryError, Missing
from .records import ID
from .team import Library, Receipt

_PAGE_SIZE = 100


def add_routes(server: Flask, library: Library, config: Config) -> None:
    routes = Blueprint("library", __name__, url_prefix=config.prefix.rstrip("/"))
    routes.register_error_handler(DataError, _refusal)

    @routes.get("/a/<id>")
    @routes.get("/a/<id>/<int:number>")
    def short_address(id: str, number: int | None = None) -> ResponseReturnValue:
        if not ID.fullmatch(id):
            raise Missing("That is not an analysis's address.")
        return redirect(f"{config.prefix}query#team={id}{f'/{number}' if number else ''}")

    @routes.get("/api/analyses")
    def list_analyses() -> ResponseReturnValue:
        given = request.args
        if "name" in given:
            named = library.named(given["name"]) or library.formerly_named(given["name"])
            found = [named] if named else []
        else:
            skip = min(max(given.get("skip", 0, int), 0), 10**9)
            found = library.entries(given.get("search", ""), given.get("archived") == "true", _PAGE_SIZE + 1, skip)
        return {"analyses": [each.record() for each in found[:_PAGE_SIZE]], "more": len(found) > _PAGE_SIZE}

    @routes.post("/api/analyses")
    def create() -> ResponseReturnValue:
        body = _body(config)
        return _acknowledged(library.create(entry(body, "name", str), _saved(body), _key(body)))

    @routes.get("/api/analyses/<id>")
    def history(id: str) -> ResponseReturnValue:
        found, versions = library.history(id)
        return {**found.record(), "versions": [each.record() for each in versions]}

    @routes.patch("/api/analyses/<id>")
    def change(id: str) -> ResponseReturnValue:
        body = _body(config)
        if "name" in body and "archived" not in body:
            return library.rename(id, entry(body, "name", str)).record()
        return library.archive(id, entry(body, "archived", bool)).record()

    @routes.post("/api/analyses/<id>/versions")
    def add(id: str) -> ResponseReturnValue:
        body = _body(config)
        based_on = None if body.get("based_on") is None else entry(body, "based_on", int)
        return _acknowledged(library.add(id, _saved(body), _key(body), based_on))

    @routes.get("/api/analyses/<id>/versions/<int:number>")
    def file(id: str, number: int) -> ResponseReturnValue:
        return Response(library.file(id, number)[1], mimetype="application/json")

    server.register_blueprint(routes)


def _body(config: Config) -> dict[str, Any]:
    # Escapes can make JSON longer than the file that it carries.
    request.max_content_length = 2 * config.max_upload_bytes
    return parse_json(request.get_data())


def _saved(body: dict[str, Any]) -> Saved:
    text = json.dumps(entry(body, "analysis", dict), separators=(",", ":"), ensure_ascii=False)
    return open_file(text.encode(errors="backslashreplace"))


def _key(body: dict[str, Any]) -> str:
    return entry(body, "key", str) if "key" in body else uuid4().hex


def _acknowledged(receipt: Receipt) -> ResponseReturnValue:
    return {**receipt.entry.record(), "overtaken": receipt.overtaken and receipt.overtaken.record()}, 201


def _refusal(error: DataError) -> ResponseReturnValue:
    return {"error": str(error)}, error.status if isinstance(error, LibraryError) else 400
