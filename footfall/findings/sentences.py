"""A session's findings, and the published values that bear on them."""

from __future__ import annotations

import pandas as pd

from footfall.analysis.counting import Analysis
from footfall.findings._wording import sentences
from footfall.measures._catalogue import measures_of
from footfall.measures._scope import Scope
from footfall.measures.summary import Summary
from footfall.model.recording import Recording

REFERENCES = {
    "stance_pct": (
        "Healthy stance is 61.8 ± 2.5% of the stride under age 45 and 63.6 ± 3.9% over it, and grows as walking slows",
        "clinicalgaitanalysis.com",
    ),
    "stride_time_s_cv": (
        "In a review, healthy and impaired gait were best told apart at a variability of 2.34% for stride time, "
        "3.35% for step time, 2.94% for swing time and 6.08% for double support. Slow walking raises it and healthy "
        "walkers often exceed it, so a higher value is no finding by itself",
        "Ravi et al. 2020",
    ),
}


def findings(recording: Recording, analysis: Analysis, summary: Summary) -> list[str]:
    """The most telling sentence comes first. ``Study.findings`` also holds back those that are in doubt."""
    whole = summary.distance_m == analysis.settings.distance_m
    return sentences(measures_of(Scope(recording, analysis, whole)), [])


def references_for(table: pd.DataFrame) -> list[str]:
    """The sourced reference values that bear on a ``parameter_table``."""
    return [f"{text} ({source})." for key, (text, source) in REFERENCES.items() if key in table.index]
