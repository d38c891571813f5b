"""The book holds each step against the solver, and solves equations as a person does."""

import random

import numpy as np
import pytest
import sympy as sp
from helpers import cantilever, exact, refused
from workings import empty_book

from mohr.algebra.calculus.functions import Polynomial
from mohr.errors import ExplosionError
from mohr.steps import systems
from mohr.steps.formulas.spelling import spelt
from mohr.steps.formulas.tree import RUNNING, ZERO, Law, Stated, Variable, constant, given, total
from mohr.steps.step import Equation, Label, Title

X = sp.Symbol("x")
TITLE = Title("a", "")


def datum(text):
    return given(exact(text))


def test_a_new_book_is_neither_complete_nor_has_gaps_and_nothing_travels_in_it():
    book = empty_book()
    assert not (book.complete or book.has_gaps or book.travels(book.field.one))
    assert not book.passage().add(TITLE, datum(3)).rounded and not book.has_gaps


def test_a_step_is_rounded_if_any_of_its_leaves_is():
    book = empty_book()
    passage, one = book.passage(), book.field.one
    first = passage.add(TITLE, datum(3) + Stated(one / 3, True))
    assert first.rounded and passage.add(TITLE, first * datum(2)).rounded
    assert not passage.add(TITLE, datum(3) + Stated(one / 3)).rounded


def test_a_step_takes_the_solvers_value_and_is_judged_beside_its_floor():
    passage = empty_book("float").passage()
    assert passage.add(TITLE, datum(3), 3 + 1e-9).value == 3 + 1e-9
    assert passage.add(TITLE, datum(3), 3.001, floor=1e5).value == 3.001
    assert passage.add(TITLE, datum("1/10**9"), floor=1e3).value == 0
    assert passage.add(TITLE, datum("-1/10**7"), floor=1e3).value == -1e-7
    assert passage.add(TITLE, datum("1/10**20")).value == 1e-20


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("digits", "share"), [(None, 1e-7), (12, 1e-7), (7, 1e-5), (5, 1e-3)])
def test_floats_agree_to_seven_digits_or_to_two_fewer_than_the_solution_has(digits, share, sign):
    book = empty_book("float", reliable_digits=digits)
    true, size = -4000.0, 6000.0
    book.hold("a", true + sign * 0.9e4 * share, true, size)
    with refused("for a"):
        book.hold("a", true + sign * 1.1e4 * share, true, size)


@pytest.mark.parametrize("root", [0.23, 0.59, 0.87])
def test_functions_in_floats_are_compared_at_several_places_on_their_member(root):
    book = empty_book("float")
    x = Variable("x", 1000.0)
    true = Polynomial([0.0, -5.0])

    def off_by(size, power=1):
        """By about that share of its largest value, and by nothing at one place."""
        return true + Polynomial(
            [-5000.0 * size * root, *[0.0] * (power - 1), 5000 * size / 1000**power]
        )

    book.hold("f", off_by(1e-8), true, 0.0, x)
    book.hold("f", off_by(1e-6), true, 1e5, x)
    book.hold("f", off_by(3e-8, 9), true, 0.0, x)  # past the member's end it would differ more
    with refused("for f"):
        book.hold("f", off_by(1e-6), true, 0.0, x)


def test_exact_values_agree_in_all_their_digits_whatever_their_kind():
    book = empty_book()
    one, x = book.field.one, Variable("x", book.field.one * 2)
    line = Polynomial([3 * one, 2 * one])
    for value, true in ((line, 3 + 2 * X), (3 + 2 * X, line), (3 * one, Polynomial([3 * one]))):
        book.hold("f", value, true, 0.0, x)
    book.hold("f", line, line.times(1 + one / 10**14), 0.0, x)
    book.hold("f", -7000 * one, -7000 - one / 10**10, 0.0)
    for value, true in [
        (line, 3 + 3 * X),
        (Polynomial([3 * one, one]), line),
        (3 * one, line),
        (3 * one, -3 * one),
        (line, -line),
        (line, 3 * one),
        (one / 1000, one / 1000 + one / 10**13),
    ]:
        with refused("for f"):
            book.hold("f", value, true, 0.0, x)


def test_two_laws_are_compared_at_the_given_values_but_not_at_one_for_x():
    book = empty_book(model=cantilever("l").values(l=3))
    assert book.nearly(exact("l + x"), exact("3 + x"))
    assert not book.nearly(exact("l + x"), exact("4 + x"))


def test_what_vanishes():
    book, floats = empty_book(), empty_book("float")
    x = Variable("x", book.field.one)
    assert book.vanishes(ZERO) and book.vanishes(datum(3) * RUNNING - RUNNING * datum(3), x)
    assert not book.vanishes(datum(3) * RUNNING, x)
    assert floats.vanishes(datum("0.1") + datum("0.2") - datum("0.3"))
    assert not floats.vanishes(datum("1/10**20"))


@pytest.mark.parametrize(
    ("value", "is_negative"),
    [("-l", True), ("l", False), ("0", False), ("h - l - c", True), ("l + c - h", False)],
)
def test_a_sign_that_nothing_settles_goes_by_the_looks(value, is_negative):
    book = empty_book(model=cantilever("l + c + h"))
    assert book.is_negative(book.field.lift(exact(value))) == is_negative


def test_a_function_at_a_place_has_the_place_put_in():
    book = empty_book()
    xi = Variable("xi", book.field.one)
    step = book.passage().add(TITLE, datum(3) * RUNNING**2 - datum(5) * RUNNING, variable=xi)
    found = book.at(step, datum(7))
    assert spelt(book.field, found.put_in) == "3*7**2 - 5*7"
    assert spelt(book.field, found) == "Subs(a, xi, 7)"
    assert book.at(step, ZERO) == ZERO
    law = book.passage().add(TITLE, Law(sp.exp(X)) * Stated(book.field.one / 3, True))
    assert spelt(book.field, book.at(law, datum(7)).put_in) == f"0.{'3' * 15}*exp(7)"


def test_what_travels_goes_into_a_passage_of_its_own_until_the_curve_ends():
    book = empty_book()
    x, one = book.field.lift(X), book.field.one
    with book.travelling_with(X) as outer:
        assert [book.travels(one, x), book.travels(one)] == [True, False]
        assert book.free_names(["x", "xi"]) == ["xi"]
        with book.travelling_with(None) as inner:
            assert book.travels(one) and book.passages == [outer, inner]
        with book.travelling_with(None, inner) as again:
            assert again is inner
        assert (book.travelling, book.traveller) == (outer, X)
    assert not book.travels(x) and book.free_names(["x", "xi"]) == ["x", "xi"]


@pytest.mark.parametrize(
    ("symbols", "counted", "bare"),
    [
        ("l", "w", "w"),
        ("w", "w", "v"),
        ("w1", "v", "v"),
        ("w_12 + v", "v", "y"),
        ("w1*v1*y1", "w", "w"),
    ],
)
def test_a_letter_is_free_unless_the_model_has_it_or_counts_with_it(symbols, counted, bare):
    book = empty_book(model=cantilever(symbols))
    assert (book.free_letter("wvy"), book.free_letter("wvy", is_counted=False)) == (counted, bare)


def solved(rows, book=None, true=(), floor=0.0):
    """Each row has its factors, and last its constant term."""
    book = book or empty_book()
    unknowns = [book.named(Title(name, "")) for name in "abcd"[: len(rows[0]) - 1]]
    trees = [
        total(constant(exact(c)) * x for c, x in zip(row, [*unknowns, 1], strict=True))
        for row in rows
    ]
    known = dict(zip(unknowns, (book.field.one * value for value in true), strict=False))
    system = systems.solve(book.passage(), list(map(Equation, trees)), unknowns, known, floor)
    return system, {s.name: spelt(book.field, s.formula) for s in system.elimination}


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_random_sparse_equations_are_solved(arithmetic):
    chance = random.Random(7)
    for _ in range(25):
        rows = np.array([chance.choices([0, 0, 1, -1, 2, -3, 7], k=5) for _ in range(4)])
        if abs(np.linalg.det(rows[:, :4])) > 0.5:
            system, _ = solved(rows.tolist(), empty_book(arithmetic))
            found = [float(step.value) for step in system.unknowns]
            assert found == pytest.approx(np.linalg.solve(rows[:, :4], -rows[:, 4]))


def test_the_shortest_equation_goes_first_and_zeros_are_not_carried():
    _, steps = solved([(2, 3, 5, -7), (0, 0, -4, 8), (0, 6, 0, 0)])
    assert list(steps.items()) == [("c", "8/4"), ("b", "0"), ("a", "(7 - 5*c)/2")]


def test_an_elimination_has_a_numbered_step_for_each_new_number():
    system, steps = solved([(2, 3, -8), (5, 7, -19)])
    first, second = "elimination(a, 1)", "elimination(a, 2)"
    assert steps == {
        first: "7 - 5*3/2",
        second: "-19 + 5*8/2",
        "b": f"-{second}/{first}",
        "a": "(8 - 3*b)/2",
    }
    assert [step.title.label for step in system.elimination[:2]] == [Label("g", n) for n in "12"]


def test_a_factor_that_cancels_or_is_one_needs_no_step():
    _, steps = solved([(1, 2, 0, 0), (3, 6, 5, -5), (0, 1, 1, -1)])
    assert steps == {"c": "5/5", "b": "1 - c", "a": "0"}
    for sign in (1, -1):
        _, steps = solved([(1, sign, 0, 0), (1, 0, 2, -3), (0, 3, 4, -7)])
        assert [formula for formula in steps.values() if formula in ("1", "-1")] == []


def test_with_no_floor_a_tiny_value_in_floats_is_kept():
    book = empty_book("float")
    a, b = book.named(TITLE), book.named(TITLE)
    book.work_out(a, datum("3/10**20"))
    systems.solve(book.passage(), [Equation(datum(2) * b - a)], [b], {b: 1.5e-20})
    assert (a.value, b.value) == (3e-20, 1.5e-20)


def test_terms_of_one_unknown_are_collected():
    book = empty_book()
    a, b = (book.named(Title(name, "")) for name in "ab")
    trees = datum(2) * a - a * datum(5) + datum(6) + datum(3) * b - b * datum(3), a + b
    systems.solve(book.passage(), list(map(Equation, trees)), [a, b], {})
    assert (spelt(book.field, a.formula), b.value) == ("-6/(2 - 5)", -2)


@pytest.mark.parametrize(("arithmetic", "pivot"), [("exact", 1), ("float", 2)])
def test_floats_take_the_equation_that_leans_most_on_the_unknown(arithmetic, pivot):
    system, _ = solved([(100, -700, 5), (-2, 3, 1)], empty_book(arithmetic))
    assert f"in equation {3 - pivot}," in system.elimination[0].title.words


def test_known_values_are_only_put_in_unless_the_book_is_complete():
    rows = [(2, 3, -8), (5, 7, -19)]
    assert solved(rows, true=[1, 2])[1] == {}
    assert "a" in solved(rows, true=[1])[1] and solved([(2, -8)], true=[4])[1] == {"a": "8/2"}
    book = empty_book(complete=True)
    system, steps = solved(rows, book, [1, 2])
    assert len(steps) == 4 and list(book.passages[-1].steps()) == system.elimination


def test_values_in_floats_meet_an_equation_beside_its_terms_and_the_floor():
    rows = [(2000, -3000, 0), (5, 7, -29)]
    solved(rows, empty_book("float"), [3 + 5e-7, 2])
    solved(rows, empty_book("float"), [3 + 1e-4, 2], floor=1e3)
    with refused("equation 1 for a"):
        solved(rows, empty_book("float"), [3 + 1e-4, 2], floor=10)


def past_the_guard(*_):
    raise ExplosionError("too long")


def test_an_elimination_past_the_guard_leaves_a_gap_if_the_solver_has_the_values(monkeypatch):
    rows = [(2, 3, -8), (5, 7, -19)]
    monkeypatch.setattr(systems._Elimination, "run", past_the_guard)
    book = empty_book(complete=True)
    system, _ = solved(rows, book, [1, 2])
    assert book.has_gaps and [step.value for step in system.unknowns] == [1, 2]
    with pytest.raises(ExplosionError):
        solved(rows)


def test_an_equation_that_is_too_long_to_check_leaves_a_gap(monkeypatch):
    book = empty_book()
    monkeypatch.setattr(book, "hold", past_the_guard)
    solved([(2, 3, -8), (5, 7, -19)], book, [1, 2])
    assert book.has_gaps
