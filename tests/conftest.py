import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

from footfall.simulate import simulate_scenario
from footfall.store import Store
from footfall.study import Study
from tests.support.serving import ROOT
from validation.real import Corpus

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")

LONGEST_FOLDERS = ("store", "pages", "live")
OBJECTS_BETWEEN_COLLECTIONS = 50_000  # at Python's 700, pandas's short-lived objects keep the collector busy


@pytest.hookimpl(tryfirst=True)  # before `-m` selects, and before xdist reads the groups
def pytest_collection_modifyitems(items):
    """Marks what needs a browser or the public recordings, and deals the tests out so that workers end together.

    A worker takes a file at a time, the long ones first. All that use the corpus go to one worker, which reads it once.
    """
    for item in items:
        if {"browser", "recordings"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
        file = f"{item.path.parent.name}.{item.path.stem}"
        item.add_marker(pytest.mark.xdist_group("corpus" if "corpus" in item.fixturenames else file))
    items.sort(key=lambda item: ("corpus" not in item.fixturenames, item.path.parent.name not in LONGEST_FOLDERS))


def pytest_collection_finish():
    """The libraries and the collected tests stay to the end, so the garbage collector need not go through them."""
    gc.freeze()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)


@pytest.fixture(scope="session")
def unavailable():
    """Skips a test for want of something, but never in CI."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def recordings(unavailable):
    folder = Path(os.environ.get("FOOTFALL_RECORDINGS") or ROOT.parent / "shared" / "recordings")
    if not folder.is_dir():
        unavailable("The public recordings are absent; set FOOTFALL_RECORDINGS to their folder.")
    return folder


@pytest.fixture(scope="session")
def corpus(recordings):
    return Corpus(recordings)


@pytest.fixture(scope="session")
def cases(recordings, unavailable):
    folder = recordings.parent / "cases"
    if not folder.is_dir():
        unavailable("The cases are absent; put their folder beside that of the recordings.")
    return folder


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    """No test ever touches the user's own data folder."""
    monkeypatch.setenv("FOOTFALL_DATA_DIR", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture
def store(data):
    return Store(data)


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="file.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture(scope="session")
def hallway():
    return simulate_scenario("hallway")


@pytest.fixture(scope="session")
def hallway_study(hallway):
    return Study.of(hallway.recording)
