"""Rows that a radio or a terminal cut into pieces, each on a line of its own."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, islice, pairwise
from math import inf, log1p
from statistics import fmean

from footfall.errors import ReadError
from footfall.formats.containers.dialect import is_value
from footfall.formats.containers.series import CLOCK_STAMP, Step, commonest_separator

_PROBED_LINES = 600
_GLANCED_ROWS = 20
_MOST_SEPARATORS = 200  # in a row: two feet of 99 sensors
_FEWEST_REJOINED = 3
_LEAST_WHOLE_SHARE = 0.75  # of the pieces; the others may have lost their fellows on the way
_SMALLEST_PACKET_BYTES = 16
_USUAL_CELL_CHARACTERS = 4  # 4095
_CHANGE_OF_FORM = 1e6
_MARKS = "<>[]()$#* "
_ARRIVAL = re.compile(rf"{CLOCK_STAMP}|(?:\d{{10}}[\d.]*|[\dT -]*:\d\d:[\d.]+)[,;\t]")
_NUMERALS = re.compile(r"[-\d.]")

_Row = tuple[str, list[str], bool]  # its stamp of arrival, its pieces, and whether they make a whole row


@dataclass(frozen=True)
class _Cutting:
    """A row has ``separators`` of them. With ``packet_bytes``, only a piece of that length is ever continued."""

    separator: str
    separators: int
    packet_bytes: int | None
    is_stamped: bool

    def rows(self, lines: Iterator[str]) -> Iterator[_Row]:
        """What makes no whole row comes a piece at a time."""
        columns = _Columns(self.separator)
        stamps: list[str] = []
        pieces: list[str] = []

        def taken() -> _Row:
            is_whole = self._count(pieces) == self.separators and columns.accept(pieces)
            count = len(pieces) if is_whole else 1
            row = stamps[0], pieces[:count], is_whole
            del stamps[:count], pieces[:count]
            return row

        for line in lines:
            stamp, piece = _stamp_and_piece(line, self.is_stamped)
            if not piece:
                continue
            while pieces and not self._goes_on(pieces, piece):
                end = self._end_of_row(pieces, piece, columns.last_cell)
                next_stamps, next_pieces = stamps[end:], pieces[end:]
                del stamps[end:], pieces[end:]
                yield taken()
                stamps += next_stamps
                pieces += next_pieces
            stamps.append(stamp)
            pieces.append(piece)
        while pieces:
            yield taken()

    def _count(self, pieces: list[str]) -> int:
        return "".join(pieces).count(self.separator)

    def _goes_on(self, pieces: list[str], piece: str) -> bool:
        has_room = self._count([*pieces, piece]) <= self.separators and len(pieces) <= _MOST_SEPARATORS
        return has_room and self.packet_bytes in (None, len(pieces[-1]))

    def _end_of_row(self, pieces: list[str], piece: str, last_above: str | None) -> int:
        """Pieces without a separator may end one row or begin the next: whichever makes the values jump less."""
        may_begin_a_row = self.separator not in pieces[-1] and self.packet_bytes in (None, len(pieces[-1]))
        if not may_begin_a_row or self._count(pieces) != self.separators:
            return len(pieces)

        def jumps(end: int) -> float:
            first, *_, last = "".join(pieces[:end]).split(self.separator)
            next_first = "".join([*pieces[end:], piece]).partition(self.separator)[0]
            return _jump(first, next_first) + (0 if last_above is None else _jump(last_above, last))

        earliest = max(at for at, one in enumerate(pieces, 1) if self.separator in one)
        return min(range(len(pieces), earliest - 1, -1), key=jumps)


class _Columns:
    """What each column's uncut cells have been like. A cell made of two others is too long, or has other letters."""

    def __init__(self, separator: str) -> None:
        self._separator = separator
        self._longest: dict[int, int] = defaultdict(int)
        self._letters: dict[int, set[str]] = defaultdict(set)
        self.last_cell: str | None = None

    def accept(self, pieces: list[str]) -> bool:
        cells = [cell.strip() for cell in "".join(pieces).split(self._separator)]
        if self.last_cell is None and not any(is_value(cell.rpartition(":")[2].strip()) for cell in cells):
            return True  # the header
        if not all(self._fits(cells, at) for at in accumulate(one.count(self._separator) for one in pieces[:-1])):
            return False
        for at, cell in enumerate(cells if self.last_cell is not None else ()):  # a log may begin in mid-row
            self._longest[at] = max(self._longest[at], len(cell))
            self._letters[at].add("" if cell.isdecimal() else _NUMERALS.sub("", cell))
        self.last_cell = cells[-1]
        return True

    def _fits(self, cells: list[str], at: int) -> bool:
        cell, letters = cells[at], _NUMERALS.sub("", cells[at])
        if not self._letters[at]:  # a clock or a label may be far longer than the reading beside it
            return at in (0, len(cells) - 1) or ":" in cell or len(cell) <= max(len(cells[at + 1]), 3) + 1
        if letters == cell and any(self._letters[at]):
            return True  # another label
        return letters in self._letters[at] and len(cell) <= max(self._longest[at] + 1, _USUAL_CELL_CHARACTERS)


def rows_in_pieces(head: list[str]) -> Step | None:
    lines = [line for line in head[: 5 * _PROBED_LINES] if line][-_PROBED_LINES:]
    is_stamped = sum(bool(_ARRIVAL.match(line)) for line in lines) > 0.98 * len(lines)
    pieces = [_stamp_and_piece(line, is_stamped)[1] for line in lines]
    separator = commonest_separator(pieces)
    counts = Counter(piece.count(separator) for piece in pieces)
    if separator == " " or len(lines) - max(counts.values(), default=0) < _FEWEST_REJOINED:
        return None
    length, count = Counter(map(len, pieces)).most_common(1)[0]
    is_packet = length >= _SMALLEST_PACKET_BYTES and sum(len(piece) > length for piece in pieces) < 0.02 * count + 2
    fitting: list[_Cutting] = []
    for separators in range(max(counts.most_common(1)[0][0], 2), _MOST_SEPARATORS + 1):
        if all(one.packet_bytes or separators % one.separators for one in fitting):  # or two rows would pass for one
            ways = (_Cutting(separator, separators, size, is_stamped) for size in [length] * is_packet + [None])
            fitting += islice((one for one in ways if _makes_rows(one, lines)), 1)
    cutting = min(fitting, key=partial(_roughness, lines), default=None)
    if cutting is None or not _mends(cutting, lines):
        starts_anywhere = 0.1 * count < sum(piece.startswith(separator) for piece in pieces) < 0.5 * count
        if is_packet and starts_anywhere and counts.most_common(1)[0][1] < 0.8 * len(lines):
            raise ReadError(
                f"The rows were cut into pieces of {length} characters, as Bluetooth sends them, and cannot be put "
                "together again with certainty; have the logger wait for the end of a row before it writes a line."
            )
        return None

    def rejoined(lines: Iterator[str], notes: list[str]) -> Iterator[str]:
        rows = mended = lost = 0
        for stamp, pieces, is_whole in cutting.rows(lines):
            if is_whole or not rows:
                yield stamp + "".join(pieces)
            rows, mended = rows + is_whole, mended + (len(pieces) > 1)
            lost += bool(rows) and not is_whole and separator in pieces[0]
        dropped = f"; {lost:,} piece(s) fitted no row and were dropped" * bool(lost)
        notes.append(f"{mended:,} rows were split over several lines, and were put together again{dropped}.")

    return rejoined


def _makes_rows(cutting: _Cutting, lines: list[str]) -> bool:
    """Whether most of the short lines go into rows. A glance rules out most widths."""
    if 2 * sum(is_whole for *_, is_whole in islice(cutting.rows(iter(lines)), _GLANCED_ROWS)) < _GLANCED_ROWS:
        return False
    left_over = sum(not is_whole for *_, is_whole in cutting.rows(iter(lines)))
    used = sum(len(pieces) for _, pieces, _ in cutting.rows(iter(lines)) if len(pieces) > 1)
    return used >= _LEAST_WHOLE_SHARE * (used + left_over)


def _roughness(lines: list[str], cutting: _Cutting) -> float:
    """At the right width, each cell is much like the one above it."""
    rows = ["".join(pieces).split(cutting.separator) for _, pieces, is_whole in cutting.rows(iter(lines)) if is_whole]
    return fmean([log1p(_jump(*cells)) for pair in pairwise(rows) for cells in zip(*pair, strict=True)] or [inf])


def _mends(cutting: _Cutting, lines: list[str]) -> bool:
    """Rows are cut wherever a packet was full, whereas lines of several kinds always end alike."""
    mended = [pieces for _, pieces, _ in cutting.rows(iter(lines)) if len(pieces) > 1]
    cells = [cell for pieces in mended for cell in "".join(pieces).split(cutting.separator) if cell]
    is_prose = 2 * sum(cell.strip()[-1:].isdigit() for cell in cells) < len(cells)
    if is_prose or len(mended) < _FEWEST_REJOINED:
        return False
    first_cuts = Counter(pieces[0].count(cutting.separator) for pieces in mended)
    return bool(cutting.packet_bytes) or max(first_cuts.values()) < 0.7 * len(mended)


def _stamp_and_piece(line: str, is_stamped: bool) -> tuple[str, str]:
    stamp = _ARRIVAL.match(line) if is_stamped else None
    return (stamp[0], line[stamp.end() :]) if stamp else ("", line)


def _jump(above: str, cell: str) -> float:
    """How far a cell is from the one above it. A change of form, such as a zero in front, outweighs any reading's."""
    (name_above, _, above), (name, _, cell) = above.rpartition(":"), cell.rpartition(":")
    try:
        jump = abs(float(cell.strip(_MARKS)) - float(above.strip(_MARKS)))
    except ValueError:
        return _CHANGE_OF_FORM * max(abs(len(name + cell) - len(name_above + above)), is_value(above))
    is_padded = bool(re.match(r"0\d|\.", cell)) and len(cell) != len(above)
    other_decimals = len(cell.partition(".")[2]) != len(above.partition(".")[2])
    return (
        (jump if jump == jump else 0)
        + other_decimals
        + _CHANGE_OF_FORM * (is_padded + abs(len(name) - len(name_above)))
    )
