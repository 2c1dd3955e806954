"""The look that all figures share. Figures are plain dictionaries, which Plotly need not validate to send."""

from __future__ import annotations

import html
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from footfall.present import palette
from footfall.vocabulary import SIDE_TITLES, activity_title

Figure = dict[str, Any]
Part = dict[str, Any]
FONT = "Roboto, system-ui, sans-serif"
DASHES = ("solid", "dot", "dash", "dashdot")
_RESTS = ("sitting", "standing")


def text(value: str) -> str:
    """Users' words as Plotly must get them: it would render tags and links."""
    return html.escape(value, quote=False)


def faded(colour: str, opacity: float) -> str:
    return "rgba({}, {}, {}, {})".format(*palette.rgb(colour), opacity)


def compact(values: ArrayLike, digits: int = 4) -> np.ndarray:
    """Rounded to ``digits`` of the largest value, which keeps responses small."""
    numbers = np.asarray(values, float)
    largest = np.nan_to_num(np.abs(numbers), posinf=0).max(initial=0) or 1.0
    return numbers.round(digits - int(np.ceil(np.log10(largest))))


def axis(title: str = "", **more: Any) -> Part:
    return {
        "title": {"text": title, "standoff": 8, "font": {"size": 13}},
        "gridcolor": "#edf1f2",
        "zerolinecolor": palette.RULE,
        "linecolor": palette.RULE,
        "automargin": True,
        "fixedrange": True,
        "separatethousands": True,
        "exponentformat": "none",
    } | more


def figure(data: list[Part], height: int, **layout: Any) -> Figure:
    base = {
        "height": height,
        "font": {"family": FONT, "size": 13, "color": palette.MUTED},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "margin": {"l": 64, "r": 16, "t": 28, "b": 44},
        "showlegend": False,
        "legend": {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"},
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": "white",
            "bordercolor": palette.RULE,
            "font": {"color": palette.INK, "family": FONT},
        },
    }
    return {"data": data, "layout": base | layout}


def line(
    x: ArrayLike,
    y: ArrayLike,
    colour: str,
    *,
    width: float = 1.5,
    dash: str = "solid",
    hover: str = "",
    **more: Any,
) -> Part:
    """An SVG line. ``hover`` is a hover template; without one the line is not hovered."""
    style = {"color": colour, "width": width, "dash": dash}
    hovering = {"hovertemplate": f"{hover}<extra></extra>"} if hover else {"hoverinfo": "skip"}
    x = np.asarray(x, float).round(3)
    return {"type": "scatter", "mode": "lines", "x": x, "y": compact(y), "line": style} | hovering | more


def dots(
    x: ArrayLike,
    y: ArrayLike,
    colour: str,
    *,
    size: float = 8,
    hollow: bool = False,
    hover: str = "",
    **more: Any,
) -> Part:
    marker = {
        "color": "white" if hollow else colour,
        "size": size,
        "line": {"color": colour if hollow else "white", "width": 2 if hollow else 0.8},
    }
    return line(x, y, colour, hover=hover, mode="markers", marker=marker, cliponaxis=False) | more


def band(x: ArrayLike, mean: ArrayLike, sd: ArrayLike, colour: str) -> Part:
    x, mean, sd = np.asarray(x), np.asarray(mean), np.nan_to_num(np.asarray(sd, float))
    edge = np.concatenate([mean + sd, (mean - sd)[::-1]])
    return line(
        np.concatenate([x, x[::-1]]),
        edge,
        colour,
        width=0,
        fill="toself",
        fillcolor=faded(colour, 0.14),
        showlegend=False,
    )


def label(words: str, x: float, y: float, **more: Any) -> Part:
    return {
        "text": words,
        "x": x,
        "y": y,
        "showarrow": False,
        "font": {"size": 12, "color": palette.MUTED},
    } | more


def message(words: str, height: int = 150) -> Figure:
    """Stands where a figure cannot be drawn."""
    hidden = {"visible": False, "fixedrange": True}
    note = label(text(words), 0.5, 0.5, xref="paper", yref="paper", font={"size": 14, "color": palette.MUTED})
    return figure([], height, xaxis=hidden, yaxis=hidden, annotations=[note])


def side_title(side: str, unit: str) -> str:
    """In two rows, since a strip may be lower than one row is long."""
    return f'<span style="color:{palette.SIDE_COLOURS[side]}"><b>{SIDE_TITLES[side]}</b></span><br>({unit})'


def y_name(row: int) -> str:
    return f"y{row + 1}" if row else "y"


def stacked(titles: list[str], window_s: tuple[float, float], *, gap: float = 0.08, **each: Any) -> Part:
    """Layout for strips, the first on top, that share one zoomable time axis."""
    size = (1 - gap * (len(titles) - 1)) / len(titles)
    layout = {
        y_name(row).replace("y", "yaxis"): axis(
            title, domain=[max(1 - row * (size + gap) - size, 0), 1 - row * (size + gap)], **each
        )
        for row, title in enumerate(titles)
    }
    return layout | {"xaxis": time_axis(window_s, anchor=y_name(len(titles) - 1), fixedrange=False)}


def time_axis(window_s: tuple[float, float], **more: Any) -> Part:
    """Seconds from the first sample, read as hours and minutes once the window is long."""
    span_s = window_s[1] - window_s[0]
    if span_s < 1800:
        return axis("Time (s)", range=list(window_s), **more)
    step_s = next((step for step in (300, 900, 1800, 3600, 7200, 21600) if span_s / step <= 13), 86400)
    ticks = np.arange(np.ceil(window_s[0] / step_s), window_s[1] / step_s + 1e-9).astype(int) * step_s
    names = [f"{tick // 3600}:{tick % 3600 // 60:02}" for tick in ticks]
    return axis("Time (h:min)", range=list(window_s), tickvals=ticks, ticktext=names, **more)


def activity_strips(bouts: pd.DataFrame, low: float, high: float, opacity: float, **more: Any) -> list[Part]:
    """Bouts as filled boxes, one trace an activity. They are joined along their floor, since every break in a line
    costs the browser an element."""
    strips = []
    for name, own in bouts.groupby("label", sort=False):
        corners = own[["start_s", "start_s", "end_s", "end_s"]].to_numpy()
        colour, heights = palette.activity_colour(name), np.tile([low, high, high, low], len(own))
        about = {"name": text(activity_title(name)), "fill": "toself", "fillcolor": faded(colour, opacity)}
        strips.append(line(corners.ravel(), heights, colour, width=0, **about, **more))
    return strips


def activity_names(bouts: pd.DataFrame, window_s: tuple[float, float], **more: Any) -> list[Part]:
    """A name over each bout that may be wide enough to hold it.

    Each carries its bout's length. On a narrow figure assets/fit.js hides those that outgrow their bout or meet an
    earlier name, so rests come last.
    """
    share = (bouts["end_s"] - bouts["start_s"]) / max(window_s[1] - window_s[0], 1e-9)
    wide = bouts[share > 0.0068 * bouts["label"].map(len) + 0.008]
    place = {"yref": "paper", "yanchor": "bottom"} | more
    return [
        label(
            text(activity_title(one.label)),
            (one.start_s + one.end_s) / 2,
            1,
            name=f"bout {one.end_s - one.start_s:.3f}",
            **place,
        )
        for one in sorted(wide.itertuples(), key=lambda one: one.label in _RESTS)
    ]


def enlarged(plain: Figure) -> Figure:
    """For a projector: large type, bold lines, and the height left to the page."""
    layout = {name: value for name, value in plain["layout"].items() if name != "height"}
    layout |= {
        "font": layout["font"] | {"size": 20},
        "margin": {"l": 90, "r": 44, "t": 40, "b": 64},
        "dragmode": False,
    }
    layout["annotations"] = [one | {"font": one["font"] | {"size": 24}} for one in layout.get("annotations", [])]
    for name in [name for name in layout if name[1:5] == "axis" and "title" in layout[name]]:
        layout[name] = layout[name] | {
            "title": layout[name]["title"] | {"font": {"size": 20}},
            "tickfont": {"size": 16},
        }
    return {"data": [_bolder(one) for one in plain["data"]], "layout": layout}


def _bolder(trace: Part) -> Part:
    """Markers grow with their lines, which would otherwise swallow them."""
    for part, size, times in (("line", "width", 2.3), ("marker", "size", 1.9)):
        if size in trace.get(part, {}):
            trace = trace | {part: trace[part] | {size: times * trace[part][size]}}
    return trace
