"""Regions that follow the foot, faulty lines, adjusted borders and drawn sites."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from footfall.analysis.settings import Settings
from footfall.errors import FootfallError
from footfall.findings.pressure import pressure_findings, pressure_notes, region_notes
from footfall.formats import read
from footfall.layouts import Layout, built_in
from footfall.layouts.borders import Borders
from footfall.layouts.derive import from_grid
from footfall.layouts.grid import grid_of
from footfall.measures.pressure.sites import with_site
from footfall.measures.pressure.sole import sole_of
from footfall.present.tables import region_cells
from footfall.present.visit_summary import regional_peaks
from footfall.store.samples.recording_files import load_recording, write_recording
from footfall.study import Study
from tests.support.footprints import FOREFOOT, PADS, eased, frames, moved, on_grid, walking
from tests.support.samples import recording_of, walk

TRUE_KPA = {name: pad[-1] for name, pad in PADS.items()}


def peaks(study, side="left"):
    return study.pressures[side].regions["peak"].to_dict()


def left(**how):
    return Study.of(on_grid({"left": frames("left", **how)}, how.get("cell_mm", 5.08)))


@pytest.fixture(scope="module")
def small_foot():
    return walking(size=0.8, shift=(0, -40))


@pytest.fixture(scope="module")
def fscan(recordings):
    return Study.of(read(*sorted(recordings.glob("fscan/*.asf"))))


@given(st.integers(12, 64), st.integers(5, 24), st.sampled_from(["left", "right"]), st.integers(0, 99))
def test_rows_and_columns_come_back_from_a_stored_layout(rows, columns, side, seed):
    inside = np.ones((rows, columns), bool)
    inside[: rows // 5, : seed % 3] = False
    used = inside & (np.abs(np.arange(columns) - seed % columns) < 3)
    layout = Layout.from_dict(from_grid(inside, used, side=side, area_mm2=25, name="a", title="a").to_dict())
    grid = grid_of(layout)
    assert np.array_equal(np.column_stack([grid.rows, grid.columns]), np.argwhere(inside))
    assert grid.inwards == (1 if side == "left" else -1)


def test_other_layouts_are_no_grid_and_keep_their_regions():
    assert [grid_of(built_in(name)) for name in ("pedar-99", "smart-insole-48", "shad-2")] == [None] * 3
    foot = recording_of({"left": walk("pedar-99")}, "kPa", "pedar-99").feet["left"]
    assert sole_of(foot).fit is None and list(sole_of(foot).regions) == list(foot.layout.regions)


@pytest.mark.parametrize(
    "how",
    [
        {},
        {"shift": (6, -22)},
        {"size": 0.7, "shift": (-8, -50)},
        {"size": 0.85, "turn_deg": 9},
        {"size": 0.85, "turn_deg": -9, "shift": (3, 20)},
        {"shape": (31, 11), "cell_mm": 8.6},
    ],
)
def test_each_pad_lands_in_its_region_wherever_the_foot_lies(how):
    study = Study.of(walking(**how))
    for side in ("left", "right"):
        assert peaks(study, side) == pytest.approx(TRUE_KPA, rel=0.1)
    assert pressure_notes(study.measures) == []


@pytest.mark.parametrize(("pads", "factor"), [(FOREFOOT, 0.3), (["hallux"], 4), (["midfoot"], 0), (["heel"], 0.3)])
def test_the_fit_does_not_follow_how_hard_a_part_presses(pads, factor):
    usual, changed = (left(size=0.8, gain=gain).measures.scope.soles["left"] for gain in (None, eased(0, factor, pads)))
    assert np.abs(usual.xy_mm - changed.xy_mm)[usual.counted].max() < 8


def test_toes_that_do_not_print_are_not_made_of_the_ball():
    study = left(size=0.8, gain=eased(0, 0, ["hallux", "toes"]))
    found = peaks(study)
    assert max(found["hallux"], found["toes"]) < 15 and found["central_forefoot"] == pytest.approx(400, rel=0.05)
    assert "the toes do not show" in region_notes(study.measures)[0]


@pytest.mark.parametrize("pads", [["heel"], ["heel", "midfoot"], [*FOREFOOT, "hallux", "toes"], list(PADS)])
def test_half_a_foot_is_not_fitted_and_that_is_said(pads):
    study = left(gain=eased(0, 0, pads))
    assert study.measures.scope.soles["left"].fit is None and "may miss the foot" in region_notes(study.measures)[0]


def test_a_tight_shoe_a_crease_and_a_wild_sample_leave_the_fit_alone():
    time_s, values = frames("left", size=0.75, shift=(0, -45))
    spoiled = values + 25
    spoiled[:, 1:4, 8:12] += values[:, 26, 10, None, None] * 3
    spoiled[100, 5, 3] = 5000
    study = Study.of(on_grid({"left": (time_s, spoiled)}))
    assert peaks(study) == pytest.approx({name: kpa + 25 for name, kpa in TRUE_KPA.items()}, rel=0.1)


def test_a_stored_session_is_fitted_without_being_changed(small_foot, tmp_path):
    write_recording(small_foot, tmp_path)
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert peaks(Study.of(load_recording(tmp_path))) == pytest.approx(peaks(Study.of(small_foot)))
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("fits", [(), (("left", Borders(heel_mm=30, toes_mm=190).numbers),)])
def test_the_gait_tables_heel_and_toes_are_the_regions(small_foot, fits):
    study = Study.of(small_foot, Settings(region_fits=fits))
    own = study.pressures["left"].by_step
    assert study.measures["heel_peak"].of("left").mean == pytest.approx(peaks(study)["heel"])
    toes = np.maximum(own["hallux"]["peak"], own["toes"]["peak"]).mean()
    assert study.measures["toe_peak"].of("left").mean == pytest.approx(toes) and toes > 200


def test_faulty_lines_are_named_and_left_out():
    time_s, values = frames("left", size=0.8, shift=(0, -40))
    values[:, 2:20, 12] += values[:, 28, 10, None] * 2
    values[:, 52, :] = 0
    study = Study.of(on_grid({"left": (time_s, values)}))
    stripe, dead = pressure_notes(study.measures)
    assert "column 13 reads too high" in stripe and "row 53 reads nothing" in dead
    assert peaks(study) == pytest.approx(TRUE_KPA, rel=0.1) and stripe in study.caveats.problems
    assert study.measures["peak_pressure"].of("left").mean == pytest.approx(400, rel=0.1)


def test_one_hot_sensor_is_no_fault():
    time_s, values = frames("left")
    values[:, 18, 10] *= 3
    study = Study.of(on_grid({"left": (time_s, values)}))
    assert not pressure_notes(study.measures) and peaks(study)["central_forefoot"] > 1000
    assert next(pressure_findings(study.measures)).endswith("kPa under the left central forefoot.")


def test_adjusted_borders_move_one_foots_regions(small_foot):
    study = Study.of(small_foot, Settings(region_fits=(("left", Borders(forefoot_mm=210, toes_mm=230).numbers),)))
    assert peaks(study)["midfoot"] == pytest.approx(400, rel=0.1) and peaks(study, "right")["midfoot"] < 80
    assert region_notes(study.measures)[0] == "The left regions were adjusted by hand."


@pytest.mark.parametrize(
    "numbers", [(), (1, 2), ("a",) * 7, (81, 157, np.nan, 14, -14, 10, 0), (130, 100, 225, 14, -14, 10, 0), None]
)
def test_stored_numbers_that_make_no_sense_change_nothing(small_foot, numbers):
    with pytest.raises(FootfallError):
        Borders.of(numbers)
    settings = Settings(region_fits=(("left", numbers),), sites=(("a", "left", numbers), numbers))
    sole = sole_of(small_foot.feet["left"], settings)
    assert not sole.adjusted and not sole.sites


def test_a_site_finds_the_same_spot_at_every_visit():
    settings = Settings(sites=with_site((), ("ulcer <b>", "left", (27, 197, 12))))
    for how in ({}, {"size": 0.75, "turn_deg": 7, "shift": (5, -30)}):
        study = Study.of(walking(**how), settings)
        reading = regional_peaks(study)["ulcer <b> (left): peak"]
        assert reading.of("left").mean == pytest.approx(260, rel=0.08) and "right" not in reading.values
        assert region_cells(study).rows[-1][:2] == ["ulcer <b> (left)", reading.text("left")]


def test_a_site_with_no_sensor_has_no_value():
    recording = recording_of({"left": walk("shad-2")}, "N", "shad-2")
    sites = (("arch", "left", (0, 120, 20)), ("sore", "left", (0, 38, 8)))
    found = regional_peaks(Study.of(recording, Settings(sites=sites)))
    assert "arch (left): peak" not in found and found["sore (left): peak"].values == found["Heel: peak"].values


@pytest.mark.parametrize(
    ("site", "words"),
    [
        (("", "left", (0, 40, 20)), "a name"),
        (("heel", "left", (0, 40, 20)), "already"),
        (("a", "left", (200, 40, 20)), "off the foot"),
        (("a", "left", (np.nan, 40, 20)), "off the foot"),
        (("a", "left", (0, 40, 500)), "across"),
        (("a", "left", (None, None, 20)), "Click the map"),
        (("ninth", "left", (0, 40, 20)), "room for 8"),
    ],
)
def test_a_site_that_cannot_be_is_refused(site, words):
    with pytest.raises(FootfallError, match=words):
        with_site(tuple((f"{number}", "left", (0, 40, 20)) for number in range(8)), site)


@pytest.mark.parametrize(
    ("side", "cells"),
    [
        (
            "left",
            {"hallux": [(12, 12), (14, 14)], "toes": [(14, 7), (17, 6)], "forefoot": [(19, 10), (23, 12), (26, 4)]},
        ),
        (
            "right",
            {"hallux": [(13, 7), (16, 8)], "toes": [(12, 12), (15, 15)], "forefoot": [(20, 13), (26, 11), (26, 19)]},
        ),
    ],
)
def test_real_toes_and_metatarsal_heads_land_in_their_regions(fscan, side, cells):
    """The cells were read off the peak map by a model."""
    foot, sole = fscan.recording.feet[side], fscan.measures.scope.soles[side]
    for region, own in cells.items():
        found = [sole.regions[foot.channels.index(f"row {row}, column {column}")] for row, column in own]
        assert all(name.endswith(region) for name in found), (region, found)
    assert min(peaks(fscan, side).values()) > 80


def test_the_real_stripes_are_found(fscan):
    (note,) = pressure_notes(fscan.measures)
    assert "right insole, columns 6, 10 and 14" in note


@pytest.mark.parametrize("order", [0, 1], ids=["nearest", "linear"])
@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("how", [{"shift": (-4, 2)}, {"size": 0.85}, {"turn_deg": 6, "size": 0.95}, {"turn_deg": -5}])
def test_the_real_footprint_moved_gives_the_same_peaks(fscan, side, how, order):
    """Resampling blunts a sharp peak by itself, so the regions are also held against the first ones, moved alike."""
    foot, sole = fscan.recording.feet[side], fscan.measures.scope.soles[side]
    grid, clean = grid_of(foot.layout), replace(foot, values=foot.values[:] * sole.sound)
    study = Study.of(on_grid({side: moved(clean, grid, order=order, **how)}))
    unmoved = peaks(Study.of(on_grid({side: moved(clean, grid)})), side)
    assert peaks(study, side) == pytest.approx(unmoved, rel=1e-3 if "shift" in how else 0.3)
    masks = replace(foot, values=np.array([sole.regions == name for name in PADS], np.float32), time_s=np.arange(7))
    carried = moved(masks, grid, **how)[1].reshape(7, -1)
    pressed = (study.pressures[side].peak > 50) & (carried.sum(axis=0) > 0.99)
    same = np.array(list(PADS))[carried.argmax(axis=0)] == study.measures.scope.soles[side].regions
    assert same[pressed].mean() > 0.88  # cells that a border runs through may go either way
