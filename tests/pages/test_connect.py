"""Connect an insole, with stand-ins for the devices, and the live page on small screens."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from footfall.store import Store
from footfall.store.records import sessions
from footfall.store.samples.recording_files import load_recording
from footfall.store.streaming import streams
from tests.support.browsing import connect, emit, forgive_the_outage, log_in, tile, warns_on_leaving
from tests.support.samples import walk
from tests.support.serving import wait_for

HEADER = "time_ms,left_heel,left_toe,right_heel,right_toe,Température °C\r\n"
VALUES = np.hstack([walk(2, side, 18)[1] for side in ("left", "right")])
HALF = (9 * walk(3, "left", 18)[1]).round().astype(int)
UNCLEAR = np.hstack([HALF, np.roll(HALF, 18, axis=0)])  # two feet, or one, a third of a stride apart
CLIPPED = """() => [...document.querySelectorAll("main *:not(svg *)")]
    .filter((one) => one.checkVisibility({ opacityProperty: true }))
    .filter((one) => one.getBoundingClientRect().right > innerWidth + 1)
    .map((one) => one.className)"""


def rows(start_s, end_s):
    return "".join(f"{20 * row},{','.join(map(str, VALUES[row]))},21\r\n" for row in range(50 * start_s, 50 * end_s))


def stop(page, data):
    page.get_by_role("button", name="Stop and save").click()
    return saved(page, data)


def saved(page, data):
    """A device is shown for a yes only the first time that the server meets it."""
    yes = page.get_by_role("button", name="Yes, open it")
    expect(yes.or_(page.locator("#session-heading"))).to_be_visible(timeout=90_000)
    if yes.is_visible():
        yes.click()
    expect(page).to_have_url(re.compile("/session/"), timeout=90_000)
    session = sessions.get(Store(data), page.url.rpartition("/")[2])
    return session, load_recording(session.folder)


@pytest.mark.parametrize("button", ["Choose a port", "Find the insole"])
def test_a_recording_with_split_packets_a_drop_and_a_mark(page, server, button):
    connect(page, button)
    emit(page, HEADER, size=1)
    emit(page, rows(0, 6) + "6000,7")
    expect(page.locator("#live-reading")).to_contain_text("Read as 2 left and 2 right sensors")
    expect(tile(page, "Steps")).to_have_text(re.compile("[1-9]"))
    assert warns_on_leaving(page) and page.evaluate("shoe.locks.size") == 1
    page.evaluate("shoe.leave()")
    expect(page.locator("#recorder")).to_contain_text("Reconnecting")
    page.get_by_role("button", name="Stairs up").click()
    page.evaluate("shoe.comeBack()")
    emit(page, "7,1,2,3,4,21\r\n" + rows(6, 12))
    page.get_by_role("link", name="Patients").click()
    expect(page.get_by_role("heading", name="Patients", exact=True)).to_be_visible()
    emit(page, rows(12, 18))
    page.get_by_role("button", name="Back to the live page").click()
    session, recording = stop(page, server.data)
    assert "Température °C" in session.original(0).read_text()
    assert np.allclose(recording.feet["right"].values[:], VALUES[:, 2:])
    time_s = recording.feet["left"].time_s[:]
    assert np.flatnonzero(np.diff(time_s) > 0.1).tolist() == [299]
    assert [(one.start_s, one.label) for one in recording.labels] == [(pytest.approx(time_s[300]), "stairs_up")]
    assert not warns_on_leaving(page)
    assert not page.evaluate("shoe.locks.size || shoe.listener || shoe.opened || shoe.wrongPort")


def test_under_a_login_an_outage_and_a_lost_reply_lose_and_repeat_nothing(page, login_server):
    log_in(page, login_server)
    without_token = """() => new Promise((done) => {
        const request = Object.assign(new XMLHttpRequest(), { onload: () => done(request.responseText) });
        request.open("POST", "/connect/a/lines");
        request.send();
    })"""
    assert "expired" in page.evaluate(without_token)
    unheard = []
    page.route("**/lines", lambda route: (unheard.append(route.fetch().status), route.abort()), times=1)
    connect(page, "Choose a port", login_server.url)
    emit(page, HEADER + rows(0, 6) + "6000,")
    expect(page.locator("#live-graph .scatterlayer .trace").first).to_be_attached()  # every script has loaded
    assert unheard == [200]
    login_server.kill()
    page.evaluate("shoe.opened.fail('FramingError')")
    emit(page, "5,5,5,5,21\n" + rows(6, 18))
    expect(page.locator("#recorder")).to_contain_text("Samples are kept")
    page.get_by_role("button", name="Stop and save").click()
    assert warns_on_leaving(page)
    login_server.start()
    _, recording = saved(page, login_server.data)
    assert np.allclose(recording.feet["left"].values[:], VALUES[:, :2]) and recording.duration_s == pytest.approx(17.98)
    forgive_the_outage(page)


def test_empty_lines_are_kept_and_a_failing_port_is_opened_afresh(page):
    sent = []
    page.on("request", lambda one: one.url.endswith("/lines") and sent.extend(one.post_data_json["lines"]))
    connect(page, "Choose a port")
    emit(page, "1,2\r\r\n3,4\n\r5,6\r7,8\r\n\r\n" * 3, size=1)
    page.evaluate("shoe.opened.fail('UnknownError')")
    page.wait_for_function("() => shoe.openings === 2")
    emit(page, "\n9,9\n")
    wait_for(lambda: page.evaluate("true") and len(sent) >= 16)
    assert [(part, text) for _, part, _, text in sent] == [
        *[(0, text) for text in ("1,2", "3,4", "5,6", "7,8", "")] * 3,
        (1, "9,9"),
    ]
    expect(page).to_have_url(re.compile("/live/"))


def test_a_lapsed_login_keeps_the_samples_and_a_correction_makes_a_profile(page, login_server):
    unclear = [f"{20 * row},{','.join(map(str, UNCLEAR[row]))}\n" for row in range(900)]
    log_in(page, login_server)
    connect(page, "Choose a port", login_server.url)
    emit(page, "".join(unclear[:400]))
    expect(page.locator("#live-graph .scatterlayer .trace").first).to_be_attached()
    page.context.clear_cookies()
    emit(page, "".join(unclear[400:]))
    expect(page.locator("#recorder")).to_contain_text("Log in again in another tab")
    with page.context.new_page() as other:
        log_in(other, login_server)
    page.get_by_role("button", name="Try again").click()
    expect(page.locator("#recorder")).not_to_contain_text("logged out")
    page.get_by_role("button", name="Stop and save").click()
    expect(page).to_have_url(re.compile("/import/"))
    expect(page.get_by_role("heading", name="Does this look like your recording?")).to_be_visible()
    page.get_by_role("button", name="As one foot").click()
    expect(page).to_have_url(re.compile("/session/"), timeout=90_000)
    _, recording = saved(page, login_server.data)
    assert [len(foot.time_s) for foot in recording.feet.values()] == [899]
    assert "1 foot, 6 sensors" in login_server.footfall("profile", "list").stdout
    forgive_the_outage(page)


def begin_recording(page, button, url=""):
    """Six seconds, all on the server. Returns the stream's id."""
    connect(page, button, url)
    emit(page, HEADER + rows(0, 6))
    expect(page.locator("#live-graph .scatterlayer .trace").first).to_be_attached()
    return page.url.rpartition("/")[2]


def test_what_the_recording_tab_held_joins_a_session_that_another_tab_saved(page, login_server):
    log_in(page, login_server)
    stream_id = begin_recording(page, "Choose a port", login_server.url)
    page.context.clear_cookies()
    emit(page, rows(6, 18))
    expect(page.locator("#recorder")).to_contain_text("You are logged out")
    with page.context.new_page() as other:
        log_in(other, login_server, "bob")
        other.goto(page.url)
        early, _ = stop(other, login_server.data)
        assert early.duration_s < 6
        other.goto(f"{other.url}?tab=details")
        other.fill("#details-name", "Corridor")
        other.get_by_role("button", name="Save", exact=True).click()
        expect(other.locator("#notice")).to_have_text("Saved.")
        page.get_by_role("button", name="Try again").click()
        expect(page.locator("#recorder")).to_contain_text("Another user began this recording")
        log_in(other, login_server)
    page.get_by_role("button", name="Try again").click()
    expect(page.locator("#announcements")).to_contain_text("stopped from another page")
    session, recording = saved(page, login_server.data)
    assert (session.id, session.name) == (stream_id, "Corridor")
    assert np.allclose(recording.feet["left"].values[:], VALUES[:, :2])
    assert not warns_on_leaving(page) and not page.evaluate("Boolean(shoe.opened)")
    forgive_the_outage(page)


@pytest.mark.parametrize("button", ["Find the insole", "List every device"])
def test_a_tab_with_nothing_to_send_hears_of_the_stop(page, server, button):
    stream_id = begin_recording(page, button)
    assert page.evaluate("shoe.wasEveryDeviceListed") == ("every" in button)
    page.evaluate("shoe.leave()")
    streams.stop(Store(server.data), stream_id)
    expect(page.locator("#announcements")).to_contain_text("stopped from another page")
    saved(page, server.data)
    assert not page.evaluate("shoe.isAwaited()")


def test_late_samples_do_not_bring_back_an_erased_session(page, server):
    store, stream_id = Store(server.data), begin_recording(page, "Choose a port")
    page.route("**/lines", lambda route: route.abort())
    emit(page, rows(6, 18))
    streams.stop(store, stream_id)
    wait_for(lambda: sessions.find(store, stream_id))
    sessions.delete(store, stream_id)
    page.unroute("**/lines")
    expect(page.locator("#announcements")).to_contain_text("session was deleted. The recording has ended")
    expect(page.locator("#live-state")).to_contain_text("left no session")
    assert not sessions.find(store, stream_id) and not streams.has_samples(store, stream_id)
    forgive_the_outage(page)


def test_a_device_that_refuses_notifications_is_explained_and_not_asked_for_ever(page, server):
    page.add_init_script("addEventListener('load', () => (shoe.refusal = ['Not authorized.', 'SecurityError']))")
    connect(page, "Find the insole")
    expect(page.locator("#connect-status")).to_contain_text("until it is paired")
    for refusal, words in [
        (["GATT operation already in progress.", "NetworkError"], "the connection failed"),
        (["GATT Error: Not paired.", "NetworkError"], "until it is paired"),
        (["Connection failed for unknown reason.", "NetworkError"], "The browser says: Connection failed"),
        (["Authentication failed.", "NetworkError"], "until it is paired"),
    ]:
        page.evaluate("(refusal) => (shoe.refusal = refusal)", refusal)
        page.get_by_role("button", name="Find the insole").click()
        expect(page.locator("#connect-status")).to_contain_text(words)
    page.evaluate("(greeting) => Object.assign(shoe, { refusal: null, greeting })", HEADER)
    page.get_by_role("button", name="Find the insole").click()
    emit(page, rows(0, 6))
    expect(page.locator("#live-reading")).to_contain_text("Read as 2 left and 2 right sensors")
    page.evaluate("Object.assign(shoe, { refusal: ['Not permitted.', 'NotSupportedError'], subscriptions: 0 })")
    page.evaluate("shoe.leave(); shoe.comeBack()")
    expect(page.locator("#recorder")).to_contain_text(re.compile("refuses to send.*Not permitted.*choose it again"))
    assert page.evaluate("shoe.subscriptions") == 5
    page.evaluate("shoe.refusal = null")
    page.get_by_role("button", name="Choose it again").click()
    emit(page, rows(6, 18))
    session, recording = stop(page, server.data)
    assert "Température °C" in session.original(0).read_text() and len(recording.feet["left"].time_s) == len(VALUES)


def test_what_a_browser_may_do_at_any_time_does_not_strand_a_recording(page, server):
    page.clock.install()
    page.add_init_script("addEventListener('load', () => shoe.leave())")
    connect(page, "Find the insole")
    page.wait_for_function("() => shoe.isAwaited()")
    page.clock.fast_forward(30_000)
    expect(page.locator("#connect-status")).to_contain_text("did not answer")
    page.evaluate("shoe.comeBack()")
    page.get_by_role("button", name="Find the insole").click()
    emit(page, HEADER + rows(0, 6))
    expect(tile(page, "Steps")).to_be_visible()

    page.evaluate("shoe.releaseLocks()")
    page.clock.fast_forward(10_000)
    page.wait_for_function("() => shoe.locks.size === 1")

    page.evaluate("shoe.leave()")
    page.wait_for_function("() => shoe.isAwaited()")
    page.get_by_role("button", name="Choose it again").click()
    page.wait_for_function("() => shoe.isAwaited()")
    page.evaluate("shoe.comeBack()")
    expect(page.get_by_role("button", name="Choose it again")).to_be_hidden()

    page.evaluate("Object.assign(shoe, { cannotCallOff: true, subscriptions: 0 }).withdrawPermission()")
    page.wait_for_function("() => shoe.isAwaited()")
    stop(page, server.data)
    page.evaluate("shoe.comeBack()")
    page.wait_for_function("() => shoe.subscriptions === 1 && !shoe.listener")


def test_another_port_is_not_taken_for_one_that_has_no_usb_identity(page):
    page.add_init_script("addEventListener('load', () => (shoe.portInfo = {}))")
    connect(page, "Choose a port")
    emit(page, "ready\n")
    page.evaluate("shoe.leave(); shoe.comeBack()")
    expect(page.locator("#recorder")).to_contain_text("The port cannot be opened")
    page.get_by_role("button", name="Choose it again").click()
    page.wait_for_function("() => shoe.openings === 2")


def test_a_busy_port_and_a_wrong_speed_are_explained_and_store_nothing(page):
    sent = []
    page.on("request", lambda request: request.url.endswith("/lines") and sent.append(request))
    page.add_init_script("addEventListener('load', () => (shoe.taken = true))")
    connect(page, "Choose a port")
    expect(page.locator("#connect-status")).to_contain_text("Close any other program")
    page.evaluate("shoe.taken = false")
    page.get_by_label("Speed").fill("115200115200")
    page.get_by_role("button", name="Choose a port").click()
    expect(page.locator("#connect-status")).to_contain_text("such as 115200")
    page.get_by_label("Speed").fill("9600")
    page.get_by_role("button", name="Choose a port").click()
    emit(page, "\ufffd1<b>\ufffd\n" * 40)
    expect(page.locator("#recorder")).to_contain_text("try another speed")
    expect(page.locator("#recorder pre")).to_contain_text("<b>")
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("button", name="Choose a port")).to_be_visible()
    assert page.evaluate("[shoe.baudRate, shoe.opened]") == [9600, None] and not sent


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("delete Navigator.prototype.serial; delete Navigator.prototype.bluetooth", "no Web"),
        ("Object.defineProperty(window, 'isSecureContext', { value: false })", "HTTPS"),
    ],
    ids=["another browser", "plain http"],
)
def test_what_the_browser_lacks_is_said(page, script, words):
    page.add_init_script(script)
    page.goto("/connect")
    expect(page.locator(".caution", has_text=words)).to_have_count(2)
    expect(page.locator(".connect .button:disabled")).to_have_count(3)
    expect(page.get_by_text("footfall stream --serial")).to_be_visible()


def test_chromium_on_linux_is_told_how_to_turn_bluetooth_on(page):
    page.add_init_script(
        "delete Navigator.prototype.bluetooth;"
        "Object.defineProperty(navigator, 'userAgentData', { value: { platform: 'Linux' } })"
    )
    page.goto("/connect")
    expect(page.locator("#connect-bluetooth-lack")).to_contain_text("chrome://flags/#enable-web-bluetooth")


def test_the_live_page_fits_a_laptop_whole_and_a_phone_in_width(page):
    page.set_viewport_size({"width": 1280, "height": 720})
    connect(page, "Find the insole")
    emit(page, HEADER + rows(0, 6))
    expect(tile(page, "Steps")).to_be_visible()
    page.evaluate("shoe.leave()")
    expect(page.get_by_role("button", name="Choose it again")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollHeight") <= 720
    assert page.locator("#live-insoles canvas").bounding_box()["height"] > 200
    page.set_viewport_size({"width": 390, "height": 844})
    expect(page.locator("#live-graph .main-svg").first).to_have_attribute("width", re.compile(r"^3\d\d"))
    assert page.evaluate(CLIPPED) == [] and page.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_live_page_recovers_if_its_first_frame_is_lost(page):
    lost = []

    def lose_first(route):
        if "live-frame" in route.request.post_data and not lost:
            lost.append(route.request.url)
            route.abort()
        else:
            route.continue_()

    page.route(re.compile("_dash-update-component"), lose_first)
    page.goto("/live/demo")
    expect(tile(page, "Steps")).to_be_visible()
    assert lost
    page.unroute_all(behavior="ignoreErrors")
    forgive_the_outage(page)
