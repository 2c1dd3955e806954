"""Holds a result against what a body can do."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from footfall.analysis.counting import Analysis
from footfall.analysis.survey import Survey
from footfall.findings._doubts.doubt import Doubt
from footfall.model.recording import Recording

__all__ = ["Doubt", "find_doubts"]

RULES: tuple[Callable[[Recording, Survey, Analysis], Iterable[Doubt]], ...] = ()


def find_doubts(recording: Recording, survey: Survey, analysis: Analysis) -> list[Doubt]:
    """The gravest comes first. ``analysis`` is the whole session's, as trimmed."""
    return [doubt for rule in RULES for doubt in rule(recording, survey, analysis)]
