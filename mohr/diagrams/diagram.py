"""A diagram: one function on each piece of a member."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from mohr.algebra.calculus.functions import Function, Piece
from mohr.algebra.field import Field
from mohr.algebra.number import Number

# The pieces cover the whole member; a diagram that is zero throughout has none.
Diagram: TypeAlias = Sequence[Piece[Function]]


def in_order(field: Field, positions: Iterable[Number]) -> list[Number]:
    """The distinct positions, first to last."""
    ordered: list[Number] = []
    for position in positions:
        low, high = 0, len(ordered)
        while low < high:
            middle = (low + high) // 2
            side = field.order(position, ordered[middle])
            if not side:
                break
            low, high = (middle + 1, high) if side > 0 else (low, middle)
        else:
            ordered.insert(low, position)
    return ordered


def overlay(
    field: Field, first: Diagram, second: Diagram
) -> Iterator[tuple[Number, Number, Piece[Function], Piece[Function]]]:
    """The segments on which neither diagram breaks, with the piece of each."""
    m = n = 0
    start = first[0].start
    while m < len(first) and n < len(second):
        a, b = first[m], second[n]
        a_last, b_last = m + 1 == len(first), n + 1 == len(second)
        # A last piece ends with the member, so nothing need be known of its order.
        side = a_last - b_last if a_last or b_last else field.order(a.end, b.end)
        end = a.end if side <= 0 else b.end
        yield start, end, a, b
        start, m, n = end, m + (side <= 0), n + (side >= 0)


def merged(field: Field, pieces: Iterable[Piece[Function]]) -> Diagram:
    """Cut only where the function changes."""
    kept: list[Piece[Function]] = []
    for piece in pieces:
        if kept and all(map(field.is_zero, piece.value - kept[-1].value)):
            kept[-1] = Piece(kept[-1].start, piece.end, kept[-1].value)
        else:
            kept.append(piece)
    return kept if any(piece.value for piece in kept) else ()


def plus_function(diagram: Diagram, function: Function, length: Number) -> Diagram:
    if not function:
        return diagram
    pieces = [Piece(p.start, p.end, p.value + function) for p in diagram]
    pieces = pieces or [Piece(length * 0, length, function)]
    return pieces if any(piece.value for piece in pieces) else ()


def occupied(field: Field, diagram: Diagram) -> Diagram:
    """Without the pieces that [values] shrink to nothing, as a = l does to that from a to l."""
    if len(diagram) < 2 or not (field.exact and field.values):
        return diagram
    return [piece for piece in diagram if not field.vanishes_at_values(piece.end - piece.start)]


def value_at(field: Field, diagram: Diagram, position: Number) -> Number:
    """At a jump the value just after; at the member's end just before."""
    diagram = occupied(field, diagram)
    for piece in diagram[:-1]:
        # Two symbols with equal [values] are one place, whichever order was taken for them.
        if field.order(position, piece.end) < 0 and not field.vanishes_at_values(
            position - piece.end
        ):
            return piece.value.at(position) + field.zero
    return diagram[-1].value.at(position) + field.zero if diagram else field.zero


def end_value(field: Field, diagram: Diagram, end: int) -> Number:
    """Just inside the member's first (0) or second (1) end."""
    if not diagram:
        return field.zero
    place = diagram[-1].end if end else diagram[0].start
    return occupied(field, diagram)[-end].value.at(place) + field.zero


def clipped(field: Field, diagram: Diagram, start: Number, end: Number) -> Diagram:
    """The part between two positions."""
    return [
        Piece(
            piece.start if field.order(piece.start, start) > 0 else start,
            piece.end if field.order(piece.end, end) < 0 else end,
            piece.value,
        )
        for piece in diagram
        if field.order(piece.end, start) > 0 and field.order(piece.start, end) < 0
    ]
