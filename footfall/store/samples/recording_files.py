"""A recording as a folder: ``recording.json`` and raw little-endian arrays."""

from __future__ import annotations

import json
import math
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from footfall.errors import FootfallError
from footfall.layouts import Layout
from footfall.model.arrays import DiskArray, Rows
from footfall.model.recording import Foot, HowRead, Imu, Label, OpenPoint, Recording
from footfall.store.data_folder.disk import link_or_copy

FORMAT_VERSION = 1
MANIFEST = "recording.json"
_PLAIN_FIELDS = ("side", "unit", "load_unit", "rate_hz", "inverted")
_DAMAGED = (
    "This session's stored files are missing or damaged. Whoever runs the server can mend them with "
    "`footfall check --repair`."
)


def write_recording(recording: Recording, folder: Path) -> None:
    """Arrays that are already on disk are linked where the disk allows it, which costs no time or room."""

    def put(name: str, rows: Rows) -> dict[str, Any]:
        path = folder / f"{name}.bin"
        if isinstance(rows, DiskArray):
            path.unlink(missing_ok=True)
            link_or_copy(rows.path, path)
        else:
            path.write_bytes(np.ascontiguousarray(rows).data)
        return {"file": path.name, "dtype": np.dtype(rows.dtype).str, "shape": rows.shape}

    feet = []
    for side, foot in recording.feet.items():
        entry = {name: getattr(foot, name) for name in _PLAIN_FIELDS} | {
            "channels": foot.channels,
            "zero": foot.zero.tolist(),
            "layout": foot.layout and foot.layout.to_dict(),
            "time_s": put(f"{side}-time", foot.time_s),
            "values": put(f"{side}-values", foot.values),
            "signals": {name: put(f"{side}-signal-{name}", rows) for name, rows in foot.signals.items()},
            "extremes": {name: put(f"{side}-extremes-{name}", rows) for name, rows in foot.extremes.items()},
        }
        if foot.imu:
            arrays = {
                name: put(f"{side}-imu-{name}", getattr(foot.imu, name)) for name in ("time_s", "values", "extremes")
            }
            entry["imu"] = arrays | {"groups": foot.imu.groups, "rate_hz": foot.imu.rate_hz}
        feet.append(entry)
    manifest = {
        "format_version": FORMAT_VERSION,
        "format": recording.format,
        "feet": feet,
        "labels": [asdict(label) for label in recording.labels],
        "notes": recording.notes,
        "started": recording.started and recording.started.isoformat(),
        "simulated": recording.simulated,
        "how_read": asdict(recording.how_read),
        **({"passes": [asdict(one) for one in recording.passes]} if recording.passes else {}),
    }
    (folder / MANIFEST).write_text(json.dumps(manifest), encoding="utf-8")


def load_recording(folder: Path) -> Recording:
    """Open a stored recording. No samples are read until they are asked for."""
    try:
        return _load(folder)
    except (FileNotFoundError, NotADirectoryError, ValueError, LookupError, TypeError) as error:
        raise FootfallError(_DAMAGED) from error


def _load(folder: Path) -> Recording:
    manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    if manifest["format_version"] > FORMAT_VERSION:
        raise FootfallError("This session was stored by a newer Footfall; upgrade to open it.")

    def get(entry: dict[str, Any]) -> DiskArray:
        array = DiskArray(folder / Path(entry["file"]).name, entry["dtype"], tuple(entry["shape"]))
        if array.path.stat().st_size != math.prod(array.shape) * np.dtype(array.dtype).itemsize:
            raise ValueError("An array has the wrong size.")
        return array

    feet = {}
    for entry in manifest["feet"]:
        imu = entry.get("imu")
        feet[entry["side"]] = Foot(
            **{name: entry[name] for name in _PLAIN_FIELDS},
            time_s=get(entry["time_s"]).mapped(),
            values=get(entry["values"]),
            channels=tuple(entry["channels"]),
            layout=entry["layout"] and Layout.from_dict(entry["layout"]),
            zero=np.array(entry["zero"], np.float32),
            signals={name: get(one) for name, one in entry["signals"].items()},
            extremes={name: get(one) for name, one in entry["extremes"].items()},
            imu=imu
            and Imu(
                get(imu["time_s"]).mapped(),
                get(imu["values"]),
                imu["groups"],
                imu["rate_hz"],
                get(imu["extremes"]),
            ),
        )
    return Recording(
        manifest["format"],
        feet,
        tuple(Label(**label) for label in manifest["labels"]),
        tuple(manifest["notes"]),
        manifest["started"] and datetime.fromisoformat(manifest["started"]),
        manifest["simulated"],
        tuple(Label(**one) for one in manifest.get("passes", ())),
        _how_read(manifest),
    )


def _how_read(manifest: dict[str, Any]) -> HowRead:
    """Earlier releases did not note it."""
    if not (noted := manifest.get("how_read")):
        return HowRead(known=manifest["format"] != "table")
    return HowRead(noted["known"], tuple(noted["left_out"]), tuple(OpenPoint(**one) for one in noted["open_points"]))
