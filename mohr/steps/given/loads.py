"""The loads of one state, each as a formula in the given data."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mohr.model.parts import LineLoad
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.tree import Tree
from mohr.steps.given.geometry import OnMember, Spot
from mohr.steps.given.members import Line, Place
from mohr.steps.given.nodes import GLOBAL, Direction

_LOCAL = {"qt": 0, "qn": 1, "qn_z": 2, "m": 2}


class PointForce(NamedTuple):
    """A force or a couple: on a node, or at a place on a member."""

    size: Tree
    direction: Direction
    is_couple: bool
    spot: Spot
    place: Place | None = None

    def is_on(self, line: Line) -> bool:
        return isinstance(self.spot, OnMember) and self.spot.line is line


class Spread(NamedTuple):
    """A distributed load, or an imposed strain."""

    line: Line
    key: str
    start: Place
    end: Place
    size: Callable[[Combination], Tree]  # at a place
    degree: int  # of the size, as a polynomial along the member
    seen: int = 0  # of a projected load: the sign with which its projection grows

    def direction(self, along: Combination) -> Direction:
        if self.key in _LOCAL:
            return self.line.axes(along)[_LOCAL[self.key]]
        return GLOBAL["xyz".index(self.key[1])]


class Imposed(NamedTuple):
    """A temperature or a misfit."""

    load: LineLoad
    strain: Spread
    depth: Tree | None = None  # a law by which the strain is still to be divided
    misfit: Tree | None = None  # the whole of it


@dataclass
class Loads:
    points: list[PointForce] = field(default_factory=list)
    spreads: list[Spread] = field(default_factory=list)
    imposed: list[Imposed] = field(default_factory=list)
    settlements: dict[int, Tree] = field(default_factory=dict)  # by the reaction's number

    def on_node(self, node: str, component: int, size: Tree) -> None:
        self.points.append(PointForce(size, GLOBAL[component % 3], component >= 3, node))

    def on_member(
        self, line: Line, place: Place, direction: Direction, size: Tree, is_couple: bool = False
    ) -> None:
        spot = OnMember(line, place.along)
        self.points.append(PointForce(size, direction, is_couple, spot, place))

    def spreads_on(self, line: Line) -> Iterator[Spread]:
        return (spread for spread in self.spreads if spread.line is line)
