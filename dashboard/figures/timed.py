"""The load with a timed test's start and end, and a patient's trends."""

from __future__ import annotations

import numpy as np
import pandas as pd

from dashboard.figures import theme
from dashboard.figures.theme import Figure, Part, axis, dots, faded, figure, label, line
from footfall.present import palette
from footfall.present.palette import SIDE_COLOURS
from footfall.present.progress import AXIS_SPAN, MOST_VISITS_WITH_FULL_DOTS, Trend, named_visits, places_in_time
from footfall.present.series import Window
from footfall.vocabulary import SIDE_TITLES

_RULE = {"color": palette.INK, "width": 2, "dash": "dash"}


def marking(loads: dict[str, pd.DataFrame], window_s: Window, unit: str, ends_s: list[float | None]) -> Figure:
    """Its only shapes are the start and the end, in that order, to be dragged."""
    data = [
        line(own["time_s"], own["value"], SIDE_COLOURS[side], width=1.3, name=SIDE_TITLES[side], hover="%{x:,.2f} s")
        for side, own in loads.items()
    ]
    marks = {} if None in ends_s else dict(zip(("Start", "End"), ends_s, strict=True))
    shapes = [
        {"type": "line", "x0": at, "x1": at, "y0": 0, "y1": 1, "yref": "paper", "line": _RULE | {"width": 3}}
        for at in marks.values()
    ]
    names = [label(name, at or 0, 1, yref="paper", yanchor="bottom") for name, at in marks.items()]
    x, y = theme.time_axis(window_s, fixedrange=True), axis(f"Load ({unit})", rangemode="tozero")
    legend = {"orientation": "h", "y": -0.2, "yanchor": "top"}
    return figure(
        data, 280, xaxis=x, yaxis=y, shapes=shapes, annotations=names, showlegend=True, legend=legend, dragmode=False
    )


def _whiskers(values: list[float], margins: list[tuple[float, float]], colour: str) -> Part:
    if not margins:
        return {}
    below, above = np.abs(np.transpose(margins) - values)
    return {"error_y": {"array": above, "arrayminus": below, "color": colour, "thickness": 1.5, "width": 4}}


def trend(days: list[str], one: Trend) -> Figure:
    """Where a point is in doubt, or no band gives the noise, the axis starts at zero and so magnifies nothing."""
    data: list[Part] = []
    visits, edges = places_in_time(days), np.array(AXIS_SPAN)
    is_crowded = len(days) > MOST_VISITS_WITH_FULL_DOTS
    for side, values in one.values.items():
        colour, (at, low, high) = SIDE_COLOURS.get(side, palette.ACCENT), one.band(side, visits)
        data += [theme.band(at, (low + high) / 2, (high - low) / 2, colour)] if len(at) else []
        about: Part = {
            "mode": "lines+markers",
            "marker": {"size": 4 if is_crowded else 10},
            "text": days,
            "cliponaxis": False,
            "name": SIDE_TITLES.get(side, ""),
            "connectgaps": True,
        }
        margins = [] if is_crowded else one.margins.get(side, [])
        about |= _whiskers(values, margins, colour)
        data.append(
            line(visits, values, colour, width=1.2 if is_crowded else 2.5, hover="%{text}: %{y:,.3~f}", **about)
        )
        if np.isfinite(one.doubted.get(side, np.nan)).any():
            about = {"text": days, "showlegend": False} | _whiskers(one.doubted[side], margins, colour)
            hover = "%{text}: %{y:,.3~f}, in doubt"
            data.append(dots(visits, one.doubted[side], colour, size=10, hollow=True, hover=hover, **about))
    data += [line(edges, [goal] * 2, faded(palette.INK, 0.8), dash="dash", showlegend=False) for goal in one.goals]
    names = [label("Goal", edges[0], goal, xanchor="left", yanchor="bottom") for goal in one.goals[:1]]
    places, dates = visits[named := named_visits(days)].tolist(), [days[visit] for visit in named]
    x = axis(tickvals=places, ticktext=dates, ticks="outside", range=edges.tolist(), showgrid=False, zeroline=False)
    layout: Part = {
        "showlegend": len(one.values) > 1,
        "annotations": names,
        "margin": {"l": 44, "r": 36, "t": 24, "b": 30},
    }
    is_judged = np.isfinite([*one.reaches.values()]).any() and not np.isfinite([*one.doubted.values()]).any()
    return figure(data, 220, xaxis=x, yaxis=axis(rangemode="normal" if is_judged else "tozero"), **layout)
