"""Tables as text cells, so that the page and the report show the same figures in the same words."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from footfall.layouts.outline import REGIONS
from footfall.measures.energy import kilocalories
from footfall.measures.parameters import symmetry_index
from footfall.present.comparison import Comparison
from footfall.study import Study
from footfall.vocabulary import ABSENT, SIDE_TITLES, activity_title, duration, number


@dataclass(frozen=True)
class Table:
    """A row of one cell is a heading. ``meanings`` explains a cell's jargon, by the cell's text."""

    header: list[str]
    rows: list[list[str]]
    meanings: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Headline:
    title: str
    value: str
    detail: str
    meaning: str


def headlines(study: Study) -> list[Headline]:
    """Steps, cadence, time walking, and left against right."""
    summary, parameters = study.summary, study.parameters
    by_side = " · ".join(f"{count:,} {side}" for side, count in summary.steps_by_side.items())
    if summary.estimated:
        by_side = f"estimated: twice the {summary.steps // 2:,} on one insole"
    balance, detail = (
        ABSENT,
        "needs an insole on each foot" if summary.estimated else "needs timed steps of both feet",
    )
    if (
        not summary.estimated
        and "stance_time_s" in parameters.index
        and np.isfinite(parameters.at["stance_time_s", "symmetry_pct"])
    ):
        left, right = parameters.loc["stance_time_s", ["left_mean", "right_mean"]]
        share = round(100 * left / (left + right))
        balance, detail = f"{share} : {100 - share}", f"{left:.2f} s and {right:.2f} s on the ground"
    return [
        Headline("Steps", f"{summary.steps:,}", by_side, "Each landing of either foot is a step."),
        Headline(
            "Cadence",
            number(summary.cadence_spm),
            "steps a minute",
            "Steps of both feet per minute of walking, pauses left out.",
        ),
        Headline(
            "Time walking",
            duration(summary.gait_s),
            f"of {duration(summary.duration_s)} recorded",
            "Time spent stepping, stairs and running included.",
        ),
        Headline(
            "Left against right",
            balance,
            detail,
            "How the time on the ground in a stride is shared. 50 : 50 is even.",
        ),
    ]


def _titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _with_spread(mean: float, sd: float, decimals: int) -> str:
    return number(mean, decimals) + (f" ± {number(sd, decimals)}" if np.isfinite(sd) else "")


def _grouped(table: pd.DataFrame, rows: list[list[str]]) -> list[list[str]]:
    opens = (table["group"] != table["group"].shift()).tolist()
    return [
        line for new, group, row in zip(opens, table["group"], rows, strict=True) for line in [[group]] * new + [row]
    ]


def parameter_cells(study: Study) -> Table:
    table, sides = study.parameters, list(study.recording.feet)
    header = ["Parameter", *(SIDE_TITLES[side] for side in sides), *["Symmetry index"] * (len(sides) == 2)]
    rows, meanings = [], {"Symmetry index": "Left less right, as a percentage of their mean. Zero is even."}
    for _, row in table.iterrows():
        cells = [_with_spread(row[f"{side}_mean"], row[f"{side}_sd"], row["decimals"]) for side in sides]
        if row["group"] == "Variability":
            cells = [
                f"{cell} ({row[f'{side}_n']:,} strides)" if row[f"{side}_n"] else cell
                for cell, side in zip(cells, sides, strict=True)
            ]
        symmetry = number(row["symmetry_pct"], 1, "%", signed=True) if np.isfinite(row["symmetry_pct"]) else ""
        rows.append([_titled(row["title"], row["unit"]), *cells, *[symmetry] * (len(sides) == 2)])
        meanings[rows[-1][0]] = row["meaning"]
    return Table(header, _grouped(table, rows), meanings)


def region_cells(study: Study) -> Table:
    """One row a region; each cell holds left / right."""
    unit = study.foot.unit
    measures = {
        "peak": (f"Peak ({unit})", 0, "The region's highest sensor in a step, averaged over steps."),
        "pressure_time": (
            f"Time integral ({unit}·s)",
            0,
            "Pressure–time integral: the region's highest sensor summed over stance (Novel's definition).",
        ),
        "contact_time_s": (
            "Contact (s)",
            2,
            "How long a sensor of the region is above 5% of the step's peak.",
        ),
        "contact_area_cm2": (
            "Area (cm²)",
            0,
            "The area of the region's sensors that pass 5% of the step's peak.",
        ),
        "load_share_pct": ("Load share (%)", 0, "The region's part of the whole foot's load over stance."),
    }
    feet = [one.regions for one in study.pressures.values()]
    measures = {key: about for key, about in measures.items() if any(foot[key].notna().any() for foot in feet)}
    compared = len(feet) == 2 and unit != "counts"
    rows = []
    for region in (name for name in REGIONS if any(name in foot.index for foot in feet)):
        values = {key: [foot[key].get(region, np.nan) for foot in feet] for key in measures}
        cells = [" / ".join(number(value, measures[key][1]) for value in pair) for key, pair in values.items()]
        rows.append(
            [
                REGIONS[region],
                *cells,
                *([number(symmetry_index(*values["peak"]), 0, "%", signed=True)] if compared else []),
            ]
        )
    meanings = {title: meaning for title, _, meaning in measures.values()}
    meanings |= {"Peak symmetry": "Left less right, as a percentage of their mean."} if compared else {}
    return Table(["Region", *meanings], rows, meanings)


def activity_cells(study: Study, table: pd.DataFrame) -> Table:
    """``table`` is the study's activities, or some of its bouts."""
    unit, mass_kg = study.foot.unit, study.analysis.settings.body_mass_kg
    columns = {"Activity": table["label"].map(activity_title)}
    if "start_s" in table:
        columns["From (s)"] = table["start_s"].map(lambda value: number(value, 1))
    columns |= {
        "Duration": table["duration_s"].map(duration),
        "Steps": table["steps"].map(number),
        "Cadence (/min)": table["cadence_spm"].map(number),
        f"Highest sensor ({unit})": table["peak_pressure"].map(number),
        f"Sensor average ({unit})": table["mean_pressure"].map(lambda value: number(value, 1)),
        "MET (estimate)": table["met"].map(lambda value: number(value, 1)),
    }
    if mass_kg:
        columns["kcal (estimate)"] = pd.Series(kilocalories(table["met"], table["duration_s"], mass_kg)).map(
            lambda value: number(value, 1)
        )
    meanings = {"MET (estimate)": "Effort as a multiple of resting. From tables for healthy adults, not measured."}
    return Table(list(columns), [list(row) for row in zip(*columns.values(), strict=True)], meanings)


CLEAR_CHANGE = (
    "A star marks a change larger than the spread between strides (one deviation). It is no statistical test."
)


def comparison_cells(comparison: Comparison) -> Table:
    """One row a parameter, with before, after and change for each foot."""
    table = comparison.table
    cells: dict[str, list[str]] = defaultdict(list)
    for row in table.itertuples():
        cells[row.key] += [
            _with_spread(row.before, row.before_sd, row.decimals),
            _with_spread(row.after, row.after_sd, row.decimals),
            number(row.change, row.decimals, signed=True) + " *" * row.clear,
        ]
    each = table.drop_duplicates("key")
    rows = [[_titled(row.title, row.unit), *cells[row.key]] for row in each.itertuples()]
    header = [title for side in table["side"].unique() for title in (f"{SIDE_TITLES[side]}, before", "After", "Change")]
    meanings = dict(zip((row[0] for row in rows), each["meaning"], strict=True))
    return Table(["Parameter", *header], _grouped(each, rows), meanings)
