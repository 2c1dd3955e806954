"""Strides and summaries as CSV and xlsx. Text stays text: no cell is ever a formula."""

from __future__ import annotations

import io
import re
from typing import Any

import numpy as np
import pandas as pd

from footfall.measures.parameters import PARAMETERS, statistic, variability
from footfall.model._bounds import storable
from footfall.study import Study

_SUFFIXES = {"kPa": "kpa", "N": "n", "counts": "counts"}
_COHORT_KEYS = ("stride_time_s", "stance_time_s", "swing_time_s", "stance_pct", "double_support_pct")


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
        steps = study.analysis.steps[side][["on_s", "off_s", "activity", "steady", *(one.key for one in PARAMETERS)]]
        tables.append(steps.rename(columns=names).assign(side=side, activity=steps["activity"].astype(object)))
    table = pd.concat(tables).sort_values("on_s", kind="stable")
    table = table.astype(dict.fromkeys(table.select_dtypes("float32").columns, float)).round(4)
    return table[["side", *table.columns.drop("side")]].assign(simulated=study.recording.simulated)


def cohort_row(study: Study) -> dict[str, Any]:
    summary = study.summary
    row: dict[str, Any] = {
        "format": study.recording.format,
        "simulated": study.recording.simulated,
        "method": study.analysis.settings.method,
    }
    row |= {"duration_s": summary.duration_s, "steps": summary.steps, "steps_estimated": summary.estimated}
    row |= {
        "cadence_spm": summary.cadence_spm,
        "distance_m": summary.distance_m,
        "speed_m_s": summary.speed_m_s,
    }
    for side, steps in study.analysis.steps.items():
        row[f"{side}_steps"] = len(steps)
        row |= {f"{side}_{key}": statistic(steps, key).mean for key in _COHORT_KEYS}
        row[f"{side}_stride_time_cv_pct"] = variability(
            steps, "stride_time_s", rate_hz=study.recording.feet[side].rate_hz
        )[0]
    return row | {"warnings": " ".join(study.caveats.problems)}


def summary_table(study: Study) -> pd.DataFrame:
    table = study.parameters.drop(columns=["group", "meaning", "decimals"]).round(4)
    return table.reset_index(names="parameter").assign(simulated=study.recording.simulated)


def session_sheets(study: Study, identity: dict[str, str]) -> dict[str, pd.DataFrame]:
    about = identity | cohort_row(study)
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
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for place, name in enumerate(table.columns, 1):
            sheet.column_dimensions[get_column_letter(place)].width = max(
                len(name) + 2, 26 if table[name].dtype.kind == "O" else 10
            )
        for row in [table.columns, *table.itertuples(index=False)]:
            cells = []
            for value in row:
                if isinstance(value, str):
                    value = WriteOnlyCell(sheet, storable(value))
                    value.data_type = "s"
                cells.append(None if value is pd.NA or (isinstance(value, float) and not np.isfinite(value)) else value)
            sheet.append(cells)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
