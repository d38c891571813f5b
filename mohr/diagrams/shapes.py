"""The shapes as users name them. With t = x/s, each is its ordinate times a function of t."""

from __future__ import annotations

import copy
from decimal import Decimal
from numbers import Real
from typing import ClassVar, Self, TypeAlias

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.notation.own_symbols import own_symbols
from mohr.algebra.notation.parse import unitless
from mohr.algebra.notation.printing import source
from mohr.diagrams.catalogue import SYMMETRIC, Part
from mohr.errors import InputError, Place

Value: TypeAlias = float | str | Decimal | Real | sp.Expr  # a number, or a text such as "q*l^2/8"


class Shape:
    """A shape of the table, given by its ordinate."""

    kind: ClassVar[str]

    def __init__(self, i: Value) -> None:
        self._read(i)

    def _read(self, *values: Value) -> None:
        with Place(type(self).__name__):
            self._values = tuple(map(unitless, values))
        self._own = own_symbols(*values)
        self._mirrored = False

    def mirrored(self) -> Self:
        """The same shape with 1 - t for t."""
        other = copy.copy(self)
        other._mirrored = not self._mirrored and self.kind not in SYMMETRIC
        return other

    def _part(self, field: Field) -> Part:
        """The shape in the field's own numbers."""
        return Part(self.kind, tuple(map(field.lift, self._values)), self._mirrored)

    def __repr__(self) -> str:
        values = ", ".join(repr(source(value)) for value in self._values)
        call = f"{type(self).__name__}({values})"
        return f"{call}.mirrored()" if self._mirrored else call

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Shape) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))


class Rectangle(Shape):
    """i"""

    kind = "rectangle"


class Triangle(Shape):
    """i t"""

    kind = "triangle"


class Trapezium(Shape):
    """i1 (1 - t) + i2 t; the two signs may differ."""

    kind = "trapezium"

    def __init__(self, i1: Value, i2: Value) -> None:
        self._read(i1, i2)


class Peak(Shape):
    """A triangle with its apex at t = at: a point load on a simple span."""

    kind = "peak"

    def __init__(self, i: Value, at: Value) -> None:
        self._read(i, at)

    def _part(self, field: Field) -> Part:
        height, apex = map(field.lift, self._values)
        if not (field.assume(apex) and field.assume(1 - apex)):
            raise InputError(
                f"Peak: the apex at {field.text(apex)} is off the segment; give it as a share of "
                "the length, from 0 to 1"
            )
        if self._mirrored:
            apex = 1 - apex
        if not apex or not 1 - apex:  # with its apex at an end, it is a triangle
            return Part("triangle", (height,), mirrored=not apex)
        return Part("peak", (height,), apex=apex)


class Parabola(Shape):
    """4 i t (1 - t): a uniform load on a simple span."""

    kind = "parabola"


class HalfParabola(Shape):
    """i (2 t - t²): half of that span."""

    kind = "half parabola"


class Spandrel(Shape):
    """i t²: a uniform load on a cantilever."""

    kind = "spandrel"


class CubicSpandrel(Shape):
    """i t³: a triangular load on a cantilever, zero at the tip."""

    kind = "cubic spandrel"


class WideCubicSpandrel(Shape):
    """i (3 t² - t³)/2: a triangular load on a cantilever, largest at the tip."""

    kind = "wide cubic spandrel"


class CubicBow(Shape):
    """i (t - t³): a triangular load on a simple span; i is q s²/6."""

    kind = "cubic bow"
