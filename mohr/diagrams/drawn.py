"""Diagrams that a user has already drawn, given segment by segment without a structure."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Self

import sympy as sp

from mohr.algebra.calculus.functions import Function, Piece, Polynomial, polynomial_in
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field, Symbols, X
from mohr.algebra.notation.inequalities import read_assumption, take_assumption
from mohr.algebra.notation.own_symbols import own_symbols, refuse_contradiction
from mohr.algebra.notation.parse import unitless
from mohr.algebra.notation.spelling import spelt
from mohr.algebra.number import Number
from mohr.diagrams.catalogue import NamedShapes, Part
from mohr.diagrams.diagram import clipped, in_order, overlay
from mohr.diagrams.products import Multiply, Row, Stiffness, by_table
from mohr.diagrams.shapes import Shape
from mohr.errors import InputError, Place, quoted


@dataclass(frozen=True)
class _Segment:
    length: sp.Expr
    shapes: tuple[Shape, ...]
    polynomial: sp.Expr
    stiffness: sp.Expr | None


class Diagram:
    """A moment diagram, built from left to right."""

    def __init__(self) -> None:
        self._segments: list[_Segment] = []
        self._own: dict[sp.Symbol, sp.Symbol] = {}

    def add(
        self,
        length: Any,
        *shapes: Shape,
        ends: Sequence[Any] = (0, 0),
        q: Any = 0,
        polynomial: Any = 0,
        EI: Any = None,
    ) -> Self:
        """The next segment: the sum of all that is given.

        `q` is a uniform load that hangs a parabola of q s²/8 on the chord between the `ends`.
        In `polynomial`, x runs from the start of this segment.
        """
        with Place(f"segment {len(self._segments) + 1}"):
            if isinstance(ends, str) or not hasattr(ends, "__len__") or len(ends) != 2:
                raise InputError("ends needs two ordinates; write ends=(left, right)")
            for shape in shapes:
                if not isinstance(shape, Shape):
                    raise InputError(f"{quoted(shape)} is no shape; take one from mohr.shapes")
                self._own |= shape._own
            s, left, right, load, function = map(unitless, (length, *ends, q, polynomial))
            stiffness = None if EI is None else unitless(EI)
            constants = [s, left, right, load, stiffness or s]
            if any(value.has(X) for value in constants) or not function.is_polynomial(X):
                raise InputError("x may stand only in a polynomial; give the others as constants")
            if s.is_zero:
                raise InputError("the length is zero; give a positive one")
        function += left + (right - left) * X / s + load * X * (s - X) / 2
        self._own |= own_symbols(length, *ends, q, polynomial, EI)
        self._segments.append(_Segment(s, shapes, function, stiffness))
        return self


def field_for(
    own: Mapping[sp.Symbol, sp.Symbol],
    stiffnesses: Sequence[sp.Expr],
    values: Mapping[Any, Any] | None,
    assume: Sequence[str] | str,
) -> ExactField:
    numbers = {spelt(str(name)): unitless(value) for name, value in (values or {}).items()}
    for name, number in numbers.items():
        if number.free_symbols:
            raise InputError(f"the value of {name} holds a symbol; give a number")
        refuse_contradiction(own, name, number)
    names = frozenset(s.name for value in stiffnesses for s in value.free_symbols)
    field = ExactField(Symbols(numbers, stiffnesses=names, own=own))
    for text in [assume] if isinstance(assume, str) else assume:
        for assumption in read_assumption(text, unitless):
            take_assumption(field, assumption)
    return field


def positive(field: Field, value: sp.Expr, what: str) -> Number:
    number = field.lift(value)
    if not field.usable(number) or not field.assume(number):
        raise InputError(f"the {what} {field.text(number)} is not positive; give a positive one")
    return number


class Drawing:
    """Several drawn diagrams on one axis, with the stiffness that they give between them."""

    def __init__(
        self,
        diagrams: Sequence[Diagram],
        values: Mapping[Any, Any] | None,
        assume: Sequence[str] | str,
    ) -> None:
        if not all(isinstance(d, Diagram) and d._segments for d in diagrams):
            raise InputError("a diagram is empty; build each with mohr.Diagram().add(length, ...)")
        given = [s.stiffness for d in diagrams for s in d._segments if s.stiffness is not None]
        own = {plain: symbol for d in diagrams for plain, symbol in d._own.items()}
        self.field = field = field_for(own, given or [sp.Symbol("EI")], values, assume)
        self._laid = [list(self._lay(diagram)) for diagram in diagrams]
        ends = [laid[-1][1] for laid in self._laid]
        if other := next((end for end in ends if not field.same(end, ends[0])), None):
            raise InputError(
                f"the diagrams are {field.text(ends[0])} and {field.text(other)} long; add a "
                "segment without shapes where one of them is zero"
            )
        self._stretches = self._stiffnesses(bool(given))
        field.seal()

    def _lay(self, diagram: Diagram) -> Iterator[tuple[Number, Number, _Segment]]:
        start = self.field.zero
        for segment in diagram._segments:
            end = start + positive(self.field, segment.length, "length")
            yield start, end, segment
            start = end

    def _stiffnesses(self, given: bool) -> list[tuple[Number, Number, Number]]:
        field = self.field
        if not given:
            return [(field.zero, self._laid[0][-1][1], field.lift(sp.Symbol("EI")))]
        stated = [
            (start, end, positive(field, segment.stiffness, "stiffness"))
            for laid in self._laid
            for start, end, segment in laid
            if segment.stiffness is not None
        ]
        ends = [field.zero, self._laid[0][-1][1]]
        cuts = in_order(field, [*ends, *(x for stretch in stated for x in stretch[:2])])
        stretches: list[tuple[Number, Number, Number]] = []
        for start, end in zip(cuts, cuts[1:], strict=False):  # noqa: RUF007
            found = [v for a, b, v in stated if field.order(a, start) <= 0 <= field.order(b, end)]
            if not found or not all(field.same(value, found[0]) for value in found):
                raise InputError(
                    f"from {field.text(start)} to {field.text(end)} the diagrams give "
                    f"{'different values of' if found else 'no'} EI; give it once for each stretch"
                )
            if stretches and field.same(stretches[-1][2], found[0]):
                start = stretches.pop()[0]
            stretches.append((start, end, found[0]))
        return stretches

    def _pieces(self, number: int, whole: Sequence[tuple[Number, Number]]) -> list[Piece[Function]]:
        """Named shapes are kept on the segments listed as `whole`; elsewhere a peak is cut."""
        field, pieces = self.field, list[Piece[Function]]()
        for start, end, segment in self._laid[number]:
            length = end - start
            parts: tuple[Part, ...] = tuple(shape._part(field) for shape in segment.shapes)
            own = polynomial_in(field, segment.polynomial, X).on(field.zero, length)
            keeps = any(field.same(a, start) and field.same(b, end) for a, b in whole)
            if parts and not own and keeps:
                pieces.append(Piece(start, end, NamedShapes(parts)))
                continue
            layers: list[list[Piece[Function]]] = [[*part.pieces(field)] for part in parts]
            layers.insert(0, [Piece(field.zero, field.one, own)])
            for piece in reduce(self._added, layers):
                assert isinstance(piece.value, Polynomial)
                function: Function = piece.value.on(-start / length, 1 / length)
                pieces.append(
                    Piece(start + piece.start * length, start + piece.end * length, function)
                )
        return pieces

    def _added(
        self, first: list[Piece[Function]], second: list[Piece[Function]]
    ) -> list[Piece[Function]]:
        segments = overlay(self.field, first, second)
        return [Piece(start, end, a.value + b.value) for start, end, a, b in segments]

    def rows(self, first: int, second: int, multiply: Multiply = by_table) -> list[Row]:
        field = self.field
        shared = [
            (a, b)
            for a, b, one in self._laid[first]
            for c, d, other in self._laid[second]
            if multiply is by_table and field.same(a, c) and field.same(b, d)
            if _in_table(one) and _in_table(other) and self._uniform(a, b)
        ]
        pair = [self._pieces(number, shared) for number in (first, second)]
        rows = []
        for start, end, stiffness in self._stretches:
            parts = [self._between(pieces, start, end) for pieces in pair]
            rows += multiply(field, "", "M", parts[0], parts[1], Stiffness(stiffness))
        return rows

    def _uniform(self, start: Number, end: Number) -> bool:
        order = self.field.order
        return any(order(a, start) <= 0 <= order(b, end) for a, b, _ in self._stretches)

    def _between(
        self, pieces: list[Piece[Function]], start: Number, end: Number
    ) -> list[Piece[Function]]:
        return [
            piece if isinstance(piece.value, NamedShapes) else cut
            for piece in pieces
            for cut in clipped(self.field, [piece], start, end)
        ]


def _in_table(segment: _Segment) -> bool:
    """Whether the segment is its named shapes alone, or one piece of at most a cubic."""
    if segment.shapes:
        return bool(segment.polynomial.is_zero)
    return bool(sp.degree(segment.polynomial, X) <= 3)
