"""Sums, powers, functions and integrals of mathematics that is laid out already."""

from __future__ import annotations

import sympy as sp

from mohr.common.sentences import list_separator
from mohr.report.maths.tree import (
    GAP,
    INTEGRAL,
    MINUS,
    Enclosed,
    Leaf,
    Line,
    Math,
    Scripts,
    brackets,
    is_sum,
    joined,
    line,
    symbol,
    word,
)

_FUNCTIONS = {"log": "ln", "atan": "arctan", "asin": "arcsin", "acos": "arccos"}


def _negative(math: Math) -> bool:
    return isinstance(math, Line) and math.items[0] == MINUS


def without_minus(math: Math) -> Math | None:
    """The size of a single negative term; None for anything else."""
    if isinstance(math, Line) and _negative(math) and not is_sum(math):
        return line(*math.items[1:])
    return None


def guarded(math: Math) -> Math:
    """In brackets where it could not stand as a factor."""
    return brackets(math) if _negative(math) or is_sum(math) else math


def added(terms: list[Math]) -> Math:
    """Their sum, in which a negative term is subtracted."""
    items: list[Math | str] = [terms[0]]
    for term in terms[1:]:
        if isinstance(term, Line) and _negative(term):
            items += ["−", *term.items[1:]]
        else:
            items += ["+", term]
    return line(*items)


def differential(variable: sp.Symbol) -> Math:
    return line(word("d"), symbol(variable.name.rstrip("_")))


def raised(base: Math, exponent: Math) -> Math:
    """A power, with brackets around a base of several parts."""
    if isinstance(base, Scripts) and base.above is None:
        return Scripts(base.base, base.below, exponent)
    is_closed = isinstance(base, Leaf) or (isinstance(base, Enclosed) and base.kind == "brackets")
    return Scripts(base if is_closed else brackets(base), above=exponent)


def called(function: str, arguments: list[Math], power: Math | None = None) -> Math:
    """By SymPy's name of the function. A lone letter or whole number needs no brackets."""
    if function == "Abs":
        return Enclosed("size", arguments[0])
    name: Math = word(_FUNCTIONS.get(function, function.lower()))
    if power is not None:
        name = Scripts(name, above=power)
    first = arguments[0]
    is_letter = isinstance(first, Scripts) and first.above is None
    is_short = isinstance(first, Leaf) and (first.kind == "letters" or first.text.isdigit())
    if len(arguments) == 1 and (is_letter or is_short):
        return line(name, GAP, first)
    return line(name, brackets(joined(arguments, list_separator())))


def integral_of(inner: Math, step: Math, start: Math, end: Math) -> Math:
    """The integral of `inner` between two limits; `step` is its differential."""
    return line(Scripts(INTEGRAL, start, end), GAP, guarded(inner), GAP, step)
