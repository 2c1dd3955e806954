"""The live view's frame: the default analysis, run on the last few seconds."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from footfall.errors import ReadError
from footfall.formats.capture import Capture, Stream
from footfall.formats.clocks.clock import repair
from footfall.formats.joining.assemble import assemble
from footfall.layouts import built_in
from footfall.layouts.outline import seen_from_above
from footfall.live.protocol import Header
from footfall.measures.day.patterns import landings_s
from footfall.model.recording import Foot
from footfall.model.reduce import reduce_series
from footfall.present.playback import geometry
from footfall.present.series import ThresholdView, threshold_view
from footfall.study import Study
from footfall.vocabulary import known

WINDOW_S = 12.0
SHOWN_S = 8.0
SETTLED_S = 3.0
LOAD_BINS = 160  # 50 ms each, so that a hop's flight still shows
MOST_VALUES = 400_000


def advance(header: Header, rows: list[list[Any]], before: dict[str, Any] | None) -> dict[str, Any] | None:
    """The frame for the latest ``rows``, or None while they are too few.

    A step is added to the running total once it is ``SETTLED_S`` old; younger ones may still be revised.
    """
    try:
        study, origin_s = _study(header, rows)
    except ReadError:
        return None
    end_s = origin_s + study.recording.duration_s
    zero_s = before["zero_s"] if before else origin_s
    restarted = bool(before and end_s < before["end_s"] - WINDOW_S)
    settled_to_s = before["settled_to_s"] if before and not restarted else -1e300
    on_s = np.sort(np.concatenate([steps["on_s"].to_numpy() for steps in study.analysis.steps.values()])) + origin_s
    fresh_s = on_s[on_s > settled_to_s]
    settling_s = fresh_s[fresh_s < end_s - SETTLED_S]
    settled = (before["settled"] if before else 0) + len(settling_s)
    frame = describe(study, offset_s=origin_s - zero_s, steps=settled + len(fresh_s) - len(settling_s))
    return frame | {
        "end_s": end_s,
        "zero_s": zero_s,
        "settled": settled,
        "settled_to_s": float(settling_s[-1]) + 0.05 if len(settling_s) else settled_to_s,
        "top": max(frame["top"], before["top"] if before else 0),
        "simulated": header.simulated,
    }


def describe(study: Study, *, offset_s: float, steps: int, end_s: float | None = None) -> dict[str, Any]:
    """What the live page shows of a study up to ``end_s``, with ``offset_s`` added to its times."""
    end_s = study.recording.duration_s if end_s is None else end_s
    window_s = (end_s - SHOWN_S, end_s + 1e-6)
    recent = study.select(window_s=(end_s - 5, end_s + 1e-6))
    feet, top = {}, 0.0
    for side, foot in study.recording.feet.items():
        view = threshold_view(study, side, window_s, bins=300)
        (line,) = view.lines.values()
        rows = foot.rows(*window_s)
        current = rows.stop > rows.start and end_s - foot.time_s[rows.stop - 1] < foot.gap_s
        last = slice(max(rows.stop - 1, 0), max(rows.stop, 1))
        top = max(top, float(foot.signals["maximum"][rows].max(initial=0)))
        feet[side] = {
            "geometry": geometry(foot),
            "values": np.nan_to_num(foot.readings(last)[0]).round(2).tolist() if current else None,
            "cop": [
                known(seen_from_above(foot.signals["cop_x"][last], side)[0]),
                known(foot.signals["cop_y"][last][0]),
            ]
            if current and "cop_x" in foot.signals
            else None,
            "time_s": (line["time_s"] + offset_s).round(3).tolist(),
            "slope": [known(value) for value in line["value"].astype(float).round(3)],
            "high": float(view.thresholds["high"].iloc[-1]),
            "low": float(view.thresholds["low"].iloc[-1]),
            "steps_s": (view.steps["time_s"] + offset_s).tolist(),
            "steps_at": view.steps["value"].tolist(),
            "others": _marks(view.rejected[["time_s", "value"]], offset_s),
            "falls": _marks(view.falls[["time_s", "value", "counted"]], offset_s),
            "loads": _loads(foot, rows, offset_s),
        }
    return {
        "time_s": end_s + offset_s,
        "steps": steps * (2 if len(feet) == 1 else 1),
        "estimated": len(feet) == 1,
        "cadence_spm": known(recent.summary.cadence_spm),
        "unit": study.foot.unit,
        "load_unit": study.foot.load_unit,
        "top": top,
        "feet": feet,
        "simulated": study.recording.simulated,
    }


def _marks(table: pd.DataFrame, offset_s: float) -> list[list[float]]:
    return table.assign(time_s=table["time_s"] + offset_s).to_numpy(float).tolist()


def _loads(foot: Foot, rows: slice, offset_s: float) -> list[list[float]]:
    """Times and total loads, peaks kept. The page holds them against its limit, whatever the foot was doing."""
    time_s, load = reduce_series(foot.time_s[rows], foot.signals["load"][rows], gap_s=np.inf, bins=LOAD_BINS)
    return np.column_stack([time_s + offset_s, load]).round(3).tolist()


def replayed_frame(study: Study, elapsed_s: float) -> dict[str, Any]:
    """The frame of a finished study played in a loop, which needs no state and stores nothing."""
    laps, end_s = divmod(max(elapsed_s, 0) + 3, study.recording.duration_s)
    all_s = landings_s(study.analysis.steps)
    steps = int(laps) * len(all_s) + int(np.searchsorted(all_s, end_s))
    frame = describe(study, offset_s=laps * study.recording.duration_s, steps=steps, end_s=end_s)
    return frame | {"top": float(study.foot.extremes["maximum"][:].max())}


def threshold_views(frame: dict[str, Any]) -> dict[str, ThresholdView]:
    """A frame's differential in the form that the session page draws."""
    views = {}
    for side, own in frame["feet"].items():
        line = pd.DataFrame({"time_s": own["time_s"], "value": own["slope"]}, dtype=float)
        levels = pd.DataFrame(
            [
                {
                    "start_s": frame["time_s"] - SHOWN_S,
                    "end_s": frame["time_s"],
                    "high": own["high"],
                    "low": own["low"],
                }
            ]
        )
        steps = pd.DataFrame({"on_s": own["steps_s"], "time_s": own["steps_s"], "value": own["steps_at"], "reason": ""})
        others = pd.DataFrame(own.get("others"), columns=["time_s", "value"]).assign(on_s=np.nan, reason="")
        falls = pd.DataFrame(own.get("falls"), columns=["time_s", "value", "counted"]).astype({"counted": bool})
        views[side] = ThresholdView({"Change in average pressure": line}, levels, steps, others, falls)
    return views


def _study(header: Header, rows: list[list[Any]]) -> tuple[Study, float]:
    time_s = np.array([row[0] for row in rows], float)
    numbers = np.array(rows, object)
    streams = []
    for side, sensors in header.sensors.items():
        values = np.clip(numbers[:, [column.index for column in sensors]].astype(float), -1e12, 1e12).astype(np.float32)
        present = ~np.isnan(values).all(axis=1)
        if present.sum() >= 8:
            clock = repair(time_s[present])
            values = values[present] if clock.order is None else values[present][clock.order]
            layout = built_in("smart-insole-48") if len(sensors) == 48 else None
            streams.append(
                Stream(side, clock.time_s, values, tuple(column.name for column in sensors), header.unit, layout)
            )
    if not streams:
        raise ReadError("Too few samples so far.")
    capture = Capture("footfall", streams)
    origin_s = capture.span_s[0]
    options = header.read_options
    if options.layout and all(len(options.layout) != len(stream.channels) for stream in streams):
        options = replace(options, layout=None)
    return Study.of(assemble([capture], options, None)), origin_s
