"""A zip of one session's files. Members are read from it in place; nothing is unpacked to disk."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os.path import commonprefix
from pathlib import Path, PurePosixPath
from typing import IO

from footfall.errors import ReadError
from footfall.formats import limits

MAGIC = b"PK\x03\x04"
_BESIDE_DATA = re.compile(
    r"(^|/)(\.(?!\.?[/\\])|__MACOSX|thumbs\.db|desktop\.ini|readme|licen[cs]e)|\.(md|pdf|png|jpe?g|gif|svg|mp4|mov|avi|docx?|py|m|ino)$",
    re.IGNORECASE,
)
_MOTION = re.compile(r"imu|motion|acc|gyr", re.IGNORECASE)
_ENCRYPTED = 0x1
_FEWEST_ROWS = 10
TOO_MANY_TABLES = (
    f"The zip archive holds more than {limits.MAX_ZIP_TABLES} tables, too many for one session; unpack it."
)


class DamagedArchiveError(ReadError):
    def __init__(self) -> None:
        super().__init__("The zip archive is damaged or was cut short.")


def members(path: Path) -> list[str] | None:
    """The files that may hold samples, pressure before motion; None for a workbook, which is a zip too."""
    try:
        with zipfile.ZipFile(path) as archive:
            entries = archive.infolist()
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        raise ReadError("The zip archive or workbook is damaged and cannot be opened.") from error
    names = {entry.filename for entry in entries}
    if "xl/workbook.xml" in names:
        return None
    if names & {"mimetype", "[Content_Types].xml"}:
        raise ReadError("This is an office document that cannot be read; save the table as xlsx or CSV.")
    if len(entries) > limits.MAX_ZIP_ENTRIES:
        raise ReadError(f"The zip archive holds more than the limit of {limits.MAX_ZIP_ENTRIES} files; unpack it.")
    entries = [entry for entry in entries if not entry.is_dir() and not _BESIDE_DATA.search(entry.filename)]
    _check(entries, path.stat().st_size)
    return sorted({entry.filename for entry in entries}, key=lambda name: (bool(_MOTION.search(own_name(name))), name))


def own_name(member: str, others: Iterable[str] = ()) -> str:
    """A member's name, with those of its folders that set it apart: one may be called left."""
    paths = [PurePosixPath(one.replace("\\", "/")).parts for one in (member, *others)]
    return "/".join(paths[0][len(commonprefix([path[:-1] for path in paths])) :])


def _check(entries: list[zipfile.ZipInfo], packed_bytes: int) -> None:
    unpacked = sum(entry.file_size for entry in entries)
    if unpacked > limits.MAX_FILE_BYTES:
        raise ReadError(limits.TOO_LARGE)
    if unpacked > max(limits.MAX_EXPANSION * packed_bytes, 32 << 20):
        raise ReadError(f"The file unpacks to more than {limits.MAX_EXPANSION} times its size.")
    if any(entry.flag_bits & _ENCRYPTED for entry in entries):
        raise ReadError("The zip archive is protected by a password; unpack it and use the files inside.")
    if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
        raise ReadError("The zip archive is packed in an unusual way; unpack it and use the files inside.")
    if any(entry.filename.lower().endswith(".zip") for entry in entries):
        raise ReadError("The zip archive holds another one; unpack it and use the files inside.")


@contextmanager
def opened(path: Path, member: str) -> Iterator[tuple[IO[bytes], int]]:
    """A member, and its size. It gives no more bytes than that, whatever its packed data hold."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open(member) as file:
            yield file, archive.getinfo(member).file_size
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError, UnicodeDecodeError) as error:
        raise DamagedArchiveError from error


def in_memory(path: Path, member: str) -> IO[bytes]:
    """A workbook is read in no particular order, which a packed member does not allow."""
    with opened(path, member) as (file, size):
        if size > limits.MAX_WHOLE_BYTES:
            raise ReadError(f"A workbook in a zip is limited to {limits.MAX_WHOLE_BYTES >> 20} MiB; unpack it.")
        return io.BytesIO(file.read())


def check_holds_samples(head: list[str]) -> None:
    """Notes and settings have a number here and there; samples are line after line of little else."""
    numeric = sum(
        2 * len(re.findall(r"\d", line[:200])) > len(re.findall(r"[^\W\d]", line[:200])) for line in head[:500]
    )
    if numeric < _FEWEST_ROWS:
        raise ReadError("It holds no table of samples.")
