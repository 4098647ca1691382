"""The `serve` command."""

from importlib.util import find_spec
from pathlib import Path

import click

from . import common, terminal
from .common import argument, option, switch


@click.command(cls=common.Command)
@argument("file", "A case file, a CUFSM model (.mat) or a drawing (.dxf) to start with.", required=False)
@option(
    "--port",
    help="The port to listen on; 0 takes any. Default: 8321, or any if that is in use.",
    metavar="N",
    type=click.IntRange(0, 65535),
)
@switch("--no-browser", help="Print the address, and open no browser.")
def serve(*, file: Path | None, port: int | None, no_browser: bool) -> None:
    """Open a page on this computer in which to draw a section and watch it buckle."""
    with common.exit_on_error(file):
        from ...model import InputError

        if find_spec("nicegui") is None:
            raise InputError("serve", "the page needs NiceGUI", 'Run: pip install "orthobuckle[web]"')
        from ..web.server import run_server

        run_server(file, port, open_browser=not no_browser, say=terminal.say)
