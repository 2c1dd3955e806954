"""From a column of stamps to a clock in seconds that only moves forward."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from footfall.errors import ReadError
from footfall.formats import limits
from footfall.formats.names import words
from footfall.formats.options import MAX_RATE_HZ

_UNIT_WORDS = {
    "ms": ("ms", "millis", "msec", "msecs", "millisecond", "milliseconds", "timems"),
    "us": ("us", "µs", "μs", "micros", "usec", "microsecond", "microseconds"),
    "ns": ("ns", "nanos", "nanoseconds"),
    "min": ("min", "minutes"),
    "h": ("h", "hours"),
    "s": ("s", "sec", "secs", "second", "seconds"),
}
UNIT_NAMES = {
    "s": "seconds",
    "ms": "milliseconds",
    "us": "microseconds",
    "ns": "nanoseconds",
    "min": "minutes",
    "h": "hours",
    "days": "spreadsheet days",
}
COUNTING = "counting"
SPREADSHEET_EPOCH_S = 25569 * 86400.0
MAX_REORDER_S = 1.0


@dataclass(frozen=True)
class Repair:
    """``order`` lists the rows to keep, in time order, or is None when all stay as they are."""

    time_s: np.ndarray
    order: np.ndarray | None
    notes: list[str]


def named_unit(name: str) -> str | None:
    found = set(words(name))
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
    for unit, low in (("ns", 6e17), ("us", 6e14), ("ms", 6e11)):
        if low < size < 7 * low:
            return unit
    if step < 2e-5 and (30_000 < size < 70_000 or size < 1):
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
    """Mend missing, stray, reversed, backward, repeated and bunched stamps, saying what was done."""
    notes: list[str] = []
    order: np.ndarray | None = None

    def select(index: np.ndarray) -> np.ndarray:
        nonlocal order
        order = index if order is None else order[index]
        return stamps_s[index]

    if unreadable := int((~np.isfinite(stamps_s)).sum()):
        stamps_s = select(np.flatnonzero(np.isfinite(stamps_s)))
        notes.append(f"{rows_were(unreadable)} dropped for an unreadable time.")
    if len(stamps_s) < 2 or stamps_s.min() == stamps_s.max():
        raise ReadError("The time column has fewer than two different readable times; pass --rate HZ to ignore it.")
    if (stamps_s[1:] <= stamps_s[:-1]).any() or np.diff(stamps_s).max() > 60:
        if (stamps_s[1:] < stamps_s[:-1]).sum() > 2 * (stamps_s[1:] > stamps_s[:-1]).sum():
            stamps_s = select(np.arange(len(stamps_s))[::-1])
            notes.append("The rows ran from newest to oldest and were turned round.")
        if wrap_s:
            stamps_s = np.unwrap(stamps_s, period=wrap_s)
        if (stray := _strays(stamps_s)).any():
            stamps_s = select(np.flatnonzero(~stray))
            notes.append(f"{rows_were(int(stray.sum()))} dropped for a time far from its neighbours'.")
        stamps_s = _join_restarts(stamps_s, notes)
        if late := int((stamps_s[1:] < stamps_s[:-1]).sum()):
            stamps_s = select(np.argsort(stamps_s, kind="stable"))
            notes.append(f"{rows_were(late)} out of order and sorted by time.")
        stamps_s = _spread_repeats(stamps_s, notes)
    stamps_s = _even_out_bursts(stamps_s, notes)
    if not 0 < stamps_s[-1] - stamps_s[0] <= limits.MAX_DURATION_S:
        raise ReadError("The times span more than the limit of 31 days; if their unit was mistaken, pass --time-unit.")
    if (stamps_s[1:] <= stamps_s[:-1]).any() or not 0.001 < sampling_rate_hz(stamps_s) <= MAX_RATE_HZ:
        raise ReadError("The times give no believable sampling rate; pass --time-unit or --rate HZ.")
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


def _join_restarts(stamps_s: np.ndarray, notes: list[str]) -> np.ndarray:
    steps = np.diff(stamps_s)
    usual = _usual_step(stamps_s)
    restarts = steps < -max(MAX_REORDER_S, 3 * usual)
    if not restarts.any():
        return stamps_s
    if restarts.sum() > 0.05 * len(steps) + 1:
        raise ReadError("The time column keeps jumping backwards; pass --rate HZ to ignore it.")
    notes.append(f"The clock started again {restarts.sum()} time(s); each part follows the last after a gap.")
    return stamps_s + np.concatenate([[0], np.cumsum(np.where(restarts, max(5.0, 5 * usual) - steps, 0))])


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


def _even_out_bursts(stamps_s: np.ndarray, notes: list[str]) -> np.ndarray:
    """Samples stamped on arrival come in bunches; they were taken evenly."""
    steps = np.diff(stamps_s[:500_000])
    short = steps[steps < 0.25]
    if len(short) < 50 or np.median(short) > 0.4 * short.mean():
        return stamps_s
    steps = np.diff(stamps_s)
    ends = np.flatnonzero(steps > short.mean())
    anchors = np.unique(np.concatenate([[0], ends, ends[steps[ends] >= 0.25] + 1, [len(steps)]]))
    notes.append("The samples were stamped in bursts, so they were spaced evenly.")
    return np.interp(np.arange(len(stamps_s)), anchors, stamps_s[anchors])
