"""Finds every time a foot goes from unloaded to loaded, and times the landing and the lift-off.

Levels are shares of the load's own local range, so unit, offset and drift do not matter.
Whether a contact is a step is decided in ``screening``.
"""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import ndimage

from footfall.gait.dips import SHORTEST_SWING_S, Unloadings, brief_dips, heel_then_toes, repeated_dips
from footfall.gait.filters import gap_rows, samples, shifted, smooth, switches
from footfall.model.arrays import block_slices, reduce_spans

LOADED, UNLOADED = 0.36, 0.24
SHUFFLE_ALLOWANCE = 0.28
ENVELOPE_S, WIDE_ENVELOPE_S = 3.0, 40.0
LANDING_LEVEL, LIFT_LEVEL = 0.07, 0.095
LANDING_REACH_S, LIFT_REACH_S = 0.2, 0.2
MIN_GAIT_RATE_HZ = 4.0
_CELL_S = 0.1


def find_contacts(
    time_s: np.ndarray,
    load: np.ndarray,
    *,
    rate_hz: float,
    gap_s: float,
    expected_s: np.ndarray | None = None,
    cop_y_mm: np.ndarray | None = None,
) -> pd.DataFrame:
    """One row a contact whose landing lies within the recording.

    ``lift_s`` is the lift-off before the landing ``on_s``, and ``off_s`` the one after (NaN if unseen).
    The ``_row`` columns are the sample numbers of the same events. ``timed`` is false for a landing in a gap.
    ``roundness`` is near 0 for a flat swing, and a third for the rounded trough of a sway.
    Within the (start, end) rows of ``expected_s`` a step is due, and halving the load counts as unloading.
    ``cop_y_mm``, where there is one, helps to tell a dip between heel and toes from a swing.
    """
    smoothed = smooth(load, rate_hz=rate_hz)
    cell = samples(_CELL_S, rate_hz)
    floor, span, wide_floor, wide_span = _envelopes(smoothed, load, rate_hz, cell)
    due = np.zeros(len(floor), np.float32)
    if expected_s is not None:
        due[:] = np.searchsorted(expected_s.ravel(), time_s[::cell], "right") % 2
    rows, rising = switches(
        smoothed > np.repeat(floor + (LOADED + SHUFFLE_ALLOWANCE * due) * span, cell)[: len(load)],
        smoothed < np.repeat(floor + (UNLOADED + SHUFFLE_ALLOWANCE * due) * span, cell)[: len(load)],
    )
    rows = rows[1:] if len(rows) and rising[0] else rows
    lifts, ons = rows[0::2], rows[1::2]
    offs = np.append(lifts[1:], len(load))[: len(ons)]
    lifts = lifts[: len(ons)]
    lifts, ons, offs = _real_rises(time_s, smoothed, lifts, ons, offs, span[ons // cell])
    for rule in (brief_dips, repeated_dips) if rate_hz >= MIN_GAIT_RATE_HZ else ():
        depth = (reduce_spans(np.minimum, smoothed, lifts, ons) - floor[ons // cell]) / span[ons // cell]
        unloadings = Unloadings(time_s[ons], time_s[ons] - time_s[lifts], (offs - ons) / rate_hz, depth.astype(float))
        dip = rule(unloadings) & ((due[lifts // cell] == 0) | (unloadings.length_s < SHORTEST_SWING_S))
        if cop_y_mm is not None:
            rolled = heel_then_toes(unloadings, cop_y_mm, ons, offs)
            dip = rolled | (dip & ~shifted(rolled, 1, False) & ~shifted(rolled, -1, False))
        dip[:1] = False
        lifts, ons, offs = lifts[~dip], ons[~dip], offs[~shifted(dip, -1, False)]

    swings = np.maximum(lifts, ons - samples(1, rate_hz))
    valley = reduce_spans(np.minimum, smoothed, swings, ons)
    bowl = reduce_spans(np.add, smoothed, swings, ons) / (ons - swings) - valley
    reach = np.minimum(offs, ons + samples(2, rate_hz))
    height = reduce_spans(np.maximum, smoothed, ons, reach) - valley
    sharp = smooth(load, rate_hz=rate_hz, sigma_s=0.006)
    on_at = _edge(sharp, ons, lifts, height * LANDING_LEVEL, -samples(LANDING_REACH_S, rate_hz))
    following = np.append(ons[1:], len(load) - 1)[: len(ons)]
    off_at = _edge(sharp, offs - 1, following, height * LIFT_LEVEL, samples(LIFT_REACH_S, rate_hz))
    on_row, off_row = np.ceil(on_at).astype(int), np.minimum(np.ceil(off_at).astype(int), len(load))

    gaps = gap_rows(time_s, gap_s)

    def unbroken(first: np.ndarray, last: np.ndarray) -> np.ndarray:
        return np.searchsorted(gaps, first, "right") == np.searchsorted(gaps, last, "right")

    timed = unbroken(on_row - 1, ons)
    on_s = np.where(timed, _time_at(time_s, on_at), time_s[ons])
    off_s = np.where((offs < len(load)) & unbroken(ons, off_row), _time_at(time_s, off_at), np.nan)
    lift_s = np.where(np.isnan(shifted(off_s, 1)), time_s[lifts], shifted(off_s, 1))
    wide_floor, wide_span = wide_floor[ons // cell], wide_span[ons // cell]
    contacts = pd.DataFrame(
        {
            "on_s": on_s,
            "off_s": off_s,
            "lift_s": lift_s,
            "on_row": np.where(timed, on_row, ons),
            "off_row": np.maximum(np.where(np.isnan(off_s), reach, off_row), ons + 1),
            "lift_row": lifts,
            "timed": timed,
            "stretch": np.searchsorted(gaps, ons, "right"),
            "valley": valley,
            "height": height,
            "residual": (valley - wide_floor) / wide_span,
            "size": height / wide_span,
            "roundness": bowl / np.maximum(reduce_spans(np.maximum, smoothed, swings, ons + 1) - valley, 1e-30),
            "due": due[lifts // cell] > 0,
        }
    )
    return contacts[time_s[ons] - time_s[np.maximum(on_row - 1, 0)] < 8 * gap_s].reset_index(drop=True)


def missed_turns(own_s: np.ndarray, other_s: np.ndarray) -> np.ndarray:
    """Stretches in which the other foot landed twice and this one not at all, as (start, end) rows.

    In a tight turn or a shuffle a foot slides round without ever shedding all its load.
    """
    skipped = (np.diff(np.searchsorted(own_s, other_s)) == 0) & (np.diff(other_s) < 3)
    lately = np.searchsorted(own_s, other_s[:-1]) > np.searchsorted(own_s, other_s[:-1] - 3)
    return np.column_stack([other_s[:-1], other_s[1:]])[skipped & lately]


def _envelopes(smoothed: np.ndarray, load: np.ndarray, rate_hz: float, cell: int) -> tuple[np.ndarray, ...]:
    """Per cell of rows: the floor and range of the load nearby, and over the surrounding minute."""
    starts = np.arange(0, len(smoothed), cell)
    lows, highs = np.minimum.reduceat(smoothed, starts), np.maximum.reduceat(smoothed, starts)

    def over(seconds: float) -> tuple[np.ndarray, np.ndarray]:
        size = max(samples(seconds, rate_hz / cell), 3)
        floor = ndimage.minimum_filter1d(lows, size, mode="nearest")
        return floor, ndimage.maximum_filter1d(highs, size, mode="nearest") - floor

    (floor, span), (wide_floor, wide_span) = over(ENVELOPE_S), over(WIDE_ENVELOPE_S)
    least = 0.08 * float(np.percentile(wide_span, 98))
    if rate_hz >= 15 and len(load) > 10:
        least = max(least, 16 * float(np.percentile(np.abs(np.diff(load[:200_000], 2)), 25)))
    wide_span = np.maximum(wide_span, max(least, 1e-30))
    if rate_hz >= MIN_GAIT_RATE_HZ:  # standing still does not make the standing load a floor
        leap = np.abs(highs - shifted(highs, 2, highs[0]))
        stepping = ndimage.maximum_filter1d(leap, samples(ENVELOPE_S, rate_hz / cell)) > np.maximum(
            0.4 * span, 0.15 * wide_span
        )
        lowered = np.where(stepping, floor, np.minimum(floor, wide_floor + 0.15 * wide_span))
        floor, span = lowered, span + floor - lowered
    return floor, np.maximum(span, np.maximum(0.25 * wide_span, least)), wide_floor, wide_span


def _real_rises(
    time_s: np.ndarray,
    smoothed: np.ndarray,
    lifts: np.ndarray,
    ons: np.ndarray,
    offs: np.ndarray,
    span: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Drop crossings at which the levels moved and the load did not."""
    reach = np.minimum(offs, np.searchsorted(time_s, time_s[ons] + 1) + 1)
    rise = reduce_spans(np.maximum, smoothed, ons, reach) - reduce_spans(np.minimum, smoothed, lifts, ons)
    real = rise > 0.8 * (LOADED - UNLOADED) * span
    return lifts[real], ons[real], offs[np.append(np.flatnonzero(real)[1:] - 1, len(offs) - 1)[: real.sum()]]


def _edge(load: np.ndarray, starts: np.ndarray, limits: np.ndarray, margin: np.ndarray, reach: int) -> np.ndarray:
    """Walk from a loaded row into the swing until the load is within ``margin`` of the swing's level there.

    The level is the lowest within ``reach`` rows (negative for backwards), so residual load does not shift it.
    Returns fractional rows.
    """
    direction = int(np.sign(reach))
    found = np.empty(len(starts))
    for part in block_slices(0, len(starts), 4 * abs(reach)):
        rows = starts[part, None] + np.arange(-direction, reach + direction, direction)
        rows = np.minimum(rows, limits[part, None]) if reach > 0 else np.maximum(rows, limits[part, None])
        values = load[np.clip(rows, 0, len(load) - 1)].astype(float)
        above = values - (values[:, 1:].min(axis=1) + margin[part])[:, None]
        step = (above[:, 1:] <= 0).argmax(axis=1) + 1
        each = np.arange(len(step))
        before, after = above[each, step - 1], above[each, step]
        share = np.clip(-after / np.maximum(before - after, 1e-30), 0, 1)
        found[part] = rows[each, step] - direction * share
    return np.clip(found, 0, len(load) - 1)


def _time_at(time_s: np.ndarray, rows: np.ndarray) -> np.ndarray:
    first = rows.astype(int)
    return time_s[first] + (rows - first) * (time_s[np.minimum(first + 1, len(time_s) - 1)] - time_s[first])
