"""One path of one imperfect shape: how far to follow it, and what to keep of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...model import Array, SolutionError
from ...model.base.frozen import FrozenMap, read_only
from ...model.base.log import log
from ...model.base.progress import Progress, Stage
from ...model.base.units import rounded
from ...model.results.path import CriticalPoint, Failure, LoadPath, Shapes, first_met
from ...numerics.arc_length import GAUGE_TOL, ROUND_OFF, Point, Stalled, Tracer
from .equations import Equations
from .failure import Probes, Reading
from .rotations import MAX_SWING

MAX_STEPS = 400
# A notable motion, as a mean over the points: a share of the model's length, and radians.
NOTABLE_MOVE = 0.01
NOTABLE_TURN = 0.03
# Where the path is given up, without and with factors to reach. The material's law is one of small strains.
MAX_STRAIN = 0.05
MAX_STRAIN_TO_FACTORS = 0.1
# Without factors, the path goes this far past a failure or a limit.
PAST_FAILURE = 1.1
PAST_PEAK = 0.95
STEPS_PAST_FAILURE = 3
STEPS_PAST_LIMIT = 10


class Gauges(NamedTuple):
    """How the path is measured."""

    across: slice  # the directions of a deflection
    sections: Array  # [station, sample]: points whose mean is the axis
    shares: Array  # [sample]: their weights in it
    shortening: Array  # [point, (x, y, z)]: the weight of each translation in it
    lost_share: float  # of the limit, under which the load is not expected to recover
    batten_cells: Sequence[Array] = ()


class Step(NamedTuple):
    factor: float
    is_stable: bool
    moved: Array  # [point, (x, y, z)]
    reading: Reading
    batten_shear: float


@dataclass
class Trace:
    """A path as it grows."""

    probes: Probes
    gauges: Gauges
    steps: list[Step] = field(default_factory=list)
    critical_points: list[CriticalPoint] = field(default_factory=list)
    failure: Failure | None = None
    stopped: str | None = None
    _read: tuple[Array, Reading] | None = None

    @property
    def equations(self) -> Equations:
        return self.probes.equations

    @property
    def limit(self) -> CriticalPoint | None:
        return self.critical_points[0] if self.critical_points else None

    @property
    def resistance(self) -> float:
        met = first_met(self.limit, self.failure)
        return met.factor if met else math.inf

    def read(self, state: Array) -> Reading:
        if self._read is None or self._read[0] is not state:
            self._read = state, self.probes.read(state[self.equations.size + 1 :])
        return self._read[1]

    def translations(self, values: Array) -> Array:
        return np.asarray(values[: 6 * len(self.equations.structure.mesh.points)].reshape(-1, 6)[:, :3])

    def add(self, point: Point) -> None:
        reading = self.read(point.state)
        if point.event:
            self.critical_points.append(CriticalPoint(point.event, point.event_factor, len(self.steps)))
        if self.failure is None and reading.failure_index >= 1 - GAUGE_TOL:
            self.failure = self._failure(point, reading)
        moved = self.translations(point.state) - self.translations(self.equations.imperfect)
        kept = reading._replace(of_points=reading.of_points.astype(np.float32))
        self.steps.append(
            Step(point.factor, not point.negative_pivots, moved, kept, self._batten_shear(point))
        )

    def _failure(self, point: Point, reading: Reading) -> Failure:
        before = self.steps[-1]
        share = (1 - before.reading.failure_index) / (reading.failure_index - before.reading.failure_index)
        panel = self.equations.structure.mesh.panels[reading.panel]
        x, y, z = (reading.place.round(9) + 0.0).tolist()
        return Failure(
            factor=before.factor + min(share, 1.5) * (point.factor - before.factor),
            cause=reading.cause,
            wall=panel.name if self.probes.checked.materials[reading.panel] else "the junction",
            place=(x, y, z),
            values=FrozenMap({name: value / reading.failure_index for name, value in reading.values.items()}),
            step=len(self.steps),
        )

    def _batten_shear(self, point: Point) -> float:
        if not self.gauges.batten_cells:
            return 0.0
        mesh = self.equations.structure.mesh
        flow = self.probes.resultants(point.state[self.equations.size + 1 :])[0][:, 4, 2]
        length = np.ptp(mesh.points[mesh.cells, 0], axis=1)
        return max(
            abs(float(flow[cells] @ length[cells] / (mesh.thickness[cells] @ length[cells])))
            for cells in self.gauges.batten_cells
        )

    def load_path(self) -> LoadPath:
        moved = np.array([step.moved for step in self.steps])
        indices = [step.reading.failure_index for step in self.steps]
        sideways = np.abs(moved[:, self.gauges.sections, 1] @ self.gauges.shares).max(axis=1)
        sideways[sideways < ROUND_OFF * np.abs(moved).max()] = 0
        return LoadPath(
            factor=read_only([step.factor for step in self.steps]),
            deflection=read_only(np.linalg.norm(moved[:, :, self.gauges.across], axis=2).max(axis=1)),
            sideways=read_only(sideways),
            shortening=read_only((moved * self.gauges.shortening).sum(axis=(1, 2))),
            stable=read_only([step.is_stable for step in self.steps]),
            failure_index=read_only(indices) if self.probes.has_strengths else None,
        )

    def shapes(self) -> Shapes:
        mesh = self.equations.structure.mesh
        indices = [step.reading.of_points for step in self.steps]
        return Shapes(
            points=read_only(mesh.points + self.translations(self.equations.imperfect)),
            cells=mesh.cells,
            wall=mesh.panel,
            thickness=mesh.thickness,
            displacement=read_only([step.moved for step in self.steps]),
            failure_index=read_only(indices) if self.probes.has_strengths else None,
        )


class Start(NamedTuple):
    trace: Trace
    tracer: Tracer
    point: Point
    scale: float  # the factor at which something is expected to happen


def start_path(probes: Probes, gauges: Gauges, factors: Sequence[float], critical: float | None) -> Start:
    equations = probes.equations
    structure = equations.structure
    length = np.ptp(structure.mesh.points, axis=0).max()
    notable = np.where(structure.freedom < 3, NOTABLE_MOVE * length, NOTABLE_TURN)
    weights = np.append(1 / notable**2 / len(structure.mesh.points), 1.0)
    trace = Trace(probes, gauges)
    tracer = Tracer(equations.linearise, weights, targets=factors)
    try:
        point = tracer.at_rest(equations.start)
    except Stalled:
        raise SolutionError(
            "the unloaded model is not stable: it is a mechanism, or too slender for its mesh. Check its supports."
        ) from None
    per_factor = point.direction / point.rise
    linear = trace.read(per_factor)
    motion = math.sqrt(weights[:-1] @ per_factor[: equations.size] ** 2)
    shares = (linear.failure_index, linear.strain / MAX_STRAIN, motion / 10)
    scale = min(critical or math.inf, *factors[-1:], 1 / max(shares))
    weights[-1] = 1 / scale**2
    direction = per_factor / tracer.norm(per_factor)
    if probes.has_strengths:
        tracer.gauge = lambda point: trace.read(point.state).failure_index
    return Start(
        trace, tracer, point._replace(direction=direction, rise=float(direction[equations.size])), scale
    )


def follow_path(start: Start, progress: Progress, label: str = "") -> Trace:
    trace, tracer, point, scale = start
    factors = tracer.targets
    trace.add(point)
    try:
        for point in tracer.follow(start.point):
            trace.add(point)
            step = trace.steps[-1]
            log.info(
                "path: factor %.6g after %d iterations, %d negative pivots%s",
                point.factor,
                point.iterations,
                point.negative_pivots,
                f", past a {point.event}" if point.event else "",
            )
            done = (
                point.factor / factors[-1]
                if factors
                else max(step.reading.failure_index, 0.8 * point.factor / scale)
            )
            progress(Stage(f"{label}step {len(trace.steps) - 1}, factor {rounded(point.factor)}", done))
            is_complete = point.factor >= factors[-1] if factors else _is_past(trace)
            if is_complete:
                break
            if reason := _reason_to_stop(trace, point, to_factors=bool(factors)):
                trace.stopped = reason
                break
    except Stalled:
        trace.stopped = "no step, however short, found an equilibrium beyond it"
        if point.event == "bifurcation":
            trace.stopped = "no branch was found at the bifurcation, as where several modes buckle at once"
    met = first_met(trace.limit, trace.failure)
    if not factors and met and met.step < len(trace.steps) - 1:
        # The path has gone on past what was sought.
        trace.stopped = None
    return trace


def _is_past(trace: Trace) -> bool:
    last = len(trace.steps) - 1
    step = trace.steps[-1]
    if trace.failure and (
        step.reading.failure_index >= PAST_FAILURE or last >= trace.failure.step + STEPS_PAST_FAILURE
    ):
        return last > trace.failure.step
    limit = trace.limit
    if limit is None or last == limit.step:
        return False
    # On a stable branch that still rises, a failure is worth waiting for.
    patience = 3 if step.is_stable and trace.probes.has_strengths else 1
    return step.factor <= PAST_PEAK * limit.factor or last >= limit.step + patience * STEPS_PAST_LIMIT


def _reason_to_stop(trace: Trace, point: Point, *, to_factors: bool) -> str | None:
    most = MAX_STRAIN_TO_FACTORS if to_factors else MAX_STRAIN
    if trace.steps[-1].reading.strain > most:
        return f"a strain has passed {most:.0%}, which no pultruded wall survives"
    swings = point.state[trace.equations.rotations[:, 1:]]
    if np.linalg.norm(swings, axis=1).max() > MAX_SWING:
        return f"a point has turned through {math.degrees(MAX_SWING):.0f}° across x, which is the most that is modelled"
    if trace.limit and point.factor < trace.gauges.lost_share * trace.limit.factor:
        return f"the load has fallen from its limit at {rounded(trace.limit.factor)}"
    if len(trace.steps) > MAX_STEPS:
        return f"it has taken {MAX_STEPS} steps"
    return None


def fingerprint(start: Start) -> Array | None:
    """The stresses under half the expected load, in rising order. Mirror images have the same."""
    point = start.point
    step = start.scale / 2 / point.rise
    loaded = start.tracer.solve(
        point.state + step * point.direction, point.direction, 10 * step, at_factor=True
    )
    if loaded is None:
        return None
    probes = start.trace.probes
    forces, moments = probes.resultants(loaded.state[probes.equations.size + 1 :])
    bending = 6 * np.abs(moments) / probes.equations.structure.mesh.thickness[:, None, None]
    return np.sort((np.abs(forces) + bending).reshape(-1, 3), axis=0)
