"""The structure's unknown forces, and the equations of equilibrium that tie them together."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Vector, add_to
from mohr.algebra.number import Number
from mohr.analysis.assembly import Assembly, assemble
from mohr.analysis.element import Element
from mohr.analysis.reactions import Reaction
from mohr.model.parts import Structure
from mohr.model.spaces import is_rotation


class Unknown(NamedTuple):
    """One of a member's end forces."""

    element: Element
    mode: int


class Release(NamedTuple):
    """The equation that one local force is zero at a member's end."""

    element: Element
    end: int
    component: int


def statics_of(structure: Structure, field: Field) -> Statics:
    """Sets up the equations of a structure, and refuses nodes, members and supports that are
    unsound."""
    return Statics(structure, field, assemble(structure, field))


class Statics:
    """The equilibrium matrix. Its rows are each node's equations, then one for each release. Its
    columns are the unknown reactions, then the members' end forces."""

    def __init__(self, structure: Structure, field: Field, assembly: Assembly) -> None:
        self.structure = structure
        self.field = field
        self.space = structure.space
        self.points = assembly.points
        self.elements = assembly.elements
        self.ends_at = assembly.ends_at
        self.reactions = assembly.reactions
        self.reactions_at = assembly.reactions_at
        self._number_rows()
        self._number_columns()

    def _number_rows(self) -> None:
        components = list(self.space.motions.values())
        self.equations = [(node, n) for node in self.points for n in components]
        self.row_of = {equation: row for row, equation in enumerate(self.equations)}
        self.releases = [
            Release(element, end, self.space.actions[action])
            for element in self.elements.values()
            for end, action in sorted(element.member.releases)
        ]
        self._releases_of: dict[str, dict[int, Release]] = {}  # by member, then by row
        for row, release in enumerate(self.releases, len(self.equations)):
            self._releases_of.setdefault(release.element.name, {})[row] = release
        self.row_count = len(self.equations) + len(self.releases)

    def _number_columns(self) -> None:
        self.unknowns: list[Reaction | Unknown] = list(self.reactions)
        self.columns = [self.on_node(r.node, r.direction) for r in self.reactions]
        for element in self.elements.values():
            element.first = len(self.unknowns)
            for number in range(element.count):
                self.unknowns.append(Unknown(element, number))
                self.columns.append(self.from_member(element, element.modes[number].sections))

    def on_node(self, node: str, forces: Mapping[int, Number]) -> Vector:
        """What global forces on a node add to each equation."""
        return {self.row_of[node, n]: value for n, value in forces.items() if value}

    def from_member(self, element: Element, sections: tuple[Vector, Vector]) -> Vector:
        """What a member with these end sections adds to each equation."""
        first, second = element.member.nodes
        column = self.on_node(first, element.axis.to_global(sections[0], 0))
        add_to(column, self.on_node(second, element.axis.to_global(sections[1], 1)), -1)
        for row, release in self._releases_of.get(element.name, {}).items():
            if value := sections[release.end].get(release.component):
                column[row] = value
        return column

    def is_couple(self, number: int) -> bool:
        """Whether an unknown is a moment, and not a force."""
        unknown = self.unknowns[number]
        if isinstance(unknown, Reaction):
            return unknown.is_couple
        return is_rotation(self.space.actions[unknown.element.modes[unknown.mode].action])

    def is_rigid(self, number: int) -> bool:
        """Whether an unknown strains nothing."""
        unknown = self.unknowns[number]
        if isinstance(unknown, Reaction):
            return unknown.spring is None
        return not unknown.element.deforms(unknown.mode)

    def label(self, number: int) -> str:
        """The query that asks for an unknown."""
        unknown = self.unknowns[number]
        if isinstance(unknown, Reaction):
            return f"{unknown.name}({unknown.node})"
        member = unknown.element.member
        mode = unknown.element.modes[unknown.mode]
        node = member.nodes[mode.end]
        if node.isdigit() or node in self.structure.values.named("geometry"):
            node = f"node {node}"  # or it would be read as a distance
        return f"{mode.action}({member.name}, {node})"
