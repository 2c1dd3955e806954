"""A podiatrist's visit: the map, a site, the regions, with and without an orthosis, and a day's load."""

import io
import re

import numpy as np
import pandas as pd
import pytest
import requests
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from footfall.store import Store
from footfall.store.records import patients, sessions
from tests.support.browsing import (
    choose_files,
    click_at,
    confirm,
    enter,
    open_tab,
    pick,
    plotted,
    point,
    settle,
    tile,
    upload,
)
from tests.support.footprints import as_fscan, eased, frames
from tests.support.samples import walk


def upload_feet(page, folder, seconds, cell_mm=8.6, **how):
    paths = [folder / f"walk1{side[0].upper()}.asf" for side in ("left", "right")]
    for path, side in zip(paths, ("left", "right"), strict=True):
        path.write_text(as_fscan(*frames(side, seconds, shape=(31, 11), cell_mm=cell_mm, **how), cell_mm))
    upload(page, *paths)
    return re.search(r"/session/(\w+)", page.url)[1]


def row(page, table, title):
    return page.locator(f"{table} tr", has=page.get_by_role("rowheader", name=title, exact=True)).first.locator("td")


def violations(page):
    return [one["id"] for one in Axe().run(page).response["violations"]]


def test_two_labelled_ranges_are_compared_and_downloaded(page, server, tmp_path):
    upload_feet(page, tmp_path, 40, gain=eased(20, 0.7))
    open_tab(page, "Activities and tests")
    for start, end, name in ((0, 20, "no orthosis"), (20, 40, "with <i>orthosis")):
        for field, text in (("start", start), ("end", end), ("name", name)):
            page.fill(f"#timeline-{field}", str(text))
        page.click("#timeline-apply")
        expect(page.locator("#activities-table")).to_contain_text(name)
    open_tab(page, "Where is the pressure?")
    page.get_by_role("link", name="Compare conditions").click()
    first = page.locator(".verdicts li").first
    expect(first).to_contain_text(re.compile(r"Target reached.*central forefoot: \d+ to \d+ kPa, −(29|30|31)%"))
    expect(page.get_by_text("Peak pressure rose clearly nowhere.")).to_be_visible()
    expect(page.locator(".panels .js-plotly-plot")).to_have_count(3)
    assert violations(page) == []

    pick(page, "#conditions-c2", re.compile("^walk1"))
    expect(page).to_have_url(re.compile("c2="))
    page.reload()
    expect(page.locator(".panels .js-plotly-plot")).to_have_count(5)
    assert "orthosis" not in page.url
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF report").click()
    (sheet,) = PdfReader(io.BytesIO(download.value.path().read_bytes())).pages
    text = " ".join(sheet.extract_text().split())
    assert "with <i>orthosis" in text and all(cell in text for cell in page.locator("td").all_inner_texts())

    page.goto(re.sub(r"(c1=\w+\.)\w+", r"\1gone", page.url))
    expect(page.get_by_role("alert")).to_contain_text("renamed or removed")
    assert requests.get(f"{server.url}/download/conditions.pdf?c0=demo-hallway").status_code == 400


def test_a_site_stays_with_the_patient_and_regions_can_be_adjusted(page, server, tmp_path):
    visits = [upload_feet(page, tmp_path, 6, size=size) for size in (1, 0.85)]
    store = Store(server.data)
    patient = patients.save(store, patients.Patient("P-site"))
    for visit in (sessions.get(store, one) for one in visits):
        seen = sessions.Seen(visit.id, visit.revision)
        sessions.save_details(store, seen, name=visit.name, day="2026-01-05", notes="", patient_id=patient.id)

    page.goto(f"/session/{visits[0]}?tab=maps")
    settle(page)
    page.get_by_text("Draw a site").click()
    click_at(page, point(page, "#maps-graph", -69, 35))
    expect(page.locator("#maps-place")).to_contain_text("Left heel")
    expect(page.locator("#maps-curve")).to_contain_text(re.compile(r"Sensor \d+"))
    assert plotted(page, "#maps-curve", "Math.max(...plot.data[1].y)") == pytest.approx(320, rel=0.06)
    expect(page.locator("#site-y")).not_to_have_value("")
    page.fill("#site-name", "ulcer site")
    page.click("#site-add")
    expect(row(page, "#maps-regions", "ulcer site (left)").first).to_have_text(re.compile(r"^3[0-3]\d$"))

    page.goto(f"/session/{visits[1]}?tab=maps")
    expect(row(page, "#maps-regions", "ulcer site (left)").first).to_have_text(re.compile(r"^3[0-3]\d$"))
    page.get_by_text("Adjust the regions").click()
    midfoot = row(page, "#maps-regions", "Midfoot").first
    page.locator("#borders-heel_mm [role=slider]").press("Home")
    expect(midfoot).to_have_text(re.compile(r"^3\d\d / [67]\d$"))
    page.reload()
    expect(page.locator("#maps-content")).to_contain_text("The left regions were adjusted by hand.")
    page.get_by_text("Adjust the regions").click()
    page.get_by_text("Draw a site").click()
    assert violations(page) == []
    page.click("#borders-reset")
    expect(midfoot).to_have_text(re.compile(r"^[67]\d / [67]\d$"))

    page.goto(f"/patient/{patient.id}")
    expect(page.locator("main")).to_contain_text("ulcer site")
    page.goto(f"/session/{visits[0]}?tab=maps")
    page.get_by_text("Draw a site").click()
    pick(page, "#site-listed", "ulcer site")
    page.click("#site-remove")
    expect(page.locator("#maps-regions")).not_to_contain_text("ulcer site")
    assert patients.get(store, patient.id).sites == ()


def test_the_limit_in_force_a_stands_map_and_the_playback_cursor(page):
    page.goto("/session/demo-hallway?tab=maps")
    settle(page)
    limit = page.locator("#setting-pressure_limit_kpa")
    expect(limit).to_have_value("200")
    enter(page, "#setting-pressure_limit_kpa", 500)
    expect(page.locator("#maps-content")).to_contain_text("over 500 kPa")
    enter(page, "#setting-pressure_limit_kpa", "")
    expect(limit).to_have_value("200")

    slider, strip = page.locator("#player input"), page.locator("#player .strip")
    slider.scroll_into_view_if_needed()
    for across in (150, 900):
        strip.click(position={"x": across, "y": 50})
        by_strip = float(slider.input_value())
        strip.click(position={"x": 500, "y": 50})
        page.mouse.click(strip.bounding_box()["x"] + across, slider.bounding_box()["y"] + 12)
        assert float(slider.input_value()) == pytest.approx(by_strip, abs=0.06)

    pick(page, "#session-activity", "Standing")
    expect(page.locator("#maps-content")).to_contain_text("mean in the longest stand")
    settle(page)
    assert plotted(page, "#maps-graph", "plot.data.filter(trace => trace.fill).length") > 10


def test_a_long_recording_opens_on_its_days(page, write):
    time_s, values = walk(2, seconds=60)
    noisy = np.tile(values, (2, 1)) + np.random.default_rng(0).uniform(0, 1, (2 * len(values), 2))
    stamps = pd.Timestamp("2026-03-02 23:20") + pd.to_timedelta(np.append(time_s, time_s + 3600), unit="s")
    table = pd.DataFrame(noisy.round(1), stamps, ["left_heel [kPa]", "left_forefoot [kPa]"]).rename_axis("time")
    choose_files(page, write(table.to_csv(date_format="%Y-%m-%dT%H:%M:%S.%f")))
    confirm(page)
    expect(page.locator(".tabs .current")).to_have_text("How was the day?")
    expect(tile(page, "Walking bouts")).to_have_text("2")
    expect(row(page, "#day-content", "Walking bouts")).to_have_text(["1", "1"])
    expect(page.get_by_role("columnheader", name="Tue 3 Mar")).to_have_count(2)
    expect(row(page, "#day-content", "Heel")).to_have_count(2)
    assert violations(page) == []


def test_the_tours_feet_fill_its_stage(page):
    page.goto("/tour")
    expect(page.locator("#player output")).to_contain_text(" s")
    assert (
        page.locator("#player .insoles").bounding_box()["height"]
        > 0.7 * page.locator(".stage").bounding_box()["height"]
    )
