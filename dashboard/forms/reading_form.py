"""The form that shows how a file was understood and takes corrections, at import and afterwards."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from dash import Input, Output, State, callback, dcc, html

from dashboard import widgets as ui
from dashboard.config import store
from dashboard.widgets import Child
from footfall.errors import FootfallError, ReadError
from footfall.formats.batch import Named
from footfall.formats.clocks.clock import UNIT_NAMES
from footfall.formats.containers.source import Source
from footfall.formats.options import ROLES, SEPARATORS, ReadOptions
from footfall.formats.registry import plan_head
from footfall.formats.tables.columns import Column
from footfall.formats.tables.table import Plan
from footfall.present.tables import Table
from footfall.store import jobs, sessions

FILE, ROLES_SET, PREVIEW, PROFILE = "reading-file", "reading-roles", "reading-preview", "reading-profile"
_COLUMNS, _ROLE, _ASSIGN = "reading-columns", "reading-role", "reading-assign"
_MOST_COLUMNS = 60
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


def _role_title(role: str) -> str:
    return (
        role.replace("unknown_", "")
        .replace("_", " ")
        .replace("acc", "acceleration")
        .replace("ignore", "left out")
        .capitalize()
    )


def _first_file(where: dict[str, str]) -> Named:
    if "job" in where:
        return jobs.named_files(store(), jobs.get(store(), where["job"]))[0]
    session = sessions.get(store(), where["session"])
    return Named(session.original(0), session.files[0])


def plan_for(where: dict[str, str], options: ReadOptions) -> Plan | None:
    """None for a grid export, or for a table that these options cannot split."""
    file = _first_file(where)
    try:
        return plan_head(Source(file.path, file.name, encoding=options.encoding).head, options)
    except ReadError:
        return None


def _in_file_order(plan: Plan) -> list[Column]:
    return sorted(plan.columns, key=lambda column: column.index)


def preview(plan: Plan | None) -> Child:
    if plan is None:
        return ui.note("This file is not a plain table, so it has no columns to preview.")
    shown = _in_file_order(plan)[:_MOST_COLUMNS]
    guesses: list[Any] = [
        "Read as",
        *(html.Span(_role_title(one.role), className=f"role {one.role}") for one in shown),
    ]
    rows = [
        [f"Row {number}", *(row[one.index][:26] for one in shown)]
        for number, row in enumerate(plan.dialect.rows[:5], 1)
    ]
    more = (
        html.P(f"The first {_MOST_COLUMNS} of {len(plan.columns)} columns.", className="muted")
        if len(plan.columns) > _MOST_COLUMNS
        else None
    )
    return [
        ui.table(Table(["Column", *(one.title[:30] for one in shown)], [guesses, *rows]), "Preview of the file"),
        more,
    ]


def option_field(name: str, options: ReadOptions, *, asked: bool = False) -> html.Div:
    title, choices = _FIELDS[name]
    value = options.given().get(name)
    if choices is None:
        return ui.field(
            title,
            ui.number_input(f"reading-{name}", value, "such as 100" if asked else "From the file", debounce=False),
            "wide",
        )
    value = ("no", "yes")[value] if isinstance(value, bool) else value
    return ui.field(
        title,
        ui.select(f"reading-{name}", choices, value, clearable=True, placeholder="Choose…" if asked else "As found"),
        "wide",
    )


def corrections(
    where: dict[str, str], plan: Plan | None, options: ReadOptions, *, but: str | None = None
) -> list[Child]:
    """Every option except the one named in ``but``, and the columns' roles."""
    columns = (
        {one.index + 1: f"{one.index + 1}. {one.name[:40]}".rstrip(". ") for one in _in_file_order(plan)}
        if plan
        else {}
    )
    return [
        dcc.Store(id=FILE, data=where),
        dcc.Store(id=ROLES_SET, data=options.roles),
        html.Div(
            ui.controls(
                ui.field(
                    "Read these columns",
                    ui.select(_COLUMNS, columns, [], multi=True, placeholder="Choose columns"),
                    "wide",
                ),
                ui.field("as", ui.select(_ROLE, {role: _role_title(role) for role in ROLES}, "ignore"), "wide"),
                ui.button("Change columns", _ASSIGN),
            ),
            hidden=plan is None,
        ),
        ui.controls(*(option_field(name, options) for name in _FIELDS if name != but)),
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
    inputs={"_clicks": Input(_ASSIGN, "n_clicks")},
    state=STATES | {"where": State(FILE, "data"), "columns": State(_COLUMNS, "value"), "role": State(_ROLE, "value")},
    prevent_initial_call=True,
)
def assign_role(
    where: dict[str, str],
    columns: list[int],
    role: str,
    values: dict[str, Any],
    roles: dict[str, str],
    **_: Any,
) -> list[Any]:
    if not columns:
        raise FootfallError("Choose at least one column first.")
    roles = roles | {str(number): role for number in columns}
    return [roles, preview(plan_for(where, options_from(values, roles, ReadOptions()))), []]
