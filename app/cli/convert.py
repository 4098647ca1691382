"""The `convert` command."""

from json import dumps
from pathlib import Path

import click

from . import common, terminal
from .common import argument, option


@click.command(cls=common.Command)
@argument("source", "A CUFSM model (.mat) or a case file.")
@argument("target", "A case file (.toml, .json), a CUFSM model (.mat) or a CalculiX deck (.inp).")
@option("--units", help="The units of a CUFSM model: N-mm, N-m, lb-in or kip-in.")
@common.CONVERGED
@common.JSON
@common.VERBOSE
def convert(
    *, source: Path, target: Path, units: str | None, converged: bool, json: bool, verbose: bool
) -> None:
    """Turn a CUFSM model into a case file, or a case into a model for CUFSM or CalculiX."""
    with common.exit_on_error(source), terminal.showing_log(verbose):
        from ...model.base.files import check_output, keep_old_version, write_text
        from ...model.case import mesh_sources
        from ...output import save_model
        from ..analyse.run import solve
        from ..present.case_text import case_text
        from ..read.any_file import is_cufsm
        from ..read.cufsm.model import read_model
        from .flags import case_from_flags

        case = case_from_flags(source, {"units": units}, converged)
        inputs = [source, *mesh_sources(case)]
        formats = [".toml", ".json"] if is_cufsm(source) else []
        suffix = check_output(target, [*formats, ".mat", ".inp"], inputs)
        warnings = list(case.warnings)
        if suffix in (".toml", ".json"):
            keys = read_model(source, converged).keys | ({"units": case.units} if units else {})
            text = case_text(keys) if suffix == ".toml" else dumps(keys, indent=1) + "\n"
            if kept := keep_old_version(target, text):
                warnings.append(f"{target} existed already. Its old text is kept in {kept}.")
            write_text(target, text)
        else:
            terminal.announce_compiling()
            with terminal.status() as progress:
                warnings += save_model(case, solve(case, progress), target)
        if json:
            terminal.print_json({"file": str(target), "warnings": warnings})
        terminal.warn(warnings)
