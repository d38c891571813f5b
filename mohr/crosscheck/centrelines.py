"""A member's line and local axes, worked out afresh, so that a fault in the engine's shows.

In floats, sines and roots are Chebyshev series, each of which holds on one stretch only.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

import sympy as sp

from mohr.algebra.calculus.functions import NOTHING, Function, Polynomial, Wave, integral_from
from mohr.algebra.calculus.sloped import sloped
from mohr.algebra.field import Field
from mohr.algebra.number import Number, as_float
from mohr.crosscheck.triads import ALONG_Z, Triad, cross, inner
from mohr.model.parts import Arc, Arch, LineLoad, Member, Structure


def centreline_of(field: Field, structure: Structure, member: Member) -> Centreline:
    """A line, a circular arc or a parabola, as the member has it."""
    first, second = ([field.lift(c) for c in structure.nodes[node]] for node in member.nodes)
    if isinstance(member.curve, Arch):
        return _Parabola(field, first, second, member.curve)
    if isinstance(member.curve, Arc):
        return _Circle(field, first, second, member.curve)
    return _Line(field, first, second, member.z_axis)


def _minus(a: Sequence[Number], b: Sequence[Number]) -> list[Number]:
    return [p - q for p, q in zip(a, b, strict=True)]


def _unit(field: Field, vector: Sequence[Number]) -> tuple[list[Number], Number]:
    """Its direction and its length."""
    size = field.sqrt(inner(field, vector, vector))
    return [c / size for c in vector], size


def _constant(vector: Sequence[Number]) -> Triad:
    return [Polynomial([c]) for c in vector]


class Centreline(ABC):
    """A position x on it runs from zero to `length`. The defaults are those of a straight line."""

    length: Number

    def __init__(self, field: Field, first: Sequence[Number], second: Sequence[Number]) -> None:
        self.field = field
        self.chord = _minus(second, first)

    @abstractmethod
    def axes(self, start: Number, end: Number) -> Sequence[Triad]:
        """Local x, y and z on a stretch."""

    def heading(self, axes: Sequence[Triad]) -> Triad:
        """The step along it for a unit of x."""
        return axes[0]

    def secant(self, power: int, start: Number, end: Number) -> Function:
        """A power of ds/dx."""
        return Polynomial([self.field.one])

    def folds(self, projected: Sequence[LineLoad]) -> list[Number]:
        """Where it may turn back, as these projected loads see it."""
        return []

    def ramp(
        self, load: LineLoad, axes: Sequence[Triad], start: Number, a: Number, b: Number
    ) -> Function:
        """From 0 at a to 1 at b: along the member, or for a projected load across its direction.
        It holds on the stretch that has these axes and this start."""
        return Polynomial([-a / (b - a), 1 / (b - a)])

    def projection(self, heading: Triad, way: int, start: Number, end: Number) -> Function:
        """The length seen along a global direction, per unit of x."""
        return Polynomial([self.field.sqrt(self.field.one - heading[way].at(start) ** 2)])


class _Line(Centreline):
    """Its local z is the part of `z_axis`, or else of global z, that lies across it."""

    def __init__(
        self,
        field: Field,
        first: Sequence[Number],
        second: Sequence[Number],
        z_axis: Sequence[sp.Expr] | None,
    ) -> None:
        super().__init__(field, first, second)
        zero, one = field.zero, field.one
        tangent, self.length = _unit(field, self.chord)
        up = [field.lift(c) for c in z_axis] if z_axis else [zero, zero, one]
        lean = inner(field, up, tangent)
        normal = [u - lean * t for u, t in zip(up, tangent, strict=True)]
        if all(field.is_zero(c, 1) for c in normal):
            normal = cross(tangent, [zero, one, zero])
        normal, _ = _unit(field, normal)
        self._axes = [_constant(axis) for axis in (tangent, cross(normal, tangent), normal)]

    def axes(self, start: Number, end: Number) -> Sequence[Triad]:
        return self._axes


class _Curved(Centreline):
    """A plane curve."""

    def projection(self, heading: Triad, way: int, start: Number, end: Number) -> Function:
        if way == ALONG_Z:
            return super().projection(heading, way, start, end)
        across = heading[1 - way]
        covered = integral_from(across, start).at(end) + self.field.zero
        return across.times(self.field.order(covered, self.field.zero))

    def _is_inside(self, x: Number) -> bool:
        return self.field.order(x, self.field.zero) > 0 > self.field.order(x, self.length)


class _Circle(_Curved):
    """It starts `outward` from its centre, and turns about `normal` in the sense of `turn`."""

    def __init__(
        self, field: Field, first: Sequence[Number], second: Sequence[Number], arc: Arc
    ) -> None:
        super().__init__(field, first, second)
        centre = [field.lift(c) for c in arc.centre]
        self.outward, self.radius = _unit(field, _minus(first, centre))
        last, _ = _unit(field, _minus(second, centre))
        turning = cross(self.outward, last)
        if all(field.is_zero(arm[ALONG_Z], 1) for arm in (self.outward, last)):
            self.turn = arc.turn or field.order(turning[ALONG_Z], field.zero)
            self.normal = [field.zero, field.zero, field.one]
        else:
            self.turn = 1
            self.normal, _ = _unit(field, turning)
        sine = self.turn * inner(field, turning, self.normal)
        self.length = self.radius * field.angle(sine, inner(field, self.outward, last))

    def _cosine_and_sine(self, start: Number, end: Number) -> tuple[Function, Function]:
        """Of x over the radius."""
        field = self.field
        if field.exact:
            cosine = Wave([((0, 1, False), field.one)], self.radius, field)
            sine = Wave([((0, 1, True), field.one)], self.radius, field)
            return cosine, sine
        import numpy as np

        from mohr.crosscheck.series import Series  # loads NumPy

        radius = as_float(self.radius)
        return (
            Series.through(lambda x: np.cos(x / radius), start, end),
            Series.through(lambda x: np.sin(x / radius), start, end),
        )

    def axes(self, start: Number, end: Number) -> Sequence[Triad]:
        cosine, sine = self._cosine_and_sine(start, end)
        turn = self.turn
        pairs = list(zip(self.outward, cross(self.normal, self.outward), strict=True))
        return (
            [cosine.times(b * turn) - sine.times(a) if a or b else NOTHING for a, b in pairs],
            [cosine.times(-a * turn) - sine.times(b) if a or b else NOTHING for a, b in pairs],
            _constant(self.normal),
        )

    def folds(self, projected: Sequence[LineLoad]) -> list[Number]:
        """Where the arc passes straight above, below or beside its centre."""
        if not projected:
            return []
        field = self.field
        polar = field.angle(self.turn * self.outward[1], self.outward[0])
        # The arc starts within one whole turn and covers less than another: seven quarters.
        places = [(field.lift(sp.pi) * n / 2 - polar) * self.radius for n in range(1, 8)]
        return list(filter(self._is_inside, places))

    def ramp(
        self, load: LineLoad, axes: Sequence[Triad], start: Number, a: Number, b: Number
    ) -> Function:
        if not (load.projected and load.key in ("qx", "qy")):
            return super().ramp(load, axes, start, a, b)
        across = 1 - load.component
        before = self._coordinate(start, across) - self._coordinate(a, across)
        covered = integral_from(axes[0][across], start, before)
        return covered.times(1 / (self._coordinate(b, across) - self._coordinate(a, across)))

    def _coordinate(self, x: Number, way: int) -> Number:
        """Global x or y of a point on a level arc, measured from the centre."""
        u, v, _ = self.outward
        sine, cosine = self.field.sincos(x / self.radius)
        point = u * cosine - self.turn * v * sine, v * cosine + self.turn * u * sine
        return self.radius * point[way]


class _Parabola(_Curved):
    """Its x is the horizontal distance from the first node, and `gradient` its rise per unit."""

    def __init__(
        self, field: Field, first: Sequence[Number], second: Sequence[Number], arch: Arch
    ) -> None:
        super().__init__(field, first, second)
        self.length = self.chord[0] * field.order(self.chord[0], field.zero)
        sag = 8 * field.lift(arch.rise) / self.length / self.length
        self.gradient = Polynomial([self.chord[1] / self.length + sag * self.length / 2, -sag])

    def axes(self, start: Number, end: Number) -> Sequence[Triad]:
        cosine = self.secant(-1, start, end)
        level = cosine.times(self.chord[0] / self.length)
        rising = cosine * self.gradient
        return (
            (level, rising, NOTHING),
            (-rising, level, NOTHING),
            (NOTHING, NOTHING, Polynomial([self.field.one])),
        )

    def heading(self, axes: Sequence[Triad]) -> Triad:
        return Polynomial([self.chord[0] / self.length]), self.gradient, NOTHING

    def secant(self, power: int, start: Number, end: Number) -> Function:
        if self.field.exact:
            return sloped([((power, 0), Polynomial([self.field.one]))], self.gradient, self.field)
        from mohr.crosscheck.series import Series  # loads NumPy

        first, rate = map(as_float, self.gradient.coefficients)
        return Series.through(lambda x: (1 + (first + rate * x) ** 2) ** (power / 2), start, end)

    def folds(self, projected: Sequence[LineLoad]) -> list[Number]:
        """Its crown, for a horizontal load."""
        if not any(load.key == "qx" for load in projected):
            return []
        first, rate = self.gradient.coefficients
        crown = -first / rate
        return [crown] if self._is_inside(crown) else []

    def ramp(
        self, load: LineLoad, axes: Sequence[Triad], start: Number, a: Number, b: Number
    ) -> Function:
        if not (load.projected and load.key == "qx"):
            return super().ramp(load, axes, start, a, b)
        climbed = integral_from(self.gradient, a)
        return climbed.times(1 / climbed.at(b))
