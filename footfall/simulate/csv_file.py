"""Writes a simulated recording in Footfall's own CSV format."""

from __future__ import annotations

import gzip
from pathlib import Path

import numpy as np
import pandas as pd

from footfall.model.recording import Recording
from footfall.simulate import RATE_HZ


def write_csv(recording: Recording, path: Path, *, duration_s: float | None = None) -> None:
    """Write the file, gzipped if its name says so. A longer ``duration_s`` repeats the recording."""
    rows = round(recording.duration_s * RATE_HZ) + 1
    parts = []
    for side, foot in recording.feet.items():
        index = np.rint(foot.time_s * RATE_HZ).astype(int)
        parts.append(
            pd.DataFrame(foot.values[:], index, [f"{side}_{name}" for name in foot.channels]).astype(float).round(1)
        )
        if foot.imu:
            names = [f"{side}_{kind}_{axis}" for kind in foot.imu.groups for axis in "xyz"]
            parts.append(pd.DataFrame(foot.imu.values[:], index, names).astype(float).round(3))
    table = pd.concat(parts, axis=1).reindex(range(rows))
    if recording.labels:
        starts = np.array([label.start_s for label in recording.labels])
        labels = np.array([label.label for label in recording.labels])
        table["activity"] = labels[np.searchsorted(starts, np.arange(rows) / RATE_HZ, "right") - 1]
    header, *lines = table.to_csv(index=False, lineterminator="\n").splitlines()
    total = rows if duration_s is None else round(duration_s * RATE_HZ)
    with gzip.open(path, "wt", compresslevel=1) if path.suffix == ".gz" else path.open("w") as file:
        file.write(f"time,{header},unit,source\n0.00,{lines[0]},kPa,simulated\n")
        file.writelines(f"{row / RATE_HZ:.2f},{lines[row % rows]},,\n" for row in range(1, total))
