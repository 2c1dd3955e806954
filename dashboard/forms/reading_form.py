"""The form that shows how a file was understood and takes corrections, at import and afterwards."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from dash import Input, Output, State, callback, ctx, dcc, html
from dash.exceptions import PreventUpdate

from dashboard import widgets as ui
from dashboard.config import store
from dashboard.forms import column_board
from dashboard.widgets import Child
from footfall.errors import FootfallError, ReadError
from footfall.formats import preview as previews
from footfall.formats.batch import Named
from footfall.formats.clocks.clock import UNIT_NAMES
from footfall.formats.containers.source import Source
from footfall.formats.options import ROLES, SEPARATORS, ReadOptions
from footfall.formats.preview import Preview
from footfall.store.importing import jobs
from footfall.store.records import sessions

FILE, ROLES_SET, PREVIEW, PROFILE = "reading-file", "reading-roles", "reading-preview", "reading-profile"
_COLUMNS, _ROLE, _ASSIGN = "reading-columns", "reading-role", "reading-assign"
_REDRAWING = ("time_unit", "unit", "inverted", "separator", "decimal", "encoding")
# What an empty field stands for, where the reader found none of the field's own choices.
_NOT_FOUND: dict[str, dict[Any, str]] = {
    "rate_hz": {None: "Not in the file"},
    "time_unit": {None: "Not in the file", "text": "Clock time (found)"},
    "date_order": {None: "Whichever reads every row"},
    "side": {"both": "Both feet (found)", "unknown": "Not in the file"},
    "swap_sides": {None: "Not swapped"},
    "inverted": {None: "What the signals show"},
    "shift_right_s": {None: "Nothing"},
}
_FIELDS: dict[str, tuple[str, dict[Any, str] | None]] = {
    "rate_hz": ("Sampling rate (samples a second)", None),
    "time_unit": ("The time column is in", dict(UNIT_NAMES)),
    "date_order": (
        "A date such as 03/04 is",
        {"day-first": "3 April (day first)", "month-first": "March 4 (month first)"},
    ),
    "unit": (
        "The sensors read",
        {"counts": "Uncalibrated counts", "kPa": "Pressure in kPa", "N": "Force in N"},
    ),
    "side": ("A single insole was on the", {"left": "Left foot", "right": "Right foot"}),
    "swap_sides": ("Left and right", {"yes": "Swap them"}),
    "shift_right_s": ("Add to the right foot's clock (s)", None),
    "inverted": ("With no load, sensors read", {"no": "Lowest", "yes": "Highest"}),
    "separator": ("Columns are separated by", {name: name.title() for name in SEPARATORS}),
    "decimal": ("The decimal mark is a", {"point": "Point", "comma": "Comma"}),
    "encoding": (
        "Text encoding",
        {name: name for name in ("utf-8", "cp1252", "cp1250", "cp1251", "cp932", "gb18030")},
    ),
}
STATES = {
    "values": {name: State(f"reading-{name}", "value") for name in _FIELDS},
    "roles": State(ROLES_SET, "data"),
    "profile": State(PROFILE, "value"),
}


def _first_file(where: dict[str, str]) -> Named:
    if "job" in where:
        return jobs.named_files(store(), jobs.get(store(), where["job"]))[0]
    session = sessions.get(store(), where["session"])
    return Named(session.original(0), session.files[0])


def preview_of(where: dict[str, str], options: ReadOptions) -> Preview | None:
    """None for a grid export, or for a table that these options cannot split."""
    file = _first_file(where)
    try:
        return previews.of(Source(file.path, file.name, encoding=options.encoding), options)
    except ReadError:
        return None


def board(preview: Preview | None) -> html.Div:
    return html.Div(column_board.board(preview), id=PREVIEW)


def _found(name: str, preview: Preview | None) -> str:
    """What the reader takes while a field is left empty."""
    value = preview.found.get(name) if preview else None
    value = ("no", "yes")[value] if isinstance(value, bool) else value
    if preview is None and name not in ("swap_sides", "shift_right_s"):
        return "What the file states"
    if isinstance(value, float):
        return f"About {value:.3g} (found)" if value < 1000 else f"About {value:.0f} (found)"
    words = _NOT_FOUND.get(name, {None: "Not in the file"})
    return words.get(value) or f"{(_FIELDS[name][1] or {}).get(value, value)} (found)"


def option_field(name: str, options: ReadOptions, preview: Preview | None, *, asked: bool = False) -> html.Div:
    title, listed = _FIELDS[name]
    given = options.given().get(name)
    value: Any = ("no", "yes")[given] if isinstance(given, bool) else given
    empty = ("Choose…" if listed else "such as 100") if asked else _found(name, preview)
    if listed is None:
        return ui.field(title, ui.number_input(f"reading-{name}", value, empty, debounce=False), "wide")
    return ui.field(title, ui.select(f"reading-{name}", listed, value, clearable=True, placeholder=empty), "wide")


def is_field(name: str | None) -> bool:
    return name in _FIELDS


def corrections(
    where: dict[str, str], preview: Preview | None, options: ReadOptions, *, but: str | None = None
) -> list[Child]:
    """Every option except the one named in ``but``, and any role for several columns at once."""
    names = preview.plan.dialect.names if preview else ()
    columns = {number: f"{number}. {name[:40]}".rstrip(". ") for number, name in enumerate(names, 1)}
    roles = {role: column_board.role_title(role) for role in ROLES}
    several = ui.controls(
        ui.field(
            "Read these columns", ui.select(_COLUMNS, columns, [], multi=True, placeholder="Choose columns"), "wide"
        ),
        ui.field("as", ui.select(_ROLE, roles, "ignore"), "wide"),
        ui.button("Change columns", _ASSIGN),
    )
    return [
        dcc.Store(id=FILE, data=where),
        dcc.Store(id=ROLES_SET, data=options.roles),
        dcc.Store(id=column_board.MOVE),
        ui.controls(*(option_field(name, options, preview) for name in _FIELDS if name != but)),
        html.Div(several, hidden=preview is None),
    ]


def profile_field(*, hidden: bool = False) -> html.Div:
    title = ui.term(
        "Save as a device profile (optional)",
        "Files with the same columns will then be read this way without asking.",
    )
    return html.Div(
        ui.field(title, ui.text_input(PROFILE, placeholder="Name of the device", maxLength=100), "wide"),
        hidden=hidden,
    )


def options_from(values: dict[str, Any], roles: dict[str, str], base: ReadOptions) -> ReadOptions:
    given: dict[str, Any] = values | {
        "rate_hz": ui.typed_number(values["rate_hz"]),
        "shift_right_s": ui.typed_number(values["shift_right_s"]),
        "swap_sides": values["swap_sides"] == "yes",
    }
    given["inverted"] = {"yes": True, "no": False}.get(values["inverted"])
    return replace(base, **given, roles={int(number): role for number, role in roles.items()})


@callback(
    output=[Output(ROLES_SET, "data"), Output(PREVIEW, "children"), Output(_COLUMNS, "value")],
    inputs={
        "_clicks": Input(_ASSIGN, "n_clicks"),
        "move": Input(column_board.MOVE, "data"),
        "values": {name: Input(f"reading-{name}", "value") for name in _REDRAWING},
    },
    state={
        "roles": State(ROLES_SET, "data"),
        "where": State(FILE, "data"),
        "columns": State(_COLUMNS, "value"),
        "role": State(_ROLE, "value"),
    },
    prevent_initial_call=True,
)
def redraw(
    where: dict[str, str],
    columns: list[int],
    role: str,
    move: dict[str, Any] | None,
    values: dict[str, Any],
    roles: dict[str, str],
    **_: Any,
) -> list[Any]:
    def shown() -> Preview | None:
        return preview_of(where, options_from(dict.fromkeys(_FIELDS) | values, roles, ReadOptions()))

    if ctx.triggered_id == _ASSIGN:
        if not columns:
            raise FootfallError("Choose at least one column first.")
        roles, columns = roles | {str(number): role for number in columns}, []
    elif ctx.triggered_id == column_board.MOVE:
        if not move or not (before := shown()):
            raise PreventUpdate
        roles = column_board.moved(before, roles, move)
    return [roles, column_board.board(shown()), columns]
