"""A session's tabs, each named for a clinician's question and made of the parts that answer it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from dash import html

from dashboard.tabs import activities, balance, day, details, gait, maps, methods, motion, overview, passes, timed
from dashboard.widgets import Child
from data_helper import Opened


@dataclass(frozen=True)
class Tab:
    """``parts`` are by the name that ``?tab=`` knows them by; the first names the tab."""

    title: str
    parts: dict[str, Callable[[Opened], Child]]
    applies: Callable[[Opened], object] = lambda _: True

    @property
    def name(self) -> str:
        return next(iter(self.parts))

    def layout(self, opened: Opened) -> list[Child]:
        return [html.Div(part(opened), id=f"part-{name}") for name, part in self.parts.items()]


_TABS = (
    Tab("How was the day?", {"day": day.layout}, day.applies),
    Tab("What happened?", {"overview": overview.layout, "passes": passes.layout}),
    Tab("Is it typical?", {"gait": gait.layout, "motion": motion.layout}, gait.applies),
    Tab("Where is the pressure?", {"maps": maps.layout}),
    Tab("How much load?", {"balance": balance.layout}, balance.layout),
    Tab("Activities and tests", {"activities": activities.layout, "tests": timed.layout}),
    Tab("Details", {"details": details.layout, "methods": methods.layout}),
)


def tabs_for(opened: Opened) -> list[Tab]:
    """None that would be empty."""
    return [tab for tab in _TABS if tab.applies(opened)]


def chosen(tabs: list[Tab], name: object) -> Tab:
    return next((tab for tab in tabs if isinstance(name, str) and name in tab.parts), tabs[0])
