"""Pressure under the foot: the map with its hot spots, the regions, and playback."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from dash import ClientsideFunction, Input, Output, callback, clientside_callback, ctx, dcc, html, no_update

import data_helper
from dashboard import editing
from dashboard import widgets as ui
from dashboard.figures.maps import map_figure, stance_figure
from dashboard.figures.theme import Figure, message
from dashboard.tabs import map_editing
from dashboard.tabs.common import HELD, NO_STEPS, VIEW, basis, changed
from dashboard.widgets import Child
from data_helper import Opened, Selection, State
from footfall.errors import FootfallError
from footfall.findings.pressure import hot_spots_in_words, is_surely_under_the_limit, pressure_notes, region_notes
from footfall.measures.catalogue.places import Place, peaks_by_place, place_in_words, sites_of
from footfall.measures.pressure.regions import VALID_STEPS
from footfall.measures.pressure.sites import DrawnSite
from footfall.measures.pressure.through_time import stance_curve
from footfall.present import palette
from footfall.present.maps import KINDS, Scale, kinds_of, limit_of, map_top, maps_of
from footfall.present.playback import clip
from footfall.present.selection import label_token
from footfall.present.series import readable_window
from footfall.present.tables import region_cells
from footfall.study import Study
from footfall.vocabulary import counted

PLAYER, CLIP, WANTED, FIXED_CLIP = "player", "player-clip", "player-wanted", "player-fixed-clip"
MAP, KIND, STYLE, NOTES, REGION_TABLE, PLACE, CURVE = (
    f"maps-{name}" for name in ("graph", "kind", "style", "content", "regions", "place", "curve")
)
LIMIT = "setting-pressure_limit_kpa"
# Dash runs a callback at page load only if it has an output; these are never changed.
for _clip, _unused in ((CLIP, "accessKey"), (FIXED_CLIP, "lang")):
    clientside_callback(ClientsideFunction("footfall", "play"), Output(PLAYER, _unused), Input(_clip, "data"))


def player(fixed: dict[str, Any] | None = None) -> html.Div:
    """assets/player.js fills it. Without a ``fixed`` clip, it asks for the next when the playhead leaves one."""
    return html.Div([html.Div(id=PLAYER, className="player"), dcc.Store(id=FIXED_CLIP if fixed else CLIP, data=fixed)])


def _map_card(opened: Opened) -> Child:
    study = opened.study
    dense = any(sole.dense for sole in study.measures.scope.soles.values())
    limit = ui.field("Hot-spot limit (kPa)", ui.number_input(LIMIT, limit_of(study), "none"))
    tools = ui.controls(
        ui.field("Map", ui.select(KIND, KINDS, "peak")),
        html.Div(
            ui.field("Drawn", ui.select(STYLE, {"sensors": "By sensor", "smooth": "Smoothed"}, "sensors")),
            hidden=not dense,
        ),
        limit if study.foot.unit == "kPa" else None,
    )
    feet = ui.fitted_graph(MAP, doubleClick=False)
    beside = [
        *map_editing.editors(opened),
        ui.field("Through the step", ui.select(PLACE, {}, searchable=False, placeholder="Click the map"), "full"),
        ui.graph(id=CURVE, height=270),
        html.Div(id=NOTES, className="pending"),
    ]
    how = "Darker means more pressure. Click a sensor to follow it and its region through the step."
    view = html.Div([html.Div(feet, className="feet"), html.Div(beside)], className="map-view")
    return ui.card("Pressure map", how, view, tools=tools)


def layout(opened: Opened) -> list[Child]:
    foot = opened.study.foot
    playback = [player(), dcc.Store(id=WANTED)]
    if not opened.study.measures.scope.soles:
        place = dcc.Link("Place the sensors", href=f"/reading/{opened.session.id}") if len(foot.channels) > 1 else None
        why = "Darker means more pressure. Where the sensors lie is not known, so each insole shows its average. "
        return [ui.card("Playback", [why, place], *playback)]
    both = " Each cell gives left / right." * (len(opened.study.recording.feet) == 2)
    compare = ui.link_button("Compare conditions", f"/conditions?from={opened.session.id}")
    return [
        _map_card(opened),
        ui.card("Regions", f"As finely as this insole resolves them.{both}", html.Div(id=REGION_TABLE), tools=compare)
        if opened.study.summary.steps
        else html.Div(id=REGION_TABLE, hidden=True),
        ui.card("Playback", "Darker means more pressure; the white dot is the centre of pressure.", *playback),
    ]


@callback(Output(CLIP, "data"), *VIEW, Input(WANTED, "data"))
def load_clip(state: State, selection: Selection, wanted_s: float | None) -> dict[str, Any]:
    study = data_helper.study(state, selection)
    (first_s, last_s), bouts = study.analysis.span_s, study.analysis.bouts
    if ctx.triggered_id == WANTED and wanted_s is not None:
        return clip(study, min(max(wanted_s, first_s), last_s), last_s) | {"span_s": (first_s, last_s)}
    start_s = readable_window(study)[0] if study.whole or bouts.empty else float(bouts["start_s"].iloc[0])
    return clip(study, start_s, last_s) | {"span_s": (first_s, last_s), "fresh": True}


@callback(changed(), Output(LIMIT, "value"), Input(LIMIT, "value"), HELD, prevent_initial_call=True)
def set_limit(typed: str, state: State) -> tuple[Any, str]:
    """The box shows the limit in force: when it is emptied, the usual one if that applies."""
    value, now = ui.typed_number(typed), data_helper.opened(state)
    same = value in (limit_of(now.study), now.settings.pressure_limit_kpa)
    saved = state if same else editing.change_settings(state, pressure_limit_kpa=value)
    return no_update if same else saved, ui.as_typed(limit_of(data_helper.study(saved)))


def _shown_kind(study: Study, wanted: str) -> str | None:
    kinds = kinds_of(study)
    return wanted if wanted in kinds else next(iter(kinds), None)


@callback(
    Output(MAP, "figure"),
    *VIEW,
    Input(KIND, "value"),
    Input(STYLE, "value"),
    *(Input(*field) for field in map_editing.DRAFT),
)
def draw_map(state: State, selection: Selection, wanted: str, style: str, *draft: str) -> Figure:
    study, marked = data_helper.study(state, selection), None
    if not (kind := _shown_kind(study, wanted)):
        return message("There is no step or stand to map here.")
    with suppress(FootfallError):  # until it is added, a site that makes no sense is just not drawn
        site = DrawnSite.of(map_editing.drafted(*draft))
        marked = site.side, site.circle
    scale = Scale(map_top(study) or 1.0, study.foot.unit)
    return map_figure(maps_of(study, kind), scale, smooth=style == "smooth", clickable=True, marked=marked)


def _about_the_map(study: Study, wanted: str) -> list[Child]:
    kind, measures = _shown_kind(study, wanted), study.measures
    if kind == "stand":
        told = ["There are no steps here. " * (wanted != kind) + "The map is each sensor's mean in the longest stand."]
    elif kind:
        fewest = min(own.steps for own in study.pressures.values())
        advised = f"; {VALID_STEPS} are advised" * (fewest < VALID_STEPS)
        told = ["There is no stand here, so the map shows peaks."] * (wanted != kind)
        told += [hot_spots_in_words(measures)] * (kind == "peak")
        told.append(f"Each sensor's {kind} in a step, over {counted(fewest, 'step')} a foot{advised}. {basis(study)}")
    else:
        told = [NO_STEPS]
    is_warning = kind == wanted == "peak" and not is_surely_under_the_limit(measures)
    unmeasured = [
        f"No sensor of this insole lies at the {place_in_words(site.side, site)}."
        for site in sites_of(measures.scope)
        if site.side in measures.scope.soles and site not in measures.scope.soles[site.side].places
    ]
    method = " ".join([*told[1:], *region_notes(measures)])
    return [
        html.P(told[0], className="caution" if is_warning else "note"),
        *(html.P(note, className="caution") for note in [*pressure_notes(measures), *unmeasured]),
        ui.disclosure("How the map was made", html.P(method, className="muted")) if method else None,
    ]


@callback(Output(NOTES, "children"), Output(REGION_TABLE, "children"), *VIEW, Input(KIND, "value"))
def describe(state: State, selection: Selection, wanted: str) -> tuple[Child, Child]:
    study = data_helper.study(state, selection)
    table = ui.table(region_cells(study), "Regions of the foot") if study.pressures else ui.note(NO_STEPS)
    return _about_the_map(study, wanted), table


@callback(
    *(Output(*field) for field in map_editing.DRAFT[:3]),
    Input(MAP, "clickData"),
    prevent_initial_call=True,
)
def mark(click: Any) -> Any:
    if not (point := _clicked(click)):
        return no_update
    return point[0], *(ui.as_typed(round(value)) for value in point[1:3])


def _clicked(click: Any) -> list[Any] | None:
    """Side, x, y and sensor."""
    return click["points"][0].get("customdata") if click else None


def _place_of(study: Study, side: str, sensor: int) -> tuple[str, Place] | None:
    """A site comes before the region that it lies in."""
    places = study.measures.scope.soles[side].places.items() if side in study.pressures else ()
    return next(((side, place) for place, own in reversed(list(places)) if sensor in own), None)


@callback(
    Output(CURVE, "figure"),
    Output(PLACE, "options"),
    Output(PLACE, "value"),
    *VIEW,
    Input(MAP, "clickData"),
    Input(PLACE, "value"),
)
def follow(state: State, selection: Selection, click: Any, chosen: str | None) -> tuple[Figure, Any, str | None]:
    study = data_helper.study(state, selection)
    places = {label_token(place_in_words(*one)): one for one in peaks_by_place(study.measures)}
    if not places:
        return message("There are no steps to follow.", 120), [], None
    point = _clicked(click) if ctx.triggered_id == MAP else None
    hit = point and _place_of(study, point[0], point[3])
    side, place = hit or places.get(chosen or "") or next(iter(places.values()))
    scope, foot = study.measures.scope, study.recording.feet[side]
    followed: list[tuple[str, str, Place | int]] = [("Its highest, ± deviation", palette.SIDE_COLOURS[side], place)]
    followed += [(f"Sensor {point[3] + 1}", palette.INK, int(point[3]))] if point and hit else []
    curves = [
        (name, colour, stance_curve(foot, scope.drawn[side], scope.soles[side], own)) for name, colour, own in followed
    ]
    words = {token: place_in_words(*one) for token, one in places.items()}
    titles = {token: own[0].upper() + own[1:] for token, own in sorted(words.items(), key=lambda one: one[1])}
    return (
        stance_figure(curves, foot.unit, limit_of(study)),
        ui.options(titles),
        label_token(place_in_words(side, place)),
    )
