"""The `sweep` command."""

import sys
from collections import Counter
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING

import click

from . import common, terminal
from .common import PATH, argument, option, switch

if TYPE_CHECKING:
    from ..studies.journal import Journal, Solved
    from ..studies.records import Layout
    from ..studies.study import Study


@click.command(cls=common.Command)
@argument("file", "A case file with lists or ranges, or a table of sections (CSV, xlsx).")
@option(
    "--output",
    "-o",
    help="The results (.csv, .xlsx, .json). Default: NAME-results.csv, here.",
    metavar="FILE",
    type=PATH,
)
@option("--case", help="A case file with what the table's rows leave out.", metavar="FILE", type=PATH)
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
@switch("--resume", help="Finish a study that was interrupted.")
@common.WORKERS
@common.SCHEDULER
@option("--plot", help="Draw a result against the swept keys (PNG, SVG, PDF).", metavar="FILE", type=PATH)
@option("--x", help="The column along the plot. Default: the swept key with most values.", metavar="COLUMN")
@option(
    "--y",
    help="The column up the plot. Default: the critical stress, or the nonlinear factor.",
    metavar="COLUMN",
)
@option("--by", help="The column that tells the lines apart. Default: the other swept key.", metavar="COLUMN")
@common.JSON
@common.VERBOSE
def sweep(
    *,
    file: Path,
    output: Path | None,
    case: Path | None,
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
    resume: bool,
    workers: int | None,
    scheduler: str | None,
    plot: Path | None,
    x: str | None,
    y: str | None,
    by: str | None,
    json: bool,
    verbose: bool,
) -> None:
    """Solve many cases into one table. Flags give what the rows leave out."""
    flags = {
        "material": material, "junction_stiffness": junction_stiffness, "length": length, "ends": ends, "N": N,
        "M_y": M_y, "M_z": M_z, "V_z": V_z, "units": units, "solver": solver, "theory": theory,
    }  # fmt: skip
    with common.exit_on_error(file), terminal.showing_log(verbose):
        from ...model.base.files import CHARTS, check_output
        from ..present.table import check_table, write_table
        from ..studies.journal import Journal
        from ..studies.records import Layout
        from ..studies.sweep import fingerprint, load_study
        from .flags import flag_keys, study_flags

        output = output or Path(f"{file.stem}-results.csv")
        check_table(output, [file, case])
        dropped: list[str] = []
        study = load_study(file, case, lambda keys: study_flags(keys, flags, dropped))
        study.warnings += dropped + study.idle_flags(flag_keys(flags))
        terminal.warn(study.warnings)
        if plot:
            from .sweep_plot import default_columns

            check_output(plot, CHARTS)
            if not x:
                x, by = default_columns(study, by)
        journal = Journal(output, fingerprint(study))
        layout = Layout()
        counts = _solve_remaining(study, journal, layout, resume=resume, workers=workers, scheduler=scheduler)
        write_table(output, layout.headings, lambda: layout.records(journal.rows()))
        try:
            _print_outcome(
                output, counts=counts, warnings=study.warnings, journal=journal, layout=layout, json=json
            )
            if plot and x:
                from .sweep_plot import plot_sweep

                plot_sweep(study, layout.records(journal.rows()), layout.headings, x=x, y=y, by=by).save(plot)
        finally:
            journal.path.unlink()
    if counts["errors"] == counts["cases"]:
        raise SystemExit(common.BAD_INPUT)
    if counts["failing"]:
        raise SystemExit(common.CHECK_FAILS)


def _solve_remaining(
    study: "Study",
    journal: "Journal",
    layout: "Layout",
    *,
    resume: bool,
    workers: int | None,
    scheduler: str | None,
) -> Counter[str]:
    """Gather the columns, count the outcomes, and name the first few errors."""
    from ..studies.sweep import solved_rows

    counts: Counter[str] = Counter()
    errors = []

    def noted(row: "Solved") -> "Solved":
        given, found = row
        layout.add(given, found)
        counts["cases"] += 1
        counts["errors"] += "error" in found
        counts["warned"] += "warnings" in found
        counts["failing"] += found.get("design_passes") is False
        if "error" in found and counts["errors"] <= 3:
            errors.append(f"Error in case {counts['cases']}: {found['error']}")
        return row

    saved = journal.open(resume)
    if resume:
        terminal.say(f"{saved:,} of {study.count:,} cases were saved.")
    terminal.announce_compiling()
    try:
        for row in journal.rows():
            noted(row)
        with terminal.counter("cases") as progress:
            journal.extend(map(noted, solved_rows(study, saved, workers, scheduler, progress)))
    except KeyboardInterrupt:
        terminal.say("Interrupted. The results so far are saved: run the same command with --resume.")
        raise SystemExit(common.INTERRUPTED) from None
    finally:
        journal.discard_if_empty()
    for error in errors:
        terminal.say(error)
    return counts


def _print_outcome(
    output: Path, counts: Counter[str], warnings: list[str], journal: "Journal", layout: "Layout", json: bool
) -> None:
    from ...model.base.version import FORMAT
    from ..present.table import json_array

    words = {
        "errors": ("has an error", "have an error"),
        "warned": ("has warnings", "have warnings"),
        "failing": ("fails a design check", "fail a design check"),
    }
    line = "; ".join(
        [
            f"{counts['cases']:,} {'case is' if counts['cases'] == 1 else 'cases are'} in {output}",
            *(f"{counts[key]:,} {texts[counts[key] > 1]}" for key, texts in words.items() if counts[key]),
        ]
    )
    print(terminal.printable(line) + ".", file=sys.stderr if json else sys.stdout)
    if json:
        head = {
            "format": FORMAT,
            "output": str(output),
            **{key: counts[key] for key in ("cases", "errors", "failing")},
            "warnings": warnings,
        }
        sys.stdout.write(dumps(head)[:-1] + ', "rows": ')
        sys.stdout.writelines(json_array(layout.records(journal.rows())))
        print("}")
