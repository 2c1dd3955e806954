"""Each measure is the same on the page, in the PDF, in the CSV and in the JSON, whole and with a selection."""

import io
import json
import re

import pandas as pd
import pytest
import requests
from playwright.sync_api import expect
from pypdf import PdfReader

from footfall.layouts.outline import REGIONS
from footfall.measures.catalogue import CATALOGUE, Reading
from footfall.measures.catalogue.loads import REGIONAL, region_key
from footfall.measures.catalogue.strides import GROUPS, asymmetry_key
from tests.cli.test_commands import footfall
from tests.support.browsing import choose_files, confirm, enter, open_tab, pick, plotted, settle, upload
from tests.support.serving import Server, wait_for

ROWS = """() => [...document.querySelectorAll('table')].flatMap(table => {
    const header = [...table.tHead.rows[0].cells].map(cell => cell.textContent);
    return [...table.tBodies[0].rows].map(row => [header, [...row.cells].map(cell => cell.textContent)]);
})"""
TILES = "() => [...document.querySelectorAll('.tile')].map(tile => [...tile.children].map(part => part.textContent))"
SIDES = {"Left": "left", "Right": "right", "Both feet": "both", "Insole": "unknown", "Value": "both"}


def spelled(measures, key, side, **how):
    """A value of the JSON, as it ought to be printed."""
    entry, measure = measures[key], CATALOGUE[key]
    given = [abs(entry[own]) for own in set(SIDES.values()) if entry.get(own) is not None]
    small = entry["unit"] != measure.unit and max(given, default=0) < 10
    reading = Reading(measure, entry["unit"], measure.decimals + 2 * small, {})
    return reading.spelled(float("nan") if entry.get(side) is None else entry[side], **how)


def on_the_page(page, measures, sides):
    """Key, side and text for each cell and tile of every tab, and the rows that the PDF has too."""
    headings = {Reading(CATALOGUE[key], one["unit"], 0, {}).heading: key for key, one in measures.items()}
    titles = {one["title"]: key for key, one in reversed(measures.items())}
    regions, shown, rows = {title: name for name, title in REGIONS.items()}, [], []
    for tab in ("Is it typical?", "Where is the pressure?", "How much load?", "What happened?"):
        if tab == "How much load?" and tab not in page.locator(".tabs").inner_text():
            continue  # uncalibrated sensors without places give it nothing to show
        open_tab(page, tab)
        shown += [(titles[title], "both", value) for title, value, _ in page.evaluate(TILES)]
        for header, cells in page.evaluate(ROWS):
            rows += [" ".join(filter(None, cells))] * (tab != "How much load?")
            for column, cell in zip(header[1:], cells[1:], strict=False):
                if header[0] == "Region" and column != "Peak asymmetry":
                    ending = next(key for key, about in REGIONAL.items() if column.startswith(about[1]))
                    pairs = zip(sides, cell.split(" / "), strict=True)
                    shown += [(region_key(regions[cells[0]], ending), *pair) for pair in pairs]
                elif cell:
                    key = region_key(regions[cells[0]], "peak") if header[0] == "Region" else headings[cells[0]]
                    shown.append((key, SIDES[column], cell) if column in SIDES else (asymmetry_key(key), "both", cell))
    return shown, rows


def downloaded(page, server, title):
    address = page.locator("#session-actions a", has_text=title).get_attribute("href")
    return requests.get(server.url + address).content


@pytest.mark.parametrize(
    ("pattern", "start_s", "end_s"),
    [
        ("moticon/normal.txt", 5, 13),
        ("physionet/SiPt05_01.txt", 40, 70),
        ("fscan/*.asf", 1, 5),
        ("course/stairs_up*", 5, 25),
    ],
)
def test_every_measure_is_one_number(page, server, recordings, pattern, start_s, end_s):
    paths = sorted(recordings.glob(pattern))
    if paths[0].parent.name == "course":  # a plain table, which is shown for a yes first
        choose_files(page, *paths)
        confirm(page)
    else:
        upload(page, *paths)
    for flags in (
        [],
        ["--from", start_s, "--to", end_s, "--activity", "walking" if "stairs" not in pattern else "stairs_up"],
    ):
        if flags:
            enter(page, "#session-from", start_s)
            expect(page.locator("#session-to")).not_to_have_value("")
            enter(page, "#session-to", end_s)
            expect(page.locator(".answer")).to_contain_text(f"{start_s}.0–{end_s}.0 s")
            pick(page, "#session-activity", flags[-1].replace("_", " "))
            expect(page.locator(".answer")).to_contain_text(f", {start_s}.0–{end_s}.0 s")
        found = json.loads(footfall("analyze", *paths, "--json", *flags).stdout)
        measures, sides = found["measures"], list(found["feet"])
        present = {key for key, one in measures.items() if any(one.get(side) is not None for side in SIDES.values())}

        shown, rows = on_the_page(page, measures, sides)
        for key, side, text in shown:
            value = re.sub(r" ± .*| \(.* strides\)", "", text)
            plain = spelled(measures, key, side)
            assert value in (plain, plain.partition(" (")[0], spelled(measures, key, side, with_unit=True)), (key, side)
        assert {key for key, _, _ in shown} >= present and len(present) > 30
        for sentence in found["findings"]:
            expect(page.locator(".in-full")).to_contain_text(sentence)
        for line in found["answer"]:
            expect(page.locator(".answer")).to_contain_text(line)

        pdf = PdfReader(io.BytesIO(downloaded(page, server, "PDF report")))
        text = " ".join(" ".join(one.extract_text() for one in pdf.pages).split())
        assert [row for row in [*rows, *found["answer"], *found["findings"]] if row not in text] == []

        table = pd.read_csv(io.BytesIO(downloaded(page, server, "Summary (CSV)")), index_col="measure")
        assert set(table.index) == present and any(CATALOGUE[key].group in GROUPS for key in present)
        for side, column in {"both": "both", **{side: f"{side}_mean" for side in sides}}.items():
            expected = pd.Series({key: measures[key][side] for key in table.index}, dtype=float)
            assert table[column].tolist() == pytest.approx(expected.tolist(), abs=2e-6, nan_ok=True)
        strides = pd.read_csv(io.BytesIO(downloaded(page, server, "Strides (CSV)")))
        assert len(strides) == sum(foot["steps"] for foot in found["feet"].values())


def test_total_load_in_newtons_and_in_body_weights(page):
    page.goto("/session/demo-hallway")
    settle(page)
    highest = "Math.max(...plot.data.at(-1).y.filter(Number.isFinite))"
    pick(page, "#pressure-signal", "Total load (N)")
    expect(page.locator("#pressure-graph")).to_contain_text("(N)")
    newtons = plotted(page, "#pressure-graph", highest)
    pick(page, "#pressure-signal", "% of body weight")
    expect(page.locator("#pressure-graph")).to_contain_text("Type the body mass")
    enter(page, "#setting-body_mass_kg", 80)
    expect(page.locator("#pressure-graph")).to_contain_text("% BW")
    assert plotted(page, "#pressure-graph", highest) == pytest.approx(100 * newtons / 9.80665 / 80, rel=0.01)


def test_the_demos_exports_follow_its_trim(page, data):
    with Server(data, "--demo", TMPDIR=str(data.parent)) as server:
        page.goto(f"{server.url}/session/demo-hallway?tab=details")
        settle(page)
        page.fill("#details-trim-to", "10")
        page.get_by_role("button", name="Trim").click()
        assert wait_for(lambda: len(pd.read_csv(io.BytesIO(downloaded(page, server, "Strides (CSV)")))) == 10)
        page.goto("about:blank")
