"""Waits out what a device prints on starting, up to its first steady run of samples."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from footfall.errors import ReadError
from footfall.formats.containers.dialect import is_value, strip_serial_marks

Line = tuple[float, str]
STEADY_LINES = 25
MOST_LINES = 5000
_KEPT_LINES = 10
_WORDS = re.compile(r"[^\W\d][\w -]*")
_MARKS = re.compile(r"[,;\t|]")


def first_lines(lines: Iterator[Line]) -> list[Line]:
    """The first run of samples, after those lines of the banner that may name their columns."""
    seen: list[Line] = []
    widths: list[int] = []
    samples: list[int] = []
    for line in lines:
        widths.append(_sample_width(line[1]))
        samples += [len(seen)] * bool(widths[-1])
        seen.append(line)
        recent = samples[-STEADY_LINES:]
        if widths[-1] and sum(widths[at] == widths[-1] for at in recent) >= STEADY_LINES - 1:
            break
        if len(seen) >= MOST_LINES:
            raise ReadError(f"No rows of numbers came in the first {MOST_LINES:,} lines; check the device's baud rate.")
    if not samples:
        return seen[-_KEPT_LINES:]
    width = Counter(widths[at] for at in samples[-STEADY_LINES:]).most_common(1)[0][0]
    start = next(at for at in samples[-STEADY_LINES:] if widths[at] == width)
    banner = [
        line
        for at, line in enumerate(seen[:start])
        if not widths[at] and (at >= start - _KEPT_LINES or len(_cells(line[1])) == width > 1)
    ]
    return banner[-3 * _KEPT_LINES :] + seen[start:]


def _cells(line: str) -> list[str]:
    line = strip_serial_marks(line, "\t" if _MARKS.search(line) else " ")
    return [cell.strip() for cell in _MARKS.split(line)] if _MARKS.search(line) else line.split()


def _sample_width(line: str) -> int:
    """The cells of a line that is mostly values, or else 0. Messages are words with a number here and there."""
    cells = _cells(line)
    filled = [cell for cell in cells if cell]
    values = sum(map(is_value, filled))
    is_labelled = bool(_MARKS.search(line)) and sum(bool(_WORDS.fullmatch(cell)) for cell in filled) == values
    return len(cells) if values and 2 * values + is_labelled > len(filled) else 0
