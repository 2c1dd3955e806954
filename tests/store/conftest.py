import shutil

import pytest

from footfall.store import Store
from tests.support import clinic


@pytest.fixture(scope="session")
def filled(tmp_path_factory):
    return clinic.fill(tmp_path_factory.mktemp("filled") / "data").root


@pytest.fixture
def in_use(filled, data):
    shutil.copytree(filled, data)
    return Store(data)
