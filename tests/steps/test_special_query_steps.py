"""The working of Ritz's method, load cases, prestress, slack parts and roots, by closed forms."""

from itertools import product

import pytest
import sympy as sp
from helpers import cantilever, chain, exact, propped, refused, simple
from workings import Working, asked, said

import mohr
from mohr.steps.asked import formulas, places
from mohr.steps.asked.parts import Lead, Listing, Repeated
from mohr.steps.book import Book, Passage
from mohr.steps.flexibility import Depth
from mohr.steps.formulas.tree import given
from mohr.steps.results import Worked
from mohr.steps.step import Label

X = sp.Symbol("x")


def shown(working):
    """The names of the steps in the passages of the answer's own part of the page."""
    parts = (*working.explained.parts, *working.explained.after)
    return [step.name for part in parts if isinstance(part, Passage) for step in part.steps()]


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_the_factors_of_ritz_are_the_integrals_of_the_books(arithmetic):
    model = chain(1, 3, EI=7).node("C", 6, 0).member("BC", "B", "C", E=2, I="3 + x")
    model.support("A", "fixed").support("C", spring={"uy": 5, "phi": 11})
    model.load(member="BC", qy=[-2, -8], m=4, span=[1, 3]).load(member="BC", at=2, Fy=-9, M=13)
    model.load(member="AB", dT_diff=3, alpha=0.1, depth=0.5).load(node="B", M=-6)
    working = asked(model, "ritz(3*phi(B) - uy(BC, 1), x^2, x^3)", arithmetic)
    trials = [X**2, X**3]

    def stiffness(v, w):
        bent = v.diff(X, 2) * w.diff(X, 2)
        springs = (5 * v * w + 11 * v.diff(X) * w.diff(X)).subs(X, 5)
        return (
            sp.integrate(7 * bent, (X, 0, 2))
            + sp.integrate((2 + 2 * X) * bent, (X, 2, 5))
            + springs
        )

    def work(w):
        slope = w.diff(X)
        spread = sp.integrate((3 * X - 7) * w - 4 * slope, (X, 3, 5))
        return spread + (9 * w - 13 * slope).subs(X, 4) + (6 - 7 * 0.6) * slope.subs(X, 2)

    K, F = (
        sp.Matrix(2, 2, lambda i, k: stiffness(trials[i], trials[k])),
        sp.Matrix(trials).applyfunc(work),
    )
    factors = K.solve(F)
    w = factors.dot(trials)
    expected = {f"K(top, {i + 1}, {k + 1})": K[i, k] for i, k in ((0, 0), (0, 1), (1, 1))}
    expected |= {
        f"{n}(top, {i + 1})": of[i] for (n, of), i in product((("F", F), ("a", factors)), (0, 1))
    }
    expected["top"] = w.subs(X, 3) - 3 * w.diff(X).subs(X, 2)
    assert working.numbers(*expected) == pytest.approx([float(v) for v in expected.values()])
    assert set(expected) - {"top"} <= set(shown(working))
    true = working.number("3*phi(B) - uy(BC, 1)")
    assert working.number("error(top)") == pytest.approx(float(expected["top"]) / true - 1)
    assert "error(top)" in shown(working)


def test_the_steps_of_ritz_are_labelled_by_their_numbers():
    working = asked(cantilever(3, EI=7, GAs=9).load(node="B", Fy=-4), "ritz(-uy(B), x^2, x^3)")
    names = ["w(top, 2)", "w1(top, 2)", "w2(top, 1)", "K(top, 1, 2)", "F(top, 2)", "a(top, 1)"]
    assert [working[name].title.label for name in names] == [
        *(Label("w", "2"), Label("w", "2", primes=1), Label("w", "1", primes=2)),
        *(Label("K", "12"), Label("F", "2"), Label("a", "1")),
    ]
    assert "Shear is left out" in said(working)
    along = asked(cantilever(3, EI=7, GAs=9, EA=5).load(node="B", Fx=-4), "ritz(ux(B), x)")
    assert "Shear" not in said(along) and "½ ∫ EA u′² dx + ½ Σ k u²" in said(along)


def test_shear_is_said_to_be_left_out_if_one_member_has_it():
    model = chain(0, 2, EI=7).node("C", 5, 0).member("BC", "B", "C", GAs=9).support("A", "fixed")
    assert "Shear is left out" in said(asked(model.load(node="C", Fy=-4), "ritz(uy(C), x^2)"))


@pytest.mark.parametrize(
    ("symbol", "letters"), [("w", "vu"), ("u", "wt"), ("u2", "wt"), ("w_1", "vu")]
)
def test_ritz_takes_letters_that_the_model_does_not_use(symbol, letters):
    model = chain(0, 4, EI=7, EA=5).support("A", "pin").support("B", normal=[3, 4])
    working = asked(model.load(member="AB", qy=f"-{symbol}"), "ritz(uy(B), x)")
    own, other = letters
    assert f"{own} = Σ ai {own}i" in said(working) and f"The displacement {other}," in said(working)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_orthogonal_trial_functions_have_equations_without_their_zeros(arithmetic):
    model = simple(0.7, EI=0.3).load(member="AB", qy=-1.1)
    working = asked(model, "ritz(-uy(AB, 0.2), sin(pi*x/0.7), sin(2*pi*x/0.7))", arithmetic)
    assert working.numbers("K(top, 1, 2)", "F(top, 2)", "a(top, 2)") == [0, 0, 0]
    (system,) = working.explained.parts[-1].entries
    assert [working.text(each.tree) for each in system.equations] == [
        *("K(top, 1, 1)*a(top, 1) - F(top, 1)", "K(top, 2, 2)*a(top, 2)")
    ]
    assert working.inputs("top") >= {"a(top, 1)"} and "a(top, 2)" not in working.inputs("top")


def test_the_other_displacement_follows_a_support_and_has_factors_of_its_own():
    model = chain(0, 2, 5, EI=7, EA=11).support("A", "fixed").support("C", normal=[3, 4])
    model.load(member="BC", qx=2).load(member="BC", at=1, Fx=6).load(member="BC", dT=3, alpha=0.1)
    working = asked(model, "ritz(uy(C), x^2, x^3)")
    # 3 u - 4 w = 0 at C. The third shape moves B alone.
    assert working.numbers("u(top, 1, C)", "u(top, 2, C)") == pytest.approx([100 / 3, 500 / 3])
    step = working["u(top, 3, B)"]
    assert (working.formula(step.name), step.title.label) == ("1", Label("u", "3", ("B",)))
    assert step.title.words.endswith("at B that goes with the factor 3")
    assert working.number("K(top, 3, 3)") == pytest.approx(11 / 2 + 11 / 3)
    assert working.number("F(top, 3)") == pytest.approx(2 * 3 / 2 + 6 * 2 / 3 - 11 * 0.3)
    assert working.number("error(top)") == 0 and "u(top, 3, B)" in shown(working)


def test_a_member_that_does_not_stretch_carries_the_other_displacement_along():
    model = chain(0, 2, 4, EI=3).support("A", ["uy", "phi"]).support("C", normal=[3, 4])
    working = asked(model.load(node="B", Fx=3), "ritz(uy(C), x^2)")
    assert [working.formula(f"u(top, 1, {node})") for node in "AB"] == ["u(top, 1, C)"] * 2
    assert "Integral" in working.formula("K(top, 1, 1)") and "u(top" not in working.formula(
        "K(top, 1, 1)"
    )


def test_ritz_has_no_error_where_the_exact_value_is_zero():
    working = asked(propped(4, EI=3).load(member="AB", qy=-2), "ritz(uy(B), x^2*(4 - x))")
    assert "error(top)" not in working and working.number("top") == 0


def test_a_case_that_two_queries_need_is_worked_once():
    model = propped(4, EI=7).load(member="AB", qy=-3, case="dead").load(node="B", M=5, case="wind")
    working = asked(model.find(first="case(Ry(B), dead)"), "case(RM(A), dead)")
    assert working.numbers("first", "top") == [4.5, 6]
    assert [type(part) for part in working.explained.parts] == [Lead, Worked]
    assert working["X1@dead"].title.words.endswith(", under the load case dead")


def test_a_result_that_a_formula_repeats_is_recalled():
    model = cantilever(3, EI=9).load(node="B", Fy=-4).find(w="uy(B)")
    working = asked(model, "uy(B)^2")
    assert working.explained.parts[0] == Repeated(working.calculation.explained[0])
    assert working.formula("top") == "w**2"


def test_each_load_of_betti_is_named_and_does_its_own_work():
    model = cantilever(3, EI=9).load(node="B", Fy=-4, case="a").load(member="AB", qy=-2, case="b")
    working = asked(model.load(member="AB", at=1.5, Fy=-8, M=3, case="a"), "betti(a, b)")
    sag = 2 * X**2 * (54 - 12 * X + X**2) / (24 * 9)
    works = [4 * sag.subs(X, 3), (8 * sag - 3 * sag.diff(X)).subs(X, 1.5)]
    names = ["work(Fy(B))@b", "work(Fy, M(AB, 1.5))@b", "work(qy(AB))@a", "work(b)@a"]
    assert working.numbers(*names) == pytest.approx(
        [float(w) for w in (*works, sum(works), sum(works))]
    )
    assert working.formula("top") == "work(a)@b"
    assert {working[name].title.dimension for name in names} == {(1, 1, 0)}


def test_each_coefficient_is_held_against_the_solvers_and_is_for_a_unit_load(monkeypatch):
    held = []
    monkeypatch.setattr(Book, "hold", lambda _, what, *rest: held.append(what))
    working = asked(cantilever(3, EI=9), "coefficients(uy(B), phi(B))")
    assert held.count("uy(B)@load phi(B)") == 2  # against its rows, and against the matrix
    assert working["uy(B)@load phi(B)"].title.dimension == (-1, 0, 0)


def two_tendons():
    model = chain(0, 6, 10, EI=7).support("A", "pin").support("B", "roller").support("C", "roller")
    model.load(member="AB", prestress=50, eccentricity=[0.1, 0.3], span=[2, 4], case="P")
    return model.load(member="AB", prestress=20, eccentricity=0.4).options(factors={"P": 0.9})


@pytest.mark.filterwarnings("ignore::mohr.MohrWarning")
@pytest.mark.parametrize(
    ("force", "primary"),
    [
        ("M(AB, 1)", -8),
        ("M(AB, 2)", -8 - 4.5),
        ("3*M(AB, 2.5)", -3 * (8 + 45 * 0.15)),
        ("M(AB, 4)", -8),
        ("M(AB, B)", -8),
        ("M(BC, 1)", 0),
        ("V(AB, 3)", -4.5),
        ("N(AB, 3)", -65),
    ],
)
def test_the_primary_part_is_that_of_the_tendons_that_pass_there(force, primary):
    working = asked(two_tendons(), f"secondary({force})")
    (name,) = shown(working)
    assert working.number(name) == pytest.approx(primary)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_the_moments_of_prestress_are_listed_at_the_ends_and_middles(arithmetic):
    model = two_tendons().node("D", 12, 0).member("CD", "C", "D")
    working = Working(model.load(node="D", Fy=-3), arithmetic)
    (listing,) = (part for part in working.calculation.prestress if isinstance(part, Listing))
    assert [row[:2] for row in listing.rows] == [
        [member, place] for member in ("AB", "BC") for place in (member[0], "middle", member[1])
    ]
    # ∫ P e x/6 dx over (6 + 4)/3
    over_B = (8 * 3 + 45 * (56 / 3 - 6) / 60) / (10 / 3)
    assert [float(row[2].value) for row in listing.rows] == pytest.approx([-8, -17, -8, 0, 0, 0])
    rests = [float(row[3].value) for row in listing.rows]
    assert rests == pytest.approx([over_B * share for share in (0, 0.5, 1, 1, 0.5, 0)])
    assert working.inputs("rest(M(BC, B))") == {"M(BC, B)@tendons"}


def test_a_member_is_listed_for_its_tendon_though_it_has_no_moment():
    working = Working(
        simple(6, EI=7)
        .load(member="AB", prestress=50, eccentricity=0)
        .node("C", 8, 0)
        .member("BC", "B", "C")
    )
    assert {row[0] for row in working.calculation.prestress[-1].rows} == {"AB"}


@pytest.mark.parametrize(
    ("keys", "force", "play"),
    [({"kind": "cable"}, 4, 4 + 0.3 + 0.4), ({"kind": "bar", "gap": 9}, 4, 9 - 4 - 0.3 - 0.4)],
)
def test_the_play_of_an_idle_member_counts_its_own_growth(keys, force, play):
    model = cantilever(3, EI=9).node("C", 3, 5).support("C", "pin").load(node="B", Fy=force)
    model.member("BC", "B", "C", EA=7, **keys).load(member="BC", misfit=0.3)
    model.load(member="BC", dT=[1, 3], alpha=0.1, span=[1, 3]).load(member="AB", dT=5, alpha=0.1)
    working = Working(model)
    assert working.number("play(BC)") == pytest.approx(play)
    assert working["play(BC)"].title.dimension == (0, 1, 0)
    (proved,) = working.calculation.proofs
    assert proved.worked.step is working["play(BC)"]
    assert working.size(proved.worked.sums[0].plain) == -4


@pytest.mark.parametrize(
    ("normal", "force", "lift"),
    [([0, 1], 4, 4 - 0.6), ([0, -2], -4, 4 + 0.6), ([-3, -4], -4, (4 + 0.6) * 0.8 + 0.5 * 0.6)],
)
def test_the_lift_of_a_support_counts_its_settlement(normal, force, lift):
    model = cantilever(3, EI=9).support("B", normal=normal, lift_off=True).load(node="B", Fy=force)
    model.load(node="B", uy=0.4, case="sunk").options(factors={"sunk": 1.5})
    if normal[0]:
        model.load(node="B", ux=0.5)
    assert Working(model).number("lift(B)") == pytest.approx(lift)


def test_the_force_of_a_support_that_bears_is_worked_out_at_any_depth():
    model = cantilever(3, EI=9).support("B", hold="roller", lift_off=True).load(member="AB", qy=-8)
    working = Working(model.find(R="Rx(A)"), depth=Depth.PRODUCTS)
    assert working.number("Ry(B)") == 9
    assert [proved.worked for proved in working.calculation.proofs] == [None]


def test_a_decimal_is_carried_on_with_all_its_digits_and_marks_what_follows():
    context = Working(cantilever(3, EI=9)).calculation.context
    found = formulas.searched(context, sp.Float(0.1234567890123457))
    assert (found.value, found.rounded) == (sp.Rational("0.1234567890123457"), True)
    assert not formulas.searched(context, sp.Rational(1, 3)).rounded


def test_an_irrational_root_makes_the_answer_a_decimal_that_is_held_to_its_digits():
    model = propped(8, EI=7).load(member="AB", qy=[0, -2]).load(member="AB", at=1, Fy=-1)
    working = asked(model, "min(uy(AB))")
    assert working["top"].rounded and working.value("top").is_Float
    with refused("for top"):
        working.calculation.context.conclude(
            working.explained, given(exact("1.00001")) * working["top"]
        )


@pytest.mark.parametrize(
    ("keys", "force", "stored"),
    [
        ({"kind": "spring", "k": 8}, 24, 36),
        ({"kind": "spring", "elongation": "3*N^3/8"}, 2, 1.5),
        ({"kind": "bar", "strain": "3*N^3/40"}, 2, 1.5),
    ],
)
def test_the_energy_of_a_spring_is_its_work_less_the_area_under_its_law(keys, force, stored):
    model = mohr.Model().node("A", 0, 0).node("B", 5, 0).support("A", "pin").support("B", "roller")
    working = asked(model.member("AB", "A", "B", **keys), "U(AB, 3)")
    assert working.numbers("force(top)", "Uc(top)", "top") == [force, stored, 3 * force - stored]
    if "k" not in keys:
        assert working.size(working["force(top)"].condition) == 0


def test_a_force_that_does_not_give_the_elongation_stops_the_steps(monkeypatch):
    model = mohr.Model().node("A", 0, 0).node("B", 5, 0).support("A", "pin").support("B", "roller")
    searched = formulas.searched
    monkeypatch.setattr(formulas, "searched", lambda c, value: searched(c, value * 1.0001))
    with refused("for force(top)"):
        asked(model.member("AB", "A", "B", kind="spring", elongation="3*N^3/8"), "U(AB, 3)")


def test_several_roots_are_each_a_step_and_none_is_the_answers_own():
    model = simple(8, EI=7).load(member="AB", at="a", Fy=-8)
    two = asked(model.copy().load(node="A", Fx=1), "solve(a, phi(A) = -3)")
    one = asked(model, "solve(a, Ry(A) = 3)")
    assert (two.names("top"), two.explained.step) == (["top", "top#2"], None)
    assert (one.explained.step, one.number("top")) == (one["top"], 5)
    assert one.text(one["top"].condition) == "Ry(A) - 3"


@pytest.mark.parametrize(("target", "roots"), [(12, [2, 6]), (16, [4])])
def test_a_place_names_the_gap_to_its_target(target, roots):
    working = asked(simple(8, EI=7).load(member="AB", qy=-2), f"solve(x, M(AB, x) = {target})")
    assert working.numbers(*shown(working)) == roots
    assert working.text(working["top"].condition).endswith(f" - {target}")
    assert working.explained.step == (working["top"] if len(roots) == 1 else None)


def test_a_stretch_that_has_the_value_gets_no_place_but_is_held_too(monkeypatch):
    model = simple(9, EI=7).load(member="AB", at=3, Fy=-2).load(member="AB", at=6, Fy=-2)
    held = []
    monkeypatch.setattr(places, "_hold", lambda answer, piece, x: held.append((piece.value, x)))
    assert shown(asked(model, "solve(x, M(AB, x) = 6)")) == [] and held == [(6, 6)]


@pytest.mark.parametrize("size", [1e-5, -1e5])
@pytest.mark.parametrize(("miss", "is_stopped"), [(1e-5, True), (-1e-5, True), (1e-8, False)])
def test_a_root_is_judged_beside_the_largest_height_of_its_curve(size, miss, is_stopped):
    working = asked(cantilever(8, EI=7).load(node="B", Fy=size), f"solve(x, M(AB, x) = {2 * size})")
    arguments = working.explained.answer, working["top"].condition.terms[0], sp.Float(6 + 8 * miss)
    if is_stopped:
        with refused("for top"):
            places._hold(*arguments)
    else:
        places._hold(*arguments)
        assert working.number("top") == 6
