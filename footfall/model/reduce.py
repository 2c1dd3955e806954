"""Min-max reduction of a time series for drawing: peaks survive and gaps stay gaps."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from footfall.model.arrays import Rows

BLOCK_ROWS = 256


def block_extremes(values: np.ndarray) -> np.ndarray:
    """Lowest and highest value of every ``BLOCK_ROWS`` rows, as alternate rows."""
    whole = len(values) // BLOCK_ROWS * BLOCK_ROWS
    parts = [values[:whole].reshape(-1, BLOCK_ROWS, *values.shape[1:])]
    if whole < len(values):
        parts.append(values[None, whole:])
    pairs = [np.stack([np.fmin.reduce(part, 1), np.fmax.reduce(part, 1)], 1) for part in parts]
    return np.concatenate(pairs).reshape(-1, *values.shape[1:])


def reduce_series(
    time_s: np.ndarray, values: np.ndarray, *, gap_s: float, bins: int = 1000
) -> tuple[np.ndarray, np.ndarray]:
    """At most about ``2 * bins`` real samples, with a NaN in each gap wide enough to see."""
    keep = np.arange(len(values))
    if len(values) > 2 * bins:
        size = -(-len(values) // bins)
        table = np.pad(values, (0, -len(values) % size), mode="edge").reshape(-1, size)
        blank = np.isnan(table)
        picks = np.stack([np.where(blank, np.inf, table).argmin(1), np.where(blank, -np.inf, table).argmax(1)])
        keep = np.minimum(picks + np.arange(len(table)) * size, len(values) - 1).ravel()
        gap_s = max(gap_s, float(time_s[-1] - time_s[0]) / bins)
    gaps = np.flatnonzero(np.diff(time_s) > gap_s)
    keep = np.unique(np.concatenate([keep, gaps, gaps + 1]))
    after = np.searchsorted(keep, gaps) + 1
    return (
        np.insert(time_s[keep], after, (time_s[gaps] + time_s[gaps + 1]) / 2),
        np.insert(values[keep], after, np.nan),
    )


def reduce_window(
    time_s: np.ndarray,
    read: Callable[[slice], np.ndarray],
    extremes: Rows,
    window_s: tuple[float, float],
    *,
    gap_s: float,
    columns: list[int] | None = None,
    bins: int = 1000,
) -> list[tuple[np.ndarray, np.ndarray]]:
    """Reduce a window of a stored series, or of some ``columns`` of a table, at a bounded cost.

    A long window is drawn from the block ``extremes`` instead of the samples.
    """
    first, last = np.searchsorted(time_s, window_s)
    first, last = max(first - 1, 0), min(last + 1, len(time_s))
    if last - first <= BLOCK_ROWS * bins:
        times, values = time_s[first:last], read(slice(first, last))
    else:
        blocks = np.arange(first // BLOCK_ROWS, -(-last // BLOCK_ROWS))
        ends = np.minimum(np.column_stack([blocks, blocks + 1]) * BLOCK_ROWS - (0, 1), len(time_s) - 1)
        times, values = time_s[ends.ravel()], extremes[2 * blocks[0] : 2 * blocks[-1] + 2]
        gap_s = max(gap_s, 2 * float(np.median(times[1::2] - times[::2])))
    series = [values] if columns is None else [values[:, column] for column in columns]
    return [reduce_series(times, one, gap_s=gap_s, bins=bins) for one in series]
