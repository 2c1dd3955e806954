"""Says which of a table's columns were left out, and why."""

from __future__ import annotations

import re

from footfall.formats.tables.columns import Column, titles
from footfall.formats.tables.reading.planning import NO_LOSS


def describe_ignored(columns: list[Column]) -> list[str]:
    reasons: dict[str, list[Column]] = {}
    for column in columns:
        if column.kind == "ignore" and column.reason not in NO_LOSS:
            reasons.setdefault(column.reason, []).append(column)
    each = {why: re.sub("^it ", "each ", why) if own[1:] else why for why, own in reasons.items()}
    return [f"Left out ({each[why]}): {titles(own)}." for why, own in reasons.items()]
