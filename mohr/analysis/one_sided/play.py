"""How far a structure can move while no force changes.

A part that acts with no force could as well have play. If some such plays strain nothing, the
displacements are not unique, and their range is that of a linear programme.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

from mohr.algebra.exact.field import ExactField
from mohr.algebra.linear.elimination import Elimination
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.one_sided.proofs import grip, gripping, proof_of
from mohr.analysis.solving import Solved
from mohr.analysis.state import State
from mohr.model.parts import OneSided

_NOISE = 1e-9


class Play:
    def __init__(self, solved: Solved) -> None:
        self.solved, self.field = solved, solved.field
        structure, units = solved.structure, solved.method.primary.units
        self._unloaded = [
            part for part in structure.one_sided if structure.acts(part) and self._is_unloaded(part)
        ]
        columns = [
            {n: share for n, unit in enumerate(units) if (share := grip(unit, part))}
            for part in self._unloaded
        ]
        # The mixes of their plays that strain nothing.
        self._modes = Elimination(self.field, columns, len(units)).null_vectors()

    def _is_unloaded(self, part: OneSided) -> bool:
        field, force = self.field, grip(self.solved.response.final, part)
        if isinstance(field, ExactField):
            return field.is_zero(force) or field.sign_at_values(force) == 0
        return not proof_of(self.solved, part).sign

    @cached_property
    def _point(self) -> dict[str, float]:
        names = self.solved.structure.values.roles
        return stand_ins(names, conditions(self.field), self.field.values)

    def _number(self, value: Number) -> float:
        formula = self.field.tidy(value)
        point = stand_ins({symbol.name for symbol in formula.free_symbols}, [], self._point)
        return real(formula, point)

    def _work_in_modes(self, virtual: State) -> list[float]:
        """The displacement on which a state works, in each mode."""
        grips = [grip(virtual, part) for part in self._unloaded]
        found = []
        for mode in self._modes:
            terms = [self._number(grips[n] * play) for n, play in mode.items()]
            work = -sum(terms)
            is_noise = abs(work) <= _NOISE * sum(map(abs, terms))
            found.append(0.0 if is_noise else work)
        return found

    @cached_property
    def _plays(self) -> list[tuple[float, list[float]]]:
        """Of the unloaded parts and then of the idle ones: its size, and its growth by mode."""
        solved, structure = self.solved, self.solved.structure
        plays = [
            (0.0, [self._number(mode.get(n, self.field.zero)) for mode in self._modes])
            for n in range(len(self._unloaded))
        ]
        for part in (part for part in structure.one_sided if not structure.acts(part)):
            virtual = solved.method.primary.state(gripping(solved.statics, part))
            plays.append((self._number(proof_of(solved, part).value), self._work_in_modes(virtual)))
        return plays

    def _most(self, rates: Sequence[float]) -> float:
        """The largest that a displacement with these rates grows by, while no play is negative."""
        if not (steepest := max(map(abs, rates), default=0.0)):
            return 0.0
        from scipy.optimize import linprog

        scale = max(size for size, _ in self._plays) or 1.0
        found = linprog(
            [-rate / steepest for rate in rates],
            [[-rate for rate in growth] for _, growth in self._plays],
            [size / scale for size, _ in self._plays],
            bounds=(None, None),
        )
        if not found.success:  # standing still is allowed, so it can only lack a bound
            return math.inf
        return float(-found.fun * steepest * scale) if -found.fun > _NOISE else 0.0

    @cached_property
    def loose(self) -> list[OneSided]:
        """The parts that are taken to act, and could as well have play."""
        if not self._modes:
            return []
        pairs = zip(self._unloaded, self._plays, strict=False)
        return [part for part, (_, growth) in pairs if self._most(growth)]

    def reach(self, virtual: State) -> tuple[float, float]:
        """By how much the displacement of this unit state may be less, and more."""
        rates = self._work_in_modes(virtual)
        return self._most([-rate for rate in rates]), self._most(rates)
