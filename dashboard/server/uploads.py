"""Uploads in slices, which can be resumed. assets/upload.js is the other side."""

from __future__ import annotations

from flask import Blueprint, Response, jsonify, request

from dashboard.config import store, user_name
from footfall.errors import FootfallError
from footfall.store import worker
from footfall.store.importing import jobs
from footfall.store.records import patients

routes = Blueprint("uploads", __name__, url_prefix="/uploads")


def _status(job: jobs.Job) -> Response:
    about = {name: getattr(job, name) for name in ("id", "state", "progress", "question", "sessions", "errors")}
    page = f"/session/{job.session_to_open}" if job.session_to_open else f"/import/{job.id}"
    return jsonify(received=jobs.received(store(), job), page=page, slice_bytes=jobs.SLICE_BYTES, **about)


@routes.post("")
def begin() -> Response:
    try:
        files = [(str(file["name"]), int(file["size"])) for file in request.get_json()["files"]]
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise FootfallError("An upload begins with a list of files, each with a name and a size.") from error
    patient_id = patients.get(store(), str(wanted)).id if (wanted := request.get_json().get("patient")) else None
    return _status(jobs.begin_upload(store(), user_name(), files, patient_id=patient_id))


@routes.get("/<job_id>")
def status(job_id: str) -> Response:
    return _status(jobs.get(store(), job_id))


@routes.put("/<job_id>/<int:number>")
def add_slice(job_id: str, number: int) -> Response:
    offset = request.args.get("offset", -1, type=int)
    return jsonify(received=jobs.add_slice(store(), job_id, number, offset, request.stream))


@routes.post("/<job_id>/finish")
def finish(job_id: str) -> Response:
    job = jobs.finish_upload(store(), job_id)
    worker.ensure_running(store())
    return _status(job)


@routes.delete("/<job_id>")
def cancel(job_id: str) -> Response:
    jobs.cancel(store(), job_id)
    return jsonify(cancelled=True)
