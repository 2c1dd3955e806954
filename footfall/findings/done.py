"""What the person did, in one sentence."""

from __future__ import annotations

import math
from collections.abc import Iterator

import pandas as pd

from footfall.analysis.counting import Analysis, kept_passes
from footfall.findings.pressure import listed
from footfall.measures.catalogue import Measures
from footfall.measures.catalogue.spelling import spelled_duration
from footfall.measures.scope import LEVEL_WALKING
from footfall.measures.strides.stepping import stepping_by_activity
from footfall.vocabulary import STEPPING, duration, times

SHORTEST_REST_S = 5.0  # a briefer one is a pause between the things that were done
_GAITS = {
    "walking_backwards": "walked backwards",
    "running": "ran",
    "stairs_up": "climbed stairs",
    "stairs_down": "went down stairs",
    "slope_up": "went uphill",
    "slope_down": "went downhill",
}
_RESTS = {"sitting": "sat", "standing": "stood"}
_LEAPS = {"jumping": "jumped", "hopping": "hopped"}


def the_person_did(measures: Measures, *, beside_tiles: bool = False) -> str:
    """Walking first, the other movements in their order, and then the rests; with no full stop, and empty if unknown.

    ``beside_tiles`` leaves out a time walked that is the whole time on the move, which has a tile.
    """
    scope = measures.scope
    activities = scope.bouts.groupby("label", sort=False)[["duration_s", "leaps"]].sum()
    deeds = [*_on_the_move(measures, beside_tiles=beside_tiles), *_in_place(activities)]
    if not deeds:
        return ""
    opening = "The person"
    if scope.whole and scope.recording.passes:
        passes = len(kept_passes(scope.recording, scope.analysis.settings))
        opening = f"In {passes} pass{'es' * (passes != 1)}, the person"
    could_share_a_time = len(deeds) == 2 and " for " in deeds[1] and " for " not in deeds[0]
    return f"{opening} {', and '.join(deeds) if could_share_a_time else listed(deeds)}"


def _on_the_move(measures: Measures, *, beside_tiles: bool) -> Iterator[str]:
    analysis = measures.scope.analysis
    kinds = {"gait": object, "activity": object}
    steps = pd.concat([table[["on_s", *kinds]].astype(kinds) for table in analysis.steps.values()])
    gaits = list(steps.sort_values("on_s")["gait"].unique())
    if LEVEL_WALKING in gaits:
        walked_s = math.nan if beside_tiles and len(gaits) == 1 else _time_walked_s(analysis, steps)
        yield f"walked for {spelled_duration(walked_s)}" if walked_s > 0 else "walked"
    yield from (_GAITS[gait] for gait in gaits if gait in _GAITS)
    if STEPPING in gaits:
        yield "stepped about"


def _time_walked_s(analysis: Analysis, steps: pd.DataFrame) -> float:
    """The time that the walking activities' steps took; NaN if a user's label spans other gaits too."""
    walked = steps["gait"] == LEVEL_WALKING
    labels = set(steps["activity"][walked])
    if labels & set(steps["activity"][~walked]):
        return math.nan
    return sum(lasted_s for label, lasted_s in stepping_by_activity(analysis).items() if label in labels)


def _in_place(activities: pd.DataFrame) -> Iterator[str]:
    for label, verb in _LEAPS.items():
        if leaps := int(activities["leaps"].get(label, 0)):
            yield f"{verb} {times(leaps)}"
    for label, verb in _RESTS.items():
        if (lasted_s := activities["duration_s"].get(label, 0)) >= SHORTEST_REST_S:
            yield f"{verb} for {duration(lasted_s)}"
