"""A row as users get it: every number a tidy SymPy expression."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from dataclasses import field as default

import sympy as sp

from mohr.algebra.exact.ratio import names_in
from mohr.algebra.field import Field, X
from mohr.algebra.notation.printing import source
from mohr.diagrams import table
from mohr.diagrams.products import Cause, Row, Stiffness

BY_QUADRATURE = "no closed form found: by quadrature"


@dataclass(frozen=True)
class Term:
    """One row of the hand calculation. In a table row, formula(inputs)/stiffness is its share."""

    member: str
    start: sp.Expr
    end: sp.Expr
    action: str
    source: str
    shapes: tuple[str, ...]
    mirrored: tuple[bool, ...]
    formula: sp.Expr
    inputs: Mapping[str, sp.Expr]
    stiffness: sp.Expr
    contribution: sp.Expr
    note: str = ""
    # In an integral row: the two diagrams' functions, and the variable that they run over.
    functions: tuple[sp.Expr, ...] = ()
    variable: sp.Symbol = X
    apexes: Mapping[str, sp.Expr] = default(default_factory=dict)  # of peaks, by "i" and "k"
    cause: Cause | None = None
    by_quadrature: bool = False

    def to_dict(self) -> dict[str, object]:
        """The row for JSON, with its formulas as text that SymPy reads."""
        written: dict[str, object] = {
            "member": self.member,
            "start": source(self.start),
            "end": source(self.end),
            "action": self.action,
            "source": self.source,
            "shapes": list(self.shapes),
            "mirrored": list(self.mirrored),
            "formula": source(self.formula),
            "inputs": {name: source(value) for name, value in self.inputs.items()},
            "stiffness": source(self.stiffness),
            "contribution": source(self.contribution),
        }
        if self.functions:
            written["integrand"] = source(self.formula / self.stiffness)
            written["variable"] = self.variable.name
        if self.note:
            written["note"] = self.note
        return written


def delta_name(i: int, k: int) -> str:
    """δ12, or δ1,12 where an index has two digits."""
    return f"δ{i}{k}" if max(i, k) < 10 else f"δ{i},{k}"


def running_variable(field: Field, row: Row) -> sp.Symbol:
    """x, unless the row's own numbers hold an x already."""
    numbers = [row.start, row.end]
    for function in row.functions or ():
        numbers += function
    is_taken = any(X.name in names_in(number) for number in numbers)
    return sp.Symbol("xi") if is_taken else X


def published(field: Field, row: Row) -> Term:
    """The row with its numbers tidied, and in the user's own symbols."""
    inputs = _inputs(field, row)
    variable = X
    formula = row.formula
    functions: tuple[sp.Expr, ...] = ()
    if row.functions:
        variable = running_variable(field, row)
        functions = tuple(field.owned(f.expression(field, variable)) for f in row.functions)
        formula = sp.Mul(*functions)
    assert formula is not None
    if ratios := _take_apex_ratios(inputs):
        formula = sp.factor(formula.xreplace(ratios))
    parts = row.parts or ()
    return Term(
        member=row.member,
        start=field.show(row.start),
        end=field.show(row.end),
        action=row.action,
        source=row.source,
        shapes=tuple(part.kind for part in parts),
        mirrored=tuple(part.mirrored for part in parts),
        formula=formula,
        inputs=inputs,
        stiffness=_stiffness(field, row.stiffness, variable),
        contribution=field.show(row.contribution),
        note=_note(row),
        functions=functions,
        variable=variable,
        apexes=_apexes(field, row),
        cause=row.cause,
        by_quadrature=row.by_quadrature,
    )


def _inputs(field: Field, row: Row) -> dict[str, sp.Expr]:
    """What each letter of the row's formula stands for."""
    if row.parts:
        letters = table.inputs(*row.parts, row.end - row.start)
        return {letter.name: field.show(value) for letter, value in letters.items()}
    return {name: field.show(value) for name, value in (row.inputs or {}).items()}


def _take_apex_ratios(inputs: dict[str, sp.Expr]) -> dict[sp.Symbol, sp.Expr]:
    """Takes out each apex that is a plain fraction, which a book would put into the formula."""
    ratios = {}
    for apex in (table.ALPHA, table.BETA):
        if apex.name in inputs and inputs[apex.name].is_Rational:
            ratios[apex] = inputs.pop(apex.name)
    return ratios


def _apexes(field: Field, row: Row) -> dict[str, sp.Expr]:
    named = zip("ik", row.parts or (), strict=False)
    return {name: field.show(part.apex) for name, part in named if part.apex is not None}


def _stiffness(field: Field, stiffness: Stiffness | None, variable: sp.Symbol) -> sp.Expr:
    if stiffness is None:
        return sp.S.One
    if stiffness.law is None:
        return field.show(stiffness.value)
    law = field.owned(stiffness.law.xreplace({X: variable}))
    if stiffness.value == field.one:  # a float's 1.0 would stay in the product
        return law
    return field.show(stiffness.value) * law


def _note(row: Row) -> str:
    if row.cause:
        return row.cause.value
    return BY_QUADRATURE if row.by_quadrature else ""
