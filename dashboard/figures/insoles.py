"""Figures on the insole outline: the outline itself, pressure maps, and the sensor placer."""

from __future__ import annotations

from typing import Any

import numpy as np

from dashboard.figures.maps import joined
from dashboard.figures.theme import Figure, Part, axis, dots, figure, label, line, text
from footfall.layouts.outline import LENGTH_MM, WIDTH_MM, outline, seen_from_above
from footfall.layouts.tiles import CIRCLE
from footfall.present import palette
from footfall.vocabulary import SIDE_TITLES

Geometry = dict[str, Any]
_PITCH_MM = 112
_HALF_VIEW_MM = WIDTH_MM / 2 + 8


def offsets_mm(sides: list[str]) -> dict[str, float]:
    return {side: (place - (len(sides) - 1) / 2) * _PITCH_MM for place, side in enumerate(sides)}


def sole(shape: Geometry, offset_mm: float) -> Part:
    x, y = np.transpose(shape["outline"])
    return line(x + offset_mm, y, "#9fb0b7", width=1.3, fill="toself", fillcolor="#f8fafa", showlegend=False)


def corners_of(shape: Geometry) -> np.ndarray:
    """Sensors × corners × 2."""
    if "corners" in shape:
        return np.array(shape["corners"])
    sensors = np.array(shape["sensors"]).reshape(-1, 1, 4)
    return sensors[..., :2] + (np.array(shape["cell"]) if "cell" in shape else CIRCLE / 2 * sensors[..., 2:])


def sensor_shapes(shape: Geometry, offset_mm: float, fill: str, edge: str, chosen: np.ndarray | None = None) -> Part:
    """Sensors drawn to scale, as one trace."""
    x, y = joined(corners_of(shape)[slice(None) if chosen is None else chosen], closed=True).T
    return line(x + offset_mm, y, edge, width=0.6, fill="toself", fillcolor=fill, showlegend=False)


def insole_figure(data: list[Part], offsets: dict[str, float], height: int, **layout: Any) -> Figure:
    """Axes in millimetres at equal scale, with ticks about each foot's own midline."""
    ticks = [offset + tick for offset in offsets.values() for tick in (-30, 0, 30)]
    names = [
        label(
            f"<b>{SIDE_TITLES[side]}</b>",
            offset,
            LENGTH_MM + 12,
            font={"size": 14, "color": palette.SIDE_COLOURS[side]},
        )
        for side, offset in offsets.items()
    ]
    still = {
        "showgrid": False,
        "zeroline": False,
        "constrain": "domain",
        "ticks": "outside",
        "tickcolor": palette.RULE,
    }
    return figure(
        data,
        height,
        xaxis=axis(
            "Across (mm)",
            range=[min(offsets.values()) - _HALF_VIEW_MM, max(offsets.values()) + _HALF_VIEW_MM],
            tickvals=ticks,
            ticktext=["−30", "0", "30"] * len(offsets),
            tickangle=0,
            tickfont={"size": 11},
            **still,
        ),
        yaxis=axis("From the heel (mm)", range=[-5, LENGTH_MM + 24], dtick=90, scaleanchor="x", **still),
        annotations=names + layout.pop("annotations", []),
        margin={"l": 56, "r": 8, "t": 8, "b": 44},
        **layout,
    )


def placer(side: str, placed: dict[int, tuple[float, float]], names: list[str]) -> Figure:
    """An outline to click on. ``placed`` is in the foot frame, and so is the position that a click reports."""
    shape = outline()
    x, y = (
        grid.ravel() for grid in np.meshgrid(np.arange(-WIDTH_MM / 2 + 1, WIDTH_MM / 2, 4), np.arange(3, LENGTH_MM, 4))
    )
    targets = dots(
        seen_from_above(x, side),
        y,
        "rgba(0,0,0,0)",
        marker={"opacity": 0, "size": 9},
        customdata=np.column_stack([x, y]),
        hoverinfo="none",
    )
    at = np.array(list(placed.values())).reshape(-1, 2)
    numbers: Part = {
        "text": [str(index + 1) for index in placed],
        "hovertext": [text(names[index]) for index in placed],
    }
    sensors = dots(
        seen_from_above(at[:, 0], side),
        at[:, 1],
        palette.ACCENT,
        size=22,
        mode="markers+text",
        textfont={"color": "white"},
        **numbers,
    )
    drawn = sole({"outline": np.column_stack([seen_from_above(shape[:, 0], side), shape[:, 1]])}, 0)
    return insole_figure([drawn, targets, sensors], {side: 0}, 480)
