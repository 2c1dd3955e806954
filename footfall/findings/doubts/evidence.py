"""What the rules look at, each thing worked out once and at a cost that does not grow with the samples."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from footfall.analysis.counting import Analysis, analyse
from footfall.analysis.survey import Survey
from footfall.gait.filters import shifted
from footfall.gait.steps.screening import MAX_STRIDE_S
from footfall.gait.walks.strides import MIN_TIMING_RATE_HZ
from footfall.gait.walks.timeline import label_at
from footfall.model.recording import GUESSED_FORMATS, Foot, Recording

FEWEST_STRIDES = 4  # fewer may be only a start, a stumble and a stop; chosen
MOST_SAMPLED_STRIDES = 40  # enough for a median, and a day's walk then costs no more than a minute's; chosen
POINTS_PER_STRIDE = 120  # about 10 ms apart at a walking pace; chosen
OTHER_GAITS = ("running", "walking_backwards", "stepping")
TINY_LOAD = 1e-30  # in any unit: stands in for a divisor of zero


@dataclass(frozen=True)
class Strides:
    """Some of a foot's strides, spread over the session: each lands at ``on_s``, lifts at ``off_s`` and lands again.

    The curves have a row for each stride, and a column for each of its evenly spaced points.
    """

    foot: Foot
    on_s: np.ndarray
    off_s: np.ndarray
    next_on_s: np.ndarray

    @property
    def stance_s(self) -> np.ndarray:
        return self.off_s - self.on_s

    @cached_property
    def time_s(self) -> np.ndarray:
        return np.linspace(self.on_s, self.next_on_s, POINTS_PER_STRIDE, axis=1)

    @property
    def in_swing(self) -> np.ndarray:
        return self.time_s >= self.off_s[:, None]

    @cached_property
    def load(self) -> np.ndarray:
        return self.signal("load")

    @property
    def swing_load(self) -> np.ndarray:
        """The load with each stance made infinite, so that a row's minimum lies in its swing."""
        return np.where(self.in_swing, self.load, np.inf)

    @property
    def usual_peak_load(self) -> float:
        return float(np.median(self.load.max(axis=1)))

    def signal(self, name: str) -> np.ndarray:
        """The curves of the foot's signal of that name."""
        curves = np.empty(self.time_s.shape)
        for curve, at_s in zip(curves, self.time_s, strict=True):
            rows = self.foot.rows(at_s[0] - self.foot.gap_s, at_s[-1] + self.foot.gap_s)
            curve[:] = np.interp(at_s, self.foot.time_s[rows], self.foot.signals[name][rows])
        return curves


@dataclass(frozen=True)
class Evidence:
    """A session as the rules see it. Its dictionaries are keyed by side."""

    recording: Recording
    survey: Survey
    analysis: Analysis

    @property
    def is_table(self) -> bool:
        """Whether the columns' meaning was worked out, and not given by a vendor's format."""
        return self.recording.format in GUESSED_FORMATS

    @property
    def can_time_both_feet(self) -> bool:
        """Whether there is a left and a right foot, sampled fast enough to time a hand-over between them."""
        return self.recording.feet.keys() == {"left", "right"} and self.recording.rate_hz >= MIN_TIMING_RATE_HZ

    @property
    def detected(self) -> pd.DataFrame:
        """The bouts as the signals show them."""
        return self.survey.bouts if self.survey.detected is None else self.survey.detected

    @cached_property
    def counted_automatically(self) -> Evidence:
        """The same session under the default counting method."""
        settings = replace(self.analysis.settings, method="auto", high=None, low=None)
        return replace(self, analysis=analyse(self.recording, settings, self.survey))

    def is_other_gait(self, times_s: np.ndarray) -> np.ndarray:
        """Whether they show something other than a forward walk then."""
        return np.isin(label_at(self.detected, times_s), OTHER_GAITS)

    def of_every_step(self, column: str) -> np.ndarray:
        """A column of the counted steps, both feet's together."""
        return np.concatenate([steps[column].to_numpy(float) for steps in self.analysis.steps.values()])

    @cached_property
    def contacts(self) -> dict[str, pd.DataFrame]:
        """The default method's load cycles within the trim: a sensor's fault is the same under any method."""
        within_trim = {}
        for side, contacts in self.survey.contacts.items():
            first, stop = np.searchsorted(contacts["on_s"].to_numpy(), self.analysis.span_s)
            within_trim[side] = contacts.iloc[first:stop]
        return within_trim

    @cached_property
    def strides(self) -> dict[str, Strides]:
        """Some strides of each foot that has enough whole ones, sampled fast enough to show their shape.

        They are of walking, on the level or not: running, side steps and going backwards load the foot otherwise.
        """
        strides = {}
        for side, contacts in self.contacts.items():
            foot, is_step = self.recording.feet[side], contacts["step"].to_numpy()
            on_s, off_s, stretch = (contacts[name].to_numpy()[is_step] for name in ("on_s", "off_s", "stretch"))
            next_on_s = shifted(on_s, -1)
            has_no_gap = (stretch == np.roll(stretch, -1)) & ~self.is_other_gait(on_s) & ~self.is_other_gait(next_on_s)
            whole = np.flatnonzero((off_s < next_on_s) & (next_on_s - on_s < MAX_STRIDE_S) & has_no_gap)
            if len(whole) >= FEWEST_STRIDES and foot.rate_hz >= MIN_TIMING_RATE_HZ:
                sampled = whole[np.linspace(0, len(whole) - 1, min(len(whole), MOST_SAMPLED_STRIDES)).astype(int)]
                strides[side] = Strides(foot, on_s[sampled], off_s[sampled], next_on_s[sampled])
        return strides
