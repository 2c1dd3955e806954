"""PhysioNet's Gait in Parkinson's Disease: time, eight forces a foot and two totals, with no header."""

from __future__ import annotations

import numpy as np

from footfall.formats.containers.dialect import Dialect
from footfall.formats.tables.columns import Column
from footfall.formats.tables.table import Plan
from footfall.formats.vendors._structure import clock_before, matrix
from footfall.layouts import built_in

_BLOCK = 18
_MOST_ADDED = 4


def plan(dialect: Dialect) -> Plan | None:
    """Columns may have been added on either side, such as a row number or a class."""
    if dialect.has_header or not _BLOCK <= len(dialect.names) <= _BLOCK + _MOST_ADDED:
        return None
    values = matrix(dialect)
    first = next((at for at in range(values.shape[1] - _BLOCK + 1) if _adds_up(values[:, at : at + _BLOCK])), None)
    if first is None:
        return None
    own = {
        first + 8 * foot + number: Column(
            first + 8 * foot + number, f"{side[0].upper()}{number + 1}", "sensor", side, unit="N"
        )
        for foot, side in enumerate(("left", "right"))
        for number in range(8)
    }
    for index, name in ((first + 16, "left total"), (first + 17, "right total")):
        own[index] = Column(index, name, "ignore")
    if (clock := clock_before(values, first)) is not None:
        own[clock] = Column(clock, "time", "time")
    columns = [own.get(index) or Column(index, "", "ignore") for index in range(values.shape[1])]
    return Plan("physionet", dialect, columns, {"unknown": built_in("infotronic-8")})


def _adds_up(block: np.ndarray) -> bool:
    sums = block[:, :16].reshape(-1, 2, 8).sum(axis=2)
    return bool(np.isclose(sums, block[:, 16:], atol=1, rtol=0.01).mean() >= 0.9)
