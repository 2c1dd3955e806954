"""The same readings under each separator, decimal mark and grouping of thousands, with text columns beside them."""

import numpy as np
import pytest

from footfall.formats import read
from tests.support.samples import walk

VALUES = (20 * np.hstack([walk(4, side)[1] for side in ("left", "right")])).round()
NAMES = ["time_ms", *(f"{side}_p{number}" for side in ("left", "right") for number in range(1, 5))]


@pytest.mark.parametrize(
    ("separator", "decimal", "grouping", "fraction", "subject"),
    [
        (";", ",", " ", 0.5, ""),
        (";", ",", "\xa0", 0.5, ""),
        (" ", ",", "", 0.5, "S01"),
        (" ", ",", ".", 0.5, ""),
        (" ", ",", "'", 0.5, "S01"),
        (" ", ".", ",", 0.5, ""),
        ("|", ",", ".", 0, ""),
        ("\t", ",", ".", 0, "S01"),
        ("\t", ",", "", [0.5, *[0] * 7], '"S01"'),
    ],
)
def test_a_style_of_numbers_changes_no_reading(write, separator, decimal, grouping, fraction, subject):
    values = VALUES + fraction
    marks = str.maketrans({",": grouping, ".": decimal})
    rows = [[f"{value:,g}".translate(marks) for value in (20 * at, *row)] for at, row in enumerate(values)]
    table = [["subject", *NAMES], *([subject, *row] for row in rows)] if subject else [NAMES, *rows]
    recording = read(write("\n".join(map(separator.join, table))))
    assert np.array_equal(np.hstack([foot.values[:] for foot in recording.feet.values()]), values)
    assert recording.rate_hz == pytest.approx(50)


def test_seconds_with_three_decimals_beside_whole_readings_are_not_thousands(write):
    rows = [[f"{100 + at / 50:.3f}", *(f"{value:.0f}" for value in row)] for at, row in enumerate(VALUES)]
    assert read(write("\n".join(map("\t".join, [["time_s", *NAMES[1:]], *rows])))).rate_hz == pytest.approx(50)


@pytest.mark.parametrize("day", ["2024-03-14", "45365", "45365.0", "20240314"])
def test_a_date_beside_the_clock_may_be_a_number(write, day):
    rows = [[day, f"10:59:{at / 50:06.3f}", *(f"{value:.0f}" for value in row)] for at, row in enumerate(VALUES)]
    recording = read(write("\n".join(map(",".join, [["date", "time", *NAMES[1:]], *rows]))))
    assert recording.rate_hz == pytest.approx(50) and str(recording.started).startswith("2024-03-14 10:59")


def test_millions_alone_show_that_dots_group_thousands(write):
    rows = [
        [f"{2_000_000 + 20 * at:,}".replace(",", "."), *(f"{value:.0f}" for value in row)]
        for at, row in enumerate(VALUES)
    ]
    assert read(write("\n".join(map(";".join, [NAMES, *rows])))).rate_hz == pytest.approx(50)
