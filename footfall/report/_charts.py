"""The reference profile and a patient's trends, drawn for the report."""

from __future__ import annotations

import numpy as np
from reportlab.graphics.shapes import Circle, Drawing, Line, Rect, String
from reportlab.pdfbase.pdfmetrics import stringWidth

from footfall.present import palette
from footfall.present.progress import AXIS_SPAN, MOST_VISITS_WITH_FULL_DOTS, Trend, named_visits, places_in_time
from footfall.present.typical import BAND, ProfileLine
from footfall.report.plot import Plot, padded, tint
from footfall.report.typeset import BOLD, FONT, WIDTH, printable

# In points
_ROW, _TITLE_PT = 18, 7
_TITLE_X, _VALUE_X, _LINE_X, _VERDICT_X = 50, 240, 248, 385
_LINE_LENGTH = 130


def profile(lines: list[ProfileLine]) -> Drawing:
    drawing = Drawing(WIDTH, _ROW * len(lines) + 4)

    def write(x: float, y: float, text: str, colour: str = palette.INK, size: float = 8, **style: str) -> None:
        drawing.add(
            String(x, y - size / 3, text, **{"fontName": FONT, "fontSize": size, "fillColor": tint(colour)} | style)
        )

    for row, line in enumerate(lines):
        y, ink = drawing.height - _ROW * (row + 0.6), palette.ALERT if line.stands_out else palette.INK
        write(0, y, "" if row and line.domain == lines[row - 1].domain else line.domain, palette.MUTED)
        write(_TITLE_X, y, line.title)
        write(_VALUE_X, y, line.value, ink, textAnchor="end", fontName=BOLD)
        write(_VERDICT_X, y + 2 * bool(line.remark), line.verdict, ink if line.stands_out else palette.MUTED)
        write(_VERDICT_X, y - 5, line.remark, palette.MUTED, 6)
        if line.place is None:
            continue
        low, high, mark, least, most = (_LINE_X + _LINE_LENGTH * share for share in (*BAND, line.place, *line.margin))
        drawing.add(Line(_LINE_X, y, _LINE_X + _LINE_LENGTH, y, strokeColor=tint(palette.RULE), strokeWidth=0.6))
        drawing.add(Rect(low, y - 4, high - low, 8, 3, 3, fillColor=tint(palette.ACCENT, 0.2), strokeColor=None))
        for x, end in zip((low, high), line.ends, strict=True):
            write(x, y - 7.5, end, palette.MUTED, 6, textAnchor="middle")
        for ends in ((least, y, most, y), (least, y - 2, least, y + 2), (most, y - 2, most, y + 2)):
            drawing.add(Line(*ends, strokeColor=tint(ink), strokeWidth=0.7))
        fill, edge = ("#ffffff", ink) if line.because else (ink, "#ffffff")
        drawing.add(Circle(mark, y, 2.8, fillColor=tint(fill), strokeColor=tint(edge), strokeWidth=0.6))
    return drawing


def trend(days: list[str], one: Trend, width: float) -> Drawing:
    drawing, places = Drawing(width, 128), places_in_time(days)
    bands = [edge for side in one.values for edge in one.band(side, places)[1:]]
    span = padded(*one.values.values(), *one.doubted.values(), *bands, *one.margins.values(), one.goals or np.nan)
    plot = Plot(drawing, (28, 20, width - 46, 88), AXIS_SPAN, span)
    plot.axes(None, "")
    title = printable(one.title)
    size = min(_TITLE_PT, _TITLE_PT * width / stringWidth(title, FONT, _TITLE_PT))
    drawing.add(String(0, 117, title, fontName=FONT, fontSize=size, fillColor=tint(palette.INK)))
    for visit in named_visits(days):
        plot.write(plot.x(places[visit]), 8, days[visit])
    colours = {side: palette.SIDE_COLOURS.get(side, palette.ACCENT) for side in one.values}
    outlines = {
        colours[side]: ([*at, *at[::-1]], [*low, *high[::-1]])
        for side in colours
        for at, low, high in [one.band(side, places)]
        if len(at)
    }
    for colour, outline in outlines.items():
        plot.area(*outline, tint(colour, 0.14))
    for colour, outline in outlines.items():  # where one band covers the other, its edge still shows
        plot.area(*outline, None, tint(colour, 0.35))
    is_crowded = len(days) > MOST_VISITS_WITH_FULL_DOTS
    for side, values in one.values.items():
        colour, known = colours[side], np.isfinite(values)
        plot.line(places[known], np.array(values)[known], tint(colour), 0.5 if is_crowded else 1.2)
        for place, ends in zip(places, [] if is_crowded else one.margins.get(side, []), strict=False):
            plot.line((place, place), ends, tint(colour), 0.6)
        plot.dots(places[known], np.array(values)[known], tint(colour), 0.5 if is_crowded else 2)
        for place, value in zip(places, one.doubted.get(side, []), strict=False):
            if np.isfinite(value):
                drawing.add(Circle(plot.x(place), plot.y(value), 2.2, fillColor=None, strokeColor=tint(colour)))
    for goal in one.goals:
        plot.line(AXIS_SPAN, [goal] * 2, tint(palette.INK), dashed=True)
    return drawing
