"""The largest value, by size, of a piecewise formula, and where it is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import sympy as sp

from mohr.algebra.bounding import bounded_by, same_shape
from mohr.algebra.evaluate import NoValueError, Point, precisely, real
from mohr.algebra.exact_field import ExactField
from mohr.algebra.factors import closed_roots
from mohr.algebra.field import Field, X
from mohr.algebra.functions import polynomial_in
from mohr.algebra.standins import conditions, stand_ins
from mohr.algebra.zeros import turning_points
from mohr.errors import InputError, OrderError, listed


class Branch(NamedTuple):
    member: str
    start: sp.Expr
    end: sp.Expr
    formula: sp.Expr


class Peak(NamedTuple):
    branch: Branch
    position: sp.Expr
    value: sp.Expr


def _turns(branch: Branch, point: Point) -> list[float]:
    return turning_points(
        branch.formula, X, real(branch.start, point), real(branch.end, point), point
    )


def _closed_form(field: Field, branch: Branch, point: Point, place: float) -> sp.Expr | None:
    if not (isinstance(field, ExactField) and branch.formula.is_polynomial(X)):
        return None
    with suppress(OrderError, InputError):
        slope = polynomial_in(field, branch.formula, X).derivative()
        for root in map(field.tidy, closed_roots(field, slope)[0]):
            with suppress(NoValueError):
                if abs(real(root, point) - place) <= 1e-13 * place:
                    return root
    return None


def _by_share(branch: Branch, point: Point, place: float) -> sp.Expr:
    start, end = real(branch.start, point), real(branch.end, point)
    share = (place - start) / (end - start)
    simple = sp.Rational(round(share * 720), 720)
    written = simple if abs(share - float(simple)) < 1e-13 else sp.Float(share, 15)
    return branch.start + written * (branch.end - branch.start)


def largest(field: Field, branches: Sequence[Branch]) -> Peak:
    """The place that wins at the given values. With symbols left open, it must be proved to."""
    names = {s.name for b in branches for part in b[1:] for s in part.free_symbols} - {X.name}
    given = {name: value for name, value in field.values.items() if name != X.name}
    free = sorted(names - given.keys())
    point = stand_ins(names, conditions(field), given) | given if free else given
    unproved = InputError(
        f"where the largest value lies depends on {listed(free)}, or no proof was found that it "
        "does not; give them under [values], or narrow them with assume"
    )
    prover = _prover(field)
    scaled = not free or same_shape(prover, [branch[1:] for branch in branches])
    if not (scaled or all(branch.formula.is_polynomial(X) for branch in branches)):
        raise unproved
    candidates = [(b, place) for b in branches for place in (b.start, b.end, *_turns(b, point))]
    sizes = [abs(precisely(b.formula, {**point, X.name: place})) for b, place in candidates]
    # Of places that tie, as by symmetry, the first is named.
    least = max(sizes) * (10**12 - 1) / 10**12
    branch, place = next(c for c, size in zip(candidates, sizes, strict=True) if size >= least)
    if isinstance(place, float):
        place = _closed_form(field, branch, point, place) or _by_share(branch, point, place)
    if scaled:
        return _peak(field, branch, place)
    with suppress(OrderError):
        if not place.has(sp.Float):
            peak = _peak(field, branch, place)
            size = prover.lift(peak.value) * (-1 if real(peak.value, point) < 0 else 1)
            gaps = (prover.lift(gap) for gap in (place - branch.start, branch.end - place))
            if all(prover.sign(gap) in (0, 1) for gap in gaps):
                if all(bounded_by(prover, size, *other[1:]) for other in branches):
                    return peak
    raise unproved


def _prover(field: Field) -> ExactField:
    """An arithmetic that knows the same facts, and in which only the open symbols are left."""
    prover = ExactField(field.symbols, fixed=field.values.keys() - {X.name})
    for need in conditions(field):
        if not {symbol.name for symbol in need.free_symbols} <= prover.fixed.keys():
            with suppress(OrderError):
                prover.assume(prover.lift(need))
    return prover


def peaks(field: Field, branch: Branch, point: Point) -> Iterator[Peak]:
    """The peaks and troughs inside a branch that can be labelled, as it runs at these numbers."""
    for place in _turns(branch, point):
        if (position := _closed_form(field, branch, point, place)) is None:
            valued = {s.name for part in branch[1:] for s in part.free_symbols} <= {
                *field.values,
                X.name,
            }
            if valued or same_shape(_prover(field), [branch[1:]]):
                position = _by_share(branch, point, place)
        if position is not None:
            yield _peak(field, branch, position)


def _peak(field: Field, branch: Branch, place: sp.Expr) -> Peak:
    if field.exact and not place.has(sp.Float):
        with suppress(OrderError):
            position = field.lift(place)
            value = field.lift(branch.formula, {X: position})
            return Peak(branch, field.tidy(position), field.tidy(value))
        return Peak(branch, place, branch.formula.xreplace({X: place}))
    # A root that is only a number holds for the given values alone.
    given = {name: value for name, value in field.values.items() if name != X.name}
    place = place.xreplace({number: sp.Rational(number) for number in place.atoms(sp.Float)})
    return Peak(
        branch, *(_in_decimals(v, given) for v in (place, branch.formula.xreplace({X: place})))
    )


def _in_decimals(value: sp.Expr, given: Point) -> sp.Expr:
    """A number, or a number times the open symbols."""
    if {symbol.name for symbol in value.free_symbols} <= given.keys():
        return sp.Float(number) if (number := real(value, given)) else sp.S.Zero
    value = sp.factor_terms(value.xreplace({sp.Symbol(name): v for name, v in given.items()}))
    factor, rest = value.as_independent(*value.free_symbols, as_Add=False)
    return sp.expand(real(factor, {}) * rest.evalf(40)).evalf(15)
