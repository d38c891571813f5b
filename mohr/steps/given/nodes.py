"""Distances between nodes, and directions, from the coordinates that are given."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import sympy as sp

from mohr.algebra.number import Number
from mohr.analysis.statics import Statics
from mohr.common.sentences import say
from mohr.model.units import LENGTH, NUMBER
from mohr.steps.book import Passage
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.tree import ONE, ZERO, Given, Tree, root, total
from mohr.steps.step import Label, Title

AXES = "xyz"
Offset: TypeAlias = Sequence[Combination]  # along global x, y and z


class Direction(NamedTuple):
    """A unit vector. Two of one `frame` are parallel or at right angles, with no arithmetic."""

    components: Sequence[Tree]
    frame: object
    axis: int
    sign: int = 1

    def times(self, sign: int) -> Direction:
        """The same direction for a sign of 1, and the opposite one for -1."""
        return Direction(
            [sign * c for c in self.components], self.frame, self.axis, self.sign * sign
        )


SLOPING = "sloping"  # the frame of a sloping roller, whose vector is longer than one
GLOBAL = [Direction([ONE if k == n else ZERO for k in range(3)], "global", n) for n in range(3)]


def cross(a: Sequence[Tree], b: Sequence[Tree]) -> list[Tree]:
    """The vector product."""
    return [a[m] * b[n] - a[n] * b[m] for m, n in ((1, 2), (2, 0), (0, 1))]


def length_of(components: Sequence[Tree]) -> Tree:
    return root(total(component**2 for component in components))


class Nodes:
    """Writes the distances between nodes.

    Its steps are sizes without sign; the sign goes into the formulas that use them.
    """

    def __init__(self, statics: Statics, passage: Passage) -> None:
        self.statics = statics
        self.field = statics.field
        self.passage = passage
        self.book = passage.book
        self._gaps: dict[tuple[sp.Expr, sp.Expr], Combination] = {}

    def gap(self, start: sp.Expr, end: sp.Expr, title: Title) -> Combination:
        """From one coordinate to another. In symbols it is read off, as a from l to l + a."""
        if (end, start) in self._gaps:
            return -self._gaps[end, start]
        if (start, end) not in self._gaps:
            gap = Combination.of_datum(end) - Combination.of_datum(start)
            if self.book.vanishes(gap.tree):
                gap = Combination()
            elif len(gap.shares) > 1 and not all(_is_symbolic(tree) for tree, _ in gap.shares):
                sign = self.sign_of(gap)
                size = self.passage.add(title, gap.times(sign).tree)
                gap = Combination.of(sign * size)
            self._gaps[start, end] = gap
        return self._gaps[start, end]

    def apart(self, first: str, second: str) -> Offset:
        """The way from one node to another."""
        return [self.along(first, second, k) for k in range(3)]

    def along(self, first: str, second: str, k: int) -> Combination:
        """The way from one node to another along global axis k."""
        nodes = self.statics.structure.nodes
        axis = AXES[k]
        words = say(
            "the distance between {first} and {second} along {axis}",
            first=first,
            second=second,
            axis=axis,
        )
        label = Label(f"Δ{axis}", of=(first, second))
        title = Title(f"d{axis}({first}, {second})", words, label, LENGTH)
        return self.gap(nodes[first][k], nodes[second][k], title)

    def sign_of(self, distance: Combination) -> int:
        """The sign to take out, so that what is written is a positive size."""
        signs = {-1 if share < 0 else 1 for _, share in distance.shares}
        if len(signs) < 2 or distance.runs:
            return -1 if signs == {-1} else 1
        return -1 if self.book.is_negative(self.book.number(distance.tree)) else 1

    def signed(self, distance: Combination) -> Tree:
        """The distance as a positive size with its sign outside."""
        sign = self.sign_of(distance)
        return sign * distance.times(sign).tree

    def size(self, distance: Combination) -> Tree:
        """The distance without its sign."""
        return distance.times(self.sign_of(distance)).tree

    def plain_or(self, tree: Tree, plain: Sequence[Tree] = (ZERO, ONE, -ONE)) -> Tree:
        """The one of the `plain` values that a cosine comes to; else the cosine's own formula."""
        value = self.book.number(tree)
        for each in plain:
            if self.field.is_zero(value - self.book.number(each), 1):
                return each
        return tree

    def cosine(self, title: Title, formula: Tree, true: Number) -> Tree:
        """A component of a unit vector. Along or across an axis it needs no step."""
        field = self.field
        for plain, value in ((ZERO, field.zero), (ONE, field.one), (-ONE, -field.one)):
            if field.is_zero(true - value, 1):
                return plain
        sign = -1 if self.book.is_negative(true) else 1
        return sign * self.passage.add(title, sign * formula, sign * true, 1.0)


def cosine_title(member: str, k: int, of: str = "") -> Title:
    """The title of a cosine of a member's axis, or `of` another of its directions."""
    what = f"{of}, {member}" if of else member
    words = say("the cosine between {direction} and {axis}", direction=what, axis=AXES[k])
    label = Label("c", AXES[k], (of, member) if of else (member,))
    return Title(f"c{AXES[k]}({what})", words, label, NUMBER)


def _is_symbolic(tree: Tree) -> bool:
    return isinstance(tree, Given) and bool(tree.value.free_symbols)
