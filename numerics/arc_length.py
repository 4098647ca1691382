"""Following a path of equilibrium by arc length, through peaks, snap-backs and bifurcations.

A state is the unknowns, then the load factor, then the strains. The strains are iterated as unknowns of their
own and give the tangent its geometric part (Magisano, Leonetti and Garcea 2017). That changes no solution, and
keeps Newton's method quick where a wall is far stiffer in stretching than in bending.

A step in which the number of negative pivots changes is shortened until it brackets the change closely.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ..model.base.frozen import Array
from ..model.base.log import log

MAX_ITERATIONS = 9
# The last correction, as a share of the step. What it leaves is of the order of its square.
CORRECTION_TOL = 1e-2
# Where the path is nearly level, a pivot is near zero, and its sign needs a closer solution.
LEVEL_CORRECTION_TOL = 1e-4
LEVEL = 0.3
ROUND_OFF = 1e-9
FIRST_STEP = 0.3
SHORTEST_STEP = 1e-6
# The turn of the path in one step, in radians: that which is aimed at, and the most that is accepted.
USUAL_TURN = 0.25
MAX_TURN = 0.6
# The most that a step changes the factor, as a share of the larger of it and its scale.
MAX_RISE = 0.2
# How closely the factor is bracketed where a stable path ends, and at other changes of the pivots.
STABLE_TOL = 1e-3
UNSTABLE_TOL = 1e-2
GAUGE_TOL = 3e-3
BRANCH_STEPS = (0.2, 0.05, 0.01)
INVERSE_ITERATIONS = 8


class Linearisation(Protocol):
    @property
    def unbalanced(self) -> Array: ...

    @property
    def load(self) -> Array:
        """The derivative of the unbalanced forces by the factor."""

    @property
    def negative_pivots(self) -> int: ...

    @property
    def strains(self) -> Callable[[Array], Array]:
        """To first order in a change of the unknowns and the factor."""

    def solve(self, forces: Array) -> Array:
        """With the tangent. Both are [vector, unknown]."""


class Point(NamedTuple):
    """An equilibrium on the path."""

    state: Array
    factor: float
    direction: Array  # the derivative of the state by the arc length
    rise: float  # that of the factor
    negative_pivots: int
    iterations: int = 0
    event: str | None = None  # "peak", "trough" or "bifurcation", if one lies just before it
    event_factor: float = 0.0


class Stalled(Exception):
    """No step, however short, reaches an equilibrium."""


@dataclass
class Tracer:
    """`weights` measure the unknowns and the factor, so that a length of 1 is a notable change.

    The path lands on each of the rising `targets`, and where the `gauge` of a point first reaches 1.
    """

    linearise: Callable[[Array], Linearisation]
    weights: Array
    targets: Sequence[float] = ()
    gauge: Callable[[Point], float] | None = None

    @property
    def last(self) -> int:
        """Where the factor stands in a state."""
        return len(self.weights) - 1

    def dot(self, first: Array, second: Array) -> float:
        return float(first[: self.last + 1] @ (self.weights * second[: self.last + 1]))

    def norm(self, change: Array) -> float:
        return math.sqrt(self.dot(change, change))

    def solve(self, guess: Array, heading: Array, step: float, *, at_factor: bool = False) -> Point | None:
        """Newton's method in the plane through the `guess` that is normal to `heading`, or at its factor."""
        state = guess.copy()
        last = self.last
        tolerance = max(CORRECTION_TOL * min(self._steepness(heading) / LEVEL, 1), LEVEL_CORRECTION_TOL)
        corrections = []
        for iteration in range(1, MAX_ITERATIONS + 1):
            linear = self.linearise(state)
            balancing, per_factor = linear.solve(np.array([linear.unbalanced, linear.load]))
            tangent = np.append(per_factor, 1.0)
            change = np.append(balancing, 0.0)
            along = self.dot(tangent, heading)
            if not (np.isfinite(change).all() and along and math.isfinite(along)):
                return None
            if not at_factor:
                change -= tangent * self.dot(change, heading) / along
            size = self.norm(change)
            corrections.append(size)
            if size > 2 * step + ROUND_OFF or (iteration > 3 and size > corrections[-3]):
                return None
            state[: last + 1] += change
            state[last + 1 :] = linear.strains(change)
            if size <= tolerance * min(step, 1) + ROUND_OFF:
                tangent *= math.copysign(1 / self.norm(tangent), along)
                direction = np.append(tangent, linear.strains(change + tangent) - state[last + 1 :])
                factor = float(state[last])
                return Point(state, factor, direction, float(tangent[-1]), linear.negative_pivots, iteration)
            # The factors are the largest arrays, so the old ones go before the new ones come.
            del linear
        return None

    def at_rest(self, start: Array) -> Point:
        heading = np.zeros(self.last + 1)
        heading[-1] = 1
        point = self.solve(start, heading, 1.0, at_factor=True)
        if point is None or point.negative_pivots:
            raise Stalled
        return point._replace(state=start)

    def follow(self, point: Point) -> Iterator[Point]:
        """The points after a first one, without end. From a stable path it takes the branch of a bifurcation."""
        step = FIRST_STEP
        bend = np.zeros(len(point.state))
        # How far ahead the pivots were seen to differ.
        bracket = math.inf
        targets = list(self.targets)
        reading = self.gauge(point) if self.gauge else 1.0
        while True:
            step = min(step, self._longest_step(point), self._within(point, bracket))
            if step < SHORTEST_STEP:
                raise Stalled
            ahead, length = self._advance(point, bend, step, targets[0] if targets else math.inf)
            turn = self._turn(point, ahead, length) if ahead else math.inf
            if ahead is None or turn > MAX_TURN:
                log.info("path: a step of %.3g from a factor of %.6g is too long", length, point.factor)
                step = length / (2 if ahead else 3)
                continue
            if reading < 1 - GAUGE_TOL and self.gauge:
                new_reading = self.gauge(ahead)
                if new_reading > 1 + GAUGE_TOL and length > 1e3 * SHORTEST_STEP:
                    step = length * max((1 - reading) / (new_reading - reading), 0.1)
                    continue
            else:
                new_reading = reading
            if ahead.negative_pivots != point.negative_pivots or ahead.rise * point.rise < 0:
                located = self._locate(point, ahead, length)
                if not isinstance(located, Point):
                    bracket = length
                    step = located
                    continue
                ahead = located
                bracket = math.inf
            elif bracket < math.inf:
                # A bracket that is used up had its far end on another path.
                bracket = bracket - length if bracket > 1.01 * length else math.inf

            reading = new_reading
            bend = self._bend(point, ahead, turn)
            growth = min(USUAL_TURN / max(turn, 1e-9), 2.0 if ahead.iterations <= 4 else 1.0)
            step = max(length * max(growth, 0.5), step if length < 0.5 * step else 0)
            before = point
            point = ahead
            if targets and point.factor >= targets[0]:
                targets.pop(0)
            yield point
            if point.event == "bifurcation" and not before.negative_pivots:
                point, step = self._branch(before, point, targets[0] if targets else math.inf, reading)
                bend = np.zeros(len(bend))
                if reading < 1 - GAUGE_TOL and self.gauge:
                    reading = self.gauge(point)
                yield point

    def _bend(self, point: Point, ahead: Point, turn: float) -> Array:
        """The second derivative at `ahead`, of the cubic that has both points and their tangents."""
        chord = ahead.state - point.state
        arc = self.norm(chord) * (1 + turn**2 / 24)
        return np.asarray((2 * point.direction + 4 * ahead.direction - 6 * chord / arc) / arc)

    def _longest_step(self, point: Point) -> float:
        scale = max(self.weights[-1] ** -0.5, abs(point.factor))
        by_factor = MAX_RISE * scale / max(abs(point.rise), 1e-300)
        return float(min(by_factor, max(0.5, 0.2 * self.norm(point.state))))

    def _tolerance(self, point: Point) -> float:
        scale = max(abs(point.factor), 0.05 * self.weights[-1] ** -0.5)
        return float(scale * (UNSTABLE_TOL if point.negative_pivots else STABLE_TOL))

    def _within(self, point: Point, bracket: float) -> float:
        if bracket == math.inf or abs(point.rise) * bracket <= 0.9 * self._tolerance(point):
            return bracket
        # Towards a peak, the step has been aimed already.
        return 0.9 * bracket if self._steepness(point.direction) < LEVEL else bracket / 2

    def _steepness(self, direction: Array) -> float:
        """The factor's share of a direction."""
        return float(abs(direction[self.last]) * self.weights[-1] ** 0.5 / self.norm(direction))

    def _advance(self, point: Point, bend: Array, step: float, target: float) -> tuple[Point | None, float]:
        """The next point, which is at the `target` if that comes first, and the length of the step."""
        guess = point.state + step * point.direction + step**2 / 2 * bend
        if guess[self.last] < target:
            ahead = self.solve(guess, point.direction + step * bend, step)
            if ahead is None or ahead.factor <= target:
                return ahead, step
            bend = 2 * (ahead.state - point.state - step * point.direction) / step**2
        root = math.sqrt(max(point.rise**2 + 2 * bend[self.last] * (target - point.factor), 0))
        step = min(step, 2 * (target - point.factor) / (point.rise + root))
        guess = point.state + step * point.direction + step**2 / 2 * bend
        guess[self.last] = target
        return self.solve(guess, point.direction, step, at_factor=True), step

    def _turn(self, point: Point, ahead: Point, length: float) -> float:
        """The angle between the two tangents; or twice that to the chord, which shows a jump to another path."""
        chord = ahead.state[: self.last + 1] - point.state[: self.last + 1]
        if length < 1e3 * ROUND_OFF:
            return 0.0
        to_chord = self.dot(point.direction, chord) / self.norm(chord)
        to_tangent = self.dot(point.direction, ahead.direction)
        return max(math.acos(min(max(to_tangent, -1), 1)), 2 * math.acos(min(max(to_chord, -1), 1)))

    def _locate(self, point: Point, ahead: Point, length: float) -> Point | float:
        """`ahead` with its event, if the step brackets that closely; or else a shorter step to try."""
        tolerance = self._tolerance(point)
        changed = abs(ahead.negative_pivots - point.negative_pivots)
        if ahead.rise * point.rise < 0 and changed == 1:
            to_level = length * point.rise / (point.rise - ahead.rise)
            gain = point.rise * to_level / 2
            if abs(gain) > 2 * tolerance:
                return to_level
            extreme = max if point.rise > 0 else min
            event = "peak" if point.rise > 0 else "trough"
            return ahead._replace(event=event, event_factor=extreme(point.factor + gain, ahead.factor))
        if max(abs(ahead.factor - point.factor), abs(point.rise) * length) > tolerance:
            return length / 2
        return ahead._replace(event="bifurcation", event_factor=(point.factor + ahead.factor) / 2)

    def _branch(self, before: Point, point: Point, target: float, reading: float) -> tuple[Point, float]:
        """A first point on the branch, in the sense that carries less load, and the step to it."""
        mode = self._lost_mode(before, point)
        for step in BRANCH_STEPS:
            found = [self.solve(point.state + sense * step * mode, sense * mode, step) for sense in (1, -1)]
            reached = [each for each in found if each and each.factor < target]
            if reading < 1 - GAUGE_TOL and self.gauge and step != BRANCH_STEPS[-1]:
                reached = [each for each in reached if self.gauge(each) < 1]
            if reached:
                return min(reached, key=lambda each: each.factor), step
        raise Stalled

    def _lost_mode(self, before: Point, after: Point) -> Array:
        """The motion that loses its stiffness between two points, as a change of state of unit length.

        It is the one whose flexibility changes most. Others may be softer, but stay as they were.
        """
        earlier = self.linearise(before.state)
        linear = self.linearise(after.state)
        weights = self.weights[:-1]
        vector = np.random.default_rng(0).standard_normal(len(weights))
        for _ in range(INVERSE_ITERATIONS):
            forces = (weights * vector)[None]
            [vector] = earlier.solve(forces) - linear.solve(forces)
            vector /= math.sqrt(vector @ (weights * vector))
        mode = np.append(vector, 0.0)
        return np.append(mode, linear.strains(mode) - linear.strains(0 * mode))
