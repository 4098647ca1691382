"""Materials, sections and exact solutions that several test files use."""

import dataclasses
import itertools
import math
from pathlib import Path

import numpy as np
import orthobuckle as ob
from scipy.optimize import minimize_scalar

ROOT = Path(__file__).parents[2]
SOURCE_FOLDERS = ("api", "app", "checks", "fem", "fsm", "model", "modes", "numerics")
EXAMPLES = ROOT / "examples"
GFRP = ob.Material(E_L=23000, E_T=7000, G_LT=3000, nu_LT=0.3)
STEEL = ob.Material.isotropic(210000, 0.3)
N, M_Y = ob.Load(N=1000), ob.Load(M_y=1e6)
MATERIAL = "[material]\nE_L = 23000\nE_T = 7000\nG_LT = 3000\nnu_LT = 0.3\n"
COLUMN = (
    MATERIAL + '[section]\nshape = "I"\nh = 200\nb = 200\nt = 10\n[member]\nlength = 2400\n[load]\nN = 1000\n'
)
SHAPES = {
    "I": (ob.i_section, 200, 200, 10),
    "C": (ob.channel, 200, 70, 6),
    "box": (ob.box, 160, 100, 5),
    "L": (ob.angle, 100, 75, 5),
    "T": (ob.tee, 100, 100, 5),
    "Z": (ob.zed, 150, 60, 4),
}


def between(draw, low, high):
    return float(np.exp(draw.uniform(np.log(low), np.log(high))))


def shape(name, **changes):
    build, h, b, t = SHAPES[name]
    return build(h, b, **{"t": t, "material": GFRP} | changes)


def plate(b, t, material=GFRP, held="ab", clamped=""):
    """A flat plate along y, with the edges a and b."""
    links = [ob.restraint(edge, "z") for edge in held] + [ob.restraint(edge, "rotation") for edge in clamped]
    return ob.Section({"a": (0, 0), "b": (b, 0)}, [ob.Wall(("a", "b"), t, material)], links=links)


def rigidities(t, m=GFRP):
    """D11, D22, D12 and D66, written out here so that the tests do not lean on the product's."""
    cube = t**3 / 12 / (1 - m.nu_LT**2 * m.E_T / m.E_L)
    return m.E_L * cube, m.E_T * cube, m.nu_LT * m.E_T * cube, m.G_LT * t**3 / 12


def plate_stress(a, b, t, m=GFRP):
    """A simply supported plate in one half-wave of length a (Lekhnitskii)."""
    D11, D22, D12, D66 = rigidities(t, m)
    return math.pi**2 / (t * b**2) * (D11 * (b / a) ** 2 + 2 * (D12 + 2 * D66) + D22 * (a / b) ** 2)


def sheared_plate_buckle(b, t, m=GFRP):
    """The stress and half-wavelength of an endless, simply supported plate in shear, by 40 sines across it."""
    D11, D22, D12, D66 = rigidities(t, m)
    n = np.arange(1, 41)
    q = n * math.pi / b
    # Shear couples the odd sines with the even ones.
    odd = n[::2, None]
    even = n[1::2]
    coupling = 4 * odd * even / (odd**2 - even**2)

    def stress(a):
        p = math.pi / a
        stiffness = b / 2 * (D11 * p**4 + 2 * (D12 + 2 * D66) * p**2 * q**2 + D22 * q**4)
        return 1 / (p * t * np.linalg.norm(coupling / np.sqrt(np.outer(stiffness[::2], stiffness[1::2])), 2))

    found = minimize_scalar(stress, bounds=(b / 2, 4 * b))
    return found.fun, found.x


def moved(section, angle=0.0, shift=(0, 0)):
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    return ob.Section(
        {name: tuple(turn @ point + shift) for name, point in section.nodes.items()}, section.walls
    )


def shuffled(section, seed):
    """The same section, with its nodes and walls in another order and some walls reversed."""
    draw = np.random.default_rng(seed)
    walls = [dataclasses.replace(wall, nodes=wall.nodes[:: draw.choice([-1, 1])]) for wall in section.walls]
    nodes = {name: section.nodes[name] for name in draw.permutation(list(section.nodes)).tolist()}
    return ob.Section(
        nodes, [walls[i] for i in draw.permutation(len(walls))], reference=section.walls[0].material
    )


def subdivided(section, count):
    nodes, walls = dict(section.nodes), []
    for number, wall in enumerate(section.walls):
        first, last = wall.nodes
        names = [first, *(f"{number}.{i}" for i in range(1, count)), last]
        nodes |= dict(zip(names, np.linspace(nodes[first], nodes[last], count + 1).tolist(), strict=True))
        walls += [
            ob.Wall(
                ends, wall.t, wall.material, {end: wall.springs[end] for end in ends if end in wall.springs}
            )
            for ends in itertools.pairwise(names)
        ]
    return ob.Section(nodes, walls, links=section.links)


def back_to_back(stiffness):
    """Two channels 206 × 60 × 6 with their webs touching, tied along two lines."""
    nodes, walls = {}, []
    for side, sign in (("r", 1), ("l", -1)):
        corners = [(60, 0), (3, 0), (3, 50), (3, 150), (3, 200), (60, 200)]
        nodes |= {f"{side}{i}": (sign * y, z) for i, (y, z) in enumerate(corners)}
        walls += [ob.Wall((f"{side}{i}", f"{side}{i + 1}"), 6, GFRP) for i in range(5)]
    return ob.Section(
        nodes,
        walls,
        links=[*ob.tie("r2", "l2", stiffness=stiffness), *ob.tie("r3", "l3", stiffness=stiffness)],
    )
