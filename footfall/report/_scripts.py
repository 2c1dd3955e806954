"""Text in scripts that the report's own font lacks: shaped, in its own direction, and never silently lost.

The report's own font has Latin, Greek and Cyrillic, and labels inside figures have only those.
"""

from __future__ import annotations

import io
import itertools
import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import pymupdf_fonts
from reportlab.lib.abag import ABag
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import ShapedStr, TTFError, TTFont, shapeFragWord
from reportlab.platypus import Flowable

from footfall.report import _bidi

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
_WORD = re.compile(r"[\u3000-\u9fff]|[^ \u3000-\u9fff]+| ")
_SHAPED_CLASSES = ("L", "R", "AL", "NSM")  # of Unicode's bidirectional classes: letters and their marks
_FEATURES = {"kern": True, "liga": True}  # ReportLab also asks for ornamental ligatures, which respell Hebrew names
_JOINERS = "\u200c\u200d"  # shaped with the letter before them, since alone they would print


class Piece(NamedTuple):
    """Glyphs from left to right, of one font and one bidirectional level."""

    glyphs: str
    font: str
    level: int
    width: float


class Line(NamedTuple):
    """``pieces`` are in the order of reading."""

    pieces: list[Piece]
    is_set_right: bool = False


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


def _piece(text: str, font: str, level: int, size: float) -> Piece:
    """HarfBuzz takes its direction from the script, so it would turn Arabic digits round and leave a lone bracket as
    it is. It therefore gets letters only, which it turns round itself; they are never mirrored."""
    if font == _fallbacks()[0].fontName and _is_shaped(text[0]):
        word = [pdfmetrics.stringWidth(text, font, size), (ABag(fontName=font, fontSize=size), text)]
        glyphs = shapeFragWord(word, _FEATURES, force=True)[1][1]
    else:
        glyphs = _bidi.turned_round(text) if level % 2 else text
    if isinstance(glyphs, ShapedStr):
        return Piece(glyphs, font, level, sum(glyph.x_advance for glyph in glyphs.__shapeData__) * size / 1000)
    return Piece(glyphs, font, level, pdfmetrics.stringWidth(glyphs, font, size))


def _is_shaped(char: str) -> bool:
    return unicodedata.bidirectional(char) in _SHAPED_CLASSES


def _words(paragraph: str, main: str, size: float) -> Iterator[list[Piece]]:
    """Each word's or space's pieces. Directions are settled over the whole paragraph, since a bracket may close on a
    later line."""
    paragraph = re.sub(r"\s", " ", paragraph)
    levels = _bidi.levels_of(paragraph)

    def kind(place: int) -> tuple[str, int, bool]:
        while place and paragraph[place] in _JOINERS:
            place -= 1
        return _font_for(paragraph[place], main), levels[place], _is_shaped(paragraph[place])

    for word in _WORD.finditer(paragraph):
        drawn = (place for place in range(*word.span()) if not _bidi.CONTROLS.match(paragraph[place]))
        pieces = []
        for (font, level, _), places in itertools.groupby(drawn, kind):
            text = "".join(paragraph[place] for place in places)
            if font:
                pieces.append(_piece(text, font, level, size))
            else:
                pieces += [_piece(f"[U+{ord(char):04X}]", main, 0, size)._replace(level=level) for char in text]
        yield pieces


def _width(pieces: list[Piece]) -> float:
    return sum(piece.width for piece in pieces)


def _wrapped(paragraph: str, main: str, size: float, width: float) -> list[list[Piece]]:
    """No line begins or ends with a space."""
    lines: list[list[Piece]] = [[]]
    spaces: list[Piece] = []
    for word in _words(paragraph, main, size):
        if [piece.glyphs for piece in word] == [" "]:
            spaces += word
            continue
        if not lines[-1]:
            lines[-1] = word
        elif _width(lines[-1] + spaces + word) <= width:
            lines[-1] += spaces + word
        else:
            lines.append(word)
        spaces = []
    return lines


def _draw(canvas: Any, x: float, y: float, pieces: list[Piece], size: float) -> None:
    for place in _bidi.from_left_to_right([piece.level for piece in pieces]):
        piece, pen = pieces[place], canvas.beginText(x, y)
        pen.setFont(piece.font, size)
        pen.textOut(piece.glyphs)
        canvas.drawText(pen)
        x += piece.width


def draw_line(canvas: Any, x: float, y: float, text: str, main: str, size: float) -> None:
    _draw(canvas, x, y, [piece for word in _words(text, main, size) for piece in word], size)


def notices(text: str, main: str) -> list[str]:
    fonts = {_font_for(char, main) for char in _bidi.CONTROLS.sub("", text) if not char.isspace()}
    return [NOT_PRINTABLE] * ("" in fonts) + [NOT_EMBEDDED] * any(name in fonts for _, _, name in _STANDARD_FONTS)


class MixedText(Flowable):
    """A paragraph in any script. ReportLab's own needs a package for right-to-left text that is not published."""

    def __init__(self, text: str, style: ParagraphStyle, lines: list[Line] | None = None) -> None:
        super().__init__()
        self.text, self.style, self._lines = text, style, lines
        self._is_part = lines is not None

    def _laid_out(self, width: float) -> list[Line]:
        """A name stays beside the rest of the page; longer right-to-left text is set against the right margin."""
        font, size = self.style.fontName, self.style.fontSize
        lines = [
            Line(pieces, _bidi.runs_from_the_right(paragraph))
            for paragraph in self.text.split("\n")
            for pieces in _wrapped(paragraph, font, size, width)
        ]
        if len(lines) == 1:
            lines = [Line(lines[0].pieces)]
        return lines + [
            Line(pieces) for notice in notices(self.text, font) for pieces in _wrapped(notice, font, size, width)
        ]

    def wrap(self, width: float, _height: float) -> tuple[float, float]:
        self._lines = self._lines if self._is_part else self._laid_out(width)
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
            x = self.width - _width(line.pieces) if line.is_set_right else 0
            _draw(self.canv, x, y, line.pieces, self.style.fontSize)
