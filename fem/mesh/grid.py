"""The mesh of a member: a ring of points round the section, repeated at stations along it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model import Array, Member, Section
from ...model.section.geometry import Geometry
from ...model.section.rigid import rigid_fit
from ...model.shell_mesh import Panel, quad9_cells
from ...modes.classify import Classifier, build_classifier
from ...modes.constrained import distorting_forces
from .battens import backs, batten_panels, mesh_batten
from .holes import Opening, ring
from .layout import Layout


def with_middles(cuts: Array) -> Array:
    return np.interp(np.arange(2 * len(cuts) - 1) / 2, np.arange(len(cuts)), cuts)


def simpson(places: Array) -> Array:
    """What each node of a row of three-node sides carries of a unit load per length."""
    weights = np.zeros(len(places))
    sizes = np.diff(places[::2])
    weights[1::2] = 4 * sizes / 6
    weights[:-1:2] += sizes / 6
    weights[2::2] += sizes / 6
    return weights


@dataclass(frozen=True, eq=False)
class Grid:
    """A sample is one point of one wall in the ring; a junction has a sample for each of its walls."""

    member: Member
    x: Array  # [station]
    wall: Array  # [sample]
    fraction: Array  # [sample]: of its wall's width
    weight: Array  # [sample]: for quadrature across its wall
    place: Array  # [sample, (y, z)]
    points: Array  # [point, (x, y, z)]
    cells: Array  # [cell, node]
    panel: Array  # [cell]
    panels: list[Panel]  # the walls, then the stiffeners, then the plates of the battens
    present: Array  # [station, sample]: not in a hole
    samples: Array  # [station, sample]: its point, or in a hole the nearest one that exists
    nodes: Array  # [station, node of the section]: its point

    @property
    def section(self) -> Section:
        return self.member.section

    @cached_property
    def body(self) -> Array:
        """[sample]."""
        return np.asarray(self.section.body[self.section.geometry.ends[self.wall, 0]])

    @cached_property
    def classifier(self) -> Classifier:
        can_distort = bool(distorting_forces(self.section).size)
        return build_classifier(self.section, self.wall, self.fraction, self.weight, can_distort=can_distort)

    @cached_property
    def fit(self) -> Array:
        return rigid_fit(self.section, self.wall, self.fraction, self.weight)

    @property
    def batten_cells(self) -> list[Array]:
        """The cells of each batten."""
        if self.member.battens is None:
            return []
        x = self.points[self.cells[:, 8], 0]
        in_pack = self.panel >= len(self.section.walls)
        spans = self.member.battens.spans(self.member.length)
        return [np.flatnonzero(in_pack & (start < x) & (x < end)) for start, end in spans]

    def station(self, x: float) -> int:
        return int(np.abs(self.x - x).argmin())

    def sampled(self, values: Array) -> Array:
        """From [point, ...] to [station, sample, ...], straight across any hole."""
        field = values[self.samples]
        for station in np.flatnonzero(~self.present.all(axis=1)):
            solid = np.flatnonzero(self.present[station])
            missing = np.flatnonzero(~self.present[station])
            after = solid[np.searchsorted(solid, missing)]
            before = solid[np.searchsorted(solid, missing) - 1]
            share = (self.fraction[missing] - self.fraction[before]) / (
                self.fraction[after] - self.fraction[before]
            )
            step = field[station, after] - field[station, before]
            field[station, missing] = field[station, before] + (share * step.T).T
        return np.asarray(field)

    def rigid_motion(self, station: int, body: int) -> Array:
        """Rows that give y and z of a body's shear centre and its twist from the samples: [3, sample, (y, z)]."""
        present = self.present[station]
        fit = self.fit
        if not present.all():
            fit = rigid_fit(self.section, self.wall, self.fraction, self.weight * present)
        radius = self.section.bodies[body].properties.polar_radius
        return np.asarray(
            fit[3 * body : 3 * body + 3].reshape(3, -1, 2) / np.array([1, 1, radius])[:, None, None]
        )


def build_grid(member: Member, layout: Layout, openings: list[Opening]) -> Grid:
    section = member.section
    geometry = section.geometry
    x = with_middles(layout.along)
    fractions = [with_middles(cuts) for cuts in layout.across]
    wall = np.repeat(np.arange(len(fractions)), [len(across) for across in fractions])
    fraction = np.concatenate(fractions)
    place = geometry.at(wall, fraction)
    points, samples, nodes = _rings(geometry, x, wall, fraction, place)

    panels = []
    cells = []
    for number, plate in enumerate(section.walls):
        panels.append(Panel(plate.name or f"wall {number + 1}", plate.t, plate.material))
        points, wall_cells = _mesh_wall(
            points,
            samples[:, wall == number],
            geometry=geometry,
            wall=number,
            x=x,
            s=fractions[number] * geometry.width[number],
            openings=[opening for opening in openings if opening.wall == number],
        )
        cells.append(wall_cells)
    for stiffener in member.stiffeners:
        material = stiffener.material or section.walls[0].material
        panels.append(Panel(f"stiffener at {stiffener.x:g}", stiffener.t, material, (0.0, 0.0, 1.0)))
        station = np.abs(x - stiffener.x).argmin()
        points, plate_cells = _mesh_stiffener(points, samples[station], x[station], place, geometry.size)
        cells.append(plate_cells)
    if member.battens:
        left, right = backs(section)
        panels += batten_panels(member, simpson(fractions[left]))
        packs = []
        for span in member.battens.spans(member.length):
            first, last = np.abs(x[::2, None] - span).argmin(axis=0) * 2
            along = samples[first : last + 1]
            points, pack_cells = mesh_batten(points, along[:, wall == left], along[:, wall == right])
            packs.append(pack_cells)
        cells += list(np.concatenate(packs, axis=1))

    is_used, renumbered = _without_holes(points, np.concatenate(cells), samples)
    return Grid(
        member=member,
        x=x,
        wall=wall,
        fraction=fraction,
        weight=np.concatenate([simpson(across) for across in fractions]),
        place=place,
        points=points[is_used],
        cells=renumbered[np.concatenate(cells)],
        panel=np.repeat(np.arange(len(cells)), [len(of_panel) for of_panel in cells]),
        panels=panels,
        present=is_used[samples],
        samples=renumbered[samples],
        nodes=renumbered[nodes],
    )


def _rings(
    geometry: Geometry, x: Array, wall: Array, fraction: Array, place: Array
) -> tuple[Array, Array, Array]:
    """The points of a ring at each station; which of them are the samples; and which are the section's nodes."""
    nodes = len(geometry.points)
    is_inner = (fraction > 0) & (fraction < 1)
    in_ring = np.where(is_inner, nodes + np.cumsum(is_inner) - 1, geometry.ends[wall, fraction.astype(int)])
    outline = np.concatenate([geometry.points, place[is_inner]])
    rings = np.arange(len(x) * len(outline)).reshape(len(x), -1)
    points = np.column_stack([np.repeat(x, len(outline)), np.tile(outline, (len(x), 1))])
    return points, rings[:, in_ring], rings[:, :nodes]


def _mesh_wall(
    points: Array, grid: Array, *, geometry: Geometry, wall: int, x: Array, s: Array, openings: list[Opening]
) -> tuple[Array, Array]:
    """The `points` with those round circular holes added, and the wall's cells. `grid` is its points at (x, s)."""
    solid = np.ones((len(x) // 2, len(s) // 2), bool)
    rings = []
    for opening in openings:
        i, k = np.abs(x[::2, None] - opening.span).argmin(axis=0)
        j, m = np.abs(s[::2, None] - opening.band).argmin(axis=0)
        solid[i:k, j:m] = False
        if opening.radius:
            along = np.arange(2 * i, 2 * k)
            across = np.arange(2 * j, 2 * m)
            rows = np.concatenate([along, 0 * across + 2 * k, along[::-1] + 1, 0 * across + 2 * i])
            columns = np.concatenate([0 * along + 2 * j, across, 0 * along + 2 * m, across[::-1] + 1])
            new, cells = ring(
                opening, grid[rows, columns], np.column_stack([x[rows], s[columns]]), len(points)
            )
            places = geometry.at(np.array(wall), new[:, 1] / geometry.width[wall])
            points = np.concatenate([points, np.column_stack([new[:, 0], places])])
            rings.append(cells)
    return points, np.concatenate([quad9_cells(grid)[solid.ravel()], *rings])


def _mesh_stiffener(
    points: Array, samples: Array, x: float, place: Array, size: float
) -> tuple[Array, Array]:
    """The `points` with more, and the cells of a plate that bounds the section and is joined to its `samples`."""
    lines = []
    index = []
    for values in place.T:
        ordered = np.sort(values)
        lines.append(ordered[np.append(True, np.diff(ordered) > 1e-7 * size)])
        index.append(np.abs(values[:, None] - lines[-1]).argmin(axis=1))
    places = np.stack(np.meshgrid(*lines, indexing="ij"), axis=2)
    grid = len(points) + np.arange(places[..., 0].size).reshape(places.shape[:2])
    grid[index[0], index[1]] = samples
    new = np.column_stack([np.full(grid.size, x), places.reshape(-1, 2)])
    return np.concatenate([points, new]), quad9_cells(grid)


def _without_holes(points: Array, cells: Array, samples: Array) -> tuple[Array, Array]:
    """Which points the cells use, and each point's new number. One in a hole takes that of its nearest."""
    is_used = np.bincount(cells.ravel(), minlength=len(points)) > 0
    number = np.cumsum(is_used) - 1
    if not is_used[samples].all():
        from scipy.spatial import KDTree

        number[~is_used] = KDTree(points[is_used]).query(points[~is_used])[1]
    return is_used, number
