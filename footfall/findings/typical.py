"""What stands out against healthy walkers, what cannot be told, and why, in words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from footfall.analysis.settings import Settings
from footfall.measures.catalogue import Reading
from footfall.measures.comparing.cohort import ADULT_YEARS, Reference, cohort
from footfall.measures.comparing.judge import Verdict, decimals_to_tell
from footfall.measures.comparing.own_reference import ENOUGH_WALKERS, device_of
from footfall.measures.comparing.reference import ASPECTS, STANCE_ASYMMETRY, STEADY_SPEED, Mark, Obstacle
from footfall.measures.instrument import Cause
from footfall.model.recording import Recording
from footfall.vocabulary import condition_title

_COUNTS = ("one thing stands", "two things stand", "three things stand")
_DOMAINS = frozenset(aspect.domain for aspect in ASPECTS)
_GRAVEST_FIRST = (Verdict.OUTSIDE, Verdict.CANNOT_TELL, Verdict.WITHIN)
MOST_CAUSES = 2  # named in one sentence; the profile gives each measure's
# What is in the way, and what would settle it.
_OBSTACLES = {
    Obstacle.DOUBT: ("the doubt about the recording", "settling the doubt"),
    Obstacle.AGE: ("the walker's age", "a reference from walkers of that age"),
    Obstacle.UNSTEADY: Cause.STRIDES.value,
}
# A measure outside its range, without its number; the gap takes "slow" or "quick".
_CLAUSES = {
    STEADY_SPEED: "the walk is slow",
    "steady_cadence_spm": "the steps are {}",
    "double_support_pct": "much time is spent on both feet",
    "stride_time_cv_pct": "the strides are irregular",
    "swing_time_cv_pct": "the swings are irregular",
    "phase_coordination_pct": "the feet take turns unevenly",
}


def in_a_list(parts: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


def as_printed(mark: Mark) -> Reading:
    """Its reading, with enough decimals that a value outside the band never prints as the band's end."""
    decimals = decimals_to_tell(mark.value, (mark.band.low, mark.band.high), mark.reading.decimals)
    return mark.reading.to_decimals(decimals) if mark.verdict is Verdict.OUTSIDE else mark.reading


def cause_and_remedy(mark: Mark) -> tuple[str, str]:
    if mark.obstacle is Obstacle.LACKING:
        return "what the insoles lack", str(mark.reading.lacks)
    return _OBSTACLES[mark.obstacle] if mark.obstacle else mark.margin.cause.value


def why(mark: Mark) -> str:
    """The reason for its verdict, in a sentence."""
    if mark.verdict is Verdict.CANNOT_TELL:
        cause, remedy = cause_and_remedy(mark)
        opening = "It cannot be judged" if mark.obstacle else "Its margin reaches across the limit"
        return f"{opening}, because of {cause}; it would take {remedy}."
    if mark.goes_with_pace:
        return "It is beyond the range, as it is in healthy people who walk slowly."
    if mark.verdict is Verdict.OUTSIDE:
        return "It is beyond the range by more than the recording could cause."
    if mark.band.low <= mark.value <= mark.band.high:
        return "It is within the range, whatever the recording could cause."
    return f"It is {'lower' if mark.value < mark.band.low else 'higher'} than in most, which is no finding."


def _named(mark: Mark) -> str:
    return mark.standing_out.format(as_printed(mark).text(with_unit=True).replace("/min", "a minute"))


def _subjects(chosen: Sequence[Mark], marks: Sequence[Mark]) -> str:
    """Their titles, or a domain's name for all of it that the recording has."""
    keys = {mark.aspect.key for mark in chosen}
    split = {mark.aspect.domain for mark in marks if mark.aspect.key not in keys and not mark.reading.lacks}
    names = (mark.reading.measure.title if mark.aspect.domain in split else mark.aspect.domain for mark in chosen)
    return in_a_list([name.lower() for name in dict.fromkeys(names)])


def _not_judged(marks: Sequence[Mark]) -> Iterator[str]:
    """What cannot be told and why, and what would settle it."""
    unsure = [mark for mark in marks if mark.verdict is Verdict.CANNOT_TELL and mark.obstacle is not Obstacle.LACKING]
    if unsure:
        commonest = [pair for pair, _ in Counter(map(cause_and_remedy, unsure)).most_common(MOST_CAUSES)]
        causes, remedies = (" and ".join(words) for words in zip(*commonest, strict=True))
        subjects = _capitalised(_subjects(unsure, marks))
        yield f"{subjects} could not be judged, because of {causes}; it would take {remedies}."
    yield from lacking_in_words(marks)


def domains_with(verdict: Verdict, marks: Sequence[Mark]) -> list[str]:
    """The domains whose gravest verdict is this one, among the measures that the insoles can give.

    The answer speaks of whole domains, so that none is both found typical and not judged.
    """
    verdicts: dict[str, list[Verdict]] = {}
    for mark in marks:
        if mark.obstacle is not Obstacle.LACKING:
            verdicts.setdefault(mark.aspect.domain, []).append(mark.verdict)
    return [domain for domain, own in verdicts.items() if min(own, key=_GRAVEST_FIRST.index) is verdict]


def share_with(verdict: Verdict, marks: Sequence[Mark]) -> float:
    """The share of all the domains that have this verdict."""
    return len(domains_with(verdict, marks)) / len(_DOMAINS)


def not_judged_in_brief(marks: Sequence[Mark]) -> Iterator[str]:
    """The domains that cannot be told, and the commonest cause. What a doubt holds back is told with the doubt."""
    domains = domains_with(Verdict.CANNOT_TELL, marks)
    unsure = [
        mark
        for mark in marks
        if mark.aspect.domain in domains
        and mark.verdict is Verdict.CANNOT_TELL
        and mark.obstacle not in (Obstacle.LACKING, Obstacle.DOUBT)
    ]
    if not unsure:
        return
    (cause, _), _ = Counter(map(cause_and_remedy, unsure)).most_common(1)[0]
    named = list(dict.fromkeys(mark.aspect.domain for mark in unsure))
    if len(named) == len(_DOMAINS):
        yield f"Whether the walk is typical cannot be told: {cause}."
        return
    is_partly_judged = any(mark.aspect.domain in named and mark.verdict is Verdict.WITHIN for mark in marks)
    yield f"{in_a_list(named).capitalize()} could not be {'fully ' * is_partly_judged}judged: {cause}."


def lacking_in_words(marks: Sequence[Mark]) -> Iterator[str]:
    judged = {mark.aspect.domain for mark in marks if not mark.reading.lacks}
    if lacking := [mark for mark in marks if mark.aspect.domain not in judged]:
        domains = in_a_list(list(dict.fromkeys(mark.aspect.domain.lower() for mark in lacking)))
        yield f"Judging {domains} would take {lacking[0].reading.lacks}."


def _with_the_pace(marks: Sequence[Mark]) -> Iterator[str]:
    slowed = [mark for mark in marks if mark.goes_with_pace]
    names = ["variability" if mark.aspect.logged else mark.reading.measure.title.lower() for mark in slowed]
    if names := list(dict.fromkeys(names)):
        verbs = ("are", "go") if len(names) > 1 else ("is", "goes")
        yield f"{_capitalised(in_a_list(names))} {verbs[0]} high too, and {verbs[1]} with a slow walk."


def outside_their_ages(settings: Settings, walkers: Reference) -> Iterator[str]:
    age_years = settings.age_years
    if not walkers.suits(age_years):
        is_child = age_years is not None and age_years < ADULT_YEARS
        who, ranges = ("A child", "adults'") if is_child else ("An adult", "children's")
        yield f"{who} is not held against {ranges} ranges; it would take {_OBSTACLES[Obstacle.AGE][1]}."
    elif age_years is not None and walkers.ages and not walkers.ages[0] <= age_years < walkers.ages[1] + 1:
        than = "younger" if age_years < walkers.ages[0] else "older"
        yield f"At about {age_years:.0f}, this person is {than} than the healthy walkers, so the ranges may not fit."


def standing_out(marks: list[Mark], settings: Settings, own: Reference | None = None) -> Iterator[str]:
    """The first sentence names what is flagged, if anything is."""
    walkers = own or cohort().reference
    flagged = sorted((mark for mark in marks if mark.flagged), key=lambda mark: -abs(mark.deviations))
    within = [mark for mark in marks if mark.verdict is Verdict.WITHIN]
    against = f"Against {walkers.in_words}"
    if flagged:
        most = " most" * any(mark.standing_out and not (mark.flagged or mark.goes_with_pace) for mark in marks)
        yield f"{against}, {_COUNTS[len(flagged) - 1]} out{most}: {in_a_list(list(map(_named, flagged)))}."
        yield from _with_the_pace(marks)
    elif within:
        yield f"{against}, nothing stands out in {_subjects(within, marks)}."
    if not flagged and walkers.suits(settings.age_years):
        yield from _not_judged(marks)
    yield from whom_the_ranges_miss(marks, settings, own)


def stays_longer(stance: Mark) -> str:
    longer, shorter = ("left", "right") if stance.value > 0 else ("right", "left")
    return f"the {longer} foot stays down longer than the {shorter}"


def _clause(mark: Mark) -> str:
    if mark.aspect is STANCE_ASYMMETRY:
        return stays_longer(mark)
    return _CLAUSES[mark.aspect.key].format("slow" if mark.value < mark.band.low else "quick")


def standing_out_in_brief(marks: Sequence[Mark]) -> Iterator[str]:
    """A clause for each domain that is flagged, the furthest out first. Its plainest measure speaks for it."""
    flagged = sorted((mark for mark in marks if mark.flagged), key=lambda mark: -abs(mark.deviations))
    outside = [mark for mark in marks if mark.standing_out and not mark.goes_with_pace]
    plainest = {mark.aspect.domain: mark for mark in reversed(outside)}
    if domains := dict.fromkeys(mark.aspect.domain for mark in flagged):
        *first, last = (_clause(plainest[domain]) for domain in domains)
        yield _capitalised(f"{', '.join(first)}, and {last}." if first else f"{last}.")


def within_in_brief(marks: Sequence[Mark], *, has_breaks: bool) -> Iterator[str]:
    if domains := domains_with(Verdict.WITHIN, marks):
        opening = "While the walk is steady" if has_breaks else "Against healthy walkers"
        yield f"{opening}, nothing stands out in {in_a_list(domains).lower()}."


def whom_the_ranges_miss(marks: Sequence[Mark], settings: Settings, own: Reference | None = None) -> Iterator[str]:
    """Why the ranges may not suit this person or this walk."""
    walkers = own or cohort().reference
    is_judged = any(mark.flagged or mark.verdict is Verdict.WITHIN for mark in marks)
    if is_judged or (marks and not walkers.suits(settings.age_years)):
        yield from outside_their_ages(settings, walkers)
    if settings.condition and is_judged:
        yield f"The ranges are for usual walking, and this was “{condition_title(settings.condition)}”."
    if own and is_judged:
        yield from too_few(own)


def too_few(own: Reference) -> Iterator[str]:
    if own.people < ENOUGH_WALKERS:
        yield f"{own.people} walkers are too few for firm ranges, so these are wide; it takes {ENOUGH_WALKERS}."


def for_another_device(own: Reference | None, recording: Recording) -> list[str]:
    if not own or own.device == device_of(recording):
        return []
    return [
        f"The clinic's reference is for other insoles ({own.device}) than these ({device_of(recording)}), so the "
        "public ranges are used."
    ]


def whom_it_describes(settings: Settings, own: Reference | None = None) -> str:
    public = cohort().reference
    women = public.women or 0
    whom = (
        f"{public.in_words} ({women} women, {public.people - women} men) who walked at their own pace on level "
        f"ground: the controls of {public.source}."
    )
    if own:
        whom = f"{own.in_words} on these insoles ({own.device})."
        if any(aspect.key not in own.ranges for aspect in ASPECTS):
            whom += f" What those walks lack is held against {public.in_words}."
    return " ".join(
        [
            f"The bands are where 98% of healthy walkers are expected to lie, from {whom}",
            *(too_few(own) if own else ()),
            "They already allow for the whiskers of those walks. A value outside one is no diagnosis.",
            *outside_their_ages(settings, own or public),
        ]
    )
