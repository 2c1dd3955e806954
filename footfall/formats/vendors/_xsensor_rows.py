"""XSENSOR exports with a row for each frame: for each pad its name, its statistics, and its cells as S_row_column."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from dataclasses import replace

import numpy as np

from footfall.errors import ReadError
from footfall.formats import _units
from footfall.formats.containers.dialect import Dialect
from footfall.formats.names import side_in
from footfall.formats.tables.columns import Column
from footfall.formats.tables.table import Plan
from footfall.formats.vendors._structure import correlation
from footfall.layouts.derive import from_grid

_CELL = re.compile(r"s[ _]([1-9]\d?)[ _]([1-9]\d?)")
_LOAD = re.compile(r"est\.? load ?\((.+)\)")
_PRESSURE = re.compile(r".*pressure ?\((.+)\)")
_AGREES = 0.95  # not quite 1, since cells under the export's threshold are left out
_MOTION = re.compile(r"imu ([ag])([xyz])\b.*")


def plan(dialect: Dialect) -> Plan | None:
    names = [unicodedata.normalize("NFKC", name).lower() for name in dialect.names]
    names = [re.sub(r"\.\d$", "", name) for name in names]  # pandas numbers repeated names
    pads = _pads(names)
    if not pads:
        return None
    kinds = {"time": "time", "date": "date"}
    columns = [Column(index, name, kinds.get(names[index], "ignore")) for index, name in enumerate(dialect.names)]
    result = Plan("xsensor", dialect, columns)
    for title, own in pads.items():
        called = Counter(dialect.column(title)).most_common(1)[0][0]
        side = side_in(called)
        if side == "unknown" or side in result.layouts:
            result.notes.append(f"The pad “{called[:40]}” is not a left or right insole, and was left out.")
        else:
            _add_insole(result, side, {index: names[index] for index in own})
    if not result.layouts:
        raise ReadError("This XSENSOR export is not from an insole: none of its pads is called Left or Right.")
    return result


def _pads(names: list[str]) -> dict[int, list[int]] | None:
    """Each pad's columns by the Insole column that heads them, or that ends them if the columns were reversed."""
    titles = [index for index, name in enumerate(names) if name == "insole"]
    cells = [index for index, name in enumerate(names) if _CELL.fullmatch(name)]
    if not titles or len(cells) < 4:
        return None
    if len(titles) == 1:
        pads = {titles[0]: list(range(len(names)))}
    elif cells[0] > titles[0]:
        pads = {title: list(range(title, end)) for title, end in zip(titles, [*titles[1:], len(names)], strict=True)}
    elif cells[-1] < titles[-1]:
        pads = {title: list(range(start, title)) for start, title in zip([0, *titles], titles, strict=False)}
    else:
        return None
    own = {title: [names[index] for index in pad if index in cells] for title, pad in pads.items()}
    if any(len(set(found)) < len(found) for found in own.values()):
        return None
    return {title: pad for title, pad in pads.items() if own[title]}


def _add_insole(result: Plan, side: str, names: dict[int, str]) -> None:
    places = {
        index: (int(found[1]), int(found[2])) for index, name in names.items() if (found := _CELL.fullmatch(name))
    }
    cells = sorted(places, key=places.__getitem__)
    unit, scale, area_mm2 = _calibration(result, names, cells)
    by_index = {column.index: column for column in result.columns}
    sensors = [replace(by_index.pop(index), kind="sensor", side=side, unit=unit, scale=scale) for index in cells]
    for index, name in names.items():
        if unit != "counts" and (to_newtons := _load_factor(name)):
            by_index[index] = replace(by_index[index], kind="force", side=side, unit="N", scale=to_newtons)
        if found := _MOTION.fullmatch(name):
            by_index[index] = replace(
                by_index[index], kind="acc" if found[1] == "a" else "gyro", side=side, axis=found[2]
            )
    result.columns = [*by_index.values(), *sensors]
    grid = np.array([places[index] for index in cells])
    grid -= grid.min(axis=0)
    inside = np.zeros(grid.max(axis=0) + 1, bool)
    inside[tuple(grid.T)] = True
    layout = from_grid(inside, inside, side=side, area_mm2=area_mm2 or 1, name="xsensor", title="XSENSOR grid")
    result.layouts[side] = layout if area_mm2 else layout.with_areas(None)


def _load_factor(name: str) -> float | None:
    force = _units.known(found[1]) if (found := _LOAD.fullmatch(name)) else None
    return force[1] if force and force[0] == "N" else None


def _calibration(result: Plan, names: dict[int, str], cells: list[int]) -> tuple[str, float, float | None]:
    """The cells' unit, factor and area. The vendor's estimated load is their sum times their area."""
    dialect, newtons_per_value = result.dialect, None
    summed = np.sum([dialect.numbers(index) for index in cells], axis=0)
    for index, name in names.items():
        if to_newtons := _load_factor(name):
            load_n = dialect.numbers(index) * to_newtons
            if correlation(load_n, summed) > _AGREES:
                loaded = summed > np.nanmean(summed)
                newtons_per_value = float(np.nanmedian(load_n[loaded] / summed[loaded]))
    stated = [found[1] for name in names.values() if (found := _PRESSURE.fullmatch(name))]
    stated += re.findall(r"(?im)^\W*units?:[\s,;\"]*([^\t\n,;\"]+)", "\n".join(dialect.banner))
    if newtons_per_value and not (stated and _units.known(stated[0])):
        result.notes.append(
            "The export names no known unit of pressure, so its cells are scaled to its estimated load."
        )
        return "N", newtons_per_value, None
    unit, scale = _units.stated(stated[0] if stated else "", result.notes)
    return unit, scale, 1000 * newtons_per_value / scale if newtons_per_value and unit == "kPa" else None
