"""Pressure under one condition against another, such as with and without an orthosis."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np
import scipy  # loads each of its slow parts when first used

from footfall.errors import FootfallError
from footfall.measures.catalogue.places import Place
from footfall.measures.pressure.regions import VALID_STEPS, default_limit_applies, pressure_limit_kpa
from footfall.measures.pressure.sole import Sole
from footfall.measures.scope import Scope
from footfall.measures.strides.parameters import Statistic, cadence_spm
from footfall.model.recording import Foot

MOST_CONDITIONS, MOST_TRIALS = 4, 8
# A cut of the peak by more than the first reaches the target; one that falls short of the second is pointed out.
TARGET_CUT_PCT, STRICTER_CUT_PCT = 25.0, 30.0
NOTABLE_PCT = 10.0  # of the peak: a rise or a fall must pass this, as well as its interval
_NOTABLE_SHARE = 0.03  # of the foot's highest peak: a region that bears next to nothing doubles at a touch
_SAME_PLACE_MM = 8.0

Spot = tuple[str, Place]


def device_of(foot: Foot) -> tuple[str, int]:
    return foot.layout.name if foot.layout else "", len(foot.channels)


@dataclass(frozen=True, eq=False)
class Condition:
    """One trial, or several whose steps are pooled."""

    title: str
    trials: tuple[Scope, ...]

    def __post_init__(self) -> None:
        if not all(trial.soles for trial in self.trials):
            raise FootfallError(f"“{self.title}” has no regions, since where its sensors lie is not known.")
        if not self.soles:
            raise FootfallError(f"“{self.title}” has no steps to compare.")
        if len({(device_of(trial.foot), trial.foot.unit) for trial in self.trials}) > 1:
            raise FootfallError(f"The trials of “{self.title}” come from different insoles, and cannot be pooled.")

    @property
    def foot(self) -> Foot:
        return self.trials[0].foot

    @cached_property
    def soles(self) -> dict[str, Sole]:
        """Each foot with steps, as its first trial found it."""
        found = {side: trial.soles[side] for trial in reversed(self.trials) for side in trial.pressures}
        return dict(sorted(found.items()))

    def steps(self, side: str) -> int:
        return sum(trial.pressures[side].steps for trial in self.trials if side in trial.pressures)

    @property
    def cadence_spm(self) -> float:
        return cadence_spm([steps for trial in self.trials for steps in trial.drawn.values()])

    def statistic(self, spot: Spot, column: str = "peak") -> Statistic:
        side, place = spot
        tables = [trial.pressures[side].by_step.get(place) for trial in self.trials if side in trial.pressures]
        return Statistic.of(np.concatenate([np.empty(0), *(one[column] for one in tables if one is not None)]))

    def peak_map(self, side: str, onto: Sole) -> np.ndarray:
        """At the sensors of another sole. Trials meet in the foot frame, since the sheet lies differently in each."""
        total, steps = np.zeros((2, len(onto.xy_mm)))
        for trial in (trial for trial in self.trials if side in trial.pressures):
            own, sole = trial.pressures[side], trial.soles[side]
            apart_mm, nearest = scipy.spatial.KDTree(sole.xy_mm).query(onto.xy_mm)
            weights = own.steps * (sole.counted[nearest] & (apart_mm <= _SAME_PLACE_MM))
            total, steps = total + weights * own.peak[nearest], steps + weights
        return total / np.where(steps > 0, steps, np.nan)


@dataclass(frozen=True)
class Change:
    before: Statistic
    after: Statistic

    @property
    def pct(self) -> float:
        return 100 * (self.after.mean / self.before.mean - 1) if self.before.mean > 0 else math.nan

    @property
    def interval_pct(self) -> tuple[float, float]:
        """95%, from the scatter between steps: the ratio's error to first order, with Welch's degrees of freedom."""
        ratio = 1 + self.pct / 100
        margin = 100 * _margin((self.before, ratio), (self.after, 1)) / (self.before.mean or math.nan)
        return float(np.maximum(self.pct - margin, -100)), self.pct + margin

    @property
    def enough_steps(self) -> bool:
        return min(self.before.count, self.after.count) >= VALID_STEPS

    def direction(self, highest: float) -> int:
        """1 or −1 for a change that is beyond the scatter and large enough to matter, otherwise 0."""
        difference = self.after.mean - self.before.mean
        least = max(NOTABLE_PCT / 100 * self.before.mean, _NOTABLE_SHARE * highest)
        clear = self.enough_steps and abs(difference) > max(least, _margin((self.before, 1), (self.after, 1)))
        return int(np.sign(difference)) if clear else 0


def _margin(*terms: tuple[Statistic, float]) -> float:
    """Half the 95% interval of a weighted sum of means."""
    if not all(one.count > 1 and math.isfinite(weight) for one, weight in terms):
        return math.nan
    variances = np.array([(weight * one.sd) ** 2 / one.count for one, weight in terms])
    if not variances.any():
        return 0.0
    freedom = variances.sum() ** 2 / (variances**2 / [one.count - 1 for one, _ in terms]).sum()
    return float(scipy.special.stdtrit(freedom, 0.975) * np.sqrt(variances.sum()))


class Verdict(Enum):
    REACHED = "Target reached"
    CLOSE = "Too close to tell"
    FELL = "Fell"
    UNCHANGED = "Unchanged"
    ROSE = "Rose"
    TOO_FEW = "Too few steps"


_BY_DIRECTION = {-1: Verdict.FELL, 0: Verdict.UNCHANGED, 1: Verdict.ROSE}


def verdict(change: Change, target_kpa: float | None, *, highest: float) -> Verdict:
    """Under the target, or cut by more than a quarter, if the whole interval agrees; otherwise which way it went."""
    if not change.enough_steps:
        return Verdict.TOO_FEW
    if target_kpa is None:
        return _BY_DIRECTION[change.direction(highest)]
    margin, (lowest_pct, highest_pct) = _margin((change.after, 1)), change.interval_pct
    if change.after.mean + margin < target_kpa or highest_pct < -TARGET_CUT_PCT:
        return Verdict.REACHED
    is_possible = change.after.mean - margin < target_kpa or lowest_pct < -TARGET_CUT_PCT
    return Verdict.CLOSE if is_possible else _BY_DIRECTION[change.direction(highest)]


@dataclass(frozen=True, eq=False)
class Contrast:
    """A baseline and up to four conditions. The limit is the baseline's, and only its sites are compared."""

    baseline: Condition
    others: tuple[Condition, ...]

    def __post_init__(self) -> None:
        if not 1 <= len(self.others) <= MOST_CONDITIONS:
            raise FootfallError(f"Choose a baseline and one to {MOST_CONDITIONS} conditions.")
        for one in self.others:
            if one.foot.unit != self.unit:
                raise FootfallError(f"“{one.title}” is in {one.foot.unit} and the baseline in {self.unit}.")
            if not one.soles.keys() & self.baseline.soles.keys():
                raise FootfallError(f"“{one.title}” and the baseline have no steps of the same foot.")

    @property
    def every(self) -> tuple[Condition, ...]:
        return self.baseline, *self.others

    @property
    def unit(self) -> str:
        return self.baseline.foot.unit

    @property
    def target_applies(self) -> bool:
        return all(default_limit_applies(one.foot) for one in self.every)

    @property
    def limit_kpa(self) -> float | None:
        chosen = self.baseline.trials[0].analysis.settings.pressure_limit_kpa
        return pressure_limit_kpa(self.baseline.foot, chosen)

    @cached_property
    def spots(self) -> list[Spot]:
        return [(side, place) for side, sole in self.baseline.soles.items() for place in sole.places]

    @cached_property
    def _peaks(self) -> dict[Spot, float]:
        return {spot: self.baseline.statistic(spot).mean for spot in self.spots}

    def highest(self, side: str) -> float:
        return max(peak for (own, _), peak in self._peaks.items() if own == side)

    @cached_property
    def hot_spots(self) -> list[Spot]:
        """The sites, and the regions over the limit at baseline; failing such regions, each foot's highest."""
        ranked = sorted(self.spots, key=lambda spot: -self._peaks[spot])
        regions = [spot for spot in ranked if isinstance(spot[1], str)]
        hot = [spot for spot in regions if self._peaks[spot] > (self.limit_kpa or math.inf)]
        highest = [next(spot for spot in regions if spot[0] == side) for side in self.baseline.soles]
        return [spot for spot in ranked if spot not in regions] + (hot or highest)

    def change(self, condition: Condition, spot: Spot, column: str = "peak") -> Change:
        return Change(self.baseline.statistic(spot, column), condition.statistic(spot, column))

    def verdict(self, condition: Condition, spot: Spot) -> Verdict:
        """A place that was under the limit has no target to reach, and large sensors cannot show that it is."""
        is_aimed_at = self.target_applies and self._peaks[spot] > (self.limit_kpa or math.inf)
        return verdict(
            self.change(condition, spot), self.limit_kpa if is_aimed_at else None, highest=self.highest(spot[0])
        )

    def difference_map(self, condition: Condition, side: str) -> np.ndarray | None:
        """Sensors of different insoles do not read the same patch of skin, so they are not subtracted."""
        if device_of(condition.foot) != device_of(self.baseline.foot):
            return None
        sole = self.baseline.soles[side]
        return condition.peak_map(side, sole) - self.baseline.peak_map(side, sole)
