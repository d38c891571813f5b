"""The hand calculation in floats, so that any step can be changed and carried to the end."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from mohr.algebra.calculus.functions import Function, Piece, definite
from mohr.algebra.linear.elimination import Vector
from mohr.algebra.number import as_float
from mohr.algebra.numeric.field import floats_at
from mohr.analysis.element import Element
from mohr.analysis.solved import Solved
from mohr.analysis.solving import solve_in
from mohr.analysis.state import State
from mohr.analysis.work import member_rows, support_rows
from mohr.diagrams.diagram import Diagram, overlay
from mohr.diagrams.products import by_integration
from mohr.errors import MohrError
from mohr.marking.ledger import working_redundants
from mohr.marking.subjects import StateKey, Subject, state_of
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.questions.working import work_out


class Redrawn(State):
    """A state as a person has it: some of its diagrams or reactions are not the true ones."""

    def __init__(
        self, true: State, drawn: Mapping[tuple[str, str], Diagram], reactions: Vector | None = None
    ) -> None:
        super().__init__(true.statics, true.values | (reactions or {}), true.spans, true.loading)
        self.true, self.drawn = true, drawn
        self.changed = [true.statics.elements[name] for name in dict.fromkeys(n for n, _ in drawn)]

    def elements(self) -> list[Element]:
        return list(dict.fromkeys([*self.true.elements(), *self.changed]))

    def diagram(self, element: Element, action: str) -> Diagram:
        drawn = self.drawn.get((element.name, action))
        return self.true.diagram(element, action) if drawn is None else drawn


def mapped(diagram: Diagram, change: Callable[[Function], Function]) -> Diagram:
    return [Piece(start, end, change(function)) for start, end, function in diagram]


@dataclass
class Attempt:
    """How a calculation departs from the true one."""

    states: dict[StateKey, State] = field(default_factory=dict)
    # Added to sums, by the ledger's places. () and (i,) concern the step that is `about`.
    sums: dict[tuple[int, ...], float] = field(default_factory=dict)
    redundants: Callable[[Any, Any, Any], Any] | None = None  # from X, δik and δi0 to those used
    other: Callable[[], Solved] | None = None  # the problem that was solved in its place
    about: str = ""
    last: Callable[[float], float] | None = None  # what became of that step's value

    def __add__(self, more: Attempt) -> Attempt:
        sums = {p: self.sums.get(p, 0) + more.sums.get(p, 0) for p in self.sums | more.sums}
        return Attempt(
            self.states | more.states,
            sums,
            more.redundants or self.redundants,
            more.other or self.other,
            more.about or self.about,
            more.last or self.last,
        )


def _solved(matrix: Any, loads: Any) -> Any:
    """Most hand calculations have one or two redundants, for which NumPy's call costs the most."""
    if len(loads) == 2:
        ((a, b), (_, d)), (p, q) = matrix.tolist(), loads.tolist()
        return np.array([(b * q - d * p) / (a * d - b * b), (b * p - a * q) / (a * d - b * b)])
    return np.linalg.solve(matrix, -loads) if len(loads) > 2 else -loads / matrix.ravel()


class Replay:
    """At one set of numbers for the symbols."""

    def __init__(self, solved: Solved, point: Mapping[str, float]) -> None:
        primary = solved.method.primary
        self.point, self.numbers = point, working_redundants(solved)
        self.structure = replace(
            solved.structure,
            redundants=tuple(primary.query(n) for n in range(primary.degree)),
            symmetry=False,
            assumptions=(),
        )
        self.solved = self.solve(self.structure) if solved.field.exact else solved
        self.statics, self.field = self.solved.statics, self.solved.field
        self._states: dict[StateKey, State] = {}
        self._works: dict[tuple[State, State], dict[object, float]] = {}
        self.kept: dict[object, Any] = {}  # mistakes that several claims share
        self._shares: dict[tuple[State, str], float] = {}
        self._true: dict[str, float] = {}
        self._equations = self.equations(Attempt(), True)

    def solve(self, structure: Structure) -> Solved:
        return solve_in(structure, floats_at(structure.symbols, self.point))

    def state(self, key: StateKey, attempt: Attempt | None = None) -> State:
        if attempt is not None and attempt.states and key in attempt.states:
            return attempt.states[key]
        if key not in self._states:
            self._states[key] = state_of(self.solved, key)
        return self._states[key]

    def _on_member(self, element: Element, real: State, virtual: State) -> float:
        if not element.uniform or element.springs or element.name in real.loading.strains:
            return sum(
                as_float(row.contribution)
                for row in member_rows(element, real, virtual, by_integration)
            )
        work = 0.0
        for action, stiffness in element.stiffness.items():
            if (unit := virtual.diagram(element, action)) and (
                own := real.diagram(element, action)
            ):
                pieces = overlay(self.field, own, unit)
                work += sum(
                    as_float(definite(p.value * q.value, a, b))
                    for a, b, p, q in pieces
                    if p.value and q.value
                ) / as_float(stiffness.value)
        return work

    def _parts(self, real: State, virtual: State) -> dict[object, float]:
        """The work by member, and under None that of the supports."""
        if (real, virtual) not in self._works:
            true = [
                state.true if isinstance(state, Redrawn) else state for state in (real, virtual)
            ]
            parts, changed = dict[object, float](), virtual.elements()
            if true != [real, virtual]:
                parts |= self._parts(*true)
                changed = [e for state in (real, virtual) for e in getattr(state, "changed", ())]
            parts |= {
                element: self._on_member(element, real, virtual)
                for element in dict.fromkeys(changed)
            }
            held = (
                r
                for r in self.statics.reactions
                if r.number in virtual.values and (r.spring or real.loading.settlements)
            )
            parts[None] = sum(
                as_float(row.contribution) for r in held for row in support_rows(r, real, virtual)
            )
            self._works[real, virtual] = parts
        return self._works[real, virtual]

    def _work(self, real: State, virtual: State) -> float:
        return sum(self._parts(real, virtual).values())

    def delta(self, i: int, k: int, attempt: Attempt) -> float:
        work = self._work(self.state(k, attempt), self.state(i, attempt))
        return work + attempt.sums.get((i, k) if i <= k or not k else (k, i), 0)

    def equations(self, attempt: Attempt, anew: bool = False) -> tuple[Any, Any, Any]:
        """δik, δi0 and the redundants that follow from them."""
        numbers = self.numbers
        if not (anew or (numbers and (attempt.states or any(len(p) == 2 for p in attempt.sums)))):
            return self._equations
        if anew or attempt.states:
            matrix = np.array(
                [[self.delta(min(i, k), max(i, k), attempt) for k in numbers] for i in numbers]
            )
            loads = np.array([self.delta(i, 0, attempt) for i in numbers])
        else:
            matrix, loads = self._equations[0].copy(), self._equations[1].copy()
            for place, change in attempt.sums.items():
                if len(place) == 2 and place[0] in numbers and place[1] in (0, *numbers):
                    i, *other = (numbers.index(n) for n in place if n)
                    for k in other:
                        matrix[i, k] = matrix[k, i] = matrix[i, k] + change
                    loads[i] += 0 if other else change
        return matrix, loads, _solved(matrix, loads)

    def shares(self, subject: Subject, attempt: Attempt) -> list[float]:
        """What the load state, and a unit of each redundant, add to a final result."""
        query = subject.query
        assert query is not None
        virtual = self.state(query, attempt) if subject.states else None
        found = []
        for number in (0, *self.numbers):
            state = self.state(number, attempt)
            if (state, subject.name) not in self._shares:
                self._shares[state, subject.name] = as_float(state.forces(query))
            found.append(
                self._shares[state, subject.name] + (self._work(state, virtual) if virtual else 0)
            )
        return found

    def _value(self, subject: Subject, attempt: Attempt) -> float:
        query, own = subject.query, attempt.sums if attempt.about == subject.name else {}
        if attempt.other is not None:
            if query is None or (
                subject.state is not None and (self.numbers or subject.state != 0)
            ):
                return math.nan
            return as_float(work_out(*attempt.other(), query).value)
        if query is None:
            assert subject.pair is not None
            return self.delta(*subject.pair, attempt)
        if subject.state is not None:
            return as_float(self.state(subject.state, attempt).forces(query))
        matrix, loads, used = self.equations(attempt)
        if attempt.redundants is not None:
            used = attempt.redundants(used, matrix, loads)
        value, *shares = self.shares(subject, attempt)
        value += own.get((), 0)
        for number, share, size, true in zip(
            self.numbers, shares, used, self._equations[2], strict=True
        ):
            value += share * size + own.get((number,), 0) * (size - true)
        return float(value)

    def values(self, subject: Subject, truth: float, changes: Mapping[tuple[int, ...], Any]) -> Any:
        """As `value`, for many attempts that only add to sums: by place, an array of what each
        adds."""
        numbers, (matrix, loads, true) = self.numbers, self._equations
        found = truth + changes.get(subject.pair or (), 0)
        if subject.pair is not None or not any(len(place) == 2 for place in changes):
            return found
        count = len(next(iter(changes.values())))
        matrices, right = np.tile(matrix, (count, 1, 1)), np.tile(loads, (count, 1))
        shares = np.tile(self.shares(subject, Attempt())[1:], (count, 1))
        for place, change in changes.items():
            where = [numbers.index(n) for n in place if n]
            if len(where) == 2:
                matrices[:, where[0], where[1]] += change
                matrices[:, where[1], where[0]] = matrices[:, where[0], where[1]]
            elif where:
                (right if len(place) == 2 else shares)[:, where[0]] += change
        singular = abs(np.linalg.det(matrices / abs(matrix).max())) <= 1e-13 * abs(
            np.linalg.det(matrix / abs(matrix).max())
        )
        matrices[singular] = matrix
        moved = np.linalg.solve(matrices, -right[..., None])[..., 0] - true
        return np.where(singular, np.nan, found + (shares * moved).sum(axis=1))

    def value(self, subject: Subject, truth: float, attempt: Attempt) -> float:
        """The step as this attempt has it; NaN where it has none."""
        try:
            if subject.name not in self._true:
                self._true[subject.name] = self._value(subject, Attempt())
            value = self._value(subject, attempt)
            # The truth may hold what is not replayed, such as an energy.
            if attempt.other is None and abs(truth - self._true[subject.name]) > 1e-11 * abs(truth):
                value += truth - self._true[subject.name]
            return attempt.last(value) if attempt.last and attempt.about == subject.name else value
        except (MohrError, ArithmeticError, np.linalg.LinAlgError):
            return math.nan


def state_keys(replay: Replay, subject: Subject) -> list[StateKey]:
    """The states that a step rests on."""
    if subject.state is not None:
        return [subject.state]
    if subject.pair is not None:
        return list(dict.fromkeys(subject.pair[::-1]))
    if (
        not isinstance(subject.query, Query)
        or subject.query.of_kind("energy")
        or not subject.query.parts
    ):
        return []
    return [0, *replay.numbers, *([subject.query] if subject.states else [])]
