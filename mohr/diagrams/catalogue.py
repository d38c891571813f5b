"""The catalogued shapes, and the split of a polynomial into them as a person would do it."""

from __future__ import annotations

from typing import NamedTuple

from mohr.algebra.calculus.functions import Piece, Polynomial
from mohr.algebra.field import Field
from mohr.algebra.number import Number, plus

# With t = x/s: the coefficients of 1, t, t², t³ for a unit ordinate, and their common divisor.
CURVES: dict[str, tuple[tuple[int, ...], int]] = {
    "rectangle": ((1,), 1),
    "triangle": ((0, 1), 1),
    "parabola": ((0, 4, -4), 1),
    "half parabola": ((0, 2, -1), 1),
    "spandrel": ((0, 0, 1), 1),
    "cubic spandrel": ((0, 0, 0, 1), 1),
    "wide cubic spandrel": ((0, 0, 3, -1), 2),
    "cubic bow": ((0, 1, 0, -1), 1),
}
SYMMETRIC = ("rectangle", "parabola")
# The curves that run from zero to their ordinate, by their degree.
_RISING = {2: ("spandrel", "half parabola"), 3: ("cubic spandrel", "wide cubic spandrel")}


class Part(NamedTuple):
    """One catalogued shape with its ordinates: two for a trapezium, else one."""

    kind: str
    ordinates: tuple[Number, ...]
    mirrored: bool = False
    apex: Number | None = None  # of a peak: where it stands, as a share of the length

    def pieces(self, field: Field) -> list[Piece[Polynomial]]:
        """The shape as functions of t, which runs from 0 to 1."""
        one = field.one
        height = self.ordinates[0]
        if self.kind == "peak":
            assert self.apex is not None
            apex = one - self.apex if self.mirrored else self.apex
            fall = height / (one - apex)
            rise = Polynomial([0, height / apex])
            return [Piece(field.zero, apex, rise), Piece(apex, one, Polynomial([fall, -fall]))]
        if self.kind == "trapezium":
            function = Polynomial([height, self.ordinates[1] - height])
        else:
            coefficients, divisor = CURVES[self.kind]
            function = Polynomial(height * c / divisor for c in coefficients)
        if self.mirrored:
            function = function.on(one, -one)
        return [Piece(field.zero, one, function)]


class NamedShapes(Polynomial):
    """In place of a function: the shapes that a user has named, which are multiplied as named."""

    __slots__ = ("parts",)

    def __init__(self, parts: tuple[Part, ...]) -> None:
        super().__init__()
        self.parts = parts

    def __bool__(self) -> bool:
        return True


def decompose(field: Field, function: Polynomial) -> list[Part] | None:
    """A polynomial in t as one shape, or else as chord, parabola and cubic. None past cubics."""
    scale = field.largest_size(function)
    function = Polynomial([field.zero if field.is_zero(c, scale) else c for c in function])
    c = function.coefficients
    degree = function.degree
    if degree > 3:
        return None
    if degree <= 0:
        return [Part("rectangle", (height,)) for height in c]
    left = c[0]
    right = sum(c[1:], left)
    if field.is_zero(right, scale):
        right = field.zero
    if degree == 1:
        return _chord(field, left, right)
    if single := _single_curve(field, function, left, right, scale):
        return [single]
    return _chord(field, left, right) + _above_chord(field, function, scale)


def _chord(field: Field, left: Number, right: Number) -> list[Part]:
    """The shape under the straight line between the end ordinates; none if both are zero."""
    if left and right:
        if field.same(left, right):
            return [Part("rectangle", (left,))]
        return [Part("trapezium", (left, right))]
    if left:
        return [Part("triangle", (left,), mirrored=True)]
    if right:
        return [Part("triangle", (right,))]
    return []


def _above_chord(field: Field, curve: Polynomial, scale: float) -> list[Part]:
    """What a curve adds to its chord, t (1 - t) (a + b t), as a parabola and a cubic bow.

    A bow is t (1 - t) (1 + t), or mirrored t (1 - t) (2 - t). It is mirrored only where that
    leaves no parabola.
    """
    c = curve.coefficients
    b = -c[3] if curve.degree == 3 else field.zero
    a = b - c[2]
    if b and field.is_zero(a + 2 * b, scale):
        return [Part("cubic bow", (-b,), mirrored=True)]
    parts = []
    sag = plus(a, -b) / 4
    if not field.is_zero(sag, scale):
        parts.append(Part("parabola", (sag,)))
    if b:
        parts.append(Part("cubic bow", (b,)))
    return parts


def _single_curve(
    field: Field, curve: Polynomial, left: Number, right: Number, scale: float
) -> Part | None:
    """The one curved shape that runs from zero to its ordinate, if the curve is one."""
    height = left or right
    if not height or (left and right):
        return None
    mirrored = bool(left)
    if mirrored:
        curve = curve.on(field.one, -field.one)
    c = curve.coefficients
    for kind in _RISING[curve.degree]:
        wanted, divisor = CURVES[kind]
        if all(field.is_zero(c[n] * divisor - height * wanted[n], scale) for n in range(1, len(c))):
            return Part(kind, (height,), mirrored)
    return None
