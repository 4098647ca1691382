"""Long-term moduli: CNR 6.2, 6.3 and table 6-2."""

import dataclasses

import numpy as np

from ...model import InputError, Laminate, Material, Section
from ...model.design import Design

YEARS = (1, 5, 10, 30, 50)
PHI_E, PHI_G = (0.26, 0.42, 0.50, 0.60, 0.66), (0.57, 0.98, 1.23, 1.76, 2.09)


def creep_coefficients(design: Design, duration: str) -> tuple[float, float]:
    if "quasi-permanent" not in duration:
        return 0.0, 0.0
    if design.years > YEARS[-1] and None in (design.phi_E, design.phi_G):
        raise InputError("design.years", f"CNR table 6-2 ends at {YEARS[-1]} years", "Give phi_E and phi_G")
    phi_E, phi_G = (
        float(np.interp(design.years, YEARS, table)) if given is None else given
        for given, table in ((design.phi_E, PHI_E), (design.phi_G, PHI_G))
    )
    return phi_E, phi_G


def aged(section: Section, design: Design, duration: str) -> Section:
    """The section with its moduli reduced by creep and by η_a. Junctions creep like shear."""
    direct, shear = (design.eta_a / (1 + phi) for phi in creep_coefficients(design, duration))
    if direct == shear == 1:
        return section

    def softened(material: Material) -> Material:
        scales = dict.fromkeys(("E_L", "E_T", "E_L_flex", "E_T_flex", "E_eff"), direct)
        moduli = {
            key: value * scale
            for key, scale in (scales | {"G_LT": shear, "G_eff": shear}).items()
            if (value := getattr(material, key))
        }
        moduli["G_LZ"], moduli["G_TZ"] = (value * shear for value in material.transverse_shear_moduli)
        if isinstance(material, Laminate):
            scale = np.sqrt(np.outer((direct, direct, shear), (direct, direct, shear)))
            moduli |= {key: tuple(map(tuple, (scale * getattr(material, key)).tolist())) for key in "AD"}
        return dataclasses.replace(material, **moduli)

    walls = [
        dataclasses.replace(
            wall,
            material=softened(wall.material),
            springs={node: k * shear for node, k in wall.springs.items()},
        )
        for wall in section.walls
    ]
    profile = section.profile and dataclasses.replace(
        section.profile,
        web=softened(section.profile.web),
        flange=softened(section.profile.flange),
        junction_stiffness=section.profile.junction_stiffness and section.profile.junction_stiffness * shear,
    )
    return dataclasses.replace(
        section, walls=walls, profile=profile, reference=section.reference and softened(section.reference)
    )
