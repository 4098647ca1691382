"""One wall's buckling under a torque's shear flow, and under all the stresses that meet in it: CNR 3.8(1)."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ....model import Array, Section
from ....model.base.units import LENGTH, LINE_FORCE, RIGIDITY, STRESS
from ....model.stress import bending_strain, shear_stress
from ...base.plates import Plate
from ..basis.outcome import Check, Checks
from ..basis.situation import Situation
from ..basis.working import Working
from ..critical_loads.closed_forms import plate_in_shear
from .torsion import cell_flow

# Timoshenko's long tube in torsion, 0.236·E·(t/r)^1.5/(1 − ν²)^0.75, in terms of its wall's stiffnesses.
LONG_TUBE = 12**0.75 / (3 * math.sqrt(2))


class Panel(NamedTuple):
    """A plate between two junctions, taken as pinned and as weak as its weakest wall."""

    name: str
    walls: Array
    plate: Plate
    is_flat: bool


def panels(section: Section) -> list[Panel]:
    folds = section.folds
    geometry = section.geometry
    found = []
    for number in np.unique(folds.plate).tolist():
        walls = np.flatnonzero(folds.plate == number)
        if (geometry.walls_at_node[folds.plate_ends[walls[0]]] == 1).any():
            continue
        width = float(folds.plate_width[walls[0]])
        plates = [Plate.of(width, section.walls[i].t, section.walls[i].material) for i in walls.tolist()]
        flat = walls[~folds.in_corner[walls]]
        is_flat = len(flat) > 0 and bool(
            np.abs(geometry.normal[flat] @ geometry.tangent[flat[0]]).max() < 0.01
        )
        widest = int(walls[geometry.width[walls].argmax()])
        name = section.walls[widest].name or f"wall {widest + 1}"
        found.append(Panel(name, walls, min(plates, key=lambda plate: plate.in_shear() * plate.t), is_flat))
    return found


def wall_checks(situation: Situation, local_ratios: Mapping[str, float]) -> Checks:
    """`local_ratios` has each action over the whole section's local design load, which no wall can exceed."""
    actions = set(local_ratios)
    if situation.T and situation.given_section.properties.cells:
        actions.add("T")
        yield (
            "torsion_buckling",
            max(
                (_in_torsion(situation, panel) for panel in panels(situation.section)),
                key=lambda check: check.utilisation,
            ),
        )
    # CNR 4.43 covers one moment with its own shear, and 4.31 the normal stresses.
    covered = ({"M_y", "V_z"}, {"M_z", "V_y"}, {"N", "M_y", "M_z"})
    if len(actions) < 2 or any(actions <= group for group in covered):
        return
    checks = [_combined(situation, panel, local_ratios) for panel in panels(situation.section)]
    if not checks:
        checks = [_combined(situation, None, local_ratios)]
    if sheared := [check for check in checks if check]:
        yield "wall_buckling", max(sheared, key=lambda check: check.utilisation)


def _in_torsion(situation: Situation, panel: Panel) -> Check:
    section = situation.section
    plate = panel.plate
    working = Working()
    flow = abs(situation.T) * float(cell_flow(section)[panel.walls].max())
    working.take("q", flow, LINE_FORCE, f"the torque's shear flow in {panel.name}: T/(2·A_m) in one cell")
    if situation.shape == "tube":
        working.take("t", plate.t, LENGTH)
        working.take("E", plate.E, STRESS)
        working.take("D22", plate.D22, RIGIDITY)
        radius = working.take("r", plate.b / (2 * math.pi), LENGTH)
        stress = LONG_TUBE * (plate.E * plate.t * plate.D22**3) ** 0.25 / (plate.t * radius**1.5)
        formula = f"{LONG_TUBE:.5f}·√(√(E·t·D22³)/r³)/t"
        working.derive("f_loc", formula, stress, STRESS, "Timoshenko's long tube")
    else:
        stress = plate_in_shear(working, plate)
    working.derive("tau", "q/t", flow / plate.t, STRESS)
    working.derive("tau_Rd", "f_loc/gamma", stress / working.take("gamma", situation.gamma), STRESS)
    return working.check("CNR 4.36, 4.37, extended", "tau", "tau_Rd")


def _combined(situation: Situation, panel: Panel | None, caps: Mapping[str, float]) -> Check | None:
    """Without a `panel`, as in an angle or a tee, the section's own ratios stand for those of its wall."""
    compression = dict(caps)
    bending = dict.fromkeys(("M_y", "M_z"), 0.0)
    shear = dict(caps)
    force = caps.get("F", 0.0)
    if panel:
        compression, bending = _normal_ratios(situation, panel, caps)
        shear = _shear_ratios(situation, panel, caps)
        force *= bool(situation.section.geometry.is_web[panel.walls].any())
    moments, shears = situation.concurrent
    r_c = compression.get("N", 0) + compression.get("M_z", 0) + compression.get("M_y", 0) * moments
    r_b = bending["M_z"] + bending["M_y"] * moments
    r_s = shear.get("V_y", 0) + shear.get("T", 0) + shear.get("V_z", 0) * shears
    if r_s.max() < 1e-9 and not force:
        return None
    at = int(np.argmax(r_c + r_b**2 + r_s**2))
    working = Working()
    working.take("r_c", r_c[at], source="uniform compression over its design buckling stress")
    working.take("r_b", r_b[at], source="in-plane bending over its design buckling stress")
    working.take("r_s", r_s[at], source="shear from V and T over its design buckling stress")
    working.take("r_F", force, source="web_buckling")
    total = r_c[at] + force + r_b[at] ** 2 + r_s[at] ** 2
    note = f"in {panel.name}" if panel else None
    return working.interaction("CNR 3.8(1)", "r_c + r_F + r_b² + r_s²", total, note=note)


def _normal_ratios(
    situation: Situation, panel: Panel, caps: Mapping[str, float]
) -> tuple[dict[str, float], dict[str, float]]:
    """Each action's uniform part, and its bending part, over the panel's design buckling strain."""
    section = situation.section
    plate = panel.plate
    nodes = section.geometry.ends[panel.walls].ravel()
    properties = section.properties
    states = {
        "N": [np.full(len(section.nodes), situation.N / properties.A)],
        "M_y": [bending_strain(section, peak, 0) for peak in situation.diagram.peaks],
        "M_z": [bending_strain(section, 0, situation.M_z)] if situation.M_z else [],
    }
    uniform = dict.fromkeys(states, 0.0)
    bending = dict.fromkeys(states, 0.0)
    for action in states.keys() & caps.keys():
        for state in states[action]:
            strain = state[nodes] * situation.gamma / properties.E
            high = strain.max()
            # A curved wall buckles where it is pressed hardest, as if the whole of it were.
            low = strain.min() if panel.is_flat else high
            uniform[action] = max(uniform[action], min((high + low) / 2 / plate.internal(), caps[action]))
            if high > 0:
                bending[action] = max(
                    bending[action], min((high - low) / 2 / plate.in_bending(), caps[action])
                )
    return uniform, bending


def _shear_ratios(situation: Situation, panel: Panel, caps: Mapping[str, float]) -> dict[str, float]:
    section = situation.section
    plate = panel.plate
    geometry = section.geometry
    ratios = {}
    for action, forces in (("V_y", (situation.V_y, 0.0)), ("V_z", (0.0, situation.V_z))):
        if any(forces):
            flow = shear_stress(section, *forces) @ (1, 4, 1) / 6 * geometry.t * geometry.width
            # Walls of one plate may run either way, so their flows are summed as vectors.
            if panel.is_flat:
                mean = float(np.linalg.norm(flow[panel.walls] @ geometry.tangent[panel.walls])) / plate.b
            else:
                mean = float(np.abs(flow / geometry.width)[panel.walls].max())
            of_plate = mean / plate.t * situation.gamma / plate.in_shear()
            ratios[action] = min(of_plate, caps.get(action, math.inf))
    if situation.T and section.properties.cells:
        ratios["T"] = _in_torsion(situation, panel).utilisation
    return ratios
