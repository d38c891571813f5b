"""A parabola with a vertical axis. Its positions are horizontal distances from the first node."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

from mohr.algebra.calculus.functions import NOTHING, Function, Piece, Polynomial
from mohr.algebra.calculus.sloped import sloped
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.algebra.numeric.columns import Array
from mohr.analysis.axes.axis import Axes, CurvedAxis, Outline, Point, level_axes
from mohr.errors import InputError
from mohr.model.parts import Arch


class Parabola(CurvedAxis):
    """`height` and `slope` are polynomials in the position, and `way` is -1 if it runs left."""

    reversible = False

    def __init__(self, field: Field, name: str, arch: Arch, chord: Point) -> None:
        super().__init__(field, name)
        if not field.usable(chord[0]) or field.is_zero(chord[0], chord[1]):
            raise InputError(
                "its chord is vertical, and so is a parabola's axis; set its nodes apart in x"
            )
        self.way = field.order(chord[0], field.zero)
        self.length = span = chord[0] * self.way
        self.rise = rise = field.lift(arch.rise)
        if not field.usable(rise) or field.is_zero(rise, span):
            raise InputError(
                "the parabola is flat; give it a rise, or remove parabola for a straight member"
            )
        self.height = Polynomial([0, (chord[1] + 4 * rise) / span, -4 * rise / span / span])
        self.slope = self.height.derivative().times(self.way)  # dy/dx, in global x
        self.axes, self.end_axes = self.axes_at(field.zero), self.axes_at(span)
        self.stretch = sloped([((1, 0), Polynomial([field.one]))], self.slope, field)
        first = self.slope.at(field.zero) + field.zero
        scale = 1 / field.sqrt(1 + first * first)
        one = Polynomial([field.one])
        self.cosine, self.sine = (
            sloped([((-1, 0), Polynomial(top).times(scale))], self.slope, field)
            for top in (self.slope.times(first) + one, self.slope - one.times(first))
        )

    @cached_property
    def path(self) -> list[Function]:
        return [Polynomial([0, self.field.one * self.way]), self.height, NOTHING]

    def axes_at(self, x: Number) -> Axes:
        slope = self.slope.at(x) + self.field.zero
        cosine = self.way / self.field.sqrt(1 + slope * slope)
        return level_axes(self.field, cosine, slope * cosine)

    def projection(self, direction: int, start: Number, end: Number) -> list[Piece[Function]]:
        field = self.field
        if direction:
            return [Piece(start, end, Polynomial([field.one]))]
        crown = -self.slope.coefficients[0] / self.slope.coefficients[1]
        cuts = [start, end]
        if field.order(crown, start) > 0 and field.order(crown, end) < 0:
            cuts.insert(1, crown)
        return [
            Piece(a, b, self.slope.times(field.order(self.slope.at((a + b) / 2), field.zero)))
            for a, b in pairwise(cuts)
        ]

    def outline(self, number: Callable[[Number], float], places: Array) -> Outline:
        import numpy as np

        height, slope = (
            np.polyval([*map(number, f)][::-1], places) for f in (self.height, self.slope)
        )
        along, side = ([number(c) for c in axis[:2]] for axis in self.axes[:2])
        offsets = np.column_stack([self.way * places, height])
        turned = np.arctan(slope) - np.arctan(number(self.slope.coefficients[0]))
        return Outline(offsets @ along, offsets @ side, turned)
