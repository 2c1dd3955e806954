"""PhysioNet's Gait in Parkinson's Disease: time, eight forces a foot and two totals, with no header."""

from __future__ import annotations

import numpy as np

from footfall.formats.containers.dialect import Dialect
from footfall.formats.tables.columns import Column
from footfall.formats.tables.table import Plan
from footfall.layouts import built_in


def plan(dialect: Dialect) -> Plan | None:
    if dialect.has_header or len(dialect.names) != 19:
        return None
    values = np.column_stack([dialect.numbers(index) for index in range(1, 19)])
    sums = values[:, :16].reshape(-1, 2, 8).sum(axis=2)
    if np.isclose(sums, values[:, 16:], atol=1, rtol=0.01).mean() < 0.9:
        return None
    columns = [Column(0, "time", "time")]
    for first, side in ((0, "left"), (8, "right")):
        columns += [Column(first + n, f"{side[0].upper()}{n}", "sensor", side, unit="N") for n in range(1, 9)]
    columns += [Column(17, "left total", "ignore"), Column(18, "right total", "ignore")]
    return Plan("physionet", dialect, columns, {"unknown": built_in("infotronic-8")}, time_unit="s")
