"""Reads a position on a member: a distance, or on a circular arc an angle."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.notation.angles import UNIT_WORDS, AngleTerm, angle_terms
from mohr.algebra.notation.printing import typed
from mohr.errors import InputError, quoted
from mohr.model.demands import Demand, Must
from mohr.model.geometry import distance, lengths_in
from mohr.model.parts import Arc, Member, Triple
from mohr.model.units import LENGTH, NUMBER, Dimension
from mohr.model.values import Values


class Position(NamedTuple):
    distance: sp.Expr  # from the first node
    given_as: Dimension = LENGTH
    demands: tuple[Demand, ...] = ()  # what the values must keep for it to be read so


def read_position(
    given: Any, member: Member, nodes: Mapping[str, Triple], values: Values
) -> Position:
    units = {word: size for word, size in UNIT_WORDS.items() if not values.knows(word)}
    terms = angle_terms(given, bool(values.units), {*values.given_as_angles, *units})
    if not terms:
        return Position(values.plain(given, LENGTH))
    in_radians = {sp.Symbol(word): size for word, size in units.items()}
    if not isinstance(member.curve, Arc):
        values.refuse_angle(given, terms, LENGTH)
        return Position(values.plain(given, LENGTH).xreplace(in_radians))
    points = member.curve.centre, *(nodes[node] for node in member.nodes)
    radius = distance(points[0], points[1])
    lengths = {name for point in points for value in point for name in lengths_in(value)}
    values.refuse_angle_twice(given, terms, values.angles)
    unsettled = [term for term in terms if not values.holds_length(term, lengths)]
    if all(term.factors for term in unsettled):
        demands = (_radius_demand(given, unsettled, radius, in_radians),) if unsettled else ()
        return Position(values.plain(given, LENGTH).xreplace(in_radians), LENGTH, demands)
    if len(unsettled) < len(terms):
        raise InputError(f"{quoted(given)} adds an angle to a length; give it all as one of them")
    return Position(radius * values.plain(given, NUMBER).xreplace(in_radians), NUMBER)


def _radius_demand(
    given: Any, terms: Sequence[AngleTerm], radius: sp.Expr, in_radians: Mapping[sp.Symbol, sp.Expr]
) -> Demand:
    """R*30° is a length if R is the radius, and n*15° may as well be an angle."""
    whole = sp.factor(sp.Add(*(term.size for term in terms)).xreplace(in_radians))
    symbols = {sp.Symbol(name) for term in terms for name in term.factors}
    angle, factor = whole.as_independent(*symbols, as_Add=False)
    unit, size = ("deg", sp.pi / 180) if whole.has(sp.pi) else ("rad", sp.S.One)
    return Demand(
        factor - radius,
        f"{quoted(given)} is ambiguous, since {typed(factor)} is not known to be the radius",
        f'write "({typed(whole / size)})*{unit}" for an angle, or "{typed(angle * factor)}" for a '
        "length along the arc",
        Must.BE_ZERO,
        radius,
    )
