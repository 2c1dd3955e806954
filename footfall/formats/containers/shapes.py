"""Which shape a file has, if it is not a plain table already, and how to make it one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from footfall.errors import ReadError
from footfall.formats import limits
from footfall.formats.containers import _json
from footfall.formats.containers._folded import lists_in_cells, quoted_rows
from footfall.formats.containers._frames import grid_frames
from footfall.formats.containers._hexadecimal import hexadecimal
from footfall.formats.containers._long import row_per_sensor
from footfall.formats.containers._pieces import rows_in_pieces
from footfall.formats.containers._printed import line_per_reading, marked_cells, readings_under_a_foot, wrapped_rows
from footfall.formats.containers._sideways import turned_upright
from footfall.formats.containers._tagged import tagged_packets
from footfall.formats.containers.series import Document

# Each looks at the first lines as those before it leave them, since JSON records may hold a row for each sensor.
# Marks may be around each piece of a row, or around the whole.
STEPS = (
    quoted_rows,
    hexadecimal,
    grid_frames,
    wrapped_rows,
    rows_in_pieces,
    wrapped_rows,
    tagged_packets,
    marked_cells,
    lists_in_cells,
    readings_under_a_foot,
    line_per_reading,
    row_per_sensor,
)


def document_in(pieces: Callable[[], Iterator[bytes]]) -> Document | None:
    """A text whose lines, if it has any, are not samples."""
    if _json.is_json(next(pieces(), b"").decode(errors="replace").removeprefix("\ufeff")):
        return _json.document(pieces())
    return turned_upright(pieces())


def as_lines(blocks: Iterable[bytes]) -> Iterator[str]:
    for block in blocks:
        yield from block.decode().removesuffix("\n").split("\n")


def as_blocks(lines: Iterable[str], size: int) -> Iterator[bytes]:
    block = bytearray()
    for line in lines:
        if len(line) > limits.MAX_LINE_BYTES:
            raise ReadError(limits.LINE_TOO_LONG)
        block += line.encode(errors="replace") + b"\n"
        if len(block) >= size:
            yield bytes(block)
            block.clear()
    if block:
        yield bytes(block)
