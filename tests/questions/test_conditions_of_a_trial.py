"""Each row of a verdict on a trial function: what is asked, where, and the two values."""

import pytest
import sympy as sp
from helpers import cantilever, chain, refused, simple

import mohr

X = sp.Symbol("x")
BOTH = pytest.mark.parametrize("arithmetic", ["exact", "float"])


def verdict(model, trial, **options):
    return model.solve(**options).find(f"admissible({trial})").to_dict()


def rows(model, trial, **options):
    """Values that hold x are read at 2."""
    found = verdict(model, trial, **options)
    listed = {}
    for row in found.get("conditions", []):
        values = [float(sp.sympify(row[key]).subs(X, 2)) for key in ("found", "needed")]
        assert row["holds"] == (values[0] == pytest.approx(values[1], rel=1e-9, abs=0))
        listed[row["what"], row["place"]] = pytest.approx(values, abs=1e-9)
    assert found["value"] == str(all(row["holds"] for row in found.get("conditions", [])))
    return listed


@BOTH
@pytest.mark.parametrize("way", [(1, 0), (-1, 0), (0, 1)])
def test_w_and_u_have_to_follow_each_settlement(way, arithmetic):
    c, s = way
    model = chain(*((2 + c * x, 3 + s * x) for x in (0, 3, 7)), EI=7, EA=5)
    model.support("C", "fixed").support("B", spring={"ux": 2, "uy": 2, "phi": 3})
    model.support("A", "pin").load(node="A", ux=0.2, uy=-0.3).load(node="C", phi=0.5)
    found = rows(model, "w = 2 + x^2", arithmetic=arithmetic)
    assert list(found.items()) == [
        (("w", "C"), [51, 0]),
        (("w′", "C"), [14, -0.5]),
        (("w", "A"), [2, 0.2 * s + 0.3 * c]),
    ]
    found = rows(model, "u = 7 - x", arithmetic=arithmetic)
    assert found == {("u", "C"): [0, 0], ("u", "A"): [7, 0.2 * c - 0.3 * s]}
    assert not verdict(model, "u = 7 - x", arithmetic=arithmetic).get("family")


@BOTH
def test_a_trial_moment_is_held_against_each_load(arithmetic):
    model = chain(2, 4, 7, 11, EI=7).support("B", "pin").support("C", "roller")
    model.load(node="A", Fy=-3, M=5).load(node="B", M=2).load(node="D", Fy=-6, M=7)
    model.load(member="CD", qy=[-2, -10]).load(member="BC", at=1, Fy=4, M=-9)
    assert rows(model, "M = 1 + 2*x + x^3", arithmetic=arithmetic) == {
        ("M", "A"): [1, -5],
        ("V", "A"): [2, -3],
        ("M″", "AB"): [12, 0],
        ("ΔM", "B"): [0, -2],
        ("M″", "BC"): [12, 0],
        ("ΔM", "3"): [0, 9],
        ("ΔV", "3"): [0, 4],
        ("M″", "CD"): [12, -2 - 2 * (2 - 5)],
        ("M", "D"): [1 + 18 + 729, 7],
        ("V", "D"): [2 + 243, 6],
    }


@BOTH
def test_a_trial_normal_force_is_held_against_each_load(arithmetic):
    model = chain(2, 4, 9, EI=7).support("C", "fixed").load(node="A", Fx=3).load(node="B", Fx=-4)
    assert rows(model.load(member="BC", qx=[1, 11]), "N = 5 - x^2", arithmetic=arithmetic) == {
        ("N", "A"): [5, -3],
        ("N′", "AB"): [-4, 0],
        ("ΔN", "B"): [0, 4],
        ("N′", "BC"): [-4, -1],
    }


@BOTH
@pytest.mark.parametrize("end", [0, 1])
def test_the_moment_at_a_release_is_that_of_a_couple_just_inside_it(end, arithmetic):
    node = "AB"[end]
    model = mohr.Model().node("A", 2, 1).node("B", 8, 1).support("A", "fixed").support("B", "fixed")
    model.member("AB", "A", "B", EI=7, EA=3, release={node: ["M"]})
    model.load(member="AB", at=6 * end, M=5).load(member="AB", at=2, Fy=-3)
    found = rows(model, "M = 2 + x", arithmetic=arithmetic)
    assert found["M", node] == [2 + 6 * end, 5 if end else -5]


@BOTH
def test_sloping_rollers_weigh_their_nodes_by_their_slopes(arithmetic):
    """A gives 3/4 of its lift to the right, and B 3/2 of its own to the left."""
    model = chain(1, 5, EI=7).support("A", normal=[3, 4], hold=["phi"])
    model.support("B", normal=[-3, 2]).load(node="A", Fy=-8, Fx=3).load(node="B", Fy=-2)
    # 3/4 (V(A) + 8) + 3 = 3/2 (2 - V(B))
    found = rows(model, "M = 3*(4 - x)", arithmetic=arithmetic)
    assert found["V(A) + 2*V(B)", "A, B"] == [-9, -8]
    # A sinks by w and slides on by 4 w/3, so B, which slides as far, rises by 2 w.
    found = rows(model, "w = 2 + x^2", arithmetic=arithmetic)
    assert found["w(B) + 2*w(A)", "B, A"] == [22, 0]


@BOTH
@pytest.mark.parametrize("is_clamped_first", [True, False])
def test_a_beam_that_cannot_bend_curls_on_a_sloping_roller(is_clamped_first, arithmetic):
    clamp, roller = "AB" if is_clamped_first else "BA"
    model = chain(1, 5, EI="rigid", EA=7).support(clamp, "fixed").support(roller, normal=[3, 4])
    model.load(member="AB", dT_diff=3, alpha=0.01, depth=0.5, span=[1, 2])
    lift = 0.06 * (2.5 if is_clamped_first else 1.5)
    found = rows(model.load(member="AB", dT=9, alpha=0.01), "u = 2 + x", arithmetic=arithmetic)
    assert found["u", roller] == [6 if is_clamped_first else 2, -lift * 4 / 3]


def test_a_depth_that_varies_is_refused_on_a_sloping_roller():
    model = chain(1, 5, EI="rigid", EA=7).support("A", "fixed").support("B", normal=[3, 4])
    model.load(member="AB", dT_diff=3, alpha=0.01, depth="1 + x").load(
        member="AB", dT_diff=3, alpha=0.01, depth=2
    )
    with refused("the depth varies"):
        verdict(model, "u = x")


@pytest.mark.parametrize(("L", "arithmetic"), [(3, "exact"), (3e4, "float"), (3e-4, "float")])
@pytest.mark.parametrize(
    ("supports", "zeros"),
    [
        ({"A": "fixed"}, [(0, 0), (0, 1)]),
        ({"B": "pin", "C": "roller"}, [(1, 0), (3, 0)]),
        ({"A": ["ux", "phi"], "C": "roller"}, [(0, 1), (3, 0)]),
        ({"A": "fixed", "B": ["phi"], "C": "pin"}, [(0, 0), (0, 1), (1, 1), (3, 0)]),
    ],
)
def test_the_family_is_the_lowest_three_polynomials_that_keep_the_supports(
    supports, zeros, L, arithmetic
):
    model = chain(0, L, 3 * L, EI=7, EA=7 / L**2)
    for node, support in supports.items():
        model.support(node, support)
    family = verdict(model, "w = x", arithmetic=arithmetic)["family"]
    family = [sp.Poly(sp.sympify(text).subs(X, X * L), X).monic() for text in family]
    assert [function.degree() for function in family] == [len(zeros) + n for n in range(3)]
    for function in family:
        for x, order in zeros:
            assert abs((function.diff(X) if order else function).eval(x)) < 1e-7


def test_a_family_for_w_needs_no_stretching_unless_a_roller_slopes():
    def degrees(model):
        return [sp.degree(sp.sympify(text), X) for text in verdict(model, "w = x")["family"]]

    rafter = chain((0, 0), (4, 3), EI=7, EA=5).support("A", "pin").support("B", "roller")
    level = chain(0, 5, EI=7, EA=5).support("A", "pin").support("B", normal=[3, 4])
    assert (degrees(rafter), degrees(level)) == ([2, 3, 4], [1, 2, 3])


@pytest.mark.parametrize(("L", "F"), [(3e5, 2e9), (3e-5, 2e-9), (3e5, 2e-9)])
@pytest.mark.parametrize("miss", [0, 1e-5])
def test_a_verdict_in_floats_is_the_same_in_any_units(L, F, miss):
    model = cantilever(L, EI=7, EA=3).load(member="AB", qy=[0, -6 * F / L], qx=F / L)
    solution = model.solve(arithmetic="float")

    def failing(trial):
        trial = trial.replace("L", f"({L})").replace("F", f"({F})").replace("d", f"({miss})")
        conditions = solution.find(f"admissible({trial})").to_dict()["conditions"]
        return [condition["what"] for condition in conditions if not condition["holds"]]

    true = "-F*(L - x)^2*(2*L + x)/L^2"
    trials = {
        "M″": f"M = {true} + d*F*(L - x)^2/L",
        "V": f"M = {true} - d*F*(L - x)",
        "M": f"M = {true} - d*F*L",
        "N′": "N = F*(1 - x/L)*(1 - d)",
        "N": "N = F*(1 - x/L - d)",
        "u": "u = F*(cos(pi*(x/L + 1/2)) + 10*d)",
    }
    for what, trial in trials.items():
        assert failing(trial) == ([what] if miss else [])


def test_a_moment_that_is_no_polynomial_has_to_fit_all_along():
    model = simple(4, EI=7).load(member="AB", qy=-2)
    assert verdict(model, "M = x*(4 - x)*(sin(x)^2 + cos(x)^2)")["value"] == "True"
    assert verdict(model, "M = x*(4 - x) - sin(pi*x/4)/10^9")["value"] == "False"


def test_shear_excuses_a_slope_only_at_a_clamp_and_only_if_nothing_else_fails():
    model = cantilever(4, EI=7, GAs=5)
    assert verdict(model, "w = 1 + x")["value"] == "False"
    assert verdict(model, "w = x^2")["value"] == "True"
    assert verdict(model, "w = x^2*sqrt((x - 2)^2)")["value"] == "False"
    mixed = mohr.Model().node("A", 0, 0).node("B", 2, 0).node("C", 5, 0).support("B", "fixed")
    mixed.member("AB", "A", "B", EI=7, GAs=5).member("BC", "B", "C", EI=7)
    assert verdict(mixed, "w = x - 2")["value"] == "False"


INFINITE, COMPLEX, JUMP = (
    ("infinite", "finite"),
    ("not real", "real"),
    ("discontinuous", "continuous"),
)


@pytest.mark.parametrize(
    ("trial", "flaws"),
    [
        (
            "w = x^2/((x - 1)*(3 - x)*(x - 6))",
            [("w", "1", INFINITE), ("w", "B", INFINITE), ("w", "6", INFINITE)],
        ),
        ("w = x^2*sqrt((x - 1)*(x - 4))", [("w", "1 … 4", COMPLEX)]),
        ("w = x^2*log(x - 2)", [("w", "A … 2", COMPLEX)]),
        ("w = x^2*asin(x/2 - 2)", [("w", "A … 2", COMPLEX), ("w", "6 … C", COMPLEX)]),
        ("w = x^2*acos(x/5)", [("w", "5 … C", COMPLEX)]),
        ("w = x^2*log((x - 2)^2)", [("w", "2", INFINITE)]),
        ("w = x^2*sqrt(7 - x)", [("w′", "C", INFINITE)]),
        ("w = x^2*(7 - x)^(3/2)", [("∫ w″² dx", "C", INFINITE)]),
        ("w = x^2*(7 - x)^(151/100)", []),
        ("w = x^2*sqrt((x - 2)^2)", [("w′", "2", JUMP)]),
        ("w = x^2*sqrt((x - 3)^2)", [("w′", "B", JUMP)]),
        ("w = x^2*(x - 2)*sqrt((x - 2)^2)", []),
        ("w = x^2*(1 + atan(1/(2 - x))/10^12)", [("w", "2", JUMP)]),
        ("w = -x^2*(10^12 + atan(1/(x - 2)))", [("w", "2", JUMP)]),
        ("w = x^2*exp(1/(x - 2))", [("w", "2", INFINITE)]),
        ("w = x^2*atan(1/(x^3 - x - 1))", [("w", "1.325", JUMP)]),
        ("w = x^2*((x^3 - x - 1)^2)^(3/4)", [("∫ w″² dx", "1.325", INFINITE)]),
        ("w = x^2*((x^3 - x - 1)^2)^(4/5)", []),
        ("w = x^2/(x - 3 - 10^(-9))", [("w", "3.000000001", INFINITE)]),
        ("u = x*sqrt((x - 2)^2)", []),
        ("u = x^(51/100)", []),
        ("u = x*((x - 2)^2)^(1/5)", [("∫ u′² dx", "2", INFINITE)]),
        ("M = sqrt(x)", [("M′", "A", INFINITE)]),
        ("N = 1/sqrt(7 - x)", [("N", "C", INFINITE)]),
    ],
)
def test_where_a_trial_function_is_not_smooth(trial, flaws):
    found = verdict(chain(2, 5, 9, EI=7, EA=3).support("A", "fixed"), trial)["conditions"]
    failing = [(c["what"], c["place"], (c["found"], c["needed"])) for c in found if not c["holds"]]
    assert failing == flaws


def test_a_normal_force_may_have_an_infinite_slope_without_being_called_infinite():
    found = verdict(cantilever(4, EI=7), "N = sqrt(x)")["conditions"]
    assert "infinite" not in [condition["found"] for condition in found]


def test_a_hinge_excuses_a_kink_but_no_jump():
    model = chain(0, 2, 5, EI=7).support("A", "fixed").support("C", "roller").hinge("B")
    (row,) = verdict(model, "w = x^2*atan(1/(x - 2))")["conditions"]
    assert (row["what"], row["place"], row["found"]) == ("w", "B", "discontinuous")


@pytest.mark.parametrize("L", ["10^(-14)", "10^14"])
def test_a_pole_is_named_by_its_node_in_any_units(L):
    model = chain(0, L, f"3*{L}", EI=7).support("A", "fixed")
    found = verdict(model, f"w = x^2/((x - {L})*(x - 2*{L}))")["conditions"]
    assert [row["place"] in "ABC" for row in found] == [True, False]


def test_a_pole_in_decimals_keeps_the_symbol_of_the_length():
    (row,) = verdict(cantilever(), "w = x^2/(x^3 + l^2*x - l^3)")["conditions"]
    assert row["place"] == "0.6823*l"  # the real root of t³ + t - 1


@pytest.mark.parametrize(
    ("function", "A", "B"),
    [("sin(x)/x", 1, "sin(4)/4"), ("(4 - x)/sqrt((4 - x)^2)", 1, 1), ("x/sqrt(x^2)", 1, 1)],
)
def test_at_an_end_a_function_has_its_limit_from_inside_the_beam(function, A, B):
    found = verdict(simple(4, EI=7), f"w = {function}")["conditions"]
    assert [sp.sympify(row["found"]) for row in found] == [A, sp.sympify(B)]


@pytest.mark.parametrize("L", [3e-6, 3, 3e6])
def test_the_moment_at_a_clamp_does_not_blunt_a_verdict_in_floats(L):
    model = cantilever(L, EI=7).load(member="AB", qy=-2)
    trials = (f"M = -({L} - x)^2 + {miss}*({L})^2" for miss in (0, 1e-6))
    assert [verdict(model, t, arithmetic="float")["value"] for t in trials] == ["True", "False"]
