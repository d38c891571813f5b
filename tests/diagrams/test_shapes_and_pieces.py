"""Splitting curves into shapes, cutting diagrams, and what a drawn diagram may hold."""

import pytest
import sympy as sp
from helpers import exact, refused

import mohr
from mohr import Diagram, shapes
from mohr.algebra.calculus.functions import Piece, Polynomial, polynomial_in
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols, X
from mohr.algebra.numeric.field import FloatField
from mohr.diagrams import diagram
from mohr.diagrams.catalogue import decompose
from mohr.diagrams.drawn import Drawing, field_for
from mohr.diagrams.products import Stiffness, integral_row
from mohr.diagrams.terms import BY_QUADRATURE, delta_name, published

FLOATS = FloatField(Symbols())
LINE = Diagram().add(3, ends=(2, 5))


@pytest.mark.parametrize("field", [ExactField(Symbols()), FLOATS])
@pytest.mark.parametrize(
    ("curve", "parts"),
    [
        ("0", []),
        ("7*(1 - x)", [("triangle", 7, True)]),
        ("7*(1 - x)**2", [("spandrel", 7, True)]),
        ("7*x*(2 - x)", [("half parabola", 7, False)]),
        ("7*(1 - x)**3", [("cubic spandrel", 7, True)]),
        ("7*x**2*(3 - x)/2", [("wide cubic spandrel", 7, False)]),
        ("7*x*(1 - x)*(2 - x)", [("cubic bow", 7, True)]),
        ("3 + 28*x*(1 - x)", [("rectangle", 3, False), ("parabola", 7, False)]),
        ("3*x + 7*(x - x**3)", [("triangle", 3, False), ("cubic bow", 7, False)]),
        ("20*x*(1 - x) + 7*(x - x**3)", [("parabola", 5, False), ("cubic bow", 7, False)]),
    ],
)
def test_a_curve_is_split_into_the_shapes_that_it_was_made_of(field, curve, parts):
    found = decompose(field, polynomial_in(field, exact(curve) / 10, X))
    assert [(p.kind, round(float(p.ordinates[0]) * 10, 9), p.mirrored) for p in found] == parts
    total = sum((p.pieces(field)[0].value for p in found), Polynomial())
    assert float(total.at(field.one / 3)) == pytest.approx(exact(curve).subs(X, exact("1/3")) / 10)


def test_noise_makes_no_shape():
    for coefficients in ([0.3, -0.1 - 0.2], [0.3, -0.3, 1e-17]):
        assert [part.kind for part in decompose(FLOATS, Polynomial(coefficients))] == ["triangle"]


def test_pieces_of_a_diagram():
    pieces = [Piece(a, b, Polynomial([c, 1.0])) for a, b, c in [(0, 2, 10), (2, 5, 20), (5, 9, 30)]]
    assert [diagram.value_at(FLOATS, pieces, x) for x in (1, 2, 5, 9)] == [11, 22, 35, 39]
    assert [diagram.end_value(FLOATS, pieces, end) for end in (0, 1)] == [10, 39]
    assert [p[:2] for p in diagram.clipped(FLOATS, pieces, 1, 5)] == [(1, 2), (2, 5)]
    assert [p[:2] for p in diagram.clipped(FLOATS, pieces, 2, 7)] == [(2, 5), (5, 7)]
    assert diagram.in_order(FLOATS, [5, 1, 9, 3, 5, 7, 1, 2]) == [1, 2, 3, 5, 7, 9]


def test_a_piece_that_the_values_shrink_to_nothing_gives_no_ordinate():
    field = ExactField(Symbols({"a": sp.Integer(4)}))
    a = field.lift(sp.Symbol("a"))
    pieces = [Piece(field.zero, a, Polynomial([7])), Piece(a, 4 * field.one, Polynomial([9]))]
    assert diagram.end_value(field, pieces, 1) == 7


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Diagram().add(2, q="x"), "only in a polynomial"),
        (lambda: Diagram().add(2, EI="x"), "only in a polynomial"),
        (lambda: Diagram().add(2, polynomial="1/x"), "only in a polynomial"),
        (lambda: Diagram().add(2).add(0), "segment 2"),
        (lambda: Diagram().add(2, ends="12"), "two ordinates"),
        (lambda: Diagram().add(2, ends=5), "two ordinates"),
        (lambda: Diagram().add(2, ends=(1, 2, 3)), "two ordinates"),
        (lambda: Diagram().add(2, 5), "no shape"),
        (lambda: Drawing([LINE, Diagram()], None, []), "empty"),
        (lambda: Drawing([LINE, 5], None, []), "empty"),
        (lambda: Drawing([LINE], {"a": "b"}, []), "holds a symbol"),
        (lambda: Drawing([Diagram().add(-2)], None, []), "length -2"),
        (lambda: Drawing([Diagram().add(2, EI="a")], {"a": 0}, []), "stiffness a"),
        (
            lambda: field_for({sp.Symbol("a"): sp.Symbol("a", positive=True)}, [], {"a": -1}, []),
            "declared",
        ),
    ],
)
def test_what_cannot_be_drawn(make, words):
    with refused(words, kind=mohr.MohrError):
        make()


def test_shapes_are_equal_if_they_look_alike():
    triangle = shapes.Triangle("2*a")
    assert repr(triangle.mirrored()) == "Triangle('2*a').mirrored()"
    assert len({triangle, shapes.Triangle("a + a"), triangle.mirrored().mirrored()}) == 1
    assert triangle not in (triangle.mirrored(), shapes.Spandrel("2*a"), repr(triangle))
    assert shapes.Parabola(3).mirrored() == shapes.Parabola(3)


def test_a_term_shows_its_whole_stiffness_and_its_quadrature():
    functions = Polynomial([3.0]), Polynomial([0, 2.0])
    row = integral_row(FLOATS, "AB", "M", (0.0, 2.0), functions, Stiffness(5.0, 1 + X**2))
    term = published(FLOATS, row)
    assert float(term.contribution) == pytest.approx(3 * float(sp.log(5)) / 5)
    assert (float(term.stiffness.subs(X, 2)), term.note) == (25, BY_QUADRATURE)


def test_two_digit_indices_are_parted_by_a_comma():
    assert [delta_name(*pair) for pair in [(9, 0), (10, 2), (2, 10)]] == ["δ90", "δ10,2", "δ2,10"]
