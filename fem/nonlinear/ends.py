"""A member's supports and loads for large motions.

Each held end has a frame, and its points are tied to that. A pinned frame tilts with the section. As in
buckling, the supports take hold of the sections as the end actions spread them, so they stress no wall.
"""

from typing import NamedTuple

import numpy as np

from ...model import Array, InputError
from ...model.stress import section_stress
from ...numerics.frontal.blocks import apply
from ..loads import end_shear
from ..member_model import PINNED, MemberModel, MemberStiffness
from ..mesh.grid import Grid
from ..statics import carry_end_actions
from ..supports import HOLDS, RX, RY, RZ, X, Y, Z, rigid_stiffness
from .equations import Structure
from .holds import Holds

# Bending or warping under this share of the largest strain at an end is left to the clamp.
TRACE = 0.01


class _Frame(NamedTuple):
    station: int
    end: str
    samples: Array  # [sample]: whether it is tied to this frame
    unknowns: Array  # [freedom]


def member_structure(model: MemberModel, stiffness: MemberStiffness) -> Structure:
    grid = model.grid
    supports = model.supports
    ends = model.member.ends
    spread = carry_end_actions(model, stiffness, walls_turn=True)
    frames = _frames(grid, len(spread))
    size = len(spread) + 6 * len(frames)

    held = np.zeros(size, bool)
    holds = []
    for frame in frames:
        held[frame.unknowns] = True
        held[frame.unknowns[_free_motions(model, frame)]] = False
        holds.append(_point_holds(model, frame, spread))
        if frame.end == "pinned":
            holds.append(_tilt_holds(grid, frame))

    on_points = model.on_ends + model.on_span
    if ends in ("clamped-free", "clamped-guided"):
        on_points = on_points + end_shear(grid, model.load)
    forces = np.zeros(size)
    forces[: 6 * len(on_points)].reshape(-1, 6)[:, :3] = on_points
    if model.load.bending != "held":
        # The restraints take hold of the member as the end actions leave it.
        forces[: len(spread)] += apply(supports.links, spread)
    at_frames = [(grid.x[frame.station], *grid.section.properties.centroid) for frame in frames]
    anchors = [supports.anchor] if ends == PINNED else []
    return Structure(
        mesh=model.mesh,
        thick=stiffness.thick,
        unknowns=supports.unknowns,
        places=np.concatenate([stiffness.labels.places, np.repeat(at_frames, 6, axis=0)]),
        freedom=np.concatenate([supports.freedom, np.tile(np.arange(6), len(frames))]),
        held=held,
        forces=forces,
        hard_points=supports.hard_points,
        springs=[*supports.junctions, *supports.braces, *supports.links, *anchors],
        arms=model.arms,
        holds=holds,
    )


def turning_warnings(model: MemberModel) -> list[str]:
    if any(
        frame.end != "pinned" and {RY, RZ} & set(_free_motions(model, frame))
        for frame in _frames(model.grid, 0)
    ):
        return [
            "A clamp would take an end moment, so an end that carries one is left free to turn with it. "
            "It stays clamped in every other way."
        ]
    return []


def _frames(grid: Grid, first_unknown: int) -> list[_Frame]:
    """At a pinned end, parts that no wall joins tilt each by itself."""
    geometry = grid.section.geometry
    part = geometry.part[geometry.ends[grid.wall, 0]]
    frames: list[_Frame] = []
    for station, end in zip((0, -1), grid.member.ends.split("-"), strict=True):
        if end == "free":
            continue
        groups = [part == each for each in np.unique(part)] if end == "pinned" else [part >= 0]
        for samples in groups:
            frames.append(_Frame(station, end, samples, first_unknown + 6 * len(frames) + np.arange(6)))
    return frames


def _free_motions(model: MemberModel, frame: _Frame) -> list[int]:
    """The far end always slides, so that the load on it is the member's."""
    if frame.end == "pinned":
        return [RY, RZ]
    if frame.station == 0 and model.member.ends in ("clamped-free", "clamped-guided"):
        return []
    return [*([X] if frame.station else []), *_turns_with_moment(model, frame.station)]


def _turns_with_moment(model: MemberModel, station: int) -> list[int]:
    section = model.grid.section
    geometry = section.geometry
    moments = model.load.end_moments(model.member.length)[station]
    normal = section_stress(section, model.load, moments).normal
    strain = (normal / section.line_properties.modular_ratio[:, None]).ravel()
    arms = (geometry.points - section.line_properties.centroid)[geometry.ends.ravel()] / geometry.size
    plane = np.column_stack([np.ones(len(arms)), arms])
    fit = np.linalg.lstsq(plane, strain, rcond=1e-9)[0]
    least = TRACE * np.abs(strain).max()
    if np.abs(plane @ fit - strain).max() > least:
        raise InputError(
            "load",
            "a clamped end would take a bimoment, or any stresses that warp it, straight off the member",
            "Give pinned ends, or N and moments alone",
        )
    return [turn for turn, slope in ((RZ, fit[1]), (RY, fit[2])) if abs(slope) > least]


def _point_holds(model: MemberModel, frame: _Frame, spread: Array) -> Holds:
    grid = model.grid
    supports = model.supports
    on_end = np.isin(supports.point, grid.samples[frame.station, frame.samples])
    unknowns = np.flatnonzero(on_end & np.isin(supports.freedom, HOLDS[frame.end]))
    freedom = supports.freedom[unknowns]
    arms = grid.points[supports.point[unknowns]] - (0, *grid.section.properties.centroid)
    arms[:, X] = 0
    is_translation = freedom < RX
    on_frame = np.zeros((len(unknowns), 3, 3))
    on_frame[is_translation, freedom[is_translation]] = -arms[is_translation]
    lever = np.where(is_translation, 1, grid.section.geometry.t.max())
    return Holds(
        unknowns=np.column_stack([unknowns, frame.unknowns[freedom]]),
        linear=np.tile([1.0, -1.0], (len(unknowns), 1)),
        frame=frame.unknowns[RX:],
        on_frame=on_frame,
        per_load=spread[unknowns] * np.isin(freedom, (Y, Z, RX)),
        stiffness=rigid_stiffness(grid) * lever**2,
    )


def _tilt_holds(grid: Grid, frame: _Frame) -> Holds:
    """The frame's plane is the one that best fits the end, which warps as it likes."""
    geometry = grid.section.geometry
    area = (grid.weight * (geometry.t * geometry.width)[grid.wall])[frame.samples]
    arms = grid.place[frame.samples] - area @ grid.place[frame.samples] / area.sum()
    moments, axes = np.linalg.eigh(arms.T * area @ arms)
    # A flat plate has no tilt across itself.
    inverse = np.where(moments > 1e-9 * moments.max(), 1 / moments.clip(1e-300), 0)
    on_frame = np.zeros((2, 3, 3))
    on_frame[:, X, Y:] = -axes.T
    return Holds(
        unknowns=np.tile(6 * grid.samples[frame.station, frame.samples] + X, (2, 1)),
        linear=inverse[:, None] * (arms @ axes).T * area,
        frame=frame.unknowns[RX:],
        on_frame=on_frame,
        per_load=np.zeros(2),
        stiffness=np.full(2, rigid_stiffness(grid) * geometry.t.max() ** 2),
    )
