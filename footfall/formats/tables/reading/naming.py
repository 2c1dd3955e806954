"""How far a column's name vouches for pressure, and which columns are named alike."""

from __future__ import annotations

import re
from collections import Counter
from enum import IntEnum

from footfall.formats.names import side_in, words
from footfall.formats.tables._vocabulary import (
    CHANNEL,
    DERIVED,
    MOTION,
    NOT_PRESSURE,
    PLACE,
    PRESSURE,
    QUANTITY,
    RESISTANCE,
    TOTAL,
    has,
    terms,
)
from footfall.formats.tables.columns import Column

_FORCE = r"forces?|f|v?grf|f[xyz]"
_QUALIFIER = r"big|little|small|great|in|out|inner|outer|inside|outside|med|lat|cent(er|re|ral)|foot|st|nd|rd|th|[a-z]"
_BARE = r"(pressure|force|load|value|weight)( (z|n|kg|k?pa))*"


class Trust(IntEnum):
    OTHER = -2  # names another quantity: an angle, a temperature
    DERIVED = -1  # may stand in for pressure where there is nothing better: a total, a contact flag
    NONE = 0
    CHANNEL = 1  # names a channel, of anything
    PRESSURE = 2


def trust(column: Column) -> Trust:
    found = terms(column.name)
    if has(found, QUANTITY):
        return Trust.OTHER
    if has(found, TOTAL) or has(found, DERIVED):
        return Trust.DERIVED
    if column.kind == "ignore":
        return _despite_bookkeeping(column)
    if has(found, PRESSURE) or has(found, PLACE) or column.unit != "counts":
        return Trust.CHANNEL if is_bare(column) else Trust.PRESSURE
    sided = column.side != "unknown" and family(column) in ("", "#", "foot")
    return Trust.CHANNEL if sided or has(found, CHANNEL) else Trust.NONE


def _despite_bookkeeping(column: Column) -> Trust:
    """A frame or a status is no sensor, but "packet.fsr1", "row2_col3" and "d_heel" may be."""
    found = terms(column.name)
    if "id" in found or any(has(found, pattern) for _, pattern in MOTION) or re.search(NOT_PRESSURE, column.name, re.I):
        return Trust.OTHER
    if has(found, PRESSURE) or has(found, PLACE):
        return Trust.NONE if found[0] == "d" else Trust.DERIVED
    return Trust.NONE if has(found, r"\d+") and not has(found, "unnamed") else Trust.OTHER


def family(column: Column) -> str:
    """What is left of a name without its foot, and with # for whatever tells one sensor from the next."""
    found = [word for word in terms(column.name) if side_in(word) == "unknown"]
    placed = has(found, PLACE)
    marks = [
        "#"
        if word.isdigit()
        or re.fullmatch(PLACE, word)
        or (placed and re.fullmatch(_QUALIFIER, word) and word not in "dnv")
        or (number and len(word) == 1 and has(found[:number], f"{CHANNEL}|{PRESSURE}") and not has(found, r"\d+"))
        else word
        for number, word in enumerate(found)
    ]
    return re.sub(r"#( #)+", "#", " ".join(marks))


def measure(column: Column) -> tuple[str, str]:
    """Columns of one measure hold the same quantity at different places."""
    unit = re.search(r"[\[(]([^\d\])][^\])]*)", column.name)
    own = unit[1].lower() if unit and side_in(unit[1]) == "unknown" and not has(terms(unit[1]), PLACE) else ""
    return family(column), own or column.unit


def is_bare(column: Column) -> bool:
    """Whether it is called just "pressure" or "force": beside a row of sensors, that is something else."""
    return bool(re.fullmatch(_BARE, " ".join(word for word in terms(column.name) if side_in(word) == "unknown")))


def is_numbered(column: Column) -> bool:
    return has(terms(column.name), r"\d+") and not is_placed(column)


def is_placed(column: Column) -> bool:
    return has(terms(column.name), PLACE)


def is_force(column: Column) -> bool:
    return has(terms(column.name), _FORCE)


def is_resistance(column: Column) -> bool:
    return bool(re.search(RESISTANCE, column.name.lower()))


def vectors(columns: list[Column]) -> list[list[Column]]:
    """The sets of columns whose names differ only in an x, y or z."""
    stems = {}
    for column in columns:
        name = " ".join(terms(column.name))
        stem, count = re.subn(
            r"(?:(?<=\b[a-z])|\b|(?<=pos)|(?<=vel)|(?<=ang))[xyz](?=( \d+| [lr]| left| right)?$)", "*", name
        )
        if count:
            stems[column.index] = (stem, column.side)
    counts = Counter(stems.values())
    return [[one for one in columns if stems.get(one.index) == stem] for stem, count in counts.items() if count > 1]


def place(column: Column) -> str:
    """The words and numbers that tell a sensor from its neighbours."""
    return " ".join(word for word in terms(column.name) if word.isdigit() or has([word], PLACE))


def first_side(column: Column) -> str:
    """The side that a name gives first, by word or letter: L_toe_right is the left foot's."""
    return next((side for word in words(column.name) if (side := side_in(word)) != "unknown"), "unknown")


def side_follows_place(column: Column) -> bool:
    """Whether it is named as in "front left", which may be a corner of one insole."""
    found = words(column.name)
    sides = [number for number, word in enumerate(found) if side_in(word) != "unknown"]
    return bool(sides) and has(found[: sides[0]], PLACE)
