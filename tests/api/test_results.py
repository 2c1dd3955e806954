import json
import pickle

import numpy as np
import pandas as pd
import pypdf
import pytest
from click.testing import CliRunner

import footfall
from footfall.api._options import with_keywords
from footfall.cli import main
from footfall.formats import ReadOptions
from footfall.formats.containers.source import Source
from footfall.formats.registry import signature_of
from footfall.store.records import profiles
from tests.support import samples


@pytest.fixture
def walk(write):
    return write(samples.moticon(), "walk.txt")


def printed(*words):
    return json.loads(CliRunner().invoke(main, [*map(str, words), "--json"]).stdout)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, ""),
        ({"mass": np.int64(72), "distance": 6, "age": 90}, "--mass 72 --distance 6 --age 90"),
        ({"method": "peak", "sensor": 2}, "--method peak --sensor 2"),
        ({"from_": 0, "to": 4, "activity": "walking"}, "--from 0 --to 4 --activity walking"),
        ({"swap_sides": True, "shift_right": 0.1, "unit": "kpa"}, "--swap-sides --shift-right 0.1 --unit kpa"),
        ({"column": {2: "ignore"}, "rate": 40, "mass": None}, "--column 2=ignore --rate 40"),
        ({"layout": "fuzzy-labs-3", "inverted": False}, "--layout fuzzy-labs-3 --not-inverted"),
    ],
)
def test_options_do_what_their_flags_do(write, options, flags):
    path = write(samples.own_csv())
    assert footfall.analyze(path, **options).to_dict() == printed("analyze", path, *flags.split())


def test_the_tables_hold_the_known_answers(walk):
    result = footfall.analyze(str(walk))
    steps, strides = result.steps, result.strides
    assert steps["side"].tolist() == ["left", "right"] * 5
    np.testing.assert_allclose(steps["on_s"], samples.FIRST_S + samples.STRIDE_S / 2 * np.arange(10), atol=0.03)
    np.testing.assert_allclose(strides["stride_time_s"], [samples.STRIDE_S] * 8, atol=0.01)
    assert len(strides.merge(steps, on=["side", "on_s"])) == 8 and result.activities["steps"].sum() == 10
    assert {"peak_load_n", "peak_pressure_kpa", "loading_rate_n_s"} <= set(steps)
    assert (result["steps"].left, result["steps"].right, result.measures.at["steps", "both"]) == (5, 5, 10)


def test_the_measures_are_those_of_the_json(walk):
    result = footfall.analyze(walk)
    sides = ["left", "right", "both"]
    expected = pd.DataFrame(result.to_dict()["measures"]).T
    np.testing.assert_allclose(result.measures[sides], expected[sides].astype(float), atol=1e-6)
    assert result.measures.index.tolist() == expected.index.tolist()
    assert np.isnan(result["energy_kcal"].both) and result["energy_kcal"].needs == "the body mass"


def test_what_a_slow_rate_cannot_tell_is_missing(write):
    time_s, values = samples.walk(3, seconds=30, rate_hz=10)
    result = footfall.analyze(write(samples.lines([["time", "p1", "p2", "p3"], *np.column_stack([time_s, values])])))
    assert len(result.steps) > 20 and result.steps[["off_s", "stance_time_s"]].isna().all(axis=None)


def test_a_part_without_steps_has_the_same_columns(walk):
    whole = footfall.analyze(walk)
    part = whole.select(to=0.1)
    assert part.steps.empty and part.strides.empty
    assert (list(part.steps), list(part.strides)) == (list(whole.steps), list(whole.strides))


def test_changing_a_table_changes_no_result(walk):
    result = footfall.analyze(walk)
    before = result.to_dict()
    for table in result.steps, result.strides, result.activities, result.measures, result.recording.samples():
        table.loc[:, table.select_dtypes("floating").columns] = 0
    result.findings.clear()
    assert result.to_dict() == before and result.steps["on_s"].all()


def test_a_doubt_prints_first_with_its_remedy_as_an_option(write):
    feet = [samples.walk(3, side, seconds=30) for side in ("left", "right")]
    names = [f"{side}_p{number}" for side in ("left", "right") for number in (1, 2, 3)]
    path = write(samples.lines([["time", *names], *np.column_stack([*feet[0], feet[1][1]])]))
    result = footfall.analyze(path, unit="N", mass=150)
    assert str(result).startswith("Doubt: ") and "--" not in str(result) + " ".join(result.warnings)
    assert (result.doubts[0].kind, result.doubts[0].remedy) == ("body_mass", 'unit="counts"')


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("pass --rate HZ to ignore it.", "pass rate=HZ to ignore it."),
        ("pass --date-order day-first or month-first.", 'pass date_order="day-first" or "month-first".'),
        ("(pass --shift-right -0.25).", "(pass shift_right=-0.25)."),
        ("--column 2=left_sensor --column 3=ignore.", 'column={2: "left_sensor", 3: "ignore"}.'),
        ("walk--1.csv is empty", "walk--1.csv is empty"),
    ],
)
def test_a_remedy_is_worded_as_an_option(flags, keywords):
    assert with_keywords(flags) == keywords


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"weight": 72}, TypeError, "no option called weight"),
        ({"body_mass_kg": 72}, TypeError, "did you mean mass"),
        ({"weight": 72}, TypeError, "did you mean mass"),
        ({"mass": "72"}, TypeError, "mass must be a number"),
        ({"swap_sides": "no"}, TypeError, "True or False"),
        ({"mass": 7200}, footfall.FootfallError, "mass"),
        ({"sensor": 0}, footfall.FootfallError, "count from 1"),
        ({"column": {0: "ignore"}}, footfall.FootfallError, "from 1"),
        ({"unit": "stone"}, footfall.ReadError, "one of kPa"),
        ({"activity": "flying"}, footfall.FootfallError, "no such activity"),
    ],
)
def test_a_wrong_option_is_refused_with_its_cause(walk, options, error, words):
    with pytest.raises(error, match=words):
        footfall.analyze(walk, **options)


def test_an_option_that_comes_too_late_is_refused(walk):
    with pytest.raises(TypeError, match=r"give rate to read\(\)"):
        footfall.analyze(footfall.read(walk), rate=50)
    with pytest.raises(TypeError, match=r"give mass to analyze\(\)"):
        footfall.compare(footfall.analyze(walk), walk, mass=70)
    with pytest.raises(TypeError, match=r"option of analyze\(\)"):
        footfall.read(walk, mass=70)


def test_a_missing_file_and_a_misspelt_measure_are_named(walk):
    with pytest.raises(footfall.ReadError, match=r"absent\.csv"):
        footfall.analyze(walk.with_name("absent.csv"))
    with pytest.raises(KeyError, match="cadence_spm"):
        footfall.analyze(walk)["cadence"]


def test_a_comparison_is_that_of_the_command(walk, write):
    later = write(samples.moticon(size=0.9), "later/walk.txt")
    comparison = footfall.compare([walk], later.parent, mass=70)
    assert comparison.to_dict() == printed("compare", walk, later, "--mass", 70)
    assert comparison.changes["changed"].isna().equals(comparison.changes["threshold"].isna())
    assert len(comparison.changes) == len(comparison.to_dict()["changes"]) and comparison.findings[0] in str(comparison)


def test_reports_are_written_over_nothing_but_reports(walk, write, tmp_path):
    result, theirs = footfall.analyze(walk), write("their own", "theirs.pdf")
    for writer in result, footfall.compare(result, result):
        writer.to_pdf(tmp_path / "report.pdf", patient="P-17 <b>")
        assert "P-17 <b>" in pypdf.PdfReader(tmp_path / "report.pdf").pages[0].extract_text()
        with pytest.raises(footfall.FootfallError, match="overwrite=True"):
            writer.to_pdf(theirs)
        with pytest.raises(footfall.FootfallError, match="overwrite a recording"):
            writer.to_pdf(walk, overwrite=True)
    result.to_pdf(theirs, overwrite=True)
    assert theirs.read_bytes().startswith(b"%PDF")


def test_a_report_that_cannot_be_written_says_why(walk, tmp_path):
    for path in tmp_path, tmp_path / "absent" / "report.pdf":
        with pytest.raises(footfall.FootfallError, match="cannot be written"):
            footfall.analyze(walk).to_pdf(path)


def test_used_results_can_be_sent_to_another_process(walk):
    result = footfall.analyze([walk], mass=70)
    assert "steps" in result and "paces" not in result
    for used in result, result.select(to=4), footfall.compare(result, result):
        printed_before = used.to_dict()
        assert pickle.loads(pickle.dumps(used)).to_dict() == printed_before


def test_a_sensor_that_is_not_there_is_not_passed_over_in_silence(walk):
    def said(sensor):
        return [line for line in footfall.analyze(walk, method="peak", sensor=sensor).warnings if "no sensor" in line]

    assert len(said(17)) == 2 and "number 16" in said(17)[0] and not said(16)


def test_no_data_folder_is_made(walk, data):
    footfall.analyze(walk)
    assert not data.exists()


def test_a_saved_profile_applies(write, store):
    path = write(samples.lines([["a", "b", "c"], *samples.walk(3)[1]]))
    profiles.save(store, signature_of(Source(path), ReadOptions()), "Breadboard", ReadOptions(rate_hz=50))
    assert footfall.read(path).rate_hz == pytest.approx(50)
