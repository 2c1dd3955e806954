"""A few screens in large type, for an audience that has never heard of a differential."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import dash
from dash import dcc, html

import graph_helper
from dashboard import widgets as ui
from dashboard.figures.left_and_right import Hill, hills_of, on_one_scale
from dashboard.figures.maps import map_figure
from dashboard.figures.theme import Figure, enlarged
from dashboard.shell import guarded
from dashboard.tabs.maps import player
from dashboard.widgets import Child
from data_helper import demo_study, pressure_lines
from footfall.present.cadences import cadences
from footfall.present.maps import Scale, maps_of
from footfall.present.playback import clip, geometry
from footfall.present.series import threshold_view
from footfall.study import Study

dash.register_page(__name__, path="/tour", title="Tour · Footfall")

Screen = tuple[str, str, Child]
_WINDOW_S = (8.0, 13.4)
_TOP_KPA = 220  # just over the usual limit: a healthy step has warm colours, and an overloaded spot is near black


def _shown(figure: Figure) -> Child:
    large = enlarged(figure)
    if figure["layout"]["xaxis"].get("visible") is False:  # it has no axes to leave room for
        large["layout"]["margin"] = {"l": 0, "r": 0, "t": 44, "b": 36}
    return ui.graph(large, responsive=True, staticPlot=True)


def _rolling() -> Screen:
    frames = clip(demo_study("demo-hallway"), 8.0, 24.0, top=_TOP_KPA) | {
        "span_s": (8.0, 24.0),
        "fresh": True,
        "showing": True,
    }
    return (
        "A foot rolls from heel to toe",
        "Sensors inside the shoe feel every step. The darker the colour, the harder the foot presses.",
        player(frames),
    )


def _wave() -> Screen:
    study = demo_study("demo-hallway")
    figure = graph_helper.pressure_figure(
        pressure_lines(study, _WINDOW_S, "average", []), study.analysis.bouts[:0], _WINDOW_S, "kPa"
    )
    return (
        "Pressure becomes a wave",
        "Average the sensors and each step is a hump: the heel lands, the toes push off. The feet take turns.",
        _shown(figure),
    )


def _count() -> Screen:
    view = threshold_view(demo_study("demo-hallway"), "left", _WINDOW_S)
    words = (
        "This is how fast the pressure changes. Up through the green line, Γ, then down through the purple one, γ, "
        f"is one step. The left foot takes {len(view.steps)} here."
    )
    return (
        "Two lines count the steps",
        words,
        _shown(graph_helper.threshold_figure({"left": view}, _WINDOW_S, "kPa/s")),
    )


def _path() -> Screen:
    study = demo_study("demo-hallway")
    figure = graph_helper.cop_figure(
        study.cop_paths, {side: geometry(foot) for side, foot in study.recording.feet.items()}
    )
    for name in ("xaxis", "yaxis"):
        figure["layout"][name]["visible"] = False
    return (
        "The weight draws a path",
        "In an average step it lands at the heel (ring), runs along the foot and leaves from the front (arrow).",
        _shown(figure),
    )


def _day() -> Screen:
    figure = graph_helper.cadence_bars(cadences(demo_study("demo-day")))
    return (
        "Running is quick, and climbing is slow",
        "Footfall tells walking from running and, with a motion sensor, from stairs. A longer bar is quicker steps.",
        _shown(figure),
    )


def _visits() -> tuple[Study, Study]:
    return demo_study("demo-limp-1"), demo_study("demo-limp-2")


def _then_and_now(figures: list[Figure]) -> Child:
    titles = "First visit", "Six weeks on"
    panels = [[html.H2(title), _shown(figure)] for title, figure in zip(titles, figures, strict=True)]
    return ui.columns(*panels, kind="pair")


def _hills() -> list[tuple[Hill, Hill]]:
    """The left and the right foot at each visit."""
    return [hills_of(visit) for visit in _visits()]


def _spared_kg(left: Hill, right: Hill) -> int:
    """Of the figures as they are printed, so that the audience can check it."""
    return round(left.peak_kg) - round(right.peak_kg)


def _limp() -> Screen:
    first = _hills()[0]
    words = (
        f"Each hill is one step. This walker's right foot is sore: they put {_spared_kg(*first)} kg less on it, "
        "and get off it sooner. Without a limp, the hills match."
    )
    return "A limp is left against right", words, _shown(on_one_scale([first])[0])


def _progress() -> Screen:
    visits = _hills()
    before_kg, after_kg = (_spared_kg(*feet) for feet in visits)
    words = f"The gap between the feet has shrunk from {before_kg} kg to {after_kg} kg, and the steps are quicker."
    return "The sore foot catches up", words, _then_and_now(on_one_scale(visits))


def _maps() -> Screen:
    plain = [[replace(one, hot=None, marks={}) for one in maps_of(visit, "peak")] for visit in _visits()]
    return (
        "And the pressure evens out",
        "Darker is a harder press. At first the left heel takes the blow. Six weeks on, the two feet look alike.",
        _then_and_now([map_figure(feet, Scale(_TOP_KPA, "kPa")) for feet in plain]),
    )


def _live() -> Screen:
    return (
        "It can all happen live",
        "With an insole connected, each step is counted as it lands. This one is a simulated walk.",
        dash.page_registry["pages.live"]["layout"](stream_id="demo"),
    )


SCREENS: tuple[Callable[[], Screen], ...] = (_rolling, _wave, _count, _path, _day, _live, _limp, _progress, _maps)


@guarded
def layout(screen: str = "1", **_: Any) -> Child:
    at = int(screen) if screen in [str(number) for number in range(1, len(SCREENS) + 1)] else 1
    title, words, picture = SCREENS[at - 1]()
    last = at == len(SCREENS)
    steer = [
        dcc.Link("Leave the tour", href="/", id="tour-leave", className="button quiet"),
        html.Span([f"{at} of {len(SCREENS)}", ui.simulated_badge(True)], className="muted"),
        ui.controls(
            dcc.Link("← Back", href=f"/tour?screen={at - 1}", id="tour-back", className="button") if at > 1 else None,
            dcc.Link(
                "Compare the visits" if last else "Next →",
                href="/compare?before=demo-limp-1&after=demo-limp-2" if last else f"/tour?screen={at + 1}",
                id="tour-next",
                className="button primary",
            ),
        ),
    ]
    parts = [
        html.H1(title),
        html.P(words, className="lead"),
        html.Div(picture, className="stage"),
        html.Div(steer, className="steer"),
    ]
    return html.Div(parts, className="tour", key=str(at))
