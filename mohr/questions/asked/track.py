"""The members that a train crosses, as one line with one coordinate."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import Number
from mohr.algebra.numeric.evaluate import real
from mohr.analysis.element import Element
from mohr.analysis.statics import Statics
from mohr.errors import InputError
from mohr.model.parts import Load, NodeLoad, PointLoad, Train


class Leg(NamedTuple):
    element: Element
    way: int  # -1 where the member is drawn against the track
    start: Number

    def local(self, s: Number) -> Number:
        return s - self.start if self.way > 0 else self.start + self.element.length - s

    def along(self, x: Number) -> Number:
        return self.start + (x if self.way > 0 else self.element.length - x)


class Position(NamedTuple):
    """Of a train: where its first axle is, and in which direction it runs."""

    head: sp.Expr
    way: int


class Track:
    def __init__(self, statics: Statics, train: Train) -> None:
        self.train, self.field = train, statics.field
        elements = [statics.elements[name] for name in train.members]
        nodes = elements[0].member.nodes
        self.origin = node = nodes[len(elements) > 1 and nodes[1] not in elements[1].member.nodes]
        starts = list(accumulate((e.length for e in elements), initial=self.field.zero))
        self.length, self.legs = starts[-1], []
        for element, start in zip(elements, starts, strict=False):
            if node not in element.member.nodes:
                raise InputError(
                    f"{train.place}: the train cannot pass from {node} on to {element.name}; list "
                    "its members in the order in which it crosses them"
                )
            forward = element.member.nodes[0] == node
            self.legs.append(Leg(element, 1 if forward else -1, start))
            node = element.member.nodes[forward]
        factor = statics.structure.factors.get(train.case, sp.S.One)
        self.forces = [force * factor for force in train.forces]

    def loads(self, places: list[tuple[Leg, sp.Expr, sp.Expr]]) -> Iterator[Load]:
        """Forces at places on its legs. On a bar they reach the nodes by the lever rule."""
        for leg, x, force in places:
            element, component = leg.element, self.train.component
            if element.member.kind == "beam":
                yield PointLoad(element.name, x, {component: force})
            else:
                share = x / self.field.tidy(element.length)
                for node, part in zip(element.member.nodes, (1 - share, share), strict=True):
                    yield NodeLoad(node, {component: force * part})

    def standing(
        self, position: Position, point: dict[str, float]
    ) -> list[tuple[Leg, sp.Expr, sp.Expr]]:
        """The axles that are on the track, as seen at these numbers: leg, place on it, and
        force."""
        tidy, found = self.field.tidy, []
        for distance, force in zip(self.train.distances, self.forces, strict=True):
            s = position.head - position.way * distance
            for leg in self.legs:
                x, length = s - tidy(leg.start), tidy(leg.element.length)
                if -1e-13 <= real(x / length, point) <= 1 + 1e-13:
                    found.append((leg, x if leg.way > 0 else length - x, force))
                    break
        return found
