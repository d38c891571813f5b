"""Takes a structure's nodes, members and supports into an arithmetic's own numbers."""

from __future__ import annotations

from dataclasses import dataclass
from dataclasses import field as default
from typing import NamedTuple

from mohr.algebra.field import Field
from mohr.algebra.notation.inequalities import take_assumption
from mohr.algebra.number import Number
from mohr.analysis.demands import impose
from mohr.analysis.element import Element, EndKind
from mohr.analysis.reactions import Reaction, loose_turns, reactions_of
from mohr.common.progress import progress
from mohr.errors import Mistakes, Place
from mohr.model.parts import Structure


class MemberEnd(NamedTuple):
    """Where a member meets a node."""

    element: Element
    end: int  # 0 at its first node, 1 at its second


@dataclass
class Assembly:
    """The parts of a structure, by name and by the node at which they meet."""

    points: dict[str, list[Number]]
    ends_at: dict[str, list[MemberEnd]]
    elements: dict[str, Element] = default(default_factory=dict)
    reactions: list[Reaction] = default(default_factory=list)  # the dummy clamps come last
    reactions_at: dict[str, list[Reaction]] = default(default_factory=dict)  # without those


def assemble(structure: Structure, field: Field) -> Assembly:
    """The field also learns what the model assumes and demands of its symbols."""
    with Place.of_key("assume", "solve"):
        for assumption in structure.assumptions:
            take_assumption(field, assumption)
    assembly = Assembly(_points(structure, field), {name: [] for name in structure.nodes})
    if field.exact:
        for demand in structure.values.demands.values():
            impose(field, demand)
    mistakes = Mistakes()
    _add_members(assembly, structure, field, mistakes)
    _add_supports(assembly, structure, field, mistakes)
    mistakes.raise_any()
    for node, ends in assembly.ends_at.items():
        beams = [end for end in ends if end.element.member.kind == "beam"]
        _mark_ends_without_moment(assembly, node, beams)
        for axis in loose_turns(field, structure.space, assembly.reactions_at.get(node, ()), beams):
            assembly.reactions.append(Reaction(len(assembly.reactions), node, "", axis))
    return assembly


def _points(structure: Structure, field: Field) -> dict[str, list[Number]]:
    mistakes = Mistakes()
    points = {}
    for name, point in structure.nodes.items():
        with mistakes.at(Place.of_entry("nodes", name)):
            points[name] = [field.lift(c) for c in point]
    mistakes.raise_any()
    return points


def _add_members(
    assembly: Assembly, structure: Structure, field: Field, mistakes: Mistakes
) -> None:
    for member in progress(list(structure.members.values()), "members"):
        with mistakes.at(Place.of_entry("members", member.name)):
            first, second = (assembly.points[node] for node in member.nodes)
            element = Element(field, structure.space, member, first, second)
            assembly.elements[member.name] = element
            for end, node in enumerate(member.nodes):
                assembly.ends_at[node].append(MemberEnd(element, end))


def _add_supports(
    assembly: Assembly, structure: Structure, field: Field, mistakes: Mistakes
) -> None:
    for node, support in structure.supports.items():
        with mistakes.at(Place.of_entry("supports", node)):
            reactions = reactions_of(field, structure.space, support, len(assembly.reactions))
            assembly.reactions_at[node] = reactions
            assembly.reactions += reactions


def _mark_ends_without_moment(assembly: Assembly, node: str, beams: list[MemberEnd]) -> None:
    """An end has no moment if it is released, or if no other beam and no clamp is there."""
    is_clamped = any(reaction.is_couple for reaction in assembly.reactions_at.get(node, ()))
    is_held = len(assembly.ends_at[node]) > 1 or node in assembly.reactions_at
    for element, end in beams:
        if (len(beams) == 1 and not is_clamped) or (end, "M") in element.member.releases:
            element.end_kinds[end] = EndKind.PINNED if is_held else EndKind.FREE
