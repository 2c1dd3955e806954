"""Prints the table of docs/performance.md. The recordings are simulated: 2 × 48 channels at 100 Hz."""

from __future__ import annotations

import compileall
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import click
import pandas as pd
import requests
from playwright.sync_api import sync_playwright

from benchmarks import browsing
from benchmarks.processes import Run, run
from footfall.store import Store
from tests.support.serving import ROOT, Server, launch_chromium

Row = tuple[str, str, str]
_VIEWERS = 20
_ROUNDS = 7
_READ_CSV = "import sys, pandas; pandas.read_csv(sys.argv[1])"


def _in_whole_numbers(path: Path) -> Path:
    """The same readings, as most insoles write them."""
    table = pd.read_csv(path, low_memory=False)
    readings = table.filter(regex=r"_p\d+$").round().astype("Int64")
    table.assign(**readings).to_csv(whole := path.with_stem("whole"), index=False)
    return whole


def _against_read_csv(data: Path, path: Path, kind: str, target: str) -> tuple[Run, Row]:
    """The two take turns, so that a machine's slow spell meets both, and each counts with its quickest run."""
    commands = (("-W", "ignore", "-c", _READ_CSV, path), ("-m", "footfall", "analyze", path, "--json"))
    rounds = [[run(data, *words) for words in commands] for _ in range(_ROUNDS)]
    bare, own = (min(runs, key=lambda one: one.seconds) for runs in zip(*rounds, strict=True))
    measured = f"{own.seconds / bare.seconds:.2f}× ({own.seconds:.1f} s, {bare.seconds:.1f} s)"
    return own, (f"`analyze` on 1 h of {kind} against a bare `read_csv`", measured, target)


def _command_line(data: Path, files: dict[str, Path], hours: float) -> Iterator[Row]:
    hour, decimals = _against_read_csv(data, files["hour"], "decimals", "≤ 1.4×")
    with ProcessPoolExecutor(1) as pool:  # a child's peak memory starts at its parent's, which must stay small
        whole = pool.submit(_in_whole_numbers, files["hour"]).result()
    yield decimals
    yield _against_read_csv(data, whole, "whole numbers", "≤ 2×")[1]
    blog = run(data, "-m", "benchmarks.blog", files["hour"])
    day = run(data, "-m", "footfall", "analyze", files["day"], "--json")
    yield (
        "The article's approach, 1 h",
        f"{blog.seconds:.1f} s, {blog.peak_mib:,.0f} MiB, a {int(blog.output.split()[0]) / 1e6:,.0f} MB figure",
        "",
    )
    yield (
        f"`analyze` on {hours:g} h against 1 h",
        f"{day.seconds / hour.seconds:.1f}× ({day.seconds:.0f} s)",
        "≤ 26×",
    )
    yield f"`analyze` on {hours:g} h, peak memory", f"{day.peak_mib:,.0f} MiB", "≤ 1,024 MiB"


def _sessions(server: Server, browser: Any, files: dict[str, Path], hours: float) -> Iterator[Row]:
    imports = {name: run(server.data, "-m", "footfall", "import", path) for name, path in files.items()}
    yield (
        f"`import` of {hours:g} h against 1 h",
        f"{imports['day'].seconds / imports['hour'].seconds:.1f}× ({imports['day'].seconds:.0f} s)",
        "≤ 26×",
    )
    yield f"`import` of {hours:g} h, peak memory", f"{imports['day'].peak_mib:,.0f} MiB", "≤ 1,024 MiB"
    durations_s = {
        f"{server.url}/session/{imports[name].output.split()[0]}": seconds
        for name, seconds in (("short", 120), ("day", 3600 * hours))
    }
    short, day = (browsing.visit(browser, url, seconds) for url, seconds in durations_s.items())
    short_ms, day_ms = browsing.zooms_ms(browser, durations_s)
    yield (
        f"Open {hours:g} h from the list until drawn, against 2 min",
        f"{day.open_s / short.open_s:.2f}× ({day.open_s:.2f} s, {short.open_s:.2f} s)",
        "≤ 1.2×",
    )
    yield (
        "The same by its address, with the whole page to load",
        f"{day.load_s / short.load_s:.2f}× ({day.load_s:.2f} s, {short.load_s:.2f} s)",
        "≤ 1.2×",
    )
    yield (
        f"Zoom in {hours:g} h until redrawn, against 2 min",
        f"{day_ms / short_ms:.2f}× ({day_ms:.0f} ms, {short_ms:.0f} ms)",
        "≤ 1.2×",
    )
    yield (
        f"Move Γ until redrawn: 2 min, {hours:g} h",
        f"{short.threshold_ms:.0f} ms, {day.threshold_ms:.0f} ms",
        "about 200 ms",
    )
    yield (
        "Largest response, before compression",
        f"{max(short.largest_kb, day.largest_kb):.0f} KB",
        "≤ 500 KB",
    )

    began = time.perf_counter()
    requests.get(
        f"{server.url}/download/{imports['day'].output.split()[0]}/tables.xlsx", timeout=600
    ).raise_for_status()
    yield f"The Excel export of {hours:g} h", f"{time.perf_counter() - began:.1f} s", "≤ 10 s"

    outcome: dict[str, Any] = {}
    importing = threading.Thread(target=lambda: outcome.update(server.outcome(server.upload(files["day"]), 900)))
    began = time.perf_counter()
    importing.start()
    times, errors = browsing.crowd(server, [short, day], viewers=_VIEWERS, going=importing.is_alive)
    importing.join()
    slow_s = statistics.quantiles(times, n=20)[-1]
    measured = (
        f"{errors + len(outcome['errors'])} errors in {len(times):,} requests over "
        f"{time.perf_counter() - began:.0f} s; 95th percentile {slow_s:.2f} s"
    )
    yield f"{_VIEWERS} simulated viewers during a {hours:g} h upload and import", measured, "none; under 1 s"


def _list(server: Server, browser: Any) -> Iterator[Row]:
    """The index is filled with copies of one row, since the list never opens a session's files."""
    times = []
    for count in (50, 5000):
        with Store(server.data).write() as index:
            row = dict(index.execute("SELECT * FROM sessions WHERE id = 'demo-day'").fetchone())
            for number in range(index.execute("SELECT count(*) FROM sessions").fetchone()[0], count):
                index.execute(
                    f"INSERT INTO sessions VALUES ({','.join('?' * len(row))})",
                    tuple((row | {"id": f"copy{number}"}).values()),
                )
        times.append(browsing.list_time_ms(browser, server))
    yield (
        "Session list with 5,000 against 50",
        f"{times[1] / times[0]:.2f}× ({times[1]:.0f} ms, {times[0]:.0f} ms)",
        "≤ 1.5×",
    )


@click.command()
@click.option(
    "--hours",
    default=24.0,
    show_default=True,
    help="The long recording's length. A day needs 25 GB of scratch disk.",
)
def main(hours: float) -> None:
    """Measure speed and memory, all in one run."""

    def show(rows: Iterator[Row]) -> None:
        for row in rows:
            click.echo(f"| {' | '.join(row)} |")

    compileall.compile_dir(ROOT / "footfall", quiet=1)  # as installing does, and has done for pandas
    with tempfile.TemporaryDirectory(prefix="footfall-benchmark-") as scratch:
        data, files = (
            Path(scratch) / "data",
            {name: Path(scratch) / f"{name}.csv" for name in ("short", "hour", "day")},
        )
        for path, length in zip(files.values(), (2 / 60, 1, hours), strict=True):
            run(data, "-m", "footfall", "simulate", "day", "--no-imu", "--hours", length, "-o", path)
        click.echo("| Work | Measured | Target |\n| --- | --- | --- |")
        show(_command_line(data, files, hours))
        with Server(data) as server, sync_playwright() as playwright:
            browser = launch_chromium(playwright)
            show(_sessions(server, browser, files, hours))
            show(_list(server, browser))


if __name__ == "__main__":
    main()
