"""The members that a train crosses, as one line with one coordinate, and what stands on them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field
from mohr.algebra.number import ZERO, Number
from mohr.analysis.element import Element
from mohr.analysis.loading import case_factor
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
    """A force at x on a bar, as the two forces on its nodes."""
    share = element.field.tidy(x / element.length)
    for node, part in zip(element.member.nodes, (1 - share, share), strict=True):
        yield NodeLoad(node, {component: force * part})


class Leg(NamedTuple):
    """One member of a track. The track's coordinate is s, and the member's own is x."""

    element: Element
    way: int  # -1 where the member is drawn against the track
    start: Number

    @property
    def end(self) -> Number:
        return self.start + self.element.length

    def local(self, s: Number) -> Number:
        """The x of a place on the track."""
        return s - self.start if self.way > 0 else self.end - s

    def along(self, x: Number) -> Number:
        """The s of a place on the member."""
        return self.start + x if self.way > 0 else self.end - x


class Axle(NamedTuple):
    """An axle that stands on the track."""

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
        element = self.element
        tidy = element.field.tidy
        if element.member.kind == "beam":
            yield replace(self.load, member=element.name, span=(tidy(self.start), tidy(self.end)))
            return
        length = self.end - self.start
        if self.load.projected:
            seen = element.axis.projection(self.component, self.start, self.end)
            length *= sum((piece.value.at(self.start) for piece in seen), element.field.zero)
        force = factor * self.load.intensity[0] * tidy(length)
        yield from _by_lever_rule(element, (self.start + self.end) / 2, self.component, force)


class Crossing(NamedTuple):
    """A train in one position. `way` is 0 where it stays off the structure."""

    track: Track
    way: int = 0
    head: Number = ZERO  # the place of its front on the track; without meaning where it is off
    axles: Sequence[Axle] = ()
    patches: Sequence[Stretch] = ()
    rounded: bool = False
    just_off: Sequence[int] = ()  # in a limit, the axles that are about to reach an end

    def axle_loads(self, axles: Sequence[Axle]) -> Iterator[Load]:
        """Those of some of its axles, as loads of the model."""
        component = self.track.train.component
        for number, leg, x, _ in axles:
            element = leg.element
            force = self.track.forces[number]
            if element.member.kind == "beam":
                yield PointLoad(element.name, element.field.tidy(x), {component: force})
            else:
                yield from _by_lever_rule(element, x, component, force)

    def patch_loads(self) -> Iterator[Load]:
        for stretch in self.patches:
            yield from stretch.loads(self.track.factor)

    def loads(self) -> list[Load]:
        return [*self.axle_loads(self.axles), *self.patch_loads()]


@dataclass(frozen=True, eq=False)
class Track:
    """A train, and the members that it crosses. `track_of` lays one out."""

    train: Train
    field: Field
    origin: str  # the node at which s is zero
    legs: list[Leg]
    length: Number
    factor: sp.Expr  # of the train's case
    forces: list[sp.Expr]  # of its axles, times that factor
    distances: list[Number]  # of its axles, behind the head

    def spread(self, size: sp.Expr) -> LineLoad:
        """A patch's load, still without its member."""
        train = self.train
        key = "q" + "xyz"[train.component]
        return LineLoad("", key, (size,), None, train.projected, place=train.place, case=train.case)

    def compare(self, a: Number, b: Number) -> int:
        """The order of two places on it."""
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
        lean = compare(beside, head)
        axles = []
        just_off = []
        for number, distance in enumerate(self.distances):
            before = beside - way * distance
            leg = next((leg for leg in self.legs if compare(before, leg.end) <= 0), None)
            if leg is None or compare(before, leg.start) < 0:
                end = self.length if leg is None else self.field.zero
                if not compare(head - way * distance, end):
                    just_off.append(number)
                continue
            x = leg.local(head - way * distance)
            x = _snapped(leg.element, x, marks, compare)
            axles.append(Axle(number, leg, x, lean * leg.way))
        patches: list[Stretch] = []
        for patch in self.train.patches:
            patches += self._covered(patch, way, head, compare)
        if not (axles or patches):
            way = 0
        return Crossing(self, way, head, axles, patches, just_off=just_off)

    def _covered(self, patch: Patch, way: int, head: Number, compare: Compare) -> Iterator[Stretch]:
        """The part of each leg that a patch stands on."""
        to_low, to_high = (patch.rear, patch.front)[::way]
        low, high = (head - way * self.field.lift(distance) for distance in (to_low, to_high))
        for leg in self.legs:
            if compare(high, leg.start) > 0 > compare(low, leg.end):
                first = (low, to_low) if compare(low, leg.start) > 0 else (leg.start, None)
                last = (high, to_high) if compare(high, leg.end) < 0 else (leg.end, None)
                ends = [first, last][:: leg.way]
                start, end = (leg.local(s) for s, _ in ends)
                distances = tuple(distance for _, distance in ends)
                yield Stretch(self.spread(patch.size), leg.element, start, end, behind=distances)


def _snapped(
    element: Element, x: Number, marks: Sequence[tuple[Element, Number]], compare: Compare
) -> Number:
    """The member's end or the mark that lies at x, or else x."""
    known = [element.field.zero, element.length]
    known += [mark for owner, mark in marks if owner is element]
    return next((place for place in known if not compare(place, x)), x)


def _origin(elements: Sequence[Element]) -> str:
    """The end of the first member that does not lead on to the second."""
    first, second = elements[0].member.nodes
    onward = elements[1].member.nodes if len(elements) > 1 else ()
    return second if first in onward and second not in onward else first


def track_of(statics: Statics, train: Train) -> Track:
    """Lays a train's members end to end, or refuses them if they do not join."""
    field = statics.field
    elements = [statics.elements[name] for name in train.members]
    origin = node = _origin(elements)
    length = field.zero
    legs = []
    for element in elements:
        first, second = element.member.nodes
        if node not in (first, second):
            raise InputError(
                f"{train.place}: the train cannot pass from {node} on to {element.name}; list "
                "its members in the order in which it crosses them"
            )
        legs.append(Leg(element, 1 if node == first else -1, length))
        length = length + element.length
        node = second if node == first else first
    factor = case_factor(statics.structure, train)
    forces = [force * factor for force in train.forces]
    distances = [field.lift(distance) for distance in train.distances]
    return Track(train, field, origin, legs, length, factor, forces, distances)
