"""What has really changed between two sessions, in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from footfall.findings.typical import in_a_list
from footfall.findings.wording import episodes_in_words
from footfall.measures.catalogue import Measures
from footfall.measures.catalogue.timed import TESTS
from footfall.measures.comparing.change import MEANINGFUL, Change, Hindrance
from footfall.measures.comparing.judge import Verdict, decimals_to_tell
from footfall.measures.comparing.reference import Mark
from footfall.measures.events.episodes import halts_and_hurries
from footfall.vocabulary import times

WITHIN_A_WALK = (
    "The thresholds come from the noise within a walk, which understates the noise between days: "
    "take a change that only just passes one with caution."
)
PUBLISHED = (
    "For speed, 0.05 m/s is a small meaningful change and 0.10 a substantial one; for the 6-minute walk, 20 m and 50 m "
    "(Perera et al., in older adults and after stroke). After stroke, faster walkers need 0.11 to 0.21 m/s to be sure "
    "(doi:10.3389/fneur.2023.1219505)."
)
_HINDRANCES = {
    Hindrance.DOUBT: "a doubt about a recording",
    Hindrance.CALIBRATION: "each day's calibration",
}


def _name(change: Change) -> str:
    title = change.reading.measure.title
    return title[0].lower() + title[1:]


def _sentence(change: Change) -> str:
    reading = change.reading.to_decimals(decimals_to_tell(change.after, [change.before], change.reading.decimals))
    before = reading.spelled(change.before, with_unit=reading.unit == "%")
    after = reading.spelled(change.after, with_unit=True).replace("/min", "steps a minute")
    if reading.measure.style == "asymmetry":
        crossed = change.before * change.after < 0 and min(abs(change.before), abs(change.after)) > change.threshold / 2
        return f"{reading.measure.title} went from {before} to {after}{': it has changed feet' * crossed}."
    size = ""
    if change.key in MEANINGFUL:
        substantial = abs(change.after - change.before) >= MEANINGFUL[change.key][1]
        size = f", a {'substantial' if substantial else 'small but meaningful'} change"
    return (
        f"{reading.measure.title} {'rose' if change.after > change.before else 'fell'} from {before} to {after}{size}."
    )


def _against_the_range(key: str, before: Sequence[Mark], after: Sequence[Mark]) -> str:
    """Which way is better is for the clinician to say; whether it left or entered the healthy range is a fact."""
    verdicts = [mark.verdict for mark in (*before, *after) if mark.aspect.key == key]
    if len(verdicts) < 2 or Verdict.CANNOT_TELL in verdicts or Verdict.OUTSIDE not in verdicts:
        return ""
    return f" It is {'still' if verdicts[0] is verdicts[1] else 'now'} {verdicts[1]} the range of healthy walkers."


def cause_of(change: Change) -> str:
    """What keeps it from being told."""
    if change.hindrance:
        return _HINDRANCES[change.hindrance]
    return (
        "the lack of a published threshold" if change.reading.measure.group == TESTS else change.detectable.cause.words
    )


def why(change: Change) -> str:
    """The reason for its verdict, in a sentence."""
    if change.verdict is Verdict.OUTSIDE:
        return "The difference is more than the strides and the insoles could cause."
    if change.verdict is Verdict.WITHIN:
        return "The difference is no more than one walk often shows within itself."
    if change.reading.measure.group == TESTS and not change.hindrance:
        return "No threshold is published for this test."
    return f"A change cannot be told from noise, because of {cause_of(change)}."


def what_changed(leading: list[Change], before: Sequence[Mark], after: Sequence[Mark]) -> list[str]:
    """``leading`` are the changes that may be named in the headline; the marks are each session's profile."""
    same, unsure = ([one for one in leading if one.verdict is kind] for kind in (Verdict.WITHIN, Verdict.CANNOT_TELL))
    said = [_sentence(change) + _against_the_range(change.key, before, after) for change in leading if change.changed]
    if not leading:
        return ["There are too few steps that can be trusted to tell a change in gait from noise."]
    if same:
        nothing = "Nothing that could be judged" if unsure else "Nothing"
        said = said or [f"{nothing} in pace, rhythm or symmetry has changed by more than its noise."]
        said.append(f"About the same: {in_a_list(list(map(_name, same)))}.")
    for cause in dict.fromkeys(map(cause_of, unsure)):
        names = [_name(change) for change in unsure if cause_of(change) == cause]
        said.append(f"Cannot tell, because of {cause}: {in_a_list(names)}.")
    return said


def untested_changes(changes: Sequence[Change]) -> list[str]:
    """A timed test with no published threshold may still have changed beyond all doubt, so both results are given."""
    return [
        f"{change.reading.measure.title} went from {change.reading.spelled(change.before)} to "
        f"{change.reading.spelled(change.after, with_unit=True)}; "
        + ("that is in doubt." if change.hindrance else "no threshold is published for it.")
        for change in changes
        if change.reading.measure.group == TESTS and (change.hindrance or change.key not in MEANINGFUL)
    ]


def beside_the_gait(before: Measures, after: Measures) -> Iterator[str]:
    """What steady strides say nothing of, and has no threshold: both figures are given, lest it pass for unchanged."""
    earlier, later = before["loadings_over_limit"], after["loadings_over_limit"]
    for side in after.scope.recording.feet:
        if later.of(side).mean > 0 or earlier.of(side).mean > 0 <= later.of(side).mean:
            foot = "The foot" if side == "unknown" else f"The {side} foot"
            then = f", against {earlier.text(side)} before" * (side in earlier.values)
            yield f"{foot} went over its weight-bearing limit {times(round(later.of(side).mean))}{then}."
    breaks = [episodes_in_words(halts_and_hurries(measures.scope)) or "none" for measures in (before, after)]
    if breaks[0] != breaks[1] and before.scope.summary.steps and after.scope.summary.steps:
        yield f"Left out of steady walking: {breaks[0]} before, and {breaks[1]} after."
    sways = [measures["sway_speed_mm_s"] for measures in (before, after)]
    if all(sways) and not (before.scope.summary.steps or after.scope.summary.steps):
        yield f"Sway went from {sways[0].text()} to {sways[1].text(with_unit=True)}; no threshold is published for it."
