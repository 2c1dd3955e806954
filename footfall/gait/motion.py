"""What the IMU adds to each contact: stride length, height gained, turn and the foot's orientation."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from footfall.gait import inertial
from footfall.gait._clipping import LONGEST_CLIP_S, at_limit, clipping_limits
from footfall.gait.filters import running_median, shifted
from footfall.model.arrays import block_slices
from footfall.model.recording import Foot, Imu

COLUMNS = ("stride_length_m", "rise_m", "turn_deg", "heading_deg", "flat_pitch_deg", "baro_rise_m")
MIN_RATE_HZ = 40.0
METRES_PER_HPA = 8.3
_BATCH = 400


@dataclass(frozen=True)
class Mounting:
    """How the IMU sits in the shoe: the foot's forward and upward directions in the sensor's axes."""

    calibration: inertial.Calibration
    forward: np.ndarray
    up: np.ndarray
    uses_magnetometer: bool


def why_no_strides(foot: Foot) -> str | None:
    if foot.imu is None:
        return "The recording has no motion sensors."
    if not {"acc", "gyro"} <= foot.imu.groups.keys():
        return "Stride length needs both an accelerometer and a gyroscope."
    if foot.imu.rate_hz < MIN_RATE_HZ:
        return f"Stride length needs motion sensors sampled at {MIN_RATE_HZ:.0f} Hz or more."
    return None


def measure_motion(foot: Foot, contacts: pd.DataFrame) -> tuple[pd.DataFrame, Mounting | None]:
    """Add ``COLUMNS`` for the stride that ends at each contact; NaN where the sensors cannot tell.

    With strides to measure, ``clipped`` is 1 for those lost to a sensor's range.
    """
    found = {name: np.full(len(contacts), np.nan) for name in COLUMNS}
    contacts = contacts.assign(before_s=shifted(contacts["on_s"].to_numpy(), 1))
    mounting = None
    if foot.imu and "baro" in foot.imu.groups and len(contacts):
        found["baro_rise_m"] = _barometric_rise(foot.imu, contacts["on_s"].to_numpy())
    if foot.imu and not why_no_strides(foot):
        found["clipped"] = np.zeros(len(contacts))
        mounting = _measure_strides(foot.imu, contacts, found)
    return contacts.assign(**{name: values.astype(np.float32) for name, values in found.items()}), mounting


def orientation(foot: Foot, steps: pd.DataFrame, mounting: Mounting) -> Iterator[pd.DataFrame]:
    """Pitch (toes up) and roll (the left edge up) through each stride, in degrees."""
    assert foot.imu is not None
    handed = -1 if mounting.calibration.mirrored else 1
    for _, swings in _batches(foot.imu, steps, mounting.calibration.bias):
        attitude = inertial.integrate(swings, mounting.calibration.signs).attitude
        forward, sideways = attitude @ mounting.forward, attitude @ np.cross(mounting.up, mounting.forward)
        angles = np.degrees(
            [
                np.arctan2(forward[..., 2], (attitude @ mounting.up)[..., 2]),
                np.arcsin(np.clip(sideways[..., 2], -1, 1)) * handed,
            ]
        )
        for stride, length in enumerate((swings.step_s > 0).sum(axis=0) + 1):
            pitch, roll = angles[:, :length, stride]
            yield pd.DataFrame({"time_s": swings.time_s[:length, stride], "pitch": pitch, "roll": roll})


def _batches(imu: Imu, contacts: pd.DataFrame, bias: np.ndarray) -> Iterator[tuple[np.ndarray, inertial.Swings]]:
    """Strides in groups that lie close in time, with their positions in ``contacts``."""
    events_s = contacts[["before_s", "lift_s", "on_s", "off_s"]].to_numpy()
    timed = np.flatnonzero(contacts["timed"].to_numpy())
    group = np.cumsum(np.diff(events_s[timed, 2], prepend=-np.inf) > 20) + np.arange(len(timed)) // _BATCH
    for places in np.split(timed, np.flatnonzero(np.diff(group)) + 1):
        if swings := inertial.gather_swings(imu, events_s[places], bias):
            yield places[swings.index], swings


def _measure_strides(imu: Imu, contacts: pd.DataFrame, found: dict[str, np.ndarray]) -> Mounting | None:
    bias = inertial.gyro_bias(imu)
    clear = contacts[contacts["size"] > 0.5]
    trial = max(
        (swings for _, swings in _batches(imu, clear[:40], bias)),
        key=lambda one: len(one.index),
        default=None,
    )
    if trial is None:
        return None
    calibration = inertial.Calibration(bias, inertial.find_signs(trial))
    travel, up, mag = (np.full((len(contacts), 3), np.nan) for _ in range(3))
    limits = clipping_limits(imu)
    for places, swings in _batches(imu, contacts, bias):
        paths = inertial.integrate(swings, calibration.signs)
        clipped = {kind: _clipped_s(swings, kind, one, bias) > LONGEST_CLIP_S for kind, one in limits.items()}
        found["clipped"][places] = np.any([*clipped.values()], axis=0)
        sound = (paths.drift_m_s < inertial.MAX_DRIFT_M_S) & (found["clipped"][places] == 0)
        sound &= running_median(paths.drift_m_s, 15) < inertial.MAX_USUAL_DRIFT_M_S
        level = paths.displacement_m * (1, 1, 0)
        found["stride_length_m"][places] = np.where(sound, np.linalg.norm(level, axis=1), np.nan)
        found["rise_m"][places] = np.where(sound, paths.displacement_m[:, 2], np.nan)
        turned = paths.attitude[-1] @ paths.attitude[0].transpose(0, 2, 1)
        found["turn_deg"][places] = np.degrees(
            np.arctan2(turned[:, 1, 0] - turned[:, 0, 1], turned[:, 0, 0] + turned[:, 1, 1])
        )
        found["turn_deg"][places[clipped.get("gyro", [])]] = np.nan
        travel[places], up[places] = np.einsum("nji,nj->ni", paths.attitude[0], level), swings.up_after
        mag[places] = np.nan if swings.mag_after is None else swings.mag_after

    moved = found["stride_length_m"] > 0.15
    if moved.sum() < max(0.15 * len(clear), 1):
        if np.isfinite(found["stride_length_m"]).sum() < 0.5 * len(clear):  # the few that pass do so by chance
            for name in ("stride_length_m", "rise_m", "turn_deg"):
                found[name][:] = np.nan
        return None
    flat = _unit(np.median(up[moved], axis=0))
    ahead = np.median(travel[moved], axis=0)
    forward = _unit(ahead - flat * (ahead @ flat))
    found["flat_pitch_deg"] = np.degrees(np.arcsin(np.clip(up @ forward, -1, 1)))
    found["heading_deg"], with_compass = _heading(found["turn_deg"], up, mag, forward)
    if calibration.mirrored:
        found["turn_deg"], found["heading_deg"] = -found["turn_deg"], -found["heading_deg"]
    return Mounting(calibration, forward, flat, with_compass)


def _clipped_s(swings: inertial.Swings, kind: str, limits: np.ndarray, bias: np.ndarray) -> np.ndarray:
    """How long in each stride a sensor was at the end of its range."""
    readings = swings.acc if kind == "acc" else swings.gyro + bias
    return (at_limit(readings[1:], limits) * swings.step_s).sum(axis=0)


def _unit(vector: np.ndarray) -> np.ndarray:
    return vector / max(float(np.linalg.norm(vector)), 1e-12)


def _heading(turn_deg: np.ndarray, up: np.ndarray, mag: np.ndarray, forward: np.ndarray) -> tuple[np.ndarray, bool]:
    """Summed turns, with their slow drift taken out by the magnetometer where it can be trusted.

    It is trusted when the field's strength holds steady and it agrees with the gyroscope from stride to stride.
    """
    heading = np.where(np.isnan(turn_deg), np.nan, np.nancumsum(turn_deg))
    seen = np.flatnonzero(np.isfinite(mag).all(axis=1) & np.isfinite(heading))
    strength = np.linalg.norm(mag[seen], axis=1)
    if len(seen) < 8 or not strength.std() < 0.1 * strength.mean():
        return heading, False
    west = np.cross(up[seen], mag[seen])
    compass = np.degrees(np.arctan2(west @ forward, np.cross(west, up[seen]) @ forward))
    offset = np.unwrap(compass - heading[seen], period=360)
    if np.percentile(np.abs(np.diff(offset)), 90) > 6:
        return heading, False
    drift = running_median(offset, 15)
    heading[seen] += drift - drift[0]
    return heading, True


def _barometric_rise(imu: Imu, on_s: np.ndarray) -> np.ndarray:
    """Height gained per stride. Pressure is averaged over whole strides, since the swing itself disturbs it."""
    rows = np.searchsorted(imu.time_s, on_s)
    sums, counts, total, count = np.zeros(len(rows)), np.zeros(len(rows)), 0.0, 0
    for part in block_slices(0, len(imu.time_s), 16):
        pressure = imu.read("baro", part)[:, 0].astype(float)
        inside = (rows > part.start) & (rows <= part.stop)
        running, present = total + np.nancumsum(pressure), count + np.cumsum(~np.isnan(pressure))
        sums[inside], counts[inside] = (
            running[rows[inside] - part.start - 1],
            present[rows[inside] - part.start - 1],
        )
        total, count = running[-1], present[-1]
    taken = np.diff(counts, prepend=np.nan)
    mean = np.diff(sums, prepend=np.nan) / np.where((taken > 0) & (np.diff(on_s, prepend=np.nan) < 4), taken, np.nan)
    return (shifted(mean, 1) - shifted(mean, -1)) / 2 * METRES_PER_HPA


def angle_curves(foot: Foot, steps: pd.DataFrame, mounting: Mounting) -> pd.DataFrame | None:
    """Mean and deviation of pitch and roll at each percent of the way from one foot-flat to the next."""
    share = np.linspace(0, 1, 101)
    strides = []
    for stride in orientation(foot, steps[steps["stride_length_m"].notna()].assign(timed=True), mounting):
        at_s = np.interp(share, (0, 1), stride["time_s"].iloc[[0, -1]])
        angles = {
            name: np.interp(at_s, stride["time_s"], stride[name] - stride[name].iloc[0]) for name in ("pitch", "roll")
        }
        strides.append(pd.DataFrame(angles, 100 * share))
    return pd.concat(strides).groupby(level=0).agg(["mean", "std"]) if strides else None
