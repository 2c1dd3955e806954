"""A comparison of conditions on one page."""

from __future__ import annotations

from dataclasses import replace
from datetime import date

from reportlab.platypus import Flowable, KeepInFrame

from footfall.present._cells import Table
from footfall.present._conditions import Compared
from footfall.report._maps import map_row
from footfall.report.typeset import build, grid, paragraph, register_fonts

_LETTERS = "ABCD"
_MAPS_CAPTION = "Each sensor's peak in a step, averaged over steps, on one scale; and the difference from the baseline."


def _lettered(table: Table) -> Table:
    """A user's title may be too long for a column, so each condition goes by its letter."""
    header = list(table.header)
    header[2::2] = _LETTERS[: len(header[2::2])]
    header[3::2] = [f"Change in {letter}, % (95%)" for letter in header[2::2]]
    return replace(table, header=header)


def _tables(found: Compared) -> list[Flowable]:
    """With one condition, peak and time integral fit side by side."""
    tables = {title: _lettered(table) for title, table in found.tables.items()}
    if len(found.outcomes) == 1:
        peak, integral = tables.values()
        rows = [one + two[1:] for one, two in zip(peak.rows, integral.rows, strict=True)]
        header = ["Region", *(title for name in tables for title in (name, "With A", "Change (95% interval)"))]
        tables = {"By region: the baseline, and with A": Table(header, rows)}
    size = 7.5 if len(found.outcomes) < 3 else 6
    return [
        part
        for title, table in tables.items()
        for part in (paragraph(title, "heading"), grid(table, first_width=0.15, size=size))
    ]


def _maps(found: Compared) -> list[Flowable]:
    letters = {one.title: letter for one, letter in zip(found.outcomes, _LETTERS, strict=False)}
    maps = [
        (f"{letters[title]}: {title}" if title in letters else title, feet, scale) for title, feet, scale in found.maps
    ]
    rows = [[*maps, *found.differences]] if len(maps) == 2 else [maps, found.differences]
    return [map_row(row, height=200 if len(rows) == 1 else 130) for row in rows if row]


def conditions_report(found: Compared, identity: dict[str, str]) -> bytes:
    """``identity`` maps titles such as Patient and Sessions to text."""
    register_fonts()
    facts = identity | {"Printed": date.today().isoformat()}
    story = [
        paragraph("Pressure by condition", "title"),
        paragraph(" · ".join(f"{key}: {value}" for key, value in facts.items() if value), "cell"),
        *[paragraph("Simulated data: this is not a recording of a person.", "alert")] * found.simulated,
        *(paragraph(warning, "cell") for warning in found.warnings),
    ]
    for letter, outcome in zip(_LETTERS, found.outcomes, strict=False):
        story.append(paragraph(f"{letter}: {outcome.title}", "heading"))
        lines = [f"{verdict.value}. {words}" for verdict, words in outcome.hot_spots]
        apart = "\n" if len(found.outcomes) == 1 else " "
        story.append(paragraph(apart.join([*lines, " ".join(outcome.elsewhere)]), "cell"))
    story += [paragraph("Peak pressure", "heading"), paragraph(_MAPS_CAPTION, "small"), *_maps(found), *_tables(found)]
    integral = "The time integral sums the region's highest sensor over stance."
    story.append(paragraph(f"{found.target} {integral} {found.basis}", "small"))
    subject = identity.get("Patient", "")
    return build([KeepInFrame(0, 0, story, mode="shrink")], title="Pressure by condition", subject=subject)
