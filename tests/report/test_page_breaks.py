"""Wherever a page happens to end, a heading keeps what it introduces and the signature keeps its page."""

import io

import pytest
from pypdf import PdfReader
from reportlab.graphics.shapes import Drawing, String
from reportlab.platypus import Spacer

from footfall.formats import read
from footfall.present.tables import Table
from footfall.report import comparison_report, session_report
from footfall.report._parts import section, signature
from footfall.report.progress import progress_report
from footfall.report.typeset import FONT, STYLES, WIDTH, build, grid, paragraph, register_fonts
from footfall.study import Study
from tests.support.visits import history_of

FILLED_PT = range(420, 720, 11)  # from room for everything to room for nothing, in steps of under a row


def texts(pdf):
    return [page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages]


def figure():
    return Drawing(WIDTH, 260, String(0, 0, "Content", fontName=FONT))


def table(rows):
    return grid(Table(["Measure", "Left"], [["Content", "1"]] * rows))


def after(filled_pt, *story):
    register_fonts()
    return texts(build([Spacer(0, filled_pt), *story], title="", subject="", signature=signature({})))


CONTENTS = {
    "figure": figure,
    "short table": lambda: table(2),
    "long table": lambda: table(40),
    "long text": lambda: paragraph("Content " * 500),
    "mixed scripts": lambda: paragraph("Content דן\n" * 30),
}


@pytest.mark.parametrize("content", CONTENTS.values(), ids=CONTENTS)
def test_a_heading_and_its_caption_begin_on_the_page_of_their_content(content):
    begun_on = set()
    for filled_pt in FILLED_PT:
        pages = after(filled_pt, *section("Heading", "Caption", content()))
        (number,) = {[word in page for page in pages].index(True) for word in ("Heading", "Caption", "Content")}
        begun_on.add(number)
        assert "Signature" in pages[0] and "Content" in pages[-1]
    assert begun_on == {0, 1}


def test_a_table_leaves_neither_a_group_title_nor_a_last_row_alone():
    rows = [["Content", "1"]] * 12 + [["Group"], ["Member", "2"]] + [["Content", "1"]] * 6
    for filled_pt in FILLED_PT:
        pages = after(filled_pt, grid(Table(["Measure", "Left"], rows)))
        assert all(("Group" in page) == ("Member" in page) for page in pages) and pages[-1].count("Content") >= 3


def ends_on_a_heading(page):
    """Whether nothing but a caption's small print follows the page's last heading: no line drawn, no larger text."""
    is_bare = False
    for operands, operator in page.get_contents().operations:
        if operator == b"Tf":
            size = float(operands[1])
        elif operator == b"Tj" and operands[0].startswith("Author:"):
            break
        elif operator == b"Tj" and size != STYLES["small"].fontSize:
            is_bare = size == STYLES["heading"].fontSize
        elif operator == b"l":
            is_bare = False
    return is_bare


def test_the_check_sees_a_heading_left_behind():
    register_fonts()
    story = [Spacer(0, 600), paragraph("Heading", "heading"), paragraph("Caption", "small"), figure()]
    assert ends_on_a_heading(PdfReader(io.BytesIO(build(story, title="", subject=""))).pages[0])


@pytest.mark.parametrize("name", ["pedar/walk.asc", "moticon/normal.txt", "physionet/GaCo01_01.txt"])
def test_the_reports_of_real_walks_break_well(recordings, name):
    study, identity = Study.of(read(recordings / name)), {"Notes": "A note.\n" * 30}
    history = history_of(dict.fromkeys(("2025-01-01", "2025-02-01", "2025-03-01"), study))
    for pdf in (
        session_report(study, identity),
        comparison_report(study, study, ({}, identity)),
        progress_report(history, {}, {}),
    ):
        first, *later = texts(pdf)
        assert "Signature" in first and not any("Signature" in page for page in later)
        assert not any(map(ends_on_a_heading, PdfReader(io.BytesIO(pdf)).pages))
