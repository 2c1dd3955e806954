"""A time range or an activity, chosen on the page or by a flag."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Mapping

from footfall.errors import FootfallError
from footfall.study import Study
from footfall.vocabulary import activity_title, canonical_label, number


def label_token(label: str) -> str:
    """Stands for a label in an address, where a user's own words would end up in a proxy's log."""
    return hashlib.sha256(label.encode(errors="replace")).hexdigest()[:12]


def chosen(study: Study, from_s: float | None, to_s: float | None, activity: str | None) -> Study:
    """The part asked for. One that the session does not have is refused."""
    window_s, (first_s, last_s) = None, study.analysis.span_s
    source = "recording" if study.whole else "selection"
    if from_s is not None or to_s is not None:
        window_s = (first_s if from_s is None else from_s, math.inf if to_s is None else to_s)
        if not (window_s[0] >= 0 and window_s[0] < min(window_s[1], last_s) and window_s[1] > first_s):
            raise FootfallError(
                f"The range must start before it ends, and within the {source} ({first_s:,.1f}–{last_s:,.1f} s)."
            )
    if activity is not None:
        labels = list(study.analysis.bouts["label"].unique())
        named = (activity, canonical_label(activity))
        activity = next((one for one in labels if one in named or label_token(one) == named[0]), None)
        if activity is None:
            raise FootfallError(f"The {source} has no such activity; it has {', '.join(labels[:12])}.")
    return study.select(window_s=window_s, activity=activity)


def as_query(window_s: tuple[float, float] | None, activity: str | None) -> dict[str, str]:
    """A selection as it stands in an address."""
    query = {"from": str(max(window_s[0], 0)), "to": str(window_s[1])} if window_s else {}
    return query | ({"activity": label_token(activity)} if activity else {})


def from_query(study: Study, query: Mapping[str, object]) -> Study:
    """The part that an address asks for."""

    def seconds(name: str) -> float | None:
        try:
            return float(str(query[name])) if name in query else None
        except ValueError as error:
            raise FootfallError(f"“{name}” takes a number of seconds.") from error

    return chosen(study, seconds("from"), seconds("to"), str(query["activity"]) if "activity" in query else None)


def in_words(study: Study) -> str:
    """Empty for a whole session."""
    during = f"{number(study.window_s[0], 1)}–{number(study.window_s[1], 1)} s" if study.window_s else ""
    if study.activity is None:
        return during
    return f"{activity_title(study.activity)}, {during}" if during else f"{activity_title(study.activity)} only"
