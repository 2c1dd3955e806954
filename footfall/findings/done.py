"""What the person did, in one sentence."""

from __future__ import annotations

import math
from collections.abc import Iterator

import pandas as pd

from footfall.analysis.counting import Analysis, kept_passes
from footfall.findings.pressure import listed
from footfall.measures.catalogue import Measures
from footfall.measures.catalogue.spelling import spelled_duration
from footfall.measures.scope import LEVEL_WALKING, Scope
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
    deeds = [*_on_the_move(measures, beside_tiles=beside_tiles), *_leaps(activities)]
    deeds += _rests(activities, follow_an_untimed_deed=bool(deeds) and " for " not in deeds[-1])
    if not deeds:
        return ""
    opening = "The person"
    if scope.whole and scope.recording.passes:
        passes = len(kept_passes(scope.recording, scope.analysis.settings))
        opening = f"In {passes} pass{'es' * (passes != 1)}, the person"
    return f"{opening} {listed(deeds)}"


def stretches_of_the_gait(scope: Scope) -> str:
    """When a chosen gait happened, since the choice itself says what was done. Empty for any other selection."""
    if not (scope.as_selected and len(scope.bouts) and scope.bouts["label"].isin([LEVEL_WALKING, *_GAITS]).all()):
        return ""
    stretches = "one stretch" if len(scope.bouts) == 1 else f"{len(scope.bouts):,} stretches"
    return f"This activity came in {stretches}, starting at {duration(scope.bouts['start_s'].iloc[0])}"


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


def _leaps(activities: pd.DataFrame) -> Iterator[str]:
    for label, verb in _LEAPS.items():
        if leaps := int(activities["leaps"].get(label, 0)):
            yield f"{verb} {times(leaps)}"


def _rests(activities: pd.DataFrame, *, follow_an_untimed_deed: bool) -> Iterator[str]:
    """In "walked and stood for 10 s" the time would seem to be that of both, so there it is "spent 10 s standing"."""
    for label, verb in _RESTS.items():
        if (lasted_s := activities["duration_s"].get(label, 0)) >= SHORTEST_REST_S:
            yield (
                f"spent {duration(lasted_s)} {label}" if follow_an_untimed_deed else f"{verb} for {duration(lasted_s)}"
            )
