"""Finds the angles in a value as it was typed: 30°, t*deg, r*30°."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.notation.parse import RADIAN, expression, with_radians
from mohr.algebra.notation.tokens import Token, tokenize

# After a number the parser knows these as units. After a symbol it reads them as symbols.
UNIT_WORDS = {"rad": sp.S.One, "mrad": sp.Rational(1, 1000)}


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
    names, depth = set(), 0
    while before:
        token = before.pop()
        depth += {")": 1, "(": -1}.get(token.kind, 0)
        if depth < 0 or (not depth and token.kind in ("*", "+", "-")):
            break
        if token.kind == "name":
            names.add(token.text)
        if not depth and token.kind not in ("/", "^"):
            if not before or before[-1].kind not in ("/", "^"):
                break
    return names


def angle_terms(value: Any, with_units: bool, angles: Collection[str] = ()) -> list[AngleTerm]:
    """`angles` are the symbols that bring the unit with them."""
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
    marked = marked.xreplace({sp.Symbol(name): sp.Symbol(name) * RADIAN for name in angles})
    terms = []
    for term in sp.Add.make_args(sp.expand_mul(marked)):
        size, power = term.as_coeff_exponent(RADIAN)
        if power.is_positive:
            size = size.xreplace({RADIAN: sp.S.One})
            names = frozenset(symbol.name for symbol in size.free_symbols)
            counts = names & counting if power > 1 else (names & counting).difference(angles)
            terms.append(AngleTerm(size, power, counts, names.difference(counting, angles)))
    return terms


def is_angle(value: Any, with_units: bool) -> bool:
    """Whether it is, or adds, an angle in figures, such as 30°."""
    terms = angle_terms(value, with_units)
    return any(term.power == 1 and not term.size.free_symbols for term in terms)
