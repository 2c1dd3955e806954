"""Turns a script into each foot's key moments, between which the sensors are interpolated."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from footfall.model.recording import Label
from footfall.simulate.scripts import GAITS, TAPS, Gait, Part, Walker

_HELD_THROUGH_STANCE = ("weight", "dip", "single", "strike", "tiptoe", "backwards")
_MOST_LOAD_SCATTER = 0.08  # the body weighs the same however unevenly it steps
_HEEL_USE_IN_A_LIMP = {"left": 2.2, "right": 0.7}  # the body falls onto the sound heel, and the sore one lands gently
_SIDEWAYS_DEG = 45
_STANDING, _SITTING = 0.5, 0.07
_LEAPS = {
    "jump": Gait("jumping", 0.75, 0.55, 0.0, 1.6, 0.0, 1.0),
    "hop": Gait("hopping", 0.55, 0.64, 0.0, 2.4, 0.0, 1.0),
    "swing-through": Gait("walking", 1.6, 0.58, 1.1, 0.62, 0.1),
}
_LABELS = {"sit": "sitting", "stand": "standing", "sway": "standing"}
_LABELS |= {action: gait.label for action, gait in _LEAPS.items()}


@dataclass(frozen=True)
class Move:
    """One swing of the foot, from heel rise to foot-flat."""

    start_s: float
    end_s: float
    gait: Gait
    length_m: float
    turn_deg: float


@dataclass
class Track:
    """One foot. Its "phase" counts 0 to 1 through stance and 1 to 2 through swing; standing holds it at 0.5.

    ``heel_use`` scales the heel's share of the load in a step.
    """

    knots: dict[str, list[tuple[float, float]]] = field(default_factory=lambda: defaultdict(list))
    moves: list[Move] = field(default_factory=list)
    contacts_s: list[list[float]] = field(default_factory=list)
    cycle: int = 0
    side_steps_s: list[float] = field(default_factory=list)
    heel_use: float = 1.0

    def at(self, time_s: float, **values: float) -> None:
        for name, value in values.items():
            self.knots[name].append((time_s, value + (2 * self.cycle if name == "phase" else 0)))

    def curve(self, name: str, time_s: np.ndarray) -> np.ndarray:
        times, values = np.array(sorted(self.knots[name]) or [(0, 0)]).T
        return np.interp(time_s, times, values)

    def rest(self, time_s: float, weight: float) -> None:
        self.at(time_s, phase=0.5, weight=weight, dip=0, single=0, strike=0.3, moving=0, tiptoe=0, backwards=0)

    def swing(self, off_s: float, on_s: float, gait: Gait, weight: float) -> None:
        self.at(off_s, phase=1)
        self.cycle += 1
        self.at(
            on_s,
            phase=0,
            weight=weight,
            dip=gait.dip,
            single=float(gait.dip == 0),
            strike=gait.strike,
            moving=1,
            tiptoe=gait.tiptoe,
            backwards=gait.label == "walking_backwards",
        )


def choreograph(
    script: Sequence[Part], walker: Walker, rng: np.random.Generator
) -> tuple[dict[str, Track], list[Label]]:
    tracks = {side: Track(heel_use=use**walker.limp) for side, use in _HEEL_USE_IN_A_LIMP.items()}
    segments: list[Label] = []
    now, index = 0.0, 0
    while index < len(script):
        part = script[index]
        walk = [part]
        while part.action in GAITS and index + len(walk) < len(script) and script[index + len(walk)].action in GAITS:
            walk.append(script[index + len(walk)])
        index += len(walk)
        if part.action in GAITS:
            ends = _walk(tracks, walk, now, walker, rng)
            labels = [GAITS[one.action].label for one in walk]
        else:
            ends = [_in_place(tracks, part, now, rng)]
            labels = [_LABELS.get(part.action, "other")]
        for end_s, label in zip(ends, labels, strict=True):
            joined = segments and segments[-1].label == label
            segments.append(Label(segments.pop().start_s if joined else now, end_s, label))
            now = end_s
    return tracks, segments


def _walk(
    tracks: dict[str, Track], parts: list[Part], start_s: float, walker: Walker, rng: np.random.Generator
) -> list[float]:
    """Walk from a stand to a stand. Returns the time at which each part ends."""
    steps = [(part, part.gait or GAITS[part.action]) for part in parts for _ in range(int(part.amount))]
    landings, now, wander = [], start_s + 0.3, 0.0
    for number, (_, gait) in enumerate(steps):
        wander = 0.6 * wander + rng.normal(0, walker.variability)
        uneven = 1 + (0.1 * walker.limp + 1 - 2 * gait.phase) * (1 if number % 2 else -1)
        uneven *= np.exp(rng.normal(0, gait.scatter)) if gait.scatter else 1
        now += gait.stride_s / walker.pace / 2 * (1 + wander) * uneven
        landings.append(now)
    for track in tracks.values():
        track.rest(start_s + 0.05, _STANDING)
    for number, ((part, gait), on_s) in enumerate(zip(steps, landings, strict=True)):
        lame = walker.limp * (number % 2)
        track = tracks["right" if number % 2 else "left"]
        if number < 2:
            before_s, off_s = start_s, on_s - gait.stride_s / walker.pace * min(1 - gait.duty, 0.45)
            track.at(off_s - 0.15, weight=0.5 + 0.5 * number, moving=1, dip=gait.dip)
            track.at(off_s - 0.22, phase=0.6)
        else:
            before_s = landings[number - 2]
            duty = steps[number - 2][1].duty + 0.075 * walker.limp - 0.11 * lame + rng.normal(0, 0.006)
            off_s = before_s + (on_s - before_s) * duty
            track.contacts_s[-1][1] = off_s
            track.at(off_s, **{name: track.knots[name][-1][1] for name in _HELD_THROUGH_STANCE})
        weight = gait.peak * (1 - 0.36 * lame) * rng.normal(1, 0.025) * (0.6 if number == len(steps) - 1 else 1)
        weight *= np.exp(rng.normal(0, min(gait.scatter, _MOST_LOAD_SCATTER))) if gait.scatter else 1
        track.swing(off_s, on_s, gait, weight)
        track.contacts_s.append([on_s, np.nan])
        track.side_steps_s += [on_s] * bool(abs(gait.course_deg) > _SIDEWAYS_DEG)
        share = 0.5 if number in (0, len(steps) - 1) else 0.55 if part.turn_deg else 1
        length_m = gait.length_m * walker.pace * share * rng.normal(1, walker.variability)
        stance_s = min(off_s - before_s, gait.stride_s * gait.duty)
        settled_s = on_s + 0.13 * gait.stride_s * gait.duty
        track.moves.append(Move(off_s - 0.3 * stance_s, settled_s, gait, length_m, 2 * part.turn_deg / part.amount))
        if number >= len(steps) - 2:
            track.at(on_s + 0.5 * gait.stride_s * gait.duty / walker.pace, phase=0.5)
    end_s = landings[-1] + max(0.4, 0.52 * steps[-1][1].stride_s * steps[-1][1].duty / walker.pace)
    for track in tracks.values():
        track.rest(end_s, _STANDING)
    lasts = np.cumsum([int(part.amount) for part in parts])[:-1]
    return [*((landings[last - 1] + landings[last]) / 2 for last in lasts), end_s]


def _in_place(tracks: dict[str, Track], part: Part, start_s: float, rng: np.random.Generator) -> float:
    """Anything but walking. Returns the time at which it ends."""
    leap = _LEAPS.get(part.action)
    period_s = leap.stride_s if leap else {"sit": 1.0, "stand": 1.0, "squat": 2.2, "sway": 2.4}.get(part.action, 0.6)
    padding_s = 0.0 if part.action in ("sit", "stand") else 0.6
    end_s = start_s + part.amount * period_s + 2 * padding_s
    beats_s = start_s + padding_s + period_s * np.arange(int(part.amount))
    for side, track in tracks.items():
        weight = _SITTING if part.action == "sit" else _STANDING
        if part.action in TAPS:
            weight = 0.0 if side == "right" else 0.85
        elif part.action == "hop":
            weight = 0.0 if side == "right" else 1.0
        track.rest(start_s + (0.5 if start_s else 0), weight)
        if leap and weight:
            _leap(track, leap, beats_s + rng.normal(0, 0.006, len(beats_s)))
        elif part.action in ("squat", "sway"):
            swing = 0.2 if part.action == "squat" else 0.36 if side == "left" else -0.36
            for time_s in np.arange(beats_s[0], end_s - padding_s, 0.05):
                track.at(time_s, weight=weight + swing * np.sin(2 * np.pi * (time_s - beats_s[0]) / period_s))
        elif part.action in TAPS and side == "right":
            _tap(track, part.action, beats_s, period_s, rng)
        track.rest(end_s - (0.1 if leap else 0.3), weight)
    return end_s


def _leap(track: Track, gait: Gait, beats_s: np.ndarray) -> None:
    """Swings that the other foot does not carry. Only those that travel are steps."""
    for beat_s in beats_s:
        off_s, on_s = beat_s + 0.25, beat_s + 0.25 + gait.stride_s * (1 - gait.duty)
        track.at(off_s, weight=gait.peak, single=float(gait.dip == 0), strike=gait.strike, moving=1)
        track.swing(off_s, on_s, gait, gait.peak)
        track.moves.append(Move(off_s - 0.1, on_s + 0.05, gait, gait.length_m, 0.0))
        if gait.length_m:
            track.contacts_s.append([on_s, np.nan])
    track.at(on_s + (0.45 if gait.length_m else 0.2), phase=0.5)


def _tap(track: Track, action: str, beats_s: np.ndarray, period_s: float, rng: np.random.Generator) -> None:
    tapping, resting = ("toe_press", "heel_press") if action.startswith("toe") else ("heel_press", "toe_press")
    for beat_s in beats_s:
        force = rng.normal(0.22, 0.03)
        for share, level in ((0.0, 0.0), (0.08, force), (0.35, 0.7 * force), (0.5, 0.0)):
            track.at(beat_s + share * period_s, **{tapping: level})
    if not action.endswith("up"):
        for time_s, level in (
            (beats_s[0] - 0.5, 0),
            (beats_s[0] - 0.1, 0.12),
            (beats_s[-1] + 0.6, 0.12),
            (beats_s[-1] + 1, 0),
        ):
            track.at(time_s, **{resting: level})
