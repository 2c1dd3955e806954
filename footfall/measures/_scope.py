"""Which steps a measure rests on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from footfall.analysis.counting import Analysis
from footfall.measures.parameters import ENOUGH_STRIDES, Statistic
from footfall.measures.regions import MOST_STEPS, Pressures, measure_pressures
from footfall.measures.summary import Summary, bout_table, summarise
from footfall.measures.sway import Sway, standing_sway
from footfall.model.recording import Foot, Recording

LEVEL_WALKING = "walking"


@dataclass(frozen=True)
class Scope:
    """A session, or a part of it that is not ``whole``.

    Averages never blend gaits, since nobody walked the blend: they rest on one. ``as_selected`` lifts that, for a part
    that is one activity already and for the JSON keys that are defined over every step.
    """

    recording: Recording
    analysis: Analysis
    whole: bool = True
    as_selected: bool = False

    @property
    def foot(self) -> Foot:
        return next(iter(self.recording.feet.values()))

    @cached_property
    def summary(self) -> Summary:
        return summarise(self.analysis, whole=self.whole)

    @cached_property
    def bouts(self) -> pd.DataFrame:
        return bout_table(self.analysis)

    @cached_property
    def steps_by_gait(self) -> pd.Series:
        counts = pd.concat([steps["gait"].value_counts(sort=False) for steps in self.analysis.steps.values()])
        return counts[counts > 0].groupby(level=0, observed=True).sum()

    @cached_property
    def gait(self) -> str | None:
        """Level walking if there is enough of it for an average, or else the gait with the most steps."""
        counts = self.steps_by_gait
        if self.as_selected or counts.empty:
            return None
        enough = counts.get(LEVEL_WALKING, 0) > ENOUGH_STRIDES * len(self.analysis.steps)
        return LEVEL_WALKING if enough else str(counts.idxmax())

    @cached_property
    def in_gait(self) -> dict[str, np.ndarray]:
        return {
            side: np.ones(len(steps), bool) if self.gait is None else (steps["gait"] == self.gait).to_numpy()
            for side, steps in self.analysis.steps.items()
        }

    @cached_property
    def _basis(self) -> tuple[str, dict[str, np.ndarray]]:
        """Both feet fall back together, so that left and right are never means of different kinds of stride."""
        steps = self.analysis.steps
        for kind in ("steady", "complete"):
            chosen = {
                side: self.in_gait[side]
                & (table["steady"] if kind == "steady" else table["cycle_s"].notna()).to_numpy()
                for side, table in steps.items()
            }
            if all(chosen[side].sum() >= ENOUGH_STRIDES or not self.in_gait[side].any() for side in steps):
                return kind, chosen
        return "all", self.in_gait

    @property
    def is_steady(self) -> bool:
        """False for a walk so short that its averages have to include its start and stop."""
        return self._basis[0] == "steady"

    @property
    def averaged(self) -> dict[str, np.ndarray]:
        """Which steps the averages rest on."""
        return self._basis[1]

    def statistics(self, column: str, among: dict[str, np.ndarray] | None = None) -> dict[str, Statistic]:
        among = among or self.averaged
        return {
            side: Statistic.of(steps[column].to_numpy(float)[among[side]])
            for side, steps in self.analysis.steps.items()
        }

    @cached_property
    def drawn(self) -> dict[str, pd.DataFrame]:
        """For curves and maps: an even spread of the averaged steps whose whole stance was recorded."""
        tables = {}
        for side, steps in self.analysis.steps.items():
            rows = np.flatnonzero(self.averaged[side] & steps["peak_load"].notna().to_numpy())
            rows = rows[np.linspace(0, len(rows) - 1, min(len(rows), MOST_STEPS)).astype(int)]
            tables[side] = steps.iloc[rows].assign(steady=True)
        return tables

    @cached_property
    def pressures(self) -> dict[str, Pressures]:
        found = {side: measure_pressures(foot, self.drawn[side]) for side, foot in self.recording.feet.items()}
        return {side: pressures for side, pressures in found.items() if pressures}

    @cached_property
    def sway(self) -> Sway | None:
        return standing_sway(self.recording, self.analysis.bouts)
