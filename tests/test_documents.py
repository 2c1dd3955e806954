"""The PDF reports and the exports."""

import io
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest
from pypdf import PdfReader

from footfall.model.recording import Label
from footfall.present import export
from footfall.report import comparison_report, session_report
from footfall.study import Study
from tests.support.samples import recording_of, walk

IDENTITY = {"Patient": "Łukasz <b>&amp;", "Session": "=1+1", "Notes": "First line\n<img src='x'>"}


def pages(pdf):
    return PdfReader(io.BytesIO(pdf)).pages


def test_the_report_is_four_vector_pages_with_text_as_typed(hallway_study):
    found = pages(session_report(hallway_study, IDENTITY))
    text = "".join(page.extract_text() for page in found)
    assert len(found) == 4 and not any(page.images for page in found)
    for words in (
        "Łukasz <b>&amp;",
        "=1+1",
        "<img src='x'>",
        "Simulated data",
        "Γ",
        "Stance time",
        "Pressure maps",
        "Data quality",
        "Method and settings",
    ):
        assert words in text
    assert all("not a certified medical device" in page.extract_text() for page in found)


@pytest.mark.parametrize("values", [walk(1)[1], 0 * walk(3)[1]], ids=["one sensor", "no steps"])
def test_reports_on_poor_recordings(hallway_study, values):
    study = Study.of(recording_of({"unknown": (walk(1)[0], values)}))
    assert len(pages(session_report(study, {}))) in (2, 3)
    for pair in ((study, hallway_study), (hallway_study, study)):
        assert "units differ" in pages(comparison_report(*pair, ({}, {})))[0].extract_text()


def test_the_comparison_is_three_pages(hallway_study):
    found = pages(comparison_report(hallway_study, hallway_study, (IDENTITY, IDENTITY)))
    assert len(found) == 3 and "about the same" in found[0].extract_text()


def test_no_exported_cell_is_a_formula(hallway_study):
    study = Study.of(replace(hallway_study.recording, labels=(Label(0, 99, "=1+1"),)))
    strides = pd.read_csv(io.BytesIO(export.to_csv(export.stride_table(study))))
    assert (len(strides), set(strides["activity"])) == (84, {"'=1+1"})
    assert {"peak_pressure_kpa", "peak_load_n", "stride_length_m"} <= set(strides)
    book = openpyxl.load_workbook(io.BytesIO(export.to_xlsx(export.session_sheets(study, IDENTITY))))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert "Łukasz <b>&amp;" in [cell.value for cell in cells]
