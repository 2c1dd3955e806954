"""How far one foot's clock must move for the two feet to take turns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from footfall.model.recording import Foot
from footfall.model.reduce import BLOCK_ROWS

WINDOW_S = 240.0
IN_TURN = 0.5
CLEARLY_BETTER = 0.75
SHORTEST_OVERLAP_S = 3.0
UNSETTLED = "Steady strides look alike, so the feet may still be whole strides apart"
_GRID_HZ = 50.0
_TREND_S = 2.5
_SHIFT_NOTE = "The right foot's clock was shifted by "


@dataclass(frozen=True)
class Alignment:
    """``shift_s`` is to be added to the right clock.

    ``fit`` runs from 1, where either foot unloads just as the other loads, to −1 where they load together;
    ``fit_before`` is that of the clocks as they were. Strides resemble each other, so unless a start, a stop or uneven
    strides have ``settled`` it, the shift is only known up to whole strides, and is the smallest that fits.
    """

    shift_s: float
    fit: float
    fit_before: float
    settled: bool


def align(left: Foot, right: Foot, *, reach_s: float, window_s: tuple[float, float] | None = None) -> Alignment | None:
    """The best shift of at most ``reach_s``, judged on a few minutes; None if the feet take turns under none."""
    start_s, end_s = window_s or _liveliest(left)
    reach = round(reach_s * _GRID_HZ)
    grid_s = start_s + np.arange(-reach, round(min(end_s - start_s, WINDOW_S) * _GRID_HZ) + reach) / _GRID_HZ
    fits = _fits(_swings(left, grid_s[reach : len(grid_s) - reach]), _swings(right, grid_s))
    peaks = np.flatnonzero((fits[1:-1] > fits[:-2]) & (fits[1:-1] >= fits[2:]) & (fits[1:-1] > IN_TURN)) + 1
    if not len(peaks):
        return None
    rivals = peaks[CLEARLY_BETTER * (1 - fits[peaks]) <= 1 - fits[peaks].max() + 0.005]
    best = int(rivals[np.abs(rivals - reach).argmin()])
    before, top, after = fits[best - 1 : best + 2]
    between = (before - after) / (2 * (before - 2 * top + after))
    return Alignment(round(float(reach - best - between) / _GRID_HZ, 2), top, fits[reach], len(rivals) == 1)


def _liveliest(foot: Foot) -> tuple[float, float]:
    """The window in which the load moves most."""
    moved = np.cumsum(np.diff(foot.extremes["load"][:].reshape(-1, 2), axis=1), dtype=float)
    starts_s = foot.time_s[::BLOCK_ROWS]
    ends = np.searchsorted(starts_s, starts_s + WINDOW_S) - 1
    start_s = float(starts_s[(moved[ends] - np.append(0, moved[:-1])).argmax()])
    return start_s, min(start_s + WINDOW_S, float(foot.time_s[-1]))


def _swings(foot: Foot, grid_s: np.ndarray) -> np.ndarray:
    """The load's departure from its trend, so that sitting and standing count for nothing; NaN where unrecorded."""
    rows = foot.rows(grid_s[0] - foot.gap_s, grid_s[-1] + foot.gap_s)
    time_s = foot.time_s[rows]
    if len(time_s) < 2:
        return np.full(len(grid_s), np.nan)
    after = np.clip(np.searchsorted(time_s, grid_s), 1, len(time_s) - 1)
    seen = (time_s[after] - time_s[after - 1] <= foot.gap_s) & (grid_s >= time_s[0]) & (grid_s <= time_s[-1])
    load = np.interp(grid_s, time_s, foot.signals["load"][rows])
    sums, counts = (ndimage.gaussian_filter1d(one, _TREND_S / 2 * _GRID_HZ) for one in (load * seen, seen * 1.0))
    return np.where(seen, load - sums / np.maximum(counts, 1e-9), np.nan)


def _fits(short: np.ndarray, long: np.ndarray) -> np.ndarray:
    """The negated correlation at each place of ``short`` along ``long``; 0 where they share too little movement."""
    size = 1 << len(long).bit_length()

    def slid(one: np.ndarray, other: np.ndarray) -> np.ndarray:
        spectrum = np.conj(np.fft.rfft(np.nan_to_num(one), size)) * np.fft.rfft(np.nan_to_num(other), size)
        return np.fft.irfft(spectrum, size)[: len(long) - len(short) + 1]

    in_short, in_long = np.isfinite(short) * 1.0, np.isfinite(long) * 1.0
    shared = np.sqrt(np.maximum(slid(short**2, in_long) * slid(in_short, long**2), 0))
    enough = (shared > 0.6 * shared.max()) & (slid(in_short, in_long) > SHORTEST_OVERLAP_S * _GRID_HZ)
    return np.where(enough, -slid(short, long) / np.where(enough, shared, 1), 0)


def shift_note(shift_s: float, reason: str) -> str:
    """Stored sessions are recognised by this sentence's opening, so that must never change."""
    return f"{_SHIFT_NOTE}{round(shift_s, 3) + 0.0:+.10g} s{reason}"


def noted_shift_s(notes: tuple[str, ...]) -> float:
    """The shift that a recording was read with."""
    return next((float(note[len(_SHIFT_NOTE) :].split()[0]) for note in notes if note.startswith(_SHIFT_NOTE)), 0.0)
