"""The whole calculation: two passes from each start, the junction's movement, and the lowest result."""

import functools
from typing import NamedTuple

from . import scope
from .movement import movement
from .paper import Paper
from .passes import first_trial, one_pass
from .shapes import OUTSTAND
from .starts import STARTS, Start
from .walls import HINGE, Joint, Sums, wall_sums

PASSES = 2
# A start that is within this factor of the lowest could be the true one.
NEAR = 1.1
# The movement of an angle's corner often leaves its curve no minimum, and then takes nothing off.
MAX_ANGLE_LOSS = 0.008


class Outcome(NamedTuple):
    strain: float
    q: float  # (π/L)², which is zero where the wave has no end
    loss: float  # δ


class _Found(NamedTuple):
    """From one start."""

    strain: float
    q: float
    loss: float
    sway: float
    sharpness: float
    cautious: float  # the strain if the loss were twice as large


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
        loss=paper.note("δ_0", paper.of_lowest(strains, [each.loss for each in found])),
    )
    if joint.shape == "L":
        return _of_angle(paper, joint, lowest, webs[OUTSTAND.name], flanges[OUTSTAND.name])
    sways = [paper.if_below(each.strain, NEAR * lowest.strain, each.sway, 0) for each in found]
    sway = paper.note("η_0", functools.reduce(paper.max, sways), "The largest of the starts near the lowest")
    sharpness = paper.note("g_0", paper.of_lowest(strains, [each.sharpness for each in found]))
    cautious = [each.cautious for each in found]
    doubt = 1 - paper.note("ε_c0", paper.of_lowest(cautious, cautious)) / lowest.strain
    scope.check_strain(paper, joint, lowest.strain)
    scope.check_movement(paper, joint, doubt=doubt, sharpness=sharpness, sway=sway)
    return lowest


def _from_start(paper: Paper, joint: Joint, start: Start, web: Sums, flange: Sums) -> _Found:
    paper.heading("2. Starts", f"{start.name}\npass 1")
    trial = first_trial(paper, joint, web, flange, start.leader)
    for number in range(1, PASSES + 1):
        paper.heading("3. Passes", f"{start.name}\npass {number}")
        buckle = one_pass(paper, joint, web, flange, trial)
        trial = buckle.trial

    paper.heading("4. Movement of the junction", f"{start.name}\npass {PASSES}")
    q, strain = trial
    loss, sway = movement(paper, joint, buckle, (web, flange), start.supports)
    if start.flange is OUTSTAND:
        plate = joint.web.plate
        finite = paper.if_below(joint.flexibility * plate.D22 / plate.b, 0.5 / HINGE, 1, 0)
        if start.web is not OUTSTAND:
            finite = paper.if_below(buckle.web_share, 0.5, finite, 1)
        finite = paper.note("finite", finite, "0 where a hinged outstand twists in an endless wave")
        q *= finite
        loss *= finite
        sway *= finite
    if joint.shape == "L":
        return _Found(strain=strain, q=q, loss=loss, sway=sway, sharpness=0, cautious=strain)
    return _Found(
        strain=paper.note("ε_m", strain * (1 - loss / (1 + 3 * loss)), "The strain, less the loss"),
        q=q,
        loss=loss,
        sway=sway,
        sharpness=paper.note("g", q * buckle.A / (strain * buckle.M), "How sharp the minimum is"),
        cautious=paper.note("ε_c", strain * paper.max(1 - 2 * loss, 0.6), "The strain, less twice the loss"),
    )


def _of_angle(paper: Paper, joint: Joint, wave: Outcome, web: Sums, flange: Sums) -> Outcome:
    twist = (web.B["11"] + flange.B["11"]) / (web.M["11"] + flange.M["11"])
    twist = paper.note("ε_t", twist, "Both legs twist as one, in an endless wave")
    waved = wave.strain * (1 - paper.min(wave.loss, MAX_ANGLE_LOSS))
    strain = paper.note("ε_L", paper.if_below(wave.strain, twist, waved, twist), "The lower of the two")
    scope.check_strain(paper, joint, strain)
    scope.check_angle(paper, wave.strain, twist, wave.loss)
    finite = paper.if_below(wave.strain, twist, 1, 0)
    return Outcome(strain=strain, q=wave.q * finite, loss=wave.loss * finite)
