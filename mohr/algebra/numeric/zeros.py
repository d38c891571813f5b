"""The real zeros, turning points and kinks of a formula in one variable, as numbers.

For a ratio of polynomials FLINT isolates every root. Any other formula is followed on a grid, where
a change of sign shows a zero, and a dip toward zero is searched for a pair or a double one.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple, cast

import sympy as sp
from flint import acb, fmpq, fmpq_poly

from mohr.algebra.numeric.arrays import on_arrays
from mohr.algebra.numeric.evaluate import (
    NoValueError,
    Point,
    as_written,
    exactly,
    middle,
    precisely,
    working_precision,
)

_COEFFICIENT_BITS = 200  # to which a constant such as π is rounded
_OFF_AXIS = 1e-15  # that rounding may push a double root this far off the real axis
_SAME_ROOT = 1e-14  # roots that differ by a smaller share are one
_EDGE = 1e-13  # within this share of the length, a place is the end itself

_GRID_DIGITS = 6  # the grid only has to show signs and dips
_LEVEL = 1e-11  # heights that differ by a smaller share may do so by rounding alone
_DECADES = 15  # how far the grid goes up and down, without an end
_DECADES_TO_END = 12  # how much nearer than one step it comes to an end
_SPARSER_AT_END = 8  # there it has so many times fewer places to a decade

_NO_TOLERANCE = 1e-300  # Brent's method then stops only at the float's last digit
_BESIDE = 1e-6  # a share of a root's place; so far off, the formula is no longer zero
_AT_ROOT = 10**3  # at a true root, it is so many times smaller than beside it
_TOUCHES = 10**13  # a dip that is so many times lower than its side is a double root
_SLOPE_STEP = 2**50  # the slope is a difference over this fraction of the stretch


class _Fineness(NamedTuple):
    """How many places a grid has."""

    a_decade: int
    between_ends: int


_FINE = _Fineness(24, 256)
_COARSE = _Fineness(3, 24)  # for a formula with an integral, of which each value is costly


class _Ratio(NamedTuple):
    """A ratio of two polynomials."""

    top: fmpq_poly
    bottom: fmpq_poly


def _as_ratio(part: sp.Expr, x: sp.Symbol, point: Point) -> _Ratio | None:
    """The formula as a ratio of polynomials in x; None if it is none."""
    if part == x:
        return _Ratio(fmpq_poly([0, 1]), fmpq_poly([1]))
    if not part.has(x):
        try:
            return _Ratio(fmpq_poly([precisely(part, point, _COEFFICIENT_BITS)]), fmpq_poly([1]))
        except NoValueError:  # the whole may still have a limit
            return None
    if part.is_Pow and part.exp.is_Integer:
        base = _as_ratio(part.base, x, point)
        return None if base is None else _raised(base, part.exp.p)
    if part.is_Add or part.is_Mul:
        return _combined(part, x, point)
    return None


def _raised(base: _Ratio, exponent: int) -> _Ratio | None:
    if exponent >= 0:
        return _Ratio(base.top**exponent, base.bottom**exponent)
    if not base.top:
        return None
    return _Ratio(base.bottom**-exponent, base.top**-exponent)


def _combined(whole: sp.Expr, x: sp.Symbol, point: Point) -> _Ratio | None:
    """A sum or a product, in lowest terms."""
    top = fmpq_poly([1 if whole.is_Mul else 0])
    bottom = fmpq_poly([1])
    for part in whole.args:
        ratio = _as_ratio(part, x, point)
        if ratio is None:
            return None
        top = top * ratio.top if whole.is_Mul else top * ratio.bottom + ratio.top * bottom
        bottom *= ratio.bottom
        common = top.gcd(bottom)
        top, bottom = top // common, bottom // common
    return _Ratio(top, bottom)


def _roots(polynomial: fmpq_poly, low: float, high: float) -> list[float]:
    """Its real roots from `low` to `high`."""
    if polynomial.degree() <= 0:
        return []
    found = []
    with working_precision():
        # FLINT's stubs leave out that each root comes with its multiplicity.
        for root, _ in cast("list[tuple[acb, int]]", polynomial.complex_roots()):
            if abs(root.imag.mid()) <= _OFF_AXIS * abs(root.real.mid()):
                found.append(float(middle(root)))
    return _distinct([root for root in found if low <= root <= high])


def _distinct(roots: list[float]) -> list[float]:
    """In order, and each once."""
    roots = sorted(roots)
    return roots[:1] + [b for a, b in pairwise(roots) if b - a > _SAME_ROOT * abs(b)]


def _grid(low: float, high: float, fineness: _Fineness) -> list[float]:
    """Even between two ends and crowded toward each; without an end, by decades."""
    if math.isinf(low):
        if math.isinf(high):
            return _grid(low, 0.0, fineness) + _grid(0.0, high, fineness)
        return [-x for x in reversed(_grid(-high, math.inf, fineness))]
    if math.isinf(high):
        count = _DECADES * fineness.a_decade
        unit = abs(low) or 1
        places = [low + unit * 10 ** (n / fineness.a_decade) for n in range(-count, count + 1)]
    else:
        places = [low + (high - low) * share for share in _shares(fineness)]
    return sorted({x for x in places if low < x < high})


def _shares(fineness: _Fineness) -> list[float]:
    """The places of a grid from 0 to 1."""
    a_decade, steps = fineness
    count = _DECADES_TO_END * a_decade // _SPARSER_AT_END
    near = [10 ** (-n * _SPARSER_AT_END / a_decade) / steps for n in range(1, count)]
    return [*near, *(n / steps for n in range(1, steps)), *(1 - share for share in near)]


def _awkward(formula: sp.Expr, x: sp.Symbol, low: float, high: float, point: Point) -> list[float]:
    """Where a divisor, or what stands under a root, is zero or least: there it changes fastest."""
    known = {x, *map(sp.Symbol, point)}  # an integral's own variable is not among them
    found = []
    for part in formula.atoms(sp.Pow, sp.log, sp.Abs):
        if part.is_Pow and part.exp.is_Integer and part.exp > 0:
            continue
        inner = part.args[0]
        if {x} <= inner.free_symbols <= known and (ratio := _as_ratio(inner, x, point)):
            found += _roots(ratio.top * ratio.top.derivative() * ratio.bottom, low, high)
    return [place for place in _distinct(found) if low < place < high]


class _Sample(NamedTuple):
    """A place of the grid, and the formula's value there."""

    place: float
    height: float


class _Turn(NamedTuple):
    """A turning point, between two places of the grid."""

    before: float
    place: float
    after: float


def _bracketed(function: Callable[[float], fmpq], a: float, b: float) -> float | None:
    """Where the function changes sign between a and b; None if it does not, or meets a pole."""
    from scipy.optimize import brentq

    try:
        size = abs(function(a)) + abs(function(b))
        if not size or function(a) * function(b) > 0:
            return None
        root = brentq(lambda x: float(function(x) / size), a, b, xtol=_NO_TOLERANCE, disp=False)
    except (NoValueError, OverflowError):
        return None
    return float(root)


class _Curve:
    """A formula in x that has to be followed on a grid."""

    def __init__(self, formula: sp.Expr, x: sp.Symbol, point: Point) -> None:
        self.formula = formula
        self.x = x
        self.point = point

    def at(self, x: float | fmpq) -> fmpq:
        place = as_written(x) if isinstance(x, float) else x  # as the grid was read
        return precisely(self.formula, {**self.point, self.x.name: place})

    def samples(self, low: float, high: float) -> list[_Sample]:
        """Its finite values on a grid that is crowded toward the awkward places."""
        cuts = [low, *_awkward(self.formula, self.x, low, high, self.point), high]
        fineness = _COARSE if self.formula.has(sp.Integral) else _FINE
        places = [place for a, b in pairwise(cuts) for place in _grid(a, b, fineness)]
        heights = on_arrays(self.formula, {**self.point, self.x.name: places}, _GRID_DIGITS)
        pairs = zip(places, heights.tolist(), strict=True)
        return [_Sample(place, height) for place, height in pairs if math.isfinite(height)]

    def crossing(self, a: float, b: float) -> list[float]:
        """The zero at which it changes sign between a and b, if there is one."""
        root = _bracketed(self.at, a, b)
        if root is None:
            return []
        sizes = []
        for x in (a, b, root * (1 - _BESIDE), root * (1 + _BESIDE)):
            with suppress(NoValueError):
                sizes.append(abs(self.at(x)))
        # A pole or a jump changes the sign too.
        return [root] if abs(self.at(root)) * _AT_ROOT <= max(sizes) else []

    def zeros_in_dip(self, dip: _Turn) -> list[float]:
        """A dip toward zero may touch it, cross it twice, or fall short."""
        if abs(self.at(dip.place)) * _TOUCHES <= abs(self.at(dip.before)):
            return [dip.place]
        return self.crossing(dip.before, dip.place) + self.crossing(dip.place, dip.after)

    def _level_place(self, a: float, b: float) -> float | None:
        """Where its slope changes sign between a and b."""
        step = exactly(b - a) / _SLOPE_STEP
        return _bracketed(lambda x: self.at(exactly(x) + step) - self.at(exactly(x) - step), a, b)

    def turns(self, samples: list[_Sample], toward_zero: bool = False) -> list[_Turn]:
        """The turning points that the samples show; if asked, only the dips toward zero."""
        distinct = samples[:1]
        for sample in samples[1:]:  # where the grid is crowded, a peak looks level
            if abs(sample.height - distinct[-1].height) > _LEVEL * abs(sample.height):
                distinct.append(sample)
        found = []
        for before, here, after in zip(distinct, distinct[1:], distinct[2:], strict=False):
            is_peak = here.height > before.height
            if is_peak != (here.height > after.height):
                continue
            if toward_zero and is_peak == (here.height > 0):
                continue
            place = self._level_place(before.place, after.place)
            if place is not None:
                found.append(_Turn(before.place, place, after.place))
        return found


def zeros(formula: sp.Expr, x: sp.Symbol, low: float, high: float, point: Point) -> list[float]:
    """From `low` to `high`, either of which may be infinite. A formula that is zero has none."""
    if (ratio := _as_ratio(formula, x, point)) is not None:
        return _roots(ratio.top, low, high)
    curve = _Curve(formula, x, point)
    samples = curve.samples(low, high)
    found = [sample.place for sample in samples if not sample.height]
    if len(found) == len(samples):
        return []
    for (a, before), (b, after) in pairwise(samples):
        if min(before, after) < 0 < max(before, after):
            found += curve.crossing(a, b)
    for dip in curve.turns(samples, toward_zero=True):
        found += curve.zeros_in_dip(dip)
    return _distinct(found)


def turning_points(
    formula: sp.Expr, x: sp.Symbol, low: float, high: float, point: Point
) -> list[float]:
    """Where its slope vanishes or changes sign, strictly between `low` and `high`."""
    if (ratio := _as_ratio(formula, x, point)) is None:
        curve = _Curve(formula, x, point)
        return _distinct([turn.place for turn in curve.turns(curve.samples(low, high))])
    top, bottom = ratio
    slope = top.derivative() * bottom - top * bottom.derivative()
    edge = _EDGE * (high - low)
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
    """Where an abs, max or min in it changes branch, strictly between `low` and `high`."""
    edge = _EDGE * (high - low)
    found = []
    for switch in switches(formula, x):
        found += zeros(switch, x, low + edge, high - edge, point)
    return _distinct(found)
