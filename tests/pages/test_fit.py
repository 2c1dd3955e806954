"""The page fits its screen, and works by keyboard."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from footfall.store import Store
from tests.support import samples
from tests.support.browsing import enter, open_tab, plotted, settle
from tests.support.serving import wait_for


def bottom(page, selector):
    box = wait_for(page.locator(selector).first.bounding_box)
    return box["y"] + box["height"]


@pytest.mark.parametrize("name", ["demo-hallway", "demo-limp-1"])
def test_the_answer_and_the_first_figure_are_in_view_on_a_laptop(page, name):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(f"/session/{name}")
    settle(page)
    assert bottom(page, "#pressure-graph") <= 720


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
