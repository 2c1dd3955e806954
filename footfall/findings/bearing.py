"""A foot's load against the clinician's weight-bearing limit, in sentences.

Over the limit is always said. Under it is only said where nothing could hide a heavier load.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from footfall.analysis.stored_limits import usable
from footfall.gait.quality import Quality
from footfall.measures.catalogue import Measures
from footfall.measures.catalogue.loads import bearing_limit_n, is_limited
from footfall.measures.catalogue.need import lacks_stance
from footfall.measures.comparing.judge import Verdict, decimals_to_tell, judge
from footfall.measures.comparing.margins import margin_of
from footfall.model.recording import GRAVITY
from footfall.vocabulary import number, times

BRIEFEST_PRINTED_S = 0.1
HEAVIEST = "heaviest_step_kg"
MOST_MISSING_PCT = 5.0  # a radio link loses a few single samples as a matter of course
LEAST_PEAK_BODY_WEIGHTS = 0.9  # without an aid, each foot carries the whole body in every step
SLOWEST_RATE_HZ = 15.0  # any slower, and a hop's peak falls between two samples


@dataclass(frozen=True)
class Bearing:
    """The limit's verdict over all the feet that it holds for, and that verdict in one line."""

    verdict: Verdict
    words: str


@dataclass(frozen=True)
class _Foot:
    """One foot against the limit. ``cause`` is what keeps the verdict from being told, or from being sure."""

    side: str
    verdict: Verdict
    limit: str
    heaviest: str
    loadings: int = 0
    cause: str = ""


def against_the_limit(measures: Measures, *, in_doubt: bool, quality: Mapping[str, Quality]) -> Iterator[str]:
    """A sentence for each foot that the limit holds for."""
    feet = _feet(measures, in_doubt, quality)
    if measures.scope.analysis.settings.weight_limit and not feet:
        yield _why_unchecked(measures)
    for foot in feet:
        name = _named([foot])
        if foot.verdict is Verdict.OUTSIDE:
            often = f"{times(foot.loadings)}, for {_time_over(measures, foot.side)}"
            yield f"{name.capitalize()} went over {foot.limit} {often} in all; {foot.heaviest}{_though(foot.cause)}."
        elif foot.verdict is Verdict.CANNOT_TELL:
            yield f"Whether {name} kept under {foot.limit} cannot be told, because of {foot.cause}; {foot.heaviest}."
        else:
            yield f"{name.capitalize()} kept under {foot.limit}{_proviso(measures)}: {foot.heaviest}."


def bearing_in_brief(measures: Measures, *, in_doubt: bool, quality: Mapping[str, Quality]) -> Bearing | None:
    """The gravest verdict of any foot; None if no limit is set."""
    if not measures.scope.analysis.settings.weight_limit:
        return None
    if not (feet := _feet(measures, in_doubt, quality)):
        return Bearing(Verdict.CANNOT_TELL, _why_unchecked(measures))
    if over := [foot for foot in feet if foot.verdict is Verdict.OUTSIDE]:
        first, *others = over
        too = "".join(f" and the {foot.side} {times(foot.loadings)}" for foot in others)
        unsure = _though(next((foot.cause for foot in over if foot.cause), ""))
        said = f"{_named([first]).capitalize()} went over {first.limit} {times(first.loadings)}{too}{unsure}."
        return Bearing(Verdict.OUTSIDE, said)
    if untold := [foot for foot in feet if foot.verdict is Verdict.CANNOT_TELL]:
        said = f"Whether {_named(untold)} kept under {untold[0].limit} cannot be told, because of {untold[0].cause}."
        return Bearing(Verdict.CANNOT_TELL, said)
    return Bearing(Verdict.WITHIN, f"{_named(feet).capitalize()} kept under {feet[0].limit}{_proviso(measures)}.")


def _named(feet: list[_Foot]) -> str:
    if len(feet) > 1:
        return "each foot"
    return "the foot" if feet[0].side == "unknown" else f"the {feet[0].side} foot"


def _though(cause: str) -> str:
    return f", though {cause}" if cause else ""


def _proviso(measures: Measures) -> str:
    analysis = measures.scope.analysis
    is_checked = analysis.weighing and analysis.weighing.can_scale(analysis.settings)
    return "" if is_checked else ", if the insole reads true"


def _time_over(measures: Measures, side: str) -> str:
    over = measures["time_over_limit_s"]
    return over.text(side) if over.of(side).mean >= BRIEFEST_PRINTED_S else f"under {BRIEFEST_PRINTED_S} s"


def _why_unchecked(measures: Measures) -> str:
    settings = measures.scope.analysis.settings
    lacks = measures[HEAVIEST].lacks or "the body mass" * (not bearing_limit_n(settings))
    return f"The weight-bearing limit cannot be checked: that needs {lacks or f'the {settings.affected_side} insole'}."


def _feet(measures: Measures, in_doubt: bool, quality: Mapping[str, Quality]) -> list[_Foot]:
    """Those that the limit holds for and can be checked on."""
    settings = measures.scope.analysis.settings
    if not (settings.weight_limit and (limit_n := bearing_limit_n(settings))):
        return []
    return [
        _one_foot(measures, side, limit_n / GRAVITY, quality.get(side), in_doubt=in_doubt)
        for side in measures.scope.recording.feet
        if is_limited(settings, side) and side in measures[HEAVIEST].values
    ]


def _what_may_hide_a_peak(measures: Measures, side: str, quality: Quality | None) -> str:
    analysis = measures.scope.analysis
    mass_kg = usable(analysis.settings, "body_mass_kg") or math.nan
    walks_light = measures["peak_load_kg"].of(side).mean < LEAST_PEAK_BODY_WEIGHTS * mass_kg
    causes = {
        "slow sampling": measures.scope.recording.feet[side].rate_hz < SLOWEST_RATE_HZ,
        "sensors that feel only part of the sole": lacks_stance(analysis),
        "sensors at the top of their range": quality and quality.saturated,
        "sensors that never changed": quality and quality.flat,
        "gaps in the recording": quality and (quality.gaps or quality.missing_pct > MOST_MISSING_PCT),
        "steps that read less than the body's weight, with no aid noted": walks_light and not analysis.settings.has_aid,
    }
    return next((words for words, applies in causes.items() if applies), "")


def _one_foot(measures: Measures, side: str, limit_kg: float, quality: Quality | None, *, in_doubt: bool) -> _Foot:
    heaviest_kg, margin = measures[HEAVIEST].of(side).mean, margin_of(measures, HEAVIEST, side)
    decimals = decimals_to_tell(heaviest_kg, [limit_kg], 0)
    limit = f"the {round(limit_kg, max(decimals, 1)):g} kg limit"
    heaviest = f"its heaviest load{'' if measures.scope.whole else ' here'} was {number(heaviest_kg, decimals, 'kg')}"
    is_near = judge(heaviest_kg - margin.below, heaviest_kg + margin.above, high=limit_kg) is Verdict.CANNOT_TELL
    if loadings := round(measures["loadings_over_limit"].of(side).mean):
        cause = "the loads are in doubt" if in_doubt else f"{margin.cause.words} may explain that" * is_near
        return _Foot(side, Verdict.OUTSIDE, limit, heaviest, loadings, cause)
    hidden_by = "the doubt about the loads" if in_doubt else _what_may_hide_a_peak(measures, side, quality)
    if hidden_by or is_near:
        return _Foot(side, Verdict.CANNOT_TELL, limit, heaviest, cause=hidden_by or margin.cause.words)
    return _Foot(side, Verdict.WITHIN, limit, heaviest)
