"""A comparison of conditions on one page."""

from __future__ import annotations

from reportlab.platypus import Flowable

from footfall.present.cells import Table
from footfall.present.conditions import Compared
from footfall.report._maps import map_row
from footfall.report._parts import Identity, heading, in_two_columns, on_one_page, section, signature, subject
from footfall.report.typeset import build, grid, paragraph, register_fonts
from footfall.study import Study

_LETTERS = "ABCD"
_MAPS_CAPTION = "Each sensor's peak in a step, averaged over steps, on one scale; and the difference from the baseline."
_INTEGRAL = "The time integral sums the region's highest sensor over stance."


def _one_table(found: Compared) -> list[Flowable]:
    """With one condition, peak and time integral fit side by side."""
    peak, integral = found.tables.values()
    rows = [one + two[1:] for one, two in zip(peak.rows, integral.rows, strict=True)]
    header = ["Region", *(title for name in found.tables for title in (name, "Condition", "Change (95% interval)"))]
    return section(
        "By region: at baseline, then in the condition", "", grid(Table(header, rows), first_width=0.15, size=7.5)
    )


def _two_tables(found: Compared) -> list[Flowable]:
    """A user's title may be too long for a column, so each condition goes by its letter."""
    parts = []
    for title, table in found.tables.items():
        rows = [[*row[:2], *map(",  ".join, zip(row[2::2], row[3::2], strict=True))] for row in table.rows]
        header = [
            title,
            "Baseline",
            *(f"{letter}, change (95% interval)" for letter in _LETTERS[: len(found.outcomes)]),
        ]
        parts.append(grid(Table(header, rows), first_width=0.15, size=6.5))
    return parts


def _maps(found: Compared) -> list[Flowable]:
    names = [f"{letter}: " for letter in _LETTERS] if len(found.outcomes) > 1 else ["Condition: "]
    maps = [(name + title, feet, scale) for name, (title, feet, scale) in zip(["", *names], found.maps, strict=False)]
    rows = [[*maps, *found.differences]] if len(maps) == 2 else [maps, found.differences]
    return [map_row(row, height=200 if len(rows) == 1 else 112) for row in rows if row]


def _outcomes(found: Compared) -> list[Flowable]:
    """Several conditions leave no room to repeat what the table says."""
    if len(found.outcomes) > 1:
        return [
            paragraph(" ".join([f"{letter}: {one.title}.", one.too_few, *one.in_brief, *one.elsewhere]), "cell")
            for letter, one in zip(_LETTERS, found.outcomes, strict=False)
        ]
    (one,) = found.outcomes
    lines = [one.too_few, *(f"{verdict.value}. {words}" for verdict, words in one.hot_spots), " ".join(one.elsewhere)]
    return section(f"Condition: {one.title}", "", *(paragraph(line, "cell") for line in lines if line))


def conditions_report(found: Compared, identity: Identity, *studies: Study) -> bytes:
    """``identity`` maps titles such as Clinic, Patient, Sessions and Author to text."""
    register_fonts()
    story = [
        *heading("Pressure by condition", identity, *studies),
        in_two_columns(identity),
        *(paragraph(doubt, "alert") for doubt in found.doubts),
        *_outcomes(found),
        *([paragraph(" ".join(found.warnings), "small")] if found.warnings else []),
        *section("Peak pressure", _MAPS_CAPTION, *_maps(found)),
        *(_two_tables if len(found.outcomes) > 1 else _one_table)(found),
        paragraph(f"{found.target} {_INTEGRAL} {found.basis}", "small"),
    ]
    return build(
        [on_one_page(story)], title="Pressure by condition", subject=subject(identity), signature=signature(identity)
    )
