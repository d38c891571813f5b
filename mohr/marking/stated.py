"""A figure as a person states it: its value, and how far its rounding may be off."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from mohr.algebra.notation.parse import parse_tokens
from mohr.algebra.notation.printing import source
from mohr.algebra.notation.tokens import Token, tokenize
from mohr.algebra.numeric.evaluate import real
from mohr.errors import InputError, listed
from mohr.model.units import Dimension
from mohr.model.values import Values, run_together

Points = Sequence[Mapping[str, float]]
NOISE = 1e-10


def sampled(expression: sp.Expr, points: Points) -> Any:
    if expression.is_number:
        return np.full(len(points), real(expression, {}))
    return np.array([real(expression, point) for point in points])


class Stated(NamedTuple):
    text: str
    value: sp.Expr
    nudged: tuple[sp.Expr, ...]  # with each rounded number half a last digit larger in turn

    def changed(self, change: Callable[[sp.Expr], sp.Expr]) -> Stated:
        return Stated(self.text, change(self.value), tuple(map(change, self.nudged)))

    def times(self, factor: sp.Expr) -> Stated:
        return self.changed(lambda value: value * factor)

    def with_symbols(self, values: Mapping[sp.Symbol, sp.Expr]) -> Stated:
        return self.changed(lambda value: value.xreplace(values))

    def slack(self, points: Points) -> Any:
        here = sampled(self.value, points)
        return sum((abs(sampled(other, points) - here) for other in self.nudged), 0 * here)


def _rounded(tokens: list[Token], least_digits: int) -> Iterator[int]:
    """Decimals may be rounded; a whole number only as a term's lone coefficient, not in 5/384."""
    terms: list[list[int]] = [[]]
    depth = 0
    for n, token in enumerate(tokens):
        depth += {"(": 1, ")": -1}.get(token.kind, 0)
        before = [t.text for t in tokens[max(n - 3, 0) : n] if t.kind not in ("(", "-")]
        if token.kind in "+-" and not depth and before and before[-1] not in "*/^":
            terms.append([])
        power_of_ten = token.text == "10" and tokens[n + 1].kind == "^"
        if token.kind == "number" and before[-1:] not in (["^"], ["**"]) and not power_of_ten:
            terms[-1].append(n)
    for numbers in terms:
        for n in numbers:
            text = tokens[n].text
            digits = len(Decimal(text).as_tuple().digits) if Decimal(text) else 0
            if not text.isdigit():
                counts = digits >= least_digits
            else:
                first = all(t.kind in "+-" for t in tokens[:n][-1:]) and len(numbers) == 1
                alone = len(terms) == 1 and all(t.kind != "name" for t in tokens)
                counts = first and least_digits == 1 and digits >= (1 if alone else 2)
            if counts:
                yield n


def read_stated(
    given: Any,
    values: Values,
    known: Collection[str],
    dimension: Dimension | None = None,
    least_digits: int = 1,
) -> Stated:
    """A decimal of fewer than `least_digits` digits is taken to be exact."""
    value = values.plain(given, dimension)
    if strange := sorted(s.name for s in value.free_symbols if s.name not in known):
        parts = run_together(strange[0], known)
        remedy = (
            f"write {'*'.join(parts)}" if parts else f"use its symbols: {listed(sorted(known), 24)}"
        )
        raise InputError(
            f"{listed(strange)} is no symbol of the model; {remedy if known else 'give a number'}"
        )
    text = source(given) if isinstance(given, sp.Expr) else str(given)
    tokens, nudged = tokenize(text), []
    for n in _rounded(tokens, least_digits):
        number = Decimal(tokens[n].text).as_tuple()
        larger = f"{''.join(map(str, number.digits))}5e{int(number.exponent) - 1}"
        changed = [*tokens[:n], tokens[n]._replace(text=larger), *tokens[n + 1 :]]
        other = parse_tokens(changed, values.units is not None)
        nudged.append(values.units.convert(other) if values.units else other)
    return Stated(text, value, tuple(nudged))


def verdict(stated: Any, true: Any, slack: Any, floor: Any = 0.0) -> str:
    """Of arrays of samples; `floor` is the size beside which float noise is nothing."""
    gap, noise = abs(stated - true), NOISE * (abs(true) + floor)
    return (
        "right" if (gap <= noise).all() else "rounded" if (gap <= slack + noise).all() else "wrong"
    )
