"""What the readers look for in an export that has lost its names."""

from __future__ import annotations

import numpy as np

from footfall.formats.containers.dialect import Dialect
from footfall.formats.tables.cells import finite


def matrix(dialect: Dialect) -> np.ndarray:
    return finite(np.column_stack([dialect.numbers(index) for index in range(len(dialect.names))]))


def clock_before(values: np.ndarray, first: int) -> int | None:
    """The last of the columns before ``first`` that keeps rising, unless it merely numbers the rows."""
    for index in reversed(range(first)):
        steps = np.diff(values[np.isfinite(values[:, index]), index])
        if len(steps) and (steps >= 0).mean() > 0.9 and (steps > 0).mean() > 0.4 and np.median(steps) != 1:
            return index
    return None


def in_steps_of(values: np.ndarray, step: float) -> bool:
    """Whether readings are never negative and come in a device's own resolution."""
    values = values[np.isfinite(values)]
    return bool(
        len(values) and values.min() >= 0 and (np.abs(values / step - np.round(values / step)) < 0.01).mean() > 0.99
    )


def correlation(first: np.ndarray, second: np.ndarray) -> float:
    both = np.isfinite(first) & np.isfinite(second)
    if both.sum() < 3 or not np.ptp(first[both]) or not np.ptp(second[both]):
        return 0.0
    return float(np.corrcoef(first[both], second[both])[0, 1])
