"""Rows and columns of a grid that read what no foot could press. Each shares one conductor, and fails as one.

They are left out of maps and regions. Total load, the centre of pressure and the highest reading still include them.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from footfall.layouts.footprint import usual_high
from footfall.layouts.grid import Grid
from footfall.model.arrays import runs

_WIDEST_CELL_MM = 10.0  # the outer edge of a high arch can be as narrow as a wider cell
_LEAST_CELLS, _LEAST_MM = 6, 30.0
_STRIPE_RATIO, _SUSPECT_RATIO = 3.0, 1.6
_VISIBLE, _DEAD, _FIRM = 0.08, 0.02, 0.25  # of the print's usual high pressure


@dataclass(frozen=True)
class FaultyLine:
    """``kind`` is "row" or "column", and ``number`` counts from 1 as the file does. ``sensors`` are left out."""

    kind: str
    number: int
    dead: bool
    sensors: tuple[int, ...]


def _beside(cells: np.ndarray, lines: int) -> np.ndarray:
    """The readings of the line that lies so many further on; NaN off the sheet."""
    padded = np.pad(cells, ((2, 2), (0, 0)), constant_values=np.nan)
    return padded[2 + lines : 2 + lines + len(cells)]


def _stripes(cells: np.ndarray, level: float, least: int) -> Iterator[tuple[int, np.ndarray]]:
    """Soft tissue spreads a load, so nothing in a foot is one cell wide and several centimetres long.

    On such a line every reading that stands above its neighbours is suspect; where they agree, the foot presses.
    One high cell on a sound line is never touched: it may be the very spot that is being looked for.
    """
    beside = np.fmax(_beside(cells, -1), _beside(cells, 1))
    ridge = (cells > _STRIPE_RATIO * beside) & (cells > _VISIBLE * level)
    for line in np.flatnonzero(ridge.sum(axis=1) >= least):
        starts, stops = runs(ridge[line])
        if (stops - starts).max() >= least:
            yield int(line), cells[line] > _SUSPECT_RATIO * np.nan_to_num(beside[line])


def _dead(cells: np.ndarray, level: float, least: int, widest: int) -> Iterator[tuple[int, np.ndarray]]:
    """A line that never reads, although the foot presses firmly on both sides of it."""
    silent = np.nan_to_num(cells).max(axis=1) <= _DEAD * level
    for start, stop in zip(*runs(silent), strict=True):
        if start and stop < len(cells) and stop - start <= widest:
            pressed = np.minimum(cells[start - 1], cells[stop])
            if (pressed > _FIRM * level).sum() >= least:
                yield from ((line, pressed > _VISIBLE * level) for line in range(start, stop))


def faulty_lines(grid: Grid, pressure: np.ndarray) -> tuple[FaultyLine, ...]:
    """``pressure`` is each sensor's high reading. Two silent rows may be the crease behind the toes, and pass."""
    level, found = usual_high(pressure), []
    if not level or max(grid.cell_mm) > _WIDEST_CELL_MM:
        return ()
    least = max(_LEAST_CELLS, round(_LEAST_MM / max(grid.cell_mm)))
    image, index = grid.image(pressure), grid.image(np.arange(len(pressure)))
    for kind, cells, sensors, widest in (("column", image.T, index.T, 2), ("row", image, index, 1)):
        for dead, lines in ((False, _stripes(cells, level, least)), (True, _dead(cells, level, least, widest))):
            for line, wrong in lines:
                own = sensors[line][wrong & ~np.isnan(sensors[line])]
                found += [FaultyLine(kind, int(line) + 1, dead, tuple(own.astype(int).tolist()))] * bool(len(own))
    return tuple(found)


def bridged(grid: Grid, pressure: np.ndarray, faults: tuple[FaultyLine, ...]) -> np.ndarray:
    """With what the lines beside them read in place of the faulty sensors: for finding the foot, not for measuring."""
    values = pressure.astype(float)
    values[[sensor for fault in faults for sensor in fault.sensors]] = np.nan
    image = grid.image(values)
    for fault in faults:
        cells = image.T if fault.kind == "column" else image
        sides = np.nan_to_num([_beside(cells, way) for way in (-1, 1)])
        mean = sides.mean(axis=0)
        own = list(fault.sensors)
        values[own] = (mean.T if fault.kind == "column" else mean)[grid.rows[own], grid.columns[own]]
    return values
