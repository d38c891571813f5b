"""Vectors in global x, y and z, of numbers or of functions along a member.

The displacement route has its own, so that it shares no geometry with the engine.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias, TypeVar

from mohr.algebra.calculus.functions import NOTHING, Function
from mohr.algebra.field import Field
from mohr.algebra.number import Number

Triad: TypeAlias = Sequence[Function]
NO_TRIAD: Triad = (NOTHING, NOTHING, NOTHING)

# Of a force or a motion, three components lie along the axes and three turn about them.
ALONG_X, ALONG_Y, ALONG_Z, ABOUT_X, ABOUT_Y, ABOUT_Z = range(6)

_Entry = TypeVar("_Entry", Number, Function)


def turns(component: int) -> bool:
    """Whether it is a couple or a rotation."""
    return component >= ABOUT_X


def cross(a: Sequence[_Entry], b: Sequence[_Entry]) -> list[_Entry]:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def inner(field: Field, a: Sequence[Number], b: Sequence[Number]) -> Number:
    """The scalar product of two vectors of numbers."""
    return sum((p * q for p, q in zip(a, b, strict=True)), field.zero)


def along(axis: Triad, vector: Triad) -> Function:
    """The vector's component along a unit axis."""
    total: Function = NOTHING
    for a, v in zip(axis, vector, strict=True):
        if a and v:
            total = total + a * v
    return total


def added(vector: Triad, axis: Triad, size: Function) -> Triad:
    """The vector plus one of this size along a unit axis."""
    if not size:
        return vector
    return [v + a * size if a else v for v, a in zip(vector, axis, strict=True)]
