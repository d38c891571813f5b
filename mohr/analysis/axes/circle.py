"""A circular arc."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

import sympy as sp

from mohr.algebra.calculus.functions import Function, Piece, Polynomial, Wave, definite
from mohr.algebra.field import Field
from mohr.algebra.number import Number, as_float, plus
from mohr.algebra.numeric.columns import Array
from mohr.analysis.axes.axis import (
    Axes,
    CurvedAxis,
    Outline,
    Point,
    cross,
    level_axes,
    norm,
    squared,
)
from mohr.errors import InputError
from mohr.model.parts import Arc

# A flat arc's sines nearly cancel: its integrals magnify rounding by this times (R/length)^4.
_FLAT_ARC_LOSS = 100


class Circle(CurvedAxis):
    """Its positions are lengths along the arc. An arm is the vector from the centre to an end."""

    def __init__(self, field: Field, name: str, arc: Arc, first: Point, second: Point) -> None:
        super().__init__(field, name)
        centre = [field.lift(c) for c in arc.centre]
        arms = [[plus(p, -c) for p, c in zip(end, centre, strict=True)] for end in (first, second)]
        self.turn = arc.turn  # 1 anticlockwise about local z, -1 clockwise
        self.level = all(_is_level(field, arm) for arm in arms)  # parallel to the x-y plane
        self._check_ends(*arms)
        self.radius = radius = norm(field, arms[0])
        # The sine and the cosine of the angle between the arms, each times the radius squared.
        sine = self._orient(arms)
        cosine = sum((p * q for p, q in zip(*arms, strict=True) if p and q), field.zero)
        self.length = radius * field.angle(sine / radius / radius, cosine / radius / radius)
        self.cosine = Wave([((0, 1, False), field.one)], radius, field)
        self.sine = Wave([((0, 1, True), field.one * self.turn)], radius, field)

    def _check_ends(self, first: Point, second: Point) -> None:
        """Refuses arms that give no arc."""
        field = self.field
        if self.turn and not self.level:
            raise InputError(
                "turn is for an arc in a plane parallel to x-y; give its ends one z, or remove "
                "turn for the shorter arc"
            )
        if not field.same(squared(first), squared(second)):
            near, far = (field.text(field.sqrt(squared(arm))) for arm in (first, second))
            raise InputError(
                f"the ends of the arc are not on one circle: their radii from the centre are "
                f"{near} and {far}; move the centre or an end, and write roots exactly, as "
                '"sqrt(2)/2"'
            )

    def _orient(self, arms: Sequence[Point]) -> Number:
        """Sets `turn` and the axes at the ends. Gives the arms' vector product along the turn."""
        field = self.field
        radius = self.radius
        normal = cross(*arms)
        if not self.turn and all(field.is_zero(c, radius * radius) for c in normal):
            raise InputError(
                "its centre lies on its chord, so neither way round is shorter; add turn, or cut "
                "it into two arcs"
            )
        if self.level:
            self.turn = self.turn or field.order(normal[2], field.zero)
            self.axes, self.end_axes = (
                level_axes(field, -self.turn * arm[1] / radius, self.turn * arm[0] / radius)
                for arm in arms
            )
            return self.turn * normal[2]
        self.turn = 1  # out of level, local z is the axis about which it turns
        size = norm(field, normal)
        about = [c / size for c in normal]
        inward = ([-c / radius for c in arm] for arm in arms)
        self.axes, self.end_axes = ((cross(side, about), side, about) for side in inward)
        return size

    @property
    def rounding_loss(self) -> float:
        return _FLAT_ARC_LOSS * as_float(self.radius / self.length) ** 4

    def axes_at(self, x: Number) -> Axes:
        cosine = self.cosine.at(x)
        sine = self.sine.at(x)
        along, side, normal = self.axes
        pairs = list(zip(along, side, strict=True))
        return (
            [plus(cosine * a, sine * b) for a, b in pairs],
            [plus(cosine * b, -sine * a) for a, b in pairs],
            normal,
        )

    def projection(self, direction: int, start: Number, end: Number) -> list[Piece[Function]]:
        field = self.field
        if not self.level:
            raise InputError(
                "a projected load is for arcs parallel to x-y; give this one per length"
            )
        if direction == 2:
            return [Piece(start, end, Polynomial([field.one]))]
        across = 1 - direction
        weight = self.cosine.times(self.axes[0][across]) + self.sine.times(self.axes[1][across])
        pieces = []
        for a, b in pairwise([start, *self._folds(weight, start, end), end]):
            sign = field.order(definite(weight, a, b) + field.zero, field.zero)
            pieces.append(Piece(a, b, weight.times(sign)))
        return pieces

    def _folds(self, weight: Function, start: Number, end: Number) -> list[Number]:
        """Where the weight changes its sign, so that the projection runs back over itself."""
        field = self.field
        radius = self.radius
        half_turn = field.lift(sp.pi) * radius
        ends = [field.sign(weight.at(x) + field.zero) for x in (start, end)]
        short = field.sign(half_turn - end + start) == 1
        if short and None not in ends and set(ends) != {1, -1}:
            return []
        # The weight is cos(x/R - phase).
        slope = weight.derivative().at(field.zero) * radius
        phase = field.angle(slope + field.zero, weight.at(field.zero) + field.zero) * radius
        zeros = [phase + half_turn * (2 * n - 3) / 2 for n in range(4)]
        return [x for x in zeros if field.order(x, start) > 0 and field.order(x, end) < 0]

    def outline(self, number: Callable[[Number], float], places: Array) -> Outline:
        import numpy as np

        radius = number(self.radius)
        angles = places / radius
        rise = 2 * radius * np.sin(angles / 2) ** 2
        return Outline(radius * np.sin(angles), self.turn * rise, self.turn * angles)


def _is_level(field: Field, arm: Point) -> bool:
    return field.is_zero(arm[2], field.total_size(arm[:2]))
