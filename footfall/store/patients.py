"""Patients: a code, and optionally a name, body mass and affected side."""

from __future__ import annotations

import sqlite3
from dataclasses import dataclass

from footfall.errors import ConflictError, FootfallError, NotFoundError
from footfall.model._bounds import BODY_MASS
from footfall.store import _trash
from footfall.store.disk import new_id
from footfall.store.folder import Store
from footfall.store.sessions import CONFLICT, clean_text

AFFECTED_SIDES = {"": "Not stated", "left": "Left", "right": "Right", "both": "Both"}
_SELECT = (
    "SELECT p.*, (SELECT count(*) FROM sessions s WHERE patient_id = p.id AND s.deleted IS NULL) AS visits"
    " FROM patients p WHERE deleted IS NULL"
)


@dataclass(frozen=True)
class Patient:
    code: str
    name: str = ""
    body_mass_kg: float | None = None
    affected_side: str = ""
    id: str = ""
    revision: int = 0
    visits: int = 0

    @property
    def title(self) -> str:
        return f"{self.code} · {self.name}" if self.name else self.code


def _patient(row: sqlite3.Row) -> Patient:
    return Patient(**{name: row[name] for name in Patient.__dataclass_fields__})


def get(store: Store, patient_id: str) -> Patient:
    with store.read() as index:
        row = index.execute(f"{_SELECT} AND id = ?", (patient_id,)).fetchone()
    if row is None:
        raise NotFoundError("This patient does not exist. They may have been deleted.")
    return _patient(row)


def search(store: Store, text: str = "", *, limit: int = 50) -> list[Patient]:
    with store.read() as index:
        rows = index.execute(f"{_SELECT} AND instr(search, ?) ORDER BY code LIMIT ?", (text.casefold().strip(), limit))
        return [_patient(row) for row in rows]


def save(store: Store, patient: Patient) -> Patient:
    """Add a patient (revision 0), or change one who is still at the revision that the editor saw."""
    code, name = clean_text(patient.code, "patient code", 40, required=True), clean_text(patient.name, "name")
    BODY_MASS.check(patient.body_mass_kg)
    if patient.affected_side not in AFFECTED_SIDES:
        raise FootfallError("The affected side is left, right, both or not stated.")
    patient_id = patient.id or new_id()
    values = (
        code,
        name,
        patient.body_mass_kg,
        patient.affected_side,
        f"{code} {name}".casefold(),
        patient_id,
    )
    try:
        with store.write() as index:
            if index.execute("SELECT 1 FROM patients WHERE code = ? AND deleted IS NOT NULL", (code,)).fetchone():
                raise FootfallError(
                    "A deleted patient has this code. Bring them back or erase them, under Recently deleted."
                )
            if not patient.revision:
                columns = "code, name, body_mass_kg, affected_side, search, id, revision"
                index.execute(f"INSERT INTO patients ({columns}) VALUES (?, ?, ?, ?, ?, ?, 1)", values)
            elif not index.execute(
                "UPDATE patients SET code = ?, name = ?, body_mass_kg = ?, affected_side = ?, search = ?,"
                " revision = revision + 1 WHERE id = ? AND revision = ? AND deleted IS NULL",
                (*values, patient.revision),
            ).rowcount:
                raise ConflictError(CONFLICT)
    except sqlite3.IntegrityError as error:
        raise FootfallError("Another patient already has this code.") from error
    return get(store, patient_id)


def delete(store: Store, patient_id: str) -> None:
    """Erase a patient at once, with all their sessions."""
    _trash.erase(store, "patient", patient_id)
