"""Reads one value of a model: parsed, converted to the model's units, its symbols noted."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from mohr.algebra.exact_field import angle_symbols
from mohr.algebra.field import X
from mohr.algebra.parse import expression, unitless, units_in
from mohr.algebra.spelling import FUNCTIONS, GREEK
from mohr.errors import InputError, quoted
from mohr.model.units import LENGTH, Dimension, Units, dimension_of

GEOMETRY, LOAD, STIFFNESS = "geometry", "load", "stiffness"
# One symbol by every convention, though the model may have their letters too.
_WHOLE_WORDS = re.compile(r"E[AI].*|G[AIJ].*|[AI][stxyz]|(?:[ad]|alpha|Delta)T|[A-Za-z]\d+")


@dataclass
class Values:
    units: Units | None = None
    dimensions: dict[str, Dimension | None] = field(default_factory=dict, compare=False)
    roles: dict[str, set[str]] = field(default_factory=dict)
    angles: set[str] = field(default_factory=set)
    # Where x stood for the position along a member.
    runs: bool = False

    def plain(self, given: Any, wanted: Dimension | None) -> sp.Expr:
        """The value, leaving no trace of its symbols: for queries and claims."""
        if self.units is None or type(given) is int:
            return unitless(given)
        return self.converted(expression(given, with_units=True), wanted, given)

    def converted(self, value: sp.Expr, wanted: Dimension | None, given: Any) -> sp.Expr:
        assert self.units is not None
        if value.is_number:
            return value
        found = dimension_of(value, {X.name: LENGTH} | self.dimensions)
        stated = units_in(value) or any(self.dimensions.get(s.name) for s in value.free_symbols)
        if stated and wanted is not None and found is not None and found != wanted:
            has, needs = (self.units.label(d) or "no unit" for d in (found, wanted))
            raise InputError(
                f"{quoted(given)} has the dimension of {has}, where {needs} is needed; "
                "correct the unit"
            )
        return self.units.convert(value)

    def read(self, given: Any, wanted: Dimension | None, role: str, along: bool = False) -> sp.Expr:
        """`along` says that x is the position on the member here."""
        value = self.plain(given, wanted)
        if not value.is_Rational:
            self.note(value, role, {X} if along else ())
            self.runs |= along and value.has(X)
        return value

    def note(self, value: sp.Expr, role: str, but: Collection[sp.Symbol] = ()) -> None:
        for symbol in value.free_symbols:
            if symbol not in but:
                self.roles.setdefault(symbol.name, set()).add(role)
        if not (value.is_Symbol or value.is_number):
            for symbol in angle_symbols(value):
                if symbol not in but:
                    self.angles.add(symbol.name)

    def named(self, role: str, only: bool = False) -> frozenset[str]:
        return frozenset(
            name
            for name, roles in self.roles.items()
            if role in roles and not (only and (len(roles) > 1 or name in self.angles))
        )


def run_together(word: str, names: Iterable[str]) -> list[str] | None:
    """The other symbols that this one spells when they are written without a sign, as ql does."""
    if len(word) < 2 or word in FUNCTIONS or word in GREEK or _WHOLE_WORDS.fullmatch(word):
        return None
    known = {name for name in names if name != word}
    splits: dict[int, list[str]] = {0: []}
    for end in range(1, len(word) + 1):
        for start in [start for start in splits if word[start:end] in known]:
            splits.setdefault(end, [*splits[start], word[start:end]])
    return splits.get(len(word))


def refuse_run_together(word: str, names: Iterable[str]) -> None:
    if parts := run_together(word, names):
        raise InputError(
            f"{word} is ambiguous, since the model has {' and '.join(dict.fromkeys(parts))} too; "
            f"write {'*'.join(parts)} for their product, or {'_'.join(parts)} for a new symbol"
        )
