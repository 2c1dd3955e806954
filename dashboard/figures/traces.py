"""Small pictures of a file's signals, for choosing and placing its columns."""

from __future__ import annotations

import base64

import numpy as np

from dashboard.figures.theme import Figure, axis, figure, line, message
from footfall.present import palette
from footfall.vocabulary import SIDE_TITLES

_WIDTH, _HEIGHT, _POINTS = 240, 40, 160


def sparkline(*traces: tuple[np.ndarray, str]) -> str:
    """The address of a picture of values in a colour. Hundreds of these cost less than one graph."""
    low, high = min(values.min() for values, _ in traces), max(values.max() for values, _ in traces)
    paths = []
    for values, colour in traces:
        rows = np.unique(np.linspace(0, len(values) - 1, _POINTS).astype(int))
        x = rows / max(rows[-1], 1) * _WIDTH
        y = _HEIGHT - 2 - (values[rows] - low) / (high - low or 1) * (_HEIGHT - 4)
        points = " ".join(f"{across:.1f},{down:.1f}" for across, down in zip(x, y, strict=True))
        paths.append(f'<polyline points="{points}" stroke="{colour}" vector-effect="non-scaling-stroke"/>')
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" preserveAspectRatio="none" '
        f'fill="none" stroke-width="1.4" stroke-linejoin="round">{"".join(paths)}</svg>'
    )
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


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
