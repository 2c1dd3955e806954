"""What the two feet together show of each contact. No rule here goes by a sensor's name."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from footfall.gait import _by_shape
from footfall.gait._support import THROUGHOUT, Support
from footfall.gait._troughs import LONGEST_SWING_S, MAX_STRIDE_S, ROUNDED, bout_median, bout_numbers
from footfall.gait.filters import nearest, shifted
from footfall.model.recording import Foot

_KEPT_WEIGHTS, _NOTHING_WEIGHTS, _LIGHT_WEIGHTS = 0.19, 0.04, 0.3
_IN_PART, _CARRIED_S = 0.3, 0.1
_SHORTEST_BARE_S, _NEARLY_ALL = 0.1, 0.75
_REST_S, _TURN_S = 2.5, 2.0
_LONGEST_FLIGHT_S, _LONGEST_HOP_S, _TOGETHER_S = 0.9, 0.33, 0.25
_SLOWED = 1.6
_SAME_TIMING, _WALKING_STANCE_S, _PACE_STRIDES = 0.3, 0.5, 61


@dataclass(frozen=True)
class Evidence:
    """One foot's contacts beside the ``other`` foot's support and contacts. Each property is a mask over ``table``."""

    foot: Foot
    table: pd.DataFrame
    other: Support | None
    others: pd.DataFrame

    def __getitem__(self, name: str) -> np.ndarray:
        return self.table[name].to_numpy()

    @property
    def _swing_s(self) -> tuple[np.ndarray, np.ndarray]:
        return self["loaded_s"] - self["swing_s"], self["loaded_s"]

    @property
    def _never(self) -> np.ndarray:
        return np.zeros(len(self.table), bool)

    @cached_property
    def _witnessed(self) -> np.ndarray:
        return self.other.witnesses(*self._swing_s) if self.other else self._never

    @property
    def _sudden(self) -> np.ndarray:
        return self["steepness"] > _by_shape.SUDDEN_PER_S

    @property
    def _brisk(self) -> np.ndarray:
        return self["steepness"] > _by_shape.BRISK_PER_S

    @cached_property
    def supported(self) -> np.ndarray:
        """The other foot carried the body during the trough: throughout in walking, for one contact in running."""
        if self.other is None:
            return self._never
        swing_s = self["swing_s"]
        least_s = np.clip(_CARRIED_S * ~self["begins_unseen"], _IN_PART * swing_s, THROUGHOUT * swing_s)
        carried = self.other.carries_s(*self._swing_s) >= least_s
        carried &= self.other.mean_share(*self._swing_s) > _IN_PART
        return self._witnessed & (carried | self.other.lands_and_lifts(*self._swing_s))

    @cached_property
    def takes_turns(self) -> np.ndarray:
        """The other foot landed shortly before this one left the ground, or does so shortly after it is back."""
        (lift_s, on_s), others_s = self._swing_s, self.others["on_s"].to_numpy()
        spans_s = (lift_s - _TURN_S, lift_s + _TOGETHER_S), (on_s, on_s + _TURN_S)
        before, after = (
            np.searchsorted(others_s, end_s) > np.searchsorted(others_s, start_s) for start_s, end_s in spans_s
        )
        return self.supported & (before | after)

    @cached_property
    def kept_load(self) -> np.ndarray:
        """A foot that still bears a fifth of the body is on the ground. Only calibrated sensors can show that."""
        return (self["residual"] > _KEPT_WEIGHTS) & (self.foot.load_unit != "counts")

    @cached_property
    def left_the_ground(self) -> np.ndarray:
        """The load stayed away for long enough to move the foot, and did not just pass through a sway's low point."""
        bare = (self["bare_s"] >= _SHORTEST_BARE_S) | self["begins_unseen"]
        flat = (self["roundness"] < ROUNDED) | (self["residual"] < _NOTHING_WEIGHTS)
        return self["settled"] & bare & (flat | self._sudden)

    @cached_property
    def plain_step(self) -> np.ndarray:
        """A landing after a real swing. A slow one must take its turn, and the IMU must not show it standing still."""
        in_turn = self.takes_turns & (self["swing_s"] < LONGEST_SWING_S)
        still = ~self._brisk & (self["stride_length_m"] < _by_shape.STILL_M)
        return self.supported & self.left_the_ground & (self._brisk | in_turn) & ~still

    @cached_property
    def tightly_shod(self) -> np.ndarray:
        """A flat swing and a brisk landing in its turn, with a little load left: that is the shoe, not the ground."""
        return self.takes_turns & self._brisk & self["settled"] & (self["roundness"] < ROUNDED)

    @cached_property
    def within_a_walk(self) -> np.ndarray:
        """The other foot lands just before it and just after, amid plain steps and at their pace: a shuffle."""
        on_s, others_s = self["on_s"], self.others["on_s"].to_numpy()
        after = np.searchsorted(others_s, on_s)
        before_s, after_s = np.append(-np.inf, others_s)[after], np.append(others_s, np.inf)[after]
        between = (on_s - before_s < _TURN_S) & (after_s - on_s < _TURN_S)
        bouts, stride_s = bout_numbers(on_s, _REST_S), np.diff(on_s, prepend=np.nan)
        usual_s = bout_median(np.where(self.plain_step, stride_s, np.nan), bouts, 9)
        at_pace = np.fmax(stride_s, shifted(stride_s, -1)) < _SLOWED * usual_s
        return self.supported & between & at_pace & (bout_median(self.plain_step, bouts, 9) > 0.5)

    @cached_property
    def eased_down(self) -> np.ndarray:
        """The other foot stood by, and this one took up its load slowly."""
        return self.supported & ~self._brisk

    @cached_property
    def alternates(self) -> np.ndarray:
        """Through the bout the feet land in turn nearly without fail. That is gait however uneven, as in chorea."""
        bouts = bout_numbers(self["on_s"])
        in_turn = np.diff(np.searchsorted(self.others["on_s"].to_numpy(), self["on_s"]), prepend=0) == 1
        strides = np.bincount(bouts)[bouts] - 1
        return np.bincount(bouts, in_turn & (bouts == shifted(bouts, 1, 0)))[bouts] > _NEARLY_ALL * strides

    @cached_property
    def after_rest(self) -> np.ndarray:
        """No swing lasts for seconds, and no jump for one. A brisk landing that a walk follows is still a step."""
        stride_follows = shifted(self["on_s"], -1) - self["on_s"] < MAX_STRIDE_S
        like_a_step = _by_shape.as_brisk_as_the_next(self.table) & stride_follows & ~self._both_off
        sets_off = like_a_step | (self.takes_turns & self._brisk)
        sat = self._both_off & (self["swing_s"] > _LONGEST_FLIGHT_S) & ~self._sudden
        return ((self["swing_s"] > _REST_S) & ~sets_off) | sat

    @cached_property
    def too_light(self) -> np.ndarray:
        """Neither this contact nor the other foot's beside it bore the body, as when the feet move under a chair."""
        index, apart_s = nearest(self["on_s"], self.others["on_s"].to_numpy())
        beside = np.where(apart_s < _TURN_S, np.append(self.others["size"], 0)[index], 0)
        weighed = self.other is not None and self.foot.load_unit != "counts"
        return (np.maximum(self["size"], beside) < _LIGHT_WEIGHTS) & self._witnessed & weighed

    @cached_property
    def _both_off(self) -> np.ndarray:
        """The other foot was off as well, and came down with this one."""
        together = nearest(self["loaded_s"], self.others["loaded_s"].to_numpy())[1] < _TOGETHER_S
        return self._witnessed & ~self.supported & together

    @cached_property
    def unsupported(self) -> np.ndarray:
        return self.jump | self.hop

    @cached_property
    def jump(self) -> np.ndarray:
        """Both feet were off and came down together. A trough that was barely seen shows no such thing."""
        glimpsed = self["begins_unseen"] & (self["swing_s"] < _TOGETHER_S)
        return self._both_off & ~glimpsed & ~self._keeps_the_pace

    @cached_property
    def hop(self) -> np.ndarray:
        """The other foot stayed up. If it stays so for long, only a flight too short for a swing shows a hop.

        Otherwise its insole may have failed, or crutches may be carrying the body.
        """
        if self.other is None:
            return self._never
        lift_s, on_s = self.other.off_around(self["loaded_s"] - self["swing_s"] / 2)
        stance_s = self["off_s"] - self["on_s"]
        flight = bout_median(self["swing_s"], bout_numbers(self["on_s"]), 3) < _LONGEST_HOP_S
        alone = self._witnessed & ~self.supported & ~self._both_off & ~self["begins_unseen"]
        flight &= np.fmin(stance_s, shifted(stance_s, 1)) < _WALKING_STANCE_S
        return alone & (flight | (on_s - lift_s < MAX_STRIDE_S)) & ~self._keeps_the_pace

    @cached_property
    def _keeps_the_pace(self) -> np.ndarray:
        """A long walk goes on at its own pace. If the feet then coincide, their clocks have slipped."""
        bouts, stride_s = bout_numbers(self["on_s"], _REST_S), np.diff(self["on_s"], prepend=np.nan)
        same = self["off_s"] - self["on_s"] > _WALKING_STANCE_S
        for values in stride_s, self["swing_s"]:
            usual = bout_median(np.where(self.supported, values, np.nan), bouts, _PACE_STRIDES)
            same &= np.abs(values - usual) < _SAME_TIMING * usual
        return same & (bout_median(same, bouts, 7) > 0.5) & (np.bincount(bouts)[bouts] > _PACE_STRIDES / 2)
