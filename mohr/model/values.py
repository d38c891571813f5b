"""Reads one value of a model: parsed, converted to the model's units, its symbols noted."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from mohr.algebra.exact.field import angle_symbols
from mohr.algebra.field import X
from mohr.algebra.notation.parse import expression, is_angle, unitless, units_in
from mohr.algebra.notation.spelling import FUNCTIONS, GREEK
from mohr.errors import InputError, quoted
from mohr.model.units import LENGTH, NUMBER, TEMPERATURE, Dimension, Units, dimension_of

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
    given_as_angles: set[str] = field(default_factory=set, compare=False)  # under [values]
    # Each value that holds a symbol, with the dimension that it must have.
    uses: list[tuple[Any, Dimension]] = field(default_factory=list, compare=False)

    def plain(self, given: Any, wanted: Dimension | None) -> sp.Expr:
        """The value, leaving no trace of its symbols: for queries and claims."""
        if type(given) is int:
            return unitless(given)
        if self.units is None:
            value = unitless(given)
        else:
            value = self.converted(expression(given, with_units=True), wanted, given)
        if wanted not in (None, NUMBER) and is_angle(given, bool(self.units), self.given_as_angles):
            remedy = (
                'write "30 K", or the bare number'
                if wanted == TEMPERATURE
                else (
                    "give a length; on an arc, the radius times the angle"
                    if wanted == LENGTH
                    else "correct the unit"
                )
            )
            raise InputError(f"{quoted(given)} is an angle, and none belongs here; {remedy}")
        return value

    def number(self, name: str, given: Any) -> sp.Expr:
        """A symbol's value. The unit that it has is noted as the symbol's."""
        value = self.plain(given, None)
        if value.free_symbols:
            raise InputError(f"{quoted(given)} holds a symbol; give a number")
        self.dimensions.pop(name, None)
        self.given_as_angles.discard(name)
        if is_angle(given, bool(self.units)):
            self.given_as_angles.add(name)
        elif self.units and units_in(stated := expression(given, with_units=True)):
            self.dimensions[name] = dimension_of(stated, {})
        return value

    def refuse_misfit(
        self, given: Mapping[str, Any], more: Iterable[tuple[Any, Dimension]]
    ) -> None:
        """Whether symbols could have values in these units, wherever they are used."""
        trial = replace(
            self, dimensions=dict(self.dimensions), given_as_angles=set(self.given_as_angles)
        )
        for name, value in given.items():
            trial.number(name, value)
        for value, wanted in (*self.uses, *more):
            trial.plain(value, wanted)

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
            self.uses += [] if wanted is None else [(given, wanted)]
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
