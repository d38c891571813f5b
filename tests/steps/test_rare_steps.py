"""The rarer formulas of the steps, against closed forms, and the checks that a step must pass."""

from math import pi

import pytest
import sympy as sp
from helpers import cantilever, chain, continuous, propped, refused, simple

import mohr
from mohr.algebra.calculus.functions import Polynomial
from mohr.steps import book as books
from mohr.steps.asked import extremes, places
from mohr.steps.book import Book
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.reading import tree_of
from mohr.steps.formulas.spelling import spelt
from mohr.steps.formulas.tree import RUNNING, Given, Variable, bulk, given, scaled
from mohr.steps.step import Equation, Title
from mohr.steps.systems import SingularError, solve

X = sp.Symbol("x")


def steps_of(model, **options):
    return {s["name"]: s for s in model.solve(**options).to_dict(steps=True)["steps"]}


def worked(model, query):
    """The number that the steps of a query end in. None of them is only stated."""
    steps = steps_of(model.find(w=query))
    assert "solver" not in [step.get("found_by") for step in steps.values()]
    return steps["w"]["number"]


def member(second, **keys):
    return mohr.Model().node("A", 1, 2).node("B", *second).member("AB", "A", "B", **keys)


@pytest.mark.parametrize("keys", [{"EA": "2 + x"}, {"E": 2, "A": "1 + x/2"}])
def test_ritz_on_a_tapered_bar_of_two_members_with_a_spring(keys):
    model = chain(1, 3, kind="bar", E=1, A=5).node("C", 6, 0).member("BC", "B", "C", **keys)
    model.support("A", "pin").support("B", "roller").support("C", hold=["uy"], spring={"ux": 7})
    # With u = a x: K = 5 · 2 + ∫ (2 + x) dx + 7 · 5², and F = 3 · 5.
    assert worked(model.load(node="C", Fx=3), "ritz(ux(C), x)") == pytest.approx(75 / 195.5)


def test_ritz_turns_a_bar_under_couples():
    model = member((5, 2), EI=3, EA=11).support("A", "pin").support("B", normal=[3, 4])
    model.load(member="AB", at=1, M=6).load(member="AB", m=2)
    # The roller takes the couples of 14 with -3.5 along y, and so -21/8 along x.
    assert worked(model, "ritz(ux(B), x)") == pytest.approx(-21 / 8 * 4 / 11)


def test_ritz_carries_a_slide_along_members_that_do_not_stretch():
    model = chain(0, 2, 4, EI=3).support("A", ["uy", "phi"]).support("C", normal=[3, 4])
    # The force of 3 along x makes the roller pull with 4, and the tip of a cantilever follows.
    found = worked(model.load(node="B", Fx=3), "ritz(uy(C), x^2, x^3)")
    assert found == pytest.approx(-4 * 4**3 / 9)


def test_ritz_with_waves_over_two_members():
    model = chain(0, 1, 4, EI=3).support("A", "fixed").load(node="C", Fy=-5)
    found = worked(model, "ritz(-uy(C), 1 - cos(pi*x/8))")
    assert found == pytest.approx(32 * 5 * 4**3 / (pi**4 * 3))


def test_the_energy_in_the_springs_of_a_support():
    model = chain(0, 3, EI=9).support("A", hold=["ux"], spring={"uy": 5, "phi": 7})
    assert worked(model.load(node="B", Fy=-2), "U()") == pytest.approx(2 + 4 / 10 + 36 / 14)


def test_a_load_along_a_spring_stretches_its_share_of_it():
    model = member((6, 2), kind="spring", k=7).support("A", "pin").support("B", "roller")
    assert worked(model.load(node="B", Fx=3), "ux(AB, 2)") == pytest.approx(3 / 7 * 2 / 5)


def test_the_rotation_of_a_lone_pinned_end():
    model = member((5, 2), EI=3, release={"B": ["M"]}).support("A", "fixed").support("B", "pin")
    assert worked(model.load(member="AB", qy=-2), "phi(B)") == pytest.approx(2 * 4**3 / (48 * 3))


def test_the_weight_of_an_area_that_varies():
    model = cantilever(3, E=7, I=2, A="1 + x").load(member="AB", weight=2)
    assert worked(model, "RM(A)") == pytest.approx(2 * (4.5 + 9))


@pytest.mark.parametrize(("key", "seen"), [("qx", 45**0.5), ("qz", 13**0.5)])
def test_a_projected_load_on_a_skew_member(key, seen):
    model = chain((0, 0, 0), (2, 3, 6), EI=5, GIt=3).support("A", "fixed")
    model.load(member="AB", per="projection", **{key: 2})
    assert worked(model, f"R{key[1]}(A)") == pytest.approx(-2 * seen)


def test_snow_on_a_balcony():
    model = mohr.Model(EI=5, GIt=3).node("A", 2, 0, 0).node("B", 0, 2, 0).support("A", "fixed")
    model.member("AB", "A", "B", centre=[0, 0, 0]).load(member="AB", qz=-3, per="projection")
    assert worked(model, "Rz(A)") == pytest.approx(3 * pi)


def test_a_redundant_that_combines_forces():
    model = continuous([3, 3], EI=5).load(member=["m0", "m1"], qy=-8)
    steps = steps_of(model, redundants=["Ry(n1) + 2*Ry(n2) + Ry(n0)"])
    assert steps["X1"]["number"] == 30 + 18 + 9


def test_a_section_that_values_put_on_a_load_counts_after_it():
    model = simple(8, EI=5).load(member="AB", at="a", Fy=-4).values(a=2, b=2)
    assert worked(model, "V(AB, b)") == -1


def test_a_load_that_adds_nothing_needs_no_order():
    model = cantilever(EI=1, EA=1).load(member="AB", at="a", Fx="P").load(node="B", Fy="-F")
    assert steps_of(model.find(w="M(AB, b)"))["M(AB, b)"].get("found_by") is None


@pytest.mark.parametrize(("load", "query"), [({"M": 5}, "max(M(AB))"), ({"Fy": -5}, "max(V(AB))")])
def test_the_extreme_of_a_level_diagram(load, query):
    assert worked(cantilever(3, EI=7).load(node="B", **load), query) == 5


@pytest.mark.parametrize(("spans", "is_worked"), [(4, True), (5, False)])
def test_a_page_works_out_four_pieces_of_an_influence_line(spans, is_worked):
    model = chain(*range(spans + 1), EI=7).support("A", "fixed").find(w="influence(Ry(A))")
    page = " ".join(str(model.solve()).split())
    assert ("The unit load stands on AB" in page) == is_worked
    assert ("the working of the influence line of Ry(A)" in page) != is_worked


def test_a_searched_place_names_the_step_that_is_zero_there():
    model = simple(8, EI=7).load(member="AB", qy=-2).load(member="AB", at=6, Fy=-8)
    steps = steps_of(model.find(top="max(M(AB))", x0="solve(x, V(AB, x) = -5)"))
    place = steps["place(top)"]
    assert (place["number"], place["found_by"], place["root_of"]) == (5, "search", "slope(top)")
    assert [steps[name]["number"] for name in ("x0", "before(x0)", "after(x0)")] == [6, -2, -10]
    assert "root_of" not in steps["x0"]


def test_an_inverse_question_names_the_gap_that_is_zero():
    model = cantilever(3, EI=9).load(node="B", Fy="-P").find(P0="solve(P, uy(B) = -2)")
    step = steps_of(model)["P0"]
    assert (step["number"], step["root_of"]) == (2, "uy(B) + 2")


@pytest.mark.parametrize("miss", [sp.Rational(1001, 1000), sp.Rational(999, 1000)])
def test_a_place_that_misses_its_root_stops_the_steps(monkeypatch, miss):
    model = propped(8, EI=7).load(member="AB", qy=-2)
    hold, searched = places._hold, extremes.Searched
    monkeypatch.setattr(places, "_hold", lambda answer, piece, x: hold(answer, piece, x * miss))
    monkeypatch.setattr(extremes, "Searched", lambda x, rounded: searched(x * miss.p / miss.q))
    with refused("for x0"):
        steps_of(model.copy().find(x0="solve(x, M(AB, x) = 0)"))
    with refused("for slope(top)"):
        steps_of(model.find(top="max(M(AB))"))


def book_in(arithmetic, **options):
    solution = cantilever(2, EI=1).solve(arithmetic=arithmetic)
    return Book(solution.find("uy(B)")._answer.field, **options)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("size", [7000, -7000, sp.Rational(-3, 10**9)])
@pytest.mark.parametrize("miss", [1, -1])
def test_a_step_that_misses_by_a_millionth_is_stopped(arithmetic, size, miss):
    book = book_in(arithmetic)
    field, formula = book.field, given(sp.S.One * size)
    wrong = field.lift(size * (1 + sp.Rational(miss, 10**6)))
    with refused("for a, and the solver"):
        book.passage().add(Title("a", ""), formula, wrong)
    with refused("for f, and the solver"):
        line = Polynomial([field.zero, wrong])
        book.passage().add(
            Title("f", ""), formula * RUNNING, line, 0, Variable("x", field.one * 40)
        )
    with refused("for d, and the solver"):
        book.hold_digits("d", book.number(formula), wrong, 1e-7)
    book.hold_digits("d", book.number(formula), wrong, 1e-5)


def test_floats_are_judged_beside_the_terms_that_cancel():
    book = book_in("float")
    big, small = given(sp.Integer(10**6)), given(sp.Rational(1, 1000))
    formula = (big + small - big) * -given(sp.Integer(50)) / given(sp.Integer(500))
    assert books.magnitude(formula, book.field) == pytest.approx(2e5)
    book.passage().add(Title("a", ""), formula, 0.01)
    with refused("for b"):
        book.passage().add(Title("b", ""), formula, 0.03)
    assert book.passage().add(Title("c", ""), formula, 1e-6).value == 0
    assert book.passage().add(Title("d", ""), formula).value == pytest.approx(-1e-4)


def test_a_solution_of_few_digits_is_held_to_two_fewer():
    passage = book_in("float", reliable_digits=6).passage()
    passage.add(Title("a", ""), given(sp.S.One), 1.00015)
    with refused("for b"):
        passage.add(Title("b", ""), given(sp.S.One), 1.00025)


def test_a_name_that_is_taken_gets_a_number():
    book = book_in("exact", reserved=["w"])
    assert [book.named(Title("w", "")).name for _ in range(2)] == ["w#2", "w#3"]
    book.release("w")
    assert book.named(Title("w", "")).name == "w"


def system(book, rows, true=()):
    unknowns = [book.named(Title(name, "")) for name in "abc"]
    sums = ([given(sp.S(c)) * x for c, x in zip(row, [*unknowns, 1], strict=True)] for row in rows)
    equations = [Equation(sum(terms)) for terms in sums]
    known = dict(zip(unknowns, (book.field.one * value for value in true), strict=False))
    solve(book.passage(), equations, unknowns, known)
    return [float(step.value) for step in unknowns]


def test_an_elimination_in_floats_passes_over_a_tiny_pivot():
    rows = [("1/10**13", 1, 1, -5), (1, 1, 2, -9), (2, -1, 3, -9)]
    assert system(book_in("float"), rows) == pytest.approx([1, 2, 3], rel=1e-9)


def test_equations_that_are_singular_or_not_met():
    rows = [(1, 1, 1, -6), (1, 1, 2, -9), (2, 2, 3, -15)]
    with pytest.raises(SingularError):
        system(book_in("exact"), rows)
    assert system(book_in("exact"), rows, [1, 2, 3]) == [1, 2, 3]
    with refused("equation 2 for a"):
        system(book_in("exact"), rows, [1, 3, 2])


def test_a_step_past_the_guard_is_only_stated(monkeypatch):
    book = book_in("exact")
    monkeypatch.setattr(book, "evaluate", mock_guard)
    step = book.passage().add(Title("a", ""), given(sp.S(3)), book.field.one * 3)
    assert (step.is_stated, step.value, book.has_gaps) == (True, 3, True)
    with pytest.raises(books.ExplosionError):
        book.passage().add(Title("b", ""), given(sp.S(3)))


def mock_guard(*_):
    raise books.ExplosionError("too long")


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("7*x/9", "7*x/9"),
        ("x/12", "x/12"),
        ("x/5", "0.2*x"),
        ("x/10", "0.1*x"),
        ("3*x/10", "0.3*x"),
        ("x/16", "0.0625*x"),
        ("-x/0.000557", "-x/0.000557"),
        ("3 - x", "3 - x"),
        ("x - 3", "x - 3"),
        ("2/(x + 1)", "2/(x + 1)"),
        ("sqrt(x) + x**(1/3)", "x**(1/3) + sqrt(x)"),
    ],
)
def test_a_law_is_spelt_as_it_was_typed(formula, text):
    tree = tree_of(sp.sympify(formula, rational=True), {X: RUNNING})
    assert spelt(book_in("exact").field, tree) == text


@pytest.mark.parametrize(
    ("factor", "text"), [("1", "x"), ("-1", "-x"), ("0.4", "0.4*x"), ("1/0.0012", "x/0.0012")]
)
def test_the_factor_of_a_query_is_spelt_as_it_was_typed(factor, text):
    tree = scaled(sp.sympify(factor, rational=True), RUNNING)
    assert spelt(book_in("exact").field, tree) == text


def test_a_root_of_what_runs_stays_a_law():
    law = 2 + (1 + X) ** sp.Rational(1, 3)
    assert book_in("exact").evaluate(tree_of(law, {X: RUNNING})) == law


def test_distances_are_read_off_as_a_person_does():
    def datum(text):
        return Combination.of_datum(sp.sympify(text, rational=True))

    def text(distance):
        return spelt(book_in("exact").field, distance.tree)

    assert text(datum("l") - datum("l/24")) == "23*l/24"
    assert text(datum("l") - datum("0.37*l")) == "l - 37*l/100"
    assert text(-datum("2") + datum("7")) == "7 - 2"
    assert text(datum("3") + datum("3")) == "3 + 3"
    assert text(datum("3").toward(datum("7"), sp.S.Half)) == "(3 + 7)/2"
    assert text(datum("pi") - datum("pi/3")) == "2*pi/3"
    assert (datum("a + 2*b - 3").bulk, bulk(1 - Given(sp.S(2)) * RUNNING)) == (3, 2)
