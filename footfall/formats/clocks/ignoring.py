"""Whether a table whose clock is beyond repair can be read without it, as evenly spaced rows."""

from __future__ import annotations

import numpy as np

from footfall.errors import ReadError
from footfall.formats.clocks.clock import ClockError
from footfall.model.arrays import Rows, sample

JUDGED_VALUES = 500_000  # minutes from across the file, even of a hundred sensors
FEWEST_JUDGED_ROWS = 30  # fewer show nothing either way
MOST_SOURCES = 8  # that may take turns by row, such as two feet or a few sensors
MOST_CHANGE_SHARE = 0.7  # of the change between unrelated rows; a walk at 10 Hz has under half
LEAST_TURN_RATIO = 1.2  # rows further apart are so much more alike than neighbours only if sources take turns


def refusal(error: ClockError, readings: Rows) -> ReadError:
    """The error with its remedy, if the rows as they stand make one recording, and else with the reason for none."""
    problem = f"The time column {error.problem}"
    if obstacle := _obstacle(sample(readings, values=JUDGED_VALUES)):
        return ReadError(f"{problem}, and the rows cannot be read without it: {obstacle}.")
    return ReadError(f"{problem}; pass --rate HZ to ignore it.")


def _obstacle(readings: np.ndarray) -> str | None:
    """In one recording each row is most like the next, and far more like it than like any other."""
    readings = readings[:, np.isfinite(readings).any(axis=0)].astype(float)
    if len(readings) < FEWEST_JUDGED_ROWS or not readings.size:
        return None
    readings = np.nan_to_num(readings - np.nanmedian(readings, axis=0))
    to_next, *to_later = (np.abs(readings[lag:] - readings[:-lag]).mean() for lag in range(1, MOST_SOURCES + 1))
    to_any = np.abs(np.random.default_rng(0).permutation(readings) - readings).mean()
    if to_next > LEAST_TURN_RATIO * min(to_later):
        return "they seem to come from several sensors or insoles in turn"
    if to_next > MOST_CHANGE_SHARE * to_any:
        return "the readings do not follow on from one row to the next"
    return None
