"""What a device sends, and the limits on it. docs/command-line.md documents the route."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from footfall.errors import FootfallError
from footfall.formats import limits
from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import Column, by_name
from footfall.layouts import Layout, built_in
from footfall.model.recording import UNITS

MAX_BODY_BYTES = 1 << 20
MAX_ROWS = 1000
MAX_BATCHES_PER_S = 30
MAX_OPEN_STREAMS = 4
STREAM_KEY = re.compile(r"[\w.-]{1,64}", re.ASCII)
_COLUMN = re.compile(r"((left|right)_)?(p\d{1,4}|(acc|gyro|mag)_[xyz](_dps|_rad)?|baro)|activity")


@dataclass(frozen=True)
class Header:
    """What holds for a whole stream. ``columns`` are those of Footfall's own CSV, "time" first."""

    columns: tuple[str, ...]
    name: str = ""
    unit: str = "counts"
    layout: Layout | None = None
    inverted: bool | None = None
    simulated: bool = False

    @cached_property
    def sensors(self) -> dict[str, list[Column]]:
        columns = [by_name(index, name) for index, name in enumerate(self.columns)]
        sensors = sorted(
            (one for one in columns if one.kind == "sensor"), key=lambda one: int(one.name.rpartition("p")[2])
        )
        return {side: [one for one in sensors if one.side == side] for side in sorted({one.side for one in sensors})}

    @property
    def read_options(self) -> ReadOptions:
        return ReadOptions(time_unit="s", layout=self.layout, inverted=self.inverted)

    def to_dict(self) -> dict[str, Any]:
        layout = self.layout and self.layout.to_dict()
        return {name: getattr(self, name) for name in self.__dataclass_fields__} | {"layout": layout}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Header:
        columns, layout = data.get("columns"), data.get("layout")
        if not (
            isinstance(columns, list | tuple) and 2 <= len(columns) < limits.MAX_COLUMNS - 2 and columns[0] == "time"
        ):
            raise FootfallError('"columns" must be a list that starts with "time".')
        if not all(isinstance(name, str) and _COLUMN.fullmatch(name) for name in columns[1:]) or len(
            set(columns)
        ) < len(columns):
            raise FootfallError('"columns" must be distinct names such as left_p1, p1, right_acc_x or activity.')
        if data.get("unit", "counts") not in UNITS or data.get("inverted") not in (None, True, False):
            raise FootfallError(f'"unit" must be one of {", ".join(UNITS)}, and "inverted" true or false.')
        header = cls(
            tuple(columns),
            "".join(char for char in str(data.get("name") or "")[:120] if char.isprintable()),
            data.get("unit", "counts"),
            built_in(layout) if isinstance(layout, str) else Layout.from_dict(layout) if layout else None,
            data.get("inverted"),
            bool(data.get("simulated")),
        )
        if not header.sensors or ("unknown" in header.sensors and len(header.sensors) > 1):
            raise FootfallError('"columns" must hold pressure sensors, either all with a side or all without.')
        if header.layout and all(len(header.layout) != len(own) for own in header.sensors.values()):
            raise FootfallError('"layout" does not have as many sensors as a foot has columns.')
        return header


@dataclass(frozen=True)
class Batch:
    seq: int
    rows: list[list[Any]]
    header: Header | None

    @classmethod
    def from_dict(cls, data: object) -> Batch:
        if not isinstance(data, dict) or type(data.get("seq")) is not int or not 0 <= data["seq"] < 2**53:
            raise FootfallError('A batch is a JSON object whose "seq" is a whole number from 0.')
        rows = data.get("rows")
        if not (
            isinstance(rows, list) and 0 < len(rows) <= MAX_ROWS and all(isinstance(row, list) and row for row in rows)
        ):
            raise FootfallError(f'"rows" must be a list of 1 to {MAX_ROWS} rows.')
        batch = cls(data["seq"], rows, Header.from_dict(data) if "columns" in data else None)
        if batch.header:
            batch.check_against(batch.header)
        return batch

    def check_against(self, header: Header) -> None:
        if self.header and self.header.columns != header.columns:
            raise FootfallError("A stream's columns cannot change.")
        label = header.columns.index("activity") if "activity" in header.columns else len(header.columns)
        for row in self.rows:
            numbers = row[:label] + row[label + 1 :]
            if (
                len(row) != len(header.columns)
                or row[0] is None
                or not set(map(type, numbers)) <= {int, float, type(None)}
            ):
                raise FootfallError("Every row needs a time, then a number or null for each other column.")
            if any(
                text is not None and not (isinstance(text, str) and text.isprintable() and len(text) <= 80)
                for text in row[label : label + 1]
            ):
                raise FootfallError("An activity is one line of at most 80 characters.")
