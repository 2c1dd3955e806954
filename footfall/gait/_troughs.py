"""Troughs: the stretches in which a foot's load has fallen away, and their shape."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from footfall.gait.filters import gap_rows, running_median, samples, shifted, smooth, switches
from footfall.model.arrays import reduce_spans, runs

MIN_GAIT_RATE_HZ = 4.0
MIN_SHAPE_RATE_HZ = 8.0
MAX_STRIDE_S, LONGEST_SWING_S = 4.0, 1.5
ROUNDED = 0.27
"""The roundness that parts a flat swing, near 0, from the bowl of a sway, near a third."""
_SHARP_S, _MIN_HISS_RATE_HZ = 0.006, 15.0
_WILD_RANGES, _WILD_S = 4.0, 0.1
_LOWER_PARTS, _FLANK_S, _PROBES = (0.4, 0.15), 0.3, 48
_DEEP_DOUBT = 1.5  # few samples of a bowl lie so deep, and by chance they can look flatter than it is
_SWING_WINDOW_S, _STANCE_WINDOW_S = 1.0, 2.0


@dataclass(frozen=True)
class Trace:
    """One foot's total load: ``smoothed`` to find events in, and ``sharp`` enough to time them by.

    ``gaps`` are the rows that follow a gap, and ``hiss`` is the noise. A ``calibrated`` load has a true zero.
    """

    time_s: np.ndarray
    smoothed: np.ndarray
    sharp: np.ndarray
    gaps: np.ndarray
    hiss: float
    rate_hz: float
    gap_s: float
    calibrated: bool

    @classmethod
    def of(cls, time_s: np.ndarray, load: np.ndarray, *, rate_hz: float, gap_s: float, calibrated: bool) -> Trace:
        gaps, load = gap_rows(time_s, gap_s), _without_wild_values(load, rate_hz)
        resolved = rate_hz >= _MIN_HISS_RATE_HZ and len(load) > 10
        hiss = float(np.percentile(np.abs(np.diff(load[:200_000], 2)), 25)) if resolved else 0.0
        smoothed, sharp = smooth(load, rate_hz=rate_hz), smooth(load, rate_hz=rate_hz, sigma_s=_SHARP_S)
        return cls(time_s, smoothed, sharp, gaps, hiss, rate_hz, gap_s, calibrated)

    def at_s(self, rows: np.ndarray) -> np.ndarray:
        """The time of each row; one past the last stands for the end."""
        return self.time_s[np.minimum(rows, len(self.time_s) - 1)]

    def seen_since(self, rows: np.ndarray) -> np.ndarray:
        """For each row, the first after the last gap that is long enough to hide a whole swing or stance."""
        long = self.gaps[self.time_s[self.gaps] - self.time_s[self.gaps - 1] > 2 * self.gap_s]
        return np.append(0, long)[np.searchsorted(long, rows, "right")]


@dataclass(frozen=True)
class Troughs:
    """The load is off from each of ``lifts`` to the same entry of ``ons``, and then on until that of ``offs``.

    ``last_lift`` begins a trough that the recording's end cuts off; without one it is the number of rows.
    """

    lifts: np.ndarray
    ons: np.ndarray
    last_lift: int

    @classmethod
    def between(cls, loaded: np.ndarray, unloaded: np.ndarray) -> Troughs:
        """From two masks over the samples. Where neither holds, the foot stays as it was."""
        rows, rising = switches(loaded, unloaded)
        rows = rows[1:] if len(rows) and rising[0] else rows
        lifts, ons = rows[0::2], rows[1::2]
        return cls(lifts[: len(ons)], ons, int(lifts[-1]) if len(lifts) > len(ons) else len(loaded))

    @property
    def offs(self) -> np.ndarray:
        return np.append(self.lifts, self.last_lift)[1:]

    def filled(self, dips: np.ndarray) -> Troughs:
        """Without these troughs: the contacts on either side of each become one."""
        return Troughs(self.lifts[~dips], self.ons[~dips], self.last_lift)

    def bridged(self, touches: np.ndarray) -> Troughs:
        """Without the contacts that follow these troughs: the troughs on either side of each become one."""
        lifts = np.append(self.lifts, self.last_lift)[~np.append(False, touches)]
        return Troughs(lifts[:-1], self.ons[~touches], int(lifts[-1]))

    def joined(self, more: Troughs) -> Troughs:
        """With further troughs, which lie within contacts."""
        lifts, ons = np.append(self.lifts, more.lifts), np.append(self.ons, more.ons)
        return Troughs(np.sort(lifts), np.sort(ons), self.last_lift)


@dataclass(frozen=True)
class Shapes:
    """Of each trough: its lowest load, how far the load then rises, and the mean above it over the whole cycle."""

    valley: np.ndarray
    height: np.ndarray
    mean: np.ndarray

    @classmethod
    def of(cls, trace: Trace, found: Troughs) -> Shapes:
        load, ons = trace.smoothed, found.ons
        starts = np.maximum(found.lifts, ons - samples(_SWING_WINDOW_S, trace.rate_hz))
        ends = stance_ends(trace, found)
        valley = reduce_spans(np.minimum, load, starts, ons).astype(float)
        swing, stance = reduce_spans(np.add, load, starts, ons), reduce_spans(np.add, load, ons, ends)
        return cls(
            valley,
            np.maximum(reduce_spans(np.maximum, load, ons, ends) - valley, 1e-30),
            (swing + stance) / (ends - starts) - valley,
        )

    def roundness(self, trace: Trace, found: Troughs) -> np.ndarray:
        """How full the lower part of each trough is, whatever level it was found at.

        A bowl is as round at any depth. A swing need be flat at only one, as a few sensors can read little of a stance.
        """
        margin = samples(_FLANK_S, trace.rate_hz)
        starts = np.maximum(found.lifts - margin, found.ons - samples(_SWING_WINDOW_S, trace.rate_hz))
        starts, ends = np.maximum(starts, shifted(found.ons, 1, 0)), np.minimum(found.ons + margin, found.offs - 1)
        rows = np.linspace(starts, ends, _PROBES, axis=1).round().astype(np.int32)
        share = (trace.smoothed[rows] - self.valley[:, None]).clip(0) / self.height[:, None]
        whole, deep = (_mean_below_one(share / part) for part in _LOWER_PARTS)
        return np.minimum(whole, _DEEP_DOUBT * deep)


def _mean_below_one(level: np.ndarray) -> np.ndarray:
    return (level * (level < 1)).sum(axis=1) / np.maximum((level < 1).sum(axis=1), 1)


def stance_ends(trace: Trace, found: Troughs) -> np.ndarray:
    """Where each contact ends, or where it has become a stand."""
    return np.minimum(found.offs, found.ons + samples(_STANCE_WINDOW_S, trace.rate_hz))


def bout_numbers(on_s: np.ndarray, pause_s: float = MAX_STRIDE_S) -> np.ndarray:
    """The bout of each landing. A pause begins a new one."""
    return np.cumsum(np.diff(on_s, prepend=-np.inf) > pause_s)


def spaced(values: np.ndarray, bouts: np.ndarray, room: int) -> tuple[np.ndarray, np.ndarray]:
    """The values with ``room`` blanks between bouts, and the place that each then has."""
    places = np.arange(len(values)) + bouts * room
    apart = np.full(places.max(initial=0) + 1, np.nan)
    apart[places] = values
    return apart, places


def bout_median(values: np.ndarray, bouts: np.ndarray, size: int) -> np.ndarray:
    """A running median that does not reach into another bout."""
    apart, places = spaced(values, bouts, size // 2)
    return running_median(apart, size)[places]


def _without_wild_values(load: np.ndarray, rate_hz: float) -> np.ndarray:
    """No foot gives several times its usual range for a few hundredths of a second, so such values are bridged."""
    low, high = np.percentile(load[:: len(load) // 200_000 + 1], (2, 98))
    wild = (load > high + _WILD_RANGES * (high - low)) | (load < low - _WILD_RANGES * (high - low))
    starts, stops = runs(wild)
    brief = (stops - starts <= _WILD_S * rate_hz) & (high > low)
    if not brief.any():
        return load
    starts, stops = starts[brief], stops[brief]
    lengths = stops - starts
    rows = np.repeat(stops - np.cumsum(lengths), lengths) + np.arange(lengths.sum())
    load = load.copy()
    load[rows] = np.repeat(load[np.where(starts > 0, starts - 1, stops)], lengths)
    return load
