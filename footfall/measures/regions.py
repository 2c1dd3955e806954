"""Pressure by sensor and by region of the foot, over a set of steps."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from footfall.layouts.outline import REGIONS
from footfall.measures.curves import spread_steps, stance_rows
from footfall.model.recording import Foot
from footfall.model.signals import filled, load_weights

DEFAULT_LIMIT_KPA = 200.0
LARGEST_SENSOR_FOR_LIMIT_MM2 = 250.0
VALID_STEPS = 12
MOST_STEPS = 200
_CONTACT_SHARE = 0.05
_MEASURES = ("peak", "pressure_time", "contact_time_s", "contact_area_cm2", "load_share_pct")


@dataclass(frozen=True)
class Pressures:
    """``peak`` and ``mean`` are each sensor's peak and mean in a step, averaged over ``steps`` steps.

    ``regions`` averages, by region: the highest sensor's peak; that highest sensor summed over time (Novel's
    pressure–time integral); how long, and over what area, sensors pass 5% of the step's peak; the share of load.
    Its ``highest_sensor`` is the region's highest in the ``peak`` map.
    """

    steps: int
    peak: np.ndarray
    mean: np.ndarray
    regions: pd.DataFrame


def measure_pressures(foot: Foot, steps: pd.DataFrame) -> Pressures | None:
    stances = stance_rows(spread_steps(steps, MOST_STEPS))
    if not stances or foot.layout is None:
        return None
    names = [name for name in REGIONS if name in foot.layout.regions]
    members = np.array([foot.layout.regions == name for name in names])
    areas_cm2 = np.full(len(foot.layout), np.nan) if foot.layout.areas_mm2 is None else foot.layout.areas_mm2 / 100
    weights = load_weights(foot)
    peaks, means, measures = [], [], []
    for rows in stances:
        readings = np.maximum(filled(foot.readings(rows)), 0)
        held_s = np.diff(foot.time_s[rows], append=foot.time_s[rows.stop - 1] + 1 / foot.rate_hz)
        highest = np.column_stack([readings[:, member].max(axis=1) for member in members])
        touching = _CONTACT_SHARE * readings.max()
        impulse = members @ (held_s @ readings * weights)
        peaks.append(readings.max(axis=0))
        means.append(readings.mean(axis=0))
        measures.append(
            [
                highest.max(axis=0),
                held_s @ highest,
                held_s @ (highest > touching),
                members @ (areas_cm2 * (peaks[-1] > touching)),
                100 * impulse / (impulse.sum() or np.nan),
            ]
        )
    regions = pd.DataFrame(np.mean(measures, axis=0).T, names, list(_MEASURES))
    peak = np.mean(peaks, axis=0)
    regions["highest_sensor"] = [peak[member].max() for member in members]
    return Pressures(len(stances), peak, np.mean(means, axis=0), regions)


def default_limit_applies(foot: Foot) -> bool:
    """The 200 kPa target was set with calibrated sensors of about 1 cm²; larger ones average peaks away."""
    areas = foot.layout.areas_mm2 if foot.layout else None
    small = areas is not None and float(np.median(areas)) <= LARGEST_SENSOR_FOR_LIMIT_MM2
    return foot.unit == "kPa" and small


def pressure_limit_kpa(foot: Foot, chosen_kpa: float | None) -> float | None:
    if foot.unit != "kPa":
        return None
    return chosen_kpa or (DEFAULT_LIMIT_KPA if default_limit_applies(foot) else None)
