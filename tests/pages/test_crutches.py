"""The counting view's choice for feet that land together."""

from playwright.sync_api import expect

from footfall.simulate import Part, simulate
from footfall.simulate.csv_file import write_csv
from tests.support.browsing import pick, upload


def test_swing_through_is_counted_once_chosen_and_stays_chosen(page, tmp_path):
    script = [Part("stand", 2), Part("walk", 6), Part("stand", 2), Part("swing-through", 4), Part("stand", 2)]
    write_csv(simulate(script, imu=False).recording, tmp_path / "crutches.csv")
    upload(page, tmp_path / "crutches.csv")
    expect(page.locator("#counting-count")).to_contain_text("6 steps")
    page.get_by_text("Counting options").click()
    pick(page, "#counting-landings", "Crutch steps")
    expect(page.locator("#counting-count")).to_contain_text("14 steps")
    page.reload()
    expect(page.locator("#counting-landings")).to_contain_text("Crutch steps")
