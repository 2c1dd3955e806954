"""The dashboard as a browser meets it."""

from __future__ import annotations

import json
import random
import statistics
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import requests

from tests.support.serving import Server

# A walk opens on its four views, and a long recording on its day.
_DRAWN = """() => !document.querySelector('.summary.pending:empty') && (
    document.querySelector('#part-day .scatterlayer .trace')
    || ['pressure-graph', 'counting-graph', 'cop-graph', 'cadence-graph'].every(
        id => document.querySelector(`#${id} .scatterlayer .trace`)))"""
# Does something, and resolves with the milliseconds until the graph has been drawn with new data.
_UNTIL_REDRAWN = """([id, change]) => new Promise(done => {
    const plot = document.querySelector(`#${id} .js-plotly-plot`), before = plot.data, began = performance.now();
    const check = () => {
        if (plot.data === before) return;
        plot.removeListener('plotly_afterplot', check);
        done(performance.now() - began);
    };
    plot.on('plotly_afterplot', check);
    plot.emit('plotly_relayout', change);
})"""


@dataclass(frozen=True)
class Visit:
    """Median times, the largest response before compression, and the callbacks that a visit makes."""

    open_s: float
    load_s: float
    threshold_ms: float
    largest_kb: float
    calls: list[dict[str, Any]]


def _window(duration_s: float, depth: int, shift_s: float = 0) -> dict[str, float]:
    start_s = 0.2 * duration_s + shift_s
    return {"xaxis.range[0]": start_s, "xaxis.range[1]": start_s + 5 + 0.7 * duration_s / 4**depth}


def zooms_ms(browser: Any, durations_s: dict[str, float], rounds: int = 5, depths: int = 7) -> list[float]:
    """The median for each address. They take turns, so that a machine's slow spell meets all; no range comes twice."""
    pages = {url: browser.new_page(viewport={"width": 1440, "height": 900}) for url in durations_s}
    times: dict[str, list[float]] = {url: [] for url in pages}
    for url, page in pages.items():
        page.goto(f"{url}?tab=overview")
        page.wait_for_function(_DRAWN)
    for shift_s, depth, (url, page) in product(range(1, rounds + 1), range(depths), pages.items()):
        page.wait_for_timeout(1200)
        times[url].append(page.evaluate(_UNTIL_REDRAWN, ["pressure-graph", _window(durations_s[url], depth, shift_s)]))
    for page in pages.values():
        page.close()
    return list(map(statistics.median, times.values()))


def visit(browser: Any, url: str, duration_s: float, repeats: int = 7) -> Visit:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    replies: list[Any] = []
    page.on("response", lambda reply: replies.append(reply) if "_dash-update" in reply.url else None)
    sizes: list[int] = []
    opens, loads, moves = [], [], []

    def settle() -> list[dict[str, Any]]:
        page.wait_for_timeout(900)
        calls = [json.loads(reply.request.post_data) for reply in replies]
        sizes.extend(len(reply.body()) for reply in replies if reply.status == 200)
        replies.clear()
        return calls

    for _ in range(repeats):
        began = time.perf_counter()
        page.goto(url)
        page.wait_for_function(_DRAWN)
        loads.append(time.perf_counter() - began)
        settle()
    for _ in range(repeats):
        page.goto(url.partition("/session/")[0])
        settle()
        link = page.locator(f"#home-list a[href$='{url.rpartition('/')[2]}']")
        link.hover()
        began = time.perf_counter()
        link.click()
        page.wait_for_function(_DRAWN)
        opens.append(time.perf_counter() - began)
        settle()
    page.goto(f"{url}?tab=overview")
    page.wait_for_function(_DRAWN)
    calls = settle()
    for number in range(repeats):
        moves.append(
            page.evaluate(
                _UNTIL_REDRAWN,
                ["counting-graph", {"shapes[0].y0": 300 + 40 * number, "shapes[0].y1": 300 + 40 * number}],
            )
        )
        settle()
    page.click("#counting-reset")
    settle()
    page.evaluate(_UNTIL_REDRAWN, ["pressure-graph", _window(duration_s, 0)])
    settle()
    page.close()
    middle = statistics.median
    return Visit(middle(opens), middle(loads), middle(moves), max(sizes) / 1000, calls)


def drop_and_reload_s(browser: Any, server: Server, walks: list[Path]) -> tuple[float, float]:
    """Medians, from handing over a new file until its session is drawn, and of reloading that session."""
    page, drops, reloads = browser.new_page(viewport={"width": 1440, "height": 900}), [], []
    for walk in walks:
        page.goto(server.url)
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Choose files").click()
        page.wait_for_timeout(900)
        began = time.perf_counter()
        chooser.value.set_files(walk)
        page.wait_for_function(_DRAWN)
        drops.append(time.perf_counter() - began)
        page.wait_for_timeout(900)
        began = time.perf_counter()
        page.reload()
        page.wait_for_function(_DRAWN)
        reloads.append(time.perf_counter() - began)
        page.wait_for_timeout(900)
    page.close()
    return statistics.median(drops), statistics.median(reloads)


def list_time_ms(browser: Any, server: Server) -> float:
    """From asking for the first screen until its list of sessions is there."""
    page, times = browser.new_page(), []
    for _ in range(9):
        began = time.perf_counter()
        page.goto(server.url)
        page.wait_for_function("() => document.querySelector('#home-list tbody tr')")
        times.append(1000 * (time.perf_counter() - began))
    page.close()
    return statistics.median(times)


def crowd(
    server: Server, visits: list[Visit], *, viewers: int, going: Callable[[], bool], most_s: float = 900
) -> tuple[list[float], int]:
    """Viewers who each open a session's overview and then read it for 5 to 15 s. Returns reply times and errors."""
    times: list[float] = []
    errors: list[object] = []
    deadline = time.monotonic() + most_s

    def view(seed: int) -> None:
        rng, http = random.Random(seed), requests.Session()
        time.sleep(rng.uniform(0, 10))
        while going() and time.monotonic() < deadline:
            for call in rng.choice(visits).calls:
                began = time.perf_counter()
                try:
                    reply = http.post(f"{server.url}/_dash-update-component", json=call, timeout=60)
                    if not reply.ok or "toast failed" in reply.text:
                        errors.append(reply.status_code)
                except requests.RequestException as error:
                    errors.append(error)
                times.append(time.perf_counter() - began)
            time.sleep(rng.uniform(5, 15))

    threads = [threading.Thread(target=view, args=(seed,)) for seed in range(viewers)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return times, len(errors)
