"""All the checks of one member."""

from ...model import InputError, Member, Section
from ...model.design import Design
from ...model.frozen import FrozenMap
from ...model.results import UNSAFE
from ..beam import Beam
from .critical import ClosedForms, CriticalLoads, design_beam
from .outcome import Check, Verification
from .service import service_checks
from .stability import Stability
from .strength import ultimate_checks

# Fillets and the centre-line model explain less than this.
TABULATED_APART = 0.1


def verify(
    member: Member | Section,
    design: Design,
    critical: CriticalLoads | None = None,
    reference: CriticalLoads | None = None,
    units: str | None = None,
) -> Verification:
    """Verify a member. `critical` loads replace the closed forms; `reference` ones only warn where those are higher.

    Both must be those of the section with its long-term moduli, where the load is quasi-permanent.
    """
    whole = member if isinstance(member, Member) else None
    section = member.section if isinstance(member, Member) else member
    beam = design_beam(section, design)
    stability = Stability(ClosedForms(section, whole, design), critical or CriticalLoads())
    checks = dict(ultimate_checks(section, beam, design)) | dict(stability.checks())
    for moment, shear, axis in (("", "", "yz"), ("_z", "_y", "zy")):
        if f"bending_buckling{moment}" in checks and f"shear_buckling{shear}" in checks:
            bending = max(
                checks[name].utilisation
                for name in (f"bending_buckling{moment}", f"bending_local{moment}", f"bending_{axis[0]}")
                if name in checks
            )
            shearing = max(
                checks[name].utilisation for name in (f"shear_buckling{shear}", f"shear_{axis[1]}")
            )
            checks[f"bending_shear_buckling{moment}"] = Check("CNR 4.43", bending**2 + shearing**2, 1)
    if design.service:
        checks |= dict(service_checks(section, beam, whole, design, design.service))
    if not checks:
        raise InputError("design", "there is nothing to check", "Give N_Ed, M_y_Ed or another design action")

    if whole and whole.holes and stability.used and critical is None:
        raise InputError("member.holes", "the closed forms ignore holes", 'Use critical_loads = "fem"')

    warnings = list(dict.fromkeys(stability.warnings))
    computed = Beam.of(section)
    for key, value in design.properties.items():
        if abs(value - getattr(computed, key)) > TABULATED_APART * value:
            warnings.append(
                f"The tabulated {key} is {value:.4g}, but the walls give {getattr(computed, key):.4g}."
            )
    for name, value in stability.used.items():
        exact = getattr(reference, name, None)
        if exact and UNSAFE * exact < value < float("inf"):
            warnings.append(
                f"The closed form for {name} is {value / exact:.3f} times the solver's value, and so unsafe."
            )
    for material in section.materials:
        if material.assumed:
            warnings.append(
                f"{' and '.join(material.assumed)} of {material.name} are assumed: use tested values in design."
            )
    return Verification(
        FrozenMap(checks),
        FrozenMap(stability.not_checked | _left_out(design, whole)),
        tuple(warnings),
        section,
        whole,
        design,
        units,
    )


def _left_out(design: Design, member: Member | None) -> dict[str, str]:
    service = design.service
    reasons = {
        "axial force": not design.N_Ed and "N_Ed is not given",
        "bending": not (design.M_y_Ed or design.M_z_Ed) and "no moment is given",
        "shear": not (design.V_z_Ed or design.V_y_Ed) and "no shear force is given",
        "torsion": not design.T_Ed and "T_Ed is not given",
        "warping normal stress": design.T_Ed and "CNR checks the shear stress of torsion alone",
        "concentrated loads": not design.F_Ed and "F_Ed is not given",
        "global buckling": design.restrained and "the member is declared restrained",
        "strength at the holes": member and member.holes and "the checks take the whole section",
        "service stresses": not (
            service and any(getattr(service, key) for key in ("N", "M_y", "M_z", "V_z", "V_y", "T"))
        )
        and "no service actions are given",
        "deflection": not (service and service.scheme) and "no static scheme is given",
        "joints": "they are outside a member verification",
    }
    return {name: reason for name, reason in reasons.items() if isinstance(reason, str)}
