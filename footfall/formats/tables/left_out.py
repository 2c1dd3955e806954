"""Says which of a table's columns were left out, and why."""

from __future__ import annotations

import re

from footfall.formats.tables.columns import Column
from footfall.formats.tables.reading import planning

_MOST_LISTED = 6


def describe_ignored(columns: list[Column]) -> list[str]:
    reasons: dict[str, list[str]] = {}
    for column in columns:
        if column.kind == "ignore" and column.reason not in planning.NO_LOSS:
            reasons.setdefault(column.reason, []).append(column.title[:40])
    return [_left_out(reason, titles) for reason, titles in reasons.items()]


def _left_out(reason: str, titles: list[str]) -> str:
    reason = re.sub(r"^it ", "each ", reason) if len(titles) > 1 else reason
    return f"Left out ({reason}): {', '.join(titles[:_MOST_LISTED])}{' and more' * (len(titles) > _MOST_LISTED)}."
