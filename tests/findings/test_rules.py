"""Each rule fires on its fault, stays quiet on gait that is merely unusual, and names a remedy that works."""

import json
from dataclasses import replace

import click
import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from footfall.analysis.settings import Settings
from footfall.cli.flags import reading_flags
from footfall.findings.doubts import find_doubts
from footfall.formats import read
from footfall.gait.steps import screening
from footfall.layouts.derive import from_names
from footfall.simulate import SCENARIOS, Part, Walker, simulate, simulate_scenario
from footfall.study import Study
from tests.support.faults import NAMES, as_csv, during, kinds, part, studied, walk


def scaled(streams, factor):
    return [replace(stream, values=stream.values * np.float32(factor)) for stream in streams]


@pytest.mark.parametrize(
    "gait",
    [
        {},
        {"stance": (0.8, 0.48), "phase": 0.66, "stride_s": 1.8},
        {"stance": (0.8, 0.8), "stride_s": 2.6, "unevenness": 0.15},
        {"stance": (0.7, 0.7), "stride_s": 0.68},
        {"stance": (0.42, 0.3), "phase": 0.56, "stride_s": 0.7},
        {"rate_hz": 16},
        {"stance": (0.55, 0.55), "stride_s": 0.73, "rate_hz": 20},
        {"noise": 0},
    ],
    ids=[
        "plain",
        "severe limp",
        "slow and uneven",
        "festination",
        "limping run",
        "slow rate",
        "quick and slowly sampled",
        "no noise",
    ],
)
def test_unusual_gait_is_no_fault(gait):
    study = studied(walk(40, **gait))
    assert study.summary.steps > 20 and kinds(study) == []


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_the_simulated_demos_raise_no_doubt(scenario):
    mass = Settings(body_mass_kg=SCENARIOS[scenario][1].mass_kg)
    assert kinds(Study.of(simulate_scenario(scenario).recording, mass)) == []


@pytest.mark.parametrize("action", ["shuffle", "sprint", "backward-walk", "cane-stairs-down", "jump"])
def test_other_simulated_movements_raise_no_doubt(action):
    script = [Part("stand", 2), Part(action, 16), Part("stand", 2)]
    assert kinds(Study.of(simulate(script, walker=Walker(limp=0.5), imu=False).recording)) == []


@pytest.mark.parametrize(
    ("gait", "kind", "words"),
    [
        ({"stride_s": 0.55, "rate_hz": 100}, "cadence", "218 steps a minute"),
        ({"stride_s": 3.6}, "cadence", "33 steps a minute"),
        ({"stance": (0.3, 0.3), "stride_s": 1.2}, "stance_share", "too slow for running"),
    ],
)
def test_impossible_gait(gait, kind, words):
    (doubt,) = studied(walk(40, **gait)).doubts
    assert doubt.kind == kind and words in doubt.text and doubt.correctable


@pytest.mark.parametrize(
    ("column", "value", "kind"), [("stance_pct", 95, "stance_share"), ("single_support_pct", -9, "single_support")]
)
def test_impossible_shares_of_a_stride(column, value, kind):
    study = studied(walk())
    steps = study.analysis.steps | {"left": study.analysis.steps["left"].assign(**{column: value})}
    assert kinds(replace(study, analysis=replace(study.analysis, steps=steps))) == [kind]
    published = replace(study.analysis, steps=steps, settings=Settings(method="single-sensor"))
    assert [doubt.flag for doubt in find_doubts(study.recording, study.survey, published)] == ["--method auto"]


def test_the_default_method_is_not_offered_where_it_does_no_better():
    (doubt,) = studied(walk(stride_s=0.35), {"method": "differential"}).doubts
    assert (doubt.kind, doubt.flag, doubt.correctable) == ("cadence", "", True)


@pytest.mark.parametrize(("reason", "count", "told"), [("NOISE", 12, True), ("NOISE", 3, False), ("JUMP", 12, False)])
def test_many_rejected_cycles_are_counted(reason, count, told):
    study = studied(walk())
    table = pd.DataFrame({"on_s": np.arange(count, dtype=float), "reason": np.int8(getattr(screening, reason))})
    analysis = replace(study.analysis, rejected={"left": table, "right": table[:0]})
    texts = [doubt.text for doubt in find_doubts(study.recording, study.survey, analysis)]
    assert [f"{count} load cycles were rejected" in text for text in texts] == [True] * told


@pytest.mark.parametrize(("feet", "after_landing_s", "told"), [(1, 0.0, True), (1, 0.5, False), (2, 0.0, False)])
def test_dips_as_deep_as_a_swing_count_as_rejected_steps_with_one_insole(feet, after_landing_s, told):
    study = studied(walk(stride_s=1.4)[:feet])
    on_s = study.analysis.steps["left"]["on_s"].to_numpy()[2:8] + after_landing_s
    rejected = study.analysis.rejected | {"left": pd.DataFrame({"on_s": on_s, "reason": np.int8(screening.DIP)})}
    assert kinds(replace(study, analysis=replace(study.analysis, rejected=rejected))) == ["many_rejected"] * told


def test_an_insole_that_gives_out_is_doubted_until_the_session_is_trimmed():
    left, right = walk()
    streams = [left, part(right, 0, 12)]
    (doubt,) = studied(streams).doubts
    assert doubt.kind == "insole_gave_out" and "right insole shows no steps during 11" in doubt.text
    assert not studied(streams, {"trim_s": (0, 12)}).doubts


@pytest.mark.parametrize(("offset_n", "told"), [(150, "155 N"), (-120, "−11"), (20, None)])
def test_load_that_stays_in_swing(offset_n, told):
    left, right = walk(noise=0)
    left.values[:] += (offset_n + 5) / 4
    doubts = studied([left, right]).doubts
    assert [(doubt.kind, told in doubt.text) for doubt in doubts] == [("load_in_swing", True)] * bool(told)


@pytest.mark.parametrize("rate_hz", [25, 200])
@pytest.mark.parametrize(("lag_s", "told"), [(0.02, False), (0.12, True), (0.2, True)])
def test_slow_release(lag_s, told, rate_hz):
    left, right = walk(rate_hz=rate_hz)
    kept = np.exp(-1 / rate_hz / lag_s)
    left.values[:] = np.maximum(left.values, lfilter([1 - kept], [1, -kept], left.values, axis=0))
    doubts = studied([left, right]).doubts
    assert [doubt.kind for doubt in doubts] == ["slow_release"] * told
    assert all("timing" in doubt.undermines and "left insole" in doubt.text for doubt in doubts)


@pytest.mark.parametrize("at_s", [8.3, 8.57, 8.9])
@pytest.mark.parametrize("noise", [0, 1])
def test_feet_that_change_places(at_s, noise):
    left, right = walk(noise=noise)
    rows = during(left, at_s, 99)
    left.values[rows], right.values[rows] = right.values[rows], left.values[rows]
    doubt = studied([left, right]).doubts[0]
    assert doubt.kind == "feet_change_places" and f"at {at_s:.1f} s:" in doubt.text
    assert not studied([left, right], {"trim_s": (9.5, 24)}).doubts


def read_with(path, *flags):
    command = click.command()(reading_flags(lambda options: found.append(read(path, options=options))))
    found = []
    command.main([*flags], standalone_mode=False)
    return Study.of(found[0])


def test_exchanged_heel_and_toe_names_are_cured_by_a_layout(write):
    assert not Study.of(read(write(as_csv(walk(), NAMES)))).doubts
    path = write(as_csv(walk(), NAMES[::-1]))
    (doubt,) = Study.of(read(path)).doubts
    assert (doubt.kind, doubt.flag, doubt.undermines) == ("heel_toe_order", "--layout FILE", {"regions"})
    layout = write(json.dumps(from_names(NAMES).to_dict()), "layout.json")
    assert not read_with(path, "--layout", str(layout)).doubts


def test_one_foot_alone_cannot_walk_backwards():
    left, right = (replace(stream, layout=from_names(NAMES)) for stream in walk())
    (doubt,) = studied([left, replace(right, values=right.values[:, ::-1])]).doubts
    assert doubt.text.startswith("The right insole loads") and "backwards" not in doubt.text and not doubt.flag


@pytest.mark.parametrize(
    ("factor", "mass_kg", "told"),
    [
        (1, 71, False),
        (0.9, 71, False),
        (0.8, 71, True),
        (0.4, 71, True),
        (2, 71, True),
        (2, None, False),
        (9.81, None, True),
    ],
)
def test_load_against_the_bodys_mass(factor, mass_kg, told):
    assert kinds(studied(scaled(walk(), factor), {"body_mass_kg": mass_kg})) == ["body_mass"] * told


def test_a_stand_is_weighed_too():
    streams = walk()
    for stream in streams:
        stream.values[:] = np.random.default_rng(0).normal(175, 1, stream.values.shape)
    assert "a body of 143 kg" in studied(streams, {"body_mass_kg": 70}).doubts[0].text
    assert not studied(streams, {"body_mass_kg": 140}).doubts


def test_loads_that_fit_no_body_are_cured_by_reading_them_as_counts(write):
    path = write(as_csv(scaled(walk(), 10)))
    (doubt,) = Study.of(read(path)).doubts
    assert not read_with(path, *doubt.flag.split()).doubts
