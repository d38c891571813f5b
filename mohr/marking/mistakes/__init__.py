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
    # The statics is the same for all later steps that cut the members at the same places.
    places = tuple(q for _, q in subject.query.parts if q.member) if subject.query else ()
    for key in keys:
        if (mark := (key, min(subject.rank, 3), places)) not in replay.kept:
            replay.kept[mark] = [
                *(problem.mistakes(replay, subject) if key == 0 else ()),
                *reactions.mistakes(replay, key, subject),
                *diagrams.mistakes(replay, key, subject),
            ]
        yield from replay.kept[mark]
    if subject.states and subject.query in keys:
        yield from unit_load.mistakes(replay, subject)
