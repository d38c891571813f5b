"""A redundant, and how an unknown of statics is named and asked for when it serves as one."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from mohr.algebra.number import Number
from mohr.analysis.loading import Loading
from mohr.analysis.reactions import Reaction
from mohr.analysis.state import State
from mohr.analysis.statics import Statics, Unknown
from mohr.model.parts import Structure
from mohr.model.queries import Quantity, Query


class Redundant(NamedTuple):
    """A released force: an unknown of statics, or what a query reads.

    A bar that carries its weight has both. It is cut at its middle under that weight, and
    otherwise at its start, so that a unit load on the bar has no side to choose.
    """

    label: str
    query: Query | None = None
    unknown: int = -1  # its number, where it is one of the unknowns of statics

    def is_unknown_under(self, loading: Loading) -> bool:
        """Whether it is simply the value of its unknown under these loads."""
        if self.query is None:
            return True
        if self.unknown < 0:
            return False
        loads = loading.on_members.get(first_force(self.query).member or "")
        return not (loads and loads.spreads)

    def of(self, state: State) -> Number:
        """Its value in a state."""
        if self.query is None or self.is_unknown_under(state.loading):
            return state.unknown(self.unknown)
        return state.forces(self.query)

    def as_query(self, statics: Statics) -> Query:
        """The query that asks for it."""
        if self.query is not None:
            return self.query
        return _asking_for(self.label, quantity_of(statics, self.unknown))


def first_force(query: Query) -> Quantity:
    """The first force that a redundant's query holds. Any others are of the same kind."""
    _, force = query.parts[0]
    return force


def _asking_for(label: str, force: Quantity) -> Query:
    return Query(label, ((sp.S.One, force),), dimension=force.dimension)


def redundant_of(statics: Statics, number: int) -> Redundant:
    """An unknown as a redundant. A bar that carries its weight is cut where N is the mean."""
    label = _label_of(statics, number)
    unknown = statics.unknowns[number]
    if isinstance(unknown, Unknown) and unknown.element.name in statics.structure.middles:
        return Redundant(label, _asking_for(label, quantity_of(statics, number)), number)
    return Redundant(label, None, number)


def quantity_of(statics: Statics, number: int) -> Quantity:
    """The reaction or internal force that an unknown is."""
    unknown = statics.unknowns[number]
    space = statics.space
    if isinstance(unknown, Reaction):
        return Quantity("reaction", unknown.name, space.reactions[unknown.name], unknown.node)
    action, end, _ = unknown.element.modes[unknown.mode]
    force = Quantity("action", action, space.actions[action], member=unknown.element.name)
    if middle := statics.structure.middles.get(unknown.element.name):
        return replace(force, position=middle)
    return replace(force, end=end)


def _label_of(statics: Statics, number: int) -> str:
    """A bar's force is named without an end, unless loads make its ends differ."""
    unknown = statics.unknowns[number]
    if isinstance(unknown, Unknown) and unknown.element.member.kind != "beam":
        name = unknown.element.name
        if name in statics.structure.middles or not _is_loaded(statics.structure, name):
            return f"N({name})"
    return statics.label(number)


def _is_loaded(structure: Structure, member: str) -> bool:
    return any(getattr(load, "member", None) == member for load in structure.loads)


def without_needless_end(structure: Structure, force: Quantity) -> Quantity:
    """An unloaded bar's force needs no end. Without one it is its own mirror image wherever the
    bar is."""
    member = structure.members.get(force.member or "")
    if member and member.kind != "beam" and not _is_loaded(structure, member.name):
        return replace(force, end=None)
    return force


def releasable(statics: Statics) -> dict[Quantity, str]:
    """The reactions, and the forces at both ends of the members, with their labels."""
    labels: dict[Quantity, str] = {}
    for number, unknown in enumerate(statics.unknowns):
        if isinstance(unknown, Reaction) and not unknown.name:
            continue
        force = without_needless_end(statics.structure, quantity_of(statics, number))
        labels[force] = _label_of(statics, number)
        if force.member is None or force.end is None:
            continue
        for end, node in enumerate(statics.structure.members[force.member].nodes):
            place = f"node {node}" if node.isdigit() else node
            labels.setdefault(replace(force, end=end), f"{force.name}({force.member}, {place})")
    return labels
