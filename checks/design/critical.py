"""The critical loads that the stability checks start from, and each method's closed forms for them."""

import dataclasses
import math
from dataclasses import dataclass
from functools import cached_property

from ...model import InputError, Member, Section
from ...model.design import Design
from ...model.errors import positive
from ...model.frozen import Frozen
from ...model.section import height_of
from .. import global_forms as forms
from ..beam import Beam
from ..energy_forms import ascione, cardoso
from ..plate_forms import cnr, cnr_bending, kollar, kollar_bending, web_shear
from ..plates import OutOfScope, plates
from .creep import aged
from .lengths import Lengths, effective_lengths


@dataclass(frozen=True, repr=False, kw_only=True)
class CriticalLoads(Frozen):
    """Elastic critical loads before any partial factor. One that is None comes from the closed form."""

    N_local: float | None = None
    N_global: float | None = None
    M_y_local: float | None = None
    M_y_global: float | None = None
    M_z_local: float | None = None
    M_z_global: float | None = None
    V_z_local: float | None = None

    def __post_init__(self) -> None:
        for name, value in self._shown().items():
            if value != math.inf:
                positive(name, value, "a critical load")


def design_beam(section: Section, design: Design) -> Beam:
    """With the tabulated properties and the full-section moduli, where those are given."""
    try:
        beam = Beam.of(section, design.properties)
    except OutOfScope as error:
        raise InputError(
            error.place,
            error.cause,
            "Describe it by joined walls" if error.place == "section" else error.remedy,
        ) from None
    material = section.reference or section.walls[0].material
    return dataclasses.replace(beam, E=material.E_eff or beam.E, G=material.G_eff or beam.G)


class ClosedForms:
    """One method for each field of `CriticalLoads`. `section` has the moduli of the load's duration."""

    def __init__(self, section: Section, member: Member | None, design: Design) -> None:
        self.section, self.member, self.design = aged(section, design, design.duration), member, design
        self.beam = design_beam(self.section, design)
        self.shape = section.profile.shape if section.profile else "custom"
        self.updated = design.method == "minghini-2016"
        # From the largest stress in any wall to that in the section's reference material.
        self._equivalent = 1 / float(section.properties.modular_ratio.max())

    @cached_property
    def lengths(self) -> Lengths:
        return effective_lengths(self.design, self.member)

    def N_local(self) -> float:
        formula = cardoso if self.updated else kollar if self.design.appendix_a else cnr
        return formula(self.section) * self._equivalent * self.beam.A

    def N_global(self) -> float:
        formula = forms.euler if self.shape == "I" and not self.updated else forms.engesser
        return formula(self.beam, self.lengths[:2])

    def M_y_local(self) -> float:
        restrained = self.updated or self.design.appendix_a
        formula = (
            ascione if self.updated and self.shape == "I" else kollar_bending if restrained else cnr_bending
        )
        return formula(self.section) * self._equivalent * self.beam.W_y

    def M_y_global(self) -> float:
        design, beam, length = self.design, self.beam, self.lengths.lateral
        C_1, C_2, k = forms.CNR_LOADINGS[design.loading]
        k_w = k
        if design.method == "nguyen-2015" and design.loading in forms.NCM_LOADINGS:
            C_1, C_2, k, k_w = forms.NCM_LOADINGS[design.loading]
        height = height_of(self.section, design.load_height) - self.section.properties.pole[1]
        moment = forms.ncm_lateral_torsional(beam, length, C_1, C_2, height, k, k_w)
        if self.updated and beam.I_z < beam.I_y:
            moment *= forms.roberts(beam, k * length) / forms.lateral_torsional(beam, k * length)
        return moment

    def M_z_local(self) -> float:
        """CNR gives no formula. The weakest pinned wall in uniform compression is a lower bound."""
        return cnr(self.section) * self._equivalent * self.beam.W_z

    def M_z_global(self) -> float:
        if self.beam.I_z <= self.beam.I_y and not self.beam.I_yz:
            return math.inf
        return forms.lateral_torsional(self.beam.turned(), max(self.lengths.lateral, self.lengths.y))

    def V_z_local(self) -> float:
        return web_shear(self.section) * self.beam.A_vz

    def V_y_local(self) -> float:
        return plates(self.section, "V_y_Ed", "box").flange.in_shear() * self.beam.A_vy
