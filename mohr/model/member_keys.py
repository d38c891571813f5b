"""Reads the keys of a member, or of [defaults], each by itself."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp

from mohr.algebra.field import X
from mohr.errors import InputError, Place
from mohr.model.demands import Must
from mohr.model.keys import Vocabulary, says, sized, switch
from mohr.model.parts import Triple, as_triple
from mohr.model.sections import Section, read_section
from mohr.model.units import (
    AREA,
    FORCE,
    LENGTH,
    NUMBER,
    PER_LENGTH,
    RIGIDITY,
    SECOND_MOMENT,
    STRESS,
    Dimension,
)
from mohr.model.values import GEOMETRY, LOAD, STIFFNESS, Values

N = sp.Symbol("N")  # the axial force in a nonlinear law
RIGID = sp.oo
# The stiffnesses and their factors.
_DIMENSIONS: dict[str, Dimension] = {
    **dict.fromkeys(("EI", "EIy", "EIz", "GIt"), RIGIDITY),
    **dict.fromkeys(("EA", "GAs"), FORCE),
    **dict.fromkeys(("E", "G"), STRESS),
    **dict.fromkeys(("I", "Iy", "Iz", "It"), SECOND_MOMENT),
    **dict.fromkeys(("A", "As"), AREA),
    "k": PER_LENGTH,
}
_FACTORS = ("E", "G", "I", "Iy", "Iz", "It", "A", "As")
_OTHERS = "section release centre turn z_axis strain elongation parabola secant gap nu"
KEYS = Vocabulary(
    "key",
    ["nodes", "kind", *_DIMENSIONS, *_OTHERS.split()],
    GJ="GIt",
    J="It",
    center="centre",
    releases="release",
)
_KINDS = Vocabulary("kind", "beam bar spring cable", truss="bar")
_PARABOLA = Vocabulary("key", "rise crown", f="rise", vertex="crown")
_TURNS = Vocabulary("turn", "ccw cw", clockwise="cw", anticlockwise="ccw", counterclockwise="ccw")


@dataclass
class Given:
    """What a member's own keys, or the defaults, give. None is what they leave open."""

    keys: frozenset[str] = frozenset()
    # By key, all that are one value: stiffnesses and their factors, nu, gap and the laws.
    scalars: dict[str, sp.Expr] = field(default_factory=dict)
    kind: str | None = None
    section: Section | None = None
    centre: tuple[sp.Expr, ...] | None = None
    turn: str | None = None
    z_axis: Triple | None = None
    parabola: tuple[sp.Expr, ...] | None = None  # its rise, or the x and y of its crown
    secant: bool | None = None


def read_given(table: Mapping[str, object], values: Values) -> Given:
    """All but `nodes` and `release`, which mean nothing without their member."""
    keys = [key for key in table if key not in ("nodes", "release")]
    given = Given(frozenset(keys))
    for key in keys:
        with Place.of_key(key):
            _read_into(given, key, table[key], values)
    return given


def _read_into(given: Given, key: str, value: object, values: Values) -> None:
    match key:
        case "kind":
            given.kind = _KINDS.word(value)
        case "section":
            given.section = read_section(value, values)
        case "centre":
            given.centre = tuple(map(values.coordinate, sized(value, (2, 3), "[x, y]")))
        case "turn":
            given.turn = _TURNS.word(value)
        case "z_axis":
            given.z_axis = _direction(value, values)
        case "parabola":
            given.parabola = _parabola(value, values)
        case "secant":
            given.secant = switch(value)
        case _:
            given.scalars[key] = _scalar(key, value, values)


def _direction(given: object, values: Values) -> Triple:
    parts = sized(given, (3,), "[x, y, z]")
    return as_triple([values.read(part, None, GEOMETRY) for part in parts])


def _parabola(given: object, values: Values) -> tuple[sp.Expr, ...]:
    table = _PARABOLA.table(given)
    if len(table) != 1:
        raise InputError("give its rise or its crown, as { rise = 2 } or { crown = [5, 2] }")
    sizes = [table["rise"]] if "rise" in table else sized(table["crown"], (2,), "[x, y]")
    return tuple(values.read(size, LENGTH, GEOMETRY) for size in sizes)


def _scalar(key: str, given: object, values: Values) -> sp.Expr:
    if key == "gap":
        gap = values.read(given, LENGTH, LOAD)  # like a misfit, it may be zero
        values.require(gap, "the gap is negative", "give zero or more", Must.NOT_BE_NEGATIVE)
        return gap
    if key == "nu":
        return _poisson(given, values)
    if key == "strain":
        return _law(given, NUMBER, values)
    if key == "elongation":
        return _law(given, LENGTH, values)
    return _stiffness(key, given, values)


def _poisson(given: object, values: Values) -> sp.Expr:
    nu = values.read(given, NUMBER, LOAD)  # like a load, it may be negative
    broken = "Poisson's ratio is not above -1 and up to 0.5"
    remedy = "give one such as 0.3"
    values.require(1 + nu, broken, remedy)
    values.require(sp.S.Half - nu, broken, remedy, Must.NOT_BE_NEGATIVE)
    return nu


def _law(given: object, wanted: Dimension, values: Values) -> sp.Expr:
    """A bar's strain or a spring's elongation, as a formula in N."""
    law = values.plain(given, wanted)
    if not law.has(N):
        raise InputError("the law does not hold N; write it in the axial force N")
    if law.has(X):
        raise InputError("a law does not vary with x; cut the bar into several")
    values.note(law, STIFFNESS, but={N})
    return law


def _stiffness(key: str, given: object, values: Values) -> sp.Expr:
    """A stiffness, or a factor of one."""
    if says("rigid", given):
        return RIGID
    value = values.read(given, _DIMENSIONS[key], STIFFNESS, along=key != "k")
    if key == "k" and value.has(X):
        raise InputError("a spring's k does not vary with x; give one value")
    # Each member judges a whole stiffness in symbols, and whatever varies along it.
    if value.is_number or (key in _FACTORS and not value.has(X)):
        broken = f"the stiffness {key} is not positive"
        values.require(value, broken, 'give a positive one, or "rigid"')
    return value
