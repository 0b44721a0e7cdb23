"""Whatever is done to a file's bytes, it gives data or a DataError."""

import gzip
import json
import random
from contextlib import suppress

import pytest
from workbooks import ods, ods_row, spreadsheet_xml, unzipped, xls, xlsb, xlsx, zipped

from srgm_core import DataError
from srgm_core.reading import read_content
from srgm_core.reading.formats import bundle

GAPS = [3, 9, 4, 20, 11, 35]
REPORTS = [(f"A-{day}", f"2026-03-{day} 09:30") for day in range(11, 19)]
CSV = "Key,Created\n" + "".join(f'{key},"{day}"\n' for key, day in REPORTS)
TEXTS = {
    "csv": CSV.encode(),
    "gzip": gzip.compress(CSV.encode(), mtime=0),
    "utf-16": CSV.encode("utf-16"),
    "durations": ("Time between failures\n" + "".join(f"{gap}h 5m\n" for gap in GAPS)).encode(),
    "json": json.dumps({"issues": [{"key": key, "fields": {"created": day}} for key, day in REPORTS]}).encode(),
    "xml": "<bugs>{}</bugs>".format(
        "".join(f"<bug id='{key}'><created>{day}</created></bug>" for key, day in REPORTS)
    ).encode(),
    "html": (
        "<table><tr><th>Key<th colspan=1>Created" + "".join(f"<tr><td>{key}<td>{day}" for key, day in REPORTS)
    ).encode(),
    "spreadsheet xml": spreadsheet_xml(
        "".join(
            f'<Row ss:Index="{at}"><Cell><Data ss:Type="Number">{gap}</Data></Cell></Row>'
            for at, gap in enumerate(GAPS, 1)
        )
    ),
    "zip": bundle([("a.csv", CSV.encode()), ("b.csv", CSV.replace("-03-", "-04-").replace("A-", "B-").encode())]),
}
WORKBOOKS = {
    "xlsx": xlsx({"Log": [[gap] for gap in GAPS]}),
    "xls": xls([[gap] for gap in GAPS]),
    "xlsb": xlsb({(row, 0): gap for row, gap in enumerate(GAPS)}),
    "ods": ods("".join(map(ods_row, GAPS))),
}
INSERTS = [b"9" * 12, b'"', b"\n", b"<", b"[", b"{", b"\0", b"\xff", b"-", b",", b"e999", "²".encode(), b"\\ud800"]


def mutated(content, chance):
    if content.startswith(b"PK") and chance.random() < 0.8:
        members = unzipped(content)
        name = chance.choice([name for name in members if "theme" not in name and "docProps" not in name])
        return zipped(members | {name: mutated(members[name], chance)})
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(content) + 1)
        copied = content[chance.randrange(len(content) + 1) :][:20]
        insert = chance.choice([b"", chance.randbytes(1), chance.choice(INSERTS), copied])
        content = content[:at] + insert + content[at + chance.choice([0, len(insert), 7]) :]
    return content


@pytest.mark.parametrize("kind", [*TEXTS, *WORKBOOKS])
def test_mutated_bytes_give_data_or_a_data_error(kind):
    content, chance = (TEXTS | WORKBOOKS)[kind], random.Random(kind)
    choices = {"kind": "gaps"} if kind in (*WORKBOOKS, "spreadsheet xml") else {}
    assert read_content(content, choices).n_failures >= len(GAPS)
    for _ in range(10 if kind in WORKBOOKS else 100):
        with suppress(DataError):
            assert read_content(mutated(content, chance), choices).n_failures > 0
