"""Choosing a built-in layout, or placing sensors on the outline by clicking."""

from __future__ import annotations

from typing import Any

from dash import Input, Output, State, callback, ctx, dcc, html

from dashboard import widgets as ui
from dashboard.figures.insoles import placer
from dashboard.figures.theme import Figure
from footfall.errors import FootfallError
from footfall.layouts import Layout, built_in, built_in_names
from footfall.model.recording import Foot

PLACED = "placer-placed"
_GRAPH, _SENSOR, _LAYOUT, _X, _Y, _PLACE, _PROGRESS = (
    f"placer-{name}" for name in ("graph", "sensor", "layout", "x", "y", "place", "progress")
)
MOST_SENSORS = 128
Placed = dict[str, Any]


def _positions(layout: Layout | None) -> dict[str, list[float]]:
    return {str(index): xy for index, xy in enumerate(layout.xy_mm.tolist())} if layout else {}


def layout(foot: Foot) -> html.Div:
    if not 2 <= len(foot.channels) <= MOST_SENSORS:
        return html.Div(dcc.Store(id=PLACED))
    placed = {"side": foot.side, "names": foot.channels, "at": _positions(foot.layout), "choice": None}
    fitting = {name: built_in(name).title for name in built_in_names() if len(built_in(name)) == len(foot.channels)}
    sensors = {index: f"{index + 1}. {name[:40]}" for index, name in enumerate(foot.channels)}
    steps = [
        html.Div(
            ui.field("Use a built-in layout", ui.select(_LAYOUT, fitting, placeholder="Choose…"), "wide"),
            hidden=not fitting,
        ),
        ui.field("Next sensor to place", ui.select(_SENSOR, sensors, 0), "wide"),
        html.P(id=_PROGRESS, className="note", role="status"),
        ui.disclosure(
            "Type its position instead",
            ui.controls(
                ui.field("Inwards of the midline (mm)", ui.number_input(_X, debounce=False)),
                ui.field("From the heel (mm)", ui.number_input(_Y, debounce=False)),
                ui.button("Place", _PLACE),
            ),
        ),
    ]
    how = (
        "Click where each sensor lies, seen from above. The other foot is mirrored. Positions give the centre of "
        "pressure and the maps."
    )
    card = ui.card(
        "Where the sensors lie",
        how,
        ui.columns(ui.graph(id=_GRAPH, height=480), html.Div(steps, className="stack")),
    )
    return html.Div([card, dcc.Store(id=PLACED, data=placed)], id="sensors")


def chosen_layout(placed: Placed | None, current: Layout | None) -> Layout | None:
    """The layout that the user made or chose; None if they left it alone."""
    if not placed or not placed["choice"]:
        return None
    if placed["choice"] != "by hand":
        return built_in(placed["choice"])
    count = len(placed["names"])
    if len(placed["at"]) < count:
        raise FootfallError(f"Only {len(placed['at'])} of the {count} sensors are placed; place the rest first.")
    sensors = [dict(zip(("x_mm", "y_mm"), placed["at"][str(index)], strict=True)) for index in range(count)]
    made = Layout.from_dict({"name": "placed", "title": "Placed by hand", "sensors": sensors})
    return made.with_areas(current.areas_mm2) if current and len(current) == count else made


@callback(
    Output(PLACED, "data"),
    Output(_SENSOR, "value"),
    Input(_GRAPH, "clickData"),
    Input(_PLACE, "n_clicks"),
    Input(_LAYOUT, "value"),
    State(_SENSOR, "value"),
    State(_X, "value"),
    State(_Y, "value"),
    State(PLACED, "data"),
    prevent_initial_call=True,
)
def place(click: Any, _clicks: int, name: str, sensor: int, x: str, y: str, placed: Placed) -> tuple[Placed, int]:
    if ctx.triggered_id == _LAYOUT:
        return placed | {"at": _positions(built_in(name)), "choice": name}, 0
    at = click["points"][0]["customdata"] if ctx.triggered_id == _GRAPH else [ui.typed_number(x), ui.typed_number(y)]
    Layout.from_dict({"sensors": [{"x_mm": at[0], "y_mm": at[1]}]})
    return placed | {"at": placed["at"] | {str(sensor): at}, "choice": "by hand"}, (sensor + 1) % len(placed["names"])


@callback(Output(_GRAPH, "figure"), Output(_PROGRESS, "children"), Input(PLACED, "data"))
def draw(placed: Placed) -> tuple[Figure, str]:
    at = {int(index): xy for index, xy in placed["at"].items()}
    left = len(placed["names"]) - len(at)
    progress = f"{len(at)} of {len(placed['names'])} placed." + (
        "" if left else " Press “Read the file again” below to keep any change."
    )
    return placer(placed["side"], at, placed["names"]), progress
