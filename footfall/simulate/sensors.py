"""What the insole's sensors read while a foot follows its track."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from footfall.layouts import Layout
from footfall.model.recording import GRAVITY
from footfall.simulate.choreography import Track
from footfall.simulate.scripts import Walker

# Pads of the sole: x and y in mm, their reach across and along, the stance phase at which a heel-first step
# loads them most, that phase's spread, and their share of the load then and in standing. They are set by the public
# Pedar and Moticon walks, whose heels peak at 140 to 240 kPa, midfeet at 95 to 140 and forefeet at up to 155.
# With F-Scan's, their heels carry 24 to 50% of a step's load, and in seven feet of eight more than the midfoot.
_PADS = np.array(
    [
        (-4, 38, 38, 43, 0.13, 0.33, 0.92, 0.50),  # heel
        (-20, 112, 32, 54, 0.38, 0.26, 0.15, 0.14),  # outer arch
        (-28, 177, 22, 34, 0.62, 0.24, 0.19, 0.10),  # fifth metatarsal
        (0, 196, 22, 34, 0.74, 0.29, 0.46, 0.13),  # central metatarsals
        (28, 196, 20, 38, 0.77, 0.22, 0.24, 0.09),  # first metatarsal
        (25, 245, 19, 24, 0.88, 0.19, 0.27, 0.03),  # big toe
        (-8, 238, 20, 22, 0.86, 0.19, 0.16, 0.01),  # lesser toes
    ]
)
_FLATNESS = 1.5  # an exponent: 1 would be a bell, but a heel's fat and a shoe's sole spread the load flatter
_HEEL_FOCUS = 0.25  # an exponent: the harder a heel lands, the more its bone presses through the fat
_BETWEEN_PADS = 0.004  # of a pad's middle: no sensor under a loaded foot reads nothing
_SENSOR_GAIN_SCATTER = 0.04
_HEEL_ONLY = np.array([1.0, 0, 0, 0, 0, 0, 0])
_TOES_ONLY = np.array([0, 0, 0.1, 0.3, 0.3, 0.2, 0.1])
_FIELD_UT = np.array([19.0, 0.0, -45.0])


def _ease(share: np.ndarray) -> np.ndarray:
    share = np.clip(share, 0, 1)
    return share**3 * (10 - 15 * share + 6 * share**2)


def _wander(rng: np.random.Generator, shape: tuple[int, ...], samples: float) -> np.ndarray:
    """Slow noise with a deviation of about one."""
    noise = ndimage.gaussian_filter1d(rng.normal(size=shape), samples, axis=0)
    return noise * np.sqrt(2 * np.sqrt(np.pi) * samples)


def _kpa_per_newton(layout: Layout, heel_use: float, rng: np.random.Generator) -> np.ndarray:
    """Sensors × pads: how a newton on each pad is spread. Over the sensors' areas it sums to that newton again."""
    assert layout.areas_mm2 is not None
    middles_mm, reaches_mm = _PADS[:, :2], _PADS[:, 2:4].copy()
    reaches_mm[0] /= heel_use**_HEEL_FOCUS
    away = (((layout.xy_mm[:, None] - middles_mm) / reaches_mm) ** 2).sum(axis=2)
    spread = (np.exp(-(away**_FLATNESS)) + _BETWEEN_PADS) * rng.normal(1, _SENSOR_GAIN_SCATTER, (len(layout), 1))
    return 1000 * spread / (layout.areas_mm2 @ spread)


def pressure_readings(
    track: Track, time_s: np.ndarray, layout: Layout, walker: Walker, rng: np.random.Generator
) -> np.ndarray:
    """kPa for every sample and sensor."""
    phase = np.minimum(track.curve("phase", time_s) % 2, 1)
    weight, dip, single, strike, moving = (
        track.curve(name, time_s) for name in ("weight", "dip", "single", "strike", "moving")
    )
    edges = np.sin(np.pi / 2 * np.clip(np.minimum(phase / 0.2, (1 - phase) / 0.22), 0, 1)) ** 1.2
    walking = edges * (1 - dip * np.exp(-(((phase - 0.49) / 0.17) ** 2)))
    force = weight * ((1 - single) * walking + single * np.abs(np.sin(np.pi * phase**0.9)))
    force *= 1 + 0.012 * _wander(rng, force.shape, 25)

    when, spread, share, standing = _PADS.T[4:]
    rolled = (
        strike * 0.68
        + (1 - strike) * phase
        + strike * 0.6 * np.maximum(phase - 0.55, 0)
        - strike * 0.25 * np.sin(np.pi * phase) ** 4
    )
    rolled += track.curve("backwards", time_s) * (0.85 - 0.7 * phase - rolled)
    pads = share * np.exp(-(((rolled[:, None] - when) / spread) ** 2))
    pads[:, 0] *= track.heel_use
    pads[:, :2] *= 1 - track.curve("tiptoe", time_s)[:, None]
    pads = moving[:, None] * pads / pads.sum(axis=1, keepdims=True) + (1 - moving[:, None]) * standing
    pads *= np.exp((0.04 + 0.12 * moving[:, None]) * _wander(rng, pads.shape, 35))
    pads *= (force / pads.sum(axis=1))[:, None]
    pads += np.outer(track.curve("heel_press", time_s), _HEEL_ONLY) + np.outer(
        track.curve("toe_press", time_s), _TOES_ONLY
    )

    kpa = walker.mass_kg * GRAVITY * pads @ _kpa_per_newton(layout, track.heel_use, rng).T
    residual = rng.gamma(2, 0.47, len(layout)) * (1 + 0.2 * _wander(rng, (len(time_s), 1), 20))
    noisy = kpa + residual + rng.normal(size=kpa.shape) * (0.5 + 0.012 * kpa)
    return np.clip(noisy, 0, 1200).round(1).astype(np.float32)


def imu_readings(track: Track, time_s: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Accelerometer (m/s²), gyroscope (°/s) and magnetometer (µT), worked out from the foot's path."""
    from scipy.spatial.transform import Rotation

    speed, angles = np.zeros((len(time_s), 3)), np.zeros((len(time_s), 3))
    period_s, heading, incline = time_s[1] - time_s[0], 0.0, 0.0
    for move in track.moves:
        rows = slice(*np.searchsorted(time_s, (move.start_s, move.end_s)))
        share = (time_s[rows] - move.start_s) / (move.end_s - move.start_s)
        done, arch = _ease(share), np.sin(np.pi * share)
        course = np.radians(heading + move.turn_deg / 2 + move.gait.course_deg)
        step = (move.length_m * np.cos(course), move.length_m * np.sin(course), move.gait.rise_m)
        path = np.outer(done, step) + np.outer(arch**4, (0, 0, 0.1))
        speed[rows] += np.diff(path, axis=0, prepend=path[:1]) / period_s
        reach = np.clip(move.length_m / 1.4, -1, 1.2) * max(np.cos(np.radians(move.gait.course_deg)), 0.2)
        pitch = (
            -reach
            * arch**2
            * (
                78 * np.exp(-(((share - 0.25) / 0.24) ** 2))
                - 75 * (1 - move.gait.strike) * np.exp(-(((share - 0.88) / 0.16) ** 2))
            )
        )
        angles[rows] = np.column_stack(
            [
                heading + move.turn_deg * done,
                -(pitch + incline + (move.gait.incline_deg - incline) * done),
                5 * arch**2 * np.sin(2 * np.pi * share),
            ]
        )
        heading, incline = heading + move.turn_deg, move.gait.incline_deg
        angles[rows.stop :] = heading, -incline, 0

    attitude = Rotation.from_euler("ZYX", angles, degrees=True) * Rotation.from_euler("yx", (6, 3), degrees=True)
    acc = attitude.apply(np.diff(speed, axis=0, append=speed[-1:]) / period_s + (0, 0, GRAVITY), inverse=True)
    turns = np.degrees((attitude[:-1].inv() * attitude[1:]).as_rotvec()) / period_s
    gyro = (np.vstack([turns[:1], turns]) + np.vstack([turns, turns[-1:]])) / 2
    readings = np.hstack([acc, gyro + rng.normal(0, 0.8, 3), attitude.apply(_FIELD_UT, inverse=True)])
    return (readings + rng.normal(size=readings.shape) * np.repeat([0.04, 0.3, 0.4], 3)).astype(np.float32)
