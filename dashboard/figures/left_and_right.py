"""A limp for a lay audience: each foot's average step as a hill, as high as its load and as wide as its time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from dashboard.figures.theme import Figure, faded, figure, label, line
from footfall.present.palette import INK, MUTED, SIDE_COLOURS
from footfall.vocabulary import SIDE_TITLES

_BETWEEN_S = 0.06


@dataclass(frozen=True)
class Hill:
    """One foot's load from landing to lift-off, with the mean of its steps' peaks and times."""

    side: str
    load_kg: np.ndarray
    peak_kg: float
    stance_s: float


def hills_figure(left: Hill, right: Hill, *, top_kg: float, longest_s: float) -> Figure:
    """The left foot leaves the ground at the middle, where the right one lands. Equal limits give equal scales."""
    data, words = [], []
    for hill, start_s in ((left, -_BETWEEN_S - left.stance_s), (right, _BETWEEN_S)):
        colour, middle_s = SIDE_COLOURS[hill.side], start_s + hill.stance_s / 2
        time_s = start_s + np.linspace(0, hill.stance_s, len(hill.load_kg))
        edge = np.pad(time_s, 1, mode="edge"), np.pad(hill.load_kg, 1)
        data.append(line(*edge, colour, fill="tozeroy", fillcolor=faded(colour, 0.3)))
        inside = f"<b>{SIDE_TITLES[hill.side]}<br>{hill.peak_kg:.0f} kg</b>"
        words += [
            label(inside, middle_s, hill.peak_kg / 2, font={"color": INK}),
            label(f"for {hill.stance_s:.2f} s", middle_s, 0, yanchor="top", font={"color": INK}),
        ]
    across_s = [-_BETWEEN_S - left.stance_s, _BETWEEN_S + left.stance_s]
    data.append(line(across_s, [left.load_kg.max()] * 2, MUTED, width=0.7, dash="dash"))
    half_s, hidden = longest_s + 2 * _BETWEEN_S, {"visible": False, "fixedrange": True}
    return figure(
        data, 0, xaxis=hidden | {"range": [-half_s, half_s]}, yaxis=hidden | {"range": [0, top_kg]}, annotations=words
    )
