"""The largest value of a piecewise formula, by size or with a sign, and where it is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, SupportsFloat, cast

import sympy as sp
from flint import fmpq

from mohr.algebra.calculus.functions import Piece, Polynomial, polynomial_in
from mohr.algebra.exact.bounding import bounded_by, same_shape
from mohr.algebra.exact.factors import closed_roots
from mohr.algebra.exact.field import ExactField
from mohr.algebra.exact.ratio import Exact
from mohr.algebra.facts import Fact, Ground
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import NoValueError, Point, precisely, real
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.algebra.numeric.zeros import turning_points
from mohr.analysis.solved import Solved
from mohr.diagrams.diagram import Diagram
from mohr.errors import InputError, OrderError, Place, listed, unknown
from mohr.model.queries import Quantity
from mohr.questions.answers import Answer, plain_answer
from mohr.questions.elastic import diagram_of, integrable
from mohr.questions.working import query_for

# The root of a longer formula fills pages and takes minutes, so its decimal at [values] is given.
_MOST_OPERATIONS = 300
_FEW_PIECES = 4  # fewer are quicker to search one by one than to sift in floats
_FLOAT_MARGIN = 1e-8  # of a curve's size: a piece this near the top in floats may still win
_SAME_PLACE = 1e-13  # a closed form this near a place that was found in floats is that place
_TIE = fmpq(1, 10**12)  # of the largest value: values this near each other are equal
_SIMPLE_SHARES = 720  # a share of a piece is simple if its denominator divides this


class Extremum(NamedTuple):
    """A place on a member, and the value there."""

    position: sp.Expr
    value: sp.Expr


@dataclass(frozen=True)
class Largest:
    """The extreme of one displacement or internal force on some members. See `largest_of`."""

    solved: Solved
    quantities: list[Quantity]  # one for each member that was searched
    facts: list[Fact]
    member: str
    piece: Piece[sp.Expr]  # of the member's curve, on which the extreme lies
    position: sp.Expr
    value: sp.Expr

    def curve(self, member: str) -> Answer:
        """The quantity along one of the members."""
        return _curve_of(self.solved, next(q for q in self.quantities if q.member == member))


def largest_of(solved: Solved, name: str, members: Sequence[str], sign: int = 0) -> Largest:
    """What is largest in size; with a `sign` of 1 the maximum, and with -1 the minimum."""
    field = solved.field
    quantities = _along_members(solved, name, members)
    with field.scope(), Place(f"the largest {name} of {listed(members)}"):
        owners = []
        pieces = []
        for member, quantity in zip(members, quantities, strict=True):
            for piece in _pieces_to_search(solved, quantity, sign):
                owners.append(member)
                pieces.append(piece)
        number, peak = extremum(field, pieces, sign)
        return Largest(solved, quantities, field.facts, owners[number], pieces[number], *peak)


def _along_members(solved: Solved, name: str, members: Sequence[str]) -> list[Quantity]:
    """The displacement or internal force of this name, at x on each member."""
    space = solved.structure.space
    if name not in (*space.motions, *space.actions):
        raise unknown("quantity", name, [*space.motions, *space.actions])
    if X.name in solved.structure.values.roles:
        raise InputError("x is a symbol of this model, and is needed as the position; rename it")
    if name in space.motions:
        return [Quantity("motion", name, space.motions[name], None, m, X) for m in members]
    return [Quantity("action", name, space.actions[name], None, m, X) for m in members]


def _curve_of(solved: Solved, quantity: Quantity) -> Answer:
    query = query_for(quantity, f"{quantity.name}({quantity.member}, x)", runs=True)
    return plain_answer(solved, quantity.name, query)


def _pieces_to_search(solved: Solved, quantity: Quantity, sign: int) -> list[Piece[sp.Expr]]:
    """By integration where the member allows that, and else by unit loads."""
    field = solved.field
    element = solved.statics.elements[quantity.member or ""]
    if element.axis.curved or (quantity.kind == "motion" and not integrable(solved, element)):
        curve = _curve_of(solved, quantity)
        field.facts += curve.facts
        return curve.pieces
    found = _contenders(diagram_of(solved, quantity), sign)
    return [Piece(field.tidy(a), field.tidy(b), f.expression(field, X)) for a, b, f in found]


def _contenders(diagram: Diagram, sign: int) -> Diagram:
    """Of many pieces in plain numbers, those that floats cannot rule out."""
    numbers = (c for start, end, function in diagram for c in (start, end, *function))
    if len(diagram) < _FEW_PIECES or any(isinstance(c, Exact) for c in numbers):
        return diagram
    import numpy as np

    tops = []
    size = 0.0
    for start, end, function in diagram:
        local = Polynomial(function).on(start, end - start)
        powers = np.array([0.0, *map(nearest_float, reversed(local.coefficients))])
        places = [0, 1, *np.clip(np.roots(np.polyder(powers)).real, 0, 1)]
        values = np.polyval(powers, places)
        tops.append((sign * values if sign else abs(values)).max())
        size = max(size, abs(values).max())
    least = max(tops) - _FLOAT_MARGIN * size
    return [piece for piece, top in zip(diagram, tops, strict=True) if top >= least]


def nearest_float(value: Number) -> float:
    """Of a number that is no `Exact` ratio in symbols, and so a rational or a float."""
    return float(cast("SupportsFloat", value))


def symbols_in(pieces: Iterable[Piece[sp.Expr]]) -> set[str]:
    """The names of the symbols in their formulas and their ends, but for x."""
    parts: list[sp.Expr] = [part for piece in pieces for part in piece]
    return {symbol.name for part in parts for symbol in part.free_symbols} - {X.name}


def given_values(field: Field) -> dict[str, sp.Expr]:
    """[values], without any for the position x."""
    return {name: value for name, value in field.values.items() if name != X.name}


def as_fractions(value: sp.Expr) -> sp.Expr:
    """With each decimal turned into the binary fraction that it is."""
    return value.xreplace({number: sp.Rational(number) for number in value.atoms(sp.Float)})


def _turns(piece: Piece[sp.Expr], point: Point) -> list[float]:
    """The places inside a piece at which its slope changes sign, at these numbers."""
    return turning_points(piece.value, X, real(piece.start, point), real(piece.end, point), point)


def _closed_form(field: Field, piece: Piece[sp.Expr], point: Point, place: float) -> sp.Expr | None:
    """The formula of a turning point that was found in floats, if it has one."""
    if not (isinstance(field, ExactField) and piece.value.is_polynomial(X)):
        return None
    with suppress(OrderError, InputError):
        slope = polynomial_in(field, piece.value, X).derivative()
        has_values = all(s == X or s.name in field.values for s in piece.value.free_symbols)
        if slope.degree > 1 and has_values and sp.count_ops(piece.value) > _MOST_OPERATIONS:
            return None
        for root in map(field.tidy, closed_roots(field, slope)[0]):
            with suppress(NoValueError):
                if abs(real(root, point) - place) <= _SAME_PLACE * abs(place):
                    return root
    return None


def by_share(piece: Piece[sp.Expr], point: Point, place: float) -> sp.Expr:
    """A place as a share of its piece, so that it follows the symbols in the piece's ends."""
    start, end = real(piece.start, point), real(piece.end, point)
    share = (place - start) / (end - start)
    simple = sp.Rational(round(share * _SIMPLE_SHARES), _SIMPLE_SHARES)
    written = simple if abs(share - float(simple)) < _SAME_PLACE else sp.Float(share, 15)
    return piece.start + written * (piece.end - piece.start)


class _Candidate(NamedTuple):
    """An end or a turning point of a piece, and the value there at the numbers in hand."""

    number: int  # of the piece
    place: sp.Expr  # a float if it is a turning point
    value: fmpq


def _candidates(pieces: Sequence[Piece[sp.Expr]], point: Point) -> Iterator[_Candidate]:
    for number, piece in enumerate(pieces):
        places: list[sp.Expr] = [piece.start, piece.end, *_turns(piece, point)]
        for place in places:
            yield _Candidate(number, place, precisely(piece.value, {**point, X.name: place}))


def _winner(candidates: Sequence[_Candidate], sign: int) -> _Candidate:
    """Of places that tie, as by symmetry, the first."""
    sizes = [sign * each.value if sign else abs(each.value) for each in candidates]
    least = max(sizes) - _TIE * max(abs(each.value) for each in candidates)
    return next(each for each, size in zip(candidates, sizes, strict=True) if size >= least)


def _keeps_its_sign(
    field: Field, pieces: Sequence[Piece[sp.Expr]], candidates: Sequence[_Candidate], point: Point
) -> bool:
    """Whether the scale of a curve has one sign; else the maximum could become the minimum."""
    number, place, _ = max(candidates, key=lambda each: abs(each.value))
    if isinstance(place, float):
        place = by_share(pieces[number], point, place)
    value = field.lift(pieces[number].value, {X: field.lift(as_fractions(place))})
    return field.sign(value) is not None


def _proved_peak(
    field: Field,
    prover: ExactField,
    pieces: Sequence[Piece[sp.Expr]],
    piece: Piece[sp.Expr],
    place: sp.Expr,
    point: Point,
    sign: int,
) -> Extremum | None:
    """The peak at this place, if for all open symbols it stays on its piece and tops all others."""
    if place.has(sp.Float):
        return None
    with suppress(OrderError):
        peak = _peak(field, piece, place)
        size = prover.lift(peak.value)
        is_minimum = sign < 0 if sign else real(peak.value, point) < 0
        if is_minimum:
            size = -size
        gaps = (prover.lift(gap) for gap in (place - piece.start, piece.end - place))
        is_on_piece = all(prover.sign(gap) in (0, 1) for gap in gaps)
        if is_on_piece and all(bounded_by(prover, size, *other, sign) for other in pieces):
            return peak
    return None


def _unproved(open_symbols: Sequence[str]) -> InputError:
    return InputError(
        f"where the largest value lies depends on {listed(open_symbols)}, or no proof was found "
        "that it does not; give them under [values], or narrow them with assume"
    )


def extremum(field: Field, pieces: Sequence[Piece[sp.Expr]], sign: int = 0) -> tuple[int, Extremum]:
    """The number of the piece that wins at the given values, and its peak.

    With symbols left open it must be proved to win: they only scale the curve, or it bounds all.
    """
    names = symbols_in(pieces)
    point = given_values(field)
    open_symbols = sorted(names - point.keys())
    if open_symbols:
        point = stand_ins(names, conditions(field), point) | point
    prover = prover_of(field)
    is_scaled = not open_symbols or same_shape(prover, pieces)
    if not (is_scaled or all(piece.value.is_polynomial(X) for piece in pieces)):
        raise _unproved(open_symbols)

    candidates = list(_candidates(pieces, point))
    number, place, _ = _winner(candidates, sign)
    piece = pieces[number]
    if isinstance(place, float):
        place = _closed_form(field, piece, point, place) or by_share(piece, point, place)

    if is_scaled:
        if sign and open_symbols and not _keeps_its_sign(field, pieces, candidates, point):
            raise _unproved(open_symbols)
        return number, _peak(field, piece, place)
    if peak := _proved_peak(field, prover, pieces, piece, place, point, sign):
        return number, peak
    raise _unproved(open_symbols)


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
            has_values = symbols_in([piece]) <= field.values.keys()
            if has_values or same_shape(prover_of(field), [piece]):
                position = by_share(piece, point, place)
        if position is not None:
            yield _peak(field, piece, position)


def _peak(field: Field, piece: Piece[sp.Expr], place: sp.Expr) -> Extremum:
    """The place with the value there: both exact, or else both in decimals."""
    if field.exact and not place.has(sp.Float):
        with suppress(OrderError):
            position = field.lift(place)
            value = field.lift(piece.value, {X: position})
            return Extremum(field.tidy(position), field.tidy(value))
        return Extremum(place, piece.value.xreplace({X: place}))
    place = as_fractions(place)
    return Extremum(*(in_decimals(field, v) for v in (place, piece.value.xreplace({X: place}))))


def note_choice(field: Field, value: sp.Expr, names: Iterable[str]) -> None:
    """If any of these symbols has a value, that may have decided where an extreme lies."""
    if value.free_symbols and not field.values.keys().isdisjoint(names):
        field.facts.append(Fact(None, Ground.CHOSEN))


def rationalised(field: Field, value: sp.Expr) -> Number:
    """The value as a number of the field. A decimal in it is taken as written, to all digits."""
    decimals = {number: sp.Rational(repr(float(number))) for number in value.atoms(sp.Float)}
    return field.lift(value.xreplace(decimals))


def in_decimals(field: Field, value: sp.Expr) -> sp.Expr:
    """A number, or a number times the open symbols: it holds for the given values alone."""
    given = given_values(field)
    if {symbol.name for symbol in value.free_symbols} <= given.keys():
        return sp.Float(number) if (number := real(value, given)) else sp.S.Zero
    value = sp.factor_terms(value.xreplace({sp.Symbol(name): v for name, v in given.items()}))
    factor, rest = value.as_independent(*value.free_symbols, as_Add=False)
    return sp.expand(real(factor, {}) * rest.evalf(40)).evalf(15)
