"""The resistance of the cross-section, at the ultimate and at the service limit state."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model import InputError, Section
from ...model.design import Design
from ...model.geometry import cross
from ...model.units import AREA, FORCE, MOMENT, SECTION_MODULUS, STRESS
from ..beam import Beam
from .outcome import Check, Value

NET_SECTION_FACTOR = 1.11
Checks = Iterator[tuple[str, Check]]


class Strengths(NamedTuple):
    """Design strengths: the characteristic ones times `factor`."""

    section: Section
    factor: float

    def __call__(self, key: str) -> float:
        """The least over the walls. Along the member the walls share a strain, so each counts by its modulus."""
        values = []
        for wall, ratio in zip(
            self.section.walls, self.section.properties.modular_ratio.tolist(), strict=True
        ):
            if (strength := getattr(wall.material, key)) is None:
                named = f" of {wall.material.name}" if wall.material.name else ""
                raise InputError(
                    f"material.{key}",
                    f"this strength{named} is missing, and a check needs it",
                    "Give its characteristic value",
                )
            values.append(strength / (ratio if key in ("f_Lt", "f_Lc") else 1))
        return float(self.factor * min(values))

    @property
    def bending(self) -> float:
        return min(self("f_Lt"), self("f_Lc"))


def torsion_stress(section: Section, beam: Beam, torque: float, warping: float = 0.0) -> float:
    """The largest shear stress: CNR 4.41 and 4.42, with the flow round any closed cell."""
    geometry, properties, profile = section.geometry, section.properties, section.profile
    swept = cross(geometry.points[geometry.ends[:, 0]] - properties.pole, geometry.span)
    round_cells = np.abs(swept - np.diff(properties.warping[geometry.ends])[:, 0]) / geometry.width
    moduli = np.array([wall.material.G_LT for wall in section.walls]) / properties.G
    stress = float((moduli * (geometry.t + round_cells)).max()) * (abs(torque) - abs(warping)) / beam.J
    if not warping:
        return stress
    if profile is None or profile.shape != "I":
        raise InputError("design.T_w_Ed", "CNR 4.41 gives the warping shear of I sections alone", "Remove it")
    return stress + 1.5 * abs(warping) / (profile.t_f * profile.b_f * profile.b_w)


def ultimate_checks(section: Section, beam: Beam, design: Design) -> Checks:
    strength = Strengths(section, design.eta_a / design.gamma_f)
    found = dict(_single_actions(section, beam, design, strength))
    yield from found.items()
    used = {name: check.utilisation for name, check in found.items()}
    axial = used.get("tension", 0) + used.get("compression", 0)
    for axis, shear in (("y", "shear_z"), ("z", "shear_y")):
        if bending := used.get(f"bending_{axis}"):
            if axial:
                yield (
                    f"axial_bending_{axis}",
                    Check("CNR 4.30" if design.N_Ed > 0 else "CNR 4.29", axial + bending, 1),
                )
            if shear in used:
                yield f"bending_shear_{axis}", Check("CNR 4.43", bending**2 + used[shear] ** 2, 1)
    if design.M_y_Ed and design.M_z_Ed:
        yield "biaxial_bending", Check("CNR 4.30, extended", axial + used["bending_y"] + used["bending_z"], 1)
    if design.T_Ed and (design.V_z_Ed or design.V_y_Ed):
        yield (
            "shear_torsion",
            Check(
                "CNR 4.35 + 4.41, extended",
                used["torsion"] + max(used.get("shear_y", 0), used.get("shear_z", 0)),
                1,
            ),
        )


def _single_actions(section: Section, beam: Beam, design: Design, strength: Strengths) -> Checks:
    def check(clause: str, demand: float, name: str, size: Value, f_d: float) -> Check:
        dimension = MOMENT if size.dimension == SECTION_MODULUS else FORCE
        return Check(clause, demand, size.value * f_d, dimension, {name: size, "f_d": Value(f_d, STRESS)})

    if design.N_Ed > 0:
        yield "compression", check("CNR 4.7", design.N_Ed, "A", Value(beam.A, AREA), strength("f_Lc"))
    elif design.N_Ed < 0 and design.bolt_holes:
        net = beam.A - design.bolt_holes * (design.bolt_hole_diameter or 0) * float(section.geometry.t.max())
        if net <= 0:
            raise InputError(
                "design.bolt_holes", "the holes take the whole section", "Count those of one cross-section"
            )
        yield (
            "tension",
            check(
                "CNR 4.3, 4.4", design.N_Ed, "A_net", Value(net, AREA), strength("f_Lt") / NET_SECTION_FACTOR
            ),
        )
    elif design.N_Ed < 0:
        yield "tension", check("CNR 4.2", design.N_Ed, "A", Value(beam.A, AREA), strength("f_Lt"))
    for axis, moment, modulus in (("y", design.M_y_Ed, beam.W_y), ("z", design.M_z_Ed, beam.W_z)):
        if moment:
            yield (
                f"bending_{axis}",
                check("CNR 4.17", moment, "W", Value(modulus, SECTION_MODULUS), strength.bending),
            )
    for axis, force, area in (("z", design.V_z_Ed, beam.A_vz), ("y", design.V_y_Ed, beam.A_vy)):
        if force:
            yield f"shear_{axis}", check("CNR 4.35", force, "A_v", Value(area, AREA), strength("f_V"))
    if design.T_Ed:
        stress = torsion_stress(section, beam, design.T_Ed, design.T_w_Ed)
        yield "torsion", Check("CNR 4.41, 4.42", stress, strength("f_V"), STRESS)
    if design.F_Ed:
        if section.profile is None or section.profile.shape == "tube":
            raise InputError(
                "design.F_Ed",
                "this section has no named web",
                "Remove it, and solve the patch load with shells",
            )
        area = section.profile.t_w * (2 if section.profile.shape == "box" else 1) * (design.bearing or 0)
        yield "web_bearing", check("CNR 4.40", design.F_Ed, "A_bearing", Value(area, AREA), strength("f_Tc"))
