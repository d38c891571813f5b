"""The unknown reactions: one for each direction in which a support acts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Vector, eliminate
from mohr.algebra.number import Number
from mohr.analysis.element import Element, positive_stiffness
from mohr.analysis.springs import Spring
from mohr.errors import InputError, Place
from mohr.model.parts import Support
from mohr.model.spaces import Space, is_rotation, name_of

_Y = 1  # the component that a sloping support's reaction is counted by, where it has one


class Reaction(NamedTuple):
    """One unknown of a support, which exerts `direction` times its value on the node."""

    number: int
    node: str
    name: str  # "Ry"; empty for a dummy clamp that keeps the pin of a truss from spinning
    direction: Vector
    spring: Spring | None = None

    @property
    def is_couple(self) -> bool:
        return is_rotation(min(self.direction))


class _Restraint(NamedTuple):
    component: int  # the one that names its reaction
    direction: Vector
    stiffness: Number | None = None


def reactions_of(field: Field, space: Space, support: Support, first: int) -> list[Reaction]:
    """A support's reactions, numbered from `first` on: held, then sloping, then on springs."""
    reactions = []
    for number, restraint in enumerate(_restraints(field, space, support), first):
        name = name_of(space.reactions, restraint.component)
        spring = None
        if restraint.stiffness is not None:
            spring = _spring(field, number, support.node, name, restraint.stiffness)
        reactions.append(Reaction(number, support.node, name, restraint.direction, spring))
    return reactions


def _spring(field: Field, number: int, node: str, name: str, stiffness: Number) -> Spring:
    return Spring(field, node, name, field.zero, lambda state: state.unknown(number), stiffness)


def _restraints(field: Field, space: Space, support: Support) -> Iterator[_Restraint]:
    for component in support.held:
        yield _Restraint(component, {component: field.one})
    if support.normal:
        yield _sloping(field, support.normal, support.held)
    for component, value in support.springs.items():
        key = f"the spring's {name_of(space.motions, component)}"
        with Place(key="spring"):
            stiffness = positive_stiffness(field, value, key)
        yield _Restraint(component, {component: field.one}, stiffness)


def _sloping(field: Field, given: Sequence[sp.Expr], held: Sequence[int]) -> _Restraint:
    """Along a normal, scaled so that the unknown is a component that a user can ask for."""
    normal = {n: field.lift(c) for n, c in enumerate(given) if c}
    free = [n for n in normal if n not in held and field.usable(normal[n])]
    if not free:
        raise InputError("normal has no direction that is not held already; give another")
    lead = _Y if _Y in free else free[0]
    return _Restraint(lead, {n: c / normal[lead] for n, c in normal.items()})


def loose_turns(
    field: Field, space: Space, reactions: Sequence[Reaction], beams: Sequence[tuple[Element, int]]
) -> list[Vector]:
    """The axes about which a node alone can turn, as the pin of a truss can, given the reactions
    and the ends of beams at that node."""
    moments = {action: n for action, n in space.actions.items() if is_rotation(n)}
    held = [reaction.direction for reaction in reactions if reaction.is_couple]
    for element, end in beams:
        kept = [n for action, n in moments.items() if (end, action) not in element.member.releases]
        if len(kept) == len(moments):
            return []
        held += [element.axis.to_global({n: field.one}, end) for n in kept]
    return _axes_across(field, held, list(moments.values()))


def _axes_across(field: Field, held: Sequence[Vector], components: Sequence[int]) -> list[Vector]:
    """A basis of the axes that are at right angles to all the held ones."""
    if not held:
        return [{n: field.one} for n in components]
    columns = [{row: axis[n] for row, axis in enumerate(held) if n in axis} for n in components]
    loose = eliminate(field, columns, len(held)).null_vectors()
    return [{components[n]: value for n, value in axis.items()} for axis in loose]
