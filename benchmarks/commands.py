"""The command line, each run in a new process."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.inputs import Inputs
from benchmarks.processes import run
from benchmarks.rows import Row, ratio

_ROUNDS = 7
_READ_CSV = "import sys, pandas; pandas.read_csv(sys.argv[1])"


def _quickest_s(data: Path, *commands: Sequence[object]) -> list[float]:
    """The commands take turns, so that a machine's slow spell meets all, and each counts with its quickest run."""
    rounds = [[run(data, *words).seconds for words in commands] for _ in range(_ROUNDS)]
    return list(map(min, zip(*rounds, strict=True)))


def _analyze(path: Path) -> tuple[object, ...]:
    return "-m", "footfall", "analyze", path, "--json"


def start(inputs: Inputs) -> Iterator[Row]:
    times_s = _quickest_s(inputs.data, ("-m", "footfall", "--help"), ("-c", "import pandas"))
    yield Row("`footfall --help` against `import pandas`", ratio(*times_s), "≤ 0.5×")


def hour(inputs: Inputs) -> Iterator[Row]:
    for kind, path, target in (
        ("real whole numbers", inputs.real_hour, "≤ 2×"),
        ("simulated decimals", inputs.hour, "≤ 1.4×"),
    ):
        times_s = _quickest_s(inputs.data, _analyze(path), ("-W", "ignore", "-c", _READ_CSV, path))
        yield Row(f"`analyze` on 1 h of {kind} against a bare `read_csv`", ratio(*times_s), target)


def article(inputs: Inputs) -> Iterator[Row]:
    blog = run(inputs.data, "-m", "benchmarks.blog", inputs.hour)
    figure_mb = int(blog.output.split()[0]) / 1e6
    measured = f"{blog.seconds:.1f} s, {blog.peak_mib:,.0f} MiB, a {figure_mb:,.0f} MB figure"
    yield Row("The article's approach, 1 h", measured)


def day(inputs: Inputs) -> Iterator[Row]:
    (hour_s,) = _quickest_s(inputs.data, _analyze(inputs.hour))
    whole = run(inputs.data, *_analyze(inputs.day))
    yield Row(f"`analyze` on {inputs.hours:g} h against 1 h", ratio(whole.seconds, hour_s), "≤ 26×")
    yield Row(f"`analyze` on {inputs.hours:g} h, peak memory", f"{whole.peak_mib:,.0f} MiB", "≤ 1,024 MiB")
