"""Stretches of rows from across a file, at a cost that does not grow with it. Many recordings begin with standing."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from footfall.formats.containers.dialect import MISSING, Dialect, is_value, split, strip_serial_marks, to_numbers
from footfall.formats.containers.source import Source

STRETCHES = 12
MOST_CELLS = 400_000
FEWEST_ROWS, MOST_ROWS = 600, 18_000
MOST_STREAMED_BYTES = 16 << 20
_PROBED_CELLS = 200
_NUMERIC_SHARE = 0.6


@dataclass(frozen=True)
class Sample:
    """``dialect.rows`` are the sampled rows, in the file's order.

    ``ragged`` counts the sampled lines of numbers that do not fit the table. ``share`` is the part of the file's
    lines that was looked at, or None where the file's length is unknown.
    """

    dialect: Dialect
    ragged: int = 0
    share: float | None = None
    _numbers: dict[int, np.ndarray] = field(default_factory=dict, compare=False)

    def __len__(self) -> int:
        return len(self.dialect.rows)

    @cached_property
    def _columns(self) -> np.ndarray:
        return np.array(self.dialect.rows, object).T

    def cells(self, index: int) -> np.ndarray:
        return self._columns[index]

    def some_cells(self, index: int) -> list[str]:
        """A few hundred of a column's cells that are not blank."""
        cells = self.cells(index)
        cells = cells[cells != ""]
        return [cell for cell in cells[:: len(cells) // _PROBED_CELLS + 1] if cell.lower() not in MISSING]

    def numbers(self, index: int) -> np.ndarray:
        """A column's values, with NaN for anything else."""
        if index not in self._numbers:
            values = _parsed(self.cells(index), self.dialect.decimal)
            self._numbers[index] = np.where(np.abs(values) < 1e19, values, np.nan)
        return self._numbers[index]

    def is_numeric(self, index: int) -> bool:
        cells = self.some_cells(index)
        return (
            bool(cells) and np.isfinite(_parsed(np.array(cells, object), self.dialect.decimal)).mean() > _NUMERIC_SHARE
        )

    def in_order(self, rows: np.ndarray) -> Sample:
        numbers = {index: values[rows] for index, values in self._numbers.items()}
        return Sample(replace(self.dialect, rows=[self.dialect.rows[row] for row in rows]), _numbers=numbers)


def _parsed(cells: np.ndarray, decimal: str) -> np.ndarray:
    if decimal == "," and "." not in (text := "\n".join(cells)):
        cells, decimal = np.array(text.replace(",", ".").split("\n"), object), "."
    if decimal == ".":
        with suppress(ValueError):
            return np.where(cells == "", "nan", cells).astype(float)
    codes, spellings = pd.factorize(cells)
    return to_numbers(pd.Series(spellings, dtype=object), decimal)[codes]


def across(source: Source, dialect: Dialect) -> Sample:
    """The whole of a small file; of a large one, evenly spaced stretches."""
    wanted = int(np.clip(MOST_CELLS // len(dialect.names), FEWEST_ROWS, MOST_ROWS))
    lines, share = _by_seeking(source, dialect, wanted) or _by_streaming(source, dialect, wanted)
    width, usual = len(dialect.names), _usual_width(source, dialect)
    rows, ragged = [], 0
    for line in lines:
        cells = _cells(line, dialect)
        if not any(cells) or cells[0].startswith(("#", "//")):
            continue
        fits = len(cells) in (usual, width) or (len(cells) > width and not any(cells[width:]))
        if fits and any(map(is_value, cells)):
            rows.append(cells if len(cells) == width else (cells + [""] * width)[:width])
        elif len(cells) > 1 and 2 * sum(map(is_value, cells)) > len(cells):
            ragged += 1
    return Sample(replace(dialect, rows=rows), ragged, share) if len(rows) >= 2 else Sample(dialect)


def _cells(line: str, dialect: Dialect) -> list[str]:
    return split(strip_serial_marks(line, dialect.separator) if dialect.serial_log else line, dialect.separator)


def _usual_width(source: Source, dialect: Dialect) -> int:
    """Rows may be narrower than a header that names columns which were never written."""
    widths = [len(_cells(line, dialect)) for line in source.head[dialect.start :][:50] if line.strip()]
    return max(set(widths), key=widths.count, default=len(dialect.names))


def _by_seeking(source: Source, dialect: Dialect, wanted: int) -> tuple[list[str], float] | None:
    """Where a large file's own bytes are the table's lines, any part of it can be reached at once."""
    size = source.path.stat().st_size
    body = source.head[dialect.start :]
    if size <= MOST_STREAMED_BYTES or len(body) < 3:
        return None
    length = round(sum(len(line) + 1 for line in body) / len(body) * wanted / STRETCHES)
    with source.path.open("rb") as file:
        start = file.read(2 << 20)
        if start.startswith(b"PK") or not set(body[:3]) <= set(start.decode(errors="replace").splitlines()):
            return None
        lines = body[: wanted // STRETCHES]
        for offset in np.linspace(0, max(size - length, 0), STRETCHES)[1:]:
            file.seek(int(offset))
            lines += file.read(length).decode(errors="replace").splitlines()[1:-1]
    return lines, sum(len(line) + 1 for line in lines) / size


def _by_streaming(source: Source, dialect: Dialect, wanted: int) -> tuple[list[str], float | None]:
    """A packed or converted file can only be read from its start, so only so much of it is."""
    parts, whole = [], True
    for block in source.blocks():
        parts.append(block)
        if sum(map(len, parts)) > MOST_STREAMED_BYTES:
            whole = False
            break
    lines = b"".join(parts).rstrip(b"\n").split(b"\n")[dialect.start :]
    count = len(lines)
    if count > wanted:
        length = wanted // STRETCHES
        starts = np.linspace(0, count - length, STRETCHES).astype(int)
        lines = [line for start in starts for line in lines[start : start + length]]
    return [line.decode() for line in lines], len(lines) / max(count, 1) if whole else None
