"""The report's fonts, paragraphs, tables and page frame."""

from __future__ import annotations

import io
from collections.abc import Sequence
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, KeepInFrame, PageTemplate, Paragraph, TableStyle
from reportlab.platypus import Table as Grid

from footfall import __version__
from footfall.present import palette
from footfall.present.tables import Table
from footfall.report._scripts import MixedText, draw_line
from footfall.vocabulary import DISCLAIMER

FONT, BOLD = "Roboto-Regular", "Roboto-Medium"
MARGIN = 42
WIDTH = A4[0] - 2 * MARGIN - 12
_HEAD_AND_FOOT_PT = 34
_ROOM_TO_SIGN_PT = 44  # for an author's name of two lines
FIRST_PAGE_PT = A4[1] - 2 * _HEAD_AND_FOOT_PT - _ROOM_TO_SIGN_PT
_FEWEST_ROWS_APART = 3  # fewer at the foot or the head of a page look like a mistake


def _style(name: str, size: float, colour: str = palette.INK, font: str = FONT, **more: Any) -> ParagraphStyle:
    look = {"fontName": font, "fontSize": size, "leading": size * 1.3, "textColor": HexColor(colour)}
    return ParagraphStyle(name, allowWidows=False, **look, **more)


STYLES = {
    "title": _style("title", 18, font=BOLD, spaceAfter=4),
    "heading": _style("heading", 11, palette.ACCENT, BOLD, spaceBefore=9, spaceAfter=2),
    "body": _style("body", 9.5, spaceAfter=2),
    "cell": _style("cell", 8.5),
    "small": _style("small", 7.5, palette.MUTED, spaceAfter=2),
    "figure": _style("figure", 16, font=BOLD),
    "alert": _style("alert", 9.5, palette.ALERT, BOLD, spaceAfter=3),
}


@cache
def register_fonts() -> frozenset[int]:
    """Returns the characters that the main font has."""
    for name in (FONT, BOLD):
        pdfmetrics.registerFont(TTFont(name, palette.font_folder() / f"{name}.ttf"))
    return frozenset(pdfmetrics.getFont(FONT).face.charToGlyph)


def printable(text: str) -> str:
    """Text for drawings, where only the main font is at hand."""
    return "".join(char if ord(char) in register_fonts() else "?" for char in text)


def _is_plain(text: str) -> bool:
    return register_fonts().issuperset(map(ord, text.replace("\n", "")))


def paragraph(text: str, style: str = "body") -> Flowable:
    """``text`` is never markup."""
    text = text.replace("\r", "").replace("\t", " ")
    if _is_plain(text):
        return Paragraph(escape(text).replace("\n", "<br/>"), STYLES[style])
    return MixedText(text, STYLES[style])


def side_by_side(cells: list[Any], widths: list[float] | None = None, *, shaded: bool = False) -> Grid:
    style: list[tuple[Any, ...]] = [
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LEFTPADDING", (0, 0), (-1, -1), 8 * shaded),
    ]
    if shaded:
        style += [
            ("BACKGROUND", (0, 0), (-1, -1), HexColor(palette.PAPER)),
            ("TOPPADDING", (0, 0), (-1, -1), 6),
        ]
    return Grid([cells], widths or [WIDTH / len(cells)] * len(cells), style=style, spaceBefore=5, spaceAfter=5)


def grid(table: Table, *, first_width: float = 0.34, size: float = 8) -> Grid:
    columns = len(table.header)
    style: list[tuple[Any, ...]] = [
        ("FONT", (0, 0), (-1, -1), FONT, size, size * 1.15),
        ("FONT", (0, 0), (-1, 0), BOLD, size - 0.5, size * 1.15),
        ("TEXTCOLOR", (0, 0), (-1, -1), HexColor(palette.INK)),
        ("ALIGN", (1, 0), (-1, -1), "RIGHT"),
        ("TOPPADDING", (0, 0), (-1, -1), 1.6),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 2.2),
        ("LINEBELOW", (0, 0), (-1, -1), 0.3, HexColor(palette.RULE)),
        ("NOSPLIT", (0, -min(_FEWEST_ROWS_APART, len(table.rows) + 1)), (-1, -1)),
    ]
    for number, row in enumerate(table.rows, 1):
        if len(row) == 1:
            line = ((0, number), (-1, number))
            style += [
                ("BACKGROUND", *line, HexColor(palette.PAPER)),
                ("FONT", *line, BOLD, size, size * 1.15),
                ("NOSPLIT", (0, number), (-1, min(number + 1, len(table.rows)))),
            ]
    cells = [
        [cell if _is_plain(cell) else paragraph(cell, "small") for cell in row] + [""] * (columns - len(row))
        for row in [table.header, *table.rows]
    ]
    needs = [max(len(title), 12) for title in table.header[1:]]
    widths = [WIDTH * first_width] + [WIDTH * (1 - first_width) * need / sum(needs) for need in needs]
    return Grid(cells, widths, style=TableStyle(style), repeatRows=1, spaceAfter=4)


def _frame(bottom_pt: float, top_pt: float) -> Frame:
    return Frame(MARGIN, bottom_pt, A4[0] - 2 * MARGIN, top_pt - bottom_pt)


def build(story: list[Flowable], *, title: str, subject: str, signature: Sequence[Flowable] = ()) -> bytes:
    """Every page names its ``subject``, so that a loose sheet can be put back.

    The ``signature`` has its own place at the foot of the first page, so no length of story can push it off.
    """
    signed_below_pt, top_pt = _HEAD_AND_FOOT_PT + _ROOM_TO_SIGN_PT, A4[1] - _HEAD_AND_FOOT_PT

    def sign(canvas: Any, _document: Any) -> None:
        fitted = KeepInFrame(0, 0, list(signature), mode="shrink")
        _frame(_HEAD_AND_FOOT_PT, signed_below_pt).add(fitted, canvas)

    def margins(canvas: Any, document: Any) -> None:
        canvas.setFont(FONT, 7)
        canvas.setFillColor(HexColor(palette.MUTED))
        left, right = MARGIN + 6, A4[0] - MARGIN - 6
        canvas.drawString(left, 24, DISCLAIMER)
        canvas.drawRightString(right, 24, f"Footfall {__version__} · page {document.page}")
        if document.page > 1 and _is_plain(subject):
            canvas.drawString(left, A4[1] - 28, subject[:140])
        elif document.page > 1:
            draw_line(canvas, left, A4[1] - 28, subject[:100], FONT, 7)

    file = io.BytesIO()
    templates = [
        PageTemplate(
            "first", [_frame(signed_below_pt, top_pt)], onPage=margins, onPageEnd=sign, autoNextPageTemplate="later"
        ),
        PageTemplate("later", [_frame(_HEAD_AND_FOOT_PT, top_pt)], onPage=margins),
    ]
    about = {"title": title, "author": "Footfall"}
    BaseDocTemplate(file, pagesize=A4, pageTemplates=templates, initialFontName=FONT, **about).build(story)
    return file.getvalue()
