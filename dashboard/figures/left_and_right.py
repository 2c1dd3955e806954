"""A limp for a lay audience: each foot's average step as a hill, as high as its load and as wide as its time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from dashboard.figures.theme import Figure, faded, figure, label, line
from footfall.measures.catalogue.loads import kg_per_n
from footfall.present.palette import INK, MUTED, SIDE_COLOURS
from footfall.study import Study
from footfall.vocabulary import SIDE_TITLES

_BETWEEN_S = 0.06


@dataclass(frozen=True)
class Hill:
    """One foot's load from landing to lift-off, with the mean of its steps' peaks and times."""

    side: str
    load_kg: np.ndarray
    peak_kg: float
    stance_s: float


def _hill(study: Study, side: str) -> Hill:
    measures, curve, to_kg = study.measures, study.load_curves[side], kg_per_n(study.measures.scope)
    grounded = curve["cycle_pct"] <= measures["stance_pct"].of(side).mean
    return Hill(
        side,
        curve.loc[grounded, "mean"].to_numpy() * to_kg,
        peak_kg=measures["peak_load"].of(side).mean * to_kg,
        stance_s=measures["stance_time_s"].of(side).mean,
    )


def hills_of(study: Study) -> tuple[Hill, Hill]:
    return _hill(study, "left"), _hill(study, "right")


def on_one_scale(visits: list[tuple[Hill, Hill]]) -> list[Figure]:
    every = [hill for feet in visits for hill in feet]
    top_kg, longest_s = 1.05 * max(hill.peak_kg for hill in every), max(hill.stance_s for hill in every)
    return [hills_figure(*feet, top_kg=top_kg, longest_s=longest_s) for feet in visits]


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
    x, y = hidden | {"range": [-half_s, half_s]}, hidden | {"range": [0, top_kg]}
    return figure(data, 200, xaxis=x, yaxis=y, annotations=words, margin={"l": 0, "r": 0, "t": 4, "b": 24})
