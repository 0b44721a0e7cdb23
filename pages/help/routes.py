"""The manual's addresses: /help/methods/trend.md is docs/methods/trend.md."""

from pathlib import Path

from dash import Dash
from flask import abort, current_app, has_app_context, redirect, render_template, send_file
from flask.typing import ResponseReturnValue

from srgm_core.views.view import View

from ..shared.routes import PREFIX
from . import manual

_HERE = Path(__file__).parent
_OWN_FILES = {"help.css": "text/css", "help.js": "text/javascript"}


def help_address(view: View) -> str:
    return f"{current_app.config[PREFIX] if has_app_context() else '/'}help/{view.help_page}"


def register(app: Dash) -> None:
    """Add the manual's route. The guard around the whole app gives it the sign-in and the headers."""
    prefix = app.config.routes_pathname_prefix
    template = app.server.jinja_env.from_string((_HERE / "page.html").read_text(encoding="utf-8"))

    def show(name: str = "") -> ResponseReturnValue:
        if not name:
            return redirect(f"{prefix}help/{manual.FIRST_PAGE}")
        if name in _OWN_FILES:
            return send_file(_HERE / name, _OWN_FILES[name])
        if name not in manual.files():
            abort(404)
        if name not in manual.pages():
            return send_file(manual.files()[name], "image/png")
        pages = manual.pages()
        groups = {
            "Manual": [page for page in pages.values() if "/" not in page.name],
            "Methods": [page for page in pages.values() if "/" in page.name],
        }
        return render_template(template, page=pages[name], groups=groups, prefix=prefix)

    for rule in ("help", "help/", "help/<path:name>"):
        app.server.add_url_rule(prefix + rule, "help", show)
