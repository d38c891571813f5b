"""The loads that a tendon exerts on its member: at its anchors, and where it curves."""

from __future__ import annotations

import sympy as sp

from mohr.algebra.field import X
from mohr.common.sentences import say
from mohr.model.parts import Tendon
from mohr.model.units import FORCE, LENGTH, MOMENT, NUMBER, PER_LENGTH, Dimension
from mohr.steps.book import Passage
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.reading import tree_of
from mohr.steps.formulas.tree import RUNNING, ZERO, Derivative, Tree, given
from mohr.steps.given.geometry import Geometry
from mohr.steps.given.intensities import intensity
from mohr.steps.given.loads import Loads, Spread
from mohr.steps.given.members import START, Line, MemberPlace
from mohr.steps.step import Label, Step, Title

_DIMENSIONS = LENGTH, NUMBER, (0, -1, 0)  # of the eccentricity and its derivatives


class Tendons:
    """Writes the equivalent loads of tendons. Each tendon is worked out once."""

    def __init__(self, geometry: Geometry, passage: Passage) -> None:
        self.geometry = geometry
        self.passage = passage
        self.book = passage.book
        self._derivatives: dict[tuple[int, int], Step] = {}
        self._loads: dict[int, Loads] = {}

    def _line(self, tendon: Tendon) -> Line:
        return self.geometry.line(self.geometry.statics.elements[tendon.member])

    def _anchors(self, tendon: Tendon) -> tuple[MemberPlace, MemberPlace]:
        return self._line(tendon).extent(tendon.span)

    def eccentricity(self, tendon: Tendon, order: int, at: Combination) -> Tree:
        """At a place: the eccentricity itself (`order` 0), its slope (1), or its curvature (2)."""
        if not order and tendon.ends:
            return intensity(tendon.ends, self._line(tendon), *self._anchors(tendon), at)
        if not order:
            return tree_of(tendon.eccentricity, {X: at.tree})
        if sp.diff(tendon.eccentricity, X, order) == 0:
            return ZERO
        derivative = self._derivative(tendon, order)
        if sp.degree(tendon.eccentricity, X) == order:
            return derivative
        return self.book.at(derivative, at.tree)

    def _derivative(self, tendon: Tendon, order: int) -> Step:
        """The step of the tendon's slope (`order` 1) or of its curvature (2)."""
        if (id(tendon), order) not in self._derivatives:
            if order == 1:
                before = tree_of(tendon.eccentricity, {X: RUNNING})
                words = say("the slope of the tendon in {member}", member=tendon.member)
            else:
                before = self._derivative(tendon, 1)
                words = say("the curvature of the tendon in {member}", member=tendon.member)
            label = Label("e", of=(tendon.member,), primes=order)
            title = Title(f"e{order}({tendon.member})", words, label, _DIMENSIONS[order])
            true = None
            variable = self._line(tendon).variable()
            if sp.degree(tendon.eccentricity, X) == order:  # a constant is a number, no function
                true = self.book.field.lift(sp.expand(sp.diff(tendon.eccentricity, X, order)))
            if tendon.ends:
                step = self.passage.add(title, self._even_slope(tendon), true)
            else:
                step = self.passage.add(title, Derivative(before), true, variable=variable)
            self._derivatives[id(tendon), order] = step
        return self._derivatives[id(tendon), order]

    def _even_slope(self, tendon: Tendon) -> Tree:
        """The slope of a straight tendon, from its eccentricities at the anchors."""
        first, last = map(given, tendon.ends)
        start, end = self._anchors(tendon)
        return (last - first) / (end.along - start.along).tree

    def put_on(self, loads: Loads, tendon: Tendon, factor: Tree) -> None:
        """Adds what the tendon exerts to the loads, times its case's `factor`."""
        if id(tendon) not in self._loads:
            self._loads[id(tendon)] = self._exerted(tendon, factor * given(tendon.force))
        loads.points += self._loads[id(tendon)].points
        loads.spreads += self._loads[id(tendon)].spreads

    def _exerted(self, tendon: Tendon, force: Tree) -> Loads:
        """Its loads balance each other, and give N = −P and M = −P e. Its slope is small."""
        loads = Loads()
        self._at_anchors(loads, tendon, force)
        self._where_it_curves(loads, tendon, force)
        return loads

    def _at_anchors(self, loads: Loads, tendon: Tendon, force: Tree) -> None:
        """P along the member, P e′ across it, and the couple P e."""
        line = self._line(tendon)
        along, side, normal = line.axes(START)
        start, end = self._anchors(tendon)
        for place, way in ((start, 1), (end, -1)):
            loads.on_member(line, place, along, way * force)

            across = force * self.eccentricity(tendon, 1, place.along)
            words = say("the force of the anchor across {member}", member=line.name)
            across = self._anchor("V", words, FORCE, line, place, across)
            loads.on_member(line, place, side, -way * across)

            couple = force * self.eccentricity(tendon, 0, place.along)
            words = say("the couple of the anchor in {member}", member=line.name)
            couple = self._anchor("M", words, MOMENT, line, place, couple)
            loads.on_member(line, place, normal, way * couple, is_couple=True)

    def _where_it_curves(self, loads: Loads, tendon: Tendon, force: Tree) -> None:
        """−P e″ across the member. That of a parabola is even, and gets a step."""
        if not tendon.eccentricity.has(X):
            return
        line = self._line(tendon)
        start, end = self._anchors(tendon)
        degree = int(sp.degree(tendon.eccentricity, X)) - 2

        def size_at(at: Combination) -> Tree:
            return -force * self.eccentricity(tendon, 2, at)

        if degree == 0:
            words = say("the load from the curvature of the tendon in {member}", member=line.name)
            title = Title(f"qp({line.name})", words, Label("q", "p", (line.name,)), PER_LENGTH)
            size = self.passage.add(title, size_at(START))
            loads.spreads.append(Spread(line, "qn", start, end, lambda _: size, 0))
        elif degree > 0:
            loads.spreads.append(Spread(line, "qn", start, end, size_at, degree))

    def _anchor(
        self,
        letter: str,
        words: str,
        dimension: Dimension,
        line: Line,
        place: MemberPlace,
        formula: Tree,
    ) -> Tree:
        """The step of a force or a couple at an anchor, unless it is zero."""
        if self.book.vanishes(formula):
            return ZERO
        name = f"{letter}p({line.name}, {line.position_text(place.x)})"
        label = Label(letter, "p", (line.name, line.position(place.x)))
        return self.passage.add(Title(name, words, label, dimension), formula)
