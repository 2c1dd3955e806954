"""What the rules look at, each thing worked out once and at a cost that does not grow with the samples."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from footfall.analysis.counting import Analysis
from footfall.analysis.survey import Survey
from footfall.gait.filters import shifted
from footfall.gait.screening import MAX_STRIDE_S
from footfall.gait.strides import MIN_TIMING_RATE_HZ
from footfall.model.recording import Foot, Recording

FEWEST_STRIDES = 4
READ_AGAIN = "“Correct how the file was read”"
_MOST_STRIDES = 40
_POINTS = 120
_TABLE_FORMATS = ("table", "footfall", "fuzzy-labs")


@dataclass(frozen=True)
class Strides:
    """Some of a foot's strides, spread over the session: each runs from ``on_s`` past ``off_s`` to ``next_s``."""

    foot: Foot
    on_s: np.ndarray
    off_s: np.ndarray
    next_s: np.ndarray

    @cached_property
    def time_s(self) -> np.ndarray:
        """Evenly spaced moments, a row a stride."""
        return np.linspace(self.on_s, self.next_s, _POINTS, axis=1)

    @cached_property
    def load(self) -> np.ndarray:
        return self.signal("load")

    @property
    def in_swing(self) -> np.ndarray:
        return self.time_s >= self.off_s[:, None]

    def signal(self, name: str) -> np.ndarray:
        """One of the foot's signals at ``time_s``."""
        curves = np.empty(self.time_s.shape)
        for curve, at_s in zip(curves, self.time_s, strict=True):
            rows = self.foot.rows(at_s[0] - self.foot.gap_s, at_s[-1] + self.foot.gap_s)
            curve[:] = np.interp(at_s, self.foot.time_s[rows], self.foot.signals[name][rows])
        return curves


@dataclass(frozen=True)
class Evidence:
    recording: Recording
    survey: Survey
    analysis: Analysis

    @property
    def is_table(self) -> bool:
        """Whether the columns' meaning was worked out, and not given by a vendor's format."""
        return self.recording.format in _TABLE_FORMATS

    @cached_property
    def contacts(self) -> dict[str, pd.DataFrame]:
        """The default method's load cycles within the trim: a sensor's fault is the same under any method."""
        return {
            side: table.iloc[slice(*np.searchsorted(table["on_s"].to_numpy(), self.analysis.span_s))]
            for side, table in self.survey.contacts.items()
        }

    @cached_property
    def strides(self) -> dict[str, Strides]:
        """For each foot that has enough whole strides, sampled fast enough to show their shape."""
        found = {}
        for side, table in self.contacts.items():
            foot, step = self.recording.feet[side], table["step"].to_numpy()
            on_s, off_s, stretch = (table[name].to_numpy()[step] for name in ("on_s", "off_s", "stretch"))
            next_s = shifted(on_s, -1)
            whole = np.flatnonzero(
                (off_s < next_s) & (next_s - on_s < MAX_STRIDE_S) & (stretch == np.roll(stretch, -1))
            )
            if len(whole) >= FEWEST_STRIDES and foot.rate_hz >= MIN_TIMING_RATE_HZ:
                chosen = whole[np.linspace(0, len(whole) - 1, min(len(whole), _MOST_STRIDES)).astype(int)]
                found[side] = Strides(foot, on_s[chosen], off_s[chosen], next_s[chosen])
        return found


def insoles(sides: list[str]) -> str:
    """The subject of a sentence."""
    return "Each insole" if len(sides) > 1 else f"The {sides[0]} insole".replace("unknown ", "")
