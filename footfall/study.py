"""A recording with its analysis, and what is derived from the two, each worked out once."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from functools import cached_property, partial

import pandas as pd

from footfall.analysis.counting import Analysis, analyse
from footfall.analysis.settings import Settings
from footfall.analysis.stored_limits import is_stored
from footfall.analysis.survey import Survey, survey
from footfall.errors import FootfallError
from footfall.findings.answer import Answer, Grounds, answer
from footfall.findings.caveats import Caveats, caveats
from footfall.findings.doubts import Doubt, find_doubts
from footfall.findings.passes import pass_notes
from footfall.findings.pressure import pressure_notes
from footfall.findings.sway import sway_notes, sway_problems
from footfall.findings.typical import for_another_device
from footfall.findings.wording import is_doubted, sentences
from footfall.measures.catalogue import Measures, measures_of
from footfall.measures.catalogue.table import parameters_of
from footfall.measures.comparing.cohort import Reference
from footfall.measures.comparing.own_reference import Walker, device_of
from footfall.measures.comparing.reference import Mark, profile
from footfall.measures.events.episodes import Episode, episodes
from footfall.measures.pressure.regions import Pressures
from footfall.measures.scope import Scope
from footfall.measures.strides.curves import cop_paths, load_curve
from footfall.measures.strides.stepping import stepping_by_activity
from footfall.measures.strides.summary import Summary, activity_table
from footfall.measures.strides.typed_distance import distance_fault
from footfall.model.recording import Foot, Recording


@dataclass(frozen=True)
class Study:
    """``whole`` is false for a time range or an activity taken from a session; ``part_of`` is then that session.

    ``reference`` is a clinic's own, which counts only if it is for these insoles.
    """

    recording: Recording
    survey: Survey
    analysis: Analysis
    whole: bool = True
    window_s: tuple[float, float] | None = None
    activity: str | None = None
    part_of: Study | None = field(default=None, repr=False)
    reference: Reference | None = field(default=None, repr=False)

    @classmethod
    def of(cls, recording: Recording, settings: Settings | None = None, *, reference: Reference | None = None) -> Study:
        surveyed = survey(recording)
        analysis = analyse(recording, settings, surveyed)
        if not is_stored(analysis.settings, "distance_m") and (fault := distance_fault(analysis)):
            raise FootfallError(fault)
        return cls(recording, surveyed, analysis, reference=reference)

    def __getstate__(self) -> dict[str, object]:
        """A pickle leaves out what was derived, which holds functions and can be worked out again."""
        return {item.name: getattr(self, item.name) for item in fields(self)}

    def select(self, *, window_s: tuple[float, float] | None = None, activity: str | None = None) -> Study:
        part = self.analysis.select(window_s=window_s, activity=activity)
        if part is self.analysis:
            return self
        ranged, activity = window_s or self.window_s, self.activity if activity is None else activity
        return replace(
            self, analysis=part, whole=False, window_s=ranged and part.span_s, activity=activity, part_of=self.session
        )

    @property
    def session(self) -> Study:
        return self.part_of or self

    @property
    def foot(self) -> Foot:
        """The first foot, for what both share: units and layout."""
        return next(iter(self.recording.feet.values()))

    @cached_property
    def measures(self) -> Measures:
        """The catalogue's values by key: ``study.measures["cadence_spm"].both``."""
        one_activity = self.activity is not None
        return measures_of(Scope(self.recording, self.analysis, self.whole, one_activity, self.survey.detected))

    @property
    def summary(self) -> Summary:
        return self.measures.scope.summary

    @cached_property
    def doubts(self) -> list[Doubt]:
        """These, like the caveats, are the whole session's."""
        return self.part_of.doubts if self.part_of else find_doubts(self.recording, self.survey, self.analysis)

    @cached_property
    def caveats(self) -> Caveats:
        if self.part_of:
            return self.part_of.caveats
        scope = self.measures.scope
        found = caveats(self.recording, self.survey, self.analysis, self.summary, self.doubts)
        problems = [*pass_notes(scope), *sway_problems(scope), *found.problems, *pressure_notes(self.measures)]
        assumed = [
            *for_another_device(self.reference, self.recording),
            *found.assumed,
            *sway_notes(scope),
        ]
        return replace(found, problems=problems, assumed=assumed)

    @property
    def own_reference(self) -> Reference | None:
        """The clinic's, if it is for these insoles."""
        return self.reference if self.reference and self.reference.device == device_of(self.recording) else None

    @cached_property
    def profile(self) -> list[Mark]:
        """A few measures against the ranges of healthy walkers; empty where those do not apply."""
        return profile(self.measures, partial(is_doubted, doubts=self.doubts), self.own_reference)

    @cached_property
    def as_walker(self) -> Walker:
        """What it gives to a reference of healthy walkers."""
        return Walker.of(self.recording, self.profile, self.analysis.settings.age_years)

    @cached_property
    def episodes(self) -> list[Episode]:
        return episodes(self.measures.scope)

    @cached_property
    def answer(self) -> Answer:
        own, quality = self.own_reference, self.survey.quality
        return answer(Grounds(self.measures, self.doubts, self.caveats, self.profile, own, quality))

    @cached_property
    def findings(self) -> list[str]:
        """All that there is to say, of which the ``answer`` is the gist."""
        return sentences(self.measures, self.doubts, self.own_reference, self.survey.quality)

    @cached_property
    def parameters(self) -> pd.DataFrame:
        return parameters_of(self.measures)

    @property
    def bouts(self) -> pd.DataFrame:
        return self.measures.scope.bouts

    @cached_property
    def activities(self) -> pd.DataFrame:
        table = activity_table(self.bouts)
        return table.assign(stepping_s=table["label"].map(stepping_by_activity(self.analysis)).astype(float))

    @cached_property
    def cop_paths(self) -> dict[str, pd.DataFrame]:
        return {side: cop_paths(foot, self.measures.scope.drawn[side]) for side, foot in self.recording.feet.items()}

    @cached_property
    def load_curves(self) -> dict[str, pd.DataFrame]:
        return {side: load_curve(foot, self.measures.scope.drawn[side]) for side, foot in self.recording.feet.items()}

    @property
    def pressures(self) -> dict[str, Pressures]:
        return self.measures.scope.pressures
