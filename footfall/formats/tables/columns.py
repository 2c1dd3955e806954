"""A table's column, and what its name says that it holds."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from footfall.formats._units import in_name
from footfall.formats.names import side_in, sides_spelled_out
from footfall.formats.options import MOTION_KINDS
from footfall.formats.tables import _vocabulary as known

AS_SET = "as set"
_MOST_LISTED = 6
_KINDS = (
    ("ignore", f"{known.QUANTITY}|{known.RECORD}|contact|volt\\w*"),
    *known.MOTION,
    ("time", known.TIME),
    ("date", known.DATE),
    ("label", known.LABEL),
    ("total", known.TOTAL),
    ("sensor", f"{known.PRESSURE}|{known.CHANNEL}|{known.PLACE}"),
    ("side", known.FOOT),
    ("ignore", f"{known.BOOKKEEPING}|weight"),
)


@dataclass(frozen=True)
class Column:
    """``kind`` is time, date, sensor, force (a vendor's total), acc, gyro, mag, baro, label, side or ignore.

    A sensor's values times ``scale`` are in ``unit``. ``clock`` is the time column, where there are several.
    ``reason`` says why the column was taken for what it was.
    """

    index: int
    name: str
    kind: str
    side: str = "unknown"
    axis: str = ""
    unit: str = "counts"
    scale: float = 1.0
    clock: int | None = None
    reason: str = ""

    @property
    def title(self) -> str:
        return self.name or f"column {self.index + 1}"

    @property
    def role(self) -> str:
        """The column's entry in ``options.ROLES``."""
        if self.kind in ("sensor", "baro", *MOTION_KINDS):
            return "_".join(filter(None, (self.side, self.kind, self.axis)))
        return self.kind if self.kind in ("time", "label") else "ignore"

    def with_role(self, role: str) -> Column:
        side, kind, axis = (*role.split("_"), "")[:3] if "_" in role else ("unknown", role, "")
        return replace(self, kind=kind, side=side, axis=axis, reason=AS_SET)

    def left_out(self, reason: str) -> Column:
        return replace(self, kind="ignore", reason=reason)


def titles(columns: list[Column], form: str = "{}") -> str:
    listed = ", ".join(form.format(one.title[:40]) for one in columns[:_MOST_LISTED])
    return listed + " and more" * (len(columns) > _MOST_LISTED)


def by_name(index: int, name: str) -> Column:
    """A column as its name describes it; the kind is "" where the name says nothing."""
    found = list(known.terms(name))
    if motion := re.search(r"\b(a|ac|g|gy|m) ([xyz])$", " ".join(found)):
        found = [motion[1] + motion[2]]
    kind = next((kind for kind, pattern in _KINDS if known.has(found, pattern)), "")
    if kind == "time" and found[0] == "t" and found[-1].isdigit():
        kind = ""  # T1, T2: toes, not clocks
    side = side_in(re.sub(r"[\[(].*", "", name) or name)
    if side == "unknown" and (bracketed := re.search(r"[\[(](l|r|left|right)[\])]", name, re.IGNORECASE)):
        side = side_in(bracketed[1])
    if re.search(r"(^|\W|_)r_?\d+_?c_?\d+$", name, re.IGNORECASE):
        side = next(iter(sides_spelled_out(name)), "unknown")  # a row and a column of a grid
    if re.match(r"r\W?\d", name.lower()) and re.search(known.RESISTANCE, name.lower()):
        side = "unknown"
    if kind == "side" and (side != "unknown" or found[-1].isdigit()):
        kind = "sensor"
    if kind == "sensor" and (
        "id" in found or (found[0] == "d" and found[1:]) or re.search(known.NOT_PRESSURE, name, re.I)
    ):
        kind = "ignore"
    if name.lower().replace("_", "").startswith("airpres"):
        kind = "baro"
    axis = ""
    if kind in MOTION_KINDS:
        axes = [word for word in found if word in ("x", "y", "z")] or [w[-1] for w in found if w[-1] in "xyz"]
        kind, axis = (kind, axes[-1]) if axes else ("ignore", "")
    return Column(index, name, kind, side, axis, *in_name(name))
