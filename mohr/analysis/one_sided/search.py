"""Finds the state that its signs prove, or proves that there is none.

It starts from a guess in floats, which is nearly always right. From there it follows the
least-index criss-cross rule in the model's own arithmetic, which ends on any convex problem.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, TypeAlias

from mohr.algebra.exact.field import ExactField
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.loading import loading_of
from mohr.analysis.one_sided.proofs import Proof, grip, gripping, largest_force, proofs, with_idle
from mohr.analysis.state import State
from mohr.analysis.statics import Statics
from mohr.errors import InputError, MechanismError, MohrError, OrderError, listed
from mohr.model.parts import OneSided, Structure

if TYPE_CHECKING:
    from mohr.analysis.solving import Solved

Idle: TypeAlias = frozenset[OneSided]
_STAND_INS = 3  # sets of numbers for open symbols; where a grip is zero, the states differ


def _called(structure: Structure, part: OneSided) -> str:
    if part.is_support:
        return f"the support at {part.name}"
    return f"the {'cable' if structure.members[part.name].takes > 0 else 'gap of'} {part.name}"


def _points(structure: Structure) -> Iterator[dict[str, float]]:
    names, given = structure.values.roles.keys(), structure.symbols.values
    if names <= given.keys():
        yield stand_ins(names, [], given)
        return
    statics = Statics(structure, ExactField(structure.symbols))
    loading_of(statics, structure.loads)
    for seed in range(_STAND_INS):
        yield stand_ins(names, conditions(statics.field), given, seed, spread=0.25 + seed)


def _guesses(structure: Structure) -> Iterator[Idle]:
    from mohr.analysis.one_sided.guess import guess_idle

    try:
        for point in _points(structure):
            yield guess_idle(structure, point)
    except (MohrError, ArithmeticError, ValueError):  # solving it names the cause
        yield frozenset()


def _sign_of_grip(state: State, part: OneSided) -> int:
    field, value = state.statics.field, grip(state, part)
    return 0 if field.is_zero(value, largest_force(state)) else field.order(value, field.zero)


def _is_determinate(solved: Solved, part: OneSided) -> bool:
    units = solved.method.primary.units
    return all(solved.field.is_zero(grip(unit, part), largest_force(unit)) for unit in units)


def _exchanges(parts: list[OneSided], wrong: OneSided, other: OneSided) -> list[set[OneSided]]:
    if parts.index(other) > parts.index(wrong):
        return [{other}, {wrong, other}]
    return [{wrong, other}]


def _cannot_stand(solved: Solved, wrong: OneSided, hindering: list[OneSided]) -> MechanismError:
    structure = solved.structure
    if wrong.is_support:
        fate, remedy = "pull, so it lifts off", "hold the structure down, or remove lift_off"
    else:
        is_cable = structure.members[wrong.name].takes > 0
        fate = "push, so it goes slack" if is_cable else "pull, so it opens"
        remedy = "add a member, or make it a plain bar"
    if hindering:
        fate += f", as {listed(_called(structure, part) for part in hindering)} cannot help"
    return MechanismError(
        f"the structure is a mechanism under these loads: for equilibrium "
        f"{_called(structure, wrong)} would have to {fate}; {remedy}"
    )


def _switches(solved: Solved, wrong: Proof) -> Iterator[set[OneSided]]:
    """The parts that may change sides to mend a wrong sign, in the order of the rule."""
    statics, method, part = solved.statics, solved.method, wrong.part
    parts, acts = solved.structure.one_sided, solved.structure.acts
    if not wrong.acts:
        yield {part}
        # It would lock rigid members, so one that it relieves gives way.
        gripped = method.respond(gripping(statics, part)).final
        relieved = (other for other in parts if acts(other) and _sign_of_grip(gripped, other) < 0)
        if (first := next(relieved, None)) is not None:
            yield from _exchanges(parts, part, first)
    elif not _is_determinate(solved, part):
        yield {part}
    else:
        # Equilibrium alone fixes its grip, but for the grips of the idle parts.
        hindering = []
        for other in (other for other in parts if not acts(other)):
            sign = _sign_of_grip(method.primary.state(gripping(statics, other)), part)
            if sign > 0:
                yield from _exchanges(parts, part, other)
                return
            if sign < 0:
                hindering.append(other)
        raise _cannot_stand(solved, part, hindering)


class _Search:
    def __init__(self, structure: Structure, solve: Callable[[Structure], Solved]) -> None:
        self.structure, self.solve = structure, solve
        self.tried: set[Idle] = set()
        self.refusals: list[MohrError] = []

    def _solved(self, idle: Idle) -> Solved | None:
        if idle in self.tried:
            return None
        self.tried.add(idle)
        try:
            return self.solve(with_idle(self.structure, idle))
        except (InputError, MechanismError) as error:
            # That a state on the way cannot stand says nothing about the structure.
            if isinstance(error, InputError) or not idle:
                self.refusals.append(error)
            return None

    def run_from(self, idle: Idle) -> Solved | None:
        solved = self._solved(idle)
        while solved is not None:
            found = proofs(solved)
            if (wrong := next((proof for proof in found if proof.sign == -1), None)) is None:
                return self._proved(solved, found)
            before, switches, solved = idle, _switches(solved, wrong), None
            for switched in switches:
                if (solved := self._solved(idle := before ^ switched)) is not None:
                    break
        return None

    def _proved(self, solved: Solved, found: list[Proof]) -> Solved | None:
        proof = next((proof for proof in found if proof.sign is None), None)
        if proof is not None:
            text = (
                f"whether {_called(self.structure, proof.part)} acts depends on the sign of "
                f"{solved.field.text(proof.value)}; give [values], or add assume under [solve]"
            )
            self.refusals.insert(0, OrderError(text))
            return None
        solved.field.seal()
        return solved


def settled(structure: Structure, solve: Callable[[Structure], Solved]) -> Solved:
    search = _Search(structure, solve)
    for idle in _guesses(structure):
        if (solved := search.run_from(idle)) is not None:
            return solved
    if not search.refusals and (solved := search.run_from(frozenset())) is not None:
        return solved
    if search.refusals:
        raise search.refusals[0]
    raise InputError(
        "floats cannot tell which cables, gaps and supports act; set arithmetic = "
        '"exact" under [solve]'
    )
