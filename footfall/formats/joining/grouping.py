"""Which files make one session."""

from __future__ import annotations

import re

from footfall.formats.capture import Capture
from footfall.formats.names import file_stem

_PART_WORDS = r"left|right|(?<![a-z])[lr](?![a-z])|[lr]$|imu|motion|plantar|pressure|insole|fsr|\W|_"
_LONG_AFTER_SWITCHING_ON_S = 3600


def group(captures: list[Capture]) -> list[list[Capture]]:
    """Sort files into sessions: two belong together if each adds what the other lacks, at the same time."""
    groups: list[list[Capture]] = []
    for capture in sorted(captures, key=lambda one: all(stream.motion for stream in one.streams)):
        fitting = [one for one in groups if complete_each_other([*one, capture]) and _same_occasion(one[0], capture)]
        if fitting:
            max(fitting, key=lambda one: _stem(one[0]) == _stem(capture)).append(capture)
        else:
            groups.append([capture])
    return groups


def complete_each_other(captures: list[Capture]) -> bool:
    parts = [(stream.side, bool(stream.motion)) for capture in captures for stream in capture.streams]
    feet = [side for side, motion in parts if not motion]
    return len(set(parts)) == len(parts) and (len(feet) < 2 or "unknown" not in feet)


def overlap(first: Capture, second: Capture) -> float:
    """The share of the longer capture that the other covers."""
    (a0, a1), (b0, b1) = first.span_s, second.span_s
    return (min(a1, b1) - max(a0, b0)) / max(a1 - a0, b1 - b0)


def _stem(capture: Capture) -> str:
    return re.sub(_PART_WORDS, "", file_stem(capture.name).lower())


def _same_occasion(first: Capture, second: Capture) -> bool:
    """Clocks that start near zero always overlap, so they need the same name or start time as well.

    So do two feet's: only a motion file is matched by a running clock alone.
    """
    if overlap(first, second) < 0.5:
        return _pair_with_own_clocks(first, second)
    if first.started and second.started:
        return abs((first.started - second.started).total_seconds()) < 30
    late_s = 30 if all(stream.motion for stream in second.streams) else _LONG_AFTER_SWITCHING_ON_S
    return min(first.span_s[0], second.span_s[0]) > late_s or _stem(first) == _stem(second)


def _pair_with_own_clocks(first: Capture, second: Capture) -> bool:
    """Insoles that count from their own switching on share only their files' name and, roughly, their length."""
    if any(one.started or all(stream.motion for stream in one.streams) for one in (first, second)):
        return False
    shorter_s, longer_s = sorted(one.span_s[1] - one.span_s[0] for one in (first, second))
    return _stem(first) == _stem(second) and shorter_s > 0.5 * longer_s
