"""Roots, angles, signs, facts and bounds in exact arithmetic, against SymPy's own numbers."""

import random

import pytest
import sympy as sp
from helpers import assert_equal, at_samples, refused

from mohr.algebra.calculus.functions import polynomial_in
from mohr.algebra.exact.bounding import bounded_by, same_shape
from mohr.algebra.exact.factors import closed_roots
from mohr.algebra.exact.field import ExactField, angle_symbols
from mohr.algebra.exact.ratio import bulk
from mohr.algebra.facts import Ground
from mohr.algebra.field import Symbols, X
from mohr.errors import ExplosionError, OrderError

NAMES = {name: sp.Symbol(name) for name in ("beta", "gamma")}


def read(text):
    """As it is written, so that SymPy does not work it out first."""
    return sp.sympify(str(text), NAMES, rational=True)


def field_with(*assumed, loads=(), stiffnesses=(), **values):
    numbers = {name: read(value) for name, value in values.items()}
    field = ExactField(Symbols(numbers, frozenset(loads), frozenset(stiffnesses)))
    for fact in assumed:
        assert field.assume(field.lift(read(fact)))
    return field


def facts_of(field):
    return [(fact.ground, sp.expand(field.tidy(fact.value))) for fact in field.facts]


@pytest.mark.parametrize(
    "text",
    [
        *("cot(alpha)", "sin(alpha/2)*cos(3*alpha/2)", "sin(beta - 3*alpha)", "sin(13*alpha)"),
        *("sin(alpha/3)", "sin(1 - a*b)", "cos(a**2)", "sin(atan(a)/2)", "cos(3*atan(2/7)/2)"),
        *("asin(1/3)", "asin(-2/3)", "acos(-1/3)", "acos(2/7)", "atan(-5/2)", "atan(a - 2)"),
        *("acos(a/l)", "asin(a/l)", "acos((b - 2)/l)", "atan(a/b)", "asin(x - 1)"),
        *("a**(7/3)", "a**(-5/3)", "(a + 1)**b", "(a + b)**(-3/2)", "exp(a)*cosh(b)", "exp(1)"),
        *("log(12/35)", "log(a/b)", "sqrt(75/8)", "sqrt(12*a**3*b**5/l)", "sqrt(5 + sqrt(3))"),
        *("sqrt(2 - a)", "sqrt((2 - a)*(3 - b))", "sqrt((a - 1)*l)", "sqrt(1 - sin(alpha)**2)"),
        *("Abs(-a - b)", "Max(a, 2*a)", "Min(a, 2*a)", "Min(a, 2*a, b)", "1/(3 + sqrt(a))"),
        "1/(1 + sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7))",
        "(3*10**30*pi + 7**40*sqrt(2) + log(3))/(11**30 + pi)",
        "(3*10**40*pi + 7**40*sqrt(2) + log(3))/pi",
        "(2 - 2*sin(alpha)**2)**2/(3*(a**2 + 4*b**2)*sqrt(a**2 + 4*b**2))",
    ],
)
def test_a_value_survives_lifting_and_tidying(text):
    field = field_with()
    found = at_samples(field.tidy(field.lift(read(text))))
    assert abs(found / at_samples(read(text)) - 1) < 1e-30


@pytest.mark.parametrize("share", ["1/7", "-2/7", "9/7", "13/7", "5/12", "-11/12", "3/2", "17/5"])
def test_shares_of_pi_in_every_quarter(share):
    field = field_with()
    sine, cosine = field.sincos(field.lift(sp.pi * read(share)))
    assert_equal(field.tidy(sine + 3 * cosine), f"sin({share}*pi) + 3*cos({share}*pi)")


@pytest.mark.parametrize(
    "angle",
    [
        *("0", "pi", "5*pi/3", "pi/720", "7*pi/9", "alpha", "2*alpha", "pi - alpha"),
        *("2*pi - 2*alpha", "2*pi - alpha", "pi + alpha + beta", "pi/2 + alpha - beta"),
    ],
)
def test_an_angle_is_recognised_from_its_sine_and_cosine(angle):
    field = ExactField(Symbols(angles=frozenset({"alpha", "beta"})))
    assert (
        field.tidy(field.angle(*field.sincos(field.lift(read(angle)))) - field.lift(read(angle)))
        == 0
    )


@pytest.mark.parametrize(("sine", "cosine"), [(3, 4), (3, -4), (-3, -4), (-3, 4)])
def test_a_new_angle_lies_in_its_own_quarter_and_keeps_its_sine(sine, cosine):
    field = field_with()
    pair = field.one * sine / 5, field.one * cosine / 5
    angle = field.angle(*pair)
    assert_equal(field.tidy(angle), sp.atan2(sine, cosine) + (2 * sp.pi if sine < 0 else 0))
    assert tuple(field.sincos(angle)) == pair
    assert field.sign(angle) == 1


@pytest.mark.parametrize("declared", [(), ("alpha",)])
def test_an_angle_in_a_sine_is_acute(declared):
    field = ExactField(Symbols(angles=frozenset(declared)))
    for text in ("cos(alpha)", "sin(alpha/2)", "1 - sin(alpha)", "pi/2 - alpha"):
        assert field.sign(field.lift(read(text))) == 1
    for text in ("cos(2*alpha)", "sin(alpha**2)", "cos(-alpha**2 + 1)", "pi/3 - alpha"):
        assert field.sign(field.lift(read(text))) is None
    assert angle_symbols(read("sin(a/2 + pi*b + l**2) + exp(h)")) == {sp.Symbol("a")}


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        *[("exp(a - b)", 1), ("cosh(a - b)", 1), ("sinh(a - h)", None), ("a**(1/3)", 1)],
        *[("log(1 + a)", 1), ("log(a)", None), ("log(3)*a", 1), ("atan(a - h)", None)],
        *[("(a - h)**2*(a - b)", -1), ("(a - h)*(b - a)", None), ("(b - a)/(a - l)", -1)],
        *[("-3*(h - k)**2*(b - a)", -1), ("(a - b)**3*(h - k)**2", -1), ("sinh(a - h)**2 + 1", 1)],
        *[("h - sqrt(h**2 + k**2)", -1), ("2*h + k - sqrt(h**2 + k**2)", 1), ("h - sqrt(k)", None)],
        *[("(h - k)**2 + sqrt(h)", 1), ("sqrt(h**2 + k**2) + h - k", 1), ("pi*b - 3*a", 1)],
        *[("3*b - pi*a", None), ("pi*l - pi*a", 1), ("l**3 - a**2*b", 1), ("7*l - 3*a - 4*b", 1)],
        *[("7*l - 3*a - 5*b", None), ("Integral(sin(a*t), (t, 0, 9))", None), ("2 - exp(1)", -1)],
    ],
)
def test_a_sign_is_proved_only_where_it_follows(text, sign):
    field = field_with("b - a", "(l - b)/h")
    assert field.sign(field.lift(read(text))) == sign


def test_a_proof_chains_several_facts():
    field = field_with(*(f"a{n + 1} - a{n}" for n in range(3)))
    assert field.sign(field.lift(read("a0 - a3"))) == -1


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        *[("a - b", -1), ("(a - b)/(a - 7)", 1), ("h*(b - a)", 1), ("h - a", None), ("0", 0)],
        *[("(a - b)/(h - a)", None), ("(a - 2)/(h - a)", 0), ("(a - b)*log(h)", None)],
        *[("-log(a/2)/(a - 2)", -1), ("1/(a - 2)", None), ("n", -1), ("(a - 2)*h", 0)],
    ],
)
def test_signs_at_the_values(text, sign):
    field = field_with(a=2, b=5, n="-1/2")
    assert field.sign_at_values(field.lift(read(text))) == sign


@pytest.mark.parametrize(
    ("ask", "text", "answer", "facts"),
    [
        ("sign", "a - b", -1, [(Ground.VALUES, "b - a")]),
        ("sign", "a - 2", 1, [(Ground.VALUES, "a - 2")]),
        ("sign", "n", -1, [(Ground.VALUES, "-n")]),
        ("sign", "-F*a", -1, [(Ground.TAKEN, "F*a")]),
        ("sign", "-a - z - h", -1, []),
        ("usable", "a - b", True, [(Ground.NONZERO, "a - b")]),
        ("usable", "a/2 + b", True, []),
        ("usable", "pi - 3", True, []),
        ("usable", "a - 2", False, [(Ground.ZERO, "a - 2")]),
        ("vanishes_at_values", "0", True, []),
        ("assume", "a - b", False, []),
        ("assume", "-h", False, []),
        ("assume", "0", True, []),
        ("assume", "b - a", True, [(Ground.ASSUMED, "b - a")]),
    ],
)
def test_an_answer_notes_what_it_rests_on_until_its_question_ends(ask, text, answer, facts):
    field = field_with(loads=["F"], a=2, b=5, n="-1/2", z=0)
    with field.scope():
        assert getattr(field, ask)(field.lift(read(text))) == answer
        assert facts_of(field) == [(ground, read(value)) for ground, value in facts]
    assert not field.facts


def test_what_the_values_settled_is_no_proof():
    field = field_with(a=2, b=5)
    gap = field.lift(read("b - a"))
    assert (field.sign(gap), field.sign(2 * gap), len(field.facts)) == (1, 1, 1)
    assert field.sign(gap, use_values=False) is None


def test_a_long_sum_takes_its_sign_from_the_values_if_it_has_them():
    long = read("(b - a)*(1 + a + b)**6")
    for values, grounds in [({}, []), ({"a": 2, "b": 5}, [Ground.VALUES])]:
        field = field_with("b - a", **values)
        assert field.sign(field.lift(long)) == 1
        assert [fact.ground for fact in field.facts[1:]] == grounds


@pytest.mark.parametrize(
    ("text", "words"), [("(3*a - h)/l", "h < 3*a"), ("l/(a + b - h)", "h < a + b")]
)
def test_an_unknown_order_names_the_inequality_to_assume(text, words):
    field = field_with()
    with refused(words, kind=OrderError):
        field.order(field.lift(read(text)), field.zero)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *[("sqrt(-a)", "not real"), ("(-a)**(1/3)", "not real"), ("log(-a)", "not real")],
        ("log(sin(a)**2 + cos(a)**2 - 1)", "not real"),
        ("(sin(a)**2 + cos(a)**2 - 1)**(-2)", "divides by zero"),
        ("sqrt(-1)", "not real"),
    ],
)
def test_values_that_are_refused(text, words):
    with refused(words):
        field_with().lift(read(text))


def test_a_root_takes_each_factor_with_the_sign_that_it_has():
    for text in ("(a - b)*(a - 7)", "(a - b)**2*a", "(c - a)*b", "(a - c)*b", "(a - b)*(a - c)"):
        field = field_with(a=2, b=5, c=2)
        value = field.lift(read(text))
        root = field.sqrt(value)
        assert field.is_zero(root * root - value)
        assert field.sign(root) == 1


def test_roots_of_long_numbers():
    field = field_with()
    prime = sp.nextprime(10**25)
    root = field.sqrt(field.lift(sp.Integer(24 * prime**2)))
    assert field.tidy(root) == 2 * prime * sp.sqrt(6)


@pytest.mark.parametrize(
    "text",
    [
        *("cos(alpha)**2", "a*cos(alpha)**3/sin(alpha)", "1/cos(alpha)**2", "sin(alpha + beta)"),
        *("(l - a)**2", "a*(l - a)", "a*(L - a - b)", "h*(a - x)", "h*(pi - 3)", "h*(4 - pi)"),
        *("h*(b + c - a)", "-h*(a + b)", "(a**2 + h**2)**(3/2)", "a/sqrt(a**2 + 4*h**2)"),
        *("F*l**3/(3*EI) + q*l**4/(8*EI) + F*l/GA", "F*(a + b)/(EI + GA)"),
        *("(F + q)*(a + b + c)/(h + k + l)", "1/(1 + 2*cos(alpha)**3)", "a/(1 + cos(alpha))"),
        *("h*(cos(alpha)**2*a + b)", "cos(alpha)**2*cos(beta)**2", "h*(sqrt(2) - 1)"),
        *("F*(a + b)/EI + q*(l - a)/EI", "h/(pi*(a + b + c) + k)", "1/(a + sqrt(a**2 + h**2))"),
        "h/(F*(a + b + c) + q*(k + l))",
    ],
)
def test_a_formula_as_a_book_writes_it_comes_back_so(text):
    field = field_with(loads=["F", "q"], stiffnesses=["EI", "GA"])
    assert field.tidy(field.lift(read(text))) == read(text)


def test_a_plain_number_keeps_one_denominator_without_roots():
    field = field_with()
    assert field.tidy(field.lift(read("(1 + pi)/4"))).args == (sp.Rational(1, 4), 1 + sp.pi)
    assert field.tidy(field.lift(read("1/(sqrt(3) + sqrt(2))"))) == read("sqrt(3) - sqrt(2)")


@pytest.mark.parametrize("seed", range(6))
def test_a_ratio_is_always_in_lowest_terms(seed):
    chance = random.Random(seed)
    field = field_with()
    sums = [read(text) for text in ("a + b", "2*a - 1", "b + 3", "a")]
    p, q = (chance.choice(sums) / sp.Mul(*chance.sample(sums, 2)) for _ in range(2))
    first, second = field.lift(p), field.lift(q)
    for found, right in [
        (first * second, p * q),
        (first - (first - second), q),
        (2 / first, 2 / p),
    ]:
        parts = sp.fraction(sp.cancel(right))
        assert bulk(found) == sum(len(sp.Add.make_args(part)) for part in parts)
        assert sp.cancel(field.tidy(found) - right) == 0


@pytest.mark.parametrize(
    ("limits", "text"),
    [
        ((5, 1e9, 9), "(a + b)**5"),
        ((5, 1e9, 9), "(a + b)**-5"),
        ((99, 30, 9), "(a + b)**6"),
        ((99, 5, 9), "1/(a + b) + 1/(a + 2)"),
        ((99, 1000, 9), "(a + b + c)**3*(a + b + 2)**3"),
        ((99, 1e9, 1), "sqrt(a) + sqrt(b) + sqrt(c)"),
    ],
)
def test_a_tighter_guard_holds_for_a_while(limits, text):
    field = field_with()
    with pytest.raises(ExplosionError), field.ring.within(*limits):
        field.lift(read(text))
    assert_equal(field.tidy(field.lift(read(text))), text)


def test_closed_roots():
    field = field_with()
    formula = read("a*(3*x - 2)*(2*x**2 - 3*x - 7)*(x**2 + x + 1)*(x**3 - 2)")
    roots, others = closed_roots(field, polynomial_in(field, formula, X))
    right = [(3 - 65**0.5) / 4, 2 / 3, (3 + 65**0.5) / 4]
    assert sorted(float(field.tidy(root)) for root in roots) == pytest.approx(right)
    assert [other.degree for other in others] == [3]


@pytest.mark.parametrize(
    ("formula", "size", "sign", "holds"),
    [
        ("q*(x - a)*(a + l - x)", "q*l**2/4", 0, True),
        ("q*(x - a)*(a + l - x)", "q*l**2*249/1000", 0, False),
        ("-q*(x - a)*(a + l - x)", "q*l**2/5", 0, False),
        ("-q*(x - a)*(a + l - x)", "0", 1, True),
        ("-q*(x - a)*(a + l - x)", "q*l**2/5", -1, False),
        ("(x - a)**2*(a + l - x)", "4*l**3/27", 0, True),
        ("(x - a)**2*(a + l - x)", "l**3*149/1000", 0, True),
        ("(x - a)**2*(a + l - x)", "l**3*148/1000", 0, False),
        ("(x - a)*(a + l - x)**2", "l**3*149/1000", 0, True),
        ("(x - a)*(a + l - x)**2", "l**3*148/1000", 0, False),
        ("x - a", "l", 0, True),
        ("x", "l", 0, False),
        ("sin(x)", "9", 0, False),
    ],
)
def test_a_bound_is_proved_up_to_the_peak_and_not_below(formula, size, sign, holds):
    field = field_with()
    stretch = read("a"), read("a + l")
    assert bounded_by(field, field.lift(read(size)), *stretch, read(formula), sign) is holds


@pytest.mark.parametrize(
    ("pieces", "same"),
    [
        ([("0", "l", "0"), ("l", "3*l", "q*x*(2*l - x)"), ("3*l", "4*l", "q*l*x")], True),
        ([("a", "a + l", "q*(x - a)**2")], True),
        ([("a", "a + l", "q*x")], False),
        ([("0", "l", "q*x"), ("l", "2*l", "F")], False),
        ([("0", "l", "Abs(x - a)")], False),
    ],
)
def test_symbols_that_only_scale_a_function(pieces, same):
    assert same_shape(field_with(), [list(map(read, piece)) for piece in pieces]) is same
