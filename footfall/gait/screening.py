"""Decides which contacts are steps, and sets Γ and γ from the recording's own rises and falls."""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.gait.contacts import MIN_GAIT_RATE_HZ
from footfall.gait.filters import nearest, running_median, shifted
from footfall.model.recording import Foot

REASONS = (
    "",
    "Too brief to be a step",
    "Noise: no rhythm",
    "Weight shift: the foot did not leave the ground",
    "Both feet landed together, as in a jump",
    "Tap: only part of the foot, or no step by the other",
    "The foot stayed on the spot",
    "A lone movement, not part of a walk",
    "Did not rise above Γ",
    "Did not fall below γ",
    "Excluded by hand",
    "Took up load after a rest, as in standing up",
)
STEP, BRIEF, NOISE, SHIFT, JUMP, TAP, ON_THE_SPOT, LONE, BELOW_HIGH, ABOVE_LOW, EXCLUDED, RISING = range(len(REASONS))
MAY_BE_STEPS = frozenset({NOISE, LONE, BELOW_HIGH, ABOVE_LOW})
"""Reasons given to a full load cycle that may well be a step, unlike a sway, a jump or a tap."""
MAX_STRIDE_S = 4.0
LEAST_SHARE, MOST_SHARE = 0.12, 0.45
_SHORTEST_STANCE_S = 0.09


def screen(feet: dict[str, Foot], contacts: dict[str, pd.DataFrame]) -> dict[str, np.ndarray]:
    """A code from ``REASONS`` for every contact: ``STEP``, or why it is none whatever the thresholds."""
    reasons = {side: _by_shape(feet[side], table, _takes_turns(side, contacts)) for side, table in contacts.items()}
    landings = {side: table[np.isin(reasons[side], (STEP, SHIFT, RISING))] for side, table in contacts.items()}
    for side, table in contacts.items():
        other = next((name for name in contacts if name != side), None)
        partial = _partial(feet[side], table)
        if other is None:
            rules = {
                TAP: _taps_alone(feet[side], table, partial),
                ON_THE_SPOT: _on_the_spot(table) | _bounces(table),
            }
        else:
            rules = _against_other_foot(feet[side], table, partial, feet[other], landings[other])
        for reason, applies in rules.items():
            reasons[side][(reasons[side] == STEP) & applies] = reason
    _mark_lone(contacts, reasons, max(float(foot.time_s[-1]) for foot in feet.values()))
    return reasons


def automatic_thresholds(contacts: pd.DataFrame, foot: Foot) -> pd.DataFrame:
    """Γ and γ for each bout, from its steps' rises and falls. A row holds from its ``start_s``."""
    steps = contacts[contacts["reason"] == STEP]
    steps = steps if steps["rise"].notna().any() else contacts
    if not (steps["rise"] > 0).any():
        level = float(np.ptp(foot.signals["average"][:100_000])) or 1.0
        return pd.DataFrame({"start_s": [0.0], "high": [level], "low": [-level]})
    bout = np.cumsum(np.diff(steps["on_s"].to_numpy(), prepend=-np.inf) > MAX_STRIDE_S)
    high, times = _level(steps["rise"], bout).ffill().bfill(), steps["on_s"].groupby(bout)
    starts = ((times.min() + times.max().shift()) / 2).fillna(0)
    return pd.DataFrame(
        {"start_s": starts, "high": high, "low": -_level(-steps["fall"], bout).fillna(high)}
    ).reset_index(drop=True)


def _level(edges: pd.Series, bout: np.ndarray) -> pd.Series:
    """As far from zero as the bout's weakest real edge allows, within a range set by its lower quartile."""
    edges = edges.astype(float)
    quartile = edges.groupby(bout).quantile(0.25)
    weakest = edges.where(edges > LEAST_SHARE * quartile[bout].to_numpy()).groupby(bout).min()
    return (0.9 * weakest).clip(LEAST_SHARE * quartile, MOST_SHARE * quartile)


def apply_thresholds(contacts: pd.DataFrame, thresholds: pd.DataFrame) -> np.ndarray:
    """The reasons once Γ and γ apply. An edge that the recording does not show cannot fail."""
    bout = np.searchsorted(thresholds["start_s"].to_numpy()[1:], contacts["on_s"].to_numpy(), "right")
    reasons = contacts["reason"].to_numpy().copy()
    reasons[(reasons == STEP) & (contacts["rise"].to_numpy() <= thresholds["high"].to_numpy()[bout])] = BELOW_HIGH
    reasons[(reasons == STEP) & (contacts["fall"].to_numpy() >= thresholds["low"].to_numpy()[bout])] = ABOVE_LOW
    return reasons


def _cycle_s(table: pd.DataFrame) -> np.ndarray:
    """The time to the nearer neighbouring contact of the same foot."""
    on_s = table["on_s"].to_numpy()
    return np.fmin(on_s - shifted(on_s, 1), shifted(on_s, -1) - on_s)


def _among_neighbours(table: pd.DataFrame, values: np.ndarray, size: int) -> np.ndarray:
    """A running median that does not reach across a pause."""
    bout = np.cumsum(np.diff(table["on_s"].to_numpy(), prepend=-np.inf) > MAX_STRIDE_S)
    places = np.arange(len(values)) + bout * (size // 2)
    spaced = np.full(places.max(initial=0) + 1, np.nan)
    spaced[places] = values
    return running_median(spaced, size)[places]


def _takes_turns(side: str, contacts: dict[str, pd.DataFrame]) -> np.ndarray:
    """Where the feet alternate nearly without fail. That is gait however uneven it is, as in chorea."""
    table = contacts[side]
    others_s = next((own["on_s"].to_numpy() for name, own in contacts.items() if name != side), np.empty(0))
    in_turn = pd.Series(np.diff(np.searchsorted(others_s, table["on_s"].to_numpy()), prepend=0) == 1)
    return (in_turn.rolling(21, center=True, min_periods=8).mean() > 0.75).to_numpy()


def _by_shape(foot: Foot, table: pd.DataFrame, takes_turns: np.ndarray) -> np.ndarray:
    on_s, height, valley = (table[name].to_numpy(float) for name in ("on_s", "height", "valley"))
    height, stance_s = np.maximum(height, 1e-30), table["off_s"].to_numpy() - on_s
    reasons = np.full(len(table), STEP, np.int8)

    stride_s = np.diff(on_s, prepend=np.nan).clip(1e-3)
    stride_s[stride_s > MAX_STRIDE_S * max(1, 2 / foot.rate_hz)] = np.nan
    unevenness = _among_neighbours(table, np.abs(np.diff(np.log(stride_s), prepend=np.nan)), 31)
    changes = np.abs(np.diff(foot.signals["load"][:200_000]))
    faint = height < 10 * changes[changes > 0].min(initial=np.inf) if foot.rate_hz >= 8 else np.zeros(len(on_s), bool)
    faint |= (foot.load_unit == "N") & (height < 40)
    if foot.rate_hz < MIN_GAIT_RATE_HZ:  # no shape to judge; cycles of two samples are aliased
        aliased = ~(_among_neighbours(table, stride_s, 31) * foot.rate_hz > 2.5)
        return np.where(aliased | (unevenness > 0.45), NOISE, STEP).astype(np.int8)
    restless = _among_neighbours(table, np.abs(np.diff(valley, prepend=np.nan)) / height, 31) > 0.07
    reasons[((unevenness > np.where(restless, 0.3, 0.45)) & ~takes_turns) | (faint & ~(unevenness < 0.15))] = NOISE
    reasons[_among_neighbours(table, stride_s, 11) < 0.33] = NOISE

    steepness = table["loading_rate"].to_numpy() / height
    usual_steepness = np.fmax(steepness, _among_neighbours(table, steepness, 5)) if foot.rate_hz >= 8 else np.inf
    rolls = _among_neighbours(table, table["roll_mm"].to_numpy(), 5) > 60
    rounded = _among_neighbours(table, table["roundness"].to_numpy(), 5) > 0.27
    still_loaded = (foot.unit != "counts") & (valley > np.where(rounded, 0.1, 0.4) * (valley + height))
    reasons[~rolls & (usual_steepness < np.where(still_loaded, 5.0, 2.2))] = SHIFT
    residual = table["residual"].to_numpy()
    baseline_moved = (
        _among_neighbours(table, residual * ((steepness > 4) | ((steepness > 2.5) & ~rounded)), 7) > 0.15
    ) & (table["size"] > 0.2)
    plain_landing = (steepness > 5) & (table["size"] > 0.5) & (table["roundness"] < 0.2)
    reasons[(residual > 0.2) & ~(table["due"] | baseline_moved | plain_landing).to_numpy()] = SHIFT
    reasons[(residual > 0.1) & (table["stride_length_m"].to_numpy() < 0.05)] = SHIFT
    rested = (table["on_row"] - table["lift_row"]).to_numpy() > 3 * foot.rate_hz
    reasons[rested & (steepness < 0.6 * _among_neighbours(table, steepness, 9))] = RISING
    reasons[stance_s < _SHORTEST_STANCE_S] = BRIEF
    return reasons


def _partial(foot: Foot, table: pd.DataFrame) -> np.ndarray:
    """+1 where only the forefoot's load changed, −1 where only the heel's did. A dead sensor proves nothing."""
    heel, fore = table["heel_range"].to_numpy(), table["fore_range"].to_numpy()
    if foot.layout is None or any(
        len(foot.layout.group(name)) < 3 and not (one > 0).any() for name, one in (("heel", heel), ("fore", fore))
    ):
        return np.zeros(len(table), int)
    return (heel < 0.12 * fore).astype(int) - (fore < 0.12 * heel)


def _taps_alone(foot: Foot, table: pd.DataFrame, partial: np.ndarray) -> np.ndarray:
    """With no other foot to go by. Forefoot contacts are steps, on stairs or in running, if they bear weight."""
    light = (table["size"] < 0.45) | ((foot.load_unit == "N") & (table["height"] < 300))
    quick = _among_neighbours(table, _cycle_s(table), 5) < 0.55
    mostly = _among_neighbours(table, partial, 3)
    return (partial != 0) & ((mostly < 0) | ((mostly > 0) & (light.to_numpy() | quick)))


def _on_the_spot(table: pd.DataFrame) -> np.ndarray:
    travel_m = np.hypot(table["stride_length_m"].to_numpy(), table["rise_m"].to_numpy())
    return (_among_neighbours(table, travel_m, 5) < 0.12) & ~(travel_m > 0.25)


def _bounces(table: pd.DataFrame) -> np.ndarray:
    """Jumps seen by one insole: quick single humps on the forefoot, but longer on the ground than in running."""
    stance_s = (table["off_s"] - table["on_s"]).to_numpy()
    cycle_s = _cycle_s(table)
    humped = (table["mean_load"] - table["valley"] < 0.73 * table["height"]).to_numpy()
    on_toes = ((table["heel_range"] < 0.2 * table["fore_range"]) & ~(table["stride_length_m"] > 0.25)).to_numpy()
    return _among_neighbours(table, humped & on_toes & (cycle_s < 0.9) & (stance_s > 0.48 * cycle_s), 7) >= 0.5


def _against_other_foot(
    foot: Foot, table: pd.DataFrame, partial: np.ndarray, other: Foot, others: pd.DataFrame
) -> dict[int, np.ndarray]:
    on_s, cycle_s = table["on_s"].to_numpy(), np.nan_to_num(_cycle_s(table), nan=2.0)
    partner, apart_s = nearest(on_s, others["on_s"].to_numpy())
    lift_apart_s = np.abs(np.append(others["lift_s"], np.nan)[partner] - table["lift_s"].to_numpy())
    together = np.maximum(apart_s, lift_apart_s) < max(0.11, 1.5 / foot.rate_hz)
    usual = _among_neighbours(table, together, 9) > 0.4
    sat_s = on_s - table["lift_s"].to_numpy()
    jumps = (
        (usual & (apart_s < 0.25)) | (together & (sat_s < 0.55) & (apart_s < 0.06)) | ((sat_s > 2) & (apart_s < 0.2))
    )

    jumps &= ~_in_rhythm(table, ~jumps)

    alone = apart_s > np.minimum(1.2 * cycle_s, 2.5)
    row, unseen_s = _row_at(other, on_s)
    bearing = np.array([other.signals["load"][at : at + 1][0] for at in row[alone]])
    supported = np.zeros(len(on_s), bool)
    supported[alone] = (bearing > 1.2 * table["height"].to_numpy()[alone]) & (foot.unit != "counts")
    seen = unseen_s < other.gap_s
    tap = np.where(seen & (len(others) > 0), partial != 0, _taps_alone(foot, table, partial)) | (seen & supported)
    mostly_alone = _among_neighbours(table, alone, 7) > 0.5
    return {JUMP: jumps, TAP: (alone | mostly_alone) & tap, ON_THE_SPOT: alone & _on_the_spot(table)}


def _in_rhythm(table: pd.DataFrame, walking: np.ndarray) -> np.ndarray:
    """Contacts that go on just like the walking around them. If the feet then coincide, their clocks have slipped."""
    same = np.ones(len(table), bool)
    for values in (table["off_s"] - table["on_s"]).to_numpy(), (table["on_s"] - table["lift_s"]).to_numpy():
        usual = _among_neighbours(table, np.where(walking, values, np.nan), 61)
        same &= np.abs(values - usual) < 0.25 * usual
    return same & (_among_neighbours(table, walking, 121) > 0.4)


def _row_at(foot: Foot, times_s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    rows = np.minimum(np.searchsorted(foot.time_s, times_s), len(foot.time_s) - 1)
    return rows, np.abs(foot.time_s[rows] - times_s)


def _mark_lone(contacts: dict[str, pd.DataFrame], reasons: dict[str, np.ndarray], duration_s: float) -> None:
    """A walk has at least three steps, or two of one foot; a recording of a single stride is excused."""
    if duration_s < MAX_STRIDE_S:
        return
    times = {side: table["on_s"].to_numpy() for side, table in contacts.items()}
    steps_s = np.sort(np.concatenate([times[side][reasons[side] == STEP] for side in times]))
    bout = np.cumsum(np.diff(steps_s, prepend=-np.inf) > MAX_STRIDE_S)
    lone_s = steps_s[np.bincount(bout)[bout] <= len(contacts)]
    for side in times:
        reasons[side][(reasons[side] == STEP) & np.isin(times[side], lone_s)] = LONE
