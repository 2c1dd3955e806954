"""Pressure by sensor and by region of the foot, over a set of steps."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from footfall.layouts.outline import outline
from footfall.layouts.tiles import within
from footfall.measures.pressure.sites import DrawnSite
from footfall.measures.pressure.sole import Sole, sole_of
from footfall.measures.strides.curves import spread_steps, stance_rows
from footfall.model.recording import Foot
from footfall.model.signals import filled, load_weights

DEFAULT_LIMIT_KPA = 200.0
LARGEST_SENSOR_FOR_LIMIT_MM2 = 250.0
VALID_STEPS = 12  # of one foot, for a reliable peak (doi:10.1016/j.clinbiomech.2011.05.001)
MOST_STEPS = 200
_READINGS_AT_ONCE = 250_000  # few enough to stay in the processor's cache
_CONTACT_SHARE = 0.05
_MEASURES = ("peak", "pressure_time", "contact_time_s", "contact_area_cm2", "load_share_pct")


@dataclass(frozen=True)
class Pressures:
    """``peak`` and ``mean`` are each sensor's peak and mean in a step, averaged over ``steps`` steps.

    ``regions`` averages, by region: the highest sensor's peak; that highest sensor summed over time (Novel's
    pressure–time integral); how long, and over what area, sensors pass 5% of the step's peak; the share of load.
    Its ``highest_sensor`` is the region's highest in the ``peak`` map. A faulty sensor counts for nothing.

    ``by_step`` holds those measures step by step, for each region and each drawn site. ``groups`` holds the heel's
    and the toes' columns of the steps table, as these regions give them.
    """

    steps: int
    peak: np.ndarray
    mean: np.ndarray
    regions: pd.DataFrame
    by_step: dict[str | DrawnSite, pd.DataFrame] = field(default_factory=dict)
    groups: pd.DataFrame | None = None


def _in_steps(foot: Foot, sole: Sole, stances: list[slice], members: np.ndarray) -> tuple[np.ndarray, ...]:
    """For each step: each sensor's peak and mean, and ``_MEASURES`` × places."""
    assert foot.layout is not None
    readings = np.maximum(np.concatenate([filled(foot.readings(rows)) for rows in stances]), 0) * sole.counted
    lengths = np.array([rows.stop - rows.start for rows in stances])
    starts = np.cumsum(lengths) - lengths
    held_s = np.diff(np.concatenate([foot.time_s[rows] for rows in stances]), append=0)[:, None]
    held_s[starts + lengths - 1] = 1 / foot.rate_hz

    def summed(values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, starts)

    areas_cm2 = np.full(len(foot.layout), np.nan) if foot.layout.areas_mm2 is None else foot.layout.areas_mm2 / 100
    highest, peak = sole.highest(readings), np.maximum.reduceat(readings, starts)
    touching, impulse = _CONTACT_SHARE * peak.max(axis=1, keepdims=True), summed(held_s * readings) * load_weights(foot)
    total = impulse.sum(axis=1, keepdims=True)
    measures = [
        np.maximum.reduceat(highest, starts),
        summed(held_s * highest),
        summed(held_s * (highest > touching.repeat(lengths, axis=0))),
        (areas_cm2 * (peak > touching)) @ members.T,
        100 * (impulse @ members.T) / np.where(total > 0, total, np.nan),
    ]
    return peak, summed(readings) / lengths[:, None].astype(readings.dtype), np.stack(measures, axis=1)


def _groups(sole: Sole, peaks: np.ndarray, means: np.ndarray) -> dict[str, np.ndarray]:
    columns, unknown = {"peak_pressure": peaks.max(axis=1)}, np.full(len(peaks), np.nan)
    for group, regions in (("heel", ["heel"]), ("toe", ["hallux", "toes"])):
        own = np.isin(sole.regions, regions) & sole.counted
        under_foot = own & within(sole.xy_mm, outline()) if sole.fit else own  # bare sheet would dilute the mean
        columns[f"{group}_peak"] = peaks[:, own].max(axis=1) if own.any() else unknown
        columns[f"{group}_mean"] = means[:, under_foot].mean(axis=1) if under_foot.any() else unknown
    return columns


def measure_pressures(foot: Foot, steps: pd.DataFrame, sole: Sole | None = None) -> Pressures | None:
    """Without a ``sole``, the regions are as found, with no adjustment and no sites."""
    steps = spread_steps(steps, MOST_STEPS)
    if steps.empty or foot.layout is None:
        return None
    sole = sole or sole_of(foot)
    members = np.array([np.isin(np.arange(len(foot.layout)), own) for own in sole.places.values()])
    stances = list(stance_rows(steps))
    size = max(_READINGS_AT_ONCE // (len(foot.channels) * max(rows.stop - rows.start for rows in stances)), 1)
    each = [_in_steps(foot, sole, stances[at : at + size], members) for at in range(0, len(stances), size)]
    peaks, means, measures = map(np.concatenate, zip(*each, strict=True))
    by_step = {place: pd.DataFrame(measures[..., at], columns=list(_MEASURES)) for at, place in enumerate(sole.places)}
    names, peak = [place for place in sole.places if isinstance(place, str)], peaks.mean(axis=0)
    regions = pd.DataFrame(measures.mean(axis=0).T[: len(names)], names, list(_MEASURES))
    regions["highest_sensor"] = [peak[sole.places[name]].max() for name in names]
    groups = pd.DataFrame(_groups(sole, peaks, means), steps.index)
    return Pressures(len(steps), peak, means.mean(axis=0), regions, by_step, groups)


def default_limit_applies(foot: Foot) -> bool:
    """The 200 kPa target was set with calibrated sensors of about 1 cm²; larger ones average peaks away."""
    if foot.unit != "kPa" or foot.layout is None or foot.layout.areas_mm2 is None:
        return False
    return (foot.layout.sensing_area_mm2 or float(np.median(foot.layout.areas_mm2))) <= LARGEST_SENSOR_FOR_LIMIT_MM2


def pressure_limit_kpa(foot: Foot, chosen_kpa: float | None) -> float | None:
    """Large sensors read peaks low, so over the limit is over on them too; only under it cannot be told."""
    return chosen_kpa or DEFAULT_LIMIT_KPA if foot.unit == "kPa" else None
