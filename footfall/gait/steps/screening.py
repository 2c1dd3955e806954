"""Decides which contacts are steps, and sets Γ and γ from the recording's own rises and falls.

``RULES`` is the decision. Its tests are in ``_both_feet`` (what both feet show) and ``_one_foot`` (what one does).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np
import pandas as pd

from footfall.gait import _neighbours
from footfall.gait.contacts.support import Support, find_supports, partner
from footfall.gait.contacts.troughs import MIN_GAIT_RATE_HZ
from footfall.gait.filters import shifted
from footfall.gait.steps import _one_foot
from footfall.gait.steps._both_feet import TOGETHER_S, Evidence
from footfall.gait.steps._columns import Contacts
from footfall.model.recording import Foot

REASONS = (
    "",
    "Too brief to be a step",
    "Noise: no rhythm",
    "Weight shift: the foot did not leave the ground",
    "Both feet landed together, as in a jump",
    "Tap: the foot did not take the body's weight",
    "The foot stayed on the spot",
    "A lone movement, not part of a walk",
    "Did not rise above Γ",
    "Did not fall below γ",
    "Excluded by hand",
    "Took up load after a rest, as in standing up",
    "A dip in the middle of a stance, not a swing",
    "Hop: the other foot stayed in the air",
)
(STEP, BRIEF, NOISE, SHIFT, JUMP, TAP, ON_THE_SPOT, LONE, BELOW_HIGH, ABOVE_LOW, EXCLUDED, RISING, DIP, HOP) = range(
    len(REASONS)
)
MAY_BE_STEPS = frozenset({NOISE, LONE, BELOW_HIGH, ABOVE_LOW})
"""Reasons given to a full load cycle that may well be a step, unlike a sway, a jump or a tap."""
LEAPS = {"jumping": JUMP, "hopping": HOP}
"""The reason that the landings of each of these activities have."""
MAX_STRIDE_S = _neighbours.MAX_STRIDE_S
AT_ONCE_S = 0.1  # a jump's feet land closer than this; the quickest gallop's are about twice as far apart

# Γ and γ, as shares of a bout's edges. Both were chosen, not derived.
INSIDE_WEAKEST = 0.9  # of the weakest edge: under 1, so that the automatic thresholds cost no step
MOST_SHARE = 0.45  # of the lower-quartile edge: where all steps are alike, the line is still drawn well clear of them
_RANGE_SAMPLES = 100_000  # enough for the scale of a recording with no steps, without reading a whole day


@dataclass(frozen=True)
class Rule:
    """``applies`` gives a mask over one foot's contacts, and ``verdict`` is their code in ``REASONS``."""

    name: str
    verdict: int
    applies: Callable[[Evidence], np.ndarray]


# The first rule that applies decides, and a contact to which none applies is a step.
# `python -m validation.rules` counts what each one changes.
RULES = (
    # No step, whatever else is true of it.
    Rule("too brief", BRIEF, lambda evidence: _one_foot.too_brief(evidence.contacts)),
    Rule("unworn", NOISE, lambda evidence: _one_foot.unworn(evidence.contacts) & ~evidence.feet_alternate),
    Rule("kept its load", SHIFT, lambda evidence: evidence.kept_load),
    Rule("after a rest", RISING, lambda evidence: evidence.after_rest),
    Rule("too light", TAP, lambda evidence: evidence.too_light),
    # What support settles comes next, so that shape and rhythm cannot undo it.
    Rule("plain step", STEP, lambda evidence: evidence.plain_step),
    Rule("no flight", SHIFT, lambda evidence: (evidence.jump | evidence.hop) & ~evidence.left_the_ground),
    Rule("jump", JUMP, lambda evidence: evidence.jump),
    Rule("hop", HOP, lambda evidence: evidence.hop),
    # What is left: one insole, shuffles and uncalibrated sensors.
    Rule("too quick", NOISE, lambda evidence: _one_foot.too_quick(evidence.contacts)),
    Rule("eased down", SHIFT, lambda evidence: evidence.eased_down & ~evidence.within_a_walk),
    Rule("gradual", SHIFT, lambda evidence: _one_foot.gradual(evidence.contacts) & ~evidence.within_a_walk),
    Rule("no rhythm", NOISE, lambda evidence: _one_foot.no_rhythm(evidence.contacts) & ~evidence.swings_in_turn),
    Rule("heel or toe tap", TAP, lambda evidence: _one_foot.taps(evidence.contacts) & ~evidence.takes_turns),
    Rule("on the spot", ON_THE_SPOT, lambda evidence: _one_foot.on_the_spot(evidence.contacts) & ~evidence.takes_turns),
)


def screen(
    feet: dict[str, Foot], contacts: dict[str, pd.DataFrame], supports: dict[str, Support] | None = None
) -> dict[str, np.ndarray]:
    """A code from ``REASONS`` for every contact: ``STEP``, or why it is none whatever the thresholds."""
    return reasons_under(evidence_by_side(feet, contacts, supports or find_supports(feet)), RULES)


def evidence_by_side(
    feet: dict[str, Foot], tables: dict[str, pd.DataFrame], supports: dict[str, Support]
) -> dict[str, Evidence]:
    """Each foot's contacts, beside what the other foot did."""
    contacts = {side: Contacts(feet[side], table) for side, table in tables.items()}
    evidence = {}
    for side, table in tables.items():
        other_contacts = partner(side, contacts) or Contacts(feet[side], table[:0])
        evidence[side] = Evidence(contacts[side], partner(side, supports), other_contacts)
    return evidence


def reasons_under(by_side: dict[str, Evidence], rules: Sequence[Rule]) -> dict[str, np.ndarray]:
    """Each foot's verdicts, with ``LONE`` for a step that is neither plain nor part of a walk."""
    verdicts = {side: _verdicts(evidence, rules) for side, evidence in by_side.items()}
    verdicts = _with_jumps_agreed(by_side, verdicts)
    steps_s = {side: evidence.contacts.landing_s[verdicts[side] == STEP] for side, evidence in by_side.items()}
    duration_s = max(float(evidence.contacts.foot.time_s[-1]) for evidence in by_side.values())
    lone_s = _one_foot.lone_s(steps_s, duration_s, together_s=TOGETHER_S)
    reasons = {}
    for side, evidence in by_side.items():
        lone = (verdicts[side] == STEP) & ~evidence.plain_step & np.isin(evidence.contacts.landing_s, lone_s)
        reasons[side] = np.where(lone, LONE, verdicts[side]).astype(np.int8)
    return reasons


def _with_jumps_agreed(by_side: dict[str, Evidence], verdicts: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    """A jump takes both feet. Where only one shows it, landings at once after a jump are one more; others gallop."""
    agreed = {side: codes.copy() for side, codes in verdicts.items()}
    for side, other in permutations(by_side, 2):
        jumps, steps = np.flatnonzero(verdicts[side] == JUMP), np.flatnonzero(verdicts[other] == STEP)
        if len(jumps) and len(steps):
            jumps_s, steps_s = by_side[side].contacts.landing_s[jumps], by_side[other].contacts.landing_s[steps]
            nearest = np.searchsorted((steps_s[1:] + steps_s[:-1]) / 2, jumps_s)
            apart_s = np.abs(steps_s[nearest] - jumps_s)
            follows_a_jump = (shifted(verdicts[other], 1, STEP) == JUMP)[steps[nearest]]
            agreed[other][steps[nearest[(apart_s < AT_ONCE_S) & follows_a_jump]]] = JUMP
            agreed[side][jumps[(apart_s >= AT_ONCE_S) & (apart_s < TOGETHER_S)]] = STEP
    return agreed


def _verdicts(evidence: Evidence, rules: Sequence[Rule]) -> np.ndarray:
    """The verdict of the first rule that applies to each contact. At the slowest rates only rhythm can be judged."""
    if evidence.contacts.foot.rate_hz < MIN_GAIT_RATE_HZ:
        return np.where(_one_foot.aliased(evidence.contacts), NOISE, STEP)
    return np.select([rule.applies(evidence) for rule in rules], [rule.verdict for rule in rules], default=STEP)


def automatic_thresholds(contacts: pd.DataFrame, foot: Foot) -> pd.DataFrame:
    """Γ and γ for each bout, from its steps' rises and falls. A row holds from its ``start_s``."""
    steps = contacts[contacts["reason"] == STEP]
    if steps["rise"].isna().all():
        steps = contacts
    if not (steps["rise"] > 0).any():
        pressure_range = float(np.ptp(foot.signals["average"][:_RANGE_SAMPLES])) or 1.0
        return pd.DataFrame({"start_s": [0.0], "high": [pressure_range], "low": [-pressure_range]})
    bouts = _neighbours.bout_numbers(steps["on_s"].to_numpy())
    high = _threshold(steps["rise"], bouts).ffill().bfill()
    low = -_threshold(-steps["fall"], bouts).fillna(high)
    landings_s = steps["on_s"].groupby(bouts)
    mid_pause_s = (landings_s.min() + landings_s.max().shift()) / 2
    return pd.DataFrame({"start_s": mid_pause_s.fillna(0), "high": high, "low": low}).reset_index(drop=True)


def _threshold(edges: pd.Series, bouts: np.ndarray) -> pd.Series:
    """For each bout, a level inside its weakest edge, so that it costs no step, and well inside its lower quartile."""
    by_bout = edges.astype(float).where(edges > 0).groupby(bouts)
    weakest, lower_quartile = by_bout.min(), by_bout.quantile(0.25)
    return (INSIDE_WEAKEST * weakest).clip(upper=MOST_SHARE * lower_quartile)


def apply_thresholds(contacts: pd.DataFrame, thresholds: pd.DataFrame) -> np.ndarray:
    """The reasons once Γ and γ apply. An edge that the recording does not show cannot fail."""
    bout = np.searchsorted(thresholds["start_s"].to_numpy()[1:], contacts["on_s"].to_numpy(), "right")
    reasons = contacts["reason"].to_numpy().copy()
    reasons[(reasons == STEP) & (contacts["rise"].to_numpy() <= thresholds["high"].to_numpy()[bout])] = BELOW_HIGH
    reasons[(reasons == STEP) & (contacts["fall"].to_numpy() >= thresholds["low"].to_numpy()[bout])] = ABOVE_LOW
    return reasons
