"""Writes synthetic JUnit XML."""

import io
import zipfile

CHILDREN = {
    ".": "",
    "F": '<failure message="SECRET message">SECRET trace</failure><system-out>SECRET output</system-out>',
    "E": '<error type="SECRET"/>',
    "s": "<skipped/>",
    "r": '<flakyFailure message="SECRET"><stackTrace>SECRET</stackTrace></flakyFailure>',
}


def suite(results, name="shop", at="", seconds=""):
    """A suite with the tests t0, t1 and so on. `results` has a key of `CHILDREN` for each, or else a space."""
    cases = "".join(
        f'<testcase classname="{name}" name="t{number}">{CHILDREN[result]}</testcase>'
        for number, result in enumerate(results)
        if result != " "
    )
    attributes = (f' timestamp="{at}"' if at else "") + (f' time="{seconds}"' if seconds else "")
    return f'<testsuite name="{name}"{attributes}>{cases}</testsuite>'


def night(number, minute=0):
    return f"2026-03-{number:02}T02:{minute:02}:00"


def nightly(*runs):
    """A file for each run, whose names sort against the time."""
    return {f"{chr(ord('z') - at)}.xml": suite(run, at=night(at + 1), seconds=1800) for at, run in enumerate(runs)}


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def written(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder
