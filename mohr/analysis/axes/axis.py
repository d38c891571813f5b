"""What statics needs of a member's axis, whatever its shape. It is written once, for space.

Section forces have six local components, N Vy Vz T My Mz, on the face whose normal is local +x.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple

from mohr.algebra.calculus.functions import NOTHING, Function, Piece, Polynomial, integral_from
from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Vector
from mohr.algebra.number import ZERO, Number, plus
from mohr.algebra.numeric.columns import Array
from mohr.analysis.components import MY, MZ, VY, VZ, N, T
from mohr.errors import InputError

Point = Sequence[Number]
Axes = tuple[Point, Point, Point]  # local x, y and z, each in global components


class Outline(NamedTuple):
    """Points of an axis for drawing, measured from its first node in the local axes there."""

    along: Array
    across: Array
    turned: Array  # the angle through which the tangent has turned


def cross(a: Point, b: Point) -> list[Number]:
    """The vector product, in which floats that cancel give a clean zero."""
    return [plus(a[m] * b[n], -a[n] * b[m]) for m, n in ((1, 2), (2, 0), (0, 1))]


def squared(vector: Point) -> Number:
    """The square of its length."""
    return sum((c * c for c in vector if c), vector[0] * 0)


def norm(field: Field, vector: Point) -> Number:
    """Its length. Along a global axis that takes no root."""
    parts = [c for c in vector if c]
    if len(parts) == 1:
        return parts[0] if field.order(parts[0], field.zero) > 0 else -parts[0]
    return field.sqrt(squared(vector))


def combined(functions: Sequence[Function], weights: Sequence[Number]) -> Function:
    """The sum of the functions, each times its weight."""
    total: Function = NOTHING
    for function, weight in zip(functions, weights, strict=True):
        if weight:
            total = total + function.times(weight)
    return total


def level_axes(field: Field, cosine: Number, sine: Number) -> Axes:
    """The local axes of a direction in the x-y plane."""
    zero = field.zero
    return (cosine, sine, zero), (-sine, cosine, zero), (zero, zero, field.one)


class Axis(ABC):
    """The line of a member. A position x on it runs from zero to `length`."""

    curved: ClassVar[bool]
    reversible: ClassVar[bool] = True  # its functions can be written from its other end
    length: Number  # the position of the second node
    axes: Axes  # at the first node
    end_axes: Axes
    stretch: Function | None = None  # ds/dx, where x is not the length along it

    def __init__(self, field: Field, name: str) -> None:
        self.field = field
        self.name = name

    @abstractmethod
    def axes_at(self, x: Number) -> Axes:
        """The local axes at a position."""

    @abstractmethod
    def turned(self, vector: Sequence[Function], way: int) -> Sequence[Function]:
        """From the local axes at x to those at the start (way 1), or back (way -1)."""

    @abstractmethod
    def projection(self, direction: int, start: Number, end: Number) -> list[Piece[Function]]:
        """The length seen along a global direction, per unit of x. It is cut where it folds."""

    @abstractmethod
    def outline(self, number: Callable[[Number], float], places: Array) -> Outline:
        """Its points at these positions; `number` turns its own sizes into floats."""

    @cached_property
    def path(self) -> list[Function]:
        """The global offsets of the point at x from the first node."""
        field = self.field
        tangent = self.turned([Polynomial([field.one]), NOTHING, NOTHING], 1)
        return [
            integral_from(combined(tangent, way), field.zero)
            for way in zip(*self.axes, strict=True)
        ]

    @property
    def rounding_loss(self) -> float:
        """In floats, by how much its integrals magnify rounding."""
        return 0.0

    def per_x(self, per_length: Function) -> Function:
        """What is given per unit of length along the axis, per unit of x."""
        return per_length if self.stretch is None else self.stretch * per_length

    def position(self, value: Number) -> Number:
        """The position, taken to lie on the member unless it is known not to."""
        field = self.field
        if field.same(self.length, value):
            return self.length
        if field.is_zero(value, self.length):
            return field.zero
        if not field.values and field.sign(value) == field.sign(self.length - value) == 1:
            return value
        broken = f"the position {field.text(value)} is off the member {self.name}"
        if not (field.assume(value, broken) and field.assume(self.length - value, broken)):
            raise InputError(
                f"the position {field.text(value)} is off the member, which is "
                f"{field.text(self.length)} long; give a distance from its first node, up to that"
            )
        return value

    def to_local(self, forces: Mapping[int, Number], at: Number) -> Vector:
        """Global forces and couples, in the local axes at a position."""
        axes = self.axes_at(at)
        local: Vector = {}
        for component, value in forces.items():
            base = component // 3 * 3
            for n, axis in enumerate(axes, base):
                if axis[component - base]:
                    local[n] = plus(local.get(n, ZERO), axis[component - base] * value)
        return local

    def to_global(self, section: Mapping[int, Number], end: int) -> Vector:
        """Local forces and couples at an end, in global components."""
        return in_global(self.end_axes if end else self.axes, section)

    def tangent(self, end: int) -> Point:
        """Local x at the first (0) or the second (1) node."""
        return self.end_axes[0] if end else self.axes[0]

    def spread(
        self, section: Mapping[int, Number], start: Number, load: Sequence[Function]
    ) -> list[Function]:
        """The six diagrams onward from a section, under a local distributed load."""
        if self.curved and start:
            section = self.to_local(in_global(self.axes_at(start), section), self.field.zero)

        def carried(base: int, intensity: Sequence[Function]) -> Sequence[Function]:
            """Three forces or moments from `base` on. They add up in the start's fixed axes."""
            pairs = enumerate(self.turned(intensity, 1), base)
            summed = [integral_from(-q, start, section.get(n, ZERO)) for n, q in pairs]
            return self.turned(summed, -1)

        forces = carried(N, load[:T])
        shear_y = self.per_x(forces[VY])
        shear_z = self.per_x(forces[VZ])
        moments = carried(T, (load[T], load[MY] - shear_z, load[MZ] + shear_y))
        return [*forces, *moments]


class CurvedAxis(Axis):
    """A plane curve. Its tangent turns about local z."""

    curved = True
    # Of the angle through which the tangent has turned since the first node.
    cosine: Function
    sine: Function

    def turned(self, vector: Sequence[Function], way: int) -> Sequence[Function]:
        along, across, normal = vector
        sine = self.sine.times(way)
        return self.cosine * along - sine * across, sine * along + self.cosine * across, normal


def in_global(axes: Axes, section: Mapping[int, Number]) -> Vector:
    """Forces and couples along these local axes, in global components."""
    forces: Vector = {}
    for component, value in section.items():
        for n, share in enumerate(axes[component % 3], component // 3 * 3):
            if share:
                forces[n] = plus(forces[n], share * value) if n in forces else share * value
    return forces
