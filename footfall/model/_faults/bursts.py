"""Bursts of values far beyond anything that the foot itself produces: corrupted packets, or a loose lead."""

from __future__ import annotations

import numpy as np

from footfall.model._faults.stretches import Spans
from footfall.model.arrays import block_slices, reduce_spans, runs, sample
from footfall.model.recording import Foot
from footfall.model.reduce import BLOCK_ROWS

SUSPECT_RANGES = 2.0
WILD_RATIO, LASTING_WILD_RATIO = 3.0, 10.0
LONGEST_BURST_S = 0.5
LEAST_LEAP = 2.0
FEWEST_LEVELS = 20
MOST_BURSTS_AT_REST = 5
SHORTEST_STANCE_S, LONGEST_STRIDE_S, FEWEST_STRIDES = 0.2, 4.0, 3


def wild_bursts(foot: Foot) -> Spans:
    """A hard landing may far exceed the usual load, but it builds up and dies away, and so sets a precedent.

    A burst leaps out of the usual range and back within a sample, to several times any precedent. The longer it lasts,
    the further out it must be. Among idle sensors, many or lasting leaps are the only steps of a day of sitting.
    """
    seen = sample(foot.signals["maximum"], values=200_000)
    low, high = np.percentile(seen, (10, 90))
    size = _furthest_sensor(foot, float(low), SUSPECT_RANGES * (high - low))
    starts, stops = runs(size > SUSPECT_RANGES * (high - low))
    if not len(starts):
        return starts, stops
    peaks = reduce_spans(np.maximum, size, starts, stops)
    before = np.where(starts > 0, size[starts - 1], 0)
    after = np.where(stops < len(size), size[np.minimum(stops, len(size) - 1)], 0)
    leaps = (size[starts] > LEAST_LEAP * before) & (size[stops - 1] > LEAST_LEAP * after)
    brief = stops - starts <= LONGEST_BURST_S * foot.rate_hz
    suspect = leaps & (_holds_a_signal(seen, high - low) | (brief & (leaps.sum() <= MOST_BURSTS_AT_REST)))
    suspect &= ~_in_a_walk(starts / foot.rate_hz, stops / foot.rate_hz)
    ordinary = size.max(where=size <= SUSPECT_RANGES * (high - low), initial=0)
    precedent = max(ordinary, peaks[~suspect].max(initial=0), FEWEST_LEVELS * resolution(seen))
    wild = suspect & (peaks > np.where(brief, WILD_RATIO, LASTING_WILD_RATIO) * precedent)
    return starts[wild], stops[wild]


def _in_a_walk(starts_s: np.ndarray, stops_s: np.ndarray) -> np.ndarray:
    """At a slow rate every stance leaps. But stances last, and follow each other stride after stride."""
    lasting = stops_s - starts_s >= SHORTEST_STANCE_S
    train = np.cumsum(np.diff(starts_s[lasting], prepend=-np.inf) > LONGEST_STRIDE_S)
    lasting[lasting] = np.bincount(train)[train] > FEWEST_STRIDES
    return lasting


def _furthest_sensor(foot: Foot, low: float, suspect: float) -> np.ndarray:
    """How far from ``low`` each sample reaches. Single sensors are read only in blocks that go far below zero."""
    size = np.abs(foot.signals["maximum"][:] - np.float32(low))
    for first, last in zip(*runs(foot.extremes["sensors"][:][::2].min(axis=1) < -suspect), strict=True):
        for rows in block_slices(first * BLOCK_ROWS, min(last * BLOCK_ROWS, len(size)), len(foot.channels)):
            size[rows] = np.fmax(size[rows], -np.fmin.reduce(foot.readings(rows), axis=1))
    return size


def _holds_a_signal(seen: np.ndarray, spread: float) -> bool:
    """Whether the usual range is that of a foot's load, and not merely of the noise of an idle sensor."""
    return bool(spread > max(8 * np.median(np.abs(np.diff(seen))), FEWEST_LEVELS * resolution(seen)))


def resolution(seen: np.ndarray) -> float:
    """The smallest change that the signal shows, apart from rounding error."""
    changes = np.abs(np.diff(seen))
    changes = changes[changes > 1e-5 * np.median(np.abs(seen))]
    return float(np.percentile(changes, 2)) if len(changes) else np.inf
