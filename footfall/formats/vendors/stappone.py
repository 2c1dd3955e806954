"""stappone exports: twelve raw channels and an IMU, with one insole's sample on each row."""

from __future__ import annotations

from dataclasses import replace

from footfall.formats.containers.dialect import Dialect
from footfall.formats.tables.columns import by_name
from footfall.formats.tables.table import Plan
from footfall.layouts import built_in


def plan(dialect: Dialect) -> Plan | None:
    names = [name.lower().replace(" ", "_") for name in dialect.names]
    if not {"sole_id", *(f"pressure_{number:02}" for number in range(1, 13))} <= set(names):
        return None
    columns = [by_name(index, name) for index, name in enumerate(names)]
    columns = [column if column.kind else replace(column, kind="ignore") for column in columns]
    columns.sort(key=lambda column: column.name if column.kind == "sensor" else "")
    return Plan(
        "stappone",
        dialect,
        columns,
        {"unknown": built_in("stappone-12")},
        reject=names.index("corrupt") if "corrupt" in names else None,
    )
