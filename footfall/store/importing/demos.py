"""The simulated sessions that a new store starts with."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta

from footfall.store.data_folder.folder import Store
from footfall.store.importing.intake import add_session
from footfall.store.records import patients, sessions


@dataclass(frozen=True)
class Demo:
    scenario: str
    name: str
    blurb: str
    days_ago: int = 0


PATIENT = patients.Patient("DEMO", "Simulated patient", 78.0, "right", id="demo")
DEMOS = {
    "demo-hallway": Demo("hallway", "Hallway walk", "Down a corridor, a turn, and back."),
    "demo-day": Demo("day", "A day in miniature", "Sitting, walking, stairs and a run."),
    "demo-limp-1": Demo(
        "limp-first-visit", "Limp with a cane, first visit", "A sore right foot takes less weight.", 42
    ),
    "demo-limp-2": Demo("limp-later-visit", "Limp with a cane, six weeks on", "The same walker, more even."),
    "demo-morning": Demo("morning", "Part of a morning", "36 minutes, with a walk to the shop."),
}


def add_demos_once(store: Store) -> None:
    """Demos that a user has deleted stay deleted."""
    with store.lock("demos"):
        with store.read() as index:
            if index.execute("SELECT 1 FROM meta WHERE key = 'demos'").fetchone():
                return
        from footfall.simulate import simulate_scenario

        if not any(patient.code.upper() == PATIENT.code for patient in patients.search(store, PATIENT.code)):
            patients.save(store, PATIENT)
        for seed, (session_id, demo) in reversed(list(enumerate(DEMOS.items()))):
            with store.workspace() as workspace:
                recording = simulate_scenario(demo.scenario, seed=seed).recording
                add_session(store, recording, workspace, name=demo.name, session_id=session_id)
            day = (date.today() - timedelta(days=demo.days_ago)).isoformat()
            patient_id = PATIENT.id if demo.scenario.startswith("limp") else None
            seen = sessions.Seen(session_id, sessions.get(store, session_id).revision)
            sessions.save_details(store, seen, name=demo.name, day=day, notes="", patient_id=patient_id)
        with store.write() as index:
            index.execute("INSERT INTO meta VALUES ('demos', 'added')")
