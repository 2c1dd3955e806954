"""Chromium without WebGL, against two gunicorn workers. Any console error or outside request fails the test."""

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from footfall.store import Store
from footfall.store.records import accounts
from tests.support.browsing import PASSWORD, accept
from tests.support.serving import Server, chromium_options, free_port, launch_chromium

expect.set_options(timeout=60_000)  # imports run at low priority, and wait while other tests fill the cores

# A profile's scripts, and what Chromium has compiled of them: a third of the work of opening a page.
SCRIPT_CACHES = ("Cache", "Code Cache")


@pytest.fixture(scope="session")
def script_caches(tmp_path_factory):
    return {name: tmp_path_factory.mktemp("scripts") for name in SCRIPT_CACHES}


@pytest.fixture(scope="session")
def usual_port():
    """Scripts are cached by their address, so each file's server takes the same."""
    return free_port()


@pytest.fixture(scope="module")
def browser(unavailable):
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error:
            unavailable("No Chromium was found: put one on PATH, or run `.venv/bin/playwright install chromium`.")
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory, usual_port):
    with Server(tmp_path_factory.mktemp("browser") / "data", port=usual_port) as running:
        yield running
    assert "failed" not in running.log.read_text()


@pytest.fixture(scope="module")
def login_server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("login") / "data", "--login") as running:
        for name in ("ann", "bob"):
            accounts.add_user(Store(running.data), name, PASSWORD)
        yield running


@pytest.fixture
def page(browser, server, script_caches, tmp_path_factory):
    """In a new profile, which shares nothing with other tests but the script caches."""
    profile = tmp_path_factory.mktemp("profile")
    (profile / "Default").mkdir()
    for name, folder in script_caches.items():
        (profile / "Default" / name).symlink_to(folder)
    context = browser.browser_type.launch_persistent_context(
        profile, base_url=server.url, viewport={"width": 1440, "height": 1000}, **chromium_options()
    )
    (page,) = context.pages
    page.faults = []
    page.on("console", lambda message: message.type == "error" and page.faults.append(message.text))
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    page.on(
        "request",
        lambda sent: sent.url.startswith(("http://127.0.0.1:", "data:")) or page.faults.append(sent.url),
    )
    page.on("dialog", accept)
    yield page
    context.close()
    assert page.faults == []
