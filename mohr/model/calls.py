"""Finds the calls, such as uy(C), in the text of a query, and reads the formula around them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.parse import expression
from mohr.algebra.notation.spelling import spelt
from mohr.errors import InputError, MohrError, quoted
from mohr.model.keys import Vocabulary
from mohr.model.queries import STAND_IN, Quantity
from mohr.model.spaces import PLANE, SPACE
from mohr.model.units import LENGTH, Dimension, dimension_of
from mohr.model.values import Values

QUANTITIES = {
    space: Vocabulary("quantity", [*space.motions, *space.reactions, *space.actions, "U", "Uc"])
    for space in (PLANE, SPACE)
}
_CALL = re.compile(r"([^\W\d]\w*)(\s*)\(")
_NESTING = {"(": 1, ")": -1}


class Call(NamedTuple):
    """A name before a bracket, and where it stands in the whole text."""

    whole: str
    name: str  # as it was typed
    start: int
    opened: int  # just past its opening bracket
    is_spaced: bool  # "q (a + b)" may as well be a product

    @property
    def word(self) -> str:
        """Its name, with Greek letters spelt out."""
        return spelt(self.name)

    @property
    def end(self) -> int:
        """Just past its closing bracket."""
        depth = 1
        for index in range(self.opened, len(self.whole)):
            depth += _NESTING.get(self.whole[index], 0)
            if not depth:
                return index + 1
        raise InputError(f"{quoted(self.whole)} lacks a closing bracket; add it")

    @property
    def text(self) -> str:
        return self.whole[self.start : self.end]

    @property
    def inside(self) -> str:
        return self.whole[self.opened : self.end - 1]

    @property
    def arguments(self) -> list[str]:
        """What stands between its own commas. Empty brackets hold one empty argument."""
        found = [""]
        depth = 0
        for letter in self.inside:
            depth += _NESTING.get(letter, 0)
            if letter == "," and not depth:
                found.append("")
            else:
                found[-1] += letter
        return [argument.strip() for argument in found]


def all_calls(text: str) -> Iterator[Call]:
    """In the order in which they open, nested ones too."""
    for match in _CALL.finditer(text):
        yield Call(text, match[1], match.start(), match.end(), is_spaced=bool(match[2]))


def outer_calls(text: str, is_wanted: Callable[[Call], bool]) -> Iterator[Call]:
    """The wanted calls that do not stand inside another wanted one."""
    done = 0
    for call in all_calls(text):
        if call.start >= done and is_wanted(call):
            yield call
            done = call.end


def stand_in(number: int) -> sp.Symbol:
    """The symbol that stands for a formula's result of this number."""
    return sp.Symbol(f"{STAND_IN}{number}_")


def with_stand_ins(text: str, symbols: Mapping[Call, sp.Symbol]) -> str:
    """The text with a symbol in place of each of these calls, so that it reads as a formula."""
    formula = ""
    done = 0
    for call, symbol in symbols.items():
        formula += f"{text[done : call.start]} {symbol} "
        done = call.end
    return formula + text[done:]


def read_formula(formula: str, given: str, values: Values) -> sp.Expr:
    """A formula with stand-ins. A refusal quotes what was `given`, since users never saw them."""
    try:
        return values.plain(formula, None)
    except MohrError as error:
        cause = re.sub(rf'"[^"]*{STAND_IN}[^"]*"', lambda _: quoted(given), str(error))
        raise type(error)(cause) from None


def terms_of(formula: str, values: Values) -> tuple[sp.Expr, ...]:
    """Its terms, multiplied out and with their units still in them."""
    return tuple(sp.Add.make_args(sp.expand_mul(expression(formula, bool(values.units)))))


def dimension_of_term(
    term: sp.Expr, stand_ins: Mapping[Quantity, sp.Symbol], values: Values
) -> Dimension | None:
    """x is a position, and so a length, unless the model has a symbol of that name."""
    known = dict(values.dimensions)
    if X.name not in values.roles:
        known.setdefault(X.name, LENGTH)
    for quantity, symbol in stand_ins.items():
        known[symbol.name] = quantity.dimension
    return dimension_of(term, known)
