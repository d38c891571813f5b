"""The mistakes that people make, one module for each part of the chain."""

from __future__ import annotations

from collections.abc import Iterator

from mohr.marking.mistakes import diagrams, last_steps, problem, reactions, unit_load
from mohr.marking.mistakes.mistake import Mistake
from mohr.marking.replay import Replay, state_keys
from mohr.marking.subjects import Subject


def beyond_the_rows(replay: Replay, subject: Subject) -> Iterator[Mistake]:
    """All but the slips in single products, which `products` finds in the ledger."""
    yield from last_steps.mistakes(replay, subject)
    keys = state_keys(replay, subject)
    if 0 in keys:
        yield from problem.mistakes(replay, subject)
    for key in keys:
        yield from reactions.mistakes(replay, key, subject)
        yield from diagrams.mistakes(replay, key, subject)
    if subject.states and subject.query in keys:
        yield from unit_load.mistakes(replay, subject)
