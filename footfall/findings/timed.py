"""A timed test's result in plain words, and then what is published for it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from footfall.analysis.timed_test import KINDS
from footfall.findings.doubts import Doubt
from footfall.measures.catalogue import Measures, Reading
from footfall.measures.catalogue.timed import RESULTS, protocol_of, trials
from footfall.measures.comparing.judge import Verdict, decimals_to_tell, judge
from footfall.measures.comparing.margins import margin_of

FALLS_SCREEN_S = 13.5  # of a Timed Up and Go (Barry et al. 2014)
SCREENED = "timed_up_and_go"
MOST_RESULTS_IN_BRIEF = 2  # more would not fit a line
_SCREEN = f"{FALLS_SCREEN_S:g} s, the usual screen for a higher risk of falls"
# By range of age, the time in seconds over which a result is worse than average.
SLOWER_THAN_AVERAGE_S = {
    "timed_up_and_go": {(60, 69): 9.0, (70, 79): 10.2, (80, 99): 12.7},
    "sit_to_stand_5": {(60, 69): 11.4, (70, 79): 12.6, (80, 89): 14.8},
}
_RESULTS = {
    "walk_10m": "The 10 m walk was at {}",
    "walk_2min": "The 2-minute walk covered {}",
    "walk_6min": "The 6-minute walk covered {}",
    "timed_up_and_go": "The Timed Up and Go took {}",
    "sit_to_stand_5": "Five sit-to-stands took {}",
    "quiet_standing": "In quiet standing, sway was {}",
}
_AGAINST_THE_SCREEN = {
    Verdict.OUTSIDE: "That reaches {}",
    Verdict.CANNOT_TELL: "By a stopwatch from “go”, that may lie on either side of {}",
    Verdict.WITHIN: "That is under {}, which does not rule a risk out",
}
_AGAINST_THE_AVERAGE = {
    Verdict.OUTSIDE: "It is slower than average at this age",
    Verdict.CANNOT_TELL: "It is about the slow end of average at this age",
    Verdict.WITHIN: "It is no slower than average at this age",
}


def results_in_words(measures: Measures, doubts: Sequence[Doubt]) -> Iterator[str]:
    """A result in doubt is said to be so, and is held against nothing."""
    for kind in KINDS:
        if not (reading := measures[RESULTS[kind][0]]):
            continue
        own = trials(measures.scope, kind)
        about = [protocol_of(own[-1]), f"the mean of {len(own)} trials" * (len(own) > 1)]
        in_doubt = _is_in_doubt(kind, doubts)
        remarks = ", ".join(filter(None, [*about, "in doubt" * in_doubt]))
        value = _as_printed(reading, kind).text(with_unit=True)
        yield _RESULTS[kind].format(value) + f" ({remarks})" * bool(remarks) + "."
        if not in_doubt:
            yield from _against_published(measures, kind)


def results_in_brief(measures: Measures, doubts: Sequence[Doubt]) -> Iterator[str]:
    """One line, or none without a test."""
    results = [
        _RESULTS[kind].format(_as_printed(reading, kind).text(with_unit=True))
        + " (in doubt)" * _is_in_doubt(kind, doubts)
        for kind in sorted(KINDS, key=lambda kind: kind != SCREENED)
        if (reading := measures[RESULTS[kind][0]])
    ]
    if results:
        others = [result[0].lower() + result[1:] for result in results[1:MOST_RESULTS_IN_BRIEF]]
        yield "; ".join([results[0], *others]) + "."


def screen_in_brief(measures: Measures, doubts: Sequence[Doubt]) -> Iterator[str]:
    """Only a time that surely reaches the screen, since one under it rules nothing out."""
    if measures[RESULTS[SCREENED][0]] and not _is_in_doubt(SCREENED, doubts):
        least_s, _ = _reach_s(measures, SCREENED)
        if least_s >= FALLS_SCREEN_S:
            yield f"The Timed Up and Go reaches {_SCREEN}."


def _is_in_doubt(kind: str, doubts: Sequence[Doubt]) -> bool:
    return any(kind in doubt.undermines for doubt in doubts)


def _reach_s(measures: Measures, kind: str) -> tuple[float, float]:
    """The least and the most that a result may be."""
    key = RESULTS[kind][0]
    time_s, margin = measures[key].both, margin_of(measures, key)
    return time_s - margin.below, time_s + margin.above


def _as_printed(reading: Reading, kind: str) -> Reading:
    is_just_under = kind == SCREENED and reading.both < FALLS_SCREEN_S
    decimals = decimals_to_tell(reading.both, [FALLS_SCREEN_S], reading.decimals)
    return reading.to_decimals(decimals) if is_just_under else reading


def _slow_end_s(kind: str, age_years: float | None) -> float | None:
    by_age = SLOWER_THAN_AVERAGE_S.get(kind, {}).items() if age_years is not None else ()
    return next((limit_s for (young, old), limit_s in by_age if young <= (age_years or 0) < old + 1), None)


def _against_published(measures: Measures, kind: str) -> Iterator[str]:
    least_s, most_s = _reach_s(measures, kind)
    if kind == SCREENED:
        verdict = Verdict.OUTSIDE if least_s >= FALLS_SCREEN_S else judge(least_s, most_s, high=FALLS_SCREEN_S)
        yield f"{_AGAINST_THE_SCREEN[verdict].format(_SCREEN)}."
    if slow_end_s := _slow_end_s(kind, measures.scope.analysis.settings.age_years):
        yield f"{_AGAINST_THE_AVERAGE[judge(least_s, most_s, high=slow_end_s)]}, which goes up to {slow_end_s:g} s."


def reference_for(kind: str) -> str:
    ages = ", ".join(
        f"{limit_s:g} s at {young}–{old}" for (young, old), limit_s in SLOWER_THAN_AVERAGE_S.get(kind, {}).items()
    )
    return {
        "timed_up_and_go": f"The screen of {FALLS_SCREEN_S:g} s misses most who will fall, and is not to be used "
        f"alone (Barry et al. 2014). Average goes up to {ages} years (Bohannon 2006). Both are timed from “go”, which "
        "comes before the load shows a rise.",
        "sit_to_stand_5": f"Average goes up to {ages} years (doi:10.2466/pms.103.1.215-222).",
        "walk_10m": "A change of 0.05 m/s is small but meaningful, and 0.10 substantial (Perera et al.). Compare only "
        "walks timed over one distance from one kind of start (doi:10.1007/s00415-018-8921-9).",
        "walk_6min": "A change of 20 m is small but meaningful, and 50 m substantial (Perera et al.).",
    }.get(kind, "Footfall has no published value for this test; compare it with the person's own earlier ones.")
