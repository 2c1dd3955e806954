"""What goes on each page of a session's report and of a comparison's."""

from __future__ import annotations

from reportlab.platypus import Flowable, PageBreak

from footfall.findings.by_hand import said_by_hand
from footfall.findings.changed import PUBLISHED, WITHIN_A_WALK
from footfall.findings.published_values import references_for
from footfall.findings.typical import whom_it_describes
from footfall.findings.wording import basis_in_words, episodes_in_words
from footfall.gait.steps.methods import METHODS
from footfall.present import cadences, passes
from footfall.present.cells import other_cells
from footfall.present.change_cells import change_cells, told_change_cells, untold_changes
from footfall.present.comparison import Comparison, compare
from footfall.present.selection import in_words
from footfall.present.tables import headlines, parameter_cells, region_cells
from footfall.present.typical import (
    HOW_TO_READ_PROFILE,
    profile_lines,
    strike_in_words,
    trial_cells,
    trial_references,
)
from footfall.report import _charts, _parts, drawings
from footfall.report._map_caption import map_caption
from footfall.report._parts import Identity, about, section, subject
from footfall.report.typeset import FIRST_PAGE_PT, build, grid, paragraph, register_fonts, side_by_side
from footfall.study import Study
from footfall.vocabulary import FORMAT_TITLES

_SQUEEZED_NOTES_PT = 100  # about nine lines; more would shrink a full first page until it is hard to read
_STEADY_CAPTION = "Steady values leave out starts and stops, unlike the cadence above."
_COP_CAPTION = "Where under the foot the load lies, from landing (ring) to lift-off (dot), on a 90 × 270 mm insole."


def describe_method(study: Study) -> str:
    settings = study.analysis.settings
    method = METHODS[settings.method]
    parts = [
        f"{method.title} ({method.source}). {method.rule}",
        *(said_by_hand(study.analysis) or ["Nothing was changed by hand."]),
    ]
    if settings.weight_limit:
        unit = " kg" if settings.weight_limit_unit == "kg" else "% of body weight"
        whose = f", for the {settings.affected_side} foot" * (settings.affected_side in ("left", "right"))
        parts.append(f"Weight-bearing limit: {settings.weight_limit:g}{unit}{whose}.")
    return " ".join(parts)


def _quality_and_method(study: Study, title: str) -> list[Flowable]:
    lines = [
        f"Format: {FORMAT_TITLES[study.recording.format]}. " + " ".join(study.caveats.facts),
        *study.caveats.warnings[len(study.doubts) :],
        f"Method: {describe_method(study)}",
    ]
    return section(title, "", *(paragraph(line, "cell") for line in lines))


def _opening(answer: list[Flowable], notes: str) -> list[Flowable]:
    """The page that is signed, with the notes on it or, if they are long, after it."""
    room_pt = max(FIRST_PAGE_PT - _parts.height_pt(*answer), _SQUEEZED_NOTES_PT)
    fits = _parts.height_pt(paragraph(notes, "cell")) <= room_pt
    beside = section("Notes", "", paragraph(notes if fits else "The notes follow on the next page.", "cell"))
    after = [] if fits else section("Notes", "", paragraph(notes, "cell"))
    return [_parts.on_one_page(answer + beside if notes else answer), PageBreak(), *after]


def session_report(study: Study, identity: Identity) -> bytes:
    """``identity`` maps titles such as Patient, Session, Date, Notes, Clinic and Author to text."""
    register_fonts()
    story = [
        *_opening(_answer(study, identity), identity.get("Notes", "")),
        *_findings_in_full(study),
        *_tables(study),
        *_main_views(study),
        *_quality_and_method(study, "Data quality and method"),
    ]
    return build(story, title="Gait report", subject=subject(identity), signature=_parts.signature(identity))


def _answer(study: Study, identity: Identity) -> list[Flowable]:
    cards = [
        [paragraph(one.title, "small"), paragraph(one.value, "figure"), paragraph(one.detail, "small")]
        for one in headlines(study)
    ]
    page = [
        *_parts.heading("Gait report", identity, study),
        _parts.in_two_columns(identity | {"Selection": in_words(study)}),
        *_parts.doubts(study),
        side_by_side(cards, shaded=True),
        *section("Findings", "", *map(paragraph, study.answer.lines)),
    ]
    if lines := profile_lines(study):
        whom = f"{strike_in_words(study)} {whom_it_describes(study.analysis.settings, study.own_reference)}"
        page += section(
            "Is this walk typical?",
            f"{HOW_TO_READ_PROFILE} {_STEADY_CAPTION}",
            _charts.profile(lines),
            paragraph(whom.strip(), "small"),
        )
    if (tests := trial_cells(study)).rows:
        page += section(
            "Timed tests",
            "",
            grid(tests, first_width=0.5),
            *(paragraph(line, "small") for line in trial_references(study)),
        )
    if study.pressures:
        maps = drawings.pressure_maps([("Peak", study, "peak"), ("Mean", study, "mean")], height=190)
        page += section("Pressure maps", map_caption(study), maps)
    elif study.measures.scope.stand_maps:
        maps = drawings.pressure_maps([("Standing", study, "stand")], height=190)
        page += section("Pressure map", map_caption(study), maps)
    return page


def _findings_in_full(study: Study) -> list[Flowable]:
    left_out = [f"Left out of the averages: {episodes_in_words(study.episodes)}."] * bool(study.episodes)
    return section("Findings in full", "", paragraph(" ".join([*study.findings, *left_out]), "cell"))


def _tables(study: Study) -> list[Flowable]:
    story = section("Passes", passes.HOW_TO_READ, grid(passes.pass_cells(study))) if study.recording.passes else []
    if (parameters := parameter_cells(study)).rows:
        caption = "Mean ± deviation between strides. Asymmetry is left less right, over their mean."
        story += section("Parameters", f"{basis_in_words(study.measures.scope)} {caption}", grid(parameters))
        story += [paragraph(line, "small") for line in references_for(study.parameters)]
    if study.pressures:
        sides = " / ".join(study.recording.feet).replace("unknown", "the insole")
        caption = f"Values for {sides}. The time integral sums the region's highest sensor over stance."
        story += section("Regions", caption, grid(region_cells(study), first_width=0.16, size=7.5))
    return story + section("Other measures", "", grid(other_cells(study), size=7.5))


def _main_views(study: Study) -> list[Flowable]:
    story = section(
        "Pressure over time",
        "The average of all sensors. Each hump is one foot on the ground.",
        drawings.pressure_over_time(study),
    )
    story += section(
        "How the steps are counted",
        "Dots are counted steps, and rings are rises that were not. Triangles are falls under γ, filled at a lift-off.",
        drawings.differential(study),
    )
    if study.measures.scope.has_gait and any(len(paths) for paths in study.cop_paths.values()):
        story += section(
            "Centre of pressure", f"{_COP_CAPTION} {basis_in_words(study.measures.scope)}", drawings.cop_paths([study])
        )
    if study.activities["cadence_spm"].notna().any():
        story += section("Cadence", cadences.HOW_TO_READ, drawings.cadence(study))
    return story


def _every_measure(comparison: Comparison) -> list[Flowable]:
    """A row for each that has a verdict, and only the names of the others."""
    story = []
    if (told := told_change_cells(comparison)).rows:
        caption = "Among many measures, one or two pass their threshold by chance."
        story += section("Every measure that could be judged", caption, grid(told, size=7.5))
    if untold := untold_changes(comparison):
        caption = "Their values are in each session's own report."
        story += section("Where a change cannot be told", caption, *(paragraph(line, "cell") for line in untold))
    return story


def comparison_report(before: Study, after: Study, identities: tuple[Identity, Identity]) -> bytes:
    register_fonts()
    comparison = compare(before, after)
    story = [
        *_parts.heading("Gait comparison", identities[1], before, after),
        side_by_side(
            [
                [paragraph(title, "small"), *about(one | {"Selection": in_words(study)})]
                for title, one, study in zip(("Before", "After"), identities, (before, after), strict=True)
            ],
            shaded=True,
        ),
        *(paragraph(warning, "alert") for warning in comparison.warnings),
        *section(
            "What changed",
            "",
            paragraph(" ".join(comparison.findings)),
            grid(change_cells(comparison.leading), first_width=0.27),
        ),
        paragraph(f"{WITHIN_A_WALK} {PUBLISHED}", "small"),
    ]
    if comparison.same_scale and any(len(curve) for curve in after.load_curves.values()):
        story += section(
            "Load through the stride",
            "Dashed is before, solid is after. Blue is the left foot, orange the right.",
            drawings.load_curves(before, after),
        )
    story = _opening(story, identities[1].get("Notes", ""))
    story += _every_measure(comparison)
    if any(len(paths) for paths in after.cop_paths.values()):
        story += section("Centre of pressure", f"{_COP_CAPTION} Dashed is before.", drawings.cop_paths([before, after]))
    if comparison.same_scale and before.pressures and after.pressures:
        maps = drawings.pressure_maps([("Before", before, "peak"), ("After", after, "peak")])
        story += section("Peak pressure maps", "Each sensor's peak in a step, averaged over steps, on one scale.", maps)
    for title, study in (("before", before), ("after", after)):
        story += _quality_and_method(study, f"Data quality and method, {title}")
    return build(
        story,
        title="Gait comparison",
        subject=f"{subject(identities[0])}  against  {subject(identities[1])}",
        signature=_parts.signature(identities[1]),
    )
