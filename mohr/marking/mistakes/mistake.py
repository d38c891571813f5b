"""One mistake: what to call it, how common it is, and what it does to the calculation."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from mohr.analysis.state import State
from mohr.common.sentences import say
from mohr.marking.replay import Attempt
from mohr.marking.subjects import StateKey


class Mistake(NamedTuple):
    kind: str
    members: tuple[str, ...]
    likelihood: float  # 1 for a wrong sign of one term
    words: Callable[[], str]  # put together only for the few that are reported
    attempt: Callable[[], Attempt]
    is_in_digits: bool = False  # so a figure that is merely near its outcome does not fit


def worded(template: str, **fields: object) -> Callable[[], str]:
    return partial(say, template, **fields)


def in_state(
    key: StateKey,
    kind: str,
    members: tuple[str, ...],
    likelihood: float,
    words: Callable[[], str],
    state: Callable[[], State],
) -> Mistake:
    """A mistake that leaves one state wrong. The load state has the most statics to get wrong."""

    def placed() -> str:
        if not isinstance(key, int):
            return say("in the unit state, {mistake}", mistake=words())
        return say("in state {state}, {mistake}", state=key, mistake=words()) if key else words()

    return Mistake(
        kind,
        members,
        likelihood * (1 if key == 0 else 0.5),
        placed,
        cache(lambda: Attempt({key: state()})),
    )
