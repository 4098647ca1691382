"""From imperfections to the imperfect shape."""

import dataclasses
import math
from collections.abc import Callable, Sequence

import numpy as np

from ...model import Array, InputError, Load, Member, Mode, Section, Surface
from ...model.nonlinear import Imperfection
from .equations import Equations

# The root of tan k = k.
PROPPED = 4.493409457909064
# The shape in which a column buckles, on x/L.
COLUMN_SHAPES: dict[str, Callable[[Array], Array]] = {
    "pinned-pinned": lambda at: np.sin(np.pi * at),
    "clamped-clamped": lambda at: 1 - np.cos(2 * np.pi * at),
    "clamped-pinned": lambda at: np.sin(PROPPED * at) / PROPPED - np.cos(PROPPED * at) + 1 - at,
    "clamped-free": lambda at: 1 - np.cos(np.pi * at / 2),
    "clamped-guided": lambda at: 1 - np.cos(np.pi * at),
}
# The strains are measured in the perfect shape's axes, and err by about half the square of its slope.
MAX_SLOPE = 0.3


def direction_of(imperfection: Imperfection, section: Section) -> Array:
    """(y, z)."""
    degrees = imperfection.direction
    if degrees is None:
        # A section bends most easily about its minor axis, which is along its major one.
        degrees = section.properties.principal_angle
    elif isinstance(degrees, str):
        degrees = {"y": 0.0, "z": 90.0}[degrees]
    return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))]).round(15)


def eccentric_load(load: Load, member: Member, imperfections: Sequence[Imperfection]) -> Load:
    for number, imperfection in enumerate(imperfections, 1):
        if imperfection.eccentricity is None:
            continue
        place = f"nonlinear.imperfections[{number}].eccentricity"
        if not load.N:
            raise InputError(place, "there is no force N to be eccentric", "Give N, or a twist or a bow")
        if member.ends not in ("pinned-pinned", "clamped-free"):
            raise InputError(place, "a clamped end takes the moment of an eccentric force", "Give a bow")
        if np.linalg.matrix_rank(member.section.geometry.tangent, tol=1e-6) < 2:
            raise InputError(place, "the ends of a flat section take no moment across it", "Give a bow")
        M_z, M_y = (load.N * imperfection.eccentricity * direction_of(imperfection, member.section)).tolist()
        load = dataclasses.replace(
            load,
            M_y=load.M_y + M_y,
            M_z=load.M_z + M_z,
            M_y_end=None if load.M_y_end is None else load.M_y_end + M_y,
            M_z_end=None if load.M_z_end is None else load.M_z_end + M_z,
        )
    return load


def imperfect_translations(
    imperfections: Sequence[Imperfection],
    points: Array,
    member: Member | None,
    find_mode: Callable[[str | int], Mode | None],
) -> Array:
    """[point, (x, y, z)]."""
    total = np.zeros(points.shape)
    for number, imperfection in enumerate(imperfections, 1):
        place = f"nonlinear.imperfections[{number}].{imperfection.shape}"
        if imperfection.mode is not None:
            mode = find_mode(imperfection.mode)
            if mode is None:
                raise InputError(
                    place,
                    f"the member has no mode {imperfection.mode!r} under this load",
                    "Name one that `solve` finds" + (", or give a bow or a twist" if member else ""),
                )
            total += imperfection.size * mode.surface.displacement
        elif member is None:
            raise InputError(
                place, "an imported mesh has no axis", 'Give mode = "critical" or a mode\'s number'
            )
        elif imperfection.bow is not None:
            total += _bow(points, member, imperfection.bow * direction_of(imperfection, member.section))
        elif imperfection.twist is not None:
            total += _twist(points, member, math.radians(imperfection.twist))
    return total


def _column_shape(member: Member, x: Array) -> Array:
    shape = COLUMN_SHAPES[member.ends]
    return np.asarray(shape(x / member.length) / shape(np.linspace(0, 1, 1001)).max())


def _bow(points: Array, member: Member, largest: Array) -> Array:
    x = points[:, 0]
    step = 1e-5 * member.length
    slope = (_column_shape(member, x + step) - _column_shape(member, x - step)) / (2 * step)
    return _swayed(
        points, member.section, np.outer(_column_shape(member, x), largest), np.outer(slope, largest)
    )


def _swayed(points: Array, section: Section, sway: Array, slope: Array) -> Array:
    """The sections stay square to the axis. `sway` and `slope` are [point, (y, z)]."""
    along = -(slope * (points[:, 1:] - section.properties.centroid)).sum(axis=1)
    return np.column_stack([along, sway])


def rigid_translations(surface: Surface, points: Array, section: Section) -> Array:
    """A mode in which the section keeps its shape, at other `points`."""
    from scipy.interpolate import CubicSpline

    def arms(places: Array) -> Array:
        return np.asarray((places[:, 1:] - section.properties.centroid) @ (1, 1j))

    x, station, counts = np.unique(surface.points[:, 0], return_inverse=True, return_counts=True)
    # The few points round a hole are no section.
    rings = np.flatnonzero(counts > counts[0] / 2)
    motions = []
    for ring in rings:
        arm = arms(surface.points[station == ring])
        moved = surface.displacement[station == ring, 1:] @ (1, 1j)
        centred = arm - arm.mean()
        twist = (centred.conj() @ moved).imag / (centred.conj() @ centred).real
        sway = moved.mean() - 1j * twist * arm.mean()
        motions.append((sway.real, sway.imag, twist))
    along = CubicSpline(x[rings], motions)
    motion = along(points[:, 0])
    turned = 1j * motion[:, 2] * arms(points)
    sway = motion[:, :2] + np.column_stack([turned.real, turned.imag])
    return _swayed(points, section, sway, along(points[:, 0], 1)[:, :2])


def _twist(points: Array, member: Member, largest: float) -> Array:
    arms = (points[:, 1:] - member.section.properties.pole) @ (1, 1j)
    moved = arms * (np.exp(1j * largest * _column_shape(member, points[:, 0])) - 1)
    return np.column_stack([np.zeros(len(points)), moved.real, moved.imag])


def with_imperfection(perfect: Equations, translations: Array) -> Equations:
    """The points turn as the unloaded shell would if it were bent to the `translations`."""
    if not translations.any():
        return perfect
    problem = perfect.problem
    original = problem.ordering.original
    values = np.zeros(perfect.size)
    is_given = np.zeros(perfect.size, bool)
    values[: 2 * translations.size].reshape(-1, 6)[:, :3] = translations
    is_given[: 2 * translations.size].reshape(-1, 6)[:, :3] = True
    bent = dataclasses.replace(problem, free=problem.free * ~is_given[original])
    linear = dataclasses.replace(perfect, problem=bent).linearise(perfect.start)
    forces = bent.stiffness(values[original, None])[problem.ordering.number]
    values -= linear.solve(forces.T)[0]
    slope = np.abs(values[perfect.rotations]).max()
    if slope > MAX_SLOPE:
        raise InputError(
            "nonlinear.imperfections",
            f"they tilt a wall by {math.degrees(slope):.0f}°, which is a different shape and no imperfection",
            f"Check their units, and keep them under {math.degrees(MAX_SLOPE):.0f}°",
        )
    return perfect.from_shape(values)
