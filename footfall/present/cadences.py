"""Each activity's cadence with its spread, and words for the activities that have none."""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.measures.catalogue.spelling import spelled_duration
from footfall.study import Study
from footfall.vocabulary import activity_title, counted, duration

SPREAD_PERCENTILES = (10, 90)
HOW_TO_READ = (
    "The ribbon is what the person did. A longer bar means quicker steps, and 8 strides in 10 lie in its whiskers."
)
WHISKERS = "8 strides in 10 lie between them."
_LEAPS = {"jumping": "jump", "hopping": "hop"}


def as_bars(activities: pd.DataFrame) -> pd.DataFrame:
    """The activities that have a cadence, with ``words``, and with ``low_spm`` and ``high_spm`` at least as wide."""
    table = activities.dropna(subset="cadence_spm")
    cadence = table["cadence_spm"]
    words = [f"{counted(int(row.steps), 'step')} · {spelled_duration(row.stepping_s)}" for row in table.itertuples()]
    low, high = table.get("low_spm", cadence), table.get("high_spm", cadence)
    return table.assign(low_spm=np.fmin(low, cadence), high_spm=np.fmax(high, cadence), words=words)


def cadences(study: Study) -> pd.DataFrame:
    """The study's activities ``as_bars``, with the spread of their strides."""
    table = study.activities
    strides = pd.concat(
        [steps[["activity", "cycle_s"]].astype({"activity": object}) for steps in study.analysis.steps.values()]
    )
    by_activity = (120 / strides["cycle_s"].astype(float)).groupby(strides["activity"])
    low, high = (table["label"].map(by_activity.quantile(share / 100)).astype(float) for share in SPREAD_PERCENTILES)
    return as_bars(table.assign(low_spm=low, high_spm=high))


def ribbon_names(study: Study) -> dict[str, str]:
    """By label: its title, and how much there was of one that has no cadence."""
    names = {}
    for row in study.activities.itertuples():
        amount = counted(int(row.steps), "step") if row.steps else duration(row.duration_s)
        amount = counted(int(row.leaps), _LEAPS[row.label]) if row.leaps else amount
        names[row.label] = activity_title(row.label) + f" ({amount})" * bool(np.isnan(row.cadence_spm))
    return names
