"""Rayleigh-Ritz: the mix of trial functions that makes the potential energy least.

With w = Σ ai wi, ∂Π/∂ai = 0 gives Σ Kik ak = Fi. This is also the principle of virtual
displacements. Where the beam or a support slopes, the other displacement takes part too. It is
linear along each member, and its values at the nodes follow the supports or are further unknowns.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, definite, polynomial_in
from mohr.algebra.field import X
from mohr.algebra.linear.elimination import eliminate
from mohr.algebra.notation.printing import source, typed
from mohr.algebra.number import Number
from mohr.analysis.components import MZ
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading
from mohr.errors import InputError
from mohr.model.queries import Query
from mohr.questions.asked.admissible import family, kinematic, unsmooth
from mohr.questions.asked.beam_line import BeamLine, cancelled
from mohr.questions.asked.composite import Composite
from mohr.questions.asked.restraints import motions_left, of_supports
from mohr.questions.working import unit_loading

_MOST_TERMS = 8


class Shape(NamedTuple):
    """A trial function, and the other displacement at the nodes where that is not zero."""

    function: sp.Expr
    other: dict[str, Number]


class Ritz(Composite):
    def work(self) -> sp.Expr:
        field, (query,) = self.field, self.special.queries
        loading = self.solved.response.final.loading
        if not query.is_displacement or loading.settlements:
            raise InputError(
                "ritz gives a displacement under loads and strains; ask for one, in a model "
                "without settlements"
            )
        self.letter = self._letter(query)
        self.beam = BeamLine(self.solved, self.letter)
        self.trials = self._trials(self.special.values)
        self.shapes = list(self._shapes(query))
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
        is_axial = all(q.component < 2 and not along[1 - q.component] for _, q in query.parts)
        has_beams = any(element.member.kind == "beam" for element in elements)
        if is_axial and has_beams and any("N" not in element.stiffness for element in elements):
            across = BeamLine(self.solved, "w")  # a sloping roller turns a deflection into a slide
            return "w" if across.is_oblique else "u"
        return "u" if is_axial or not has_beams else "w"

    def _trials(self, given: Sequence[sp.Expr]) -> Sequence[sp.Expr]:
        if len(given) == 1 and given[0].is_Integer:
            if not 1 <= given[0] <= _MOST_TERMS:
                raise InputError(
                    f"{given[0]} is no number of terms; give one from 1 to {_MOST_TERMS}"
                )
            return family(self.beam, int(given[0]))
        trials = list(map(cancelled, given))
        for trial in trials:
            conditions = unsmooth(self.beam, trial) or kinematic(self.beam, trial)
            for c in (c for c in conditions if not c.holds):
                offer = ", ".join(map(typed, family(self.beam, 2)))
                found, needed = (v if isinstance(v, str) else typed(v) for v in (c.found, c.needed))
                raise InputError(
                    f"{typed(trial)} is not kinematically admissible: {c.what} at {c.place} is "
                    f"{found}, and must be {needed}; try {offer} and so on"
                )
        return trials

    def _shapes(self, query: Query) -> Iterator[Shape]:
        beam, one = self.beam, self.field.one
        asked = (beam.shares({q.component: one})[1] for _, q in query.parts)
        turns_a_bar = not beam.bends and any(q.component == MZ for _, q in query.parts)
        if not (beam.is_oblique or turns_a_bar or any(asked)):
            yield from (Shape(trial, {}) for trial in self.trials)
            return
        ties = of_supports(beam)
        self._refuse_what_cannot_follow(any(tie.value for tie in ties))
        ties = [tie for tie in ties if tie.lead.of == "other" and not tie.lead.order]
        for trial in self.trials:
            values = {tie.lead.node: -tie.on(beam, trial) for tie in ties}
            size = beam.size(trial)
            yield Shape(trial, {node: v for node, v in values.items() if not beam.is_zero(v, size)})
        for motion in motions_left(beam, ties, "other"):
            yield Shape(sp.S.Zero, motion)

    def _refuse_what_cannot_follow(self, is_strained: bool) -> None:
        beam = self.beam
        if is_strained:
            raise InputError(
                "an imposed strain moves the beam on its sloping support, as a settlement would, "
                "so no mix of trial functions fits; give EA, or remove the strain"
            )
        clamped = [r.node for r in beam.reactions if beam.is_couple(r)]
        stiff = [n for n in beam.nodes if len(beam.joined(n)) > (n not in clamped)]
        if stiff and not beam.bends:
            raise InputError(
                f"a sloping support makes the beam bend at {stiff[0]} as it stretches, and the "
                "trial functions give u alone; ask for a deflection, with trial functions for w"
            )

    def _solved(self) -> list[Number]:
        field = self.field
        sizes = [
            1 if field.exact else abs(row[n]) ** 0.5 or 1 for n, row in enumerate(self.stiffness)
        ]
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
        own, other = self._own[element][i], Polynomial([first, (last - first) / element.length])
        return {"M": own, "N": other} if self.beam.bends else {"N": own, "M": other}

    def _strains(self, element: Element, i: int) -> dict[str, Function]:
        """The axial strain, and the curvature that goes with a positive M, where not zero."""
        moved = self._along(element, i)
        found = {"N": moved["N"].derivative(), "M": -moved["M"].derivative().derivative()}
        return {action: f for action, f in found.items() if f and action in element.stiffness}

    def _rigidity(self, element: Element, action: str) -> Function:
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
        beam, shape = self.beam, self.shapes[i]
        own, other = beam.shares(forces)
        work = own * beam.at(shape.function, beam.nodes[node]) + other * shape.other.get(node, 0)
        if forces.get(MZ) and (joined := beam.joined(node)):
            x = beam.nodes[node] - beam.starts[joined[0]]
            work -= forces[MZ] * self._along(joined[0], i)["M"].derivative().at(x)
        return work

    def _stiffness(self, i: int, k: int) -> Number:
        total = self.field.zero
        for element in self.beam.starts:
            first, second = self._strains(element, i), self._strains(element, k)
            for action in (action for action in first if action in second):
                energy = self._rigidity(element, action) * first[action] * second[action]
                total += definite(energy, self.field.zero, element.length)
        for reaction in self.beam.reactions:
            if reaction.spring is not None:
                a, b = (self._on_node(reaction.node, reaction.direction, n) for n in (i, k))
                total += reaction.spring.stiffness * a * b
        return total

    def _work(self, loading: Loading, i: int) -> Number:
        """Of some loads on one shape."""
        total = self.field.zero
        for node, forces in loading.nodal.items():
            total += self._on_node(node, forces, i)
        for element in self.beam.starts:
            along, loads = self._along(element, i), loading.on_members.get(element.name)
            moved = {0: along["N"], 1: -along["M"], MZ: -along["M"].derivative()}
            for n, function in moved.items() if loads else ():
                assert loads is not None
                total += sum(forces.get(n, 0) * function.at(x) for x, forces in loads.points)
                total += sum(
                    definite(s.components[n] * function, s.start, s.end)
                    for s in loads.spreads
                    if s.components[n] and function
                )
            strains = self._strains(element, i)
            for imposed in loading.strains.get(element.name, ()):
                if imposed.action in strains:
                    if imposed.depth is not None:
                        raise InputError("the depth varies; give one value for ritz")
                    force = self._rigidity(element, imposed.action) * strains[imposed.action]
                    total += definite(force * imposed.function, imposed.start, imposed.end)
        return total

    def more(self) -> dict[str, Any]:
        factors = [source(self.field.tidy(a)) for a in self.factors[: len(self.trials)]]
        found = {
            "trials": list(map(source, self.trials)),
            "factors": factors,
            "exact": source(self.inner[0].value),
        }
        return found | {"error": None if self.error is None else source(self.error)}
