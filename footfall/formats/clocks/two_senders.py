"""Two shoes that write to one log, each by its own clock. Rows that arrive together were taken together."""

from __future__ import annotations

import numpy as np

FEWEST_TURNS = 10  # fewer may be one recording after another
MOST_TURNS = 2000  # enough for a median
LEAST_LEAD_S = 0.2  # one link may be this much slower than the other, though the clocks agree


class Turns:
    """Keeps the right stamp less the left, wherever the log passes from one foot to the other, by the foot before."""

    def __init__(self) -> None:
        self._leads: dict[str, list[float]] = {"left": [], "right": []}

    def add(self, has_left: np.ndarray, has_right: np.ndarray, stamps: np.ndarray) -> None:
        """The masks mark the rows that hold each foot. Stamps that spell a date are a computer's, and so one clock."""
        rows = np.flatnonzero(has_left != has_right)
        if stamps.ndim > 1 or len(self._leads["left"]) >= MOST_TURNS:
            return
        turns, later = np.diff(has_right[rows].astype(int)), np.diff(stamps[rows])
        self._leads["left"] += later[turns > 0][:MOST_TURNS].tolist()
        self._leads["right"] += (-later[turns < 0][:MOST_TURNS]).tolist()

    def right_lead_s(self, tick_s: float) -> float:
        """How far the right clock is ahead, or 0 if they may be one.

        On one clock the next row is the later, whoever sent it, so the two kinds of turn disagree about the lead.
        """
        leads = [np.array(own)[np.isfinite(own)] for own in self._leads.values()]
        if min(map(len, leads)) < FEWEST_TURNS:
            return 0.0
        one_s, other_s = (float(np.median(own)) * tick_s for own in leads)
        is_apart = one_s * other_s > 0 and min(abs(one_s), abs(other_s)) > LEAST_LEAD_S
        return (one_s + other_s) / 2 if is_apart else 0.0
