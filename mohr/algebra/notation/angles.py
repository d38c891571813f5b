"""Finds the angles in a value as it was typed: 30°, t*deg, r*30°."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import sympy as sp

from mohr.algebra.notation.parse import RADIAN, expression, with_radians
from mohr.algebra.notation.tokens import Token, tokenize

# After a number the parser knows these as units. After a symbol it reads them as symbols.
UNIT_WORDS = {"rad": sp.S.One, "mrad": sp.Rational(1, 1000)}
_DEEPER = {")": 1, "(": -1}


class AngleTerm(NamedTuple):
    """A term of a sum that holds the unit of an angle."""

    size: sp.Expr  # without that unit
    power: sp.Expr  # of that unit
    counts: frozenset[str]  # the symbols that count the unit, as t does in r*t*deg
    factors: frozenset[str]  # the others, as r there


def _counting(tokens: Sequence[Token], unit: int) -> set[str]:
    """The names in the factor that stands just before a unit: t/2 in r*t/2*deg."""
    before = list(tokens[:unit])
    if before and before[-1].kind == "*":
        before.pop()
    names = set()
    depth = 0  # of brackets, read from the right
    while before:
        token = before.pop()
        depth += _DEEPER.get(token.kind, 0)
        if depth < 0 or (not depth and token.kind in ("*", "+", "-")):
            break
        if token.kind == "name":
            names.add(token.text)
        if not depth and not _is_tied(before, token):
            break
    return names


def _is_tied(before: Sequence[Token], token: Token) -> bool:
    """Whether a / or ^ holds the token to those before it, in one factor."""
    return any(near.kind in ("/", "^") for near in [*before[-1:], token])


def angle_terms(value: object, with_units: bool, angles: Collection[str] = ()) -> list[AngleTerm]:
    """The terms of a value that hold an angle. The symbols in `angles` bring the unit with them."""
    counting: set[str] = set()
    if isinstance(value, str) and (angles or re.search("deg|rad|[°º˚]", value)):
        tokens = tokenize(value)
        marked = with_radians(tokens, with_units)
        for number, token in enumerate(tokens):
            if token.text in ("deg", *UNIT_WORDS):
                counting |= _counting(tokens, number)
    elif isinstance(value, sp.Expr) and angles:
        marked = expression(value)
    else:
        return []
    return _with_radian(marked, counting, angles)


def _with_radian(marked: sp.Expr, counting: set[str], angles: Collection[str]) -> list[AngleTerm]:
    """The terms that have RADIAN as a factor, once each of the `angles` has brought its own."""
    marked = marked.xreplace({sp.Symbol(name): sp.Symbol(name) * RADIAN for name in angles})
    terms = []
    for term in sp.Add.make_args(sp.expand_mul(marked)):
        size, power = term.as_coeff_exponent(RADIAN)
        if power.is_positive:
            size = size.xreplace({RADIAN: sp.S.One})
            names = frozenset(symbol.name for symbol in size.free_symbols)
            counts = names & counting
            if power <= 1:  # else an angle has been given the unit twice, as in alpha*deg
                counts = counts.difference(angles)
            terms.append(AngleTerm(size, power, counts, names.difference(counting, angles)))
    return terms


def is_angle(value: object, with_units: bool) -> bool:
    """Whether it is, or adds, an angle in figures, such as 30°."""
    terms = angle_terms(value, with_units)
    return any(term.power == 1 and not term.size.free_symbols for term in terms)
