"""The ring's own operations, and the forms that tidying chooses among."""

import pytest
import sympy as sp
from flint import fmpq
from helpers import exact

from mohr.algebra.exact import folding, signs, tidy
from mohr.algebra.exact.field import ExactField
from mohr.algebra.exact.ratio import bulk
from mohr.algebra.field import Symbols
from mohr.errors import ExplosionError


@pytest.fixture
def field():
    field = ExactField(Symbols(loads=frozenset({"F", "q"})))
    for name in "abcdhlqF":  # so that the ring has grown for the last time
        field.lift(sp.Symbol(name))
    field.lift(sp.Symbol("k"))
    return field


def poly(field, text):
    return field.ring.parts(field.lift(exact(text)))[0]


def test_work_counts_products_and_past_fifty_a_gcd_too(field):
    ring = field.ring
    for products, bottom, work in [(50, "a**30", 50), (51, "a**9", 1051), (60, "a**20", 5060)]:
        bottom = poly(field, bottom)
        with ring.within(99, 1e9, 9):
            ring.spend(products, bottom)
            assert ring.work == work
        assert ring.work == 0
    with ring.within(99, 10, 9):
        with pytest.raises(ExplosionError):
            ring.spend(11, ring.unit)
        ring.spend(10, ring.unit)  # the budget is whole again


def test_each_operation_spends_its_products_of_terms(field):
    texts = "(a + b + c)/(h + l)", "(a + d)/(h + l + k + q + F)", "(a + d)/(h + l)"
    first, second, alike = (field.lift(exact(text)) for text in texts)
    for operation, work in [
        (lambda: first * second, 3 * 2 + 2 * 5),
        (lambda: first + second, 3 * 5 + 2 * 2 + 2 * 5),
        (lambda: first + alike, (3 + 2) * 2),
    ]:
        with field.scope():
            operation()
            assert field.ring.work == work


def test_a_float_does_not_mix_with_an_exact_number(field):
    a = field.lift(sp.Symbol("a"))
    for operation in (a.__add__, a.__mul__):
        assert operation(0.5) is NotImplemented
    assert (bulk(a), bulk(field.one)) == (2, 1)


@pytest.mark.parametrize(
    ("text", "bottom"),
    [
        ("1/sqrt(a**2 + b**2)", "a**2 + b**2"),
        ("1/(a*(sqrt(2) + sqrt(3) + sqrt(5)))", "a"),
        ("1/(a*cos(alpha)**2 + b*cos(alpha))", "(sin(alpha)**2 - 1)*(a*cos(alpha) + b)"),
        ("1/(a + sqrt(2))", "a + sqrt(2)"),
    ],
)
def test_roots_leave_a_denominator_where_that_is_cheap(field, text, bottom):
    found = field.ring.expression(field.lift(exact(text)).parts()[1])
    left = sp.expand(found - exact(bottom)).subs(exact("cos(alpha)**2"), exact("1 - sin(alpha)**2"))
    assert sp.expand(left) == 0


def test_roots_are_free_only_for_a_while(field):
    root = field.sqrt(field.one * 2)
    with field.ring.unreduced():
        square = root * root
        assert bulk(square) == 2
        assert field.is_zero(square - 2)
    assert root * root == 2


@pytest.mark.parametrize(
    ("text", "loose"),
    [
        *[("sqrt(a + b)*sin(alpha)*log(6)*sin(pi/12)", False), ("sqrt(a + sqrt(b))", True)],
        *[("sin(alpha/2)", True), ("exp(a)", True), ("sqrt(2**127 - 1)", False)],
        ("sqrt(2**521 - 1)", True),
    ],
)
def test_the_ring_knows_when_it_may_not_know_every_relation(field, text, loose):
    field.lift(exact(text))
    assert field.ring.loose is loose


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("cos(alpha)**2", 1),
        ("a*cos(alpha)**4 + b", 2),
        ("a*cos(alpha)**2*cos(beta)**2 + b*sin(alpha)**3", 2),
        ("a*cos(alpha)**2 + b*sin(alpha)**2", 2),
        ("a*cos(alpha)**6*sin(beta)**2 + b*cos(beta)**6*sin(alpha)**2 + c", 3),
    ],
)
def test_folding_finds_the_short_form_again(field, text, terms):
    long = poly(field, text)
    short = folding.folded(field.ring, long)
    assert len(short) == terms
    assert field.ring.reduced(short) == long


@pytest.mark.parametrize("root", ["sqrt(2)", "sqrt(a**2 + b**2)", "cos(alpha)"])
def test_a_factor_that_the_relations_hide_is_cancelled(field, root):
    top = poly(field, f"(c + {root})*(h + 3*{root})")
    bottom = poly(field, f"l*(c + {root})")
    found = folding.without_hidden_factors(field.ring, top, bottom)
    assert found == (poly(field, f"h + 3*{root}"), poly(field, "l"))


@pytest.mark.parametrize(
    ("text", "backwards"),
    [
        *[("a - l", True), ("l - a - b - c", False), ("a + b - L", True), ("x - a", True)],
        *[("a - b", True), ("a + b - c", False), ("a - b - c", True), ("-a - b", True)],
        *[("3 - pi", True), ("pi - 3", False), ("l - pi*a - b", False), ("l - 20*a", False)],
        ("l*cos(alpha) - a - b", True),
    ],
)
def test_a_sum_reads_from_the_longer_length_or_the_more_terms(field, text, backwards):
    assert field._tidier._reads_backwards(poly(field, text)) is backwards
    assert field._tidier._reads_backwards(-poly(field, text)) is not backwards


def test_ink_grows_with_symbols_fractions_and_digits():
    texts = ["3", "-1000", "1/3", "a", "10**12", "3*a", "a/3", "a*b", "a*b + c"]
    inks = [tidy._length(exact(text)) for text in texts]
    assert inks[0] < inks[3] < inks[2]
    assert inks[0] < inks[1] < inks[4]
    assert inks[3] < inks[5] < inks[7] < inks[6] < inks[8]
    assert tidy._length(exact("1/1000")) > inks[2]


def test_only_distinct_forms_within_twice_the_shortest_are_tried():
    short, fair, long = ("a", "b"), ("aaa", "b"), ("aa", "bbb")
    assert tidy._promising([long, short, fair, short]) == [short, fair]


@pytest.mark.parametrize(
    ("powers", "times"), [((3, 2), 2), ((-3, -2), -2), ((1, 1), 1), ((3, -2), 0), ((3,), 0)]
)
def test_how_often_factors_hold_a_product(powers, times):
    factors = list(zip("pq", powers, strict=False))
    assert tidy._times_held(factors, [("p", 1), ("q", 1)]) == times
    assert tidy._times_held(factors, [("p", 2), ("q", 1)]) == 0


@pytest.mark.parametrize(
    ("text", "past"),
    [
        ("(7**80*pi + sqrt(2))/(log(3) + 1)", True),
        ("(7**20*pi + sqrt(2))/(log(3) + 1)", False),
        ("7**80*pi + sqrt(2)", False),
        ("7**80*pi + sqrt(2) + a", False),
    ],
)
def test_only_long_plain_numbers_are_past_reading(field, text, past):
    assert field._tidier._past_reading(*field.lift(exact(text)).parts()) is past


def test_monomials_multiply_and_divide():
    first, second = ((0, 2), (3, 1)), ((1, 4), (3, 1))
    assert signs._times(first, second) == ((0, 2), (1, 4), (3, 2))
    assert signs._times(first, second, -1) == ((0, 2), (1, -4))


def test_a_proof_stops_at_its_depth_and_at_its_budget():
    a, b, c = (((n, 1),) for n in range(3))
    facts = [{b: fmpq(1), a: fmpq(-1)}, {c: fmpq(1), b: fmpq(-1)}]
    goal = {c: fmpq(3), a: fmpq(-3)}
    assert [signs._Search(facts, 1).proves(goal, depth) for depth in (1, 2)] == [False, True]
    for steps, proved in [(2, False), (3, True)]:  # the first fact is tried twice
        search = signs._Search(facts, 1)
        search.steps_left = steps
        assert search.proves(goal, 2) is proved


def test_an_equal_fact_is_noted_once_and_a_pinned_symbol_is_its_number():
    field = ExactField(Symbols({"a": sp.Integer(3), "b": sp.Integer(2)}), fixed=["a"])
    for _ in range(2):
        assert field.vanishes_at_values(field.lift(exact("a - b - 1")))
    assert len(field.facts) == 2
    assert field.tidy(field.lift(exact("a*b"))) == exact("3*b")


@pytest.mark.parametrize(
    ("top", "bottom", "short"),
    [
        ("(c + sqrt(2))*(h + 3*sqrt(2))", "l*(c + sqrt(2))", "(h + 3*sqrt(2))/l"),
        ("(a + 1)*(h + 2) + (h + 2)*cos(alpha)", "a + 1 + cos(alpha)", "h + 2"),
        ("a**2 - 2", "l*(a - sqrt(2))", "(a + sqrt(2))/l"),
        ("sin(alpha)**2", "l*(1 - cos(alpha))", "(1 + cos(alpha))/l"),
        ("sqrt(3 + 2*sqrt(2))", "1", "1 + sqrt(2)"),
    ],
)
def test_the_shortest_of_the_equal_forms_is_written(field, top, bottom, short):
    value = field.lift(sp.expand(exact(top))) / field.lift(exact(bottom))
    assert field.tidy(value) == exact(short)


def test_a_power_keeps_its_whole_part_outside_the_generator(field):
    root = field.lift(exact("a**(1/3)"))
    assert field.lift(exact("a**(7/3)")).parts() == (root * field.lift(exact("a**2"))).parts()
    field.lift(exact("a**b"))
    assert exact("a**b") in field.ring.index
