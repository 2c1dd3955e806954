"""Decides which contacts are steps, and sets Γ and γ from the recording's own rises and falls."""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.gait import _by_shape, _by_support, _troughs
from footfall.gait._support import Support, find_supports, partner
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
MAX_STRIDE_S = _troughs.MAX_STRIDE_S
INSIDE_WEAKEST, MOST_SHARE = 0.9, 0.45


def screen(
    feet: dict[str, Foot], contacts: dict[str, pd.DataFrame], supports: dict[str, Support] | None = None
) -> dict[str, np.ndarray]:
    """A code from ``REASONS`` for every contact: ``STEP``, or why it is none whatever the thresholds."""
    supports = supports or find_supports(feet)
    reasons, plain = {}, {}
    for side, table in contacts.items():
        others = next((own for name, own in contacts.items() if name != side), table[:0])
        evidence = _by_support.Evidence(feet[side], table, partner(side, supports), others)
        reasons[side], plain[side] = _verdicts(evidence), evidence.plain_step
    steps_s = {side: table["on_s"].to_numpy()[reasons[side] == STEP] for side, table in contacts.items()}
    lone_s = _by_shape.lone_s(steps_s, max(float(foot.time_s[-1]) for foot in feet.values()))
    return {
        side: np.where((own == STEP) & ~plain[side] & contacts[side]["on_s"].isin(lone_s), LONE, own).astype(np.int8)
        for side, own in reasons.items()
    }


def _verdicts(seen: _by_support.Evidence) -> np.ndarray:
    """The first rule that applies decides. What support settles comes first, so shape and rhythm cannot undo it."""
    foot, table = seen.foot, seen.table
    if foot.rate_hz < _troughs.MIN_GAIT_RATE_HZ:
        return np.where(_by_shape.aliased(foot, table), NOISE, STEP)
    rules = (
        (_by_shape.too_brief(table), BRIEF),
        (_by_shape.unworn(foot, table) & ~seen.alternates, NOISE),
        (seen.kept_load, SHIFT),
        (seen.after_rest, RISING),
        (seen.too_light, TAP),
        (seen.plain_step, STEP),
        (seen.unsupported & ~seen.left_the_ground, SHIFT),
        (seen.jump, JUMP),
        (seen.hop, HOP),
        (_by_shape.too_quick(table), NOISE),
        (seen.tightly_shod, STEP),
        (seen.eased_down & ~seen.within_a_walk, SHIFT),
        (_by_shape.gradual(table) & ~seen.within_a_walk, SHIFT),
        (_by_shape.no_rhythm(table) & ~(seen.takes_turns & seen["settled"]), NOISE),
        (_by_shape.taps(foot, table) & ~seen.takes_turns, TAP),
        (_by_shape.on_the_spot(table) & ~seen.takes_turns, ON_THE_SPOT),
    )
    return np.select([applies for applies, _ in rules], [reason for _, reason in rules], STEP)


def automatic_thresholds(contacts: pd.DataFrame, foot: Foot) -> pd.DataFrame:
    """Γ and γ for each bout, from its steps' rises and falls. A row holds from its ``start_s``."""
    steps = contacts[contacts["reason"] == STEP]
    steps = steps if steps["rise"].notna().any() else contacts
    if not (steps["rise"] > 0).any():
        level = float(np.ptp(foot.signals["average"][:100_000])) or 1.0
        return pd.DataFrame({"start_s": [0.0], "high": [level], "low": [-level]})
    bout = _troughs.bout_numbers(steps["on_s"].to_numpy())
    high, times = _level(steps["rise"], bout).ffill().bfill(), steps["on_s"].groupby(bout)
    starts = ((times.min() + times.max().shift()) / 2).fillna(0)
    return pd.DataFrame(
        {"start_s": starts, "high": high, "low": -_level(-steps["fall"], bout).fillna(high)}
    ).reset_index(drop=True)


def _level(edges: pd.Series, bout: np.ndarray) -> pd.Series:
    """Inside the bout's weakest edge, so that it costs no step, and well inside its lower quartile."""
    real = edges.astype(float).where(edges > 0).groupby(bout)
    return (INSIDE_WEAKEST * real.min()).clip(upper=MOST_SHARE * real.quantile(0.25))


def apply_thresholds(contacts: pd.DataFrame, thresholds: pd.DataFrame) -> np.ndarray:
    """The reasons once Γ and γ apply. An edge that the recording does not show cannot fail."""
    bout = np.searchsorted(thresholds["start_s"].to_numpy()[1:], contacts["on_s"].to_numpy(), "right")
    reasons = contacts["reason"].to_numpy().copy()
    reasons[(reasons == STEP) & (contacts["rise"].to_numpy() <= thresholds["high"].to_numpy()[bout])] = BELOW_HIGH
    reasons[(reasons == STEP) & (contacts["fall"].to_numpy() >= thresholds["low"].to_numpy()[bout])] = ABOVE_LOW
    return reasons
