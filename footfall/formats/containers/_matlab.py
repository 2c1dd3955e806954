"""A MATLAB workspace, of version 5 to 7, as a table."""

from __future__ import annotations

import pickle
import struct
import subprocess
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from footfall.errors import ReadError
from footfall.formats import limits
from footfall.formats.containers._joined import table_lines
from footfall.formats.containers._tree import search
from footfall.formats.containers.series import Document

MAGIC = b"MATLAB "
_HEADER_BYTES = 128
_COMPRESSED = 15
_PATIENCE_S = 120
_DAMAGED = "The MATLAB file is damaged or was cut short."
_LOADER = Path(__file__).with_name("_matlab_loader.py")


def document(pieces: Iterator[bytes]) -> Document:
    data = bytearray()
    for piece in pieces:
        data += piece
        if data.startswith(b"MATLAB 7.3"):
            raise ReadError("This is a MATLAB 7.3 file, which cannot be read; save it again with -v7, or as CSV.")
        _check_size(len(data))
    _check_size(_unpacked_bytes(data))
    variables = _load(data)
    found = search({name: value for name, value in variables.items() if not name.startswith("__")})
    if "__function_workspace__" in variables:
        if not any(len(one) > 10 for one in found.series):
            raise ReadError("This MATLAB file holds a table or other object; save it as a matrix, or with writetable.")
        found.notes.append("MATLAB tables, dates and other objects in the file cannot be read, and were left out.")
    return lambda _, notes: table_lines(found, notes, of="MATLAB")


def _check_size(count: int) -> None:
    if count > limits.MAX_MATLAB_BYTES:
        raise _too_large()


def _too_large() -> ReadError:
    return ReadError(
        f"The MATLAB file unpacks to more than the limit of {limits.MAX_MATLAB_BYTES >> 20} MiB; save it as CSV."
    )


def _unpacked_bytes(data: bytearray) -> int:
    """Each variable begins with its type and size, and a compressed one does so again inside."""
    tag = struct.Struct("<II" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">II")
    at, total = _HEADER_BYTES, 0
    try:
        while at + tag.size <= len(data):
            kind, size = tag.unpack_from(data, at)
            at += tag.size
            if not 0 < size <= len(data) - at:
                raise ReadError(_DAMAGED)
            inner = zlib.decompressobj().decompress(data[at : at + 4096], tag.size) if kind == _COMPRESSED else None
            total += size if inner is None else tag.unpack(inner)[1]
            at += size
    except (zlib.error, struct.error) as error:
        raise ReadError(_DAMAGED) from error
    return total


def _load(data: bytearray) -> dict[str, Any]:
    command = [sys.executable, "-P", str(_LOADER), str(limits.MAX_MATLAB_BYTES)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE_S, check=True)
    except subprocess.SubprocessError as error:
        raise ReadError(_DAMAGED) from error
    if (variables := pickle.loads(done.stdout)) is None:
        raise _too_large()
    return variables
