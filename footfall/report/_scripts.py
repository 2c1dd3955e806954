"""Text in scripts that the report's own font lacks: shaped, in its own direction, and never silently lost."""

from __future__ import annotations

import io
import itertools
import os
import re
import unicodedata
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import pymupdf_fonts
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import ShapedStr, TTFError, TTFont, shapeStr
from reportlab.platypus import Flowable

# Fonts with TrueType outlines and Chinese, Japanese and Korean glyphs, as Debian, macOS and Windows install them.
_SYSTEM_FONTS = (
    "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc",
    "/usr/share/fonts/truetype/wqy/wqy-zenhei.ttc",
    "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf",
    "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
    "C:/Windows/Fonts/msyh.ttc",
)
# PDF's standard East Asian fonts, which the viewer has to supply.
_STANDARD_FONTS = (
    ("\uac00", "\ud7a3", "HYSMyeongJo-Medium"),
    ("\u3040", "\u30ff", "HeiseiMin-W3"),
    ("\u3000", "\u9fff", "STSong-Light"),
)
NOT_EMBEDDED = "The server has no font for these East Asian characters: they show only if your PDF viewer has one."
NOT_PRINTABLE = "No font here has some of these characters; each is given by its Unicode number."
_WORD = re.compile(r"[\u3000-\u9fff]|[^\s\u3000-\u9fff]+| ")

Piece = tuple[str, str]
"""Some text, and the font that has it."""


@cache
def _fallbacks() -> list[TTFont]:
    """FiraGO has Arabic, Devanagari, Georgian, Hebrew and Thai. FOOTFALL_FONT names a TrueType font for any other."""
    fonts = [TTFont("FiraGO", io.BytesIO(pymupdf_fonts.myfont("figo")))]
    for path in map(Path, filter(None, (os.environ.get("FOOTFALL_FONT"), *_SYSTEM_FONTS))):
        with suppress(TTFError, OSError):
            fonts += [TTFont(f"Fallback-{len(fonts)}", path)] if path.is_file() and len(fonts) < 3 else []
    for font in [*fonts, *(UnicodeCIDFont(name) for _, _, name in _STANDARD_FONTS)]:
        pdfmetrics.registerFont(font)
    return fonts


def _font_for(char: str, main: str) -> str:
    """Empty if there is none."""
    embedded = (
        font.fontName for font in (pdfmetrics.getFont(main), *_fallbacks()) if ord(char) in font.face.charToGlyph
    )
    return next(embedded, "") or next((name for first, last, name in _STANDARD_FONTS if first <= char <= last), "")


def _pieces(word: str, main: str) -> list[Piece]:
    runs = [("".join(chars), font) for font, chars in itertools.groupby(word, lambda char: _font_for(char, main))]
    return [(text, font) if font else ("".join(f"[U+{ord(char):04X}]" for char in text), main) for text, font in runs]


def _is_right_to_left(word: str) -> bool | None:
    """None for numbers, spaces and punctuation, which go with their neighbours."""
    kinds = (kind for kind in map(unicodedata.bidirectional, word) if kind in ("L", "R", "AL"))
    return None if (kind := next(kinds, None)) is None else kind != "L"


def in_drawing_order(words: list[str]) -> list[str]:
    """Each run of right-to-left words is turned round, with whatever lies between them."""
    ordered, directions = list(words), list(map(_is_right_to_left, words))
    strong = [(place, direction) for place, direction in enumerate(directions) if direction is not None]
    for backwards, run in itertools.groupby(strong, lambda one: one[1]):
        if backwards:
            places = [place for place, _ in run]
            ordered[places[0] : places[-1] + 1] = words[places[0] : places[-1] + 1][::-1]
    return ordered


def _line_pieces(words: list[str], main: str) -> list[Piece]:
    return [
        piece
        for word in in_drawing_order(words)
        for piece in _pieces(word, main)[:: -1 if _is_right_to_left(word) else 1]
    ]


def _shaped(piece: Piece, size: float) -> tuple[str, float]:
    """The glyphs from left to right, joined and placed as their script wants, and their width."""
    text, font = piece
    glyphs = shapeStr(text, font, size, force=True) if font == _fallbacks()[0].fontName else text
    if isinstance(glyphs, ShapedStr):
        return glyphs, sum(one.x_advance for one in glyphs.__shapeData__) * size / 1000
    return glyphs, pdfmetrics.stringWidth(glyphs, font, size)


def draw_line(canvas: Any, x: float, y: float, text: str, main: str, size: float) -> None:
    for piece in _line_pieces(_WORD.findall(text), main):
        (glyphs, width), pen = _shaped(piece, size), canvas.beginText(x, y)
        pen.setFont(piece[1], size)
        pen.textOut(glyphs)
        canvas.drawText(pen)
        x += width


def notices(text: str, main: str) -> list[str]:
    fonts = {_font_for(char, main) for char in text if not char.isspace()}
    return [NOT_PRINTABLE] * ("" in fonts) + [NOT_EMBEDDED] * any(name in fonts for _, _, name in _STANDARD_FONTS)


class MixedText(Flowable):
    """A paragraph in any script. ReportLab's own needs a package for right-to-left text that is not published."""

    def __init__(self, text: str, style: ParagraphStyle, lines: list[str] | None = None) -> None:
        super().__init__()
        self.text, self.style, self._lines = text, style, lines
        self._is_part = lines is not None

    def _wrapped(self, width: float) -> list[str]:
        lines, font, size = [], self.style.fontName, self.style.fontSize
        for paragraph in [*self.text.split("\n"), *notices(self.text, font)]:
            line, used = "", 0.0
            for word in _WORD.findall(paragraph):
                needs = sum(_shaped(piece, size)[1] for piece in _pieces(word, font))
                if line and used + needs > width:
                    lines.append(line)
                    line, used = "", 0.0
                if line or word != " ":
                    line, used = line + word, used + needs
            lines.append(line)
        return lines

    def wrap(self, width: float, _height: float) -> tuple[float, float]:
        self._lines = self._lines if self._is_part else self._wrapped(width)
        self.width, self.height = width, len(self._lines or ()) * self.style.leading
        return self.width, self.height

    def split(self, width: float, height: float) -> list[Flowable]:
        self.wrap(width, height)
        lines, fit = self._lines or [], int(height // self.style.leading)
        return [MixedText("", self.style, part) for part in (lines[:fit], lines[fit:]) if part] if fit > 0 else []

    def draw(self) -> None:
        self.canv.setFillColor(self.style.textColor)
        for number, line in enumerate(self._lines or ()):
            y = self.height - self.style.fontSize - number * self.style.leading
            draw_line(self.canv, 0, y, line, self.style.fontName, self.style.fontSize)
