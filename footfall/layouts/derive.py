"""Layouts worked out from what a file offers: a grid, a table of positions, or sensor names."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from footfall.layouts.model import Layout, Sensor
from footfall.layouts.outline import LENGTH_MM, WIDTH_MM, region_at

# The first pattern that a name matches places the sensor.
_HEEL, _MET = r"(heel|calc|tal[oó]n|tallone|ferse)", r"(?<![a-z])[lr]?(fsr)?m(et[a-z]*|t[hkp]?)? ?"
_INNER, _OUTER = r"(med|inner|inside|\bin\b)", r"(lat|outer|outside|\bout\b)"
_NAMED_PLACES = (
    (r"hallux|big.?toe|great.?toe|toe.?1", 24, 243, "hallux"),
    (rf"{_HEEL}.*{_INNER}|{_INNER}.*{_HEEL}", 10, 35, "heel"),
    (rf"{_HEEL}.*{_OUTER}|{_OUTER}.*{_HEEL}", -17, 35, "heel"),
    (rf"{_HEEL}|back|rear|hind", -4, 35, "heel"),
    (rf"{_MET}1\b|\b1 ?st met", 27, 197, "medial_forefoot"),
    (rf"{_MET}2\b|\b2 ?nd met", 13, 199, "central_forefoot"),
    (rf"{_MET}3\b|\b3 ?rd met", 0, 194, "central_forefoot"),
    (rf"{_MET}4\b|\b4 ?th met", -16, 187, "lateral_forefoot"),
    (rf"{_MET}5\b|\b5 ?th met", -31, 176, "lateral_forefoot"),
    (r"toe|zeh|punta|orteil", 12, 240, "toes"),
    (r"mid|arch", -12, 120, "midfoot"),
    (rf"medial|inner|(ball|meta|fore\w*) ?({_INNER}|m$)", 22, 190, "medial_forefoot"),
    (rf"lateral|outer|(ball|meta|fore\w*) ?{_OUTER}|metal$", -24, 180, "lateral_forefoot"),
    (r"front|fore|ball|meta", 2, 195, "forefoot"),
)


def from_names(names: Sequence[str]) -> Layout | None:
    """Place sensors by anatomical words in their names, if every name has a place of its own."""
    spelled = [
        re.sub(r"[\W_]+|(?<=\d)(?=[a-z])", " ", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-zT])", " ", name).lower())
        for name in names
    ]
    places = [next((place[1:] for place in _NAMED_PLACES if re.search(place[0], name)), None) for name in spelled]
    sensors = tuple(Sensor(*place) for place in places if place)
    if len(set(sensors)) < max(len(names), 2):
        return None
    return Layout("by-name", "Positions from the sensors' names", sensors)


def from_grid(inside: np.ndarray, used: np.ndarray, *, side: str, area_mm2: float, name: str, title: str) -> Layout:
    """Stretch the cells of a grid seen from above (row 0 at the toes) over the insole.

    Grids are cut along the foot's outer edge, so the rear is sheared until the ``used`` heel cells are centred.
    """
    rows, columns = np.nonzero(inside)
    width, height = WIDTH_MM / inside.shape[1], LENGTH_MM / inside.shape[0]
    x_mm = ((columns + 0.5) * width - WIDTH_MM / 2) * (-1 if side == "right" else 1)
    y_mm = LENGTH_MM - (rows + 0.5) * height
    heel = used[rows, columns] & (y_mm < 70)
    if heel.any():
        x_mm += np.clip(-4 - x_mm[heel].mean(), -12, 12) * np.clip((200 - y_mm) / 165, 0, 1)
    x_mm = np.clip(x_mm, -WIDTH_MM / 2, WIDTH_MM / 2)
    sensors = tuple(
        Sensor(x, y, region_at(x, y), area_mm2, (width, height))
        for x, y in zip(x_mm.round(2).tolist(), y_mm.round(2).tolist(), strict=True)
    )
    return Layout(name, title, sensors)


def from_positions(xy: np.ndarray, *, name: str) -> Layout:
    """Fit positions in any unit and direction onto the insole.

    The longer spread is the foot's length, the wider end its front, and the toes lean to the inner edge.
    """
    across, along = xy.T if np.ptp(xy[:, 1]) >= np.ptp(xy[:, 0]) else xy.T[::-1]
    along = (along - along.min()) / (np.ptp(along) or 1)
    across = (across - across.min()) / np.ptp(across) - 0.5 if np.ptp(across) else np.zeros(len(across))
    if np.ptp(across[along < 0.4]) > np.ptp(across[along > 0.6]):
        along = 1 - along
    if across[along > 0.85].mean() < 0:
        across = -across
    points = zip((across * 66).round(1).tolist(), (18 + along * 230).round(1).tolist(), strict=True)
    return Layout(name, name, tuple(Sensor(x, y, region_at(x, y)) for x, y in points))
