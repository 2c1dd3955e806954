"""The public recordings, against the figures that come with them."""

from dataclasses import astuple, replace

import pytest

from footfall.analysis.settings import Settings
from footfall.errors import ReadError
from footfall.formats import ReadOptions, read
from footfall.measures.comparing import cohort as packaged
from footfall.measures.strides.parameters import statistic
from footfall.study import Study
from validation import cohort, doubts, mixed, real, simulated, visits


@pytest.mark.parametrize(
    "section",
    [*real.SECTIONS, *doubts.SECTIONS, *mixed.SECTIONS, *visits.SECTIONS, *cohort.SECTIONS],
    ids=lambda section: section.__name__,
)
def test_targets_on_real_recordings(corpus, section):
    assert [row for row in section(corpus) if not row.met] == []


def test_the_packaged_reference_ranges_are_todays(corpus):
    """If they are not, run ``python -m validation.cohort RECORDINGS``."""
    stored, fresh = packaged.cohort(), cohort.walks_of(corpus).cohort()
    assert replace(stored.reference, ranges={}) == replace(fresh.reference, ranges={})
    assert stored.repeats == fresh.repeats
    for packed, fitted in ((stored.reference.ranges, fresh.reference.ranges), (stored.noise, fresh.noise)):
        assert packed.keys() == fitted.keys()
        for key in packed:
            assert astuple(packed[key]) == pytest.approx(astuple(fitted[key]), rel=0.005, abs=0.002), key


@pytest.mark.slow
def test_targets_on_simulated_recordings():
    assert [row for row in simulated.simulated_rows() if not row.met] == []


@pytest.mark.parametrize(
    ("pattern", "steps", "stride_s", "peaks"),
    [
        ("physionet/GaCo01_01.txt", [98, 97], None, None),
        ("pedar/walk.asc", [9, 8], 1.30, [150, 247.5]),
        ("fscan/*.asf", [5, 5], 1.14, [760, 447]),
        ("loadsol/walk.txt", [12, 11], 0.99, None),
    ],
)
def test_rough_figures(recordings, pattern, steps, stride_s, peaks):
    study = Study.of(read(*recordings.glob(pattern)))
    assert list(study.summary.steps_by_side.values()) == pytest.approx(steps, abs=1)
    assert not stride_s or statistic(study.analysis.steps["left"], "stride_time_s").mean == pytest.approx(
        stride_s, abs=0.02
    )
    assert not peaks or [foot.signals["maximum"][:].max() for foot in study.recording.feet.values()] == peaks


def test_xsensor_agrees_with_the_vendor(recordings):
    foot = read(recordings / "xsensor/stride.csv").feet["left"]
    assert len(foot.time_s) == 101
    assert (foot.signals["maximum"][:1][0], foot.signals["load"][:1][0]) == pytest.approx(
        (2674.44 * 0.133322, 411.67), rel=0.003
    )


@pytest.mark.parametrize(
    "name",
    [
        "loadsol/standing.txt",
        "loadsol/unloaded_right.txt",
        "course/unworn_plantar.csv",
        "home-made/one_hertz.csv",
    ],
)
def test_no_gait_gives_no_steps(corpus, name):
    assert corpus.study(name).summary.steps == 0


@pytest.mark.parametrize(
    ("name", "sensors", "rate_hz"),
    [
        ("home-made/INVERTED.CSV", [16, 16], None),
        ("home-made/whole_second_stamps.csv", [2], None),
        ("home-made/irregular_clock.csv", [3], None),
        ("home-made/no_header_cr_endings.csv", [4], 30),
        ("home-made/terminal_log", [5], 30),
        ("stappone/walk.csv", [12], None),
    ],
)
def test_odd_files_show_a_walk(recordings, name, sensors, rate_hz):
    study = Study.of(read(recordings / name, options=ReadOptions(rate_hz=rate_hz)))
    assert [len(foot.channels) for foot in study.recording.feet.values()] == sensors
    assert 65 < study.summary.cadence_spm < 120


def test_the_published_rule_counts_13_on_the_fuzzy_labs_sample(recordings):
    summary = Study.of(read(recordings / "home-made/fuzzy_labs_sample.csv"), Settings("differential", 4, 0)).summary
    assert (summary.steps_by_side, round(summary.cadence_spm)) == ({"unknown": 13}, pytest.approx(39, abs=1))


@pytest.mark.parametrize(("name", "seems"), [("finger_sensor.csv", "finger"), ("platform.lst", "platform")])
def test_not_insoles_are_refused(recordings, name, seems):
    with pytest.raises(ReadError, match=seems):
        read(recordings / "not-insoles" / name)
