"""The words in a column's or a file's name, and the foot that they point to."""

from __future__ import annotations

import re
from functools import lru_cache

_SIDE_WORDS = {
    "left": r"left.*|links|linke[mnrs]?|gauche|izq|izquierd[oa]|esq|esquerd[oa]|sinistr[oa]|lewa|kiri|左.*|왼발",
    "right": r"right.*|rechts|rechte[mnrs]?|droite?|derech[oa]|direit[oa]|destr[oa]|prawa|kanan|右.*|오른발",
}
_SIDE_LETTERS = {
    "left": r"l|lf|lt|lh|sx|l(p|s|fsr|heel|toe|met\w*)|fsrl",
    "right": r"r|rf|rt|rh|dx|der|r(p|s|fsr|heel|toe|met\w*)|fsrr",
}


def words(name: str) -> list[str]:
    """A name's words and numbers in lower case: "AngularVelX[dps]" gives angular, vel, x, dps."""
    name = re.sub(r"([a-z])([A-Z])", r"\1 \2", re.sub("kpa|hpa|mmhg", lambda m: m[0].lower(), name, flags=re.I))
    return re.findall(r"[^\W\d_]+|\d+", name.lower())


def sides_spelled_out(name: str) -> list[str]:
    """The sides that a name gives in whole words, in the order in which it gives them."""
    found = (side for word in words(name) for side, spellings in _SIDE_WORDS.items() if re.fullmatch(spellings, word))
    return list(dict.fromkeys(found))


def side_in(name: str) -> str:
    """A whole word outranks a letter, and of two letters the first counts: R_heel_l is the right foot's."""
    return _side_in(name)


@lru_cache(maxsize=8192)
def _side_in(name: str) -> str:
    letters = (side for word in words(name) for side, short in _SIDE_LETTERS.items() if re.fullmatch(short, word))
    return next(iter([*sides_spelled_out(name), *letters]), "unknown")


def file_stem(name: str) -> str:
    return re.sub(r"(\.[a-z]\w{1,3})?(\.gz)?$", "", name, flags=re.IGNORECASE)


def side_of_file(name: str) -> str:
    """A letter counts only at the end, or before an underscore at the start: elsewhere it is someone's initial."""
    stem = file_stem(name)
    if spelled := sides_spelled_out(stem):
        return spelled[0] if len(spelled) == 1 else "unknown"
    found = [word for word in words(stem) if not word.isdigit()]
    ends = found[-1:] + found[:1] * bool(re.match(r"[lr]_", stem, re.IGNORECASE))
    return side_in(" ".join(word for word in ends if word in ("l", "r", "lt", "rt", "lf", "rf", "sx", "dx")))
