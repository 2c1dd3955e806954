"""What the simulated person does, and how each kind of gait looks."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Gait:
    """``peak`` is in body weights. ``dip`` is the mid-stance trough as a share of it; running has one peak.

    ``strike`` runs from 0 (heel first) to 1 (forefoot first). A negative ``length_m`` is backwards, and
    ``course_deg`` turns the travel away from where the foot points. On ``tiptoe`` the heel is never loaded. ``phase``
    is the left step's share of the stride, and ``scatter`` the share by which steps differ beyond the walker's own.
    """

    label: str
    stride_s: float
    duty: float
    length_m: float
    peak: float
    dip: float
    strike: float = 0.0
    rise_m: float = 0.0
    incline_deg: float = 0.0
    course_deg: float = 0.0
    tiptoe: bool = False
    phase: float = 0.5
    scatter: float = 0.0


GAITS = {
    "walk": Gait("walking", 1.10, 0.62, 1.38, 1.12, 0.30),
    "slow-walk": Gait("walking", 1.70, 0.66, 0.95, 1.02, 0.10),
    "fast-walk": Gait("walking", 0.92, 0.59, 1.66, 1.25, 0.48),
    "backward-walk": Gait("walking_backwards", 1.20, 0.63, -1.0, 1.10, 0.22, 1.0),
    "tiptoe": Gait("walking", 1.0, 0.60, 0.9, 1.15, 0.2, 1.0, tiptoe=True),
    "side-step": Gait("stepping", 1.15, 0.66, 0.5, 1.05, 0.1, 0.8, course_deg=90.0),
    "gallop": Gait("stepping", 0.67, 0.51, 0.9, 1.63, 0.0, 1.0, course_deg=90.0, phase=0.43),
    "potter": Gait("stepping", 0.91, 0.74, 0.3, 1.03, 0.04, 0.9, phase=0.44, scatter=0.22),
    "shuffle": Gait("walking", 0.85, 0.72, 0.35, 0.98, 0.04, 0.5),
    "jog": Gait("running", 0.76, 0.43, 1.9, 2.0, 0.0, 0.2),
    "run": Gait("running", 0.70, 0.37, 2.3, 2.3, 0.0, 0.5),
    "sprint": Gait("running", 0.52, 0.28, 3.3, 2.8, 0.0, 1.0),
    "backward-run": Gait("running", 0.66, 0.42, -1.4, 2.0, 0.0, 1.0),
    "stairs-up": Gait("stairs_up", 1.32, 0.64, 0.58, 1.12, 0.25, 0.7, 0.34),
    "stairs-down": Gait("stairs_down", 1.14, 0.62, 0.58, 1.35, 0.35, 0.9, -0.34),
    "slope-up": Gait("slope_up", 1.18, 0.63, 1.25, 1.10, 0.28, 0.2, 0.175, 8.0),
    "slope-down": Gait("slope_down", 1.06, 0.61, 1.25, 1.22, 0.32, 0.0, -0.175, -8.0),
    "cane-walk": Gait("walking", 1.55, 0.67, 0.85, 1.02, 0.10, 0.15),
    "brisk-cane-walk": Gait("walking", 1.31, 0.64, 1.0, 1.02, 0.10, 0.15),
    "cane-stairs-up": Gait("stairs_up", 2.1, 0.72, 0.56, 1.02, 0.12, 0.6, 0.34),
    "cane-stairs-down": Gait("stairs_down", 1.95, 0.70, 0.56, 1.12, 0.15, 0.8, -0.34),
}
TAPS = ("toe-tap-heel-up", "toe-tap", "heel-tap-toe-up", "heel-tap")


@dataclass(frozen=True)
class Part:
    """``amount`` is steps for a gait, seconds for "sit" or "stand", and repeats for anything else.

    That is a tap, "jump", "squat", "sway", "hop" (on the left foot) or "swing-through" (on crutches). A ``gait``
    takes the place of the one that the action names.
    """

    action: str
    amount: float
    turn_deg: float = 0.0
    gait: Gait | None = None


@dataclass(frozen=True)
class Walker:
    """``limp`` runs from 0 to 1 and shortens and lightens the right foot's stance, at the left heel's cost."""

    mass_kg: float = 72.0
    limp: float = 0.0
    variability: float = 0.018
    pace: float = 1.0


def _there_and_back(gait: str, steps: int) -> list[Part]:
    return [
        Part("stand", 4),
        Part(gait, steps),
        Part("slow-walk" if gait == "walk" else gait, 4, 180),
        Part(gait, steps),
        Part("stand", 6),
    ]


_DAY = [
    Part("sit", 20),
    Part("walk", 44),
    Part("stairs-down", 24),
    Part("run", 60),
    Part("stairs-up", 24),
    Part("walk", 40),
    Part("sit", 20),
]
_ERRANDS = [
    *(Part("sit", 4), Part("stand", 2), Part("walk", 7), Part("sway", 2), Part("jog", 8), Part("jump", 2)),
    *(Part("tiptoe", 6), Part("squat", 2), Part("backward-walk", 5), Part("stand", 2), Part("side-step", 6)),
    *(Part("hop", 4), Part("stand", 2), Part("stairs-up", 8), Part("walk", 4, 180), Part("stand", 2), Part("sit", 4)),
]
_MORNING = [
    *(Part("sit", 240), Part("stand", 20), Part("walk", 60), Part("stand", 90), Part("walk", 24), Part("sit", 420)),
    *(Part("stand", 10), Part("walk", 700), Part("stand", 45), Part("walk", 160), Part("sit", 360), Part("stand", 8)),
    *(Part("walk", 420), Part("stand", 60), Part("slow-walk", 16), Part("sit", 150)),
]
SCENARIOS = {
    "hallway": (_there_and_back("walk", 40), Walker()),
    "day": (_DAY, Walker()),
    "morning": (_MORNING, Walker()),
    "errands": (_ERRANDS, Walker()),
    "limp-first-visit": (_there_and_back("cane-walk", 30), Walker(78, 1.0, 0.04)),
    "limp-later-visit": (_there_and_back("brisk-cane-walk", 32), Walker(78, 0.15, 0.025)),
}
