"""Where each critical load comes from: a test, the caller, a closed form or a solver."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ....model import InputError, OrthobuckleError, Section
from ....model.base.units import AREA, FORCE, MOMENT, SECTION_MODULUS, STRESS
from ...base.plates import OutOfScope
from ...hand.paper import OutOfRange
from ..basis.diagram import FREE
from ..basis.situation import Situation
from ..basis.working import Working
from .closed_forms import ClosedForms
from .loads import CriticalLoads, Sought
from .solved import SolvedLoads, Solver

# A closed form is called unsafe where it raises a resistance by more than this factor.
UNSAFE = 1.025


class NoCriticalLoad(InputError):
    """No source that the design allows gives a load that a check needs."""


class Found(NamedTuple):
    sought: Sought
    value: float
    is_closed_form: bool = False


class Sources:
    """`given` and `reference` are plain numbers for the design actions, from outside.

    In service, `ultimate` is the sources of those actions.
    """

    def __init__(
        self,
        situation: Situation,
        solver: Solver | None,
        given: CriticalLoads | None = None,
        reference: CriticalLoads | None = None,
        ultimate: "Sources | None" = None,
    ) -> None:
        self.ultimate = ultimate
        self.situation = situation
        self.design = situation.design
        self.solver = solver
        self.given = given
        self.reference = reference
        self.solved = SolvedLoads(situation, solver) if solver else None

    @property
    def by_solver(self) -> bool:
        return self.solver is not None and self.design.critical_loads != "formula"

    def find(self, sought: Sought, working: Working) -> Found:
        """The elastic critical load, which the `working` then holds under the sought load's symbol."""
        dimension = MOMENT if sought.action.startswith("M") else FORCE
        if sought.kind == "global" and self.design.restrained:
            return Found(sought, math.inf)
        if sought.name in ("N_local", "M_y_local") and self.design.local_stress:
            return Found(sought, self._from_test(sought, working, self.design.local_stress))
        if (value := getattr(self.given, sought.name, None)) is not None:
            if value < math.inf:
                working.take(sought.symbol, value, dimension, "as given")
            return Found(sought, float(value))
        if not self.by_solver:
            try:
                share = self.ultimate.given_share(sought) if self.ultimate else 1.0
                if share < 1:
                    value = share * ClosedForms(self.situation).find(sought, Working())
                    source = f"{share:.3g} times the closed form, as the given load is for the design actions"
                    working.take(sought.symbol, value, dimension, source)
                    return Found(sought, value)
                return Found(sought, ClosedForms(self.situation).find(sought, working), is_closed_form=True)
            except OutOfScope as error:
                self._allow_solver(sought, error)
        value = self._from_solver(sought)
        if value < math.inf:
            working.take(sought.symbol, value, dimension, "from the solver")
        return Found(sought, value)

    def given_share(self, sought: Sought) -> float:
        """The given load over its closed form. What it shows the formula to miss is missed in service too."""
        given = getattr(self.given, sought.name, None)
        if given is None:
            return 1.0
        closed_form = ClosedForms(self.situation).find(sought, Working())
        return float(given / closed_form) if closed_form < math.inf else 1.0

    def compare(self, found: list[Found], curve: Callable[[float], float] | None) -> None:
        """Warn of each closed form that the solver shows to be unsafe, where the resistance feels it."""

        def resistance(loads: list[float]) -> float:
            return loads[0] * curve(math.sqrt(loads[0] / loads[1])) if curve else loads[0]

        loads = [each.value for each in found]
        for number, (sought, value, is_closed_form) in enumerate(found):
            exact = self._exact(sought) if is_closed_form and value < math.inf else None
            if not exact or exact >= value:
                continue
            if resistance(loads) > UNSAFE * resistance([*loads[:number], exact, *loads[number + 1 :]]):
                at_free_end = sought.name == "N_local" and self.situation.ends == FREE
                self.situation.remarks.warn(
                    f"The closed form for {sought.name} is {value / exact:.3f} times the solver's value, and so "
                    "unsafe." + (" The solver leaves the free end open, with no cap." if at_free_end else "")
                )

    def _exact(self, sought: Sought) -> float | None:
        """What a closed form is compared with. None where there is nothing to compare it with."""
        if self.reference:
            return getattr(self.reference, sought.name, None)
        if self.solved is None:
            return None
        if sought.kind == "local" and sought.bay:
            # The web's own modes under the bay's loads have checks of their own.
            sought = sought._replace(bay=sought.bay.under_uniform(sought.sign))
        try:
            return self.solved.find(sought)
        except OrthobuckleError as error:
            self.situation.remarks.warn(f"The closed forms could not be compared with the solver: {error}")
            return None

    def _allow_solver(self, sought: Sought, error: OutOfScope) -> None:
        """The design's N and M come from the source that it names. Other loads may fall back on a solver."""
        is_main = self.situation.is_ultimate and sought.action in ("N", "M_y", "M_z")
        if self.solved and not is_main:
            return
        if self.situation.member and self.situation.member.holes:
            raise NoCriticalLoad(
                "member.holes", "the closed forms ignore holes", 'Use critical_loads = "fem"'
            )
        if isinstance(error, OutOfRange):
            moduli = (
                ""
                if self.situation.scales == (1, 1)
                else ", with the moduli that creep and the environment leave"
            )
            raise NoCriticalLoad(
                "design.local_formula",
                f"this section is outside the range of {error.place}{moduli} ({error.cause})",
                'Use critical_loads = "fsm"',
            )
        raise NoCriticalLoad(
            "design.critical_loads",
            f"no closed form gives {sought.name} here ({error.cause})",
            'Use "solid"' if self.situation.section.is_outline else 'Use "fsm" or "fem"',
        )

    def _from_solver(self, sought: Sought) -> float:
        situation = self.situation
        solved = self.solved
        assert solved
        is_main = situation.is_ultimate and sought.action in ("N", "M_y", "M_z")
        if is_main and situation.member and situation.member.holes and not self.design.by_shells:
            raise InputError(
                "member.holes", "strips and solids cannot model holes", 'Use critical_loads = "fem"'
            )
        solved.warnings.clear()
        try:
            value = solved.find(sought)
        except OutOfScope as error:
            raise NoCriticalLoad(error.place, error.cause, error.remedy) from None
        for warning in solved.warnings:
            situation.remarks.warn(warning)
        if sought.kind == "global" and _is_overridden(situation.section, self.design.properties):
            situation.remarks.warn(
                "The solver's global loads come from the walls, not from tabulated properties, E_eff or G_eff."
            )
        return value

    def _from_test(self, sought: Sought, working: Working, stress: float) -> float:
        working.take("f_test", stress, STRESS, "local_stress")
        left = working.take("k_t", self._share_left(sought), source="what creep and the environment leave")
        sizes = self.situation.sizes
        if sought.action == "N":
            area = working.take("A", sizes.A, AREA)
            return working.derive("N_loc", "A·k_t·f_test", area * left * stress, FORCE, "CNR 4.9")
        modulus = working.take("W", sizes.W_y, SECTION_MODULUS)
        return working.derive("M_loc", "W·k_t·f_test", modulus * left * stress, MOMENT, "CNR 4.22")

    def _share_left(self, sought: Sought) -> float:
        """A tested stress falls as the computed one does; failing that, as the modulus that falls most."""
        situation = self.situation
        if situation.scales[0] == situation.scales[1]:
            return situation.scales[0]
        sections = (situation.section, situation.given_section)
        try:
            if self.solver and self.by_solver:
                late, early = (SolvedLoads(situation, self.solver, each).find(sought) for each in sections)
            else:
                late, early = (ClosedForms(situation, each).find(sought, Working()) for each in sections)
        except OutOfScope:
            return min(situation.scales)
        return late / early if early < math.inf else min(situation.scales)


def _is_overridden(section: Section, tabulated: Mapping[str, float]) -> bool:
    material = section.reference or section.walls[0].material
    return bool(material.E_eff or material.G_eff or {"I_y", "I_z", "J", "I_w"} & set(tabulated))
