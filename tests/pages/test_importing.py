import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support import samples
from tests.support.browsing import choose_files, click_at, confirm, open_tab, pick, point, settle, tile, upload


def test_a_bad_file_names_its_cause_and_can_be_dropped_again(page, server):
    page.goto("/")
    for _ in range(2):
        expect(page.locator("#drop-zone")).to_be_visible()
        before = page.url
        files = page.evaluate_handle(
            "() => { const held = new DataTransfer(); held.items.add(new File(['%PDF-1.4'], '<b>a.pdf')); "
            "return held; }"
        )
        page.dispatch_event("#drop-zone", "drop", {"dataTransfer": files})
        expect(page).not_to_have_url(before)
        expect(page.get_by_role("alert")).to_have_text(
            "<b>a.pdf: This is not a recording: it seems to be a PDF document."
        )
    assert not list(server.data.glob("uploads/*/0"))


def test_an_arduino_log_from_question_to_cop_path_to_profile(page, write):
    log = samples.lines(samples.walk(3)[1])
    choose_files(page, write(log, "first.log"))
    expect(page.get_by_role("heading", name="One question")).to_be_visible()
    page.reload()
    expect(page.locator("#reading-preview")).to_contain_text("Sensor")
    expect(page.locator("#reading-preview")).to_be_hidden()
    page.get_by_label("Sampling rate").fill("50")
    page.get_by_role("button", name="Read the file", exact=True).click()
    confirm(page)
    expect(tile(page, "Steps")).to_have_text("10")

    page.get_by_role("link", name="Place the sensors").click()
    expect(page.locator("#placer-progress")).to_contain_text("0 of 3")
    settle(page)
    expect(page.locator("#placer-signals img")).to_have_count(3)
    for number, place in enumerate([(20, 231), (-12, 131), (0, 31)], 1):
        click_at(page, point(page, "#placer-graph", *place))
        expect(page.locator("#placer-graph .textpoint")).to_have_count(number)
    expect(page.locator("#placer-warning")).to_contain_text("from toe to heel")
    for number, place in ((2, (-20, 219)), (0, (12, 43))):
        page.locator("#placer-signals button").nth(number).click()
        expect(page.locator("#placer-signals button").nth(number)).to_have_attribute("aria-pressed", "true")
        click_at(page, point(page, "#placer-graph", *place))
        expect(page.locator("#placer-signals button").nth(number)).to_have_attribute("aria-pressed", "false")
    expect(page.locator("#placer-warning")).to_be_empty()
    pick(page, "#reading-side", "Left foot")
    page.get_by_label("Save as a device profile").fill("Breadboard")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#cop-graph")).to_contain_text("Left")

    upload(page, write(log * 2, "second.log"))
    expect(page.locator("#session-summary")).to_contain_text("device profile “Breadboard”")
    expect(page.locator("#cop-graph .scatterlayer path.js-line").first).to_be_attached()


def test_columns_can_be_corrected_and_sides_swapped(page, write):
    upload(page, write(samples.own_csv(4)))
    open_tab(page, "Details")
    page.get_by_role("link", name="Correct how the file was read").last.click()
    pick(page, "#reading-columns", "5. left_p4")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Change columns").click()
    expect(page.locator("#reading-preview")).to_contain_text("Left out")
    pick(page, "#reading-swap_sides", "Swap them")
    page.get_by_role("button", name="Read the file again").click()
    expect(page).to_have_url(re.compile("/session/"))
    open_tab(page, "Details")
    expect(page.locator("#details-quality")).to_contain_text("The right insole has 3 sensors")


def test_an_inverted_log_is_corrected_with_one_click_and_the_next_opens_unasked(page, write):
    def log(seconds):
        """One saturated sensor, which gives a square wave either way up."""
        time_s = np.arange(50 * seconds) / 50
        values = (900 - 700 * samples.hump(time_s, 0.3, 0.76) + 2 * np.sin(40 * time_s)).round()
        return samples.lines([["time", "pad"], *np.column_stack([time_s, values])])

    choose_files(page, write(log(12), "first.log"))
    expect(page.get_by_role("heading", name="Does this look like your recording?")).to_be_visible()
    expect(page.get_by_role("heading", name=re.compile(r"1 foot, 1 sensor, 50 Hz, \d+ landings"))).to_be_visible()
    expect(page.locator(".confirm .scatterlayer .point").first).to_be_visible()
    page.reload()
    page.get_by_role("button", name="The other way up").click()
    expect(page).to_have_url(re.compile("/session/"))
    expect(tile(page, "Steps")).to_have_text("20")

    upload(page, write(log(18), "second.log"))
    expect(tile(page, "Steps")).to_have_text("30")
    expect(page.locator("main")).not_to_contain_text("could be")
    open_tab(page, "Details")
    expect(page.locator("main")).to_contain_text("their values were turned over")


def test_the_column_board_is_behind_the_likely_readings_and_answers_for_the_batch(page, write):
    def log(seconds):
        time_s = np.arange(50 * seconds) / 50
        first, second = (samples.hump(time_s, start_s, 0.3) * (300 + time_s) for start_s in (0, 0.4))
        return samples.lines(np.column_stack([time_s, first, second, 30 * np.sin(5 * time_s)]))

    choose_files(page, write(log(12), "monday.csv"), write(log(13), "tuesday.csv"))
    expect(page.locator(".confirm")).to_contain_text("also holds for the 1 other recording")
    expect(page.get_by_role("button", name="As two feet")).to_contain_text("2 feet, 1 sensor each")
    page.get_by_role("link", name="None of these").click()
    expect(page.locator(".board .column img")).to_have_count(4)
    expect(page.locator(".board .column").last).to_contain_text("It swings both ways")
    expect(page.locator("#reading-separator")).to_contain_text("Comma (found)")
    expect(page.get_by_label("Sampling rate")).to_have_attribute("placeholder", "About 50 (found)")
    page.get_by_role("button", name="Column 2: Right sensor").click()
    expect(page.locator(".board .column").nth(2)).to_contain_text("Left sensor")
    expect(page.locator("#reading-preview .legendtext")).to_have_text(["Left", "Right"])
    page.get_by_role("button", name="Read the file again").click()

    page.get_by_role("link", name="tuesday").click()
    open_tab(page, "Details")
    page.get_by_role("link", name="Correct how the file was read").last.click()
    expect(page.locator(".board .column").nth(1)).to_contain_class("right_sensor")
    expect(page.get_by_role("button", name="As one foot")).to_be_visible()


def test_a_file_dropped_twice_is_said_to_be_here_already(page, write):
    path = write(samples.own_csv(5))
    upload(page, path)
    session = page.url
    choose_files(page, path)
    expect(page.get_by_role("heading", name="This recording is already here")).to_be_visible()
    page.get_by_role("link", name="Open the session").click()
    expect(page).to_have_url(session)


def test_an_upload_carries_on_after_the_connection_drops(page, write):
    padding = "# " + "x" * 100_000 + "\n"
    path, offsets = write(samples.own_csv() + padding * 90), []

    def flaky(route):
        offsets.append(int(route.request.url.rpartition("=")[2]))
        route.abort() if len(offsets) == 2 else route.continue_()

    page.route(re.compile(r"offset="), flaky)
    upload(page, path)
    assert offsets == [0, 8 << 20, 8 << 20]
    expect(tile(page, "Steps")).to_have_text("10")
    page.faults[:] = [fault for fault in page.faults if "ERR_FAILED" not in fault]


def test_two_moticon_files_to_a_comparison_pdf(page, recordings):
    choose_files(page, recordings / "moticon/slow.txt", recordings / "moticon/normal.txt")
    page.get_by_role("link", name="Compare these two").click()
    expect(page.get_by_text("Steady cadence fell from 94 to 59")).to_be_visible()
    page.get_by_role("button", name="Swap").click()
    expect(page.get_by_text("Steady cadence rose from 59 to 94")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF report").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("pattern", "is_known"),
    [
        ("fscan/*.asf", True),
        ("foot-switch/als5.csv.gz", False),
        ("course/unworn*", False),
        ("xsensor/stride.csv", True),
        ("home-made/fuzzy*", True),
    ],
)
def test_every_tab_opens_on_real_recordings(page, recordings, pattern, is_known):
    if is_known:
        upload(page, *recordings.glob(pattern))
    else:
        choose_files(page, *recordings.glob(pattern))
        confirm(page)
    for title in page.locator(".tabs a").all_inner_texts():
        open_tab(page, title)
        expect(page.locator("#notice")).to_be_empty()
