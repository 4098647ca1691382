"""Random sections over the range of the hand formulas, against the strip solver.

To repeat the figures of docs/hand-formulas.md: python tests/support/random_walls.py SEED COUNT
"""

import itertools
import math
import sys

import numpy as np
import orthobuckle as ob
from orthobuckle.model.section.shapes import SHAPES
from samples import between

FORMULAS = {"N": ob.checks.ritz, "M_y": ob.checks.ritz_bending}
COVERED = {"N": ("I", "C", "Z", "box", "L"), "M_y": ("I", "C", "box")}
DEPTH = 200.0


def section_of(shape, *, width, thickness, slenderness, web, flange, junction):
    """From b_f/b_w, t_f/t_w, b_w/t_w and k_j·b_w/D22."""
    t_w = DEPTH / slenderness
    t_f = thickness * t_w
    return SHAPES[shape](
        DEPTH + t_f / (2 if shape == "L" else 1),
        width * DEPTH + t_w * {"I": 0, "box": 1}.get(shape, 0.5),
        t_w=t_w,
        t_f=t_f,
        web_material=web,
        flange_material=flange,
        junction_stiffness=junction * web.plate(t_w).D[1, 1] / DEPTH,
    )


def random_junction(draw):
    return draw.choice([0, math.inf, between(draw, 0.01, 300)], p=[0.1, 0.35, 0.55])


def thin_section(draw, shape):
    """Within the default grid of `validate`."""
    material = ob.Material(23000, 23000 / between(draw, 2, 5), 23000 / between(draw, 5, 10), 0.3)
    return section_of(
        shape,
        width=between(draw, 0.25, 1),
        thickness=between(draw, 0.75, 1.5),
        slenderness=100,
        web=material,
        flange=material,
        junction=random_junction(draw),
    )


def any_section(draw, shape):
    """Half have one material, and a third of the materials have bending moduli of their own."""

    def material(E_L):
        E_T = E_L / between(draw, 1, 16)
        bending = {}
        if draw.random() < 1 / 3:
            bending = {"E_L_flex": E_L * between(draw, 0.65, 1.4), "E_T_flex": E_T * between(draw, 0.6, 1.5)}
        return ob.Material(E_L, E_T, E_L / between(draw, 2.4, 40), draw.uniform(0.1, 0.4), **bending)

    web = material(23000)
    return section_of(
        shape,
        width=between(draw, 0.2, {"L": 5, "box": 3}.get(shape, 1.5)),
        thickness=between(draw, 0.6, 2),
        slenderness=between(draw, 7 if shape in ("L", "box") else 10, 200),
        web=web,
        flange=web if draw.random() < 0.5 else material(23000 * between(draw, 0.4, 2.5)),
        junction=random_junction(draw),
    )


def covered_sections(family, action, seed):
    """Endless (section, stress by the formula), with the shapes in turn. The stress is None if it is refused."""
    draw = np.random.default_rng([seed, len(action)])
    for shape in itertools.cycle(COVERED[action]):
        try:
            section = family(draw, shape)
        except ob.InputError:
            continue  # Its walls overlap.
        try:
            yield section, FORMULAS[action](section)
        except ob.checks.OutOfScope:
            yield section, None


def compared(family, action, seed, count):
    """(section, stress by the formula, the solver's local mode) of so many sections within the range."""
    inside = (pair for pair in covered_sections(family, action, seed) if pair[1])
    for section, stress in itertools.islice(inside, count):
        yield section, stress, ob.fsm.solve(section, ob.Load(**{action: 1}), curve=False).local


def report(seed, count):
    for family, action in itertools.product((thin_section, any_section), FORMULAS):
        rows = list(compared(family, action, seed, count))
        drawn = itertools.islice(covered_sections(family, action, seed), count)
        print(f"{family.__name__}, {action}: {np.mean([not stress for _, stress in drawn]):.2%} refused")
        for shape in (*COVERED[action], None):
            own = [(stress, mode) for section, stress, mode in rows if shape in (section.profile.shape, None)]
            ratios = np.array([stress / mode.stress for stress, mode in own])
            waves = [
                stress.half_wavelength / mode.half_wavelength
                for stress, mode in own
                if stress.half_wavelength and mode.half_wavelength
            ]
            print(
                f"  {shape or 'all':4}{len(own):6}  {ratios.min():.4f} to {ratios.max():.4f}, mean {ratios.mean():.4f},"
                f" {np.mean(abs(ratios - 1) <= 0.01):.1%} within 1%; safe: at most"
                f" {max(stress.safe / mode.stress for stress, mode in own):.4f};"
                f" half-wave within 5%: {np.mean(abs(np.array(waves) - 1) <= 0.05):.1%}"
            )


if __name__ == "__main__":
    report(*map(int, sys.argv[1:]))
