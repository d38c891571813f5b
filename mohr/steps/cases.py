"""The force method for one set of loads: load terms, compatibility, and the final state."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from mohr.analysis.method import Response
from mohr.common.sentences import say
from mohr.model.units import NUMBER, Dimension
from mohr.steps.beam_equation import BeamEquation
from mohr.steps.flexibility import Depth, Flexibility
from mohr.steps.formulas.tree import ONE, ZERO, Tree, total
from mohr.steps.given.loads import Loads
from mohr.steps.least_work import InRedundants, in_redundants
from mohr.steps.products.sums import Sum
from mohr.steps.statics.forces import Forces
from mohr.steps.statics.naming import StateName, times
from mohr.steps.statics.superposition import Final
from mohr.steps.step import Equation, Label, Step, System, Title
from mohr.steps.systems import solve


class Tag(NamedTuple):
    """Tells the steps of other loads from those of the model's own."""

    name: str = ""  # as in X1@dead
    words: str = ""  # "under the load case dead"
    per: Dimension | None = NUMBER  # under a unit load, all is for each unit of it

    @property
    def suffix(self) -> str:
        return f"@{self.name}" if self.name else ""

    def of(self, words: str) -> str:
        return ", ".join(filter(None, [words, self.words]))


OWN_LOADS = Tag()


class Limit(NamedTuple):
    """The reason of an equation for a redundant that only rigid members carry."""

    number: int


class Case:
    """`released` is the loads on the primary system, where that state is at hand already."""

    def __init__(
        self,
        shared: Flexibility,
        response: Response,
        loads: Loads,
        tag: Tag,
        released: Forces | None = None,
    ) -> None:
        self.shared, self.response, self.tag = shared, response, tag
        self.book, self.field, self.primary = shared.book, shared.field, shared.primary
        self.is_worked = shared.depth is Depth.WHOLE
        final = StateName("", tag.words, tag.suffix, tag.per)
        loaded = StateName("0", tag.of(say("in the load state")), tag.suffix, tag.per)
        name = loaded if self.primary.degree else final
        self.released = released or shared.state(response.released, name, loads, Depth.WHOLE)
        self.released.work_out()
        self.deltas: list[Sum] = []  # the products that this case is the first to need
        self.rigid: list[Sum] = []
        self.mixes: list[System] = []
        self.compatibility: System | None = None
        self.redundants: dict[int, Step] = {}
        self.in_redundants: list[InRedundants] = []
        self.beam: BeamEquation | None = None
        self.final = self.released
        if self.primary.degree:
            shared.open_unit_states()
            self._find_redundants()
            self.final = self._final(final)
        elif shared.method == "beam-equation":
            self.beam = BeamEquation(shared, self.released, {}, {}, tag.suffix)

    @cached_property
    def vanishing(self) -> list[int]:
        """The redundants of a symmetry on which the loads do no work."""
        kinds = self.primary.parities
        terms = self.shared.solved.method.load_terms(self.response.released) if kinds else []
        size = 0 if self.field.exact else 1e3 * max(map(abs, terms), default=0)
        loaded = {
            kind
            for kind, term, x in zip(kinds, terms, self.response.redundants, strict=False)
            if not (self.field.is_zero(term, size) and self.released.is_nothing(x, True))
        }
        return [n for n, kind in enumerate(kinds, 1) if kind not in loaded]

    @cached_property
    def numbers(self) -> list[int]:
        """The redundants that have to be worked out."""
        return [n for n in range(1, self.primary.degree + 1) if n not in self.vanishing]

    def _unknown(self, n: int) -> Step:
        words = self.tag.of(
            say("the redundant {force}", force=self.primary.redundants[n - 1].label)
        )
        title = Title(
            f"X{n}{self.tag.suffix}",
            words,
            Label("X", str(n)),
            times(self.shared.dimension(n), self.tag.per, -1),
        )
        return self.book.named(title)

    def _find_redundants(self) -> None:
        shared, values = self.shared, self.response.redundants
        by_beam = shared.method == "beam-equation"
        if not (self.is_worked or by_beam):
            return
        self.redundants = {n: self._unknown(n) for n in range(1, self.primary.degree + 1)}
        true = {step: values[n - 1] for n, step in self.redundants.items()}
        for n in self.numbers:
            shared.units[n].work_out()
        # The beam equation knows nothing of the redundants that bend no member.
        bending = [n for n in self.numbers if by_beam and self._bends(n)]
        numbers = [n for n in self.numbers if n not in bending]
        if shared.method == "castigliano" and not (self.tag.name or shared.solved.structure.truss):
            units = {self.redundants[n]: shared.units[n] for n in numbers}
            self.in_redundants = list(in_redundants(self.released, units))
        equations = self._compatibility(numbers)
        passage = self.book.passage()
        for n in self.vanishing:
            self.book.work_out(self.redundants[n], ZERO, values[n - 1], self._floor)
            passage.entries.append(self.redundants[n])
        if numbers:
            unknowns = [self.redundants[n] for n in numbers]
            self.compatibility = solve(passage, equations, unknowns, true, self._floor)
        if by_beam:
            units = {self.redundants[n]: shared.units[n] for n in bending}
            self.beam = BeamEquation(shared, self.released, units, true, self.tag.suffix)

    @property
    def _floor(self) -> float:
        """In floats, a redundant far below the loads is zero."""
        return min(self.released.floor(is_couple) for is_couple in (True, False))

    def _bends(self, number: int) -> bool:
        unit = self.primary.units[number - 1]
        return any(unit.diagram(element, "M") for element in unit.elements())

    def _compatibility(self, numbers: Sequence[int]) -> list[Equation]:
        """Σ δik Xk + δi0 = 0. Where that leaves a redundant open, the same in the rigid members."""
        shared = self.shared
        deltas = {
            (i, k): shared.delta(i, k, False, self.deltas).total
            for i in numbers
            for k in numbers
            if shared.are_coupled(i, k)
        }
        terms = {i: self._load_term(i, False) for i in numbers}
        kept = [n for n in numbers if n - 1 not in shared.solved.method.aside]
        equations = []
        for i in kept:
            row = [
                deltas[i, k] * self.redundants[k] for k in numbers if _counts(deltas.get((i, k)))
            ]
            equations.append(Equation(total([*row, *filter(_counts, [terms[i]])])))
        for n in numbers:
            if n not in kept:
                equations.append(self._limit(n, self._unstrained(n, kept, deltas), numbers))
        return equations

    def _load_term(self, i: int, is_rigid: bool) -> Step:
        found = self.shared.product(self.released, (i, 0), is_rigid)
        (self.rigid if is_rigid else self.deltas).append(found)
        return found.total

    def _unstrained(
        self, number: int, kept: Sequence[int], deltas: Mapping[tuple[int, int], Step]
    ) -> dict[int, Tree]:
        """The mix of unit states that strains nothing. Mostly it is this one alone."""
        if not any(_counts(deltas.get((i, number))) for i in kept):
            return {number: ONE}
        shares = {}
        for k in kept:
            words = say("the share of state {i} in the state that strains nothing", i=k)
            shares[k] = self.book.named(
                Title(f"mix({k}, {number})", words, Label("mu", f"{k}{number}"))
            )
        equations = [
            Equation(
                total(deltas[i, k] * shares[k] for k in kept if _counts(deltas.get((i, k))))
                + (deltas[i, number] if _counts(deltas.get((i, number))) else ZERO)
            )
            for i in kept
        ]
        self.mixes.append(solve(self.book.passage(), equations, list(shares.values()), {}, 0.0))
        return {number: ONE} | {k: share for k, share in shares.items() if share.value}

    def _limit(self, number: int, mix: Mapping[int, Tree], numbers: Sequence[int]) -> Equation:
        terms = []
        for k in numbers:
            coupled = (i for i in mix if self.shared.are_coupled(i, k))
            products = {i: self.shared.delta(i, k, True, self.rigid).total for i in coupled}
            factor = total(mix[i] * each for i, each in products.items() if _counts(each))
            terms.append(factor * self.redundants[k])
        loaded = {i: self._load_term(i, True) for i in mix}
        terms += [mix[i] * each for i, each in loaded.items() if _counts(each)]
        return Equation(total(terms), Limit(number))

    def _final(self, name: StateName) -> Forces:
        shared, state = self.shared, self.response.final
        if not self.is_worked:
            return Forces(shared.data, self.primary, state, name, self.released.loads)
        units = {self.redundants[n]: shared.units[n] for n in self.numbers}
        return Final(shared.plans, state, name, self.released, units)


def _counts(step: Step | None) -> bool:
    return step is not None and bool(step.value)
