"""The derivation of the hand formulas, by computer algebra."""

import re

import pytest
import sympy as sp
from orthobuckle.checks.hand import shapes
from orthobuckle.checks.hand.paper import Paper
from orthobuckle.checks.hand.passes import Trial, one_pass
from orthobuckle.checks.hand.walls import Joint, Sums, Wall
from samples import ROOT
from sympy import pi, sin

x = sp.Symbol("x")
y = 1 - x
# The shapes, the share of the strain, and the line that a wall follows when its junction moves.
FAMILIES = {
    "outstand": ([x, (7 * (1 - y**5) - 10 * x) / 25], 1, sp.S.One),
    "symmetric": ([sin(pi * x) / pi, (x * y - 8 * sin(pi * x) / pi**3) / (1 - 8 / pi**2)], 1, sp.S.One),
    "antisymmetric": (
        [sin(2 * pi * x) / (2 * pi), (x * y * (1 - 2 * x) - 3 * sin(2 * pi * x) / pi**3) / (1 - 6 / pi**2)],
        1,
        1 - 2 * x,
    ),
    "bent": (
        [x * y**3 + 3 * x**2 * y**4, x * y**3 - 6 * x**2 * y**4, x**2 * y * (4 * x - 5) + 8 * x**2 * y**4],
        1 - 2 * x,
        y,
    ),
}


@sp.cacheit
def of_term(term):
    return sp.integrate(term, (x, 0, 1))


def integral(expression):
    terms = sp.Add.make_args(sp.expand(expression))
    return float(sum(factor * of_term(term) for factor, term in (each.as_independent(x) for each in terms)))


def printed_rows(name):
    """The rows of the manual's two tables of integrals, for one family."""
    section = (ROOT / "docs" / "hand-calculation.md").read_text(encoding="utf-8").split("## Integrals")[1]
    blocks = re.findall(rf"(?m)^\| {name} (.*\n(?:\| \|.*\n)*)", section.replace("−", "-"))
    rows = [re.findall(r"-?[\d.]+", line) for block in blocks for line in block.splitlines()]
    return {row[0]: [float(value) for value in row[1:]] for row in rows}


@pytest.mark.parametrize("name", FAMILIES)
def test_the_tables_are_the_integrals_of_the_shapes(name):
    functions, share, line = FAMILIES[name]
    table = getattr(shapes, name.upper())
    exact = {}
    for i, f in enumerate(functions, 1):
        assert sp.simplify(f.diff(x).subs(x, 0)) == (i < 3)
        assert f.subs(x, 0) == 0
        assert name == "outstand" or f.subs(x, 1) == 0
        pushes = (f * line, share * f * line, -f.diff(x, 2) * line, -line.diff(x))
        exact[str(i)] = [integral(each) for each in pushes]
        for j, g in enumerate(functions[i - 1 :], i):
            poisson = -(f * g.diff(x, 2) + g * f.diff(x, 2)) / 2
            products = (f * g, f.diff(x) * g.diff(x), poisson, f.diff(x, 2) * g.diff(x, 2), share * f * g)
            exact[f"{i}{j}"] = [integral(each) for each in products]
    coded = {str(i): [*push, table.tilt] for i, push in enumerate(table.pushes, 1)}
    coded |= {ij: list(products) for ij, products in table.products.items()}
    assert coded == printed_rows(name)
    assert coded.keys() == exact.keys()
    for key, values in exact.items():
        assert coded[key] == pytest.approx(values, rel=5e-5, abs=1e-12), key


def test_only_the_third_bent_shape_turns_the_far_edge():
    assert [f.diff(x).subs(x, 1) for f in FAMILIES["bent"][0]] == [0, 0, 1]


class Symbolic(Paper):
    """Keeps each line, and goes on with a bare symbol for those that are named."""

    def __init__(self, free):
        self.free = free
        self.lines = {}

    def note(self, symbol, value, *_):
        self.lines[symbol] = value
        return self.free.get(symbol, value)

    def sqrt(self, value):
        return sp.sqrt(value)


def symbolic_sums(mark, pairs):
    matrices = [{ij: sp.Symbol(f"{name}{ij}{mark}") for ij in pairs} for name in "ABCM"]
    return Sums(Wall(None, None, None, None, mark), None, *matrices)


def form(matrix, amplitudes):
    return sum(
        matrix[f"{min(i, j)}{max(i, j)}"] * first * second
        for i, first in enumerate(amplitudes, 1)
        for j, second in enumerate(amplitudes, 1)
    )


def is_zero(expression, steps):
    """`steps` define symbols by earlier ones. They are put in from the last, in a field of rational functions."""
    for symbol, value in reversed(steps.items()):
        if expression.has(symbol):
            expression = sp.sfield(expression.subs(symbol, value))[1].numer.as_expr()
    return expression == 0


@pytest.mark.parametrize("in_bending", [False, True])
def test_a_pass_finds_the_shape_of_least_energy_and_its_quotient(in_bending):
    q, strain, flexibility, w1, f1 = sp.symbols("q strain flexibility w1 f1")
    web = symbolic_sums("w", ("11", "12", "22", "13", "23", "33")[: 6 if in_bending else 3])
    flange = symbolic_sums("f", ("11", "12", "22"))
    # The one coupling that the flange in tension leaves out is zero in the tables.
    flange.M["12"] = 0
    names = "K11w K12w K22w K13w K23w K33w K11f K12f K22f K11t K22t"
    names += " st u1 u2 kt Ke K11w′ K12w′ K22w′ c sw sf m w2 f2 w3 mt t1 t2"
    free = {name: sp.Symbol(name) for name in names.split()}
    paper = Symbolic(free | {"w1": w1, "f1": f1})
    one_pass(paper, Joint("I", in_bending, None, None, flexibility), web, flange, Trial(q, strain))
    lines = paper.lines
    steps = {
        free[name]: value
        for name, value in lines.items()
        if name in free and not re.fullmatch(r"K\d+[wft]", name)
    }

    def stiffness(sums, sign=1):
        return {
            ij: q * sums.A[ij] + sums.B[ij] + sums.C[ij] / q - sign * strain * sums.M[ij] for ij in sums.A
        }

    K = {"w": stiffness(web), "f": stiffness(flange), "t": stiffness(flange, -1)}
    for name in lines.keys() & {f"K{ij}{mark}" for mark in K for ij in K[mark]}:
        assert (
            sp.expand(
                lines[name].subs({free[key]: lines[key] for key in ("K11f", "K22f")}) - K[name[-1]][name[1:3]]
            )
            == 0
        )

    # The potential energy, divided by q. Shapes 1 and 2 turn the junction by their amplitudes.
    w = [w1, free["w2"], free["w3"]][: 3 if in_bending else 2]
    f = [f1, free["f2"]]
    t = [free["t1"], free["t2"]] if in_bending else []
    kinks = [w[0] + w[1] - sum(f)] + ([w[2] - sum(t)] if in_bending else [])
    plain = {mark: {ij: free.get(f"K{ij}{mark}", free["K12f"]) for ij in K[mark]} for mark in K}
    energy = form(plain["w"], w) + form(plain["f"], f) + form(plain["t"], t)
    energy += sum(kink**2 for kink in kinks) / (q * flexibility)
    # The far edge is in balance whatever the near one does.
    far = {symbol: value for symbol, value in steps.items() if symbol not in (w[1], f[1])}
    for amplitude in (*w[1:], f[1], *t):
        assert is_zero(energy.diff(amplitude), steps if amplitude in (w[1], f[1]) else far), amplitude

    moments = [free["m"], free["mt"]][: len(kinks)]
    for kink, moment in zip(kinks, moments, strict=True):
        assert is_zero(kink - q * flexibility * moment, steps)

    # What is left is a problem in w1 and f1. Its entries, each over the mass of its row, are these.
    by_web = energy.diff(w1) / (2 * web.M["11"])
    by_flange = energy.diff(f1) / (2 * flange.M["11"])
    amplitudes = {
        symbol: value
        for symbol, value in steps.items()
        if str(symbol) in ["m", "w2", "f2", "w3", "mt", "t1", "t2"]
    }
    for symbol, value in reversed(amplitudes.items()):
        by_web = by_web.subs(symbol, value)
        by_flange = by_flange.subs(symbol, value)
    rest = {symbol: value for symbol, value in steps.items() if symbol not in amplitudes}
    assert is_zero(by_web.diff(w1) - lines["ew"], rest)
    assert is_zero(by_flange.diff(f1) - lines["ef"], rest)
    assert 2 * lines["d"] == lines["ef"] - lines["ew"]
    for entry, mass in ((by_web.diff(f1), web.M["11"]), (by_flange.diff(w1), flange.M["11"])):
        assert is_zero(entry * mass + (1 - free["sw"]) * (1 - free["sf"]) / free["c"], rest)
    coupling = ((1 - free["sw"]) * (1 - free["sf"]) / free["c"]) ** 2 / (web.M["11"] * flange.M["11"])
    assert sp.cancel(lines["Pw"] * lines["Pf"] - coupling) == 0

    for name, sign in zip("ABCM", (1, 1, 1, -1), strict=True):
        total = (
            form(getattr(web, name), w)
            + form(getattr(flange, name), f)
            + sign * form(getattr(flange, name), t)
        )
        if name == "C":
            total += flexibility * sum((q * moment) ** 2 for moment in moments)
        assert sp.expand(sp.nsimplify(lines[name], rational=True) - total) == 0


def test_the_share_is_that_of_the_lower_root_and_the_wavelength_is_the_best():
    radius, tangent, A, B, C, M, q = sp.symbols("radius tangent A B C M q", positive=True)
    # Any lead and coupling are those of some angle, whose tangent this is.
    lead = radius * (1 - tangent**2) / (1 + tangent**2)
    coupling = radius * 2 * tangent / (1 + tangent**2)
    paper = Symbolic({"d": lead, "Pw": coupling, "Pf": coupling, "A": A, "B": B, "C": C, "M": M})
    walls = [symbolic_sums(mark, ("11", "12", "22")) for mark in "wf"]
    buckle = one_pass(paper, Joint("I", False, None, None, 0), *walls, Trial(q, 0))

    share = sp.cancel(
        paper.lines["μ"].replace(
            lambda part: part.is_Pow and part.exp == -sp.S.Half, lambda part: sp.factor(part.base) ** part.exp
        )
    )
    assert sp.cancel(share - 1 / (1 + tangent**2)) == 0
    mode = sp.Matrix([1, tangent])
    residual = sp.Matrix([[-lead, -coupling], [-coupling, lead]]) * mode + radius * mode
    assert residual.applyfunc(sp.cancel) == sp.zeros(2, 1)

    quotient = (q * A + B + C / q) / M
    assert sp.solve(quotient.diff(q), q) == [buckle.trial.q]
    assert sp.expand(quotient.subs(q, buckle.trial.q) - buckle.trial.strain) == 0
