"""A program as it was written against the first release, by that release's import paths."""

import subprocess
import sys

from tests.support import samples

PROGRAM = """
import sys
import footfall.summary
from footfall import export, series, tables
from footfall.analysis import Analysis, analyse
from footfall.caveats import caveats
from footfall.comparison import compare
from footfall.findings import findings
from footfall.formats import ReadOptions, columns, read
from footfall.formats.source import Source
from footfall.formats.dialect import sniff
from footfall.formats.moticon import plan
from footfall.gait.parameters import statistic, variability
from footfall.recording import Recording
from footfall.settings import Settings
from footfall.study import Study
from footfall.survey import survey
from pathlib import Path

recording = read(sys.argv[1], options=ReadOptions())
assert isinstance(recording, Recording)
assert plan(sniff(Source(Path(sys.argv[1])).head, ReadOptions())).format == "moticon"
assert columns.by_name(0, "left_p1").role == "left_sensor"
surveyed = survey(recording)
analysis = analyse(recording, Settings(distance_m=6), surveyed)
summary = footfall.summary.summarise(analysis)
assert isinstance(analysis, Analysis)
assert (summary.steps, round(summary.cadence_spm), summary.distance_m) == (10, 100, 6)
assert "10 steps" in findings(recording, analysis, summary)[0]
document = footfall.summary.as_json(recording, analysis, caveats(recording, surveyed, analysis, summary).warnings)
assert document["feet"]["left"]["stride_length_m"] == 1.2
study = Study(recording, surveyed, analysis)
assert round(statistic(analysis.steps["left"], "stride_time_s").mean, 2) == 1.2
assert variability(analysis.steps["left"], "stride_time_s", rate_hz=50)[1] == 0
assert round(study.select(activity="walking").parameters.at["stride_time_s", "left_mean"], 2) == 1.2
assert tables.headlines(study)[0].value == "10" and len(export.stride_table(study)) == 10
assert {"parameter", "left_mean", "right_sd", "symmetry_pct"} <= set(export.summary_table(study))
assert len(series.signal_series(study.foot, "load", (0, 1))) and not compare(study, study).table["clear"].any()
"""


def test_an_old_program_runs(write):
    command = [sys.executable, "-W", "error", "-c", PROGRAM, write(samples.moticon(), "walk.txt")]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
