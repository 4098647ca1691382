"""The local, distortional or global mode of a member, where it is not among the lowest."""

import dataclasses
from functools import partial

import numpy as np

from ..model import Array, Mode
from ..model.base.log import log
from ..modes.constrained import distorting_forces, holding_links
from ..modes.search import FEW, FOLLOWED, released_distortional, released_global, released_local, search_bound
from ..numerics.eigen import lowest_eigenpairs
from ..numerics.follow import STARTS, Eigenpair, as_eigenpairs
from ..numerics.frontal.problem import static_problem
from .loaded import LoadedMember, load_member
from .mesh.grid import build_grid, simpson
from .mesh.holes import find_openings
from .mesh.layout import MAX_VECTOR_ENTRIES, lay_out_coarsely
from .refinement import MESH_TOL
from .shell import point_unknowns
from .supports import link_springs

# A smooth tube has no lines to hold, so its local mode is sought among this many of the lowest.
SCANS = (8, 24, 50)


def listed_kinds(modes: list[Mode]) -> tuple[Mode | None, Mode | None, Mode | None]:
    """The first local, distortional and global one."""
    return (
        next((mode for mode in modes if mode.kind == "local"), None),
        next((mode for mode in modes if mode.kind == "distortional"), None),
        next((mode for mode in modes if mode.is_global), None),
    )


def section_kinds(loaded: LoadedMember, lowest: list[Mode]) -> tuple[Mode | None, Mode | None]:
    """The local and the distortional mode: the lowest of those that any search finds."""
    local, distortional, _ = listed_kinds(lowest[:1])
    local = local or _released_local(loaded)
    distortional = distortional or _released_distortional(loaded, local)
    notes = [mode.note for mode in (local, distortional) if mode and mode.note]
    # A constrained mode is a poor guide to the buckles round a hole, and no guide where it led to no root.
    if notes and (loaded.model.member.holes or any(note != FOLLOWED for note in notes)):
        log.info(
            "shells: the constrained modes are a poor guide here, so the next few modes are searched too"
        )
        lowest = [*lowest, *_next_modes(loaded)]
    listed_local, listed_distortional, _ = listed_kinds(lowest)
    return _lower(local, listed_local), _lower(distortional, listed_distortional)


def _lower(found: Mode | None, other: Mode | None) -> Mode | None:
    if found and other and other.factor < (1 - MESH_TOL) * found.factor:
        return other
    return found or other


def global_mode(loaded: LoadedMember, lowest: list[Mode]) -> Mode | None:
    """The lowest global root under the load of the rigid section, or else that load."""
    if lowest[0].is_global:
        return lowest[0]
    # This imports SciPy, which the lowest modes do without.
    from .rigid_section import rigid_mode

    member = loaded.model.member
    openings = find_openings(loaded.model.member)
    layout = lay_out_coarsely(member, loaded.model.load, openings)
    coarse = loaded
    if layout.unknowns < loaded.problem.size:
        coarse = load_member(
            build_grid(member, layout, openings),
            loaded.model.load,
            thick=loaded.stiffness.thick,
            units=loaded.units,
        )
    fallback = rigid_mode(coarse, lowest[0].factor)
    bound = min(search_bound(member.section, loaded.static.stress, fallback), loaded.max_factor)
    listed = next((mode for mode in lowest if mode.is_global and mode.factor <= bound), None)
    return listed or _released_global(loaded, bound) or fallback


def _released_local(loaded: LoadedMember) -> Mode | None:
    """The lowest modes with the junction lines held, released."""
    return released_local(loaded, _held_modes(loaded)) or _lowest_local(loaded)


def _held_modes(loaded: LoadedMember) -> list[Eigenpair]:
    holding = link_springs(loaded.grid, holding_links(loaded.grid.section))
    if not holding:
        return []
    held = static_problem(loaded.problem.ordering, [*loaded.stiffness.blocks, *holding], loaded.model.held)
    problem = dataclasses.replace(held, G=loaded.problem.G)
    return as_eigenpairs(*lowest_eigenpairs(problem, STARTS, loaded.max_factor, rough=True))


def _lowest_local(loaded: LoadedMember) -> Mode | None:
    geometry = loaded.grid.section.geometry
    if np.abs(geometry.normal @ geometry.tangent[0]).max() < 0.01 and not loaded.grid.section.links:
        return None
    for count in SCANS:
        if (count + 2) * loaded.problem.size > MAX_VECTOR_ENTRIES:
            break
        log.info("shells: seeking a local mode among the lowest %d", count)
        factors, vectors = lowest_eigenpairs(loaded.problem, count, loaded.max_factor, loaded.unshifted)
        for factor, vector in as_eigenpairs(factors, vectors):
            if loaded.motion(vector).family == "local":
                return loaded.mode(factor, vector)
        if len(factors) < count:
            break
    return None


def _released_distortional(loaded: LoadedMember, local: Mode | None) -> Mode | None:
    """The lowest deflections under balanced forces on the junction lines, released."""
    grid = loaded.grid
    patterns = distorting_forces(loaded.grid.section)
    if not patterns.size:
        return None
    unknowns = loaded.problem.ordering.number[point_unknowns(grid.nodes)[..., 1:3]].reshape(len(grid.x), -1)
    patterns = patterns.reshape(-1, patterns.shape[2])
    return released_distortional(loaded, partial(_spread, unknowns, patterns, patterns), local)


def _released_global(loaded: LoadedMember, bound: float) -> Mode | None:
    """The lowest deflections under forces on whole sections, released to a root under `bound`."""
    grid = loaded.grid
    unknowns = loaded.problem.ordering.number[point_unknowns(grid.samples)[..., 1:3]].reshape(len(grid.x), -1)
    on_sections = partial(_spread, unknowns, grid.classifier.rigid, grid.fit.T)
    return released_global(loaded, on_sections, partial(_in_long_waves, unknowns, grid.x), bound)


def _next_modes(loaded: LoadedMember) -> list[Mode]:
    """The next few roots, to a few tenths of a per cent."""
    if (FEW + 2) * loaded.problem.size > MAX_VECTOR_ENTRIES:
        return []
    factors, vectors = lowest_eigenpairs(loaded.problem, FEW, loaded.max_factor, loaded.unshifted, rough=True)
    return loaded.modes(factors, vectors)


def _in_long_waves(unknowns: Array, x: Array, forces: Array) -> Array:
    """Along each line of the mesh, the cubic that does the same work on any cubic as `forces` [unknown, vector]."""
    shapes = np.polynomial.legendre.legvander(2 * x / x[-1] - 1, 3)
    patterns = simpson(x)[:, None] * shapes
    shared = forces[unknowns] / np.bincount(unknowns.ravel())[unknowns][..., None]
    amplitudes = np.tensordot(np.linalg.solve(shapes.T @ patterns, shapes.T), shared, 1)
    spread = np.zeros(forces.shape)
    np.add.at(spread, unknowns, np.tensordot(patterns, amplitudes, 1))
    return spread


def _spread(unknowns: Array, shapes: Array, patterns: Array, forces: Array) -> Array:
    """At each station, the work of `forces` [unknown, vector] on the `shapes`, put back as the `patterns`."""
    repeats = np.bincount(unknowns.ravel())[unknowns]
    resultants = shapes.T @ (forces[unknowns] / repeats[..., None])
    spread = np.zeros(forces.shape)
    np.add.at(spread, unknowns, patterns @ resultants)
    return spread
