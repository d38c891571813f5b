"""The largest value, by size, of a piecewise formula, and where it is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.arrays import on_arrays
from mohr.algebra.evaluate import precise, precisely, real
from mohr.algebra.exact_field import ExactField
from mohr.algebra.field import Field, X
from mohr.algebra.functions import polynomial_in
from mohr.algebra.integrals import factors_of
from mohr.algebra.standins import conditions, stand_ins
from mohr.errors import InputError, OrderError, listed

SAMPLES = 64
_GRID = 257


class Branch(NamedTuple):
    member: str
    start: sp.Expr
    end: sp.Expr
    formula: sp.Expr


class Peak(NamedTuple):
    branch: Branch
    position: sp.Expr
    value: sp.Expr


def _closed_form_places(field: Field, branch: Branch) -> Iterator[sp.Expr]:
    yield from (branch.start, branch.end)
    slope = sp.diff(branch.formula, X)
    if not (isinstance(field, ExactField) and slope.has(X) and slope.is_polynomial(X)):
        return
    for factor, _ in factors_of(field, polynomial_in(field, slope, X)):
        c = factor.coefficients
        if factor.degree == 1:
            yield field.tidy(-c[0] / c[1])
        elif factor.degree == 2:
            centre = -c[1] / (2 * c[2])
            root = sp.sqrt(field.tidy(centre * centre - c[0] / c[2]))
            yield from (field.tidy(centre) + sign * root for sign in (-1, 1))


def _numeric_share(branch: Branch, point: dict[str, float], near: float) -> sp.Expr | None:
    """Where the slope vanishes beside a grid point, as a share of the branch."""
    start, end = (precisely(x, point) for x in (branch.start, branch.end))
    slope = sp.diff(branch.formula, X)

    def at(share: Any) -> Any:
        return precisely(slope, point | {X.name: start + share * (end - start)}).real

    low, high = max(near - 1 / (_GRID - 1), 1e-9), min(near + 1 / (_GRID - 1), 1 - 1e-9)
    if at(low) * at(high) > 0:
        return None
    share = precise.findroot(at, (low, high), solver="anderson", verify=False)
    simple = sp.Rational(round(float(share) * 720), 720)
    return simple if abs(share - precisely(simple, {})) < 1e-13 else sp.Float(str(share), 40)


def largest(field: Field, branches: Sequence[Branch]) -> Peak:
    """With symbols left open, the same place must win for every one of many stand-in values."""
    import numpy as np

    names = {s.name for b in branches for part in b[1:] for s in part.free_symbols} - {X.name}
    given = {name: value for name, value in field.values.items() if name != X.name}
    free, needs = sorted(names - set(given)), conditions(field)
    points = [stand_ins(names, needs, given, n, 3, 0.01) for n in range(SAMPLES if free else 1)]
    columns = {name: np.array([[point[name]] for point in points]) for name in names}
    ones, shares = np.ones((len(points), 1)), np.linspace(1e-12, 1 - 1e-12, _GRID)

    def sizes(branch: Branch, at: Any) -> Any:
        return np.nan_to_num(np.abs(on_arrays(branch.formula, columns | {X.name: at}) + 0 * at))

    spans = [[on_arrays(x, columns) * ones for x in (b.start, b.end)] for b in branches]
    grids = [sizes(b, a + shares * (z - a)) for b, (a, z) in zip(branches, spans, strict=True)]
    top = np.max([grid.max(axis=1) for grid in grids], axis=0)[:, None]
    candidates = []
    for branch, (start, end), grid in zip(branches, spans, grids, strict=True):
        if grid[0].max() < 0.99 * top[0, 0]:
            continue
        places = list(_closed_form_places(field, branch))
        share = _numeric_share(branch, points[0], shares[grid[0].argmax()])
        places += [] if share is None else [branch.start + share * (branch.end - branch.start)]
        for place in places:
            if place.is_number and not place.is_real:
                continue
            at, slack = on_arrays(place, columns) * ones, 1e-9 * (end - start)
            inside = (at >= start - slack) & (at <= end + slack)
            at = np.clip(np.nan_to_num(at), start + slack / 1e3, end - slack / 1e3)
            candidates.append((branch, place, np.where(inside, sizes(branch, at), -1)))
            top = np.maximum(top, candidates[-1][2])
    for branch, place, size in candidates:
        if (size >= top * (1 - 1e-10)).all():
            return _peak(field, branch, place)
    raise InputError(
        f"where the largest value lies depends on {listed(free)}; give them under [values], or "
        "narrow them with assume"
    )


def turning_points(field: Field, branch: Branch, point: dict[str, float]) -> Iterator[Peak]:
    """The peaks and troughs inside a branch, as it runs at these numbers."""
    import numpy as np

    start, end = (real(x, point) for x in (branch.start, branch.end))
    shares = np.linspace(0, 1, _GRID)
    values = (
        on_arrays(branch.formula, point | {X.name: start + shares * (end - start)}) + 0 * shares
    )
    steps = np.diff(values)
    steps[abs(steps) < 1e-13 * abs(values).max()] = 0
    for n in np.flatnonzero((steps[:-1] * steps[1:] <= 0) & (steps[:-1] != 0)) + 1:
        near = start + shares[n] * (end - start)
        places = list(_closed_form_places(field, branch))[2:]
        reach = 2 * (end - start) / _GRID
        place = next((p for p in places if abs(precisely(p, point) - near) < reach), None)
        if place is None and (share := _numeric_share(branch, point, shares[n])) is not None:
            # A root found in numbers counts only if other stand-ins give the same.
            other = {
                k: v if k in field.values else v * (1.01 + 0.013 * m)
                for m, (k, v) in enumerate(point.items())
            }
            again = _numeric_share(branch, other, shares[n])
            if again is not None and abs(again - share) < 1e-10:
                place = branch.start + share * (branch.end - branch.start)
        if place is not None:
            yield _peak(field, branch, place)


def _peak(field: Field, branch: Branch, place: sp.Expr) -> Peak:
    if not field.exact or place.has(sp.Float):
        # A root that is only a number holds for the given values alone.
        numbers = {sp.Symbol(n): v for n, v in field.symbols.values.items() if n != X.name}
        place = place.xreplace(numbers)
        value = branch.formula.xreplace(numbers).xreplace({X: place})
        return Peak(branch, place.evalf(15), sp.expand(value.evalf(30)).evalf(15))
    try:
        position = field.lift(place)
        value = field.lift(branch.formula, {X: position})
    except OrderError:
        return Peak(branch, place, branch.formula.xreplace({X: place}))
    return Peak(branch, field.tidy(position), field.tidy(value))
