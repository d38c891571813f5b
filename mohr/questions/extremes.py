"""The largest value, by size, of a piecewise formula, and where it is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Piece, polynomial_in
from mohr.algebra.exact.bounding import bounded_by, same_shape
from mohr.algebra.exact.factors import closed_roots
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field, X
from mohr.algebra.numeric.evaluate import NoValueError, Point, precisely, real
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.algebra.numeric.zeros import turning_points
from mohr.analysis.solving import Solved
from mohr.errors import InputError, OrderError, Place, listed, unknown
from mohr.model.queries import Quantity, Query
from mohr.questions.answers import Answer


class Extremum(NamedTuple):
    position: sp.Expr
    value: sp.Expr


class Largest:
    """What is largest in size of one displacement or internal force, on some members."""

    def __init__(self, solved: Solved, name: str, members: Sequence[str]) -> None:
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
        self.curves = {
            m: Answer(solved, name, Query(f"{name}({m}, x)", ((sp.S.One, quantity),), True))
            for m, quantity in zip(members, self.quantities, strict=True)
        }
        pieces = [
            (member, piece) for member, curve in self.curves.items() for piece in curve.pieces
        ]
        self.facts = [fact for curve in self.curves.values() for fact in curve.facts]
        with solved.field.scope(self.facts), Place(f"the largest {name} of {listed(members)}"):
            number, (self.position, self.value) = _largest(solved.field, [p for _, p in pieces])
        self.member = pieces[number][0]


def _turns(piece: Piece[sp.Expr], point: Point) -> list[float]:
    return turning_points(piece.value, X, real(piece.start, point), real(piece.end, point), point)


def _closed_form(field: Field, piece: Piece[sp.Expr], point: Point, place: float) -> sp.Expr | None:
    if not (isinstance(field, ExactField) and piece.value.is_polynomial(X)):
        return None
    with suppress(OrderError, InputError):
        slope = polynomial_in(field, piece.value, X).derivative()
        for root in map(field.tidy, closed_roots(field, slope)[0]):
            with suppress(NoValueError):
                if abs(real(root, point) - place) <= 1e-13 * place:
                    return root
    return None


def _by_share(piece: Piece[sp.Expr], point: Point, place: float) -> sp.Expr:
    start, end = real(piece.start, point), real(piece.end, point)
    share = (place - start) / (end - start)
    simple = sp.Rational(round(share * 720), 720)
    written = simple if abs(share - float(simple)) < 1e-13 else sp.Float(share, 15)
    return piece.start + written * (piece.end - piece.start)


def _largest(field: Field, pieces: Sequence[Piece[sp.Expr]]) -> tuple[int, Extremum]:
    """The place that wins at the given values. With symbols left open, it must be proved to."""
    names = {s.name for b in pieces for part in b for s in part.free_symbols} - {X.name}
    given = {name: value for name, value in field.values.items() if name != X.name}
    free = sorted(names - given.keys())
    point = stand_ins(names, conditions(field), given) | given if free else given
    unproved = InputError(
        f"where the largest value lies depends on {listed(free)}, or no proof was found that it "
        "does not; give them under [values], or narrow them with assume"
    )
    prover = _prover(field)
    scaled = not free or same_shape(prover, pieces)
    if not (scaled or all(piece.value.is_polynomial(X) for piece in pieces)):
        raise unproved
    candidates = [(b, place) for b in pieces for place in (b.start, b.end, *_turns(b, point))]
    sizes = [abs(precisely(b.value, {**point, X.name: place})) for b, place in candidates]
    # Of places that tie, as by symmetry, the first is named.
    least = max(sizes) * (10**12 - 1) / 10**12
    piece, place = next(c for c, size in zip(candidates, sizes, strict=True) if size >= least)
    if isinstance(place, float):
        place = _closed_form(field, piece, point, place) or _by_share(piece, point, place)
    number = next(n for n, other in enumerate(pieces) if other is piece)
    if scaled:
        return number, _peak(field, piece, place)
    with suppress(OrderError):
        if not place.has(sp.Float):
            peak = _peak(field, piece, place)
            size = prover.lift(peak.value) * (-1 if real(peak.value, point) < 0 else 1)
            gaps = (prover.lift(gap) for gap in (place - piece.start, piece.end - place))
            if all(prover.sign(gap) in (0, 1) for gap in gaps):
                if all(bounded_by(prover, size, *other) for other in pieces):
                    return number, peak
    raise unproved


def _prover(field: Field) -> ExactField:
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
            if valued or same_shape(_prover(field), [piece]):
                position = _by_share(piece, point, place)
        if position is not None:
            yield _peak(field, piece, position)


def _peak(field: Field, piece: Piece[sp.Expr], place: sp.Expr) -> Extremum:
    if field.exact and not place.has(sp.Float):
        with suppress(OrderError):
            position = field.lift(place)
            value = field.lift(piece.value, {X: position})
            return Extremum(field.tidy(position), field.tidy(value))
        return Extremum(place, piece.value.xreplace({X: place}))
    # A root that is only a number holds for the given values alone.
    given = {name: value for name, value in field.values.items() if name != X.name}
    place = place.xreplace({number: sp.Rational(number) for number in place.atoms(sp.Float)})
    return Extremum(*(_in_decimals(v, given) for v in (place, piece.value.xreplace({X: place}))))


def _in_decimals(value: sp.Expr, given: Point) -> sp.Expr:
    """A number, or a number times the open symbols."""
    if {symbol.name for symbol in value.free_symbols} <= given.keys():
        return sp.Float(number) if (number := real(value, given)) else sp.S.Zero
    value = sp.factor_terms(value.xreplace({sp.Symbol(name): v for name, v in given.items()}))
    factor, rest = value.as_independent(*value.free_symbols, as_Add=False)
    return sp.expand(real(factor, {}) * rest.evalf(40)).evalf(15)
