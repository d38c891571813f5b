"""Castigliano's first theorem: the forces that hold a bar assembly in a displaced position."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mohr.algebra.calculus.functions import definite
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.loading import loading_of
from mohr.analysis.statics import Statics
from mohr.errors import InputError
from mohr.model.parts import STRAINS, name_of


class Stretched(NamedTuple):
    stiffness: Number
    length: Number  # after the displacement
    elongation: Number  # beyond any misfit or warming


class Held(NamedTuple):
    members: dict[str, Stretched]
    energy: Number
    forces: dict[str, list[Number]]  # dU/du at each displaced node


def _stiffness(element: Element) -> Number:
    if element.member.takes:
        raise InputError(
            f"member {element.name}: finite displacements are not for cables and gaps; make it a "
            "plain bar, or remove it"
        )
    if element.member.kind == "spring" and element.springs and element.springs[0].law is None:
        return element.springs[0].stiffness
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
    return {
        name: sum(definite(strain.function, strain.start, strain.end) for strain in strains)
        for name, strains in loading_of(statics, statics.structure.loads).strains.items()
    }


def holding_forces(statics: Statics, moved: Mapping[str, Sequence[Number]]) -> Held:
    """U is the sum of k e²/2, and e changes with a node's motion as the bar's new direction."""
    field, longer = statics.field, _made_longer(statics)
    forces = {node: [field.zero] * len(motion) for node, motion in moved.items()}
    energy, members = field.zero, {}
    for node, motion in moved.items():
        for reaction in statics.reactions_at.get(node, ()):
            along = sum(share * motion[n] for n, share in reaction.direction.items() if n < 3)
            if reaction.spring is not None and along:
                energy += reaction.spring.stiffness * along * along / 2
                forces[node][min(reaction.direction)] += reaction.spring.stiffness * along
            elif not field.is_zero(along):
                way = name_of(statics.space.motions, min(reaction.direction))
                raise InputError(f"{node} is held in {way}; leave it in place, or free its support")
    for name, element in statics.elements.items():
        stiffness = _stiffness(element)
        first, second = (
            [
                c + (moved[node][n] if n < len(moved.get(node, ())) else 0)
                for n, c in enumerate(statics.points[node])
            ]
            for node in element.member.nodes
        )
        chord = [b - a for a, b in zip(first, second, strict=True)]
        length = field.sqrt(sum(c * c for c in chord))
        if field.is_zero(length):
            raise InputError(f"member {name} would have no length; give other displacements")
        elongation = length - element.length - longer.get(name, 0)
        members[name] = Stretched(stiffness, length, elongation)
        energy += stiffness * elongation * elongation / 2
        for node, sign in zip(element.member.nodes, (-1, 1), strict=True):
            for n in range(len(forces.get(node, ()))):
                forces[node][n] += sign * stiffness * elongation * chord[n] / length
    return Held(members, energy, forces)
