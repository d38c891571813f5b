"""The form in which an exact number is written, and the edges of what the parser takes."""

import pytest
import sympy as sp
from helpers import assert_equal, exact, refused

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols
from mohr.algebra.notation import printing
from mohr.algebra.notation.angles import angle_terms
from mohr.algebra.notation.inequalities import Assumption, take_assumption
from mohr.algebra.notation.parse import expression
from mohr.algebra.numeric.field import FloatField
from mohr.common import limits


def tidied(text, **roles):
    field = ExactField(Symbols(**{role: frozenset(names) for role, names in roles.items()}))
    return field.tidy(field.lift(exact(text).expand()))


@pytest.mark.parametrize(
    "text",
    [
        "c*(l - a)",
        "c*(L - a - b)",
        "c*(a + b - d)",
        "-c*(a + b)",
        "c*(a - x)",
        "c*(a + b - l*sin(t))",
        "c*(pi - 3)",
        "c*(4 - pi)",
    ],
)
def test_a_bracket_is_turned_so_that_it_is_likely_positive(text):
    [bracket] = tidied(text).atoms(sp.Add)
    assert bracket == exact(text[text.index("(") :])


def test_the_sine_of_a_sum_is_folded_again():
    text = "c*sin(s)*cos(t) + c*cos(s)*sin(t)"
    assert tidied(text, angles=["s", "t"]) == exact("c*sin(s + t)")


@pytest.mark.parametrize(
    "text", ["3*a*cos(t)**2", "3*a/cos(t)**2", "5*cos(s)**2*cos(t)**4", "a/(2*cos(t)**3 + 1)"]
)
def test_powers_of_cosines_come_back(text):
    assert tidied(text, angles=["s", "t"]) == exact(text)


@pytest.mark.parametrize(
    "text",
    [
        "(2*a**2 + 3*b**2)**(3/2)*(a + 5)/7",
        "(a + 5)/(2*a**2 + 3*b**2)**(5/2)",
        "(3 - 3*sin(t)**2 + 2*a*cos(t))**2/(a + 5)",
    ],
)
def test_tidying_keeps_the_constant_factor(text):
    assert_equal(tidied(text, angles=["t"]), text)


def test_a_sum_below_the_line_is_collected_by_stiffness():
    text = "1/(EA*(a + b)**3 + EI*c)"
    assert tidied(text, stiffnesses=["EA", "EI"]) == exact(text)


def test_a_number_past_reading_is_printed_as_it_stands_and_reads_back():
    primes = [2, 3, 5, 7, 11, 13]
    top = sum((-1) ** p * sp.sqrt(p) * sp.pi**n * 10**12 / 7 for p in primes for n in range(4))
    number = (top + sp.sin(sp.Rational(1, 3)) ** 2) / (sp.pi + sp.sqrt(2) + sp.atan(3))
    field = ExactField(Symbols())
    text = printing.source(field.tidy(field.lift(number)))
    assert float(sp.sympify(text)) == pytest.approx(float(number))


@pytest.mark.parametrize(
    ("text", "fact", "sign"),
    [
        ("a - c", "(a - c - 1)/b", 1),
        ("a - c", "1/(a - c)", 1),
        ("a - c", "d/(c - a)", -1),
        ("-a/2 - b/3", "a", -1),
        ("(a - c)*(a - c - 1)", "a - c - 1", 1),
        ("3 - pi", "a", -1),
    ],
)
def test_a_sign_follows_from_a_fact(text, fact, sign):
    field = ExactField(Symbols())
    field.assume(field.lift(exact(fact)))
    assert field.sign(field.lift(exact(text))) == sign


def test_a_function_of_unknown_sign_counts_only_when_it_is_squared():
    field = ExactField(Symbols())
    signs = [field.sign(field.lift(exact(f"1 + log(a)**{n}"))) for n in (1, 2, 3, 4)]
    assert signs == [None, 1, None, 1]


@pytest.mark.parametrize("text", ["sqrt(a - 2)", "log(a - 2)", "log(a)"])
def test_a_root_or_a_logarithm_does_not_lean_on_the_values(text):
    field = ExactField(Symbols({"a": sp.Integer(4)}))
    value = field.lift(exact(text))
    if text.startswith("log"):
        assert not field.facts
        assert field.sign(value, use_values=False) is None
    assert field.tidy(value) == exact(text)


@pytest.mark.parametrize("text", ["a*sqrt(2) + a**2", "a*log(2) + a**2"])
def test_roots_and_logarithms_of_primes_are_positive(text):
    field = ExactField(Symbols())
    assert field.sign(field.lift(exact(text))) == 1


def test_the_root_of_a_negative_sum_is_refused():
    field = ExactField(Symbols())
    with refused("not real"):
        field.sqrt(-field.lift(exact("a + 1")))


def test_nesting_up_to_the_limit_and_no_further():
    def nested(depth):
        return "(" * (depth - 1) + "a" + ")" * (depth - 1)

    deepest = nested(limits.EXPRESSION_DEPTH)
    assert expression(f"{deepest} + {deepest}") == exact("2*a")
    assert expression(" + ".join(["(a)"] * 100)) == exact("100*a")
    with refused("nested past the limit"):
        expression(f"1 + 2 + {nested(limits.EXPRESSION_DEPTH + 1)}")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(a + 1e50)^7", "digits"),
        ("((a^20 + b + 1)^2 + c)^3", "exponent"),
        ("(2*a^60 + 3)^2", "exponent"),
    ],
)
def test_a_power_is_judged_by_the_worst_of_its_parts(text, words):
    with refused(words):
        expression(text)


def test_a_refusal_quotes_the_text_with_its_spaces():
    with refused('"a + b*(c"'):
        expression("a + b*(c")


def test_angles_in_radians():
    assert expression("250 mrad") == sp.Rational(1, 4)
    [term] = angle_terms("r*t/2*deg", False)
    assert (term.counts, term.factors) == ({"t"}, {"r"})


def test_floats_test_an_assumption_only_if_it_has_a_value():
    assumption = Assumption("a < b", exact("b - a"), strict=True)
    take_assumption(FloatField(Symbols({"a": sp.Integer(3)})), assumption)
    with refused("a < b", "broken"):
        take_assumption(FloatField(Symbols({"a": sp.Integer(3), "b": sp.S.One})), assumption)
