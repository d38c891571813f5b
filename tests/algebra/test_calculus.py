"""Functions along a member and their integrals, against SciPy's quadrature of plain formulas."""

import math

import pytest
import sympy as sp
from helpers import refused
from scipy.integrate import quad

from mohr.algebra.calculus import quadrature
from mohr.algebra.calculus.functions import NOTHING, Polynomial, Wave, integral_from, polynomial_in
from mohr.algebra.calculus.integrals import over_stiffness
from mohr.algebra.calculus.kinks import kinks_along, smooth_parts
from mohr.algebra.calculus.sloped import sloped
from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Ground, grounded
from mohr.algebra.field import Symbols, X
from mohr.algebra.numeric.field import FloatField
from mohr.errors import LimitError

START, END = 0.5, 1.75
CUBIC = "3 - 2*x + 5*x**2 + x**3/7"
SLOPE = "3/4 - 2*x/3"


@pytest.fixture(params=[ExactField, FloatField])
def field(request):
    return request.param(Symbols())


def read(text):
    return sp.sympify(str(text), rational=True)


def lifted(field, *values):
    return [field.lift(read(value)) for value in values]


def polynomial(field, text):
    return polynomial_in(field, read(text), X)


def as_number(field, value):
    return float(field.tidy(value + field.zero))


def area(formula, start=START, end=END):
    function = sp.lambdify(X, formula, "math")
    return pytest.approx(quad(function, start, end, epsabs=0, epsrel=1e-12, limit=200)[0], rel=1e-9)


def over(field, top, law, start=START, end=END):
    return over_stiffness(field, polynomial(field, top), read(law), *lifted(field, start, end))


@pytest.mark.parametrize(
    "law",
    [
        *("7", "3 + 2*x", "(3 + 2*x)**3*(5 - 2*x)**2", "(2 + x)**4*(1 + x**2)/(7 + 3*x)"),
        *("(3*x**2 + 2*x + 5)*(2 + 3*x)", "(3*x**2 + 7*x + 1)*(2*x**2 - x + 4)"),
        *("5*(2 + 3*x)**(3/2)", "3*(9 - 2*x)**(1/3)", "5*exp(1 - 3*x)", "2 + Abs(3*x - 2)"),
        *("Max(2*x, 3 - x)", "Min(2*x, 3 - x)", "3 + Abs(x**2 - 5*x/2 + 3/2)"),
    ],
)
def test_a_law_with_a_closed_form_takes_no_quadrature(field, law):
    found = over(field, CUBIC, law)
    assert as_number(field, found.value) == area(read(CUBIC) / read(law))
    assert found.by_quadrature is not field.exact


@pytest.mark.parametrize(
    "law", ["3*(2 + x**3)", "(2 + x**2)**2", "sqrt(3 + x**2)", "2*exp(x**2)", "Max(3*x, 2 + x**3)"]
)
def test_any_other_law_takes_quadrature(field, law):
    found = over(field, "2 - 5*x", law)
    assert as_number(field, found.value) == area((2 - 5 * X) / read(law))
    assert found.by_quadrature


@pytest.mark.parametrize("law", ["1 + Abs(x - 1)*x**3", "2 + Abs(x**3 - 2)"])
def test_one_part_by_quadrature_marks_the_whole(law):
    assert over(ExactField(Symbols()), "3", law).by_quadrature


@pytest.mark.parametrize(
    ("top", "law", "right"),
    [
        ("3", "sqrt(x)", 6 * math.sqrt(2)),
        ("3", "(2 - x)**(3/4)", 12 * 2**0.25),
        ("3*x", "x**(3/2)", 6 * math.sqrt(2)),
        ("(2 - x)**2", "5*(2 - x)**(5/2)", 0.4 * math.sqrt(2)),
        ("0", "x", 0),
    ],
)
def test_a_stiffness_may_run_out_where_the_integral_is_finite(field, top, law, right):
    assert as_number(field, over(field, top, law, 0, 2).value) == pytest.approx(right, rel=1e-8)


@pytest.mark.parametrize(
    "law", ["x", "2 - x", "x**(3/2)", "(2 - x)**(3/2)", "sin(x)", "sin(2 - x)", "x - 3/4"]
)
def test_an_infinite_integral_is_refused(field, law):
    with refused("diverges"):
        over(field, "3 + x", law, 0, 2)


def test_terms_that_are_infinite_may_have_a_finite_sum():
    field = ExactField(Symbols())
    found = over(field, "6 - 3*x", "5*sin(2 - x)", 0, 2)
    assert as_number(field, found.value) == area(read("(6 - 3*x)/(5*sin(2 - x))"), 0, 2)


@pytest.mark.parametrize("distances", [(1e-4, 1e-6), (1e-5, 1e-7)])
@pytest.mark.parametrize("size", [1e-12, -3.0, 1e12])
@pytest.mark.parametrize("end", [0, 1])
def test_convergence_is_judged_by_the_power_at_each_end(distances, size, end):
    for power, converges in [(2, True), (0, True), (-0.9, True), (-1, False), (-1.1, False)]:
        verdict = quadrature._converges(lambda t, p=power: size * abs(t - end) ** p, distances)
        assert verdict is converges
    assert not quadrature._converges(lambda t: size / 0, distances)


@pytest.mark.parametrize("size", [1e-20, 1e20])
def test_the_adaptive_mean_keeps_its_digits_at_any_size(size):
    found = quadrature._adaptive_mean(lambda t: -size / (1e-4 + (t - 0.3) ** 2), [])
    right = -100 * size * (math.atan(70) + math.atan(30))
    assert found == pytest.approx(right, rel=1e-11, abs=0)
    assert quadrature._adaptive_mean(lambda t: size / abs(t - 1 / math.pi), []) is None
    assert quadrature._adaptive_mean(lambda t: size / (t - 0.5), []) is None


def test_the_quick_rule_serves_smooth_laws_and_no_others():
    field = FloatField(Symbols())

    def mean(law):
        return quadrature._mean_if_smooth(field, Polynomial([2.0, -3.0]), read(law), 1.0, 3.0)

    assert mean("(2 + x)/2") == area(read("(2 - 3*x)/(3/2 + x)"), 0, 1)
    for law in ("x - 9", "1 + Abs(x - 5)", "10**9*sqrt(x - 1)", "1/1000 + (x - 2)**2"):
        assert mean(law) is None


def test_a_quadrature_pins_the_symbols_inside_it_and_keeps_those_that_scale_it():
    field = ExactField(Symbols(values={"c": sp.Integer(3), "EI": sp.Integer(5)}))
    found = field.tidy(over(field, "2", "EI*(c + x**3)").value)
    assert grounded(field.facts, Ground.PINNED) == ["c"]
    assert float(found * sp.Symbol("EI")) == area(2 / (3 + X**3))


def test_a_quadrature_of_nothing_is_zero_and_a_small_one_is_not():
    field = ExactField(Symbols())
    t = sp.Symbol("t")
    assert not quadrature.mean_of(field, sp.sin(t - sp.S.Half), t)
    whole, part = (quadrature.mean_of(field, -n / (2 + t**3), t) for n in (3, 1))
    assert field.is_zero(whole - 3 * part)
    assert not field.is_zero(whole - 3 * part + field.lift(sp.Rational(1, 10**18)))


def test_a_quadratic_law_of_unknown_kind_stays_an_integral():
    field = ExactField(Symbols())
    found = over(field, "2", "x**2 + a*x + b")
    assert found.by_quadrature
    assert float(field.tidy(found.value).subs({"a": 3, "b": 1})) == area(2 / (X**2 + 3 * X + 1))


def test_kinks_are_found_in_order_and_only_inside(field):
    law = read("Abs(x - 5/2) + Max(x, 2 - 2*x) + Abs(x - 7) + Abs(x + 1) + Abs(x - 3)")
    found = kinks_along(field, law, *lifted(field, 3))
    assert [as_number(field, x) for x in found] == pytest.approx([2 / 3, 2.5])


@pytest.mark.parametrize("law", ["Abs(x - a)", "Abs(sin(x))", "Abs(x**3 - 2)"])
def test_a_kink_without_a_known_place_stays_in_its_law(law):
    field = ExactField(Symbols())
    (part,) = smooth_parts(field, read(law), X, *lifted(field, 0, 4))
    assert part.value == read(law)


def wave(field):
    terms = {(2, 1, True): 3, (1, 2, False): -2, (0, -3, True): 5, (1, 0, False): 7}
    function = Wave(zip(terms, lifted(field, *terms.values()), strict=True), field.one * 3, field)
    return function, read("3*x**2*sin(x/3) - 2*x*cos(2*x/3) - 5*sin(x) + 7*x")


def on_parabola(field, *powers):
    u = read(SLOPE)
    terms = [(pair, polynomial(field, f"2 - {n + 3}*x + x**2")) for n, pair in enumerate(powers)]
    formula = sum(
        (2 - (n + 3) * X + X**2) * sp.sqrt(1 + u**2) ** k * sp.asinh(u) ** j
        for n, (k, j) in enumerate(powers)
    )
    return sloped(terms, polynomial(field, SLOPE), field), formula


FUNCTIONS = {
    "polynomial": lambda field: (polynomial(field, CUBIC), read(CUBIC)),
    "wave": wave,
    "roots": lambda field: on_parabola(field, (3, 0), (-1, 0), (0, 0)),
    "asinh": lambda field: on_parabola(field, (1, 1), (-1, 1), (0, 2)),
}


@pytest.mark.parametrize("kind", FUNCTIONS)
def test_each_operation_on_a_function_is_that_on_its_formula(field, kind):
    f, formula = FUNCTIONS[kind](field)
    start, end, length = lifted(field, START, END, 4)
    line = polynomial(field, "2 - 3*x")
    for function, right in [
        (f, formula),
        (f.derivative(), formula.diff(X)),
        (f.mirrored(length), formula.subs(X, 4 - X)),
        (line * f - f.times(5), (-3 - 3 * X) * formula),
        (line - f * f, 2 - 3 * X - formula**2),
    ]:
        wanted = pytest.approx(float(right.subs(X, END)), rel=1e-10)
        assert as_number(field, function.at(end)) == wanted
        assert float(function.expression(field, X).subs(X, END)) == wanted
    assert as_number(field, f.between(start, end)) == area(formula)
    assert as_number(field, integral_from(f, start, length).at(end) - length) == area(formula)
    assert not f - f
    assert not f.times(0)


@pytest.mark.parametrize("powers", [(-2, 0), (-3, 0), (-2, 1)])
def test_high_powers_of_the_cosine_are_integrated_too(field, powers):
    f, formula = on_parabola(field, powers, (-1, 0))
    assert as_number(field, f.between(*lifted(field, START, END))) == area(formula)
    with refused("no closed form", kind=LimitError):
        f.antiderivative()


def test_a_steep_parabola_keeps_its_digits_in_floats():
    f, formula = on_parabola(FloatField(Symbols()), (-2, 0))
    assert f.between(-9.0, 14.0) == area(formula, -9, 14)


def test_roots_that_cancel_leave_a_polynomial(field):
    slope = polynomial(field, SLOPE)
    found = sloped([((-2, 0), polynomial(field, f"(1 + ({SLOPE})**2)*(5 - x/7)"))], slope, field)
    assert isinstance(found, Polynomial)
    assert [as_number(field, c) for c in found] == pytest.approx([5, -1 / 7])
    nearly = polynomial(field, f"1 + ({SLOPE})**2 + 1/10**6")
    assert not isinstance(sloped([((-2, 0), nearly)], slope, field), Polynomial)


def test_an_exact_parabola_gives_opposite_values_at_mirrored_ends():
    field = ExactField(Symbols())
    f = sloped([((0, 1), Polynomial([field.one]))], polynomial(field, "2 - x"), field)
    assert field.tidy(f.at(field.zero) + f.at(field.one * 4)) == 0
    assert not f.at(field.one * 2)


def test_the_integral_of_nothing_is_its_starting_value():
    assert list(integral_from(NOTHING, 2.0, 3.0)) == [3.0]
    assert NOTHING.degree == -1
