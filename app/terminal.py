"""All that the commands print. Results go to stdout; everything else goes to stderr."""

import json
import re
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .summary import TextTable


def printable(text: str) -> str:
    """Users' text may hold control codes, which a terminal would obey."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)


def say(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")


def print_json(document: Any) -> None:
    print(json.dumps(document, allow_nan=False, indent=1))


def print_tables(tables: Iterable["TextTable"], title: str | None = None) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    console = Console(highlight=False, width=None if sys.stdout.isatty() else 110)
    if title:
        console.print(Text(printable(title), "bold underline"), end="\n\n")
    for table in tables:
        console.print(Text(table.title, "bold"))
        grid = Table(box=box.SIMPLE_HEAD, show_header=bool(table.headings), show_edge=False)
        for column in range(len(table.rows[0])):
            grid.add_column(table.headings[column] if table.headings else "", overflow="fold")
        for row in table.rows:
            alarming = any(cell in ("UNSAFE", "FAILS") for cell in row)
            style = "red" if alarming else "bold" if row[0] == "Critical" else None
            grid.add_row(*(Text(printable(cell)) for cell in row), style=style)
        console.print(grid)
        for note in table.notes:
            console.print(Text(f" {printable(note)}", "dim"))
        console.print()


def announce_compiling() -> None:
    """Say so, once, if numba has to compile."""
    from numba.core import event

    class Announcer(event.Listener):  # type: ignore[misc]
        said = False

        def on_start(self, _: object) -> None:
            if not self.said:
                self.said = True
                say("Compiling the solver. This takes some seconds, on the first run only.")

        def on_end(self, _: object) -> None:
            """Nothing to add."""

    event.register("numba:compile", Announcer())
