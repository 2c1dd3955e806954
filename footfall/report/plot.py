"""A small plotting surface on ReportLab's vector shapes."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from reportlab.graphics.shapes import Circle, Drawing, Group, Line, Polygon, PolyLine, Rect, String
from reportlab.lib.colors import Color, HexColor, white

from footfall.model.arrays import runs
from footfall.present import palette
from footfall.report.typeset import FONT, printable

Span = tuple[float, float]


def tint(colour: str, strength: float = 1.0) -> Color:
    """A colour thinned with white, which prints more surely than transparency."""
    return Color(*(1 - strength * (1 - part / 255) for part in palette.rgb(colour)))


def padded(*series: ArrayLike, from_zero: bool = False) -> Span:
    values = np.concatenate([np.ravel(np.asarray(one, float)) for one in series])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    margin = 0.08 * (high - low) or 0.1 * abs(high) or 1.0
    return (min(low, 0.0) if from_zero else low - margin), high + margin


def _ticks(span: Span, about: int) -> np.ndarray:
    rough = (span[1] - span[0]) / about
    step = 10 ** np.floor(np.log10(rough))
    step *= next(factor for factor in (1, 2, 5, 10) if step * factor >= rough * 0.999)
    return np.arange(np.ceil(span[0] / step), np.floor(span[1] / step) + 1) * step + 0.0


class Plot:
    """Draws in data coordinates inside ``box`` (left, bottom, width, height) of a drawing."""

    def __init__(self, drawing: Drawing, box: tuple[float, float, float, float], x_span: Span, y_span: Span) -> None:
        self.drawing, self.box, self.y_span = drawing, box, y_span
        self.x_span = x_span if x_span[1] > x_span[0] else (x_span[0], x_span[0] + 1)

    def x(self, values: ArrayLike) -> Any:
        return np.interp(np.asarray(values, float), self.x_span, (self.box[0], self.box[0] + self.box[2]))

    def y(self, values: ArrayLike) -> Any:
        return np.interp(np.asarray(values, float), self.y_span, (self.box[1], self.box[1] + self.box[3]))

    def axes(self, x_title: str | None, y_title: str) -> None:
        left, bottom, width, height = self.box
        for value in _ticks(self.y_span, 4):
            at = self.y(value)
            self.drawing.add(Line(left, at, left + width, at, strokeColor=HexColor(palette.RULE), strokeWidth=0.4))
            self.write(left - 3, at - 2, f"{value:,.6g}".replace("-", "−"), anchor="end")
        if x_title is not None:
            for value in _ticks(self.x_span, 8):
                self.write(self.x(value), bottom - 9, f"{value:,.6g}")
            self.write(left + width / 2, bottom - 19, x_title)
        upright = Group(
            self._string(0, 0, y_title, "middle", palette.MUTED),
            transform=(0, 1, -1, 0, left - 28, bottom + height / 2),
        )
        self.drawing.add(upright)

    @staticmethod
    def _string(x: float, y: float, text: str, anchor: str, colour: str) -> String:
        return String(x, y, printable(text), fontName=FONT, fontSize=7, textAnchor=anchor, fillColor=HexColor(colour))

    def write(self, x: float, y: float, text: str, *, anchor: str = "middle", colour: str = palette.MUTED) -> None:
        """Text at a point of the drawing, not of the data."""
        self.drawing.add(self._string(x, y, text, anchor, colour))

    def _points(self, x: ArrayLike, y: ArrayLike) -> list[float]:
        return np.column_stack([self.x(x), self.y(y)]).ravel().tolist()

    def line(self, x: ArrayLike, y: ArrayLike, colour: Color, width: float = 0.7, *, dashed: bool = False) -> None:
        x, y = np.asarray(x, float), np.asarray(y, float)
        dashes = (3, 2) if dashed else None
        for start, stop in zip(*runs(np.isfinite(y)), strict=True):
            if stop - start > 1:
                points = self._points(x[start:stop], y[start:stop])
                self.drawing.add(
                    PolyLine(
                        points,
                        strokeColor=colour,
                        strokeWidth=width,
                        strokeLineJoin=1,
                        strokeDashArray=dashes,
                    )
                )

    def area(self, x: ArrayLike, y: ArrayLike, fill: Color | None, edge: Color | None = None) -> None:
        self.drawing.add(Polygon(self._points(x, y), fillColor=fill, strokeColor=edge, strokeWidth=0.7))

    def box_at(
        self,
        x_span: Span,
        y_span: Span,
        fill: Color | None,
        edge: Color | None = None,
        *,
        rounded: bool = False,
    ) -> None:
        (left, right), (bottom, top) = self.x(x_span), self.y(y_span)
        radius = (right - left) / 2 * rounded
        self.drawing.add(
            Rect(
                left,
                bottom,
                right - left,
                top - bottom,
                radius,
                radius,
                fillColor=fill,
                strokeColor=edge,
                strokeWidth=0.6,
            )
        )

    def triangles(self, x: ArrayLike, y: ArrayLike, colour: Color, reach: float = 2, *, hollow: bool = False) -> None:
        """Pointing down."""
        for left, bottom in zip(self.x(x), self.y(y), strict=True):
            corners = [left - reach, bottom + reach, left + reach, bottom + reach, left, bottom - reach]
            self.drawing.add(
                Polygon(corners, fillColor=white if hollow else colour, strokeColor=colour, strokeWidth=0.7)
            )

    def dots(self, x: ArrayLike, y: ArrayLike, colour: Color, radius: float = 2, *, hollow: bool = False) -> None:
        for left, bottom in zip(self.x(x), self.y(y), strict=True):
            self.drawing.add(
                Circle(
                    left,
                    bottom,
                    radius,
                    fillColor=white if hollow else colour,
                    strokeColor=colour,
                    strokeWidth=0.7,
                )
            )
