"""An insole layout: each sensor's position, area and region."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from footfall.errors import ReadError
from footfall.layouts.outline import LENGTH_MM, REGIONS, WIDTH_MM, region_at


@dataclass(frozen=True)
class Sensor:
    """One sensor's centre in the foot frame. ``size_mm`` is the rectangle to draw, where sensors tile."""

    x_mm: float
    y_mm: float
    region: str
    area_mm2: float | None = None
    size_mm: tuple[float, float] | None = None


@dataclass(frozen=True)
class Layout:
    """Sensors in channel order, described for either foot: x is positive towards the inner edge.

    A sensor's area is the sole that it stands for. ``sensing_area_mm2`` is one sensor's own, where that is smaller.
    """

    name: str
    title: str
    sensors: tuple[Sensor, ...]
    source: str = ""
    cop_by_area: bool = True
    areas_by_size_mm2: dict[str, list[float]] = field(default_factory=dict, compare=False)
    sensing_area_mm2: float | None = None

    def __len__(self) -> int:
        return len(self.sensors)

    @cached_property
    def xy_mm(self) -> np.ndarray:
        return np.array([(sensor.x_mm, sensor.y_mm) for sensor in self.sensors], float)

    @cached_property
    def regions(self) -> np.ndarray:
        return np.array([sensor.region for sensor in self.sensors])

    @cached_property
    def areas_mm2(self) -> np.ndarray | None:
        """Every sensor's area, or None if any is unknown."""
        areas = np.array([sensor.area_mm2 for sensor in self.sensors], float)
        return None if np.isnan(areas).any() else areas

    def group(self, name: str) -> np.ndarray:
        """Channel indices of "heel", "fore" (forefoot and toes) or "toe" (the forefoot, failing toes)."""
        if name == "heel":
            return np.flatnonzero(self.regions == "heel")
        toes = np.flatnonzero(np.isin(self.regions, ("hallux", "toes")))
        if name == "toe" and len(toes):
            return toes
        return np.flatnonzero(~np.isin(self.regions, ("heel", "midfoot")))

    def with_areas(self, areas_mm2: np.ndarray | list[float] | None) -> Layout:
        areas = [None] * len(self) if areas_mm2 is None else [float(area) for area in areas_mm2]
        sensors = tuple(replace(sensor, area_mm2=area) for sensor, area in zip(self.sensors, areas, strict=True))
        return replace(self, sensors=sensors, areas_by_size_mm2={})

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Layout:
        """Build a layout from its JSON form, checking it."""
        try:
            sensors = tuple(_sensor(**entry) for entry in data["sensors"])
            name = str(data.get("name", "custom"))
            return cls(
                name,
                str(data.get("title", name)),
                sensors,
                str(data.get("source", "")),
                bool(data.get("cop_by_area", True)),
                data.get("areas_by_size_mm2", {}),
                _checked_area(data.get("sensing_area_mm2")),
            )
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise ReadError("A layout needs a list of sensors, each with numbers for x_mm and y_mm.") from error


def _checked_area(area_mm2: float | None) -> float | None:
    if area_mm2 is not None and not 0 < area_mm2 < math.inf:
        raise ReadError("A sensor's area must be above zero.")
    return area_mm2


def _sensor(
    x_mm: float,
    y_mm: float,
    region: str | None = None,
    area_mm2: float | None = None,
    size_mm: list[float] | None = None,
) -> Sensor:
    x_mm, y_mm = float(x_mm), float(y_mm)
    if not (abs(x_mm) <= WIDTH_MM / 2 and 0 <= y_mm <= LENGTH_MM):
        raise ReadError(f"A sensor at ({x_mm:g}, {y_mm:g}) lies off the insole: x is −45 to 45 mm, y 0 to 270.")
    if region is not None and region not in REGIONS:
        raise ReadError(f"A layout's regions must be among {', '.join(REGIONS)}.")
    size = (float(size_mm[0]), float(size_mm[1])) if size_mm else None
    return Sensor(x_mm, y_mm, region or region_at(x_mm, y_mm), _checked_area(area_mm2), size)
