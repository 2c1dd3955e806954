"""What a day asks of the feet: its walking bouts, and each region's pressure summed over the time on them.

Stairs and running count towards a bout, and the day view ends one at midnight. The bouts' measures are Mobilise-D's,
as mobgap aggregates them, but on Footfall's steps and without Mobilise-D's plausibility limits. The cumulative time
integral follows PubMed 31030546.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.gait.walks.timeline import bout_at
from footfall.measures.pressure.sites import DrawnSite
from footfall.measures.pressure.sole import Sole
from footfall.model.arrays import block_slices
from footfall.model.recording import Foot
from footfall.model.signals import filled
from footfall.vocabulary import ACTIVITIES

LONGEST_BREAK_S = 3.0
LEAST_STRIDES_A_FOOT = 2
_PIECE_ROWS = 256
_BATCHES_A_BLOCK = 8  # so that a batch of pieces stays in the processor's cache
_MOST_VALUES, _LEAST_PIECES = 8_000_000, 400
_GOLDEN = (5**0.5 - 1) / 2


def walking_bouts(steps: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Mobilise-D's bouts: strides of either foot, with no break of over 3 s between them.

    Rows of start_s, end_s, duration_s, steps, and the mean over strides of cadence_spm and speed_m_s.
    """
    every = pd.concat([table[["on_s", "cycle_s", "speed_m_s"]] for table in steps.values()]).astype(float)
    every = every.sort_values("on_s", kind="stable", ignore_index=True)
    strides = every.dropna(subset="cycle_s")
    strides = strides.assign(end_s=strides["on_s"] + strides["cycle_s"], cadence_spm=120 / strides["cycle_s"])
    bouts = strides.groupby((strides["on_s"] - strides["end_s"].cummax().shift() > LONGEST_BREAK_S).cumsum()).agg(
        start_s=("on_s", "min"),
        end_s=("end_s", "max"),
        strides=("on_s", "size"),
        cadence_spm=("cadence_spm", "mean"),
        speed_m_s=("speed_m_s", "mean"),
    )
    bouts = bouts[bouts["strides"] >= LEAST_STRIDES_A_FOOT * len(steps)].reset_index(drop=True)
    first, last = (np.searchsorted(every["on_s"], bouts[end] + by) for end, by in (("start_s", 0), ("end_s", 1e-3)))
    return bouts.assign(duration_s=bouts["end_s"] - bouts["start_s"], steps=(last - first) * (2 // len(steps)))


def on_feet_spans_s(bouts: pd.DataFrame, detected: pd.DataFrame | None = None) -> np.ndarray:
    """Starts and ends of the time spent standing or stepping, from a ``bout_table``.

    A label such as "with orthosis" may span hours of sitting, so under it the ``detected`` activities decide.
    """
    upright = ((bouts["label"] == "standing") | (bouts["steps"] > 0)).to_numpy()
    own_words = ~bouts["label"].isin(ACTIVITIES).to_numpy()
    if detected is None or not own_words.any():
        return bouts[["start_s", "end_s"]][upright].to_numpy(float)
    edges_s = np.unique(np.concatenate([table[["start_s", "end_s"]].to_numpy(float) for table in (bouts, detected)]))
    row, seen = (bout_at(table, (edges_s[1:] + edges_s[:-1]) / 2) for table in (bouts, detected))
    seen_upright = np.append(~detected["label"].isin(("sitting", "other")), False)[seen]
    return np.column_stack([edges_s[:-1], edges_s[1:]])[
        (row >= 0) & np.where(own_words[row], seen_upright, upright[row])
    ]


def _pieces(foot: Foot, spans_s: np.ndarray) -> np.ndarray:
    """The spans' samples, as first and last rows of short pieces."""
    first, last = np.searchsorted(foot.time_s, spans_s).T
    counts = -((first - last) // _PIECE_ROWS)
    span = np.repeat(np.arange(len(counts)), counts)
    starts = first[span] + _PIECE_ROWS * (np.arange(len(span)) - (np.cumsum(counts) - counts)[span])
    return np.column_stack([starts, np.minimum(starts + _PIECE_ROWS, last[span])])


def cumulative_integrals(foot: Foot, sole: Sole, spans_s: np.ndarray) -> dict[str | DrawnSite, float]:
    """Each place's highest sensor summed over the spans, in reading·s. A gap adds nothing.

    Every sample is read up to a limit, nearly half an hour of 48 sensors at 100 Hz. Beyond it, one piece is read
    from each of many equal stretches, at a place that keeps step with no rhythm, and stands for its stretch.
    """
    pieces = _pieces(foot, spans_s)
    most = max(_MOST_VALUES // (_PIECE_ROWS * len(foot.channels)), _LEAST_PIECES)
    count, total = min(len(pieces), most), np.zeros(len(sole.places))
    order = np.arange(count)
    chosen = ((order + (order * _GOLDEN % 1) * (count < len(pieces))) * len(pieces) // max(count, 1)).astype(int)
    for part in block_slices(0, count, _PIECE_ROWS * len(foot.channels) * _BATCHES_A_BLOCK, 1):
        batch = pieces[chosen[part]]
        rows = np.concatenate([np.arange(*piece) for piece in batch])
        apart_s = foot.time_s[np.minimum(rows + 1, len(foot.time_s) - 1)] - foot.time_s[rows]
        held_s = np.where((apart_s > foot.gap_s) | (rows + 1 == len(foot.time_s)), 1 / foot.rate_hz, apart_s)
        readings = np.concatenate([filled(foot.readings(slice(*piece))) for piece in batch])
        total += held_s @ np.maximum(sole.highest(readings), 0)
    share = np.diff(pieces[chosen]).sum() / np.diff(pieces).sum() if count else 1.0
    return dict(zip(sole.places, (total / share).tolist(), strict=True))
