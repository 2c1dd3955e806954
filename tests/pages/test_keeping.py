"""Nothing is lost through the page."""

import re

import pytest
import requests
from playwright.sync_api import expect

from footfall.formats import ReadOptions
from footfall.store import Store
from footfall.store.records import accounts, patients, profiles, sessions
from tests.support import samples
from tests.support.browsing import enter, settle, tile
from tests.support.clinic import stream_rows
from tests.support.serving import wait_for


@pytest.fixture
def served(server):
    return Store(server.data)


def test_a_deleted_session_comes_back_and_can_then_be_erased(page, served, write):
    folder = samples.add_to_store(served, write(samples.own_csv(), "<b>Gone.csv"), "gone").folder
    for button in ("Bring back", "Erase now"):
        page.goto("/session/gone?tab=details")
        expect(page.locator("#session-heading")).to_contain_text("Undated")
        page.get_by_role("button", name="Delete this session").click()
        expect(page.get_by_role("heading", name="See how someone walks")).to_be_visible()
        page.get_by_role("link", name="Recently deleted").click()
        assert (folder / "original-0").exists()
        page.get_by_role("listitem").filter(has_text="<b>Gone").get_by_role("button", name=button).click()
        expect(page.get_by_text("Nothing has been deleted lately")).to_be_visible()
    assert not folder.exists()


def test_two_quick_edits_are_both_kept(page, served, write):
    samples.add_to_store(served, write(samples.moticon()), "quick")
    page.goto("/session/quick?tab=balance")
    settle(page)
    sent = []
    page.on("request", lambda request: "setting-" in (request.post_data or "") and sent.append(request))
    with served.write():  # holds both edits back, until each has read the settings as they were
        for count, (name, value) in enumerate((("weight_limit", 20), ("body_mass_kg", 70)), 1):
            enter(page, f"#setting-{name}", value)
            wait_for(lambda count=count: page.evaluate("true") and len(sent) >= count)
        page.wait_for_timeout(500)
    wait_for(lambda: sessions.get(served, "quick").revision == 3)
    settings = sessions.get(served, "quick").settings
    assert (settings.weight_limit, settings.body_mass_kg) == (20, 70)
    enter(page, "#setting-body_mass_kg", 7000)
    expect(page.locator("#notice")).to_contain_text("between 5 and 400 kg")


def test_a_bad_date_adds_no_patient(page, served, write):
    samples.add_to_store(served, write(samples.own_csv()), "dated")
    page.goto("/session/dated?tab=details")
    page.get_by_text("Add a new patient").click()
    page.fill("#details-new-code", "P-HALF")
    page.fill("#details-date", "3/4/25")
    page.get_by_role("button", name="Add and assign").click()
    expect(page.locator("#notice")).to_contain_text("year-month-day")
    assert not patients.search(served, "P-HALF")
    page.fill("#details-date", "3.4.2025")
    page.get_by_role("button", name="Add and assign").click()
    expect(page.locator("#session-heading")).to_contain_text("P-HALF · 2025-04-03")


def test_a_failed_stream_is_shown_and_corrected(page, server, served):
    address, token = f"{server.url}/api/v1/streams/still", accounts.add_device(served, "shoe")
    rows, headers = [[0, *row[1:]] for row in stream_rows()], {"Authorization": f"Bearer {token}"}
    body = {"seq": 0, "name": "Still clock", "columns": ["time", "p1", "p2"], "rows": rows}
    page.goto(f"/live/{requests.post(f'{address}/batches', json=body, headers=headers).json()['session']}")
    page.get_by_role("button", name="Stop and save").click()
    expect(page).to_have_url(re.compile("/import/"), timeout=60_000)
    page.goto("/")
    page.locator(".note", has_text="Could not be imported").get_by_role("link", name="Still clock").click()
    page.get_by_label("Sampling rate").fill("50")
    page.get_by_role("button", name="Read the file", exact=True).click()
    expect(tile(page, "Steps")).to_have_text("10", timeout=60_000)


def test_a_profile_is_renamed_and_deleted(page, served):
    profiles.save(served, "key", "Breadboard", ReadOptions(rate_hz=50))
    page.goto("/")
    page.get_by_role("link", name="Device profiles").click()
    page.get_by_role("textbox", name="Name", exact=True).fill("Shoe")
    page.get_by_role("button", name="Rename").click()
    expect(page.locator("#notice")).to_have_text("Renamed.")
    assert profiles.find(served, "key")[0] == "Shoe"
    page.get_by_role("button", name="Delete").click()
    expect(page.get_by_text("There are no profiles yet")).to_be_visible()
