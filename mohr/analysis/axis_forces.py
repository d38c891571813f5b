"""The forces on an axis of symmetry, where a book cuts a symmetric structure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import X
from mohr.algebra.number import Number, as_float
from mohr.analysis.element import Element
from mohr.analysis.statics import Statics
from mohr.analysis.symmetry import Mirror
from mohr.model.parts import LineLoad, NodeLoad, PointLoad, Structure
from mohr.model.queries import Quantity


def crosses(mirror: Mirror, element: Element) -> bool:
    """Whether the axis passes through the member's middle, so that its halves change places."""
    image = mirror.members[element.name]
    return image.element is element and image.is_turned


def lies_along(mirror: Mirror, element: Element) -> bool:
    """Whether the whole member lies on the axis."""
    image = mirror.members[element.name]
    return image.element is element and not image.is_turned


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
    return mirror.image_of(force) == force or cuts_the_axis(statics, mirror, force)


def middle_forces(statics: Statics, mirrors: Sequence[Mirror]) -> dict[Quantity, str]:
    """M, N and V at the middle of each beam that crosses an axis, with their labels."""
    labels: dict[Quantity, str] = {}
    for element in statics.elements.values():
        crossing = any(crosses(mirror, element) for mirror in mirrors)
        if element.member.kind != "beam" or not crossing:
            continue
        for force, label in _at_the_middle(statics, mirrors, element):
            labels.setdefault(force, label)
    placed = {name for name, e in statics.elements.items() if _middle_is_placed(statics, e)}
    return {force: label for force, label in labels.items() if force.member in placed}


def _at_the_middle(
    statics: Statics, mirrors: Sequence[Mirror], element: Element
) -> Iterator[tuple[Quantity, str]]:
    """M, N and V at the middle of one beam, each followed by its images."""
    position, text = _middle(statics, element)
    for action in "MNV":
        component = statics.space.actions[action]
        force = Quantity("action", action, component, member=element.name, position=position)
        for each in (force, *(mirror.image_of(force) for mirror in mirrors)):
            yield each, f"{action}({each.member}, {text})"


def _middle(statics: Statics, element: Element) -> tuple[sp.Expr, str]:
    """Half its length, and a text for it that no query takes for the name of a node."""
    field = statics.field
    half = element.length / 2
    position = field.tidy(half)
    text = field.text(half)
    if not field.exact and float(text) == as_float(half):
        position = sp.Rational(text)
    if text in statics.points:
        text = f"{text}.0" if text.isdigit() else f"1*{text}"
    return position, text


def _loaded_places(structure: Structure, member: str) -> Iterator[sp.Expr]:
    """Where a load stands, begins or ends on it."""
    for load in structure.loads:
        if isinstance(load, PointLoad) and load.member == member:
            yield load.at
        elif isinstance(load, LineLoad) and load.member == member:
            yield from load.span or ()


def _asked_places(structure: Structure, member: str) -> Iterator[sp.Expr]:
    """Where on it the model asks for a result."""
    for query in structure.find.values():
        for _, asked in (part for inner in query.within() for part in inner.parts):
            if asked.member == member and asked.position is not None and asked.position != X:
                yield asked.position


def _middle_is_placed(statics: Statics, element: Element) -> bool:
    """Whether each load and each query is known to lie before, at or after the middle, for any
    values. Otherwise a cut there would need an assumption that the results do not."""
    field = statics.field
    if not isinstance(field, ExactField):
        return True
    structure = statics.structure
    places = [*_loaded_places(structure, element.name), *_asked_places(structure, element.name)]
    gaps = (field.lift(place) - element.length / 2 for place in places)
    return all(field.sign(gap, use_values=False) is not None for gap in gaps)


def jumps(statics: Statics, force: Quantity) -> bool:
    """Whether a concentrated load makes an internal force differ on the two sides of its place."""
    if force.member is None or (force.end is None and force.position is None):
        return False
    field = statics.field
    element = statics.elements[force.member]
    if force.end is None:
        place = element.length / 2
        node = None
    else:
        place = element.length * force.end
        node = element.member.nodes[force.end]
    for load in _concentrated_at(statics, element, place, node):
        sizes = {n: field.lift(size) for n, size in load.forces.items()}
        if element.axis.to_local(sizes, place).get(force.component):
            return True
    return False


def _concentrated_at(
    statics: Statics, element: Element, place: Number, node: str | None
) -> Iterator[PointLoad | NodeLoad]:
    """The loads at a place on a member, and those on the node there, if there is one."""
    field = statics.field
    for load in statics.structure.loads:
        if isinstance(load, NodeLoad) and load.node == node:
            yield load
        if isinstance(load, PointLoad) and load.member == element.name:
            if field.same(place, field.lift(load.at)):
                yield load
