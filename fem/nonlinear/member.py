"""The nonlinear analysis of a member."""

import dataclasses
import itertools
from collections.abc import Iterator
from functools import cache, partial

import numpy as np
from threadpoolctl import threadpool_limits

from ...model import Analysis, Array, InputError, Load, Member, Mode
from ...model.base.log import log
from ...model.base.progress import Progress
from ...model.base.units import STRESS, rounded, with_unit
from ...model.nonlinear import Imperfection, Nonlinear
from ...model.results.path import NonlinearResult
from ...model.results.results import MeshSummary
from ...model.section.section import unit_warnings
from ...model.solid.idealise import for_shells
from ...modes.search import RIGID
from ..kinds import global_mode, section_kinds
from ..loaded import LoadedMember, drawing
from ..loads import check_loads
from ..member_model import member_model
from ..mesh.grid import Grid
from ..refinement import REFINEMENT, Refined, member_grid, refine, solve_grid
from ..solver import input_warnings, roughness_warnings
from .checked import member_checks, with_bearings
from .ends import member_structure, turning_warnings
from .equations import build_equations
from .failure import place_probes, strength_warnings
from .imperfections import eccentric_load, imperfect_translations, rigid_translations, with_imperfection
from .outcome import MAX_UNKNOWNS, check_size, highest_mode, outcome
from .path import Gauges, Start, Trace, fingerprint, follow_path, start_path
from .tolerances import Assumed, tolerances

# A member whose load has fallen to this share of its limit will not carry more.
LOST_SHARE = 0.7
# Two senses whose stresses differ by less than this share are mirror images.
SAME_STRESSES = 2e-3
UNRESTRAINED = (
    'bending = "restrained" adds the end moment that restraints would give, but this member has none. If it is '
    "free, remove the key."
)
GIVEN_MESH = (
    "The mesh is as given, and the stresses need a finer one than the buckling loads. Refine it to confirm."
)
UNREFINED = (
    "The size limit leaves the mesh unrefined, so a first failure may be some 5% out, and 10% at a hole."
)


def member_path(
    given: Member,
    load: Load,
    options: Nonlinear,
    analysis: Analysis,
    *,
    units: str | None,
    progress: Progress,
) -> NonlinearResult:
    member, analysis, doubts = for_shells(given, load, analysis)
    check_loads(member, load)
    spread, bearing_warnings = with_bearings(member, load, units)
    eccentric = eccentric_load(spread, member, options.imperfections or ())
    analysis = dataclasses.replace(analysis, modes=highest_mode(options))
    with threadpool_limits(1, "blas"):
        finest, mesh_warnings = _mesh(member, spread, analysis, units, progress)
        loaded, lowest, change, _ = finest
        grid = loaded.grid
        if not loaded.static.forces.any():
            raise InputError("load", "it all goes straight into the supports", "Move it into the span")
        find_mode = cache(partial(_find_mode, loaded, lowest))
        assumed = Assumed(list(options.imperfections or ()), [])
        if options.imperfections is None:
            progress("seeking the modes of the imperfections")
            assumed = tolerances(given, load, grid, find_mode, units)
        senses = [assumed.imperfections] if options.imperfections is not None else list(_senses(assumed))
        shapes = [imperfect_translations(each, grid.points, member, find_mode) for each in senses]

        model = loaded.model if eccentric is spread else member_model(grid, eccentric)
        structure = member_structure(model, loaded.stiffness)
        checked, unchecked = member_checks(given, model, options, units)
        warnings = [
            *unit_warnings(given.section, units),
            *doubts,
            *input_warnings(member, load, analysis),
            *mesh_warnings,
            *turning_warnings(model),
            *bearing_warnings,
            *strength_warnings(checked),
            *unchecked,
        ]
        if load.bending == "restrained" and not (member.section.links or member.braces):
            warnings.append(UNRESTRAINED)
        summary = MeshSummary(len(grid.cells), loaded.problem.size, change)
        critical = lowest[0] if lowest else None
        # The linear factorisation is no longer needed, and is as large as the tangent's.
        del finest, loaded, find_mode

        perfect = build_equations(structure)
        starts = (
            start_path(
                place_probes(with_imperfection(perfect, shape), checked),
                _gauges(grid),
                options.factors or (),
                critical.factor if critical else None,
            )
            for shape in shapes
        )
        sense, trace = _worst(starts, len(shapes), progress)
    result = outcome(trace, options, critical=critical, theory=analysis.theory, mesh=summary, units=units)
    if result.batten_shear is not None:
        warnings.append(
            "The battens and their bonds are not checked. The mean shear stress on a bond reaches "
            f"{with_unit(result.batten_shear, STRESS, units)}, and is higher at its ends."
        )
    if assumed.reasons:
        warnings.append(
            "No imperfections are given, so a maker's tolerances are assumed. Check them against yours."
        )
    return dataclasses.replace(
        result,
        imperfections=tuple(senses[sense]),
        assumed=tuple(assumed.reasons),
        warnings=(*result.warnings, *warnings),
        section=given.section,
        member=given,
        load=load,
    )


def _mesh(
    member: Member, load: Load, analysis: Analysis, units: str | None, progress: Progress
) -> tuple[Refined, list[str]]:
    """The one on which the buckling loads settle, or else the finest that is within the size limit."""
    solved = refine(member, load, analysis, units, progress)
    warnings = (
        solved.warnings if analysis.mesh_size is None else [*roughness_warnings(solved.modes), GIVEN_MESH]
    )
    while solved.loaded.problem.size > MAX_UNKNOWNS and solved.fineness > 1:
        fineness = solved.fineness / REFINEMENT
        coarser = solve_grid(member_grid(member, load, analysis, fineness), load, analysis, units, progress)
        solved = coarser._replace(fineness=fineness)
    if solved.fineness == 1 and solved.modes and analysis.mesh_size is None:
        warnings.append(UNREFINED)
    unknowns = solved.loaded.problem.size
    longer = 1.3 * np.diff(solved.loaded.grid.x[::2]).max() * unknowns / MAX_UNKNOWNS
    check_size(unknowns, "analysis.mesh_size", f"Give mesh_size = {rounded(longer)} or more")
    return solved, warnings


def _find_mode(loaded: LoadedMember, lowest: list[Mode], name: str | int) -> Mode | None:
    """On the member's own mesh."""
    if not lowest or name == "critical":
        return lowest[0] if lowest else None
    if isinstance(name, int):
        return lowest[name - 1] if name <= len(lowest) else None
    if name == "global":
        mode = global_mode(loaded, lowest)
        if mode is None or mode.note != RIGID:
            return mode
        # That one may come from a coarser mesh.
        moved = rigid_translations(mode.surface, loaded.grid.points, loaded.grid.section)
        return dataclasses.replace(mode, _draw=drawing(loaded.model.mesh, moved, {}, 0.0))
    if lowest[0].kind == name:
        return lowest[0]
    local, distortional = section_kinds(loaded, lowest)
    return local if name == "local" else distortional


def _senses(assumed: Assumed) -> Iterator[list[Imperfection]]:
    for signs in itertools.product((1, -1), repeat=len(assumed.imperfections)):
        yield [
            dataclasses.replace(each, **{each.size_key: sign * each.size})  # type: ignore[arg-type]
            for each, sign in zip(assumed.imperfections, signs, strict=True)
        ]


def _worst(starts: Iterator[Start], count: int, progress: Progress) -> tuple[int, Trace]:
    """The number of the worst sense, and its path. Of mirror images, one is followed."""
    seen: list[Array] = []
    worst: tuple[int, Trace] | None = None
    for number, start in enumerate(starts):
        stresses = fingerprint(start) if count > 1 else None
        if stresses is not None:
            if any(np.abs(stresses - other).max() < SAME_STRESSES * other.max() for other in seen):
                log.info("path: sense %d of the imperfections mirrors an earlier one", number + 1)
                continue
            seen.append(stresses)
        trace = follow_path(start, progress, f"sense {number + 1} of {count}, " if count > 1 else "")
        if worst is None or _merit(trace) < _merit(worst[1]):
            worst = number, trace
    assert worst
    return worst


def _merit(trace: Trace) -> tuple[float, float]:
    """A path that stops early may hide its resistance, so it counts for no more than it reached."""
    reached = max(step.factor for step in trace.steps) if trace.stopped else np.inf
    return min(trace.resistance, reached), -trace.steps[-1].reading.strain


def _gauges(grid: Grid) -> Gauges:
    geometry = grid.section.geometry
    area = grid.weight * (grid.section.properties.modular_ratio * geometry.t * geometry.width)[grid.wall]
    shortening = np.zeros(grid.points.shape)
    for station, sign in ((0, 1), (-1, -1)):
        np.add.at(shortening[:, 0], grid.samples[station], sign * area / area.sum())
    return Gauges(
        across=slice(1, 3),
        sections=grid.samples,
        shares=area / area.sum(),
        shortening=shortening,
        lost_share=LOST_SHARE,
        batten_cells=grid.batten_cells,
    )
