"""Where an insole's sensors lie under this foot: their places, regions and sites, and which of them are faulty.

It is worked out from the samples whenever a recording is opened, so nothing stored depends on it.

Only what is measured by place follows a fitted foot. The centre of pressure, the heel and toe lines over time and the
published counting methods use the sheet's own layout.
"""

from __future__ import annotations

import weakref
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial, wraps
from typing import TypeVar

import numpy as np
import scipy  # loads each of its slow parts when first used

from footfall.analysis.settings import Settings
from footfall.errors import FootfallError
from footfall.layouts import Layout
from footfall.layouts.borders import Borders
from footfall.layouts.footprint import Fit, fit_footprint
from footfall.layouts.grid import grid_of
from footfall.layouts.outline import REGIONS, region_at
from footfall.layouts.tiles import SQUARE, Tiles, beyond_outline_mm, tiles_of
from footfall.measures.pressure.faulty_lines import FaultyLine, bridged, faulty_lines
from footfall.measures.pressure.sites import DrawnSite, drawn_sites
from footfall.model.recording import Foot
from footfall.model.reduce import BLOCK_ROWS
from footfall.model.signals import filled

DENSE_SENSORS = 100  # insoles with fewer come in sizes, with each sensor under a known part of the foot
ADJUSTABLE_SENSORS = 30
_OVERHANG_MM = 15.0
_ABREAST = (("medial_forefoot", "central_forefoot", "lateral_forefoot"), ("hallux", "toes"))
_MOST_BLOCKS = 16
_HIGH_PCT, _LOW_PCT = 98, 5  # a toe presses for about a tenth of the time
_LIFTED = 0.5  # of the highest load: a foot whose load falls under this has been off the ground

Found = TypeVar("Found")


def once_a_foot(work: Callable[[Foot], Found]) -> Callable[[Foot], Found]:
    """Keeps the result for as long as the foot lives, since every selection of a session asks for it."""
    found: dict[int, Found] = {}

    @wraps(work)
    def kept(foot: Foot) -> Found:
        if id(foot) not in found:
            found[id(foot)] = work(foot)
            weakref.finalize(foot, found.pop, id(foot), None)
        return found[id(foot)]

    return kept


@dataclass(frozen=True, eq=False)
class Sole:
    """In the foot frame. ``borders`` is None where the layout's own regions hold, and ``fit`` where its places do."""

    xy_mm: np.ndarray
    make_tiles: Callable[[], Tiles]
    regions: np.ndarray
    borders: Borders | None = None
    fit: Fit | None = None
    sought: bool = False
    adjusted: bool = False
    faults: tuple[FaultyLine, ...] = ()
    sites: tuple[DrawnSite, ...] = ()

    @cached_property
    def tiles(self) -> Tiles:
        return self.make_tiles()

    @property
    def dense(self) -> bool:
        return len(self.xy_mm) >= DENSE_SENSORS

    @property
    def adjustable(self) -> bool:
        return len(self.xy_mm) >= ADJUSTABLE_SENSORS

    @cached_property
    def sound(self) -> np.ndarray:
        return ~np.isin(np.arange(len(self.xy_mm)), [sensor for fault in self.faults for sensor in fault.sensors])

    @cached_property
    def counted(self) -> np.ndarray:
        """Sound, and at the foot. What a sheet reads far beyond the foot is its own creases."""
        return self.sound & (beyond_outline_mm(self.xy_mm) <= _OVERHANG_MM) if self.fit else self.sound

    @cached_property
    def places(self) -> dict[str | DrawnSite, np.ndarray]:
        """The counted sensors of each region, and then of each site, that has any."""
        members: dict[str | DrawnSite, np.ndarray] = {name: self.regions == name for name in REGIONS}
        members |= {site: site.sensors(self.xy_mm, self.tiles) for site in self.sites}
        sensors = {place: np.flatnonzero(own & self.counted) for place, own in members.items()}
        return {place: own for place, own in sensors.items() if len(own)}

    @cached_property
    def _crossings(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Pairs of neighbours with a lengthwise border between them, and how far from the first it runs."""
        if not (self.fit and self.borders):
            return np.empty(0, int), np.empty(0, int), np.empty(0)
        near = scipy.spatial.KDTree(self.xy_mm).query(self.xy_mm, 5)[1]
        own, other = np.repeat(np.arange(len(near)), 4), near[:, 1:].ravel()
        abreast = np.any([np.isin(self.regions[own], row) & np.isin(self.regions[other], row) for row in _ABREAST], 0)
        kept = abreast & (self.regions[own] != self.regions[other]) & self.counted[own] & self.counted[other]
        own, other = own[kept], other[kept]
        between = np.linspace(self.xy_mm[own], self.xy_mm[other], 41)[1::2]
        regions = self.borders.regions_at(between.reshape(-1, 2)).reshape(len(between), -1)
        return own, other, (regions == self.regions[own]).mean(axis=0)

    @cached_property
    def _rows_by_place(self) -> tuple[np.ndarray, np.ndarray]:
        """A run of sensors and crossings for each place, crossings numbered after the sensors; and the runs' starts."""
        crossed = self.regions[self._crossings[0]]
        runs = [
            np.append(sensors, len(self.xy_mm) + np.flatnonzero(crossed == (place if isinstance(place, str) else "")))
            for place, sensors in self.places.items()
        ]
        return np.concatenate(runs), np.cumsum([0, *map(len, runs[:-1])])

    def highest(self, readings: np.ndarray) -> np.ndarray:
        """Each place's highest pressure in each sample: samples × places.

        The lengthwise borders of a fitted foot cut through ridges of pressure, where a region's peak would jump by a
        third as one sensor fell on this side or that. So the pressure on such a border counts too, read between the
        two sensors beside it.
        """
        by_sensor, (own, other, share) = np.ascontiguousarray(readings.T), self._crossings
        on_borders = by_sensor[own] + (by_sensor[other] - by_sensor[own]) * share[:, None]
        rows, starts = self._rows_by_place
        return np.maximum.reduceat(np.vstack([by_sensor, on_borders])[rows], starts).T


def _usual_readings(foot: Foot) -> tuple[np.ndarray, np.ndarray]:
    """Each sensor's high reading, and what it reads in the air, from the stretches in which the load moves most."""
    ranges = np.nan_to_num(np.diff(foot.extremes["load"][:].reshape(-1, 2))[:, 0])
    lively = np.flatnonzero(ranges >= 0.5 * np.sort(ranges)[-min(len(ranges), _MOST_BLOCKS) // 2 :][0])
    blocks = lively[np.linspace(0, len(lively) - 1, min(len(lively), _MOST_BLOCKS)).astype(int)] * BLOCK_ROWS
    readings = np.maximum(np.concatenate([filled(foot.readings(slice(row, row + BLOCK_ROWS))) for row in blocks]), 0)
    high, low = np.percentile(readings, (_HIGH_PCT, _LOW_PCT), axis=0)
    least, most = np.percentile(readings.sum(axis=1), (_LOW_PCT, _HIGH_PCT))
    return high, low * (least < _LIFTED * most)


def _names_its_regions(layout: Layout) -> bool:
    return any(sensor.region != region_at(sensor.x_mm, sensor.y_mm) for sensor in layout.sensors)


@once_a_foot
def _as_found(foot: Foot) -> Sole:
    """One fit for the whole recording, so that a region is the same sensors in every part of it."""
    layout = foot.layout
    assert layout is not None
    sole = Sole(layout.xy_mm, partial(tiles_of, layout), layout.regions)
    if not sole.dense:
        return sole
    grid, (high, laced) = grid_of(layout), _usual_readings(foot)
    faults = faulty_lines(grid, high) if grid else ()
    if _names_its_regions(layout):
        return replace(sole, faults=faults)
    pressed = np.maximum(high - laced, 0)  # a tight shoe presses on the whole sheet, in the air too
    xy = grid.xy_mm if grid else layout.xy_mm
    fit = fit_footprint(xy, bridged(grid, pressed, faults) if grid else pressed)
    if fit is None:
        return replace(sole, faults=faults, sought=True)
    corners = xy[:, None] + SQUARE * grid.cell_mm if grid else sole.tiles.corners
    borders, xy_mm = Borders(toes_mm=fit.toes_mm), fit.place(xy)
    tiles = Tiles(fit.place(corners))
    return Sole(xy_mm, lambda: tiles, borders.regions_at(xy_mm), borders, fit, True, faults=faults)


def _adjustment(settings: Settings, side: str) -> Borders | None:
    with suppress(FootfallError, TypeError, ValueError):  # numbers that make no sense leave the regions as found
        return Borders.of(dict(settings.region_fits).get(side))
    return None


def sole_of(foot: Foot, settings: Settings | None = None) -> Sole:
    """For a foot with a layout."""
    sole = _as_found(foot)
    if settings is None:
        return sole
    if sole.adjustable and (borders := _adjustment(settings, foot.side)):
        sole = replace(sole, regions=borders.regions_at(sole.xy_mm), borders=borders, adjusted=True)
    return replace(sole, sites=tuple(site for site in drawn_sites(settings.sites) if site.side == foot.side))
