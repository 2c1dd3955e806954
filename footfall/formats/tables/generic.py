"""Any table, including Footfall's own CSV and the Fuzzy Labs CSV."""

from __future__ import annotations

import re

from footfall.formats.containers.dialect import Dialect
from footfall.formats.options import ReadOptions
from footfall.formats.tables._reading import planning
from footfall.formats.tables._reading.sample import Sample
from footfall.formats.tables.columns import Column
from footfall.formats.tables.table import Plan

_MOST_LISTED = 6
_NO_LOSS = ("", "it is empty", planning.SPEAKS_FOR_FILE)


def plan(dialect: Dialect) -> Plan:
    """Always gives a plan, the best that the dialect's rows allow: this reader comes last."""
    return planning.plan(dialect, Sample(dialect), ReadOptions())


def describe_ignored(columns: list[Column]) -> list[str]:
    reasons: dict[str, list[str]] = {}
    for column in columns:
        if column.kind == "ignore" and column.reason not in _NO_LOSS:
            reasons.setdefault(column.reason, []).append(column.title[:40])
    return [_left_out(reason, titles) for reason, titles in reasons.items()]


def _left_out(reason: str, titles: list[str]) -> str:
    reason = re.sub(r"^it ", "each ", reason) if len(titles) > 1 else reason
    return f"Left out ({reason}): {', '.join(titles[:_MOST_LISTED])}{' and more' * (len(titles) > _MOST_LISTED)}."
