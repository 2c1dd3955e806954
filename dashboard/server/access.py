"""The one gate that every request passes."""

from __future__ import annotations

from urllib.parse import urlsplit

from flask import Flask, abort, jsonify, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from dashboard.config import config
from footfall.cli.serve import is_loopback

OPEN_PATHS = frozenset(
    {
        "/login",
        "/health",
        "/assets/style.css",
        "/assets/icon.svg",
        "/fonts/Roboto-Regular.ttf",
        "/fonts/Roboto-Medium.ttf",
    }
)
_PROXY_HEADERS = ("forwarded", "x-forwarded-", "x-real-ip", "via", "cf-connecting-ip", "true-client-ip")


def install(app: Flask) -> None:
    """Dash adds hooks of its own; the gate goes before them all."""
    app.before_request_funcs.setdefault(None, []).insert(0, _gate)


def _gate() -> ResponseReturnValue | None:
    mode = config().mode
    if mode == "local" and not _is_direct_from_this_machine():
        abort(403, "This Footfall serves only its own computer. Start it with --login to serve others.")
    if request.method not in ("GET", "HEAD", "OPTIONS") and _is_cross_site():
        abort(403, "A request from another site was refused.")
    if mode != "login" or request.path in OPEN_PATHS or request.blueprint == "devices" or current_user.is_authenticated:
        return None
    if request.method == "GET" and not request.path.startswith(("/_", "/assets/", "/uploads", "/api/")):
        return redirect(url_for("login.log_in", next=request.full_path.rstrip("?")))
    return jsonify(error="Please log in."), 401


def _is_direct_from_this_machine() -> bool:
    """A proxy gives itself away by its headers, or by speaking HTTP/1.0 as nginx does unless told otherwise."""
    try:
        host = urlsplit(f"//{request.headers.get('Host', '')}").hostname or ""
    except ValueError:
        return False
    proxied = any(name.lower().startswith(_PROXY_HEADERS) for name, _ in request.headers)
    proxied |= request.environ.get("SERVER_PROTOCOL") == "HTTP/1.0"
    return is_loopback(host) and is_loopback(request.remote_addr or "") and not proxied


def _is_cross_site() -> bool:
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("Origin")
    return origin is not None and origin.partition("://")[2] != request.host
