"""Mirror symmetry of a plane structure: symmetric and antimetric redundants, and loads."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.state import State
from mohr.analysis.statics import Statics
from mohr.model.queries import Quantity, Query

Combination = dict[Quantity, sp.Expr]


class Mirror(NamedTuple):
    axis: int  # the coordinate that changes sign: 0 for a vertical axis
    nodes: dict[str, str]
    members: dict[str, tuple[Element, bool]]  # the image, and whether it runs the other way

    def sign(self, component: int) -> int:
        return -1 if component in (self.axis, 5) else 1

    def of(self, quantity: Quantity) -> tuple[int, Quantity]:
        """The force at a member's end or middle, or the reaction, that mirrors this one."""
        if quantity.node is not None:
            return self.sign(quantity.component), replace(quantity, node=self.nodes[quantity.node])
        image, turned = self.members[quantity.member or ""]
        end = quantity.end if quantity.end is None or not turned else 1 - quantity.end
        sign = {"N": 1, "V": -1, "M": 1 if turned else -1}[quantity.name]
        return sign, replace(quantity, member=image.name, end=end)


def _same_member(statics: Statics, mirror: Mirror, element: Element) -> bool:
    (image, turned), field = mirror.members[element.name], statics.field
    a, b = element.member, image.member
    back = {X: field.tidy(element.length) - X} if turned else {}
    stiff = a.stiffness.keys() == b.stiffness.keys() and all(
        sp.expand(law.xreplace(back) - b.stiffness[action]) == 0
        for action, law in a.stiffness.items()
    )
    way = (image.axis.end_axes if turned else image.axis.axes)[0]
    starts_alike = all(
        field.is_zero(element.axis.axes[0][n] * mirror.sign(n) * (1 - 2 * turned) - way[n], 1)
        for n in (0, 1)
    )
    releases = {(end ^ turned, action) for end, action in a.releases} == b.releases
    joints = {(end ^ turned, action): rate for (end, action), rate in a.joints.items()} == b.joints
    laws = getattr(a.curve, "secant", None) == getattr(b.curve, "secant", None)
    return (
        stiff
        and starts_alike
        and (releases if a.kind == "beam" else len(a.releases) == len(b.releases))
        and joints
        and laws
        and (a.kind, a.law, a.rigid, type(a.curve)) == (b.kind, b.law, b.rigid, type(b.curve))
    )


def _mirror(statics: Statics, axis: int) -> Mirror | None:
    field, points = statics.field, statics.points
    twice = sum((point[axis] for point in points.values()), field.zero) * 2 / len(points)
    size = 0 if field.exact else max(element.length for element in statics.elements.values())
    nodes = {}
    for name, point in points.items():
        image = [twice - c if n == axis else c for n, c in enumerate(point)]
        found = [
            other
            for other, p in points.items()
            if all(field.is_zero(a - b, size) for a, b in zip(p, image, strict=True))
        ]
        if len(found) != 1:
            return None
        nodes[name] = found[0]
    mirror = Mirror(axis, nodes, {})
    for element in statics.elements.values():
        first, second = (nodes[node] for node in element.member.nodes)
        for other, end in statics.ends_at[first]:
            mirror.members[element.name] = other, bool(end)
            if other.member.nodes[1 - end] == second and _same_member(statics, mirror, element):
                break
        else:
            return None
    springs = {node: support.springs for node, support in statics.structure.supports.items()}
    alike = all(own == springs.get(nodes[node], {}) for node, own in springs.items())
    moves = any(a != b for a, b in nodes.items())
    return mirror if alike and moves else None


def force_in(state: State, quantity: Quantity) -> Number:
    """Its value; a reaction where there is no support is zero."""
    supported = quantity.node is None or quantity.node in state.statics.reactions_at
    return state.force(quantity) if supported else state.statics.field.zero


def mirrors(
    statics: Statics, units: Sequence[State], redundants: Sequence[Quantity]
) -> list[Mirror]:
    """Those that turn every self-stress into one. Supports that no self-stress feels may differ."""
    field, found = statics.field, []
    if not statics.structure.plane:
        return []
    probes = [
        Quantity("action", a, n, member=m, end=0)
        for m in statics.elements
        for a, n in statics.space.actions.items()
    ]
    for mirror in filter(None, (_mirror(statics, axis) for axis in (0, 1))):

        def seen(state: State, quantity: Quantity, mirror: Mirror = mirror) -> Number:
            sign, image = mirror.of(quantity)
            return sign * force_in(state, image)

        def closed(unit: State) -> bool:
            image = State(statics, {}).plus(
                (seen(unit, q), u) for q, u in zip(redundants, units, strict=True)
            )
            size = 0 if field.exact else 1e3 * max(map(abs, unit.values.values()))
            return all(
                field.is_zero(image.force(probe) - seen(unit, probe), size) for probe in probes
            )

        found += [mirror] * all(map(closed, units))
    return found


def classes(found: Sequence[Mirror]) -> Iterator[tuple[int, ...]]:
    """For each mirror, 1 for symmetric or -1 for antimetric."""
    return product((1, -1), repeat=len(found))


def projected(
    statics: Statics,
    found: Sequence[Mirror],
    parities: Sequence[int],
    quantity: Quantity,
    label: Mapping[Quantity, str],
) -> Query | None:
    """The mean of a force and its images, with the signs of one class."""
    parts: Combination = {quantity: sp.S.One}
    for mirror, parity in zip(found, parities, strict=True):
        halves: Combination = {}
        for own, weight in parts.items():
            sign, image = mirror.of(own)
            for each, share in ((own, weight / 2), (image, sign * parity * weight / 2)):
                halves[each] = halves.get(each, 0) + share
        parts = {
            q: weight
            for q, weight in halves.items()
            if weight and (q.node is None or q.node in statics.reactions_at)
        }
    if not parts or not parts.keys() <= label.keys():
        return None
    text = " ".join(
        f"{'+' if weight > 0 else '-'} {label[q]}" for q, weight in parts.items()
    ).removeprefix("+ ")
    size = abs(next(iter(parts.values())))
    return Query(
        text if size == 1 else f"({text})/{size.q}",
        tuple((w, q) for q, w in parts.items()),
        dimension=quantity.dimension,
    )
