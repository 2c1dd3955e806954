"""Combines the captures of one or more files into a recording."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from footfall.errors import ReadError
from footfall.formats.capture import ASSUMED_LAYOUT, Capture, Stream
from footfall.formats.clocks.clock import sampling_rate_hz
from footfall.formats.joining.grouping import complete_each_other, overlap
from footfall.formats.joining.inversion import looks_inverted
from footfall.formats.joining.motion_units import unit_scale
from footfall.formats.options import ReadOptions
from footfall.model.arrays import Spool, block_slices, discard, sample
from footfall.model.recording import Foot, Imu, Label, Recording
from footfall.model.reduce import block_extremes
from footfall.model.signals import unloaded_values, with_signals

_OTHER_SIDE = {"left": "right", "right": "left", "unknown": "unknown"}


def assemble(captures: list[Capture], options: ReadOptions, folder: Path | None) -> Recording:
    names = " and ".join(capture.name for capture in captures[:3])
    if len(captures) > 1 and not complete_each_other(captures):
        raise ReadError(f"{names} are not one session: they do not hold different feet, or pressure and motion.")
    streams = [stream for capture in captures for stream in capture.streams]
    pressure = [stream for stream in streams if not stream.motion]
    if not pressure:
        raise ReadError(f"{names}: There are only motion sensors here; add the pressure file of the same walk.")
    if any(overlap(captures[0], capture) <= 0 for capture in captures[1:]):
        raise ReadError(f"{names} are not one session: their clocks do not overlap.")
    main = next(capture for capture in captures if any(not stream.motion for stream in capture.streams))
    origin_s = min(stream.span_s[0] for stream in pressure)
    notes = [note for capture in captures for note in capture.notes]
    apart_s = max(stream.span_s[0] for stream in pressure) - origin_s
    if len(captures) > 1 and apart_s > 0.05 and origin_s < 3600 and not main.started:
        notes.append(
            f"The two files' clocks start {apart_s:.2f} s apart and are taken to be one clock. If each insole kept its "
            "own, step time and double support are wrong."
        )
    if options.layout and all(len(stream.channels) != len(options.layout) for stream in pressure):
        raise ReadError(
            f"The layout has {len(options.layout)} sensors, but the recording has {len(pressure[0].channels)} a foot."
        )
    feet = {}
    for stream in pressure:
        motion = [one for one in streams if one.motion and (one.side == stream.side or len(pressure) == 1)]
        side = options.side if options.side and len(pressure) == 1 else stream.side
        side = _OTHER_SIDE[side] if options.swap_sides else side
        foot = _foot(replace(stream, side=side), origin_s, options, main.format, folder, notes)
        own = min(motion, key=lambda one: one.side != stream.side, default=None)
        feet[side] = replace(foot, imu=_imu(own, side, origin_s, folder, notes)) if own else foot
    if len(pressure) > 1 and any(stream.motion and stream.side == "unknown" for stream in streams):
        notes.append("The motion sensors name neither foot, so they were left out.")
    labels = next((capture.labels for capture in captures if capture.labels), [])
    return Recording(
        main.format,
        dict(sorted(feet.items())),
        tuple(Label(round(one.start_s - origin_s, 6), round(one.end_s - origin_s, 6), one.label) for one in labels),
        tuple(dict.fromkeys(notes)),
        main.started,
        main.simulated,
    )


def _clock(stream: Stream, name: str, origin_s: float, folder: Path | None) -> np.ndarray:
    spool = Spool(folder, name, "<f8")
    for rows in block_slices(0, len(stream.time_s)):
        spool.append(np.round(stream.time_s[rows] - origin_s, 6))
    discard(stream.time_s)
    time_s = spool.finish()
    return time_s if isinstance(time_s, np.ndarray) else time_s.mapped()


def _foot(
    stream: Stream,
    origin_s: float,
    options: ReadOptions,
    format_name: str,
    folder: Path | None,
    notes: list[str],
) -> Foot:
    time_s = _clock(stream, f"{stream.side}-time", origin_s, folder)
    unit = options.unit or stream.unit
    seen = sample(stream.values)
    inverted = options.inverted
    if inverted is None:
        inverted = (
            unit == "counts" and format_name in ("table", "footfall", "fuzzy-labs") and bool(looks_inverted(seen))
        )
    if inverted:
        notes.append("The sensors read highest with no load on them, so their values were turned over.")
    layout = options.layout if options.layout and len(options.layout) == len(stream.channels) else stream.layout
    if layout and layout is options.layout:
        notes[:] = [note for note in notes if not note.startswith(ASSUMED_LAYOUT)]
    zero = unloaded_values(seen, unit=unit, inverted=inverted)
    rate_hz = sampling_rate_hz(time_s)
    foot = Foot(stream.side, time_s, stream.values, stream.channels, unit, unit, rate_hz, layout, zero, inverted)
    return with_signals(foot, folder, total_n=stream.total_n)


def _imu(stream: Stream, side: str, origin_s: float, folder: Path | None, notes: list[str]) -> Imu | None:
    seen = sample(stream.values, values=1_000_000)
    scales = np.ones(len(stream.channels), np.float32)
    groups = {}
    for kind, first in stream.motion.items():
        columns = slice(first, first + (1 if kind == "baro" else 3))
        own = seen[:, columns][~np.isnan(seen[:, columns]).any(axis=1)].astype(float)
        if len(own) < 10 or not own.any():
            continue
        scale = unit_scale(kind, own, stream.channels[first])
        if scale is None:
            notes.append(f"The unit of “{stream.channels[first]}” cannot be told, so that sensor was left out.")
        else:
            groups[kind], scales[columns] = first, scale
    if not groups:
        return None
    values, extremes = Spool(folder, f"{side}-imu"), Spool(folder, f"{side}-imu-extremes")
    for rows in block_slices(0, len(stream.values), len(scales)):
        block = stream.values[rows] * scales
        values.append(block)
        extremes.append(block_extremes(block))
    discard(stream.values)
    time_s = _clock(stream, f"{side}-imu-time", origin_s, folder)
    return Imu(time_s, values.finish(), groups, sampling_rate_hz(time_s), extremes.finish())
