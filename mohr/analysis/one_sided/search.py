"""Finds the state that its signs prove, or proves that there is none.

It starts from a guess in floats, which is nearly always right. From there it follows the
least-index criss-cross rule in the model's own arithmetic, which ends on any convex problem.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TypeAlias

from mohr.algebra.exact.field import ExactField
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.loading import loading_of
from mohr.analysis.one_sided.proofs import Proof, grip, gripping, proofs, with_idle
from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.analysis.statics import statics_of
from mohr.errors import InputError, MechanismError, MohrError, OrderError, listed
from mohr.model.parts import OneSided, Structure

Idle: TypeAlias = frozenset[OneSided]
_STAND_INS = 3  # sets of numbers for open symbols; where a grip is zero, the states differ
_FIRST_SPREAD = 0.25  # the first set keeps near one, and each further set spreads wider


def _called(structure: Structure, part: OneSided) -> str:
    """How a message names the part."""
    if part.is_support:
        return f"the support at {part.name}"
    if structure.members[part.name].takes > 0:
        return f"the cable {part.name}"
    return f"the gap of {part.name}"


def _points(structure: Structure) -> Iterator[dict[str, float]]:
    """Numbers to guess at: the given values, or several sets of stand-ins for open symbols."""
    names = structure.values.roles.keys()
    given = structure.symbols.values
    if names <= given.keys():
        yield stand_ins(names, [], given)
        return
    statics = statics_of(structure, ExactField(structure.symbols))
    loading_of(statics, structure.loads)
    for seed in range(_STAND_INS):
        yield stand_ins(names, conditions(statics.field), given, seed, spread=_FIRST_SPREAD + seed)


def _guesses(structure: Structure) -> Iterator[Idle]:
    """States to start from, one for each set of numbers."""
    from mohr.analysis.one_sided.guess import guess_idle  # loads NumPy

    try:
        for point in _points(structure):
            yield guess_idle(structure, point)
    except (MohrError, ArithmeticError, ValueError):  # solving it names the cause
        yield frozenset()


def _sign_of_grip(state: State, part: OneSided) -> int:
    field = state.statics.field
    value = grip(state, part)
    if field.is_zero(value, state.largest_force()):
        return 0
    return field.order(value, field.zero)


def _is_determinate(solved: Solved, part: OneSided) -> bool:
    """Whether no self-stress has a grip in the part."""
    units = solved.method.primary.units
    return all(solved.field.is_zero(grip(unit, part), unit.largest_force()) for unit in units)


def _exchanges(parts: list[OneSided], wrong: OneSided, other: OneSided) -> list[set[OneSided]]:
    """Both change sides. The least-index rule first tries the other alone, if it is the later."""
    if parts.index(other) > parts.index(wrong):
        return [{other}, {wrong, other}]
    return [{wrong, other}]


def _cannot_stand(solved: Solved, wrong: OneSided, hindering: list[OneSided]) -> MechanismError:
    """The refusal where equilibrium needs a force of the wrong sign in a part."""
    structure = solved.structure
    if wrong.is_support:
        fate = "pull, so it lifts off"
        remedy = "hold the structure down, or remove lift_off"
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
    if not wrong.acts:
        yield from _to_take_up(solved, wrong.part)
    elif _is_determinate(solved, wrong.part):
        yield from _to_replace(solved, wrong.part)
    else:
        yield {wrong.part}


def _to_take_up(solved: Solved, part: OneSided) -> Iterator[set[OneSided]]:
    """An idle part has no play left, so it acts. Where that would lock rigid members, the first
    part that it relieves gives way."""
    yield {part}
    parts = solved.structure.one_sided
    gripped = solved.method.respond(gripping(solved.statics, part)).final
    for other in parts:
        if solved.structure.acts(other) and _sign_of_grip(gripped, other) < 0:
            yield from _exchanges(parts, part, other)
            return


def _to_replace(solved: Solved, part: OneSided) -> list[set[OneSided]]:
    """Equilibrium alone gives a part a grip of the wrong sign. Only an idle part can change that,
    so the first that would help takes its place. Without one the structure cannot stand."""
    parts = solved.structure.one_sided
    hindering = []
    for other in parts:
        if solved.structure.acts(other):
            continue
        sign = _sign_of_grip(solved.method.primary.state(gripping(solved.statics, other)), part)
        if sign > 0:
            return _exchanges(parts, part, other)
        if sign < 0:
            hindering.append(other)
    raise _cannot_stand(solved, part, hindering)


class _Search:
    """Goes from state to state, never to one twice, and keeps the refusals that it meets."""

    def __init__(self, structure: Structure, solve: Callable[[Structure], Solved]) -> None:
        self.structure = structure
        self.solve = solve
        self.tried: set[Idle] = set()
        self.refusals: list[MohrError] = []

    def _solved(self, idle: Idle) -> Solved | None:
        """None where this state was tried before, or cannot be solved."""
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
        """Mends the first wrong sign until none is left. None at a dead end."""
        solved = self._solved(idle)
        while solved is not None:
            found = proofs(solved)
            wrong = next((proof for proof in found if proof.sign == -1), None)
            if wrong is None:
                return self._proved(solved, found)
            idle, solved = self._step(idle, _switches(solved, wrong))
        return None

    def _step(self, idle: Idle, switches: Iterator[set[OneSided]]) -> tuple[Idle, Solved | None]:
        """The state after the first of the switches that leads to a new solution."""
        for switched in switches:
            if (solved := self._solved(idle ^ switched)) is not None:
                return idle ^ switched, solved
        return idle, None

    def _proved(self, solved: Solved, found: list[Proof]) -> Solved | None:
        """The solution, unless one of its signs depends on open symbols."""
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
    """The solution in which no grip and no play is negative. `solve` solves a linear structure."""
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
