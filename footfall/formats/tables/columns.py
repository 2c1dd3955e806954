"""What each column of a table holds, judged by its name and then by its values."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from footfall.errors import ReadError
from footfall.formats.containers.dialect import MISSING, Dialect, is_number, is_value
from footfall.formats.names import side_in, sides_spelled_out, words
from footfall.formats.options import MOTION_KINDS

_TIME = (
    r"time\w*|timestamps?|stamp|datetime|ts|t|millis\w*|micros\w*|ms|us|secs?|seconds?|elapsed|epoch|zeit\w*|"
    r"uhrzeit|temps|tiempo|tempo|czas|clock"
)
_KINDS = (
    (
        "ignore",
        r"diff|delta|deriv\w*|angle|roll|pitch|yaw|quat\w*|q[wxyz]|euler|cop|velocity|events?|steps?|contact|volt\w*",
    ),
    (
        "ignore",
        r"seq\w*|counter|index|idx|unnamed|packet|flags?|status|batt\w*|temp|temperature|humid\w*|rssi|crc|msg",
    ),
    ("acc", r"acc\w*|ac?[xyz]"),
    ("gyro", r"gyr\w*|angular\w*|gy?[xyz]"),
    ("mag", r"mag\w*|m[xyz]"),
    ("baro", r"baro\w*|air|atmos\w*|hpa"),
    ("time", _TIME),
    ("date", r"date|datum|fecha|day"),
    ("label", r"activity|activit\w+|aktivit\w+|labels?|class|task|annotation"),
    ("total", r"total|sum|tf|v?grf|mean|avg|average|max|min"),
    (
        "sensor",
        r"p|press?\w*|fsr|sensors?|sens|s|ch|channel|point|force|f|adc|a|analog|cell|load|druck|kpa|raw|value",
    ),
    ("sensor", r"heel|toes?|hallux|met\w*|mth?|m|fore\w*|mid\w*|arch|front|back|rear\w*|ball|medial|lateral"),
    ("side", r"side|foot|sole"),
    ("ignore", r"d|frame|count|cent(er|re)|id|no|nr|sample|row|subject|trial|weight|age|height|corrupt"),
)
_NOT_PRESSURE = r"cent(er|re).of|[\[(](mm|cm|m|deg|°|°c)[\])]|[_ ][xy]$"
_NUMBERED_FEET = {"1", "2", "1.0", "2.0"}
_UNITS = (
    (r"kpa", "kPa", 1.0),
    (r"n/?cm", "kPa", 10.0),
    (r"mmhg", "kPa", 0.133322),
    (r"psi", "kPa", 6.894757),
    (r"pa", "kPa", 0.001),
    (r"kgf", "N", 9.80665),
    (r"(n|newtons?)", "N", 1.0),
)


@dataclass(frozen=True)
class Column:
    """``kind`` is time, date, sensor, force (a vendor's total), acc, gyro, mag, baro, label, side or ignore.

    A sensor's values times ``scale`` are in ``unit``. ``clock`` is the time column, where there are several.
    """

    index: int
    name: str
    kind: str
    side: str = "unknown"
    axis: str = ""
    unit: str = "counts"
    scale: float = 1.0
    clock: int | None = None
    reason: str = ""

    @property
    def title(self) -> str:
        return self.name or f"column {self.index + 1}"

    @property
    def role(self) -> str:
        """The column's entry in ``options.ROLES``."""
        if self.kind in ("sensor", "baro", *MOTION_KINDS):
            return "_".join(filter(None, (self.side, self.kind, self.axis)))
        return self.kind if self.kind in ("time", "label") else "ignore"

    def with_role(self, role: str) -> Column:
        side, kind, axis = (*role.split("_"), "")[:3] if "_" in role else ("unknown", role, "")
        return replace(self, kind=kind, side=side, axis=axis, reason="as set")


def pressure_unit(text: str) -> tuple[str, float]:
    """The unit named at the end of ``text``, and the factor that converts to kPa or N."""
    for pattern, unit, scale in _UNITS:
        if re.search(rf"(^|[\[(_ ]){pattern}(\W|\^?2|²|â²|\ufffd)*[\])]?$", text.strip().lower()):
            return unit, scale
    return "counts", 1.0


def by_name(index: int, name: str) -> Column:
    """A column as its name describes it; the kind is "" where the name says nothing."""
    bare = re.sub(r"[\[(].*", "", name) or name
    found = [re.sub(r"^(left|right)(?=.)|^[lr](?=(p|s|fsr|heel|toe)$)", "", word) for word in words(bare)]
    if motion := re.search(r"\b(a|ac|g|gy|m) ([xyz])$", " ".join(found)):
        found = [motion[1] + motion[2]]
    kind = next((kind for kind, pattern in _KINDS if any(re.fullmatch(pattern, word) for word in found)), "")
    if kind == "time" and found[0] == "t" and found[-1].isdigit():
        kind = ""  # T1, T2: toes, not clocks
    side = side_in(bare)
    if kind == "side" and (side != "unknown" or found[-1].isdigit()):
        kind = "sensor"
    if kind == "sensor" and ("id" in found or (found[0] == "d" and found[1:]) or re.search(_NOT_PRESSURE, name, re.I)):
        kind = "ignore"
    if bare.lower().replace("_", "").startswith("airpres"):
        kind = "baro"
    axis = ""
    if kind in MOTION_KINDS:
        axes = [word for word in found if word in ("x", "y", "z")] or [w[-1] for w in found if w[-1] in "xyz"]
        kind, axis = (kind, axes[-1]) if axes else ("ignore", "")
    return Column(index, name, kind, side, axis, *pressure_unit(name))


def classify(dialect: Dialect) -> list[Column]:
    """Give every column of a table its kind."""
    columns = [_checked(by_name(index, name), dialect) for index, name in enumerate(dialect.names)]
    if not any(column.kind == "time" for column in columns):
        columns = _find_time(columns, dialect)
    open_columns = [column for column in columns if column.kind == ""]
    named = [column for column in columns if column.kind == "sensor"]
    if not open_columns and not named:
        totals = [column for column in columns if column.kind == "total"]
        chosen = [column for column in totals if "force" in words(column.name)] or totals
        open_columns = [column for column in chosen if _family(column) == _family(chosen[0])]
    numbered = len(named) > 1 and len({_family(column) for column in named}) == 1 and "#" in _family(named[0])
    for column in open_columns:
        sided = column.side != "unknown" and not numbered
        alike = (len(named) < len(open_columns) and bool(column.name) and not numbered) or not named or sided
        columns[column.index] = replace(column, kind="sensor") if alike else _ignored(column, "not named like a sensor")
    columns = [_ignored(column, "a total or mean") if column.kind == "total" else column for column in columns]
    return _drop_non_sensors(_drop_strangers(_drop_lone_letters(columns)), dialect)


def _family(column: Column) -> str:
    """A name without its side and numbers."""
    return " ".join(re.sub(r"\d+", "#", word) for word in words(column.name) if side_in(word) == "unknown")


def _drop_lone_letters(columns: list[Column]) -> list[Column]:
    """In heel_m, heel_l the letter means lateral: it names a foot only if every sensor has a side."""
    sensors = [column for column in columns if column.kind == "sensor"]
    sides = {column.side for column in sensors}
    if "unknown" not in sides or len(sides) != 2 or any(sides_spelled_out(column.name) for column in sensors):
        return columns
    return [replace(column, side="unknown") if column.kind == "sensor" else column for column in columns]


def _drop_strangers(columns: list[Column]) -> list[Column]:
    """Keep sensors of one unit, and beside a numbered row of them no bare "pressure" or "force"."""
    sensors = [column for column in columns if column.kind == "sensor"]
    units = Counter(column.unit for column in sensors)
    unit = max(units, key=lambda one: (units[one], one != "counts"), default="counts")
    numbered = sum("#" in _family(column) for column in sensors) > 1
    for column in sensors:
        if units[unit] > 1 and column.unit != unit and (column.unit != "counts" or units["counts"] == units[unit]):
            columns[column.index] = _ignored(column, "in another unit than the sensors")
        elif numbered and re.fullmatch(r"(pressure|force|load|value)( (z|n|kg|k?pa))*", _family(column)):
            columns[column.index] = _ignored(column, "not named like the numbered sensors")
    return columns


def _ignored(column: Column, reason: str) -> Column:
    return replace(column, kind="ignore", reason=reason)


def _checked(column: Column, dialect: Dialect) -> Column:
    """Hold a name's claim against the values below it."""
    cells = [row[column.index] for row in dialect.rows[:: len(dialect.rows) // 200 + 1]]
    cells = [cell for cell in cells if cell.lower() not in MISSING]
    if not cells:
        return (
            column
            if column.kind in ("sensor", "label", "baro", *MOTION_KINDS) or column.side != "unknown"
            else _ignored(column, "")
        )
    numeric = sum(map(is_number, cells)) > 0.6 * len(cells)
    if column.kind in ("", "date", "time") and sum(":" in cell and is_value(cell) for cell in cells) > 0.6 * len(cells):
        return replace(column, kind="time")
    if column.kind == "date" and numeric and len(set(cells)) > 3:
        return replace(column, kind="time")
    if column.kind == "" and all(re.fullmatch(r"\d{1,4}([-/.])\d\d?\1\d{2,4}", cell) for cell in cells):
        return replace(column, kind="date")
    if column.kind in ("", "side", "ignore") and all(side_in(cell) != "unknown" for cell in cells):
        return replace(column, kind="side")
    if turns := _turns_taken(column, dialect):
        if turns == 2 and not {"sensor", "channel"} & set(words(column.name)):
            return replace(column, kind="side")
        raise ReadError(
            f"The rows take turns between the values of “{column.title}”. Give each sensor a column of its own."
        )
    if column.kind == "side" and not _NUMBERED_FEET.issuperset(cells):
        return replace(column, kind="") if numeric and len(set(cells)) > 4 else _ignored(column, "not a sensor")
    underived = re.sub(r"[_ ]d$", "", column.name, flags=re.IGNORECASE)
    if column.kind == "ignore" or (underived != column.name and underived in dialect.names):
        return _ignored(column, "not a sensor")
    if not numeric and column.kind not in ("label", "date", "time", "side"):
        return _ignored(column, "text")
    return column


def _turns_taken(column: Column, dialect: Dialect) -> int:
    """How many devices or sensors a column names, if it changes from nearly every row to the next; otherwise 0."""
    name = " ".join(words(column.name))
    if not re.fullmatch(r"(device|insole|sole|foot|side|node|board|sensor|channel)( (id|no|nr|name))?", name):
        return 0
    cells = np.array([row[column.index] for row in dialect.rows[:2000]])
    count = len(set(cells))
    return count if count <= min(len(cells) / 10, 16) and (cells[1:] != cells[:-1]).mean() > 0.8 else 0


def _rises(values: np.ndarray) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    return len(steps) >= 4 and bool((steps >= 0).mean() > 0.97 and (steps > 0).mean() > 0.9)


def _find_time(columns: list[Column], dialect: Dialect) -> list[Column]:
    """With no column named for time, take a leading one that keeps rising and is not a plain counter."""
    for column in columns[:3]:
        values = dialect.numbers(column.index) if column.kind == "" else np.empty(0)
        if _rises(values) and (np.nanmedian(np.diff(values)) != 1 or np.nanmin(values) > 1e9):
            return [replace(one, kind="time") if one is column else one for one in columns]
    return columns


def _drop_non_sensors(columns: list[Column], dialect: Dialect) -> list[Column]:
    """Among columns that no name vouches for, set aside counters, totals and signed signals."""
    sensors = [column for column in columns if column.kind == "sensor"]
    doubtful = [column for column in sensors if by_name(column.index, column.name).kind != "sensor"]
    if not doubtful or len(sensors) < 2 or len(dialect.rows) < 8:
        return columns
    values = {column.index: np.nan_to_num(dialect.numbers(column.index)) for column in sensors}
    signed = {index for index, one in values.items() if one.min() < -0.1 * abs(one.max())}
    kept: list[int] = []
    for column in sensors:
        one, reason = values[column.index], ""
        if column in doubtful:
            if (np.diff(one) == 1).mean() > 0.9:
                reason = "a counter"
            elif column.index in signed and len(sensors) - len(signed) > 0 and not column.name:
                reason = "it swings below zero, unlike the pressure sensors"
            elif _is_total(one, [values[index] for index in kept]):
                reason = "a total or mean"
        if reason:
            columns[column.index] = _ignored(column, reason)
        else:
            kept.append(column.index)
    return columns


def _is_total(values: np.ndarray, before: list[np.ndarray]) -> bool:
    """Whether ``values`` is the sum or mean of all the columns before it, or of either half of them."""
    half = len(before) // 2
    for group in (before, before[:half], before[half:]):
        if len(group) > 1 and np.ptp(values) > 0 and not any(np.allclose(values, one, rtol=0.02) for one in group):
            total = np.sum(group, axis=0)
            tolerance = 0.003 * np.ptp(values)
            if np.allclose(values, total, atol=tolerance) or np.allclose(values, total / len(group), atol=tolerance):
                return True
    return False
