"""The true cross-section, with its mesh."""

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection

from ....model import Load, Section
from ....model.shell_mesh import lagrange
from .chart import Chart
from .facets import solid_facets

# Each curved triangle is drawn as this many small ones along a side.
STEPS = 6
GREYS = ("#cccccc", "#999999", "#e6d3a3", "#b3cde3")


def draw_solid(
    chart: Chart,
    axes: Any,
    section: Section,
    *,
    load: Load | None,
    units: str | None,
    factor: float | None,
    is_meshed: bool,
) -> None:
    solid = section.solid
    assert solid
    mesh = solid.mesh
    facets = solid_facets(section, load, units=units, factor=factor, steps=STEPS)
    material = PolyCollection(list(facets.corners), edgecolors="face", linewidths=0.3)
    if facets.stresses is not None:
        # The darkest colours would hide the mesh.
        limit = 1.6 * np.abs(facets.stresses).max()
        material.set(array=facets.stresses, cmap="coolwarm", clim=(-limit, limit))
        chart.colorbar(material, ax=axes, label=facets.title, shrink=0.85)
    else:
        material.set_facecolor([GREYS[number % len(GREYS)] for number in mesh.material.repeat(STEPS**2)])
    axes.add_collection(material)

    nodes = np.insert(mesh.edges, 1, len(mesh.points) + np.arange(len(mesh.edges)), axis=1)
    edges = lagrange(np.arange(-1.0, 2), np.linspace(-1, 1, STEPS + 1))[0] @ mesh.nodes[nodes]
    if is_meshed:
        axes.add_collection(LineCollection(list(edges), colors="#333333", linewidths=0.25))
    axes.add_collection(LineCollection(list(edges[mesh.boundary[:, 1]]), colors="#333333", linewidths=0.8))
