"""A member as the force method sees it: its unknown end forces, and its stiffness."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import NOTHING, Function, Piece, Polynomial, definite
from mohr.algebra.calculus.kinks import kinks_along
from mohr.algebra.field import Field, X
from mohr.algebra.linear.elimination import Vector, add_to
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number, plus
from mohr.analysis.axes import axis_of
from mohr.analysis.axes.axis import Point
from mohr.analysis.springs import Spring
from mohr.analysis.tapers import positive_along
from mohr.diagrams.diagram import Diagram
from mohr.diagrams.products import Stiffness
from mohr.errors import InputError
from mohr.model.parts import Arch, Member, Space, name_of

if TYPE_CHECKING:
    from mohr.analysis.state import State

N, VY, VZ, T, MY, MZ = range(6)
UNLOADED = (NOTHING,) * 6


class Mode(NamedTuple):
    """The member, unloaded, when one of its unknowns is one and the others are zero."""

    action: str
    end: int
    sections: tuple[Vector, Vector]  # local forces at the two ends


def section_of(functions: Sequence[Function], at: Number) -> Vector:
    return {n: value for n, f in enumerate(functions) if f and (value := f.at(at))}


def positive_stiffness(field: Field, expression: sp.Expr, key: str) -> Number:
    value = field.lift(expression)
    if not field.usable(value) or not field.assume(value):
        raise InputError(f"{key} = {typed(expression)} is not positive; give a positive stiffness")
    return value


class Element:
    def __init__(
        self, field: Field, space: Space, member: Member, first: Point, second: Point
    ) -> None:
        self.field, self.space, self.member, self.name = field, space, member, member.name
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
            rate = self.stiffness.pop("N").value if self.stiffness else None
            scale = self.length if member.kind == "bar" else 1
            spring = Spring(
                field, self.name, "N", self.length, self._mean_force, rate, member.law, scale
            )
            self.springs.append(spring)
        for (end, action), rate in sorted(member.joints.items()):
            stiffness, place = (
                positive_stiffness(field, rate, f"the joint's {action}"),
                self.length * end,
            )
            self.springs.append(
                Spring(
                    field,
                    self.name,
                    action,
                    place,
                    partial(self._end_force, end, action),
                    stiffness,
                    start=place,
                )
            )
        # A bar has a beam's modes too, to carry a unit load across it; only the first is unknown.
        self.modes = self._arc_modes() if self.axis.curved else self._straight_modes()
        self.count = len(self.modes) if member.kind == "beam" else 1
        self.first = 0  # the number of its first unknown in the statics
        self.end_kinds = [2, 2]  # 0 free, 1 pinned, 2 any other
        self._functions: dict[int, dict[str, Function]] = {}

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

    def _mean_force(self, state: State) -> Number:
        """A spring stretches evenly, so a unit load on it counts by the mean of its N."""
        pieces = state.diagram(self, "N")
        return (
            sum((definite(p.value, p.start, p.end) for p in pieces), self.field.zero) / self.length
        )

    def _end_force(self, end: int, action: str, state: State) -> Number:
        """What passes between the member and its node."""
        n, span = self.space.actions[action], state.spans.get(self.name)
        force: Number = span.sections[end].get(n, self.field.zero) if span else self.field.zero
        for number, mode in enumerate(self.modes, self.first):
            force = plus(force, state.values.get(number, 0) * mode.sections[end].get(n, 0))
        return force * self.space.sign(action)

    def _along_the_axis(self, stiffness: Stiffness) -> Stiffness:
        """On a parabola ds/EI is dx/(EI cos), unless the secant law makes it dx/EI."""
        stretch, curve = self.axis.stretch, self.member.curve
        if stretch is None or (isinstance(curve, Arch) and curve.secant):
            return stiffness
        cosine: Any = 1 / stretch.expression(self.field, X)
        if stiffness.law is None:
            return Stiffness(stiffness.value, cosine, stretch)
        return Stiffness(stiffness.value, cosine * stiffness.law)

    def kinks(self) -> list[Number]:
        """Where a varying stiffness has a kink."""
        laws = {
            s.law: None for s in self.stiffness.values() if s.law is not None and s.inverse is None
        }
        return [x for law in laws for x in kinks_along(self.field, law, self.length)]

    def _stiffness(self, action: str, expression: sp.Expr) -> Stiffness:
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
        one, plane = self.field.one, len(self.space.actions) == 3
        shear = one / self.length
        modes = [Mode("N", 0, ({N: one}, {N: one}))]
        bendings = [("M" if plane else "Mz", MZ, VY, shear)]
        if not plane:
            modes.append(Mode("T", 0, ({T: one}, {T: one})))
            bendings.append(("My", MY, VZ, -shear))
        for action, moment, across, force in bendings:
            modes.append(Mode(action, 0, ({moment: one, across: force}, {across: force})))
            modes.append(Mode(action, 1, ({across: -force}, {moment: one, across: -force})))
        return modes

    def _arc_modes(self) -> list[Mode]:
        """The unknowns of a curved member are V and M at its start and M at its end, not N: a
        hinge at either end is then one unknown set to zero."""
        field, actions = self.field, self.space.actions

        def carried(component: int, size: Number) -> tuple[Vector, Vector]:
            start = {component: size}
            return start, section_of(self.axis.spread(start, field.zero, UNLOADED), self.length)

        closing = carried(N, 1 / carried(N, field.one)[1][MZ])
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
                slopes = {MY: start.get(VZ, 0), MZ: -start.get(VY, 0)}
                six = [Polynomial([start.get(n, 0), slopes.get(n, 0)]) for n in range(6)]
            self._functions[number] = self.by_action(six)
        return self._functions[number]

    def deforms(self, number: int) -> bool:
        """Whether a mode strains the member at all."""
        mode, joints = self.modes[number], self.member.joints
        if (self.springs and not joints) or mode.action in self.stiffness:
            return True
        if any(mode.sections[end].get(self.space.actions[action]) for end, action in joints):
            return True
        if number == 0 and not self.axis.curved:
            return False
        return any(action in self.stiffness for action in self.functions(number))
