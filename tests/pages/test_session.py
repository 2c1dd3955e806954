import re

import pytest
from playwright.sync_api import expect

from footfall.simulate.csv_file import write_csv
from tests.support.browsing import click_at, drag, enter, open_tab, pick, plotted, point, settle, tile, upload
from tests.support.serving import wait_for


@pytest.fixture
def walk(page, hallway, tmp_path):
    write_csv(hallway.recording, path := tmp_path / "walk.csv.gz")
    upload(page, path)
    return page


def test_upload_four_views_threshold_zoom_and_reload(walk):
    page = walk
    expect(tile(page, "Steps")).to_have_text("84")
    for graph in ("pressure-graph", "counting-graph", "cop-graph", "cadence-graph"):
        expect(page.locator(f"#{graph} .scatterlayer path.js-line").last).to_be_attached()
    page.hover("#pressure-graph")
    expect(page.locator("[data-title*='Share'], .modebar-btn")).to_have_count(0)

    high = plotted(page, "#counting-graph", "plot.layout.shapes[0].y0")
    peaks = sorted(plotted(page, "#counting-graph", "plot.data[1].y"))
    drag(
        page,
        point(page, "#counting-graph", 9, high),
        point(page, "#counting-graph", 9, peaks[len(peaks) // 2]),
    )
    expect(tile(page, "Steps")).not_to_have_text("84")
    wait_for(lambda: plotted(page, "#counting-graph", "plot.data[3].x.length"))
    enter(page, "#counting-high", "99999")
    expect(page.locator("#counting-count")).to_contain_text("0 steps")
    page.reload()
    expect(page.locator("#counting-high")).to_have_value("99999")
    page.get_by_role("button", name="Back to automatic").click()
    expect(tile(page, "Steps")).to_have_text("84")
    settle(page)

    drag(page, point(page, "#pressure-graph", 30), point(page, "#pressure-graph", 35))
    expect(tile(page, "Steps")).to_have_text(re.compile("^(9|10)$"))
    for _ in ("zoomed", "reloaded"):
        wait_for(lambda: plotted(page, "#counting-graph", "plot.layout.xaxis.range?.[0]") == pytest.approx(30, abs=0.2))
        wait_for(lambda: 480 < plotted(page, "#pressure-graph", "plot.data.at(-1)?.x.length ?? 0") < 520)
        page.reload()
        settle(page)
    page.get_by_role("button", name="Show the whole session").click()
    expect(tile(page, "Steps")).to_have_text("84")


def test_methods_single_steps_and_trim(walk):
    page = walk
    x, y = plotted(page, "#counting-graph", "[plot.data[1].x[2], plot.data[1].y[2]]")
    click_at(page, point(page, "#counting-graph", x, y))
    for steps in ("83", "84"):
        page.get_by_role("button", name="Exclude or restore").click()
        expect(tile(page, "Steps")).to_have_text(steps)
    click_at(page, point(page, "#counting-overview", 40))
    wait_for(lambda: plotted(page, "#counting-graph", "plot.layout.xaxis.range[0]") == pytest.approx(35, abs=1))
    enter(page, "#counting-low", "abc")
    expect(page.locator("#notice")).to_contain_text("not a number")
    pick(page, "#counting-method", "Differential 30/20")
    expect(page.locator("#counting-high")).to_have_value("30")
    expect(tile(page, "Steps")).not_to_have_text("84")
    page.get_by_role("button", name="Back to automatic").click()
    expect(tile(page, "Steps")).to_have_text("84")
    open_tab(page, "Details")
    page.get_by_text("Every method's count").click()
    enter(page, "#setting-observed_steps", 80)
    expect(page.get_by_role("row", name="Automatic")).to_contain_text("95.0%")
    enter(page, "#details-trim-to", 10)
    expect(page.get_by_role("row", name="Automatic")).not_to_contain_text("95.0%")
    page.go_back()
    expect(page.locator(".tabs .current")).to_have_text("What happened?")
    expect(tile(page, "Steps")).to_have_text("10")


def test_a_label_is_text_drives_every_view_and_can_be_undone(walk):
    page, label = walk, "<b>cane</b>"
    open_tab(page, "Activities and tests")
    drag(page, point(page, "#timeline-graph", 10), point(page, "#timeline-graph", 20))
    expect(page.locator("#timeline-start")).to_have_value(re.compile(r"^(9\.9|10\.[01])"))
    page.fill("#timeline-name", label)
    page.get_by_role("button", name="Apply").click()
    expect(page.locator("#bouts-table tbody tr")).to_have_count(5)
    open_tab(page, "What happened?")
    expect(page.locator("#cadence-bars")).to_contain_text(label)
    pick(page, "#session-activity", label)
    expect(tile(page, "Steps")).to_have_text(re.compile("^1[89]$"))
    page.get_by_role("button", name="Show the whole session").click()
    expect(tile(page, "Steps")).to_have_text("84")
    open_tab(page, "Activities and tests")
    click_at(page, point(page, "#timeline-graph", 15))
    expect(page.locator("#timeline-name")).to_have_value(label)
    for button, bouts in (("Merge with next", 4), ("Undo", 5), ("Undo", 3)):
        page.get_by_role("button", name=button).click()
        expect(page.locator("#bouts-table tbody tr")).to_have_count(bouts)


def test_playback_makes_no_request_per_frame(page):
    page.goto("/session/demo-hallway?tab=maps")
    settle(page)
    expect(page.locator("#player output")).to_contain_text(" s")
    picture, sent = page.locator("#player .insoles").evaluate("canvas => canvas.toDataURL()"), []
    page.on("request", lambda request: "_dash-update" in request.url and sent.append(request))
    page.get_by_label("Playback speed").select_option("2")
    page.get_by_role("button", name="Play").click()
    page.wait_for_function("() => parseFloat(document.querySelector('#player output').textContent) > 8")
    page.get_by_role("button", name="Pause").click()
    assert not sent and picture != page.locator("#player .insoles").evaluate("canvas => canvas.toDataURL()")
    page.get_by_label("Position in seconds").fill("50")
    page.wait_for_function("() => document.getElementById('player').player.clip.start_s > 35")
    expect(page.locator("#player output")).to_have_text("50.00 s")


def test_limits(walk):
    page = walk
    open_tab(page, "How much load?")
    enter(page, "#setting-weight_limit", 20)
    expect(page.locator("#balance-weight")).to_contain_text("Steps over the limit4141")  # the last two end in a stand
    page.locator("summary", has_text="Fast shifts").click()
    enter(page, "#setting-cop_speed_limit_mm_s", 99999)
    expect(page.locator("#balance-speed")).to_contain_text("Steps with a fast shift00")
    open_tab(page, "Where is the pressure?")
    enter(page, "#setting-pressure_limit_kpa", 5000)
    expect(page.locator("#maps-content")).to_contain_text("No sensor reads over 5000 kPa")


def test_two_editors_do_not_overwrite_each_other(walk):
    other = walk.context.new_page()
    other.goto(walk.url)
    settle(other)
    enter(walk, "#counting-high", 99999)
    expect(tile(walk, "Steps")).to_have_text("0")
    enter(other, "#counting-high", 1)
    expect(other.locator("#notice")).to_contain_text("Someone else changed this")
    expect(other.locator("#counting-high")).to_have_value("99999")


def test_rename_assign_search_and_delete(walk):
    page, name = walk, "<img src=x> Łukasz"
    open_tab(page, "Details")
    page.fill("#details-name", name)
    page.get_by_text("Add a new patient").click()
    page.fill("#details-new-code", "P-77")
    page.get_by_role("button", name="Add and assign").click()
    expect(page.locator("#session-heading")).to_contain_text(f"{name}SimulatedP-77")
    address = page.url
    page.goto("/")
    page.fill("#home-search", "p-77 łukasz")
    expect(page.locator("#home-list tbody tr")).to_have_count(1)
    page.goto(address)
    page.get_by_role("button", name="Delete this session").click()
    expect(page.get_by_role("heading", name="See how someone walks")).to_be_visible()
    page.goto(address)
    expect(page.get_by_role("heading", name="Not found")).to_be_visible()
