"""The slow part of analysis: one pass over the samples, which no setting changes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from footfall.gait import screening
from footfall.gait.activities import find_activities
from footfall.gait.contacts import find_contacts, missed_turns
from footfall.gait.measures import measure_contacts
from footfall.gait.motion import Mounting, measure_motion
from footfall.gait.quality import Quality, check_foot
from footfall.gait.timeline import bouts_from, paint
from footfall.model.recording import Recording

ANALYSIS_VERSION = 2
"""Raise this with any change to results: it is part of every cache key."""

_FOR_SCREENING_ONLY = [
    *("valley", "height", "residual", "size", "roundness", "due", "lifts_again", "lift_row"),
    *("heel_range", "fore_range", "flat_pitch_deg", "baro_rise_m"),
]


@dataclass(frozen=True)
class Survey:
    """Every contact with its measures and verdict, the automatic thresholds, and the activities.

    ``bouts`` carry the file's own labels where it has any; ``detected`` are the bouts as the signals show them.
    """

    contacts: dict[str, pd.DataFrame]
    thresholds: dict[str, pd.DataFrame]
    mountings: dict[str, Mounting | None]
    bouts: pd.DataFrame
    quality: dict[str, Quality]
    notes: list[str]
    detected: pd.DataFrame | None = None


def survey(recording: Recording) -> Survey:
    contacts, mountings, thresholds = {}, {}, {}
    for side, found in _find_both(recording).items():
        foot = recording.feet[side]
        contacts[side], mountings[side] = measure_motion(foot, measure_contacts(foot, found))
    for side, reasons in screening.screen(recording.feet, contacts).items():
        table = contacts[side].assign(reason=reasons)
        thresholds[side] = screening.automatic_thresholds(table, recording.feet[side])
        contacts[side] = table.assign(step=screening.apply_thresholds(table, thresholds[side]) == screening.STEP)
    detected, notes = find_activities(recording, contacts)
    bouts = detected
    if own := recording.labels:
        columns = zip(*((label.start_s, label.end_s, label.label) for label in own), strict=True)
        bouts, notes = paint(bouts, bouts_from(*columns)), []
    contacts = {side: table.drop(columns=_FOR_SCREENING_ONLY).copy() for side, table in contacts.items()}
    quality = {side: check_foot(foot, recording.duration_s) for side, foot in recording.feet.items()}
    return Survey(contacts, thresholds, mountings, bouts, quality, notes, detected)


def _find_both(recording: Recording) -> dict[str, pd.DataFrame]:
    """Each foot's contacts, with a second look wherever the other foot's steps say that one is due."""

    def find(side: str, expected_s: np.ndarray | None = None) -> pd.DataFrame:
        foot = recording.feet[side]
        load, cop_y_mm = (
            foot.signals["load"][:],
            foot.signals["cop_y"][:] if "cop_y" in foot.signals else None,
        )
        return find_contacts(
            foot.time_s,
            load,
            rate_hz=foot.rate_hz,
            gap_s=foot.gap_s,
            expected_s=expected_s,
            cop_y_mm=cop_y_mm,
        )

    found = {side: find(side) for side in recording.feet}
    landings = {side: table["on_s"].to_numpy()[table["size"] > 0.25] for side, table in found.items()}
    if len(found) == 2:
        for side, other in zip(found, reversed(list(found)), strict=True):
            if len(missed := missed_turns(landings[side], landings[other])):
                found[side] = find(side, missed)
    return found
