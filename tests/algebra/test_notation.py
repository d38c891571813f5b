"""Texts in and out: what each spelling means, and where each limit lies."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from helpers import assert_equal, exact, refused

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols
from mohr.algebra.notation.angles import angle_terms, is_angle
from mohr.algebra.notation.bounds import huge_roots_refused
from mohr.algebra.notation.inequalities import read_assumption, take_assumption
from mohr.algebra.notation.own_symbols import refuse_contradiction
from mohr.algebra.notation.parse import expression, unit_symbol, unitless
from mohr.algebra.notation.printing import figures, rereadable, source, typed
from mohr.errors import LimitError

UNITS = {sp.Symbol(name): unit_symbol(name) for name in ("kN", "m", "cm", "K", "kip", "ft", "degC")}


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        *[("2 q l", "2*q*l"), ("0*q", "0"), ("q*1", "q"), ("--a - +b", "a - b"), ("2m", "2*m")],
        *[("-a^2", "-a**2"), ("2^-3^2", "1/512"), ("3/4/5", "3/20"), ("3*(a+b)", "3*a + 3*b")],
        *[("2½", "5/2"), ("¾", "3/4"), ("a⁻²", "a**-2"), ("√2 a", "sqrt(2)*a"), ("0^(1/2)", "0")],
        *[("√(2)a", "sqrt(2)*a"), ("a (b)", "a*b"), ("Sin(a)", "sin(a)"), ("Exp", "Exp")],
        *[("1.25e3", "1250"), ("12.5e-3", "1/80"), ("5 mrad", "1/200"), ("30 degrees", "pi/6")],
        *[("45/2 deg", "pi/8"), ("sin(2 rad)", "sin(2)"), ("a m", "a*m"), ("2m2", "2*m2")],
        *[("2/m", "2/m"), ("2 kn", "2*kn"), ("sin(1 + pi/7)", "sin(1 + pi/7)"), ("α₁", "alpha1")],
    ],
)
def test_meanings(text, meaning):
    assert expression(text) == exact(meaning)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        *[("10 kN / 2 m", "5*kN/m"), ("1/2 m", "m/2"), ("3 kNm^2", "3*kN*m**2"), ("3/K", "3/K")],
        *[("3 cm4", "3*cm**4"), ("3 1/K", "3/K"), ("3 / m^2", "3/m**2"), ("3 kN m", "3*kN*m")],
        *[("3 kip-ft", "3*kip*ft"), ("3 kN*m/rad*2", "6*kN*m"), ("3 kN/m2", "3*kN/m**2")],
        *[("10 kN / 2 m a", "5*a*kN/m"), ("3kN", "3*kN"), ("3 °C", "3*degC"), ("3/°C", "3/degC")],
        *[("3 kN/cm/m", "3*kN/cm/m"), ("3 Mn", "3*Mn"), ("3/kn", "3/kn"), ("(3) kn", "3*kn")],
    ],
)
def test_meanings_with_units(text, meaning):
    assert expression(text, with_units=True) == exact(meaning).xreplace(UNITS)


@pytest.mark.parametrize("text", ["3 kN -m", "3 kN- m"])
def test_a_spaced_hyphen_is_a_minus(text):
    assert expression(text, with_units=True) == 3 * unit_symbol("kN") - sp.Symbol("m")


@pytest.mark.parametrize(
    ("value", "words"),
    [
        *[("a)", "stray"), ("a 2", "no sign before 2"), ("1/2a", "ambiguous"), ("3m", "space")],
        *[("3K", "space"), ("3/m", "space"), ("a/2 deg", "ambiguous"), ("a kN", "after a symbol")],
        *[("3 kg", "mass"), ("3 kN/kg", "mass"), ("3 kn", "mean kN"), ("3 kN/CM", "mean cm")],
        *[("(a", "closing"), ("a +", "at its end"), ("a + *", "before"), ("√2a", "root")],
        *[("sin a", "brackets after"), ("Inf", "not finite"), ("f(a)", "no known function")],
        *[
            ("sin(30)", "30 deg"),
            ("cos(a + 1)", "1 rad"),
            ("2 x 10^5", "write *"),
            ("1,5", "comma"),
        ],
        *[("a,b", "no meaning"), ("1.5;1,5", "no meaning"), ("1/0", "zero"), ("0^a", "zero")],
        *[("log(0)", "not finite"), ("asin(2)", "not a real"), ("a*sqrt(-1)", "not a real")],
        *[(True, "no value"), (np.True_, "no value"), (np.ones(1), "no value"), (np.inf, "finite")],
        *[(-sp.oo * sp.Symbol("a"), "not finite"), (sp.Dummy("a"), "another name")],
        (sp.Symbol("a", negative=True), "not to be positive"),
    ],
)
def test_refusals(value, words):
    with refused(words):
        expression(value, with_units=True)


def test_a_unit_without_units_is_named():
    with refused("the unit kN,", "write *kN for"):
        unitless("3 kN")


def test_numbers_of_other_types():
    for value in (Fraction(-3, 8), Decimal("-0.375"), np.array(-0.375), sp.Float(-0.375)):
        assert expression(value) == sp.Rational(-3, 8)


@pytest.mark.parametrize(
    ("within", "past"),
    [
        ("1e-100", "1e-101"),
        ("9" * 300, "9" * 301),
        (-(10**300), -(10**300) - 1),
        (Fraction(1, 10**300), Fraction(1, 10**300 + 1)),
        ("2^-100", "2^-101"),
        ("2^(a + 100)", "2^(a + 101)"),
        ("2^(1/1000000)", "2^(1/1000001)"),
        ("(-1e50)^6", "(-1e50)^7"),
        ("(1e-50*a)^6", "(1e-50*a)^7"),
        ("-a*1e100*1e100*1e100", "-a*1e100*1e100*1e100*10"),
        ("1e100*1e100*1e100/10", "1e100*1e100*1e100*10/10"),
        ("pi^100*1e100*1e100*1e50", "pi^100*1e100*1e100*1e60"),
        ("(a^10 + 1)^10", "(a^10 + 1)^11"),
        ("(sin(a) + 1)^100", "(sin(a)^2 + 1)^-51"),
        ("(a + b + c)^61", "(a + b + c)^62"),
        ("(a + b)^39*(c + sin(d))^49", "(a + b)^39*(c + sin(d))^50"),
        ("exp(100*a)", "exp(b + 101*a)"),
        ("cosh(30*pi)", "cosh(33*pi)"),
        ("(" * 39 + "a" + ")" * 39, "(" * 40 + "a" + ")" * 40),
        ("a" * 2000, "a" * 2001),
    ],
    ids=lambda value: str(value)[:20],
)
def test_each_limit_lies_where_the_manual_says(within, past):
    assert expression(within) != 0
    with refused("limit", kind=LimitError):
        expression(past)


def test_only_sympys_failure_on_a_huge_root_becomes_a_limit():
    with refused("fewer digits", kind=LimitError), huge_roots_refused():
        raise ValueError("7 is not a prime factor")
    with refused("other", kind=ValueError), huge_roots_refused():
        raise ValueError("other")


@pytest.mark.parametrize(
    ("text", "counts", "factors"),
    [
        *[("r*t*deg", "t", "r"), ("r*t/s*deg", "ts", "r"), ("r*(t*s)*deg", "ts", "r")],
        *[("r*(t*deg)", "t", "r"), ("r*t^s*deg", "ts", "r"), ("r t deg", "t", "r")],
        *[("r*30°", "", "r"), ("r*(deg)", "", "r"), ("b + t*deg", "t", ""), ("r*A", "", "r")],
        *[("r*(t*(s))*deg", "ts", "r"), ("A*deg", "A", ""), ("r (t) deg", "t", "r")],
    ],
)
def test_the_symbols_that_count_an_angles_unit(text, counts, factors):
    (term,) = angle_terms(text, False, ["A"])
    assert (term.counts, term.factors) == (set(counts), set(factors))
    assert term.power == (2 if text == "A*deg" else 1)


def test_angles_in_figures():
    assert all(is_angle(text, False) for text in ("30°", "a + 2 rad", "a*deg + 5 mrad"))
    assert not any(is_angle(v, False) for v in ("a*deg", "sin(30°)", "30°*2°", "1/(2 rad)", 30))
    assert [term.size for term in angle_terms(exact("3*A + b"), False, ["A"])] == [exact("3*A")]


@pytest.mark.parametrize(
    ("number", "digits", "text"),
    [
        *[(0.0, 4, "0"), (0.00012345, 3, "0.000123"), (0.000012345, 3, "1.23e-5"), (0.5, 4, "0.5")],
        *[(1234567.0, 3, "1230000"), (12345678.0, 3, "1.23e7"), (-2e9, 4, "-2e9"), (2.5, 1, "3")],
        *[
            (2.675, 3, "2.68"),
            (-0.125, 2, "-0.13"),
            (1 / 3, 14, "0." + "3" * 14),
            (-0.5, 4, "-0.5"),
        ],
        *[(1.0000001, 4, "1.000"), (1.0000001e-20, 2, "1.0e-20"), (0.1 + 0.2, 4, "0.3")],
    ],
)
def test_figures(number, digits, text):
    assert figures(number, digits) == text


def test_texts():
    assert figures(2 / 3) == "0.6667"
    values = ("3/8", "1/2", "1/3", "10**20", "a**2", "1/2**12", "1/2**13", "exp(1)")
    texts = ["0.375", "0.5", "1/3", "1" + "0" * 20, "a^2", "0.000244140625", "1/8192", "exp(1)"]
    assert [typed(exact(value)) for value in values] == texts
    assert rereadable(exact("sin(2)")) == "sin((2) rad)"


@pytest.mark.parametrize("text", ["3/m + kN", "cos(a + 1)", "tan(1/2)*sin(a)", "log(2)"])
def test_a_model_file_reads_its_values_back(text):
    assert expression(rereadable(exact(text)), with_units=True) == exact(text)


def test_a_long_number_is_written_unsorted_and_reads_back():
    total = sum(sp.sqrt(sp.prime(n)) * sp.Rational(-n, 7) for n in range(1, 18))
    number = exact("x**2*pi*log(2)/(1 + pi)") * total + 1 / total
    assert_equal(expression(source(number)), number)
    assert source(total) != str(total)
    for readable in (total + sp.Symbol("a"), sp.Add(*total.args[1:])):
        assert source(readable) == str(readable)


def test_a_chain_of_inequalities():
    links = read_assumption("a < b ≤ l > 2*h", expression)
    right = [("b - a", True), ("l - b", False), ("l - 2*h", True)]
    assert [link[1:] for link in links] == [(exact(gap), strict) for gap, strict in right]
    with refused("no inequality"):
        read_assumption("a", expression)
    field = ExactField(Symbols({"a": sp.Integer(2)}))
    take_assumption(field, *read_assumption("a <= 2", expression))
    for text in ("a < 2", "a >= 3"):
        with refused("is broken"):
            take_assumption(field, *read_assumption(text, expression))


@pytest.mark.parametrize(
    ("declared", "good", "bad"), [("positive", 0.5, 0), ("nonnegative", 0, -1)]
)
def test_a_value_keeps_what_its_symbol_was_declared(declared, good, bad):
    own = {sp.Symbol("a"): sp.Symbol("a", **{declared: True})}
    refuse_contradiction(own, "a", sp.S(good))
    with refused("declared positive"):
        refuse_contradiction(own, "a", sp.S(bad))
