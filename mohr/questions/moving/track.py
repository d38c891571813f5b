"""The members that a train crosses, as one line with one coordinate, and what stands on them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cmp_to_key
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.statics import Statics
from mohr.errors import InputError
from mohr.model.parts import LineLoad, Load, NodeLoad, Patch, PointLoad, Train

Compare: TypeAlias = Callable[[Number, Number], int]


def compared(field: Field, a: Number, b: Number, size: Number) -> int:
    """The order of two places on something of this size. [values] may make one of them."""
    if field.is_zero(a - b, size) or field.vanishes_at_values(a - b):
        return 0
    # An extreme says that it rests on [values], so each order need not be proved or noted.
    seen = field.sign_at_values(a - b) if isinstance(field, ExactField) and field.values else None
    return seen or field.order(a, b)


def _by_lever_rule(element: Element, x: Number, component: int, force: sp.Expr) -> Iterator[Load]:
    share = element.field.tidy(x / element.length)
    for node, part in zip(element.member.nodes, (1 - share, share), strict=True):
        yield NodeLoad(node, {component: force * part})


class Leg(NamedTuple):
    element: Element
    way: int  # -1 where the member is drawn against the track
    start: Number

    @property
    def end(self) -> Number:
        return self.start + self.element.length

    def local(self, s: Number) -> Number:
        return s - self.start if self.way > 0 else self.end - s

    def along(self, x: Number) -> Number:
        return self.start + x if self.way > 0 else self.end - x


class Axle(NamedTuple):
    """One that stands on the track."""

    number: int
    leg: Leg
    x: Number
    lean: int = 0  # in a limit it is just before x (-1) or just after it (1)


class Stretch(NamedTuple):
    """A part of a member that an even load covers."""

    load: LineLoad
    element: Element
    start: Number
    end: Number
    rounded: bool = False  # an end is a decimal that stands for an irrational number
    behind: tuple[sp.Expr | None, ...] = (None, None)  # of a patch: its ends, from the head

    @property
    def component(self) -> int:
        return self.load.component

    def loads(self, factor: sp.Expr) -> Iterator[Load]:
        """`factor` is that of its case. On a bar it reaches the nodes by the lever rule."""
        element, tidy = self.element, self.element.field.tidy
        if element.member.kind == "beam":
            yield replace(self.load, member=element.name, span=(tidy(self.start), tidy(self.end)))
            return
        length = self.end - self.start
        if self.load.projected:
            seen = element.axis.projection(self.component, self.start, self.end)
            length *= sum(piece.value.at(self.start) for piece in seen)
        force = factor * self.load.intensity[0] * tidy(length)
        yield from _by_lever_rule(element, (self.start + self.end) / 2, self.component, force)


class Crossing(NamedTuple):
    """A train in one position. `way` is 0 where it stays off the structure."""

    track: Track
    way: int = 0
    head: Number = None
    axles: Sequence[Axle] = ()
    patches: Sequence[Stretch] = ()
    rounded: bool = False
    just_off: Sequence[int] = ()  # in a limit, the axles that are about to reach an end

    def axle_loads(self, axles: Sequence[Axle]) -> Iterator[Load]:
        component = self.track.train.component
        for number, leg, x, _ in axles:
            element, force = leg.element, self.track.forces[number]
            if element.member.kind == "beam":
                yield PointLoad(element.name, element.field.tidy(x), {component: force})
            else:
                yield from _by_lever_rule(element, x, component, force)

    def patch_loads(self) -> Iterator[Load]:
        for stretch in self.patches:
            yield from stretch.loads(self.track.factor)

    def loads(self) -> list[Load]:
        return [*self.axle_loads(self.axles), *self.patch_loads()]


class Track:
    def __init__(self, statics: Statics, train: Train) -> None:
        self.train, self.field = train, statics.field
        elements = [statics.elements[name] for name in train.members]
        nodes = elements[0].member.nodes
        onward = elements[1].member.nodes if len(elements) > 1 else ()
        is_backward = nodes[0] in onward and nodes[1] not in onward
        self.origin = node = nodes[is_backward]
        starts = list(accumulate((e.length for e in elements), initial=self.field.zero))
        self.length, self.legs = starts[-1], list[Leg]()
        for element, start in zip(elements, starts, strict=False):
            if node not in element.member.nodes:
                raise InputError(
                    f"{train.place}: the train cannot pass from {node} on to {element.name}; list "
                    "its members in the order in which it crosses them"
                )
            forward = element.member.nodes[0] == node
            self.legs.append(Leg(element, 1 if forward else -1, start))
            node = element.member.nodes[forward]
        self.factor = statics.structure.factors.get(train.case, sp.S.One)
        self.forces = [force * self.factor for force in train.forces]
        self.distances = [self.field.lift(distance) for distance in train.distances]

    def spread(self, size: sp.Expr) -> LineLoad:
        """A patch's load, still without its member."""
        train = self.train
        key = "q" + "xyz"[train.component]
        return LineLoad("", key, (size,), None, train.projected, place=train.place, case=train.case)

    def compare(self, a: Number, b: Number) -> int:
        return compared(self.field, a, b, self.length)

    def in_order(self, places: Iterable[Number]) -> list[Number]:
        """The distinct ones, first to last."""
        ordered = sorted(places, key=cmp_to_key(self.compare))
        return ordered[:1] + [b for a, b in pairwise(ordered) if self.compare(a, b)]

    def standing(
        self,
        way: int,
        head: Number,
        beside: Number,
        compare: Compare,
        marks: Sequence[tuple[Element, Number]] = (),
    ) -> Crossing:
        """The train as it comes to `head` from `beside`, with no axle passing a node on its way.

        An axle that [values] put on one of the `marks` takes that mark's formula.
        """
        lean, axles, just_off = compare(beside, head), [], []
        for number, distance in enumerate(self.distances):
            before = beside - way * distance
            leg = next((leg for leg in self.legs if compare(before, leg.end) <= 0), None)
            if leg is None or compare(before, leg.start) < 0:
                end = self.length if leg is None else self.field.zero
                if not compare(head - way * distance, end):
                    just_off.append(number)
                continue
            x = leg.local(head - way * distance)
            known = [self.field.zero, leg.element.length]
            known += [mark for element, mark in marks if element is leg.element]
            x = next((place for place in known if not compare(place, x)), x)
            axles.append(Axle(number, leg, x, lean * leg.way))
        patches = [
            stretch
            for patch in self.train.patches
            for stretch in self._covered(patch, way, head, compare)
        ]
        return Crossing(
            self, way if axles or patches else 0, head, axles, patches, just_off=just_off
        )

    def _covered(self, patch: Patch, way: int, head: Number, compare: Compare) -> Iterator[Stretch]:
        behind = (patch.rear, patch.front)[::way]
        low, high = (head - way * self.field.lift(distance) for distance in behind)
        for leg in self.legs:
            if compare(high, leg.start) > 0 > compare(low, leg.end):
                ends = [
                    (low, behind[0]) if compare(low, leg.start) > 0 else (leg.start, None),
                    (high, behind[1]) if compare(high, leg.end) < 0 else (leg.end, None),
                ][:: leg.way]
                start, end = (leg.local(s) for s, _ in ends)
                distances = tuple(distance for _, distance in ends)
                yield Stretch(self.spread(patch.size), leg.element, start, end, behind=distances)
