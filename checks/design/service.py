"""Stresses and deflection in service: CNR chapter 6."""

from ...model import InputError, Member, Section
from ...model.design import Design, Service
from ...model.units import LENGTH, STRESS
from ..beam import Beam
from .creep import creep_coefficients
from .outcome import Check, Value
from .strength import Checks, Strengths, torsion_stress

# CNR table 3-3.
LONG_TERM = {"short": 1.0, "quasi-permanent": 0.3, "cyclic": 0.5, "quasi-permanent-cyclic": 0.15}
# Example table 3.18, its fixed-ended shear term corrected: δ = total load × (bending·L³/EI + shear·L/GA).
DEFLECTIONS = {
    "simple-distributed": (5 / 384, 1 / 8),
    "simple-point": (1 / 48, 1 / 4),
    "fixed-distributed": (1 / 384, 1 / 8),
    "fixed-point": (1 / 192, 1 / 4),
    "cantilever-distributed": (1 / 8, 1 / 2),
    "cantilever-point": (1 / 3, 1),
}


def service_checks(
    section: Section, beam: Beam, member: Member | None, design: Design, service: Service
) -> Checks:
    strength = Strengths(section, design.eta_a * LONG_TERM[service.duration])

    def check(stress: float, limit: float) -> Check:
        return Check("CNR 6.1", stress, limit, STRESS, {"eta": Value(strength.factor)})

    def combined(bending: float) -> Check:
        sides = [(bending + sign * service.N / beam.A, key) for sign, key in ((1, "f_Lc"), (-1, "f_Lt"))]
        return max(
            (check(stress, strength(key)) for stress, key in sides if stress > 0), key=lambda c: c.utilisation
        )

    if service.N:
        yield "service_compression" if service.N > 0 else "service_tension", combined(0)
    bending = {"y": abs(service.M_y) / beam.W_y, "z": abs(service.M_z) / beam.W_z}
    for axis, stress in bending.items():
        if stress:
            yield f"service_bending_{axis}", check(stress, strength.bending)
        if stress and service.N:
            yield f"service_axial_bending_{axis}", combined(stress)
    if all(bending.values()):
        yield "service_biaxial_bending", combined(sum(bending.values()))
    shears = {"shear_z": service.V_z / beam.A_vz, "shear_y": service.V_y / beam.A_vy}
    for name, stress in (shears | {"torsion": torsion_stress(section, beam, service.T)}).items():
        if stress:
            yield f"service_{name}", check(stress, strength("f_V"))
    if service.scheme:
        yield "deflection", _deflection(beam, member, design, service)


def _deflection(beam: Beam, member: Member | None, design: Design, service: Service) -> Check:
    if member is None:
        raise InputError("member", "the deflection needs a span", "Add [member] with a length")
    phi_E, phi_G = creep_coefficients(design, service.duration)
    E, G, span = design.eta_a * beam.E / (1 + phi_E), design.eta_a * beam.G / (1 + phi_G), member.length
    if service.a is not None:
        if service.a > span / 2:
            raise InputError(
                "design.service.a", "the loads lie past mid-span", "Give the distance from a support"
            )
        shear = service.a / span
        bending = shear * (1 / 8 - shear**2 / 6)
    else:
        bending, shear = DEFLECTIONS[service.scheme or ""]
    load = abs(service.F or (service.q or 0) * span)
    # A section with skew axes also moves sideways, and so sags more.
    parts = (
        load * bending * span**3 / (E * (beam.I_y - beam.I_yz**2 / beam.I_z)),
        load * shear * span / (G * beam.A_vz),
    )
    values = {
        "E": Value(E, STRESS),
        "G": Value(G, STRESS),
        "bending": Value(parts[0], LENGTH),
        "shear": Value(parts[1], LENGTH),
    }
    return Check("CNR 6.2, Example table 3.18", sum(parts), span / service.limit, LENGTH, values)
