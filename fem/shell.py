"""A mesh's cells as elements: their stiffness, their membrane forces, and the work of those forces."""

import math
from typing import NamedTuple

import numpy as np

from ..model import Array, InputError
from ..model.section.material import without_poisson
from ..model.shell_mesh import QUAD9, SIDES, ShellMesh, lagrange, quad9_functions
from ..numerics.frontal.blocks import Block
from .element import (
    DRILLING,
    GAUSS,
    GAUSS_POINTS,
    NODES,
    THREE,
    TRANSLATIONS,
    TWO,
    UNKNOWNS,
    Matrices,
    element_matrices,
)

# Cells that meet at less than this angle are one smooth wall; at more, they form a junction.
SMOOTH = np.cos(np.radians(20))
CHUNK = 256
# The stiffness of what is rigid, in units of the stiffest wall's membrane stiffness.
PENALTY = 1e3
# Membrane forces that differ by less than this share of the largest differ by round-off. Their cells share G.
SAME_FORCE = 1e-8
GAUSS_TO_NODES = np.kron(*[lagrange(THREE, np.arange(-1.0, 2))[0]] * 2)[3 * QUAD9[:, 0] + QUAD9[:, 1] + 4]


def point_unknowns(points: Array) -> Array:
    """[..., freedom]."""
    return np.asarray(6 * points[..., None] + np.arange(6))


class Shell(NamedTuple):
    """The elements of a mesh. Cells that are alike share one kind of matrices."""

    mesh: ShellMesh
    unknowns: Array  # [cell, node, freedom]
    kind: Array  # [cell]
    matrices: Matrices  # [kind, ...]
    blocks: list[Block]  # of the stiffness

    def forces(self, displacement: Array) -> Array:
        """Membrane forces [cell, Gauss point, (L, T, LT)], tension positive."""
        translations = displacement[self.unknowns[:, :, :3]].reshape(-1, TRANSLATIONS, 1)
        return np.asarray((self.matrices.resultants[self.kind] @ translations).reshape(-1, GAUSS_POINTS, 3))

    def geometric(self, forces: Array) -> Block:
        """The forces work on the gradient of each of the three displacements alike."""
        steps = np.rint(forces.reshape(len(forces), -1) / (SAME_FORCE * np.abs(forces).max() or 1))
        examples, kind = distinct_rows(np.column_stack([steps, self.kind]))
        gradient = self.matrices.gradient[self.kind[examples]]
        area = self.matrices.area[self.kind[examples]]
        pushing = -forces[examples][..., [[0, 2], [2, 1]]] * area[..., None, None]
        rows = (len(examples), 2 * GAUSS_POINTS, NODES)
        matrices = gradient.reshape(rows).swapaxes(1, 2) @ (pushing @ gradient).reshape(rows)
        unknowns = self.unknowns[:, :, :3].swapaxes(1, 2).reshape(-1, NODES)
        return Block(unknowns, matrices, np.repeat(kind, 3), np.ones(len(unknowns)))

    def work(self, forces: Array, translations: Array) -> Array:
        """[cell, (L, T, LT)]: what each membrane force does on a mode with `translations` [point, 3]."""
        gradient = self.matrices.gradient[self.kind].reshape(-1, 2 * GAUSS_POINTS, NODES)
        slopes = gradient @ translations[self.mesh.cells]
        along, across = np.moveaxis(slopes.reshape(-1, GAUSS_POINTS, 2, 3), 2, 0)
        products = np.stack([along * along, across * across, 2 * along * across], axis=2).sum(axis=3)
        return np.asarray(-(forces * products * self.matrices.area[self.kind][..., None]).sum(axis=1))

    def stresses(self, forces: Array) -> dict[str, Array]:
        """At each cell's nodes, compression positive."""
        values = GAUSS_TO_NODES @ forces / self.mesh.thickness[:, None, None]
        return {"sigma_L": -values[..., 0], "sigma_T": -values[..., 1], "tau_LT": values[..., 2]}


def assemble_shell(
    mesh: ShellMesh,
    *,
    thick: bool,
    unknowns: Array | None = None,
    hard: Array | None = None,
    uniaxial: bool = False,
    drilling: float = DRILLING,
) -> Shell:
    """`unknowns` is [cell, node, freedom], where some are not the points' own.

    Thick walls are as firmly supported at the `hard` points as at a junction. `uniaxial` walls have no
    Poisson strain.
    """
    if unknowns is None:
        unknowns = point_unknowns(mesh.cells)
    nodes, directors, fibre, on_junction = cell_shapes(mesh, hard)
    A, D, S = panel_stiffnesses(mesh)
    if uniaxial:
        A = without_poisson(A)

    examples, kind = kinds_of_cell(nodes, directors, mesh.panel)
    chunks = []
    for cells in np.array_split(examples, math.ceil(len(examples) / CHUNK)):
        panel = mesh.panel[cells]
        chunks.append(
            element_matrices(
                nodes[cells],
                directors[cells],
                fibre[cells],
                A=A[panel],
                D=D[panel],
                S=S[panel] if thick else None,
                drilling=drilling,
            )
        )
    matrices = Matrices(*map(np.concatenate, zip(*chunks, strict=True)))
    blocks = [Block(unknowns.reshape(-1, UNKNOWNS), matrices.stiffness, kind, np.ones(len(nodes)))]
    if thick and on_junction.any():
        blocks.append(_hard_junctions(mesh, on_junction, PENALTY * S.max()))
    return Shell(mesh, unknowns, kind, matrices, blocks)


class CellShapes(NamedTuple):
    nodes: Array  # [cell, node, (x, y, z)], from the cell's centre
    directors: Array  # [cell, node, (x, y, z)]
    fibre: Array  # [cell, (x, y, z)]
    on_junction: Array  # [cell, node]: another wall meets it there, or the point is hard


def cell_shapes(mesh: ShellMesh, hard: Array | None) -> CellShapes:
    nodes = mesh.points[mesh.cells] - mesh.points[mesh.cells[:, 8:]]
    fibre = np.array([panel.fibre for panel in mesh.panels], float)[mesh.panel]
    directors, on_junction = _directors(mesh.cells, _normals(mesh, nodes, fibre))
    if hard is not None:
        on_junction |= np.isin(mesh.cells, hard)
    return CellShapes(nodes, directors, fibre, on_junction)


def panel_stiffnesses(mesh: ShellMesh) -> tuple[Array, ...]:
    """The fields of `PlateStiffness`, each as an array over the panels."""
    plates = [panel.material.plate(panel.t) for panel in mesh.panels]
    return tuple(np.array(part) for part in zip(*plates, strict=True))


def kinds_of_cell(nodes: Array, directors: Array, panel: Array) -> tuple[Array, Array]:
    """One cell of each kind, and each cell's kind. On a prismatic mesh most cells are alike."""
    cells = len(nodes)
    sizes = np.abs(nodes).max(axis=(1, 2))[:, None]
    traits = np.hstack(
        [nodes.reshape(cells, -1) / sizes, directors.reshape(cells, -1), np.log(sizes), panel[:, None]]
    )
    return distinct_rows(np.rint(traits * 1e11))


def distinct_rows(whole_numbers: Array) -> tuple[Array, Array]:
    """One row of each kind, and each row's kind."""
    rows = whole_numbers.astype(int, order="C")
    as_one = rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel()
    _, examples, kind = np.unique(as_one, return_index=True, return_inverse=True)
    return examples, kind


def _normals(mesh: ShellMesh, nodes: Array, fibre: Array) -> Array:
    tangents = quad9_functions(np.concatenate([QUAD9, GAUSS]))[1] @ nodes[:, None]
    normals = np.cross(tangents[:, :, 0], tangents[:, :, 1])
    sizes = np.linalg.norm(normals, axis=2, keepdims=True)

    def refuse(bad: Array, cause: str, remedy: str) -> None:
        if bad.any():
            cell = bad.argmax()
            place = ", ".join(f"{value:.5g}" for value in mesh.points[mesh.cells[cell, 8]])
            raise InputError(
                "mesh", f"the element of {mesh.panels[mesh.panel[cell]].name!r} at ({place}) {cause}", remedy
            )

    facing = (normals * normals[:, 8:9]).sum(axis=2).min(axis=1)
    refuse(
        facing <= 1e-6 * sizes.max(axis=(1, 2)) ** 2, "is collapsed, concave or folded over", "Mesh it again"
    )
    normals = normals / sizes
    lean = np.abs(normals @ fibre[..., None]).max(axis=(1, 2)) / np.linalg.norm(fibre, axis=1)
    refuse(
        lean > 0.95,
        "has its fibres along its normal",
        "Give its group a fibre direction that lies in the wall",
    )
    return np.asarray(normals[:, :9])


def _directors(cells: Array, normals: Array) -> tuple[Array, Array]:
    """At each node of each cell: the mean normal of its own smooth wall, and whether another wall meets it."""
    order = np.argsort(cells.ravel(), kind="stable")
    point = cells.ravel()[order]
    normal = normals.reshape(-1, 3)[order]
    total = normal.copy()
    on_junction = np.zeros(len(point), bool)
    for gap in range(1, np.bincount(point).max()):
        one = np.flatnonzero(point[gap:] == point[:-gap])
        cosine = (normal[one] * normal[one + gap]).sum(axis=1)
        sense = (np.sign(cosine) * (np.abs(cosine) > SMOOTH))[:, None]
        for here, there in ((one, one + gap), (one + gap, one)):
            total[here] += sense * normal[there]
            on_junction[here] |= sense[:, 0] == 0
    back = np.argsort(order)
    total /= np.linalg.norm(total, axis=1, keepdims=True)
    return total[back].reshape(normals.shape), on_junction[back].reshape(cells.shape)


def _hard_junctions(mesh: ShellMesh, on_junction: Array, stiffness: float) -> Block:
    """No transverse shear along a junction line: there the other wall's membrane holds the edge."""
    sides = mesh.cells[:, SIDES][on_junction[:, SIDES[:, 1]]]
    sides = sides[np.unique(sides[:, 1], return_index=True)[1]]
    nodes = mesh.points[sides] - mesh.points[sides[:, 1:2]]
    sizes = np.abs(nodes).max(axis=(1, 2))[:, None]
    examples, kind = distinct_rows(np.rint(np.hstack([nodes.reshape(-1, 9) / sizes, np.log(sizes)]) * 1e11))
    values, slopes = lagrange(np.arange(-1.0, 2), TWO)
    tangent = slopes @ nodes[examples]
    length = np.linalg.norm(tangent, axis=2)[..., None, None]
    along = tangent[..., None] / length
    sideways = (np.eye(3) - along * along.swapaxes(2, 3)) / length
    turning = np.cross(along.swapaxes(2, 3), np.eye(3)).swapaxes(2, 3)
    # u,s + t × θ at two points of each side: [side, point, (x, y, z), node, freedom].
    shear = np.concatenate(
        [
            sideways[:, :, :, None] * slopes[:, None, :, None],
            turning[:, :, :, None] * values[:, None, :, None],
        ],
        axis=4,
    )
    rows = (shear * length[..., None]).reshape(len(examples), 6, 18)
    count = len(sides)
    return Block(
        point_unknowns(sides).reshape(count, 18),
        rows.swapaxes(1, 2) @ rows,
        kind,
        np.full(count, stiffness),
    )
