"""Archives: a workbook, a compressed file, or several files to be joined."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePosixPath

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_FILE_BYTES, MAX_FILES, MAX_UNPACKED_BYTES

from .spreadsheets import DAMAGED

ZIP, GZIP = b"PK\x03\x04", b"\x1f\x8b\x08"
MOST_MEMBERS = 20_000

_TOO_LARGE = (
    f"Together the files are larger than {MAX_FILE_BYTES // 1024**2} MB, which is the limit. Export fewer fields."
)
_TOO_MANY = f"There are more than {MAX_FILES} files, which is the limit."


def bundle(files: Sequence[tuple[str, bytes]]) -> bytes:
    """Several named files as one content. The same files give the same bytes."""
    if len(files) == 1:
        return files[0][1]
    if not files or len(files) > MAX_FILES:
        raise DataError(_TOO_MANY if files else "There is no file to read. Give at least one.")
    if sum(len(content) for _, content in files) > MAX_FILE_BYTES:
        raise DataError(_TOO_LARGE)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for number, (name, content) in enumerate(files):
            # A folder for each keeps files of one name apart.
            member = zipfile.ZipInfo(f"{number}/{_last_part(name.encode(errors='replace').decode())[-200:] or 'file'}")
            archive.writestr(member, content, zipfile.ZIP_DEFLATED, compresslevel=1)
    return buffer.getvalue()


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = {name.lower() for name in archive.namelist()}
    return not names.isdisjoint({"[content_types].xml", "content.xml", "xl/workbook.xml", "xl/workbook.bin"})


def workbook_size(content: bytes) -> int | None:
    """How large it is unpacked, or None for an archive that is no workbook."""
    with _opened(content) as archive:
        if not is_workbook(archive):
            return None
        size = sum(member.file_size for member in archive.infolist())
    if size > MAX_UNPACKED_BYTES:
        raise DataError(f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 1024**2} MB, which is the limit.")
    return size


def members(content: bytes) -> list[tuple[str, bytes]]:
    """Unpack an archive's files, without folders and without the hidden files that systems add."""
    with _opened(content) as archive:
        files = [each for each in archive.infolist() if _last_part(each.filename)[:1] not in ("", ".")]
        files = [each for each in files if not each.is_dir()]
        if not files or len(files) > MAX_FILES:
            raise DataError(_TOO_MANY if files else "The archive holds no file.")
        if sum(each.file_size for each in files) > MAX_FILE_BYTES:
            raise DataError(_TOO_LARGE)
        # Other methods unpack a whole block at once, whatever size was declared.
        if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in files):
            raise DataError("The archive is packed in a way that can't be read. Unpack it, and give the files.")
        return [(_last_part(each.filename), archive.open(each).read(each.file_size)) for each in files]


def gunzipped(content: bytes) -> bytes:
    """Decompress a file, up to one byte more than the limit."""
    try:
        return gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise DataError("This compressed file is damaged or cut short.") from None


def _last_part(name: str) -> str:
    return PurePosixPath(name.replace("\\", "/").replace("\0", "")).name


@contextmanager
def _opened(content: bytes) -> Iterator[zipfile.ZipFile]:
    if content.count(b"PK\x01\x02") > MOST_MEMBERS:
        raise DataError(DAMAGED)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            yield archive
    except DataError:
        raise
    # A damaged archive raises a dozen kinds of error.
    except Exception:
        raise DataError(DAMAGED) from None
