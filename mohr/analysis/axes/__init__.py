"""The line that a member follows: one class for each kind."""

from __future__ import annotations

from mohr.algebra.field import Field
from mohr.algebra.number import plus
from mohr.analysis.axes.axis import Axis, Point
from mohr.analysis.axes.circle import Circle
from mohr.analysis.axes.parabola import Parabola
from mohr.analysis.axes.straight import Straight
from mohr.errors import InputError
from mohr.model.parts import Arch, Member


def axis_of(field: Field, member: Member, first: Point, second: Point) -> Axis:
    """The axis of a member whose nodes are at these points."""
    chord = [plus(b, -a) for a, b in zip(first, second, strict=True)]
    if not any(map(field.usable, chord)):
        remedy = "make a ring of two arcs" if member.curve else "move one of them"
        raise InputError(
            f"it has no length, since {' and '.join(member.nodes)} are at one point; {remedy}"
        )
    if member.curve is None:
        return Straight(field, member, chord)
    if isinstance(member.curve, Arch):
        return Parabola(field, member.name, member.curve, chord)
    return Circle(field, member.name, member.curve, first, second)
