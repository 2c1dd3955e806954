"""Patients, reports, the tour, live viewing, logging in, the public demo, and accessibility."""

import re
import subprocess
import sys

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from footfall.simulate.csv_file import write_csv
from footfall.store import Store
from footfall.store.records import accounts, audit
from tests.support import samples
from tests.support.browsing import enter, settle, tile
from tests.support.serving import Server

TABS = ["overview", "gait", "maps", "balance", "activities", "details"]


def test_from_a_demo_to_its_report_progress_and_comparison(page):
    page.goto("/")
    page.locator(".demo", has_text="first visit").click()
    expect(page.locator(".answer")).to_contain_text(re.compile("[Tt]he left foot stays down longer than the right"))
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF report").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    page.get_by_role("link", name="DEMO").click()
    expect(page.locator("#patient-trends .js-plotly-plot")).to_have_count(8)
    page.get_by_role("link", name="Compare first and latest").click()
    expect(page.get_by_role("row", name="Peak load asymmetry")).to_contain_text("yes")


def test_a_patient_can_be_added_changed_and_deleted(page):
    page.goto("/patients")
    page.get_by_label("Patient code").fill("P-9")
    page.get_by_role("button", name="Add").click()
    expect(page.get_by_role("heading", name="P-9")).to_be_visible()
    page.get_by_label("Patient's name").fill("=1+1")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", name="P-9 · =1+1")).to_be_visible()
    page.get_by_role("button", name="Delete this patient").click()
    expect(page.locator("#patients-list tbody tr")).to_have_count(1)


def test_the_tour_runs_by_keyboard_and_fits_a_projector(page):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto("/tour")
    for screen in range(1, 10):
        expect(page.locator(".steer")).to_contain_text(f"{screen} of 9")
        expect(page.locator(".stage canvas, .stage .main-svg:visible").first).to_be_visible()
        assert page.evaluate("() => document.documentElement.scrollHeight <= innerHeight")
        page.keyboard.press("ArrowRight")
    expect(page.get_by_role("heading", name="What changed")).to_be_visible()


def test_a_live_stream_cues_and_becomes_a_session(page, server, hallway, tmp_path):
    write_csv(hallway.recording, path := tmp_path / "walk.csv")
    token = accounts.add_device(Store(server.data), "shoe")
    command = [sys.executable, "-m", "footfall", "stream", path, "--url", server.url, "--token", token]
    with subprocess.Popen(command, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True) as sender:
        try:
            sender.stderr.readline()
            page.add_init_script(
                "const start = OscillatorNode.prototype.start; OscillatorNode.prototype.start = function () { "
                "window.beeped = true; start.call(this); }"
            )
            page.goto("/")
            page.get_by_role("link", name="Replay of walk").click()
            expect(page.locator("#live-state")).to_have_text("Connected")
            page.fill("#live-limit", "40")
            expect(page.locator(".tile.over")).to_be_visible()
            assert page.evaluate("() => window.beeped")
            expect(tile(page, "Cadence")).not_to_have_text("–")
            page.get_by_role("button", name="Stop and save").click()
            expect(page.locator("#session-heading")).to_contain_text("Replay of walk")
            assert sender.wait(30) == 0
        finally:
            sender.kill()


def test_log_in_change_something_and_log_out(page, data):
    accounts.add_user(Store(data), "ann", "a long password")
    with Server(data, procfile=True) as server:
        page.goto(f"{server.url}/session/demo-day")
        assert_accessible(page)
        page.get_by_label("Name").fill("ann")
        enter(page, "[name=password]", "a long password")
        settle(page)
        enter(page, "#counting-high", 99999)
        expect(tile(page, "Steps")).to_have_text("0")
        page.get_by_role("button", name="Log out ann").click()
        expect(page.get_by_label("Password")).to_be_visible()
        page.goto("about:blank")  # the login page may still be fetching its icon
    assert [entry[2].split()[0] for entry in audit.entries(Store(data)) if entry[2] != "view"] == [
        "log",
        "change",
        "log",
    ]


def test_the_public_demo_saves_nothing_and_plays_live(page, data):
    with Server(data, "--demo", TMPDIR=str(data.parent)) as server:
        page.goto(f"{server.url}/session/demo-hallway")
        settle(page)
        enter(page, "#counting-high", 99999)
        expect(tile(page, "Steps")).to_have_text("0")
        page.reload()
        expect(tile(page, "Steps")).to_have_text("84")
        page.goto(server.url)
        expect(page.locator("#drop-zone")).to_have_count(0)
        page.get_by_role("link", name="Start live demo").click()
        page.wait_for_function("() => Number(document.querySelector('#live-tiles .figure')?.textContent) >= 3")
        page.goto("about:blank")
    assert not data.exists()


def assert_accessible(page):
    found = Axe().run(page).response["violations"]
    serious = [
        (one["id"], [node["html"][:200] for node in one["nodes"][:3]])
        for one in found
        if one["impact"] in ("serious", "critical")
    ]
    assert serious == [], page.url


@pytest.mark.parametrize(
    "address",
    [
        "/",
        "/patients",
        "/deleted",
        "/profiles",
        "/patient/demo",
        "/compare?before=demo-limp-1&after=demo-limp-2",
        "/connect",
        "/tour",
        "/live/demo",
        "/reading/own",
        "/nowhere",
        *(f"/session/demo-day?tab={tab}" for tab in TABS),
    ],
)
def test_pages_pass_axe_and_fit_a_tablet(page, server, write, address):
    if "own" in address:
        samples.add_to_store(Store(server.data), write(samples.own_csv()), "own")
    page.set_viewport_size({"width": 820, "height": 1100})
    page.goto(address)
    expect(page.locator(".tile").first).to_be_visible() if "live" in address else settle(page)
    assert_accessible(page)
    assert page.evaluate("() => document.documentElement.scrollWidth <= innerWidth")
