"""A patient's visits of several passes, from the drop zone to the progress report."""

import re

from playwright.sync_api import expect
from pypdf import PdfReader

from footfall.store import Store
from footfall.store.records import patients, sessions, trash
from tests.support.browsing import enter, open_tab, pick, plotted, settle, tile
from tests.support.passes import pass_text, write_passes
from tests.support.serving import wait_for


def add_visit(page, patient, paths, day, condition=""):
    page.goto(f"/patient/{patient.id}")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose files").click()
    chooser.value.set_files(paths)
    expect(page.get_by_text(f"Are these {len(paths)} recordings passes of one visit?")).to_be_visible()
    page.fill("#import-date", day)
    page.fill("#import-condition", condition)
    page.get_by_role("button", name="Make them one visit").click()
    expect(page.locator("#session-heading")).to_contain_text(f"{len(paths)} passes")
    settle(page)


def test_three_visits_of_four_passes_make_a_progress_report(page, server, write):
    store = Store(server.data)
    patient = patients.save(store, patients.Patient("P-23"))
    for seed, (day, stride_s) in enumerate({"2025-01-06": 1.5, "2025-01-13": 1.35, "2025-03-17": 1.1}.items()):
        paths = write_passes(write, day, 4, stride_s, seed=seed)
        if seed == 2:
            paths[3].write_text(pass_text(1.6))
        add_visit(page, patient, paths, day)
    assert len(sessions.of_patient(store, patient.id)) == 3 and len(trash.contents(store)) == 12

    every_step = tile(page, "Steps").inner_text()
    page.get_by_role("button", name="Leave out: pass 4").click()
    expect(page.locator(".answer")).to_contain_text("In 3 passes")
    expect(tile(page, "Steps")).not_to_have_text(every_step)
    page.get_by_role("button", name="Show: pass 2").click()
    expect(page.locator("#session-from")).not_to_have_value("")
    page.get_by_role("button", name="Show the whole session").click()
    expect(page.locator("#session-from")).to_have_value("")

    open_tab(page, "How much load?")
    enter(page, "#setting-weight_limit", 60)
    expect(page.locator("#balance-weight")).to_contain_text("The left foot went over the 60 kg limit")
    open_tab(page, "Activities and tests")
    pick(page, "#timed-kind", "Timed Up and Go")
    expect(page.locator("#timed-said")).to_contain_text("nothing like this test")
    expect(page.locator("#timed-start")).to_have_value("")
    page.fill("#timed-stopwatch", "60")
    page.get_by_role("button", name="Confirm").click()
    expect(page.locator("#timed-results")).to_contain_text("took 60.0 s (by stopwatch). That reaches 13.5 s")

    add_visit(page, patient, write_passes(write, "cane", 2, 1.7, seed=9), "2025-02-03", "with an aid")
    page.get_by_role("link", name="P-23").click()
    settle(page)
    expect(page.locator(".tabs .current")).to_have_text("Usual walking (3 visits)")
    expect(page.get_by_text("Since the last visit (2025-01-13)")).to_be_visible()
    cadence = "#patient-trends div:has(> h3:text('Steady cadence'))"
    assert wait_for(lambda: plotted(page, cadence, "Array.from(plot._fullData?.at(-1).x ?? [])")) == [0, 0.1, 1]
    page.get_by_text("Set a goal").click()
    page.fill("#patient-goal", "100")
    page.get_by_role("button", name="Set the goal").click()
    expect(page.locator("#patient-goals")).to_contain_text(re.compile("at least 100.*so it is reached"))
    with page.expect_download() as download:
        page.get_by_role("link", name="Progress PDF").click()
    text = " ".join(PdfReader(download.value.path()).pages[0].extract_text().split())
    assert all(
        words in text for words in ("3 visits", "Steady cadence rose", "Left out: 1 “With an aid”", "at least 100")
    )
    page.get_by_role("link", name="With an aid (1 visit)").click()
    expect(page.get_by_text("Changes and trends appear from the second visit")).to_be_visible()


def test_the_live_cue_counts_each_loading_once_and_stays_red_in_a_stand(page):
    page.goto("/live/demo")
    expect(tile(page, "Peak load")).to_be_visible()
    detail, is_red = page.evaluate(
        """() => {
            const newtons = (time) => (time < 3 ? (time % 0.5 < 0.25 ? 1500 : 0) : 400 + 20 * Math.sin(9 * time));
            footfall.drawInsoles = () => {};
            for (let now = 0.1; now < 20; now += 0.3) {
                const loads = Array.from({ length: now * 50 }, (_, row) => [row / 50, newtons(row / 50)]);
                const frame = { state: "live", load_unit: "N", steps: 0, time_s: now, feet: { left: { loads } } };
                dash_clientside.footfall.live(frame, "39", "kg", "", "left", { weight_limit: {} });
            }
            const cue = document.querySelector("#live-tiles .tile:last-child");
            return [cue.lastChild.textContent, cue.classList.contains("over")];
        }"""
    )
    assert detail.endswith("7 so far") and is_red
