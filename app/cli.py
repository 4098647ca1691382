"""The command line. Heavy modules load inside the commands, so that `--help` is quick."""

import gc
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from .. import __version__
from . import terminal

BAD_INPUT, NO_SOLUTION = 2, 3

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]


def option(description: str, *names: str, metavar: str = "VALUE") -> Any:
    return typer.Option(*names, help=description, metavar=metavar, show_default=False)


@contextmanager
def exit_on_error(file: Path | None = None) -> Iterator[None]:
    from ..model import InputError, SolutionError

    try:
        yield
    except InputError as error:
        names_file = file is None or error.place.startswith(("-", str(file))) or os.path.exists(error.place)  # noqa: PTH110
        terminal.say(f"Error: {error}" if names_file else f"Error: {file}: {error}")
        raise typer.Exit(BAD_INPUT) from None
    except (SolutionError, MemoryError) as error:
        terminal.say(f"No trustworthy solution: {str(error) or 'memory ran out. Use a coarser model.'}")
        raise typer.Exit(NO_SOLUTION) from None


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"orthobuckle {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Local and global buckling of thin-walled orthotropic members."""


@app.command()
def solve(
    file: Annotated[
        Path | None, typer.Argument(help="A case file (TOML or JSON).", show_default=False)
    ] = None,
    section: Annotated[str | None, option('Shape and outside sizes: "I 200x200x10", "C 8x2x1/4 in".')] = None,
    material: Annotated[
        str | None, option('E17, E23, or keys: "E_L=23 GPa, E_T=7 GPa, G_LT=3 GPa, nu_LT=0.3".')
    ] = None,
    junction_stiffness: Annotated[
        str | None, option("Web-flange spring; 0 is a hinge. Default: rigid.")
    ] = None,
    length: Annotated[str | None, option('Member length: 3000 or "3 m".')] = None,
    ends: Annotated[
        str | None, option("pinned-pinned (default), or clamped- with clamped, pinned, free or guided.")
    ] = None,
    N: Annotated[
        str | None, option("Axial force, compression positive. Default with no load: 1 kN.", "--N", "-N")
    ] = None,
    M_y: Annotated[str | None, option("Moment that compresses the top.", "--M-y", "--My")] = None,
    M_z: Annotated[str | None, option("Moment that compresses the +y side.", "--M-z", "--Mz")] = None,
    V_z: Annotated[str | None, option("Shear force along the web.", "--V-z", "--Vz")] = None,
    units: Annotated[str | None, option("N-mm (default), N-m, lb-in or kip-in.")] = None,
    solver: Annotated[
        str | None, option("fsm or fem. Default: fsm, and fem where the case needs it.")
    ] = None,
    theory: Annotated[str | None, option("thin (default) or thick.")] = None,
    modes: Annotated[str | None, option("How many modes to find.")] = None,
    mesh_size: Annotated[str | None, option("Largest side of a shell element.")] = None,
    json: Json = False,
) -> None:
    """Find the critical loads of a section or a member. Flags override the file."""
    flags = {
        "section": section, "material": material, "junction_stiffness": junction_stiffness, "length": length,
        "ends": ends, "N": N, "M_y": M_y, "M_z": M_z, "V_z": V_z, "units": units, "solver": solver,
        "theory": theory, "modes": modes, "mesh_size": mesh_size,
    }  # fmt: skip
    with exit_on_error(file):
        from . import run
        from .flags import case_from_flags

        case = case_from_flags(file, flags)
        terminal.announce_compiling()
        result = run.solve(case)
        if json:
            from .document import result_document

            terminal.print_json(result_document(result))
        else:
            from .summary import result_tables

            terminal.print_tables(result_tables(result), case.title)
            if not result.buckles:
                print("No buckling under this load.")
        terminal.warn(result.warnings)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # Imports make many objects and little garbage: collecting rarely saves a fifth of a short run.
    gc.set_threshold(200_000)
    try:
        app(prog_name="orthobuckle")
    finally:
        gc.freeze()
