"""Exact arithmetic and tidy results, against SymPy's own numbers."""

import random

import pytest
import sympy as sp
from helpers import assert_equal, exact

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols
from mohr.algebra.notation.printing import figures

ATOMS = [
    *("a", "l", "EI", "2", "3/7", "pi", "sqrt(2)", "sqrt(6)", "sqrt(a**2 + l**2)", "sqrt(a)"),
    *("sin(alpha)", "cos(alpha)", "tan(alpha)", "cos(beta)", "sin(beta)", "sin(2*alpha)"),
    *("cos(pi/9)", "log(6)", "atan(3/4)"),
]


@pytest.mark.parametrize("seed", range(60))
def test_tidying_keeps_the_value(seed):
    chance = random.Random(seed)
    atoms = [exact(text) for text in chance.sample(ATOMS, 4)]

    def some_sum():
        return sum(
            chance.choice([1, -2, 3]) * sp.Mul(*chance.choices(atoms, k=n)) for n in (1, 2, 3)
        )

    expression = some_sum() * some_sum() / some_sum() + chance.choice(atoms) / some_sum()
    field = ExactField(Symbols(stiffnesses=frozenset({"EI"})))
    assert_equal(field.tidy(field.lift(expression)), expression)


@pytest.mark.parametrize(
    "identity",
    [
        "sqrt(6) - sqrt(2)*sqrt(3)",
        "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)",
        "sqrt(l**2*sin(alpha)**2 + l**2*cos(alpha)**2) - l",
        "sqrt(1 + 1/tan(alpha)**2) - 1/sin(alpha)",
        "sin(alpha + beta) - sin(alpha)*cos(beta) - cos(alpha)*sin(beta)",
        "2*sin(alpha/2)*cos(alpha/2) - sin(alpha)",
        "4*cos(pi/9)**3 - 3*cos(pi/9) - 1/2",
        "atan(1/2) + atan(1/3) - pi/4",
        "log(12) - 2*log(2) - log(3)",
    ],
)
def test_zero_is_known_in_disguise(identity):
    field = ExactField(Symbols())
    value = field.lift(exact(identity))
    assert field.is_zero(value)
    assert not field.is_zero(value + field.lift(sp.Rational(1, 10**20)))


@pytest.mark.parametrize(
    ("value", "sign"),
    [
        ("l - a", 1),
        ("a - b/2 - l/2", -1),
        ("l**2 - a*b", 1),
        ("sqrt(a**2 + h**2) - a", 1),
        ("pi - 22/7", -1),
        ("l - 2*a", None),
        ("h - a", None),
        ("l*(1 - cos(alpha))", 1),
    ],
)
def test_signs_are_proved_or_left_open(value, sign):
    field = ExactField(Symbols())
    for fact in ("b - a", "l - b"):
        field.assume(field.lift(exact(fact)))
    assert field.sign(field.lift(exact(value))) == sign


@pytest.mark.parametrize(
    ("number", "digits", "text"),
    [(0.0130208, 3, "0.0130"), (84, 4, "84"), (1 / 3e7, 2, "3.3e-8"), (-99.996, 4, "-100.0")],
)
def test_significant_figures(number, digits, text):
    assert figures(number, digits) == text
