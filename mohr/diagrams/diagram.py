"""A diagram: one function on each piece of a member."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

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
            if side > 0:
                low = middle + 1
            else:
                high = middle
        else:
            ordered.insert(low, position)
    return ordered


class Overlap(NamedTuple):
    """A segment on which neither of two diagrams breaks, with the piece of each."""

    start: Number
    end: Number
    first: Piece[Function]
    second: Piece[Function]


def overlay(field: Field, first: Diagram, second: Diagram) -> Iterator[Overlap]:
    """Cuts the member wherever either diagram breaks. Nothing, if one is zero throughout."""
    if not (first and second):
        return
    m = n = 0
    start = first[0].start
    while m < len(first) and n < len(second):
        a, b = first[m], second[n]
        side = _order_of_ends(field, first, second, m, n)
        end = a.end if side <= 0 else b.end
        yield Overlap(start, end, a, b)
        start = end
        if side <= 0:
            m += 1
        if side >= 0:
            n += 1


def _order_of_ends(field: Field, first: Diagram, second: Diagram, m: int, n: int) -> int:
    """Of first[m] and second[n]. A last piece ends with the member, so no order need be known."""
    second_is_last = n + 1 == len(second)
    if m + 1 == len(first):
        return 0 if second_is_last else 1
    if second_is_last:
        return -1
    return field.order(first[m].end, second[n].end)


def merged(field: Field, pieces: Iterable[Piece[Function]]) -> Diagram:
    """The diagram of these pieces, with neighbours joined that have the same function."""
    kept: list[Piece[Function]] = []
    for piece in pieces:
        if kept and all(map(field.is_zero, piece.value - kept[-1].value)):
            kept[-1] = Piece(kept[-1].start, piece.end, kept[-1].value)
        else:
            kept.append(piece)
    return kept if any(piece.value for piece in kept) else ()


def plus_function(diagram: Diagram, function: Function, length: Number) -> Diagram:
    """The diagram with one function added all along a member of this length."""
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
    """The ordinate: at a jump the value just after, at the member's end just before."""
    diagram = occupied(field, diagram)
    if not diagram:
        return field.zero
    for piece in diagram[:-1]:
        is_before_end = field.order(position, piece.end) < 0
        # Two symbols with equal [values] are one place, whichever order was taken for them.
        if is_before_end and not field.vanishes_at_values(position - piece.end):
            return piece.value.at(position) + field.zero
    return diagram[-1].value.at(position) + field.zero


def end_value(field: Field, diagram: Diagram, end: int) -> Number:
    """The ordinate just inside the member's first (0) or second (1) end."""
    if not diagram:
        return field.zero
    pieces = occupied(field, diagram)
    if end:
        return pieces[-1].value.at(diagram[-1].end) + field.zero
    return pieces[0].value.at(diagram[0].start) + field.zero


def clipped(field: Field, diagram: Diagram, start: Number, end: Number) -> Diagram:
    """The part between two positions."""
    pieces = []
    for piece in diagram:
        if field.order(piece.end, start) > 0 and field.order(piece.start, end) < 0:
            first = piece.start if field.order(piece.start, start) > 0 else start
            last = piece.end if field.order(piece.end, end) < 0 else end
            pieces.append(Piece(first, last, piece.value))
    return pieces
