"""Verifying a case, with critical loads from the closed forms or from either solver."""

import contextlib
import dataclasses
import math

from ..checks import Beam, OutOfScope, engesser, flexural_torsional
from ..checks.design import CriticalLoads, Verification, verify as verify_member
from ..checks.design.critical import ClosedForms
from ..model import (
    Brace,
    Case,
    DistributedLoad,
    InputError,
    Load,
    Member,
    MeshCase,
    OrthobuckleError,
    PointLoad,
    Result,
)
from ..model.advice import strength_warnings
from ..model.load import unit_load
from ..model.member import EFFECTIVE_LENGTH_FACTORS
from ..model.progress import Progress, silent

# A restrained member with no length is solved by shells at this many section sizes.
LONG_ENOUGH = 10


def verify(case: Case | MeshCase, progress: Progress = silent) -> Verification:
    """What the `design` command runs. Closed forms are always compared with the strip solver."""
    if not isinstance(case, Case) or case.design is None:
        raise InputError(
            "design", "this table is missing", "Add [design] with N_Ed or another action, beside [section]"
        )
    member, design = case.member or case.section, case.design
    solved = _SolvedLoads(case, ClosedForms(case.section, case.member, design), progress)
    if design.critical_loads != "formula":
        verification = verify_member(member, design, critical=solved.all(), units=case.units)
    else:
        # Without the comparison first, so that bad input is refused before any solving.
        verification = verify_member(member, design, units=case.units)
        try:
            verification = verify_member(member, design, reference=solved.all(), units=case.units)
            solved.warnings.clear()
        except OrthobuckleError as error:
            solved.warnings = [f"The closed forms could not be compared with the solver: {error}"]
    warnings = (*case.warnings, *verification.warnings, *solved.warnings)
    return dataclasses.replace(verification, warnings=tuple(dict.fromkeys(warnings)))


class _SolvedLoads:
    """The critical load of each design action by itself, for a pinned member of the effective length."""

    def __init__(self, case: Case, forms: ClosedForms, progress: Progress) -> None:
        self.case, self.forms, self.progress = case, forms, progress
        self.design, self.section = forms.design, forms.section
        self.warnings: list[str] = []
        self.by_shells = self.design.critical_loads == "fem"
        if case.member and case.member.holes and self.design.critical_loads == "fsm":
            raise InputError("member.holes", "strips cannot model holes", 'Use critical_loads = "fem"')
        # Holes, stiffeners and braces have their places, so shells take such a member as it is.
        self.real = case.member if self.by_shells and case.member and not case.member.is_prismatic else None

    def all(self) -> CriticalLoads:
        design, beam, walls = self.design, self.forms.beam, Beam.of(self.section)
        found: dict[str, float | None] = {}
        for action, size in (("N", "A"), ("M_y", "W_y"), ("M_z", "W_z")):
            value = getattr(design, f"{action}_Ed")
            if value > 0 or (value and action != "N"):
                result = self._solve(unit_load(action, value), self._length(action), self.by_shells)
                # It is the buckling stress that carries over to a tabulated section.
                found[f"{action}_local"] = _local_factor(result) * getattr(beam, size) / getattr(walls, size)
                found[f"{action}_global"] = None if design.restrained else self._global(action, result)
        if design.V_z_Ed:
            if self.case.member and self.case.member.holes:
                self.warnings.append("The shear buckling load is that of the web without its holes.")
            found["V_z_local"] = _local_factor(self._solve(unit_load("V_z", design.V_z_Ed), None, False))
        if (beam.E, beam.G, beam.I_y, beam.I_z, beam.J, beam.I_w) != (
            walls.E,
            walls.G,
            walls.I_y,
            walls.I_z,
            walls.J,
            walls.I_w,
        ):
            self.warnings.append(
                "The solver's global loads come from the walls, not from tabulated properties, E_eff or G_eff."
            )
        return CriticalLoads(**found)

    def _length(self, action: str) -> float | None:
        if self.design.restrained:
            return None
        beam, (y, z, lateral) = self.forms.beam, self.forms.lengths
        if action != "N":
            return lateral if action == "M_y" else max(y, lateral)
        return max(y, z) if beam.I_yz else z if beam.I_z <= beam.I_y else y

    def _solve(
        self, load: Load, length: float | None, by_shells: bool, braces: tuple[Brace, ...] = ()
    ) -> Result:
        from .. import fem, fsm

        analysis = self.case.analysis
        if not by_shells:
            result = fsm.solve(
                Member(self.section, length) if length else self.section, load, theory=analysis.theory
            )
        else:
            member = self.real or Member(self.section, length or LONG_ENOUGH * self.section.geometry.size)
            member = dataclasses.replace(member, section=self.section, braces=(*member.braces, *braces))
            result = fem.solve(
                member, load, theory=analysis.theory, mesh_size=analysis.mesh_size, progress=self.progress
            )
        # The strength checks cover this.
        beside_the_point = strength_warnings(self.section, result.critical or result.local)
        self.warnings += [warning for warning in result.warnings if warning not in beside_the_point]
        return result

    def _global(self, action: str, result: Result) -> float | None:
        design, forms, length, scale = self.design, self.forms, self._length(action) or 0.0, 1.0
        if action == "M_y" and design.loading != "uniform":
            if design.critical_loads == "formula":
                uniform = ClosedForms(
                    self.case.section, self.case.member, dataclasses.replace(design, loading="uniform")
                )
                scale = forms.M_y_global() / uniform.M_y_global()
            else:
                result = self._solve_loading(self.real.length if self.real else length)
        if self.real:
            # Ends that are less stiff than ideal lengthen the member.
            scale = min(1, EFFECTIVE_LENGTH_FACTORS[self.real.ends] * self.real.length / length) ** 2
        mode = result.global_
        if mode is None:
            self.warnings.append(
                f"The solver found no purely global mode under {action}; a closed form or the lowest mode stands in."
            )
            with contextlib.suppress(OutOfScope):
                return float(getattr(forms, f"{action}_global")())
            mode = result.critical
        load = scale * abs(mode.actions[action]) if mode else math.inf
        if action == "N" and length < max(forms.lengths[:2]):
            self.warnings.append(
                "Buckling about the major axis, with its longer length, is by Engesser and Vlasov."
            )
            load = min(
                load, *(form(forms.beam, forms.lengths[:2]) for form in (engesser, flexural_torsional))
            )
        return load

    def _solve_loading(self, span: float) -> Result:
        design = self.design
        if self.real and self.real.ends != "pinned-pinned":
            raise InputError(
                "design.loading",
                "this names the load on a simply supported span",
                "Remove it, or pin the ends",
            )
        if not self.by_shells:
            self.warnings.append(
                "Strips cannot take a transverse load, so the lateral-torsional moment is from shells."
            )
        force, z = math.copysign(1, design.M_y_Ed), design.load_height
        if design.loading == "distributed":
            return self._solve(Load(distributed=[DistributedLoad(force, z)]), span, True)
        places = (1 / 3, 2 / 3) if design.loading == "third-points" else (1 / 2,)
        # NCM's test rig leaves warping free; CNR's table holds it too.
        kinds = ["lateral-bending", *["warping"] * (design.method != "nguyen-2015")]
        braces = tuple(Brace(x, kind) for x in (0, span) for kind in kinds if design.loading == "point-fixed")
        return self._solve(
            Load(points=[PointLoad(place * span, force, z) for place in places]), span, True, braces
        )


def _local_factor(result: Result) -> float:
    """The lowest mode in which the cross-section deforms."""
    return min((mode.factor for mode in result.named_modes.values() if not mode.is_global), default=math.inf)
