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
from footfall.findings.done import stretches_of_the_gait, the_person_did
from footfall.findings.doubts import Doubt
from footfall.findings.timed import results_in_brief, screen_in_brief
from footfall.findings.typical import (
    in_a_list,
    lacking_in_words,
    not_judged_in_brief,
    share_with,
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
from footfall.measures.pressure.regions import DEFAULT_LIMIT_KPA

FAR_OVER_LIMIT_RATIO = 2.0  # healthy feet often pass the usual limit, so only twice it comes before the gait; chosen
MUCH_UNTOLD_SHARE_OF_DOMAINS = 0.5  # from here on, a reassurance about the rest would pass for more than it is
# What a doubt's topics are called when their findings are held back. Any other topic is a timed test.
_HELD_BACK = {"timing": "timing", "both_feet": "timing", "load": "load", "regions": "pressure", "distance": "speed"}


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
    elif said := stretches_of_the_gait(grounds.measures.scope) or the_person_did(grounds.measures, beside_tiles=True):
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


def _highest_peak(grounds: Grounds, over_kpa: float = 0) -> Iterator[tuple[str, str]]:
    """The place with the highest mean peak, and that peak, if pressure is calibrated and it is over ``over_kpa``."""
    if grounds.measures.scope.foot.unit != "kPa" or not grounds.trusts("region_heel_peak"):
        return
    for (side, place), reading in list(peaks_by_place(grounds.measures).items())[:1]:
        if (peak := reading.of(side)).mean > over_kpa:
            printed = reading.to_decimals(decimals_to_tell(peak.mean, [over_kpa], reading.decimals))
            yield place_in_words(side, place), printed.text(side, with_unit=True) + " on average" * (peak.count > 1)


def _over_the_pressure_limit(grounds: Grounds) -> Iterator[str]:
    """Any peak over a limit that the clinician set, but only one far over the usual limit."""
    typed_kpa = grounds.measures.scope.analysis.settings.pressure_limit_kpa
    over = f"over the {typed_kpa:g}" if typed_kpa else f"far over the {DEFAULT_LIMIT_KPA:g}"
    for place, peak in _highest_peak(grounds, typed_kpa or FAR_OVER_LIMIT_RATIO * DEFAULT_LIMIT_KPA):
        yield f"The {place} peaks at {peak}, {over} kPa limit."


def _highest_pressure(grounds: Grounds) -> Iterator[str]:
    for place, peak in _highest_peak(grounds):
        yield f"Pressure is highest under the {place}: {peak}."


def _typical(grounds: Grounds) -> Iterator[str]:
    return within_in_brief(grounds.marks, has_breaks=bool(grounds.breaks))


def _mostly_typical(grounds: Grounds) -> Iterator[str]:
    if 1 - share_with(Verdict.WITHIN, grounds.marks) < MUCH_UNTOLD_SHARE_OF_DOMAINS:
        yield from _typical(grounds)


def _much_not_judged(grounds: Grounds) -> Iterator[str]:
    if share_with(Verdict.CANNOT_TELL, grounds.marks) >= MUCH_UNTOLD_SHARE_OF_DOMAINS:
        yield from not_judged_in_brief(grounds.marks)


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
        yield f"The {side} foot takes the higher peak load, if both insoles read alike."


def _standing_share(grounds: Grounds) -> Iterator[str]:
    share = grounds.measures["standing_share_pct"]
    if share and not grounds.measures["steps"].both and grounds.trusts("standing_share_pct"):
        yield f"The left foot carried {share.text('left')}% of the load, and the right {share.text('right')}%."


def _held_back(grounds: Grounds) -> Iterator[str]:
    topics = sorted({topic for doubt in grounds.doubts for topic in doubt.undermines})
    if topics and not grounds.deeds_are_in_doubt:
        names = dict.fromkeys(_HELD_BACK.get(topic, "the timed test") for topic in topics)
        yield f"Findings on {in_a_list(list(names))} are held back until the doubt is settled."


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
# A reassurance about a small part of the gait says less than the highest pressure does.
_MATTERS: tuple[Rule, ...] = (
    _bearing_if(Verdict.OUTSIDE),
    lambda grounds: screen_in_brief(grounds.measures, grounds.doubts),
    _over_the_pressure_limit,
    _bearing_if(Verdict.WITHIN),
    lambda grounds: standing_out_in_brief(grounds.marks),
    _stance_if(Verdict.OUTSIDE),
    _unequal_loads,
    _mostly_typical,
    _standing_share,
    _highest_pressure,
    _typical,
    _stance_if(Verdict.WITHIN),
)
# What could overturn the line above comes before what only narrows it.
_LIMITS: tuple[Rule, ...] = (
    _bearing_if(Verdict.CANNOT_TELL),
    _counted_by_hand,
    lambda grounds: whom_the_ranges_miss(grounds.marks, grounds.measures.scope.analysis.settings, grounds.own),
    _breaks,
    _much_not_judged,
    _held_back,
    lambda grounds: map(in_brief, grounds.caveats.problems),
    _no_ranges,
    lambda grounds: not_judged_in_brief(grounds.marks),
    _one_insole,
    lambda grounds: lacking_in_words(grounds.marks),
    lambda grounds: iter(said_by_hand(grounds.measures.scope.analysis)),
)
