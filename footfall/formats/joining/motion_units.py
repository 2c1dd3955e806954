"""Brings motion sensors to m/s², °/s and hPa."""

from __future__ import annotations

import math

import numpy as np

from footfall.model.recording import GRAVITY

_ACC_UNITS = (1.0, GRAVITY, 1000.0, 1000 * GRAVITY)


def unit_scale(kind: str, values: np.ndarray, name: str) -> float | None:
    """The factor for a group of columns, the first called ``name``; None if its unit cannot be told."""
    if kind == "acc":
        return _acc_scale(values)
    if kind == "gyro":
        return _gyro_scale(values, name)
    return _baro_scale(values) if kind == "baro" else 1.0


def _acc_scale(acc: np.ndarray) -> float | None:
    """The accelerometer reads one g whenever it is calmest, which reveals its unit."""
    size = np.linalg.norm(acc, axis=1)
    change = np.convolve(np.linalg.norm(np.diff(acc, axis=0, prepend=acc[:1]), axis=1), np.ones(9))[4:-4]
    one_g = float(np.median(size[change <= np.percentile(change, 10)]))
    if not one_g > 0:
        return None
    return GRAVITY / next((unit for unit in _ACC_UNITS if abs(one_g / unit - 1) < 0.1), one_g)


def _gyro_scale(gyro: np.ndarray, name: str) -> float | None:
    """By the column's name, or else by size: a walking foot turns at a few hundred degrees a second."""
    name = name.lower()
    if "rad" in name:
        return math.degrees(1)
    if "dps" in name or "deg" in name or "°" in name:
        return 0.001 if "mdps" in name else 1.0
    peak = float(np.percentile(np.linalg.norm(gyro, axis=1), 99.5))
    if not peak > 0:
        return None
    if peak < 20:
        return math.degrees(1)
    if peak < 2500:
        return 1.0
    if peak < 60_000:
        return None  # raw counts, whose range setting is unknown
    return 0.001 if peak < 1.5e6 else math.degrees(1e-6)


def _baro_scale(pressure: np.ndarray) -> float | None:
    usual = float(np.median(pressure))
    return next((scale for scale in (1.0, 0.01, 10.0) if 500 < usual * scale < 1100), None)
