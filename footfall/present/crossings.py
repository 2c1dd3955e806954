"""The crossings of Γ and γ that no step or rejected contact stands for, so that each has a marker and a reason."""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.model.arrays import runs

BEFORE_LIFT_OFF_S = 0.15  # the fall has slowed, and is back over γ, a little before the last load leaves
_SECOND_RISE = "A second rise within a counted step"
_NO_LANDING = "No landing after a swing"
_NOT_BY_THE_RULE = "This method's rule does not count it"


def excursions(beyond: np.ndarray, signal: np.ndarray) -> pd.DataFrame:
    """The rows at which each stretch ``beyond`` a threshold starts, stops, and has the ``signal``'s peak."""
    starts, stops = runs(beyond)
    rows = np.flatnonzero(beyond)
    highest_first = rows[np.lexsort((-signal[rows], np.searchsorted(starts, rows, "right")))]
    lengths = stops - starts
    return pd.DataFrame({"start": starts, "stop": stops, "peak": highest_first[np.cumsum(lengths) - lengths]})


def _holds_any(starts: np.ndarray, stops: np.ndarray, places: np.ndarray) -> np.ndarray:
    places = np.sort(places)
    return np.searchsorted(places, stops) > np.searchsorted(places, starts)


def unmarked_peaks(signal: np.ndarray, level: np.ndarray, marked_rows: np.ndarray) -> np.ndarray:
    """The row of the peak of each rise over ``level`` that has none of the ``marked_rows``."""
    rises = excursions(signal > level, signal)
    return rises["peak"].to_numpy()[~_holds_any(rises["start"].to_numpy(), rises["stop"].to_numpy(), marked_rows)]


def onto_their_rises(step_rows: np.ndarray, end_rows: np.ndarray, signal: np.ndarray, level: np.ndarray) -> np.ndarray:
    """A foot that loads slowly rises over ``level`` long after it lands, so its mark moves on to that rise's peak."""
    peaks = np.append(excursions(signal > level, signal)["peak"], len(signal))
    following = peaks[np.searchsorted(peaks, step_rows)]
    is_its_own = following < np.minimum(end_rows, np.append(step_rows[1:], len(signal)))
    return np.where((signal[step_rows] <= level[step_rows]) & is_its_own, following, step_rows)


def why_not_counted(times_s: np.ndarray, steps: pd.DataFrame, *, is_automatic: bool) -> np.ndarray:
    """For rises at which no contact was found."""
    if not is_automatic:
        return np.full(len(times_s), _NOT_BY_THE_RULE)
    latest_off_s = np.append(-np.inf, steps["off_s"])[np.searchsorted(steps["on_s"].to_numpy(), times_s)]
    return np.where(times_s < latest_off_s, _SECOND_RISE, _NO_LANDING)


def falls(time_s: np.ndarray, signal: np.ndarray, level: np.ndarray, steps: pd.DataFrame) -> pd.DataFrame:
    """Each fall under ``level``: time_s and value at its lowest, and ``counted`` if it ends a counted step.

    That is the last fall before a step's lift-off, or the first after its landing where no lift-off is timed.
    """
    found = excursions(signal < level, -signal)
    starts_s, on_s, off_s = time_s[found["start"]], steps["on_s"].to_numpy(), steps["off_s"].to_numpy()
    first = np.searchsorted(starts_s, on_s)
    sample_s = np.median(np.diff(time_s)) if len(time_s) > 1 else 0
    last = np.searchsorted(starts_s, off_s + BEFORE_LIFT_OFF_S + sample_s, "right") - 1
    ending = np.where(np.isnan(off_s), first, np.where(off_s <= time_s[-1], last, -1))
    counted = np.isin(np.arange(len(found)), ending[ending >= first])
    return pd.DataFrame({"time_s": time_s[found["peak"]], "value": signal[found["peak"]], "counted": counted})
