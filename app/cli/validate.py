"""The `validate` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from . import common, terminal
from .common import PATH, option

if TYPE_CHECKING:
    from ...model.results.validation import Validation
    from ..present.summary import TextTable

LIST = "A,B,... or FROM:TO:COUNT"


@click.command(cls=common.Command)
@option("--shape", help="Of I, C, Z, box and L. Default: I,C,box,L.", metavar="A,B")
@option("--load", help="Of N and M_y. Default: both.", metavar="A,B")
@option("--formula", help="Such as ritz,kollar,cardoso. Default: all.", metavar="A,B")
@option("--width-ratios", help="b_f/b_w. Default: nine from 0.25 to 1.", metavar=LIST)
@option("--thickness-ratios", help="t_f/t_w. Default: 0.75,1,1.5.", metavar="LIST")
@option("--transverse-ratios", help="E_L/E_T. Default: 2,3.3,5.", metavar="LIST")
@option("--shear-ratios", help="E_L/G_LT. Default: 5,7.7,10.", metavar="LIST")
@option("--junctions", help="Junction stiffness × b_w / D22 of the web. Default: rigid,10,1.", metavar="LIST")
@option("--output", "-o", help="Write every ratio (.csv, .xlsx, .json).", metavar="FILE", type=PATH)
@option(
    "--plot", help="Draw k against b_f/b_w and maps of the ratios (PNG, SVG, PDF).", metavar="FILE", type=PATH
)
@common.WORKERS
@common.SCHEDULER
@common.JSON
@common.VERBOSE
def validate(
    *,
    shape: str | None,
    load: str | None,
    formula: str | None,
    width_ratios: str | None,
    thickness_ratios: str | None,
    transverse_ratios: str | None,
    shear_ratios: str | None,
    junctions: str | None,
    output: Path | None,
    plot: Path | None,
    workers: int | None,
    scheduler: str | None,
    json: bool,
    verbose: bool,
) -> None:
    """Compare the local-buckling formulas with the strip solver over a grid of sections."""
    with common.exit_on_error(), terminal.showing_log(verbose):
        from ...model.base.files import CHARTS, check_output
        from ...model.base.version import FORMAT
        from ..present.table import check_table
        from ..studies.validate import validate as run

        names = {"shapes": shape, "loads": load, "formulas": formula}
        ratios = {
            "width_ratios": width_ratios, "thickness_ratios": thickness_ratios, "transverse_ratios": transverse_ratios,
            "shear_ratios": shear_ratios, "junctions": junctions,
        }  # fmt: skip
        options: dict[str, Any] = {key: text.split(",") for key, text in names.items() if text}
        options |= {key: _numbers("--" + key.replace("_", "-"), text) for key, text in ratios.items() if text}
        if output:
            check_table(output)
        if plot:
            check_output(plot, CHARTS)
        terminal.announce_compiling()
        with terminal.counter("sections") as progress:
            validation = run(**options, workers=workers, scheduler=scheduler, progress=progress)
        if json:
            terminal.print_json(
                {
                    "format": FORMAT,
                    "sections": validation.sections,
                    "statistics": validation.statistics,
                    "out_of_range": dict(validation.out_of_range),
                }
            )
        else:
            terminal.print_tables([_table(validation)])
        if output:
            validation.save(output)
        if plot:
            validation.plot(plot)


def _numbers(flag: str, text: str) -> list[float]:
    import numpy as np

    from ...model import InputError

    try:
        if ":" not in text:
            return [float(word.casefold().replace("rigid", "inf")) for word in text.split(",")]
        start, end, count = text.split(":")
        if int(count) <= 10_000 and np.isfinite([float(start), float(end)]).all():
            return [round(value, 12) for value in np.linspace(float(start), float(end), int(count)).tolist()]
    except ValueError:
        pass
    raise InputError(flag, f"{text!r} is not a list of numbers", f"Give {LIST}, with at most 10,000 values")


def _table(validation: "Validation") -> "TextTable":
    from ..present.summary import TextTable

    def extreme(case: dict[str, Any]) -> str:
        ratio, *parameters = case.values()
        return f"{ratio:.2f} at " + " ".join(
            value if isinstance(value, str) else f"{value:.3g}" for value in parameters
        )

    rows: list[tuple[str, ...]] = [
        (
            f"{row['shape']}, {row['load']}",
            row["formula"] + ("*" if row["junction"] == "flexible" else ""),
            f"{row['mean']:.3f}",
            "–" if row["cov"] is None else f"{row['cov']:.1%}",
            f"{row['unsafe_share']:.0%}",
            extreme(row["highest"]),
            extreme(row["lowest"]),
        )
        for row in validation.statistics
    ]
    notes = (
        "Above 1 a formula is unsafe. * marks flexible junctions.",
        "After a ratio: b_f/b_w, t_f/t_w, E_L/E_T, E_L/G_LT and the junction.",
        *(
            f"{count:,} sections are outside the range of {name}. Its figures leave them out."
            for name, count in validation.out_of_range.items()
        ),
    )
    headings = ("", "Formula", "Mean", "CoV", "Unsafe", "Highest", "Lowest")
    return TextTable(f"Formula ÷ solver on {validation.sections:,} sections", headings, rows, notes)
