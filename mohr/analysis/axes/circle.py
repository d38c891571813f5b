"""A circular arc."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import sympy as sp

from mohr.algebra.calculus.functions import Function, Piece, Polynomial, Wave, definite
from mohr.algebra.field import Field
from mohr.algebra.number import Number, plus
from mohr.analysis.axes.axis import Axes, Axis, Point, cross, level_axes, norm, squared
from mohr.errors import InputError
from mohr.model.parts import Arc


class Circle(Axis):
    curved = True

    def __init__(self, field: Field, name: str, arc: Arc, first: Point, second: Point) -> None:
        super().__init__(field, name)
        centre, self.turn = [field.lift(c) for c in arc.centre], arc.turn
        a, b = ([plus(p, -c) for p, c in zip(end, centre, strict=True)] for end in (first, second))
        self.level = all(
            field.is_zero(arm[2], abs(arm[0]) + abs(arm[1]) if not field.exact else 0)
            for arm in (a, b)
        )
        if self.turn and not self.level:
            raise InputError(
                "turn is for an arc in a plane parallel to x-y; give its ends one z, or remove "
                "turn for the shorter arc"
            )
        if not field.same(squared(a), squared(b)):
            near, far = (field.text(field.sqrt(squared(arm))) for arm in (a, b))
            raise InputError(
                f"the ends of the arc are not on one circle: their radii from the centre are "
                f"{near} and {far}; move the centre or an end, and write roots exactly, as "
                '"sqrt(2)/2"'
            )
        self.radius = radius = norm(field, a)
        normal, cosine = (
            cross(a, b),
            sum((p * q for p, q in zip(a, b, strict=True) if p and q), field.zero),
        )
        if not self.turn and all(field.is_zero(c, radius * radius) for c in normal):
            raise InputError(
                "its centre lies on its chord, so neither way round is shorter; add turn, or cut "
                "it into two arcs"
            )
        if self.level:
            self.turn = self.turn or field.order(normal[2], field.zero)
            sine = self.turn * normal[2]
            self.axes, self.end_axes = (
                level_axes(field, -self.turn * arm[1] / radius, self.turn * arm[0] / radius)
                for arm in (a, b)
            )
        else:  # local z is the axis about which it turns
            self.turn, sine = 1, norm(field, normal)
            about, inward = (
                [c / sine for c in normal],
                ([-c / radius for c in arm] for arm in (a, b)),
            )
            self.axes, self.end_axes = ((cross(side, about), side, about) for side in inward)
        self.length = radius * field.angle(sine / radius / radius, cosine / radius / radius)
        self.cosine = Wave([((0, 1, False), field.one)], radius, field)
        self.sine = Wave([((0, 1, True), field.one * self.turn)], radius, field)

    @property
    def rounding_loss(self) -> float:
        return float(100 * (self.radius / self.length) ** 4)  # a flat arc's sines nearly cancel

    def axes_at(self, x: Number) -> Axes:
        cosine, sine, (along, side, normal) = self.cosine.at(x), self.sine.at(x), self.axes
        pairs = list(zip(along, side, strict=True))
        return (
            [plus(cosine * a, sine * b) for a, b in pairs],
            [plus(cosine * b, -sine * a) for a, b in pairs],
            normal,
        )

    def turned(self, vector: Sequence[Function], way: int) -> Sequence[Function]:
        sine, (a, b, c) = self.sine.times(way), vector
        return self.cosine * a - sine * b, sine * a + self.cosine * b, c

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
        return [
            Piece(a, b, weight.times(field.order(definite(weight, a, b) + field.zero, field.zero)))
            for a, b in pairwise([start, *self._folds(weight, start, end), end])
        ]

    def _folds(self, weight: Function, start: Number, end: Number) -> list[Number]:
        field, radius = self.field, self.radius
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

    def outline(self, number: Callable[[Number], float], places: Any) -> tuple[Any, Any, Any]:
        import numpy as np

        radius = number(self.radius)
        angles = places / radius
        rise = 2 * radius * np.sin(angles / 2) ** 2
        return radius * np.sin(angles), self.turn * rise, self.turn * angles
