"""Small servers on loopback that answer as the trackers' documentation says. The issues are synthetic."""

import json
import re
import threading
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlencode, urlsplit

START = datetime(2025, 1, 6, 9, tzinfo=UTC)
PRIVATE = {"title": "Confidential title", "user": {"login": "confidential-name"}}


@contextmanager
def service(answer):
    """`answer(request)` gives a status, a JSON value or bytes, and headers; or None to drop the connection."""
    seen = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            parts = urlsplit(self.path)
            sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            query = dict(parse_qsl(parts.query))
            seen.append(SimpleNamespace(path=parts.path, query=query, headers=self.headers, body=sent, address=address))
            if reply := answer(seen[-1]):
                status, value, headers = reply
                body = value if isinstance(value, bytes) else json.dumps(value).encode()
                self.send_response(status)
                for name, text in {"Content-Length": len(body), **headers}.items():
                    self.send_header(name, text)
                self.end_headers()
                self.wfile.write(body)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        address = f"http://127.0.0.1:{server.server_port}"
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield SimpleNamespace(address=address, seen=seen)
        finally:
            server.shutdown()


def found(number):
    return START + timedelta(hours=round(number**1.3))


def _linked(request, items, cursor, **headers):
    start = int(request.query.get(cursor, 0))
    stop = start + min(int(request.query.get("per_page", 20)), 100)
    if stop < len(items):
        link = f"{request.address}{request.path}?{urlencode(request.query | {cursor: stop})}"
        headers["Link"] = f'<{request.address}/first>; rel="first", <{link}>; rel="next"'
    return 200, items[start:stop], headers


def _common(number):
    """Two in three are closed, a day after they were found."""
    is_closed = number % 3 > 0
    return {
        **PRIVATE,
        "created_at": found(number).isoformat(),
        "updated_at": (found(number) + timedelta(days=2)).isoformat(),
        "closed_at": (found(number) + timedelta(days=1)).isoformat() if is_closed else None,
        "state": "closed" if is_closed else "open",
        "milestone": {"title": "2.0", "number": 7} if number % 2 else None,
    }


def _labels(number):
    return ["bug", "priority: high" if number % 4 == 0 else "priority: low", *(["area/ui", "area/core"][: number % 3])]


def github(request):
    """Numbers 1 to 250, of which every tenth is a pull request."""
    if request.path == "/repos/team/app/milestones":
        return _linked(request, [{"title": "7", "number": 3}, {"title": "2.0", "number": 7}], "after")
    if request.path != "/repos/team/app/issues":
        return 404, {"message": "Not Found"}, {}
    if "page" in request.query:
        return 422, {"message": "Use the cursor"}, {}
    items = [
        {
            **_common(number),
            "number": number,
            "labels": [{"name": name} for name in _labels(number)],
            "state_reason": "not_planned" if number == 1 else None,
            **({} if number % 10 else {"pull_request": {}}),
        }
        for number in range(1, 251)
        if set(request.query.get("labels", "bug").split(",")) <= set(_labels(number))
        and request.query.get("milestone") in (None, "7" if number % 2 else "")
        and (request.query.get("state") == "all" or number % 3 == 0)
    ]
    return _linked(request, items, "after")


def gitlab(request, has_keyset=True):
    """Numbers 1 to 130. The first was moved, the second is a duplicate, and the fourth lacks its closing date."""
    if request.path != "/projects/group%2Fsub%2Fapp/issues":
        return 404, {"message": "404 Project Not Found"}, {}
    if "pagination" in request.query and not has_keyset:
        return 405, {"error": "No keyset pagination"}, {}
    items = [{**_common(number), "iid": number, "labels": ["bug", "severity::2"]} for number in range(1, 131)]
    items = [item | {"state": item["state"].replace("open", "opened")} for item in items]
    items[0]["moved_to_id"], items[1]["_links"], items[3]["closed_at"] = 9, {"closed_as_duplicate_of": "/75"}, None
    return _linked(request, items, "cursor") if has_keyset else _linked(request, items, "offset", **{"X-Total": 130})


def _jira_issues(request, count):
    def written(moment):
        return (moment + timedelta(hours=2)).strftime("%Y-%m-%dT%H:%M:%S.000+0200")

    since = re.search(r"created >= (\d+)", request.query["jql"])
    for number in range(1, count + 1):
        if since and found(number).timestamp() * 1000 < int(since[1]):
            continue
        is_closed = number % 3 > 0
        fields = {
            "summary": PRIVATE["title"],
            "created": written(found(number)),
            "resolutiondate": written(found(number) + timedelta(days=1)) if is_closed else None,
            "resolution": {"name": "Fixed"} if is_closed else None,
            "status": {"name": "Resolved" if is_closed else "In Progress"},
            "priority": {"name": "Major" if number % 5 else "Blocker"},
            "components": [{"name": name} for name in ["core", "web; ui"][: 1 + number % 2]],
            "versions": [{"name": "3.1"}],
        }
        wanted = request.query.get("fields", "").split(",")
        yield {"key": f"APP-{number}", "fields": {name: fields[name] for name in fields if name in wanted}}


def jira_cloud(request):
    """Short pages, and a token that goes on after the data has ended."""
    if request.path == "/rest/api/3/search/approximate-count":
        return 200, {"count": 120}, {}
    if request.path != "/rest/api/3/search/jql":
        return 410, {"errorMessages": ["The requested API has been removed."]}, {}
    start = int(request.query.get("nextPageToken", 0))
    return 200, {"issues": list(_jira_issues(request, 120))[start : start + 37], "nextPageToken": str(start + 37)}, {}


def jira_data_center(request, window=10_000):
    if request.path != "/jira/rest/api/2/search":
        return 404, b"<html>Not here</html>", {}
    start, size = int(request.query.get("startAt", 0)), min(int(request.query.get("maxResults", 50)), 25)
    issues = list(_jira_issues(request, 120))
    return 200, {"total": len(issues), "issues": issues[start : start + size] if start + size <= window else []}, {}
