"""Ritz's values against the potential energy, written out and made least by NumPy."""

import numpy as np
import pytest
import sympy as sp
from helpers import assert_equal, cantilever, chain, propped, refused, simple

import mohr

X = sp.Symbol("x")
BOTH = pytest.mark.parametrize("arithmetic", ["exact", "float"])
POINTS, WEIGHTS = np.polynomial.legendre.leggauss(30)


def integral(function, start, end):
    half = (end - start) / 2
    return half * (WEIGHTS * function(start + half * (POINTS + 1))).sum()


def derivatives(text):
    function = sp.sympify(text)
    return [sp.lambdify(X, function.diff(X, n), "numpy") for n in range(3)]


def ritz(model, query, *trials, **options):
    return model.solve(**options).find(f"ritz({query}, {', '.join(map(str, trials))})").to_dict()


def numbers(texts):
    return [float(sp.sympify(text)) for text in texts]


def stepped_beam():
    """It rises 3 in 4, and is 2.5 + 5 long."""
    model = mohr.Model().node("A", 1, 2).node("B", 3, 3.5).node("C", 7, 6.5)
    model.member("AB", "A", "B", EI=70).member("BC", "B", "C", EI="40 + 3*x")
    model.support("A", hold="pin", spring={"phi": 90}).support("C", spring={"uy": 6, "phi": 11})
    model.load(member="AB", qn=[-2, -5], span=[0.5, 2]).load(member="BC", at=1, Fx=3, Fy=-7, M=4)
    model.load(member="BC", m=1.5).load(node="B", Fx=-2, M=-6)
    return model.load(member="BC", dT_diff=30, alpha=1e-3, depth=0.4, span=[2, 4])


@BOTH
@pytest.mark.parametrize(
    "trials", [("x", "x**2", "x**4"), ("sin(pi*x/5)", "x*cos(pi*x/10)", "sin(3*pi*x/10)**2")]
)
def test_a_sloping_beam_on_springs_under_every_kind_of_load(trials, arithmetic):
    if arithmetic == "exact" and "x" not in trials:
        trials = ("sin(pi*x/5)", "x")
    shapes = list(map(derivatives, trials))

    def stiffness(f, g):
        bending = integral(lambda x: 70 * f[2](x) * g[2](x), 0, 2.5)
        bending += integral(lambda x: (32.5 + 3 * x) * f[2](x) * g[2](x), 2.5, 7.5)
        springs = 90 * f[1](0) * g[1](0) + 11 * f[1](7.5) * g[1](7.5)
        return bending + springs + 6 * 0.8**2 * f[0](7.5) * g[0](7.5)

    def work(w, slope, bend):
        """w points along (0.6, -0.8), and its slope turns clockwise."""
        total = integral(lambda x: (1 + 2 * x) * w(x), 0.5, 2) - 1.5 * (w(7.5) - w(2.5))
        total += 7.4 * w(3.5) - 4 * slope(3.5) - 1.2 * w(2.5) + 6 * slope(2.5)
        return total - integral(lambda x: (32.5 + 3 * x) * bend(x) * 0.075, 4.5, 6.5)

    matrix = [[stiffness(f, g) for g in shapes] for f in shapes]
    factors = np.linalg.solve(matrix, [work(*shape) for shape in shapes])
    found = ritz(stepped_beam(), "2*ux(BC, 3) + phi(B)", *trials, arithmetic=arithmetic)
    assert numbers(found["factors"]) == pytest.approx(factors)
    value = factors @ [1.2 * w(5.5) - slope(2.5) for w, slope, _ in shapes]
    assert found["number"] == pytest.approx(value)
    true = stepped_beam().solve(arithmetic="float").find("2*ux(BC, 3) + phi(B)").number
    assert numbers([found["exact"], found["error"]]) == pytest.approx([true, value / true - 1])


@BOTH
@pytest.mark.parametrize("kind", ["bar", "beam"])
@pytest.mark.parametrize("upright", [False, True])
def test_a_stepped_bar_on_a_spring(upright, kind, arithmetic):
    along, across = "yx" if upright else "xy"
    points = [(3, s) if upright else (s, 3) for s in (2, 5, 9)]
    model = chain(*points, kind=kind, EA=50, **{"EI": 9} if kind == "beam" else {})
    model.support("A", "pin").support("B", [f"u{across}"])
    model.support("C", hold=[f"u{across}"], spring={f"u{along}": 4})
    model.load(member="BC", qt=[2, 6]).load(node="B", **{f"F{along}": -7})
    model.load(member="AB", dT=20, alpha=0.01)
    shapes = list(map(derivatives, ("x", "x**3")))
    matrix = [
        [
            integral(lambda x, f=f, g=g: 50 * f[1](x) * g[1](x), 0, 7) + 4 * f[0](7) * g[0](7)
            for g in shapes
        ]
        for f in shapes
    ]
    loads = [integral(lambda x, u=u: (x - 1) * u(x), 3, 7) + (10 - 7) * u(3) for u, *_ in shapes]
    found = ritz(model, f"u{along}(C)", "x", "x^3", arithmetic=arithmetic)
    assert found["number"] == pytest.approx(np.linalg.solve(matrix, loads) @ [7, 343])


@pytest.mark.parametrize(("L", "EI"), [(7e3, 3e13), (7e-4, 3e-9)])
@pytest.mark.parametrize("count", [2, 5, 8])
def test_enough_terms_give_the_true_line_in_any_units(L, EI, count):
    model = propped(L, EI=EI).load(member="AB", qy=-3)
    found = ritz(model, "phi(B)", count, arithmetic="float")
    assert len(found["trials"]) == len(found["factors"]) == count
    assert found["number"] * EI / L**3 == pytest.approx(3 / 48, rel=1e-5)


def test_a_true_value_of_zero_has_no_error():
    found = ritz(simple(6, EI=7).load(member="AB", qy=-3), "phi(AB, 3)", 2)
    assert (found["number"], found.get("error")) == (0, None)


def test_one_function_that_is_a_fraction_is_no_number_of_terms():
    model = chain(0, 4, EI=7).support("A", ["ux", "phi"]).support("B", spring={"uy": 5})
    assert ritz(model.load(node="A", Fy=-3), "uy(A)", "1/2")["value"] == "-3/5"
    assert ritz(model, "uy(A)", 2, "x^2")["trials"] == ["2", "x**2"]


def test_sines_of_a_fraction_of_one_argument():
    model = simple().load(member="AB", qy="-q")
    found = model.solve().find("ritz(-uy(AB, l/2), sin(pi*x/l), sin(3*pi*x/l), sin(2*pi*x/l))")
    assert_equal(found.value, "4*q*l**4/(pi**5*EI)*(1 - 1/243)")
    trials = ("1 - cos(pi*x/6)", "1 - cos(pi*x/4)")
    shapes = list(map(derivatives, trials))
    matrix = [
        [integral(lambda x, f=f, g=g: 7 * f[2](x) * g[2](x), 0, 3) for g in shapes] for f in shapes
    ]
    tips = [w(3) for w, *_ in shapes]
    found = ritz(cantilever(3, EI=7).load(node="B", Fy=-2), "-uy(B)", *trials, arithmetic="float")
    assert found["number"] == pytest.approx(2 * np.linalg.solve(matrix, tips) @ tips)


@BOTH
def test_a_sloping_beam_that_stretches_moves_both_ways(arithmetic):
    model = chain((1, 2), (5, 5), EI=7, EA=30).support("A", "fixed").load(node="B", Fy=-10)
    across, along = 8 * 125 / 21, -6 * 5 / 30
    for query, expected in (("ux", 0.6 * across + 0.8 * along), ("uy", 0.6 * along - 0.8 * across)):
        found = ritz(model, f"{query}(B)", 2, arithmetic=arithmetic)
        assert found["number"] == pytest.approx(expected)
        assert numbers(found["factors"]) == pytest.approx([8 * 5 / 14, -8 / 42])
        assert len(found["trials"]) == 2


@BOTH
def test_a_hinged_chain_stretches_and_turns_on_a_sloping_roller(arithmetic):
    model = chain(0, 4, EI=7, EA=30).support("A", "pin").support("B", normal=[3, 4])
    model.load(node="B", Fx=6).load(member="AB", at=1, Fy=-8, M=4)
    # The roller takes 1 upward, and so pushes on by 3/4.
    assert ritz(model, "ux(B)", 1, arithmetic=arithmetic)["number"] == pytest.approx(6.75 * 4 / 30)


def loaded():
    return cantilever(4, EI=7).load(node="B", Fy=-2)


def on_a_slide():
    model = mohr.Model().node("A", 0, 0).node("B", 4, 0).support("A", "fixed").support("B", "fixed")
    return model.member("AB", "A", "B", EI=7, EA=5, release={"B": ["V"]})


def bars():
    model = chain(0, 4, kind="bar", EA=7).support("A", "pin").support("B", "roller")
    return model.load(node="B", Fx=2)


def askew():
    model = chain(0, 3, 7, EI=7, EA=5).support("A", "pin").support("C", normal=[3, 4])
    return model.load(node="C", Fx=2)


def backward():
    return cantilever(4, EI=7).node("C", 9, 0).member("CB", "C", "B")


def warm_on_a_slope():
    model = chain(0, 4, EI=7).support("A", "pin").support("B", normal=[3, 4])
    return model.load(member="AB", dT=3, alpha=1)


@pytest.mark.parametrize(
    ("model", "query", "words"),
    [
        (loaded, "ritz(Ry(A), 2)", "ritz gives a displacement"),
        (lambda: loaded().load(node="A", uy=2), "ritz(uy(B), 2)", "without settlements"),
        (loaded, "ritz(uy(B), 0)", "0 is no number of terms"),
        (loaded, "ritz(uy(B), 9)", "from 1 to 8"),
        (loaded, "ritz(uy(B), x^2, 3*x)", "w′ at A is 3, and must be 0; try x^2, x^3 and so on"),
        (loaded, "ritz(uy(B), x^2, x^3, 5*x^2)", "5*x^2 strains nothing, or is a mix"),
        (loaded, "ritz(uy(B), x^2*exp(x), x^2)", "x^2*exp(x) and its kin"),
        (loaded, "ritz(uy(B), x^2*sin(x), x^2*sin(pi*x))", "cannot be integrated"),
        (loaded, "ritz(ux(B), x)", "AB has no EA"),
        (bars, "admissible(w = x)", "AB has no EI"),
        (bars, "admissible(M = x)", "AB is no beam"),
        (on_a_slide, "admissible(w = x^2)", "a spring or a slide"),
        (askew, "ritz(ux(C), x)", "bend at B"),
        (backward, "ritz(uy(B), 2)", "CB does not carry it on"),
        (warm_on_a_slope, "ritz(uy(AB, 1), 2)", "imposed strain"),
        (lambda: loaded().support("B", hold="roller", lift_off=True), "ritz(uy(B), 2)", "lift_off"),
        (
            lambda: chain((0, 0, 0), (4, 0, 0), EI=7, GIt=3).support("A", "fixed"),
            "ritz(uy(B), 2)",
            "one straight",
        ),
    ],
)
def test_what_trial_functions_cannot_answer(model, query, words):
    with refused(words):
        model().solve().find(query)
