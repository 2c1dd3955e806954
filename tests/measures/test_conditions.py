"""Pressure under one condition against another."""

import io
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from footfall.analysis.settings import Settings
from footfall.errors import FootfallError
from footfall.formats import read
from footfall.measures.comparing.conditions import Change, Condition, Contrast, Verdict, verdict
from footfall.measures.strides.parameters import Statistic
from footfall.model.recording import Label
from footfall.present.conditions import compared
from footfall.present.progress import pressure_trends
from footfall.report.conditions import conditions_report
from footfall.study import Study
from tests.support.footprints import FOREFOOT, eased, walking
from tests.support.samples import recording_of, walk
from tests.support.visits import history_of

COARSE = {"shape": (31, 11), "cell_mm": 8.6}


def halves(recording, at_s, **settings):
    edits = ((Label(0, at_s, "without"), Label(at_s, 2 * at_s, "with")),)
    study = Study.of(recording, Settings(edits=edits, **settings))
    return [(name, [study.select(activity=name)]) for name in ("without", "with")]


def contrast_of(groups):
    first, *others = (Condition(title, tuple(one.measures.scope for one in own)) for title, own in groups)
    return Contrast(first, tuple(others))


@pytest.fixture(scope="module")
def orthosis():
    return halves(walking(44, gain=eased(22, 0.7), **COARSE), 22, sites=(("ulcer", "left", (0, 200, 15)),))


def test_a_forefoot_scaled_by_seven_tenths_is_cut_by_30_percent_and_nothing_else(orthosis):
    contrast = contrast_of(orthosis)
    for spot in contrast.spots:
        cut = spot[1] in FOREFOOT or not isinstance(spot[1], str)
        change = contrast.change(contrast.others[0], spot)
        assert change.pct == pytest.approx(-30 * cut, abs=3) and change.direction(400) == -cut
    (outcome,) = compared(orthosis).outcomes
    assert outcome.in_brief[0].startswith("Target reached: left site “ulcer”") and "heel" in outcome.in_brief[2]
    assert outcome.elsewhere[0] == "Peak pressure rose clearly nowhere." and not compared(orthosis).warnings
    difference, regions = contrast.difference_map(contrast.others[0], "left"), contrast.baseline.soles["left"].regions
    assert np.nanmin(difference) == pytest.approx(-120, rel=0.1) and np.nanmax(abs(difference[regions == "heel"])) < 10


def test_the_same_on_a_real_recording_played_twice(recordings):
    real = read(recordings / "pedar/walk.asc")
    feet = {}
    for side, foot in real.feet.items():
        values = np.tile(foot.readings(slice(None)), (6, 1))
        values[len(values) // 2 :, np.char.endswith(foot.layout.regions, "forefoot")] *= 0.7
        feet[side] = np.arange(len(values)) / 100, values
    contrast = contrast_of(halves(recording_of(feet, "kPa", foot.layout), len(values) / 200))
    for spot in contrast.spots:
        for column in ("peak", "pressure_time"):
            change = contrast.change(contrast.others[0], spot, column)
            assert change.enough_steps and change.pct == pytest.approx(-30 * (spot[1] in FOREFOOT), abs=2)


def test_a_rise_elsewhere_is_named_across_sessions_in_which_the_sheet_lay_differently():
    before = Study.of(walking(18, **COARSE))
    after = Study.of(walking(18, gain=eased(0, 3.2, ["midfoot"]), size=0.9, turn_deg=3, seed=1, **COARSE))
    rose = compared([("a", [before]), ("b", [after])]).outcomes[0].elsewhere[0]
    assert rose.count("midfoot (+2") == rose.count("now over the limit") == rose.count("(") == 2


def test_a_new_hot_spot_is_named_however_few_the_steps():
    before, after = Study.of(walking(8, **COARSE)), Study.of(walking(8, gain=eased(0, 3.2, ["midfoot"]), **COARSE))
    (outcome,) = compared([("a", [before]), ("b", [after])]).outcomes
    assert outcome.too_few and "now over the limit under the left midfoot" in outcome.elsewhere[0]


@pytest.mark.parametrize("drawn_in", [0, 1])
def test_a_site_drawn_in_one_session_is_measured_in_the_other(drawn_in):
    recordings = walking(18, **COARSE), walking(18, gain=eased(0, 0.7), **COARSE)
    sited = Settings(sites=(("ulcer", "left", (0, 200, 15)),))
    studies = [Study.of(one, sited if number == drawn_in else None) for number, one in enumerate(recordings)]
    reached, words = compared([("a", studies[:1]), ("b", studies[1:])]).outcomes[0].hot_spots[0]
    assert reached is Verdict.REACHED and "ulcer" in words and "−30%" in words
    first, second = pressure_trends(history_of(dict(zip("ab", studies, strict=True))).visits)[0].values["left"]
    assert second == pytest.approx(0.7 * first, rel=0.01)


def test_too_few_steps_are_said_until_trials_are_pooled(orthosis):
    session = orthosis[0][1][0].session
    parts = [session.select(window_s=(start, start + 10)) for start in (0, 10, 23, 33)]
    (few,) = compared([("a", parts[:1]), ("b", parts[2:3])]).outcomes
    assert {one for one, _ in few.hot_spots} == {Verdict.TOO_FEW} and not few.elsewhere
    assert few.too_few.startswith("There are too few steady steps to tell") and "the left foot has " in few.too_few
    pooled = contrast_of([("a", parts[:2]), ("b", parts[2:])])
    assert pooled.baseline.steps("left") == sum(part.pressures["left"].steps for part in parts[:2])
    assert pooled.verdict(pooled.others[0], ("left", "central_forefoot")) is Verdict.REACHED


@pytest.mark.parametrize(
    ("before", "after", "sd", "count", "expected"),
    [
        (400, 280, 10, 20, Verdict.REACHED),
        (220, 190, 10, 20, Verdict.REACHED),
        (400, 330, 10, 20, Verdict.FELL),
        (400, 376, 10, 20, Verdict.UNCHANGED),
        (400, 544, 10, 20, Verdict.ROSE),
        (400, 295, 40, 20, Verdict.CLOSE),
        (220, 198, 20, 20, Verdict.CLOSE),
        (400, 100, 10, 11, Verdict.TOO_FEW),
    ],
)
def test_verdicts(before, after, sd, count, expected):
    assert verdict(Change(Statistic(before, sd, count), Statistic(after, sd, count)), 200, highest=400) is expected


def test_the_interval_holds_the_true_change_19_times_in_20():
    rng, held = np.random.default_rng(0), []
    for _ in range(1500):
        change = Change(Statistic.of(rng.normal(300, 45, 12)), Statistic.of(rng.normal(210, 20, 25)))
        held.append(change.interval_pct[0] < -30 < change.interval_pct[1])
    assert np.mean(held) == pytest.approx(0.95, abs=0.015)


def test_a_place_that_bears_nothing_has_no_percentage():
    nothing, some = Statistic(0, 0, 20), Statistic(90, 5, 20)
    assert np.isnan(Change(nothing, some).pct) and Change(nothing, some).direction(300) == 1
    assert Change(some, nothing).interval_pct == (-100, -100) and not Change(nothing, nothing).direction(300)


def test_large_sensors_get_no_published_target_and_no_difference_from_small_ones(orthosis):
    large = Study.of(recording_of({"left": walk("moticon-16", seconds=30)}, "kPa", "moticon-16"))
    found = compared([orthosis[0], ("large", [large])])
    assert "under it cannot be told" in found.target and "another insole" in found.warnings[0] and not found.differences
    assert Verdict.REACHED not in dict(found.outcomes[0].hot_spots)


def test_steps_on_both_sides_are_pointed_out(orthosis):
    assert "shares" in compared([orthosis[0], ("all", [orthosis[0][1][0].session])]).warnings[0]


def test_what_cannot_be_compared_is_refused(orthosis):
    raw, unplaced = (Study.of(recording_of({"left": walk(2)}, "counts", layout)) for layout in ("shad-2", None))
    other_foot = Study.of(recording_of({"unknown": walk("pedar-99")}, "kPa", "pedar-99"))
    for trials, words in (
        ([raw], "is in counts"),
        ([unplaced], "no regions"),
        ([raw.select(window_s=(0, 0.1))], "no steps"),
        ([raw, *orthosis[1][1]], "cannot be pooled"),
        ([other_foot], "same foot"),
    ):
        with pytest.raises(FootfallError, match=words):
            compared([orthosis[0], ("b", trials)])
    with pytest.raises(FootfallError, match="one to 4"):
        compared([orthosis[0]] * 6)


@pytest.mark.parametrize("count", [1, 4])
def test_the_report_is_one_vector_page_with_the_tables_numbers(orthosis, count):
    found = compared([orthosis[0], *((f"<b>shoe {number}", orthosis[1][1]) for number in range(count))])
    simulated = replace(orthosis[0][1][0], recording=replace(orthosis[0][1][0].recording, simulated=True))
    (page,) = PdfReader(io.BytesIO(conditions_report(found, {"Patient": "P &amp; 1"}, simulated))).pages
    text = " ".join(page.extract_text().split())
    cells = [cell for table in found.tables.values() for row in table.rows for cell in row]
    assert [words for words in ["<b>shoe 0", "P &amp; 1", "Simulated", *cells] if words not in text] == []
    assert not page.images
