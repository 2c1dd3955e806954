"""From a column of stamps to a clock in seconds that only moves forward."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from footfall.errors import ReadError
from footfall.formats import limits
from footfall.formats.clocks import arrival
from footfall.formats.names import words
from footfall.formats.options import MAX_RATE_HZ

_HUNDREDTHS = re.compile(r"(?<![\d.])(10 ?ms|1/100|0[.,]01 ?s)(?!\d)", re.IGNORECASE)
_UNIT_WORDS = {
    "cs": ("cs", "csec", "centis", "centiseconds", "hundredths"),
    "ms": ("ms", "millis", "msec", "msecs", "millisecond", "milliseconds", "timems"),
    "us": ("us", "µs", "μs", "micros", "usec", "microsecond", "microseconds"),
    "ns": ("ns", "nanos", "nanoseconds"),
    "min": ("min", "minutes"),
    "h": ("h", "hours"),
    "s": ("s", "sec", "secs", "second", "seconds"),
}
UNIT_NAMES = {
    "s": "seconds",
    "cs": "hundredths of a second",
    "ms": "milliseconds",
    "us": "microseconds",
    "ns": "nanoseconds",
    "min": "minutes",
    "h": "hours",
    "days": "spreadsheet days",
}
COUNTING = "counting"
SPREADSHEET_EPOCH_S = 25569 * 86400.0
MAX_REORDER_S = 1.0  # a late row goes back less far; a clock that starts again, further
RESTART_GAP_S = 5.0  # left where a clock starts again, so that nothing is timed across it
_YEAR_S = 365 * 86400.0  # a longer leap is a device learning the date
_COUNTER_PERIODS_S = sorted(2**bits * tick_s for bits in (16, 24, 32) for tick_s in (1e-2, 1e-3, 1e-6))


class ClockError(ReadError):
    """A time column is beyond repair. It names no remedy, since only a reader that has the rows can try one."""

    def __init__(self, problem: str) -> None:
        super().__init__(f"The time column {problem}.")
        self.problem = problem


@dataclass(frozen=True)
class Repair:
    """``order`` lists the rows to keep, in time order, or is None when all stay as they are."""

    time_s: np.ndarray
    order: np.ndarray | None
    notes: list[str]


def named_unit(name: str) -> str | None:
    found = {"cs"} if _HUNDREDTHS.search(name) else set(words(name))
    return next((unit for unit, spellings in _UNIT_WORDS.items() if found.intersection(spellings)), None)


def guess_unit(stamps: np.ndarray) -> str | None:
    """The unit of numeric stamps, from their size or else their spacing; None if two are as likely.

    ``COUNTING`` is for whole numbers that go up by one, which may be no time at all.
    """
    stamps = stamps[np.isfinite(stamps)]
    steps = np.abs(np.diff(stamps))
    if not steps.any():
        return "s"
    size, step = float(np.median(stamps)), float(np.median(steps[steps > 0]))
    for unit, low in (("ns", 6e17), ("us", 6e14), ("ms", 6e11), ("cs", 6e10)):
        if low < size < 7 * low:
            return unit
    if step < 2e-5 and (30_000 < size < 70_000 or 725_000 < size < 770_000 or size < 1):
        return "days"
    if step == 1 and size < 6e8 and not (stamps % 1).any():
        return COUNTING
    if step < 1.5:
        return "s"
    if 800 < step < 1500:
        return None  # 1 Hz in milliseconds, or 1 kHz in microseconds
    return "ms" if step <= 800 else "us" if step < 1e6 else "ns"


def sampling_rate_hz(time_s: np.ndarray) -> float:
    """The usual rate: gaps are left out, and rounded stamps average out."""
    steps = np.diff(time_s[:500_000])
    usual = np.quantile(steps, 0.5, method="lower")
    return round(float(1 / steps[(steps > 0.55 * usual) & (steps < 1.45 * usual)].mean()), 4)


def repair(stamps_s: np.ndarray, *, wrap_s: float | None = None) -> Repair:
    """Mend missing, stray, overflowing, reset, disordered, repeated and bunched stamps, saying what was done."""
    notes: list[str] = []
    order: np.ndarray | None = None

    def select(index: np.ndarray) -> np.ndarray:
        nonlocal order
        order = index if order is None else order[index]
        return stamps_s[index]

    if unreadable := int((~np.isfinite(stamps_s)).sum()):
        if 2 * unreadable > len(stamps_s):
            raise ClockError("cannot be read in most rows")
        stamps_s = select(np.flatnonzero(np.isfinite(stamps_s)))
        notes.append(f"{rows_were(unreadable)} dropped for an unreadable time.")
    if len(stamps_s) < 2 or stamps_s.min() == stamps_s.max():
        raise ClockError("has fewer than two different readable times")
    if (stamps_s[1:] <= stamps_s[:-1]).any() or np.diff(stamps_s).max() > 60:
        if (stamps_s[1:] < stamps_s[:-1]).sum() > 2 * (stamps_s[1:] > stamps_s[:-1]).sum():
            stamps_s = select(np.arange(len(stamps_s))[::-1])
            notes.append("The rows ran from newest to oldest and were turned round.")
        stamps_s = np.unwrap(stamps_s, period=wrap_s) if wrap_s else _carry_overflows(stamps_s, notes)
        if (stray := _strays(stamps_s)).any():
            stamps_s = select(np.flatnonzero(~stray))
            notes.append(f"{rows_were(int(stray.sum()))} dropped for a time far from its neighbours'.")
        stamps_s = _join_restarts(_close_leaps(stamps_s, notes), notes)
        if late := int((stamps_s[1:] < stamps_s[:-1]).sum()):
            stamps_s = select(np.argsort(stamps_s, kind="stable"))
            notes.append(f"{rows_were(late)} out of order and sorted by time.")
    stamps_s = _as_taken(stamps_s, notes)
    if not 0 < stamps_s[-1] - stamps_s[0] <= limits.MAX_DURATION_S:
        raise ClockError("spans more than the limit of 31 days")
    if (stamps_s[1:] <= stamps_s[:-1]).any() or not 0.001 < sampling_rate_hz(stamps_s) <= MAX_RATE_HZ:
        raise ClockError("gives no believable sampling rate")
    return Repair(stamps_s, order, notes)


def rows_were(count: int) -> str:
    return "1 row was" if count == 1 else f"{count:,} rows were"


def _usual_step(stamps_s: np.ndarray) -> float:
    steps = np.diff(stamps_s[:500_000])
    return float(np.median(steps[steps > 0])) if (steps > 0).any() else 1.0


def _strays(stamps_s: np.ndarray) -> np.ndarray:
    """Single stamps that leap away and come straight back, or lie far off at either end."""
    steps = np.diff(stamps_s)
    far = max(2 * MAX_REORDER_S, 20 * _usual_step(stamps_s))
    stray = np.zeros(len(stamps_s), bool)
    leaps = np.flatnonzero(np.abs(steps[:-1]) > far)
    stray[leaps[np.abs(steps[leaps] + steps[leaps + 1]) < far / 2] + 1] = True
    if len(steps) > 3:
        stray[0] = abs(steps[0]) > 30 * far and not stray[1]
        stray[-1] = (steps[-1] < -far or steps[-1] > 30 * far) and not stray[-2]
    return stray


def _carry_overflows(stamps_s: np.ndarray, notes: list[str]) -> np.ndarray:
    """A counter of 16, 24 or 32 bits falls back by its whole range, and no time is lost when it does."""
    steps, near_s = np.diff(stamps_s), 20 * _usual_step(stamps_s)
    falls = steps[steps < 0]
    for period_s in _COUNTER_PERIODS_S:
        is_overflow = np.abs(falls + period_s) < min(near_s, period_s / 2)
        if is_overflow.any() and np.ptp(np.percentile(stamps_s[::7], (0.1, 99.9))) < period_s:
            reach_s = period_s / 2 if period_s < near_s else period_s / 10
            turns = (np.abs(steps + period_s) < reach_s).astype(np.int8) - (np.abs(steps - period_s) < reach_s)
            notes.append(f"The clock's counter overflowed {turns.sum()} time(s) and was carried on.")
            return stamps_s + period_s * np.concatenate([[0], np.cumsum(turns)])
    return stamps_s


def _close_leaps(stamps_s: np.ndarray, notes: list[str]) -> np.ndarray:
    """A device counts from switching on until it learns the date. No recording pauses for a year."""
    leaps = np.flatnonzero(np.diff(stamps_s) > _YEAR_S) + 1
    if not len(leaps) or stamps_s[-1] < stamps_s[leaps[-1]] - _YEAR_S:
        return stamps_s
    stamps_s, usual = stamps_s.copy(), _usual_step(stamps_s[leaps[-1] :])
    if len(leaps) > 20 or (leaps[0] > 10 and not 0.2 < _usual_step(stamps_s[: leaps[0]]) / usual < 5):
        raise ClockError("leaps by years and changes its pace")
    for leap in leaps[::-1]:
        stamps_s[:leap] += stamps_s[leap] - stamps_s[leap - 1] - usual
    notes.append("The clock was set during the recording; the samples before that lead straight up to it.")
    return stamps_s


def _join_restarts(stamps_s: np.ndarray, notes: list[str]) -> np.ndarray:
    steps = np.diff(stamps_s)
    usual = _usual_step(stamps_s)
    restarts = steps < -max(MAX_REORDER_S, 3 * usual)
    if not restarts.any():
        return stamps_s
    if restarts.sum() > 0.05 * len(steps) + 1:
        raise ClockError("keeps jumping backwards")
    notes.append(f"The clock started again {restarts.sum()} time(s); each part follows the last after a gap.")
    gap_s = max(RESTART_GAP_S, 5 * usual)
    return stamps_s + np.concatenate([[0], np.cumsum(np.where(restarts, gap_s - steps, 0))])


def _spread_repeats(stamps_s: np.ndarray, notes: list[str]) -> np.ndarray:
    """Space the rows that share a stamp evenly up to the next stamp."""
    repeated = stamps_s[1:] == stamps_s[:-1]
    if not repeated.any():
        return stamps_s
    starts = np.flatnonzero(np.concatenate([[True], ~repeated]))
    counts = np.diff(starts, append=len(stamps_s))
    usual, usual_count = _usual_step(stamps_s), float(np.median(counts))
    room = np.diff(stamps_s[starts], append=np.inf)
    steps = np.minimum(room / counts, usual / np.minimum(counts, usual_count))
    firsts = stamps_s[starts]
    if usual_count > 1:
        notes.append(f"About {usual_count:.0f} rows share each time stamp, so they were spaced evenly within it.")
        steps[0] = min(steps[0], usual / usual_count)
        firsts[0] += max(min(room[0], usual) - counts[0] * steps[0], 0)  # the first stamp was under way already
    return np.repeat(firsts, counts) + np.repeat(steps, counts) * (np.arange(len(stamps_s)) - np.repeat(starts, counts))


def _as_taken(arrived_s: np.ndarray, notes: list[str]) -> np.ndarray:
    """Strictly rising times for stamps that never fall. Uneven ones may have been taken on arrival."""
    about_repeats: list[str] = []
    spread_s = _spread_repeats(arrived_s, about_repeats)
    were_bunched = bool(about_repeats) and arrival.are_uneven(np.unique(arrived_s[: arrival.JUDGED_STAMPS]))
    if not (were_bunched or arrival.are_uneven(spread_s)):
        notes += about_repeats
        return spread_s
    if recovered := arrival.recover(arrived_s):
        notes.append(recovered.note)
        return recovered.time_s
    notes += [*about_repeats, arrival.UNEVEN]
    return spread_s
