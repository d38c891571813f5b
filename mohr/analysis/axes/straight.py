"""A straight axis."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from mohr.algebra.calculus.functions import Function, Piece, Polynomial
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.algebra.numeric.columns import Array
from mohr.analysis.axes.axis import Axes, Axis, Outline, Point, cross, level_axes, norm
from mohr.errors import InputError
from mohr.model.parts import Member


class Straight(Axis):
    """Its local axes are the same all along it."""

    curved = False

    def __init__(self, field: Field, member: Member, chord: Point) -> None:
        super().__init__(field, member.name)
        self.length = norm(field, chord)
        along = [c / self.length for c in chord]
        if member.z_axis is None and not along[2]:
            self.axes = self.end_axes = level_axes(field, along[0], along[1])
        else:
            side = self._local_y(member, chord)
            self.axes = self.end_axes = along, side, cross(along, side)

    def _local_y(self, member: Member, chord: Point) -> Point:
        """Across both the member and its z_axis, which is global z unless it is given."""
        field = self.field
        zero, one = field.zero, field.one
        upward = [field.lift(c) for c in member.z_axis] if member.z_axis else [zero, zero, one]
        side = cross(upward, chord)
        if all(field.is_zero(c, self.length) for c in side):
            if member.z_axis:
                raise InputError("z_axis lies along the member; give a direction across it")
            side = [zero, one, zero]
        elif not any(map(field.usable, side)):
            raise InputError("z_axis lies along the member at these values; give one across it")
        size = norm(field, side)
        return [c / size for c in side]

    def axes_at(self, x: Number) -> Axes:
        return self.axes

    def turned(self, vector: Sequence[Function], way: int) -> Sequence[Function]:
        return vector

    def projection(self, direction: int, start: Number, end: Number) -> list[Piece[Function]]:
        across = (c * c for n, c in enumerate(self.axes[0]) if n != direction)
        share = self.field.sqrt(sum(across, self.field.zero))
        return [Piece(start, end, Polynomial([share]))] if share else []

    def outline(self, number: Callable[[Number], float], places: Array) -> Outline:
        return Outline(places, 0 * places, 0 * places)
