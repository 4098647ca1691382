"""From a followed path to its result, with the warnings that the path itself gives."""

import numpy as np

from ...model import InputError, Mode
from ...model.base.units import LENGTH, rounded, with_unit
from ...model.nonlinear import Nonlinear
from ...model.results.advice import BREAKING_STRAIN
from ...model.results.path import NonlinearResult, first_met
from ...model.results.results import MeshSummary
from .failure import is_beside_unchecked
from .path import Trace

# Every iteration factorises the whole tangent, of which no two cells are alike.
MAX_UNKNOWNS = 200_000
PAST_GLOBAL = 1.01


def check_size(unknowns: int, place: str, remedy: str) -> None:
    if unknowns > MAX_UNKNOWNS:
        raise InputError(
            place,
            f"the model has {unknowns:,} unknowns, and a nonlinear one may have {MAX_UNKNOWNS:,}",
            remedy,
        )


def highest_mode(options: Nonlinear) -> int:
    return max((each.mode for each in options.imperfections or () if isinstance(each.mode, int)), default=1)


def outcome(
    trace: Trace,
    options: Nonlinear,
    *,
    critical: Mode | None,
    theory: str,
    mesh: MeshSummary,
    units: str | None,
) -> NonlinearResult:
    steps = trace.load_path()
    factors = steps.factor.tolist()
    path = steps
    if options.factors:
        path = steps.at([factors.index(factor) for factor in options.factors if factor in factors])
    stopped = None
    if trace.stopped:
        stopped = f"The path stops at step {len(factors) - 1}, at a factor of {rounded(factors[-1])}: {trace.stopped}."
    met = first_met(trace.limit, trace.failure)
    last = met.step if met else len(factors) - 1
    on_battens = [step.batten_shear for step in trace.steps[: last + 1]]
    warnings = _path_warnings(trace, options, stopped, last)
    if critical and critical.is_global and factors[last] > PAST_GLOBAL * critical.factor:
        warnings.append(
            f"At a factor of {rounded(factors[last])} the member is past its {critical.kind} buckling load of "
            f"{rounded(critical.factor)}, and has deflected by {with_unit(steps.deflection[last], LENGTH, units)}. "
            "Do not count on that reserve."
        )
    return NonlinearResult(
        path=path,
        steps=steps,
        limit=trace.limit,
        first_failure=trace.failure,
        critical_points=tuple(trace.critical_points),
        stopped=stopped,
        imperfections=tuple(options.imperfections or ()),
        assumed=(),
        critical_factor=critical.factor if critical else None,
        critical_kind=critical.kind if critical else None,
        criterion=options.criterion,
        unchecked_radius=float(trace.probes.checked.usual_radius),
        batten_shear=max(on_battens) if trace.gauges.batten_cells else None,
        theory=theory,
        warnings=tuple(warnings),
        shapes=trace.shapes(),
        mesh=mesh,
        units=units,
    )


def _path_warnings(trace: Trace, options: Nonlinear, stopped: str | None, governing: int) -> list[str]:
    warnings = [stopped] if stopped else []
    reached = [step.factor for step in trace.steps]
    asked = [factor for factor in options.factors or () if factor in reached]
    if missed := [f"{factor:g}" for factor in options.factors or () if factor not in reached]:
        warnings.append(f"The path does not reach these factors, and leaves them out: {', '.join(missed)}.")
    limit = trace.limit
    if limit and limit.kind == "bifurcation":
        warnings.append(
            f"The path bifurcates at a factor of {rounded(limit.factor)}, in a shape that the imperfections lack. "
            "A real member has some of it, and may fail sooner: add that kind of mode to them."
        )
    for met, noun in ((limit, "limit"), (trace.failure, "first failure")):
        if met and (late := [f"{factor:g}" for factor in asked if reached.index(factor) > met.step]):
            warnings.append(f"These factors lie past the {noun} at {rounded(met.factor)}: {', '.join(late)}.")
    if trace.failure and is_beside_unchecked(np.array(trace.failure.place), trace.probes.checked):
        warnings.append(
            "The first failure lies beside a point of unbounded stress, at the edge of what is checked. It may be some "
            "7% out there, and the real detail decides."
        )
    if trace.steps[governing].reading.strain > BREAKING_STRAIN:
        first = next(step.factor for step in trace.steps if step.reading.strain > BREAKING_STRAIN)
        warnings.append(
            f"By a factor of {rounded(first)} a strain is over {BREAKING_STRAIN:.0%}. Real walls break or yield sooner."
        )
    return warnings
