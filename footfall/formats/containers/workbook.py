"""An xlsx workbook's sheet of data as tab-separated text."""

from __future__ import annotations

import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import IO, Any

from footfall.errors import ReadError
from footfall.formats import limits
from footfall.formats.containers.dialect import is_number


def workbook_text(path: Path | IO[bytes], piece_bytes: int) -> Iterator[bytes]:
    import openpyxl

    try:
        _check_archive(path)
        with path.open("rb") if isinstance(path, Path) else path as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            sheet = max(book.worksheets, key=_promise)
            sheet.reset_dimensions()
            piece, width = bytearray(), 0
            for row in sheet.iter_rows(values_only=True):
                width = max(width, len(row))
                piece += ("\t".join(map(_cell_text, row)) + "\t" * (width - max(len(row), 1)) + "\n").encode()
                if len(piece) >= piece_bytes:
                    yield bytes(piece)
                    piece.clear()
            yield bytes(piece)
    except ReadError:
        raise
    except Exception as error:  # a damaged archive surfaces as almost any exception of zipfile or the XML parser
        raise ReadError("The workbook is damaged and cannot be opened.") from error


def _promise(sheet: Any) -> tuple[bool, int]:
    """Ranks sheets: visible ones first, then by the numbers in their first rows."""
    rows = sheet.iter_rows(max_row=300, values_only=True)
    return sheet.sheet_state == "visible", sum(is_number(str(cell)) for row in rows for cell in row)


def _check_archive(path: Path | IO[bytes]) -> None:
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise ReadError("This is a zip archive, not a table; unpack it and use the files inside.")
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_WORKBOOK_BYTES:
            raise ReadError(f"The workbook unpacks to more than {limits.MAX_WORKBOOK_BYTES >> 30} GiB; save it as CSV.")


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="microseconds")
    if isinstance(value, timedelta):
        return repr(value.total_seconds())
    return " ".join(str(value).split())
