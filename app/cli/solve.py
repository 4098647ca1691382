"""The `solve` command."""

from pathlib import Path

import click

from . import common, terminal
from .common import PATH, argument, option, switch


@click.command(cls=common.Command)
@argument("file", "A case file (TOML or JSON) or a CUFSM model (.mat).", required=False)
@option("--section", help='Shape and outside sizes: "I 200x200x10", "C 8x2x1/4 in".')
@common.MATERIAL
@common.JUNCTION
@common.LENGTH
@common.ENDS
@common.AXIAL
@common.MOMENT_Y
@common.MOMENT_Z
@common.SHEAR
@common.UNITS
@common.SOLVER
@common.THEORY
@common.MODES
@common.MESH_SIZE
@switch("--pure-curves", help="Add a curve for each class of deformation.")
@common.CONVERGED
@option(
    "--plot",
    help="Write a picture; may be repeated. Views: mode (PNG, GIF), local, distortional, global, modes, stress; "
    "signature (PNG, SVG, PDF), section, elevation, length, junction.",
    metavar="[VIEW=]FILE",
    multiple=True,
)
@switch("--show", help="Step through the modes in a window.")
@option(
    "--export",
    help="Write the modes (.vtu, .xdmf), the curve (.csv), a CalculiX deck (.inp), a CUFSM model (.mat) or "
    "the hand formula (.xlsx); may be repeated.",
    metavar="FILE",
    type=PATH,
    multiple=True,
)
@option(
    "--imperfection",
    help="Make the .inp export a mesh with the critical mode at this amplitude.",
    metavar="LENGTH",
)
@common.REPORT
@common.JSON
@common.VERBOSE
def solve(
    *,
    file: Path | None,
    section: str | None,
    material: str | None,
    junction_stiffness: str | None,
    length: str | None,
    ends: str | None,
    N: str | None,
    M_y: str | None,
    M_z: str | None,
    V_z: str | None,
    units: str | None,
    solver: str | None,
    theory: str | None,
    modes: str | None,
    mesh_size: str | None,
    pure_curves: bool,
    converged: bool,
    plot: tuple[str, ...],
    show: bool,
    export: tuple[Path, ...],
    imperfection: str | None,
    report: Path | None,
    json: bool,
    verbose: bool,
) -> None:
    """Find the critical loads of a section or a member. Flags override the file."""
    flags = {
        "section": section, "material": material, "junction_stiffness": junction_stiffness, "length": length,
        "ends": ends, "N": N, "M_y": M_y, "M_z": M_z, "V_z": V_z, "units": units, "solver": solver,
        "theory": theory, "modes": modes, "mesh_size": mesh_size, "pure_curves": pure_curves or None,
    }  # fmt: skip
    with common.exit_on_error(file), terminal.showing_log(verbose):
        from ..analyse import run
        from .flags import case_from_flags

        case = case_from_flags(file, flags, converged)
        outputs = None
        if plot or show or export or imperfection or report:
            from .outputs import checked_outputs

            outputs = checked_outputs(
                file,
                case,
                plots=list(plot),
                exports=list(export),
                imperfection=imperfection,
                report=report,
                show=show,
            )
        terminal.announce_compiling()
        with terminal.status() as progress:
            result = run.solve(case, progress)
        if json:
            from ..present.json_output import result_document

            terminal.print_json(result_document(result))
        else:
            from ..present.summary import headline, result_tables

            terminal.print_tables(result_tables(result), case.title)
            print(headline(result))
        terminal.warn(result.warnings)
        if outputs:
            outputs.write(result)
