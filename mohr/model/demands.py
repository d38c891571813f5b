"""What a model demands of its values. Each demand is a condition of every result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum, auto
from functools import partial
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.numeric.evaluate import NoValueError, precisely
from mohr.errors import InputError

# A size that must be zero may miss by this share of its scale, as typed decimals do.
_TOLERANCE = sp.Rational(1, 10**9)


class Must(Enum):
    BE_POSITIVE = auto()
    NOT_BE_NEGATIVE = auto()
    BE_ZERO = auto()


class Demand(NamedTuple):
    size: sp.Expr
    broken: str  # what is wrong with a model that does not keep it
    remedy: str
    must: Must = Must.BE_POSITIVE
    scale: sp.Expr = sp.S.Zero  # of a size that must be zero
    place: str = ""

    @property
    def margin(self) -> sp.Expr:
        """By how much it is kept."""
        if self.must is not Must.BE_ZERO:
            return self.size
        return _TOLERANCE * sp.Abs(self.scale, evaluate=False) - sp.Abs(self.size, evaluate=False)

    @property
    def problem(self) -> str:
        return f"{self.place}: {self.broken}" if self.place else self.broken

    def refusal(self) -> InputError:
        return InputError(f"{self.problem}; {self.remedy}")


def judged(
    demands: Iterable[Demand], sign_of: Callable[[sp.Expr], Any]
) -> Iterator[tuple[Demand, Any]]:
    """Each demand, and whether it is broken: for one set of values, or for each of many rows.

    `sign_of` gives None while a symbol is open. That may be taken to keep an order, but no
    equation.
    """
    for demand in demands:
        sign = sign_of(demand.margin)
        if sign is None:
            yield demand, demand.must is Must.BE_ZERO
        elif demand.must is Must.BE_POSITIVE:
            yield demand, sign != 1
        else:
            yield demand, sign == -1


def _sign_at(numbers: Mapping[str, sp.Expr], size: sp.Expr) -> int | None:
    if size.is_Rational:
        return int(size.p > 0) - int(size.p < 0)
    if any(symbol.name not in numbers for symbol in size.free_symbols):
        return None
    try:
        value = precisely(size, numbers, 8)
    except NoValueError:
        return -1  # what is no real number keeps no demand
    return int(value > 0) - int(value < 0)


def broken_at(demands: Iterable[Demand], numbers: Mapping[str, sp.Expr]) -> list[Demand]:
    """The first at each place, since the others there mostly follow from it."""
    first: dict[str, Demand] = {}
    for demand, is_broken in judged(demands, partial(_sign_at, numbers)):
        if is_broken:
            first.setdefault(demand.place, demand)
    return list(first.values())


def refuse_broken(demands: Iterable[Demand], numbers: Mapping[str, sp.Expr]) -> None:
    if broken := broken_at(demands, numbers):
        raise broken[0].refusal()
