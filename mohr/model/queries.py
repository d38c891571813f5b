"""A query as it has been read: the quantities that it adds up, or what it asks about others."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import sympy as sp

from mohr.algebra.field import X
from mohr.model.spaces import is_rotation
from mohr.model.units import FORCE, LENGTH, MOMENT, NUMBER, Dimension

# The special queries whose value is one of the result that they ask about.
ABOUT_ONE_RESULT = ("max", "min", "case", "secondary", "ritz")
STAND_IN = "quantity_"  # how the symbols begin that stand for results in a formula


@dataclass(frozen=True)
class Quantity:
    """One result at one place, such as uy(C) or M(AB, l/2)."""

    kind: str  # "motion", "reaction", "action" or "energy"
    name: str
    component: int = 0
    node: str | None = None
    member: str | None = None
    position: sp.Expr | None = None
    end: int | None = None  # 0 or 1, where an end node stands for the position

    @property
    def dimension(self) -> Dimension:
        if self.kind == "energy":
            return MOMENT
        if self.kind == "motion":
            return NUMBER if is_rotation(self.component) else LENGTH
        return MOMENT if is_rotation(self.component) else FORCE


@dataclass(frozen=True)
class Special:
    """A question about other queries, such as their extreme."""

    kind: str
    queries: tuple[Query, ...] = ()
    names: tuple[str, ...] = ()  # of members or load cases
    values: tuple[sp.Expr, ...] = ()  # such as trial functions, or an unknown and its target
    by_size: bool = False  # of an extreme: max(abs(...))


@dataclass(frozen=True)
class Query:
    """A sum of quantities, each with its factor, or else a special question."""

    text: str = field(compare=False)
    parts: tuple[tuple[sp.Expr, Quantity], ...]
    runs: bool = False  # x is the position along a member, so the answer is a function
    # None where symbols or a mixture of quantities leave it open.
    dimension: Dimension | None = field(default=None, compare=False)
    special: Special | None = None  # such a query has no parts

    def within(self) -> Iterator[Query]:
        """Itself, and all that it asks about."""
        yield self
        if self.special:
            for query in self.special.queries:
                yield from query.within()

    def of_kind(self, *kinds: str) -> list[tuple[sp.Expr, Quantity]]:
        """Its parts whose quantities are of these kinds."""
        return [(factor, quantity) for factor, quantity in self.parts if quantity.kind in kinds]

    @property
    def symbols(self) -> set[str]:
        """Those in its factors and positions, and in all that it asks about."""
        if self.special is not None:
            return _symbols_of_special(self.special)
        values = [factor for factor, _ in self.parts]
        values += [part.position for _, part in self.parts if part.position is not None]
        return {symbol.name for value in values for symbol in value.free_symbols}

    @property
    def is_displacement(self) -> bool:
        """Displacements alone, at fixed places."""
        if self.runs or self.special:
            return False
        return all(quantity.kind == "motion" for _, quantity in self.parts)

    @property
    def is_position(self) -> bool:
        """Whether it asks for places on a member."""
        return self.special is not None and self.special.kind == "places"

    @property
    def in_radians(self) -> bool:
        """A rotation, and not a ratio of lengths or a rotation turned into degrees."""
        if self.special is None:
            return self.dimension == NUMBER and all(
                quantity.dimension == NUMBER and factor.is_Rational
                for factor, quantity in self.parts
            )
        if self.special.kind in ABOUT_ONE_RESULT:
            return self.special.queries[0].in_radians
        return self.special.kind != "formula" and self.dimension == NUMBER


def _symbols_of_special(special: Special) -> set[str]:
    names = {symbol.name for value in special.values for symbol in value.free_symbols}
    for query in special.queries:
        names |= query.symbols
    return {name for name in names if name != X.name and not name.startswith(STAND_IN)}
