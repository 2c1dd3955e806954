"""The per-sample signals that analysis and figures work from, computed in one pass at import.

``load``       total load: newtons where the sensors give force or cover known areas, else their sum
``average``    mean of all sensors (Lin 2015, equation 1); ``maximum`` is the highest
``heel``, ``toe``, ``fore``    mean of a group; ``heel_max`` and ``toe_max`` are its highest
``cop_x``, ``cop_y``    centre of pressure in the foot frame (Lin 2016, equation 3); NaN when unloaded
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from footfall.model.arrays import Rows, Spool, block_slices, sample
from footfall.model.recording import Foot
from footfall.model.reduce import block_extremes

MIN_COP_FORCE_N = 20.0  # a foot has no centre of pressure below this, nor below 8% of its load's range
_STUCK_CHANGES = 0.1  # share of samples; a sensor whose 1st and 99th percentiles agree changes in far fewer
DRAWN = ("load", "average", "maximum", "heel", "toe")


def percentiles(values: np.ndarray, *levels: float) -> np.ndarray:
    """Percentiles of each column, a row a level; 0 for a column without values."""
    blank = np.isnan(values)
    if not blank.any():
        return np.percentile(values, levels, axis=0)
    return np.nanpercentile(np.where(blank.all(axis=0), 0, values), levels, axis=0)


def unloaded_values(values: np.ndarray, *, unit: str, inverted: bool) -> np.ndarray:
    """Each sensor's reading with no load on it.

    Calibrated sensors keep their zero, except one stuck at a value while the others move.
    """
    if inverted or unit == "counts":
        return percentiles(values, 99 if inverted else 1)[0].astype(np.float32)
    if ((np.abs(np.diff(values, axis=0)) > 0).mean(axis=0) > _STUCK_CHANGES).all():
        return np.zeros(values.shape[1], np.float32)
    low, high = percentiles(values, 1, 99)
    stuck = (high == low) & ((high - low).max() > 0.25 * high.max())
    return np.where(stuck, low, 0).astype(np.float32)


def newtons_per_unit(foot: Foot) -> np.ndarray | None:
    """What each sensor's reading is multiplied by to give force, where that is known."""
    if foot.unit == "N":
        return np.ones(len(foot.channels), np.float32)
    if foot.unit == "kPa" and foot.layout and foot.layout.areas_mm2 is not None:
        return (foot.layout.areas_mm2 / 1000).astype(np.float32)
    return None


def load_weights(foot: Foot) -> np.ndarray:
    weights = newtons_per_unit(foot)
    return np.ones(len(foot.channels), np.float32) if weights is None else weights


def filled(readings: np.ndarray) -> np.ndarray:
    """Bridge single sensors' blanks from their neighbours in time; a sensor with no value adds nothing."""
    blank = np.isnan(readings).any(axis=0)
    if not blank.any():
        return readings
    readings = readings.copy()
    readings[:, blank] = pd.DataFrame(readings[:, blank]).interpolate(limit_direction="both").fillna(0)
    return readings


def with_signals(foot: Foot, folder: Path | None, *, total_n: Rows | None = None) -> Foot:
    """Add the signals and their block extremes. ``total_n`` is the vendor's own total force, if any."""
    calibrated = total_n is not None or newtons_per_unit(foot) is not None
    foot = replace(foot, load_unit="N" if calibrated else foot.unit)
    weights = load_weights(foot)
    seen = filled((sample(foot.values) - foot.zero) * (-1 if foot.inverted else 1)) @ weights
    low, high = np.percentile(seen, (2, 99.5))
    least_load = max(min(low + 0.08 * (high - low), 0.4 * high), MIN_COP_FORCE_N if calibrated else 0.0)

    signals: dict[str, Spool] = {}
    extremes: dict[str, Spool] = {}

    def add(spools: dict[str, Spool], kind: str, name: str, values: np.ndarray) -> None:
        if name not in spools:
            spools[name] = Spool(folder, f"{foot.side}-{kind}-{name}")
        spools[name].append(values)

    for rows in block_slices(0, len(foot.values), len(foot.channels)):
        readings = filled(foot.readings(rows))
        block = _block_signals(foot, readings, weights, least_load)
        if total_n is not None:
            block["load"] = np.where(np.isnan(total_n[rows]), block["load"], total_n[rows])
        for name, values in block.items():
            add(signals, "signal", name, values)
            if name in DRAWN:
                add(extremes, "extremes", name, block_extremes(values))
        add(extremes, "extremes", "sensors", block_extremes(readings))
    return replace(
        foot,
        signals={name: spool.finish() for name, spool in signals.items()},
        extremes={name: spool.finish() for name, spool in extremes.items()},
    )


def _block_signals(foot: Foot, readings: np.ndarray, weights: np.ndarray, least_load: float) -> dict[str, np.ndarray]:
    by_sensor = np.ascontiguousarray(readings.T)
    block = {"load": weights @ by_sensor, "average": by_sensor.mean(0), "maximum": by_sensor.max(0)}
    if foot.layout is None:
        return block
    for name in ("heel", "toe", "fore"):
        group = by_sensor[foot.layout.group(name)]
        if len(group):
            block[name] = group.mean(0)
            if name != "fore":
                block[f"{name}_max"] = group.max(0)
    if len(foot.layout) > 1:
        shares = weights if foot.layout.cop_by_area else np.ones_like(weights)
        moments = (np.vstack([np.ones(len(shares)), foot.layout.xy_mm.T]) * shares).astype(np.float32)
        total, x, y = moments @ np.maximum(by_sensor, 0)
        total[(block["load"] <= least_load) | (total <= 0)] = np.nan
        block["cop_x"], block["cop_y"] = x / total, y / total
    return block
