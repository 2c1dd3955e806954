"""A time of day that is spread over columns, as loggers with a real-time clock write it: hour, minute, second."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Part:
    """One tick lasts ``tick_s``, and the count starts again after ``ticks`` of them."""

    name: str
    tick_s: float
    ticks: int


_MOST_GARBLED_SHARE = 0.05  # of the rows, counting those at which a sampled stretch ends
_MINUTE, _SECOND = Part(r"minutes?|mins?|mm|m", 60.0, 60), Part(r"seconds?|secs?|ss|s", 1.0, 60)
_PARTS = (
    Part(r"hours?|hrs?|hh|h", 3600.0, 24),
    _MINUTE,
    _SECOND,
    Part(r"milli\w*|msecs?|ms", 1e-3, 1000),
    Part(r"micro\w*|usecs?|us", 1e-6, 1_000_000),
)


def clock_parts(names: Sequence[str], numbers: Callable[[int], np.ndarray]) -> dict[int, Part]:
    """The parts by their columns, the largest first; none without a minute that turns as a second starts again.

    A column of milliseconds that goes past 1000 counts from switching on, and is a clock of its own.
    """
    columns = {
        part: index
        for part in _PARTS
        for index, name in enumerate(names)
        if re.fullmatch(part.name, name.strip(), re.IGNORECASE) and _counts_within(numbers(index), part.ticks)
    }
    if not {_MINUTE, _SECOND} <= columns.keys():
        return {}
    minute_turns, second_falls = np.abs(np.diff(numbers(columns[_MINUTE]))) > 0, np.diff(numbers(columns[_SECOND])) < 0
    is_clock = (minute_turns & ~second_falls).mean() < _MOST_GARBLED_SHARE
    return {index: part for part, index in columns.items()} if is_clock else {}


def _counts_within(values: np.ndarray, ticks: int) -> bool:
    return bool(((values >= 0) & (values < ticks)).mean() > 1 - _MOST_GARBLED_SHARE)
