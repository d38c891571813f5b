"""A formula on arrays of values, and the rows in which it does not hold."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import sympy as sp

from mohr.algebra.arrays import on_arrays
from mohr.algebra.field import X
from mohr.algebra.printing import typed
from mohr.algebra.spelling import spelt
from mohr.analysis.findings import Finding
from mohr.errors import InputError, listed, unknown
from mohr.model.parts import Structure

Columns = Mapping[str, Any]


def _below(value: sp.Expr, columns: Columns, strict: bool) -> Any:
    """Where a sum is negative, or if `strict` not clearly positive. NaN counts as below."""
    if value.is_Symbol:
        column = columns[value.name]
        return False if np.min(column, initial=1) > 0 else ~np.greater(column, 0)
    parts = [on_arrays(term, columns) for term in sp.Add.make_args(value)]
    noise = 1e-12 * sum(map(abs, parts))
    return ~np.greater(sum(parts), noise) if strict else ~np.greater_equal(sum(parts), -noise)


def broken_rules(structure: Structure, columns: Columns) -> Iterator[tuple[str, Any]]:
    """What the model itself demands of its symbols, and the rows that break it."""
    for name in sorted((structure.values.roles.keys() - structure.symbols.loads) & columns.keys()):
        yield f"{name} is not positive", _below(sp.Symbol(name), columns, True)
        if name in structure.symbols.angles:
            yield f"{name} is no acute angle in radians", np.greater_equal(columns[name], np.pi / 2)
    for assumption in structure.assumptions:
        if all(symbol.name in columns for symbol in assumption.excess.free_symbols):
            yield (
                f"the assumption {assumption.text} is broken",
                _below(assumption.excess, columns, assumption.strict),
            )


def beyond_formula(finding: Finding, columns: Columns) -> Iterator[tuple[str, Any]]:
    """Where this one formula may not hold, though the model may still have an answer."""
    field, structure = finding.solved.field, finding.solved.structure
    facts = field.facts if finding.query.runs else finding.asked[0].facts
    needs = [(field.tidy(fact), False) for fact in facts] + [
        (field.tidy(v), True) for v in field.settled
    ]
    if finding.query.runs:
        needs += [(X, False), (finding.pieces[-1].end - X, False)]
    if not structure.linear:
        signs = {
            name: -1 if field.values.get(name, 1) < 0 else 1 for name in structure.symbols.loads
        }
        needs += [(sign * sp.Symbol(name), False) for name, sign in signs.items()]
    equations = finding.solved.method.primary.equations
    # A pivot that vanishes is a mechanism, or a member of no length.
    pivots = {
        repr(p): p
        for row, column in equations.pivots
        if hasattr(p := equations.rows[row][column], "ring")
    }
    sums = {a for p in pivots.values() for a in field.tidy(p).atoms(sp.Add) if a.free_symbols}
    for value, strict in dict.fromkeys(needs):
        if all(symbol.name in columns for symbol in value.free_symbols):
            below = (
                np.less(columns[value.name], 0)
                if value.is_Symbol and not strict
                else _below(value, columns, strict)
            )
            yield f"{typed(value)} is {'not positive' if strict else 'negative'}", below
    for name in sorted(field.pinned):
        yield (
            f"{name} is not that of the quadrature",
            np.not_equal(columns[name], float(field.values[name])),
        )
    for value in sums:
        if all(symbol.name in columns for symbol in value.free_symbols):
            yield (
                f"{typed(value)} is zero",
                _below(value, columns, True) & _below(-value, columns, True),
            )


def evaluated(finding: Finding, values: Any) -> tuple[Any, str]:
    """The numbers, and what some sets of values break."""
    field, structure = finding.solved.field, finding.solved.structure
    if not field.exact:
        raise InputError("a float result holds for its own values only; use Model.sweep")
    known = {*structure.values.roles, *finding.query.symbols}
    columns: dict[str, Any] = {name: float(value) for name, value in field.values.items()}
    for key in values:
        if (name := spelt(str(key))) in known:
            try:
                columns[name] = np.asarray(values[key], dtype=float)
            except (TypeError, ValueError):
                raise InputError(
                    f"{name} holds more than plain numbers; use Model.sweep for text and units"
                ) from None
        elif not hasattr(values, "columns") or near_miss(name, known):
            raise unknown("symbol", name, sorted(known))
    if lacking := sorted(s.name for s in finding.value.free_symbols if s.name not in columns):
        raise InputError(f"{listed(lacking)} has no values; add it to those given")
    try:
        shape = np.broadcast_shapes(*map(np.shape, columns.values()))
    except ValueError:
        raise InputError(
            "the arrays differ in length; give as many values for each symbol"
        ) from None
    numbers, broken = on_arrays(finding.value, columns), []
    if np.shape(numbers) != shape or finding.value.is_Symbol:
        numbers = numbers + np.zeros(shape)
    for text, where in (*broken_rules(structure, columns), *beyond_formula(finding, columns)):
        if np.any(where):
            numbers = np.where(where, np.nan, numbers)
            broken.append(text)
    if hasattr(values, "columns"):
        import pandas as pd

        numbers = pd.Series(
            numbers + np.zeros(len(values)) if not shape else numbers,
            values.index,
            name=finding.name,
            copy=False,
        )
    return numbers, listed(broken, last="or")


def near_miss(column: str, symbols: set[str]) -> bool:
    """Whether a column is surely meant for a symbol, as L or "l (m)" is for l."""
    return re.split(r"\s*[\[(]|\s+in\s", column)[0].lower() in {name.lower() for name in symbols}
