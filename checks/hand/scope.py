"""The range in which the formulas have been set against the solver."""

from .paper import Paper
from .passes import Buckle
from .walls import Joint

# Of q·b_w²·√(D11/D22). A clamped web buckles at 22 in compression, and at 45 in bending.
SHORT_WAVE = 64
MOVES = "the junctions move too much, as they do with stocky walls, narrow flanges or a very soft junction"
# What twice the loss may take off the result, by shape and whether it is in bending.
MAX_DOUBT = {
    ("I", False): 0.1,
    ("C", False): 0.035,
    ("Z", False): 0.04,
    ("box", False): 0.05,
    ("I", True): 0.08,
    ("C", True): 0.035,
    ("box", True): 0.03,
}


def check_proportions(paper: Paper, joint: Joint) -> None:
    web = joint.web.plate
    flange = joint.flange.plate
    widths = flange.b / web.b
    if joint.shape == "I":
        widths *= 2
    widest = 2 if joint.shape == "box" else 1.5
    paper.limit("the flange's width over the web's", widths, 0.2, 5 if joint.has_like_walls else widest)
    paper.limit("t_f/t_w", flange.t / web.t, 0.6, 2)
    paper.limit("the flange's E_L over the web's", flange.E / web.E, 0.4, 2.5)
    if joint.shape == "L":
        unlike = joint.relative_flexibility + (flange.t / web.t - 1) ** 2 + (flange.E / web.E - 1) ** 2
        least = paper.if_below(0, unlike, 12, 7)
        paper.limit("b/t of the stockier leg", paper.min(web.b / web.t, flange.b / flange.t), least, None)
    elif joint.has_like_walls:
        paper.limit("b/t of the slenderer wall", paper.max(web.b / web.t, flange.b / flange.t), 7, None)
    else:
        paper.limit("b_w/t_w", web.b / web.t, 7 if joint.shape == "box" else 10, None)
    for name, wall in (("web", joint.web), ("flange", joint.flange)):
        plate = wall.plate
        paper.limit(f"the {name}'s 12·D11/(E_L·t³)", 12 * plate.D11 / (plate.E * plate.t**3), 0.65, 1.5)
        paper.limit(f"the {name}'s 12·D22/(E_T·t³)", 12 * plate.D22 / (wall.E_T * plate.t**3), 0.6, 1.6)
        mean = paper.sqrt(plate.D11 * plate.D22)
        paper.limit(f"the {name}'s D11/D22", plate.D11 / plate.D22, 0.8, 16)
        paper.limit(f"the {name}'s (D12 + 2·D66)/√(D11·D22)", (plate.D12 + 2 * plate.D66) / mean, 0.3, 1.1)
        paper.limit(f"the {name}'s D12/D66", plate.D12 / plate.D66, 0, 2)


def edge_share(paper: Paper, joint: Joint, buckle: Buckle) -> float:
    """A short wave bends a wide web near its edge alone, which the web's shapes cannot follow.

    This is the strain that is lost if the web turns as much as an endless plate does under the same moment.
    """
    q, strain = buckle.trial
    b, t, E, D11, D22, D12, D66 = joint.web.plate
    along = paper.sqrt(D22 * paper.max(D11 - strain * E * t / q, 0))
    spring = paper.note(
        "k_e", paper.sqrt(2 * D22 * q * (D12 + 2 * D66 + along)), "An endless web as a spring"
    )
    share = buckle.moment * (buckle.moment * q / spring + buckle.web[0] + buckle.web[1]) / (strain * buckle.M)
    share = paper.if_below(q * b**2 * paper.sqrt(D11 / D22), SHORT_WAVE, 0, paper.max(share, 0))
    return paper.note("e_s", share, "What the web's shapes may miss in a short wave")


def check_short_waves(paper: Paper, doubt: float) -> None:
    paper.limit("Δ_s", doubt, None, 0.035, "a narrow flange buckles in waves too short for the web's shapes")


def check_strain(paper: Paper, joint: Joint, strain: float) -> None:
    softest = paper.max(joint.web.plate.E / joint.web.G, joint.flange.plate.E / joint.flange.G)
    paper.limit("ε·E_L/G_LT", strain * softest, None, 0.12, "a wall is near to shearing in its own plane")


def check_movement(paper: Paper, joint: Joint, *, doubt: float, sharpness: float, sway: float) -> None:
    web = joint.web.plate
    flange = joint.flange.plate
    most = MAX_DOUBT[joint.shape, joint.in_bending]
    most_sway = 0.3 if (joint.shape, joint.in_bending) == ("I", True) else 0.35
    if not joint.in_bending:
        most_sway = paper.if_below(flange.E * flange.t, 0.9 * web.E * web.t, 0.25, most_sway)
        if joint.shape == "C":
            # Narrow flanges sway with the web's buckle, and that loss is known better than any other.
            most = paper.if_below(flange.b, 0.35 * web.b, 0.16, most)
    # A shallow minimum of the curve is lost, or falls much further, under the same movement.
    paper.limit("Δ", doubt, None, paper.max(most * paper.min(3.5 * sharpness, 1), 0.009), MOVES)
    paper.limit("η", sway, None, most_sway, MOVES)


def check_angle(paper: Paper, joint: Joint, *, doubt: float, share_of_twist: float) -> None:
    """A wave that is nearly the whole angle's twist has no minimum to lower, unless the legs are loose."""
    of_twist = paper.if_below(joint.relative_flexibility, 101, 0, doubt)
    paper.limit("Δ", paper.if_below(share_of_twist, 0.96, doubt, of_twist), None, 0.045, MOVES)
