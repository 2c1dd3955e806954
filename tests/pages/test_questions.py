"""Is this walk typical, and has it changed: as a clinician asks on the page."""

import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from footfall.analysis.settings import Settings
from footfall.store import Store
from footfall.store.records import patients, sessions
from tests.measures.test_own_reference import walk_text
from tests.support.browsing import drag, open_tab, pick, plotted, point, settle, upload
from tests.support.samples import add_to_store
from tests.support.serving import wait_for


def test_the_profile_an_episode_and_the_copied_summary(page, recordings):
    upload(page, recordings / "physionet/SiPt05_01.txt")
    expect(page.locator(".in-full")).to_contain_text("healthy adults")
    answer = page.locator(".answer p").all_inner_texts()
    open_tab(page, "Is it typical?")
    expect(page.locator(".profile .mark")).to_have_count(6)
    expect(page.get_by_role("row", name="Stride time (s)")).to_be_hidden()
    pick(page, "#episode-chosen", re.compile("A stop .* at 35 s"))
    wait_for(lambda: plotted(page, "#episode-trace", "plot.layout?.xaxis.range[0]") == pytest.approx(31, abs=1))
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy summary").click()
    copied = wait_for(lambda: page.evaluate("() => navigator.clipboard.readText()"))
    assert answer and all(line in copied for line in answer)
    assert "Steps: " in copied and "(reference " in copied


def test_visits_are_dropped_on_the_patient_and_a_timed_test_is_trended(page, server, recordings):
    patient = patients.save(Store(server.data), patients.Patient("P-15"))
    for name in ("slow", "normal"):
        page.goto(f"/patient/{patient.id}")
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Choose files").click()
        chooser.value.set_files(recordings / f"moticon/{name}.txt")
        expect(page.locator("#session-heading")).to_contain_text("P-15", timeout=60_000)
        open_tab(page, "Activities and tests")
        pick(page, "#timed-kind", "10 m walk")
        expect(page.locator("#timed-said")).to_contain_text("Proposed")
        start_s = float(page.input_value("#timed-start"))
        wait_for(lambda: plotted(page, "#timed-graph", "plot.layout.shapes?.length"))
        drag(page, point(page, "#timed-graph", start_s), point(page, "#timed-graph", start_s + 1))
        wait_for(lambda start_s=start_s: float(page.input_value("#timed-start")) == pytest.approx(start_s + 1, abs=0.2))
        speed = 10 / (float(page.input_value("#timed-end")) - float(page.input_value("#timed-start")))
        page.get_by_role("button", name="Confirm").click()
        expect(page.locator("#timed-results")).to_contain_text(f"{speed:.2f} m/s")
    page.get_by_role("link", name="P-15").click()
    settle(page)
    expect(page.get_by_text(re.compile("10 m walk, speed (rose|fell) .* a substantial change"))).to_be_visible()
    expect(page.locator("#patient-trends h3").first).to_have_text(
        "10 m walk, speed (m/s), over 10 m from a standing start"
    )
    page.get_by_text("Set a goal").click()
    page.fill("#patient-goal", "105")
    page.get_by_role("button", name="Set the goal").click()
    expect(page.locator("#patient-trends")).to_contain_text("Goal")
    expect(page.locator("#patient-goals")).to_contain_text("the goal is at least 105")
    with page.expect_download() as download:
        page.get_by_role("link", name="Progress PDF").click()
    assert "10 m walk, speed" in PdfReader(download.value.path()).pages[0].extract_text()


def test_a_session_marked_as_healthy_completes_the_clinics_own_ranges(page, server, write):
    store = Store(server.data)
    for number in range(5):
        session = add_to_store(store, write(walk_text(number), f"{number}.csv"), f"healthy{number}")
        marked = Settings(is_healthy_walk=number > 0)
        sessions.save_settings(store, sessions.Seen(session.id, session.revision), marked, steps=0, cadence_spm=None)
    page.goto("/session/healthy0")
    expect(page.locator(".answer")).to_contain_text("time is spent on both feet")
    open_tab(page, "Details")
    expect(page.locator("#reference-count")).to_contain_text(re.compile("4 healthy walkers.*too few"))
    pick(page, "#reference-healthy", "A healthy person's usual walk")
    expect(page.locator("#reference-count")).to_contain_text("Their ranges are used")
    open_tab(page, "What happened?")
    expect(page.locator(".answer")).to_contain_text("nothing stands out")
    expect(page.locator(".in-full")).to_contain_text("this clinic's 5 healthy walkers, nothing stands out")
    open_tab(page, "Is it typical?")
    expect(page.locator(".profile .margin")).to_have_count(6)
