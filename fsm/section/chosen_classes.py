"""The signature curve of classic strips that may deform in chosen classes alone, as in CUFSM's cFSM.

These are Ádány and Schafer's spaces. In all three no wall shears or widens. In the local one nothing warps; the
other two bend across the walls as a frame that is loaded at its corners, and the global one does not bend.
"""

from functools import partial

import numpy as np
from scipy.linalg import eigh

from ...model import Array, InputError, Mode, Result, Signature
from ...model.base.frozen import read_only
from ..assembly.shape_functions import FIELD_POWERS, THETA, U, V, W, tabulate
from .builder import ModeBuilder
from .kinds import lowest_of_kind
from .strips import StripModel
from .wavelengths import spaced
from .waves import HarmonicMode

POINTS = 80
CLOSER_POINTS = 21
LONGEST = 100
MAX_UNKNOWNS = 1200
RANK = 1e-9


def solve_in_classes(builder: ModeBuilder) -> Result:
    strips = builder.strips
    section = strips.section
    analysis = strips.analysis
    eigenpairs = partial(_lowest_in_classes, strips, _allowed_shapes(strips))
    size = section.geometry.size
    lengths = np.array(analysis.half_wavelengths or spaced(size / 10, LONGEST * size, POINTS))
    waves = [eigenpairs(length) for length in lengths.tolist()]
    factors = np.array(
        [
            [wave.factor for wave in at_length] + [np.inf] * (analysis.modes - len(at_length))
            for at_length in waves
        ]
    )
    order = np.argsort(lengths)
    minima = []
    for before, at, after in zip(order, order[1:], order[2:], strict=False):
        if factors[before, 0] > factors[at, 0] <= factors[after, 0]:
            closer = [
                eigenpairs(length)[0]
                for length in spaced(lengths[before], lengths[after], CLOSER_POINTS).tolist()
            ]
            minima.append(_mode(builder, min([waves[at][0], *closer], key=lambda wave: wave.factor)))
    kinds = tuple(
        _mode(builder, at_length[0]).kind if at_length[0].factor < np.inf else None for at_length in waves
    )
    warning = f"Only {' and '.join(analysis.classes)} deformation is allowed, so these loads lie above the real ones."
    curve = Signature(
        read_only(lengths),
        read_only(factors),
        lambda: tuple(minima),
        lambda: kinds,
        warnings=(warning,),
        units=builder.units,
    )
    return Result(
        solver="fsm",
        theory=analysis.theory,
        local=lowest_of_kind("local", minima),
        distortional=lowest_of_kind("distortional", minima),
        signature=curve,
        warnings=(warning,),
        section=section,
        load=strips.load,
        units=builder.units,
    )


def _lowest_in_classes(strips: StripModel, shapes: Array, length: float) -> list[HarmonicMode]:
    K, G = (shapes.T @ matrix @ shapes for matrix in strips.level(0).harmonic.dense(np.pi / length))
    inverses, vectors = eigh(G, K)
    return [
        HarmonicMode(
            length, float(1 / inverse) if inverse > 1 / strips.max_factor else np.inf, 0, shapes @ vector
        )
        for inverse, vector in zip(inverses[::-1][: strips.analysis.modes], vectors.T[::-1], strict=False)
    ]


def _mode(builder: ModeBuilder, wave: HarmonicMode) -> Mode:
    classes = builder.strips.analysis.classes
    return builder.mode(wave, kind=classes[0] if classes in (("local",), ("distortional",)) else None)


def _allowed_shapes(strips: StripModel) -> Array:
    """[unknown, shape]. The axial unknowns go with the slope of the wave, so these hold at every length."""
    section = strips.section
    basis = strips.level(0).basis
    mesh = strips.mesh
    if strips.skew or any(link.is_rigid for link in section.links) or basis.size > MAX_UNKNOWNS:
        raise InputError(
            "analysis.classes",
            f"this takes no shear, coupled laminates, rigid restraints or ties, nor over {MAX_UNKNOWNS // 4} nodes",
            "Use pure_curves",
        )
    size = section.geometry.size
    fields = [U, V, W, THETA]
    amounts = basis.coordinates.sparse(basis.size).toarray().reshape(len(mesh.width), -1, basis.size)
    unit = tabulate(basis.degree, False, (0.0, 1.0))[:, :, fields]
    scales = mesh.width[:, None, None] ** (FIELD_POWERS[fields] - np.arange(2.0)[:, None])
    values, slopes = np.einsum("pdfc,sdf,scu->dfspu", unit, scales, amounts, optimize=True).reshape(
        2, 4, -1, basis.size
    )
    # Each unknown is scaled to move the section about as much, so that ranks can be told.
    scale = 1 / np.linalg.norm(values * np.array([1 / size, 1, 1, size])[:, None, None], axis=(0, 1))
    warping, sliding, _, turning = values * scale
    warping_slope, widening, _, curvature = slopes * scale

    def over_strips(values: Array, weight: Array) -> Array:
        """Rows whose squares sum to the integral of weight·values², for values that are linear in each strip."""
        first = values[::2]
        last = values[1::2]
        root = np.sqrt(weight[mesh.wall] * mesh.width)[:, None]
        return np.vstack([root * (first + last) / 2, root * (last - first) / 12**0.5])

    bending = over_strips(curvature, section.plates[1][:, 1, 1])
    stretching = over_strips(warping, section.geometry.t)
    unsheared = _within(np.eye(basis.size), np.vstack([warping_slope + sliding, widening * size]))
    local = _within(unsheared, warping)
    framed = _within(unsheared, _directions(bending, local).T @ bending)
    # The twist of an angle or a tee does not warp, and so counts as local: the others leave that node unturned.
    warped = _within(framed, (_directions(turning, _within(framed, warping)).T @ turning))
    global_ = _within(warped, bending)
    distortional = _within(warped, _directions(stretching, global_).T @ stretching)
    spaces = {"local": local, "distortional": distortional, "global": global_}
    chosen = np.hstack([spaces[name] for name in strips.analysis.classes])
    if not chosen.size:
        raise InputError("analysis.classes", "this section has no such deformation", "Choose another class")
    return np.asarray(scale[:, None] * _directions(np.eye(basis.size), chosen))


def _directions(operator: Array, space: Array) -> Array:
    """An orthonormal basis of what the `operator` makes of an orthonormal `space`."""
    directions, sizes, _ = np.linalg.svd(operator @ space, full_matrices=False)
    return np.asarray(directions[:, sizes > RANK * np.linalg.norm(operator)])


def _within(space: Array, conditions: Array) -> Array:
    """The part of an orthonormal `space` that meets the `conditions`."""
    _, sizes, directions = np.linalg.svd(conditions @ space)
    return np.asarray(space @ directions[int((sizes > RANK * np.linalg.norm(conditions)).sum()) :].T)
