"""Drop-down lists whose options are looked up on the server."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from dash import Input, Output, State, callback, no_update

from dashboard.widgets import options


def search_as_typed(picker: str, choices: Callable[[str, str | None], dict[str, str]]) -> None:
    """``choices`` is given the typed text and the value now chosen."""

    @callback(
        Output(picker, "options"), Input(picker, "search_value"), State(picker, "value"), prevent_initial_call=True
    )
    def find(text: str | None, chosen: str | None) -> Any:
        return options(choices(text, chosen)) if text else no_update
