"""The `design` command."""

from pathlib import Path

import click

from . import common, terminal
from .common import PATH, argument, option


@click.command(cls=common.Command)
@argument("file", "A case file with a [design] table.")
@option("--method", help="cnr, minghini-2016 or nguyen-2015.")
@option("--critical-loads", help="formula, fsm, fem, solid or nonlinear.")
@option(
    "--plot", help="Draw the buckling curve with the member on it (PNG, SVG, PDF).", metavar="FILE", type=PATH
)
@common.REPORT
@common.JSON
@common.VERBOSE
def design(
    *,
    file: Path,
    method: str | None,
    critical_loads: str | None,
    plot: Path | None,
    report: Path | None,
    json: bool,
    verbose: bool,
) -> None:
    """Verify a member. The exit status is 1 if a check fails. Flags override the file."""
    with common.exit_on_error(file), terminal.showing_log(verbose):
        from ...model.base.files import CHARTS, check_output
        from ..analyse.design import verify
        from ..present.design_summary import verdict, verification_tables
        from ..present.json_output import verification_document
        from .flags import case_from_flags

        for path, suffixes in ((plot, CHARTS), (report, [".html"])):
            if path:
                check_output(path, suffixes, [file])
        case = case_from_flags(file, {"method": method, "critical_loads": critical_loads})
        terminal.announce_compiling()
        with terminal.status() as progress:
            verification = verify(case, progress)
        if json:
            terminal.print_json(verification_document(verification))
        else:
            terminal.print_tables(verification_tables(verification), case.title)
            print(verdict(verification))
        terminal.warn(verification.warnings)
        if report:
            verification.save(report, title=case.title)
        if plot:
            verification.plot(plot, title=case.title)
    raise SystemExit(0 if verification.passes else common.CHECK_FAILS)
