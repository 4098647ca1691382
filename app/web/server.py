"""The server of the page, on loopback alone."""

import contextlib
import os
import socket
import webbrowser
from collections.abc import Callable
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Request
from nicegui import app, ui

from ...model import InputError
from .guard import LOOPBACK, Guard
from .page.layout import FAVICON, Page
from .state.address import MAX_ADDRESS, read_address
from .state.keys import DEFAULT_CASE
from .state.session import Session
from .work.files import Opened, open_named
from .work.workers import Workers

USUAL_PORT = 8321
# In seconds. A sleeping laptop may drop the socket, and the address then restores the case.
RECONNECT_TIME = 20


def run_server(
    file: Path | None, port: int | None, *, open_browser: bool, say: Callable[[str], None]
) -> None:
    start = open_named(file, DEFAULT_CASE) if file else Opened(DEFAULT_CASE, [])
    listener = _listen(port)
    port = listener.getsockname()[1]
    address = f"http://{LOOPBACK}:{port}/"
    workers = Workers()

    @ui.page("/")
    def page(request: Request) -> None:
        Page(Session(read_address(request.query_params.multi_items(), start)), workers)

    def announce() -> None:
        workers.start()
        say(f"The page is at {address} (Ctrl-C stops it).")
        if open_browser:
            webbrowser.open(address)

    app.on_startup(announce)
    app.on_shutdown(workers.stop)
    outer = FastAPI(docs_url=None, redoc_url=None, openapi_url=None)
    ui.run_with(
        outer,
        title="orthobuckle",
        favicon=FAVICON,
        language="en-GB",
        tailwind=False,
        binding_refresh_interval=None,
        reconnect_timeout=RECONNECT_TIME,
        # Each message may hold a whole mesh.
        message_history_length=50,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    config = uvicorn.Config(
        Guard(outer, port),
        http="h11",
        h11_max_incomplete_event_size=2 * MAX_ADDRESS,
        ws="wsproto",
        ws_per_message_deflate=False,
        proxy_headers=False,
        log_level="warning",
        timeout_graceful_shutdown=2,
    )
    with contextlib.suppress(KeyboardInterrupt):
        uvicorn.Server(config).run(sockets=[listener])


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return socket.create_server((LOOPBACK, 0))
        reason = os.strerror(error.errno or 0)
        raise InputError(
            "--port", f"port {port} cannot be used ({reason})", "Give another, or 0 for any"
        ) from None
