"""Small pictures of a file's signals, for choosing and placing its columns."""

from __future__ import annotations

import base64

import numpy as np
import pandas as pd

from dashboard.figures.theme import Figure, axis, dots, figure, line, message, side_title, stacked, y_name
from footfall.present import palette
from footfall.present.reading import landings_s, telling_window
from footfall.present.series import Window, signal_series
from footfall.study import Study
from footfall.vocabulary import SIDE_TITLES

_WIDTH, _HEIGHT, _POINTS = 240, 40, 160
_MARK = 4  # room for a dot on the floor of a strip


def _picture(shapes: list[str], height: int) -> str:
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" preserveAspectRatio="none" '
        f'fill="none" stroke-width="1.4" stroke-linejoin="round">{"".join(shapes)}</svg>'
    )
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


def _polyline(x: np.ndarray, y: np.ndarray, colour: str) -> str:
    points = " ".join(f"{across:.1f},{down:.1f}" for across, down in zip(x, y, strict=True))
    return f'<polyline points="{points}" stroke="{colour}" vector-effect="non-scaling-stroke"/>'


def sparkline(*traces: tuple[np.ndarray, str]) -> str:
    """The address of a picture of values in a colour. Hundreds of these cost less than one graph."""
    low, high = min(values.min() for values, _ in traces), max(values.max() for values, _ in traces)
    paths = []
    for values, colour in traces:
        rows = np.unique(np.linspace(0, len(values) - 1, _POINTS).astype(int))
        x = rows / max(rows[-1], 1) * _WIDTH
        y = _HEIGHT - 2 - (values[rows] - low) / (high - low or 1) * (_HEIGHT - 4)
        paths.append(_polyline(x, y, colour))
    return _picture(paths, _HEIGHT)


def foot_loads(loads: dict[str, np.ndarray], unit: str) -> Figure:
    if not loads:
        return message("No column is taken as a sensor, so there is no load to show.", 90)
    lines = [
        line(np.arange(len(load)), load, palette.SIDE_COLOURS[side], width=2, name=SIDE_TITLES[side])
        for side, load in sorted(loads.items())
    ]
    return figure(
        lines,
        190,
        showlegend=True,
        xaxis=axis("Samples, from the liveliest stretch"),
        yaxis=axis(f"Sum ({unit})", rangemode="tozero"),
    )


def _load_and_landings(study: Study, side: str, window_s: Window) -> tuple[pd.DataFrame, np.ndarray, np.ndarray]:
    """A foot's load, which is blank in a gap, and the time and load of each landing."""
    load, on_s = signal_series(study.recording.feet[side], "load", window_s), landings_s(study, window_s)[side]
    known = load.dropna()
    return load, on_s, np.interp(on_s, known["time_s"], known["value"]) if len(known) else np.zeros(len(on_s))


def landings_figure(study: Study) -> Figure:
    """A strip for each foot's load, with a mark at each landing."""
    window_s, traces = telling_window(study), []
    for row, side in enumerate(study.recording.feet):
        load, on_s, at_landing = _load_and_landings(study, side, window_s)
        traces += [
            line(load["time_s"], load["value"], palette.SIDE_COLOURS[side], width=2, yaxis=y_name(row)),
            dots(on_s, at_landing, palette.INK, size=9, hover="Landing at %{x:.2f} s", yaxis=y_name(row)),
        ]
    titles = [side_title(side, foot.load_unit) for side, foot in study.recording.feet.items()]
    strips = stacked(titles, window_s, rangemode="tozero", nticks=4)
    strips["xaxis"]["fixedrange"] = True
    return figure(traces, 290 if len(titles) > 1 else 240, margin={"l": 64, "r": 16, "t": 8, "b": 44}, **strips)


def landings_picture(study: Study, window_s: Window) -> str:
    """The same, small, as the address of a picture."""
    shapes, strip = [], 2 * _HEIGHT / len(study.recording.feet)
    for row, side in enumerate(study.recording.feet):
        load, on_s, at_landing = _load_and_landings(study, side, window_s)
        values = load["value"].to_numpy()
        loads, heights = (0, np.nanmax(values, initial=0) or 1), ((row + 1) * strip - _MARK, row * strip + _MARK)
        x, y = np.interp(load["time_s"], window_s, (0, _WIDTH)), np.interp(values, loads, heights)
        for rows in np.ma.clump_unmasked(np.ma.masked_invalid(y)):
            shapes.append(_polyline(x[rows], y[rows], palette.SIDE_COLOURS[side]))
        marks = zip(np.interp(on_s, window_s, (0, _WIDTH)), np.interp(at_landing, loads, heights), strict=True)
        dotted = "".join(f"M{across:.1f},{down:.1f}h0" for across, down in marks)
        pen = 'stroke-width="5" stroke-linecap="round" vector-effect="non-scaling-stroke"'
        shapes.append(f'<path d="{dotted}" stroke="{palette.INK}" {pen}/>')
    return _picture(shapes, 2 * _HEIGHT)
