"""View 2: the differential with Γ and γ, and the controls that change the count."""

from __future__ import annotations

from functools import partial
from typing import Any

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, ctx, dcc, html, no_update

import data_helper
import graph_helper
from dashboard import editing
from dashboard import widgets as ui
from dashboard.figures.theme import Figure
from dashboard.shell import show_error
from dashboard.tabs.common import HELD, SELECTION, VIEW, changed
from dashboard.widgets import Child
from data_helper import Opened, Selection
from data_helper import State as Page
from footfall.analysis.counting import toggled
from footfall.analysis.settings import Settings
from footfall.errors import FootfallError
from footfall.gait.steps.methods import DIFFERENTIAL_PRESETS, METHODS
from footfall.present.playback import cop_track
from footfall.present.series import ThresholdView, Window, readable_window, signal_series, threshold_view
from footfall.study import Study
from footfall.vocabulary import counted

GRAPH, OVERVIEW, WINDOW, RULE, COUNT = (f"counting-{name}" for name in ("graph", "overview", "window", "rule", "count"))
METHOD, HIGH, LOW, SENSOR, RESET = (f"counting-{name}" for name in ("method", "high", "low", "sensor", "reset"))
EARLIER, LATER, STEP, TOGGLE, UNDO, OPTIONS = (
    f"counting-{name}" for name in ("earlier", "later", "step", "toggle", "undo", "options")
)
SENSOR_BOX, LANDINGS, AT_CURSOR = "counting-sensor-box", "counting-landings", "counting-at-cursor"
_TOGETHER = {"jumps": "Jumps, not counted", "crutches": "Crutch steps, counted"}
_SWING_THROUGH = (
    "Swinging through on crutches, the feet leave the ground and land as in a jump or a hop. "
    "The insoles cannot tell these apart, so say which it was."
)
Edits = tuple[tuple[str, float], ...]
_PRESETS = {f"differential {source}": pair for source, pair in DIFFERENTIAL_PRESETS.items()}
_DIFFERENTIAL = "How fast the average pressure is changing. It leaps up as a foot lands and dips as it lifts."
_TYPED = "Drag its dashed line, or type a value for both feet. Left empty, the box shows each foot's own."
_HIGH_MEANING = f"Capital gamma. The line must rise above it for a step to begin. {_TYPED}"
_LOW_MEANING = f"Small gamma. The line must then fall below it for the step to count. {_TYPED}"


def _method_choices() -> dict[str, str]:
    choices: dict[str, str] = {}
    for name, method in METHODS.items():
        presets = {
            key: f"{method.title} {high:g}/{low:g} ({key.partition(' ')[2].replace('paper', method.source)})"
            for key, (high, low) in _PRESETS.items()
        }
        choices |= (
            presets if name == "differential" else {name: method.title + f" ({method.source})" * (name != "auto")}
        )
    return choices


def _method_value(settings: Settings) -> str:
    if settings.method != "differential":
        return settings.method
    return next((key for key, pair in _PRESETS.items() if pair == (settings.high, settings.low)), next(iter(_PRESETS)))


def _options(opened: Opened) -> Child:
    settings = opened.settings
    sensors = {index: f"{index + 1}. {name[:30]}" for index, name in enumerate(opened.study.foot.channels)}
    together = ui.select(LANDINGS, _TOGETHER, "crutches" if settings.swing_through else "jumps", searchable=False)
    return ui.disclosure(
        "Counting options",
        ui.controls(
            ui.field("Method", ui.select(METHOD, _method_choices(), _method_value(settings)), "wide"),
            html.Div(
                ui.field("Sensor", ui.select(SENSOR, sensors, settings.sensor, placeholder="Automatic")),
                id=SENSOR_BOX,
                hidden=True,
            ),
            ui.field(ui.term("Feet landing together", _SWING_THROUGH), together, "wide"),
        ),
        ui.controls(
            ui.field("A step: click a marker, or choose one", ui.select(STEP, {}, searchable=False), "wide"),
            ui.button("Exclude or restore", TOGGLE),
            ui.button("Undo all of these", UNDO),
        ),
        id=OPTIONS,
    )


def layout(opened: Opened) -> Child:
    settings = opened.settings
    thresholds = ui.controls(
        ui.field(ui.term("Upper Γ", _HIGH_MEANING), ui.number_input(HIGH, settings.high), "inline threshold"),
        ui.field(ui.term("Lower γ", _LOW_MEANING), ui.number_input(LOW, settings.low), "inline threshold"),
        ui.button("Back to automatic", RESET, hidden=_is_automatic(settings)),
    )
    along = [
        ui.button("←", EARLIER, "quiet", **ui.aria(label="Earlier")),
        ui.graph(id=OVERVIEW, height=36),
        ui.button("→", LATER, "quiet", **ui.aria(label="Later")),
    ]
    return ui.card(
        ["The ", ui.term("differential", _DIFFERENTIAL), " counts ", html.Span(id=COUNT, role="status")],
        None,
        html.P(id=RULE, className="muted"),
        ui.fitted_graph(GRAPH, edits={"shapePosition": True}, doubleClick=False),
        html.Div([html.Div(along, className="along"), _options(opened)], className="card-foot"),
        dcc.Store(id=WINDOW),
        dcc.Store(id=AT_CURSOR),
        tools=thresholds,
    )


def _is_automatic(settings: Settings) -> bool:
    return (settings.method, settings.high, settings.low) == ("auto", None, None)


def _kept_inside(study: Study, middle_s: float, length_s: float) -> Window:
    first_s, last_s = study.analysis.span_s
    start_s = max(min(middle_s - length_s / 2, last_s - length_s), first_s)
    return readable_window(study, (start_s, min(start_s + length_s, last_s)))


def _shown(state: Page, selection: Selection, moved: dict[str, Any] | None) -> Window:
    """Where the user has moved this view to; otherwise it follows the page's selection."""
    whole, part = data_helper.study(state), data_helper.study(state, selection)
    if moved and moved["from"] == selection:
        return _kept_inside(whole, sum(moved["window"]) / 2, moved["window"][1] - moved["window"][0])
    window_s, activity = data_helper.selected(state, selection)
    if activity and len(part.analysis.bouts):
        start_s, end_s = part.analysis.bouts.iloc[0][["start_s", "end_s"]]
        return readable_window(whole, (start_s, min(end_s, start_s + 15)))
    return readable_window(whole, part.analysis.span_s if window_s else None)


clientside_callback(
    ClientsideFunction("footfall", "pan"),
    Output(WINDOW, "data", allow_duplicate=True),
    Input(GRAPH, "relayoutData"),
    Input(AT_CURSOR, "data"),
    State(SELECTION, "data"),
    prevent_initial_call=True,
)


@callback(
    Output(WINDOW, "data"),
    Input(OVERVIEW, "clickData"),
    Input(EARLIER, "n_clicks"),
    Input(LATER, "n_clicks"),
    HELD,
    State(SELECTION, "data"),
    State(WINDOW, "data"),
    prevent_initial_call=True,
)
def move(click: Any, _earlier: int, _later: int, state: Page, selection: Selection, moved: Any) -> Any:
    start_s, end_s = _shown(state, selection, moved)
    shift_s = {EARLIER: -0.8, LATER: 0.8}.get(ctx.triggered_id, 0) * (end_s - start_s) or click["points"][0]["x"] - (
        start_s + end_s
    ) / 2
    return {"window": (start_s + shift_s, end_s + shift_s), "from": selection}


def _in_force(views: dict[str, ThresholdView], name: str) -> str:
    """Each foot's own threshold: the one that holds for most of the stretch in view."""
    values = {}
    for side, view in views.items():
        levels = view.thresholds.dropna(subset=name)
        if len(levels):
            value = levels[name].iloc[(levels["end_s"] - levels["start_s"]).argmax()]
            values[side] = f"{float(f'{value:.3g}'):g}".replace("-", "−")
    if len(values) < 2:
        return next(iter(values.values()), "not used")
    return ", ".join(f"{side} {value}" for side, value in values.items())


def _count_in_words(study: Study) -> str:
    """As many as have a marker: with one insole, half of the estimated total."""
    steps = round(study.measures["steps"].both)
    return f"{counted(steps // 2, 'step')} of one foot" if study.summary.estimated else counted(steps, "step")


def _figure(study: Study, window_s: Window) -> tuple[Figure, list[str]]:
    """The figure, and the Γ and γ that apply in it, in words."""
    views = {side: threshold_view(study, side, window_s) for side in study.recording.feet}
    unit = METHODS[study.analysis.settings.method].unit.replace("reading", study.foot.unit)
    figure = graph_helper.threshold_figure(views, window_s, unit)
    figure["layout"]["meta"] = {"track": cop_track(study, window_s)}
    return figure, [_in_force(views, name) for name in ("high", "low")]


@callback(
    Output(GRAPH, "figure"),
    Output(OVERVIEW, "figure"),
    Output(STEP, "options"),
    Output(RULE, "children"),
    Output(COUNT, "children"),
    Output(HIGH, "placeholder"),
    Output(LOW, "placeholder"),
    Output(LOW, "disabled"),
    Output(SENSOR_BOX, "hidden"),
    Output(RESET, "hidden"),
    *VIEW,
    Input(WINDOW, "data"),
)
def draw(state: Page, selection: Selection, moved: Any) -> tuple[Any, ...]:
    study, window_s = data_helper.study(state), _shown(state, selection, moved)
    method, span_s = METHODS[study.analysis.settings.method], study.analysis.span_s
    figure, in_force = _figure(study, window_s)
    choices, chosen = data_helper.candidates(study, window_s), data_helper.study(state, selection)
    return (
        figure,
        graph_helper.overview_figure(signal_series(study.foot, "average", span_s, bins=500), span_s, window_s),
        ui.options({f"{one.side} {one.on_s:.4f}": one.title for one in choices.itertuples()}),
        method.rule,
        _count_in_words(chosen),
        *in_force,
        not method.has_low,
        not method.uses_sensor,
        _is_automatic(study.analysis.settings),
    )


clientside_callback(
    ClientsideFunction("footfall", "drag"),
    Output(HIGH, "value", allow_duplicate=True),
    Output(LOW, "value", allow_duplicate=True),
    Input(GRAPH, "relayoutData"),
    State(LOW, "disabled"),
    prevent_initial_call=True,
)


def _asked_for(method: str, high: str, low: str, sensor: int | None) -> dict[str, Any]:
    """Another method brings its own thresholds."""
    if ctx.triggered_id not in (METHOD, RESET):
        return {"high": ui.typed_number(high), "low": ui.typed_number(low), "sensor": sensor}
    chosen = "auto" if ctx.triggered_id == RESET else method
    preset = _PRESETS.get(chosen, (None, None))
    return {"method": chosen.partition(" ")[0], "high": preset[0], "low": preset[1]}


@callback(
    changed(),
    Output(GRAPH, "figure", allow_duplicate=True),
    *(Output(control, "value") for control in (METHOD, HIGH, LOW)),
    *(Input(control, "value") for control in (METHOD, HIGH, LOW, SENSOR)),
    Input(RESET, "n_clicks"),
    HELD,
    State(SELECTION, "data"),
    State(WINDOW, "data"),
    prevent_initial_call=True,
)
def change_counting(method: str, high: str, low: str, sensor: int | None, _reset: int, state: Page, *view: Any) -> Any:
    """The markers come back in this reply, ahead of the rest of the page."""
    try:
        changes, settings = _asked_for(method, high, low, sensor), data_helper.opened(state).settings
        if all(getattr(settings, name) == value for name, value in changes.items()):
            return no_update
        state = editing.change_settings(state, **changes)
    except FootfallError as error:  # the controls go back to what still holds
        show_error(error)
    study = data_helper.study(state)
    settings, figure = study.analysis.settings, _figure(study, _shown(state, *view))[0]
    return state, figure, _method_value(settings), ui.as_typed(settings.high), ui.as_typed(settings.low)


@callback(changed(), Input(LANDINGS, "value"), HELD, prevent_initial_call=True)
def change_swing_through(chosen: str, state: Page) -> Page:
    return editing.change_settings(state, swing_through=chosen == "crutches")


@callback(Output(STEP, "value"), Output(OPTIONS, "open"), Input(GRAPH, "clickData"), prevent_initial_call=True)
def pick_step(click: Any) -> Any:
    """A crossing that is no contact cannot be made a step."""
    return (contact, True) if (contact := click["points"][0].get("customdata")) else no_update


@callback(
    changed(),
    Input(TOGGLE, "n_clicks"),
    Input(UNDO, "n_clicks"),
    State(STEP, "value"),
    HELD,
    prevent_initial_call=True,
)
def toggle_step(_toggle: int, _undo: int, chosen: str | None, state: Page) -> Page:
    if ctx.triggered_id == UNDO:
        return editing.change_settings(state, excluded=(), restored=())
    if not chosen:
        raise FootfallError("Click a marker first, or choose a step from the list.")
    side, on_s = chosen.split()
    analysis = data_helper.study(state).analysis
    after = toggled(analysis, side, float(on_s))
    edits = {name: partial(_merged, getattr(analysis.settings, name), after[name]) for name in after}
    return editing.change_settings(state, **edits)


def _merged(before: Edits, after: Edits, now: Edits) -> Edits:
    """Only the difference is applied, since another click may have been saved meanwhile."""
    return (
        *(one for one in now if one in after or one not in before),
        *(one for one in after if one not in (*before, *now)),
    )
