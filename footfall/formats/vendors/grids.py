"""What the readers of frame-by-frame grid exports share."""

from __future__ import annotations

import re

import numpy as np

from footfall.errors import ReadError
from footfall.formats import limits
from footfall.formats.clocks.clock import ClockError, Repair, repair

FOOT_LENGTH_MM = (120, 400)


def grid_separator(head: list[str]) -> str:
    """The separator, which a spreadsheet may have changed; commas count only if nothing else is common."""
    text = "\n".join(head[:3000])
    return next((mark for mark in "\t;|" if text.count(mark) > 2 * min(len(head), 3000) / 3), ",")


def first_number(text: str) -> float:
    found = re.search(r"-?\d+(?:[.,]\d+)?(?:e-?\d+)?", text, re.IGNORECASE)
    return float(found[0].replace(",", ".")) if found else float("nan")


def grid_values(rows: list[list[str]], columns: int) -> np.ndarray | None:
    """A frame's cells as numbers, NaN for "B" (outside the sensor); None if the frame is damaged."""
    if any(len(row) < columns for row in rows):
        return None
    text = "\n".join(cell for row in rows for cell in row[:columns]).lower()
    if "n" in text:
        return None
    comma_last = re.search(r",\d\d?$|^0,", text, re.MULTILINE) or "." not in text
    text = (
        re.sub(r"[ \xa0\u202f]|\.(?=\d{3}\b)", "", text).replace(",", ".")
        if "," in text and comma_last
        else re.sub(r"[, \xa0\u202f]", "", text)
    )
    try:
        values = np.array(text.replace("b", "nan").split("\n"), float)
    except ValueError:
        return None
    return None if (np.abs(values) > 1e9).any() else values.astype(np.float32)


def check_is_insole(vendor: str, *, rows: float, columns: float, row_mm: float, column_mm: float) -> None:
    """Refuse a grid that no shoe could hold, saying what it seems to be."""
    length_mm, width_mm = rows * row_mm, columns * column_mm
    if not (rows >= 1 and columns >= 1 and 0 < length_mm < np.inf and 0 < width_mm < np.inf):
        raise ReadError(f"This {vendor} export does not state the size of its grid.")
    if max(length_mm, width_mm) < FOOT_LENGTH_MM[0]:
        kind = "a finger or other small sensor"
    elif length_mm > FOOT_LENGTH_MM[1] or width_mm > 0.6 * length_mm:
        kind = "a seat mat or pressure platform"
    elif rows * columns > limits.MAX_COLUMNS:
        raise ReadError(f"The grid has more than the limit of {limits.MAX_COLUMNS} sensors.")
    else:
        return
    raise ReadError(
        f"This {vendor} export is not from an insole: at {length_mm:.0f} × {width_mm:.0f} mm it seems to be {kind}."
    )


def _mended_clock(stamps_s: np.ndarray, wrap_s: float | None = None) -> Repair:
    """A grid export keeps its own time, so the flags that mend a table's clock are not offered."""
    try:
        return repair(stamps_s, wrap_s=wrap_s)
    except ClockError as error:
        raise ReadError(f"The clock {error.problem}.") from error


def cell_names(inside: np.ndarray) -> tuple[str, ...]:
    return tuple(f"row {row + 1}, column {column + 1}" for row, column in np.argwhere(inside))
