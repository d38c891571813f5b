"""Whatever is set reads back as its value, with no needless bracket and in the order of a book."""

import random
import re
from unicodedata import normalize

import pytest
import sympy as sp
from helpers import assert_equal
from sympy.parsing.sympy_parser import parse_expr

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols
from mohr.report.maths.formula import Printer
from mohr.report.maths.operations import called, raised
from mohr.report.maths.plain import plain
from mohr.report.maths.tree import (
    Fraction,
    Leaf,
    Scripts,
    digits,
    indexed,
    joined,
    letters,
    name_of_result,
    word,
)
from mohr.report.maths.typeset import Typesetter
from mohr.steps.formulas import tree as trees
from mohr.steps.step import Position

a, b, c, q, x, w, EA, EI, GA, R = sp.symbols("a b c q x w EA EI GA R")
Q = sp.Rational
LONG = sp.Add(*sp.symbols("first second third fourth fifth sixth seventh"))


def brief(value, **keys):
    return plain(Typesetter(**keys).brief(value))


def read(text):
    """Plain text as SymPy reads it, once products and powers are spelt out."""
    text = re.sub("[²³⁴⁶⁹]", lambda power: f"**{normalize('NFKC', power[0])}", text)
    text = re.sub(r"√(\w+)", r"√(\1)", text).replace("√", "sqrt").replace("^", "**")
    text = re.sub(r"(?<=[\w)]) (?=[\w(])", "*", text)
    return parse_expr(text, {each.name: each for each in (a, b, c, q, EI)})


def random_value(draw, depth):
    if depth == 0:
        return draw.choice([a, b, c, q, EI, Q(-1, 3), Q(7, 3), sp.Integer(5)])
    first, second = random_value(draw, depth - 1), random_value(draw, depth - 1)
    power = draw.choice([2, 3, -2, Q(1, 2), Q(-1, 2), Q(3, 2)])
    return draw.choice(
        [first - second, first * second, first / (c + second**2), (b + first**2) ** power]
    )


def test_random_formulas_read_back_and_have_no_double_brackets():
    for seed in range(120):
        value = random_value(random.Random(seed), 2)
        text = plain(Typesetter().exact(value))
        assert_equal(read(text), value)
        assert not re.search(r"\(\([^()]*\)\)", text), text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (sp.sin(x) * (a + b) * a * GA * w * sp.pi, "π w GA a (a + b) sin x"),
        (sp.cos(x) * sp.sqrt(2) * sp.Symbol("A") * EA * w, "√2 w EA A cos x"),
        (sp.Abs(a) * (b + c), "(b + c) |a|"),
        (a / EA + b / (EI * R) + c / GA, "b/(EI R) + "),
        (a / EA + b / sp.Symbol("EI2"), "b/EI2 + a/EA"),
        (w * sp.cos(x / 2) / 3, "w/3 cos(x/2)"),
        (w * sp.cos(x / R) / 2, "w/2 cos(x/R)"),
        (w * sp.cos(x / R), "w cos(x/R)"),
        (w * sp.cos(x) / R, "(w cos x)/R"),
        (a ** Q(3, 4), "a^(3/4)"),
    ],
)
def test_factors_and_terms_come_in_the_order_of_a_book(value, text):
    assert brief(value, loads=["w"]).startswith(text)


def test_a_sum_alone_over_or_under_a_line_has_no_brackets():
    def kinds(value):
        fraction = Typesetter().exact(value)
        return ["Enclosed" in repr(part) for part in (fraction.top, fraction.bottom)]

    assert kinds((a + b) / (a + c)) == kinds((a + b) / (2 * q * c)) == [False, False]
    assert kinds((a + b) / q / (a + c)) == [False, True]
    assert kinds(q * (a + b) / (a + c)) == [True, False]


@pytest.mark.parametrize(
    ("value", "keys", "text"),
    [
        (Q(1, 17), {"loads": ["q"]}, "1/17"),
        (Q(1000, 3), {}, "333.3"),
        (Q(10**9 - 2, 3), {"fractions": True}, "999999998/3"),
        (Q(10**9, 3), {"fractions": True}, "3.333×10⁸"),
        (Q("1.234567"), {}, "1.235"),
        (sp.Integer(1234567), {"loads": ["q"]}, "1234567"),
        (sp.Integer(10**15), {}, "1×10¹⁵"),
        (a * 100001 / 3, {}, "33330 a"),
        (a / 2, {"decimals": True}, "0.5 a"),
        (3 * a, {"decimals": True}, "3 a"),
        (sp.sqrt(2) + sp.sqrt(3) + sp.sqrt(5), {}, "5.382"),
        (sp.sqrt(2) + sp.sqrt(3), {}, "√2 + √3"),
        (0.5 * sp.pi, {}, "1.571"),
        (q / (2 * 10**9 * a - 5 * 10**9 * b), {}, "5×10⁻¹⁰ q/(a - 2.5 b)"),
        (q / (2 * 10**10 * a + 5 * b), {}, "q/(2×10¹⁰ a + 5 b)"),
    ],
)
def test_a_number_is_rounded_only_where_it_would_be_hard_to_read(value, keys, text):
    assert brief(value, **keys) == text


def test_an_exact_value_keeps_its_sign_and_all_its_sums():
    assert plain(Typesetter().exact(Q(1, 3) / 10**6)) == "1/3000000"
    assert plain(Typesetter().exact(q * (a + b))) == "q (a + b)"
    assert plain(Typesetter(decimals=True).equals(a / 4, 0.5)) == " = 0.25 a = 0.5"
    assert plain(Typesetter().equals(sp.sqrt(2), 2**0.5)) == " = √2 ≈ 1.414"


def test_no_letter_stands_inside_the_sum_that_another_stands_for():
    setter = Typesetter()
    assert plain(setter.brief(q / (a / (b + c) + LONG))) == "q/D1"
    (definition,) = setter.abbreviations()
    assert "a/(b + c)" in plain(definition) and not setter.abbreviations()
    short = Typesetter()
    assert plain(short.brief(q * (a / (b + c) + 1))) == "q (a/(b + c) + 1)"


def test_a_power_of_a_sum_gets_its_letter_sooner_below_the_line_and_a_root_does_not():
    middling = sp.Add(*sp.symbols("first second third fourth"))
    assert brief(q / middling**2) == "q/D1²"
    assert "D" not in brief(middling**2) + brief(q * middling**2) + brief(q / sp.sqrt(middling))
    assert brief(LONG**2) == "D1²"


def test_names_of_results_get_subscripts_only_after_a_single_letter():
    assert name_of_result("w_C") == Scripts(letters("w"), letters("C"))
    assert name_of_result("phi2") == Scripts(letters("φ"), digits(2))
    for name in ("up", "sag_1", "w(B)", "2w", "w_B_1"):
        assert name_of_result(name) == word(name)
    assert indexed("X", "i0").below == Leaf("letters", "i0")


def test_a_slash_after_a_function_or_a_fraction_is_made_safe():
    first, second = letters("a"), letters("b")
    assert plain(Fraction(called("cos", [first]), second)) == "(cos a)/b"
    assert plain(Fraction(joined([second, called("cos", [first])]), second)) == "(b cos a)/b"
    assert plain(Fraction(joined([first, second, first]), second)) == "a b a/b"
    assert plain(Fraction(joined([first, Fraction(first, second)], "·"), second)) == "(a · a/b)/b"


def test_a_letter_with_a_subscript_takes_a_power_or_a_function_without_brackets():
    letter, two = indexed("a", 1), digits(2)
    assert raised(letter, two) == Scripts(letters("a"), digits(1), two)
    assert plain(raised(raised(letter, two), two)) == "(a1²)²"
    assert [plain(called("sin", [each])) for each in (letter, raised(letter, two))] == [
        "sin a1",
        "sin(a1²)",
    ]


@pytest.fixture
def printer():
    return Printer(ExactField(Symbols()), Typesetter())


def test_what_was_given_is_never_shortened_to_a_letter(printer):
    value = q / (a + b)
    assert (
        plain(printer.formula(trees.Given(value)))
        == plain(printer.place(Position(value)))
        == "q/(a + b)"
    )


def test_an_integral_is_divided_by_its_law(printer):
    variable = trees.Variable("x", printer.field.one)
    tree = trees.Integral(
        trees.Running(), variable, trees.Given(a), trees.Given(b), trees.Given(EI)
    )
    assert plain(printer.formula(tree)) == "∫[a to b] (x/EI) dx"


def test_a_stated_value_is_a_decimal_only_where_it_was_rounded(printer):
    third = printer.field.lift(Q(1, 3))
    assert [plain(printer.formula(trees.Stated(third, each))) for each in (False, True)] == [
        "1/3",
        "0.3333",
    ]


def test_a_coefficient_stands_before_its_pi_and_a_first_negative_term_keeps_its_sign(printer):
    assert plain(printer.formula(trees.Constant(3 * sp.pi / 4))) == "3 π/4"
    minus_three = trees.Given(sp.Integer(-3))
    assert plain(printer.formula(trees.Sum((minus_three, trees.Given(a))))) == "-3 + a"


def test_what_is_no_formula_is_not_set(printer):
    with pytest.raises(TypeError, match="is no formula"):
        printer.formula(trees.Tree())


@pytest.mark.parametrize("name", ["EI", "EIy", "EI2"])
def test_bending_comes_first_whatever_the_letters_above_the_line(name):
    for first, second in ((a, b), (b, a)):
        for other in (EA, GA):
            value = first / sp.Symbol(name) + second / other
            assert brief(value) == f"{first}/{name} + {second}/{other}"


def test_a_sum_comes_before_a_function_and_has_no_brackets_under_a_root():
    assert brief(sp.sin(x) ** 2 * (a + b) * sp.log(c)).startswith("(a + b) ")
    assert brief(sp.sin(x) ** 2 * sp.sqrt(a + b)) == "√(a + b) sin² x"
    assert Typesetter().exact(sp.sqrt(a + b)).inner == Typesetter().exact(a + b)
