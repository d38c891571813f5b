"""The size of a distributed load or a temperature at one place."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from mohr.algebra.field import X
from mohr.model.parts import LineLoad
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.reading import tree_of
from mohr.steps.formulas.tree import Tree, given, unsigned
from mohr.steps.given.members import Line, MemberPlace


def degree_of(load: LineLoad) -> int:
    """The degree of a load's size, as a polynomial along its member."""
    if len(load.intensity) == 2:
        return 0 if load.intensity[0] == load.intensity[1] else 1
    return int(sp.degree(load.intensity[0], X)) if load.intensity[0].has(X) else 0


def intensity(
    values: Sequence[sp.Expr], line: Line, start: MemberPlace, end: MemberPlace, at: Combination
) -> Tree:
    """The size `at` a place. `values` is one polynomial in x, or the sizes at the two ends."""
    if len(values) == 1 or values[0] == values[1]:
        return tree_of(values[0], {X: line.distance(at)})
    first, last = map(given, values)
    if at in (start.along, end.along):
        return first if at == start.along else last
    length = (end.along - start.along).tree
    before, after = (at - start.along).tree, (end.along - at).tree
    if 0 in values:
        return (first * after + last * before) / length
    # A sign that both ends have stands outside.
    sign = -1 if unsigned(first)[0] == unsigned(last)[0] == -1 else 1
    return sign * (sign * first + (sign * last - sign * first) * before / length)
