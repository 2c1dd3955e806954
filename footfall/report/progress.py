"""A patient's progress report."""

from __future__ import annotations

from collections.abc import Mapping

from footfall.findings.changed import WITHIN_A_WALK
from footfall.present.cells import Table
from footfall.present.goals import Goal
from footfall.present.progress import (
    HOW_TO_READ,
    HOW_TO_READ_PRESSURE,
    UNREADABLE,
    History,
    Visit,
    gait_trends,
    goals_in_words,
    pressure_trends,
    since,
)
from footfall.report import _charts
from footfall.report._parts import Identity, heading, in_two_columns, section, signature, subject
from footfall.report.typeset import WIDTH, build, grid, paragraph, register_fonts, side_by_side

_COLOURS = "Blue is the left foot, orange the right."


def progress_report(history: History, goals: Mapping[str, Goal], identity: Identity) -> bytes:
    """For a history that shows progress."""
    register_fonts()
    visits, days = history.visits, [visit.day for visit in history.visits]
    simulated = any(visit.summary.is_simulated for visit in visits if visit.summary)
    story = [
        *heading("Progress report", identity, simulated=simulated),
        in_two_columns(identity | {"Visits": history.span}),
    ]
    if history.like_with_like:
        story.append(paragraph(history.like_with_like))
    if history.warning:
        story.append(paragraph(history.warning, "alert"))
    for title, comparison in since(history).items():
        warnings = (paragraph(warning, "alert") for warning in comparison.warnings)
        story += section(title, "", *warnings, paragraph(" ".join(comparison.findings)))
    story.append(paragraph(WITHIN_A_WALK, "small"))
    if aims := goals_in_words(visits, goals):
        story += section("Goals", "", *map(paragraph, aims))
    for title, caption, trends in (
        ("Trends", f"{HOW_TO_READ} {_COLOURS}", gait_trends(visits, goals)),
        ("Peak pressure by region", f"{HOW_TO_READ_PRESSURE} {_COLOURS}", pressure_trends(visits)),
    ):
        charts = [_charts.trend(days, one, WIDTH / 3 - 4) for one in trends]
        rows = [side_by_side([*charts[first : first + 3], "", ""][:3]) for first in range(0, len(charts), 3)]
        story += section(title, caption, *rows) if rows else []
    story += section("Visits", "", grid(_visit_table(visits), first_width=0.2))
    return build(story, title="Progress report", subject=subject(identity), signature=signature(identity))


def _visit_table(visits: list[Visit]) -> Table:
    headings = list(next(visit.summary.cells for visit in visits if visit.summary))
    rows = [
        [visit.day + ", in doubt" * visit.summary.has_doubts, *visit.summary.cells.values()]
        if visit.summary
        else [visit.day, UNREADABLE]
        for visit in visits
    ]
    return Table(["Visit", *headings], rows)
