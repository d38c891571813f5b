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
from mohr.steps.asked.parts import Explained, Lead, Part
from mohr.steps.book import Passage
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.evaluation import as_number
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
    """The working of a Rayleigh-Ritz approximation."""
    assert isinstance(found.answer, Ritz)
    _Ritz(context, found.answer).explain(found)


class _Ritz:
    """Writes the steps of one approximation.

    x runs along the whole beam, and trial functions are counted from 0.
    """

    def __init__(self, context: Context, answer: Ritz) -> None:
        self.context = context
        self.answer = answer
        self.beam = answer.beam
        self.book = context.book
        self.data = context.data
        self.geometry = context.data.geometry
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
        self.others: list[dict[str, Step]] = []  # for each shape, what `_followers` gives

    def explain(self, found: Explained) -> None:
        """Writes all steps, and puts them on the page with their words."""
        self.others = [self._followers(i) for i in range(len(self.answer.shapes))]
        factors = self.book.passage()
        solution = self.book.passage()
        unknowns = self._solved(solution, self._stiffnesses(factors), self._works(factors))
        found.parts += self._page(factors, solution)
        unit = self.data.unit_loads(self.answer.special.queries[0])
        terms = (a * self._work(unit, i) for i, a in enumerate(unknowns) if a.value)
        self.context.conclude(found, total(terms))
        self._compare(found)

    def _page(self, factors: Passage, solution: Passage) -> Iterator[Part]:
        """The passages up to the solved factors, each after the sentence that leads to it."""
        factor = self.book.free_letter(_LETTERS["a"]) + "i"
        mix = f"{self.letter} = Σ {factor} {self.letter}i"
        yield Lead(say("By Rayleigh-Ritz {mix}, with these admissible trial functions:", mix=mix))
        yield self.functions
        if any(self.others):
            tied = say(
                "The displacement {other}, at right angles to them, takes part too. It is linear "
                "along each member. At a node it follows a trial function through a support, or "
                "has a factor of its own; it is zero at the nodes not named:",
                other=self.other_letter,
            )
            yield Lead(tied)
            yield self.at_nodes
        if self.beam.bends and any("V" in element.stiffness for element in self.beam.starts):
            yield Lead(
                say("Shear is left out of the energy, so the error includes its deformation.")
            )
        laws = _TIED_ENERGY if any(self.others) else _ENERGY
        energy = say(
            "The potential energy is {energy}, where W is the work of the loads. Its factors are:",
            energy=laws[self.answer.letter].format(self.letter, self.other_letter),
        )
        yield Lead(energy)
        yield factors
        yield Lead(say("It is least where its derivative by each {factor} is zero:", factor=factor))
        yield solution

    def _title(self, letter: str, words: str, *numbers: int) -> Title:
        counted = [str(number + 1) for number in numbers]
        name = f"{letter}({self.answer.name}, {', '.join(counted)})"
        return Title(name, words, Label(self.book.free_letter(_LETTERS[letter]), "".join(counted)))

    def _stiffnesses(self, passage: Passage) -> dict[tuple[int, int], Step]:
        """Writes each Kik once, for both orders of i and k."""
        true = self.answer.stiffness
        steps = {}
        for i, k in combinations_with_replacement(range(len(true)), 2):
            words = say("the stiffness between the trial functions {i} and {k}", i=i + 1, k=k + 1)
            floor = self.book.field.size(true[i][i] * true[k][k]) ** 0.5
            title = self._title("K", words, i, k)
            steps[i, k] = steps[k, i] = passage.add(title, self._stiffness(i, k), true[i][k], floor)
        return steps

    def _works(self, passage: Passage) -> list[Step]:
        """Writes each Fi."""
        loads = self.context.main.released.loads
        steps = []
        for i, true in enumerate(self.answer.loads):
            words = say("the work of the loads on the trial function {i}", i=i + 1)
            steps.append(passage.add(self._title("F", words, i), self._work(loads, i), true))
        return steps

    def _solved(
        self, passage: Passage, stiffness: dict[tuple[int, int], Step], works: list[Step]
    ) -> list[Step]:
        """Writes the equations, and gives the steps of the factors that solve them."""
        unknowns = []
        equations = []
        for i in range(len(works)):
            words = say("the factor of the trial function {i}", i=i + 1)
            unknowns.append(self.book.named(self._title("a", words, i)))
        for i, work in enumerate(works):
            terms = (stiffness[i, k] * a for k, a in enumerate(unknowns) if stiffness[i, k].value)
            equations.append(Equation(total(terms) - (work if work.value else ZERO)))
        solve(passage, equations, unknowns, dict(zip(unknowns, self.answer.factors, strict=True)))
        return unknowns

    def _compare(self, found: Explained) -> None:
        """Writes the exact value and the error after the result."""
        answer = self.answer
        exactly = Explained(self.answer, [Lead(say("The exact value:"))])
        true = self.context.inner(exactly, answer.inner[0])
        found.after = exactly.parts
        if answer.error is not None and found.step is not None:
            passage = self.book.passage()
            words = say("the error, as a share of the exact value")
            title = Title(f"error({answer.name})", words, lead=words)
            passage.add(title, found.step / true - 1, self.book.field.lift(answer.error), 1.0)
            found.after.append(passage)

    def _trial(self, i: int, order: int) -> Step:
        """The step of a trial function, or of its derivative of this `order`."""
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
        shape = self.answer.shapes[i]
        steps: dict[str, Step] = {}
        ties = self._ties()
        for node in sorted(shape.other, key=lambda node: node not in ties):
            formula: Tree = ONE
            if node in ties:
                own, other = self._shares(self.data.direction_of(ties[node]))
                formula = -own * self._at(i, 0, self.nodes[node]) / other
            elif steps:  # a member that does not stretch carries it along
                same = self.book.field.same
                true = shape.other[node]
                formula = next(step for step in steps.values() if same(as_number(step.value), true))
            name = f"{self.other_letter}({self.answer.name}, {i + 1}, {node})"
            words = say(
                "the other displacement at {node} that goes with the factor {i}", i=i + 1, node=node
            )
            title = Title(name, words, Label(self.other_letter, str(i + 1), (node,)))
            steps[node] = self.at_nodes.add(title, formula, shape.other[node])
        return steps

    def _ties(self) -> dict[str, Reaction]:
        """By node, the rigid supports that have a share along the other displacement."""
        held = [r for r in self.beam.reactions if r.spring is None and not self.beam.is_couple(r)]
        return {r.node: r for r in held if self.beam.shares(r.direction)[1]}

    def _shares(self, direction: Direction) -> tuple[Tree, Tree]:
        """A direction's components along the trial functions and along the other displacement."""
        dot = self.geometry.dot
        return dot(direction, self.direction), dot(direction, self.other)

    def _function(self, i: int, order: int) -> Tree:
        """A shape's trial function or a derivative; zero if it only moves the other way."""
        return self._trial(i, order) if i < len(self.answer.trials) else ZERO

    def _at(self, i: int, order: int, along: Combination) -> Tree:
        """The same at one place along the beam."""
        if i >= len(self.answer.trials):
            return ZERO
        return self.book.at(self._trial(i, order), along.tree)

    def _other_slope(self, i: int, line: Line) -> Tree:
        """The slope of the other displacement, which is linear along a member."""
        first, last = (self.others[i].get(node, ZERO) for node in line.ends)
        return ZERO if self.book.vanishes(last - first) else (last - first) / line.whole.tree

    def _other_on(self, i: int, line: Line, along: Combination) -> Tree:
        """The other displacement at a place on a member."""
        return self.others[i].get(line.ends[0], ZERO) + self._other_slope(i, line) * along.tree

    def _strains(self, i: int, line: Line) -> dict[str, Tree]:
        """A shape's strains, by the force that causes each. A positive curvature goes with −w″."""
        if not self.beam.bends:
            return {"N": self._function(i, 1)}
        stretch = self._other_slope(i, line) if "N" in line.element.stiffness else ZERO
        return {"M": self._function(i, 2), "N": stretch}

    def _rigidity(self, line: Line, action: str) -> Tree:
        """A member's EI or EA, in the x of the whole beam."""
        given = line.element.member.stiffness[action]
        stiffness = self.data.stiffness.of(line.element, action)
        if not given.has(X):
            return stiffness
        x = (RUN - self.starts[line]).tree
        return self.book.at(stiffness, x) if isinstance(stiffness, Step) else tree_of(given, {X: x})

    def _over(self, integrand: Tree, line: Line, start: Combination, end: Combination) -> Tree:
        """The integral between two places of one member."""
        before = self.starts[line]
        return integral(integrand, self.variable, (before + start).tree, (before + end).tree)

    def _stiffness(self, i: int, k: int) -> Tree:
        """Kik: the work of one shape's strains on the other's, in the members and the springs."""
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
        """How far a shape stretches or turns the spring of a support."""
        if self.beam.is_couple(spring):
            return self._slope(i, spring.node)
        return self._moved(i, spring.node, self.data.direction_of(spring))

    def _along_the_beam(self, spot: Spot) -> Combination:
        if isinstance(spot, OnMember):
            return self.starts[spot.line] + spot.along
        return self.nodes[str(spot)]

    def _moved(self, i: int, spot: Spot, direction: Direction) -> Tree:
        """How far a shape moves a spot along a direction."""
        own, other = self._shares(direction)
        if isinstance(spot, OnMember):
            aside = self._other_on(i, spot.line, spot.along)
        else:
            aside = self.others[i].get(str(spot), ZERO)
        return own * self._at(i, 0, self._along_the_beam(spot)) + other * aside

    def _slope(self, i: int, spot: Spot) -> Tree:
        """The slope of w at a spot. A node that no member turns with has none."""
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
        """The work of loads on a shape.

        A couple works on the slope, which runs against the rotation.
        """
        terms = []
        for load in loads.points:
            if load.is_couple:
                sense = self.geometry.dot(load.direction, self.normal)
                terms.append(-load.size * sense * self._slope(i, load.spot))
            else:
                terms.append(load.size * self._moved(i, load.spot, load.direction))
        return total([*terms, *self._along(loads, i)])

    def _along(self, loads: Loads, i: int) -> Iterator[Tree]:
        """The work of the distributed loads and of the imposed strains on a shape."""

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
