"""Rayleigh-Ritz: the mix of trial functions that makes the potential energy least.

With w = Σ ai wi, ∂Π/∂ai = 0 gives Σ Kik ak = Fi. This is also the principle of virtual
displacements.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, definite, polynomial_in
from mohr.algebra.field import Number, X
from mohr.algebra.linear.elimination import Elimination
from mohr.algebra.notation.printing import source, typed
from mohr.analysis.loading import Loading
from mohr.errors import InputError
from mohr.questions.asked.admissible import family, kinematic
from mohr.questions.asked.beam_line import BeamLine
from mohr.questions.asked.composite import Composite
from mohr.questions.working import unit_loading

_MOST_TERMS = 8


class Ritz(Composite):
    def work(self) -> sp.Expr:
        field, (query,), loading = (
            self.field,
            self.special.queries,
            self.solved.response.final.loading,
        )
        if not query.is_displacement or loading.settlements:
            raise InputError(
                "ritz gives a displacement under loads and strains; ask for one, in a model "
                "without settlements"
            )
        along = next(iter(self.solved.statics.elements.values())).axis.axes[0]
        self.letter = (
            "u"
            if all(q.component < 2 and not along[1 - q.component] for _, q in query.parts)
            else "w"
        )
        self.beam = BeamLine(self.solved, self.letter)
        self.trials = self._trials(self.special.values)
        self._shapes = {element: self.beam.on(element, self.trials) for element in self.beam.starts}
        numbers = range(len(self.trials))
        self.stiffness = [[self._stiffness(i, k) for k in numbers] for i in numbers]
        self.loads = [self._work(loading, i) for i in numbers]
        sizes = [
            1 if field.exact else abs(row[n]) ** 0.5 or 1 for n, row in enumerate(self.stiffness)
        ]
        columns = [{i: v for i, v in enumerate(row) if v} for row in self.stiffness]
        system = Elimination(
            field, columns, len(columns), scale=lambda i, k: 1 / (sizes[i] * sizes[k])
        )
        if system.free:
            raise InputError(
                f"{typed(self.trials[system.free[0]])} strains nothing, or is a mix of the other "
                "trial functions; remove it"
            )
        found = system.solve({i: value for i, value in enumerate(self.loads) if value})
        self.factors = [found.get(i, field.zero) for i in numbers]
        unit = unit_loading(self.solved.statics, query)
        value = sum((a * self._work(unit, i) for i, a in enumerate(self.factors)), field.zero)
        true = self.ask(query).workings[0].value
        self.error = field.tidy(value / true - 1) if field.usable(true) else None
        return field.tidy(value)

    def _trials(self, given: Sequence[sp.Expr]) -> Sequence[sp.Expr]:
        if len(given) == 1 and given[0].is_Integer:
            if not 1 <= given[0] <= _MOST_TERMS:
                raise InputError(
                    f"{given[0]} is no number of terms; give one from 1 to {_MOST_TERMS}"
                )
            return family(self.beam, int(given[0]))
        for trial in given:
            for c in (c for c in kinematic(self.beam, self.letter, trial) if not c.holds):
                offer = ", ".join(map(typed, family(self.beam, 2)))
                raise InputError(
                    f"{typed(trial)} is not kinematically admissible: {c.what} at {c.place} is "
                    f"{typed(c.found)}, and must be {typed(c.needed)}; try {offer} and so on"
                )
        return given

    def _strain(self, function: Function) -> Function:
        """The curvature that goes with a positive M, or the axial strain."""
        return -function.derivative().derivative() if self.beam.bends else function.derivative()

    def _rigidity(self, element: Any) -> Function:
        stiffness = element.stiffness["M" if self.beam.bends else "N"]
        if stiffness.law is None:
            return Polynomial([stiffness.value])
        if not stiffness.law.is_polynomial(X):
            raise InputError(
                f"the stiffness of {element.name} is no polynomial in x; give it as one for ritz"
            )
        return polynomial_in(self.field, stiffness.law, X)

    def _stiffness(self, i: int, k: int) -> Number:
        beam, total = self.beam, self.field.zero
        for element, shapes in self._shapes.items():
            total += definite(
                self._rigidity(element) * self._strain(shapes[i]) * self._strain(shapes[k]),
                self.field.zero,
                element.length,
            )
        for reaction, order, share in beam.restraints():
            if reaction.spring is not None:
                a, b = (
                    share * beam.at(self.trials[n], beam.nodes[reaction.node], order)
                    for n in (i, k)
                )
                total += reaction.spring.stiffness * a * b
        return total

    def _work(self, loading: Loading, i: int) -> Number:
        """Of some loads on one trial function."""
        beam, total = self.beam, self.field.zero
        for node, forces in loading.nodal.items():
            total += sum(forces.get(n, 0) * beam.direction[n] for n in (0, 1)) * beam.at(
                self.trials[i], beam.nodes[node]
            )
            total -= (
                forces.get(5, 0) * beam.at(self.trials[i], beam.nodes[node], 1) if beam.bends else 0
            )
        for element, shapes in self._shapes.items():
            moved = {1: -shapes[i], 5: -shapes[i].derivative()} if beam.bends else {0: shapes[i]}
            loads = loading.on_members.get(element.name)
            for n, function in moved.items() if loads else ():
                assert loads is not None
                total += sum(forces.get(n, 0) * function.at(x) for x, forces in loads.points)
                total += sum(
                    definite(s.components[n] * function, s.start, s.end)
                    for s in loads.spreads
                    if s.components[n]
                )
            for strain in loading.strains.get(element.name, ()):
                if (strain.action == "M") == beam.bends:
                    if strain.depth is not None:
                        raise InputError("the depth varies; give one value for ritz")
                    total += definite(
                        self._rigidity(element) * strain.function * self._strain(shapes[i]),
                        strain.start,
                        strain.end,
                    )
        return total

    def more(self) -> dict[str, Any]:
        factors = [source(self.field.tidy(a)) for a in self.factors]
        found = {
            "trials": list(map(source, self.trials)),
            "factors": factors,
            "exact": source(self.inner[0].value),
        }
        return found | {"error": None if self.error is None else source(self.error)}
