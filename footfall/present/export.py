"""Strides and summaries as CSV and xlsx. Text stays text: no cell is ever a formula."""

from __future__ import annotations

import re
from typing import Any

import pandas as pd

from footfall.measures.catalogue import strides
from footfall.measures.catalogue.entry import EXPORTED_DECIMALS
from footfall.measures.catalogue.table import tabled
from footfall.measures.strides.parameters import PARAMETERS
from footfall.present.document import overall_measures, speed_m_s
from footfall.present.reading import if_unfamiliar
from footfall.present.selection import in_words
from footfall.study import Study

_SUFFIXES = {"kPa": "kpa", "N": "n", "counts": "counts"}
_COHORT_KEYS = (
    "stride_time_s",
    "stance_time_s",
    "swing_time_s",
    "stance_pct",
    "double_support_pct",
    "stride_time_cv_pct",
)


def stride_table(study: Study) -> pd.DataFrame:
    """A row for each counted step and the stride that it begins. Names carry their units."""
    tables = []
    for side, foot in study.recording.feet.items():
        names = {"length_m": "stride_length_m"}
        for one in PARAMETERS:
            if one.unit.startswith(("reading", "load")):
                unit, *per = one.unit_for(foot).split("/")
                names[one.key] = "_".join(
                    [
                        one.key.replace("pressure", "pressure" if unit == "kPa" else "sensor"),
                        _SUFFIXES[unit],
                        *per,
                    ]
                )
        steps = study.measures.scope.steps[side][
            ["on_s", "off_s", "activity", "steady", *(one.key for one in PARAMETERS)]
        ]
        tables.append(steps.rename(columns=names).assign(side=side, activity=steps["activity"].astype(object)))
    table = pd.concat(tables).sort_values("on_s", kind="stable")
    table = table.astype(dict.fromkeys(table.select_dtypes("float32").columns, float)).round(4)
    return table[["side", *table.columns.drop("side")]].assign(simulated=study.recording.simulated)


def cohort_row(study: Study) -> dict[str, Any]:
    """As in the JSON, these columns take all activities together."""
    overall, sides = overall_measures(study), list(study.recording.feet)
    row: dict[str, Any] = {
        "format": study.recording.format,
        "simulated": study.recording.simulated,
        "method": study.analysis.settings.method,
        "duration_s": overall["duration_s"].both,
        "steps": round(overall["steps"].both),
        "steps_estimated": study.summary.estimated,
        "cadence_spm": overall["overall_cadence_spm"].both,
        "distance_m": overall["distance_m"].both,
        "speed_m_s": speed_m_s(overall),
    }
    for side in sides:
        row[f"{side}_steps"] = round(overall["steps"].of(side).mean)
        row |= {f"{side}_{key}": overall[key].of(side).mean for key in _COHORT_KEYS}
    row["warnings"] = " ".join([*study.caveats.doubts, *study.caveats.problems])
    return row | {"reading": if_unfamiliar(study)}


def summary_table(study: Study) -> pd.DataFrame:
    """A row for each measure that the recording supports. ``measure`` is its key in the JSON."""
    measures = study.measures
    first = [measures["steps"], *measures.in_groups(*strides.GROUPS)]
    readings = list({one.measure.key: one for one in [*first, *filter(None, measures.values())]}.values())
    table = tabled(readings, measures).drop(columns=["group", "meaning", "decimals"])
    return (
        table.reset_index(names="parameter")
        .assign(
            simulated=study.recording.simulated,
            both=[one.both for one in readings],
            measure=[one.measure.key for one in readings],
            rests_on=[one.measure.rests_on.value for one in readings],
            activity=study.activity or measures.scope.gait or "",
            from_s=study.analysis.span_s[0],
            to_s=study.analysis.span_s[1],
            in_doubt=[
                any(doubt.undermines.intersection(one.measure.topics) for doubt in study.doubts) for one in readings
            ],
        )
        .round(EXPORTED_DECIMALS)
    )


def session_sheets(study: Study, identity: dict[str, str]) -> dict[str, pd.DataFrame]:
    about = identity | ({} if study.whole else {"Selection": in_words(study)}) | cohort_row(study)
    bouts = study.bouts[["label", "start_s", "end_s", "steps", "cadence_spm", "met"]].round(3)
    sheets = {
        "Session": pd.DataFrame({"item": list(about), "value": list(about.values())}),
        "Summary": summary_table(study),
    }
    return sheets | {"Strides": stride_table(study), "Activities": bouts}


def to_csv(table: pd.DataFrame) -> bytes:
    """UTF-8 with a byte-order mark, for Excel. Text that a spreadsheet would run gets a leading apostrophe."""

    def defused(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell) else cell

    texts = {name: table[name].map(defused) for name in table.columns if table[name].dtype.kind not in "biuf"}
    return table.assign(**texts).to_csv(index=False).encode("utf-8-sig")


def to_xlsx(sheets: dict[str, pd.DataFrame]) -> bytes:
    from footfall.present._workbook import workbook

    return workbook(sheets)
