"""A nonlinear path as a chart, and the member on it as a picture and an animation."""

from pathlib import Path
from typing import Any

import numpy as np

from ....model import Array, NonlinearResult, Surface
from ....model.base.units import LENGTH, heading, rounded, with_unit
from ....model.results.captions import factored_text
from .chart import BLUE, GREY, RED, Chart, legend, load_axis, style
from .render import HEIGHT, WIDTH, Picture, open_plotter, write_gif
from .scene import INK, Skin, build_skin, draw_field, frame, sharp_edges

# The largest displacement is drawn as at least this share of the section's size.
VISIBLE = 0.1
MAGNIFICATIONS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
FRAMES = 36


def path_chart(result: NonlinearResult) -> Chart:
    chart = Chart(8.4, 4.2)
    steps = result.steps
    is_plain = result.load is not None and not result.load.span_loads
    scale, title = load_axis(result.load if is_plain else None, result.units)
    loads = scale * steps.factor
    measures = {"Deflection": steps.deflection}
    if result.member is None:
        measures["Movement of the loads"] = steps.shortening
    elif (result.load and result.load.N) or not steps.sideways.any():
        measures["Shortening"] = steps.shortening
    else:
        measures["Sideways deflection of the axis"] = steps.sideways
    for axes, (name, moved) in zip(chart.subplots(1, 2, sharey=True), measures.items(), strict=True):
        _draw_path(axes, result, moved, loads, scale)
        style(axes, "", heading(name, LENGTH, result.units)[1], "")
    chart.axes[0].set_ylabel(title.removeprefix("Critical "))
    legend(chart.axes[0], loc="lower right")
    chart.suptitle(
        result.section.title if result.section else "Imported mesh", x=0.01, ha="left", fontsize=11
    )
    return chart


def _draw_path(axes: Any, result: NonlinearResult, moved: Array, loads: Array, scale: float) -> None:
    stable = result.steps.stable
    for is_stable, line, label in ((True, "-", "Stable"), (False, "--", "Unstable")):
        # A step belongs to the state at its start, since a critical point lies just before its end.
        drawn = np.flatnonzero(stable[:-1] == is_stable)
        if len(drawn):
            x, y = (
                np.column_stack([each[drawn], each[drawn + 1], np.nan * drawn]).ravel()
                for each in (moved, loads)
            )
            axes.plot(x, y, line, color=BLUE, marker=".", markersize=4, label=label)
    critical = result.critical_factor
    if critical and scale * critical < 2 * loads.max():
        axes.axhline(
            scale * critical, color=GREY, linestyle=":", label=f"Perfect, linear: {rounded(scale * critical)}"
        )
    if limit := result.limit:
        label = f"{limit.kind.capitalize()}: {rounded(scale * limit.factor)}"
        axes.plot(
            moved[limit.step],
            loads[limit.step],
            "o",
            color="black",
            fillstyle="none",
            markersize=9,
            label=label,
        )
    if failure := result.first_failure:
        label = f"First failure: {rounded(scale * failure.factor)}"
        axes.plot(moved[failure.step], loads[failure.step], "X", color=RED, markersize=9, label=label)


def magnification(points: Array, largest: float) -> int:
    """A round number of times at which to draw displacements of up to this size."""
    wanted = VISIBLE * np.median(np.ptp(points, axis=0)) / largest
    return max(each for each in MAGNIFICATIONS if each <= max(2 * wanted, 1))


class _Stage:
    """Draws the member anywhere between its steps, always at the same magnification and with the same colours."""

    def __init__(self, plotter: Any, result: NonlinearResult, last: int) -> None:
        self.plotter = plotter
        self.result = result
        shapes = result.shapes
        self.skin: Skin = build_skin(
            Surface(shapes.points, shapes.cells, shapes.displacement[last], shapes.thickness, shapes.wall)
        )
        self.largest = float(np.linalg.norm(shapes.displacement[: last + 1], axis=2).max())
        self.magnification = magnification(shapes.points, self.largest)
        reached = [self._sampled(shapes.displacement[step]) for step in (0, last // 2, last)]
        self.reach = np.concatenate([self.skin.flat.points + self.magnification * each for each in reached])

    def _sampled(self, of_points: Array) -> Array:
        return self.skin.sample(of_points.reshape(len(of_points), -1)[self.result.shapes.cells])

    def draw(self, position: float) -> Array:
        """`position` counts the steps."""
        result = self.result
        shapes = result.shapes
        step = min(int(position), len(shapes.displacement) - 2)

        def between(values: Array) -> Any:
            return values[step] + (position - step) * (values[step + 1] - values[step])

        moved = self._sampled(between(shapes.displacement))
        mesh = self.skin.flat.copy()
        mesh.points = mesh.points + self.magnification * moved
        notes = ["true scale" if self.magnification == 1 else f"displacements × {self.magnification}"]
        if shapes.failure_index is None:
            bar = heading("Displacement", LENGTH, result.units)[1]
            values = np.linalg.norm(moved, axis=1)
            draw_field(self.plotter, mesh, values, bar=bar, colours="YlGnBu", limits=(0, self.largest))
        else:
            index = between(shapes.failure_index)
            values = self._sampled(np.where(index < 0, np.nan, index))[:, 0]
            draw_field(self.plotter, mesh, values, bar="Failure index", colours="YlOrRd", limits=(0, 1))
            if np.isnan(values).any():
                notes.append("grey is not checked")
        self.plotter.add_mesh(
            sharp_edges(self.skin.flat),
            color="#999999",
            line_width=1.5,
            name="outline",
            reset_camera=False,
            render=False,
        )
        failure = result.first_failure
        state = "On the path"
        if failure and position >= failure.step:
            state = f"{'First' if position == failure.step else 'Past the first'} failure: {failure.cause}"
            nearest = np.linalg.norm(self.skin.flat.points - failure.place, axis=1).argmin()
            self.plotter.add_points(
                mesh.points[nearest, None],
                color=INK,
                point_size=16,
                name="failure",
                reset_camera=False,
                render=False,
            )
        elif result.limit and position >= result.limit.step:
            state = f"{'At' if position == result.limit.step else 'Past'} the {result.limit.kind}"
        factor = between(result.steps.factor)
        deflection = with_unit(between(result.steps.deflection), LENGTH, result.units)
        parts = [
            factored_text(result.load, factor, result.units),
            f"factor {rounded(factor)}",
            f"deflection {deflection}",
        ]
        frame(
            self.plotter,
            self.reach,
            f"{state}\n{', '.join(filter(None, parts))}; {', '.join(notes)}",
            WIDTH / HEIGHT,
        )
        self.plotter.render()
        return np.asarray(self.plotter.screenshot(return_img=True))


def failure_picture(result: NonlinearResult) -> Picture:
    with open_plotter() as plotter:
        return Picture(_Stage(plotter, result, result.shown_step).draw(result.shown_step))


def write_path_animation(path: Path, result: NonlinearResult) -> Picture:
    """A GIF of the whole path, which rests at its end. Returns its last frame."""
    last = len(result.steps.factor) - 1
    with open_plotter() as plotter:
        stage = _Stage(plotter, result, last)
        images = [stage.draw(position) for position in np.linspace(0, last, FRAMES).tolist()]
    write_gif(path, images, [100] * (FRAMES - 1) + [1500], images[-1])
    return Picture(images[-1])
