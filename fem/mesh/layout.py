"""Where the element boundaries of a member lie: along it, and across each wall."""

import itertools
import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...model import Array, InputError, Load, Member, Section
from ...model.stress import compressed_widths, section_stress
from .battens import backs
from .holes import Opening

MAX_UNKNOWNS = 600_000
# The eigenvalue iteration keeps some vectors for each mode, so many modes lower the limit.
MAX_VECTOR_ENTRIES = 6_000_000
# In thick theory the twisting moment dies out within about a thickness of a free edge.
EDGE_LAYER = 1.5
# Of a plate's width. The first mesh is not made finer for a compressed zone narrower than this.
NARROWEST_BUCKLE = 0.15


class Layout(NamedTuple):
    along: Array  # x of the element boundaries
    across: list[Array]  # for each wall, their fractions of its width

    @property
    def unknowns(self) -> int:
        return _unknowns(len(self.along) - 1, sum(len(cuts) - 1 for cuts in self.across))


def _unknowns(along: float, across: float) -> int:
    return int(6 * (2 * along + 1) * (2 * across + 1))


def max_unknowns(modes: int) -> int:
    return min(MAX_UNKNOWNS, MAX_VECTOR_ENTRIES // (modes + 2))


def natural_sizes(member: Member, load: Load) -> tuple[float, Array]:
    """Element sizes, along the member and across each wall, that put a local mode within about 1%."""
    section = member.section
    geometry = section.geometry
    folds = section.folds
    D = section.plates[1]
    outstand = (geometry.walls_at_node[folds.plate_ends] == 1).any(axis=1)
    width = np.minimum(folds.plate_width * (1 + outstand), geometry.size)
    along = member.length / 6
    across = np.minimum(width.max() / 4, folds.plate_width / np.where(outstand, 1.3, 2))
    elongation = (D[:, 0, 0] / D[:, 1, 1]) ** 0.25
    for plate in np.flatnonzero(np.bincount(folds.plate) > 2):
        walls = folds.plate == plate
        turn = np.abs(geometry.tangent[walls] @ geometry.normal[walls].T).max()
        if turn > 0.1 and geometry.width[walls].max() < 0.3 * geometry.width[walls].sum():
            # A curved plate buckles in waves of about √(R·t).
            elongation[walls] *= np.minimum(
                1, 2.2 * np.sqrt(geometry.size / 2 * geometry.t[walls]) / width[walls]
            )

    # The slenderest plates under any stress, and those that the end actions press hardest.
    candidates = [(width, geometry.t * width**2 / np.sqrt(D[:, 0, 0] * D[:, 1, 1]))]
    for moments in set(load.end_moments(member.length)):
        compressed, weakness = np.array(compressed_widths(section, section_stress(section, load, moments)))
        share = np.maximum(compressed / folds.plate_width, NARROWEST_BUCKLE)
        candidates.append(
            (
                width * np.where(share < 1, share / (1 + outstand), 1),
                weakness * np.where(share < 1, 1, 1 + 3 * outstand),
            )
        )
    for buckle, weakness in candidates:
        if (weak := weakness > weakness.max() / 4).any():
            along = min(along, float((buckle * elongation)[weak].min()) / 3.5)
            across = np.where(weak, np.minimum(across, buckle / 4), across)
    return along, across


def lay_out(
    member: Member,
    load: Load,
    openings: list[Opening],
    *,
    thick: bool = False,
    mesh_size: float | None = None,
    fineness: float = 1,
    modes: int = 1,
    limited: bool = True,
) -> Layout:
    """Elements of `mesh_size`; without one, of the natural sizes over `fineness`, and finer near edges."""
    section = member.section
    length = member.length
    geometry = section.geometry
    graded = mesh_size is None
    if mesh_size is None:
        along, across = natural_sizes(member, load)
        # Whole counts first, so that a refinement reaches every wall; but not the facets of a curve.
        counts = geometry.width / across
        along = along / fineness
        across = geometry.width / (np.where(counts > 0.6, np.ceil(counts - 1e-9), counts) * fineness)
    else:
        along = mesh_size
        across = np.full(len(section.walls), mesh_size)
    if limited:
        _check_size(member, _unknowns(length / along, np.ceil(geometry.width / across - 1e-9).sum()), modes)

    stations = [stiffener.x for stiffener in member.stiffeners] + [brace.x for brace in member.braces]
    stations += [
        x for line in load.distributed for x in (line.start, length if line.end is None else line.end)
    ]
    patches = [point.x + side * (point.bearing or 0) / 2 for point in load.points for side in (-1, 1)]
    near = patches + [x for opening in openings for x in opening.span]
    if member.battens:
        near += [edge for span in member.battens.spans(length) for edge in span if 0 < edge < length]
    held = []
    if member.ends.startswith("clamped"):
        held.append(0.0)
    if not member.ends.endswith("pinned"):
        held.append(length)
    wanted = [x + step * along for x in near + held for step in (-0.8, -0.25, 0.25, 0.8)] if graded else []
    lines = _divide(length, along, stations + near + [point.x for point in load.points], wanted)

    required: list[list[float]] = [[] for _ in section.walls]
    optional: list[list[float]] = [[] for _ in section.walls]
    for opening in openings:
        required[opening.wall] += opening.band
        step = across[opening.wall] / 4
        if graded:
            optional[opening.wall] += [opening.band[0] - step, opening.band[1] + step]
        if opening.radius:
            # A quarter of the circle takes at least three elements.
            count = math.ceil(3 * fineness)
            required[opening.wall] += np.linspace(*opening.band, count + 1).tolist()
            lines = _divide(length, along, [*lines, *np.linspace(*opening.span, count + 1)], [])
    if thick and graded:
        for wall, end in np.argwhere(geometry.walls_at_node[geometry.ends] == 1):
            layer = min(EDGE_LAYER * geometry.t[wall], across[wall] / 2)
            optional[wall].append(geometry.width[wall] - layer if end else layer)
    cuts = [_divide(*wall) / wall[0] for wall in zip(geometry.width, across, required, optional, strict=True)]
    if member.battens:
        # The packs join the two backs line by line.
        left, right = backs(section)
        shared = [*cuts[left], *cuts[right]] if openings else max(cuts[left], cuts[right], key=len)
        cuts[left] = cuts[right] = _divide(1.0, 1.0, shared, [])
    layout = Layout(lines, _aligned(section, cuts) if member.stiffeners else cuts)
    if limited:
        _check_size(member, layout.unknowns, modes, 0.8)
    return layout


def lay_out_coarsely(member: Member, load: Load, openings: list[Opening]) -> Layout:
    """Enough for a section that keeps its shape: a few elements across the widest plate, and long ones."""
    section = member.section
    across = section.folds.plate_width.max() / 2.5
    # On a foundation, the global mode has many half-waves.
    along = min(member.length / 12, section.geometry.size / 2 if section.links else math.inf)
    lengthwise = lay_out(member, load, openings, mesh_size=along, limited=False)
    crosswise = lay_out(member, load, openings, mesh_size=across, limited=False)
    return Layout(lengthwise.along, crosswise.across)


def _divide(length: float, size: float, required: Iterable[float], optional: Iterable[float]) -> Array:
    """Boundaries at most `size` apart: at all `required` places, and at `optional` ones that have room."""
    kept = [0.0, length]
    for places, gap in ((required, 1e-3 * min(size, length)), (optional, 0.12 * size)):
        for place in places:
            if 0 < place < length and min(abs(place - other) for other in kept) > gap:
                kept.append(place)
    pieces = [
        np.linspace(start, end, math.ceil((end - start) / size - 1e-9) + 1)[1:]
        for start, end in itertools.pairwise(sorted(kept))
    ]
    return np.concatenate([[0.0], *pieces])


def _aligned(section: Section, cuts: list[Array]) -> list[Array]:
    """Cut all flanges at the same y and all webs at the same z, so that a stiffener's grid meets them."""
    geometry = section.geometry
    if np.abs(geometry.tangent).min(axis=1).max() > 1e-9 or np.ptp(geometry.points, axis=0).min() == 0:
        raise InputError(
            "member.stiffeners",
            "a stiffener needs webs and flanges that are all vertical or horizontal, with sharp corners",
            "Remove it, or import a mesh",
        )
    axis = np.abs(geometry.tangent).argmax(axis=1)
    places = [geometry.at(np.array(wall), of_wall)[:, axis[wall]] for wall, of_wall in enumerate(cuts)]
    aligned = []
    for wall, of_wall in enumerate(places):
        shared = np.concatenate(
            [other for other, direction in zip(places, axis, strict=True) if direction == axis[wall]]
        )
        shared = np.concatenate([geometry.points[:, axis[wall]], shared])
        aligned.append(_divide(1.0, 1.0, (shared - of_wall[0]) / (of_wall[-1] - of_wall[0]), []))
    return aligned


def _check_size(member: Member, unknowns: int, modes: int, room: float = 0.95) -> None:
    limit = max_unknowns(modes)
    widths = member.section.geometry.width
    if unknowns > limit:
        size = math.sqrt(24 * member.length * widths.sum() / limit)
        while _unknowns(member.length / size + 1, np.ceil(widths / size).sum()) > room * limit:
            size *= 1.05
        raise InputError(
            "analysis.mesh_size",
            f"the shell model would have {unknowns:,} unknowns, and the limit is {limit:,}",
            f"Give mesh_size = {size * 1.01:.3g} or more",
        )
