"""The conditions under which a formula was derived, and outside which it may be false."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal, TypeAlias, cast, overload

import sympy as sp

from mohr.algebra.number import Number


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


# What a fact is about: a symbol's name if PINNED, a formula and a length if ALONG, nothing if
# CHOSEN, and on every other ground a number.
Subject: TypeAlias = Number | str | tuple[sp.Expr, sp.Expr] | None
_OfNumbers: TypeAlias = Literal[
    Ground.ASSUMED, Ground.VALUES, Ground.TAKEN, Ground.ZERO, Ground.NONZERO
]


@dataclass(frozen=True, eq=False)
class Fact:
    """One condition of a formula."""

    value: Subject
    ground: Ground = Ground.ASSUMED
    broken: str = ""  # what is wrong with a model in which the value is negative

    @property
    def number(self) -> Number:
        """The value of a fact whose ground is about a number."""
        assert self.ground not in (Ground.PINNED, Ground.CHOSEN, Ground.ALONG)
        return cast("Number", self.value)


@overload
def grounded(facts: Iterable[Fact], ground: Literal[Ground.PINNED], /) -> list[str]: ...


@overload
def grounded(facts: Iterable[Fact], /, *grounds: _OfNumbers) -> list[Number]: ...


@overload
def grounded(facts: Iterable[Fact], /, *grounds: Ground) -> Sequence[Subject]: ...


def grounded(facts: Iterable[Fact], /, *grounds: Ground) -> Sequence[Subject]:
    """The values of the facts on these grounds."""
    return [fact.value for fact in facts if fact.ground in grounds]
