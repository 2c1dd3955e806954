"""Figures of the motion sensors."""

from __future__ import annotations

import pandas as pd

from dashboard.figures import theme
from dashboard.figures.theme import Figure, Part, axis, figure, line
from footfall.present import palette
from footfall.present.palette import SIDE_COLOURS
from footfall.present.series import Window
from footfall.vocabulary import SIDE_TITLES

_GROUP_TITLES = {
    "acc": "Acceleration<br>(m/s²)",
    "gyro": "Rotation<br>(°/s)",
    "mag": "Magnetic field<br>(as recorded)",
    "baro": "Air pressure<br>(hPa)",
}
_AXIS_COLOURS = {"x": palette.ACCENT, "y": palette.LOW, "z": "#b8860b"}


def traces(
    side: str, load: pd.DataFrame, load_unit: str, groups: dict[str, list[pd.DataFrame]], window_s: Window
) -> Figure:
    """One foot's load above its motion sensors, on one time axis."""
    data = [line(load["time_s"], load["value"], SIDE_COLOURS[side], width=1.3, showlegend=False)]
    for row, tables in enumerate(groups.values(), 1):
        for (name, colour), table in zip(_AXIS_COLOURS.items(), tables, strict=False):
            about: Part = {
                "name": f"Sensor's {name} axis",
                "yaxis": theme.y_name(row),
                "showlegend": row == 1 and len(tables) > 1,
                "legendgroup": name,
            }
            data.append(
                line(
                    table["time_s"],
                    table["value"],
                    colour,
                    width=1.1,
                    hover="%{y:,.2f} at %{x:.2f} s",
                    **about,
                )
                | {"y": theme.compact(table["value"], 6 if len(tables) == 1 else 4)}
            )
    titles = [theme.side_title(side, f"load, {load_unit}"), *(_GROUP_TITLES[name] for name in groups)]
    return figure(data, 80 + 125 * len(titles), showlegend=True, **theme.stacked(titles, window_s, gap=0.05))


def angle_figure(curves: dict[str, pd.DataFrame], name: str, title: str) -> Figure:
    """``curves`` has, by percent of the stride, the mean and deviation of each angle."""
    data = []
    for side, curve in curves.items():
        mean, colour = curve[name, "mean"], SIDE_COLOURS[side]
        data.append(theme.band(curve.index, mean, curve[name, "std"], colour))
        data.append(line(curve.index, mean, colour, width=2.5, name=SIDE_TITLES[side], hover="%{y:.0f}° at %{x:.0f}%"))
    return figure(
        data,
        280,
        xaxis=axis("From one foot-flat to the next (%)", range=[0, 100]),
        yaxis=axis(title),
        showlegend=True,
    )
