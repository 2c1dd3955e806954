"""Real servers and browsers on loopback."""

from __future__ import annotations

import atexit
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import requests

ROOT = Path(__file__).resolve().parents[2]
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")  # lightest first
_BROWSER_FLAGS = [
    "--disable-gpu",
    "--disable-webgl",
    "--disable-webgl2",
    "--disable-3d-apis",
    "--disable-background-networking",
    "--disable-component-update",
]
_ADD_DEMOS = """
from footfall.store import Store
from footfall.store.importing.demos import add_demos_once
add_demos_once(Store())
"""


def wait_for(condition: Callable[[], Any], timeout_s: float = 60) -> Any:
    """Poll until ``condition`` gives something true, and return it."""
    deadline = time.monotonic() + timeout_s
    while time.monotonic() < deadline:
        with suppress(requests.ConnectionError):
            if result := condition():
                return result
        time.sleep(0.05)
    raise TimeoutError("The condition never held.")


def environment(data: Path, **settings: str) -> dict[str, str]:
    own = {name: value for name, value in os.environ.items() if "FOOTFALL" not in name}
    return own | {"FOOTFALL_DATA_DIR": str(data)} | settings


def footfall(data: Path, *words: object, text: str | None = None) -> subprocess.CompletedProcess[str]:
    """Run a command in a process of its own."""
    command = [sys.executable, "-m", "footfall", *map(str, words)]
    return subprocess.run(
        command, env=environment(data), input=text, capture_output=True, text=True, timeout=600, check=False
    )


def free_port(preferred: int = 0) -> int:
    try:
        probe = socket.create_server(("127.0.0.1", preferred))
    except OSError:
        probe = socket.create_server(("127.0.0.1", 0))
    with probe:
        return int(probe.getsockname()[1])


@cache
def _folder_with_demos() -> Path:
    """What a first start makes of an empty data folder. That takes seconds, so it is made once."""
    folder = Path(tempfile.mkdtemp(prefix="demos-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    subprocess.run([sys.executable, "-c", _ADD_DEMOS], cwd=ROOT, env=environment(folder / "data"), check=True)
    return folder / "data"


class Server:
    """``footfall serve`` with its two gunicorn workers, or the Procfile's command, in a process group of its own.

    ``footfall serve`` on no data folder is given a new one with the demos in it; any other start adds them itself.
    It takes ``port`` if that is free, and else any other.
    """

    def __init__(self, data: Path, *flags: str, procfile: bool = False, port: int = 0, **settings: str) -> None:
        self.port = free_port(port)
        self._takes_demos = not procfile and "--demo" not in flags
        self.data, self.url = data, f"http://127.0.0.1:{self.port}"
        self.log = data.parent / f"server-{self.port}.log"
        self.environment = environment(data, **settings)
        self.command = [sys.executable, "-m", "footfall", "serve", "--port", str(self.port), *flags]
        if procfile:
            words = (ROOT / "Procfile").read_text().split()[1:]
            self.command = [sys.executable, "-m", *words, "--bind", f"127.0.0.1:{self.port}"]

    def start(self) -> Server:
        if self._takes_demos and not self.data.exists():
            shutil.copytree(_folder_with_demos(), self.data)
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self.command, cwd=ROOT, env=self.environment, stdout=log, stderr=log, start_new_session=True
            )
        wait_for(lambda: self.process.poll() is not None or requests.get(f"{self.url}/health", timeout=30).ok)
        if self.process.poll() is not None:
            raise RuntimeError(self.log.read_text())
        return self

    def kill(self) -> None:
        """As a power cut would: every process at once, with no chance to tidy up."""
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        wait_for(self._port_is_free)

    def _port_is_free(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) != 0

    def __enter__(self) -> Server:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.kill()

    def footfall(self, *words: object, text: str | None = None) -> subprocess.CompletedProcess[str]:
        return footfall(self.data, *words, text=text)

    def begin_upload(self, *paths: Path) -> requests.Response:
        files: list[dict[str, Any]] = [{"name": path.name, "size": path.stat().st_size} for path in paths]
        return requests.post(f"{self.url}/uploads", json={"files": files})

    def upload(self, *paths: Path) -> str:
        """Send files as the page does. Returns the job's id."""
        job = self.begin_upload(*paths).json()
        for number, path in enumerate(paths):
            with path.open("rb") as file:
                for offset in range(0, path.stat().st_size, job["slice_bytes"]):
                    address = f"{self.url}/uploads/{job['id']}/{number}?offset={offset}"
                    requests.put(address, file.read(job["slice_bytes"])).raise_for_status()
        requests.post(f"{self.url}/uploads/{job['id']}/finish").raise_for_status()
        return str(job["id"])

    def job(self, job_id: str) -> dict[str, Any]:
        return dict(requests.get(f"{self.url}/uploads/{job_id}").json())

    def outcome(self, job_id: str, timeout_s: float = 90) -> dict[str, Any]:
        wait_for(lambda: self.job(job_id)["state"] in ("done", "asking"), timeout_s)
        return self.job(job_id)


def chromium_options() -> dict[str, Any]:
    """A Chromium on PATH, or else the one that Playwright installed; WebGL is off."""
    found = next(filter(None, map(shutil.which, _BROWSERS)), None)
    return {"executable_path": found, "args": _BROWSER_FLAGS}


def launch_chromium(playwright: Any) -> Any:
    return playwright.chromium.launch(**chromium_options())
