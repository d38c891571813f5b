"""The strain and the curvature that a temperature or a misfit imposes."""

from __future__ import annotations

from mohr.algebra.field import X
from mohr.common.sentences import say
from mohr.model.parts import LineLoad, Warming
from mohr.model.sections import Section
from mohr.model.units import NUMBER
from mohr.steps.book import Passage
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.reading import tree_of
from mohr.steps.formulas.tree import ONE, Tree, given, integral
from mohr.steps.given.curves import ParabolaLine
from mohr.steps.given.intensities import degree_of, intensity
from mohr.steps.given.loads import Imposed, Spread
from mohr.steps.given.members import RUN, Line, MemberPlace
from mohr.steps.given.sections import datum
from mohr.steps.given.stiffness import Stiffnesses
from mohr.steps.step import Label, Title

_CURVATURE = (0, -1, 0)  # its dimension


class Strains:
    """Writes imposed strains as formulas. One that is constant gets a step of its own."""

    def __init__(self, stiffness: Stiffnesses, passage: Passage) -> None:
        self.stiffness = stiffness
        self.passage = passage
        self._found: dict[tuple[str, str, Tree], Tree] = {}

    def imposed(
        self, load: LineLoad, line: Line, ends: tuple[MemberPlace, MemberPlace], factor: Tree
    ) -> Imposed:
        """The strain or curvature of one load between its `ends`, times its case's `factor`."""
        if not isinstance(load.origin, Warming):
            misfit = factor * given(load.intensity[0])
            strain = self._constant(load, misfit / self._length(line, *ends))
            return Imposed(load, Spread(line, load.key, *ends, lambda _: strain, 0), misfit=misfit)
        alpha, change, _ = load.origin
        depth = self._depth(load, load.origin)
        law = depth if load.depth is not None else None
        # My is positive where it stretches the +z side, and dT_diff_z warms the other.
        sign = -1 if load.key == "dT_diff_z" else 1

        def size(at: Combination) -> Tree:
            expansion = tree_of(alpha, {X: line.distance(at)})
            warmed = sign * factor * expansion * intensity(change, line, *ends, at)
            return warmed if law else warmed / depth

        spread = Spread(line, load.key, *ends, size, degree_of(load))
        if law is None and not spread.degree:
            constant = self._constant(load, size(ends[0].along))
            spread = spread._replace(size=lambda _: constant)
        return Imposed(load, spread, law)

    def _depth(self, load: LineLoad, warming: Warming) -> Tree:
        """The depth over which a temperature differs; one for a uniform temperature."""
        if warming.depth is None:
            return ONE
        if isinstance(warming.depth, Section):
            section = self.stiffness.section(warming.depth, load.member)
            return section.depth("z" if load.key == "dT_diff_z" else "y")
        return datum(warming.depth)

    def _length(self, line: Line, start: MemberPlace, end: MemberPlace) -> Tree:
        """The length of the axis between two places."""
        if isinstance(line, ParabolaLine):
            return integral(line.ds(RUN), line.variable(), start.along.tree, end.along.tree)
        return line.distance(end.along - start.along)

    def _constant(self, load: LineLoad, formula: Tree) -> Tree:
        """The step of a constant strain or curvature, written once for equal loads."""
        member = load.member
        key = (load.member, load.key, formula)
        if key not in self._found:
            if load.key.startswith("dT_diff"):
                letter = "kappa"
                dimension = _CURVATURE
                words = say("the imposed curvature of {member}", member=member)
            else:
                letter = "epsilon"
                dimension = NUMBER
                words = say("the imposed strain of {member}", member=member)
            index = "z" if load.key == "dT_diff_z" else ""
            label = Label(letter, index, (member,))
            title = Title(f"{letter}{index}({member})", words, label, dimension)
            self._found[key] = self.passage.add(title, formula)
        return self._found[key]
