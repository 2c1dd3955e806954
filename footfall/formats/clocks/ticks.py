"""What one tick of a numeric clock is. Its name and spacing suggest a unit; the walk under it has the last word."""

from __future__ import annotations

import numpy as np

from footfall.errors import NeedsAnswerError, Question
from footfall.formats.clocks.clock import COUNTING, guess_unit, named_unit
from footfall.formats.options import TIME_UNITS

WHICH_UNIT = Question("time_unit", "The times could be milliseconds or microseconds", "--time-unit ms or us")
MS_OR_CS = Question("time_unit", "The times could be milliseconds or hundredths of a second", "--time-unit ms or cs")
USUAL_STRIDE_S = (0.55, 2.6)  # from a run to a slow walk
_POSSIBLE_CYCLE_S = (0.26, 30.0)  # from a sprinter's step to slow exercises; beyond, the unit is wrong
_SLOWEST_RATE_HZ = 2.5
_MOST_HUNDREDTHS_A_ROW = 5
_FEWEST_ROWS = 50
_FEWEST_ROWS_A_CYCLE = 8
_CLEAR_RHYTHM = 0.4
_SMOOTH = 0.5


def unit_of(title: str, stamps: np.ndarray, readings: np.ndarray) -> str:
    """A key of ``TIME_UNITS``, or ``COUNTING`` for whole seconds. ``readings`` are some sensors in the same rows."""
    named, guessed = named_unit(title), guess_unit(stamps)
    likeness = _autocorrelation(readings)
    per_row, rows = _ticks_per_row(stamps), _cycle_rows(likeness)
    if guessed == COUNTING and not named and per_row > 0.9 and likeness[1:2].sum() > _SMOOTH:
        raise NeedsAnswerError(_counts_samples(title))  # a second apart, loads would have little in common
    unit = named or guessed
    if not rows or not per_row or unit == "days":
        if unit is None:
            raise NeedsAnswerError(WHICH_UNIT)
        return unit
    fitting = [
        one for one in ("s", "cs", "ms", "us", "ns") if _within(rows * per_row * TIME_UNITS[one], USUAL_STRIDE_S)
    ]
    if unit is None:
        if fitting != ["us"]:
            raise NeedsAnswerError(WHICH_UNIT)
        return "us"
    tick_s = TIME_UNITS.get(unit, 1.0)
    cycle_s = rows * per_row * tick_s
    if _within(cycle_s, _POSSIBLE_CYCLE_S) or not fitting:
        return unit
    if fitting == [guessed]:
        return fitting[0]  # the name is wrong
    if cycle_s > _POSSIBLE_CYCLE_S[1]:
        if not named and per_row * tick_s > 1 / _SLOWEST_RATE_HZ:
            raise NeedsAnswerError(_counts_samples(title))
        return unit
    if not named and fitting == ["cs"]:
        if per_row > _MOST_HUNDREDTHS_A_ROW + 0.5:
            raise NeedsAnswerError(MS_OR_CS)  # a walk at 10 Hz, or a tremor at 100 Hz
        return "cs"
    return unit


def _counts_samples(title: str) -> Question:
    return Question("rate_hz", f"“{title[:40]}” seems to count samples, so the sampling rate is unknown", "--rate HZ")


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]


def _ticks_per_row(stamps: np.ndarray) -> float:
    """Rows may share a stamp, so this is a mean; gaps and restarts are left out. Stamps in no order give 0."""
    steps = np.diff(stamps[np.isfinite(stamps)])
    if min((steps > 0).sum(), (steps < 0).sum()) > 0.35 * len(steps):
        return 0.0
    steps = np.abs(steps)
    return float(steps[steps <= 5 * np.median(steps[steps > 0])].mean()) if steps.any() else 0.0


def _autocorrelation(readings: np.ndarray) -> np.ndarray:
    """How like itself the load is at each lag, in rows, up to a third of its length; empty if nothing moves."""
    readings = readings[:, np.isfinite(readings).any(axis=0)]
    if len(readings) < _FEWEST_ROWS:
        return np.empty(0)
    centred = np.nan_to_num(readings - np.nanmean(readings, axis=0))
    power = (np.abs(np.fft.rfft(centred, 2 * len(centred), axis=0)) ** 2).sum(axis=1)
    likeness = np.fft.irfft(power)[: len(centred) // 3]
    return likeness / likeness[0] if likeness[0] > 0 else np.empty(0)


def _cycle_rows(likeness: np.ndarray) -> int:
    """The rows of one stride: the lag at which the load, having been unlike itself, is like itself again."""
    unlike = np.flatnonzero(likeness < 0)
    if not len(unlike):
        return 0
    lag = int(unlike[0] + likeness[unlike[0] :].argmax())
    return lag if likeness[lag] > _CLEAR_RHYTHM and _FEWEST_ROWS_A_CYCLE <= lag < len(likeness) - 1 else 0
