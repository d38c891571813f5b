"""Reads a position on a member: an end node, a distance, or on a circular arc an angle.

Loads, queries and influence lines all read their positions here.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import sympy as sp

from mohr.algebra.notation.angles import UNIT_WORDS, AngleTerm, angle_terms
from mohr.algebra.notation.printing import typed
from mohr.errors import InputError, quoted
from mohr.model.demands import Demand, Must, refuse_broken
from mohr.model.geometry import distance, lengths_in
from mohr.model.parts import Arc, Member, Structure, Triple
from mohr.model.units import LENGTH, NUMBER, Dimension
from mohr.model.values import GEOMETRY, Values


class Position(NamedTuple):
    distance: sp.Expr  # from the first node
    given_as: Dimension = LENGTH
    demands: tuple[Demand, ...] = ()  # what the values must keep for it to be read so


class AskedPosition(NamedTuple):
    """Where a question is asked: at a distance, or at an end that was named by its node."""

    distance: sp.Expr | None = None
    end: int | None = None  # 0 for the first node, 1 for the second


def read_position(
    given: object, member: Member, nodes: Mapping[str, Triple], values: Values
) -> Position:
    """A distance from the member's first node; on an arc it may be given as an angle."""
    units = {word: size for word, size in UNIT_WORDS.items() if not values.knows(word)}
    terms = angle_terms(given, bool(values.units), {*values.given_as_angles, *units})
    if not terms:
        return Position(values.plain(given, LENGTH))
    in_radians = {sp.Symbol(word): size for word, size in units.items()}
    if not isinstance(member.curve, Arc):
        values.refuse_angle(given, terms, LENGTH)
        return Position(values.plain(given, LENGTH).xreplace(in_radians))
    points = [member.curve.centre, *(nodes[node] for node in member.nodes)]
    return _on_arc(given, terms, points, values, in_radians)


def _on_arc(
    given: object,
    terms: Sequence[AngleTerm],
    points: Sequence[Triple],
    values: Values,
    in_radians: Mapping[sp.Symbol, sp.Expr],
) -> Position:
    """`points` are the arc's centre and its ends. R*30° is a length, and 30° an angle."""
    radius = distance(points[0], points[1])
    lengths = {name for point in points for value in point for name in lengths_in(value)}
    values.refuse_angle_twice(given, terms, values.angles)
    without_length = [term for term in terms if not values.holds_length(term, lengths)]
    if not without_length:
        return Position(values.plain(given, LENGTH).xreplace(in_radians))
    if all(term.factors for term in without_length):
        demand = _radius_demand(given, without_length, radius, in_radians)
        return Position(values.plain(given, LENGTH).xreplace(in_radians), LENGTH, (demand,))
    if len(without_length) < len(terms):
        raise InputError(f"{quoted(given)} adds an angle to a length; give it all as one of them")
    return Position(radius * values.plain(given, NUMBER).xreplace(in_radians), NUMBER)


def _radius_demand(
    given: object,
    terms: Sequence[AngleTerm],
    radius: sp.Expr,
    in_radians: Mapping[sp.Symbol, sp.Expr],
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


def read_asked_position(given: object, member: str, structure: Structure) -> AskedPosition:
    """The position of a question about a finished model, where an end node's name serves too."""
    if isinstance(given, str):
        end = _end_named(given.strip(), member, structure)
        if end is not None:
            return AskedPosition(end=end)
    position = read_position(given, structure.members[member], structure.nodes, structure.values)
    refuse_broken(position.demands, structure.symbols.values)
    structure.values.refuse_run_together(position.distance.free_symbols)
    return AskedPosition(position.distance)


def _end_named(text: str, member: str, structure: Structure) -> int | None:
    """The end that "B" or "node B" names. None for a text that is a distance."""
    ends = structure.members[member].nodes
    node = text if text in ends else text.removeprefix("node ").strip()
    if node in ends:
        if node == text and _could_be_distance(text, member, structure):
            as_distance = f"{text}.0" if text.isdigit() else f"1*{text}"
            raise InputError(
                f"{text} is ambiguous: it is an end node of {member} and a distance along it; "
                f'write "node {text}" or {as_distance}'
            )
        return ends.index(node)
    if text in structure.nodes and not text.isdigit():
        if text not in {"x", *structure.values.named(GEOMETRY)}:
            raise InputError(
                f"{text} is not an end of {member}; name {ends[0]} or {ends[1]}, or give a distance"
            )
    return None


def _could_be_distance(node: str, member: str, structure: Structure) -> bool:
    """Whether an end node's name also reads as another position on the member."""
    is_number = node.isascii() and node.isdigit()
    if not is_number and node not in structure.values.named(GEOMETRY):
        return False
    ends = structure.members[member].nodes
    first, second = (structure.nodes[name] for name in ends)
    chord_squared = sp.Add(*((b - a) ** 2 for a, b in zip(first, second, strict=True)))
    along = structure.values.plain(node, LENGTH)
    if sp.expand(along**2 - chord_squared * ends.index(node)) == 0:
        return False  # both readings are the same place
    if not along.is_number:
        return True
    numbers = {sp.Symbol(name): value for name, value in structure.symbols.values.items()}
    chord_squared = chord_squared.xreplace(numbers)
    if not chord_squared.is_number:
        return False  # beside a length that is a symbol without a value, a number is no distance
    return bool(structure.members[member].curve or along**2 <= chord_squared)
