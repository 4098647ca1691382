"""The `vibration` command."""

from functools import partial
from pathlib import Path

import click

from . import common, terminal
from .common import PATH, argument, option


@click.command(cls=common.Command)
@argument("file", "A case file (TOML or JSON).")
@common.LENGTH
@common.ENDS
@common.AXIAL
@common.MOMENT_Y
@common.MOMENT_Z
@common.THEORY
@common.MESH_SIZE
@common.SOLVER
@common.MODES
@option(
    "--plot",
    help="Write a picture; may be repeated. Views: modes (PNG), or mode_1, mode_2 and so on (PNG, GIF).",
    metavar="[VIEW=]FILE",
    multiple=True,
)
@option(
    "--export",
    help="Write the modes (.vtu, .xdmf); may be repeated.",
    metavar="FILE",
    type=PATH,
    multiple=True,
)
@common.REPORT
@common.JSON
@common.VERBOSE
def vibration(
    *,
    file: Path,
    plot: tuple[str, ...],
    export: tuple[Path, ...],
    report: Path | None,
    json: bool,
    verbose: bool,
    **flags: str | None,
) -> None:
    """Find the natural frequencies of a member, under its load. Flags override the file."""
    with common.exit_on_error(file), terminal.showing_log(verbose):
        from ..analyse.vibration import vibration as analyse
        from .flags import case_from_flags

        case = case_from_flags(file, flags)
        write = None
        if plot or export or report:
            from ...output import MESHES, checked_natural_view
            from .outputs import plan_outputs

            write = plan_outputs(
                file,
                case,
                plots=plot,
                view_for=partial(checked_natural_view, count=case.analysis.modes),
                exports=export,
                formats=MESHES,
                report=report,
            )
        terminal.announce_compiling()
        with terminal.status() as progress:
            result = analyse(case, progress)
        if json:
            from ..present.json_output import vibration_document

            terminal.print_json(vibration_document(result))
        else:
            from ..present.path_summary import vibration_headline, vibration_tables

            terminal.print_tables(vibration_tables(result), case.title)
            print(vibration_headline(result))
        terminal.warn(result.warnings)
        if write:
            write(result)
