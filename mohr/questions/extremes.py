"""The largest value of a piecewise formula, by size or with a sign, and where it is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Piece, Polynomial, polynomial_in
from mohr.algebra.exact.bounding import bounded_by, same_shape
from mohr.algebra.exact.factors import closed_roots
from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Fact, Ground
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import NoValueError, Point, precisely, real
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.algebra.numeric.zeros import turning_points
from mohr.analysis.solved import Solved
from mohr.diagrams.diagram import Diagram
from mohr.errors import InputError, OrderError, Place, listed, unknown
from mohr.model.queries import Quantity, Query
from mohr.questions.answers import Answer
from mohr.questions.elastic import diagram_of, integrable

# The root of a longer formula fills pages and takes minutes, so its decimal at [values] is given.
_MOST_OPERATIONS = 300


class Extremum(NamedTuple):
    position: sp.Expr
    value: sp.Expr


class Largest:
    """What is largest in size of one displacement or internal force, on some members. With
    a `sign` of 1 it is the maximum, and with -1 the minimum."""

    def __init__(self, solved: Solved, name: str, members: Sequence[str], sign: int = 0) -> None:
        space = solved.structure.space
        if name not in (*space.motions, *space.actions):
            raise unknown("quantity", name, [*space.motions, *space.actions])
        if X.name in solved.structure.values.roles:
            raise InputError(
                "x is a symbol of this model, and is needed as the position; rename it"
            )
        kind, numbers = (
            ("motion", space.motions) if name in space.motions else ("action", space.actions)
        )
        self.quantities = [Quantity(kind, name, numbers[name], None, m, X) for m in members]
        self._solved, field = solved, solved.field
        with field.scope(), Place(f"the largest {name} of {listed(members)}"):
            self.facts = field.facts
            pieces = [
                (q.member or "", piece) for q in self.quantities for piece in self._pieces(q, sign)
            ]
            number, (self.position, self.value) = extremum(field, [p for _, p in pieces], sign)
        self.member, self.piece = pieces[number]

    def curve(self, member: str) -> Answer:
        quantity = next(q for q in self.quantities if q.member == member)
        return Answer(
            self._solved,
            quantity.name,
            Query(f"{quantity.name}({member}, x)", ((sp.S.One, quantity),), True),
        )

    def _pieces(self, quantity: Quantity, sign: int) -> list[Piece[sp.Expr]]:
        solved, field, member = self._solved, self._solved.field, quantity.member or ""
        element = solved.statics.elements[member]
        if element.axis.curved or (quantity.kind == "motion" and not integrable(solved, element)):
            curve = self.curve(member)
            field.facts += curve.facts
            return curve.pieces
        found = _contenders(diagram_of(solved, quantity), sign)
        return [Piece(field.tidy(a), field.tidy(b), f.expression(field, X)) for a, b, f in found]


def _contenders(diagram: Diagram, sign: int) -> Diagram:
    """Of many pieces in plain numbers, those that floats cannot rule out."""
    if len(diagram) < 4 or any(hasattr(c, "ring") for a, b, f in diagram for c in (a, b, *f)):
        return diagram
    import numpy as np

    tops, size = [], 0.0
    for start, end, function in diagram:
        powers = np.array([*map(float, Polynomial(function).on(start, end - start)), 0.0])[::-1]
        places = [0, 1, *np.clip(np.roots(np.polyder(powers)).real, 0, 1)]
        values = np.polyval(powers, places)
        tops.append((sign * values if sign else abs(values)).max())
        size = max(size, abs(values).max())
    least = max(tops) - 1e-8 * size
    return [piece for piece, top in zip(diagram, tops, strict=True) if top >= least]


def _turns(piece: Piece[sp.Expr], point: Point) -> list[float]:
    return turning_points(piece.value, X, real(piece.start, point), real(piece.end, point), point)


def _closed_form(field: Field, piece: Piece[sp.Expr], point: Point, place: float) -> sp.Expr | None:
    if not (isinstance(field, ExactField) and piece.value.is_polynomial(X)):
        return None
    with suppress(OrderError, InputError):
        slope = polynomial_in(field, piece.value, X).derivative()
        has_values = all(s == X or s.name in field.values for s in piece.value.free_symbols)
        if slope.degree > 1 and has_values and sp.count_ops(piece.value) > _MOST_OPERATIONS:
            return None
        for root in map(field.tidy, closed_roots(field, slope)[0]):
            with suppress(NoValueError):
                if abs(real(root, point) - place) <= 1e-13 * abs(place):
                    return root
    return None


def by_share(piece: Piece[sp.Expr], point: Point, place: float) -> sp.Expr:
    start, end = real(piece.start, point), real(piece.end, point)
    share = (place - start) / (end - start)
    simple = sp.Rational(round(share * 720), 720)
    written = simple if abs(share - float(simple)) < 1e-13 else sp.Float(share, 15)
    return piece.start + written * (piece.end - piece.start)


def extremum(field: Field, pieces: Sequence[Piece[sp.Expr]], sign: int = 0) -> tuple[int, Extremum]:
    """The place that wins at the given values. With symbols left open, it must be proved to."""
    names = {s.name for b in pieces for part in b for s in part.free_symbols} - {X.name}
    given = {name: value for name, value in field.values.items() if name != X.name}
    free = sorted(names - given.keys())
    point = stand_ins(names, conditions(field), given) | given if free else given
    unproved = InputError(
        f"where the largest value lies depends on {listed(free)}, or no proof was found that it "
        "does not; give them under [values], or narrow them with assume"
    )
    prover = prover_of(field)
    scaled = not free or same_shape(prover, pieces)
    if not (scaled or all(piece.value.is_polynomial(X) for piece in pieces)):
        raise unproved
    candidates = [(b, place) for b in pieces for place in (b.start, b.end, *_turns(b, point))]
    values = [precisely(b.value, {**point, X.name: place}) for b, place in candidates]
    sizes = [sign * value if sign else abs(value) for value in values]
    # Of places that tie, as by symmetry, the first is named.
    least = max(sizes) - max(map(abs, values)) / 10**12
    piece, place = next(c for c, size in zip(candidates, sizes, strict=True) if size >= least)
    if isinstance(place, float):
        place = _closed_form(field, piece, point, place) or by_share(piece, point, place)
    number = next(n for n, other in enumerate(pieces) if other is piece)
    if scaled and sign and free:
        # Their scale must keep its sign, or the maximum would become the minimum.
        other, there = max(zip(candidates, values, strict=True), key=lambda pair: abs(pair[1]))[0]
        there = by_share(other, point, there) if isinstance(there, float) else there
        there = there.xreplace({n: sp.Rational(n) for n in there.atoms(sp.Float)})
        if field.sign(field.lift(other.value, {X: field.lift(there)})) is None:
            raise unproved
    if scaled:
        return number, _peak(field, piece, place)
    with suppress(OrderError):
        if not place.has(sp.Float):
            peak = _peak(field, piece, place)
            size = prover.lift(peak.value) * (sign or (-1 if real(peak.value, point) < 0 else 1))
            gaps = (prover.lift(gap) for gap in (place - piece.start, piece.end - place))
            if all(prover.sign(gap) in (0, 1) for gap in gaps):
                if all(bounded_by(prover, size, *other, sign) for other in pieces):
                    return number, peak
    raise unproved


def prover_of(field: Field) -> ExactField:
    """An arithmetic that knows the same facts, and in which only the open symbols are left."""
    prover = ExactField(field.symbols, fixed=field.values.keys() - {X.name})
    for need in conditions(field):
        if not {symbol.name for symbol in need.free_symbols} <= prover.fixed.keys():
            with suppress(OrderError):
                prover.assume(prover.lift(need))
    return prover


def peaks(field: Field, piece: Piece[sp.Expr], point: Point) -> Iterator[Extremum]:
    """The peaks and troughs inside a piece that can be labelled, as it runs at these numbers."""
    for place in _turns(piece, point):
        if (position := _closed_form(field, piece, point, place)) is None:
            valued = {s.name for part in piece for s in part.free_symbols} <= {
                *field.values,
                X.name,
            }
            if valued or same_shape(prover_of(field), [piece]):
                position = by_share(piece, point, place)
        if position is not None:
            yield _peak(field, piece, position)


def _peak(field: Field, piece: Piece[sp.Expr], place: sp.Expr) -> Extremum:
    if field.exact and not place.has(sp.Float):
        with suppress(OrderError):
            position = field.lift(place)
            value = field.lift(piece.value, {X: position})
            return Extremum(field.tidy(position), field.tidy(value))
        return Extremum(place, piece.value.xreplace({X: place}))
    place = place.xreplace({number: sp.Rational(number) for number in place.atoms(sp.Float)})
    return Extremum(*(in_decimals(field, v) for v in (place, piece.value.xreplace({X: place}))))


def note_choice(field: Field, value: sp.Expr, names: Iterable[str]) -> None:
    """If any of these symbols has a value, that may have decided where an extreme lies."""
    if value.free_symbols and not field.values.keys().isdisjoint(names):
        field.facts.append(Fact(None, Ground.CHOSEN))


def rationalised(field: Field, value: sp.Expr) -> Number:
    """A decimal is carried on with all its digits."""
    decimals = {number: sp.Rational(repr(float(number))) for number in value.atoms(sp.Float)}
    return field.lift(value.xreplace(decimals))


def in_decimals(field: Field, value: sp.Expr) -> sp.Expr:
    """A number, or a number times the open symbols: it holds for the given values alone."""
    given = {name: number for name, number in field.values.items() if name != X.name}
    if {symbol.name for symbol in value.free_symbols} <= given.keys():
        return sp.Float(number) if (number := real(value, given)) else sp.S.Zero
    value = sp.factor_terms(value.xreplace({sp.Symbol(name): v for name, v in given.items()}))
    factor, rest = value.as_independent(*value.free_symbols, as_Add=False)
    return sp.expand(real(factor, {}) * rest.evalf(40)).evalf(15)
