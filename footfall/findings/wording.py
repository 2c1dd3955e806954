"""The catalogue's values in plain sentences. They describe, and never diagnose."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from footfall.findings.bearing import HEAVIEST, against_the_limit
from footfall.findings.by_hand import said_by_hand
from footfall.findings.done import the_person_did
from footfall.findings.doubts import Doubt
from footfall.findings.pressure import gait_in_words, pressure_findings
from footfall.findings.timed import results_in_words
from footfall.findings.typical import as_printed, cause_and_remedy, standing_out
from footfall.gait.quality import Quality
from footfall.measures.catalogue import CATALOGUE, Measures, Reading
from footfall.measures.comparing.change import LOAD_ASYMMETRY
from footfall.measures.comparing.cohort import Reference
from footfall.measures.comparing.judge import Verdict, judge
from footfall.measures.comparing.margins import margin_of
from footfall.measures.comparing.reference import STANCE_ASYMMETRY, mark_of, profile, why_no_reference
from footfall.measures.events.episodes import Episode, halts_and_hurries
from footfall.measures.scope import Scope
from footfall.vocabulary import counted, number

NOTABLE_LOAD_PCT = 15.0  # two insoles of a pair often differ by a tenth
_OTHER = {"left": "right", "right": "left"}


def basis_in_words(scope: Scope) -> str:
    """What the averages rest on."""
    gait = f" of {gait_in_words(scope)}" if scope.gait else ""
    if not scope.has_gait:
        return "There is no steady walk: loads and pressures are of all steps."
    if scope.is_steady:
        return f"Steady strides{gait}, without starts, stops and turns."
    return f"No stride{gait} is steady: times are not given, and loads and pressures include starts and stops."


def is_doubted(key: str, doubts: Sequence[Doubt]) -> bool:
    return any(doubt.undermines.intersection(CATALOGUE[key].topics) for doubt in doubts)


def _count(measures: Measures, doubts: Sequence[Doubt]) -> Iterator[str]:
    """What was done, and the steps that it took."""
    scope, cadence = measures.scope, measures["cadence_spm"]
    is_in_doubt = any(doubt.undermines & {"activities", "count"} for doubt in doubts)
    done = "" if is_in_doubt else the_person_did(measures)
    steps = "about " * scope.summary.estimated + counted(round(measures["steps"].both), "step")
    if not measures["steps"].both:
        yield from [f"{done}."] * bool(done)
        yield f"No steps were counted in this {'recording' if scope.whole else 'part'}."
        return
    said = f"{done}: {steps}" if done else f"The insole{'s' * (not scope.summary.estimated)} recorded {steps}"
    if not scope.has_gait:
        yield f"{said}."
        yield "They make no steady walk, so no cadence, speed, profile or mean path is given."
    elif not cadence or is_doubted("cadence_spm", doubts):
        yield f"{said}."
    else:
        gait = f" in {gait_in_words(scope)}" if len(scope.steps_by_gait) > 1 and scope.gait else ""
        yield f"{said}, at {cadence.text()} a minute{gait}."


def _greater(asymmetry: Reading) -> tuple[str, str, str]:
    side = "left" if asymmetry.both > 0 else "right"
    return side, _OTHER[side], f"an asymmetry of {number(abs(asymmetry.both), asymmetry.decimals, '%')}"


def _stance(measures: Measures, own: Reference | None) -> Iterator[str]:
    mark = mark_of(STANCE_ASYMMETRY, measures, own)
    if mark.verdict is Verdict.OUTSIDE:
        yield "The {} foot is on the ground longer than the {}, {}.".format(*_greater(as_printed(mark)))
    elif mark.verdict is Verdict.WITHIN:
        yield "Both feet spend about the same time on the ground."
    elif mark.reading and why_no_reference(measures):  # or else the profile's sentence says so
        yield f"Whether the feet are equally long on the ground cannot be told, because of {cause_and_remedy(mark)[0]}."


def heavier_side(measures: Measures) -> str | None:
    """The insole whose peak force is surely the higher, by more than a pair often differs."""
    asymmetry, margin = measures[LOAD_ASYMMETRY], margin_of(measures, LOAD_ASYMMETRY)
    size_pct = abs(asymmetry.both)
    verdict = judge(size_pct - margin.half, size_pct + margin.half, high=NOTABLE_LOAD_PCT)
    return _greater(asymmetry)[0] if verdict is Verdict.OUTSIDE and measures["peak_load"].unit == "N" else None


def _load(measures: Measures) -> Iterator[str]:
    """A limp to the same side rules out that only the insoles' calibration differs."""
    if heavier_side(measures):
        asymmetry, stance = measures[LOAD_ASYMMETRY], mark_of(STANCE_ASYMMETRY, measures)
        limps = stance.verdict is Verdict.OUTSIDE and stance.value * asymmetry.both > 0
        caveat = "" if limps else "; insoles that are calibrated differently would show the same"
        yield "The {} insole reads a higher peak load than the {}, {}{}.".format(*_greater(asymmetry), caveat)


def _distance(measures: Measures) -> Iterator[str]:
    distance, average = measures["distance_m"], measures["average_speed_m_s"]
    if distance and average and measures.scope.has_gait:
        far, fast = distance.text(with_unit=True), average.text(with_unit=True)
        yield f"The distance was {far}, an average speed of {fast} with starts and stops."


def _standing(measures: Measures) -> Iterator[str]:
    if (share := measures["standing_share_pct"]) and not measures["steps"].both:
        yield f"Standing, the left foot carried {share.text('left')}% of the load and the right {share.text('right')}%."


Finding = tuple[Callable[[Measures], Iterator[str]], str, str]
"""Its sentences, the measure that they rest on, and what they are called when they are held back."""

_FINDINGS: tuple[Finding, ...] = (
    (_load, LOAD_ASYMMETRY, "load"),
    (pressure_findings, "region_heel_peak", "pressure"),
    (_distance, "average_speed_m_s", "distance and speed"),
    (_standing, "standing_share_pct", "load"),
)


def _left_out(scope: Scope) -> Iterator[str]:
    """A walk that halts or hurries may be faultless in between."""
    if breaks := halts_and_hurries(scope):
        yield f"That is of steady walking, and leaves out {episodes_in_words(breaks)}."


def episodes_in_words(found: list[Episode]) -> str:
    nouns = {"stop": "stop", "quick_steps": "burst", "turn": "turn"}
    counts = {noun: sum(one.kind == kind for one in found) for kind, noun in nouns.items()}
    return ", ".join(
        counted(count, noun) + " of quick steps" * (noun == "burst") for noun, count in counts.items() if count
    )


def sentences(
    measures: Measures,
    doubts: Sequence[Doubt],
    own: Reference | None = None,
    quality: Mapping[str, Quality] | None = None,
) -> list[str]:
    """The most telling comes first. One that rests on something in doubt is held back, unless it is about safety."""
    scope, settings = measures.scope, measures.scope.analysis.settings
    said, held = list(_count(measures, doubts)), []
    said += against_the_limit(measures, in_doubt=is_doubted(HEAVIEST, doubts), quality=quality or {})
    said = [*results_in_words(measures, doubts), *said]

    def tell(findings: tuple[Finding, ...]) -> None:
        for finding, key, name in findings:
            lines = list(finding(measures))
            held.extend([name] if lines and is_doubted(key, doubts) else [])
            said.extend([] if is_doubted(key, doubts) else lines)

    tell(((partial(_stance, own=own), STANCE_ASYMMETRY.key, "time on the ground"),))
    marks = profile(measures, partial(is_doubted, doubts=doubts), own)
    against_ranges = list(standing_out(marks, settings, own))
    said += against_ranges[:1]
    if any(mark.verdict is Verdict.WITHIN for mark in marks) and not any(mark.flagged for mark in marks):
        said += _left_out(scope)
    said += against_ranges[1:]
    tell(_FINDINGS)
    if held:
        said.append(f"Findings on {' and on '.join(dict.fromkeys(held))} are held back until the doubt is settled.")
    return said + said_by_hand(scope.analysis)
