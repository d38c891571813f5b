"""Dimensions and units, held against their definitions."""

from decimal import Decimal

import pint
import pytest
import sympy as sp
from helpers import cantilever, refused

from mohr.algebra.notation.parse import expression
from mohr.model import units
from mohr.model.polynomials import possible_dimensions
from mohr.model.units import Units, dimension_of, quantity_text
from mohr.model.values import Values, run_together

KN_M = Units("kN", "m")
KNOWN = {"l": (0, 1, 0), "F": (1, 0, 0), "n": (0, 0, 0)}


def read(text):
    return expression(text, with_units=True)


@pytest.mark.parametrize(
    ("name", "text", "size", "label"),
    [
        ("NUMBER", "3 m/cm", 300, ""),
        ("LENGTH", "3 inch", "0.0762", "m"),
        ("FORCE", "3 MN", 3000, "kN"),
        ("MOMENT", "3 N*cm", "3e-5", "kN m"),
        ("PER_LENGTH", "3 N/cm", "0.3", "kN/m"),
        ("STRESS", "3 MPa", 3000, "kN/m^2"),
        ("PER_VOLUME", "3 N/cm^3", 3000, "kN/m^3"),
        ("AREA", "3 cm^2", "3e-4", "m^2"),
        ("SECOND_MOMENT", "3 cm^4", "3e-8", "m^4"),
        ("RIGIDITY", "3 N*cm^2", "3e-7", "kN m^2"),
        ("TEMPERATURE", "3 K", 3, "K"),
        ("PER_DEGREE", "3/(1 K)", 3, "1/K"),
    ],
)
def test_each_dimension_takes_its_own_units(name, text, size, label):
    dimension = getattr(units, name)
    assert Values(KN_M).plain(text, dimension) == sp.Rational(size)
    assert KN_M.label(dimension) == label
    with refused("dimension of kN^2,", f"where {label or 'no unit'} is needed"):
        Values(KN_M).plain("3 kN^2", dimension)


def test_units_of_temperature_and_of_results():
    assert Units("N", "m", "degF").convert(read("5 K")) == 9
    with refused("would be kelvins"):
        KN_M.convert(read("5 degF"))
    assert KN_M.per("N*mm", units.MOMENT) == 10**6
    assert KN_M.per("deg", units.NUMBER) == 180 / sp.pi
    for unit, dimension, own in [
        ("kN", (0, 1, 0), "m"),
        ("deg", (0, 1, 0), "m"),
        ("m", (0, 0, 0), "rad"),
    ]:
        with refused(f"no unit for a result in {own};"):
            KN_M.per(unit, dimension)
    assert Units.read({"force": "KN", "length": "µm", "temperature": "°C"}) == Units(
        "kN", "um", "degC"
    )
    with refused("force is missing"):
        Units.read({})
    with refused("deflection", "no unit for it", "m or mm"):
        Units.read({"force": "N", "length": "m", "deflection": "kN"})


@pytest.mark.parametrize(
    ("unit", "text"),
    [
        ("kN/cm**2", "30000 kN/m^2"),
        ("furlong**2", "3*(660*1200/3937)^2 m^2"),
        ("dyne/angstrom**2", "3e12 kN/m^2"),
        ("dyne**2", "3e-16 kN^2"),
        ("1/degree_Rankine", "5.4/(1 K)"),
        ("kN/degree", "(540/pi) kN"),
        ("degree", "pi/60"),
    ],
)
def test_a_quantity_keeps_its_size_and_dimension_as_a_text(unit, text):
    found = read(quantity_text(units._registry().Quantity(Decimal(3), unit)))
    assert dimension_of(found, {}) == dimension_of(read(text), {})
    assert float(KN_M.convert(found) / KN_M.convert(read(text))) == pytest.approx(1, rel=1e-12)


def test_a_quantity_of_another_kind_is_refused():
    for unit, words in [
        ("lb", "is a mass"),
        ("second", "no unit of force"),
        ("ampere", "no unit of"),
    ]:
        with refused(words):
            quantity_text(units._registry().Quantity(Decimal(3), unit))


def test_a_formula_has_the_dimension_of_its_parts():
    expected = {
        "F*l^2 + 3": (1, 2, 0),
        "sqrt(F/l)": (sp.S.Half, -sp.S.Half, 0),
        "abs(l - 2 m)": (0, 1, 0),
        "l*sin(n)": (0, 1, 0),
        "2^n": (0, 0, 0),
        "l + u": (0, 1, 0),
        "l*u": None,
        "u + 2": None,
    }
    assert {text: dimension_of(read(text), KNOWN) for text in expected} == expected
    for text in ("sin(l)", "n^l", "l^n"):
        with refused("holds a unit"):
            dimension_of(read(text), KNOWN)
    with refused("different dimensions"):
        dimension_of(read("l + F"), KNOWN)


@pytest.mark.parametrize(
    ("text", "powers"),
    [
        ("F*x", {1}),
        ("F*x^2", {2}),
        ("F*x/10", {0, 1}),
        ("F*(x/10)^3", {0, 1, 2, 3}),
        ("F/(2*x^2)", {0, -1, -2}),
        ("F*(x/10)^13", {0, 13}),
        ("F/(2*x^13)", {0, -13}),
        ("F*x/(10 m)", {0}),
        ("2*F*x/(10 m)", {0}),
        ("2*F*x/l", {0}),
        ("2*F*x/n", {0, 1}),
        ("2*F*x*l", {1, 2}),
        ("(2 kN)*x", {1}),
        ("(2 kN)*x/10", {0, 1}),
        ("F*x/10*(2 m)", {1, 2}),
        ("F*(1 + x)", {0, 1}),
        ("F*(l + x + 2)", {1}),
        ("F*abs(x - l)", {1}),
        ("F*sin(x)", {0}),
        ("F*sin(x/l)", {0}),
        ("F*2^(x/l)", {0}),
        ("F*x*u", None),
        ("F*(u + x)", None),
    ],
)
def test_a_plain_number_may_be_the_length_that_x_is_measured_by(text, powers):
    expected = powers and {(1, power, 0) for power in powers}
    assert possible_dimensions(read(text), text, KNOWN) == expected


def test_formulas_in_x_that_no_reading_saves():
    for text, words in [("F*x + l", "different dimensions"), ("sin(F*x)", "holds a unit")]:
        with refused(words):
            possible_dimensions(read(text), text, KNOWN)
    value = read("F*x")
    assert possible_dimensions(value, value, KNOWN) == {(1, 0, 0), (1, 1, 0)}  # no text shows how
    assert possible_dimensions(value, "F*x", KNOWN | {"x": (1, 0, 0)}) == {(2, 0, 0)}


def test_a_later_value_takes_away_the_unit_of_an_earlier():
    values = Values(KN_M)
    for earlier in ("2 kN", "30 deg"):
        values.number("a", earlier)
        with refused():
            values.plain("a", units.LENGTH)
        values.number("a", 2)
        assert values.plain("a", units.LENGTH) == sp.Symbol("a")
    with refused("holds a symbol"):
        values.number("a", "2*b")


def test_a_word_is_split_only_into_other_symbols():
    names = ["q", "l", "a", "ab", "E", "I", "p", "i", "e", "t", "ql"]
    assert run_together("qlab", names) in (["q", "l", "ab"], ["ql", "ab"])
    assert run_together("ql", names) == ["q", "l"]
    for word in ("q", "qz", "zq", "EI", "eta"):
        assert run_together(word, names) is None


def test_a_symbol_may_play_several_roles():
    values = Values()
    values.read("F*a*cos(t)", None, "load")
    values.read("a + b", None, "geometry")
    assert values.named("load") == {"F", "a", "t"} and values.named("load", only=True) == {"F"}
    values.read("x", None, "geometry")
    values.number("c", 2)
    assert [values.knows(name) for name in "xcd"] == [True, True, False] and not values.runs


def test_a_quantity_is_saved_in_its_own_units(tmp_path):
    quantity = pint.get_application_registry().Quantity
    model = cantilever(4).units(force="N", length="m")
    model.load(node="B", Fy=quantity(5, "lbf")).save(tmp_path / "m.toml")
    text = (tmp_path / "m.toml").read_text("utf-8")
    assert '"(5) lbf"' in text
