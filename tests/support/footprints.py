"""A made-up foot that walks on a grid of sensors, wherever it is put. It is no evidence of accuracy."""

import numpy as np
from scipy import ndimage

from footfall.layouts.derive import from_grid
from tests.support.samples import recording_of

RATE_HZ, STRIDE_S, STANCE_S = 40, 1.1, 0.7
# Inwards and from the heel in mm, on a foot 250 mm long; spreads; the share of stance that loads it most; kPa.
PADS = {
    "heel": (-3, 32, 13, 15, 0.2, 320),
    "midfoot": (-21, 105, 8, 30, 0.45, 70),
    "lateral_forefoot": (-27, 168, 7, 10, 0.62, 180),
    "central_forefoot": (0, 186, 7, 10, 0.72, 400),
    "medial_forefoot": (26, 184, 7, 10, 0.74, 260),
    "hallux": (22, 232, 7, 8, 0.84, 220),
    "toes": (-8, 229, 8, 6, 0.84, 110),
}
FOREFOOT = ["lateral_forefoot", "central_forefoot", "medial_forefoot"]


def frames(side, seconds=8, *, shape=(60, 21), cell_mm=5.08, shift=(0, 0), size=1, turn_deg=0, gain=None, seed=0):
    """Times, and samples × rows × columns seen from above. ``gain`` gives a pad's factor by name and time."""
    time_s, rng = np.arange(seconds * RATE_HZ) / RATE_HZ, np.random.default_rng(seed)
    rows, columns = np.indices(shape)
    x = (columns - (shape[1] - 1) / 2) * cell_mm * (-1 if side == "right" else 1) - shift[0]
    y = ((shape[0] - 1) / 2 - rows) * cell_mm - shift[1]
    cos, sin = np.cos(np.radians(turn_deg)), np.sin(np.radians(turn_deg))
    x, y = (x * cos - y * sin) / size, (x * sin + y * cos) / size + 125
    stride, within_s = np.divmod(time_s + STRIDE_S * (0.3 if side == "right" else 0.8), STRIDE_S)
    phase, values = within_s / STANCE_S, np.zeros((len(time_s), *shape), np.float32)
    down = np.clip(np.minimum(phase, 1 - phase) / 0.1, 0, 1)
    for name, (at_x, at_y, across, along, when, kpa) in PADS.items():
        each = rng.normal(1, 0.03, int(stride.max()) + 1)[stride.astype(int)]
        level = kpa * down * np.exp(-(((phase - when) / 0.25) ** 2)) * each * (gain(name, time_s) if gain else 1)
        spread = np.exp(-((((x - at_x) / across) ** 2 + ((y - at_y) / along) ** 2) ** 1.5) / 6)
        values += (level[:, None, None] * spread).astype(np.float32)
    return time_s, np.where(values > 4, values, 0)


def on_grid(feet, cell_mm=5.08, unit="kPa", inside=None):
    """``feet`` maps a side to what ``frames`` gives. The layout is the one that a vendor's reader would store."""
    recordings = []
    for side, (time_s, values) in feet.items():
        cells = np.ones(values.shape[1:], bool) if inside is None else inside
        layout = from_grid(cells, values.max(0) > 0, side=side, area_mm2=cell_mm**2, name="grid", title="Grid")
        recordings.append(recording_of({side: (time_s, values[:, cells])}, unit, layout))
    recordings[0].feet.update(recordings[-1].feet)
    return recordings[0]


def walking(seconds=8, **how):
    return on_grid({side: frames(side, seconds, **how) for side in ("left", "right")}, how.get("cell_mm", 5.08))


def eased(after_s, factor, pads=FOREFOOT):
    """A ``gain`` that scales some pads from a time on."""
    return lambda name, time_s: np.where((time_s >= after_s) & (name in pads), factor, 1)


def moved(foot, grid, *, shift=(0, 0), size=1, turn_deg=0, order=1):
    """A real foot's frames on a wider sheet, moved by so many rows and columns, scaled and turned."""
    values = np.zeros((len(foot.time_s), 70, 31), np.float32)
    values[:, grid.rows + 5, grid.columns + 5] = foot.readings(slice(None))
    cos, sin = np.cos(np.radians(turn_deg)), np.sin(np.radians(turn_deg))
    matrix, middle = np.array([[cos, -sin], [sin, cos]]) / size, np.array([38, 15])
    offset = middle - matrix @ (middle + shift)
    return foot.time_s, np.array([ndimage.affine_transform(one, matrix, offset, order=order) for one in values])


def as_fscan(time_s, values, cell_mm=5.08):
    head = (
        f"DATA_TYPE MOVIE\nSENSOR_TYPE FSCAN\nROWS {values.shape[1]}\nCOLS {values.shape[2]}\n"
        f"ROW_SPACING {cell_mm} mm\nCOL_SPACING {cell_mm} mm\n"
        f"SECONDS_PER_FRAME {1 / RATE_HZ}\nUNITS KPa\nASCII_DATA @@\n"
    )
    cells = values.round().astype(int).astype(str)
    body = (f"\nFrame {at}\n" + "".join(",".join(row) + "\n" for row in one) for at, one in enumerate(cells, 1))
    return head + "".join(body) + "@@\n"
