"""A formula worked from the section's outside sizes and moduli, with every step kept."""

from typing import NamedTuple

from ...model import Laminate, Material, Section
from ...model.base.units import FORCE, LENGTH, LINE_SPRING, MOMENT, NUMBER, RIGIDITY, STRESS
from ...model.section.section import Profile
from ..base.plates import Plate
from .calculation import calculate
from .formulas import NAMES, SAFE_FACTOR, covered_walls
from .recording import Entry, Limit, Recording
from .terms import PI, Term, as_term
from .walls import HINGE, Joint, joint_of

INPUT = "Input"
RESULT = "Result"
RIGID = "rigid"
ENDLESS = "endless"


class Worksheet(NamedTuple):
    formula: str
    shape: str
    in_bending: bool
    entries: list[Entry]
    limits: list[Limit]


def worksheet(section: Section, in_bending: bool) -> Worksheet:
    """Raises OutOfScope where the formula does."""
    covered_walls(section, in_bending)
    profile = section.profile
    assert profile
    paper = Recording(NAMES[in_bending])
    joint = _joint(paper, profile, in_bending)
    outcome = calculate(paper, joint)

    paper.heading(RESULT)
    web = joint.web.plate
    flange = joint.flange.plate
    stress = outcome.strain * paper.max(web.E, flange.E)
    stress = paper.note("σ", stress, "The local buckling stress: the largest on the centre lines", STRESS)
    paper.note("σ_safe", SAFE_FACTOR * stress, "The same, made safe over the range", STRESS)
    q = as_term(outcome.q)
    length = as_term(PI / paper.sqrt(q if q else Term(1, q.text, q.formula)))
    formula = f'IF({q.formula}>0,{length.formula},"{ENDLESS}")'
    paper.note("L", Term(length if q else float("inf"), length.text, formula), "The half-wavelength", LENGTH)
    of_web = joint.web.share * web.E * web.t * web.b
    of_flange = joint.flange.share * flange.E * flange.t * flange.b
    junctions = {"L": 1, "box": 4}.get(profile.shape, 2)
    if in_bending:
        moment = junctions // 2 * outcome.strain * web.b * (of_web / 6 + of_flange)
        paper.note("M_y", moment, "The moment at the stress σ", MOMENT)
    else:
        paper.note("N", junctions * outcome.strain * (of_web + of_flange), "The force at the stress σ", FORCE)
    return Worksheet(paper.formula, profile.shape, in_bending, paper.entries, paper.limits)


def _joint(paper: Recording, profile: Profile, in_bending: bool) -> Joint:
    paper.heading(INPUT)
    h = paper.given("h", profile.h, "The outside depth", LENGTH)
    b = paper.given("b", profile.b, "The outside width", LENGTH)
    t_w = paper.given("t_w", profile.t_w, "The web's thickness", LENGTH)
    t_f = paper.given("t_f", profile.t_f, "The flanges' thickness", LENGTH)
    k_j = paper.given(
        "k_j",
        RIGID if profile.junction_stiffness is None else profile.junction_stiffness,
        f"The junctions' stiffness per radian: a number, 0 for hinges, or the word {RIGID}",
        LINE_SPRING,
    )
    of_web = _moduli(paper, profile.web, "w", "web", {})
    of_flange = _moduli(paper, profile.flange, "f", "flange", of_web if profile.flange == profile.web else {})

    paper.heading("Walls")
    b_w = paper.note(
        "b_w", h - (t_f / 2 if profile.shape == "L" else t_f), "The widths on centre lines", LENGTH
    )
    if profile.shape == "I":
        b_f = paper.note("b_f", b / 2, "One outstand", LENGTH)
    else:
        b_f = paper.note("b_f", b - (t_w if profile.shape == "box" else t_w / 2), "", LENGTH)
    web = _plate(paper, b_w, t_w, of_web, "w")
    flange = _plate(paper, b_f, t_f, of_flange, "f")
    sprung = as_term(1 / paper.max(k_j, HINGE * web.D22 / b_w))
    flexibility = Term(sprung, f"{sprung.text}, or 0", f'IF({k_j.formula}="{RIGID}",0,{sprung.formula})')
    return joint_of(
        profile.shape,
        in_bending=in_bending,
        web=(web, of_web["E_T"], of_web["G_LT"]),
        flange=(flange, of_flange["E_T"], of_flange["G_LT"]),
        flexibility=paper.note("φ", flexibility, "The junction's flexibility"),
    )


def _moduli(
    paper: Recording, material: Material, mark: str, wall: str, linked: dict[str, float]
) -> dict[str, float]:
    """`linked` are the web's, if the material is the same."""
    inputs = [
        ("E_L", material.E_L, "modulus along the member", STRESS),
        ("E_T", material.E_T, "modulus across the member", STRESS),
        ("G_LT", material.G_LT, "shear modulus", STRESS),
    ]
    if material.E_L_flex:
        inputs.append(("E_L_flex", material.E_L_flex, "bending modulus along the member", STRESS))
    if material.E_T_flex:
        inputs.append(("E_T_flex", material.E_T_flex, "bending modulus across the member", STRESS))
    if isinstance(material, Laminate):
        for key, (i, j) in {"D11": (0, 0), "D22": (1, 1), "D12": (0, 1), "D66": (2, 2)}.items():
            inputs.append((f"{key}_0", material.D[i][j], "rigidity at the thickness t_0", RIGIDITY))
        inputs.append(
            ("t_0", material.t, "laminate thickness; in any other, each ply is in proportion", LENGTH)
        )
    else:
        inputs.append(("ν_LT", material.nu_LT, "major Poisson ratio", NUMBER))
    follows = ": the web's, until you type over it" if linked else ""
    return {
        key: paper.given(key + mark, linked.get(key, value), f"The {wall}'s {meaning}{follows}", dimension)
        for key, value, meaning, dimension in inputs
    }


def _plate(paper: Recording, b: float, t: float, given: dict[str, float], mark: str) -> Plate:
    if "t_0" in given:
        scale = (t / given["t_0"]) ** 3
        rigidities = [
            paper.note(key + mark, given[f"{key}_0"] * scale, "", RIGIDITY) for key in Plate._fields[3:]
        ]
        return Plate(b, t, given["E_L"], *rigidities)
    along = given.get("E_L_flex", given["E_L"])
    across = given.get("E_T_flex", given["E_T"])
    nu = given["ν_LT"]
    D11 = paper.note(f"D11{mark}", along * t**3 / (12 * (1 - nu**2 * across / along)), "Rigidities", RIGIDITY)
    D22 = paper.note(f"D22{mark}", D11 * across / along, "", RIGIDITY)
    D12 = paper.note(f"D12{mark}", nu * D22, "", RIGIDITY)
    D66 = paper.note(f"D66{mark}", given["G_LT"] * t**3 / 12, "", RIGIDITY)
    return Plate(b, t, given["E_L"], D11, D22, D12, D66)
