"""What the browser needs to draw an insole and play pressures on it."""

from __future__ import annotations

import base64
from typing import Any

import numpy as np
import pandas as pd

from footfall.gait.motion import orientation
from footfall.layouts import Layout
from footfall.layouts.outline import outline, seen_from_above
from footfall.model.arrays import listed
from footfall.model.recording import Foot
from footfall.study import Study

MOST_BYTES = 330_000
LONGEST_CLIP_S = 30.0
MOST_FRAMES_PER_S = 50.0
_MISSING = 255
_VISIBLE_MM = 15  # a disc stays on the insole, unless that would make it smaller than this


def sensor_sizes_mm(layout: Layout) -> np.ndarray:
    """Width and height to draw each sensor with. Those that do not tile are discs clear of their neighbours."""
    if all(sensor.size_mm for sensor in layout.sensors):
        return np.array([sensor.size_mm for sensor in layout.sensors], float)
    apart = np.linalg.norm(layout.xy_mm[:, None] - layout.xy_mm, axis=2) + np.diag(np.full(len(layout), np.inf))
    room = np.minimum(np.median(apart.min(axis=1)), apart.min(axis=1) * 1.05)
    to_edge = np.linalg.norm(layout.xy_mm[:, None] - outline(), axis=2).min(axis=1)
    diameters = np.minimum(np.clip(0.92 * room, 5, 24), np.maximum(2 * to_edge, _VISIBLE_MM))
    return np.repeat(diameters[:, None], 2, axis=1)


def geometry(foot: Foot) -> dict[str, Any]:
    """The outline, and each sensor as x, y, width and height, seen from above; no sensors without a layout."""
    shape = outline()
    found = {"outline": np.column_stack([seen_from_above(shape[:, 0], foot.side), shape[:, 1]]).round(1).tolist()}
    if foot.layout is None:
        return found | {"sensors": [], "tiled": False}
    x_mm, y_mm = foot.layout.xy_mm.T
    sizes, tiled = sensor_sizes_mm(foot.layout), bool(foot.layout.sensors[0].size_mm)
    sensors = np.column_stack([seen_from_above(x_mm, foot.side), y_mm, sizes])
    return found | {"sensors": sensors.round(1).tolist(), "tiled": tiled}


def clip(study: Study, start_s: float, end_s: float) -> dict[str, Any]:
    """Frames from ``start_s``, as many as fit one response. Pressures are a byte each, scaled to ``top``."""
    feet = study.recording.feet
    rate_hz = min(study.recording.rate_hz, MOST_FRAMES_PER_S)
    most_frames = MOST_BYTES * 0.75 // sum(len(foot.channels) + 25 for foot in feet.values())
    end_s = min(end_s, start_s + LONGEST_CLIP_S * max(1, 5 / rate_hz), start_s + most_frames / rate_hz)
    time_s = start_s + np.arange(max(int((end_s - start_s) * rate_hz), 0) + 1) / rate_hz
    top = max(float(np.percentile(foot.extremes["maximum"][:][1::2], 90)) for foot in feet.values()) or 1.0
    frames = {side: _foot_frames(study, foot, time_s, top) for side, foot in feet.items()}
    return {
        "start_s": start_s,
        "rate_hz": rate_hz,
        "frames": len(time_s),
        "top": top,
        "unit": study.foot.unit,
        "feet": frames,
    }


def _foot_frames(study: Study, foot: Foot, time_s: np.ndarray, top: float) -> dict[str, Any]:
    at = np.minimum(np.searchsorted(foot.time_s, time_s - 0.5 / foot.rate_hz), len(foot.time_s) - 1)
    lost = np.abs(foot.time_s[at] - time_s) > foot.gap_s / 2
    rows = slice(int(at[0]), int(at[-1]) + 1)
    levels = np.clip(np.nan_to_num(foot.readings(rows)[at - rows.start]) / top * (_MISSING - 1), 0, _MISSING - 1)
    levels[lost] = _MISSING
    frames = {
        "geometry": geometry(foot),
        "count": len(foot.channels),
        "levels": base64.b64encode(levels.round().astype(np.uint8).tobytes()).decode(),
    }
    for name in {"cop_x", "cop_y"} & foot.signals.keys():
        values = np.where(lost, np.nan, foot.signals[name][rows][at - rows.start])
        frames[name] = listed(
            (seen_from_above(values, foot.side) if name == "cop_x" else values).astype(float).round(1)
        )
    if mounting := study.survey.mountings[foot.side]:
        contacts = study.survey.contacts[foot.side]
        near = contacts[contacts["on_s"].between(time_s[0] - 2, time_s[-1] + 2) & contacts["stride_length_m"].notna()]
        if strides := list(orientation(foot, near, mounting)):
            angles = pd.concat(strides).sort_values("time_s")
            frames |= {
                name: listed(np.interp(time_s, angles["time_s"], angles[name]).round()) for name in ("pitch", "roll")
            }
    return frames
