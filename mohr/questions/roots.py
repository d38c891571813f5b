"""The zeros of a formula in x on a stretch. With symbols left open, only what is proved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise

import sympy as sp

from mohr.algebra.calculus.functions import Piece, Polynomial, polynomial_in
from mohr.algebra.exact.bounding import bounded_by, same_shape
from mohr.algebra.exact.factors import closed_roots, factors_of
from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Fact, Ground
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real, sign_of
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.algebra.numeric.zeros import turning_points, zeros
from mohr.errors import InputError, MohrError, OrderError, listed
from mohr.questions.extremes import (
    as_fractions,
    by_share,
    given_values,
    in_decimals,
    prover_of,
    symbols_in,
)

_ROUNDING = 1e-8  # of a curve's size: a fit in floats is no closer than this
_QUADRATURE = 1e-12  # the same for a curve of exact arithmetic that holds a decimal
_AT_AN_END = 1e-13  # a zero this near an end that is one itself is that end, found again
_SAME_PLACE = 1e-12  # a closed form this near a zero that was found in floats is that zero
# Where a piece is sampled. They are no simple shares, since those are likely zeros.
_SHARES = [(n + 0.37) / 12 for n in range(12)]


class Roots:
    """For the `pieces` of one curve. `what` is sought, in the words of a refusal.

    The search runs on numbers, with stand-ins for open symbols. A proof then has to show that
    other numbers give the same zeros.
    """

    def __init__(self, field: Field, pieces: Sequence[Piece[sp.Expr]], what: str) -> None:
        self.field = field
        self.pieces = pieces
        self.what = what
        names = symbols_in(pieces)
        self.given = given_values(field)
        self.open = sorted(names - self.given.keys())
        self.valued = sorted(names & self.given.keys()) if field.exact else []
        self.point = self.given
        if self.open and not field.exact:
            raise InputError(
                f"float arithmetic needs a number for {listed(self.open)}; give it under [values], "
                'or set arithmetic = "exact" under [solve]'
            )
        if self.open:
            self.point = stand_ins(names, conditions(field), self.given) | self.given
        self.noise = 0.0  # what counts as zero

    def know_symbols_of(self, formula: sp.Expr) -> None:
        """Gives them stand-ins too, so that it has a `height`."""
        if names := {symbol.name for symbol in formula.free_symbols} - {X.name, *self.point}:
            self.point = stand_ins(names, [], self.point) | self.point

    def allow_for_rounding(self, floor: float) -> None:
        """For a curve that was fitted or integrated in decimals. `floor` is its least size."""
        exact = self.field.exact
        if not exact or any(piece.value.has(sp.Float, sp.Integral) for piece in self.pieces):
            size = max(abs(height) for piece in self.pieces for height in self.heights(piece))
            self.noise = max(size, floor) * (_QUADRATURE if exact else _ROUNDING)

    @cached_property
    def _prover(self) -> ExactField:
        return prover_of(self.field)

    def _unproved(self) -> InputError:
        return InputError(
            f"{self.what} depends on {listed(self.open)}, or no proof was found that it does not; "
            "give them under [values], or narrow them with assume"
        )

    def number(self, value: sp.Expr) -> float:
        """At the given values and the stand-ins."""
        return real(value, self.point)

    def height(self, formula: sp.Expr, place: sp.Expr | float) -> float:
        """The `number` of a formula at one place."""
        return real(formula, {**self.point, X.name: place})

    def heights(self, piece: Piece[sp.Expr]) -> Iterator[float]:
        """At a dozen places along a piece."""
        start, end = self.number(piece.start), self.number(piece.end)
        return (self.height(piece.value, start + (end - start) * share) for share in _SHARES)

    def vanishes(self, piece: Piece[sp.Expr]) -> bool:
        """Whether it is zero throughout."""
        is_zero = all(abs(height) <= self.noise for height in self.heights(piece))
        if is_zero and piece.value.expand() != 0:
            self._pin()
        return is_zero

    def _pin(self) -> None:
        """What was found holds only for the symbols' given values."""
        self.field.facts += [Fact(name, Ground.PINNED) for name in self.valued]

    def _note(self, formula: sp.Expr, place: sp.Expr) -> None:
        """A sign that only [values] settle is a condition of the answer."""
        field = self.field
        if self.valued:
            with suppress(MohrError):
                value = field.lift(formula, {X: field.lift(place)})
                if field.is_zero(value) or field.vanishes_at_values(value) or field.sign(value):
                    return
            self._pin()

    def sign(self, formula: sp.Expr, place: sp.Expr) -> int:
        """At one place, whatever the open symbols are."""
        height = self.height(formula, place)
        self._note(formula, place)
        if abs(height) <= self.noise:
            return 0
        if self.open:
            prover = self._prover
            with suppress(InputError, OrderError):
                if sign := prover.sign(prover.lift(formula, {X: prover.lift(place)})):
                    return sign
            raise self._unproved()
        return 1 if height > 0 else -1

    def on(self, piece: Piece[sp.Expr]) -> list[sp.Expr]:
        """In order, with the ends, of a piece that does not vanish."""
        if self.open and not _keeps_its_zeros(self._prover, piece):
            raise self._unproved()
        if self.valued and not self._holds_near_the_values(piece):
            self._pin()
        at_start = abs(self.height(piece.value, piece.start)) <= self.noise
        at_end = abs(self.height(piece.value, piece.end)) <= self.noise
        first = [piece.start] if at_start else []
        last = [piece.end] if at_end else []
        for end in (*first, *last):
            self._note(piece.value, end)
        inner = [self._written(piece, place) for place in self._inside(piece, at_start, at_end)]
        return [*first, *inner, *last]

    def _inside(self, piece: Piece[sp.Expr], at_start: bool, at_end: bool) -> list[float]:
        """The zeros between the ends, in floats. The flags say which ends are zeros themselves."""
        start, end = self.number(piece.start), self.number(piece.end)
        found = zeros(piece.value, X, start, end, self.point)
        if self.noise:
            return self._above_noise(piece.value, start, end, found)
        margin = _AT_AN_END * end
        if at_start:
            start += margin
        if at_end:
            end -= margin
        return [x for x in found if start < x < end]

    def _above_noise(
        self, formula: sp.Expr, start: float, end: float, found: Sequence[float]
    ) -> list[float]:
        """Rounding splits a double zero or lifts it off the axis, so the turning points decide."""
        stations = [start, *turning_points(formula, X, start, end, self.point), end]
        signs = []
        for x in stations:
            height = self.height(formula, x)
            signs.append(sign_of(height) if abs(height) > self.noise else 0)
        places = []
        for n, (a, b) in enumerate(pairwise(stations)):
            if signs[n] * signs[n + 1] < 0:
                places += [x for x in found if a <= x <= b][:1]
            elif signs[n] and not signs[n + 1] and any(signs[n + 1 :]):
                places.append(b)
        return places

    def _holds_near_the_values(self, piece: Piece[sp.Expr]) -> bool:
        """The signs that [values] settle on the way stay as conditions of the answer."""
        field = self.field
        known = len(field.facts)
        assert isinstance(field, ExactField)
        if _keeps_its_zeros(field, piece, by_bounds=False):
            return True
        del field.facts[known:]
        return False

    def _written(self, piece: Piece[sp.Expr], place: float) -> sp.Expr:
        """As a closed form, or else in decimals."""
        field = self.field
        if not isinstance(field, ExactField):
            return sp.Float(place)
        if (root := self._closed_form(field, piece, place)) is not None:
            return root
        if not self.open:
            return sp.Float(place)
        self._pin()
        if (root := self._closed_form(self._prover, piece, place)) is not None:
            return root
        return in_decimals(field, as_fractions(by_share(piece, self.point, place)))

    def _closed_form(
        self, field: ExactField, piece: Piece[sp.Expr], place: float
    ) -> sp.Expr | None:
        """The formula of a zero that was found in floats, if it has one."""
        for root in self._candidates(field, piece, place):
            with suppress(InputError, OrderError):
                if abs(self.number(root) - place) <= _SAME_PLACE * abs(place):
                    return root
        return None

    def _candidates(
        self, field: ExactField, piece: Piece[sp.Expr], place: float
    ) -> Iterator[sp.Expr]:
        """Each is a root of the formula itself, and not only at these numbers."""
        share = by_share(piece, self.point, place)
        with suppress(InputError, OrderError):
            if not share.has(sp.Float):
                position = field.lift(share)
                if field.is_zero(field.lift(piece.value, {X: position})):
                    yield field.tidy(position)
        for part in _factors(piece.value):
            if not part.is_polynomial(X):
                yield from _of_a_wave(part)
                continue
            with suppress(InputError, OrderError):
                yield from map(field.tidy, closed_roots(field, polynomial_in(field, part, X))[0])


def _keeps_its_zeros(prover: ExactField, piece: Piece[sp.Expr], by_bounds: bool = True) -> bool:
    """Whether no values of the symbols bring a zero onto the piece or take one off."""
    if same_shape(prover, [piece]):
        return True
    with suppress(MohrError):
        for part in _factors(piece.value):
            if not part.is_polynomial(X):
                if not same_shape(prover, [piece._replace(value=part)]):
                    return False
                continue
            factors = factors_of(prover, polynomial_in(prover, part, X))
            if not all(_is_settled(prover, factor, piece, by_bounds) for factor, _ in factors):
                return False
        return True
    return False


def _is_settled(
    prover: ExactField, factor: Polynomial, piece: Piece[sp.Expr], by_bounds: bool
) -> bool:
    """Whether one irreducible factor keeps its zeros on the piece."""
    alone = piece._replace(value=factor.expression(prover, X))
    if same_shape(prover, [alone]):
        return True
    start, end = prover.lift(piece.start), prover.lift(piece.end)
    signs = {prover.sign(factor.at(x) + prover.zero) for x in (start, end)}
    if None in signs:
        return False
    if factor.degree == 1 or (factor.degree == 2 and signs == {1, -1}):
        return True
    if by_bounds and any(bounded_by(prover, prover.zero, *alone, sign) for sign in (1, -1)):
        return True
    return factor.degree <= 2 and _has_known_roots(prover, factor, start, end)


def _has_known_roots(prover: ExactField, factor: Polynomial, start: Number, end: Number) -> bool:
    """Whether it is settled that a quadratic has roots or none, and on which side of each end."""
    c, b, a = factor.coefficients
    if prover.sign(b * b - 4 * a * c) is None:
        return False
    roots = closed_roots(prover, factor)[0]
    return all(prover.sign(root - x) is not None for root in roots for x in (start, end))


def _factors(formula: sp.Expr) -> list[sp.Expr]:
    """Those of its numerator that hold x."""
    top = formula if formula.is_polynomial(X) else sp.fraction(sp.together(formula))[0]
    return [factor for factor in sp.Mul.make_args(top) if factor.has(X)]


def _of_a_wave(formula: sp.Expr) -> Iterator[sp.Expr]:
    """The zeros of a + b cos(x/R) + c sin(x/R) over one turn, as forces on an arc have them."""
    angles = {wave.args[0] for wave in formula.atoms(sp.sin, sp.cos) if wave.has(X)}
    if len(angles) != 1 or formula.has(sp.Float, sp.Integral):
        return
    (angle,) = angles
    cosine, sine = sp.Dummy(), sp.Dummy()
    bare = formula.xreplace({sp.cos(angle): cosine, sp.sin(angle): sine})
    b, c = bare.diff(cosine), bare.diff(sine)
    radius = sp.cancel(X / angle)
    if any(part.has(X, cosine, sine) for part in (b, c, radius)) or bare.has(X):
        return
    a = bare.xreplace({cosine: sp.S.Zero, sine: sp.S.Zero})
    for root in _angles_of_zeros(a, b, c):
        yield radius * root
        yield radius * (root + 2 * sp.pi)


def _angles_of_zeros(a: sp.Expr, b: sp.Expr, c: sp.Expr) -> list[sp.Expr]:
    """The two angles t at which a + b cos t + c sin t is zero. They may be negative."""
    if b == 0:
        first = sp.asin(sp.factor(-a / c))
        return [first, sp.pi - first]
    slope = sp.factor(c / b)
    middle = sp.atan(slope)
    half = sp.acos(sp.factor(-a / b) / sp.sqrt(1 + slope**2))
    return [middle + half, middle - half]
