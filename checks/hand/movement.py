"""What a buckle loses because its junction moves.

Each wall pushes on the junction, and its neighbour resists in its own plane.
"""

from typing import NamedTuple

from .paper import Paper
from .passes import Buckle, Trial
from .walls import Joint, Sums, Wall

# How a neighbour resists: it bends as a girder, or it is squeezed between two pushes that balance.
GIRDER = "girder"
SQUEEZED = "squeezed"
# Of its own stiffness, a girder is left at least this much under the load.
LEAST_LEFT = 0.01
CHORD = "The part of the wall that stretches with its neighbour"


class Movement(NamedTuple):
    loss: float  # δ, as a share of the strain, to first order
    sway: float  # η, the strain as a share of that at which the girders buckle in the same wave


class _Girder(NamedTuple):
    """Its share for one junction."""

    EI: float
    GA: float
    squash: float  # the flexibility of its depth
    EA: float  # of the walls that move with it


def movement(
    paper: Paper,
    joint: Joint,
    buckle: Buckle,
    walls: tuple[Sums, Sums],
    supports: tuple[str | None, str | None],
) -> Movement:
    """`supports` are those of the web's edge and of the flange's. None is no push, or one that is balanced."""
    energy = 0.0
    sway = 0.0
    alone = {"w": 0.0, "f": 0.0}
    for sums, support in zip(walls, supports, strict=True):
        if support is None:
            continue
        mark = sums.wall.mark
        pushes = [_push(paper, sums, number, buckle.trial) for number in range(len(sums.shapes.pushes))]
        amplitudes = buckle.web if mark == "w" else buckle.flange
        push = sum(each * amplitude for each, amplitude in zip(pushes, amplitudes, strict=True))
        couple = sums.shapes.tilt * buckle.moment / sums.wall.plate.b
        push = paper.note(f"R{mark}", push + couple if mark == "w" else push - couple, "The wall's push")
        stiffness, share = _resistance(paper, joint, mark, support, buckle.trial)
        if share:
            sway = paper.max(sway, share) if sway else share
        energy += push**2 / stiffness
        alone[mark] = pushes[0] ** 2 / (stiffness * sums.M["11"])
    # The wall that loses more takes a larger share of the buckle, and may take the lead.
    zeta = paper.note("ζ", (alone["w"] - alone["f"]) / 2, "Half of what the web alone loses over the flange")
    d = buckle.lead
    shift = paper.sqrt((d + zeta) ** 2 + buckle.coupling) - paper.sqrt(d**2 + buckle.coupling)
    shift -= (2 * buckle.web_share - 1) * zeta
    return Movement(paper.note("δ", (energy / buckle.M + shift) / buckle.trial.strain, "The loss"), sway)


def own_loss(paper: Paper, joint: Joint, sums: Sums, trial: Trial) -> float:
    """δ of one wall that buckles by itself, on a girder."""
    push = _push(paper, sums, 0, trial)
    stiffness = _resistance(paper, joint, sums.wall.mark, GIRDER, trial)[0]
    return paper.note(
        "δ_a", push**2 / (stiffness * sums.M["11"] * trial.strain), "The loss of the wall alone"
    )


def _resistance(paper: Paper, joint: Joint, mark: str, support: str, trial: Trial) -> tuple[float, float]:
    """S′ and η of what holds the wall with this `mark`."""
    q, strain = trial
    if support == SQUEEZED:
        neighbour = joint.flange if mark == "w" else joint.web
        b, t = neighbour.plate[:2]
        stiffness = 2 * neighbour.E_T * t / (q * b) + neighbour.G * t * b / 6
        return paper.note(f"S{mark}′", stiffness, "Its neighbour's resistance to being squeezed"), 0
    girder = _girder(paper, joint, q, holding=mark)
    EI = paper.note(f"EI{mark}", girder.EI, "Its neighbour as a girder")
    GA = paper.note(f"GA{mark}", girder.GA)
    stiffness = 1 / (1 / (q * EI) + 1 / GA + q * paper.note(f"Z{mark}", girder.squash))
    stiffness = paper.note(f"S{mark}", stiffness, "The girder's resistance")
    if not girder.EA:
        return stiffness, 0
    share = paper.note(f"η{mark}", strain * girder.EA / stiffness, "What the load takes of that")
    return paper.note(f"S{mark}′", stiffness * paper.max(1 - share, LEAST_LEFT), "What is left"), share


def _push(paper: Paper, sums: Sums, shape: int, trial: Trial) -> float:
    """Divided by q, as all stiffnesses are."""
    b, t, E, D11, _, D12, _ = sums.wall.plate
    of = sums.shapes.pushes[shape]
    push = sums.wall.share * (
        b**2 * (trial.strain * E * t * of.work - trial.q * D11 * of.area) - D12 * of.poisson
    )
    return paper.note(
        f"R{shape + 1}{sums.wall.mark}", push, "" if shape else "Each shape's push on the junction"
    )


def _girder(paper: Paper, joint: Joint, q: float, holding: str) -> _Girder:
    if holding == "w":
        return _flange_girder(paper, joint, q)
    if joint.has_like_walls:
        return _flange_girder(paper, joint._replace(web=joint.flange, flange=joint.web), q)
    return _web_girder(paper, joint, q)


def _flange_girder(paper: Paper, joint: Joint, q: float) -> _Girder:
    web = joint.web.plate
    flange = joint.flange.plate
    own = joint.flange.share * flange.E * flange.t * flange.b
    # Only the compressed side of a bent web moves with its edge.
    moving = own + web.E * web.t * web.b / (6 if joint.in_bending else 2)
    GA = joint.flange.share * joint.flange.G * flange.t * flange.b / 1.2
    if joint.shape == "I":
        return _Girder(own * flange.b**2 / 3, GA, 0, moving)
    chord = paper.note(f"X{joint.web.mark}", _chord(paper, joint.web, web.b / 2, q), CHORD)
    if joint.shape == "box":
        EI = flange.b**2 * (own + 3 * chord) / 12
        return _Girder(EI, GA, flange.b / (6 * joint.flange.E_T * flange.t), moving)
    EI = own * flange.b**2 / 12 * (1 + 3 * chord / (own + chord))
    return _Girder(EI, GA, flange.b / (3 * joint.flange.E_T * flange.t), moving)


def _web_girder(paper: Paper, joint: Joint, q: float) -> _Girder:
    web = joint.web.plate
    flange = joint.flange.plate
    width = joint.flange.share * flange.b
    chord = _chord(paper, joint.flange, width, q)
    if joint.shape != "box":
        # An outstand bends away sideways, and keeps a quarter of its stiffness.
        chord /= 4
    chord = paper.note("Xf", chord, CHORD)
    EI = web.b**2 * (web.E * web.t * web.b + 6 * chord) / 12
    GA = joint.web.G * web.t * web.b
    squash = web.b / (3 * joint.web.E_T * web.t)
    if joint.in_bending:
        return _Girder(EI, GA, squash, 0)
    return _Girder(EI / 2, GA / 2, squash / 2, flange.E * flange.t * width + web.E * web.t * web.b / 2)


def _chord(paper: Paper, wall: Wall, width: float, q: float) -> float:
    """E·A of as much of a wall as shear lag lets a girder's edge stretch."""
    return wall.plate.E * wall.plate.t / paper.sqrt(1 / width**2 + q * wall.plate.E / wall.G)
