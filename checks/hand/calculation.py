"""The whole calculation: two passes from each start, the junction's movement, and the lowest result."""

import functools
from typing import NamedTuple

from . import scope
from .movement import GIRDER, movement, own_loss
from .paper import Paper
from .passes import Buckle, Trial, first_trial, one_pass
from .shapes import OUTSTAND
from .starts import STARTS, Start
from .walls import HINGE, Joint, Sums, wall_sums

PASSES = 2
# A start that is within this factor of the lowest could be the true one.
NEAR = 1.1
# The movement of an angle's corner often leaves its curve no minimum, and then takes nothing off.
MAX_ANGLE_LOSS = 0.008
# A wave is long where bending along it adds this share to the strain of an endless one.
PLATEAU = 0.02
# No movement has been seen to leave less of the strain than this.
LEAST_CAUTIOUS = 0.6
CAUTIOUS = "The strain, less twice the loss"
MOVEMENT = "4. Movement of the junction"


class Outcome(NamedTuple):
    strain: float
    q: float  # (π/L)², which is zero where the wave has no end


class _Found(NamedTuple):
    """From one start."""

    strain: float
    q: float
    loss: float
    sway: float
    sharpness: float
    cautious: float  # the strain if the loss were twice as large
    edge: float  # the share of the strain that rests on the web's bending in a short wave


def calculate(paper: Paper, joint: Joint) -> Outcome:
    scope.check_proportions(paper, joint)
    starts = STARTS[joint.shape, joint.in_bending]
    web_shapes = {start.web.name: start.web for start in starts}
    flange_shapes = {start.flange.name: start.flange for start in starts}
    webs = {name: wall_sums(paper, joint.web, shapes) for name, shapes in web_shapes.items()}
    flanges = {name: wall_sums(paper, joint.flange, shapes) for name, shapes in flange_shapes.items()}
    found = [
        _from_start(paper, joint, each, webs[each.web.name], flanges[each.flange.name]) for each in starts
    ]

    paper.heading("5. The lowest start")
    strains = [each.strain for each in found]
    lowest = Outcome(
        strain=paper.note("ε_0", paper.of_lowest(strains, strains)),
        q=paper.note("q_0", paper.of_lowest(strains, [each.q for each in found])),
    )
    eased = [each.strain * (1 - each.edge) for each in found]
    scope.check_short_waves(paper, 1 - paper.note("ε_e0", paper.of_lowest(eased, eased)) / lowest.strain)
    cautious = [each.cautious for each in found]
    doubt = 1 - paper.note("ε_c0", paper.of_lowest(cautious, cautious)) / lowest.strain
    if joint.shape == "L":
        loss = paper.note("δ_0", paper.of_lowest(strains, [each.loss for each in found]))
        legs = (webs[OUTSTAND.name], flanges[OUTSTAND.name])
        return _of_angle(paper, joint, lowest, legs, loss=loss, doubt=doubt)
    sways = [paper.if_below(each.strain, NEAR * lowest.strain, each.sway, 0) for each in found]
    sway = paper.note("η_0", functools.reduce(paper.max, sways), "The largest of the starts near the lowest")
    sharpness = paper.note("g_0", paper.of_lowest(strains, [each.sharpness for each in found]))
    scope.check_strain(paper, joint, lowest.strain)
    scope.check_movement(paper, joint, doubt=doubt, sharpness=sharpness, sway=sway)
    return lowest


def _from_start(paper: Paper, joint: Joint, start: Start, web: Sums, flange: Sums) -> _Found:
    paper.heading("2. Starts", _column(start, 1))
    trials = [first_trial(paper, joint, web, flange, start.leader)]
    buckles = []
    for number in range(1, PASSES + 1):
        paper.heading("3. Passes", _column(start, number))
        buckles.append(one_pass(paper, joint, web, flange, trials[-1]))
        trials.append(buckles[-1].trial)

    paper.heading(MOVEMENT, _column(start, PASSES))
    buckle = buckles[-1]
    q, strain = buckle.trial
    finite = _is_finite(paper, joint, start, buckle)
    if start.flange is OUTSTAND:
        long_wave = PLATEAU * strain * buckle.M / buckle.A
        moved = paper.note(
            "q", paper.if_below(finite, 0.5, long_wave, q), "An endless wave is tried as a long one"
        )
        buckle = buckle._replace(trial=Trial(moved, strain))
    loss, sway = movement(paper, joint, buckle, (web, flange), start.supports)
    cautious = paper.note("ε_c", _cautious(paper, joint, strain, loss, finite), CAUTIOUS)
    sharpness = paper.note("g", q * buckle.A / (strain * buckle.M), "How sharp the minimum is")
    loss *= finite
    edge = scope.edge_share(paper, joint, buckle)
    if joint.shape != "L":
        strain = paper.note("ε_m", strain * (1 - loss / (1 + 3 * loss)), "The strain, less the loss")

    side = "wf".index(start.leader)
    leader = (web, flange)[side]
    if leader.shapes is not OUTSTAND and start.supports[side] == GIRDER:
        paper.heading(MOVEMENT, _column(start, 1))
        alone = Trial(trials[0].q, trials[0].strain + buckles[0].reserves[side])
        cautious = paper.min(cautious, _cautious_alone(paper, joint, leader, alone))
    return _Found(
        strain=strain,
        q=q * finite,
        loss=loss,
        sway=sway * finite,
        sharpness=sharpness,
        cautious=cautious,
        edge=edge,
    )


def _cautious(paper: Paper, joint: Joint, strain: float, loss: float, finite: float) -> float:
    of_wave = strain * paper.max(1 - 2 * loss, LEAST_CAUTIOUS)
    if joint.shape == "box":
        return of_wave
    # An angle that twists and sways does so in a global mode.
    endless = strain if joint.shape == "L" else strain * paper.max(1 + PLATEAU - loss, LEAST_CAUTIOUS)
    return paper.if_below(finite, 0.5, endless, of_wave)


def _cautious_alone(paper: Paper, joint: Joint, wall: Sums, trial: Trial) -> float:
    """The passes may have left this wall's own buckle for a lower one, which the movement then undercuts."""
    strain = paper.note("ε", trial.strain, "The strain of the wall alone")
    loss = own_loss(paper, joint, wall, Trial(trial.q, strain))
    return paper.note("ε_c", strain * paper.max(1 - 2 * loss, LEAST_CAUTIOUS), CAUTIOUS)


def _column(start: Start, number: int) -> str:
    return f"{start.name}\npass {number}"


def _is_finite(paper: Paper, joint: Joint, start: Start, buckle: Buckle) -> float:
    if start.flange is not OUTSTAND:
        return 1
    finite = paper.if_below(joint.relative_flexibility, 0.5 / HINGE, 1, 0)
    if start.web is not OUTSTAND:
        finite = paper.if_below(buckle.web_share, 0.5, finite, 1)
    return paper.note("finite", finite, "0 where a hinged outstand twists in an endless wave")


def _of_angle(
    paper: Paper, joint: Joint, wave: Outcome, legs: tuple[Sums, Sums], *, loss: float, doubt: float
) -> Outcome:
    web, flange = legs
    twist = (web.B["11"] + flange.B["11"]) / (web.M["11"] + flange.M["11"])
    twist = paper.note("ε_t", twist, "Both legs twist as one, in an endless wave")
    waved = wave.strain * (1 - paper.min(loss, MAX_ANGLE_LOSS))
    strain = paper.note("ε_L", paper.if_below(wave.strain, twist, waved, twist), "The lower of the two")
    scope.check_strain(paper, joint, strain)
    scope.check_angle(paper, joint, doubt=doubt, share_of_twist=wave.strain / twist)
    finite = paper.if_below(wave.strain, twist, 1, 0)
    return Outcome(strain=strain, q=wave.q * finite)
