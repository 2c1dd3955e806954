"""Scores a count against what two calibrated feet show beyond doubt, with no code in common with the counter.

It also splices short pieces of real walks and stands together, for want of recordings of everyday movement.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from footfall.formats.capture import Capture, Stream
from footfall.formats.joining.assemble import assemble
from footfall.formats.options import ReadOptions
from footfall.model.recording import Recording

RATE_HZ = 100.0
NO_LOAD, KEPT_LOAD, CARRYING, TAKES_WEIGHT = 0.1, 0.2, 0.6, 0.4
"""In body weights."""
SWING_S, TURN_S, LOADING_S, MATCH_S = (0.2, 1.2), 1.5, 0.5, 0.25
SIDES = ("left", "right")


@dataclass(frozen=True)
class Score:
    unmistakable: int = 0
    found: int = 0
    counted: int = 0
    kept_load: int = 0

    def __add__(self, other: Score) -> Score:
        return Score(*(one + two for one, two in zip(vars(self).values(), vars(other).values(), strict=True)))

    @property
    def found_pct(self) -> float:
        return 100 * self.found / self.unmistakable

    @property
    def kept_load_pct(self) -> float:
        return 100 * self.kept_load / self.counted


def in_body_weights(recording: Recording) -> np.ndarray:
    """Both feet's loads on one even clock, a row a foot, above each foot's second percentile if it ever unloads."""
    time_s = np.arange(0, recording.duration_s, 1 / RATE_HZ)
    feet = [recording.feet[side] for side in SIDES]
    loads = np.array([np.interp(time_s, foot.time_s, foot.signals["load"][:]) for foot in feet])
    low, high = np.percentile(loads, (2, 98), axis=1, keepdims=True)
    loads -= np.where(low < 0.35 * high, low, 0)
    return loads / np.median(loads.sum(axis=0))


def unmistakable_s(loads: np.ndarray) -> list[np.ndarray]:
    """Each foot's landings after a full swing at no load, the other carrying the body and the feet taking turns."""
    landings = []
    for own, other in (loads, loads[::-1]):
        edges = np.flatnonzero(np.diff(own < NO_LOAD, prepend=False, append=False)).reshape(-1, 2)
        swings = [
            stop / RATE_HZ
            for start, stop in edges
            if start > 0
            and SWING_S[0] <= (stop - start) / RATE_HZ <= SWING_S[1]
            and other[start:stop].mean() > CARRYING
            and own[stop : stop + round(LOADING_S * RATE_HZ)].max(initial=0) > TAKES_WEIGHT
        ]
        landings.append(np.array(swings))
    return [own[_apart_s(own, other) < TURN_S] for own, other in (landings, landings[::-1])]


def kept_load(load: np.ndarray, on_s: np.ndarray) -> np.ndarray:
    """Whether the foot kept over a fifth of the body's weight through the half second before each landing."""
    rows = np.round(on_s * RATE_HZ).astype(int)[:, None] + np.arange(-round(LOADING_S * RATE_HZ), 3)
    return load[np.clip(rows, 0, len(load) - 1)].min(axis=1) > KEPT_LOAD


def score(loads: np.ndarray, counted_s: list[np.ndarray]) -> Score:
    total = Score()
    for load, true_s, on_s in zip(loads, unmistakable_s(loads), counted_s, strict=True):
        found = _apart_s(true_s, on_s) <= MATCH_S
        total += Score(len(true_s), int(found.sum()), len(on_s), int(kept_load(load, on_s).sum()))
    return total


def spliced(walks: list[np.ndarray], stands: list[np.ndarray], seed: int, bouts: int = 25) -> np.ndarray:
    """Three to ten steps of one walker after another, played at 0.75 to 1.6 times their speed.

    Between them come stands, whose sway is enlarged until a foot keeps as little as a quarter of the weight.
    Every piece is cut where the feet share the load equally.
    """
    rng, pieces = np.random.default_rng(seed), []
    for _ in range(bouts):
        walk, stand = walks[rng.integers(len(walks))], stands[rng.integers(len(stands))]
        even = np.flatnonzero(np.diff(walk[0] > walk[1]))
        steps = min(int(rng.integers(3, 11)), len(even) - 1)
        first = rng.integers(len(even) - steps)
        rows = np.arange(even[first], even[first + steps], rng.uniform(0.75, 1.6))
        pieces.append([np.interp(rows, np.arange(walk.shape[1]), foot) for foot in walk])
        start = rng.integers(stand.shape[1] // 2)
        sway = (stand[0] - stand[1])[start : start + round(rng.uniform(0.6, 5) * RATE_HZ)]
        sway = sway - np.linspace(sway[0], sway[-1], len(sway))
        sway *= rng.uniform(0.02, 0.25) / np.abs(sway).max()
        pieces.append([0.5 + sway, 0.5 - sway])
    return np.hstack(pieces)


def worn(loads: np.ndarray, seed: int) -> Recording:
    """As insoles in tight shoes might record them: each foot with a gain of its own and an offset that wanders."""
    rng, time_s = np.random.default_rng(seed), np.arange(loads.shape[1]) / RATE_HZ
    streams = []
    for side, load in zip(SIDES, loads, strict=True):
        offset_n = rng.uniform(40, 160) + 40 * np.sin(time_s / rng.uniform(4, 12) + rng.uniform(0, 6))
        newtons = (700 * rng.uniform(0.85, 1.15) * load + offset_n).astype(np.float32)
        streams.append(Stream(side, time_s.copy(), newtons[:, None], ("force",), "N"))
    return assemble([Capture("table", streams)], ReadOptions(inverted=False), None)


def _apart_s(times_s: np.ndarray, among_s: np.ndarray) -> np.ndarray:
    return np.abs(times_s[:, None] - among_s).min(axis=1, initial=np.inf)
