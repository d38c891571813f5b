"""Free bodies: the parts that cuts set free, and the forces and loads that act on them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cmp_to_key
from typing import NamedTuple, TypeAlias

from mohr.algebra.calculus.functions import Function, Polynomial, definite
from mohr.algebra.field import Field, Number
from mohr.analysis.axes.axis import Point, combined, cross, in_global
from mohr.analysis.element import Element
from mohr.analysis.loading import Spread
from mohr.analysis.state import State

Part: TypeAlias = str | tuple[str, int]  # a node, or the stretch of a member after so many cuts


@dataclass(eq=False)
class Force:
    """A reaction, or one internal force at a cut as it acts on the part before the cut."""

    name: str  # "Ry" or "M"
    point: Point
    direction: Point
    couple: bool
    node: str | None = None
    cut: Cut | None = None


@dataclass(eq=False)
class Cut:
    element: Element
    x: Number
    side: int  # -1 before any load that stands at x, 1 after it
    forces: dict[str, Force] = field(default_factory=dict)


class Resultant(NamedTuple):
    factors: tuple[Number, ...]  # its size as a person writes it: ½ · q · l
    point: Point
    direction: Point
    couple: bool = False


class Body(NamedTuple):
    nodes: tuple[str, ...]
    forces: list[tuple[Force, int]]  # with the sign under which each acts on this body
    loads: list[Resultant]
    whole: bool
    joint: bool


def along_axis(field: Field, n: int) -> Point:
    return [field.one if k == n % 3 else field.zero for k in range(3)]


def point_on(state: State, element: Element, x: Number) -> Point:
    first, zero = state.statics.points[element.member.nodes[0]], element.field.zero
    return [c + (offset.at(x) + zero) for c, offset in zip(first, element.axis.path, strict=True)]


def cut_at(state: State, element: Element, x: Number, side: int) -> Cut:
    cut, point, space = Cut(element, x, side), point_on(state, element, x), element.space
    axes = element.axis.axes_at(x)
    for action, n in space.actions.items():
        direction = [c * space.sign(action) for c in axes[n % 3]]
        cut.forces[action] = Force(action, point, direction, n >= 3, cut=cut)
    return cut


class Dissection:
    """The structure in one state, with some cuts through its members."""

    def __init__(self, state: State, reactions: Sequence[Force], cuts: Iterable[Cut]) -> None:
        self.state, self.statics, self.field = state, state.statics, state.statics.field
        self.reactions = reactions
        self.cuts: dict[str, list[Cut]] = {name: [] for name in self.statics.elements}
        for cut in cuts:
            self.cuts[cut.element.name].append(cut)
        for own in self.cuts.values():
            own.sort(key=cmp_to_key(lambda a, b: self.field.order(a.x, b.x) or a.side - b.side))

    def sides(self, cut: Cut) -> tuple[Part, Part]:
        number = self.cuts[cut.element.name].index(cut)
        return (cut.element.name, number), (cut.element.name, number + 1)

    def _touching(self, part: Part) -> Iterator[tuple[Part, Cut | None]]:
        if isinstance(part, str):
            for element, end in self.statics.ends_at[part]:
                yield (element.name, end * len(self.cuts[element.name])), None
            return
        name, number = part
        nodes, cuts = self.statics.elements[name].member.nodes, self.cuts[name]
        yield ((name, number - 1), cuts[number - 1]) if number else (nodes[0], None)
        yield ((name, number + 1), cuts[number]) if number < len(cuts) else (nodes[1], None)

    def reach(self, start: Part, only: Cut | None = None) -> frozenset[Part]:
        """What hangs together with a part; across all cuts but one, if that is given."""
        found, waiting = {start}, [start]
        while waiting:
            for other, cut in self._touching(waiting.pop()):
                if other not in found and (cut is None or (only is not None and cut is not only)):
                    found.add(other)
                    waiting.append(other)
        return frozenset(found)

    def pieces(self) -> list[frozenset[Part]]:
        parts: list[Part] = [*self.statics.points]
        parts += [(name, n) for name, cuts in self.cuts.items() for n in range(len(cuts) + 1)]
        found: list[frozenset[Part]] = []
        for part in parts:
            if not any(part in piece for piece in found):
                found.append(self.reach(part))
        return found

    def boundary(self, parts: frozenset[Part]) -> list[tuple[Force, int]]:
        forces = [(force, 1) for force in self.reactions if force.node in parts]
        for name, cuts in self.cuts.items():
            for number, cut in enumerate(cuts):
                if sign := ((name, number) in parts) - ((name, number + 1) in parts):
                    forces += [(force, sign) for force in cut.forces.values()]
        return forces

    def body(self, parts: frozenset[Part]) -> Body:
        nodes, forces = tuple(n for n in self.statics.points if n in parts), self.boundary(parts)
        loads = [
            Resultant((size,), self.statics.points[node], along_axis(self.field, n), n >= 3)
            for node in nodes
            for n, size in self.state.loading.nodal.get(node, {}).items()
        ]
        for name in self.state.loading.on_members:
            first = None
            for number in range(len(self.cuts[name]) + 2):  # neighbouring stretches count as one
                if (name, number) in parts:
                    first = number if first is None else first
                elif first is not None:
                    loads += self._loads_on(self.statics.elements[name], first, number - 1)
                    first = None
        joint = len(nodes) == 1 and all(
            element.member.kind != "beam" for element, _ in self.statics.ends_at[nodes[0]]
        )
        return Body(nodes, forces, loads, all(force.node for force, _ in forces), joint)

    def _loads_on(self, element: Element, first: int, last: int) -> Iterator[Resultant]:
        field, cuts, order = self.field, self.cuts[element.name], self.field.order
        loads = self.state.loading.on_members[element.name]
        before, after = cuts[first - 1] if first else None, cuts[last] if last < len(cuts) else None
        for at, local in loads.points:
            if before and (order(at, before.x) or -before.side) < 0:
                continue
            if not after or (order(at, after.x) or -after.side) < 0:
                point = point_on(self.state, element, at)
                for n, size in in_global(element.axis.axes_at(at), local).items():
                    if not field.is_zero(size, 0 if field.exact else max(map(abs, local.values()))):
                        yield Resultant((size,), point, along_axis(field, n), n >= 3)
        for spread in loads.spreads:
            start = before.x if before and order(before.x, spread.start) > 0 else spread.start
            end = after.x if after and order(after.x, spread.end) < 0 else spread.end
            if order(start, end) < 0:
                yield from self._resultants(element, spread, start, end)

    def _resultants(
        self, element: Element, spread: Spread, a: Number, b: Number
    ) -> Iterator[Resultant]:
        field, axis = self.field, element.axis
        for base in (0, 3):
            local = axis.turned(spread.components[base : base + 3], 1)
            whole = [combined(local, [direction[n] for direction in axis.axes]) for n in range(3)]
            ways = [(f, along_axis(field, n)) for n, f in enumerate(whole) if f]
            if len(ways) > 1 and not axis.curved:  # across or along a sloping member
                ways = [(f, way) for f, way in zip(local, axis.axes, strict=True) if f]
            for size, way in ways:
                if base:
                    yield Resultant((definite(size, a, b),), way, way, True)
                else:
                    yield from self._of_force(element, size, way, a, b)

    def _of_force(
        self, element: Element, size: Function, way: Point, a: Number, b: Number
    ) -> Iterator[Resultant]:
        field, length = self.field, b - a
        if isinstance(size, Polynomial) and size.degree == 0 and not element.axis.curved:
            yield Resultant(
                (size.at(a), length), point_on(self.state, element, a + length / 2), way
            )
        elif isinstance(size, Polynomial) and size.degree == 1 and not element.axis.curved:
            for height, centroid in ((size.at(a), a + length / 3), (size.at(b), b - length / 3)):
                if height:
                    point = point_on(self.state, element, centroid)
                    yield Resultant((field.one / 2, height, length), point, way)
        else:
            first = self.statics.points[element.member.nodes[0]]
            total = definite(size, a, b) + field.zero
            moments = [definite(size * offset, a, b) + field.zero for offset in element.axis.path]
            if field.usable(total) and not field.is_zero(
                total, 0 if field.exact else 1e3 * max(map(abs, moments)) / length
            ):
                yield Resultant(
                    (total,), [c + m / total for c, m in zip(first, moments, strict=True)], way
                )
                return
            if total:
                yield Resultant((total,), first, way)
            for n, couple in enumerate(cross(moments, way)):
                yield from [Resultant((couple,), first, along_axis(field, n), True)] * bool(couple)
