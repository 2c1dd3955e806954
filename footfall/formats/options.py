"""What a user can tell a reader, overriding its guesses."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, fields, replace
from typing import Any

from footfall.errors import ReadError
from footfall.layouts import Layout
from footfall.model.recording import SIDES, UNITS

TIME_UNITS = {"s": 1.0, "cs": 1e-2, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "days": 86400.0}
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
MOTION_KINDS = ("acc", "gyro", "mag")
ROLES = (
    "time",
    "label",
    "ignore",
    *(f"{side}_sensor" for side in SIDES),
    *(f"{side}_{kind}_{axis}" for side in SIDES for kind in MOTION_KINDS for axis in "xyz"),
    *(f"{side}_baro" for side in SIDES),
)
CHOICES: dict[str, tuple[str, ...]] = {
    "time_unit": tuple(TIME_UNITS),
    "date_order": ("day-first", "month-first"),
    "unit": UNITS,
    "side": SIDES,
    "separator": tuple(SEPARATORS),
    "decimal": ("point", "comma"),
}
MAX_RATE_HZ = 10_000.0
_LONGEST_SHIFT_S = 86_400.0  # two insoles may be set to different time zones


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a matter to the reader. ``roles`` maps a column's number, from 1, to one of ``ROLES``.

    ``shift_right_s`` is added to the right foot's clock. With ``trials``, each recording among the files is a pass of
    one visit.
    """

    rate_hz: float | None = None
    time_unit: str | None = None
    date_order: str | None = None
    layout: Layout | None = None
    unit: str | None = None
    side: str | None = None
    swap_sides: bool = False
    inverted: bool | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    roles: dict[int, str] = field(default_factory=dict)
    shift_right_s: float | None = None
    trials: bool = False

    def __post_init__(self) -> None:
        if self.rate_hz is not None and not (math.isfinite(self.rate_hz) and 0.01 <= self.rate_hz <= MAX_RATE_HZ):
            raise ReadError(f"The sampling rate must lie between 0.01 and {MAX_RATE_HZ:,.0f} Hz.")
        if self.shift_right_s is not None and not abs(self.shift_right_s) <= _LONGEST_SHIFT_S:
            raise ReadError(f"A foot's clock can be shifted by at most {_LONGEST_SHIFT_S:,.0f} s.")
        for name, allowed in CHOICES.items():
            if getattr(self, name) not in (None, *allowed):
                raise ReadError(f"The {name.replace('_', ' ')} must be one of {', '.join(allowed)}.")
        if unknown := set(self.roles.values()) - set(ROLES):
            raise ReadError(f"“{min(unknown)}” is not a column role; try time, label, ignore or left_sensor.")

    @property
    def names_sensors(self) -> bool:
        return any(role.endswith("_sensor") for role in self.roles.values())

    def given(self) -> dict[str, Any]:
        """The options that are set."""
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        return {name: value for name, value in values.items() if value != getattr(_DEFAULTS, name)}

    def over(self, base: ReadOptions) -> ReadOptions:
        """These options, with ``base`` filling in what they leave open."""
        return replace(base, **self.given())

    def to_dict(self) -> dict[str, Any]:
        return {name: value.to_dict() if name == "layout" else value for name, value in self.given().items()}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> ReadOptions:
        layout = Layout.from_dict(data["layout"]) if data.get("layout") else None
        roles = {int(number): role for number, role in data.get("roles", {}).items()}
        return cls(**{**data, "layout": layout, "roles": roles})


_DEFAULTS = ReadOptions()
