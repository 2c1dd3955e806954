"""A recording with its analysis, and what is derived from the two, each worked out once."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from footfall.analysis._stored import is_stored
from footfall.analysis.counting import Analysis, analyse
from footfall.analysis.settings import Settings
from footfall.analysis.survey import Survey, survey
from footfall.errors import FootfallError
from footfall.findings._doubts import Doubt, find_doubts
from footfall.findings.caveats import Caveats, caveats
from footfall.findings.sentences import findings
from footfall.measures._typed_distance import distance_fault
from footfall.measures.curves import cop_paths, load_curve
from footfall.measures.regions import Pressures, measure_pressures
from footfall.measures.summary import Summary, activity_table, bout_table, parameter_table, summarise
from footfall.model.recording import Foot, Recording


@dataclass(frozen=True)
class Study:
    """``whole`` is false for a time range or an activity taken from a session."""

    recording: Recording
    survey: Survey
    analysis: Analysis
    whole: bool = True

    @classmethod
    def of(cls, recording: Recording, settings: Settings | None = None) -> Study:
        surveyed = survey(recording)
        analysis = analyse(recording, settings, surveyed)
        if not is_stored(analysis.settings, "distance_m") and (fault := distance_fault(analysis)):
            raise FootfallError(fault)
        return cls(recording, surveyed, analysis)

    def select(self, *, window_s: tuple[float, float] | None = None, activity: str | None = None) -> Study:
        part = self.analysis.select(window_s=window_s, activity=activity)
        return self if part is self.analysis else replace(self, analysis=part, whole=False)

    @property
    def foot(self) -> Foot:
        """The first foot, for what both share: units and layout."""
        return next(iter(self.recording.feet.values()))

    @cached_property
    def summary(self) -> Summary:
        return summarise(self.analysis, whole=self.whole)

    @cached_property
    def doubts(self) -> list[Doubt]:
        return find_doubts(self.recording, self.survey, self.analysis)

    @cached_property
    def caveats(self) -> Caveats:
        return caveats(self.recording, self.survey, self.analysis, self.summary)

    @cached_property
    def findings(self) -> list[str]:
        return findings(self.recording, self.analysis, self.summary)

    @cached_property
    def parameters(self) -> pd.DataFrame:
        return parameter_table(self.recording, self.analysis)

    @cached_property
    def bouts(self) -> pd.DataFrame:
        return bout_table(self.analysis)

    @cached_property
    def activities(self) -> pd.DataFrame:
        return activity_table(self.bouts)

    @cached_property
    def cop_paths(self) -> dict[str, pd.DataFrame]:
        return {side: cop_paths(foot, self.analysis.steps[side]) for side, foot in self.recording.feet.items()}

    @cached_property
    def load_curves(self) -> dict[str, pd.DataFrame]:
        return {side: load_curve(foot, self.analysis.steps[side]) for side, foot in self.recording.feet.items()}

    @cached_property
    def pressures(self) -> dict[str, Pressures]:
        found = {side: measure_pressures(foot, self.analysis.steps[side]) for side, foot in self.recording.feet.items()}
        return {side: pressures for side, pressures in found.items() if pressures}
