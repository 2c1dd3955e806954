"""What the user changed, in one list for the findings, the report and comparisons."""

from __future__ import annotations

from footfall.analysis.counting import Analysis
from footfall.gait.steps.methods import METHODS
from footfall.vocabulary import counted, number


def counting_by_hand(analysis: Analysis) -> list[str]:
    """The changes that decide which steps count."""
    settings = analysis.settings
    start_s, end_s = settings.trim_s or (0, 0)
    changes = {
        f"the “{METHODS[settings.method].title}” method": settings.method != "auto",
        f"Γ = {settings.high or 0:g}": settings.high is not None,
        f"γ = {settings.low or 0:g}": settings.low is not None,
        "swing-through on crutches counted": settings.swing_through,
        f"trimmed to {number(start_s, 1)}–{number(end_s, 1)} s": settings.trim_s,
        f"{counted(len(settings.excluded), 'step')} excluded": settings.excluded,
        f"{counted(len(settings.restored), 'step')} restored": settings.restored,
        f"pass {', '.join(str(number + 1) for number in settings.left_out_passes)} left out": settings.left_out_passes,
    }
    return [words for words, applies in changes.items() if applies]


def changes_by_hand(analysis: Analysis) -> list[str]:
    settings = analysis.settings
    changes = {
        f"loads in kg and body weights scaled by {analysis.load_scale:.2f} to the body mass": analysis.load_scale != 1,
        "regions adjusted": settings.region_fits,
        "activities labelled": settings.edits,
        "distance typed in": settings.distance_m,
    }
    return counting_by_hand(analysis) + [words for words, applies in changes.items() if applies]


def said_by_hand(analysis: Analysis) -> list[str]:
    changes = changes_by_hand(analysis)
    return [f"Changed by hand: {', '.join(changes)}."] if changes else []
