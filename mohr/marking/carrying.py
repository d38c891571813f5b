"""Carries a person's own values forward, to see which later steps follow rightly from them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from mohr.algebra.calculus.functions import Polynomial
from mohr.algebra.number import ZERO, Number, as_float, from_float
from mohr.analysis.state import State, position_of
from mohr.diagrams.diagram import plus_function
from mohr.errors import MohrError
from mohr.marking.mistakes.diagrams import with_ordinate
from mohr.marking.mistakes.reactions import ways_to_draw
from mohr.marking.replay import Attempt, Redrawn, Replay
from mohr.marking.subjects import StateKey, Subject
from mohr.model.queries import Quantity

Claimed = Sequence[tuple[Subject, float]]


def _forces(claimed: Claimed, key: StateKey, kind: str) -> Iterator[tuple[Quantity, Number]]:
    for subject, value in claimed:
        if subject.state == key and subject.query and len(subject.query.parts) == 1:
            ((factor, quantity),) = subject.query.parts
            if quantity.kind == kind and factor.is_number:
                yield quantity, from_float(value / float(factor))


def _with_ordinates(state: State, claimed: Claimed, key: StateKey) -> State:
    statics = state.statics
    drawn = dict(getattr(state, "drawn", {}))
    for quantity, value in _forces(claimed, key, "action"):
        element, action = statics.elements[quantity.member or ""], quantity.name
        x, change = position_of(element, quantity), value - state.force(quantity)
        diagram = drawn.get((element.name, action), state.diagram(element, action))
        if action[0] != "M":
            drawn[element.name, action] = plus_function(
                diagram, Polynomial([change]), element.length
            )
            continue
        drawn[element.name, action] = with_ordinate(element, diagram, x, change)
        node = element.member.nodes[as_float(x) > 0] if x in (ZERO, element.length) else ""
        beams = [(e, end) for e, end in statics.ends_at.get(node, ()) if e.member.kind == "beam"]
        for other, end in beams if len(beams) == 2 and statics.structure.plane else ():
            if other is not element and not any(
                q.member == other.name for q, _ in _forces(claimed, key, "action")
            ):
                sign = 1 if beams[0][1] != beams[1][1] else -1
                diagram = drawn.get((other.name, action), state.diagram(other, action))
                drawn[other.name, action] = with_ordinate(
                    other, diagram, other.length * end, sign * change
                )
    return Redrawn(getattr(state, "true", state), drawn, state.values)


def _states(replay: Replay, claimed: Claimed, key: StateKey, subject: Subject) -> list[State]:
    state, statics = replay.state(key), replay.statics
    wrong = {
        r.number: value
        for q, value in _forces(claimed, key, "reaction")
        for r in statics.reactions_at[q.node or ""]
        if r.name == q.name
    }
    starts = []
    if wrong:
        # A reaction that is not claimed may have been found from the sum of forces.
        balanced = dict(wrong)
        for name in {statics.reactions[number].name for number in wrong}:
            alike = [r.number for r in statics.reactions if r.name == name]
            if len(rest := [n for n in alike if n not in wrong]) == 1:
                balanced[rest[0]] = sum(
                    (state.values.get(n, ZERO) - wrong.get(n, ZERO) for n in alike), ZERO
                )
        for _, draw in ways_to_draw(replay, state, subject):
            with suppress(MohrError):
                starts += [draw(balanced), draw(wrong)]
    return [_with_ordinates(start, claimed, key) for start in [*starts, Redrawn(state, {}, wrong)]]


def carried(replay: Replay, claimed: Claimed, subject: Subject) -> Iterator[Attempt]:
    """The calculation with these values put in, in each way that it may have gone on."""
    keys = list(dict.fromkeys(s.state for s, _ in claimed if s.state is not None))
    choices = {key: _states(replay, claimed, key, subject) for key in keys}
    known = {s.redundant: value for s, value in claimed if s.redundant in replay.numbers}

    def redundants(found: Any, *_: Any) -> Any:
        return [known.get(number, size) for number, size in zip(replay.numbers, found, strict=True)]

    for n in range(max(map(len, choices.values()), default=1)):
        attempt = Attempt({key: states[min(n, len(states) - 1)] for key, states in choices.items()})
        attempt.sums = {
            s.pair: value - replay.delta(*s.pair, attempt) for s, value in claimed if s.pair
        }
        attempt.redundants = redundants if known else None
        yield attempt
