"""Columns that only repeat others: a total, a mean, or the same sensor in another unit."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
import pandas as pd

from footfall.formats.tables.reading.signals import Shape, Signal

EXACT = 0.004  # root-mean-square error, of the total's range: rounding, and no more
WEIGHTED = 0.02  # the same, for a total that weights its parts by their areas
OUT_OF_SCALE = 2.5  # times the range of most sensors
SAME_ORDER = 0.97  # rank correlation
MOST_SUSPECTS, MOST_PARTS, _ROWS = 8, 256, 600


def totals(signals: dict[int, Signal], vouched: set[int]) -> dict[int, frozenset[int]]:
    """Each total or mean, with the columns that it is made of.

    A well-loaded sensor is close to some weighted sum of its neighbours, so a ``vouched`` one must be an exact sum.
    """
    moving = {index: one for index, one in signals.items() if one.span}
    if len(moving) < 3:
        return {}
    rows = np.unique(np.linspace(0, len(next(iter(moving.values())).values) - 1, _ROWS).astype(int))
    values = {index: one.values[rows] for index, one in moving.items()}
    found: dict[int, frozenset[int]] = {}
    by_span = sorted((at for at in moving if moving[at].shape is not Shape.SWINGS), key=lambda at: moving[at].span)
    ends = [*list(moving)[:2], *list(moving)[-2:]]  # where a mean stands, which is no larger than its parts
    for index in dict.fromkeys([*by_span[-MOST_SUSPECTS:], *ends]):
        others = [at for at in moving if at not in found and at != index]
        if parts := _parts(moving, values, index, others, weighted=index not in vouched):
            found[index] = parts
    return found


def _parts(
    signals: dict[int, Signal], values: dict[int, np.ndarray], index: int, others: list[int], *, weighted: bool
) -> frozenset[int]:
    """The columns that add up to this one, if any do."""
    total, span = values[index], signals[index].span
    if not 2 <= len(others) <= min(MOST_PARTS, len(total) // 4):
        return frozenset()
    spans = np.array([signals[one].span for one in others])
    weighted = weighted and span > OUT_OF_SCALE * np.percentile(spans, 75, method="lower")
    sound = (total >= signals[index].low) & (total <= signals[index].high)
    total, table = total[sound], np.column_stack([values[one][sound] for one in others])
    total, table = total - total.mean(), table - table.mean(axis=0)
    if np.sqrt(((table.T - total) ** 2).mean(axis=1)).min() < 10 * EXACT * span:
        return frozenset()  # sensors that all read the same are each the mean of the others, and yet sensors
    weights = _weights(table, total, (WEIGHTED if weighted else EXACT) * span)
    is_part = weights > weights.max() / 2
    evenly = is_part * (weights @ is_part) / max(is_part.sum(), 1)
    for tried, tolerance in [(evenly, EXACT), (weights, WEIGHTED)][: 1 + weighted]:
        shares = tried * spans / span
        if shares.sum() - shares.max() > 10 * tolerance and _rms(table @ tried - total) < tolerance * span:
            return frozenset(np.array(others)[shares > tolerance].tolist())
    return frozenset()


def _weights(table: np.ndarray, total: np.ndarray, tolerance: float) -> np.ndarray:
    """The weights, none negative, that bring the columns closest to the total; zeros if none come close."""
    if _rms(table @ np.linalg.lstsq(table, total)[0] - total) < tolerance:
        from scipy.optimize import nnls  # slow to import, and seldom needed

        with suppress(RuntimeError):
            return nnls(table, total)[0]
    return np.zeros(table.shape[1])


def repeat(copies: list[Signal], originals: list[Signal]) -> bool:
    """Whether most of ``copies`` rise and fall exactly with one of ``originals``, as counts and newtons do."""

    def ranks(signals: list[Signal]) -> np.ndarray:
        table = np.array([one.values[:: len(one.values) // _ROWS + 1] for one in signals[:MOST_PARTS]])
        table = pd.DataFrame(table).rank(axis=1).to_numpy()
        table = table - table.mean(axis=1, keepdims=True)
        return table / np.linalg.norm(table, axis=1, keepdims=True).clip(1e-9)

    copies, originals = ([one for one in signals if one.span] for signals in (copies, originals))
    if not copies or not originals:
        return False
    return bool(np.median(np.abs(ranks(copies) @ ranks(originals).T).max(axis=1)) > SAME_ORDER)


def _rms(errors: np.ndarray) -> float:
    return float(np.sqrt(np.mean(errors**2)))
