"""The forces on an axis of symmetry, where a book cuts a symmetric structure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.statics import Statics
from mohr.analysis.symmetry import Mirror
from mohr.model.parts import LineLoad, NodeLoad, PointLoad
from mohr.model.queries import Quantity


def crosses(mirror: Mirror, element: Element) -> bool:
    """Whether the axis passes through the member's middle, so that its halves change places."""
    image, turned = mirror.members[element.name]
    return image is element and turned


def lies_along(mirror: Mirror, element: Element) -> bool:
    """Whether the whole member lies on the axis."""
    image, turned = mirror.members[element.name]
    return image is element and not turned


def cuts_the_axis(statics: Statics, mirror: Mirror, force: Quantity) -> bool:
    """Whether it acts between the two halves of the structure, on the axis itself."""
    if force.member is None:
        return False
    element = statics.elements[force.member]
    if force.end is None:
        return crosses(mirror, element)
    node = element.member.nodes[force.end]
    return mirror.nodes[node] == node and not lies_along(mirror, element)


def on_the_axis(statics: Statics, mirror: Mirror, force: Quantity) -> bool:
    """Whether it cuts the axis, or belongs to a support or a member that lies on it."""
    return mirror.of(force)[1] == force or cuts_the_axis(statics, mirror, force)


def middle_forces(statics: Statics, mirrors: Sequence[Mirror]) -> dict[Quantity, str]:
    """M, N and V at the middle of each beam that crosses an axis, with their labels."""
    labels: dict[Quantity, str] = {}
    for element in statics.elements.values():
        crossing = any(crosses(mirror, element) for mirror in mirrors)
        if element.member.kind != "beam" or not crossing:
            continue
        position, text = _middle(statics, element)
        for action in "MNV":
            component = statics.space.actions[action]
            force = Quantity("action", action, component, member=element.name, position=position)
            for each in (force, *(mirror.of(force)[1] for mirror in mirrors)):
                labels.setdefault(each, f"{action}({each.member}, {text})")
    placed = {name for name, e in statics.elements.items() if _middle_is_placed(statics, e)}
    return {force: label for force, label in labels.items() if force.member in placed}


def _middle(statics: Statics, element: Element) -> tuple[sp.Expr, str]:
    """Half its length, and a text for it that no query takes for the name of a node."""
    field, half = statics.field, element.length / 2
    position, text = field.tidy(half), field.text(half)
    if not field.exact and float(text) == half:
        position = sp.Rational(text)
    if text in statics.points:
        text = f"{text}.0" if text.isdigit() else f"1*{text}"
    return position, text


def _places_on(statics: Statics, member: str) -> Iterator[sp.Expr]:
    """Where a load stands, begins or ends on it, and where the model asks for a result."""
    for load in statics.structure.loads:
        if isinstance(load, PointLoad) and load.member == member:
            yield load.at
        elif isinstance(load, LineLoad) and load.member == member:
            yield from load.span or ()
    for query in statics.structure.find.values():
        for _, asked in (part for inner in query.within() for part in inner.parts):
            if asked.member == member and asked.position is not None and asked.position != X:
                yield asked.position


def _middle_is_placed(statics: Statics, element: Element) -> bool:
    """Whether each such place is known to lie before, at or after the middle, for any values.
    Otherwise a cut there would need an assumption that the results do not."""
    field = statics.field
    if not isinstance(field, ExactField):
        return True
    gaps = (field.lift(place) - element.length / 2 for place in _places_on(statics, element.name))
    return all(field.sign(gap, use_values=False) is not None for gap in gaps)


def jumps(statics: Statics, force: Quantity) -> bool:
    """Whether a concentrated load makes an internal force differ on the two sides of its place."""
    if force.member is None or (force.end is None and force.position is None):
        return False
    field, element = statics.field, statics.elements[force.member]
    place: Number = element.length / 2 if force.end is None else element.length * force.end
    node = None if force.end is None else element.member.nodes[force.end]
    for load in statics.structure.loads:
        if isinstance(load, PointLoad):
            there = load.member == element.name and field.same(place, field.lift(load.at))
        elif isinstance(load, NodeLoad):
            there = load.node == node
        else:
            continue
        if there:
            sizes = {n: field.lift(size) for n, size in load.forces.items()}
            if element.axis.to_local(sizes, place).get(force.component):
                return True
    return False
