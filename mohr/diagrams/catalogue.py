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


class Part(NamedTuple):
    """One catalogued shape with its ordinates."""

    kind: str
    ordinates: tuple[Number, ...]
    mirrored: bool = False
    apex: Number = None

    def pieces(self, field: Field) -> list[Piece[Polynomial]]:
        """In t, from 0 to 1."""
        one, height = field.one, self.ordinates[0]
        if self.kind == "peak":
            apex = one - self.apex if self.mirrored else self.apex
            fall = height / (one - apex)
            rise = Polynomial([0, height / apex])
            return [Piece(field.zero, apex, rise), Piece(apex, one, Polynomial([fall, -fall]))]
        if self.kind == "trapezium":
            function = Polynomial([height, self.ordinates[1] - height])
        else:
            coefficients, divisor = CURVES[self.kind]
            function = Polynomial(height * c / divisor for c in coefficients)
        return [Piece(field.zero, one, function.on(one, -one) if self.mirrored else function)]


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
    c = function.coefficients
    scale = 0 if field.exact else max(map(abs, c), default=0)
    c = Polynomial(field.zero if field.is_zero(v, scale) else v for v in c).coefficients
    if len(c) > 4:
        return None
    if len(c) <= 1:
        return [Part("rectangle", (v,)) for v in c]
    left, right = c[0], sum(c[1:], c[0])
    if field.is_zero(right, scale):
        right = field.zero
    if len(c) > 2 and not (left and right) and (single := _single(field, c, left, right, scale)):
        return [single]
    parts = _chord(field, left, right)
    if len(c) == 2:
        return parts
    # What is left is t (1 - t) (a + b t); a bow is t (1 - t) (1 + t), or mirrored (2 - t).
    b = -c[3] if len(c) == 4 else field.zero
    a = b - c[2]
    mirrored = bool(b) and field.is_zero(a + 2 * b, scale)
    sag = field.zero if mirrored else plus(a, -b) / 4
    if not field.is_zero(sag, scale):
        parts.append(Part("parabola", (sag,)))
    if b:
        parts.append(Part("cubic bow", (-b if mirrored else b,), mirrored))
    return parts


def _chord(field: Field, left: Number, right: Number) -> list[Part]:
    if not (left and right):
        return [Part("triangle", (left or right,), bool(left))] if left or right else []
    if field.same(left, right):
        return [Part("rectangle", (left,))]
    return [Part("trapezium", (left, right))]


def _single(
    field: Field, c: list[Number], left: Number, right: Number, scale: Number
) -> Part | None:
    """The one curved shape that runs from zero to its ordinate, if the piece is one."""
    height = left or right
    if not height:
        return None
    if left:
        c = Polynomial(c).on(field.one, -field.one).coefficients
    kinds = (
        ("spandrel", "half parabola") if len(c) == 3 else ("cubic spandrel", "wide cubic spandrel")
    )
    for kind in kinds:
        wanted, divisor = CURVES[kind]
        if all(field.is_zero(c[n] * divisor - height * wanted[n], scale) for n in range(1, len(c))):
            return Part(kind, (height,), bool(left))
    return None
