"""How far a structure can move while no force changes.

A part that acts with no force could as well have play. If some such plays strain nothing, the
displacements are not unique, and their range is that of a linear programme.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import field as default
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Vector, eliminate
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.one_sided.proofs import grip, gripping, proof_of
from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.model.parts import OneSided

_NOISE = 1e-9  # a motion this small beside its terms, or beside the largest play, is rounding


class _Slack(NamedTuple):
    """The play of one part, which may not become negative."""

    size: float
    growth: list[float]  # per unit of each mode


@dataclass
class Play:
    """The free motions of a solved structure. `play_of` finds them."""

    unloaded: list[OneSided]  # the parts that act with no force
    modes: list[Vector]  # the mixes of their plays that strain nothing
    point: dict[str, float] = default(default_factory=dict)  # numbers for the symbols
    slacks: list[_Slack] = default(default_factory=list)  # of the unloaded parts, then the idle

    @cached_property
    def loose(self) -> list[OneSided]:
        """The parts that are taken to act, and could as well have play."""
        pairs = zip(self.unloaded, self.slacks, strict=False)
        return [part for part, slack in pairs if self._most(slack.growth)]

    def reach(self, virtual: State) -> tuple[float, float]:
        """By how much the displacement of this unit state may be less, and more."""
        rates = self.work_in_modes(virtual)
        return self._most([-rate for rate in rates]), self._most(rates)

    def work_in_modes(self, virtual: State) -> list[float]:
        """The displacement on which a state works, in each mode."""
        field = virtual.statics.field
        grips = [grip(virtual, part) for part in self.unloaded]
        found = []
        for mode in self.modes:
            terms = [_number(field, grips[n] * play, self.point) for n, play in mode.items()]
            work = -sum(terms)
            is_noise = abs(work) <= _NOISE * sum(map(abs, terms))
            found.append(0.0 if is_noise else work)
        return found

    def _most(self, rates: Sequence[float]) -> float:
        """The largest that a displacement with these rates grows by, while no play is negative."""
        if not (steepest := max(map(abs, rates), default=0.0)):
            return 0.0
        from scipy.optimize import linprog

        scale = max(slack.size for slack in self.slacks) or 1.0
        found = linprog(
            [-rate / steepest for rate in rates],
            [[-rate for rate in slack.growth] for slack in self.slacks],
            [slack.size / scale for slack in self.slacks],
            bounds=(None, None),
        )
        if not found.success:  # standing still is allowed, so it can only lack a bound
            return math.inf
        return float(-found.fun * steepest * scale) if -found.fun > _NOISE else 0.0


# Every result of a solution asks for its play, so that is kept for as long as the final state.
_FOUND: WeakKeyDictionary[State, Play] = WeakKeyDictionary()


def play_of(solved: Solved) -> Play:
    """It is found once, from the solution's own facts, whichever question asks first."""
    final = solved.response.final
    if final not in _FOUND:
        with solved.field.scope():
            _FOUND[final] = _find_play(solved)
    return _FOUND[final]


def _find_play(solved: Solved) -> Play:
    structure = solved.structure
    units = solved.method.primary.units
    unloaded = [part for part in structure.one_sided if _acts_without_force(solved, part)]
    grips = [
        {n: share for n, unit in enumerate(units) if (share := grip(unit, part))}
        for part in unloaded
    ]
    play = Play(unloaded, eliminate(solved.field, grips, len(units)).null_vectors())
    if play.modes:
        names = structure.values.roles
        play.point = stand_ins(names, conditions(solved.field), solved.field.values)
        play.slacks = _slacks(solved, play)
    return play


def _acts_without_force(solved: Solved, part: OneSided) -> bool:
    if not solved.structure.acts(part):
        return False
    field = solved.field
    if isinstance(field, ExactField):
        force = grip(solved.response.final, part)
        return field.is_zero(force) or field.sign_at_values(force) == 0
    return not proof_of(solved, part).sign


def _slacks(solved: Solved, play: Play) -> list[_Slack]:
    field = solved.field
    slacks = []
    for n in range(len(play.unloaded)):
        growth = [_number(field, mode.get(n, field.zero), play.point) for mode in play.modes]
        slacks.append(_Slack(0.0, growth))
    for part in solved.structure.one_sided:
        if not solved.structure.acts(part):
            virtual = solved.method.primary.state(gripping(solved.statics, part))
            size = _number(field, proof_of(solved, part).value, play.point)
            slacks.append(_Slack(size, play.work_in_modes(virtual)))
    return slacks


def _number(field: Field, value: Number, point: dict[str, float]) -> float:
    """At the point, with stand-ins for any symbol that only a query has."""
    formula = field.tidy(value)
    names = {symbol.name for symbol in formula.free_symbols}
    return real(formula, stand_ins(names, [], point))
