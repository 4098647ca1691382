"""Which columns of a sweep are plotted."""

from collections.abc import Iterable

from ...model import InputError
from ...model.errors import suggestion
from ..pictures.chart import Chart
from ..pictures.studies import sweep_chart
from ..tables import folded
from .study import Record, Study


def default_columns(study: Study, by: str | None) -> tuple[str, str | None]:
    """The one or two inputs that vary, the one with more values first."""
    values: dict[str, set[str]] = {}
    for row in study.rows():
        for heading, value in row.given.items():
            if study.columns.get(heading, True):
                values.setdefault(heading, set()).add(str(value))
    varied = sorted(
        (heading for heading in values if len(values[heading]) > 1), key=lambda heading: -len(values[heading])
    )
    others = [heading for heading in varied if not by or heading != _heading("--by", by, list(values))]
    if not 1 <= len(others) <= (1 if by else 2):
        raise InputError(
            "--plot",
            f"{len(varied)} inputs vary, and a plot shows one or two",
            "Choose them with --x and --by",
        )
    return others[0], by or (others[1] if len(others) > 1 else None)


def plot_sweep(
    records: Iterable[Record], headings: list[str], x: str, y: str | None, by: str | None
) -> Chart:
    y = y or ("critical_stress" if "critical_factor" in headings else "local_stress")
    return sweep_chart(
        records,
        _heading("--x", x, headings),
        _heading("--y", y, headings),
        by and _heading("--by", by, headings),
    )


def _heading(flag: str, name: str, headings: list[str]) -> str:
    """A heading may be named without its unit or its table."""
    for heading in headings:
        bare = heading.split(" [")[0]
        if folded(name) in map(folded, (heading, bare, bare.rpartition(".")[2])):
            return heading
    raise InputError(flag, f"there is no column {name!r}", suggestion(name, headings))
