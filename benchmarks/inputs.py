"""The files that are measured. Each is made when first asked for, in a scratch folder."""

from __future__ import annotations

from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import click
import numpy as np
import pandas as pd

from benchmarks.processes import run

SHORT_S = 120
HOUR_S = 3600
RATE_HZ = 100  # of the simulator and of PhysioNet's insoles
_SENSORS_A_FOOT, _WIDENED_A_FOOT = 8, 48
_GAINS = (0.05, 0.3)  # a sensor's copies share its load, each in its own measure, so that no two columns are alike


@dataclass(frozen=True)
class Inputs:
    scratch: Path
    recordings: Path
    hours: float

    @property
    def data(self) -> Path:
        return self.scratch / "data"

    def simulated(self, scenario: str, duration_s: float, seed: int = 0) -> Path:
        """Footfall's own file: 2 × 48 channels of decimals."""
        path = self.scratch / f"{scenario}-{duration_s:g}-{seed}.csv"
        if not path.exists():
            flags = ("--no-imu", "--hours", duration_s / HOUR_S, "--seed", seed, "-o", path)
            run(self.data, "-m", "footfall", "simulate", scenario, *flags)
        return path

    @property
    def short(self) -> Path:
        return self.simulated("day", SHORT_S)

    @property
    def hour(self) -> Path:
        return self.simulated("day", HOUR_S)

    @property
    def day(self) -> Path:
        return self.simulated("day", self.hours * HOUR_S)

    @cached_property
    def real_walks(self) -> list[Path]:
        """PhysioNet's walks of two minutes, with 2 × 8 sensors."""
        if walks := sorted(self.recordings.glob("physionet/Si*_01.txt")):
            return walks
        raise click.UsageError(f"{self.recordings} holds no PhysioNet walks; name their folder with --recordings.")

    @cached_property
    def real_hour(self) -> Path:
        with ProcessPoolExecutor(1) as pool:  # a child's peak memory starts at its parent's, which must stay small
            return pool.submit(_widened, self.real_walks[0], self.scratch / "real-hour.csv").result()


def _widened(walk: Path, path: Path) -> Path:
    """The walk repeated for an hour on 2 × 48 channels: short whole numbers, and zero in swing."""
    forces_n = np.loadtxt(walk)[:, 1 : 1 + 2 * _SENSORS_A_FOOT].repeat(_WIDENED_A_FOOT // _SENSORS_A_FOOT, axis=1)
    readings = (forces_n * np.random.default_rng(0).uniform(*_GAINS, forces_n.shape[1])).astype(int)
    names = [f"{side}_p{number + 1}" for side in ("left", "right") for number in range(_WIDENED_A_FOOT)]
    rows = np.arange(HOUR_S * RATE_HZ)
    table = pd.DataFrame(readings[rows % len(readings)], pd.Index(rows / RATE_HZ, name="time"), names)
    table.to_csv(path)
    return path
