"""The cross-section to scale, and the sketch of a mode."""

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection

from ....model import Load, Result, Section
from ....model.base.units import LENGTH, heading
from ....model.results.results import lowest_mode
from ....model.results.vibration import AnyMode
from ....model.shell_mesh import lagrange
from .chart import BLUE, GREEN, RED, Chart, legend, literal, style
from .facets import shows_solid, wall_facets
from .solid_section import draw_solid

PIECES = 24
MAX_LABELS = 30


def loaded_section_chart(result: Result) -> Chart:
    """Coloured by the stress at buckling."""
    assert result.section
    lowest = lowest_mode(result)
    factor = lowest.factor if lowest else None
    return section_chart(
        result.section, result.load, result.units, factor, is_meshed=result.theory == "solid"
    )


def section_chart(
    section: Section,
    load: Load | None = None,
    units: str | None = None,
    factor: float | None = None,
    *,
    is_meshed: bool = True,
) -> Chart:
    """Coloured by the stress of `load`, times `factor`."""
    chart = Chart(6.2, 4.8)
    axes = chart.subplots()
    if shows_solid(section, load):
        draw_solid(chart, axes, section, load=load, units=units, factor=factor, is_meshed=is_meshed)
    else:
        _draw_walls(chart, axes, section, load=load, units=units, factor=factor)
    _mark_points(axes, section)
    _mark_links(axes, section)
    is_custom = not (section.profile or section.is_outline or section.pair)
    if is_custom and len(section.walls) <= MAX_LABELS:
        _label_parts(axes, section)
    axes.margins(0.12)
    axes.set_aspect("equal", "datalim")
    style(axes, section.title, heading("y", LENGTH, units)[1], heading("z", LENGTH, units)[1])
    legend(axes, loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=3)
    return chart


def _draw_walls(
    chart: Chart, axes: Any, section: Section, *, load: Load | None, units: str | None, factor: float | None
) -> None:
    facets = wall_facets(section, load, units=units, factor=factor, pieces=PIECES)
    walls = PolyCollection(list(facets.corners), edgecolors="face", linewidths=0.4)
    axes.add_collection(PolyCollection(list(facets.corners), color="#333333", linewidths=1.6))
    if facets.stresses is not None:
        limit = np.abs(facets.stresses).max()
        walls.set(array=facets.stresses, cmap="coolwarm", clim=(-limit, limit))
        chart.colorbar(walls, ax=axes, label=facets.title, shrink=0.85)
    else:
        walls.set_facecolor("#cccccc")
    axes.add_collection(walls)


def _mark_points(axes: Any, section: Section) -> None:
    properties = section.properties
    axes.plot(*properties.centroid, "+", color="black", markersize=13, markeredgewidth=1.5, label="centroid")
    if properties.shear_centre:
        axes.plot(
            *properties.shear_centre,
            "o",
            color=GREEN,
            markerfacecolor="none",
            markersize=9,
            markeredgewidth=1.8,
            label="shear centre",
        )
    if sprung := [section.nodes[node] for wall in section.walls for node in wall.springs]:
        axes.plot(
            *np.transpose(sprung),
            "o",
            color="black",
            markerfacecolor="white",
            markersize=5,
            label="flexible junction",
        )


def _mark_links(axes: Any, section: Section) -> None:
    labels = {1: "restraint", 2: "tie"}
    for link in section.links:
        points = np.array([section.nodes[node] for node in dict.fromkeys(node for node, _, _ in link.terms)])
        count = min(len(points), 2)
        marker = "^" if count == 1 else ".:"
        axes.plot(
            *points.T, marker, color="black" if count == 1 else GREEN, label=labels.pop(count, None), zorder=5
        )


def _label_parts(axes: Any, section: Section) -> None:
    """The names of the table of walls: nodes in italics, and each wall's thickness."""
    geometry = section.geometry
    several = len(section.materials) > 1
    for name, point in section.nodes.items():
        axes.annotate(literal(name), point, (5, 5), textcoords="offset points", fontsize=7.5, style="italic")
    for number, wall in enumerate(section.walls):
        text = f"{wall.name or number + 1}: t {wall.t:g}" + (
            f", {wall.material.name}" if several and wall.material.name else ""
        )
        along_y, along_z = geometry.tangent[number] * (1 if geometry.tangent[number, 0] >= 0 else -1)
        axes.annotate(
            literal(text),
            geometry.points[geometry.ends[number]].mean(axis=0),
            (12 * along_z, -12 * along_y),
            textcoords="offset points",
            rotation=np.degrees(np.arctan2(along_z, along_y)),
            ha="center",
            va="center",
            fontsize=7,
            color=BLUE,
        )


def end_view(mode: AnyMode) -> Chart:
    chart = Chart(2.1, 2.1)
    axes = chart.subplots()
    sketch(axes, mode)
    axes.set_title("End view: y right, z up", fontsize=10)
    return chart


def sketch(axes: Any, mode: AnyMode) -> None:
    """The cross-section of a mode where it moves most."""
    surface = mode.surface
    lines = surface.cells[:, [(0, 7, 3), (4, 8, 6), (1, 5, 2)]].reshape(-1, 3)
    lines = lines[np.ptp(surface.points[lines, 0], axis=1) == 0]
    x = surface.points[
        lines.flat[np.linalg.norm(surface.displacement[lines.ravel(), 1:], axis=1).argmax()], 0
    ]
    lines = lines[surface.points[lines[:, 0], 0] == x]
    smooth = lagrange(np.arange(-1.0, 2), np.linspace(-1, 1, 5))[0]
    flat = smooth @ surface.points[lines, 1:]
    moved = smooth @ surface.displacement[lines, 1:]
    size = np.ptp(flat.reshape(-1, 2), axis=0).max()
    axes.add_collection(LineCollection(list(flat), colors="#bbbbbb", linewidths=0.8))
    axes.add_collection(
        LineCollection(
            list(flat + 0.16 * size * moved), colors=RED if mode.is_global else BLUE, linewidths=1.4
        )
    )
    axes.autoscale()
    axes.set_aspect("equal")
    axes.set_axis_off()
