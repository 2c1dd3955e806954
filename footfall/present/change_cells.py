"""A comparison as table cells and as JSON."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from footfall.findings.changed import WITHIN_A_WALK, cause_of, why
from footfall.measures.catalogue import BOTH
from footfall.measures.comparing.change import Change
from footfall.measures.comparing.judge import Verdict, decimals_to_tell
from footfall.present.cells import Table, grouped
from footfall.present.comparison import Comparison
from footfall.present.document import rounded
from footfall.vocabulary import number

_THRESHOLD = "The smallest detectable change: the halves of one walk, or the insoles, often give a smaller difference."
_ANSWERS = {Verdict.OUTSIDE: "yes", Verdict.WITHIN: "no", Verdict.CANNOT_TELL: "cannot tell"}
VERDICTS = {Verdict.OUTSIDE: "changed", Verdict.WITHIN: "same", Verdict.CANNOT_TELL: "cannot_tell"}


def _title(change: Change) -> str:
    return change.reading.heading if change.side in (BOTH, "unknown") else f"{change.reading.heading}, {change.side}"


def _decimals(change: Change) -> int:
    """More where the threshold would round to a single digit, or to a difference that passes it."""
    decimals = change.reading.decimals + (change.threshold < 5 * 10**-change.reading.decimals)
    size = abs(change.after - change.before)
    return decimals_to_tell(size, [change.threshold], decimals) if change.changed else decimals


def _row(change: Change) -> list[str]:
    reading, decimals = change.reading, _decimals(change)
    values = [reading.spelled(value) for value in (change.before, change.after)]
    return [
        _title(change),
        *values,
        number(change.after - change.before, decimals, signed=True),
        number(change.threshold, decimals),
        _ANSWERS[change.verdict],
    ]


def change_cells(changes: Sequence[Change], *, headed: bool = False) -> Table:
    rows = list(map(_row, changes))
    meanings = {"Threshold": _THRESHOLD} | {_title(one): one.reading.measure.meaning for one in changes}
    rows = grouped((one.reading.measure.group for one in changes), rows) if headed else rows
    return Table(["Measure", "Before", "After", "Difference", "Threshold", "Changed"], rows, meanings)


def _by_group(comparison: Comparison) -> list[Change]:
    """Where a measure has a value for each foot, that for both is left out."""
    by_foot = {one.key for one in comparison.changes if one.side != BOTH}
    groups = list(dict.fromkeys(one.reading.measure.group for one in comparison.changes))
    shown = [one for one in comparison.changes if one.side != BOTH or one.key not in by_foot]
    return sorted(shown, key=lambda one: groups.index(one.reading.measure.group))


def every_change_cells(comparison: Comparison) -> Table:
    return change_cells(_by_group(comparison), headed=True)


def told_change_cells(comparison: Comparison) -> Table:
    return change_cells([one for one in _by_group(comparison) if one.verdict is not Verdict.CANNOT_TELL], headed=True)


def untold_changes(comparison: Comparison) -> list[str]:
    """A line for each cause, naming the measures whose change it hides, and the foot if it hides only one's."""
    every = _by_group(comparison)
    untold = [one for one in every if one.verdict is Verdict.CANNOT_TELL]
    lines = []
    for cause in dict.fromkeys(map(cause_of, untold)):
        own = [one for one in untold if cause_of(one) == cause]
        feet, feet_hidden = Counter(one.key for one in every), Counter(one.key for one in own)
        names = (one.reading.measure.title + f" ({one.side})" * (feet_hidden[one.key] < feet[one.key]) for one in own)
        lines.append(f"Because of {cause}: {'; '.join(dict.fromkeys(names))}.")
    return lines


def comparison_document(comparison: Comparison) -> dict[str, Any]:
    changes = [
        {"key": one.key, "side": one.side, "unit": one.reading.unit}
        | {name: rounded(getattr(one, name), 6) for name in ("before", "after", "threshold")}
        | {"changed": one.changed, "headline": one.changed and one in comparison.leading}
        | {"verdict": VERDICTS[one.verdict], "why": why(one)}
        for one in comparison.changes
    ]
    return {"findings": comparison.findings, "warnings": [*comparison.warnings, WITHIN_A_WALK], "changes": changes}
