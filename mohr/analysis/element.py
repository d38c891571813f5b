"""A member as the force method sees it: its unknown end forces, and its stiffness."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import NOTHING, Function, Piece, Polynomial
from mohr.algebra.calculus.kinks import kinks_along
from mohr.algebra.field import Field, X
from mohr.algebra.linear.elimination import Vector, add_to
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import ZERO, Number
from mohr.analysis.axes import axis_of
from mohr.analysis.axes.axis import Point
from mohr.analysis.components import MY, MZ, VY, VZ, N, T
from mohr.analysis.springs import Spring
from mohr.analysis.tapers import positive_along
from mohr.diagrams.diagram import Diagram
from mohr.diagrams.products import Stiffness
from mohr.errors import InputError
from mohr.model.parts import Arch, Member
from mohr.model.spaces import PLANE, Space, name_of

UNLOADED = (NOTHING,) * 6


class EndKind(IntEnum):
    """How a beam's end is held. The lesser kind makes the simpler origin for x."""

    FREE = 0
    PINNED = 1
    OTHER = 2


class Mode(NamedTuple):
    """The member, unloaded, when one of its unknowns is one and the others are zero."""

    action: str
    end: int
    sections: tuple[Vector, Vector]  # local forces at the two ends


def section_of(functions: Sequence[Function], at: Number) -> Vector:
    """The six diagrams' values at one position; a zero is left out."""
    return {n: value for n, f in enumerate(functions) if f and (value := f.at(at))}


def positive_stiffness(field: Field, expression: sp.Expr, key: str) -> Number:
    """A constant stiffness as a number; `key` names it in the refusal."""
    value = field.lift(expression)
    if not field.usable(value) or not field.assume(value):
        raise InputError(f"{key} = {typed(expression)} is not positive; give a positive stiffness")
    return value


class Element:
    """A member in the arithmetic's own numbers. Its unknown end forces are its first `count`
    modes, and have the numbers from `first` on."""

    def __init__(
        self, field: Field, space: Space, member: Member, first: Point, second: Point
    ) -> None:
        self.field = field
        self.space = space
        self.member = member
        self.name = member.name
        self.axis = axis_of(field, member, first, second)
        self.length = self.axis.length
        for demand in member.demands:
            if not positive_along(field, demand.size, self.length):
                raise demand.refusal()
        self.stiffness = {
            action: self._along_the_axis(self._stiffness(action, value))
            for action, value in member.stiffness.items()
        }
        self.springs: list[Spring] = []
        if member.law is not None or (member.kind == "spring" and self.stiffness):
            self.springs.append(self._axial_spring(self.stiffness.pop("N", None)))
        for (end, action), rate in sorted(member.joints.items()):
            self.springs.append(self._joint(end, action, rate))
        # A bar has a beam's modes too, to carry a unit load across it; only the first is unknown.
        self.modes = self._arc_modes() if self.axis.curved else self._straight_modes()
        self.count = len(self.modes) if member.kind == "beam" else 1
        self.first = 0  # `Statics` numbers the unknowns
        self.end_kinds = [EndKind.OTHER, EndKind.OTHER]
        self._functions: dict[int, dict[str, Function]] = {}

    def _axial_spring(self, stiffness: Stiffness | None) -> Spring:
        """A spring member or a nonlinear bar as a whole. It stretches evenly, so a unit load on
        it counts by the mean of its N."""
        name = self.name
        return Spring(
            self.field,
            name,
            "N",
            self.length,
            lambda state: state.mean_axial_force(name),
            stiffness=stiffness.value if stiffness else None,
            law=self.member.law,
            scale=self.length if self.member.kind == "bar" else 1,
        )

    def _joint(self, end: int, action: str, rate: sp.Expr) -> Spring:
        """The spring between one of its ends and the node."""
        name = self.name
        place = self.length * end
        return Spring(
            self.field,
            name,
            action,
            place,
            lambda state: state.end_force(name, end, action),
            stiffness=positive_stiffness(self.field, rate, f"the joint's {action}"),
            start=place,
        )

    @property
    def uniform(self) -> bool:
        """Straight and of constant stiffness, so that its unit diagrams are in the table."""
        return not self.axis.curved and all(s.law is None for s in self.stiffness.values())

    @property
    def nothing(self) -> Diagram:
        """A diagram that is zero, as one piece."""
        return [Piece(self.field.zero, self.length, NOTHING)]

    def tabulated(self, action: str, or_curved: bool = False) -> bool:
        """Whether the products of this action are those of the table."""
        plain = not self.axis.curved or (self.axis.stretch is not None and action == "M")
        return (or_curved or plain) and self.stiffness[action].law is None

    def _along_the_axis(self, stiffness: Stiffness) -> Stiffness:
        """On a parabola ds/EI is dx/(EI cos), unless the secant law makes it dx/EI."""
        stretch = self.axis.stretch
        curve = self.member.curve
        if stretch is None or (isinstance(curve, Arch) and curve.secant):
            return stiffness
        cosine = 1 / stretch.expression(self.field, X)
        if stiffness.law is None:
            return Stiffness(stiffness.value, cosine, stretch)
        return Stiffness(stiffness.value, cosine * stiffness.law)

    def kinks(self) -> list[Number]:
        """Where a varying stiffness has a kink."""
        varying = (s for s in self.stiffness.values() if s.law is not None and s.inverse is None)
        laws = dict.fromkeys(s.law for s in varying)
        return [x for law in laws for x in kinks_along(self.field, law, self.length)]

    def _stiffness(self, action: str, expression: sp.Expr) -> Stiffness:
        """A constant or a law in x, which must be positive all along."""
        field = self.field
        key = "k" if self.member.kind == "spring" else self.space.stiffness_of[action]
        if (expression.is_Atom and expression != X) or not expression.has(X):
            return Stiffness(positive_stiffness(field, expression, key))
        if not positive_along(field, expression, self.length):
            raise InputError(
                f"{key} = {typed(expression)} reaches zero inside the member, where the "
                "integral diverges; keep the stiffness positive along it"
            )
        return Stiffness(field.one, expression)

    def _straight_modes(self) -> list[Mode]:
        """The unknowns of a straight member are N, T and each bending moment at both ends."""
        one = self.field.one
        shear = one / self.length
        modes = [Mode("N", 0, ({N: one}, {N: one}))]
        bendings = [(name_of(self.space.actions, MZ), MZ, VY, shear)]
        if self.space is not PLANE:
            modes.append(Mode("T", 0, ({T: one}, {T: one})))
            bendings.append(("My", MY, VZ, -shear))
        for action, moment, across, force in bendings:
            modes.append(Mode(action, 0, ({moment: one, across: force}, {across: force})))
            modes.append(Mode(action, 1, ({across: -force}, {moment: one, across: -force})))
        return modes

    def _arc_modes(self) -> list[Mode]:
        """The unknowns of a curved member are V and M at its start and M at its end, not N: a
        hinge at either end is then one unknown set to zero."""
        field = self.field
        actions = self.space.actions

        def carried(component: int, size: Number) -> tuple[Vector, Vector]:
            """The sections at both ends, where one force acts at the start."""
            start = {component: size}
            return start, section_of(self.axis.spread(start, field.zero, UNLOADED), self.length)

        # N at the start, of the size that gives a moment of one at the end.
        _, under_unit_n = carried(N, field.one)
        closing = carried(N, 1 / under_unit_n[MZ])
        modes = [Mode(name_of(actions, MZ), 1, closing)]
        for action, component in actions.items():
            if component != N:
                start, end = carried(component, field.one * self.space.sign(action))
                if excess := end.get(MZ):
                    add_to(start, closing[0], -excess)
                    add_to(end, closing[1], -excess)
                modes.append(Mode(action, 0, (start, end)))
        return modes[::-1]

    def by_action(self, functions: Sequence[Function]) -> dict[str, Function]:
        """The six local diagrams by the names and signs that users know, but for zero ones."""
        return {
            action: -functions[n] if action == "V" else functions[n]
            for action, n in self.space.actions.items()
            if functions[n]
        }

    def functions(self, number: int) -> Mapping[str, Function]:
        """A mode's diagrams."""
        if number not in self._functions:
            start = self.modes[number].sections[0]
            if self.axis.curved:
                six = self.axis.spread(start, self.field.zero, UNLOADED)
            else:
                slopes = {MY: start.get(VZ, ZERO), MZ: -start.get(VY, ZERO)}
                six = [Polynomial([start.get(n, ZERO), slopes.get(n, ZERO)]) for n in range(6)]
            self._functions[number] = self.by_action(six)
        return self._functions[number]

    def deforms(self, number: int) -> bool:
        """Whether a mode strains the member at all."""
        mode = self.modes[number]
        joints = self.member.joints
        if (self.springs and not joints) or mode.action in self.stiffness:
            return True
        if any(mode.sections[end].get(self.space.actions[action]) for end, action in joints):
            return True
        if number == 0 and not self.axis.curved:
            return False
        return any(action in self.stiffness for action in self.functions(number))
