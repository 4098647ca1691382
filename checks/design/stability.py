"""The buckling checks."""

import math
from functools import partial

from ...model import InputError
from ...model.units import FORCE, LENGTH, MOMENT, Dimension
from ..global_forms import euler, flexural_torsional
from ..plate_forms import web_load
from ..plates import OutOfScope
from .critical import ClosedForms, CriticalLoads
from .curves import cnr_reduction, ncm_reduction
from .outcome import Check, Value
from .strength import Checks

# The Example's rule 3.18 takes the lesser of the local and the global load for these shapes.
NO_INTERACTION = ("box", "C", "Z", "L")


class Stability:
    """`used` records each closed form that a check relied on."""

    def __init__(self, forms: ClosedForms, given: CriticalLoads) -> None:
        self.forms, self.given, self.design = forms, given, forms.design
        self.used: dict[str, float] = {}
        self.warnings: list[str] = []
        self.not_checked: dict[str, str] = {}

    def critical(self, name: str) -> float:
        beam, stress = self.forms.beam, self.design.local_stress
        if name.endswith("global") and self.design.restrained:
            return math.inf
        if stress and name in ("N_local", "M_y_local"):
            return stress * (beam.A if name == "N_local" else beam.W_y)
        if (value := getattr(self.given, name, None)) is not None:
            return float(value)
        try:
            self.used[name] = getattr(self.forms, name)()
        except OutOfScope as error:
            raise InputError(
                "design.critical_loads",
                f"no closed form gives {name} here ({error.cause})",
                'Use "fsm" or "fem"',
            ) from None
        return self.used[name]

    def checks(self) -> Checks:
        found = dict(self._single_actions())
        yield from found.items()
        yield from self._interactions(found)

    def _single_actions(self) -> Checks:
        design, gamma = self.design, self.design.gamma_f
        if design.N_Ed > 0:
            yield "compression_buckling", self._buckling("N", design.N_Ed, FORCE)
            yield from self._twisting()
        if design.M_y_Ed:
            check = self._buckling("M_y", self._equivalent_moment(), MOMENT)
            yield "bending_buckling", check
            if check.demand < abs(design.M_y_Ed):
                yield "bending_local", Check("CNR 4.22", design.M_y_Ed, check.values["local"].value, MOMENT)
        if design.M_z_Ed:
            yield "bending_buckling_z", self._buckling("M_z", design.M_z_Ed, MOMENT)
        if design.V_z_Ed:
            resistance = self.critical("V_z_local") / gamma
            if resistance < math.inf:
                yield "shear_buckling", Check("CNR 4.36", design.V_z_Ed, resistance, FORCE)
        try:
            if design.V_y_Ed:
                yield (
                    "shear_buckling_y",
                    Check("CNR 4.36", design.V_y_Ed, self.forms.V_y_local() / gamma, FORCE),
                )
        except OutOfScope:
            self.not_checked["shear_buckling_y"] = "CNR has no formula for these flanges in shear"
        try:
            if design.F_Ed:
                load = web_load(self.forms.section, design.stiffener_spacing)
                yield "web_buckling", Check("MTA 19, 20", design.F_Ed, load / gamma, FORCE)
        except OutOfScope:
            self.not_checked["web_buckling"] = (
                "MTA 19 covers I and C sections; solve the patch load with shells"
            )

    def _equivalent_moment(self) -> float:
        design, largest = self.design, abs(self.design.M_y_Ed)
        if design.M_y_Ed_end is not None:
            return largest * max(0.6 + 0.4 * design.M_y_Ed_end / design.M_y_Ed, 0.4)
        if design.M_y_Ed_mean is not None:
            return min(max(1.3 * abs(design.M_y_Ed_mean), 0.75 * largest), largest)
        return largest

    def _buckling(self, action: str, demand: float, dimension: Dimension) -> Check:
        design, shape, column = self.design, self.forms.shape, action == "N"
        ncm = design.method == "nguyen-2015" and action == "M_y"
        gamma = design.gamma_M if ncm else design.gamma_f
        local, global_ = (self.critical(f"{action}_{kind}") / gamma for kind in ("local", "global"))
        if local == math.inf:
            raise InputError("design", f"the solver found no local mode under {action}", "Give local_stress")
        if ncm:
            clause, curve, calibrated = "NCM 3–5, 10", ncm_reduction, shape in ("I", "C")
        elif shape in NO_INTERACTION and not self.forms.updated:
            clause, curve, calibrated = "Example 3.18", lambda slenderness: 1 / max(1, slenderness**2), True
        else:
            clause = (
                ("MTA 1–5" if column else "MTA 8–13")
                if self.forms.updated
                else "CNR 4.8, 4.14"
                if column
                else "CNR 4.21, 4.26"
            )
            curve, calibrated = partial(cnr_reduction, c=design.c_N if column else design.c_M), shape == "I"
        if not calibrated and global_ < math.inf:
            self.warnings.append(f"The buckling curve of {clause} was not calibrated on {shape} sections.")
        slenderness = math.sqrt(local / global_)
        values = {"local": Value(local, dimension)}
        if global_ < math.inf:
            lengths = self.forms.lengths
            values |= {"global": Value(global_, dimension)}
            values |= (
                {"L_y": Value(lengths.y, LENGTH), "L_z": Value(lengths.z, LENGTH)}
                if column
                else {"L": Value(lengths.lateral, LENGTH)}
            )
        values |= {"slenderness": Value(slenderness), "chi": Value(curve(slenderness)), "gamma": Value(gamma)}
        return Check(clause, demand, curve(slenderness) * local, dimension, values, curve=curve)

    def _twisting(self) -> Checks:
        """The methods' column formulas are flexural, but an open section may twist sooner."""
        if "N_global" in self.used:
            beam, lengths = self.forms.beam, self.forms.lengths[:2]
            if (load := flexural_torsional(beam, lengths)) < 0.999 * euler(beam, lengths):
                yield (
                    "torsional_buckling",
                    Check("Vlasov, added", self.design.N_Ed, load / self.design.gamma_f, FORCE),
                )

    def _interactions(self, found: dict[str, Check]) -> Checks:
        design, beam = self.design, self.forms.beam
        bent = {
            axis: found[name]
            for axis, name in (("y", "bending_buckling"), ("z", "bending_buckling_z"))
            if name in found
        }
        if design.N_Ed > 0 and bent:
            total = max(
                found[name].utilisation
                for name in ("compression_buckling", "torsional_buckling")
                if name in found
            )
            values: dict[str, Value] = {}
            note = None
            for axis, check in bent.items():
                load = self._in_plane(
                    *((beam.I_y, beam.A_vz) if axis == "y" else (beam.I_z, beam.A_vy)), axis
                )
                values |= {f"N_cr_{axis}": Value(load, FORCE)} if load < math.inf else {}
                if design.N_Ed >= load:
                    total = max(total, design.N_Ed / load) + check.utilisation
                    note = "the axial force is past the Euler load, so the true sum has no bound"
                else:
                    total += check.utilisation / (1 - design.N_Ed / load)
            clause = "MTA 18" if self.forms.updated else "CNR 4.31"
            yield (
                "compression_bending_buckling",
                Check(clause + ", extended" * ("z" in bent), total, 1, values=values, note=note),
            )
        elif len(bent) == 2:
            yield (
                "biaxial_buckling",
                Check("CNR 4.31, extended", sum(check.utilisation for check in bent.values()), 1),
            )

    def _in_plane(self, second_moment: float, shear_area: float, axis: str) -> float:
        """The design load that amplifies the moment: CNR 4.32, or Engesser's."""
        if self.design.restrained:
            return math.inf
        beam = self.forms.beam
        stiffness = beam.E * second_moment * (1 - beam.I_yz**2 / (beam.I_y * beam.I_z))
        load = math.pi**2 * stiffness / float(getattr(self.forms.lengths, axis)) ** 2
        return load / (1 + self.forms.updated * load / (beam.G * shear_area)) / self.design.gamma_f
