"""A session's answer in at most three short lines: what the person did, what matters most, and what limits it.

Each line is the first that applies of a ranked list. None gives a number that a tile gives, and whatever a line leaves
out is among the ``wording.sentences`` or the caveats.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from footfall.findings.bearing import HEAVIEST, Bearing, bearing_in_brief
from footfall.findings.by_hand import counting_by_hand, said_by_hand
from footfall.findings.caveats import Caveats, in_brief
from footfall.findings.done import the_person_did
from footfall.findings.doubts import Doubt
from footfall.findings.timed import results_in_brief, screen_in_brief
from footfall.findings.typical import (
    not_judged_in_brief,
    standing_out_in_brief,
    stays_longer,
    whom_the_ranges_miss,
    within_in_brief,
)
from footfall.findings.wording import episodes_in_words, heavier_side, is_doubted
from footfall.gait.quality import Quality
from footfall.measures.catalogue import Measures
from footfall.measures.catalogue.places import peaks_by_place, place_in_words
from footfall.measures.comparing.change import LOAD_ASYMMETRY
from footfall.measures.comparing.cohort import Reference
from footfall.measures.comparing.judge import Verdict, decimals_to_tell
from footfall.measures.comparing.reference import STANCE_ASYMMETRY, Mark, mark_of, why_no_reference
from footfall.measures.events.episodes import Episode, halts_and_hurries


@dataclass(frozen=True)
class Answer:
    """``matters`` and ``limits`` may be empty."""

    done: str
    matters: str
    limits: str

    @property
    def lines(self) -> list[str]:
        return [line for line in (self.done, self.matters, self.limits) if line]


@dataclass(frozen=True)
class Grounds:
    """The verdicts that an answer is chosen from. ``own`` is the clinic's reference, if one applies."""

    measures: Measures
    doubts: Sequence[Doubt]
    caveats: Caveats
    marks: list[Mark]
    own: Reference | None
    quality: Mapping[str, Quality]

    def trusts(self, key: str) -> bool:
        return not is_doubted(key, self.doubts)

    @property
    def deeds_are_in_doubt(self) -> bool:
        return any(doubt.undermines & {"activities", "count"} for doubt in self.doubts)

    @cached_property
    def bearing(self) -> Bearing | None:
        return bearing_in_brief(self.measures, in_doubt=not self.trusts(HEAVIEST), quality=self.quality)

    @cached_property
    def stance(self) -> Mark | None:
        """Left against right, which is told even where the other ranges do not apply."""
        return mark_of(STANCE_ASYMMETRY, self.measures, self.own) if self.trusts(STANCE_ASYMMETRY.key) else None

    @cached_property
    def breaks(self) -> list[Episode]:
        """The stops and bursts in a walk that is otherwise found typical."""
        is_typical = any(mark.verdict is Verdict.WITHIN for mark in self.marks)
        is_typical &= not any(mark.flagged for mark in self.marks)
        return halts_and_hurries(self.measures.scope) if is_typical else []


Rule = Callable[[Grounds], Iterator[str]]


def answer(grounds: Grounds) -> Answer:
    return Answer(*(_first(rules, grounds) for rules in (_DONE, _MATTERS, _LIMITS)))


def _first(rules: Sequence[Rule], grounds: Grounds) -> str:
    return next((line for rule in rules for line in rule(grounds) if line), "")


def _deeds(grounds: Grounds) -> Iterator[str]:
    if grounds.deeds_are_in_doubt:
        yield "What the person did cannot be told until the doubt is settled."
    elif said := the_person_did(grounds.measures, beside_tiles=True):
        yield f"{said}."
    elif grounds.measures["steps"].both:
        yield "The person took steps."
    else:
        yield f"No walking was found in this {'recording' if grounds.measures.scope.whole else 'part'}."


def _bearing_if(verdict: Verdict) -> Rule:
    def rule(grounds: Grounds) -> Iterator[str]:
        if grounds.bearing and grounds.bearing.verdict is verdict:
            yield grounds.bearing.words

    return rule


def _highest_peak(grounds: Grounds, over_kpa: float = 0) -> Iterator[str]:
    """The place with the highest mean peak, if pressure is calibrated and that peak is over ``over_kpa``."""
    if grounds.measures.scope.foot.unit != "kPa" or not grounds.trusts("region_heel_peak"):
        return
    for (side, place), reading in list(peaks_by_place(grounds.measures).items())[:1]:
        if (peak_kpa := reading.of(side).mean) > over_kpa:
            printed = reading.to_decimals(decimals_to_tell(peak_kpa, [over_kpa], reading.decimals))
            yield f"under the {place_in_words(side, place)}: {printed.text(side, with_unit=True)} in a mean step"


def _over_a_typed_pressure_limit(grounds: Grounds) -> Iterator[str]:
    """Healthy feet pass the usual limit too, so only one that the clinician set comes before the gait."""
    if limit_kpa := grounds.measures.scope.analysis.settings.pressure_limit_kpa:
        yield from (
            f"Pressure is over the {limit_kpa:g} kPa limit {peak}." for peak in _highest_peak(grounds, limit_kpa)
        )


def _stance_if(verdict: Verdict) -> Rule:
    def rule(grounds: Grounds) -> Iterator[str]:
        if grounds.stance and grounds.stance.verdict is verdict:
            is_even = verdict is Verdict.WITHIN
            yield (
                "Both feet stay down about equally long."
                if is_even
                else f"{stays_longer(grounds.stance).capitalize()}."
            )

    return rule


def _unequal_loads(grounds: Grounds) -> Iterator[str]:
    if grounds.trusts(LOAD_ASYMMETRY) and (side := heavier_side(grounds.measures)):
        yield f"The {side} insole reads the higher peak load; unequal calibration would show the same."


def _standing_share(grounds: Grounds) -> Iterator[str]:
    share = grounds.measures["standing_share_pct"]
    if share and not grounds.measures["steps"].both and grounds.trusts("standing_share_pct"):
        yield f"The left foot carried {share.text('left')}% of the load, and the right {share.text('right')}%."


def _held_back(grounds: Grounds) -> Iterator[str]:
    if any(doubt.undermines for doubt in grounds.doubts) and not grounds.deeds_are_in_doubt:
        yield "Findings that rest on a doubt are held back until it is settled."


def _counted_by_hand(grounds: Grounds) -> Iterator[str]:
    if changes := counting_by_hand(grounds.measures.scope.analysis):
        yield f"Changed by hand: {', '.join(changes)}."


def _breaks(grounds: Grounds) -> Iterator[str]:
    if grounds.breaks:
        yield f"The averages leave out {episodes_in_words(grounds.breaks)}."


def _no_ranges(grounds: Grounds) -> Iterator[str]:
    if grounds.measures["steps"].both and not grounds.measures.scope.has_gait:
        yield "The steps make no steady walk, so there is no cadence or speed."
    elif grounds.measures["steps"].both:
        yield why_no_reference(grounds.measures) or ""


def _one_insole(grounds: Grounds) -> Iterator[str]:
    if grounds.measures.scope.summary.estimated:
        yield "With one insole, left and right cannot be compared."


_DONE: tuple[Rule, ...] = (lambda grounds: results_in_brief(grounds.measures, grounds.doubts), _deeds)
# Safety first, then what the clinician asked about, then what stands out in the gait, and last what does not.
_MATTERS: tuple[Rule, ...] = (
    _bearing_if(Verdict.OUTSIDE),
    lambda grounds: screen_in_brief(grounds.measures, grounds.doubts),
    _over_a_typed_pressure_limit,
    _bearing_if(Verdict.WITHIN),
    lambda grounds: standing_out_in_brief(grounds.marks),
    _stance_if(Verdict.OUTSIDE),
    _unequal_loads,
    lambda grounds: within_in_brief(grounds.marks, has_breaks=bool(grounds.breaks)),
    _stance_if(Verdict.WITHIN),
    _standing_share,
    lambda grounds: (f"Pressure is highest {peak}." for peak in _highest_peak(grounds)),
)
# What could overturn the line above comes before what only narrows it.
_LIMITS: tuple[Rule, ...] = (
    _bearing_if(Verdict.CANNOT_TELL),
    _counted_by_hand,
    _held_back,
    lambda grounds: whom_the_ranges_miss(grounds.marks, grounds.measures.scope.analysis.settings, grounds.own),
    _breaks,
    lambda grounds: map(in_brief, grounds.caveats.problems),
    _no_ranges,
    lambda grounds: not_judged_in_brief(grounds.marks),
    _one_insole,
    lambda grounds: iter(said_by_hand(grounds.measures.scope.analysis)),
)
