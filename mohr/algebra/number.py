"""The type of a number of some arithmetic, as the mechanics sees it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol, cast

# A sum this small beside its first term is rounding noise: about a hundred last digits of a float.
_CANCELLED = 2e-14


class Number(Protocol):
    """A rational, a ratio of polynomials or a float: whichever the problem's `Field` works in.

    The mechanics is written once for all three, so it may use only what they share: + - * /,
    among themselves and with integers, whole powers, and being false when zero. They have no
    order; ask `Field.sign`. To the type checker a bare float is not a Number, so a 0.5 cannot slip
    into exact work. Code that knows its field to be of floats crosses over by the functions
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


# The integer 0, which is zero in every arithmetic: for code that has no field at hand.
ZERO = cast("Number", 0)

# The size of a number of a float field. It is the built-in itself, since the innermost loops call
# it. Where the field may be exact, ask `Field.size`.
float_abs = cast("Callable[[Number | float], float]", abs)


def from_float(value: float) -> Number:
    """A float, as a number of a float field."""
    return cast("Number", value)


def as_float(value: Number) -> float:
    """A number of a float field, as the float that it is."""
    return cast("float", value)


def plus(a: Number, b: Number) -> Number:
    """a + b, where floats that cancel give a clean zero rather than rounding noise."""
    total = a + b
    if isinstance(total, float) and abs(total) <= _CANCELLED * float_abs(a):
        return from_float(0.0)
    return total
