"""A row as users get it: every number a tidy SymPy expression."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from dataclasses import field as default
from typing import Any

import sympy as sp

from mohr.algebra.field import Field, X
from mohr.algebra.notation.printing import source
from mohr.diagrams import table
from mohr.diagrams.products import Cause, Row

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

    def to_dict(self) -> dict[str, Any]:
        written: dict[str, Any] = {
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
        return written | ({"note": self.note} if self.note else {})


def delta_name(i: int, k: int) -> str:
    return f"δ{i}{k}" if max(i, k) < 10 else f"δ{i},{k}"


def running_variable(field: Field, row: Row) -> sp.Symbol:
    """x, unless the row's own numbers hold an x already."""
    numbers = [row.start, row.end, *(c for f in row.functions or () for c in f)]
    taken = any(
        X.name in number.ring.names(number) for number in numbers if hasattr(number, "ring")
    )
    return sp.Symbol("xi") if taken else X


def published(field: Field, row: Row) -> Term:
    show, variable = field.show, X
    formula, functions = row.formula, ()
    named = dict(row.inputs or {})
    if row.parts:
        named = {n.name: v for n, v in table.inputs(*row.parts, row.end - row.start).items()}
    inputs = {name: show(value) for name, value in named.items()}
    if row.functions:
        variable = running_variable(field, row)
        functions = tuple(field.owned(f.expression(field, variable)) for f in row.functions)
        formula = sp.Mul(*functions)
    assert formula is not None
    apexes = {a: inputs.pop(a.name) for a in (table.ALPHA, table.BETA) if _is_ratio(inputs, a)}
    if apexes:
        formula = sp.factor(formula.xreplace(apexes))
    stiffness = show(row.stiffness.value) if row.stiffness else sp.S.One
    if row.stiffness and row.stiffness.law is not None:
        scale = 1 if row.stiffness.value == 1 else stiffness
        stiffness = scale * field.owned(row.stiffness.law.xreplace({X: variable}))
    parts = row.parts or ()
    return Term(
        row.member,
        show(row.start),
        show(row.end),
        row.action,
        row.source,
        tuple(part.kind for part in parts),
        tuple(part.mirrored for part in parts),
        formula,
        inputs,
        stiffness,
        show(row.contribution),
        row.cause.value if row.cause else BY_QUADRATURE * row.by_quadrature,
        functions,
        variable,
        {n: show(p.apex) for n, p in zip("ik", parts, strict=False) if p.apex is not None},
        row.cause,
        row.by_quadrature,
    )


def _is_ratio(inputs: Mapping[str, sp.Expr], apex: sp.Symbol) -> bool:
    return apex.name in inputs and bool(inputs[apex.name].is_Rational)
