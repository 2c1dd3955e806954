"""The PDF reports and the exports."""

import io
import re
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest
from pypdf import PdfReader

from footfall.model.recording import Label
from footfall.present import export
from footfall.report import _scripts, comparison_report, session_report
from footfall.report._parts import subject
from footfall.report.typeset import build, paragraph, register_fonts
from footfall.study import Study
from tests.support.samples import recording_of, walk

IDENTITY = {"Patient": "Łukasz <b>&amp;", "Session": "=1+1", "Notes": "First line\n<img src='x'>"}


@pytest.fixture(autouse=True)
def fonts():
    register_fonts()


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
        "Method: Automatic",
    ):
        assert words in text
    assert all("not a certified medical device" in page.extract_text() for page in found)


@pytest.mark.parametrize("values", [walk(1)[1], 0 * walk(3)[1]], ids=["one sensor", "no steps"])
def test_reports_on_poor_recordings(hallway_study, values):
    study = Study.of(recording_of({"unknown": (walk(1)[0], values)}))
    assert len(pages(session_report(study, {}))) in (2, 3)
    for pair in ((study, hallway_study), (hallway_study, study)):
        assert "units differ" in pages(comparison_report(*pair, ({}, {})))[0].extract_text()


def test_the_comparison_opens_on_what_changed(hallway_study):
    found = pages(comparison_report(hallway_study, hallway_study, (IDENTITY, IDENTITY)))
    assert len(found) in (3, 4) and "has changed by more than its noise" in found[0].extract_text()
    assert all(words in found[0].extract_text() for words in (IDENTITY["Notes"].split()[0], "Signature"))


def test_no_exported_cell_is_a_formula(hallway_study):
    study = Study.of(replace(hallway_study.recording, labels=(Label(0, 99, "=1+1"),)))
    strides = pd.read_csv(io.BytesIO(export.to_csv(export.stride_table(study))))
    assert (len(strides), set(strides["activity"])) == (84, {"'=1+1"})
    assert {"peak_pressure_kpa", "peak_load_n", "stride_length_m"} <= set(strides)
    book = openpyxl.load_workbook(io.BytesIO(export.to_xlsx(export.session_sheets(study, IDENTITY))))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert "Łukasz <b>&amp;" in [cell.value for cell in cells]


def test_the_first_page_is_the_answer_with_its_notes_and_a_signature(hallway_study):
    identity = IDENTITY | {"Clinic": "North Clinic", "Author": "Ann Lee"}
    first, second, *_ = (page.extract_text() for page in pages(session_report(hallway_study, identity)))
    order = [
        "North Clinic",
        "Łukasz",
        "Findings",
        "Is this walk typical?",
        "Pressure maps",
        "First line",
        "Ann Lee",
        "Signature",
    ]
    assert sorted(order, key=first.index) == order and "Parameters" in second
    assert all(line in first for line in hallway_study.answer.lines) and "highest moment" in second
    long_notes = pages(session_report(hallway_study, {"Notes": "A long note. " * 300}))
    assert "notes follow" in long_notes[0].extract_text() and "A long note" in long_notes[1].extract_text()


@pytest.mark.parametrize("name", ["محمد علي", "שרה כהן", "प्रिया शर्मा", "สมชาย ใจดี"])
def test_names_in_other_scripts_get_an_embedded_font(name):
    (page,) = pages(build([paragraph(f"Patient: {name} (2)")], title="", subject=""))
    fonts = [font.get_object() for font in page["/Resources"]["/Font"].values()]
    assert any("FiraGO" in font["/BaseFont"] and "/FontFile2" in font["/FontDescriptor"] for font in fonts)
    assert not {"?", "U+"} & set(page.extract_text().replace("U+", " U+ ").split()) and "?" not in page.extract_text()


def test_what_no_embedded_font_has_is_announced():
    (page,) = pages(build([paragraph("王小明"), paragraph("\U00013000")], title="", subject=""))
    embedded = any(
        "/FontFile2" in font.get_object().get("/FontDescriptor", ())
        and not re.search("Roboto|Fira", font.get_object()["/BaseFont"])
        for font in page["/Resources"]["/Font"].values()
    )
    text = " ".join(page.extract_text().split())
    assert (_scripts.NOT_EMBEDDED in text) != embedded and _scripts.NOT_PRINTABLE in text and "[U+13000]" in text


def drawn_lines(pdf):
    """Each line's glyphs from left to right, with the x of its first. pypdf's own text would reorder them."""
    page, lines = pages(pdf)[0], {}
    characters = {}
    for name, font in page["/Resources"]["/Font"].items():
        table = font.get_object()["/ToUnicode"].get_data().decode() if "/ToUnicode" in font.get_object() else ""
        pairs = re.findall(r"<(\w\w)> <(\w{4})>", table)
        characters[name] = {int(code, 16): chr(int(character, 16)) for code, character in pairs}
    for operands, operator in page.get_contents().operations:
        if operator == b"Tf":
            font = characters[operands[0]]
        elif operator == b"Tm":
            x, y = operands[4:]
        elif operator in (b"Tj", b"TJ"):
            parts = operands[0] if operator == b"TJ" else operands
            codes = b"".join(getattr(part, "original_bytes", b"") for part in parts)
            lines.setdefault(y, []).append((x, "".join(font[code] for code in codes)))
    ordered = [sorted(line, key=lambda piece: piece[0]) for line in lines.values()]
    return [(line[0][0], "".join(glyphs for _, glyphs in line)) for line in ordered]


def drawn(*story):
    """The lines above the footer."""
    return drawn_lines(build(list(story), title="", subject=""))[1:]


@pytest.mark.parametrize(
    ("typed", "from_the_left"),
    [
        ("P-1 · דוד (אבא) כהן", ["P-1 · ", "ןהכ", " (", "אבא", ") ", "דוד"]),
        ("P-1 · דוד [בן]", ["P-1 · [", "ןב", "] ", "דוד"]),
        ("ישראל", ["לארשי"]),
        ("Dan (דן) 12", ["Dan (", "ןד", ") 12"]),
        ("דן (Dan Levi) 12.5 גל", ["לג", " 12.5 (Dan Levi) ", "ןד"]),
        ("דן, 2025-03-14!", ["!2025-03-14 ,", "ןד"]),
        ("דן ١٢٣", ["١٢٣", " ", "ןד"]),
        ("\u200eדן (1)", ["(1) ", "ןד"]),
        ("דן \udcff", ["[U+DCFF] ", "ןד"]),
    ],
)
def test_right_to_left_text_is_drawn_in_order_with_its_brackets_facing_in(typed, from_the_left):
    assert drawn(paragraph(typed))[0][1] == "".join(from_the_left)


def test_arabic_is_joined_inside_and_outside_brackets():
    ((_, glyphs),) = drawn(paragraph("محمد (أبو علي) 12"))
    words = [drawn(paragraph(word))[0][1] for word in ("علي", "أبو", "محمد")]
    assert re.fullmatch(r"12 \({} {}\) {}".format(*words), glyphs)
    assert not set(glyphs) & set("محعلب")


def test_a_persian_non_joiner_parts_letters_and_is_not_printed():
    ((_, glyphs),) = drawn(paragraph("می\u200cروم"))
    assert glyphs.replace(" ", "") == drawn(paragraph("روم"))[0][1] + drawn(paragraph("می"))[0][1]


def test_a_wrapped_note_starts_at_the_top_right_and_keeps_its_brackets():
    (_, first), *_, (last_x, last) = drawn(paragraph("אב (" + "גד " * 60 + "הו) זח"))
    assert first.endswith("דג) בא") and last.startswith("חז (וה") and last_x > 0


def test_a_right_to_left_name_leaves_the_date_beside_it_alone():
    identity = {"Patient": "P-1", "Session": "علي", "Date": "2025-03-14"}
    ((_, glyphs),) = drawn(paragraph(subject(identity)))
    assert glyphs.startswith("P-1 · ") and glyphs.endswith(" · 2025-03-14")
