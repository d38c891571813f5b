"""An exact number: a ratio of two polynomials in a problem's generators.

Rationals stay bare, as the `fmpq` that SymPy's QQ is made of. The polynomials are FLINT's, whose
gcd keeps every ratio in lowest terms at a cost of microseconds.
"""

from __future__ import annotations

from typing import Protocol, TypeAlias, cast

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from mohr.algebra.number import Number

Poly: TypeAlias = fmpq_mpoly
_RATIONAL = (int, fmpq)


def from_rational(value: fmpq) -> Number:
    """A rational, as a number of an exact field."""
    return cast("Number", value)


def as_rational(value: Number | int) -> fmpq:
    """A number of an exact field that is no `Exact`, as the rational that it is."""
    return cast("fmpq", value)


EXACT_ZERO = from_rational(fmpq(0))
EXACT_ONE = from_rational(fmpq(1))


class RatioRing(Protocol):
    """What a ratio needs of the `Ring` that made it."""

    context: fmpq_mpoly_ctx

    def ratio(self, top: Poly, bottom: Poly) -> Number: ...

    def inverse(self, value: Exact) -> Number: ...

    def spend(self, products: int, bottom: Poly) -> None: ...

    def expression(self, poly: Poly) -> sp.Expr: ...

    def names(self, value: Number) -> set[str]: ...


class Exact:
    """num/den, with den monic and num reduced by the relations among the generators.

    It is never a constant: an operation that leaves one gives a bare rational.
    """

    __slots__ = ("den", "num", "ring")

    def __init__(self, num: Poly, den: Poly, ring: RatioRing) -> None:
        self.num = num
        self.den = den
        self.ring = ring

    def parts(self) -> tuple[Poly, Poly]:
        """Numerator and denominator, in the generators that the ring has now."""
        context = self.ring.context
        if self.num.context() is not context:  # the ring has grown since
            self.num = self.num.project_to_context(context)
            self.den = self.den.project_to_context(context)
        return self.num, self.den

    def __add__(self, other: Number | int) -> Number:
        if type(other) is Exact:
            return self._plus_ratio(other)
        if not isinstance(other, _RATIONAL):
            return NotImplemented
        if not other:
            return self
        a, b = self.parts()
        return self.ring.ratio(a + b * other, b)

    __radd__ = __add__

    def _plus_ratio(self, other: Exact) -> Number:
        """a/b + c/d. Only a factor that b and d have in common can cancel in the sum."""
        ring = self.ring
        a, b = self.parts()
        c, d = other.parts()
        if b == d:
            ring.spend((len(a) + len(c)) * len(b), b)
            top = a + c
            bottom = common = b
        else:
            ring.spend(len(a) * len(d) + len(b) * len(c) + len(b) * len(d), b)
            common = b.gcd(d)
            rest = d / common
            top = a * rest + c * (b / common)
            bottom = b * rest
        if not top:
            return EXACT_ZERO
        if not common.is_one():
            common = top.gcd(common)
            if not common.is_one():
                top, bottom = top / common, bottom / common
        return ring.ratio(top, bottom)

    def __neg__(self) -> Exact:
        return Exact(-self.num, self.den, self.ring)

    def __sub__(self, other: Number | int) -> Number:
        return self + -other

    def __rsub__(self, other: Number | int) -> Number:
        return -self + other

    def __mul__(self, other: Number | int) -> Number:
        if type(other) is not Exact:
            if not isinstance(other, _RATIONAL):
                return NotImplemented
            return Exact(self.num * other, self.den, self.ring) if other else EXACT_ZERO
        # (a/b) (c/d): both are in lowest terms, so only a can cancel with d, and c with b.
        a, b = self.parts()
        c, d = other.parts()
        self.ring.spend(len(a) * len(c) + len(b) * len(d), b)
        if not d.is_one() and not (common := a.gcd(d)).is_one():
            a, d = a / common, d / common
        if not b.is_one() and not (common := c.gcd(b)).is_one():
            c, b = c / common, b / common
        return self.ring.ratio(a * c, b * d)

    __rmul__ = __mul__

    def __truediv__(self, other: Number | int) -> Number:
        if type(other) is Exact:
            return self * self.ring.inverse(other)
        return self * (EXACT_ONE / other)

    def __rtruediv__(self, other: Number | int) -> Number:
        return self.ring.inverse(self) * other

    def __pow__(self, exponent: int) -> Number:
        base = self if exponent >= 0 else self.ring.inverse(self)
        result = EXACT_ONE
        for _ in range(abs(exponent)):
            result = base * result
        return result

    def __repr__(self) -> str:
        return f"Exact({self.ring.expression(self.num) / self.ring.expression(self.den)})"


def bulk(value: Number) -> int:
    """How many terms a number has."""
    return len(value.num) + len(value.den) if type(value) is Exact else 1


def names_in(value: Number) -> set[str]:
    """The symbols in a number of any arithmetic."""
    return value.ring.names(value) if isinstance(value, Exact) else set()
