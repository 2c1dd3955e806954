"""Splits a recording into activities.

``_evidence`` weighs each step, ``_stretches`` makes bouts of them, and ``_rests`` fills the time between.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.gait.filters import shifted
from footfall.gait.walks._rests import RESTS, STANDING_SHARE, TRANSITION_S, USUAL_WEIGHT_N, rest_bouts
from footfall.gait.walks._stretches import gait_bouts
from footfall.gait.walks.timeline import bouts_from, paint
from footfall.model.recording import Recording

__all__ = ["STANDING_SHARE", "USUAL_WEIGHT_N", "find_activities"]

HESITATION_S = 1.0  # a rest shorter than this, with no rest beside it, belongs to the movement around it


def find_activities(recording: Recording, contacts: dict[str, pd.DataFrame]) -> tuple[pd.DataFrame, list[str]]:
    """Bouts as rows of start_s, end_s and label, and sentences on what the sensors could not tell."""
    steps = {side: table[table["step"]] for side, table in contacts.items()}
    gait = gait_bouts(recording, steps)
    rest, notes = rest_bouts(recording, contacts, steps, gait)
    if len(gait) and not any(table[["rise_m", "baro_rise_m"]].notna().any(axis=None) for table in steps.values()):
        notes.append("Stairs and slopes are shown as walking: telling them apart needs a gyroscope or a barometer.")
    return _absorb_slivers(paint(rest, gait)), notes


def _absorb_slivers(bouts: pd.DataFrame) -> pd.DataFrame:
    """The bouts without brief rests. Such a rest is a transition, and goes to the rest beside it if there is one."""
    start_s, end_s, label = (bouts[name].to_numpy() for name in ("start_s", "end_s", "label"))
    resting = np.isin(label, RESTS)
    sliver = resting & (end_s - start_s < TRANSITION_S)
    stretch = np.cumsum(start_s != shifted(end_s, 1))
    rest_run = np.cumsum(~resting | shifted(~resting, 1, True) | (start_s != shifted(end_s, 1)))
    filled = pd.Series(np.where(sliver, None, label), dtype=object)
    filled = filled.groupby(rest_run).bfill().groupby(rest_run).ffill()
    filled = filled.where(filled.notna() | (end_s - start_s < HESITATION_S), label)
    filled = filled.groupby(stretch).ffill().groupby(stretch).bfill()
    return bouts_from(start_s, end_s, filled.where(filled.notna(), label).to_numpy())
