"""The steps of Rayleigh-Ritz: Σ Kik ak = Fi, with each K and F as its integral."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations_with_replacement

from mohr.algebra.calculus.functions import Wave
from mohr.algebra.field import X
from mohr.common.sentences import say
from mohr.questions.asked.ritz import Ritz
from mohr.steps.asked.context import Context
from mohr.steps.asked.parts import Explained, Lead
from mohr.steps.book import Passage
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.reading import tree_of
from mohr.steps.formulas.tree import (
    ONE,
    RUNNING,
    ZERO,
    Derivative,
    Given,
    Tree,
    Variable,
    integral,
    total,
)
from mohr.steps.given.geometry import OnMember
from mohr.steps.given.loads import Loads, Spread
from mohr.steps.given.members import RUN, START, Line
from mohr.steps.statics.resultants import projected_share
from mohr.steps.step import Equation, Label, Step, Title
from mohr.steps.systems import solve

_ENERGY = {"w": "Π = ½ ∫ EI {0}″² dx + ½ Σ k {0}² − W", "u": "Π = ½ ∫ EA {0}′² dx + ½ Σ k {0}² − W"}
# The letters of its stiffnesses, load terms and factors, and others if the model has those.
_LETTERS = {"K": "KBG", "F": "FQPR", "a": "acbg"}


def ritz(context: Context, found: Explained) -> None:
    assert isinstance(found.answer, Ritz)
    _Ritz(context, found.answer).explain(found)


class _Ritz:
    """x runs along the whole beam. Trial functions are counted from 0."""

    def __init__(self, context: Context, answer: Ritz) -> None:
        self.context, self.answer, self.beam = context, answer, answer.beam
        self.book, self.data, self.geometry = context.book, context.data, context.data.geometry
        self.functions = self.book.passage()
        self.letter = self.book.free_letter(answer.letter + "vyz", is_counted=False)
        self.starts: dict[Line, Combination] = {}
        self.nodes = {next(iter(self.beam.nodes)): START}
        for line in map(self.geometry.line, self.beam.starts):
            self.starts[line] = self.nodes[line.ends[0]]
            self.nodes[line.ends[1]] = self.starts[line] + line.whole
        first = next(iter(self.starts))
        along, side, self.normal = first.axes(START)
        self.direction = side.times(-1) if self.beam.bends else along
        self.shapes = self.beam.on(first.element, answer.trials)
        radius = next((shape.radius for shape in self.shapes if isinstance(shape, Wave)), None)
        self.variable = Variable(X.name, self.beam.length, radius=radius)
        self._derivatives: dict[tuple[int, int], Step] = {}

    def explain(self, found: Explained) -> None:
        answer, factors, solution = self.answer, self.book.passage(), self.book.passage()
        stiffness, works = self._stiffnesses(factors), self._works(factors)
        unknowns = self._solved(solution, stiffness, works)
        factor = self.book.free_letter(_LETTERS["a"]) + "i"
        mix = f"{self.letter} = Σ {factor} {self.letter}i"
        method = say("By Rayleigh-Ritz {mix}, with these admissible trial functions:", mix=mix)
        energy = say(
            "The potential energy is {energy}, where W is the work of the loads. Its factors are:",
            energy=_ENERGY[answer.letter].format(self.letter),
        )
        least = say("It is least where its derivative by each {factor} is zero:", factor=factor)
        found.parts += [Lead(method), self.functions, Lead(energy), factors, Lead(least), solution]
        unit = self.data.unit_loads(answer.special.queries[0])
        terms = (a * self._work(unit, i) for i, a in enumerate(unknowns) if a.value)
        self.context.conclude(found, total(terms))
        self._compare(found)

    def _title(self, letter: str, words: str, *numbers: int) -> Title:
        counted = [str(number + 1) for number in numbers]
        name = f"{letter}({self.answer.name}, {', '.join(counted)})"
        return Title(name, words, Label(self.book.free_letter(_LETTERS[letter]), "".join(counted)))

    def _stiffnesses(self, passage: Passage) -> dict[tuple[int, int], Step]:
        true, steps = self.answer.stiffness, {}
        for i, k in combinations_with_replacement(range(len(true)), 2):
            words = say("the stiffness between the trial functions {i} and {k}", i=i + 1, k=k + 1)
            floor = 0.0 if self.book.field.exact else abs(true[i][i] * true[k][k]) ** 0.5
            title = self._title("K", words, i, k)
            steps[i, k] = steps[k, i] = passage.add(title, self._stiffness(i, k), true[i][k], floor)
        return steps

    def _works(self, passage: Passage) -> list[Step]:
        loads, steps = self.context.main.released.loads, []
        for i, true in enumerate(self.answer.loads):
            words = say("the work of the loads on the trial function {i}", i=i + 1)
            steps.append(passage.add(self._title("F", words, i), self._work(loads, i), true))
        return steps

    def _solved(
        self, passage: Passage, stiffness: dict[tuple[int, int], Step], works: list[Step]
    ) -> list[Step]:
        unknowns, equations = [], []
        for i in range(len(works)):
            words = say("the factor of the trial function {i}", i=i + 1)
            unknowns.append(self.book.named(self._title("a", words, i)))
        for i, work in enumerate(works):
            terms = (stiffness[i, k] * a for k, a in enumerate(unknowns) if stiffness[i, k].value)
            equations.append(Equation(total(terms) - (work if work.value else ZERO)))
        solve(passage, equations, unknowns, dict(zip(unknowns, self.answer.factors, strict=True)))
        return unknowns

    def _compare(self, found: Explained) -> None:
        answer, exactly = self.answer, Explained(self.answer, [Lead(say("The exact value:"))])
        true = self.context.inner(exactly, answer.inner[0])
        found.after = exactly.parts
        if answer.error is not None and found.step is not None:
            passage, words = self.book.passage(), say("the error, as a share of the exact value")
            title = Title(f"error({answer.name})", words, lead=words)
            passage.add(title, found.step / true - 1, self.book.field.lift(answer.error), 1.0)
            found.after.append(passage)

    def _trial(self, i: int, order: int) -> Step:
        if (i, order) not in self._derivatives:
            answer = self.answer
            label = Label(self.letter, str(i + 1), primes=order)
            if order:
                formula: Tree = Derivative(self._trial(i, order - 1))
                words = say("derivative {count} of the trial function {i}", count=order, i=i + 1)
            else:
                formula = tree_of(answer.trials[i], {X: RUNNING})
                words = say("the trial function {i}", i=i + 1)
            title = Title(f"{answer.letter}{order or ''}({answer.name}, {i + 1})", words, label)
            true = None if order else self.shapes[i]
            self._derivatives[i, order] = self.functions.add(
                title, formula, true, variable=self.variable
            )
        return self._derivatives[i, order]

    def _strain(self, i: int) -> Tree:
        return self._trial(i, 2 if self.beam.bends else 1)

    def _rigidity(self, line: Line) -> Tree:
        action = "M" if self.beam.bends else "N"
        given, stiffness = (
            line.element.member.stiffness[action],
            self.data.stiffness.of(line.element, action),
        )
        if not given.has(X):
            return stiffness
        x = (RUN - self.starts[line]).tree
        return self.book.at(stiffness, x) if isinstance(stiffness, Step) else tree_of(given, {X: x})

    def _over(self, integrand: Tree, line: Line, start: Combination, end: Combination) -> Tree:
        before = self.starts[line]
        return integral(integrand, self.variable, (before + start).tree, (before + end).tree)

    def _stiffness(self, i: int, k: int) -> Tree:
        strains = self._strain(i) * self._strain(k)
        terms = [
            self._over(self._rigidity(line) * strains, line, START, line.whole)
            for line in self.starts
        ]
        for reaction, order, _ in self.beam.restraints():
            if reaction.spring is not None:
                springs = self.context.solved.structure.supports[reaction.node].springs
                rate = Given(springs[next(iter(reaction.direction))])
                share = (
                    ONE
                    if order
                    else self.geometry.dot(self.data.direction_of(reaction), self.direction)
                )
                first, second = (self._at(n, order, self.nodes[reaction.node]) for n in (i, k))
                terms.append(rate * share * share * first * second)
        return total(terms)

    def _at(self, i: int, order: int, along: Combination) -> Tree:
        return self.book.at(self._trial(i, order), along.tree)

    def _work(self, loads: Loads, i: int) -> Tree:
        """A couple works on the slope, which runs against the rotation."""
        terms = []
        for load in loads.points:
            spot = load.spot
            along = (
                self.starts[spot.line] + spot.along
                if isinstance(spot, OnMember)
                else self.nodes[str(spot)]
            )
            if not load.is_couple:
                terms.append(
                    load.size
                    * self.geometry.dot(load.direction, self.direction)
                    * self._at(i, 0, along)
                )
            elif self.beam.bends:
                terms.append(
                    -load.size
                    * self.geometry.dot(load.direction, self.normal)
                    * self._at(i, 1, along)
                )
        return total([*terms, *self._along(loads, i)])

    def _along(self, loads: Loads, i: int) -> Iterator[Tree]:
        def summed(spread: Spread, shape: Tree) -> Tree:
            size = spread.size(RUN - self.starts[spread.line])
            return self._over(size * shape, spread.line, spread.start.along, spread.end.along)

        for spread in loads.spreads:
            if spread.key != "m":
                share = self.geometry.dot(spread.direction(START), self.direction)
                yield summed(spread, projected_share(spread) * share * self._trial(i, 0))
            elif self.beam.bends:
                yield summed(spread, -self._trial(i, 1))
        for imposed in loads.imposed:
            if (imposed.load.key == "dT_diff") == self.beam.bends:
                sign = -1 if self.beam.bends else 1  # a positive curvature goes with −w″
                yield summed(
                    imposed.strain, sign * self._rigidity(imposed.strain.line) * self._strain(i)
                )
