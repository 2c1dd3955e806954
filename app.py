"""The Dash app. ``gunicorn app:server`` serves it, and so does ``python app.py``; both ask for a login."""

from __future__ import annotations

import os

import dash

from dashboard import shell
from dashboard.cache import init_cache
from dashboard.server import setup
from footfall.errors import FootfallError

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="/assets/icon.svg">{%css%}</head>
<body>{%app_entry%}<div>{%config%}{%scripts%}{%renderer%}</div></body>
</html>"""

app = dash.Dash(
    __name__,
    title="Footfall",
    update_title=None,
    use_pages=True,
    include_pages_meta=False,
    suppress_callback_exceptions=True,
    index_string=_INDEX,
    meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
    on_error=shell.show_error,
)
app.layout = shell.layout
server = app.server

try:
    setup.install(server, app.csp_hashes)
except FootfallError as refusal:
    raise SystemExit(str(refusal)) from None
init_cache(server)

if __name__ == "__main__":
    app.run(host=os.environ.get("HOST", "127.0.0.1"), port=int(os.environ.get("PORT", "8050")), debug=False)
