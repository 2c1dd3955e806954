"""The dashboard, served by gunicorn and drawn by Chromium."""

from __future__ import annotations

import statistics
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import requests
from playwright.sync_api import sync_playwright

from benchmarks import browsing
from benchmarks.inputs import HOUR_S, SHORT_S, Inputs
from benchmarks.processes import run
from benchmarks.rows import Row, ratio
from footfall.store import Store
from tests.support.serving import Server, launch_chromium

_DROPS = 7
_VIEWERS = 20
_LONGEST_IMPORT_S = 900


@contextmanager
def _served(data: Path) -> Iterator[tuple[Server, Any]]:
    with Server(data) as server, sync_playwright() as playwright:
        yield server, launch_chromium(playwright)


def drop(inputs: Inputs) -> Iterator[Row]:
    """Each file is new to the server, which would otherwise only point to its twin."""
    kinds = {
        "a real walk of 2 min": inputs.real_walks[:_DROPS],
        "a simulated one, 2 × 48 channels": [inputs.simulated("hallway", SHORT_S, seed) for seed in range(_DROPS)],
    }
    with _served(inputs.scratch / "dropped") as (server, browser):
        for kind, walks in kinds.items():
            times_s = browsing.drop_and_reload_s(browser, server, walks)
            yield Row(f"Drop {kind} until drawn, against reloading it", ratio(*times_s), "≤ 1.5×")


def sessions(inputs: Inputs) -> Iterator[Row]:
    """A long recording against a short one."""
    long, files = f"{inputs.hours:g} h", (inputs.short, inputs.hour, inputs.day)
    with _served(inputs.scratch / "imported") as (server, browser):
        short, hour, day = (run(server.data, "-m", "footfall", "import", path) for path in files)
        yield Row(f"`import` of {long} against 1 h", ratio(day.seconds, hour.seconds), "≤ 26×")
        yield Row(f"`import` of {long}, peak memory", f"{day.peak_mib:,.0f} MiB", "≤ 1,024 MiB")

        short_id, day_id = short.output.split()[0], day.output.split()[0]
        durations_s = {
            f"{server.url}/session/{short_id}": SHORT_S,
            f"{server.url}/session/{day_id}": HOUR_S * inputs.hours,
        }
        visits = [browsing.visit(browser, url, seconds) for url, seconds in durations_s.items()]
        yield from _visit_rows(long, *visits)
        short_ms, day_ms = browsing.zooms_ms(browser, durations_s)
        yield Row(f"Zoom in {long} until redrawn, against 2 min", ratio(day_ms / 1000, short_ms / 1000), "≤ 1.2×")

        began = time.perf_counter()
        requests.get(f"{server.url}/download/{day_id}/tables.xlsx", timeout=600).raise_for_status()
        yield Row(f"The Excel export of {long}", f"{time.perf_counter() - began:.1f} s", "≤ 10 s")
        measured = _crowded(server, visits, inputs.day)
        yield Row(f"{_VIEWERS} simulated viewers during a {long} upload and import", measured, "none; under 1 s")


def _visit_rows(long: str, short: browsing.Visit, day: browsing.Visit) -> Iterator[Row]:
    yield Row(f"Open {long} from the list until drawn, against 2 min", ratio(day.open_s, short.open_s), "≤ 1.2×")
    yield Row("The same by its address, with the whole page to load", ratio(day.load_s, short.load_s), "≤ 1.2×")
    moves = f"{short.threshold_ms:.0f} ms, {day.threshold_ms:.0f} ms"
    yield Row(f"Move Γ until redrawn: 2 min, {long}", moves, "about 200 ms")
    yield Row("Largest response, before compression", f"{max(short.largest_kb, day.largest_kb):.0f} KB", "≤ 500 KB")


def _crowded(server: Server, visits: list[browsing.Visit], upload: Path) -> str:
    outcome: dict[str, Any] = {}
    importing = threading.Thread(
        target=lambda: outcome.update(server.outcome(server.upload(upload), _LONGEST_IMPORT_S))
    )
    began = time.perf_counter()
    importing.start()
    times_s, errors = browsing.crowd(server, visits, viewers=_VIEWERS, going=importing.is_alive)
    importing.join()
    return (
        f"{errors + len(outcome['errors'])} errors in {len(times_s):,} requests over "
        f"{time.perf_counter() - began:.0f} s; 95th percentile {statistics.quantiles(times_s, n=20)[-1]:.2f} s"
    )


def session_list(inputs: Inputs) -> Iterator[Row]:
    times_s = []
    with _served(inputs.scratch / "listed") as (server, browser):
        for count in (50, 5000):
            _fill_index(Store(server.data), count)
            times_s.append(browsing.list_time_ms(browser, server) / 1000)
    yield Row("Session list with 5,000 against 50", ratio(times_s[1], times_s[0]), "≤ 1.5×")


def _fill_index(store: Store, count: int) -> None:
    """With copies of one row, since the list never opens a session's files."""
    with store.write() as index:
        row = dict(index.execute("SELECT * FROM sessions WHERE id = 'demo-day'").fetchone())
        for number in range(index.execute("SELECT count(*) FROM sessions").fetchone()[0], count):
            copy = row | {"id": f"copy{number}"}
            index.execute(f"INSERT INTO sessions VALUES ({','.join('?' * len(row))})", tuple(copy.values()))
