"""What changed from one session to another."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from footfall.findings._wording import is_doubted
from footfall.measures._catalogue import BOTH
from footfall.measures.parameters import symmetry_index
from footfall.study import Study
from footfall.vocabulary import FORMAT_TITLES, activity_title

_NOTABLE_PCT = 3.0
_TOLD = (
    "cadence_spm",
    "steady_speed_m_s",
    "average_speed_m_s",
    "stance_time_asymmetry_pct",
    "peak_load_asymmetry_pct",
    "double_support_pct",
)


@dataclass(frozen=True)
class Comparison:
    """``table`` has a row for each parameter and foot.

    ``spread`` is the pooled stride-to-stride deviation, and ``clear`` marks a change larger than it.
    """

    table: pd.DataFrame
    findings: list[str]
    warnings: list[str]
    same_scale: bool


def compare(before: Study, after: Study) -> Comparison:
    pairs = side_pairs(before, after)
    same_scale = (before.foot.unit, before.foot.load_unit) == (after.foot.unit, after.foot.load_unit)
    rows = []
    for key in before.parameters.index.intersection(after.parameters.index, sort=False):
        one, two = before.parameters.loc[key], after.parameters.loc[key]
        for first, second in pairs if one["unit"] == two["unit"] else ():
            means, sds = (
                (one[f"{first}_mean"], two[f"{second}_mean"]),
                (one[f"{first}_sd"], two[f"{second}_sd"]),
            )
            spread = float(np.sqrt(np.mean(np.square(sds))))
            rows.append(
                {"key": key, "side": second, **one[["group", "title", "meaning", "unit", "decimals"]]}
                | {"before": means[0], "before_sd": sds[0], "after": means[1], "after_sd": sds[1]}
                | {
                    "change": means[1] - means[0],
                    "spread": spread,
                    "clear": bool(abs(means[1] - means[0]) > spread),
                }
            )
    table = pd.DataFrame(rows)
    return Comparison(table, _findings(before, after), _warnings(before, after, same_scale, pairs), same_scale)


def side_pairs(before: Study, after: Study) -> list[tuple[str, str]]:
    """Which foot of the first session is held against which of the second."""
    first, second = list(before.recording.feet), list(after.recording.feet)
    shared = [(side, side) for side in first if side in second]
    return shared or [(first[0], second[0])]


def asymmetry_pct(study: Study, key: str) -> float:
    """How far the feet differ in a parameter, whichever way; NaN where they cannot be compared."""
    return abs(float(study.parameters["symmetry_pct"].get(key, np.nan)))


def trends(studies: list[Study]) -> dict[str, dict[str, list[float]]]:
    """By title, a value for each visit: for "both" feet together, or by side."""
    sides = sorted({side for study in studies for side in study.recording.feet})
    speed = "steady_speed_m_s" if all(study.measures["steady_speed_m_s"] for study in studies) else "average_speed_m_s"
    wanted = {"cadence_spm": [BOTH], speed: [BOTH], "stance_time_asymmetry_pct": [BOTH]}
    wanted |= {"stance_time_s": sides, "stride_time_cv_pct": sides}
    wanted |= {"peak_load": sides} if all(study.foot.load_unit == "N" for study in studies) else {}
    found = {}
    for key, own in wanted.items():
        readings = [study.measures[key] for study in studies]
        title = readings[0].heading + " (%, + is left)" * (readings[0].measure.style == "asymmetry") if studies else key
        found[title] = {side: [reading.of(side).mean for reading in readings] for side in own}
    return found


def _findings(before: Study, after: Study) -> list[str]:
    sentences = []
    for key in _TOLD:
        one, two = before.measures[key], after.measures[key]
        if not np.isfinite(one.both + two.both) or is_doubted(key, [*before.doubts, *after.doubts]):
            continue
        title, in_points = one.measure.title, one.unit == "%"
        values = one.text(with_unit=in_points), two.text(with_unit=True).replace("/min", "steps a minute")
        if abs(two.both - one.both if in_points else symmetry_index(one.both, two.both)) <= _NOTABLE_PCT:
            sentences.append(f"{title} is about the same: {values[0]}, then {values[1]}.")
        else:
            went = "went" if one.measure.style == "asymmetry" else "rose" if two.both > one.both else "fell"
            sentences.append(f"{title} {went} from {values[0]} to {values[1]}.")
    return sentences or ["One of these sessions has too few steps to compare, or is in doubt."]


def _main_activities(study: Study) -> str:
    steps = study.activities.set_index("label")["steps"]
    return " and ".join(sorted(activity_title(label).lower() for label in steps.index[steps > 0.15 * steps.sum()]))


def _warnings(before: Study, after: Study, same_scale: bool, pairs: list[tuple[str, str]]) -> list[str]:
    warnings = []
    devices = [f"{FORMAT_TITLES[one.recording.format]} ({len(one.foot.channels)} a foot)" for one in (before, after)]
    if devices[0] != devices[1]:
        warnings.append(
            f"The devices differ, {devices[0]} against {devices[1]}: some of the change may come from that."
        )
    if not same_scale:
        warnings.append(f"The units differ ({before.foot.unit} and {after.foot.unit}), so pressures are not compared.")
    elif before.foot.unit == "counts":
        warnings.append("The sensors are uncalibrated, so a change in their readings need not be a change in load.")
    if before.analysis.settings.method != after.analysis.settings.method:
        warnings.append("The sessions use different step-counting methods.")
    mains = [_main_activities(study) for study in (before, after)]
    if all(mains) and mains[0] != mains[1]:
        warnings.append(f"The activities differ, {mains[0]} against {mains[1]}: some of the change may come from that.")
    if any(first != second for first, second in pairs):
        warnings.append("The sessions share no named foot, so one foot of each is compared.")
    return warnings
