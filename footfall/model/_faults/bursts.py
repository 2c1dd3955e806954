"""Bursts of values far beyond anything that the foot itself produces: corrupted packets, or a loose lead."""

from __future__ import annotations

import numpy as np

from footfall.model._faults.stretches import Spans
from footfall.model.arrays import reduce_spans, runs, sample
from footfall.model.recording import Foot

SUSPECT_RANGES = 2.0
WILD_RATIO, LASTING_WILD_RATIO = 3.0, 10.0
LONGEST_BURST_S = 0.5
LEAST_LEAP = 2.0
FEWEST_LEVELS = 20


def wild_bursts(foot: Foot) -> Spans:
    """One wild sensor shows in the highest reading, and a wild negative value in the average."""
    wild = np.zeros(len(foot.time_s), bool)
    for name in ("maximum", "average"):
        for start, stop in zip(*_bursts(foot.signals[name][:], foot.rate_hz), strict=True):
            wild[start:stop] = True
    return runs(wild)


def _bursts(signal: np.ndarray, rate_hz: float) -> Spans:
    """A hard landing may far exceed the usual load, but it builds up and dies away, and so sets a precedent.

    A burst leaps out of the usual range and back within a sample, to several times any precedent. The longer it lasts,
    the more it is like a rare step in a day of sitting, and the further out it must be.
    """
    seen = sample(signal, values=200_000)
    low, high = np.percentile(seen, (5, 95))
    size = np.abs(signal - np.float32(low))
    starts, stops = runs(size > SUSPECT_RANGES * (high - low))
    if not len(starts):
        return starts, stops
    peaks = reduce_spans(np.maximum, size, starts, stops)
    before = np.where(starts > 0, size[starts - 1], 0)
    after = np.where(stops < len(size), size[np.minimum(stops, len(size) - 1)], 0)
    leaps = (size[starts] > LEAST_LEAP * before) & (size[stops - 1] > LEAST_LEAP * after)
    brief = stops - starts <= LONGEST_BURST_S * rate_hz
    suspect = leaps & (brief | _holds_a_signal(seen, high - low))
    ordinary = size.max(where=size <= SUSPECT_RANGES * (high - low), initial=0)
    precedent = max(ordinary, peaks[~suspect].max(initial=0), FEWEST_LEVELS * resolution(seen))
    wild = suspect & (peaks > np.where(brief, WILD_RATIO, LASTING_WILD_RATIO) * precedent)
    return starts[wild], stops[wild]


def _holds_a_signal(seen: np.ndarray, spread: float) -> bool:
    """Whether the usual range is that of a foot's load, and not merely of the noise of an idle sensor."""
    return bool(spread > max(8 * np.median(np.abs(np.diff(seen))), FEWEST_LEVELS * resolution(seen)))


def resolution(seen: np.ndarray) -> float:
    """The smallest change that the signal shows, apart from rounding error."""
    changes = np.abs(np.diff(seen))
    changes = changes[changes > 1e-5 * np.median(np.abs(seen))]
    return float(np.percentile(changes, 2)) if len(changes) else np.inf
