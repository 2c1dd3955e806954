"""Left against right at two visits, in lay words."""

from __future__ import annotations

from footfall.findings.wording import is_doubted
from footfall.measures.comparing.judge import Verdict
from footfall.measures.comparing.reference import STANCE_ASYMMETRY
from footfall.present.comparison import Comparison
from footfall.study import Study

_DRAWN = ("peak_load", "stance_time_s", "stance_pct")


def can_be_drawn(study: Study) -> bool:
    """Whether both feet have a calibrated load and a time on the ground, and no doubt bears on either."""
    has_both = all({"left", "right"} <= study.measures[key].values.keys() for key in _DRAWN)
    is_sure = not any(is_doubted(key, study.doubts) for key in (*_DRAWN, STANCE_ASYMMETRY.key))
    return has_both and is_sure and study.foot.load_unit == "N" and all(map(len, study.load_curves.values()))


def _at_one_visit(study: Study) -> str:
    verdict = next((mark.verdict for mark in study.profile if mark.aspect.key == STANCE_ASYMMETRY.key), None)
    if verdict is Verdict.OUTSIDE:
        longer, shorter = ("left", "right") if study.measures[STANCE_ASYMMETRY.key].both > 0 else ("right", "left")
        return f"the {longer} foot stayed down longer than the {shorter}"
    if verdict is Verdict.WITHIN:
        return "both stayed down about as long"
    return ""


def has_changed(found: Comparison) -> bool:
    """Whether the gap between the feet's times on the ground has."""
    return any(one.key == STANCE_ASYMMETRY.key and one.changed for one in found.leading)


def in_lay_words(before: Study, after: Study, found: Comparison) -> str:
    """Only what the verdicts say, and only of time on the ground, which no calibration can move."""
    change = next((one for one in found.leading if one.key == STANCE_ASYMMETRY.key), None)
    if change is None or change.verdict is Verdict.CANNOT_TELL:
        course = "It cannot be told whether the gap between the feet's times has changed."
    elif not change.changed:
        course = "The gap between the feet's times is about the same."
    elif change.before * change.after < 0 and min(abs(change.before), abs(change.after)) > change.threshold / 2:
        course = "The longer time on the ground has changed feet."
    else:
        course = f"The feet have become {'more' if abs(change.after) < abs(change.before) else 'less'} alike."
    visits = {"Before": _at_one_visit(before), "After": _at_one_visit(after)}
    return " ".join([course, *(f"{when}, {words}." for when, words in visits.items() if words)])
