"""Every column of a file with its trace, what it was taken for and why. assets/importing.js reports the clicks."""

from __future__ import annotations

import json
from typing import Any

from dash import html

from dashboard import widgets as ui
from dashboard.figures.traces import foot_loads, sparkline
from dashboard.widgets import Child
from footfall.formats.preview import Preview
from footfall.formats.tables.columns import Column
from footfall.present import palette
from footfall.present.tables import Table

MOVE = "reading-move"
MOST_TILES, MOST_PRINTED = 256, 60
_KIND_TITLES = {"side": "Which foot", "date": "Date", "force": "Total force"}
_OPPOSITE = {"left_sensor": "right_sensor", "right_sensor": "left_sensor"}


def role_title(role: str) -> str:
    words = role.replace("unknown_", "").replace("_", " ").replace("ignore", "left out")
    for short, long in (("acc", "acceleration"), ("gyro", "gyroscope"), ("mag", "compass"), ("baro", "barometer")):
        words = words.replace(short, long)
    return words.capitalize()


def clickable(store: str, data: dict[str, Any]) -> dict[str, Any]:
    """Attributes that make a click put ``data`` into a store."""
    return {"data-store": store, "data-sends": json.dumps(data)}


def board(preview: Preview | None) -> Child:
    if preview is None:
        return ui.note("This file is not a plain table, so it has no columns to show.")
    columns = sorted(preview.plan.columns, key=lambda column: column.index)
    sensors = preview.plan.of_kind("sensor")
    two_feet = {"left", "right"} <= {one.side for one in sensors}
    merge = html.Button("Read all sensors as one foot", className="button quiet", **clickable(MOVE, {"merge": True}))
    more = f"The first {MOST_TILES} of {len(columns)} columns are drawn; the list under the corrections reaches all."
    return [
        html.Div(
            [html.H3("The load of each foot, as it would be read"), merge if two_feet else None], className="board-head"
        ),
        ui.graph(foot_loads(preview.loads(columns), sensors[0].unit if sensors else "")),
        html.P("In a walk, a foot's load falls to nothing once a stride, and two feet take turns.", className="muted"),
        html.H3("The columns"),
        html.Ul([_tile(one, preview) for one in columns[:MOST_TILES]], className="board"),
        html.P(more, className="muted") if len(columns) > MOST_TILES else None,
        ui.disclosure("The first rows", _first_rows(columns[:MOST_PRINTED], preview)),
    ]


def moved(preview: Preview, roles: dict[str, str], move: dict[str, Any]) -> dict[str, str]:
    """The roles after a click. They name every sensor, so that the reading stays as shown, in a profile too."""
    sensors = {str(one.index + 1): one.role for one in preview.plan.of_kind("sensor")}
    if "merge" in move:
        return roles | dict.fromkeys(sensors, "unknown_sensor")
    if other := _OPPOSITE.get(move["role"]):  # once one sensor has a foot, those without one have the other
        sensors = {number: other if role == "unknown_sensor" else role for number, role in sensors.items()}
    return roles | sensors | {str(move["column"]): move["role"]}


def _tile(column: Column, preview: Preview) -> html.Li:
    values = preview.trace(column)
    colour = palette.SIDE_COLOURS[column.side] if column.kind == "sensor" else "#86979f"
    if values is None:
        examples = list(dict.fromkeys(preview.sample.some_cells(column.index)))[:3]
        picture: Child = html.Div(", ".join(examples)[:80] or "(empty)", className="trace muted")
    else:
        picture = html.Img(
            src=sparkline((values, colour)), alt=f"From {values.min():.4g} to {values.max():.4g}", className="trace"
        )
    reason = column.reason or (
        "this format is known to hold it here" if column.kind != "ignore" else "it is not needed"
    )
    reason = "it was set or confirmed so" if reason == "as set" else reason
    name = f"{column.index + 1}. {column.name[:60]}" if column.name else f"Column {column.index + 1}"
    taken_for = _KIND_TITLES.get(column.kind) or role_title(column.role)
    return html.Li(
        [
            html.Div(
                [html.Span(name, title=name), html.Span(taken_for, className=f"role {column.role}")], className="name"
            ),
            picture,
            html.P(f"{reason[0].upper()}{reason[1:]}.", className="why"),
            _moves(column, name, preview) if values is not None and column.kind != "side" else None,
        ],
        className=f"column {column.role}",
    )


def _moves(column: Column, name: str, preview: Preview) -> html.Div:
    sides = {one.side for one in preview.plan.of_kind("sensor")}
    targets = {"unknown_sensor": "Sensor"} if sides <= {"unknown"} else {}
    targets |= {} if preview.plan.of_kind("side") else {"left_sensor": "Left", "right_sensor": "Right"}
    if column.kind == "time" or "counts up" in column.reason:
        targets = {"time": "Time"}
    buttons = [
        html.Button(
            title,
            **ui.aria(pressed=str(role == column.role).lower(), label=f"{name}: {role_title(role)}"),
            **clickable(MOVE, {"column": column.index + 1, "role": role}),
        )
        for role, title in (targets | {"ignore": "Out"}).items()
    ]
    return html.Div(buttons, className="moves")


def _first_rows(columns: list[Column], preview: Preview) -> html.Div:
    rows = [
        [f"Row {number}", *(row[one.index][:26] for one in columns)]
        for number, row in enumerate(preview.plan.dialect.rows[:5], 1)
    ]
    return ui.table(Table(["Column", *(one.title[:30] for one in columns)], rows), "The first rows of the file")
