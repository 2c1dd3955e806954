"""Doubts about the two feet together: their clocks, and which is which."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from footfall.findings._doubts.doubt import Doubt, Topic
from footfall.findings._doubts.evidence import FEWEST_STRIDES, READ_AGAIN, Evidence
from footfall.gait import screening
from footfall.gait.filters import running_median, shifted
from footfall.gait.strides import MIN_TIMING_RATE_HZ
from footfall.model._alternation import UNSETTLED, WINDOW_S, Alignment, align, noted_shift_s
from footfall.model.recording import Foot
from footfall.vocabulary import counted, duration, number

LEAST_FLIGHT, LEAST_OFFSET = 0.02, 0.08
"""As shares of a stride."""
STRIDE_S = (0.5, 3.0)
JUMPING_STANCE, SLOWEST_JUMP_S = 0.52, 0.85
OUT_OF_STEP_SHARE, MENDED_SHARE = 0.2, 0.25
FEWEST_STRIDES_APART, CLOSE_FIT = 8, 0.85
EXCHANGE_FIT, LEAST_EXCHANGE = 0.4, 0.1
_NEIGHBOURS = 9
_REACH_S = 15.0
_BRIEFEST_HAND_OVER_S, _UNDER_WAY = 0.08, 0.1
_FEET_APART: frozenset[Topic] = frozenset({"both_feet"})
_FEET_TOGETHER: frozenset[Topic] = frozenset({"both_feet", "count", "activities"})


def _overlaps(left: pd.DataFrame, right: pd.DataFrame, shift_s: float) -> pd.DataFrame:
    """For each left stride with one right landing in it, how long the feet overlap at either hand-over, in strides.

    A negative overlap is a flight. Cycles rejected as jumps count, since a shift of half a stride makes a walk of them.
    """
    (on_s, off_s), (other_on_s, other_off_s) = (
        table.loc[table["step"] | (table["reason"] == screening.JUMP), ["on_s", "off_s"]].to_numpy().T + later_s
        for table, later_s in ((left, 0.0), (right, shift_s))
    )
    stride_s = shifted(on_s, -1) - on_s
    # Landings just before the left's count as its partners, so that feet which land together always pair the same way.
    partner = np.searchsorted(other_on_s, on_s - 0.05 * np.nan_to_num(stride_s))
    other_stride_s = np.append(shifted(other_on_s, -1) - other_on_s, np.nan)[partner]
    other_on_s, other_off_s = np.append(other_on_s, np.nan)[partner], np.append(other_off_s, np.nan)[partner]
    paired = (other_on_s < on_s + stride_s) & (np.abs(other_stride_s / stride_s - 1) < 0.25)
    table = pd.DataFrame(
        {
            "on_s": on_s,
            "stride_s": stride_s,
            "to_right": (off_s - other_on_s) / stride_s,
            "to_left": (other_off_s - on_s) / stride_s - 1,
        }
    )
    return table[paired & (stride_s > STRIDE_S[0]) & (stride_s < STRIDE_S[1])].dropna()


def _judged(left: pd.DataFrame, right: pd.DataFrame, shift_s: float = 0.0) -> pd.DataFrame:
    """In a walk both hand-overs overlap, and in a run both are flights, however unequal a limp makes them.

    A shifted clock lengthens one by just what it takes from the other, until the body flies on every second step.
    """
    table = _overlaps(left, right, shift_s)
    to_right, to_left, stride_s = table[["to_right", "to_left", "stride_s"]].to_numpy().T
    offset, stance = np.abs(to_right - to_left) / 2, (1 + to_right + to_left) / 2
    together = offset > 0.5 - LEAST_OFFSET
    jumping = together & ((stance < JUMPING_STANCE) | (stride_s < SLOWEST_JUMP_S))
    mixed = (np.minimum(to_right, to_left) < -LEAST_FLIGHT) & (np.maximum(to_right, to_left) > LEAST_FLIGHT)
    wrong = running_median(mixed & (offset > LEAST_OFFSET) & ~jumping, _NEIGHBOURS) > 0.5
    return table.assign(wrong=wrong, together=together)


def _many_wrong(table: pd.DataFrame) -> bool:
    return bool(table["wrong"].sum() >= max(FEWEST_STRIDES, OUT_OF_STEP_SHARE * len(table)))


def feet_out_of_step(evidence: Evidence) -> Iterator[Doubt]:
    """A shift is offered only once it has been tried on the contacts, and has mended them."""
    if not _can_compare(evidence) or evidence.analysis.settings.swing_through:
        return
    contacts = evidence.contacts["left"], evidence.contacts["right"]
    table = _judged(*contacts)
    if not _many_wrong(table):
        yield from _whole_strides_apart(evidence, table)
        return
    wrong = table[table["wrong"]]
    together = wrong["together"].mean() > 0.5
    finding = (
        "The feet land together at a walking pace instead of taking turns."
        if together
        else "The feet do not take turns as in a walk: on every second step neither is on the ground."
    )
    undermines = _FEET_TOGETHER if wrong["together"].any() else _FEET_APART
    found = _aligned(evidence, wrong["on_s"].to_numpy())
    if found and _judged(*contacts, found.shift_s)["wrong"].sum() < MENDED_SHARE * len(wrong):
        crutches = " If both legs were swung through on crutches, choose that setting instead." * bool(together)
        doubt = _offering(evidence, finding, found.shift_s, undermines)
        yield replace(doubt, text=doubt.text + crutches)
        return
    text = (
        f"{finding} This holds for {counted(len(wrong), 'stride')}, the first at {duration(wrong['on_s'].iloc[0])}. "
        "The insoles' clocks may drift or slip, which no single shift mends: trim the session to where the feet "
        "alternate, or record again on one clock."
    )
    yield Doubt("feet_out_of_sync", text, undermines)


def _whole_strides_apart(evidence: Evidence, table: pd.DataFrame) -> Iterator[Doubt]:
    """The feet alternate, but one starts, stops and changes pace some strides after the other."""
    if len(table) < FEWEST_STRIDES_APART:
        return
    found = _aligned(evidence, table["on_s"].to_numpy())
    if found and found.settled and found.fit > CLOSE_FIT and abs(found.shift_s) > table["stride_s"].median() / 2:
        finding = "One foot starts, stops or changes its pace whole strides after the other."
        yield _offering(evidence, finding, found.shift_s, _FEET_APART)


def _aligned(evidence: Evidence, on_s: np.ndarray) -> Alignment | None:
    """Judged where the strides that begin at ``on_s`` lie thickest."""
    start_s = on_s[(np.searchsorted(on_s, on_s + WINDOW_S) - np.arange(len(on_s))).argmax()]
    first_s, last_s = evidence.analysis.span_s
    window_s = max(start_s - _REACH_S, first_s), min(on_s[-1] + _REACH_S, last_s)
    return align(*(evidence.recording.feet[side] for side in ("left", "right")), reach_s=_REACH_S, window_s=window_s)


def _offering(evidence: Evidence, finding: str, shift_s: float, undermines: frozenset[Topic]) -> Doubt:
    """The option replaces any shift that the file was read with, so the two are added up."""
    total_s = noted_shift_s(evidence.recording.notes) + shift_s
    text = (
        f"{finding} The right insole's clock may be {abs(shift_s):.2f} s {'early' if shift_s > 0 else 'late'}: add "
        f"{number(total_s, 2, 's')} to it under {READ_AGAIN}."
    )
    return Doubt("feet_out_of_sync", text, undermines, f"--shift-right {total_s:.2f}", correctable=True)


def _can_compare(evidence: Evidence) -> bool:
    return evidence.recording.feet.keys() == {"left", "right"} and evidence.recording.rate_hz >= MIN_TIMING_RATE_HZ


def clocks_unsettled(evidence: Evidence) -> Iterator[Doubt]:
    """Joining could make the feet alternate, but not tell which stride of one belongs to which of the other."""
    if any(note.startswith(UNSETTLED) for note in evidence.recording.notes):
        text = (
            "The two files have clocks of their own, and the walk is too even to show which strides belong together, "
            "so times between the feet are uncertain. If you know how far the clocks differ, enter it under "
            f"{READ_AGAIN}; next time, start both insoles before a stand."
        )
        yield Doubt("clocks_unsettled", text, frozenset({"both_feet"}), correctable=True)


def feet_change_places(evidence: Evidence) -> Iterator[Doubt]:
    """Load passes from foot to foot over a tenth of a second. It does not leap, sensor by sensor, to the other's."""
    feet, quality = evidence.recording.feet, evidence.survey.quality
    if not _can_compare(evidence):
        return
    left, right = feet["left"], feet["right"]
    leaps_s = np.unique(np.concatenate([foot.time_s[[*quality[side].leaps]] for side, foot in feet.items()]))
    leaps_s = leaps_s[(leaps_s > evidence.analysis.span_s[0]) & (leaps_s < evidence.analysis.span_s[1])]
    peaks = [table["mean_pressure"].median() for table in evidence.contacts.values() if len(table)]
    if len(left.channels) != len(right.channels) or not peaks:
        return
    least = LEAST_EXCHANGE * max(peaks)
    misfits = np.array([_misfit_if_exchanged(left, right, time_s, least) for time_s in leaps_s])
    at_s = leaps_s[misfits < EXCHANGE_FIT]
    steps = sum(int(table["step"].sum()) for table in evidence.contacts.values())
    if len(at_s) and (misfits < 1).sum() < steps / 4:  # slow or on/off sensors seem to trade at every step
        again = f", and {counted(len(at_s) - 1, 'more time')}" * (len(at_s) > 1)
        text = (
            f"Left and right change places at {duration(at_s[0])}{again}: each insole goes on from the other's "
            "readings. The logger probably confused them on reconnecting. Trim the session to one side of the change, "
            "and swap the sides if that part needs it."
        )
        yield Doubt("feet_change_places", text, frozenset({"timing", "both_feet", "load", "regions", "distance"}))


def _misfit_if_exchanged(left: Foot, right: Foot, time_s: float, least: float) -> float:
    """How far each foot's readings at ``time_s`` are from going on in the other's, as a share of their own leap.

    A leap in the direction that the load was going anyway is a quick hand-over seen at a slow rate, and never fits.
    """
    before, after, under_way = [], [], False
    for foot in (left, right):
        row = int(np.searchsorted(foot.time_s, time_s - 0.5 / foot.rate_hz))
        if not 2 <= row < len(foot.time_s) - 1 or np.diff(foot.time_s[row - 1 : row + 1]) > _BRIEFEST_HAND_OVER_S:
            return np.inf
        values = np.nan_to_num(foot.values[row - 2 : row + 2].astype(float))
        coming, leap, going = np.diff(values.sum(axis=1))
        under_way |= min(coming * leap, going * leap) > _UNDER_WAY * leap**2
        before.append(1.5 * values[1] - 0.5 * values[0])
        after.append(1.5 * values[2] - 0.5 * values[3])
    straight, crossed = (np.abs(np.subtract(before, order)).mean() for order in (after, after[::-1]))
    return max(float(crossed / straight), EXCHANGE_FIT * under_way) if straight > least else np.inf
