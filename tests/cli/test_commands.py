import io
import json
import subprocess
import sys

import pandas as pd
import pytest
from click.testing import CliRunner

from footfall.cli import main
from footfall.formats import ReadOptions
from footfall.formats.containers.source import Source
from footfall.formats.registry import signature_of
from footfall.store import Store
from footfall.store.records import profiles, sessions
from tests.support import samples


def footfall(*words, text=None):
    return CliRunner().invoke(main, list(map(str, words)), input=text, catch_exceptions=False)


def test_help_lists_every_command_without_loading_one():
    program = "import sys, footfall.cli; footfall.cli.main(['--help'], standalone_mode=False); print(*sys.modules)"
    words = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert set(main.list_commands(None)) <= set(words) and "numpy" not in words


def test_analyze_follows_the_contract_and_stores_nothing(write, data):
    result = footfall("analyze", write(samples.own_csv()), "--json")
    found = json.loads(result.stdout)
    assert result.exit_code == 0 and not data.exists()
    assert (
        found.items()
        >= {
            "format": "footfall",
            "duration_s": 5.98,
            "sample_rate_hz": 50,
            "method": "auto",
            "steps": 10,
            "steps_estimated": False,
            "cadence_spm": 100,
        }.items()
    )
    left = found["feet"]["left"]
    assert (left["steps"], len(left["contacts"]), left["stride_time_s"]) == (5, 5, 1.2)
    assert left["stance_time_s"] + left["swing_time_s"] == pytest.approx(1.2, abs=0.001)
    assert {
        left[key]
        for key in (
            "peak_pressure_kpa",
            "peak_force_n",
            "stride_length_m",
            "distance_m",
            "stride_time_cv_pct",
        )
    } == {None}
    assert set(left["contacts"][0]) == {"on_s", "off_s", "activity"}
    assert set(found["activities"][0]) == {"label", "start_s", "end_s", "steps", "cadence_spm"}
    assert all(isinstance(warning, str) for warning in found["warnings"])


@pytest.mark.parametrize(
    ("content", "flags", "words"),
    [
        ("hello", [], "no table of numbers"),
        ("1,9\n7,2\n3,3\n", [], "--rate"),
        (samples.own_csv(), ["--layout", "nonesuch"], "no layout called"),
        (samples.own_csv(), ["--method", "heel-toe"], "under the heel"),
        (samples.own_csv(), ["--rate", "-3"], "sampling rate must"),
        (samples.own_csv(), ["--column", "x"], "--column takes"),
        (samples.own_csv(), ["absent.csv"], "cannot be opened"),
    ],
    ids=range(7),
)
def test_bad_input_exits_2_with_one_line(write, content, flags, words):
    result = footfall("analyze", write(content), *flags)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert words in result.stderr


def test_a_folder_gives_a_cohort_table_and_goes_on_past_a_bad_file(write, tmp_path):
    for name, text in {
        "a.csv": samples.own_csv(),
        "=bad.csv": "",
        "W1L.asf": samples.fscan(),
        "W1R.asf": samples.fscan("right"),
    }.items():
        write(text, f"cohort/{name}")
    result = footfall("analyze", tmp_path / "cohort")
    table = pd.read_csv(io.StringIO(result.stdout)).set_index("file")
    assert result.exit_code == 0 and "1 of 3" in result.stderr
    assert table["steps"].dropna().to_dict() == {"W1L.asf + W1R.asf": 10, "a.csv": 10}
    assert "empty" in table.at["'=bad.csv", "error"]


@pytest.mark.slow
def test_simulate_is_seeded_marked_and_readable(tmp_path):
    for name in ("a.csv", "b.csv"):
        footfall("simulate", "day", "--labels", "-o", tmp_path / name, "--events", tmp_path / "true.csv")
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()
    found = json.loads(footfall("analyze", tmp_path / "a.csv", "--json").stdout)
    assert found["simulated"] and found["steps"] == len(pd.read_csv(tmp_path / "true.csv"))
    assert len(found["activities"]) == 7 and found["feet"]["left"]["distance_m"] > 100


def test_report_and_tables_never_overwrite_the_recording(write, tmp_path):
    path = write(samples.own_csv())
    assert footfall("report", path, "-o", tmp_path / "out.pdf").exit_code == 0
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")
    assert "Cadence:" in footfall("analyze", path, "-o", tmp_path / "strides.xlsx").stdout
    assert len(pd.read_excel(tmp_path / "strides.xlsx", "Strides")) == 10
    assert footfall("analyze", path, "-o", path).exit_code == 2
    assert path.read_text() == samples.own_csv()


def test_import_keeps_the_original_and_uses_a_profile(write, data):
    path = write(samples.lines(samples.walk(3)[1]), "log.txt")
    assert footfall("import", path).exit_code == 2
    profiles.save(Store(data), signature_of(Source(path), ReadOptions()), "Breadboard", ReadOptions(rate_hz=50))
    session = sessions.get(Store(data), footfall("import", path).stdout.split()[0])
    assert (session.name, session.steps, session.original(0).read_bytes()) == ("log", 10, path.read_bytes())
    assert "Breadboard" in footfall("analyze", path).stdout


def test_users_and_devices_are_managed_and_audited():
    assert footfall("user", "add", "ann", text="short\n").exit_code == 2
    assert footfall("user", "add", "ann", text="a long password\n").exit_code == 0
    assert footfall("user", "list").stdout == "ann\n"
    assert footfall("device", "add", "shoe").stdout.startswith("ff_")
    assert [
        footfall(*words).exit_code
        for words in (("user", "remove", "ann"), ("device", "revoke", "shoe"), ("user", "remove", "ann"))
    ] == [0, 0, 2]
    assert [line.split("\t")[2] for line in footfall("audit").stdout.splitlines()] == [
        "add user",
        "add device",
        "remove user",
        "revoke device",
    ]
