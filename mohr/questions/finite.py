"""Castigliano's first theorem: the forces that hold a bar assembly in a displaced position."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mohr.algebra.calculus.functions import definite
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.loading import loading_of
from mohr.analysis.reactions import Reaction
from mohr.analysis.statics import Statics
from mohr.errors import InputError
from mohr.model.parts import STRAINS
from mohr.model.spaces import is_rotation, name_of


class Stretched(NamedTuple):
    """A bar or a spring in the displaced position."""

    stiffness: Number
    length: Number  # after the displacement
    elongation: Number  # beyond any misfit or warming


class Held(NamedTuple):
    """The assembly in the displaced position."""

    members: dict[str, Stretched]
    energy: Number
    forces: dict[str, list[Number]]  # dU/du at each displaced node


def _stiffness(element: Element) -> Number:
    """The force per elongation. Only linear bars and springs have one."""
    if element.member.takes:
        raise InputError(
            f"member {element.name}: finite displacements are not for cables and gaps; make it a "
            "plain bar, or remove it"
        )
    if element.member.kind == "spring" and element.springs and element.springs[0].law is None:
        return element.springs[0].rate
    stiffness = element.stiffness.get("N")
    if element.member.kind == "beam" or stiffness is None or stiffness.law is not None:
        raise InputError(
            f"member {element.name}: finite displacements are for linear bars and springs; give it "
            'kind = "bar" with a constant EA, or kind = "spring" with k'
        )
    return stiffness.value / element.length


def _made_longer(statics: Statics) -> dict[str, Number]:
    """By misfit and temperature. Other loads have no place in the question."""
    for load in statics.structure.loads:
        if getattr(load, "key", "") not in STRAINS:
            raise InputError(
                f"{load.place}: the forces that hold a displacement are found without other loads "
                "or settlements; remove it, and take any force on a node off the answer"
            )
    zero = statics.field.zero
    return {
        name: sum((definite(s.function, s.start, s.end) for s in strains), zero)
        for name, strains in loading_of(statics, statics.structure.loads).strains.items()
    }


def _motion_along(field: Field, reaction: Reaction, motion: Sequence[Number]) -> Number:
    """How far a node moves in the direction of a reaction."""
    shares = reaction.direction.items()
    return sum((share * motion[n] for n, share in shares if not is_rotation(n)), field.zero)


def _displaced(point: Sequence[Number], motion: Sequence[Number]) -> list[Number]:
    """A node's new coordinates. Its motion may have fewer components, or none."""
    return [c + motion[n] if n < len(motion) else c for n, c in enumerate(point)]


def _supports_held(statics: Statics, moved: Mapping[str, Sequence[Number]]) -> Held:
    """The share of the supports' springs. A node may not move against a rigid support."""
    field = statics.field
    forces = {node: [field.zero] * len(motion) for node, motion in moved.items()}
    energy = field.zero
    for node, motion in moved.items():
        for reaction in statics.reactions_at.get(node, ()):
            along = _motion_along(field, reaction, motion)
            if reaction.spring is not None and along:
                energy += reaction.spring.rate * along * along / 2
                forces[node][min(reaction.direction)] += reaction.spring.rate * along
            elif not field.is_zero(along):
                way = name_of(statics.space.motions, min(reaction.direction))
                raise InputError(f"{node} is held in {way}; leave it in place, or free its support")
    return Held({}, energy, forces)


def holding_forces(statics: Statics, moved: Mapping[str, Sequence[Number]]) -> Held:
    """U is the sum of k e²/2, and e changes with a node's motion as the bar's new direction."""
    field = statics.field
    longer = _made_longer(statics)
    members, energy, forces = _supports_held(statics, moved)
    for name, element in statics.elements.items():
        stiffness = _stiffness(element)
        nodes = element.member.nodes
        first, second = (_displaced(statics.points[node], moved.get(node, ())) for node in nodes)
        chord = [b - a for a, b in zip(first, second, strict=True)]
        length = field.sqrt(sum((c * c for c in chord), field.zero))
        if field.is_zero(length):
            raise InputError(f"member {name} would have no length; give other displacements")
        elongation = length - element.length - longer.get(name, 0)
        members[name] = Stretched(stiffness, length, elongation)
        energy += stiffness * elongation * elongation / 2
        for node, sign in zip(nodes, (-1, 1), strict=True):
            for n in range(len(forces.get(node, ()))):
                forces[node][n] += sign * stiffness * elongation * chord[n] / length
    return Held(members, energy, forces)
