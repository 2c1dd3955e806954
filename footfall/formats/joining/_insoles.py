"""Sorts the captures' streams into insoles, and makes a foot of each."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from footfall.errors import ReadError
from footfall.formats.capture import Capture, Stream
from footfall.formats.clocks.clock import sampling_rate_hz
from footfall.formats.joining.grouping import complete_each_other, overlap
from footfall.formats.joining.motion_units import unit_scale
from footfall.formats.options import ReadOptions
from footfall.formats.tables.reading.verdict import looks_inverted
from footfall.model.arrays import Spool, block_slices, sample
from footfall.model.faults import Fault, Stretches
from footfall.model.recording import GUESSED_FORMATS, Foot, Imu
from footfall.model.reduce import block_extremes
from footfall.model.signals import unloaded_values, with_signals

_VALUES_TO_TELL_INVERSION = 500_000  # dozens of strides from across the recording, even of a hundred sensors
_OTHER_SIDE = {"left": "right", "right": "left", "unknown": "unknown"}


@dataclass
class Insole:
    """One foot's streams and the files that they came from.

    ``origin_s`` is what its clock reads at the recording's first sample; the times of ``faults`` count from there.
    """

    capture: Capture
    pressure: Stream
    motion_capture: Capture
    motion: Stream | None
    origin_s: float = 0.0
    faults: dict[Fault, Stretches] = field(default_factory=dict)


def sort_into_insoles(captures: list[Capture], options: ReadOptions) -> dict[str, Insole]:
    """Each foot's streams, under the side that the options give it."""
    names = " and ".join(capture.name for capture in captures[:3])
    if len(captures) > 1 and not complete_each_other(captures):
        raise ReadError(f"{names} are not one session: they do not hold different feet, or pressure and motion.")
    streams = [(capture, stream) for capture in captures for stream in capture.streams]
    pressure = [(capture, stream) for capture, stream in streams if not stream.motion]
    if not pressure:
        raise ReadError(f"{names}: There are only motion sensors here; add the pressure file of the same walk.")
    if options.layout and all(len(stream.channels) != len(options.layout) for _, stream in pressure):
        found = len(pressure[0][1].channels)
        raise ReadError(f"The layout has {len(options.layout)} sensors, but the recording has {found} a foot.")
    insoles = {}
    for capture, stream in pressure:
        fitting = [one for one in streams if one[1].motion and (one[1].side == stream.side or len(pressure) == 1)]
        source, motion = min(fitting, key=lambda one: one[1].side != stream.side, default=(capture, None))
        if source is not capture and overlap(capture, source) <= 0:
            raise ReadError(f"{names} are not one session: their clocks do not overlap.")
        side = options.side if options.side and len(pressure) == 1 else stream.side
        side = _OTHER_SIDE[side] if options.swap_sides else side
        insoles[side] = Insole(capture, replace(stream, side=side), source, motion)
    return insoles


def clock_from(stream: Stream, name: str, origin_s: float, folder: Path | None) -> np.ndarray:
    spool = Spool(folder, name, "<f8")
    for rows in block_slices(0, len(stream.time_s)):
        spool.append(np.round(stream.time_s[rows] - origin_s, 6))
    time_s = spool.finish()
    return time_s if isinstance(time_s, np.ndarray) else time_s.mapped()


def build_foot(insole: Insole, options: ReadOptions, folder: Path | None) -> Foot:
    stream, format_name = insole.pressure, insole.capture.format
    time_s = clock_from(stream, f"{stream.side}-time", insole.origin_s, folder)
    unit = options.unit or stream.unit
    seen = sample(stream.values)
    inverted = insole.capture.inverted if options.inverted is None else options.inverted
    if inverted is None:
        may_be = unit == "counts" and format_name in GUESSED_FORMATS
        inverted = may_be and looks_inverted(sample(stream.values, values=_VALUES_TO_TELL_INVERSION))
    layout = options.layout if options.layout and len(options.layout) == len(stream.channels) else stream.layout
    zero = unloaded_values(seen, unit=unit, inverted=inverted)
    rate_hz = sampling_rate_hz(time_s)
    foot = Foot(stream.side, time_s, stream.values, stream.channels, unit, unit, rate_hz, layout, zero, inverted)
    return with_signals(foot, folder, total_n=stream.total_n)


def build_imu(stream: Stream, side: str, origin_s: float, folder: Path | None, notes: list[str]) -> Imu | None:
    seen = sample(stream.values, values=1_000_000)
    scales = np.ones(len(stream.channels), np.float32)
    groups = {}
    for kind, first in stream.motion.items():
        columns = slice(first, first + (1 if kind == "baro" else 3))
        own = seen[:, columns][~np.isnan(seen[:, columns]).any(axis=1)].astype(float)
        own = own if kind == "gyro" else own[own.any(axis=1)]  # only a gyroscope can really read zero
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
    time_s = clock_from(stream, f"{side}-imu-time", origin_s, folder)
    return Imu(time_s, values.finish(), groups, sampling_rate_hz(time_s), extremes.finish())
