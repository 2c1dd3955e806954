"""Times the landing and the lift-off of each contact, from the load close to each and nothing else."""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.gait._support import Support
from footfall.gait._troughs import MIN_SHAPE_RATE_HZ, Shapes, Trace, stance_ends
from footfall.gait.filters import samples, shifted
from footfall.model.arrays import block_slices, reduce_spans

LANDING_LEVEL, LIFT_LEVEL = 0.07, 0.095
LANDING_REACH_S, LIFT_REACH_S = 0.2, 0.2
_RISE_S, _LOADING_S = 0.08, 0.8
_LONGEST_HIDDEN_GAPS = 8


def contact_table(support: Support, chosen: np.ndarray | None = None) -> pd.DataFrame:
    """A row for the contact after each trough, or each ``chosen`` one; ``find_contacts`` names the columns.

    ``residual`` and ``size`` are the trough's load and the contact's in body weights. ``swing_s`` is the trough's
    length up to ``loaded_s``, and ``bare_s`` the part of it with no load at all. ``steepness`` is the
    loading rate in heights a second.
    """
    trace, found, levels = support.trace, support.troughs, support.levels
    time_s, rate_hz, count = trace.time_s, trace.rate_hz, len(trace.time_s)
    lifts, ons, offs, shapes = found.lifts, found.ons, found.offs, Shapes.of(trace, found)
    on_at = _edge(trace.sharp, ons, lifts, shapes.height * LANDING_LEVEL, -samples(LANDING_REACH_S, rate_hz))
    following = shifted(ons, -1, count - 1)
    off_at = _edge(trace.sharp, offs - 1, following, shapes.height * LIFT_LEVEL, samples(LIFT_REACH_S, rate_hz))
    on_row, off_row = np.ceil(on_at).astype(int), np.minimum(np.ceil(off_at).astype(int), count)

    def stretch(rows: np.ndarray) -> np.ndarray:
        return np.searchsorted(trace.gaps, rows, "right")

    timed = stretch(on_row - 1) == stretch(ons)
    off_s = np.where((offs < count) & (stretch(ons) == stretch(off_row)), _time_at(time_s, off_at), np.nan)
    weight, (start_s, loaded_s) = levels.at("weight", ons), support.swings_s
    contacts = pd.DataFrame(
        {
            "on_s": np.where(timed, _time_at(time_s, on_at), time_s[ons]),
            "off_s": off_s,
            "lift_s": np.where(shifted(off_s, 1) > start_s - trace.gap_s, shifted(off_s, 1), start_s),
            "on_row": np.where(timed, on_row, ons),
            "off_row": np.maximum(np.where(np.isnan(off_s), stance_ends(trace, found), off_row), ons + 1),
            "lift_row": lifts,
            "timed": timed,
            "stretch": stretch(ons),
            "valley": shapes.valley,
            "height": shapes.height,
            "residual": (shapes.valley - levels.at("floor", ons)) / weight,
            "size": shapes.height / weight,
            "roundness": shapes.roundness(trace, found),
            "steepness": _loading_rate(trace, on_row, offs) / shapes.height,
            "due": np.isin(ons, support.eased.ons),
            "loaded_s": loaded_s,
            "swing_s": loaded_s - start_s,
            "bare_s": _count(support.bare, lifts, ons) / rate_hz,
            "begins_unseen": lifts <= trace.seen_since(ons),
            "settled": support.knows_floor(ons),
        }
    )
    witnessed = time_s[ons] - time_s[np.maximum(on_row - 1, 0)] < _LONGEST_HIDDEN_GAPS * trace.gap_s
    return contacts[witnessed if chosen is None else witnessed & chosen].reset_index(drop=True)


def _loading_rate(trace: Trace, ons: np.ndarray, offs: np.ndarray) -> np.ndarray:
    """The steepest rise after each landing, over spans too long for noise to fake one. Slow rates set no limit."""
    if trace.rate_hz < MIN_SHAPE_RATE_HZ:
        return np.full(len(ons), np.inf)
    span = samples(_RISE_S, trace.rate_hz)
    rows = ons[:, None] + np.arange(-span, samples(_LOADING_S, trace.rate_hz), max(span // 2, 1))
    rows = np.clip(np.minimum(rows, offs[:, None] - span), 0, None)
    later = np.minimum(rows + span, len(trace.time_s) - 1)
    rise = trace.smoothed[later] - trace.smoothed[rows]
    return (rise / np.maximum(trace.time_s[later] - trace.time_s[rows], span / trace.rate_hz)).max(axis=1)


def _count(mask: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    return reduce_spans(np.add, mask.astype(np.float32), starts, stops)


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
