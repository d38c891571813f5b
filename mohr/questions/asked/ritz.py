"""Rayleigh-Ritz: the mix of trial functions that makes the potential energy least.

With w = Σ ai wi, ∂Π/∂ai = 0 gives Σ Kik ak = Fi. This is also the principle of virtual
displacements. Where the beam or a support slopes, the other displacement takes part too. It is
linear along each member, and its values at the nodes follow the supports or are further unknowns.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, definite, polynomial_in
from mohr.algebra.field import X
from mohr.algebra.linear.elimination import eliminate
from mohr.algebra.notation.printing import source, typed
from mohr.algebra.number import Number
from mohr.analysis.components import MZ, VY, N
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading, MemberLoads
from mohr.errors import InputError
from mohr.model.queries import Query
from mohr.questions.asked.admissible import family, kinematic, unsmooth
from mohr.questions.asked.beam_line import BeamLine, cancelled
from mohr.questions.asked.composite import Composite
from mohr.questions.asked.restraints import Tie, motions_left, of_supports
from mohr.questions.working import unit_loading

_MOST_TERMS = 8  # that may be asked for by their number; exact work grows fast with more


class Shape(NamedTuple):
    """A trial function, and the other displacement at the nodes where that is not zero."""

    function: sp.Expr
    other: dict[str, Number]


def _in_words(value: sp.Expr | str) -> str:
    return value if isinstance(value, str) else typed(value)


class Ritz(Composite):
    """A displacement by the best mix of trial functions, and its error against the true one."""

    letter: str  # what the trial functions give: w or u
    beam: BeamLine
    trials: Sequence[sp.Expr]
    shapes: list[Shape]  # one for each trial function, then the free motions in the other direction
    stiffness: list[list[Number]]  # Kik
    loads: list[Number]  # Fi
    factors: list[Number]  # ai
    error: sp.Expr | None  # None where the true value is zero

    def work(self) -> sp.Expr:
        field = self.field
        (query,) = self.special.queries
        loading = self.solved.response.final.loading
        if not query.is_displacement or loading.settlements:
            raise InputError(
                "ritz gives a displacement under loads and strains; ask for one, in a model "
                "without settlements"
            )
        self.letter = self._letter(query)
        self.beam = BeamLine(self.solved, self.letter)
        self.trials = self._trials(self.special.values)
        self.shapes = self._shapes(query)
        functions = [shape.function for shape in self.shapes]
        self._own = {element: self.beam.on(element, functions) for element in self.beam.starts}
        numbers = range(len(self.shapes))
        self.stiffness = [[self._stiffness(i, k) for k in numbers] for i in numbers]
        self.loads = [self._work(loading, i) for i in numbers]
        self.factors = self._solved()
        unit = unit_loading(self.solved.statics, query)
        value = sum((a * self._work(unit, i) for i, a in enumerate(self.factors)), field.zero)
        true = self.ask(query).workings[0].value
        self.error = field.tidy(value / true - 1) if field.usable(true) else None
        return field.tidy(value)

    def _letter(self, query: Query) -> str:
        """u for bars, and for a displacement along the axis."""
        elements = list(self.solved.statics.elements.values())
        along = elements[0].axis.axes[0]
        if not any(element.member.kind == "beam" for element in elements):
            return "u"
        if not all(q.component < 2 and not along[1 - q.component] for _, q in query.parts):
            return "w"
        # Where a member cannot stretch, a sloping roller turns a deflection into a slide.
        is_rigid = any("N" not in element.stiffness for element in elements)
        return "w" if is_rigid and BeamLine(self.solved, "w").is_oblique else "u"

    def _trials(self, given: Sequence[sp.Expr]) -> Sequence[sp.Expr]:
        """The user's functions, or for a whole number so many polynomials."""
        if len(given) == 1 and given[0].is_Integer:
            if not 1 <= given[0] <= _MOST_TERMS:
                raise InputError(
                    f"{given[0]} is no number of terms; give one from 1 to {_MOST_TERMS}"
                )
            return family(self.beam, int(given[0]))
        trials = list(map(cancelled, given))
        for trial in trials:
            self._require_admissible(trial)
        return trials

    def _require_admissible(self, trial: sp.Expr) -> None:
        for condition in unsmooth(self.beam, trial) or kinematic(self.beam, trial):
            if not condition.holds:
                offer = ", ".join(map(typed, family(self.beam, 2)))
                raise InputError(
                    f"{typed(trial)} is not kinematically admissible: {condition.what} at "
                    f"{condition.place} is {_in_words(condition.found)}, and must be "
                    f"{_in_words(condition.needed)}; try {offer} and so on"
                )

    def _needs_the_other(self, query: Query) -> bool:
        """Whether the other displacement takes part: a support slopes, or it is asked for."""
        beam = self.beam
        turns_a_bar = not beam.bends and any(q.component == MZ for _, q in query.parts)
        asked = (beam.shares({q.component: self.field.one})[1] for _, q in query.parts)
        return beam.is_oblique or turns_a_bar or any(asked)

    def _shapes(self, query: Query) -> list[Shape]:
        if not self._needs_the_other(query):
            return [Shape(trial, {}) for trial in self.trials]
        ties = of_supports(self.beam)
        self._refuse_what_cannot_follow(any(tie.value for tie in ties))
        ties = [tie for tie in ties if tie.lead.of == "other" and not tie.lead.order]
        shapes = [self._followed(trial, ties) for trial in self.trials]
        free = motions_left(self.beam, ties, "other")
        return shapes + [Shape(sp.S.Zero, motion) for motion in free]

    def _followed(self, trial: sp.Expr, ties: Sequence[Tie]) -> Shape:
        """A trial function, with the other displacement that the supports then ask for."""
        beam = self.beam
        values = {tie.lead.node: -tie.on(beam, trial) for tie in ties}
        size = beam.size(trial)
        return Shape(trial, {node: v for node, v in values.items() if not beam.is_zero(v, size)})

    def _refuse_what_cannot_follow(self, is_strained: bool) -> None:
        beam = self.beam
        if is_strained:
            raise InputError(
                "an imposed strain moves the beam on its sloping support, as a settlement would, "
                "so no mix of trial functions fits; give EA, or remove the strain"
            )
        clamped = [reaction.node for reaction in beam.reactions if reaction.is_couple]
        # A node takes a moment between two members, or between one and a clamp.
        stiff = [n for n in beam.nodes if len(beam.joined(n)) >= (1 if n in clamped else 2)]
        if stiff and not beam.bends:
            raise InputError(
                f"a sloping support makes the beam bend at {stiff[0]} as it stretches, and the "
                "trial functions give u alone; ask for a deflection, with trial functions for w"
            )

    def _solved(self) -> list[Number]:
        """The factors ai. Floats are scaled so that the diagonal is one."""
        field = self.field
        diagonal = (row[n] for n, row in enumerate(self.stiffness))
        sizes = [field.size(value) ** 0.5 or 1 for value in diagonal]
        columns = [{i: v for i, v in enumerate(row) if v} for row in self.stiffness]
        count = len(self.trials)
        order = [*range(count, len(columns)), *range(count)]  # so that a user's function is blamed
        system = eliminate(
            field, columns, len(columns), order, lambda i, k: 1 / (sizes[i] * sizes[k])
        )
        if system.free:
            raise InputError(
                f"{typed(self.shapes[system.free[0]].function)} strains nothing, or is a mix of "
                "the other trial functions; remove it"
            )
        found = system.solve({i: value for i, value in enumerate(self.loads) if value})
        return [found.get(i, field.zero) for i in range(len(columns))]

    def _along(self, element: Element, i: int) -> dict[str, Function]:
        """u and w on a member, by the internal force that strains each."""
        at_nodes: dict[str, Number] = dict.fromkeys(element.member.nodes, self.field.zero)
        at_nodes |= self.shapes[i].other
        first, last = (at_nodes[node] for node in element.member.nodes)
        own = self._own[element][i]
        other = Polynomial([first, (last - first) / element.length])
        return {"M": own, "N": other} if self.beam.bends else {"N": own, "M": other}

    def _strains(self, element: Element, i: int) -> dict[str, Function]:
        """The axial strain, and the curvature that goes with a positive M, where not zero."""
        moved = self._along(element, i)
        found = {"N": moved["N"].derivative(), "M": -moved["M"].derivative().derivative()}
        return {action: f for action, f in found.items() if f and action in element.stiffness}

    def _rigidity(self, element: Element, action: str) -> Function:
        """EA or EI along a member."""
        stiffness = element.stiffness[action]
        if stiffness.law is None:
            return Polynomial([stiffness.value])
        if not stiffness.law.is_polynomial(X):
            raise InputError(
                f"the stiffness of {element.name} is no polynomial in x; give it as one for ritz"
            )
        return polynomial_in(self.field, stiffness.law, X)

    def _on_node(self, node: str, forces: Mapping[int, Number], i: int) -> Number:
        """The work of forces. A couple works only if a member turns with the node."""
        beam = self.beam
        shape = self.shapes[i]
        own, other = beam.shares(forces)
        work = own * beam.at(shape.function, beam.nodes[node]) + other * shape.other.get(node, 0)
        if forces.get(MZ) and (joined := beam.joined(node)):
            x = beam.nodes[node] - beam.starts[joined[0]]
            work -= forces[MZ] * self._along(joined[0], i)["M"].derivative().at(x)
        return work

    def _stiffness(self, i: int, k: int) -> Number:
        """Kik: the work of one shape's internal forces and springs on the other's strains."""
        total = self.field.zero
        for element in self.beam.starts:
            first, second = self._strains(element, i), self._strains(element, k)
            for action in (action for action in first if action in second):
                energy = self._rigidity(element, action) * first[action] * second[action]
                total += definite(energy, self.field.zero, element.length)
        for reaction in self.beam.reactions:
            if reaction.spring is not None:
                a, b = (self._on_node(reaction.node, reaction.direction, n) for n in (i, k))
                total += reaction.spring.rate * a * b
        return total

    def _work(self, loading: Loading, i: int) -> Number:
        """Of some loads on one shape."""
        total = self.field.zero
        for node, forces in loading.nodal.items():
            total += self._on_node(node, forces, i)
        for element in self.beam.starts:
            if loads := loading.on_members.get(element.name):
                total = sum(self._works_of_loads(element, loads, i), total)
            total = sum(self._works_of_strains(element, loading, i), total)
        return total

    def _works_of_loads(self, element: Element, loads: MemberLoads, i: int) -> Iterator[Number]:
        """By local component: that of the point loads, and that of the distributed ones."""
        zero = self.field.zero
        along = self._along(element, i)
        moved = {N: along["N"], VY: -along["M"], MZ: -along["M"].derivative()}
        for n, function in moved.items():
            yield sum((forces.get(n, 0) * function.at(x) for x, forces in loads.points), zero)
            spreads = (s for s in loads.spreads if s.components[n] and function)
            yield sum((definite(s.components[n] * function, s.start, s.end) for s in spreads), zero)

    def _works_of_strains(self, element: Element, loading: Loading, i: int) -> Iterator[Number]:
        """Of the shape's internal forces on each imposed strain."""
        strains = self._strains(element, i)
        for imposed in loading.strains.get(element.name, ()):
            if imposed.action in strains:
                if imposed.depth is not None:
                    raise InputError("the depth varies; give one value for ritz")
                force = self._rigidity(element, imposed.action) * strains[imposed.action]
                yield definite(force * imposed.function, imposed.start, imposed.end)

    def more(self) -> dict[str, object]:
        return {
            "trials": list(map(source, self.trials)),
            "factors": [source(self.field.tidy(a)) for a in self.factors[: len(self.trials)]],
            "exact": source(self.inner[0].value),
            "error": None if self.error is None else source(self.error),
        }
