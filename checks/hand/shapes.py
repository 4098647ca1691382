"""The assumed shapes across a wall, as their integrals over a unit width.

x runs from the junction, and y = 1 − x. Shapes 1 and 2 have a unit slope at x = 0.
"""

from typing import NamedTuple


class Products(NamedTuple):
    """Of two shapes f and g. r is the strain as a share of the largest."""

    square: float  # ∫f·g
    slope: float  # ∫f′·g′
    poisson: float  # −∫(f·g″ + g·f″)/2
    curvature: float  # ∫f″·g″
    work: float  # ∫r·f·g


class Push(NamedTuple):
    """Of a shape f with ψ, the straight line that the wall follows when its junction moves by 1."""

    area: float  # ∫f·ψ
    work: float  # ∫r·f·ψ
    poisson: float  # −∫f″·ψ


class Shapes(NamedTuple):
    name: str
    products: dict[str, Products]  # by the numbers of the two shapes
    pushes: tuple[Push, ...]
    tilt: float  # −ψ′


# x, and (7·(1 − y⁵) − 10·x)/25.
OUTSTAND = Shapes(
    "outstand",
    {
        "11": Products(0.33333, 1, 0, 0, 0.33333),
        "12": Products(0, -0.12, 0.14, 0, 0),
        "22": Products(0.0060606, 0.15378, 0.10578, 4.48, 0.0060606),
    },
    (Push(0.5, 0.5, 0), Push(0.033333, 0.033333, 1.4)),
    tilt=0,
)
# sin(πx)/π, and what the parabola x·y has beyond it.
SYMMETRIC = Shapes(
    "symmetric",
    {
        "11": Products(0.050661, 0.5, 0.5, 4.9348, 0.050661),
        "12": Products(0, 0, 0, 0, 0),
        "22": Products(0.0013423, 0.13437, 0.13437, 21.116, 0.0013423),
    },
    (Push(0.20264, 0.20264, 2), Push(0.012727, 0.012727, 2)),
    tilt=0,
)
# sin(2πx)/(2π), and what the cubic x·y·(1 − 2·x) has beyond it.
ANTISYMMETRIC = Shapes(
    "antisymmetric",
    {
        "11": Products(0.012665, 0.5, 0.5, 19.739, 0.012665),
        "12": Products(0, 0, 0, 0, 0),
        "22": Products(0.00052809, 0.09896, 0.09896, 30.607, 0.00052809),
    },
    (Push(0.050661, 0.050661, 2), Push(0.0064666, 0.0064666, 2)),
    tilt=2,
)
# x·y³ + 3·x²·y⁴, x·y³ − 6·x²·y⁴, and x²·y·(4·x − 5) + 8·x²·y⁴, which alone turns the edge in tension.
BENT = Shapes(
    "bent",
    {
        "11": Products(0.0099123, 0.18312, 0.18312, 5.4857, 0.0035021),
        "12": Products(-0.0011017, -0.0019481, -0.0019481, 1.3714, 0.000030525),
        "22": Products(0.00047175, 0.046753, 0.046753, 15.771, 0.0001554),
        "13": Products(-0.0092935, 0.043074, 0.043074, 6.1143, 0.000019425),
        "23": Products(0.002245, 0.028139, 0.028139, -2.1143, 0.000069375),
        "33": Products(0.033034, 0.54661, 0.54661, 16.8, -0.008486),
    },
    (Push(0.05119, 0.020238, 1), Push(-0.002381, 0.002381, 1), Push(-0.052381, 0.0063492, 0)),
    tilt=1,
)
