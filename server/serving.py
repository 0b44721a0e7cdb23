"""Runs the dashboard under waitress until it is told to stop."""

import errno
import gc
import signal
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .config import Config
from .logs import start_logging

if TYPE_CHECKING:
    from dash import Dash

_GRACE_SECONDS = 8
_TICK_SECONDS = 0.2
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def serve(app: "Dash", config: Config) -> None:
    """Serve until Ctrl+C or SIGTERM, then finish the requests in hand. Raises ValueError if it can't listen."""
    start_logging()
    if not config.is_loopback and not config.has_sign_in:
        warning = f"Warning: listening on {config.host} without sign-in, so anyone who can reach it can use it."
        print(warning, "Add --users FILE, or keep it behind a proxy that signs people in.", file=sys.stderr)
    listener = _listen(config)
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())

    address = _address(config, listener.getsockname()[1])
    print(f"SRGM Dashboard is at {address} (Ctrl+C stops it)", flush=True)
    if config.open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    # What is loaded by now lasts for good. Looking through it for garbage took a tenth of each answer's time.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    _run(app, config, listener, stop)


def _listen(config: Config) -> socket.socket:
    family = socket.AF_INET6 if ":" in config.host else socket.AF_INET
    try:
        return socket.create_server((config.host, config.port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            problem = f"Port {config.port} is taken, perhaps by a dashboard that is already running."
            raise ValueError(f"{problem} Choose another with --port.") from None
        raise ValueError(f"Can't listen on {config.host}, port {config.port}: {error.strerror}.") from None


def _address(config: Config, port: int) -> str:
    host = "localhost" if config.host in ("0.0.0.0", "::") else config.host
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{config.prefix}"


def _run(app: "Dash", config: Config, listener: socket.socket, stop: threading.Event) -> None:
    """Run the server's loop.

    Waitress's own loop drops the answers in hand when it stops, so this one takes its place.
    """
    from waitress import wasyncore
    from waitress.server import create_server

    channels: dict[int, Any] = {}
    server: Any = create_server(
        app.server,
        map=channels,
        sockets=[listener],
        threads=config.threads,
        connection_limit=config.connections,
        max_request_body_size=config.max_request_bytes,
        ident="",
    )

    def run_while(condition: Callable[[], bool]) -> None:
        while condition():
            wasyncore.loop(_TICK_SECONDS, use_poll=True, map=channels, count=1)

    def is_busy() -> bool:
        return any(each.request or each.requests or each.total_outbufs_len for each in server.active_channels.values())

    run_while(lambda: not stop.is_set())
    server.del_channel()
    listener.close()
    deadline = time.monotonic() + _GRACE_SECONDS
    run_while(lambda: is_busy() and time.monotonic() < deadline)
    server.task_dispatcher.shutdown(timeout=1)
    wasyncore.close_all(channels)
