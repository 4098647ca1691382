"""A batten as a comb of plates, one from each line of the mesh on one back to its twin on the other.

Each plate stands for its share of the pack's depth, so together they have the pack's stiffness however fine the
mesh is. They reach from centre line to centre line, and so include the shear through half of each back.
"""

import numpy as np

from ...model import Array, Material, Member, Section, plate_matrices
from ...model.shell_mesh import Panel, quad9_cells

# The plates' own shear is as good as rigid. Their bending carries the pack's shear in the section's plane.
RIGID_SHEAR = 20.0


def backs(section: Section) -> tuple[int, int]:
    """The numbers of the left and the right web of a pair."""
    names = [wall.name for wall in section.walls]
    return names.index("left_web"), names.index("right_web")


def batten_panels(member: Member, shares: Array) -> list[Panel]:
    """One for each line of a back, which has these `shares` of its depth."""
    pair = member.section.pair
    assert pair and pair.single.profile and member.battens
    profile = pair.single.profile
    # A rounded corner leaves the pack, so only the flat is bonded.
    depth = float(member.section.geometry.width[backs(member.section)[0]]) if profile.radius else profile.h
    pack = member.battens.material or profile.web
    return [
        Panel(
            "batten", share * depth, _plate(pack, profile.web, share * depth, gap=pair.gap, t_w=profile.t_w)
        )
        for share in shares.tolist()
    ]


def _plate(pack: Material, back: Material, t: float, *, gap: float, t_w: float) -> Material:
    span = gap + t_w

    def in_series(of_pack: float, of_back: float) -> float:
        return span / (gap / of_pack + t_w / of_back)

    # This gives the pack its own stiffness in bending about z, and less than its own in stretching.
    along = max(pack.E_L * (gap / span) ** 3, 1e-3 * back.E_L)
    across = in_series(pack.E_Z or pack.E_T, back.E_Z or back.E_T)
    shear, racking = map(in_series, pack.transverse_shear_moduli, back.transverse_shear_moduli)
    # A plate that is built in at both backs racks as a solid of G = 12·D / (t·span²) shears.
    bending = racking * t * span**2 / 12
    return plate_matrices(
        np.diag([along, across, shear]) * t,
        np.diag([bending, bending, bending / 2]),
        t,
        G_LZ=RIGID_SHEAR * racking,
        G_TZ=RIGID_SHEAR * racking,
        density=pack.density and pack.density * max(gap / span, 1e-6),
    )


def mesh_batten(points: Array, left: Array, right: Array) -> tuple[Array, Array]:
    """The `points` with more, and the cells [line, cell, node] between the backs' points [station, line]."""
    middle = len(points) + np.arange(left.size).reshape(left.shape)
    cells = [quad9_cells(plate) for plate in np.stack([left.T, middle.T, right.T], axis=2)]
    return np.concatenate([points, (points[left.ravel()] + points[right.ravel()]) / 2]), np.array(cells)
