"""The route that devices stream to, under a token of their own. docs/command-line.md documents it."""

from __future__ import annotations

import orjson
from flask import Blueprint, Response, abort, g, jsonify, request

from dashboard.config import store
from footfall.errors import FootfallError
from footfall.live.protocol import MAX_BODY_BYTES, STREAM_KEY, Batch
from footfall.store import worker
from footfall.store.records import accounts
from footfall.store.streaming import streams

routes = Blueprint("devices", __name__, url_prefix="/api/v1/streams")


@routes.before_request
def identify() -> None:
    token = request.authorization.token if request.authorization else None
    g.device = accounts.device_for(store(), token) if token else None
    if g.device is None:
        abort(401, "The device token is missing, wrong or revoked.")
    if not STREAM_KEY.fullmatch((request.view_args or {})["key"]):
        raise FootfallError("A stream's key has up to 64 letters, digits, dots and dashes.")


@routes.post("/<key>/batches")
def add_batch(key: str) -> Response:
    request.max_content_length = MAX_BODY_BYTES
    try:
        batch = Batch.from_dict(orjson.loads(request.get_data()))
    except orjson.JSONDecodeError as error:
        raise FootfallError("The batch is not valid JSON.") from error
    stored = streams.add_batch(store(), g.device, key, batch)
    return jsonify(seq=batch.seq, duplicate=not stored, session=streams.id_for(g.device, key))


@routes.post("/<key>/stop")
def stop(key: str) -> Response:
    streams.stop(store(), streams.id_for(g.device, key))
    worker.ensure_running(store())
    return jsonify(session=streams.id_for(g.device, key))
