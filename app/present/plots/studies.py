"""Charts of a sweep and of a validation."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import TwoSlopeNorm

from ....model import InputError
from ....model.base.files import CHARTS, check_output, replacing
from ....model.results.titles import axis_title
from ....model.results.validation import PARAMETERS, Record, Validation
from .chart import COLOURS, Chart, legend, literal, style

MAX_LINES = 12
MAX_LABELS = 60
COLUMNS = 2
# The section whose k is drawn, as far as the grid has it.
TYPICAL = {"t_f/t_w": 1.0, "E_L/E_T": 3.3, "E_L/G_LT": 7.7}


def sweep_chart(
    records: Iterable[Record], x: str, y: str, by: Sequence[str], titles: tuple[str, str]
) -> Chart:
    """One line of `y` against `x` for each combination of the values of `by`. All of these are headings."""
    lines = defaultdict(list)
    missing = 0
    for record in records:
        if isinstance(record[y], int | float) and record[x] is not None:
            lines[", ".join(str(record[heading]) for heading in by)].append((record[x], record[y]))
        else:
            missing += 1
    places = [place for line in lines.values() for place, _ in line]
    numeric = all(isinstance(place, int | float) for place in places)
    if not lines or (not numeric and len(set(places)) > MAX_LABELS):
        raise InputError(
            "--plot", f"{y} against {x} gives no points, or too many names", "Choose others with --x and --y"
        )
    chart = Chart()
    axes = chart.subplots()
    for i, (label, line) in enumerate(lines.items()):
        colour = COLOURS[i] if len(lines) <= len(COLOURS) else colormaps["viridis"](i / len(lines))
        at, values = zip(
            *(sorted(line) if numeric else [(literal(place), value) for place, value in line]), strict=True
        )
        shown = by and i % math.ceil(len(lines) / MAX_LINES) == 0
        joined = "-" if numeric and len(set(at)) == len(at) else "none"
        axes.plot(
            at,
            values,
            marker="o",
            markersize=3,
            linestyle=joined,
            color=colour,
            label=" " + literal(label) if shown else None,
        )
    note = f"Cases with an error or no such value, and so not shown: {missing:,}" if missing else ""
    style(
        axes,
        note,
        axis_title(titles[0]),
        axis_title(titles[1]),
        "x" if numeric and 0 < 50 * min(places) < max(places) else "",
    )
    axes.tick_params("x", labelrotation=0 if numeric else 90)
    legend(
        axes,
        title=literal("\n".join(map(axis_title, by))),
        title_fontsize=8,
        loc="upper left",
        bbox_to_anchor=(1, 1),
    )
    return chart


class ValidationChart(Chart):
    """As a PDF, it has one page for each shape."""

    records: Sequence[Record] = ()

    def save(self, file: Any) -> None:
        if check_output(Path(file), CHARTS) != ".pdf":
            super().save(file)
            return
        with replacing(Path(file)) as scratch, PdfPages(scratch) as pages:
            for shape in dict.fromkeys(record["shape"] for record in self.records):
                pages.savefig(_chart_of([record for record in self.records if record["shape"] == shape]))


def validation_chart(validation: Validation) -> Chart:
    """For each shape and load: k against b_f/b_w, and under it a map of each formula's highest ratio."""
    return _chart_of(validation.records)


def _chart_of(records: Sequence[Record]) -> Chart:
    groups: dict[tuple[str, str], dict[str, list[Record]]] = defaultdict(lambda: defaultdict(list))
    for record in records:
        groups[record["shape"], record["load"]][record["formula"]].append(record)
    heights = [1 + math.ceil(len(formulas) / COLUMNS) for formulas in groups.values()]
    chart = ValidationChart(8.2, 2.6 * sum(heights))
    chart.records = records
    parts = chart.subfigures(len(groups), 1, squeeze=False, height_ratios=heights)[:, 0]
    for part, height, ((shape, load), formulas) in zip(parts, heights, groups.items(), strict=True):
        grid = part.add_gridspec(height, COLUMNS)
        _coefficients(part.add_subplot(grid[0, :]), f"{shape} under {load}", formulas)
        maps = [part.add_subplot(grid[1 + i // COLUMNS, i % COLUMNS]) for i in range(len(formulas))]
        every = [record for own in formulas.values() for record in own]
        values = {key: list(dict.fromkeys(record[key] for record in every)) for key in PARAMETERS}
        images = [
            _ratio_map(axes, *named, values) for axes, named in zip(maps, formulas.items(), strict=True)
        ]
        part.colorbar(images[0], ax=maps, label="Highest formula ÷ solver", extend="both", aspect=15 * height)
    return chart


def _coefficients(axes: Any, title: str, formulas: dict[str, list[Record]]) -> None:
    records = [record for of_formula in formulas.values() for record in of_formula]
    typical = min(
        records,
        key=lambda record: (
            record["junction"] != "rigid",
            sum(abs(math.log(record[key] / TYPICAL[key])) for key in TYPICAL),
        ),
    )

    def line(of_formula: Sequence[Record], value: str) -> Any:
        points = {
            record["b_f/b_w"]: record[value]
            for record in of_formula
            if all(record[key] == typical[key] for key in PARAMETERS[1:])
        }
        return np.reshape(sorted(points.items()), (-1, 2)).T

    exact = line(records, "k_solver")
    axes.plot(*exact, color="black", linewidth=2, marker=".", label="finite strips")
    for i, (name, of_formula) in enumerate(formulas.items()):
        axes.plot(
            *line(of_formula, "k_formula"),
            linestyle=("--", "-.", ":")[i % 3],
            color=COLOURS[i % 6],
            linewidth=1.2,
            label=literal(name),
        )
    style(axes, title, "b_f/b_w\n" + ", ".join(f"{key} {typical[key]}" for key in TYPICAL), "k")
    axes.xaxis.label.set_fontsize(8)
    axes.set_ylim(0, 1.5 * exact[1].max())
    legend(axes, loc="upper left", bbox_to_anchor=(1, 1))


def _ratio_map(axes: Any, name: str, records: list[Record], values: dict[str, list[Any]]) -> Any:
    """`values` are those of the whole grid. A cell in which the formula gives no number stays empty."""
    other = next((key for key in PARAMETERS[1:] if len(values[key]) > 1), PARAMETERS[1])
    highest = np.full((len(values[other]), len(values["b_f/b_w"])), np.nan)
    for record in records:
        at = values[other].index(record[other]), values["b_f/b_w"].index(record["b_f/b_w"])
        highest[at] = np.fmax(highest[at], record["ratio"])
    image = axes.imshow(highest, cmap="RdBu_r", norm=TwoSlopeNorm(1, 0.6, 1.4), origin="lower", aspect="auto")
    if highest.shape[1] <= 12:
        for (row, column), ratio in np.ndenumerate(highest):
            axes.text(
                column,
                row,
                "–" if np.isnan(ratio) else f"{ratio:.2f}",
                ha="center",
                va="center",
                fontsize=6.5,
                color="white" if abs(ratio - 1) > 0.25 else "black",
            )
    for axis, key in ((axes.xaxis, "b_f/b_w"), (axes.yaxis, other)):
        step = math.ceil(len(values[key]) / 10)
        axis.set_ticks(
            range(0, len(values[key]), step),
            [f"{value:.3g}" if value != "rigid" else value for value in values[key][::step]],
            fontsize=7,
        )
        axis.set_label_text(key)
    axes.set_title(literal(name), loc="left", fontsize=10)
    return image
