"""How much of their strength the walls' faces and the junctions use.

Forces and moments go from the Gauss points to the nodes, and are averaged there within each smooth wall. They are
not read within a fixed distance of a singular point, and are read closely just outside it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...model import Array, InputError, Material
from ...model.nonlinear import JunctionStrength
from ...model.section.material import STRENGTHS
from ...model.shell_mesh import quad9_functions
from ..shell import GAUSS_TO_NODES, distinct_rows, panel_stiffnesses
from .cells import DIRECTOR
from .equations import Equations

CAUSES = (
    "tension along the member",
    "compression along the member",
    "tension across the wall",
    "compression across the wall",
    "shear in the wall",
)
JUNCTION_CAUSES = ("moment on the junction", "tension on the junction", "shear on the junction")
# In unchecked radii.
BESIDE = 0.25
_ACROSS_CELL = np.linspace(-1, 1, 9)
CLOSE_SHAPES = quad9_functions(np.array([(r, s) for r in _ACROSS_CELL for s in _ACROSS_CELL]))[0]


class Checked(NamedTuple):
    """What is checked, and against what."""

    criterion: str
    materials: Sequence[Material | None]  # [panel]: None where its faces are not checked
    usual_radius: float
    singular: Array  # [singular point, (x, y, z)]
    radius: Array  # [singular point]: of the sphere round it that is not checked
    on_junction: Array | None = None  # [cell, node]: on the edge of a wall that a junction carries
    junction: JunctionStrength | None = None


class Reading(NamedTuple):
    """The worst probe of one state."""

    failure_index: float
    cause: str
    panel: int
    place: Array
    values: dict[str, float]
    of_points: Array  # the index at each point, or −1
    strain: float  # the largest at any face


@dataclass(frozen=True, eq=False)
class Probes:
    """The first probes are the averaged nodes; the rest lie within cells near singular points."""

    equations: Equations
    checked: Checked
    node: Array  # [cell, node]: its averaged node
    point: Array  # [averaged node]
    close_cells: Array
    places: Array  # [probe, (x, y, z)]
    panel: Array  # [probe]
    is_clear: Array  # [probe]: of all singular points
    on_junction: Array  # [probe]
    strengths: Array  # [panel, strength], infinite where there is none

    @property
    def has_strengths(self) -> bool:
        return bool(np.isfinite(self.strengths).any() or self.checked.junction)

    def resultants(self, strains: Array) -> tuple[Array, Array]:
        """The forces and the moments (L, T, LT) at the Gauss points."""
        equations = self.equations
        mesh = equations.structure.mesh
        A, D, _ = panel_stiffnesses(mesh)
        stretch, curvature = equations.recovery.strains(equations.cells.kind, equations.split(strains)[0])
        return stretch @ A[mesh.panel], curvature @ D[mesh.panel]

    def _at_probes(self, at_gauss: Array) -> Array:
        at_nodes = (GAUSS_TO_NODES @ at_gauss).reshape(self.node.size, -1)
        sums = np.column_stack([np.bincount(self.node.ravel(), column) for column in at_nodes.T])
        averaged = sums / np.bincount(self.node.ravel())[:, None]
        close = CLOSE_SHAPES @ averaged[self.node[self.close_cells]]
        return np.concatenate([averaged, close.reshape(-1, averaged.shape[1])])

    def read(self, strains: Array) -> Reading:
        mesh = self.equations.structure.mesh
        forces, moments = np.hsplit(self._at_probes(np.dstack(self.resultants(strains))), 2)
        t = np.array([panel.t for panel in mesh.panels])[self.panel, None]
        faces = forces / t + np.array([1, -1])[:, None, None] * 6 * moments / t**2
        shares = _shares(faces, self.strengths[self.panel])
        of_faces = shares.max(axis=2)
        if self.checked.criterion == "tsai-wu":
            of_faces = _tsai_wu(faces, self.strengths[self.panel])
        on_edge = np.column_stack([np.abs(moments[:, 1]), forces[:, 1], np.abs(forces[:, 2])])
        edge_shares = _junction_shares(on_edge, self.checked.junction) * self.on_junction[:, None]
        # A moment and a pull both open the junction, so they add.
        of_edges = np.hypot(edge_shares[:, 0] + edge_shares[:, 1], edge_shares[:, 2])

        is_wall = np.array([material is not None for material in self.checked.materials])[self.panel]
        is_checked = self.is_clear & (is_wall | self.on_junction)
        index = np.where(is_checked, np.maximum(of_faces.max(axis=0), of_edges), -1.0)
        # The first near-largest, so that a symmetric member names the same place each time.
        worst = int(np.argmax(index >= index.max() - 1e-6 * abs(index.max())))
        if of_edges[worst] > of_faces[:, worst].max():
            cause = JUNCTION_CAUSES[edge_shares[worst].argmax()]
            values = dict(zip(("moment", "tension", "shear"), on_edge[worst].tolist(), strict=True))
        else:
            face = of_faces[:, worst].argmax()
            cause = CAUSES[shares[face, worst].argmax()]
            along, across, shear = faces[face, worst].tolist()
            values = {"sigma_L": -along, "sigma_T": -across, "tau_LT": abs(shear)}
        of_points = np.full(len(mesh.points), -1.0)
        np.maximum.at(of_points, self.point, index[: len(self.point)])
        moduli = np.array(
            [(each.material.E_L, each.material.E_T, 2 * each.material.G_LT) for each in mesh.panels]
        )
        return Reading(
            failure_index=max(float(index.max()), 0.0),
            cause=cause,
            panel=int(self.panel[worst]),
            place=self.places[worst],
            values=values,
            of_points=of_points,
            strain=float(np.abs(faces / moduli[self.panel])[:, self.is_clear & is_wall].max(initial=0)),
        )


def place_probes(equations: Equations, checked: Checked) -> Probes:
    mesh = equations.structure.mesh
    directors = equations.cells.fields[equations.cells.kind, DIRECTOR].reshape(-1, 3)
    of_cells = np.repeat(mesh.panel, 9)
    examples, node = distinct_rows(np.column_stack([mesh.cells.ravel(), of_cells, np.rint(directors * 997)]))
    point = mesh.cells.ravel()[examples]

    nodes = mesh.points[mesh.cells]
    reach = np.linalg.norm(nodes - nodes[:, 8:], axis=2).max(axis=1)
    clearance = _clearance(nodes[:, 8], checked)
    close_cells = np.flatnonzero(np.abs(clearance) < reach)
    places = np.concatenate([mesh.points[point], (CLOSE_SHAPES @ nodes[close_cells]).reshape(-1, 3)])
    on_junction = np.zeros(len(places), bool)
    if checked.junction and checked.on_junction is not None:
        close = (checked.on_junction[close_cells] @ np.abs(CLOSE_SHAPES).T) > np.abs(CLOSE_SHAPES).sum(
            axis=1
        ) - 1e-9
        on_junction = np.concatenate([checked.on_junction.ravel()[examples], close.ravel()])
    is_clear = _clearance(places, checked) >= 0
    if not is_clear.any():
        raise InputError(
            "nonlinear",
            "the whole model lies too near its point loads, supports or corners for any stress to be checked",
            "Spread the loads and the supports, or make it longer",
        )
    return Probes(
        equations=equations,
        checked=checked,
        node=node.reshape(-1, 9),
        point=point,
        close_cells=close_cells,
        places=places,
        panel=np.concatenate([of_cells[examples], np.repeat(mesh.panel[close_cells], len(CLOSE_SHAPES))]),
        is_clear=is_clear,
        on_junction=on_junction,
        strengths=np.array(
            [[getattr(material, key, None) or np.inf for key in STRENGTHS] for material in checked.materials]
        ),
    )


def strength_warnings(checked: Checked) -> list[str]:
    materials = [material for material in checked.materials if material]
    missing = [key for key in STRENGTHS if any(getattr(material, key) is None for material in materials)]
    if missing and checked.criterion == "tsai-wu":
        raise InputError(
            f"material.{missing[0]}",
            "this is missing, and Tsai-Wu needs all five strengths",
            f"Give {', '.join(missing)}",
        )
    if not any(getattr(material, key) for material in materials for key in STRENGTHS):
        return [
            f"The walls have no strengths, so they may break before any load here. Give {', '.join(STRENGTHS)}."
        ]
    if missing:
        causes = ", ".join(CAUSES[STRENGTHS.index(key)] for key in missing)
        return [
            f"Without {', '.join(missing)}, these failures are not checked, and may come first: {causes}."
        ]
    return []


def is_beside_unchecked(place: Array, checked: Checked) -> bool:
    return bool(_clearance(place[None], checked)[0] < BESIDE * checked.usual_radius)


def _clearance(places: Array, checked: Checked) -> Array:
    """How far each place lies outside the nearest unchecked sphere."""
    clearance = np.full(len(places), np.inf)
    for centre, radius in zip(checked.singular, checked.radius, strict=True):
        clearance = np.minimum(clearance, np.linalg.norm(places - centre, axis=1) - radius * (1 - 1e-9))
    return clearance


def _shares(faces: Array, strengths: Array) -> Array:
    """[face, probe, strength], from stresses [face, probe, (L, T, LT)] with tension positive."""
    along, across, shear = np.moveaxis(faces, 2, 0)
    return np.asarray(np.dstack([along, -along, across, -across, np.abs(shear)]) / strengths)


def _tsai_wu(faces: Array, strengths: Array) -> Array:
    """The stress as a share of the failing one in the same direction, with F₁₂ = −√(F₁₁·F₂₂)/2."""
    along, across, shear = np.moveaxis(faces, 2, 0)
    by_Lt, by_Lc, by_Tt, by_Tc, by_V = 1 / strengths.T
    linear = along * (by_Lt - by_Lc) + across * (by_Tt - by_Tc)
    along = along * np.sqrt(by_Lt * by_Lc)
    across = across * np.sqrt(by_Tt * by_Tc)
    quadratic = along**2 - along * across + across**2 + (shear * by_V) ** 2
    return np.asarray((linear + np.sqrt(linear**2 + 4 * quadratic)) / 2)


def _junction_shares(on_edge: Array, strength: JunctionStrength | None) -> Array:
    strengths = [getattr(strength, key, None) or np.inf for key in ("moment", "tension", "shear")]
    return np.asarray(np.maximum(on_edge, 0) / strengths)
