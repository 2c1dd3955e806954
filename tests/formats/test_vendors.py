import numpy as np
import pytest

from footfall.errors import ReadError
from footfall.formats import read
from footfall.formats.vendors.grids import grid_values
from footfall.layouts import built_in
from footfall.study import Study
from tests.support import samples


@pytest.fixture
def sample(write):
    def read_sample(key):
        name, text = samples.every_format()[key]
        return read(write(text, name))

    return read_sample


@pytest.mark.parametrize(
    ("key", "sides", "sensors", "unit"),
    [
        ("footfall", "left right", 3, "counts"),
        ("physionet", "left right", 8, "N"),
        ("moticon", "left right", 16, "kPa"),
        ("moticon-13", "left right", 13, "kPa"),
        ("pedar", "left right", 99, "kPa"),
        ("loadsol", "left right", 3, "N"),
        ("stappone", "unknown", 12, "counts"),
        ("fscan", "left", 12, "kPa"),
        ("xsensor", "left right", 12, "kPa"),
    ],
)
def test_each_format_gives_the_walk_that_was_written(sample, key, sides, sensors, unit):
    recording = sample(key)
    assert recording.format == key.removesuffix("-13")
    assert list(recording.feet) == sides.split()
    for side, steps in Study.of(recording).analysis.steps.items():
        assert (len(recording.feet[side].channels), recording.feet[side].unit) == (sensors, unit)
        first_s = 0.9 if side == "right" else 0.3
        assert steps["on_s"].to_numpy() == pytest.approx(first_s + 1.2 * np.arange(5), abs=0.03)
        assert not recording.feet[side].layout or (steps["roll_mm"][:4] > 5).all(), "the load runs from heel to toe"


def test_moticon_units_size_and_dropouts(sample):
    recording = sample("moticon")
    left = recording.feet["left"]
    assert len(left.time_s) == 297, "blank rows are missing, not zero"
    assert left.values[:].max() == pytest.approx(100, abs=1)
    assert left.layout.areas_mm2 == pytest.approx(0.7 * built_in("moticon-16").areas_mm2, rel=0.01)
    assert left.imu.read("acc", slice(0, 1))[0] == pytest.approx([0, 0, 9.80665])
    assert recording.started.isoformat() == "2023-09-27T10:21:14"


def test_moticon_columns_in_a_resaved_csv(write, sample):
    text = samples.moticon().split("# ")[-1].replace("\t", ";").replace(".", ",")
    recording = read(write(text.encode("cp1252")))
    assert recording.format == "moticon"
    assert np.array_equal(recording.feet["right"].values[:], sample("moticon").feet["right"].values[:])


def test_pedar_size_sets_the_areas(write):
    areas = {size: read(write(samples.pedar(size))).feet["left"].layout.areas_mm2 for size in ("v", "vw", "q")}
    assert (areas["v"].sum(), areas["vw"].sum(), areas["q"]) == (13931, 15893, None)


def test_loadsol_zones_and_dropouts(sample):
    feet = sample("loadsol").feet
    assert feet["left"].channels == feet["right"].channels == ("heel", "medial", "lateral")
    assert (len(feet["left"].time_s), len(feet["right"].time_s)) == (298, 300)


def test_stappone_loses_its_offset_and_corrupt_rows(sample):
    foot = sample("stappone").feet["unknown"]
    assert (len(foot.time_s), foot.readings(slice(None)).min()) == (299, 0)


def test_xsensor_converts_mmhg_and_skips_regional_lists(sample):
    assert sample("xsensor").feet["left"].values[:].max() == pytest.approx(133.3, abs=1)


@pytest.mark.parametrize(
    ("text", "seems"),
    [
        (samples.fscan(spacing="0.127 centimeters"), "finger"),
        (samples.fscan(spacing="100 mm"), "seat mat or pressure platform"),
        (samples.xsensor(width_cm=20), "seat mat"),
        ("File: EMED\\2.dat Matrix: 64x95\nPict-No.: 1\n1\t2\n3\t4\n", "pressure platform"),
        ("sensor type: S2119\ntime[secs]\t1\t2\t3\n0.1\t1\t2\t3\n0.2\t1\t2\t3\n", "seat mat"),
    ],
    ids=["finger", "tekscan-mat", "xsensor-mat", "emed", "pliance"],
)
def test_lookalikes_are_refused_by_name(write, text, seems):
    with pytest.raises(ReadError, match=seems):
        read(write(text))


def test_a_grid_may_mix_its_decimal_marks():
    assert grid_values([["108.08", "194,94", "1.161,37"]], 3) == pytest.approx([108.08, 194.94, 1161.37])
