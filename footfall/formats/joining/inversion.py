"""Recognises sensors that read highest when unloaded."""

from __future__ import annotations

import numpy as np

from footfall.model.signals import percentiles

_FULL_SCALES = (255, 1023, 4095, 16383, 32767, 65535, 3.3, 5.0, 3300, 5000)


def looks_inverted(values: np.ndarray) -> bool:
    """Whether the sensors rest at their top.

    An unloaded foot rests all its sensors at once, while under load they peak in turn. One sensor alone cannot
    show that, so it must rest at a converter's full scale and have no level at the other end.
    """
    values = values[~np.isnan(values).any(axis=1)]
    if len(values) < 20:
        return False
    low, high = percentiles(values, 0.5, 99.5)
    moving = high - low > 0.1 * (high - low).max()
    if not moving.any():
        return False
    level = (values[:, moving] - low[moving]) / (high - low)[moving]
    at_top, at_bottom = (level > 0.85).all(axis=1).mean(), (level < 0.15).all(axis=1).mean()
    full_scale = bool(np.isin(high[moving].round(2), np.array(_FULL_SCALES, np.float32)).all())
    if moving.sum() < 3:
        return full_scale and at_top > 0.15 and (level < 0.03).mean() < 0.3 * (level > 0.97).mean()
    if full_scale:
        return at_top > 0.1 and at_top > 2 * at_bottom
    return bool(at_top > 0.15 and at_bottom < 0.01 and np.median(level) > 0.6 and _rests_often(level))


def _rests_often(level: np.ndarray) -> bool:
    """Swing brings every sensor back to rest at each stride; one long stand at full load does so once."""
    return int((np.diff((level > 0.85).all(axis=1).astype(int)) > 0).sum()) >= 3 and bool(np.ptp(level.mean(1)) > 0.4)
