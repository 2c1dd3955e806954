"""``footfall stream``."""

from __future__ import annotations

import os
import signal
from functools import partial
from pathlib import Path

import click

from footfall.cli.flags import reading_flags
from footfall.errors import FootfallError
from footfall.formats import read
from footfall.formats.options import ReadOptions
from footfall.live import feeds
from footfall.live.sender import Sender


@click.command()
@click.argument("files", nargs=-1, type=click.Path(path_type=Path))
@click.option("--serial", "port", metavar="PORT", help="Read lines from a serial port, such as /dev/ttyUSB0 or COM3.")
@click.option("--baud", type=click.IntRange(1), default=115200, show_default=True)
@click.option("--url", default="http://127.0.0.1:8050", show_default=True, help="The Footfall server.")
@click.option(
    "--token",
    envvar="FOOTFALL_TOKEN",
    show_envvar=True,
    help="From `footfall device add NAME` on the server.",
)
@click.option("--name", default="", help="The session's name.")
@click.option(
    "--speed",
    type=click.FloatRange(0, min_open=True),
    default=1.0,
    help="Replay FILES this many times faster.",
)
@reading_flags
def stream(
    files: tuple[Path, ...],
    port: str | None,
    baud: int,
    url: str,
    token: str | None,
    name: str,
    speed: float,
    options: ReadOptions,
) -> None:
    """Send live samples to a server: from a serial port, standard input, or FILES replayed in real time.

    Ctrl-C stops and saves the session; a second Ctrl-C abandons what has not been sent.
    """
    if not token:
        raise FootfallError(
            "Streaming needs a device token: run `footfall device add NAME` on the server and pass --token."
        )
    say = partial(click.echo, err=True)
    if port and files:
        raise FootfallError("Give either a serial port or files to replay, not both.")
    if files and str(files[0]) != "-":
        feed = feeds.replay(read(*files, options=options), name or f"Replay of {files[0].stem}", speed=speed)
    else:
        # A file object of its own, since the interpreter cannot exit while a thread is blocked on sys.stdin.
        lines = (
            feeds.serial_lines(port, baud, say=say)
            if port
            else os.fdopen(os.dup(0), encoding="utf-8", errors="replace")
        )
        say(f"Listening on {port or 'standard input'}…")
        feed = feeds.from_lines(lines, options, name)
    sender = Sender(url, token, feed, say=say)

    def finish(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        sender.end()

    signal.signal(signal.SIGINT, finish)
    signal.signal(signal.SIGTERM, finish)
    address = sender.run()
    if address is None:
        raise FootfallError("No samples were sent.")
    click.echo(address)
