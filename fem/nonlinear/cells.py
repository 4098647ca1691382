"""The nine-node shell with Green's strains, which no rigid motion changes.

With x the moved surface, and d, g₁ and g₂ the director and the fibre axes as each node's rotation turns them:

    membrane   ε_ij = x,i · x,j / 2
    bending    κ_ij = sym(x,i · d,j)
    shear      γ_i  = x,i · d
    spin       ω    = (x,2 · g₁ − x,1 · g₂) / 2

each less its value in the imperfect shape. They are sampled where the linear element samples them, and it is
their first-order part. Every strain is a sum of terms (Σ left × x) · (Σ right × field) over the nodes.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model import Array
from ...model.shell_mesh import QUAD9, SIDES, ShellMesh, quad9_functions
from .. import element
from ..element import CENTRE, GAUSS, GAUSS_POINTS, TWO, TYING, WEIGHTS, Sampling, sample
from ..shell import CHUNK, PENALTY, cell_shapes, distinct_rows, kinds_of_cell, panel_stiffnesses

POSITION, DIRECTOR, ALONG, ACROSS = range(4)
FIELDS = 4
# The sampled strains of a cell, in order. The last are the shear along each side, which a junction prevents.
MEMBRANE = slice(0, 16)
SHEAR = slice(16, 28)
BENDING = slice(28, 55)
SPIN = slice(55, 64)
ON_SIDES = slice(64, 72)
SAMPLES = 72
# In the linear element's units, and stiffer than there. A support's moment couples the idle rotation to the others,
# and would buckle one that is too soft.
DRILLING = 0.1
# The most samples that one stress depends on.
WIDEST = 16
SIDE_PLACES = QUAD9[SIDES[:, 1], None] + TWO[:, None] * (QUAD9[SIDES[:, 1], None] == 0)


class Terms(NamedTuple):
    sample: Array  # [term]: the strain that it adds to
    field: Array  # [term]
    left: Array  # [kind, term, node]
    right: Array  # [kind, term, node]


class Cells(NamedTuple):
    """What the kernels need. Cells that are alike in the perfect shape are of one kind."""

    unknowns: Array  # [cell, node, freedom]
    rotation: Array  # [cell, node]: its row of the rotations' tables
    kind: Array  # [cell]
    fields: Array  # [kind, field, node, (x, y, z)], before any motion
    terms: Terms
    moduli: Array  # [kind, sample, column]: the stress of a sample, from the strains of its group
    group: Array  # [sample, (first, stop)]


class Recovery(NamedTuple):
    """From the sampled strains to the strains (L, T, LT) at the Gauss points."""

    membrane: Array  # [kind, Gauss point, 3, sample]

    def strains(self, kind: Array, sampled: Array) -> tuple[Array, Array]:
        """The stretch and the curvature, each [cell, Gauss point, 3]."""
        stretch = (self.membrane[kind] @ sampled[:, None, MEMBRANE, None])[..., 0]
        return stretch, sampled[:, BENDING].reshape(-1, GAUSS_POINTS, 3)


class _Part(NamedTuple):
    """Terms that add to the same samples."""

    samples: Array
    field: int
    left: Array  # [cell or 1, sample, node]
    right: Array


def build_cells(
    mesh: ShellMesh, unknowns: Array, rotation: Array, *, thick: bool, hard: Array | None = None
) -> tuple[Cells, Recovery]:
    nodes, directors, fibre, on_junction = cell_shapes(mesh, hard)
    A, D, S = panel_stiffnesses(mesh)
    is_hard = on_junction[:, SIDES[:, 1]] & thick
    examples, kind = distinct_rows(np.column_stack([kinds_of_cell(nodes, directors, mesh.panel)[1], is_hard]))
    chunks = []
    for cells in np.array_split(examples, math.ceil(len(examples) / CHUNK)):
        shape = nodes[cells], directors[cells], fibre[cells]
        panel = mesh.panel[cells]
        gauss = sample(*shape, GAUSS)
        area = gauss.area * WEIGHTS
        of_wall = element.wall_moduli(
            A[panel], D[panel], S[panel] if thick else None, area.sum(axis=1), DRILLING
        )
        parts = [*_tied_parts(*shape, gauss), *_gauss_parts(gauss), _side_part()]
        full = (len(cells), 1, 1)
        stretch, shear = _from_tying_points(gauss)
        chunks.append(
            (
                _fields(*shape),
                np.concatenate([part.left * np.ones(full) for part in parts], axis=1),
                np.concatenate([part.right * np.ones(full) for part in parts], axis=1),
                _moduli(of_wall, area, stretch, shear, on_sides=is_hard[cells] * PENALTY * S.max()),
                stretch,
            )
        )
    fields, left, right, moduli, stretch = map(np.concatenate, zip(*chunks, strict=True))
    terms = Terms(
        sample=np.concatenate([part.samples for part in parts]),
        field=np.concatenate([np.full(len(part.samples), part.field) for part in parts]),
        left=left,
        right=right,
    )
    built = Cells(
        unknowns=np.ascontiguousarray(unknowns),
        rotation=np.ascontiguousarray(rotation),
        kind=kind.ravel(),
        fields=fields,
        terms=terms,
        moduli=moduli,
        group=_groups(),
    )
    return built, Recovery(stretch)


def _numbers(samples: slice) -> Array:
    return np.arange(samples.start, samples.stop)


def _fields(nodes: Array, directors: Array, fibre: Array) -> Array:
    across = np.cross(directors, fibre[:, None])
    across /= np.linalg.norm(across, axis=2, keepdims=True)
    return np.stack([nodes, directors, np.cross(across, directors), across], axis=1)


def _tied_parts(nodes: Array, directors: Array, fibre: Array, gauss: Sampling) -> list[_Part]:
    """The membrane strains along the axes of the cell's centre, and the shear strains along r and s."""
    parts = []
    stretches = np.split(_numbers(MEMBRANE), [6, 12])
    shears = np.split(_numbers(SHEAR), 2)
    for direction, (places, _) in enumerate(TYING):
        tied = sample(nodes, directors, fibre, places)
        to_centre = gauss.jacobian[:, CENTRE, None] @ np.linalg.inv(tied.jacobian)
        slopes = to_centre @ tied.slopes
        if direction == 2:
            parts.append(_Part(stretches[direction], POSITION, slopes[:, :, 0], slopes[:, :, 1]))
            continue
        # With the slope split into its working part w and the rest p, this is (w + p)²/2 less p²/2.
        working = (to_centre @ element.working_slopes(gauss, places))[:, :, direction]
        parts.append(_Part(stretches[direction], POSITION, working, slopes[:, :, direction] - working / 2))
        parts.append(_Part(shears[direction], DIRECTOR, tied.slopes[:, direction], tied.values))
    return parts


def _gauss_parts(gauss: Sampling) -> list[_Part]:
    along, across = np.moveaxis(gauss.gradient, 2, 0)
    lengthwise, crosswise, twisting = _numbers(BENDING).reshape(-1, 3).T
    return [
        _Part(lengthwise, DIRECTOR, along, along),
        _Part(crosswise, DIRECTOR, across, across),
        _Part(twisting, DIRECTOR, along, across),
        _Part(twisting, DIRECTOR, across, along),
        _Part(_numbers(SPIN), ALONG, across / 2, gauss.values),
        _Part(_numbers(SPIN), ACROSS, -along / 2, gauss.values),
    ]


def _side_part() -> _Part:
    values, slopes = quad9_functions(SIDE_PLACES.reshape(-1, 2))
    direction = np.repeat(QUAD9[SIDES[:, 1], 0] != 0, 2).astype(int)
    return _Part(_numbers(ON_SIDES), DIRECTOR, slopes[np.arange(len(slopes)), direction], values)


def _from_tying_points(gauss: Sampling) -> tuple[Array, Array]:
    """The membrane and the shear strains at the Gauss points: [cell, Gauss point, strain, sample]."""
    spread = np.zeros((GAUSS_POINTS, 3, WIDEST))
    first = 0
    for direction, (places, to_gauss) in enumerate(TYING):
        spread[:, direction, first : first + len(places)] = to_gauss
        first += len(places)
    to_fibres = np.linalg.inv(element.to_covariant(gauss.jacobian[:, CENTRE]))
    return to_fibres[:, None] @ spread, np.linalg.inv(gauss.jacobian) @ spread[:, :2, : len(_numbers(SHEAR))]


def _moduli(of_wall: Array, area: Array, stretch: Array, shear: Array, *, on_sides: Array) -> Array:
    moduli = np.zeros((len(area), SAMPLES, WIDEST))
    weight = area[..., None, None]
    for samples, strains, spread in ((MEMBRANE, element.MEMBRANE, stretch), (SHEAR, element.SHEAR, shear)):
        stresses = of_wall[:, None, strains, strains] @ spread * weight
        moduli[:, samples, : spread.shape[3]] = (spread.swapaxes(2, 3) @ stresses).sum(axis=1)
    bending = of_wall[:, None, element.BENDING, element.BENDING] * weight
    moduli[:, BENDING, :3] = bending.reshape(len(area), -1, 3)
    moduli[:, SPIN, 0] = of_wall[:, element.SPIN, element.SPIN, None] * area
    moduli[:, ON_SIDES, 0] = np.repeat(on_sides, 2, axis=1)
    return moduli


def _groups() -> Array:
    group = np.arange(SAMPLES)[:, None] + (0, 1)
    for samples in (MEMBRANE, SHEAR):
        group[samples] = samples.start, samples.stop
    group[BENDING] = np.repeat(_numbers(BENDING)[::3], 3)[:, None] + (0, 3)
    return group
