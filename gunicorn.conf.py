"""Read by gunicorn from its working folder, for the Procfile and ``footfall serve`` alike."""

workers = 2
threads = 4
timeout = 120
graceful_timeout = 5
preload_app = True
control_socket_disable = True


def on_starting(_arbiter: object) -> None:
    """The app is loaded, and nothing has been forked from it yet."""
    from dashboard.server import upkeep

    upkeep.before_workers()
