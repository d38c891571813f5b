"""An answered query, with all that reports and checks need to know of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from mohr.algebra.facts import Fact, Ground, grounded
from mohr.algebra.field import Field, Number, X
from mohr.algebra.printing import typed
from mohr.analysis.answers import Answer, answer, superposition
from mohr.analysis.arithmetic import Solved
from mohr.analysis.curves import Stretch, curve
from mohr.analysis.work import with_idle_bars
from mohr.diagrams.terms import Term, published
from mohr.errors import listed
from mohr.model.queries import Query
from mohr.model.units import LENGTH


class Asked(NamedTuple):
    """A query as it was answered: for a curve, on one stretch."""

    query: Query
    answer: Answer
    facts: Sequence[Fact] = ()
    x: Number = None


class Formula(NamedTuple):
    start: sp.Expr
    end: sp.Expr
    value: sp.Expr


def formulas(field: Field, stretches: Sequence[Stretch]) -> list[Formula]:
    return [Formula(field.tidy(s.start), field.tidy(s.end), s.formula) for s in stretches]


def piecewise(pieces: Sequence[Formula], variable: sp.Symbol = X) -> sp.Expr:
    if len(pieces) == 1:
        return pieces[0].value
    cases = [(p.value, sp.Lt(variable, p.end, evaluate=False)) for p in pieces[:-1]]
    return sp.Piecewise(*cases, (pieces[-1].value, True), evaluate=False)


@dataclass
class Finding:
    solved: Solved
    name: str
    query: Query
    asked: list[Asked]
    facts: Sequence[Fact]  # the conditions under which its formula holds
    stretches: Sequence[Stretch] = ()

    @staticmethod
    def of(solved: Solved, name: str, query: Query) -> Finding:
        with solved.field.scope():
            facts = solved.field.facts
            if not query.runs:
                return Finding(
                    solved, name, query, [Asked(query, answer(*solved, query), facts)], facts
                )
            stretches = curve(*solved, query)
            asked = [Asked(query, s.answer, s.facts, s.x) for s in stretches]
            return Finding(solved, name, query, asked, facts, stretches)

    @cached_property
    def pieces(self) -> list[Formula]:
        return formulas(self.solved.field, self.stretches)

    @cached_property
    def value(self) -> sp.Expr:
        if self.stretches:
            return piecewise(self.pieces)
        return self.solved.field.tidy(self.asked[0].answer.value)

    @cached_property
    def number(self) -> float | None:
        field = self.solved.field
        if self.stretches and X.name in field.values:
            ends = field.number(self.pieces[-1].end)
            if ends is not None and not 0 <= float(field.values[X.name]) <= ends * (1 + 1e-12):
                return None
        return field.number(self.value)

    def terms_of(self, asked: Asked) -> list[Term]:
        field, found = self.solved.field, asked.answer
        if self.stretches and not field.exact:
            return []  # a fitted curve has rows only at single positions
        with field.scope(asked.facts):
            rows = found.rows
            if found.virtual is not None:
                rows = with_idle_bars(rows, self.solved.response.final, found.virtual)
            return [published(field, row) for row in rows]

    def statics_of(self, asked: Asked) -> list[Term]:
        field = self.solved.field
        if self.stretches and not field.exact:
            return []
        with field.scope(asked.facts):
            return [
                published(field, row) for row in superposition(*self.solved, self.query, asked.x)
            ]

    def _labelled(self, groups: list[list[Term]]) -> list[Term]:
        if len(groups) == 1:
            return groups[0]
        text = self.solved.field.text
        return [
            replace(
                term, note=f"for x from {text(s.start)} to {text(s.end)}; {term.note}".rstrip("; ")
            )
            for s, terms in zip(self.stretches, groups, strict=True)
            for term in terms
        ]

    @cached_property
    def terms(self) -> list[Term]:
        return self._labelled([self.terms_of(asked) for asked in self.asked])

    @cached_property
    def statics(self) -> list[Term]:
        return self._labelled([self.statics_of(asked) for asked in self.asked])

    @property
    def unit(self) -> str:
        units, dimension = self.solved.structure.values.units, self.query.dimension
        if units is None or dimension is None:
            return ""
        return "rad" if self.query.in_radians else units.label(dimension)

    @property
    def as_deflection(self) -> tuple[float, str] | None:
        """The number in the unit that [units] names for deflections."""
        units = self.solved.structure.values.units
        if (
            units
            and units.deflection
            and self.query.dimension == LENGTH
            and self.number is not None
        ):
            return self.number * float(units.per(units.deflection, LENGTH)), units.deflection
        return None


def notes(solved: Solved, facts: Iterable[Fact], digits: int = 6) -> list[str]:
    """What a reader must know to trust the answers."""
    structure, field = solved.structure, solved.field
    found: list[str] = []
    beams = [member for member in structure.members.values() if member.kind == "beam"]
    for action, strain, key in (
        ("N", "Axial", "EA"),
        ("V" if structure.plane else "Vy", "Shear", "GAs"),
    ):
        if names := [m.name for m in beams if action not in m.stiffness and action not in m.rigid]:
            where = "the beams" if len(names) == len(beams) else listed(names)
            found.append(f"{strain} deformation is neglected in {where} (no {key}).")
    if rigid := [m.name for m in structure.members.values() if m.rigid]:
        found.append(f"Taken as rigid where so stated: {listed(rigid)}.")
    if solved.method.primary.unstrained:
        found.append(
            "Axial forces that rigidity leaves open are the limit of one common, growing EA."
        )
    for case, factor in structure.factors.items():
        found.append(f"The load case {case} has the factor {typed(factor)}.")
    if structure.assumptions:
        found.append(f"Assumed: {listed(dict.fromkeys(a.text for a in structure.assumptions))}.")
    found += structure.remarks
    with field.scope(facts):
        found += provisos(field, field.facts)
    return [*found, *filter(None, [conditioning_warning(solved, digits)])]


def provisos(field: Field, facts: Sequence[Fact]) -> Iterator[str]:
    """How far formulas that rest on [values] hold for other values."""
    if pinned := sorted(set(grounded(facts, Ground.PINNED))):
        yield f"The formulas hold only for the given {listed(pinned)}."
    orders = [f"{field.text(value)} ≥ 0" for value in grounded(facts, Ground.VALUES)]
    orders += [f"{field.text(value)} = 0" for value in grounded(facts, Ground.ZERO)]
    if orders:
        yield f"The formulas hold while {listed(dict.fromkeys(orders))}, as at the given values."


def conditioning_warning(solved: Solved, digits: int = 6) -> str:
    reliable = solved.reliable_digits
    if reliable is None or reliable >= digits:
        return ""
    return (
        f"The equations are ill-conditioned: only about {reliable} digits can be trusted. Set "
        'arithmetic = "exact" under [solve], or look for a near mechanism or extreme stiffnesses.'
    )
