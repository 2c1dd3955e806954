"""Moticon, Pedar and F-Scan exports that have lost their header, known by how their numbers hang together."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from footfall.formats import _units
from footfall.formats.capture import ASSUMED_LAYOUT
from footfall.formats.containers.dialect import Dialect
from footfall.formats.tables.columns import Column
from footfall.formats.tables.table import Plan
from footfall.formats.vendors import fscan, moticon, pedar
from footfall.formats.vendors._structure import clock_before, correlation, in_steps_of, matrix
from footfall.layouts import built_in
from footfall.layouts.derive import from_grid

_MOTICON_STEP_N_CM2 = 0.25
_MOTICON_SIZES = (0.35, 1.6)  # the area of the smallest and the largest insole, over that of size 7, with a margin
_MOTICON_MOTION = [
    f"{kind} {axis}{unit}" for kind, unit in (("acceleration", "[g]"), ("angular", "[dps]")) for axis in "XYZ"
]
_PEDAR_STEP_KPA = 2.5
_FSCAN_GRID = (60, 21)
_FSCAN_CELL_MM = 5.08


def moticon_plan(dialect: Dialect) -> Plan | None:
    """Sixteen pressures in quarters of a N/cm², any motion, then a force that is their sum over an insole's areas."""
    if dialect.has_header or not 17 <= len(dialect.names) <= 70:
        return None
    values = matrix(dialect)
    blocks: list[tuple[int, int]] = []
    for first in range(values.shape[1] - 16):
        if (not blocks or first > blocks[-1][1]) and (total := _moticon_total(values, first)):
            blocks.append((first, total))
    if not 1 <= len(blocks) <= 2 or (len(blocks) == 1 and _has_more_pressures(values, blocks[0])):
        return None
    names = [""] * values.shape[1]
    for (first, total), side in zip(blocks, ("left", "right"), strict=False):
        own = [*(f"pressure {number}[N/cm²]" for number in range(1, 17)), *_MOTICON_MOTION[: total - first - 16]]
        names[first : total + 1] = [f"{side} {name}" for name in (*own, "total force[N]")]
    if (clock := clock_before(values, blocks[0][0])) is not None:
        names[clock] = "time"
    result = moticon.plan(replace(dialect, names=tuple(names)))
    if result is None:
        return None
    result.dialect = dialect
    if len(blocks) == 1:
        result.columns = [replace(one, side="unknown", name=one.name.removeprefix("left ")) for one in result.columns]
        result.layouts = {"unknown": result.layouts["left"]}
    first_is = ", the left foot first" * (len(blocks) == 2)
    result.notes.append(f"The file has no header; its columns are those of a Moticon OpenGo export{first_is}.")
    return result


def _moticon_total(values: np.ndarray, first: int) -> int | None:
    pressures, areas_mm2 = values[:, first : first + 16], built_in("moticon-16").areas_mm2
    if not in_steps_of(pressures, _MOTICON_STEP_N_CM2) or in_steps_of(pressures, 1):
        return None
    force_n = pressures @ areas_mm2 / 100
    for total in (first + 22, first + 19, first + 16):
        if total < values.shape[1] and correlation(force_n, values[:, total]) > 0.98:
            size = np.nansum(values[:, total]) / np.nansum(force_n)
            return total if _MOTICON_SIZES[0] < size < _MOTICON_SIZES[1] else None
    return None


def _has_more_pressures(values: np.ndarray, block: tuple[int, int]) -> bool:
    """One foot is no reading of a file that may hold another, whose total is missing or does not fit."""
    return sum(np.nan_to_num(one).any() for one in np.delete(values, slice(block[0], block[1] + 1), axis=1).T) >= 16


def pedar_plan(dialect: Dialect) -> Plan | None:
    """Two runs of 99 sensors that load in turn, after a clock if there is one."""
    width, count = len(dialect.names), pedar._SENSORS
    if dialect.has_header or not 2 * count <= width <= 2 * count + 2:
        return None
    values, first = matrix(dialect), width - 2 * count
    feet = [list(range(start, start + count)) for start in (first, first + count)]
    left, right = (values[:, foot] for foot in feet)
    clock = clock_before(values, first)
    together = min(correlation(one[:, ::2].sum(axis=1), one[:, 1::2].sum(axis=1)) for one in (left, right))
    if (first and clock is None) or together < 0.9 or correlation(left.sum(axis=1), right.sum(axis=1)) > -0.3:
        return None
    is_kpa = in_steps_of(values[:, first:], _PEDAR_STEP_KPA)
    result = pedar._pressures(dialect, clock, feet, ("kPa", 1.0) if is_kpa else _units.COUNTS)
    result.notes.append(f"{ASSUMED_LAYOUT}: Novel Pedar, the left foot first, since the file has no header.")
    return result


def fscan_plan(dialect: Dialect) -> Plan | None:
    """Frames of 60 × 21 cells, of which those outside the insole are left out."""
    cells = {
        index: found for index, name in enumerate(dialect.names) if (found := re.fullmatch(r"cell_(\d+)_(\d+)", name))
    }
    places = np.array([(int(found[1][:9]), int(found[2][:9])) for found in cells.values()]).reshape(-1, 2) - 1
    if len(cells) < 100 or tuple(places.max(axis=0) + 1) != _FSCAN_GRID or len(cells) >= np.prod(_FSCAN_GRID):
        return None
    inside = np.zeros(_FSCAN_GRID, bool)
    inside[tuple(places.T)] = True
    if np.argwhere(inside).tolist() != places.tolist():
        return None
    side = fscan._side("", "", inside)
    columns = [
        Column(index, name, "sensor" if index in cells else "time" if name == "time" else "ignore", side)
        for index, name in enumerate(dialect.names)
    ]
    layout = from_grid(inside, inside, side=side, area_mm2=_FSCAN_CELL_MM**2, name="fscan", title="Tekscan F-Scan grid")
    result = Plan("fscan", dialect, columns, {side: layout})
    _units.stated("", result.notes)
    return result
