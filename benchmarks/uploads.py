"""A server's peak memory under four uploads of nearly 20 MB at once: python benchmarks/uploads.py [KIND ...]

The files are synthetic, and differ, so that no cache helps. The memory of the server's child processes is counted with
its own. They are sent as the page sends them. Needs Linux.
"""

import base64
import json
import sys
import time
import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from html import escape
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen

sys.path.append(str(Path(__file__).parents[1] / "tests"))
exports, servers, workbooks = map(import_module, ("exports", "servers", "workbooks"))

UPLOADS = 4
BYTES = 19.9 * 1024**2

Rows = list[list[Any]]


def as_json(rows: Rows) -> bytes:
    return json.dumps([dict(zip(rows[0], row, strict=True)) for row in rows[1:]]).encode()


def as_xml(rows: Rows) -> bytes:
    tags = ["".join(filter(str.isalpha, heading)) for heading in rows[0]]
    items = (
        "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for tag, cell in zip(tags, row, strict=True)) for row in rows[1:]
    )
    return f"<items><item>{'</item><item>'.join(items)}</item></items>".encode()


def as_html(rows: Rows) -> bytes:
    return ("<table>" + "".join("<tr>" + "".join(f"<td>{escape(str(cell))}" for cell in row) for row in rows)).encode()


def as_xlsx(rows: Rows) -> bytes:
    cells = ("".join(f'<c t="inlineStr"><is><t>{escape(str(cell))}</t></is></c>' for cell in row) for row in rows)
    data = "".join(f'<row r="{number}">{row}</row>' for number, row in enumerate(cells, 1))
    members = workbooks.unzipped(workbooks.xlsx({"Log": []}))
    sheet = f"<worksheet><sheetData>{data}</sheetData></worksheet>"
    return bytes(workbooks.zipped(members | {"xl/worksheets/sheet1.xml": sheet}))


# Each kind's writer, its custom fields and the words in a description.
KINDS: dict[str, tuple[Callable[[Rows], bytes], int, int]] = {
    "csv": (exports.as_csv, 0, 8),
    "wide-csv": (exports.as_csv, 300, 60),
    "json": (as_json, 0, 8),
    "xml": (as_xml, 0, 8),
    "html": (as_html, 0, 8),
    "xlsx": (as_xlsx, 0, 70),
}


def files(kind: str) -> list[bytes]:
    write, custom, words = KINDS[kind]
    each_bug = len(write(exports.jira_rows(4000, custom=custom, words=words))) / 4000
    rows = exports.jira_rows(int(0.97 * BYTES / each_bug), custom=custom, words=words)
    return [write(rows[: len(rows) - number]) for number in range(UPLOADS)]


def upload(address: str, deflated: bytes) -> str:
    with urlopen(f"{address}/_dash-dependencies") as answer:
        called = next(each for each in json.load(answer) if each["inputs"][0]["id"] == "upload")
    value = {"files": [{"name": "export", "deflated": "data:;base64," + base64.b64encode(deflated).decode()}]}
    body = {"inputs": [called["inputs"][0] | {"value": value}], "output": called["output"], "outputs": []}
    sent = json.dumps(body | {"changedPropIds": []}).encode()
    headers = {"Content-Type": "application/json", "SRGM-Digests": "1"}
    with urlopen(Request(f"{address}/_dash-update-component", sent, headers)) as answer:
        return "read" if "arrival" in json.load(answer)["sideUpdate"] else "refused"


def mebibytes(pid: int, measure: str = "VmRSS") -> float:
    with suppress(OSError, IndexError):
        return int(Path(f"/proc/{pid}/status").read_text().split(f"{measure}:")[1].split()[0]) / 1024
    return 0


def with_children(pid: int) -> float:
    children = []
    for path in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(OSError):
            children += path.read_text().split()
    # Until it has started its own program, a child shows its parent's memory.
    started = [int(child) for child in children if b"isolated" in command_of(child)]
    return mebibytes(pid) + sum(map(mebibytes, started))


def command_of(pid: str) -> bytes:
    with suppress(OSError):
        return Path(f"/proc/{pid}/cmdline").read_bytes()
    return b""


def main(*kinds: str) -> None:
    for kind in kinds or KINDS:
        contents = files(kind)
        size, contents = len(contents[0]) / 1024**2, [zlib.compress(content) for content in contents]
        with servers.replica(**servers.AS_IN_THE_IMAGE) as (process, address), ThreadPoolExecutor(UPLOADS) as pool:
            start, peak = time.monotonic(), 0.0
            answers = [pool.submit(upload, address, content) for content in contents]
            while not all(answer.done() for answer in answers):
                peak = max(peak, with_children(process.pid))
                time.sleep(0.02)
            peak, seconds = max(peak, mebibytes(process.pid, "VmHWM")), time.monotonic() - start
            outcomes = ", ".join(answer.result() for answer in answers)
        print(f"{kind}, {size:.1f} MB each: peak {peak:.0f} MiB, {seconds:.0f} s ({outcomes})")


if __name__ == "__main__":
    main(*sys.argv[1:])
