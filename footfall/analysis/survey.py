"""The slow part of analysis: one pass over the samples, which no setting changes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from footfall.gait.contacts.cycles import sort_cycles
from footfall.gait.contacts.edges import contact_table
from footfall.gait.contacts.measuring import measure_contacts
from footfall.gait.contacts.release import mended_lag_s
from footfall.gait.contacts.support import Support, find_supports
from footfall.gait.imu.motion import Mounting, measure_motion
from footfall.gait.quality import Quality, check_foot
from footfall.gait.steps import screening
from footfall.gait.walks.activities import find_activities
from footfall.gait.walks.timeline import bouts_from, paint
from footfall.model.recording import Foot, Recording
from footfall.model.side_by_side import side_by_side

ANALYSIS_VERSION = 5
"""Raise this with any change to results: it is part of every cache key."""

_FOR_SCREENING_ONLY = [
    *("valley", "height", "residual", "size", "roundness", "due", "lifts_again", "lift_row"),
    *("heel_range", "fore_range", "flat_pitch_deg", "baro_rise_m", "cop_travel_mm", "course_deg"),
    *("loaded_s", "swing_s", "bare_s", "begins_unseen", "settled", "steepness"),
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
    (contacts, mountings), thresholds = _screened(recording), {}
    for side, table in contacts.items():
        thresholds[side] = screening.automatic_thresholds(table, recording.feet[side])
        contacts[side] = table.assign(step=screening.apply_thresholds(table, thresholds[side]) == screening.STEP)
    detected, notes = find_activities(recording, contacts)
    bouts = detected
    if own := recording.labels:
        columns = zip(*((label.start_s, label.end_s, label.label) for label in own), strict=True)
        bouts, notes = _with_samples(recording, paint(bouts, bouts_from(*columns))), []
    contacts = {side: table.drop(columns=_FOR_SCREENING_ONLY).copy() for side, table in contacts.items()}
    quality = side_by_side(
        lambda side: check_foot(recording.feet[side], recording.duration_s, recording.passes), recording.feet
    )
    return Survey(contacts, thresholds, mountings, bouts, quality, notes, detected)


def _with_samples(recording: Recording, bouts: pd.DataFrame) -> pd.DataFrame:
    """A detected bout reaches a little into a gap, and that edge would be left over beside a file's label."""
    spans_s = bouts[["start_s", "end_s"]].to_numpy()
    samples = sum(np.diff(np.searchsorted(foot.time_s, spans_s)).ravel() for foot in recording.feet.values())
    return bouts[samples > len(recording.feet)].reset_index(drop=True)


def _measured_contacts(foot: Foot, support: Support) -> pd.DataFrame:
    lag_s = mended_lag_s(foot, support.troughs.offs)
    return measure_contacts(foot, contact_table(support, lag_s=lag_s))


def _screened(recording: Recording) -> tuple[dict[str, pd.DataFrame], dict[str, Mounting | None]]:
    """Every load cycle of each foot, in order, with its ``reason``. Dips, touches and shifts are left unmeasured."""
    feet = recording.feet
    cycles = sort_cycles(find_supports(feet), {side: foot.signals.get("cop_y") for side, foot in feet.items()})
    contacts = side_by_side(lambda side: _measured_contacts(feet[side], cycles[side].support), feet)
    mountings = {}
    for side, foot in feet.items():
        contacts[side], mountings[side] = measure_motion(foot, contacts[side])
    reasons = screening.screen(feet, contacts, {side: own.support for side, own in cycles.items()})
    for side, own in cycles.items():
        within = [
            contact_table(support, chosen).assign(reason=np.int8(reason))
            for (support, chosen), reason in (
                (own.dips, screening.DIP),
                (own.touches, screening.TAP),
                (own.shifts, screening.SHIFT),
            )
            if chosen.any()
        ]
        every = pd.concat([contacts[side].assign(reason=reasons[side]), *within])
        contacts[side] = every.sort_values("on_s", kind="stable", ignore_index=True)
    return contacts, mountings
