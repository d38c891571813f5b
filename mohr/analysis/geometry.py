"""A member's axis, straight or circular, and statics along it. Written once, for space.

Section forces have six local components, N Vy Vz T My Mz, on the face whose normal is local +x.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from mohr.algebra.elimination import Vector
from mohr.algebra.field import Field, Number, plus
from mohr.algebra.functions import Function, Wave, integral_from
from mohr.errors import InputError
from mohr.model.parts import Member

Point = Sequence[Number]
Axes = tuple[Point, Point, Point]


def _cross(a: Point, b: Point) -> list[Number]:
    return [plus(a[m] * b[n], -a[n] * b[m]) for m, n in ((1, 2), (2, 0), (0, 1))]


def _squared(vector: Point) -> Number:
    return sum((c * c for c in vector if c), vector[0] * 0)


class Axis:
    radius: Number = None

    def __init__(self, field: Field, member: Member, first: Point, second: Point) -> None:
        self.field, self.turn, self.name = field, member.turn, member.name
        chord = [plus(b, -a) for a, b in zip(first, second, strict=True)]
        if not any(map(field.usable, chord)):
            remedy = "make a ring of two arcs" if member.turn else "move one of them"
            raise InputError(
                f"it has no length, since {' and '.join(member.nodes)} are at one point; {remedy}"
            )
        if member.centre is not None:
            self._bend([field.lift(c) for c in member.centre], first, second)
            return
        self.length = self._norm(chord)
        along = [c / self.length for c in chord]
        if member.z_axis is None and not along[2]:
            self.axes = self.end_axes = self._level(along[0], along[1])
            return
        zero, one = field.zero, field.one
        upward = [field.lift(c) for c in member.z_axis] if member.z_axis else [zero, zero, one]
        side = _cross(upward, chord)
        if all(field.is_zero(c, self.length) for c in side):
            if member.z_axis:
                raise InputError("z_axis lies along the member; give a direction across it")
            side = [zero, one, zero]
        elif not any(map(field.usable, side)):
            raise InputError("z_axis lies along the member at these values; give one across it")
        size = self._norm(side)
        side = [c / size for c in side]
        self.axes = self.end_axes = along, side, _cross(along, side)

    def _norm(self, vector: Point) -> Number:
        field, parts = self.field, [c for c in vector if c]
        if len(parts) == 1:
            return parts[0] if field.order(parts[0], field.zero) > 0 else -parts[0]
        return field.sqrt(_squared(vector))

    def _level(self, cosine: Number, sine: Number) -> Axes:
        zero = self.field.zero
        return (cosine, sine, zero), (-sine, cosine, zero), (zero, zero, self.field.one)

    def _bend(self, centre: Point, first: Point, second: Point) -> None:
        field = self.field
        a, b = ([plus(p, -c) for p, c in zip(end, centre, strict=True)] for end in (first, second))
        if not (field.is_zero(a[2]) and field.is_zero(b[2])):
            raise InputError("an arc lies in a plane parallel to x-y; give its ends one z")
        if not field.same(_squared(a), _squared(b)):
            near, far = (field.text(field.sqrt(_squared(arm))) for arm in (a, b))
            raise InputError(
                "the ends of the arc are not on one circle: their radii from the centre are "
                f"{near} "
                f'and {far}; move the centre or an end, and write roots exactly, as "sqrt(2)/2"'
            )
        self.radius = radius = self._norm(a)
        self.axes, self.end_axes = (
            self._level(-self.turn * arm[1] / radius, self.turn * arm[0] / radius) for arm in (a, b)
        )
        sine, cosine = self.turn * _cross(a, b)[2], plus(a[0] * b[0], a[1] * b[1])
        self.length = radius * field.angle(sine / radius / radius, cosine / radius / radius)
        self.cosine = Wave([((0, 1, False), field.one)], radius, field)
        self.sine = Wave([((0, 1, True), field.one * self.turn)], radius, field)

    def position(self, value: Number) -> Number:
        """The position, taken to lie on the member unless it is known not to."""
        field = self.field
        if field.same(self.length, value):
            return self.length
        if field.is_zero(value, self.length):
            return field.zero
        broken = f"the position {field.text(value)} is off the member {self.name}"
        if not (field.assume(value, broken) and field.assume(self.length - value, broken)):
            raise InputError(
                f"the position {field.text(value)} is off the member, which is "
                f"{field.text(self.length)} long; give a distance from its first node, up to that"
            )
        return value

    def turned(self, vector: Sequence[Function], way: int) -> Sequence[Function]:
        """From the local axes at x to those at the start (way 1), or back (way -1)."""
        if not self.turn:
            return vector
        sine = self.sine.times(way)
        a, b, c = vector
        return self.cosine * a - sine * b, sine * a + self.cosine * b, c

    def to_local(self, forces: Mapping[int, Number], at: Number) -> Vector:
        axes = self.axes
        if self.turn:
            cosine, sine = self.cosine.at(at), self.sine.at(at)
            along = axes[0]
            axes = self._level(
                plus(cosine * along[0], -sine * along[1]), plus(cosine * along[1], sine * along[0])
            )
        local: Vector = {}
        for component, value in forces.items():
            base = component // 3 * 3
            for n, axis in enumerate(axes, base):
                if axis[component - base]:
                    local[n] = plus(local.get(n, 0), axis[component - base] * value)
        return local

    def to_global(self, section: Mapping[int, Number], end: int) -> Vector:
        axes = self.end_axes if end else self.axes
        forces: Vector = {}
        for component, value in section.items():
            for n, share in enumerate(axes[component % 3], component // 3 * 3):
                if share:
                    forces[n] = plus(forces[n], share * value) if n in forces else share * value
        return forces

    def spread(
        self, section: Mapping[int, Number], start: Number, load: Sequence[Function]
    ) -> list[Function]:
        """The six diagrams onward from a section, under a local distributed load."""
        forces = self._carried(section, 0, start, load[:3])
        couples = load[3], load[4] - forces[2], load[5] + forces[1]
        return [*forces, *self._carried(section, 3, start, couples)]

    def _carried(
        self, section: Mapping[int, Number], base: int, start: Number, load: Sequence[Function]
    ) -> Sequence[Function]:
        a, b, c = (section.get(base + n, 0) for n in range(3))
        if self.turn:
            cosine, sine = self.cosine.at(start), self.sine.at(start)
            a, b = plus(cosine * a, -sine * b), plus(sine * a, cosine * b)
        pairs = zip(self.turned(load, 1), (a, b, c), strict=True)
        return self.turned([integral_from(-q, start, value) for q, value in pairs], -1)
