"""What the commands share: options, and the way they end on an error."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from . import terminal

CHECK_FAILS = 1
BAD_INPUT = 2
NO_SOLUTION = 3
INTERRUPTED = 130
FILE_NAME = re.compile(
    r".*\.(toml|json|csv|xlsx|mat|inp|vtu|pvd|xdmf|png|gif|svg|pdf|html|partial)(:|$)", re.I
)
PATH = click.Path(path_type=Path, readable=False)


class _Argument(click.Argument):
    """One that the help describes."""

    def __init__(self, names: Sequence[str], description: str, **settings: Any) -> None:
        super().__init__(names, **settings)
        self.description = description

    def get_help_record(self, ctx: click.Context) -> tuple[str, str]:
        return self.human_readable_name, self.description


class Command(click.Command):
    def format_arguments(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """They are listed with the options."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, kind in (("Arguments", click.Argument), ("Options", click.Option)):
            records = [each.get_help_record(ctx) for each in self.get_params(ctx) if isinstance(each, kind)]
            if records:
                with formatter.section(title):
                    formatter.write_dl([record for record in records if record])


def argument(name: str, description: str, required: bool = True) -> Callable[[Any], Any]:
    return click.argument(name, cls=_Argument, description=description, type=PATH, required=required)


def option(*names: str, help: str, metavar: str = "VALUE", **settings: Any) -> Callable[[Any], Any]:
    return click.option(*names, help=help, metavar=metavar, **settings)


def switch(*names: str, help: str) -> Callable[[Any], Any]:
    return click.option(*names, help=help, is_flag=True)


JSON = switch("--json", help="Print one JSON document.")
MATERIAL = option("--material", help='E17, E23, or keys: "E_L=23 GPa, E_T=7 GPa, G_LT=3 GPa, nu_LT=0.3".')
JUNCTION = option("--junction-stiffness", help="Web-flange spring; 0 is a hinge. Default: rigid.")
LENGTH = option("--length", help='Member length: 3000 or "3 m".')
ENDS = option("--ends", help="pinned-pinned (default), or clamped- with clamped, pinned, free or guided.")
AXIAL = option("--N", "-N", "N", help="Axial force, compression positive. Default with no load: 1 kN.")
MOMENT_Y = option("--M-y", "--My", "M_y", help="Moment that compresses the top.")
MOMENT_Z = option("--M-z", "--Mz", "M_z", help="Moment that compresses the +y side.")
SHEAR = option("--V-z", "--Vz", "V_z", help="Shear force along the web.")
UNITS = option("--units", help="N-mm (default), N-m, lb-in or kip-in.")
SOLVER = option("--solver", help="fsm or fem. Default: fsm, and fem where the case needs it.")
THEORY = option("--theory", help="thin (default), thick or solid.")
MESH_SIZE = option("--mesh-size", help="Largest side of a shell element.")
MODES = option("--modes", help="How many modes to find.")
CONVERGED = switch("--converged", help="Solve a CUFSM model to 0.1%, not with its own strips and terms.")
VERBOSE = switch("--verbose", "-v", help="Print each solve, with its refinements and fallbacks.")
REPORT = option("--report", help="Write a calculation report (.html).", metavar="FILE", type=PATH)
WORKERS = option(
    "--workers", help="How many processes. Default: one for each core.", metavar="COUNT", type=int
)
SCHEDULER = option("--scheduler", help="Run on the Dask cluster at this address.", metavar="ADDRESS")


@contextmanager
def exit_on_error(file: Path | None = None) -> Iterator[None]:
    from ...model import InputError, SolutionError

    try:
        yield
    except InputError as error:
        names_file = file is None or error.place.startswith(("-", str(file))) or FILE_NAME.match(error.place)
        terminal.say(f"Error: {error}" if names_file else f"Error: {file}: {error}")
        raise SystemExit(BAD_INPUT) from None
    except SolutionError as error:
        terminal.say(f"No trustworthy solution: {error}")
        raise SystemExit(NO_SOLUTION) from None
    except MemoryError:
        terminal.say(
            "No trustworthy solution: memory ran out. Give a larger mesh_size, or ask for fewer modes."
        )
        raise SystemExit(NO_SOLUTION) from None


def check_distinct(outputs: list[Path | None]) -> None:
    from ...model import InputError

    paths = [path.resolve() for path in outputs if path]
    for path in paths:
        if paths.count(path) > 1:
            raise InputError(path.name, "two outputs would go to this one file", "Give each its own name")
