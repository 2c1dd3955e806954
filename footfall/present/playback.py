"""What the browser needs to draw an insole and play pressures on it."""

from __future__ import annotations

import base64
from typing import Any

import numpy as np
import pandas as pd

from footfall.gait.imu.motion import orientation
from footfall.layouts import Layout
from footfall.layouts.outline import outline
from footfall.layouts.tiles import Tiles, covers_the_sole, is_sized, tiles_of
from footfall.measures.pressure.sole import DENSE_SENSORS
from footfall.measures.strides.curves import why_no_cop
from footfall.model.arrays import listed
from footfall.model.recording import Foot
from footfall.present.maps import from_above, map_top
from footfall.present.series import Window, signal_series
from footfall.study import Study

MOST_BYTES = 330_000
LONGEST_CLIP_S = 30.0
MOST_FRAMES_PER_S = 50.0
_MISSING = 255
_STRIP_BINS = 500
_TRACK_POINTS = 1000  # about one to a pixel of a trace
_MOST_TRACK_ROWS = 200_000  # in a longer stretch a pixel holds whole strides, so no moment can be pointed at


def _geometry(side: str, tiles: Tiles | None, *, tiled: bool) -> dict[str, Any]:
    found: dict[str, Any] = {"outline": from_above(outline(), side).round(1).tolist(), "tiled": tiled, "sensors": []}
    if tiles is None:
        return found
    corners, centres = from_above(tiles.corners, side), from_above(tiles.centres, side)
    found["sensors"] = np.column_stack([centres, np.ptp(corners, axis=1)]).round(1).tolist()
    found["dense"], around = len(corners) >= DENSE_SENSORS, corners - centres[:, None]
    if np.allclose(around, around[0]):
        return found | {"cell": around[0].round(2).tolist()}
    return found | ({"corners": corners.round(1).tolist()} if tiled else {})


def _is_tiled(layout: Layout | None) -> bool:
    return layout is not None and (is_sized(layout) or covers_the_sole(layout))


def geometry(foot: Foot) -> dict[str, Any]:
    """The outline, and each sensor as x, y, width and height, seen from above; no sensors without a layout.

    Sensors that tile have their ``corners`` too, or one ``cell`` of corners about each middle. These are the layout's
    own places, which the stored centre of pressure refers to.
    """
    return _geometry(foot.side, tiles_of(foot.layout) if foot.layout else None, tiled=_is_tiled(foot.layout))


def cop_track(study: Study, window_s: Window) -> dict[str, Any] | None:
    """Each foot's centre of pressure, seen from above, at even moments; None in the air or a gap, or if not known."""
    feet = {side: foot for side, foot in study.recording.feet.items() if not why_no_cop(foot)}
    samples = (window_s[1] - window_s[0]) * study.recording.rate_hz
    if not feet or not 0 < samples <= _MOST_TRACK_ROWS:
        return None
    time_s, every_s = np.linspace(*window_s, min(int(samples) + 2, _TRACK_POINTS), retstep=True)
    paths = {}
    for side, foot in feet.items():
        at, lost = _nearest_rows(foot, time_s)
        cop = _stored_cop(foot, at)
        cop[lost] = np.nan
        paths[side] = dict(zip(("x_mm", "y_mm"), map(listed, from_above(cop, side).round().T), strict=True))
    return {"start_s": float(window_s[0]), "every_s": float(every_s), "feet": paths}


def _nearest_rows(foot: Foot, time_s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The sample at each moment, and whether that moment lies in a gap."""
    at = np.minimum(np.searchsorted(foot.time_s, time_s - 0.5 / foot.rate_hz), len(foot.time_s) - 1)
    return at, np.abs(foot.time_s[at] - time_s) > foot.gap_s / 2


def _stored_cop(foot: Foot, at: np.ndarray) -> np.ndarray:
    rows = slice(int(at[0]), int(at[-1]) + 1)
    return np.column_stack([foot.signals[name][rows][at - rows.start] for name in ("cop_x", "cop_y")]).astype(float)


def _top(study: Study) -> float:
    """The maps' own, if there are any."""
    feet = study.recording.feet.values()
    return map_top(study) or max(float(np.percentile(one.extremes["maximum"][:][1::2], 90)) for one in feet) or 1.0


def _strip(study: Study) -> dict[str, dict[str, list[Any]]]:
    feet, span_s = study.recording.feet.items(), study.analysis.span_s
    lines = {side: signal_series(foot, "average", span_s, bins=_STRIP_BINS) for side, foot in feet}
    return {side: {name: listed(own[name].to_numpy(float).round(3)) for name in own} for side, own in lines.items()}


def clip(study: Study, start_s: float, end_s: float, *, top: float | None = None) -> dict[str, Any]:
    """Frames from ``start_s``, as many as fit one response. Pressures are a byte each, scaled to ``top``."""
    feet = study.recording.feet
    rate_hz = min(study.recording.rate_hz, MOST_FRAMES_PER_S)
    most_frames = MOST_BYTES * 0.75 // sum(len(foot.channels) + 25 for foot in feet.values())
    end_s = min(end_s, start_s + LONGEST_CLIP_S * max(1, 5 / rate_hz), start_s + most_frames / rate_hz)
    time_s = start_s + np.arange(max(int((end_s - start_s) * rate_hz), 0) + 1) / rate_hz
    top = top or _top(study)
    frames = {side: _foot_frames(study, foot, time_s, top) for side, foot in feet.items()}
    return {
        "start_s": start_s,
        "rate_hz": rate_hz,
        "frames": len(time_s),
        "top": top,
        "unit": study.foot.unit,
        "feet": frames,
        "strip": _strip(study),
    }


def _foot_frames(study: Study, foot: Foot, time_s: np.ndarray, top: float) -> dict[str, Any]:
    at, lost = _nearest_rows(foot, time_s)
    rows = slice(int(at[0]), int(at[-1]) + 1)
    sole = study.measures.scope.soles.get(foot.side)
    readings = np.maximum(np.nan_to_num(foot.readings(rows)[at - rows.start]), 0) * (sole.counted if sole else 1)
    levels = np.minimum(readings / top * (_MISSING - 1), _MISSING - 1)
    levels[lost] = _MISSING
    frames = {
        "geometry": _geometry(foot.side, sole.tiles if sole else None, tiled=_is_tiled(foot.layout)),
        "count": len(foot.channels),
        "levels": base64.b64encode(levels.round().astype(np.uint8).tobytes()).decode(),
    }
    if sole and "cop_x" in foot.signals:
        cop = _stored_cop(foot, at)
        if sole.fit:  # the stored one lies on the sheet, and the foot is drawn
            cop = np.where(np.isnan(cop), np.nan, readings @ sole.xy_mm / (readings.sum(axis=1, keepdims=True) + 1e-9))
        cop[lost] = np.nan
        frames |= dict(zip(("cop_x", "cop_y"), map(listed, from_above(cop, foot.side).round(1).T), strict=True))
    if mounting := study.survey.mountings[foot.side]:
        contacts = study.survey.contacts[foot.side]
        near = contacts[contacts["on_s"].between(time_s[0] - 2, time_s[-1] + 2) & contacts["stride_length_m"].notna()]
        if strides := list(orientation(foot, near, mounting)):
            angles = pd.concat(strides).sort_values("time_s")
            frames |= {
                name: listed(np.interp(time_s, angles["time_s"], angles[name]).round()) for name in ("pitch", "roll")
            }
    return frames
