"""Trees are built as a person writes, and both their value and their text are SymPy's."""

import operator
import random

import pytest
import sympy as sp
from helpers import cantilever, exact
from workings import empty_book

from mohr.steps.formulas import tree as trees
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.evaluation import Evaluator, expression_of, magnitude
from mohr.steps.formulas.reading import table_formula, tree_of
from mohr.steps.formulas.spelling import in_decimals, spelt, value_of
from mohr.steps.formulas.tree import (
    ONE,
    RUNNING,
    ZERO,
    Call,
    Given,
    Law,
    Stated,
    Variable,
    constant,
    given,
    integral,
    root,
)
from mohr.steps.step import Step, Title

X, PHI = sp.symbols("x phi")
a, b, c = (Given(sp.Symbol(name)) for name in "abc")
DATA = ["7", "-3", "5/7", "-11/3", "0.35", "-2.5", "2 + sqrt(3)", "-sqrt(2)", "3*pi", "pi**2"]


@pytest.fixture(scope="module")
def book():
    return empty_book()


@pytest.fixture(scope="module")
def floats():
    return empty_book("float")


def datum(text):
    return given(exact(text))


def drawn(chance, depth):
    """A random tree, and the same formula in SymPy."""
    if not depth:
        value = exact(chance.choice(DATA))
        return chance.choice([given, Given, constant])(value), value
    tree, value = drawn(chance, depth - 1)
    kind = chance.choice(["two"] * 5 + ["whole", "power", "minus"])
    operation = chance.choice([operator.add, operator.sub, operator.mul, operator.truediv])
    if kind == "two":
        other, second = drawn(chance, chance.randrange(depth))
        if abs(second.n()) > 1e-9:
            return operation(tree, other), operation(value, second)
    if kind == "whole":
        return 4 - 3 * tree + (2 + tree / -5), 6 - 16 * value / 5
    power = chance.choice([1, 2, 3])
    return (tree**power, value**power) if kind == "power" else (-tree, -value)


@pytest.mark.parametrize("seed", range(4))
def test_a_random_tree_has_the_value_of_its_formula_and_is_spelt_as_it(book, floats, seed):
    chance = random.Random(seed)
    for _ in range(15):
        tree, value = drawn(chance, 3)
        expected = pytest.approx(float(value), abs=1e-9)
        assert floats.number(tree) == expected
        assert float(sp.sympify(spelt(book.field, tree))) == expected


@pytest.mark.parametrize(
    ("tree", "text"),
    [
        (a + 0, "a"),
        (0 - a, "-a"),
        (-ZERO, "0"),
        (-1 * -a, "a"),
        (1 * a / 1, "a"),
        (0 * a + ZERO / b, "0"),
        (-a * -b * -c, "-a*b*c"),
        (a / -b, "-a/b"),
        (-a / -b, "a/b"),
        (a - b * -c, "a + b*c"),
        (a - (b - c), "a - (b - c)"),
        (a + (b - c), "a + b - c"),
        (trees.opposite(a - b + c), "-a + b - c"),
        (a / (b * c), "a/(b*c)"),
        (a / b**2, "a/b**2"),
        (a * (b / c), "a*b/c"),
        ((-a) ** 1, "-a"),
        ((-a) ** 2, "a**2"),
        ((-a) ** 3, "-a**3"),
        ((-a) ** 4, "a**4"),
        ((-a) ** 5, "-a**5"),
        ((a**2) ** 3, "(a**2)**3"),
        (ZERO**2 + ONE**3, "1"),
        (root(a + b) ** 2, "sqrt(a + b)**2"),
        (datum("a - b") * c, "(a - b)*c"),
        (c + datum("-a - b"), "c + (-a - b)"),
        (c + datum("-2*a"), "c - 2*a"),
        (c / datum("2*a"), "c/(2*a)"),
        (c / datum("a**2"), "c/a**2"),
        (datum("a**2") ** 3, "(a**2)**3"),
        (c / datum("2/3"), "c/(2/3)"),
        (c / datum("0.5") + datum("0.25") ** 2, "c/0.5 + 0.25**2"),
        (c * Given(exact("-0.25")), "c*(-0.25)"),
        (c * Given(exact("-3")), "c*(-3)"),
        (constant(sp.S.Half) * c, "1/2*c"),
        (trees.Secant(a - b), "sqrt(1 + (a - b)**2)"),
        (Call(sp.Max, (a + b, -c)), "Max(a + b, -c)"),
    ],
)
def test_zeros_ones_signs_and_brackets_are_written_only_where_needed(book, tree, text):
    assert spelt(book.field, tree) == text


def test_a_product_of_products_is_one_product():
    assert ((a * b) * (-c * a)).inner.factors == (a, b, c, a)
    assert trees.product([]) == ONE
    assert trees.unsigned(-a) == (-1, a) and trees.unsigned(a) == (1, a)


def test_an_integral_has_its_sign_outside_and_is_zero_if_its_integrand_is(book):
    t = Variable("t", book.field.one)
    assert (
        spelt(book.field, c + integral(-a * RUNNING, t, ZERO, b)) == "c - Integral(a*t, (t, 0, b))"
    )
    assert integral(ZERO, t, a, b) == ZERO


def test_a_stated_value_is_a_decimal_only_if_it_was_rounded(book):
    third = book.field.one / 3
    assert spelt(book.field, Stated(third)) == "1/3"
    assert spelt(book.field, Stated(third, rounded=True)) == "0." + "3" * 15


def test_only_a_polynomial_is_multiplied_out_in_decimals():
    assert in_decimals((X + sp.S.Half) ** 2) == X**2 + X + 0.25
    assert in_decimals(1 / (X + sp.S.Half) ** 2) == (X + 0.5) ** -2


def test_what_is_no_formula_is_neither_spelt_nor_evaluated(book):
    with pytest.raises(TypeError, match="no formula"):
        spelt(book.field, trees.Tree())
    with pytest.raises(TypeError, match="no formula"):
        book.evaluate(trees.Tree())


def test_a_step_of_another_variable_gets_this_one_put_in(book):
    field = book.field
    radius = field.one * 3
    x, xi = (Variable(name, radius) for name in ("x", "xi"))
    phi, psi = (Variable(name, radius, radius, radius) for name in ("phi", "psi"))
    law, level = (Step(Title("EI", ""), value=value) for value in (2 + X, sp.S(2)))
    along, around = (Step(Title("M", ""), variable=each) for each in (x, phi))
    assert [spelt(field, along, each) for each in (x, xi, None)] == ["M", "Subs(M, x, xi)", "M"]
    assert [spelt(field, around, each) for each in (phi, psi)] == ["M", "Subs(M, phi, psi)"]
    assert [spelt(field, law, each) for each in (x, xi)] == ["EI", "Subs(EI, x, xi)"]
    assert spelt(field, law, phi) == "Subs(EI, x, (3)*phi)"
    assert spelt(field, along, phi) == "Subs(M, x, (3)*phi)"
    assert spelt(field, level, phi) == "EI"


def functions(book):
    """Trees in a running angle on a radius of 3, or in a running distance."""
    radius = book.field.one * 3
    arc, line = Variable("phi", radius, radius, radius), Variable("x", radius)
    inner_arc, inner_line = arc._replace(name="psi"), line._replace(name="xi")
    r, two, third = RUNNING, datum(2), datum("pi/3")
    sin, cos = (lambda angle, f=f: Call(f, (angle,)) for f in (sp.sin, sp.cos))
    return [
        (arc, 5 * sin(third + 2 * r) - 7 * cos(third - r)),
        (arc, sin(third - r) * cos(r) + r**2),
        (arc, trees.Derivative(r * sin(2 * r))),
        (arc, integral(r * cos(r), inner_arc, third, r)),
        (arc, integral(sin(r), inner_arc, third - r, third)),
        (arc, integral(5 + sin(r), inner_arc, third / 2, third)),
        (arc, Law(2 + X**2) * r - sin(third)),
        (line, (two - r) ** 3 * datum("-5/7") + r / two),
        (line, trees.Derivative((two - 5 * r) ** 3)),
        (line, trees.Derivative(Law(sp.exp(2 * X)))),
        (line, integral(r**2 - two, inner_line, datum(7) - r, datum(5))),
        (line, integral(r**2 - two, inner_line, two, r + datum(5))),
        (line, integral(r - two, inner_line, two, datum(5), Law(3 + X))),
        (line, integral(r - r, inner_line, two, datum(5)) + (r - r) * r + r * (r - r)),
        (line, 5 * trees.Secant(two - 3 * r)),
        (line, r / trees.Secant(two - 3 * r)),
        (line, r * trees.Secant(two) + datum(7) / trees.Secant(datum(3))),
        (line, root(two + r) + two / Law(3 + X) + root(datum(7))),
        (line, Call(sp.Max, (two, datum(5))) + r * Call(sp.Min, (two, datum(5))) * cos(third / 2)),
        (line, trees.Power(two, datum("1/3")) + trees.Power(two, datum(3)) + sin(Law(X / 2))),
    ]


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_function_has_the_value_that_sympy_reads_from_its_text(arithmetic):
    book = empty_book(arithmetic)
    for variable, tree in functions(book):
        found = expression_of(book.field, book.evaluate(tree, variable), variable)
        text = spelt(book.field, tree, variable)
        place = {sp.Symbol(variable.name): sp.Rational(4, 7)}
        expected = sp.sympify(text).replace(sp.Derivative, sp.diff).subs(place).n(12)
        assert float(found.subs(place)) == pytest.approx(float(expected)), text


def test_the_size_of_a_formula_is_that_of_its_terms_if_none_cancelled(book, floats):
    seven, three, five = datum(7), datum(3), datum(5)
    field = floats.field
    for tree, size in [
        (seven - three * (five - seven), 7 + 3 * 12),
        ((three - seven) / (three - five), 10 / 2),
        (trees.Repeated(2, three - five), 8),
        (trees.At(a, b, three - seven), 10),
        (Given(sp.S(-4)), 4),
        (seven + RUNNING, 7),
        (seven + Law(2 + X), 7),
        (seven / Law(2 + X), 0),
    ]:
        assert magnitude(tree, field) == pytest.approx(size)
    assert magnitude(seven, book.field) == 0
    assert Evaluator(field, None).number(trees.Repeated(4, three - five)) == -8


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("x/13", "x/13"),
        ("x/20", "0.05*x"),
        ("5*x/13", "x/2.6"),
        ("-5*x/13", "-x/2.6"),
        ("-x/6", "-x/6"),
        ("-5*x/11", "-5*x/11"),
        ("-2/x", "-2/x"),
        ("1/x**2", "1/x**2"),
        ("q*x**2/l**2", "q*x**2/l**2"),
        ("x/(7 + 3*x)", "x/(3*x + 7)"),
        ("sqrt(2)*x + 3*x", "(sqrt(2) + 3)*x"),
        ("exp(-x)", "exp(-x)"),
        ("2**x", "2**x"),
    ],
)
def test_a_law_keeps_the_form_in_which_it_was_typed(book, formula, text):
    assert spelt(book.field, tree_of(exact(formula), {X: RUNNING})) == text


def test_a_law_at_zero_loses_its_powers(book):
    assert spelt(book.field, tree_of(3 + sp.sqrt(X) + X**2 + sp.cbrt(X), {X: ZERO})) == "3"


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("5*i*k*s/12", "5/12*s*i*k"),
        ("-i*k*s", "-s*i*k"),
        ("s*i*(k2 + 2*k1)", "s*i*(2*k1 + k2)"),
        ("s*k*i*(alpha*beta - alpha**2 + 1 + beta)", "s*i*k*(1 + beta + alpha*beta - alpha**2)"),
        ("s*k*i/beta", "s*i*k*1/beta"),
        ("k*(s + beta)*i", "(beta + s)*i*k"),
    ],
)
def test_a_formula_of_the_table_has_the_order_of_the_books(book, formula, text):
    pattern = exact(formula)
    inputs = {symbol.name: Given(symbol) for symbol in pattern.free_symbols}
    assert spelt(book.field, table_formula(pattern, inputs)) == text


def distance(text):
    return Combination.of_datum(exact(text))


@pytest.mark.parametrize(
    ("combination", "text"),
    [
        (distance("24*l") - distance("l"), "23*l"),
        (distance("25*l") - distance("l"), "25*l - l"),
        (distance("-25*l") + distance("l"), "l - 25*l"),
        (distance("l") - distance("l/25"), "l - l/25"),
        (distance("l") - distance("l"), "0"),
        (distance("-25*l") - distance("-25*l").times(2), "25*l"),
        (distance("a/2 + b/2 - c/2"), "(a + b - c)/2"),
        (distance("0") - distance("0.5"), "-0.5"),
        (distance("-0.5") + distance("0.5"), "0"),
        (distance("-pi/4"), "-pi/4"),
        (distance("a/2 - b/2"), "(a - b)/2"),
        (distance("2*a/3 - 2*b/3"), "2*(a - b)/3"),
        (distance("a/2 - b/3"), "a/2 - b/3"),
        (distance("-a - b"), "-a - b"),
        (distance("3").times(-2), "-3 - 3"),
        (distance("3").times(3), "3*3"),
        (distance("3").times(sp.Rational(-2, 5)), "-2*3/5"),
        (distance("x").times(2), "2*x"),
        (distance("a").times(sp.Rational(-2, 5)), "-2*a/5"),
        (distance("a").toward(distance("b"), sp.Rational(1, 3)), "2*a/3 + b/3"),
        (Combination.of(-a * b).times(3), "-3*a*b"),
    ],
)
def test_a_distance_is_written_as_it_is_read_off_a_drawing(book, combination, text):
    assert spelt(book.field, combination.tree) == text


def test_a_share_of_a_symbol_is_one_datum_but_not_a_share_of_x():
    assert distance("l").times(sp.S.Half).tree == datum("l/2")
    assert distance("x").times(sp.S.Half).tree == Given(X) / 2


def test_a_large_share_is_a_datum_with_its_sign_outside():
    assert distance("-25*l").shares == ((datum("25*l"), -1),)
    assert distance("l/25").shares == ((datum("l/25"), 1),)
    assert distance("-24*l").shares == ((datum("l"), -24),)


def test_a_function_is_given_in_its_own_variable_or_in_another(book):
    x, xi = (Variable(name, book.field.one) for name in ("x", "xi"))
    step = book.passage().add(Title("M", ""), 3 * RUNNING, variable=xi)
    assert [str(value_of(book.field, step, each)) for each in (None, x)] == ["3*xi", "3*x"]


def test_the_bulk_of_a_distance_counts_its_numbers():
    parts = [Combination.of(tree) for tree in (ZERO, ONE, a, a * b - c)]
    assert [part.bulk for part in parts] == [0, 1, 1, 3]


def test_the_slope_of_a_curve_whose_x_is_a_symbol():
    book = empty_book(model=cantilever(2, EI=1))
    curve = Stated(book.field.lift(3 * X**2 - X))
    assert book.field.tidy(book.number(trees.Derivative(curve))) == 6 * X - 1
