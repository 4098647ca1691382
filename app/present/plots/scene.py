"""One mode as a PyVista scene. Both solvers' modes come this way."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ....model import Array, InputError, Mode, Surface
from ....model.base.arguments import checked_arguments
from ....model.base.units import STRESS, heading, rounded, with_unit
from ....model.results.captions import axis_text, loads_text, wave_text
from ....model.results.vibration import AnyMode, NaturalMode
from ....model.shell_mesh import quad9_functions

# About as many facets as a picture can show.
FACETS = 60_000
# From here, x runs from left to right.
VIEW = np.array([-0.62, -1.0, 0.62])
MAX_ARROWS = 40
INK = "#222222"
HELD = "#009E73"
LOADED = "#D55E00"


@checked_arguments
def to_pyvista(mode: Mode) -> Any:
    """A mode as a PyVista grid, for scenes of your own.

    Args:
        mode: Any mode of a result.

    Returns:
        The undeformed mid-surface in nine-node cells, or a solid in 18-node wedges, with the point array
        "displacement".

    Example:
        >>> section = ob.i_section(h=200, b=200, t=10, material=ob.Material.preset("E23"))
        >>> result = ob.fsm.solve(ob.Member(section, length=2400), ob.Load(N=1000))
        >>> ob.to_pyvista(result.critical).point_data.keys()
        ['displacement']
    """
    import pyvista

    if not isinstance(mode, Mode):
        raise InputError(
            "mode", f"{type(mode).__name__} is not a mode", "Give result.critical, or another mode"
        )
    surface = mode.surface
    kind = pyvista.CellType.BIQUADRATIC_QUAD
    if surface.wedges is not None:
        kind = pyvista.CellType.BIQUADRATIC_QUADRATIC_WEDGE
    cells, cell_data = surface.exported
    grid = pyvista.UnstructuredGrid({kind: cells.copy()}, surface.points.copy())
    grid.point_data["displacement"] = surface.displacement.copy()
    grid.cell_data.update({key: values.copy() for key, values in cell_data.items()})
    return grid


def caption(name: str, mode: AnyMode) -> str:
    if isinstance(mode, NaturalMode):
        kind = "" if mode.kind == "unclassified" else f" {mode.kind}"
        return f"{name.replace('_', ' ').capitalize()}:{kind} vibration\n{rounded(mode.frequency)} Hz"
    label = "" if name in ("mode", mode.kind) else f"{name.replace('_', ' ').capitalize()}: "
    first = (
        f"{label}{mode.kind} buckling{axis_text(mode)}"
        if mode.kind != "unclassified"
        else f"{label}buckling mode"
    )
    parts = [
        loads_text(mode),
        f"factor {rounded(mode.factor)}",
        f"stress {with_unit(mode.stress, STRESS, mode.units)}",
    ]
    waves = f", half-wave {wave_text(mode, mode.units)}" if mode.half_wavelength else ""
    return f"{first[0].upper()}{first[1:]}{waves}\n" + ", ".join(filter(None, parts))


def amplitude(mode: AnyMode) -> float:
    """Large enough to read, and small enough that no wall turns by much more than half a radian."""
    surface = mode.surface
    starts = surface.cells[:, [0, 4, 0, 7, 7, 4]]
    ends = surface.cells[:, [4, 1, 7, 3, 8, 8]]
    rise, run = (
        np.linalg.norm(values[ends] - values[starts], axis=2)
        for values in (surface.displacement, surface.points)
    )
    extents = np.sort(np.ptp(surface.points, axis=0))
    return float(
        min(0.45 / np.quantile(rise / run, 0.995), max(0.12 * extents[1], 0.05 * extents[2] * mode.is_global))
    )


@dataclass(frozen=True, eq=False)
class Skin:
    """The cells cut into small facets along their shape functions. Walls share no points, so junctions stay sharp."""

    surface: Surface
    flat: Any  # the facets, undeformed
    functions: Array  # [point of a cell, node]
    merged: Array  # [cell × point of a cell]: its point of `flat`

    def sample(self, nodal: Array) -> Array:
        """From [cell, node, component] to the facets' points; the mean where cells differ."""
        values = (self.functions @ nodal).reshape(-1, nodal.shape[2])
        merged = self.merged
        return np.asarray(
            np.column_stack([np.bincount(merged, part) for part in values.T]) / np.bincount(merged)[:, None]
        )

    @cached_property
    def displacement(self) -> Array:
        return self.sample(self.surface.displacement[self.surface.cells])

    def moved(self, size: float) -> Any:
        mesh = self.flat.copy()
        mesh.points = self.flat.points + size * self.displacement
        return mesh


def build_skin(surface: Surface) -> Skin:
    import pyvista

    steps = int(np.clip(np.sqrt(FACETS / len(surface.cells)), 2, 6))
    line = np.linspace(-1, 1, steps + 1)
    places = np.stack(np.meshgrid(line, line, indexing="ij"), axis=2).reshape(-1, 2)
    functions = quad9_functions(places)[0]
    points = (functions @ surface.points[surface.cells]).reshape(-1, 3)
    near = np.rint(points / np.ptp(points, axis=0).max() * 1e7 + 0.123).astype(int)
    keys = np.column_stack([near, np.repeat(surface.wall, len(functions))])
    _, first, merged = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    grid = merged.reshape(-1, steps + 1, steps + 1)
    faces = np.stack([grid[:, :-1, :-1], grid[:, 1:, :-1], grid[:, 1:, 1:], grid[:, :-1, 1:]], axis=3)
    flat = pyvista.PolyData.from_regular_faces(points[first], faces.reshape(-1, 4))
    return Skin(surface, flat, functions, merged.ravel())


def sharp_edges(mesh: Any) -> Any:
    """Free edges and junctions; not the seams between the facets of a curved wall."""
    return mesh.clean(tolerance=1e-7, absolute=False).extract_feature_edges(35, manifold_edges=False)


def draw_field(
    plotter: Any, mesh: Any, values: Array, bar: str, colours: str, limits: tuple[float, float]
) -> None:
    scale = {
        "title": bar + "\n",
        "color": INK,
        "n_labels": 3,
        "fmt": "%.3g",
        "title_font_size": 26,
        "label_font_size": 24,
    }
    scale |= {"position_x": 0.45, "position_y": 0.03, "width": 0.22, "height": 0.11, "font_family": "arial"}
    plotter.add_mesh(
        mesh, scalars=values, cmap=colours, clim=limits, smooth_shading=True, ambient=0.5, diffuse=0.55, specular=0.1,
        nan_color="#bbbbbb",        scalar_bar_args=scale, name="walls", reset_camera=False, render=False,
    )  # fmt: skip
    plotter.add_mesh(
        sharp_edges(mesh), color=INK, line_width=2, name="edges", reset_camera=False, render=False
    )


def draw_mode(plotter: Any, skin: Skin, size: float) -> None:
    draw_field(
        plotter,
        skin.moved(size),
        values=np.linalg.norm(skin.displacement, axis=1),
        bar="Displacement / largest",
        colours="YlGnBu",
        limits=(0, 1),
    )
    if skin.surface.wedges is not None:
        _draw_ends(plotter, skin.surface, size)
    plotter.add_mesh(
        sharp_edges(skin.flat),
        color="#999999",
        line_width=1.5,
        name="outline",
        reset_camera=False,
        render=False,
    )


def solid_ends(surface: Surface) -> Array:
    """The six-node triangles that close a solid. Other surfaces have none."""
    if surface.wedges is None:
        return np.empty((0, 6), int)
    faces = surface.wedges[:, [(0, 1, 2, 6, 7, 8), (3, 4, 5, 9, 10, 11)]].reshape(-1, 6)
    x = surface.points[faces[:, 0], 0]
    return np.asarray(faces[(x == x.min()) | (x == x.max())])


def _draw_ends(plotter: Any, surface: Surface, size: float) -> None:
    import pyvista

    moved = surface.points + size * surface.displacement
    ends = pyvista.UnstructuredGrid({pyvista.CellType.QUADRATIC_TRIANGLE: solid_ends(surface)}, moved)
    plotter.add_mesh(ends, color="#8c8c8c", lighting=False, name="ends", reset_camera=False, render=False)


def draw_supports(plotter: Any, surface: Surface, size: float) -> None:
    """The held points of an imported mesh, darker where their rotations are held too, and its forces."""
    if surface.held is None or surface.forces is None:
        return
    is_clamped = surface.held[:, 3:].any(axis=1)
    for name, chosen, colour in (
        ("held", surface.held.any(axis=1) & ~is_clamped, HELD),
        ("clamped", is_clamped, INK),
    ):
        if chosen.any():
            plotter.add_points(
                surface.points[chosen].copy(), color=colour, point_size=13, name=name, render=False
            )
    key = "Green: held. Black: held against turning too."
    sizes = np.linalg.norm(surface.forces, axis=1)
    plotter.add_text(
        key + (" Red: loads." if sizes.any() else ""),
        position="lower_right",
        font_size=11,
        color=INK,
        name="key",
    )
    if not sizes.any():
        return
    loaded = np.flatnonzero(sizes > 0.05 * sizes.max())
    loaded = loaded[:: -(-len(loaded) // MAX_ARROWS)]
    # The buckled wall would hide a load that stayed behind, and an arrow in its own plane.
    places = (surface.points + size * surface.displacement)[loaded]
    plotter.add_points(places, color=LOADED, point_size=19, name="loaded", render=False)
    arrows = surface.forces[loaded] / sizes[loaded, None] * 0.1 * np.ptp(surface.points, axis=0).max()
    plotter.add_arrows(places - arrows, arrows, color=LOADED, name="forces", render=False)


def draw_stress(plotter: Any, skin: Skin, mode: Mode, name: str) -> None:
    multiplier, title = heading("Stress", STRESS, mode.units)
    values = multiplier * skin.sample(mode.surface.stresses[name][..., None])[:, 0]
    # The stress under a point load or at a sharp corner has no limit, and would take the whole scale.
    limit = max(float(np.quantile(np.abs(values), 0.995)), 0.01 * multiplier * mode.stress)
    draw_field(
        plotter, skin.flat.copy(), values=values, bar=title, colours="coolwarm", limits=(-limit, limit)
    )


def frame(plotter: Any, points: Array, text: str, aspect: float) -> None:
    """Look from the front and above, more along a long member, and fill the picture between caption and scale."""
    extents = np.ptp(points, axis=0)
    towards = VIEW * (np.clip(extents[0] / extents[1:].max() / 10, 1, 3), 1, 1)
    towards = towards * (1, 1, 2) if extents[2] < 0.3 * extents[1] else towards
    towards = towards / np.linalg.norm(towards)
    right = np.cross((0, 0, 1), towards)
    axes = np.array(
        [right / np.linalg.norm(right), np.cross(towards, right) / np.linalg.norm(right), towards]
    )
    seen = points @ axes.T
    (width, height, _) = np.ptp(seen, axis=0)
    centre = (seen.max(axis=0) + seen.min(axis=0)) / 2 @ axes
    plotter.enable_parallel_projection()
    plotter.camera_position = [centre + 3 * extents.max() * towards, centre, (0, 0, 1)]
    plotter.camera.parallel_scale = max(height / 0.76, width / aspect / 0.94) / 2
    plotter.reset_camera_clipping_range()
    words = plotter.add_text(
        text, position=(0.02, 0.89), viewport=True, font_size=14, color=INK, name="caption"
    )
    words.prop.SetLineSpacing(1.35)
    plotter.add_axes(color=INK, viewport=(0, 0.02, 0.12, 0.2))
