"""Pressure under the foot: playback, peak and mean maps, and regions."""

from __future__ import annotations

from typing import Any

from dash import ClientsideFunction, Input, Output, callback, clientside_callback, ctx, dcc, html

import data_helper
from dashboard import widgets as ui
from dashboard.figures.insoles import pressure_map
from dashboard.tabs.common import NO_STEPS, VIEW, NumberSetting, basis
from dashboard.widgets import Child
from data_helper import Opened, Selection, State
from footfall.layouts.outline import REGIONS
from footfall.measures.regions import DEFAULT_LIMIT_KPA, VALID_STEPS, default_limit_applies, pressure_limit_kpa
from footfall.present.playback import clip, geometry
from footfall.present.series import readable_window
from footfall.present.tables import region_cells
from footfall.study import Study
from footfall.vocabulary import counted

PLAYER, CLIP, WANTED, MAPS, REGION_TABLE = (
    "player",
    "player-clip",
    "player-wanted",
    "maps-content",
    "maps-regions",
)
LIMIT = NumberSetting("pressure_limit_kpa", "Hot-spot limit (kPa)")
FIXED_CLIP = "player-fixed-clip"
# Dash runs a callback at page load only if it has an output; these are never changed.
for _clip, _unused in ((CLIP, "accessKey"), (FIXED_CLIP, "lang")):
    clientside_callback(ClientsideFunction("footfall", "play"), Output(PLAYER, _unused), Input(_clip, "data"))


def player(fixed: dict[str, Any] | None = None) -> html.Div:
    """assets/player.js fills it. Without a ``fixed`` clip, it asks for the next when the playhead leaves one."""
    return html.Div([html.Div(id=PLAYER, className="player"), dcc.Store(id=FIXED_CLIP if fixed else CLIP, data=fixed)])


def layout(opened: Opened) -> list[Child]:
    foot = opened.study.foot
    how = (
        "Darker means more pressure; the white dot is the centre of pressure. Only what the sensors measured is drawn."
    )
    unplaced = None
    if foot.layout is None:
        place = dcc.Link("Place the sensors", href=f"/reading/{opened.session.id}") if len(foot.channels) > 1 else None
        unplaced = ui.note(
            ["Where the sensors lie is not known, so each whole insole is shaded by its average. ", place]
        )
    cards = [ui.card("Playback", how, unplaced, player(), dcc.Store(id=WANTED))]
    if foot.layout:
        limit = LIMIT.field(opened.settings) if foot.unit == "kPa" else None
        cards += [
            ui.card(
                "Peak and mean maps",
                "Each sensor's highest and mean value in a step, averaged over the chosen steps.",
                html.Div(id=MAPS, className="pending"),
                tools=limit,
            ),
            ui.card(
                "Regions",
                "As finely as this insole resolves them. Each cell gives left / right."
                if len(opened.study.recording.feet) == 2
                else "As finely as this insole resolves them.",
                html.Div(id=REGION_TABLE),
            ),
        ]
    return cards


@callback(Output(CLIP, "data"), *VIEW, Input(WANTED, "data"))
def load_clip(state: State, selection: Selection, wanted_s: float | None) -> dict[str, Any]:
    study = data_helper.study(state, selection)
    (first_s, last_s), bouts = study.analysis.span_s, study.analysis.bouts
    if ctx.triggered_id == WANTED and wanted_s is not None:
        return clip(study, min(max(wanted_s, first_s), last_s), last_s) | {"span_s": (first_s, last_s)}
    start_s = readable_window(study)[0] if study.whole or bouts.empty else float(bouts["start_s"].iloc[0])
    return clip(study, start_s, last_s) | {"span_s": (first_s, last_s), "fresh": True}


def _hot_spots(study: Study, limit: float | None) -> str:
    if limit is None:
        unit = "small calibrated sensors, so it is not applied here" + "; you can set your own limit" * (
            study.foot.unit == "kPa"
        )
        return f"The usual {DEFAULT_LIMIT_KPA:g} kPa target was set with {unit}."
    spots = [
        f"{side.replace('unknown', 'the')} {REGIONS[region].lower()}"
        for side, own in study.pressures.items()
        for region in own.regions.index[own.regions["highest_sensor"] > limit]
    ]
    sourced = default_limit_applies(study.foot) and limit == DEFAULT_LIMIT_KPA
    source = " That is an in-shoe target for footwear in diabetes (Diabetes Care 34:1595, 2011)." * sourced
    return (
        f"Red dots mark sensors over {limit:g} kPa: {', '.join(spots)}."
        if spots
        else f"No sensor is over {limit:g} kPa."
    ) + source


@callback(Output(MAPS, "children"), Output(REGION_TABLE, "children"), *VIEW)
def draw(state: State, selection: Selection) -> tuple[Child, Child]:
    study = data_helper.study(state, selection)
    if not study.pressures:
        return ui.note(NO_STEPS), ui.note(NO_STEPS)
    shapes = {side: geometry(foot) for side, foot in study.recording.feet.items()}
    limit = pressure_limit_kpa(study.foot, study.analysis.settings.pressure_limit_kpa)
    maps = []
    for kind in ("peak", "mean"):
        values = {side: getattr(own, kind) for side, own in study.pressures.items()}
        top = max(float(own.max()) for own in values.values())
        figure = pressure_map(shapes, values, top=top, unit=study.foot.unit, limit=limit if kind == "peak" else None)
        maps.append([html.H3(kind.title()), ui.graph(figure)])
    fewest = min(own.steps for own in study.pressures.values())
    rests_on = f"Based on {counted(fewest, 'step')} a foot" + (
        f"; {VALID_STEPS} are advised." if fewest < VALID_STEPS else "."
    )
    return [ui.columns(*maps), ui.note(f"{_hot_spots(study, limit)} {rests_on} {basis(study)}")], ui.table(
        region_cells(study), "Regions of the foot"
    )
