"""The document that ``footfall analyze --json`` prints."""

from __future__ import annotations

from typing import Any

import numpy as np

from footfall.findings.doubts import Doubt
from footfall.findings.typical import why
from footfall.gait.steps.screening import LEAPS
from footfall.gait.walks.strides import MIN_TIMING_RATE_HZ
from footfall.measures.catalogue import BOTH, Measures, measures_of
from footfall.measures.catalogue.entry import EXPORTED_DECIMALS
from footfall.measures.catalogue.loads import region_key
from footfall.measures.catalogue.totals import distance_was_typed
from footfall.measures.comparing.margins import margin_of
from footfall.measures.scope import Scope
from footfall.present.reading import reading_entry
from footfall.study import Study
from footfall.vocabulary import known

_MEANS = ("stride_time_s", "stance_time_s", "swing_time_s", "step_time_s", "stance_pct", "double_support_pct")


def rounded(value: float, decimals: int = 4) -> float | None:
    return known(round(float(value), decimals))


def with_remedy(doubt: Doubt) -> str:
    """For the command line."""
    return f"{doubt.text} At the command line: {doubt.flag}" if doubt.flag else doubt.text


def _contacts(scope: Scope, side: str) -> list[dict[str, Any]]:
    steps = scope.analysis.steps[side]
    off_s = steps["off_s"] if scope.recording.feet[side].rate_hz >= MIN_TIMING_RATE_HZ else steps["off_s"] * np.nan
    rows = zip(steps["on_s"].round(4).tolist(), off_s.round(4).tolist(), steps["activity"].tolist(), strict=True)
    return [{"on_s": on, "off_s": known(off), "activity": activity} for on, off, activity in rows]


def _foot(overall: Measures, side: str) -> dict[str, Any]:
    foot, cv = overall.scope.recording.feet[side], overall["stride_time_cv_pct"].of(side)
    length_m, distance_m = overall["stride_length_m"].of(side).mean, overall.scope.summary.distance_by_side_m[side]
    if distance_was_typed(overall) and np.isnan(length_m):
        length_m, distance_m = overall["average_stride_length_m"].both, overall["distance_m"].both
    return {
        "steps": round(overall["steps"].of(side).mean),
        **{key: rounded(overall[key].of(side).mean) for key in _MEANS},
        "stride_time_cv_pct": rounded(cv.mean, 3),
        "stride_time_cv_strides": cv.count,
        "peak_pressure_kpa": rounded(overall["highest_pressure_kpa"].of(side).mean, 2),
        "peak_force_n": rounded(overall["highest_force_n"].of(side).mean, 2),
        "stride_length_m": rounded(length_m),
        "distance_m": rounded(distance_m),
        "sensors": len(foot.channels),
        "unit": foot.unit,
        "layout": foot.layout.name if foot.layout else None,
        "contacts": _contacts(overall.scope, side),
    }


def speed_m_s(overall: Measures) -> float:
    """The average speed where the distance was typed in; otherwise the steady speed, of one foot if need be."""
    reading = overall["average_speed_m_s" if distance_was_typed(overall) else "steady_speed_m_s"]
    return next((reading.of(side).mean for side in (BOTH, *reading.values) if side in reading.values), np.nan)


def over_every_step(overall: Measures, warnings: list[str]) -> dict[str, Any]:
    """These keys take all activities together; ``measures`` keeps them apart."""
    recording = overall.scope.recording
    return {
        "format": recording.format,
        "simulated": recording.simulated,
        "duration_s": rounded(recording.duration_s),
        "sample_rate_hz": rounded(recording.rate_hz, 2),
        "method": overall.scope.analysis.settings.method,
        "steps": round(overall["steps"].both),
        "steps_estimated": overall.scope.summary.estimated,
        "cadence_spm": rounded(overall["overall_cadence_spm"].both, 2),
        "speed_m_s": rounded(speed_m_s(overall)),
        "feet": {side: _foot(overall, side) for side in recording.feet},
        "activities": [
            {
                "label": bout.label,
                "start_s": rounded(bout.start_s),
                "end_s": rounded(bout.end_s),
                "steps": int(bout.steps),
                "cadence_spm": rounded(bout.cadence_spm, 2),
            }
            | ({"count": int(bout.leaps)} if bout.label in LEAPS else {})
            for bout in overall.scope.bouts.itertuples()
        ],
        "warnings": warnings,
    }


def overall_measures(study: Study) -> Measures:
    """With all of a study's activities taken together."""
    scope = study.measures.scope
    if len(scope.steps_by_gait) <= 1 or scope.as_selected:
        return study.measures
    return measures_of(Scope(study.recording, study.analysis, study.whole, as_selected=True))


def _measure(measures: Measures, key: str, doubts: list[Doubt]) -> dict[str, Any]:
    reading, sides = measures[key], dict.fromkeys(["left", "right", *measures.scope.recording.feet, BOTH])
    about = {"title": reading.measure.title, "unit": reading.unit}
    values = {side: rounded(reading.of(side).mean, EXPORTED_DECIMALS) for side in sides}
    margins = {side: rounded(margin_of(measures, key, side).half, EXPORTED_DECIMALS) for side in sides}
    kinds = [doubt.kind for doubt in doubts if reading and doubt.undermines.intersection(reading.measure.topics)]
    remarks = {name: words for name, words in (("needs", reading.lacks), ("doubts", kinds)) if words}
    return about | values | {"margin": margins} | remarks


def _regions(measures: Measures, side: str) -> dict[str, Any]:
    own = measures.scope.pressures.get(side)
    return {
        region: {name: rounded(measures[region_key(region, name)].of(side).mean) for name in ("peak", "time_integral")}
        for region in (own.regions.index if own else ())
    }


def reference_entries(study: Study) -> list[dict[str, Any]]:
    return [
        {"key": mark.reading.measure.key, "value": rounded(mark.value, EXPORTED_DECIMALS)}
        | {"low": mark.band.low, "high": mark.band.high}
        | {"flagged": mark.flagged, "verdict": mark.verdict.value, "why": why(mark)}
        for mark in study.profile
        if mark.reading
    ]


def document(study: Study) -> dict[str, Any]:
    doubts = [{"kind": doubt.kind, "text": with_remedy(doubt)} for doubt in study.doubts]
    warnings = [one["text"] for one in doubts] + study.caveats.warnings[len(doubts) :]
    found, measures = over_every_step(overall_measures(study), warnings), study.measures
    for side, foot in found["feet"].items():
        foot["regions"] = _regions(measures, side)
    from_s, to_s = map(rounded, study.analysis.span_s)
    return found | {
        "selection": {"from_s": from_s, "to_s": to_s, "activity": study.activity},
        "passes": [
            {"name": one.label, "start_s": rounded(one.start_s), "end_s": rounded(one.end_s)}
            for one in study.recording.passes
        ],
        "answer": study.answer.lines,
        "reading": reading_entry(study),
        "findings": study.findings,
        "doubts": doubts,
        "reference": reference_entries(study),
        "episodes": [
            {
                "kind": one.kind,
                "start_s": rounded(one.start_s),
                "end_s": rounded(one.end_s),
                "steps": one.steps,
                "turn_deg": rounded(one.turn_deg, 1),
            }
            for one in study.episodes
        ],
        "measures_activity": study.activity or measures.scope.gait,
        "measures": {key: _measure(measures, key, study.doubts) for key in measures},
    }
