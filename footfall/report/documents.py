"""What goes on each page of a session's report and of a comparison's."""

from __future__ import annotations

from datetime import date

from reportlab.platypus import Flowable, KeepInFrame, PageBreak

from footfall.findings._by_hand import said_by_hand
from footfall.findings._wording import basis_in_words
from footfall.findings.sentences import references_for
from footfall.gait.methods import METHODS
from footfall.measures.curves import why_no_cop
from footfall.measures.regions import pressure_limit_kpa
from footfall.present._cells import other_cells
from footfall.present._selection import in_words
from footfall.present.comparison import compare
from footfall.present.tables import CLEAR_CHANGE, comparison_cells, headlines, parameter_cells, region_cells
from footfall.report import drawings
from footfall.report.typeset import build, grid, paragraph, register_fonts, side_by_side
from footfall.study import Study
from footfall.vocabulary import FORMAT_TITLES

Identity = dict[str, str]
_SIMULATED = "Simulated data: this is not a recording of a person."
_COP_CAPTION = "Where under the foot the load lies, from landing (ring) to lift-off (dot), on a 90 × 270 mm insole."


def _section(title: str, caption: str, *content: Flowable) -> list[Flowable]:
    return [paragraph(title, "heading"), *([paragraph(caption, "small")] if caption else []), *content]


def _identity(identity: Identity) -> list[Flowable]:
    return [paragraph(f"{key}: {value}", "cell") for key, value in identity.items() if value and key != "Notes"]


def _subject(identity: Identity) -> str:
    return " · ".join(identity[key] for key in ("Patient", "Session", "Date") if identity.get(key))


def describe_method(study: Study) -> str:
    settings = study.analysis.settings
    method = METHODS[settings.method]
    parts = [
        f"{method.title} ({method.source}). {method.rule}",
        *(said_by_hand(study.analysis) or ["Nothing was changed by hand."]),
    ]
    if settings.weight_limit:
        unit = " kg" if settings.weight_limit_unit == "kg" else "% of body weight"
        parts.append(f"Weight-bearing limit: {settings.weight_limit:g}{unit}.")
    return " ".join(parts)


def _doubts(study: Study, whose: str = "") -> list[Flowable]:
    return [paragraph(f"Doubt{whose}: {doubt.text}", "alert") for doubt in study.doubts]


def _quality(study: Study, title: str = "Data quality") -> list[Flowable]:
    lines = [
        f"Format: {FORMAT_TITLES[study.recording.format]}. " + " ".join(study.caveats.facts),
        *study.caveats.warnings[len(study.doubts) :],
    ]
    return _section(title, "", *(paragraph(line, "cell") for line in lines))


def session_report(study: Study, identity: Identity) -> bytes:
    """``identity`` maps titles such as Patient, Session, Date and Notes to text."""
    register_fonts()
    cards = [
        [paragraph(one.title, "small"), paragraph(one.value, "figure"), paragraph(one.detail, "small")]
        for one in headlines(study)
    ]
    first_page = [
        paragraph("Gait report", "title"),
        *([paragraph(_SIMULATED, "alert")] if study.recording.simulated else []),
        *_identity(identity | {"Selection": in_words(study), "Printed": date.today().isoformat()}),
        *_doubts(study),
        side_by_side(cards, shaded=True),
        *_section("Findings", "", paragraph(" ".join(study.findings))),
        *(paragraph(problem, "alert") for problem in study.caveats.problems[:1]),
        *_section(
            "Parameters",
            f"{basis_in_words(study.measures.scope)} Mean ± deviation between strides. Asymmetry is left less right, "
            "over their mean.",
            grid(parameter_cells(study)),
        ),
        *(paragraph(line, "small") for line in references_for(study.parameters)),
    ]
    story: list[Flowable] = [KeepInFrame(0, 0, first_page, mode="shrink"), PageBreak(), *_main_views(study)]
    if study.pressures:
        limit = pressure_limit_kpa(study.foot, study.analysis.settings.pressure_limit_kpa)
        caption = "Each sensor's peak and mean in a step, averaged over steps." + (
            f" A red dot marks a peak over {limit:g} kPa." if limit else ""
        )
        maps = drawings.pressure_maps([("Peak", study, "peak"), ("Mean", study, "mean")])
        sides = " / ".join(study.recording.feet).replace("unknown", "the insole")
        story += [PageBreak(), *_section("Pressure maps", caption, maps)]
        story += _section(
            "Regions",
            f"Values for {sides}. The time integral sums the region's highest sensor over stance.",
            grid(region_cells(study), first_width=0.16, size=7.5),
        )
    story += _section("Other measures", "", grid(other_cells(study), size=7.5))
    story += _quality(study) + _section("Method and settings", "", paragraph(describe_method(study), "cell"))
    if identity.get("Notes"):
        story += _section("Notes", "", paragraph(identity["Notes"], "cell"))
    return build(story, title="Gait report", subject=_subject(identity))


def _main_views(study: Study) -> list[Flowable]:
    method = METHODS[study.analysis.settings.method]
    story = _section(
        "Pressure over time",
        "The average of all sensors. Each hump is one foot on the ground.",
        drawings.pressure_over_time(study),
    )
    story += _section(
        "How the steps are counted",
        f"{method.rule} Dots are counted steps; rings are rejected.",
        drawings.differential(study),
    )
    if any(len(paths) for paths in study.cop_paths.values()):
        story += _section(
            "Centre of pressure", f"{_COP_CAPTION} {basis_in_words(study.measures.scope)}", drawings.cop_paths([study])
        )
    else:
        story += _section("Centre of pressure", why_no_cop(study.foot) or "There are no steps to follow.")
    if study.activities["cadence_spm"].notna().any():
        return story + _section(
            "Cadence",
            "Steps of both feet a minute, for each activity and over time.",
            drawings.cadence(study),
        )
    return story + _section("Cadence", "There are too few steps for a cadence.")


def comparison_report(before: Study, after: Study, identities: tuple[Identity, Identity]) -> bytes:
    register_fonts()
    comparison = compare(before, after)
    story = [
        paragraph("Gait comparison", "title"),
        *([paragraph(_SIMULATED, "alert")] if before.recording.simulated or after.recording.simulated else []),
        side_by_side(
            [
                [paragraph(title, "small"), *_identity(one | {"Selection": in_words(study)})]
                for title, one, study in zip(("Before", "After"), identities, (before, after), strict=True)
            ],
            shaded=True,
        ),
        *_doubts(before, ", before"),
        *_doubts(after, ", after"),
        *(paragraph(warning, "alert") for warning in comparison.warnings),
        *_section("What changed", "", paragraph(" ".join(comparison.findings))),
    ]
    if comparison.same_scale and any(len(curve) for curve in after.load_curves.values()):
        story += _section(
            "Load through the stride",
            "Dashed is before, solid is after. Blue is the left foot, orange the right.",
            drawings.load_curves(before, after),
        )
    if any(len(paths) for paths in after.cop_paths.values()):
        story += _section(
            "Centre of pressure", f"{_COP_CAPTION} Dashed is before.", drawings.cop_paths([before, after])
        )
    story.append(PageBreak())
    story += _section(
        "Parameters",
        f"Mean ± deviation between strides. {CLEAR_CHANGE}",
        grid(comparison_cells(comparison), first_width=0.26, size=7.5),
    )
    if comparison.same_scale and before.pressures and after.pressures:
        maps = drawings.pressure_maps([("Before", before, "peak"), ("After", after, "peak")])
        story += [
            PageBreak(),
            *_section("Peak pressure maps", "Each sensor's peak in a step, averaged over steps, on one scale.", maps),
        ]
    for title, study in (("before", before), ("after", after)):
        story += [
            *_quality(study, f"Data quality and method, {title}"),
            paragraph(describe_method(study), "cell"),
        ]
    return build(
        story,
        title="Gait comparison",
        subject=f"{_subject(identities[0])}  against  {_subject(identities[1])}",
    )
