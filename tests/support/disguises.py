"""One walk written down as many loggers might: under other names, in another order, among other columns."""

from dataclasses import dataclass

import numpy as np

from footfall.formats import ReadOptions, read
from footfall.study import Study

NAMINGS = {
    "stripped": None,
    "sided": lambda foot, number, _: f"{'LR'[foot]}_fsr{number + 1}",
    "channels": lambda _foot, _number, place: f"ch{place}",
    "lettered": lambda foot, number, _: f"{'UV'[foot]}{number + 1}",
    "numbered insoles": lambda foot, number, _: f"insole{foot}.{number}",
    "anonymous": lambda _foot, _number, place: f"col_{place}",
}


@dataclass
class Disguise:
    text: str
    story: str


def _extras(time_s, feet, rng):
    """By name: what loggers write beside the sensors."""
    loads = [foot.sum(axis=1) for foot in feet]
    level = (loads[0] - loads[0].min()) / np.ptp(loads[0])
    swing = np.convolve(1 - level, np.hanning(15) / 7, "same")
    count = len(time_s)
    return {
        "totals": {f"sum_{'ab'[foot]}": load for foot, load in enumerate(loads)} if feet[0].shape[1] > 1 else {},
        "grand total": {"everything": sum(loads)} if feet[0].shape[1] > 1 else {},
        "identifier": {"device": np.full(count, rng.integers(1, 9000))},
        "counter": {"n": np.arange(count) % rng.choice([256, 10**6])},
        "angles": {
            "tilt": (400 * np.gradient(swing) + rng.normal(0, 0.3, count)).round(2),
            "lean": (25 * np.sin(5.3 * time_s) + rng.choice([0, 90]) + rng.normal(0, 0.3, count)).round(2),
        },
        "acceleration": {
            f"imu{axis}": (rng.normal(0, 1, count) * (0.1 + 6 * swing**2) + 9.81 * (axis == "c")).round(3)
            for axis in "abc"
        },
        "housekeeping": {
            "vcc": (4.1 - time_s / 900 + rng.normal(0, 0.004, count)).round(2),
            "celsius": (27 + time_s / 60 + rng.normal(0, 0.05, count)).round(1),
        },
        "contact": {"down": 1.0 * (level > 0.2)},
    }


def disguised(time_s, feet, seed):
    """``feet`` holds a matrix of readings for each foot."""
    rng = np.random.default_rng(seed)
    naming = rng.choice(list(NAMINGS))
    order = rng.choice(["blocks", "interleaved", "shuffled"])
    sensors = [(foot, number) for foot, values in enumerate(feet) for number in range(values.shape[1])]
    if order == "interleaved":
        sensors.sort(key=lambda one: one[::-1])
    elif order == "shuffled":
        sensors = [sensors[place] for place in rng.permutation(len(sensors))]
    name = NAMINGS[naming] or (lambda *_: "")
    columns = [(name(*one, place), feet[one[0]][:, one[1]]) for place, one in enumerate(sensors)]
    extras = _extras(time_s, feet, rng)
    added = rng.choice(list(extras), rng.integers(0, 5), replace=False).tolist()
    for kind in added:
        for title, values in extras[kind].items():
            place = rng.integers(len(columns) + 1) if order == "shuffled" else rng.choice([0, len(columns)])
            columns.insert(place, (f"col_{len(columns)}" if naming == "anonymous" else title, values))
    names, values = zip(("time", time_s), *columns, strict=True)
    return Disguise(written(names if NAMINGS[naming] else None, values), f"{naming}, {order}, with {added}")


def written(names, columns):
    row = ",".join(["%.10g"] * len(columns))
    body = "".join(row % tuple(values) + "\n" for values in np.column_stack(columns).tolist())
    return (",".join(names) + "\n" if names else "") + body


def plainly(time_s, feet):
    """The same walk with every column named for what it is."""
    sides = ("left_", "right_") if len(feet) == 2 else ("",)
    names = [f"{side}p{number + 1}" for side, foot in zip(sides, feet, strict=True) for number in range(foot.shape[1])]
    return written(["time", *names], [time_s, *np.hstack(feet).T])


def steps_or_doubt(path, **options):
    """Each foot's count of steps, fewest first, since nothing may say which foot is the left; None for a doubt."""
    recording = read(path, options=ReadOptions(**options))
    return None if recording.how_read.open_points else sorted(Study.of(recording).summary.steps_by_side.values())
