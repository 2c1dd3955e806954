"""Figures on the insole outline: the outline itself, pressure maps, and the sensor placer."""

from __future__ import annotations

from typing import Any

import numpy as np

from dashboard.figures.theme import Figure, Part, axis, dots, figure, label, line, text
from footfall.layouts.outline import LENGTH_MM, WIDTH_MM, outline, seen_from_above
from footfall.present import palette
from footfall.vocabulary import SIDE_TITLES

Geometry = dict[str, Any]
_PITCH_MM = 112
_SHADES = 24
_DISC = np.column_stack([np.cos(np.linspace(0, 2 * np.pi, 21)), np.sin(np.linspace(0, 2 * np.pi, 21))]) / 2
_TILE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) / 2


def offsets_mm(sides: list[str]) -> dict[str, float]:
    return {side: (place - (len(sides) - 1) / 2) * _PITCH_MM for place, side in enumerate(sides)}


def sole(shape: Geometry, offset_mm: float) -> Part:
    x, y = np.transpose(shape["outline"])
    return line(x + offset_mm, y, "#9fb0b7", width=1.3, fill="toself", fillcolor="#f8fafa", showlegend=False)


def sensor_shapes(shape: Geometry, offset_mm: float, fill: str, edge: str, chosen: np.ndarray | None = None) -> Part:
    """Sensors drawn to scale, as one trace."""
    sensors = np.array(shape["sensors"]).reshape(-1, 4)[slice(None) if chosen is None else chosen]
    unit = np.vstack([_TILE if shape["tiled"] else _DISC, (np.nan, np.nan)])
    x, y = (sensors[:, None, :2] + unit * sensors[:, None, 2:]).reshape(-1, 2).T.round(1)
    return line(x + offset_mm, y, edge, width=0.6, fill="toself", fillcolor=fill, showlegend=False)


def insole_figure(data: list[Part], offsets: dict[str, float], height: int, **layout: Any) -> Figure:
    """Axes in millimetres at equal scale, with ticks about each foot's own midline."""
    ticks = [offset + tick for offset in offsets.values() for tick in (-45, 0, 45)]
    names = [
        label(
            f"<b>{SIDE_TITLES[side]}</b>",
            offset,
            LENGTH_MM + 10,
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
            range=[min(ticks) - 8, max(ticks) + 8],
            tickvals=ticks,
            ticktext=["−45", "0", "45"] * len(offsets),
            tickangle=0,
            tickfont={"size": 11},
            **still,
        ),
        yaxis=axis("From the heel (mm)", range=[-5, LENGTH_MM + 20], dtick=90, scaleanchor="x", **still),
        annotations=names + layout.pop("annotations", []),
        margin={"l": 56, "r": 8, "t": 8, "b": 44},
        **layout,
    )


def pressure_map(
    shapes: dict[str, Geometry],
    values: dict[str, np.ndarray],
    *,
    top: float,
    unit: str,
    limit: float | None = None,
) -> Figure:
    """Each sensor in its own place and colour; nothing is drawn between sensors."""
    offsets, data = offsets_mm(list(values)), []
    scale = [[place / (len(palette.PRESSURE_SCALE) - 1), colour] for place, colour in enumerate(palette.PRESSURE_SCALE)]
    for side, own in values.items():
        shape, offset = shapes[side], offsets[side]
        shades = np.minimum(own / (top or 1) * _SHADES, _SHADES - 1).astype(int)
        shown = (own > 0) | (len(own) < 200)
        data.append(sole(shape, offset))
        for shade in np.unique(shades[shown]):
            colour = palette.pressure_colour((shade + 0.5) / _SHADES)
            data.append(
                sensor_shapes(shape, offset, colour, colour if len(own) > 200 else "#c4d0d4", shown & (shades == shade))
            )
        x, y, width, _ = np.array(shape["sensors"]).T
        hover = f"Sensor %{{customdata}}: %{{marker.color:,.0f}} {unit}"
        marker = {
            "color": own[shown].astype(float).round(1),
            "opacity": 0,
            "size": 10,
            "coloraxis": "coloraxis",
        }
        data.append(
            dots(
                x[shown] + offset,
                y[shown],
                "white",
                hover=hover,
                marker=marker,
                customdata=np.flatnonzero(shown) + 1,
            )
        )
        if limit and (hot := own > limit).any():
            data.append(
                dots(
                    x[hot] + offset,
                    y[hot],
                    palette.HOT,
                    size=float(np.clip(np.median(width) * 0.6, 3.5, 9)),
                    name="Over the limit",
                )
            )
    bar = {"title": {"text": unit}, "thickness": 12, "len": 0.75, "outlinewidth": 0}
    return insole_figure(data, offsets, 460, coloraxis={"colorscale": scale, "cmin": 0, "cmax": top, "colorbar": bar})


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
