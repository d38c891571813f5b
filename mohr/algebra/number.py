"""The type of a number of some arithmetic, as the mechanics sees it."""

from __future__ import annotations

from typing import Protocol, cast

# A sum this small beside its first term is rounding noise: about a hundred last digits of a float.
_CANCELLED = 2e-14


class Number(Protocol):
    """A rational, a ratio of polynomials or a float: whichever the problem's `Field` works in.

    The mechanics is written once for all three, so it may use only what they share: + - * /,
    among themselves and with integers, whole powers, and being false when zero. They have no
    order; ask `Field.sign`. To the type checker a bare float is not a Number, so a 0.5 cannot slip
    into exact work. Code that knows its field to be of floats crosses over by the two functions
    below.
    """

    def __add__(self, other: Number | int, /) -> Number: ...

    def __radd__(self, other: Number | int, /) -> Number: ...

    def __sub__(self, other: Number | int, /) -> Number: ...

    def __rsub__(self, other: Number | int, /) -> Number: ...

    def __mul__(self, other: Number | int, /) -> Number: ...

    def __rmul__(self, other: Number | int, /) -> Number: ...

    def __truediv__(self, other: Number | int, /) -> Number: ...

    def __rtruediv__(self, other: Number | int, /) -> Number: ...

    def __pow__(self, exponent: int, /) -> Number: ...

    def __neg__(self) -> Number: ...


def from_float(value: float) -> Number:
    """A float, as a number of a float field."""
    return cast("Number", value)


def as_float(value: Number) -> float:
    """A number of a float field, as the float that it is."""
    return cast("float", value)


def plus(a: Number, b: Number) -> Number:
    """a + b, where floats that cancel give a clean zero rather than rounding noise."""
    total = a + b
    if isinstance(total, float) and abs(total) <= _CANCELLED * abs(as_float(a)):
        return from_float(0.0)
    return total
