"""What reports make of walks that are too short for much of what they could hold."""

import pytest

from footfall.formats import read
from footfall.formats.joining.passes import joined
from footfall.measures.comparing.judge import Verdict
from footfall.present.change_cells import told_change_cells, untold_changes
from footfall.present.comparison import compare
from footfall.present.series import readable_window, threshold_view
from footfall.report import drawings, session_report
from footfall.report.typeset import register_fonts
from footfall.study import Study
from tests.report.test_documents import pages


@pytest.fixture
def visit(recordings):
    def of_passes(*numbers):
        names = [f"pass{number}.csv" for number in numbers]
        return Study.of(joined([(name, read(recordings / "walkway" / name)) for name in names], None))

    return of_passes


def test_a_note_says_which_passes_it_holds_for(visit):
    notes = visit(1, 2, 3, 4).caveats.assumed
    assert "Time is read from “ts”, in milliseconds." in notes
    assert any("one insole or both" in note and note.endswith("(Passes 1, 2, 3 only.)") for note in notes)


def test_changes_that_cannot_be_told_are_named_without_a_row_each(visit):
    comparison = compare(visit(1, 2), visit(5, 6))
    assert "cannot tell" not in [row[-1] for row in told_change_cells(comparison).rows]
    untold = {one.reading.measure.title for one in comparison.leading if one.verdict is Verdict.CANNOT_TELL}
    assert untold and all(title in " ".join(untold_changes(comparison)) for title in untold)


def test_a_single_stride_has_no_section_that_only_says_what_it_lacks(recordings):
    pdf = session_report(Study.of(read(recordings / "xsensor/stride.csv")), {})
    text = "".join(page.extract_text() for page in pages(pdf))
    assert "There is no steady walk, so" not in text and "\nCadence\n" not in text


def test_every_fall_in_the_differential_has_a_triangle(hallway_study):
    register_fonts()
    window_s = readable_window(hallway_study)
    falls = sum(len(threshold_view(hallway_study, side, window_s).falls) for side in ("left", "right"))
    shapes = [type(shape).__name__ for shape in drawings.differential(hallway_study).contents]
    assert shapes.count("Polygon") == falls > 0
