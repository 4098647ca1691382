"""Solving a case with the solver that suits it."""

import dataclasses

from ..model import Case, Result


def solve(case: Case) -> Result:
    """What the `solve` command runs."""
    from .. import fsm

    analysis = case.analysis
    result = fsm.solve(
        case.member or case.section,
        case.load,
        half_wavelengths=analysis.half_wavelengths,
        modes=analysis.modes,
        theory=analysis.theory,
        strips=analysis.strips,
        units=case.units,
    )
    return dataclasses.replace(result, warnings=case.warnings + result.warnings)
