"""The loads of one state, each as a formula in the given data."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mohr.model.parts import LineLoad
from mohr.model.spaces import is_rotation
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.tree import Tree
from mohr.steps.given.geometry import OnMember, Spot
from mohr.steps.given.members import Line, MemberPlace
from mohr.steps.given.nodes import GLOBAL, Direction

_LOCAL = {"qt": 0, "qn": 1, "qn_z": 2, "m": 2}  # by a load's key, the member's axis that it follows


class PointForce(NamedTuple):
    """A force or a couple: on a node, or at a place on a member."""

    size: Tree
    direction: Direction
    is_couple: bool
    spot: Spot
    place: MemberPlace | None = None

    def is_on(self, line: Line) -> bool:
        """Whether it stands on that member, and not on one of its nodes."""
        return isinstance(self.spot, OnMember) and self.spot.line is line


class Spread(NamedTuple):
    """A distributed load, or an imposed strain."""

    line: Line
    key: str
    start: MemberPlace
    end: MemberPlace
    size: Callable[[Combination], Tree]  # at a place
    degree: int  # of the size, as a polynomial along the member
    seen: int = 0  # of a projected load: the sign with which its projection grows

    def direction(self, along: Combination) -> Direction:
        """The way in which it acts at a place."""
        if self.key in _LOCAL:
            return self.line.axes(along)[_LOCAL[self.key]]
        return GLOBAL["xyz".index(self.key[1])]

    @property
    def across(self) -> int:
        """Of a load along global x or y: the other of the two axes, on which it is projected."""
        return 1 - "xy".index(self.key[1])


class Imposed(NamedTuple):
    """A temperature or a misfit."""

    load: LineLoad
    strain: Spread
    depth: Tree | None = None  # a law by which the strain is still to be divided
    misfit: Tree | None = None  # the whole of it


@dataclass
class Loads:
    """All that acts in one state."""

    points: list[PointForce] = field(default_factory=list)
    spreads: list[Spread] = field(default_factory=list)
    imposed: list[Imposed] = field(default_factory=list)
    settlements: dict[int, Tree] = field(default_factory=dict)  # by the reaction's number

    def on_node(self, node: str, component: int, size: Tree) -> None:
        """Adds a force or a couple along a global axis."""
        self.points.append(PointForce(size, GLOBAL[component % 3], is_rotation(component), node))

    def on_member(
        self,
        line: Line,
        place: MemberPlace,
        direction: Direction,
        size: Tree,
        is_couple: bool = False,
    ) -> None:
        """Adds a force or a couple at a place on a member."""
        spot = OnMember(line, place.along)
        self.points.append(PointForce(size, direction, is_couple, spot, place))

    def spreads_on(self, line: Line) -> Iterator[Spread]:
        return (spread for spread in self.spreads if spread.line is line)
