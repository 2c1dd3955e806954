"""Places on a foot that the user drew, such as the site of an ulcer."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from footfall.errors import FootfallError
from footfall.layouts.outline import REGIONS, outline
from footfall.layouts.tiles import CIRCLE, Tiles, within
from footfall.model.frozen import Site
from footfall.model.recording import SIDES

MOST_SITES, LONGEST_NAME = 8, 40
ACROSS_MM = (6.0, 60.0)


@dataclass(frozen=True)
class DrawnSite:
    """A circle in the foot frame, which is why it finds the same place at every visit."""

    name: str
    side: str
    x_mm: float
    y_mm: float
    across_mm: float

    @classmethod
    def of(cls, site: object) -> DrawnSite:
        """From what a user gave or the store holds."""
        match site:
            case (str(name), str(side), (int() | float() as x, int() | float() as y, int() | float() as across)):
                found = cls(name, side, float(x), float(y), float(across))
            case _:
                raise FootfallError("A site needs a name, a place and a size. Click the map to mark its middle.")
        if not (0 < len(name.strip()) <= LONGEST_NAME and name.isprintable()):
            raise FootfallError(f"Give the site a name of up to {LONGEST_NAME} characters.")
        if name.casefold() in (title.casefold() for title in REGIONS.values()):
            raise FootfallError("A region already has that name.")
        if not ACROSS_MM[0] <= across <= ACROSS_MM[1]:
            raise FootfallError(f"A site is {ACROSS_MM[0]:g} to {ACROSS_MM[1]:g} mm across.")
        if side not in SIDES or not (np.isfinite([x, y]).all() and within(found.circle, outline()).any()):
            raise FootfallError("The site lies off the foot.")
        return found

    @property
    def stored(self) -> Site:
        return self.name, self.side, (self.x_mm, self.y_mm, self.across_mm)

    @property
    def circle(self) -> np.ndarray:
        return (self.x_mm, self.y_mm) + CIRCLE * self.across_mm / 2

    def sensors(self, xy_mm: np.ndarray, tiles: Tiles) -> np.ndarray:
        """Those whose middle lies within it, and the one under its own middle. Failing both, any that it touches."""
        middle = np.array([(self.x_mm, self.y_mm)])
        chosen = np.hypot(*(xy_mm - middle).T) <= self.across_mm / 2
        chosen |= np.arange(len(xy_mm)) == tiles.owners(middle)[0]
        return chosen if chosen.any() else np.isin(np.arange(len(xy_mm)), tiles.owners(self.circle))


def drawn_sites(sites: tuple[Site, ...]) -> list[DrawnSite]:
    """One that makes no sense is passed over, so that a session always opens. A name is used once on a foot."""
    found: dict[tuple[str, str], DrawnSite] = {}
    for site in sites if isinstance(sites, tuple) else ():
        with suppress(FootfallError, OverflowError):
            one = DrawnSite.of(site)
            found.setdefault((one.name, one.side), one)
    return list(found.values())[:MOST_SITES]


def with_site(sites: tuple[Site, ...], new: Site) -> tuple[Site, ...]:
    """A site of the same name on that foot is moved."""
    added = DrawnSite.of(new)
    kept = [one for one in drawn_sites(sites) if (one.name, one.side) != (added.name, added.side)]
    if len(kept) >= MOST_SITES:
        raise FootfallError(f"There is room for {MOST_SITES} sites; remove one first.")
    return tuple(one.stored for one in [*kept, added])
