"""What a model demands of its values. Each demand is a condition of every result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum, auto
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, overload

import sympy as sp

from mohr.algebra.numeric.evaluate import NoValueError, precisely
from mohr.errors import NOWHERE, InputError, Place

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# A size that must be zero may miss by this share of its scale, as typed decimals do.
_TOLERANCE = sp.Rational(1, 10**9)
_DIGITS = 8  # to which a size is worked out, which is plenty for its sign


class Must(Enum):
    """What is demanded of a size."""

    BE_POSITIVE = auto()
    NOT_BE_NEGATIVE = auto()
    BE_ZERO = auto()


class Demand(NamedTuple):
    """A size that must keep its sign, with the words of the refusal if it does not."""

    size: sp.Expr
    broken: str  # what is wrong with a model that does not keep it
    remedy: str
    must: Must = Must.BE_POSITIVE
    scale: sp.Expr = sp.S.Zero  # of a size that must be zero
    place: Place = NOWHERE

    @property
    def margin(self) -> sp.Expr:
        """By how much it is kept."""
        if self.must is not Must.BE_ZERO:
            return self.size
        return _TOLERANCE * sp.Abs(self.scale, evaluate=False) - sp.Abs(self.size, evaluate=False)

    @property
    def problem(self) -> str:
        """What is wrong, and where."""
        return f"{self.place}: {self.broken}" if self.place.words else self.broken

    def refusal(self) -> InputError:
        error = InputError(f"{self.broken}; {self.remedy}")
        error.put_in(self.place)
        return error


@overload
def judged(
    demands: Iterable[Demand], sign_of: Callable[[sp.Expr], int | None]
) -> Iterator[tuple[Demand, bool]]: ...


@overload
def judged(
    demands: Iterable[Demand], sign_of: Callable[[sp.Expr], NDArray[np.float64] | None]
) -> Iterator[tuple[Demand, NDArray[np.bool_] | bool]]: ...


def judged(
    demands: Iterable[Demand], sign_of: Callable[[sp.Expr], NDArray[np.float64] | int | None]
) -> Iterator[tuple[Demand, NDArray[np.bool_] | bool]]:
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
        return int(sp.sign(size))
    if any(symbol.name not in numbers for symbol in size.free_symbols):
        return None
    try:
        value = precisely(size, numbers, _DIGITS)
    except NoValueError:
        return -1  # what is no real number keeps no demand
    if not value:
        return 0
    return 1 if value > 0 else -1


def broken_at(demands: Iterable[Demand], numbers: Mapping[str, sp.Expr]) -> list[Demand]:
    """The first at each place, since the others there mostly follow from it."""
    first: dict[Place, Demand] = {}
    for demand, is_broken in judged(demands, partial(_sign_at, numbers)):
        if is_broken:
            first.setdefault(demand.place, demand)
    return list(first.values())


def refuse_broken(demands: Iterable[Demand], numbers: Mapping[str, sp.Expr]) -> None:
    """Refuses the first demand that these numbers break."""
    if broken := broken_at(demands, numbers):
        raise broken[0].refusal()
