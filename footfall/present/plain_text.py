"""A session's answer as plain text, to paste into the notes."""

from __future__ import annotations

from footfall.findings.wording import episodes_in_words
from footfall.present.selection import in_words
from footfall.present.tables import headlines
from footfall.present.typical import profile_lines, trial_cells
from footfall.study import Study
from footfall.vocabulary import DISCLAIMER


def summary_text(study: Study, identity: dict[str, str]) -> str:
    about = [identity.get(key, "") for key in ("Patient", "Session", "Date")]
    lines = [" · ".join(filter(None, [*about, in_words(study), "simulated data" * study.recording.simulated]))]
    lines += [f"Doubt: {doubt.text}" for doubt in study.doubts]
    lines += [*study.answer.lines, ""]
    lines += [f"{one.title}: {one.in_words}" for one in headlines(study)]
    lines += [
        f"{one.title}: {one.value} (reference {one.ends[0]} to {one.ends[1]}; {one.verdict})"
        for one in profile_lines(study)
        if one.place is not None
    ]
    lines += [f"{name}: {result}" for name, _, result in trial_cells(study).rows]
    lines += [f"Left out of the averages: {episodes_in_words(study.episodes)}."] * bool(study.episodes)
    return "\n".join([*lines, "", f"In full: {' '.join(study.findings)}", "", DISCLAIMER])
