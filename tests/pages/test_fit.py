"""The page fits its screen, and works by keyboard."""

import io
import re
from itertools import pairwise

import openpyxl
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from footfall.store import Store
from tests.support import samples
from tests.support.browsing import drag, enter, open_tab, plotted, point, settle
from tests.support.serving import wait_for

WORDS_IN_VIEW = r"""() => {
    const [texts, words] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), []];
    while (texts.nextNode()) {
        const [text, range] = [texts.currentNode, new Range()];
        if (text.parentElement.closest("svg") || !text.parentElement.checkVisibility()) continue;
        range.selectNode(text);
        if (range.getBoundingClientRect().top < innerHeight) words.push(...(text.data.match(/\S+/g) ?? []));
    }
    return words;
}"""


def bottom(page, selector):
    box = wait_for(page.locator(selector).first.bounding_box)
    return box["y"] + box["height"]


def open_at(page, width, height, address="/session/demo-limp-1"):
    page.set_viewport_size({"width": width, "height": height})
    page.goto(address)
    settle(page)
    expect(page.locator("#cop-graph .scatterlayer path.js-line").first).to_be_attached()


def test_a_laptop_shows_the_answer_the_trace_and_the_feet_in_130_words(page):
    open_at(page, 1280, 720)
    assert max(bottom(page, "#pressure-graph"), bottom(page, "#cop-graph")) <= 720
    words = page.evaluate(WORDS_IN_VIEW)
    assert "stays down longer" in " ".join(words) and len(words) <= 130


@pytest.mark.parametrize("name", ["demo-day", "demo-limp-1"])
def test_a_projector_shows_all_four_views(page, name):
    open_at(page, 1920, 1080, f"/session/{name}")
    for graph in ("pressure-graph", "counting-graph", "cop-graph", "cadence-bars"):
        expect(page.locator(f"#{graph}")).to_be_in_viewport(ratio=1)
    expect(page.locator("#counting-high")).to_have_attribute("placeholder", re.compile(r"left [\d.]+, right [\d.]+"))
    expect(page.locator("#counting-method")).to_be_hidden()


def test_a_phone_starts_on_a_figure_and_each_tab_changes_the_screen(page):
    open_at(page, 390, 844)
    assert page.locator("#pressure-graph").bounding_box()["y"] <= 700
    words, card = (page.locator(one).first.bounding_box() for one in ("#cadence-bars .annotation", "#cadence-card"))
    assert words["x"] + words["width"] < card["x"] + card["width"]
    names = page.locator("#pressure-graph .annotation:visible").evaluate_all(
        "names => names.map(name => name.getBoundingClientRect()).sort((one, other) => one.left - other.left)"
    )
    assert names and all(one["right"] < other["left"] for one, other in pairwise(names))
    headings = []
    for title in page.locator(".tabs a").all_inner_texts()[1:]:
        open_tab(page, title)
        expect(page.locator(".answer")).to_have_count(0)
        assert bottom(page, ".session-body h2") < 844 / 2
        assert page.evaluate("() => document.documentElement.scrollWidth <= innerWidth")
        headings.append(page.locator(".session-body h2").first.inner_text())
    assert len(set(headings)) == 5


def test_one_cursor_runs_through_the_trace_the_differential_and_the_feet(page):
    open_at(page, 1920, 1080)
    landing_s = plotted(page, "#counting-graph", "plot.data[1].x[2]")
    page.mouse.move(*point(page, "#counting-graph", landing_s + 0.45))  # the left foot is alone on the ground
    expect(page.locator("#pressure-graph .cursor")).to_be_visible()
    shown_s = float(page.locator("#pressure-graph .cursor").get_attribute("data-time").split()[0])
    assert shown_s == pytest.approx(landing_s + 0.45, abs=0.03)
    expect(page.locator(".cursor-dot.left")).to_be_visible()
    expect(page.locator(".cursor-dot.right")).to_be_hidden()
    page.mouse.move(*point(page, "#pressure-graph", 40))
    wait_for(lambda: plotted(page, "#counting-graph", "plot.layout.xaxis.range[0]") == pytest.approx(35, abs=0.5))
    expect(page.locator("#counting-graph .cursor")).to_be_visible()


def test_a_zoom_lives_in_the_address_and_nowhere_else(page):
    open_at(page, 1280, 720)
    report = page.get_by_role("link", name="PDF report")
    drag(page, point(page, "#pressure-graph", 20), point(page, "#pressure-graph", 30))
    expect(page).to_have_url(re.compile(r"\?from=[\d.]+&to="))
    expect(report).to_have_attribute("href", re.compile("from="))
    expect(page.get_by_role("link", name="Is it typical?")).to_have_attribute("href", re.compile("from="))
    open_at(page, 1280, 720)
    expect(page.locator("#session-from")).to_have_value("")
    expect(report).not_to_have_attribute("href", re.compile("from="))


def test_on_a_phone_the_tabs_are_in_view_and_tables_keep_their_columns(page):
    page.set_viewport_size({"width": 390, "height": 750})
    page.goto("/session/demo-limp-1?tab=gait")
    settle(page)
    assert bottom(page, ".tabs") < bottom(page, ".profile .mark") < 750
    page.get_by_text("Every parameter").click()
    assert page.get_by_role("group", name="Gait parameters").evaluate("box => box.scrollWidth <= box.clientWidth")
    assert page.evaluate("() => document.documentElement.scrollWidth <= innerWidth")


def test_no_tab_is_empty_and_old_addresses_lead_to_their_parts(page, server, write):
    samples.add_to_store(Store(server.data), write(samples.own_csv(1)), "plain")
    page.goto("/session/plain?tab=methods")
    expect(page.locator(".tabs .current")).to_have_text("Details")
    page.get_by_text("Every method's count").click()
    expect(page.get_by_role("row", name="Automatic")).to_be_visible()
    expect(page.locator(".tabs")).not_to_contain_text("How much load?")
    open_tab(page, "Is it typical?")
    bars = plotted(page, "#part-gait .dash-graph >> nth=0 >>", "plot.data.map(one => one.x.length)")
    assert bars == [5, 5]


def test_focus_enter_and_a_typed_note(page):
    page.goto("/session/demo-day")
    settle(page)
    page.get_by_role("link", name="Details", exact=True).focus()
    page.keyboard.press("Enter")
    expect(page.locator(".tabs .current")).to_have_text("Details")
    expect(page.locator(".tabs .current")).to_be_focused()
    page.fill("#details-notes", "Not saved yet")
    page.wait_for_function("() => JSON.stringify(sessionStorage).includes('Not saved yet')")
    page.reload()
    expect(page.locator("#details-notes")).to_have_value("Not saved yet")
    enter(page, "#details-name", "Renamed by Enter")
    expect(page.locator("#session-heading")).to_contain_text("Renamed by Enter")


def test_printing_leaves_out_the_controls_and_a_workbook_downloads(page):
    page.goto("/session/demo-hallway")
    settle(page)
    text = "".join(one.extract_text() for one in PdfReader(io.BytesIO(page.pdf())).pages)
    assert (
        "84 steps" in text
        and "Pressure over time" in text
        and "PDF report" not in text
        and "Back to automatic" not in text
    )
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="All tables (Excel)").click()
    book = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes()))
    assert download.value.suggested_filename.startswith("Hallway walk") and book["Strides"].max_row == 85


def test_a_single_stride_has_no_empty_card_and_says_why_a_path_is_missing(page, server, recordings):
    samples.add_to_store(Store(server.data), next(recordings.glob("xsensor/stride.*")), "stride")
    page.goto("/session/stride")
    expect(page.locator("#cop-how")).to_contain_text("The right foot has no whole step")
    expect(page.locator(".tabs")).not_to_contain_text("Is it typical?")
    open_tab(page, "How much load?")
    expect(page.locator(".session-body")).not_to_contain_text("Butterfly")
