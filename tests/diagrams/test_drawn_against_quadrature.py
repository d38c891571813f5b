"""Shapes, their split and drawn diagrams, held against their definitions by Gauss quadrature."""

import itertools
import random

import numpy as np
import pytest
import sympy as sp
from helpers import exact, refused

import mohr
from mohr import shapes
from mohr.algebra.calculus.functions import Piece, Polynomial
from mohr.diagrams import diagram
from mohr.diagrams.catalogue import Part, decompose
from mohr.diagrams.drawn import Drawing, field_for
from mohr.diagrams.products import (
    Cause,
    Stiffness,
    by_integration,
    by_table,
    integral_row,
    plain_row,
)
from mohr.diagrams.terms import delta_name, published

CURVES = {
    shapes.Rectangle: lambda t: 1 + 0 * t,
    shapes.Triangle: lambda t: t,
    shapes.Parabola: lambda t: 4 * t * (1 - t),
    shapes.HalfParabola: lambda t: 2 * t - t**2,
    shapes.Spandrel: lambda t: t**2,
    shapes.CubicSpandrel: lambda t: t**3,
    shapes.WideCubicSpandrel: lambda t: (3 * t**2 - t**3) / 2,
    shapes.CubicBow: lambda t: t - t**3,
}
T = sp.Symbol("t")


def some_shape(draw):
    """With its function of t."""
    i, k = draw.sample([-7, -3, 2, 5], 2)
    kind = draw.choice([*CURVES, shapes.Trapezium, shapes.Peak, shapes.Peak])
    at = draw.choice([0.25, 0.75])
    if kind is shapes.Peak:
        shape, curve = kind(i, at), lambda t: np.interp(t, [0, at, 1], [0, i, 0])
    elif kind is shapes.Trapezium:
        shape, curve = kind(i, k), lambda t: i + (k - i) * t
    else:
        shape, curve = kind(i), lambda t: i * CURVES[kind](t)
    return (shape.mirrored(), lambda t: curve(1 - t)) if draw.random() < 0.5 else (shape, curve)


def some_diagram(draw, lengths, stiffnesses, x):
    """With its ordinates at x."""
    drawn, ordinates, start = mohr.Diagram(), np.zeros_like(x), 0
    for length, stiffness in zip(lengths, stiffnesses, strict=True):
        t = (x - start) / length
        parts = [some_shape(draw) for _ in range(draw.randrange(3))]
        chord = {"ends": (3, -2), "q": 5}, 3 - 5 * t + 5 * length**2 * t * (1 - t) / 2
        quartic = {"polynomial": "x^4/9"}, (x - start) ** 4 / 9
        keys, more = draw.choice([({}, 0), ({}, 0), chord, quartic])
        drawn.add(length, *(shape for shape, _ in parts), EI=stiffness, **keys)
        ordinates += (abs(t - 0.5) < 0.5) * (more + sum(curve(t) for _, curve in parts))
        start += length
    return drawn, ordinates


@pytest.mark.parametrize("seed", range(12))
def test_the_product_of_two_drawn_diagrams_is_their_integral(seed):
    nodes, weights = np.polynomial.legendre.leggauss(5)
    x = (np.arange(36)[:, None] + (nodes + 1) / 2) / 4
    draw = random.Random(seed)
    first, m = some_diagram(draw, [2, 4, 3], [3, 7, 7], x)
    lengths = draw.choice([[2, 4, 3], [2, 3, 4], [4, 2, 3]])
    second, unit = some_diagram(draw, lengths, [None] * 3, x)
    expected = (m * unit / np.where(x < 2, 3, 7) * weights).sum() / 8
    found = mohr.multiply(first, second)
    assert found.number == pytest.approx(expected, abs=1e-9) and found.cross_check()


@pytest.fixture
def field():
    return field_for({}, (), None, ())


def polynomial(field, formula):
    return Polynomial([field.lift(c) for c in sp.Poly(formula, T).all_coeffs()[::-1]])


def test_a_catalogued_curve_is_known_as_one_shape_either_way_round(field):
    for (kind, curve), mirrored, height in itertools.product(
        CURVES.items(), (False, True), (-3, 7)
    ):
        function = polynomial(field, height * curve(1 - T if mirrored else T))
        is_turned = mirrored and sp.expand(curve(T) - curve(1 - T)) != 0
        assert decompose(field, function) == [(kind.kind, (height,), is_turned, None)]


def test_any_cubic_is_the_sum_of_its_shapes(field):
    by_kind = {kind.kind: curve for kind, curve in CURVES.items()}
    for coefficients in itertools.product([0, 2, -3], [0, -2, 3], [0, 2, -5], [0, -2, 3]):
        formula = sum(c * T**n for n, c in enumerate(coefficients))
        for kind, ordinates, mirrored, _ in decompose(field, polynomial(field, formula)):
            t, i, k = 1 - T if mirrored else T, field.show(ordinates[0]), field.show(ordinates[-1])
            assert i and k and (kind != "trapezium" or i != k)
            formula -= i + (k - i) * t if kind == "trapezium" else i * by_kind[kind](t)
        assert sp.expand(formula) == 0
    assert decompose(field, polynomial(field, T**4)) is None


def test_named_shapes_stay_as_named_where_the_table_has_both():
    def rows(first, second):
        return [term.shapes for term in mohr.multiply(first, second).terms]

    def drawn(*named, **keys):
        return mohr.Diagram().add(2).add(3, *named, **keys).add(4)

    two = drawn(shapes.Triangle(2), shapes.Rectangle(5))
    assert rows(two, drawn(ends=(0, 2))) == [("triangle", "triangle"), ("rectangle", "triangle")]
    assert [first for first, _ in rows(two, drawn(polynomial="x^3"))] == ["triangle", "rectangle"]
    assert rows(two, drawn(polynomial="x^4")) == [()]
    stepped = mohr.Diagram().add(2, EI=2).add(3, ends=(0, 2), EI=3).add(4, EI=4)
    assert rows(two, stepped) == rows(two, drawn(ends=(0, 2)))
    assert rows(two, drawn(shapes.Rectangle(2), ends=(0, 2))) == [("trapezium", "trapezium")]
    assert rows(two, mohr.Diagram().add(9, shapes.Rectangle(2))) == [("trapezium", "rectangle")]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"length": 0}, "segment 2: the length is zero"),
        ({"length": -1}, "length -1 is not positive"),
        ({"EI": -2}, "stiffness -2 is not positive"),
        ({"EI": "x"}, "only in a polynomial"),
        ({"q": "x"}, "only in a polynomial"),
        ({"polynomial": "sin(x)"}, "only in a polynomial"),
        ({"ends": "12"}, "two ordinates"),
        ({"ends": 2}, "two ordinates"),
        ({"ends": (1, 2, 3)}, "two ordinates"),
        ({"length": 4}, "and 6 long"),
        ({"EI": 3}, "from 0 to 2 the diagrams give no EI"),
    ],
)
def test_a_faulty_segment_is_refused(keys, words):
    with refused(words):
        mohr.multiply(mohr.Diagram().add(5), mohr.Diagram().add(2).add(**{"length": 3} | keys))


def test_what_cannot_be_multiplied_is_refused():
    plain = mohr.Diagram().add("l", ends=(1, 2), EI=2)
    for other, words in [
        (mohr.Diagram(), "is empty"),
        (3, "is empty"),
        (mohr.Diagram().add("l", EI=3), "different values of EI"),
    ]:
        with refused(words):
            mohr.multiply(plain, other)
    with refused("holds a symbol"):
        mohr.multiply(plain, plain, values={"l": "2*a"})
    with refused("is no shape"):
        mohr.Diagram().add(2, 3)
    with refused("is no shape"):
        mohr.product(shapes.Triangle(1), 3)
    for at in (-0.25, 1.25):
        with refused("off the segment"):
            mohr.product(shapes.Peak(1, at), shapes.Triangle(1))


def test_a_peak_at_an_end_is_a_triangle():
    rising = shapes.Triangle(5)
    for peak, share in [
        (shapes.Peak(2, 1), 3),
        (shapes.Peak(2, 0), 6),
        (shapes.Peak(2, 1).mirrored(), 6),
    ]:
        found = mohr.product(peak, rising, 7)
        assert found.value == sp.Rational(70, share) and "triangle × triangle" in repr(found)
    assert rising.mirrored().mirrored() == rising != rising.mirrored()
    assert shapes.Parabola(2).mirrored() == shapes.Parabola(2) != repr(shapes.Parabola(2))
    assert repr(rising.mirrored()).endswith(".mirrored()")


def steps(field, *stretches):
    """A diagram that is height + x on each stretch."""
    lifted = ([field.lift(exact(value)) for value in stretch] for stretch in stretches)
    return [Piece(start, end, Polynomial([height, field.one])) for start, end, height in lifted]


def test_ordinates_are_read_just_after_a_jump_and_just_inside_the_ends(field):
    jumps = steps(field, (0, 2, 10), (2, 5, 20), (5, 7, 20), (7, 9, 30))
    found = [diagram.value_at(field, jumps, field.lift(exact(x))) for x in (0, 1, 2, 6, 7, 9)]
    assert found == [10, 11, 22, 26, 37, 39]
    assert [diagram.end_value(field, jumps, end) for end in (0, 1)] == [10, 39]
    assert [piece[:2] for piece in diagram.merged(field, jumps)] == [(0, 2), (2, 7), (7, 9)]
    assert [
        piece[:2] for piece in diagram.clipped(field, jumps, jumps[1].start, field.one * 6)
    ] == [(2, 5), (5, 6)]
    whole = diagram.plus_function((), jumps[0].value, field.one * 9)
    assert [piece[:2] for piece in whole] == [(0, 9)]
    assert diagram.plus_function(whole, Polynomial([-10 * field.one, -field.one]), 9) == ()
    positions = [field.one * n for n in (5, 2, 9, 5, 3, 11, 2, 7, 1, 9, 8)]
    assert diagram.in_order(field, positions) == sorted(set(positions))


def test_a_piece_that_the_values_shrink_to_nothing_has_no_ordinate():
    field = field_for({}, (), {"a": 4, "l": 4}, ())
    last = steps(field, (0, "a", 10), ("a", "l", 20))
    assert field.number(field.tidy(diagram.end_value(field, last, 1))) == 14
    assert field.number(field.tidy(diagram.value_at(field, last, last[1].end))) == 14
    first = steps(field, (0, "l - a", 10), ("l - a", "l", 20))
    assert field.number(field.tidy(diagram.end_value(field, first, 0))) == 20


def test_indices_of_two_digits_are_kept_apart():
    assert [delta_name(*pair) for pair in ((9, 9), (1, 10), (10, 1))] == ["δ99", "δ1,10", "δ10,1"]


def test_only_equal_neighbours_are_joined_and_last_pieces_need_no_order(field):
    def level(*stretches):
        lifted = ([field.lift(exact(value)) for value in stretch] for stretch in stretches)
        return [Piece(start, end, Polynomial(rest)) for start, end, *rest in lifted]

    assert len(diagram.merged(field, level((0, 2, 3, 1), (2, 5, 3, 2), (5, 6, -3, -2)))) == 3
    whole, halves = level((0, "l", 1)), level((0, "a", 2), ("a", "l", 3))
    for pair in [(whole, halves), (halves, whole), (halves, halves)]:
        assert [cut[:2] for cut in diagram.overlay(field, *pair)] == [p[:2] for p in halves]


def test_a_row_has_its_own_length_and_a_polynomial_needs_no_quadrature():
    first = mohr.Diagram().add(2).add(3, ends=(0, 4)).add(5, polynomial="x^4")
    tabled, integrated = mohr.multiply(first, mohr.Diagram().add(10, ends=(1, 1))).terms
    assert tabled.inputs["s"] == 3 and not integrated.by_quadrature and not integrated.note


def test_the_rows_of_a_spring_multiply_out(field):
    i, k, rate = (field.one * n for n in (3, 5, 7))
    term = published(field, plain_row("AB", "N", field.one * 2, Cause.SPRING, i, k, rate))
    assert term.formula.subs(term.inputs) / term.stiffness == term.contribution == exact("15/7")
    assert (term.start, term.end) == (0, 2)


def test_a_mirrored_peak_has_its_apex_as_far_from_the_other_end(field):
    rise, fall = Part("peak", (field.one * 6,), True, field.one / 4).pieces(field)
    assert rise.end == fall.start == field.one * 3 / 4
    assert rise.value.at(rise.end) == fall.value.at(fall.start) == 6


def test_an_integral_runs_over_another_letter_where_x_is_taken(field):
    for height, letter in [("a", "x"), ("x", "xi")]:
        function = Polynomial([field.lift(exact(height)), field.one])
        span = field.zero, field.one * 3
        row = integral_row(field, "AB", "M", span, (function, function), Stiffness(field.one))
        term = published(field, row)
        assert term.variable.name == letter
        assert sp.expand(sp.integrate(term.formula, (term.variable, 0, 3)) - term.contribution) == 0


def test_two_symbols_of_one_value_are_one_place():
    field = field_for({}, (), {"a": 4, "b": 4, "l": 9}, ["b < l", "a < l"])
    jump = steps(field, (0, "a", 10), ("a", "l", 20))
    at_b = diagram.value_at(field, jump, field.lift(exact("b")))
    assert field.number(field.tidy(at_b)) == 24


def test_a_stretch_on_which_either_diagram_is_zero_has_no_row():
    first = mohr.Diagram().add(2, polynomial="x^4").add(3, ends=(1, 1))
    drawing = Drawing([first, mohr.Diagram().add(2).add(3, ends=(1, 1))], None, ())
    for way in (by_table, by_integration):
        assert [(row.start, row.end) for row in drawing.rows(0, 1, way)] == [(2, 5)]
