"""The four main views as Plotly figures: tables in, figure out."""

from __future__ import annotations

import textwrap

import numpy as np
import pandas as pd

from dashboard.figures import theme
from dashboard.figures.insoles import Geometry, insole_figure, offsets_mm, sensor_shapes, sole
from dashboard.figures.theme import Figure, Part, axis, dots, faded, figure, label, line
from footfall.present import palette
from footfall.present.cadences import as_bars
from footfall.present.palette import SIDE_COLOURS
from footfall.present.series import ThresholdView, Window
from footfall.vocabulary import SIDE_TITLES, activity_title, number

_SYMBOLS = {"high": ("Γ", palette.HIGH, "bottom"), "low": ("γ", palette.LOW, "top")}
CADENCE_HEIGHT = 190
_CADENCE_MARGIN = {"l": 56, "r": 12, "t": 8, "b": 40}
_MOST_BARS = 12
_LANDING_HOOK_MM = 15  # a heel settles back less than this; a forefoot landing's way back is longer, and is drawn
_LEAVING_HOOK_SHARE = 0.5  # of the way forward; as the last load leaves, what the laces press draws the centre back
_HEADING_MM = 16  # the arrow points along so much of the path, which is more than it wavers
_NAME_CHARACTERS = 12  # to a line beside a bar, which leaves a phone room for the words over it


def pressure_figure(
    lines: dict[str, dict[str, pd.DataFrame]], bouts: pd.DataFrame, window_s: Window, unit: str
) -> Figure:
    """View 1: a strip for each foot, over the shaded activities."""
    shading = f"y{len(lines) + 1}"
    data = theme.activity_strips(bouts, 0, 1, 0.16, yaxis=shading, showlegend=False)
    several = max(map(len, lines.values())) > 1
    for row, (side, own) in enumerate(lines.items()):
        for order, (name, table) in enumerate(own.items()):
            colour = SIDE_COLOURS[side] if order % 2 == 0 else palette.INK
            hover = f"{name}: %{{y:,.4~g}} {unit} at %{{x:.2f}} s"
            about = {"name": f"{SIDE_TITLES[side]}: {name.lower()}", "yaxis": theme.y_name(row)}
            data.append(
                line(
                    table["time_s"],
                    table["value"],
                    colour,
                    width=1.3,
                    dash=theme.DASHES[order // 2],
                    hover=hover,
                    **about,
                )
            )
    layout = theme.stacked([theme.side_title(side, unit) for side in lines], window_s, rangemode="tozero")
    layout["xaxis"]["showgrid"] = False
    if len(lines) == 2 and unit != "counts":
        layout["yaxis2"]["matches"] = "y"
    layout[shading.replace("y", "yaxis")] = {"range": [0, 1], "visible": False, "fixedrange": True}
    legend = {"orientation": "h", "y": 0, "yref": "container", "yanchor": "bottom"}
    names = theme.activity_names(bouts, window_s)
    return figure(
        data,
        135 + 72 * len(lines) + 40 * several,
        annotations=names,
        showlegend=several,
        legend=legend,
        margin={"l": 64, "r": 24, "t": 20, "b": 40},
        **layout,
    )


def threshold_figure(views: dict[str, ThresholdView], window_s: Window, unit: str) -> Figure:
    """View 2: the counting signal with Γ and γ. Its only shapes are the thresholds, Γ before γ, to be dragged."""
    data: list[Part] = []
    shapes, names, in_legend = [], [], set()
    for row, (side, view) in enumerate(views.items()):
        y = theme.y_name(row)
        for order, (name, table) in enumerate(view.lines.items()):
            ink = faded(palette.INK, 0.55) if order else SIDE_COLOURS[side]
            is_named = not row and len(view.lines) > 1
            data.append(line(table["time_s"], table["value"], ink, width=1.4, name=name, yaxis=y, showlegend=is_named))
        for marks in _markers(side, view):
            data.append(marks | {"yaxis": y, "showlegend": marks["name"] not in in_legend})
            in_legend |= {marks["name"]} if len(marks["x"]) else set()
        for level in view.thresholds.itertuples():
            for key, (symbol, ink, anchor) in _SYMBOLS.items():
                if not np.isfinite(value := getattr(level, key)):
                    continue
                ends = {"x0": level.start_s, "x1": level.end_s, "y0": value, "y1": value, "yref": y}
                shapes.append({"type": "line", "line": {"color": ink, "width": 2, "dash": "dash"}} | ends)
                if level.end_s >= window_s[1]:
                    place = {"xref": "paper", "xanchor": "left", "yref": y, "yanchor": anchor}
                    names.append(label(f"<b>{symbol}</b>", 1, value, font={"size": 15, "color": ink}, **place))
    return figure(
        data,
        170 + 130 * len(views),
        shapes=shapes,
        annotations=names,
        showlegend=True,
        dragmode="pan",
        margin={"l": 64, "r": 24, "t": 28, "b": 40},
        **theme.stacked([theme.side_title(side, unit) for side in views], window_s, nticks=5),
    )


def _markers(side: str, view: ThresholdView) -> list[Part]:
    """Full if counted and hollow if not. A click names its contact.

    A rise over Γ is round, a fall under γ points down, and a contact that stays under Γ is a diamond.
    """
    colour, markers, has_risen = SIDE_COLOURS[side], [], view.crosses(view.rejected)
    for table, name, symbol in (
        (view.steps, "Counted step", "circle"),
        (view.rejected[has_risen], "Not counted", "circle"),
        (view.rejected[~has_risen], "Contact under Γ", "diamond"),
    ):
        hollow = table is not view.steps
        contacts = [f"{side} {on_s:.4f}" if np.isfinite(on_s) else "" for on_s in table["on_s"]]
        about = {"name": name, "text": table["reason"].tolist(), "customdata": contacts}
        hover = f"{name} at %{{x:.2f}} s" + "<br>%{text}" * hollow
        markers.append(dots(table["time_s"], table["value"], colour, size=10, hollow=hollow, hover=hover, **about))
        markers[-1]["marker"]["symbol"] = symbol
    for is_counted, falls in reversed(list(view.falls.groupby("counted"))):
        name, fill = ("Lift-off", colour) if is_counted else ("Other fall", "white")
        style = {"symbol": "triangle-down", "size": 8, "color": fill, "line": {"color": colour, "width": 1.2}}
        hover = f"{name}: under γ at %{{x:.2f}} s"
        markers.append(dots(falls["time_s"], falls["value"], colour, hover=hover, name=name, marker=style))
    return markers


def overview_figure(table: pd.DataFrame, span_s: Window, window_s: Window) -> Figure:
    """The whole session in a thin strip, with the stretch that view 2 shows boxed."""
    half_s = max(window_s[1] - window_s[0], (span_s[1] - span_s[0]) / 250) / 2
    middle_s = sum(window_s) / 2
    box = {
        "type": "rect",
        "x0": middle_s - half_s,
        "x1": middle_s + half_s,
        "y0": 0,
        "y1": 1,
        "yref": "paper",
    }
    box |= {"fillcolor": faded(palette.ACCENT, 0.14), "line": {"color": palette.ACCENT, "width": 1.5}}
    trace = line(table["time_s"], table["value"], "#8fa1a9", width=0.8, hover="Go to %{x:,.0f} s")
    return figure(
        [trace],
        36,
        xaxis={
            "range": list(span_s),
            "fixedrange": True,
            "showticklabels": False,
            "showgrid": False,
            "zeroline": False,
        },
        yaxis={"visible": False, "fixedrange": True},
        shapes=[box],
        hovermode="x",
        margin={"l": 2, "r": 2, "t": 2, "b": 2},
    )


def mean_path(paths: pd.DataFrame) -> pd.DataFrame:
    return paths.groupby("stance_pct")[["x_mm", "y_mm", "speed_mm_s"]].mean()


def _without_hooks(mean: pd.DataFrame) -> pd.DataFrame:
    """A path that doubles back a little at an end would stick out past its own ring or arrow."""
    y_mm = mean["y_mm"].to_numpy()
    onward_mm = y_mm if y_mm[-1] >= y_mm[0] else -y_mm
    first, last = int(onward_mm.argmin()), int(onward_mm.argmax())
    first = first if onward_mm[0] - onward_mm[first] <= _LANDING_HOOK_MM else 0
    last = last if onward_mm[last] - onward_mm[-1] <= _LEAVING_HOOK_SHARE * np.ptp(y_mm) else len(mean) - 1
    return mean.iloc[first : last + 1] if first < last else mean


def _ring_to_arrow(mean: pd.DataFrame, offset_mm: float, colour: str) -> list[Part]:
    x, y = mean["x_mm"].to_numpy() + offset_mm, mean["y_mm"].to_numpy()
    hover = "%{y:.0f} mm from the heel<br>at %{customdata:.0f}% of stance"
    parts = [
        line(x, y, colour, width=3.5, customdata=mean.index.to_numpy(), hover=hover),
        dots(x[:1], y[:1], colour, size=12, hollow=True, hover="Landing"),
    ]
    if len(behind := np.flatnonzero(np.hypot(x - x[-1], y - y[-1]) > _HEADING_MM)):
        heading_deg = float(np.degrees(np.arctan2(x[-1] - x[behind[-1]], y[-1] - y[behind[-1]])))
        head = {"symbol": "triangle-up", "size": 16, "angle": heading_deg, "color": colour}
        parts.append(dots(x[-1:], y[-1:], colour, marker=head))
    return parts


def cop_figure(
    paths: dict[str, pd.DataFrame],
    shapes: dict[str, Geometry],
    earlier: dict[str, pd.DataFrame] | None = None,
    *,
    with_mean: bool = True,
) -> Figure:
    """View 3: every step faint and the mean path bold; with ``earlier`` paths, only the two means."""
    offsets, data = offsets_mm(list(paths)), []
    for side, own in paths.items():
        colour, offset, shape = SIDE_COLOURS[side], offsets[side], shapes[side]
        data.append(sole(shape, offset))
        if len(shape["sensors"]) < 200:
            data.append(sensor_shapes(shape, offset, "#eef2f3", "#d3dcdf"))
        else:
            x, y = np.array(shape["sensors"])[:, :2].T
            data.append(dots(x + offset, y, palette.RULE, marker={"size": 2.5, "color": "#d3dcdf"}))
        if earlier and side in earlier and len(earlier[side]):
            before = mean_path(earlier[side])
            data.append(line(before["x_mm"] + offset, before["y_mm"], palette.MUTED, width=2.5, dash="dot"))
        if own.empty:
            continue
        if not earlier:
            breaks = np.flatnonzero(own["step"].diff() > 0)
            x, y = (np.insert(own[name].to_numpy().round(1), breaks, np.nan) for name in ("x_mm", "y_mm"))
            data.append(line(x + offset, y, faded(colour, 0.2 if with_mean else 0.6), width=1))
        if with_mean:
            data += _ring_to_arrow(_without_hooks(mean_path(own)), offset, colour)
    return insole_figure(data, offsets, 480, meta={"offsets_mm": offsets})


def cop_speed_figure(paths: dict[str, pd.DataFrame]) -> Figure:
    """Beside view 3: the median velocity through stance, with the middle half of steps as a band."""
    data = []
    for side, own in paths.items():
        if len(own):
            low, middle, high = (
                own.groupby("stance_pct")["speed_mm_s"].quantile([0.25, 0.5, 0.75]).unstack().to_numpy().T
            )
            at, colour = own["stance_pct"].unique(), SIDE_COLOURS[side]
            data.append(theme.band(at, (low + high) / 2, (high - low) / 2, colour))
            data.append(
                line(at, middle, colour, width=2.5, name=SIDE_TITLES[side], hover="%{y:,.0f} mm/s at %{x:.0f}%")
            )
    x = axis("Through the step (%)", range=[0, 100])
    y = axis("COP velocity (mm/s)", rangemode="tozero")
    return figure(data, 480, xaxis=x, yaxis=y, margin={"l": 56, "r": 12, "t": 16, "b": 44})


def activity_ribbon(bouts: pd.DataFrame, names: dict[str, str], window_s: Window) -> Figure:
    """Over view 4: what the person did, and when. ``names`` are the legend's, by label."""
    strips = theme.activity_strips(bouts, 0, 1, 0.9, hoveron="fills", hoverinfo="name")
    for strip, name in zip(strips, bouts["label"].unique(), strict=True):
        strip["name"] = theme.text(names.get(name, name)[:60])
    legend = {"orientation": "h", "y": 1, "yanchor": "bottom", "itemclick": False, "itemdoubleclick": False}
    return figure(
        strips,
        96 + 22 * (len(strips) // 5),
        xaxis=theme.time_axis(window_s, showgrid=False, fixedrange=True),
        yaxis={"range": [0, 1], "visible": False, "fixedrange": True},
        showlegend=True,
        legend=legend | {"traceorder": "normal"},
        margin={"l": 8, "r": 8, "t": 28, "b": 40},
    )


def cadence_bars(activities: pd.DataFrame) -> Figure:
    """View 4: a bar for each activity that has a cadence, under its steps and the time that they took.

    It takes a study's ``activities``, or its ``cadences``, whose spread it draws as whiskers.
    """
    table = as_bars(activities).nlargest(_MOST_BARS, "duration_s").sort_index()
    cadence, places = table["cadence_spm"].to_numpy(), list(range(len(table)))
    whiskers = {"array": table["high_spm"].to_numpy() - cadence, "arrayminus": cadence - table["low_spm"].to_numpy()}
    rows, thickness = max(len(table), 2), 0.42
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": cadence.round(1),
        "y": places,
        "error_x": whiskers | {"color": palette.INK, "thickness": 1.5, "width": 5, "visible": "low_spm" in activities},
        "width": thickness,
        "marker": {"color": [palette.activity_colour(name) for name in table["label"]], "cornerradius": 4},
        "hoverinfo": "skip",
    }
    over = {"xanchor": "left", "yanchor": "bottom", "borderpad": 0, "font": {"size": 12, "color": palette.INK}}
    words = [
        label(f"<b>{number(row.cadence_spm)}</b>/min · {row.words}", 0, place - thickness / 2, **over)
        for place, row in enumerate(table.itertuples())
    ]
    names = [
        textwrap.wrap(activity_title(name), _NAME_CHARACTERS, max_lines=2, placeholder="…") for name in table["label"]
    ]
    x = axis("Cadence (steps a minute)", range=[0, 1.1 * table["high_spm"].to_numpy().max(initial=60)])
    spare = (rows - len(table)) / 2
    y = axis(
        tickvals=places,
        ticktext=["<br>".join(map(theme.text, lines)) for lines in names],
        range=[len(table) - 0.65 + spare, -0.75 - spare],
        showgrid=False,
        zeroline=False,
        ticklabelstandoff=8,
    )
    height = max(CADENCE_HEIGHT, 52 + 34 * rows)
    return figure([bars], height, xaxis=x, yaxis=y, annotations=words, margin=_CADENCE_MARGIN)


def cadence_line(table: pd.DataFrame, bouts: pd.DataFrame, window_s: Window) -> Figure:
    """Beside view 4: cadence over time, broken at pauses."""
    top = 1.2 * np.nan_to_num(table["cadence_spm"].max(), nan=100)
    data = theme.activity_strips(bouts, 0, top, 0.16)
    data.append(
        line(
            table["time_s"],
            table["cadence_spm"],
            palette.ACCENT,
            width=2.2,
            hover="%{y:.0f} steps a minute at %{x:,.0f} s",
        )
    )
    y = axis("Steps a minute", range=[0, top])
    return figure(data, CADENCE_HEIGHT, xaxis=theme.time_axis(window_s), yaxis=y, margin=_CADENCE_MARGIN)
