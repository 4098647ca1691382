"""From a trial wavelength and strain to a buckled shape, and from that shape to better ones."""

from typing import NamedTuple

from .paper import Paper
from .shapes import OUTSTAND
from .walls import Joint, Matrix, Sums

PAIRS = [[i + j for j in "123"] for i in "123"]


class Trial(NamedTuple):
    q: float  # (π/L)², for the half-wavelength L
    strain: float


class Buckle(NamedTuple):
    """What one pass finds."""

    trial: Trial
    web: list[float]  # the amplitudes of its shapes
    flange: list[float]
    web_share: float  # μ
    reserves: tuple[float, float]  # ew and ef
    lead: float  # d
    coupling: float  # Pw·Pf
    moment: float  # in the junction, divided by q
    A: float
    M: float


class _TensionFlange(NamedTuple):
    spring: float  # on the web's edge, with the junction in series
    turns: list[float]  # its amplitudes under a unit moment


def first_trial(paper: Paper, joint: Joint, web: Sums, flange: Sums, mark: str) -> Trial:
    """Near the wavelength at which the wall with this `mark` would buckle."""
    leader, other = (web, flange) if mark == "w" else (flange, web)
    pinned = [
        (2 * paper.sqrt(sums.A["11"] * sums.C["11"]) + sums.B["11"]) / sums.M["11"] for sums in (web, flange)
    ]
    strain = paper.note("ε", paper.min(*pinned), "The weaker wall, with pinned edges")
    if leader.shapes is not OUTSTAND:
        q = paper.sqrt(2 * leader.C["11"] / leader.A["11"])
        return Trial(paper.note("q", q, "Between pinned and clamped edges"), strain)

    flexibility = joint.flexibility + 1 / leader.C["22"] + 1 / other.C["22"]
    if other.shapes is not OUTSTAND:
        flexibility += 1 / other.C["11"]
    k = paper.note("k", 1 / flexibility, "The spring on the outstand")
    q = paper.sqrt(k / leader.A["11"])
    if other.shapes is OUTSTAND:
        # The other leg of an angle resists by its twist alone, which draws the wave out.
        twist = q * (other.B["11"] - strain * other.M["11"])
        q *= 1 - k / paper.max(twist, 1.1 * k)
    return Trial(paper.note("q", q, "An outstand on that spring"), strain)


def one_pass(paper: Paper, joint: Joint, web: Sums, flange: Sums, trial: Trial) -> Buckle:
    q = trial.q
    Kw = _stiffness(paper, web, trial)
    Kf = _stiffness(paper, flange, trial)
    if joint.in_bending:
        tension = _tension_flange(paper, joint, flange, Kf, trial)
        far_edge = paper.note("Ke", Kw["33"] + tension.spring, "The web's third shape, on that spring")
        for i, j in ("11", "12", "22"):
            Kw[i + j] = paper.note(f"K{i}{j}w′", Kw[i + j] - Kw[i + "3"] * Kw[j + "3"] / far_edge)

    # The second shapes give way like springs, in series with the junction.
    c = paper.note("c", q * joint.flexibility + 1 / Kw["22"] + 1 / Kf["22"], "Flexibilities in series")
    sw = paper.note("sw", Kw["12"] / Kw["22"])
    sf = paper.note("sf", Kf["12"] / Kf["22"])
    Pw = paper.note("Pw", (1 - sw) ** 2 / (c * web.M["11"]), "The strain that this spring adds to each wall")
    Pf = paper.note("Pf", (1 - sf) ** 2 / (c * flange.M["11"]))
    ew = paper.note("ew", (Kw["11"] - sw * Kw["12"]) / web.M["11"] + Pw, "The strain that each wall has left")
    ef = paper.note("ef", (Kf["11"] - sf * Kf["12"]) / flange.M["11"] + Pf)
    d = paper.note("d", (ef - ew) / 2)
    mu = paper.note("μ", (1 + d / paper.sqrt(d**2 + Pw * Pf)) / 2, "The web's share of the buckle")

    w1 = paper.note("w1", paper.sqrt(mu / web.M["11"]), "The amplitudes of the shapes")
    f1 = paper.note("f1", paper.sqrt((1 - mu) / flange.M["11"]))
    m = paper.note("m", ((1 - sw) * w1 - (1 - sf) * f1) / c, "The junction's moment, divided by q")
    w = [w1, paper.note("w2", -m / Kw["22"] - sw * w1)]
    f = [f1, paper.note("f2", m / Kf["22"] - sf * f1)]
    moments = m**2
    t: list[float] = []
    if joint.in_bending:
        w.append(paper.note("w3", -(Kw["13"] * w[0] + Kw["23"] * w[1]) / far_edge))
        mt = paper.note("mt", tension.spring * w[2], "The same at the flange in tension")
        t = [paper.note(f"t{i}", mt * turn) for i, turn in enumerate(tension.turns, 1)]
        moments += mt**2

    springs = q**2 * moments * joint.flexibility
    A = _form(web.A, w) + _form(flange.A, f) + _form(flange.A, t)
    B = _form(web.B, w) + _form(flange.B, f) + _form(flange.B, t)
    C = _form(web.C, w) + _form(flange.C, f) + _form(flange.C, t) + springs
    M = _form(web.M, w) + _form(flange.M, f) - _form(flange.M, t)
    A = paper.note("A", A, "The sums of the whole buckle")
    B = paper.note("B", B)
    C = paper.note("C", C)
    M = paper.note("M", M)
    better = Trial(
        q=paper.note("q", paper.sqrt(C / A), "The best wavelength for this shape"),
        strain=paper.note("ε", (2 * paper.sqrt(A * C) + B) / M, "Rayleigh's quotient, an upper bound"),
    )
    return Buckle(
        trial=better,
        web=w,
        flange=f,
        web_share=mu,
        reserves=(ew, ef),
        lead=d,
        coupling=Pw * Pf,
        moment=m,
        A=A,
        M=M,
    )


def _stiffness(paper: Paper, sums: Sums, trial: Trial) -> Matrix:
    q, strain = trial
    mark = sums.wall.mark
    return {
        ij: paper.note(f"K{ij}{mark}", q * sums.A[ij] + sums.B[ij] + sums.C[ij] / q - strain * sums.M[ij])
        for ij in sums.A
    }


def _tension_flange(paper: Paper, joint: Joint, flange: Sums, K: Matrix, trial: Trial) -> _TensionFlange:
    """`K` is the stiffness of the compressed flange."""
    K11 = paper.note("K11t", K["11"] + 2 * trial.strain * flange.M["11"], "The flange in tension")
    K22 = paper.note("K22t", K["22"] + 2 * trial.strain * flange.M["22"])
    s = paper.note("st", K["12"] / K22)
    first = paper.note("u1", (1 - s) / (K11 - s * K["12"]), "Its amplitudes under a unit moment")
    second = paper.note("u2", 1 / K22 - s * first)
    spring = paper.note("kt", 1 / (trial.q * joint.flexibility + first + second), "Its spring on the web")
    return _TensionFlange(spring, [first, second])


def _form(matrix: Matrix, amplitudes: list[float]) -> float:
    """Σ X_ij·a_i·a_j over all i and j."""
    total = 0.0
    for i, first in enumerate(amplitudes):
        total += matrix[PAIRS[i][i]] * first**2
        for j in range(i + 1, len(amplitudes)):
            total += 2 * matrix[PAIRS[i][j]] * first * amplitudes[j]
    return total
