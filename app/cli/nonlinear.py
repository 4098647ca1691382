"""The `nonlinear` command."""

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
@option("--criterion", help="max-stress (default) or tsai-wu.")
@option(
    "--plot",
    help="Write a picture; may be repeated. Views: path (PNG, SVG, PDF), failure (PNG, GIF).",
    metavar="[VIEW=]FILE",
    multiple=True,
)
@option(
    "--export",
    help="Write the path (.csv), the member at its resistance (.vtu) or a ParaView series (.pvd); may be repeated.",
    metavar="FILE",
    type=PATH,
    multiple=True,
)
@common.REPORT
@common.JSON
@common.VERBOSE
def nonlinear(
    *,
    file: Path,
    plot: tuple[str, ...],
    export: tuple[Path, ...],
    report: Path | None,
    json: bool,
    verbose: bool,
    **flags: str | None,
) -> None:
    """Follow an imperfect member to its first failure or its limit. Flags override the file."""
    with common.exit_on_error(file), terminal.showing_log(verbose):
        from ..analyse.nonlinear import nonlinear as analyse
        from .flags import case_from_flags

        case = case_from_flags(file, flags)
        write = None
        if plot or export or report:
            from ...output import PATH_EXPORTS, checked_path_view
            from .outputs import plan_outputs

            write = plan_outputs(
                file,
                case,
                plots=plot,
                view_for=checked_path_view,
                exports=export,
                formats=PATH_EXPORTS,
                report=report,
            )
        terminal.announce_compiling()
        with terminal.status() as progress:
            result = analyse(case, progress)
        if json:
            from ..present.json_output import nonlinear_document

            terminal.print_json(nonlinear_document(result))
        else:
            from ..present.path_summary import path_headline, path_tables

            terminal.print_tables(path_tables(result), case.title)
            print(path_headline(result))
        terminal.warn(result.warnings)
        if write:
            write(result)
