"""Kernels that split a wave into a rigid motion of the section and the rest, and measure both.

A wall that slides in its own plane is a girder. With u the warping at the nodes and s each wall's slide,
twice the girders' energy is k² times

    k²·∫E·t·u² + Σ (G·t/b)·(Δu + b·s)²

where u takes the value that makes it least. As plates, the walls add k²·∫D11·w². Here a "strain" is scaled so
that its square is its energy.
"""

import math
from typing import NamedTuple

import numpy as np

from ..model.base.frozen import Array
from ..numerics.compiled import inner_kernel, kernel

WALL = np.dtype(
    [
        *((name, int) for name in ("first", "last", "body")),
        # Of its first node: from its body's pole, in polar radii. And the same from there to its last.
        *((name, float) for name in ("arm_y", "arm_z", "reach_y", "reach_z")),
        *((name, float) for name in ("cos", "sin", "width", "area")),
        ("stretching", float),  # E·t·b
        ("shearing", float),  # G·t/b
        ("bending", float),  # D11·b
        ("slides", float),  # 1 where its slide counts, else 0
        ("first_on_line", float),
        ("last_on_line", float),
    ]
)
# What is measured. A size is a mean square over the section.
RIGID_SIZE, REST_SIZE, RIGID_GIRDERS, REST_GIRDERS, RIGID_ENERGY, REST_ENERGY = range(6)
SWAY_Y, SWAY_Z, TWIST, WHOLE_SIZE, ON_LINES, LINE_SAMPLES = range(6, 12)
MEASURES = 12
# The girders' strains in each wall: its mean stretch, its bending in its own plane, and its shear.
PER_WALL = 3


class Sampled(NamedTuple):
    """A section, and the samples at which its motion is known."""

    walls: Array  # of WALL
    links: Array  # [link, node]: the strain of each link along the member, under a unit warping
    wall: Array  # [sample]
    fraction: Array  # [sample]
    weight: Array  # [sample]


def measure(section: Sampled, bodies: int, fields: Array, wavenumber: float) -> list[float]:
    """`fields` is [part of the mode, sample, (y, z)], and the parts' squares add."""
    nodes = section.links.shape[1]
    motions = 3 * bodies
    strains = PER_WALL * len(section.walls) + len(section.links) + len(section.wall)
    measures = np.zeros(MEASURES)
    _measure(
        section,
        fields,
        wavenumber,
        np.zeros((nodes + 1, nodes)),
        np.zeros((motions + 1, motions)),
        np.zeros((motions, len(section.wall), 2)),
        np.empty((motions + 1, strains)),
        measures,
    )
    return list(measures.tolist())


@kernel
def _measure(
    section: Sampled, fields: Array, wavenumber: float,
    network: Array, gram: Array, rigid: Array, strains: Array, measures: Array,
) -> None:  # fmt: skip
    """The last rows of `network` and `gram` are room for a solution, and that of `strains` is the mode's."""
    motions = len(rigid)
    rows = strains.shape[1]
    _factorise_network(section, wavenumber, network)
    _fill_rigid(section, rigid)
    for motion in range(motions):
        _fill_strains(section, rigid[motion], wavenumber, network, strains[motion])
    for motion in range(motions):
        for row in range(rows):
            if strains[motion, row]:
                for other in range(motion, motions):
                    gram[motion, other] += strains[motion, row] * strains[other, row]
    _factorise(gram)

    amplitudes = gram[motions]
    for part in range(len(fields)):
        _fill_strains(section, fields[part], wavenumber, network, strains[motions])
        for motion in range(motions):
            total = 0.0
            for row in range(rows):
                total += strains[motion, row] * strains[motions, row]
            amplitudes[motion] = total
        _solve(gram)
        for motion in range(motions):
            measures[SWAY_Y + motion % 3] += amplitudes[motion] ** 2
        _add_energies(strains, amplitudes, rows - len(section.wall), measures)
        _add_sizes(section, fields[part], rigid, amplitudes, measures)


@inner_kernel
def _fill_rigid(section: Sampled, rigid: Array) -> None:
    for sample in range(len(section.wall)):
        wall = section.walls[section.wall[sample]]
        sway_y = 3 * wall.body
        rigid[sway_y, sample, 0] = rigid[sway_y + 1, sample, 1] = 1.0
        rigid[sway_y + 2, sample, 0] = -wall.arm_z - section.fraction[sample] * wall.reach_z
        rigid[sway_y + 2, sample, 1] = wall.arm_y + section.fraction[sample] * wall.reach_y


@inner_kernel
def _factorise_network(section: Sampled, wavenumber: float, network: Array) -> None:
    """The girders' stiffness against the warping at the nodes."""
    for number in range(len(section.walls)):
        wall = section.walls[number]
        stretching = wavenumber**2 * wall.stretching / 6
        network[wall.first, wall.first] += 2 * stretching + wall.shearing
        network[wall.last, wall.last] += 2 * stretching + wall.shearing
        network[min(wall.first, wall.last), max(wall.first, wall.last)] += stretching - wall.shearing
    links = section.links
    for link in range(len(links)):
        for i in range(links.shape[1]):
            for j in range(i, links.shape[1] if links[link, i] else 0):
                network[i, j] += links[link, i] * links[link, j]
    _factorise(network)


@inner_kernel
def _fill_strains(section: Sampled, field: Array, wavenumber: float, network: Array, strains: Array) -> None:
    """Those of the walls as girders, of the links, and of each sample as a plate."""
    walls = section.walls
    links = section.links
    first_plate = len(strains) - len(field)
    for row in range(first_plate):
        strains[row] = 0.0
    for sample in range(len(field)):
        wall = walls[section.wall[sample]]
        weight = section.weight[sample]
        along = field[sample, 0] * wall.cos + field[sample, 1] * wall.sin
        across = field[sample, 1] * wall.cos - field[sample, 0] * wall.sin
        strains[PER_WALL * section.wall[sample]] += wall.slides * weight * wall.width * along
        strains[first_plate + sample] = wavenumber * math.sqrt(weight * wall.bending) * across

    warping = network[len(network) - 1]
    for node in range(len(warping)):
        warping[node] = 0.0
    for number in range(len(walls)):
        wall = walls[number]
        warping[wall.first] += wall.shearing * strains[PER_WALL * number]
        warping[wall.last] -= wall.shearing * strains[PER_WALL * number]
    _solve(network)

    for number in range(len(walls)):
        wall = walls[number]
        row = PER_WALL * number
        change = warping[wall.last] - warping[wall.first]
        stretching = wavenumber * math.sqrt(wall.stretching)
        strains[row + 2] = math.sqrt(wall.shearing) * (change + strains[row])
        strains[row + 1] = stretching * change / math.sqrt(12.0)
        strains[row] = stretching * (warping[wall.first] + change / 2)
    for link in range(len(links)):
        for node in range(len(warping)):
            strains[PER_WALL * len(walls) + link] += links[link, node] * warping[node]


@inner_kernel
def _add_energies(strains: Array, amplitudes: Array, girder_rows: int, measures: Array) -> None:
    for row in range(strains.shape[1]):
        rigid = 0.0
        for motion in range(len(amplitudes)):
            rigid += amplitudes[motion] * strains[motion, row]
        rest = strains[len(amplitudes), row] - rigid
        measures[RIGID_ENERGY] += rigid**2
        measures[REST_ENERGY] += rest**2
        if row < girder_rows:
            measures[RIGID_GIRDERS] += rigid**2
            measures[REST_GIRDERS] += rest**2


@inner_kernel
def _add_sizes(section: Sampled, field: Array, rigid: Array, amplitudes: Array, measures: Array) -> None:
    measures[LINE_SAMPLES] = 0.0
    for sample in range(len(field)):
        wall = section.walls[section.wall[sample]]
        area = section.weight[sample] * wall.area
        fraction = section.fraction[sample]
        on_line = wall.first_on_line * (fraction < 1e-9) + wall.last_on_line * (fraction > 1 - 1e-9)
        measures[LINE_SAMPLES] += on_line
        for axis in range(2):
            moved = 0.0
            for motion in range(3 * wall.body, 3 * wall.body + 3):
                moved += amplitudes[motion] * rigid[motion, sample, axis]
            measures[RIGID_SIZE] += area * moved**2
            measures[REST_SIZE] += area * (field[sample, axis] - moved) ** 2
            measures[WHOLE_SIZE] += area * field[sample, axis] ** 2
            measures[ON_LINES] += on_line * field[sample, axis] ** 2


@inner_kernel
def _factorise(matrix: Array) -> None:
    """Eliminate in the upper triangle of a positive definite matrix, which has one spare row."""
    size = matrix.shape[1]
    for i in range(size):
        for j in range(i + 1, size):
            if matrix[i, j]:
                ratio = matrix[i, j] / matrix[i, i]
                # Round-off must not leave a pivot of zero.
                least = 1e-15 * matrix[j, j]
                for k in range(j, size):
                    matrix[j, k] -= ratio * matrix[i, k]
                matrix[j, j] = max(matrix[j, j], least)


@inner_kernel
def _solve(matrix: Array) -> None:
    """Overwrite the spare row of a factorised matrix with the solution for it."""
    size = matrix.shape[1]
    for i in range(size):
        known = matrix[size, i] / matrix[i, i]
        for j in range(i + 1, size):
            matrix[size, j] -= known * matrix[i, j]
    for i in range(size - 1, -1, -1):
        rest = matrix[size, i]
        for j in range(i + 1, size):
            rest -= matrix[i, j] * matrix[size, j]
        matrix[size, i] = rest / matrix[i, i]
