"""An insole as it streams, or the simulated hallway walk in its place."""

from __future__ import annotations

import time
from dataclasses import asdict
from typing import Any

import dash
from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html, no_update

import data_helper
import graph_helper
from dashboard import widgets as ui
from dashboard.config import record, store
from dashboard.shell import go_to, guarded
from dashboard.widgets import Child
from footfall.live.monitor import SHOWN_S, replayed_frame, threshold_views
from footfall.model.bounds import SETTINGS
from footfall.store import worker
from footfall.store.importing import jobs
from footfall.store.records import sessions
from footfall.store.streaming import line_streams, streams

dash.register_page(__name__, path_template="/live/<stream_id>", title="Live · Footfall")

HELD, DUE, FRAME, GRAPH, STOP = (f"live-{name}" for name in ("held", "due", "frame", "graph", "stop"))
LIMIT, UNIT, MASS, FOOT = "live-limit", "live-unit", "live-mass", "live-foot"
BOUNDS, DEMO = "live-bounds", "demo"
QUIET_S = 1.5
# assets/live.js draws a frame and then asks for the next, so a slow server is never sent a pile of requests.
clientside_callback(
    ClientsideFunction("footfall", "live"),
    Input(FRAME, "data"),
    *(State(name, "value") for name in (LIMIT, UNIT, MASS, FOOT)),
    State(BOUNDS, "data"),
)


@guarded
def layout(stream_id: str = "", **_: Any) -> Child:
    demo = stream_id == DEMO
    name = "Live demo" if demo else streams.get(store(), stream_id).name
    if not demo:
        record("view", f"stream {stream_id}")
    limit = ui.controls(
        ui.field("Weight-bearing limit", ui.number_input(LIMIT, None, "such as 80", debounce=False)),
        ui.field("Limit's unit", ui.select(UNIT, {"kg": "kg", "%": "% of body weight"}, "kg")),
        ui.field("Body mass (kg)", ui.number_input(MASS, debounce=False)),
        ui.field(
            "Watch",
            ui.select(FOOT, {"both": "Both feet", "left": "Left foot", "right": "Right foot"}, "both"),
        ),
        html.Button("Mute", id="live-mute", className="button"),
    )
    stop = ui.link_button("Stop", "/") if demo else ui.button("Stop and save", STOP, "primary")
    heading = [
        html.H1([name, ui.simulated_badge(demo)]),
        html.P(id="live-state", role="status"),
        html.P(id="live-reading", className="muted"),
    ]
    own: dict[str, Any] = {"data-stream": stream_id}
    graph = ui.graph(id=GRAPH, staticPlot=True)
    graph.responsive, graph.style = True, {"height": "100%"}  # type: ignore[attr-defined]
    parts = [
        dcc.Store(id=HELD, data={"id": stream_id, "began": time.time()}),
        dcc.Store(id=BOUNDS, data={name: asdict(SETTINGS[name]) | {"rule": SETTINGS[name].rule} for name in SETTINGS}),
        dcc.Store(id=FRAME),
        dcc.Store(id=DUE),
        html.Div([html.Div(heading), stop], className="page-head"),
        html.Div(id="recorder-slot", **own),  # assets/connect.js fills it in the tab that holds the insole
        html.Div(id="live-tiles", className="tiles"),
        ui.columns(
            ui.card("Pressure now", "Darker means more pressure.", html.Div(id="live-insoles", className="picture")),
            ui.card(
                "Steps as they come",
                "A step is a rise above Γ (dot), then a fall below γ (triangle).",
                html.Div(graph, className="picture"),
            ),
            kind="third",
        ),
        ui.card(
            "Weight-bearing cue",
            "Peak load turns red, with a beep, whenever the load passes the limit: in a step, a hop or a stand.",
            limit,
        ),
    ]
    return html.Div(parts, className="live-page", key=stream_id)


def _frame(held: dict[str, Any], *, is_recording_tab: bool) -> dict[str, Any]:
    """The latest frame, with the state of the connection. It is not saved while this tab may have more to send."""
    if held["id"] == DEMO:
        return replayed_frame(data_helper.demo_study("demo-hallway"), time.time() - held["began"]) | {"state": "live"}
    stream = streams.get(store(), held["id"])
    state = "quiet" if stream.state == "live" and time.time() - stream.seen > QUIET_S else stream.state
    frame = (streams.latest_frame(store(), stream.id) or {}) | {"stream": stream.id}
    if stream.state == "live" or is_recording_tab:
        return frame | {"state": state}
    waiting = [job for job in jobs.all_jobs(store()) if job.stream == stream.id]
    may_reconnect = state == "silent" and line_streams.is_from_page(stream)
    if not may_reconnect and (failed := next((job for job in waiting if job.state == "asking"), None)):
        go_to(f"/import/{failed.id}")
    if state == "stopped" and all(job.state == "done" for job in waiting):
        state = "saved" if sessions.find(store(), stream.id) else "ended"
        latest = max(waiting, key=lambda job: job.queued, default=None)
        frame["page"] = f"/import/{latest.id}" if latest and latest.unconfirmed else f"/session/{stream.id}"
    return frame | {"state": state}


@callback(Output(FRAME, "data"), Output(GRAPH, "figure"), Input(DUE, "data"), State(HELD, "data"))
def advance(due: dict[str, Any] | None, held: dict[str, Any]) -> tuple[Any, Any]:
    frame = _frame(held, is_recording_tab=(due or {}).get("recording") == held["id"]) | {"sent": time.time()}
    if frame["state"] == "saved":
        go_to(str(frame["page"]))
    if "feet" not in frame:
        return frame, no_update
    window_s = (frame["time_s"] - SHOWN_S, frame["time_s"])
    return frame, graph_helper.threshold_figure(threshold_views(frame), window_s, f"{frame['unit']}/s")


@callback(Input(STOP, "n_clicks"), State(HELD, "data"), prevent_initial_call=True)
def stop(_clicks: int, held: dict[str, Any]) -> None:
    streams.stop(store(), held["id"])
    worker.ensure_running(store())
    record("stop", f"stream {held['id']}")
