"""Doubts about steps that may be missing from the count."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from footfall.findings.doubts.doubt import READ_AGAIN, Doubt
from footfall.findings.doubts.evidence import Evidence
from footfall.findings.doubts.liveliness import beats
from footfall.gait.steps import screening
from footfall.model.recording import Label
from footfall.vocabulary import counted

FEWEST_UNANSWERED_STEPS = 5  # in a row: a turn or a missed contact may leave two or three; chosen
MOST_UNANSWERED_SHARE_OF_STEPS = 0.05  # so that a few such runs in a long day raise nothing; chosen
FEWEST_OF_A_PASS = 3  # a run may take in the last or the first landing of the passes beside it

FEWEST_REJECTED_CYCLES = 5  # the start and the end of a sound walk may shed a few; chosen
LEAST_REJECTED_SHARE_OF_CYCLES = 0.1  # the count may then be a tenth too low; chosen
SWING_LEVEL_SHARE_OF_RANGE = 0.05  # a load this near a stride's lowest cannot be told from a lifted foot's; chosen
DIP_LOOK_BACK_S = 0.4  # a rejected cycle begins where its dip ends, so the bottom is sought a usual swing back
MOST_SAMPLED_DIPS = 40  # enough for a median, and a day's walk then costs no more than a minute's; chosen

_OR_MISREAD = f" The columns may also be misread: check them under {READ_AGAIN}."


def insole_gave_out(evidence: Evidence) -> Iterator[Doubt]:
    """A doubt if an insole shows no steps through long runs of the other's.

    Feet take turns, so a run of one foot's steps with none of the other's between them has lost the other's. An
    insole whose load still beats like a walk has not given out: its steps were only not counted.
    """
    landings_s = {side: steps["on_s"].to_numpy() for side, steps in evidence.analysis.steps.items()}
    for side, other_side in permutations(landings_s, 2):
        runs = np.searchsorted(landings_s[side], landings_s[other_side])
        unanswered_s = landings_s[other_side][np.bincount(runs)[runs] >= FEWEST_UNANSWERED_STEPS]
        if len(unanswered_s) <= MOST_UNANSWERED_SHARE_OF_STEPS * len(landings_s[other_side]):
            continue
        longest_run_s = landings_s[other_side][runs == np.bincount(runs).argmax()]
        if beats(evidence.recording.feet[side], longest_run_s[0], longest_run_s[-1]):
            yield _lively_foot_doubt(evidence, side, len(unanswered_s))
        else:
            yield _silent_foot_doubt(evidence, side, unanswered_s)


def _lively_foot_doubt(evidence: Evidence, side: str, unanswered: int) -> Doubt:
    text = (
        f"The {side} insole's load rises and falls through {unanswered:,} of the other foot's steps, but none of that "
        "was counted, so the total may be too low. The foot may keep much of its load in swing, or the thresholds "
        "not suit it."
    )
    if evidence.is_table:
        text += f" The file may also be misread, or read upside down: look under {READ_AGAIN}."
    return Doubt("foot_not_counted", text, frozenset({"count"}), correctable=evidence.is_table)


def _silent_foot_doubt(evidence: Evidence, side: str, unanswered_s: np.ndarray) -> Doubt:
    remedy = "Trim the session to where both worked" if len(evidence.analysis.steps[side]) else "Record again"
    if spoilt := _spoilt_passes(evidence.recording.passes, unanswered_s):
        remedy = f"Leave out pass {', '.join(map(str, spoilt))}"
    text = (
        f"The {side} insole shows no steps during {len(unanswered_s):,} of the other foot's, so the total is too low "
        f"if it was walking then. It may have slipped, or lost power or its connection. {remedy}, unless that foot "
        "was kept off the ground."
    )
    if evidence.is_table:
        text += _OR_MISREAD
    return Doubt(
        "insole_gave_out", text, frozenset() if spoilt else frozenset({"count"}), correctable=evidence.is_table
    )


def _spoilt_passes(passes: Sequence[Label], unanswered_s: np.ndarray) -> list[int]:
    """The numbers of the passes that hold a run of those landings, if most of the visit is sound."""
    counts = [int(((unanswered_s >= one.start_s) & (unanswered_s <= one.end_s)).sum()) for one in passes]
    spoilt = [number for number, count in enumerate(counts, 1) if count >= FEWEST_OF_A_PASS]
    return spoilt if 2 * len(spoilt) < len(passes) else []


def many_cycles_rejected(evidence: Evidence) -> Iterator[Doubt]:
    """A doubt if many load cycles were rejected for a reason that a step could have.

    Sways, jumps and taps are known for what they are. Cycles that only lack rhythm or height may be steps.
    """
    settings = evidence.analysis.settings
    reasons = _reasons_of_possible_steps(evidence)
    rejected = len(reasons)
    landings = sum(len(steps) for steps in evidence.analysis.steps.values())
    if not landings or rejected < max(FEWEST_REJECTED_CYCLES, LEAST_REJECTED_SHARE_OF_CYCLES * (landings + rejected)):
        return
    usual_reason = int(np.bincount(reasons).argmax())
    thresholds_were_typed = settings.high is not None or settings.low is not None
    blames_thresholds = thresholds_were_typed and usual_reason in (screening.BELOW_HIGH, screening.ABOVE_LOW)
    may_be_misread = evidence.is_table and not blames_thresholds
    if blames_thresholds:
        cause = "Γ or γ may be set too far out: return them to automatic."
    else:
        cause = "The walk may be very uneven, or the insole loose. See “What happened?”, and restore any steps."
    text = (
        f"Beside the {counted(landings, 'landing')} counted, {rejected:,} load cycles were rejected (mostly "
        f"“{screening.REASONS[usual_reason]}”), so the count may be too low. {cause}"
    )
    yield Doubt("many_rejected", text + _OR_MISREAD * may_be_misread, frozenset({"count"}), correctable=may_be_misread)


def _reasons_of_possible_steps(evidence: Evidence) -> np.ndarray:
    """The reason given to each rejected cycle that may have been a step."""
    may_be_steps = list(screening.MAY_BE_STEPS)
    if _dips_may_be_swings(evidence):
        may_be_steps.append(screening.DIP)
    reasons = np.concatenate([rejected["reason"].to_numpy() for rejected in evidence.analysis.rejected.values()])
    return reasons[np.isin(reasons, may_be_steps)]


def _dips_may_be_swings(evidence: Evidence) -> bool:
    """Whether a lone insole's dips in mid-stance usually go right down to the level of a swing.

    Only the other foot could show that such a dip is no swing.
    """
    if len(evidence.recording.feet) > 1 or not evidence.strides:
        return False
    ((side, strides),) = evidence.strides.items()
    rejected, foot = evidence.analysis.rejected[side], strides.foot
    dip_ends_s = rejected["on_s"].to_numpy()[rejected["reason"].to_numpy() == screening.DIP]
    if not len(dip_ends_s):
        return False
    every_nth = len(dip_ends_s) // MOST_SAMPLED_DIPS + 1
    dips = [foot.rows(end_s - DIP_LOOK_BACK_S, end_s + foot.gap_s) for end_s in dip_ends_s[::every_nth]]
    usual_dip_load = np.median([foot.signals["load"][rows].min(initial=np.inf) for rows in dips])
    floor = np.median(strides.load.min(axis=1))
    return bool(usual_dip_load < floor + SWING_LEVEL_SHARE_OF_RANGE * (strides.usual_peak_load - floor))
