"""A patient's progress report."""

from __future__ import annotations

from footfall.findings._changed import WITHIN_A_WALK
from footfall.present._cells import Table
from footfall.present._progress import HOW_TO_READ, Visit, gait_trends, goals_in_words, pressure_trends, since
from footfall.report import _charts
from footfall.report._parts import Identity, heading, in_two_columns, section, signature, subject
from footfall.report.typeset import WIDTH, build, grid, paragraph, register_fonts, side_by_side
from footfall.vocabulary import counted

_LISTED = ("steps", "cadence_spm", "double_support_pct", "stance_time_asymmetry_pct")


def progress_report(visits: list[Visit], goals: dict[str, float], identity: Identity) -> bytes:
    """``visits`` are two or more, oldest first."""
    register_fonts()
    days, studies = [day for day, _ in visits], [study for _, study in visits]
    span = {"Visits": f"{counted(len(visits), 'visit')}, {days[0]} to {days[-1]}"}
    story = [*heading("Progress report", identity, *studies), in_two_columns(identity | span)]
    for title, comparison in since(visits).items():
        warnings = (paragraph(warning, "alert") for warning in comparison.warnings)
        story += section(title, "", *warnings, paragraph(" ".join(comparison.findings)))
    story.append(paragraph(WITHIN_A_WALK, "small"))
    if aims := goals_in_words(visits, goals):
        story += section("Goals", "", *map(paragraph, aims))
    for title, caption, trends in (
        ("Trends", f"{HOW_TO_READ} Blue is the left foot, orange the right.", gait_trends(visits, goals)),
        ("Peak pressure by region", "Blue is the left foot, orange the right.", pressure_trends(visits)),
    ):
        charts = [_charts.trend(days, one, WIDTH / 3 - 4) for one in trends]
        rows = [side_by_side([*charts[first : first + 3], "", ""][:3]) for first in range(0, len(charts), 3)]
        story += section(title, caption, *rows) if rows else []
    header = ["Visit", *(studies[0].measures[key].heading for key in _LISTED)]
    cells = [
        [day + ", in doubt" * bool(study.doubts), *(study.measures[key].text() for key in _LISTED)]
        for day, study in visits
    ]
    story += [*section("Visits", "", grid(Table(header, cells), first_width=0.2)), *signature(identity)]
    return build(story, title="Progress report", subject=subject(identity))
