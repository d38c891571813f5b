"""Mirror symmetry of a plane structure: symmetric and antimetric redundants, and loads."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.analysis.components import MZ
from mohr.analysis.element import Element
from mohr.analysis.state import State
from mohr.analysis.statics import Statics
from mohr.model.parts import Member
from mohr.model.queries import Quantity, Query

Combination = dict[Quantity, sp.Expr]  # forces, each with its weight

# In floats, two forces are alike within this many times the field's tolerance of the largest.
_LEEWAY = 1e3


class Image(NamedTuple):
    """The member that mirrors another."""

    element: Element
    is_turned: bool  # it runs the other way

    def end_for(self, end: int) -> int:
        """Its end that mirrors this end of the other member."""
        return 1 - end if self.is_turned else end


class Mirror(NamedTuple):
    """An axis of symmetry, as the image of each node and member."""

    axis: int  # the coordinate that changes sign: 0 for a vertical axis
    nodes: dict[str, str]
    members: dict[str, Image]

    def sign(self, component: int) -> int:
        """What mirroring multiplies a global component by."""
        return -1 if component in (self.axis, MZ) else 1

    def of(self, quantity: Quantity) -> tuple[int, Quantity]:
        """The force at a member's end or middle, or the reaction, that mirrors this one, after
        the sign that it has in a symmetric state."""
        if quantity.node is not None:
            return self.sign(quantity.component), replace(quantity, node=self.nodes[quantity.node])
        image = self.members[quantity.member or ""]
        end = None if quantity.end is None else image.end_for(quantity.end)
        sign = {"N": 1, "V": -1, "M": 1 if image.is_turned else -1}[quantity.name]
        return sign, replace(quantity, member=image.element.name, end=end)

    def image_of(self, quantity: Quantity) -> Quantity:
        """The same force, without its sign."""
        _, image = self.of(quantity)
        return image


def mirrors(
    statics: Statics, units: Sequence[State], redundants: Sequence[Quantity]
) -> list[Mirror]:
    """Those that turn every self-stress into one. Supports that no self-stress feels may differ."""
    if not statics.structure.plane:
        return []
    found = []
    for axis in (0, 1):
        mirror = _mirror(statics, axis)
        if mirror and all(_mirrors_to_a_self_stress(mirror, u, units, redundants) for u in units):
            found.append(mirror)
    return found


def _mirror(statics: Statics, axis: int) -> Mirror | None:
    """The mirror through the nodes' centre, if nodes, members and springs all have images."""
    nodes = _node_images(statics, axis)
    if nodes is None:
        return None
    mirror = Mirror(axis, nodes, {})
    for element in statics.elements.values():
        if (image := _member_image(statics, mirror, element)) is None:
            return None
        mirror.members[element.name] = image
    springs = {node: support.springs for node, support in statics.structure.supports.items()}
    springs_alike = all(own == springs.get(nodes[node], {}) for node, own in springs.items())
    moves_a_node = any(node != image for node, image in nodes.items())
    return mirror if springs_alike and moves_a_node else None


def _node_images(statics: Statics, axis: int) -> dict[str, str] | None:
    """None unless each node has just one."""
    field = statics.field
    points = statics.points
    twice_centre = sum((point[axis] for point in points.values()), field.zero) * 2 / len(points)
    size = field.largest_size(element.length for element in statics.elements.values())

    def coincide(first: Sequence[Number], second: Sequence[Number]) -> bool:
        return all(field.is_zero(a - b, size) for a, b in zip(first, second, strict=True))

    images = {}
    for name, point in points.items():
        mirrored = list(point)
        mirrored[axis] = twice_centre - point[axis]
        found = [other for other, place in points.items() if coincide(place, mirrored)]
        if len(found) != 1:
            return None
        images[name] = found[0]
    return images


def _member_image(statics: Statics, mirror: Mirror, element: Element) -> Image | None:
    """The first member between the images of its nodes that is like it in every way."""
    first, second = (mirror.nodes[node] for node in element.member.nodes)
    for other, end in statics.ends_at[first]:
        if other.member.nodes[1 - end] != second:
            continue
        image = Image(other, is_turned=end == 1)
        likenesses = (
            _stiffnesses_alike(element, image),
            _tangents_alike(mirror, element, image),
            _ends_alike(element.member, image),
            _build_of(element.member) == _build_of(other.member),
        )
        if all(likenesses):
            return image
    return None


def _stiffnesses_alike(element: Element, image: Image) -> bool:
    own = element.member.stiffness
    other = image.element.member.stiffness
    backward = {X: element.field.tidy(element.length) - X} if image.is_turned else {}
    return own.keys() == other.keys() and all(
        sp.expand(law.xreplace(backward) - other[action]) == 0 for action, law in own.items()
    )


def _tangents_alike(mirror: Mirror, element: Element, image: Image) -> bool:
    """Whether they leave their nodes in mirrored directions, which tells two arcs apart."""
    own = element.axis.tangent(0)
    other = image.element.axis.tangent(image.end_for(0))
    way = -1 if image.is_turned else 1
    return all(element.field.is_zero(own[n] * mirror.sign(n) * way - other[n], 1) for n in (0, 1))


def _ends_alike(member: Member, image: Image) -> bool:
    """Whether their releases and joints match. It does not matter at which end a bar is cut."""
    other = image.element.member
    joints = {(image.end_for(end), action): k for (end, action), k in member.joints.items()}
    if joints != other.joints:
        return False
    if member.kind != "beam":
        return len(member.releases) == len(other.releases)
    return {(image.end_for(end), action) for end, action in member.releases} == other.releases


def _build_of(member: Member) -> tuple[object, ...]:
    """What else must be the same in a member's image."""
    secant = getattr(member.curve, "secant", None)
    return member.kind, member.law, member.rigid, type(member.curve), secant


def _mirrors_to_a_self_stress(
    mirror: Mirror, state: State, units: Sequence[State], redundants: Sequence[Quantity]
) -> bool:
    """Whether the mirrored state is the self-stress that has the mirrored redundants."""
    statics = state.statics

    def mirrored(quantity: Quantity) -> Number:
        sign, image = mirror.of(quantity)
        return sign * force_in(state, image)

    shares = zip(map(mirrored, redundants), units, strict=True)
    stress = State(statics, {}).plus(shares)
    size = _LEEWAY * state.largest_force()
    probes = (
        Quantity("action", action, component, member=member, end=0)
        for member in statics.elements
        for action, component in statics.space.actions.items()
    )
    return all(statics.field.is_zero(stress.force(q) - mirrored(q), size) for q in probes)


def _exists(statics: Statics, quantity: Quantity) -> bool:
    """False for the image of a reaction at a node without a support."""
    return quantity.node is None or quantity.node in statics.reactions_at


def force_in(state: State, quantity: Quantity) -> Number:
    """Its value; a reaction where there is no support is zero."""
    return state.force(quantity) if _exists(state.statics, quantity) else state.statics.field.zero


def classes(found: Sequence[Mirror]) -> Iterator[tuple[int, ...]]:
    """For each mirror, 1 for symmetric or -1 for antimetric."""
    return product((1, -1), repeat=len(found))


def projected(
    statics: Statics,
    found: Sequence[Mirror],
    parities: Sequence[int],
    quantity: Quantity,
    labels: Mapping[Quantity, str],
) -> Query | None:
    """The mean of a force and its images, with the signs of one class. None where it vanishes, or
    holds a force that has no label."""
    parts: Combination = {quantity: sp.S.One}
    for mirror, parity in zip(found, parities, strict=True):
        parts = _mean_with_image(statics, mirror, parity, parts)
    if not parts or not parts.keys() <= labels.keys():
        return None
    weighted = tuple((weight, force) for force, weight in parts.items())
    return Query(_text_of(parts, labels), weighted, dimension=quantity.dimension)


def _mean_with_image(
    statics: Statics, mirror: Mirror, parity: int, parts: Combination
) -> Combination:
    mean: Combination = {}
    for force, weight in parts.items():
        sign, image = mirror.of(force)
        mean[force] = mean.get(force, 0) + weight / 2
        mean[image] = mean.get(image, 0) + sign * parity * weight / 2
    return {force: weight for force, weight in mean.items() if weight and _exists(statics, force)}


def _text_of(parts: Combination, labels: Mapping[Quantity, str]) -> str:
    """Such as (M(AB, A) - M(CD, D))/2. The weights differ in their signs only."""
    terms = (f"{'+' if weight > 0 else '-'} {labels[force]}" for force, weight in parts.items())
    text = " ".join(terms).removeprefix("+ ")
    size = abs(next(iter(parts.values())))
    return text if size == 1 else f"({text})/{size.q}"
