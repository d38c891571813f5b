"""What the forces and the loads on a free body add to one equation of equilibrium."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import sympy as sp

from mohr.errors import OrderError
from mohr.steps.formulas.tree import (
    HALF,
    ONE,
    RUNNING,
    ZERO,
    Tree,
    integral,
    leaves,
    total,
    unsigned,
)
from mohr.steps.given.data import Data
from mohr.steps.given.geometry import Geometry, Midway, OnMember, Spot
from mohr.steps.given.loads import Loads, PointForce, Spread
from mohr.steps.given.members import RUN, START, Place, StraightLine
from mohr.steps.given.nodes import GLOBAL, Direction, length_of
from mohr.steps.statics.bodies import Body, Cut, Dissection, Force, Outer, Stretch

_THIRD = sp.Rational(1, 3)


class Sense(NamedTuple):
    """What an equation sums: the forces along a direction, or the moments about it at a spot."""

    direction: Direction
    about: Spot | None = None

    @property
    def runs(self) -> bool:
        turns = any(RUNNING in leaves(component) for component in self.direction.components)
        return turns or (isinstance(self.about, OnMember) and self.about.along.runs)


def spot_of(cut: Cut) -> OnMember:
    return OnMember(cut.line, cut.place.along)


def share(
    geometry: Geometry, sense: Sense, spot: Spot, direction: Direction, is_couple: bool
) -> Tree:
    """What a unit force or couple adds."""
    if (sense.about is None) == (not is_couple):
        return geometry.dot(direction, sense.direction)
    if sense.about is None:
        return ZERO
    return geometry.arm(sense.about, sense.direction, spot, direction)


def acting(data: Data, force: Force, sign: int) -> tuple[Spot, Direction]:
    """Where and which way a force on a body's boundary acts."""
    if isinstance(force, Outer):
        return force.reaction.node, data.direction_of(force.reaction)
    cut = force.cut
    axis = cut.line.axes(cut.place.along)[force.component % 3]
    spot = cut.line.ends[sign < 0] if cut.of_bar else spot_of(cut)
    return spot, axis.times(sign * cut.element.space.sign(force.action))


def share_of_force(data: Data, sense: Sense, force: Force, sign: int) -> Tree:
    return share(data.geometry, sense, *acting(data, force, sign), force.is_couple)


def projected_share(spread: Spread) -> Tree:
    """On a straight member: the length that a load acts on, for each unit of the member's."""
    if not spread.seen:
        return ONE
    cosines = spread.line.axes(START)[0].components
    others = [c for k, c in enumerate(cosines) if "xyz"[k] != spread.key[1] and c != ZERO]
    if len(others) == 2:
        return ONE if len(others) == sum(c != ZERO for c in cosines) else length_of(others)
    return unsigned(others[0])[1] if others else ZERO


class Resultants:
    """The terms of the loads, in one equation."""

    def __init__(self, geometry: Geometry, loads: Loads, sense: Sense) -> None:
        self.geometry, self.field, self.loads, self.sense = geometry, geometry.field, loads, sense

    def on(self, dissection: Dissection, body: Body) -> Tree:
        terms = [self._of_point(load) for load in self.loads.points if load.spot in body]
        for stretch in dissection.stretches(body):
            line = self.geometry.line(stretch.element)
            for load in self.loads.points:
                if load.is_on(line):
                    terms.append(self._within(load, stretch))
            for spread in self.loads.spreads_on(line):
                terms += self._of_spread(spread, stretch)
        return total(terms)

    def _share(self, spot: Spot, direction: Direction, is_couple: bool = False) -> Tree:
        return share(self.geometry, self.sense, spot, direction, is_couple)

    def _of_point(self, load: PointForce) -> Tree:
        return load.size * self._share(load.spot, load.direction, load.is_couple)

    def _within(self, load: PointForce, stretch: Stretch) -> Tree:
        """A load that adds nothing need not be placed, so its order may stay open."""
        assert load.place is not None
        try:
            is_past_start = stretch.start is None or self._is_after(load.place, stretch.start)
            is_past_end = stretch.end is not None and self._is_after(load.place, stretch.end)
        except OrderError:
            if self._of_point(load) != ZERO:
                raise
            return ZERO
        return self._of_point(load) if is_past_start and not is_past_end else ZERO

    def _is_after(self, place: Place, cut: Cut) -> bool:
        return (self.field.order(place.x, cut.place.x) or -cut.side) > 0

    def _of_spread(self, spread: Spread, stretch: Stretch) -> Iterator[Tree]:
        start, end = spread.start, spread.end
        if stretch.start is not None:
            if not self._is_after(end, stretch.start) or self._ends_at(end, stretch.start):
                return
            if not self._is_after(start, stretch.start):
                start = stretch.start.place
        if stretch.end is not None:
            if self._is_after(spread.start, stretch.end) or self._ends_at(
                spread.start, stretch.end
            ):
                return
            if self._is_after(end, stretch.end):
                end = stretch.end.place
        if start.along == end.along:
            return
        if isinstance(spread.line, StraightLine) and spread.degree <= 1:
            yield from self._by_shapes(spread, start, end)
        elif spread.seen and not spread.degree:
            yield self._by_projection(spread, start, end)
        else:
            yield from self._by_integrals(spread, start, end)

    def _ends_at(self, place: Place, cut: Cut) -> bool:
        return not cut.place.along.runs and self.field.same(place.x, cut.place.x)

    def _loaded_length(self, spread: Spread, start: Place, end: Place) -> Tree:
        line, length = spread.line, end.along - start.along
        seen = projected_share(spread)
        if seen != ONE and length == line.whole and self.geometry.statics.structure.plane:
            across = 1 - "xy".index(spread.key[1])
            return self.geometry.nodes.size(self.geometry.nodes.along(*line.ends, across))
        return length.tree * seen

    def _by_shapes(self, spread: Spread, start: Place, end: Place) -> Iterator[Tree]:
        """A rectangle, or two triangles, each at its centroid."""
        length, direction = self._loaded_length(spread, start, end), spread.direction(START)
        if spread.degree:
            shapes = [(HALF * spread.size(start.along), _THIRD)]
            shapes.append((HALF * spread.size(end.along), 1 - _THIRD))
        else:
            shapes = [(spread.size(start.along), sp.S.Half)]
        for size, centroid in shapes:
            spot = OnMember(spread.line, start.along.toward(end.along, centroid))
            yield size * length * self._share(spot, direction, spread.key == "m")

    def _by_projection(self, spread: Spread, start: Place, end: Place) -> Tree:
        """An even load on a curve acts in the middle of its projection."""
        spots = OnMember(spread.line, start.along), OnMember(spread.line, end.along)
        across = 1 - "xy".index(spread.key[1])
        width = self.geometry.offset(*spots, [across])[across].times(spread.seen).tree
        return (
            spread.size(start.along) * width * self._share(Midway(*spots), spread.direction(START))
        )

    def _by_integrals(self, spread: Spread, start: Place, end: Place) -> Iterator[Tree]:
        line, is_couple = spread.line, spread.key == "m"
        spot, direction = OnMember(line, RUN), spread.direction(RUN)
        if isinstance(line, StraightLine):
            element = projected_share(spread)
        elif spread.seen:
            element = spread.seen * line.rate(RUN, 1 - "xy".index(spread.key[1]))
        else:
            element = line.ds(RUN)
        variable = line.variable(inner=self.sense.runs or start.along.runs or end.along.runs)

        def summed(sense: Sense) -> Tree:
            effect = share(self.geometry, sense, spot, direction, is_couple)
            integrand = spread.size(RUN) * effect * element
            if self.geometry.book.vanishes(integrand, variable):
                return ZERO
            return integral(integrand, variable, start.along.tree, end.along.tree)

        if not self.sense.runs:
            yield summed(self.sense)
            return
        # The cut runs too, so the load is first reduced to a force and a couple at a node.
        node = line.ends[int(start.along.runs)]
        for axis in GLOBAL:
            if (of_force := self._share(node, axis)) != ZERO:
                yield summed(Sense(axis)) * of_force
            if (of_couple := self._share(node, axis, True)) != ZERO:
                yield summed(Sense(axis, node)) * of_couple
