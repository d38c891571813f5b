"""An exact number: a ratio of two polynomials in a problem's generators.

Rationals stay bare, as the `fmpq` that SymPy's QQ is made of. The polynomials are FLINT's, whose
gcd keeps every ratio in lowest terms at a cost of microseconds.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import fmpq

if TYPE_CHECKING:
    from mohr.algebra.exact.ring import Poly, Ring
    from mohr.algebra.number import Number

_RATIONAL = (int, fmpq)


class Exact:
    """num/den, with den monic and num reduced by the relations among the generators."""

    __slots__ = ("den", "num", "ring")

    def __init__(self, num: Poly, den: Poly, ring: Ring) -> None:
        self.num, self.den, self.ring = num, den, ring

    def parts(self) -> tuple[Poly, Poly]:
        context = self.ring.context
        if self.num.context() is not context:  # the ring has grown since
            self.num = self.num.project_to_context(context)
            self.den = self.den.project_to_context(context)
        return self.num, self.den

    def __add__(self, other: Number | int) -> Number:
        ring = self.ring
        if type(other) is not Exact:
            if not isinstance(other, _RATIONAL):
                return NotImplemented
            if not other:
                return self
            a, b = self.parts()
            return ring.ratio(a + b * other, b)
        (a, b), (c, d) = self.parts(), other.parts()
        if b == d:
            ring.spend((len(a) + len(c)) * len(b), b)
            top, common, bottom = a + c, b, b
        else:
            ring.spend(len(a) * len(d) + len(b) * len(c) + len(b) * len(d), b)
            common = b.gcd(d)
            rest = d / common
            top, bottom = a * rest + c * (b / common), b * rest
        if not top:
            return fmpq(0)
        if not common.is_one():
            common = top.gcd(common)
            if not common.is_one():
                top, bottom = top / common, bottom / common
        return ring.ratio(top, bottom)

    __radd__ = __add__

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
            return Exact(self.num * other, self.den, self.ring) if other else fmpq(0)
        (a, b), (c, d) = self.parts(), other.parts()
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
        return self * (fmpq(1) / other)

    def __rtruediv__(self, other: Number | int) -> Number:
        return self.ring.inverse(self) * other

    def __pow__(self, exponent: int) -> Number:
        base = self if exponent >= 0 else self.ring.inverse(self)
        result: Any = fmpq(1)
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
