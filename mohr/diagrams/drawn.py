"""Diagrams that a user has already drawn, given segment by segment without a structure."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise, product
from typing import Self, TypeAlias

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
from mohr.diagrams.shapes import Shape, Value
from mohr.errors import InputError, Place, quoted

Values: TypeAlias = Mapping[str, Value] | Mapping[sp.Symbol, Value]
_EI = sp.Symbol("EI")  # the stiffness where the diagrams give none


@dataclass(frozen=True)
class _Segment:
    """What one call of `add` gave. The diagram there is its shapes plus its polynomial."""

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
        length: Value,
        *shapes: Shape,
        ends: Sequence[Value] = (0, 0),
        q: Value = 0,
        polynomial: Value = 0,
        EI: Value | None = None,
    ) -> Self:
        """The next segment: the sum of all that is given.

        `q` is a uniform load that hangs a parabola of q s²/8 on the chord between the `ends`.
        In `polynomial`, x runs from the start of this segment.
        """
        with Place(f"segment {len(self._segments) + 1}"):
            _check_kinds(ends, shapes)
            s, left, right, load, function = map(unitless, (length, *ends, q, polynomial))
            stiffness = None if EI is None else unitless(EI)
            constants = [s, left, right, load, stiffness or s]
            if any(value.has(X) for value in constants) or not function.is_polynomial(X):
                raise InputError("x may stand only in a polynomial; give the others as constants")
            if s.is_zero:
                raise InputError("the length is zero; give a positive one")
        function += left + (right - left) * X / s + load * X * (s - X) / 2
        for shape in shapes:
            self._own |= shape._own
        self._own |= own_symbols(length, *ends, q, polynomial, EI)
        self._segments.append(_Segment(s, shapes, function, stiffness))
        return self


def _check_kinds(ends: Sequence[Value], shapes: Sequence[object]) -> None:
    if isinstance(ends, str) or not hasattr(ends, "__len__") or len(ends) != 2:
        raise InputError("ends needs two ordinates; write ends=(left, right)")
    for shape in shapes:
        if not isinstance(shape, Shape):
            raise InputError(f"{quoted(shape)} is no shape; take one from mohr.shapes")


def field_for(
    own: Mapping[sp.Symbol, sp.Symbol],
    stiffnesses: Sequence[sp.Expr],
    values: Values | None,
    assume: Sequence[str] | str,
) -> ExactField:
    """The exact arithmetic for drawn diagrams, with the user's values and assumptions in it."""
    numbers = {spelt(str(name)): unitless(value) for name, value in (values or {}).items()}
    for name, number in numbers.items():
        if number.free_symbols:
            raise InputError(f"the value of {name} holds a symbol; give a number")
        refuse_contradiction(own, name, number)
    names = frozenset(s.name for value in stiffnesses for s in value.free_symbols)
    field = ExactField(Symbols(numbers, stiffnesses=names, own=own))
    texts = [assume] if isinstance(assume, str) else assume
    for text in texts:
        for assumption in read_assumption(text, unitless):
            take_assumption(field, assumption)
    return field


def positive(field: Field, value: sp.Expr, what: str) -> Number:
    """A length or a stiffness: refused if it is not positive, and else assumed to be."""
    number = field.lift(value)
    if not field.usable(number) or not field.assume(number):
        raise InputError(f"the {what} {field.text(number)} is not positive; give a positive one")
    return number


class Drawing:
    """Several drawn diagrams on one axis, with the stiffness that they give between them."""

    def __init__(
        self, diagrams: Sequence[Diagram], values: Values | None, assume: Sequence[str] | str
    ) -> None:
        if not all(isinstance(d, Diagram) and d._segments for d in diagrams):
            raise InputError("a diagram is empty; build each with mohr.Diagram().add(length, ...)")
        self.field = _field_of(diagrams, values, assume)
        self._laid = [list(_laid_out(self.field, diagram)) for diagram in diagrams]
        self._stretches = _stiffnesses(self.field, self._laid)
        self.field.seal()

    def rows(self, first: int, second: int, multiply: Multiply = by_table) -> list[Row]:
        """The product of two of the diagrams, given by their numbers."""
        as_named = self._shared(first, second) if multiply is by_table else []
        firsts = self._pieces(first, as_named)
        seconds = self._pieces(second, as_named)
        rows = []
        for start, end, stiffness in self._stretches:
            a = self._between(firsts, start, end)
            b = self._between(seconds, start, end)
            rows += multiply(self.field, "", "M", a, b, Stiffness(stiffness))
        return rows

    def _shared(self, first: int, second: int) -> list[Piece[_Segment]]:
        """The segments that both diagrams have, and whose product the table gives as they stand."""
        shared = []
        for a, b in product(self._laid[first], self._laid[second]):
            if self._coincide(a, b) and _in_table(a.value) and _in_table(b.value):
                if any(_covers(self.field, stretch, a.start, a.end) for stretch in self._stretches):
                    shared.append(a)
        return shared

    def _coincide(self, a: Piece[_Segment], b: Piece[_Segment]) -> bool:
        return self.field.same(a.start, b.start) and self.field.same(a.end, b.end)

    def _pieces(self, number: int, as_named: list[Piece[_Segment]]) -> list[Piece[Function]]:
        """One diagram. Shapes stay as they were named on the listed segments; elsewhere they are
        added up into polynomials."""
        field = self.field
        pieces: list[Piece[Function]] = []
        for laid in self._laid[number]:
            start, end, segment = laid
            length = end - start
            parts = tuple(shape._part(field) for shape in segment.shapes)
            in_t = polynomial_in(field, segment.polynomial, X).on(field.zero, length)
            if parts and not in_t and any(self._coincide(named, laid) for named in as_named):
                pieces.append(Piece(start, end, NamedShapes(parts)))
                continue
            for a, b, function in _added_up(field, in_t, parts):
                assert isinstance(function, Polynomial)
                in_x = function.on(-start / length, 1 / length)
                pieces.append(Piece(start + a * length, start + b * length, in_x))
        return pieces

    def _between(
        self, pieces: list[Piece[Function]], start: Number, end: Number
    ) -> list[Piece[Function]]:
        """The pieces on one stretch. Named shapes are never cut: each lies within a stretch."""
        kept = []
        for piece in pieces:
            for cut in clipped(self.field, [piece], start, end):
                kept.append(piece if isinstance(piece.value, NamedShapes) else cut)
        return kept


def _field_of(
    diagrams: Sequence[Diagram], values: Values | None, assume: Sequence[str] | str
) -> ExactField:
    own: dict[sp.Symbol, sp.Symbol] = {}
    stiffnesses = []
    for diagram in diagrams:
        own |= diagram._own
        stiffnesses += [s.stiffness for s in diagram._segments if s.stiffness is not None]
    return field_for(own, stiffnesses or [_EI], values, assume)


def _laid_out(field: Field, diagram: Diagram) -> Iterator[Piece[_Segment]]:
    """Its segments end to end, from zero."""
    start = field.zero
    for segment in diagram._segments:
        end = start + positive(field, segment.length, "length")
        yield Piece(start, end, segment)
        start = end


def _common_length(field: Field, diagrams: list[list[Piece[_Segment]]]) -> Number:
    length = diagrams[0][-1].end
    for segments in diagrams:
        other = segments[-1].end
        if not field.same(other, length):
            raise InputError(
                f"the diagrams are {field.text(length)} and {field.text(other)} long; add a "
                "segment without shapes where one of them is zero"
            )
    return length


def _stiffnesses(field: Field, diagrams: list[list[Piece[_Segment]]]) -> list[Piece[Number]]:
    """The stretches of constant stiffness. Any of the diagrams may give it, or none at all."""
    length = _common_length(field, diagrams)
    stated = []
    for start, end, segment in chain(*diagrams):
        if segment.stiffness is not None:
            stated.append(Piece(start, end, positive(field, segment.stiffness, "stiffness")))
    if not stated:
        return [Piece(field.zero, length, field.lift(_EI))]
    places = [field.zero, length]
    for stretch in stated:
        places += [stretch.start, stretch.end]
    stretches: list[Piece[Number]] = []
    for start, end in pairwise(in_order(field, places)):
        stiffness = _stiffness_on(field, stated, start, end)
        if stretches and field.same(stretches[-1].value, stiffness):
            start = stretches.pop().start
        stretches.append(Piece(start, end, stiffness))
    return stretches


def _stiffness_on(field: Field, stated: list[Piece[Number]], start: Number, end: Number) -> Number:
    """The one value that the diagrams give between two places."""
    found = [stretch.value for stretch in stated if _covers(field, stretch, start, end)]
    if not found or not all(field.same(value, found[0]) for value in found):
        raise InputError(
            f"from {field.text(start)} to {field.text(end)} the diagrams give "
            f"{'different values of' if found else 'no'} EI; give it once for each stretch"
        )
    return found[0]


def _covers(field: Field, stretch: Piece[Number], start: Number, end: Number) -> bool:
    return field.order(stretch.start, start) <= 0 and field.order(stretch.end, end) >= 0


def _added_up(field: Field, in_t: Polynomial, parts: Sequence[Part]) -> list[Piece[Function]]:
    """A polynomial plus shapes, for t from 0 to 1, cut at the apex of each peak."""
    total: list[Piece[Function]] = [Piece(field.zero, field.one, in_t)]
    for part in parts:
        overlaps = overlay(field, total, part.pieces(field))
        total = [Piece(start, end, a.value + b.value) for start, end, a, b in overlaps]
    return total


def _in_table(segment: _Segment) -> bool:
    """Whether the segment is its named shapes alone, or one piece of at most a cubic."""
    if segment.shapes:
        return bool(segment.polynomial.is_zero)
    return bool(sp.degree(segment.polynomial, X) <= 3)
