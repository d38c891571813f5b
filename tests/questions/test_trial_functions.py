"""admissible and ritz at releases and sloping supports, and with functions that are not smooth."""

import pytest
import sympy as sp
from helpers import assert_finds, cantilever, chain, propped, refused, simple

import mohr

SLOPING = {"normal": [1, 1]}
GUIDED = ["uy", "phi"]
BOTH = pytest.mark.parametrize("arithmetic", ["exact", "float"])


def failing(solution, trial):
    """The rows that fail. The verdict follows from them, and the other route has the same."""
    result = solution.find(f"admissible({trial})")
    rows = [
        (c["what"], c["place"]) for c in result.to_dict().get("conditions", []) if not c["holds"]
    ]
    assert result.value == (sp.false if rows else sp.true)
    assert result.cross_check()
    return rows


def beam(first, second, length=4, **keys):
    model = mohr.Model(EI=100).node("A", 0, 0)
    model.node("B", *(length if isinstance(length, tuple) else (length, 0)))
    return model.member("AB", "A", "B", **keys).support("A", first).support("B", second)


@BOTH
@pytest.mark.parametrize("foot", ["fixed", {"hold": "pin", "spring": {"phi": 70}}])
def test_a_release_parts_the_slope_from_its_support(foot, arithmetic):
    model = beam(foot, "roller", release={"A": ["M"]}).load(member="AB", qy=-1).load(node="A", M=9)
    solution = model.solve(arithmetic=arithmetic)
    assert failing(solution, "w = x*(4 - x)") == []
    assert failing(solution, "M = x*(4 - x)/2") == []
    assert failing(solution, "M = x*(4 - x)/2 + 4 - x") == [("M", "A")]
    assert_finds(solution, "ritz(-uy(AB, 2), 1)", "4**4/(96*100)", 1e-12)
    assert_finds(solution, "ritz(-uy(AB, 2), 3)", "5*4**4/(384*100)", 1e-12)


def test_a_couple_just_inside_a_release():
    model = beam("fixed", "roller", release={"A": ["M"]}).load(member="AB", at=0, M=8)
    assert failing(model.solve(), "M = 2*x - 8") == []
    assert failing(model.solve(), "M = 0") == [("M", "A")]


def test_an_inner_hinge():
    model = chain(0, 2, 4).support("A", "fixed").support("C", "roller").hinge("B")
    solution = model.load(member=["AB", "BC"], qy=-2).solve()
    assert failing(solution, "M = (x - 2)*(4 - x)") == []
    assert failing(solution, "M = x*(4 - x)") == [("M", "B")]
    with refused("one smooth formula"):
        solution.find("admissible(w = x^2*(2 - sqrt((x - 2)^2)))")


@BOTH
def test_a_sloping_roller_that_alone_holds_the_axis(arithmetic):
    """Its force has to balance the axial load: with 3 along the beam, it pulls B down by 3."""
    model = beam(GUIDED, SLOPING).load(member="AB", qy=-1).load(node="B", Fx=3)
    solution = model.solve(arithmetic=arithmetic)
    assert failing(solution, "w = x^2") == []
    assert failing(solution, "M = -(4 - x)^2/2 - 3*(4 - x)") == []
    assert failing(solution, "M = -(4 - x)^2/2") == [("V", "B")]
    assert failing(solution, "N = 0") == []
    tip = "(4**4/8 + 3*4**3/3)/100"
    assert_finds(solution, "ritz(-uy(B), 2)", tip, 1e-12)
    assert_finds(solution, "ritz(ux(B), x^2, x^3)", tip, 1e-12)


@BOTH
def test_a_sloping_roller_holds_w_only_if_the_beam_cannot_stretch(arithmetic):
    rigid, elastic = (
        beam("pin", SLOPING, **keys).load(member="AB", qy=-1).solve(arithmetic=arithmetic)
        for keys in ({}, {"EA": 50})
    )
    assert failing(rigid, "w = x") == [("w", "B")]
    assert failing(elastic, "w = x") == failing(elastic, "u = x") == []
    assert failing(elastic, "N = 2") == []
    assert failing(elastic, "N = 0") == [("N", "B")]
    assert_finds(elastic, "ritz(-uy(B), x, x*(4 - x))", "2*4/50", 1e-12)  # N l/EA


def test_two_sloping_rollers_tie_their_nodes():
    solution = beam(SLOPING, {"normal": [-1, 1], "hold": ["phi"]}).load(member="AB", qy=-1).solve()
    assert failing(solution, "w = cos(pi*x/4)") == []
    assert failing(solution, "w = 1") == [("w(B) + w(A)", "B, A")]
    assert failing(solution, "M = x*(4 - x)/2") == []
    assert failing(solution, "M = x*(4 - x)/2 + x") == [("V(A) + V(B)", "A, B")]


def test_settlement_and_warming_reach_w_through_a_sloping_roller():
    settled = beam("pin", SLOPING).load(node="A", ux=0.02).solve()
    warm = beam("pin", SLOPING).load(member="AB", dT=5, alpha=0.001).solve()
    for solution in (settled, warm):
        assert failing(solution, "w = 0.005*x") == []
        assert failing(solution, "w = x*(4 - x)") == [("w", "B")]
    with refused("imposed strain", "give EA"):
        warm.find("ritz(uy(AB, 2), 1)")


def test_a_spring_along_the_axis_stiffens_the_deflection():
    model = beam({"hold": GUIDED, "spring": {"ux": 5}}, SLOPING).load(node="B", Fy=-1)
    assert_finds(model.solve(), "ritz(-uy(B), 2)", "1/(5 + 3*100/4**3)")


def test_a_sloping_beam_slides_on_its_springs():
    model = beam({"spring": {"ux": 5, "uy": 7}}, "roller", (4, 3)).load(node="B", Fx=2)
    assert_finds(model.solve(), "ritz(ux(A), 2)", "2/5")


def test_a_sloping_bar_on_a_level_roller():
    model = chain((0, 0), (4, 3), kind="bar", EA=10).support("A", "pin").support("B", "roller")
    solution = model.load(node="B", Fx=8).solve()
    assert failing(solution, "N = 10") == []
    assert failing(solution, "N = 8") == [("N", "B")]
    assert_finds(solution, "ritz(ux(B), x)", "10*(5/4)*5/10")


def test_a_bar_turns_on_its_spring():
    model = chain(0, 3, kind="bar", EA=50).support("A", "pin").support("B", {"spring": {"uy": 9}})
    assert_finds(model.load(node="B", Fy=-4).solve(), "ritz(phi(AB, A), 1)", "-4/(9*3)")


def test_what_has_no_single_answer_is_refused():
    with refused("bend at A"):
        beam("fixed", SLOPING, EA=5).load(node="B", Fx=1).solve().find("ritz(ux(B), x)")
    with refused("may be shear"):
        cantilever(GAs="GAs").load(node="B", Fy=-1).solve().find("admissible(w = x)")


def test_axial_forces():
    bar = chain(0, "l", kind="bar", EA="EA").support("A", "pin").support("B", "roller")
    solution = bar.load(member="AB", qx="p").load(node="B", Fx="F").solve()
    assert failing(solution, "N = F + p*(l - x)") == []
    assert failing(solution, "N = p*(l - x)") == [("N", "B")]
    assert failing(solution, "N = F") == [("N′", "AB")]
    assert "The axial force is not statically admissible." in str(
        solution.find("admissible(N = F)")
    )
    sprung = cantilever(4).support("B", {"spring": {"ux": 3}}).load(member="AB", qx=2)
    assert failing(sprung.solve(), "N = 17 - 2*x") == []
    assert failing(sprung.load(member="AB", at=1, Fx=5).solve(), "N = -2*x") == [("ΔN", "1")]


@BOTH
@pytest.mark.parametrize(
    ("trial", "rows"),
    [
        ("w = x^2/(2 - x)", [("w", "2")]),
        ("w = x^2/(4 - x)", [("w", "B")]),
        ("w = x^2/(5 - x)", []),
        ("w = x^2*tan(pi*x/6)", [("w", "3")]),
        ("w = x^2/(x^3 - x - 1)", [("w", "1.325")]),
        ("w = x*log(x)", [("w′", "A")]),
        ("w = x^2*log(x)", []),
        ("w = x^(3/2)", [("∫ w″² dx", "A")]),
        ("w = x^(5/3)", []),
        ("w = x^2*sqrt(2 - x)", [("w", "2 … B")]),
        ("w = x^2*atan(1/(x - 2))", [("w", "2")]),
        ("w = x^2*(x^2 - 4)/(x - 2)", []),
        ("w = (1 - cos(x))^2/x^2", []),
        ("u = sqrt(x)", [("∫ u′² dx", "A")]),
        ("M = 1/(2 - x)", [("M", "2")]),
    ],
)
def test_a_trial_function_is_finite_and_smooth(trial, rows, arithmetic):
    solution = cantilever(4, EI=100, EA=10).load(node="B", Fy=-1).solve(arithmetic=arithmetic)
    assert failing(solution, trial) == rows


def test_poles_in_symbols():
    solution = cantilever().load(node="B", Fy="-F").solve()
    assert failing(solution, "w = x^2/(l - 2*x)") == [("w", "l/2")]
    assert failing(solution, "w = x^2/(l + x)") == []
    for trial in ("x^2/(a - x)", "x^2*sqrt(x*(a - b))", "x^n"):
        with refused("depends on"):
            solution.find(f"admissible(w = {trial})")
    with refused("w at l/2 is infinite"):
        solution.find("ritz(uy(B), x^2/(l - 2*x))")
    assert_finds(solution, "ritz(-uy(B), x^2, x^2*(x^2 - l^2)/(x - l))", "F*l**3/(3*EI)")


def test_a_verdict_counts_the_given_values():
    assert failing(simple().values(l=4).load(member="AB", qy=-1).solve(), "w = x*(4 - x)") == []


@pytest.mark.parametrize(
    "query", ["admissible(w = x^2)", "admissible(w = x^2*(l - x))", "admissible(M = -q*x^2/2)"]
)
def test_the_other_route_contradicts_a_false_verdict(query):
    result = propped().load(member="AB", qy="-q").solve().find(query)
    result._answer.value = ~result._answer.value
    assert not result.cross_check()


def test_the_other_route_contradicts_a_false_ritz_value():
    result = propped().load(member="AB", qy="-q").solve().find("ritz(phi(B), 1)")
    result._answer.value *= sp.Rational(100_001, 100_000)
    assert not result.cross_check()


def test_own_trial_functions_follow_a_sloping_roller():
    model = chain(0, 4, EI=1000, EA=100).support("A", "fixed").support("B", normal=[-3, 4])
    # The tip sinks by q l⁴/(8 EI) less R l³/(3 EI), and the roller lets it by R (3/4)² l/EA.
    give = sp.Rational(9, 16) * 4 / 100
    sinking = sp.Rational(32, 100) * give / (give + sp.Rational(64, 3000))
    assert model.load(member="AB", qy=-10).solve().find("ritz(-uy(B), 3)").value == sinking


def test_a_clamp_that_has_turned():
    """It turns anticlockwise, so the beam rises, and w is downward."""
    solution = cantilever(4, EI=100).load(node="A", phi=0.5).solve()
    assert failing(solution, "w = -x/2") == []
    assert [place for _, place in failing(solution, "w = x/2")] == ["A"]


@pytest.mark.parametrize("trial", ["M = 4 - sqrt((x - 4)^2)", "M = asin(sin(pi*x/8))"])
def test_a_moment_with_a_hidden_kink_gets_no_verdict(trial):
    with refused("one smooth formula", "kink"):
        simple(8, EI=1).load(member="AB", at=4, Fy=-2).solve().find(f"admissible({trial})")


def test_ritz_says_that_it_leaves_out_shear():
    model = cantilever(4, EI=100, GAs=50).load(node="B", Fy=-1).find(w="ritz(-uy(B), 2)")
    assert "Shear is left out of the energy" in str(model.solve())
