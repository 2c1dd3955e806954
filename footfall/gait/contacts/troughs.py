"""Troughs: the stretches in which a foot's load has fallen away, and their shape.

A comment says why its limit is there. The exact values were chosen on the development recordings, not derived.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from footfall.gait._neighbours import MAX_STRIDE_S
from footfall.gait.filters import gap_rows, samples, shifted, smooth, switches
from footfall.model.arrays import reduce_spans, runs

# What a sampling rate can show
MIN_GAIT_RATE_HZ = 4.0  # a sample every 0.25 s; much slower, and a whole swing can fall between two
MIN_SHAPE_RATE_HZ = 8.0  # three samples in such a swing: the fewest that tell a flat floor from a bowl
MIN_HISS_RATE_HZ = 15.0  # any slower, and what changes from sample to sample is the gait, not the noise
LONGEST_STRIDE_SAMPLES = 8  # at the slowest rates, a cycle must be allowed this many samples to show at all

# The trace
SHARP_SMOOTHING_S = 0.006  # takes the edge off noise, but smears a landing by less than a sample at 100 Hz
HISS_PERCENTILE = 25  # of the second differences: the calm quarter, in which the load is not changing
FEWEST_HISS_SAMPLES = 11  # a quartile of fewer says nothing
NOISE_SAMPLES = 200_000  # enough to judge a sensor by, without reading a whole day
FEWEST_ANALOGUE_LEVELS = 32  # a few on/off switches have fewer, and repeat their reading however often they are read
HIDING_GAP_LIMITS = 2  # twice the shortest gap, so half a second at usual rates: room for a whole swing
USUAL_RANGE_PERCENTILES = (2, 98)  # wild values are rarer than this, so they do not widen the range
WILD_RANGES = 4.0  # beyond the usual range; a hard landing amid walking stays within it
LONGEST_WILD_S = 0.1  # anything longer may be a real contact, as in a short walk amid hours of sitting

# The shape of a trough
LONGEST_SWING_S = 1.5  # about twice the swing of a very slow walk
BOWL_ROUNDNESS = 0.27  # parts a flat swing, near 0, from the bowl of a sway: a parabola gives a third
SWING_WINDOW_S = 1.0  # only the end of a longer trough is measured, since the level drifts in a rest
STANCE_WINDOW_S = 2.0  # and only the start of a longer contact, which has by then become a stand
FLANK_S = 0.3  # taken in on either side, for the part of a bowl above the level at which it was found
ROUNDNESS_SAMPLES = 48  # spread over each trough, so that cost does not grow with the rate
LOWER_PART_HEIGHTS = 0.4  # roundness is judged below this, clear of the stance's own shape
DEEPEST_PART_HEIGHTS = 0.15  # and again below this, in case the sensors read little of mid-stance
DEEPEST_PART_PENALTY = 1.5  # few samples of a bowl lie so deep, and by chance they can look flatter than it is

# Guards for the arithmetic, too small to decide anything
TINY_LOAD = 1e-30  # stands in for zero under a division, in any unit
INSTANT_S = 1e-3  # stands in for zero under a logarithm


def longest_stride_s(rate_hz: float) -> float:
    """The longest time between a foot's landings that is a stride and not a pause."""
    return max(MAX_STRIDE_S, LONGEST_STRIDE_SAMPLES / rate_hz)


@dataclass(frozen=True)
class Trace:
    """One foot's total load: ``smoothed`` to find events in, and ``sharp`` enough to time them by.

    ``gaps`` are the rows that follow a gap, and ``hiss`` is the noise. A ``calibrated`` load has a true zero.
    ``update_hz`` is how often a new reading comes, which is below ``rate_hz`` if a logger writes each several times.
    """

    time_s: np.ndarray
    smoothed: np.ndarray
    sharp: np.ndarray
    gaps: np.ndarray
    hiss: float
    rate_hz: float
    update_hz: float
    gap_s: float
    calibrated: bool

    @classmethod
    def of(cls, time_s: np.ndarray, load: np.ndarray, *, rate_hz: float, gap_s: float, calibrated: bool) -> Trace:
        load = _without_wild_values(load, rate_hz)
        gaps, hiss = gap_rows(time_s, gap_s), _hiss(load, rate_hz)
        smoothed, sharp = smooth(load, rate_hz=rate_hz), smooth(load, rate_hz=rate_hz, sigma_s=SHARP_SMOOTHING_S)
        return cls(time_s, smoothed, sharp, gaps, hiss, rate_hz, _update_hz(load, rate_hz), gap_s, calibrated)

    def at_s(self, rows: np.ndarray) -> np.ndarray:
        """The time of each row; one past the last stands for the end."""
        return self.time_s[np.minimum(rows, len(self.time_s) - 1)]

    def stretch_of(self, rows: np.ndarray) -> np.ndarray:
        """The number of gaps before each row. Rows with the same number have no gap between them."""
        return np.searchsorted(self.gaps, rows, "right")

    def recorded_since(self, rows: np.ndarray) -> np.ndarray:
        """For each row, the first after the last gap that is long enough to hide a whole swing or stance."""
        lengths_s = self.time_s[self.gaps] - self.time_s[self.gaps - 1]
        long_gaps = self.gaps[lengths_s > HIDING_GAP_LIMITS * self.gap_s]
        return np.append(0, long_gaps)[np.searchsorted(long_gaps, rows, "right")]


@dataclass(frozen=True)
class Troughs:
    """Sample numbers: the load is off from each of ``lifts`` to the same entry of ``ons``, then on until ``offs``.

    ``last_lift`` begins a trough that the recording's end cuts off; without one it is the number of rows.
    """

    lifts: np.ndarray
    ons: np.ndarray
    last_lift: int

    @classmethod
    def between(cls, loaded: np.ndarray, unloaded: np.ndarray) -> Troughs:
        """The troughs that two masks over the samples give. Where neither holds, the foot stays as it was."""
        rows, rising = switches(loaded, unloaded)
        begins_loaded = len(rows) > 0 and rising[0]
        if begins_loaded:
            rows = rows[1:]
        lifts, ons = rows[0::2], rows[1::2]
        ends_unloaded = len(lifts) > len(ons)
        return cls(lifts[: len(ons)], ons, int(lifts[-1]) if ends_unloaded else len(loaded))

    @property
    def offs(self) -> np.ndarray:
        """Where the contact after each trough ends."""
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
    def of(cls, trace: Trace, troughs: Troughs) -> Shapes:
        load, ons = trace.smoothed, troughs.ons
        starts = np.maximum(troughs.lifts, ons - samples(SWING_WINDOW_S, trace.rate_hz))
        ends = stance_ends(trace, troughs)
        valley = reduce_spans(np.minimum, load, starts, ons).astype(float)
        height = np.maximum(reduce_spans(np.maximum, load, ons, ends) - valley, TINY_LOAD)
        cycle_sum = reduce_spans(np.add, load, starts, ons) + reduce_spans(np.add, load, ons, ends)
        return cls(valley, height, cycle_sum / (ends - starts) - valley)

    def roundness(self, trace: Trace, troughs: Troughs) -> np.ndarray:
        """How full the lower part of each trough is, whatever level it was found at.

        A bowl is as round at any depth. A swing need be flat at only one, as a few sensors can read little of a stance.
        """
        flank = samples(FLANK_S, trace.rate_hz)
        starts = np.maximum(troughs.lifts - flank, troughs.ons - samples(SWING_WINDOW_S, trace.rate_hz))
        starts = np.maximum(starts, shifted(troughs.ons, 1, 0))
        ends = np.minimum(troughs.ons + flank, troughs.offs - 1)
        rows = np.linspace(starts, ends, ROUNDNESS_SAMPLES, axis=1).round().astype(np.int32)
        load_heights = (trace.smoothed[rows] - self.valley[:, None]).clip(0) / self.height[:, None]
        lower, deepest = _fullness(load_heights, LOWER_PART_HEIGHTS), _fullness(load_heights, DEEPEST_PART_HEIGHTS)
        return np.minimum(lower, DEEPEST_PART_PENALTY * deepest)


def stance_ends(trace: Trace, troughs: Troughs) -> np.ndarray:
    """Where each contact ends, or where it has become a stand."""
    return np.minimum(troughs.offs, troughs.ons + samples(STANCE_WINDOW_S, trace.rate_hz))


def _fullness(loads: np.ndarray, brim: float) -> np.ndarray:
    """For each row, the mean of the loads that lie below ``brim``, as a share of it."""
    shares = loads / brim
    below = shares < 1
    return np.where(below, shares, 0).sum(axis=1) / np.maximum(np.count_nonzero(below, axis=1), 1)


def _hiss(load: np.ndarray, rate_hz: float) -> float:
    """The size of the noise, from second differences, which a steady rise does not show in; 0 if it cannot be told."""
    if rate_hz < MIN_HISS_RATE_HZ or len(load) < FEWEST_HISS_SAMPLES:
        return 0.0
    return float(np.percentile(np.abs(np.diff(load[:NOISE_SAMPLES], n=2)), HISS_PERCENTILE))


def _update_hz(load: np.ndarray, rate_hz: float) -> float:
    """How often the reading usually changes, on sensors fine enough to change whenever a moving foot is read."""
    load = load[:NOISE_SAMPLES]
    changes = np.flatnonzero(np.diff(load))
    if len(np.unique(load[changes])) < FEWEST_ANALOGUE_LEVELS:
        return rate_hz
    return rate_hz / float(np.median(np.diff(changes)))


def _without_wild_values(load: np.ndarray, rate_hz: float) -> np.ndarray:
    """The load with each brief, wild run held at the value before it.

    No foot gives several times its usual range for a few hundredths of a second.
    """
    low, high = np.percentile(load[:: len(load) // NOISE_SAMPLES + 1], USUAL_RANGE_PERCENTILES)
    margin = WILD_RANGES * (high - low)
    starts, stops = runs((load > high + margin) | (load < low - margin))
    brief = stops - starts <= LONGEST_WILD_S * rate_hz
    if not (high > low and brief.any()):
        return load
    starts, stops = starts[brief], stops[brief]
    lengths = stops - starts
    wild_rows = np.repeat(stops - np.cumsum(lengths), lengths) + np.arange(lengths.sum())
    sound_rows = np.where(starts > 0, starts - 1, stops)
    mended = load.copy()
    mended[wild_rows] = np.repeat(load[sound_rows], lengths)
    return mended
