"""What a person does on the page."""

import re
from pathlib import Path

from playwright.sync_api import expect

PASSWORD = "a long enough password"


def accept(dialog):
    dialog.accept()


def choose_files(page, *paths):
    page.goto("/")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose files").click()
    chooser.value.set_files(paths)


def upload(page, *paths):
    choose_files(page, *paths)
    expect(page).to_have_url(re.compile("/session/"))
    settle(page)


def confirm(page):
    """Say that an unfamiliar table was read rightly."""
    page.get_by_role("button", name="Yes, open it").click()
    expect(page).to_have_url(re.compile("/session/"))
    settle(page)


def settle(page):
    """Until nothing is being fetched or drawn."""
    expect(page.locator("#_pages_content h1").first).to_be_visible()
    expect(page.locator(".pending:empty, [data-dash-is-loading=true]")).to_have_count(0)
    expect(page.get_by_text("Drawing…")).to_have_count(0)


def open_tab(page, title):
    page.get_by_role("link", name=title, exact=True).click()
    expect(page.locator(".tabs .current")).to_have_text(title)
    settle(page)


def tile(page, title):
    return page.locator(".tile", has=page.get_by_text(title, exact=True)).locator(".figure").first


def enter(page, selector, text):
    page.fill(selector, str(text))
    page.press(selector, "Enter")


def pick(page, selector, title):
    page.click(selector)
    page.get_by_role("option", name=title).first.click()


def point(page, graph, x, y=None):
    """Where on the screen a graph draws a value; mid-height without ``y``."""
    page.locator(graph).scroll_into_view_if_needed()
    return page.locator(f"{graph} .js-plotly-plot").evaluate(
        """(plot, [x, y]) => {
            const box = plot.getBoundingClientRect(), { xaxis, yaxis } = plot._fullLayout;
            const down = y === null ? yaxis._length / 2 : yaxis.l2p(y);
            return [box.left + xaxis._offset + xaxis.l2p(x), box.top + yaxis._offset + down];
        }""",
        [x, y],
    )


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=6)
    page.mouse.up()


def click_at(page, place):
    page.mouse.move(place[0] - 1, place[1])
    page.mouse.click(*place, delay=120)


def plotted(page, graph, expression):
    return page.locator(f"{graph} .js-plotly-plot").evaluate(f"plot => {expression}")


def connect(page, button, url=""):
    page.add_init_script(path=Path(__file__).parents[1] / "pages/stand_ins.js")
    page.goto(f"{url}/connect")
    page.get_by_role("button", name=button).click()


def log_in(page, server, name="ann"):
    page.goto(f"{server.url}/login?next=/connect")
    page.fill("[name=name]", name)
    page.fill("[name=password]", PASSWORD)
    page.keyboard.press("Enter")
    expect(page).to_have_url(f"{server.url}/connect")


def emit(page, text, size=20):
    for _ in range(300):
        if page.evaluate("() => Boolean(shoe.listener)"):
            break
        page.wait_for_timeout(100)
    page.evaluate("([text, size]) => shoe.print(text, size)", [text, size])


def forgive_the_outage(page):
    page.goto("about:blank")
    page.faults[:] = [one for one in page.faults if not re.search("Failed to load resource|Callback failed", one)]


def warns_on_leaving(page):
    return page.evaluate("() => !dispatchEvent(new Event('beforeunload', { cancelable: true }))")
