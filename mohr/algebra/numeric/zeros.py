"""The real zeros, turning points and kinks of a formula in one variable, as numbers.

For a ratio of polynomials FLINT isolates every root. Any other formula is followed on a grid, where
a change of sign shows a zero, and a dip toward zero is searched for a pair or a double one.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_poly

from mohr.algebra.numeric.arrays import on_arrays
from mohr.algebra.numeric.evaluate import (
    NoValueError,
    Point,
    as_written,
    exactly,
    middle,
    precisely,
    refined,
)

_STEPS = 256
_DECADES = 15
_LEVEL = 1e-11  # heights that differ by a smaller share may do so by rounding alone


def _as_ratio(part: sp.Expr, x: sp.Symbol, point: Point) -> tuple[fmpq_poly, fmpq_poly] | None:
    one = fmpq_poly([1])
    if part == x:
        return fmpq_poly([0, 1]), one
    if not part.has(x):
        try:
            return one * precisely(part, point, 200), one
        except NoValueError:  # the whole may still have a limit
            return None
    if part.is_Pow and part.exp.is_Integer:
        base = _as_ratio(part.base, x, point)
        if base is None or (part.exp < 0 and base[0] == 0):
            return None
        top, bottom = base if part.exp > 0 else base[::-1]
        return top ** abs(part.exp.p), bottom ** abs(part.exp.p)
    if not (part.is_Add or part.is_Mul):
        return None
    top, bottom = one * int(part.is_Mul), one
    for term in part.args:
        if (ratio := _as_ratio(term, x, point)) is None:
            return None
        top = top * ratio[0] if part.is_Mul else top * ratio[1] + ratio[0] * bottom
        bottom *= ratio[1]
        common = top.gcd(bottom)
        top, bottom = top // common, bottom // common
    return top, bottom


def _roots(polynomial: fmpq_poly, low: float, high: float) -> list[float]:
    found: list[float] = []

    def isolate() -> int:
        for root, _ in polynomial.complex_roots() if polynomial.degree() > 0 else ():
            # A coefficient such as π is rounded, which may push a double root off the axis.
            if abs(root.imag.mid()) <= 1e-15 * abs(root.real.mid()):
                found.append(float(middle(root)))
        return 0

    refined(isolate)
    return _distinct([root for root in found if low <= root <= high])


def _distinct(roots: list[float]) -> list[float]:
    roots = sorted(roots)
    return roots[:1] + [b for a, b in pairwise(roots) if b - a > 1e-14 * abs(b)]


def _grid(low: float, high: float, coarse: bool) -> list[float]:
    """Even between two ends and crowded toward each; without an end, by decades."""
    if math.isinf(low):
        if math.isinf(high):
            return _grid(low, 0.0, coarse) + _grid(0.0, high, coarse)
        return [-x for x in reversed(_grid(-high, math.inf, coarse))]
    density, steps = (3, 24) if coarse else (24, _STEPS)
    if math.isinf(high):
        powers = range(-_DECADES * density, _DECADES * density + 1)
        places = [low + (abs(low) or 1) * 10 ** (n / density) for n in powers]
    else:
        near = [10 ** (-n * 8 / density) / steps for n in range(1, 12 * density // 8)]
        shares = [*near, *(n / steps for n in range(1, steps)), *(1 - share for share in near)]
        places = [low + (high - low) * share for share in shares]
    return sorted({x for x in places if low < x < high})


def _awkward(formula: sp.Expr, x: sp.Symbol, low: float, high: float, point: Point) -> list[float]:
    """Where a divisor, or what stands under a root, is zero or least: there it changes fastest."""
    found = []
    for part in formula.atoms(sp.Pow, sp.log, sp.Abs):
        inner = part.args[0]
        plain = part.is_Pow and part.exp.is_Integer and part.exp > 0
        if (
            not plain
            and x in inner.free_symbols
            and inner.free_symbols - {x} <= set(map(sp.Symbol, point))
        ):
            if ratio := _as_ratio(inner, x, point):
                found += _roots(ratio[0] * ratio[0].derivative() * ratio[1], low, high)
    return [place for place in _distinct(found) if low < place < high]


class _Followed:
    """A formula on a grid."""

    def __init__(
        self, formula: sp.Expr, x: sp.Symbol, low: float, high: float, point: Point
    ) -> None:
        self.formula, self.name, self.point = formula, x.name, point
        cuts = [low, *_awkward(formula, x, low, high, point), high]
        places = [
            place for a, b in pairwise(cuts) for place in _grid(a, b, formula.has(sp.Integral))
        ]
        heights = on_arrays(formula, {**point, x.name: places}, 6).tolist()
        self.samples = [(x, y) for x, y in zip(places, heights, strict=True) if math.isfinite(y)]

    def at(self, x: Any) -> fmpq:
        place = as_written(x) if isinstance(x, float) else x  # as the grid was read
        return precisely(self.formula, {**self.point, self.name: place})

    def _bracketed(self, function: Callable[[float], fmpq], a: float, b: float) -> float | None:
        from scipy.optimize import brentq

        try:
            size = abs(function(a)) + abs(function(b))
            if not size or function(a) * function(b) > 0:
                return None
            return float(brentq(lambda x: float(function(x) / size), a, b, xtol=1e-300, disp=False))
        except NoValueError:  # a pole
            return None

    def zero(self, a: float, b: float) -> list[float]:
        root = self._bracketed(self.at, a, b)
        if root is None:
            return []
        sizes = []
        for x in (a, b, root * (1 - 1e-6), root * (1 + 1e-6)):
            with suppress(NoValueError):
                sizes.append(abs(self.at(x)))
        # A pole or a jump changes the sign too.
        return [root] if abs(self.at(root)) * 10**3 <= max(sizes) else []

    def turn(self, a: float, b: float) -> float | None:
        step = exactly(b - a) / 2**50
        return self._bracketed(
            lambda x: self.at(exactly(x) + step) - self.at(exactly(x) - step), a, b
        )

    def turns(self, toward_zero: bool = False) -> list[tuple[float, float, float]]:
        """Each turning point between its two neighbours on the grid."""
        found, distinct = [], self.samples[:1]
        for place, height in self.samples[1:]:  # where the grid is crowded, a peak looks level
            if abs(height - distinct[-1][1]) > _LEVEL * abs(height):
                distinct.append((place, height))
        triples = zip(distinct, distinct[1:], distinct[2:], strict=False)
        for (a, before), (_, here), (b, after) in triples:
            rise, fall = here - before, here - after
            if (rise > 0) == (fall > 0):
                if not toward_zero or (rise + fall < 0) == (here > 0):
                    if (x := self.turn(a, b)) is not None:
                        found.append((a, x, b))
        return found


def zeros(formula: sp.Expr, x: sp.Symbol, low: float, high: float, point: Point) -> list[float]:
    """From `low` to `high`, either of which may be infinite. A formula that is zero has none."""
    if (ratio := _as_ratio(formula, x, point)) is not None:
        return _roots(ratio[0], low, high)
    followed = _Followed(formula, x, low, high, point)
    if not any(y for _, y in followed.samples):
        return []
    found = [place for place, y in followed.samples if not y]
    for (a, before), (b, after) in pairwise(followed.samples):
        found += followed.zero(a, b) if min(before, after) < 0 < max(before, after) else []
    for a, turn, b in followed.turns(toward_zero=True):
        if abs(followed.at(turn)) * 10**13 <= abs(followed.at(a)):
            found.append(turn)
        else:
            found += followed.zero(a, turn) + followed.zero(turn, b)
    return _distinct(found)


def turning_points(
    formula: sp.Expr, x: sp.Symbol, low: float, high: float, point: Point
) -> list[float]:
    """Where its slope vanishes or changes sign, strictly between `low` and `high`."""
    if (ratio := _as_ratio(formula, x, point)) is None:
        return _distinct([turn for _, turn, _ in _Followed(formula, x, low, high, point).turns()])
    top, bottom = ratio
    slope = top.derivative() * bottom - top * bottom.derivative()
    edge = 1e-13 * (high - low)
    return _roots(slope, low + edge, high - edge)


def switches(formula: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """What changes sign at each kink of abs, max or min, the innermost first."""
    found = [
        part.args[0] - sum(part.args[1:])
        for part in sp.postorder_traversal(formula)
        if isinstance(part, sp.Abs | sp.Max | sp.Min) and part.has(x)
    ]
    return list(dict.fromkeys(found))


def kinks(formula: sp.Expr, x: sp.Symbol, low: float, high: float, point: Point) -> list[float]:
    edge = 1e-13 * (high - low)
    found = (zeros(switch, x, low + edge, high - edge, point) for switch in switches(formula, x))
    return _distinct([root for roots in found for root in roots])
