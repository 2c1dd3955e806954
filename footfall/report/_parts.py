"""What the reports share: sections, who they are about and from, and doubts."""

from __future__ import annotations

import math
from datetime import date

from reportlab.graphics.shapes import Drawing
from reportlab.platypus import CondPageBreak, Flowable, KeepInFrame

from footfall.report._bidi import isolated
from footfall.report.typeset import WIDTH, paragraph, side_by_side
from footfall.study import Study

Identity = dict[str, str]
_NOT_ABOUT = ("Notes", "Clinic", "Author")
_KEPT_WHOLE_PT = 200  # moving anything taller to the next page would leave over a quarter of this one empty
_ROOM_TO_BEGIN_PT = 80  # a table's header and a few rows


def section(title: str, caption: str, *content: Flowable) -> list[Flowable]:
    """A heading and its caption, on the page where what they introduce begins."""
    opening = [paragraph(title, "heading"), *([paragraph(caption, "small")] if caption else [])]
    return [CondPageBreak(height_pt(*opening) + _room_to_begin_pt(content)), *opening, *content]


def _room_to_begin_pt(content: tuple[Flowable, ...]) -> float:
    """A short section stays whole, and so does a long one's first part, unless that is a long text or table."""
    for parts in (content, content[:1]):
        if height_pt(*parts) <= _KEPT_WHOLE_PT:
            return height_pt(*parts)
    return height_pt(content[0]) if isinstance(content[0], Drawing) else _ROOM_TO_BEGIN_PT


def height_pt(*parts: Flowable) -> float:
    printed = [part for part in parts if not isinstance(part, CondPageBreak)]
    return float(sum(part.getSpaceBefore() + part.wrap(WIDTH, math.inf)[1] + part.getSpaceAfter() for part in printed))


def on_one_page(story: list[Flowable]) -> Flowable:
    """In smaller print, if it must be."""
    return KeepInFrame(0, 0, [part for part in story if not isinstance(part, CondPageBreak)], mode="shrink")


def about(identity: Identity) -> list[Flowable]:
    return [
        paragraph(f"{key}: {isolated(value)}", "cell")
        for key, value in identity.items()
        if value and key not in _NOT_ABOUT
    ]


def subject(identity: Identity) -> str:
    return " · ".join(isolated(identity[key]) for key in ("Patient", "Session", "Date") if identity.get(key))


def heading(title: str, identity: Identity, *studies: Study, simulated: bool = False) -> list[Flowable]:
    clinic = [paragraph(identity["Clinic"], "heading")] if identity.get("Clinic") else []
    simulated = simulated or any(study.recording.simulated for study in studies)
    return [
        *clinic,
        paragraph(title, "title"),
        *[paragraph("Simulated data: this is not a recording of a person.", "alert")] * simulated,
    ]


def in_two_columns(identity: Identity) -> Flowable:
    lines = about(identity | {"Printed": date.today().isoformat()})
    return side_by_side([lines[: -(-len(lines) // 2)], lines[-(-len(lines) // 2) :]])


def signature(identity: Identity) -> list[Flowable]:
    blanks = [
        f"Author: {isolated(identity.get('Author', '')) or '_' * 32}",
        f"Signature: {'_' * 34}",
        f"Date: {'_' * 16}",
    ]
    return [side_by_side([paragraph(blank, "cell") for blank in blanks], [0.38 * WIDTH, 0.4 * WIDTH, 0.22 * WIDTH])]


def doubts(study: Study, whose: str = "") -> list[Flowable]:
    return [paragraph(f"Doubt{whose}: {doubt.text}", "alert") for doubt in study.doubts]
