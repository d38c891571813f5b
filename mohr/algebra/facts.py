"""The conditions under which a formula was derived, and outside which it may be false."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any


class Ground(Enum):
    """What a fact says of its value, and why."""

    ASSUMED = auto()  # not negative, since the model demands it
    VALUES = auto()  # not negative at [values], which is what settled an order
    TAKEN = auto()  # not negative, as a load's symbol is taken to be; no proof rests on it
    ZERO = auto()  # zero at [values]: two places coincide
    NONZERO = auto()  # it was divided by
    PINNED = auto()  # a symbol whose number has gone into the formula
    CHOSEN = auto()  # no value: [values] have decided where an extreme lies
    ALONG = auto()  # a formula in x and a length, over which it is positive


@dataclass(frozen=True, eq=False)
class Fact:
    value: Any
    ground: Ground = Ground.ASSUMED
    broken: str = ""  # what is wrong with a model in which the value is negative


def grounded(facts: Iterable[Fact], *grounds: Ground) -> list[Any]:
    """The values of the facts on these grounds."""
    return [fact.value for fact in facts if fact.ground in grounds]
