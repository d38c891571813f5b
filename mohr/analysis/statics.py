"""The structure's unknown forces, and the equations of equilibrium that tie them together."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Elimination, Vector, add_to
from mohr.algebra.notation.inequalities import take_assumption
from mohr.algebra.number import Number
from mohr.analysis.demands import impose
from mohr.analysis.element import Element, positive_stiffness
from mohr.analysis.springs import Spring
from mohr.common.progress import progress
from mohr.errors import InputError, Mistakes, Place
from mohr.model.parts import Structure, Support, name_of


class Reaction(NamedTuple):
    number: int
    node: str
    name: str  # "Ry"; empty for a dummy clamp that keeps the pin of a truss from spinning
    direction: Vector
    spring: Spring | None = None


class Unknown(NamedTuple):
    """One of a member's end forces."""

    element: Element
    mode: int


class Statics:
    """The equilibrium matrix. Its rows are each node's equations, then one for each release. Its
    columns are the unknown reactions, then the members' end forces."""

    def __init__(self, structure: Structure, field: Field) -> None:
        self.structure, self.field, self.space = structure, field, structure.space
        with Place("[solve] assume"):
            for assumption in structure.assumptions:
                take_assumption(field, assumption)
        mistakes = Mistakes()
        self.points: dict[str, list[Number]] = {}
        for name, point in structure.nodes.items():
            with mistakes.at(f"[nodes] {name}"):
                self.points[name] = [field.lift(c) for c in point]
        mistakes.raise_any()
        for demand in structure.values.demands.values() if field.exact else ():
            impose(field, demand)
        self.elements: dict[str, Element] = {}
        self.ends_at: dict[str, list[tuple[Element, int]]] = {name: [] for name in structure.nodes}
        for member in progress(list(structure.members.values()), "members"):
            with mistakes.at(f"[members] {member.name}"):
                first, second = (self.points[node] for node in member.nodes)
                element = self.elements[member.name] = Element(
                    field, self.space, member, first, second
                )
                for end, node in enumerate(member.nodes):
                    self.ends_at[node].append((element, end))
        self.reactions: list[Reaction] = []
        self.reactions_at: dict[str, list[Reaction]] = {}
        for node, support in structure.supports.items():
            with mistakes.at(f"[supports] {node}"):
                self.reactions_at[node] = list(self._reactions(support))
        mistakes.raise_any()
        for node in structure.nodes:
            beams = [(e, end) for e, end in self.ends_at[node] if e.member.kind == "beam"]
            clamped = any(min(r.direction) >= 3 for r in self.reactions_at.get(node, ()))
            for element, end in beams:
                if (len(beams) == 1 and not clamped) or (end, "M") in element.member.releases:
                    element.end_kinds[end] = int(
                        len(self.ends_at[node]) > 1 or node in structure.supports
                    )
            for direction in self._loose_turns(node):
                self._reaction(node, "", direction)
        self._number()

    def _reaction(self, node: str, name: str, direction: Vector, rate: Number = None) -> Reaction:
        number, zero, spring = len(self.reactions), self.field.zero, None
        if rate is not None:
            spring = Spring(
                self.field, node, name, zero, lambda s: s.values.get(number, zero), rate
            )
        self.reactions.append(Reaction(number, node, name, direction, spring))
        return self.reactions[-1]

    def _reactions(self, support: Support) -> Iterator[Reaction]:
        field, names, node = self.field, self.space.reactions, support.node
        for component in support.held:
            yield self._reaction(node, name_of(names, component), {component: field.one})
        if support.normal:
            normal = {n: field.lift(c) for n, c in enumerate(support.normal) if c}
            # Scaled so that the unknown is one of the components that a user can ask for.
            free = [n for n in normal if n not in support.held and field.usable(normal[n])]
            if not free:
                raise InputError("normal has no direction that is not held already; give another")
            lead = 1 if 1 in free else free[0]
            direction = {n: c / normal[lead] for n, c in normal.items()}
            yield self._reaction(node, name_of(names, lead), direction)
        for component, value in support.springs.items():
            spring = positive_stiffness(
                field, value, f"the spring's {name_of(self.space.motions, component)}"
            )
            yield self._reaction(node, name_of(names, component), {component: field.one}, spring)

    def _loose_turns(self, node: str) -> list[Vector]:
        """The axes about which the node alone can turn, as the pin of a truss can."""
        turning = {action: n for action, n in self.space.actions.items() if n >= 3}
        held = [r.direction for r in self.reactions_at.get(node, ()) if min(r.direction) >= 3]
        for element, end in self.ends_at[node]:
            if element.member.kind == "beam":
                kept = [n for a, n in turning.items() if (end, a) not in element.member.releases]
                if len(kept) == len(turning):
                    return []
                held += [element.axis.to_global({n: self.field.one}, end) for n in kept]
        components = list(turning.values())
        if not held:
            return [{n: self.field.one} for n in components]
        columns = [{r: axis[n] for r, axis in enumerate(held) if n in axis} for n in components]
        loose = Elimination(self.field, columns, len(held)).null_vectors()
        return [{components[n]: value for n, value in axis.items()} for axis in loose]

    def _number(self) -> None:
        components = list(self.space.motions.values())
        self.equations = [(node, n) for node in self.points for n in components]
        self.row_of = {equation: row for row, equation in enumerate(self.equations)}
        self.releases = [
            (element, end, self.space.actions[action])
            for element in self.elements.values()
            for end, action in sorted(element.member.releases)
        ]
        self._release_rows: dict[str, list[tuple[int, int, int]]] = {}
        for row, (element, end, component) in enumerate(self.releases, len(self.equations)):
            self._release_rows.setdefault(element.name, []).append((row, end, component))
        self.row_count = len(self.equations) + len(self.releases)
        self.unknowns: list[Reaction | Unknown] = list(self.reactions)
        self.columns = [self.on_node(r.node, r.direction) for r in self.reactions]
        for element in self.elements.values():
            element.first = len(self.unknowns)
            for number in range(element.count):
                self.unknowns.append(Unknown(element, number))
                self.columns.append(self.from_member(element, element.modes[number].sections))

    def on_node(self, node: str, forces: Mapping[int, Number]) -> Vector:
        return {self.row_of[node, n]: value for n, value in forces.items() if value}

    def from_member(self, element: Element, sections: tuple[Vector, Vector]) -> Vector:
        """What a member with these end sections adds to each equation."""
        first, second = element.member.nodes
        column = self.on_node(first, element.axis.to_global(sections[0], 0))
        add_to(column, self.on_node(second, element.axis.to_global(sections[1], 1)), -1)
        for row, end, component in self._release_rows.get(element.name, ()):
            if value := sections[end].get(component):
                column[row] = value
        return column

    def is_couple(self, number: int) -> bool:
        unknown = self.unknowns[number]
        if isinstance(unknown, Reaction):
            return min(unknown.direction) >= 3
        return self.space.actions[unknown.element.modes[unknown.mode].action] >= 3

    def is_rigid(self, number: int) -> bool:
        unknown = self.unknowns[number]
        if isinstance(unknown, Reaction):
            return unknown.spring is None
        return not unknown.element.deforms(unknown.mode)

    def label(self, number: int) -> str:
        """The query that asks for an unknown."""
        unknown = self.unknowns[number]
        if isinstance(unknown, Reaction):
            return f"{unknown.name}({unknown.node})"
        member, mode = unknown.element.member, unknown.element.modes[unknown.mode]
        node = member.nodes[mode.end]
        numbered = node.isdigit() or node in self.structure.values.named("geometry")
        return f"{mode.action}({member.name}, {'node ' * numbered}{node})"
