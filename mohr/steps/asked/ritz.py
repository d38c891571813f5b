"""The steps of Rayleigh-Ritz: Σ Kik ak = Fi, with each K and F as its integral."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations_with_replacement

from mohr.algebra.calculus.functions import Wave
from mohr.algebra.field import X
from mohr.analysis.reactions import Reaction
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
from mohr.steps.given.geometry import OnMember, Spot
from mohr.steps.given.loads import Loads, Spread
from mohr.steps.given.members import RUN, START, Line
from mohr.steps.given.nodes import Direction
from mohr.steps.statics.resultants import projected_share
from mohr.steps.step import Equation, Label, Step, Title
from mohr.steps.systems import solve

_ENERGY = {"w": "Π = ½ ∫ EI {0}″² dx + ½ Σ k {0}² − W", "u": "Π = ½ ∫ EA {0}′² dx + ½ Σ k {0}² − W"}
# With the other displacement, and with Δ for the give of a spring.
_TIED_ENERGY = {
    "w": "Π = ½ ∫ EI {0}″² dx + ½ ∫ EA {1}′² dx + ½ Σ k Δ² − W",
    "u": "Π = ½ ∫ EA {0}′² dx + ½ Σ k Δ² − W",
}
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
        across = side.times(-1)
        self.direction, self.other = (across, along) if self.beam.bends else (along, across)
        self.other_letter = self.book.free_letter("utr" if self.beam.bends else "wtr", False)
        self.at_nodes = self.book.passage()
        self.shapes = self.beam.on(first.element, answer.trials)
        radius = next((shape.radius for shape in self.shapes if isinstance(shape, Wave)), None)
        self.variable = Variable(X.name, self.beam.length, radius=radius)
        self._derivatives: dict[tuple[int, int], Step] = {}
        self.others = [self._followers(i) for i in range(len(answer.shapes))]

    def explain(self, found: Explained) -> None:
        answer, factors, solution = self.answer, self.book.passage(), self.book.passage()
        stiffness, works = self._stiffnesses(factors), self._works(factors)
        unknowns = self._solved(solution, stiffness, works)
        factor = self.book.free_letter(_LETTERS["a"]) + "i"
        mix = f"{self.letter} = Σ {factor} {self.letter}i"
        method = say("By Rayleigh-Ritz {mix}, with these admissible trial functions:", mix=mix)
        laws = _TIED_ENERGY if any(self.others) else _ENERGY
        energy = say(
            "The potential energy is {energy}, where W is the work of the loads. Its factors are:",
            energy=laws[answer.letter].format(self.letter, self.other_letter),
        )
        least = say("It is least where its derivative by each {factor} is zero:", factor=factor)
        found.parts += [Lead(method), self.functions]
        if any(self.others):
            tied = say(
                "The displacement {other}, at right angles to them, takes part too. It is linear "
                "along each member. At a node it follows a trial function through a support, or "
                "has a factor of its own; it is zero at the nodes not named:",
                other=self.other_letter,
            )
            found.parts += [Lead(tied), self.at_nodes]
        if answer.beam.bends and any("V" in element.stiffness for element in answer.beam.starts):
            shear = say("Shear is left out of the energy, so the error includes its deformation.")
            found.parts.append(Lead(shear))
        found.parts += [Lead(energy), factors, Lead(least), solution]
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

    def _followers(self, i: int) -> dict[str, Step]:
        """The other displacement of a shape, at the nodes where it is not zero."""
        shape, steps = self.answer.shapes[i], dict[str, Step]()
        held = [r for r in self.beam.reactions if r.spring is None and not self.beam.is_couple(r)]
        ties = {r.node: r for r in held if self.beam.shares(r.direction)[1]}
        for node in sorted(shape.other, key=lambda node: node not in ties):
            formula: Tree = ONE
            if node in ties:
                own, other = self._shares(self.data.direction_of(ties[node]))
                formula = -own * self._at(i, 0, self.nodes[node]) / other
            elif steps:  # a member that does not stretch carries it along
                same = (
                    s for s in steps.values() if self.book.field.same(s.value, shape.other[node])
                )
                formula = next(same)
            name = f"{self.other_letter}({self.answer.name}, {i + 1}, {node})"
            words = say(
                "the other displacement at {node} that goes with the factor {i}", i=i + 1, node=node
            )
            title = Title(name, words, Label(self.other_letter, str(i + 1), (node,)))
            steps[node] = self.at_nodes.add(title, formula, shape.other[node])
        return steps

    def _shares(self, direction: Direction) -> tuple[Tree, Tree]:
        dot = self.geometry.dot
        return dot(direction, self.direction), dot(direction, self.other)

    def _function(self, i: int, order: int) -> Tree:
        return self._trial(i, order) if i < len(self.answer.trials) else ZERO

    def _at(self, i: int, order: int, along: Combination) -> Tree:
        if i >= len(self.answer.trials):
            return ZERO
        return self.book.at(self._trial(i, order), along.tree)

    def _other_slope(self, i: int, line: Line) -> Tree:
        first, last = (self.others[i].get(node, ZERO) for node in line.ends)
        return ZERO if self.book.vanishes(last - first) else (last - first) / line.whole.tree

    def _other_on(self, i: int, line: Line, along: Combination) -> Tree:
        return self.others[i].get(line.ends[0], ZERO) + self._other_slope(i, line) * along.tree

    def _strains(self, i: int, line: Line) -> dict[str, Tree]:
        """By the force that causes each. A positive curvature goes with −w″."""
        if not self.beam.bends:
            return {"N": self._function(i, 1)}
        stretch = self._other_slope(i, line) if "N" in line.element.stiffness else ZERO
        return {"M": self._function(i, 2), "N": stretch}

    def _rigidity(self, line: Line, action: str) -> Tree:
        given = line.element.member.stiffness[action]
        stiffness = self.data.stiffness.of(line.element, action)
        if not given.has(X):
            return stiffness
        x = (RUN - self.starts[line]).tree
        return self.book.at(stiffness, x) if isinstance(stiffness, Step) else tree_of(given, {X: x})

    def _over(self, integrand: Tree, line: Line, start: Combination, end: Combination) -> Tree:
        before = self.starts[line]
        return integral(integrand, self.variable, (before + start).tree, (before + end).tree)

    def _stiffness(self, i: int, k: int) -> Tree:
        terms = []
        for line in self.starts:
            first, second = self._strains(i, line), self._strains(k, line)
            for action in (a for a in first if ZERO not in (first[a], second[a])):
                energy = self._rigidity(line, action) * (first[action] * second[action])
                terms.append(self._over(energy, line, START, line.whole))
        for reaction in self.beam.reactions:
            if reaction.spring is not None:
                springs = self.context.solved.structure.supports[reaction.node].springs
                rate = Given(springs[next(iter(reaction.direction))])
                terms.append(rate * self._give(reaction, i) * self._give(reaction, k))
        return total(terms)

    def _give(self, spring: Reaction, i: int) -> Tree:
        if self.beam.is_couple(spring):
            return self._slope(i, spring.node)
        return self._moved(i, spring.node, self.data.direction_of(spring))

    def _along_the_beam(self, spot: Spot) -> Combination:
        if isinstance(spot, OnMember):
            return self.starts[spot.line] + spot.along
        return self.nodes[str(spot)]

    def _moved(self, i: int, spot: Spot, direction: Direction) -> Tree:
        own, other = self._shares(direction)
        if isinstance(spot, OnMember):
            aside = self._other_on(i, spot.line, spot.along)
        else:
            aside = self.others[i].get(str(spot), ZERO)
        return own * self._at(i, 0, self._along_the_beam(spot)) + other * aside

    def _slope(self, i: int, spot: Spot) -> Tree:
        """Of w. A node that no member turns with has none."""
        if isinstance(spot, OnMember):
            line = spot.line
        elif joined := self.beam.joined(str(spot)):
            line = self.geometry.line(joined[0])
        else:
            return ZERO
        if self.beam.bends:
            return self._at(i, 1, self._along_the_beam(spot))
        return self._other_slope(i, line)

    def _work(self, loads: Loads, i: int) -> Tree:
        """A couple works on the slope, which runs against the rotation."""
        terms = []
        for load in loads.points:
            if load.is_couple:
                sense = self.geometry.dot(load.direction, self.normal)
                terms.append(-load.size * sense * self._slope(i, load.spot))
            else:
                terms.append(load.size * self._moved(i, load.spot, load.direction))
        return total([*terms, *self._along(loads, i)])

    def _along(self, loads: Loads, i: int) -> Iterator[Tree]:
        def summed(spread: Spread, shape: Tree) -> Tree:
            size = spread.size(RUN - self.starts[spread.line])
            return self._over(size * shape, spread.line, spread.start.along, spread.end.along)

        for spread in loads.spreads:
            line = spread.line
            if spread.key == "m":
                slope = self._function(i, 1) if self.beam.bends else self._other_slope(i, line)
                yield summed(spread, -slope)
                continue
            own, other = self._shares(spread.direction(START))
            aside = self._other_on(i, line, RUN - self.starts[line])
            moved = own * self._function(i, 0) + other * aside
            yield summed(spread, projected_share(spread) * moved)
        for imposed in loads.imposed:
            line = imposed.strain.line
            action, sign = ("M", -1) if imposed.load.key == "dT_diff" else ("N", 1)
            if (strain := self._strains(i, line).get(action, ZERO)) != ZERO:
                yield summed(imposed.strain, sign * self._rigidity(line, action) * strain)
