"""The range in which the formulas have been set against the solver."""

from .paper import Paper
from .walls import Joint

MOVES = "the junctions move too much, as they do with stocky walls or narrow flanges"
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
    paper.limit("b_f/b_w", widths, 0.2, 5 if joint.has_like_walls else widest)
    paper.limit("t_f/t_w", flange.t / web.t, 0.5, 2)
    paper.limit("the flange's E_L over the web's", flange.E / web.E, 0.25, 4)
    if joint.shape == "L":
        least = paper.if_below(0, joint.flexibility, 12, 7)
        paper.limit("b/t of the stockier leg", paper.min(web.b / web.t, flange.b / flange.t), least, None)
    elif joint.has_like_walls:
        paper.limit("b/t of the slenderer wall", paper.max(web.b / web.t, flange.b / flange.t), 7, None)
    else:
        paper.limit("b_w/t_w", web.b / web.t, 7 if joint.shape == "box" else 10, None)
    for name, plate in (("web", web), ("flange", flange)):
        mean = paper.sqrt(plate.D11 * plate.D22)
        paper.limit(f"the {name}'s D11/D22", plate.D11 / plate.D22, 0.8, 16)
        paper.limit(f"the {name}'s (D12 + 2·D66)/√(D11·D22)", (plate.D12 + 2 * plate.D66) / mean, 0.15, 1.1)
        paper.limit(f"the {name}'s D12/D66", plate.D12 / plate.D66, 0, 2)


def check_strain(paper: Paper, joint: Joint, strain: float) -> None:
    softest = paper.max(joint.web.plate.E / joint.web.G, joint.flange.plate.E / joint.flange.G)
    paper.limit("ε·E_L/G_LT", strain * softest, None, 0.12, "a wall is near to shearing in its own plane")


def check_movement(paper: Paper, joint: Joint, *, doubt: float, sharpness: float, sway: float) -> None:
    web = joint.web.plate
    flange = joint.flange.plate
    most = MAX_DOUBT[joint.shape, joint.in_bending]
    most_sway = 0.35
    if not joint.in_bending:
        most_sway = paper.if_below(flange.E * flange.t, 0.9 * web.E * web.t, 0.25, most_sway)
        if joint.shape == "C":
            # Narrow flanges sway with the web's buckle, and that loss is known better than any other.
            most = paper.if_below(flange.b, 0.35 * web.b, 0.16, most)
    # A shallow minimum of the curve is lost, or falls much further, under the same movement.
    paper.limit("Δ", doubt, None, paper.max(most * paper.min(3.5 * sharpness, 1), 0.009), MOVES)
    paper.limit("η", sway, None, most_sway, MOVES)


def check_angle(paper: Paper, wave: float, twist: float, loss: float) -> None:
    """A wave that is nearly the twist of the whole angle has no minimum to lower."""
    paper.limit("δ", paper.if_below(wave, 0.96 * twist, loss, 0), None, 0.02, MOVES)
