"""Whole processes: their time and peak memory."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from tests.support.serving import environment


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mib: float
    output: str


def run(data: Path, *words: object) -> Run:
    """Run ``python WORDS``."""
    began, command = time.perf_counter(), [sys.executable, *map(str, words)]
    with subprocess.Popen(command, env=environment(data), stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{words} failed.")
    return Run(time.perf_counter() - began, usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10)), output)
