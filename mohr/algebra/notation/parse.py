"""Reads arithmetic into SymPy by recursive descent. The text is never evaluated."""

from __future__ import annotations

import numbers
from decimal import Decimal
from typing import Any

import sympy as sp

from mohr.algebra.notation import bounds
from mohr.algebra.notation.own_symbols import plain_symbol
from mohr.algebra.notation.spelling import (
    FUNCTIONS,
    JOINED,
    MASSES,
    UNITS,
    miscased_unit,
    unit_power,
)
from mohr.algebra.notation.tokens import Token, tokenize
from mohr.common import limits
from mohr.errors import InputError, LimitError, quoted

_CALLS: dict[str, Any] = {name: getattr(sp, name, None) for name in FUNCTIONS} | {"abs": sp.Abs}
_CONSTANTS = {"pi": sp.pi, "deg": sp.pi / 180}
_ANGLES = {"rad": sp.S.One, "mrad": sp.Rational(1, 1000), "degrees": sp.pi / 180}
RADIAN = sp.Symbol("[rad]")
_TRIGONOMETRIC = ("sin", "cos", "tan", "cot")


def unit_symbol(name: str) -> sp.Symbol:
    """A unit inside an expression. The brackets keep it apart from every user's symbol."""
    return sp.Symbol(f"[{name}]")


def units_in(expression: sp.Expr) -> list[sp.Symbol]:
    return [symbol for symbol in expression.free_symbols if symbol.name[0] == "["]


def _is_figure(expression: sp.Expr) -> bool:
    return len(units_in(expression)) == len(expression.free_symbols)


def _times(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """A number times a symbol is the commonest value, and SymPy takes long to find it plain."""
    number, name = (a, b) if a.is_Rational else (b, a)
    if number.is_Rational and name.is_Symbol:
        return (
            number
            if not number.p
            else name
            if number is sp.S.One
            else sp.Mul(number, name, evaluate=False)
        )
    return a * b


class _Parser:
    def __init__(self, tokens: list[Token], with_units: bool, radian: sp.Expr = sp.S.One) -> None:
        self.tokens, self.with_units, self.radian = tokens, with_units, radian
        self.index = self.depth = 0
        self.text = quoted("".join(" " * token.spaced + token.text for token in tokens))

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.index += 1
        return self.tokens[self.index - 1]

    def refuse(self, cause: str) -> InputError:
        return InputError(f"{self.text} {cause}")

    def whole(self) -> sp.Expr:
        value = self.sum()
        if self.next.kind != "end":
            raise self.refuse(f"has a stray {quoted(self.next.text)}; remove it")
        return bounds.checked(value)

    def sum(self) -> sp.Expr:
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            terms.append(self.product())
        return terms[0] if len(terms) == 1 else bounds.checked(sp.Add(*terms))

    def product(self) -> sp.Expr:
        value = last = self.signed()
        divided = False
        while True:
            if _is_figure(last) and (unit := self.unit()) is not None:
                if divided and not value.is_number:
                    # In `10 kN / 2 m` the metre is the divisor's; in `1/2 m` it is the whole's.
                    unit = 1 / unit
                value, last, divided = value * unit, unit, False
            elif sign := self.take("*", "/"):
                last, divided = self.signed(), sign.kind == "/"
                value = _times(value, bounds.power(last, sp.S.NegativeOne) if divided else last)
            elif self.next.kind in ("name", "(", "√"):
                if divided and not (self.next.text == "deg" and value.is_number):
                    raise self.refuse(
                        "is ambiguous: what follows the divisor may multiply or divide, as 1/2a "
                        "may be a/2 or 1/(2*a); write * or brackets"
                    )
                if self.next.spaced and len(self.next.text) > 1 and self.next.text in UNITS:
                    raise self.refuse(
                        f"has the unit {self.next.text} after a symbol; put it after a number, "
                        "as under [values]"
                    )
                last = self.power()
                value = _times(value, last)
            elif self.next.kind == "number":
                raise self.refuse(f"has no sign before {self.next.text}; write * or + there")
            else:
                return value
            if value.is_Rational:
                bounds.checked(value)

    def unit(self) -> sp.Expr | None:
        """The units that follow a number, such as kN/m^2."""
        token, before = self.next, self.tokens[self.index - 1]
        skip = 2 if token.text == "1" and self.tokens[self.index + 1].kind == "/" else 0
        skip = skip or int(token.kind == "/" and self.with_units)
        word = self.tokens[min(self.index + skip, len(self.tokens) - 1)]
        if word.kind != "name":
            return None
        if not skip and word.text in _ANGLES:
            self.index += 1
            return _ANGLES[word.text] * self.radian
        if not unit_power(word.text):
            if not skip and before.kind == "number":
                self.refuse_near_unit(word)
            return None
        if not token.spaced and len(word.text.rstrip("234")) == 1:
            if self.with_units and not (skip and word.text == "K"):
                raise self.refuse(
                    f"is ambiguous: put a space before {token.text} for the unit {word.text}, "
                    "or * for a symbol"
                )
            if not self.with_units:
                return None
        self.index += skip
        value = self.one_unit() ** (-1 if skip else 1)
        while self.next.kind != "end":
            joined = self.next.kind in ("*", "/", "-") and self.tokens[self.index + 1]
            if joined and joined.text == "rad" and self.next.kind == "/":
                self.index += 2
            elif joined and unit_power(joined.text):
                if self.next.kind == "-" and (self.next.spaced or joined.spaced):
                    break
                self.index += 1
                exponent = -1 if self.tokens[self.index - 1].kind == "/" else 1
                value *= self.one_unit() ** exponent
            elif self.next.kind == "name" and unit_power(self.next.text):
                value *= self.one_unit()
            else:
                self.refuse_near_unit(joined or self.next)
                break
        return value

    def refuse_near_unit(self, word: Token) -> None:
        if word.text in MASSES:
            raise self.refuse(f"holds the mass {word.text}; give a force, as in kN, kgf or tf")
        if self.with_units and word.kind == "name" and (meant := miscased_unit(word.text)):
            raise self.refuse(f"holds {word.text}, which is no unit; did you mean {meant}?")

    def one_unit(self) -> sp.Expr:
        name, exponent = unit_power(self.next.text) or ("", 1)
        self.index += 1
        *force, last = map(unit_symbol, JOINED.get(name, [name]))
        unit = last**exponent
        return sp.Mul(*force, bounds.power(unit, self.signed()) if self.take("^") else unit)

    def signed(self) -> sp.Expr:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        value = self.power()
        return -value if negative else value

    def power(self) -> sp.Expr:
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH:
            raise LimitError(
                f"{self.text} is nested past the limit of {limits.EXPRESSION_DEPTH}; flatten it"
            )
        value = self.atom()
        if self.take("^"):
            value = bounds.power(value, self.signed())
        self.depth -= 1
        return value

    def atom(self) -> sp.Expr:
        if number := self.take("number"):
            return bounds.decimal(number.text)
        if self.take("("):
            value = self.sum()
            if not self.take(")"):
                raise self.refuse("lacks a closing bracket; add it")
            return value
        if self.take("√"):
            bracketed, value = self.next.kind == "(", self.power()
            if not bracketed and self.next.kind == "name" and not self.next.spaced:
                raise self.refuse("is ambiguous: put brackets round what stands under the root")
            return bounds.power(value, sp.S.Half)
        if name := self.take("name"):
            return self.named(name.text)
        where = "at its end" if self.next.kind == "end" else f"before {quoted(self.next.text)}"
        raise self.refuse(f"lacks a number or symbol {where}; add one")

    def named(self, name: str) -> sp.Expr:
        called = self.next.kind == "("
        if name.lower() in FUNCTIONS and (called or name in FUNCTIONS):
            if not called:
                raise self.refuse(f"lacks brackets after {name}; write {name}(...)")
            return self.call(name.lower())
        if name in _CONSTANTS:
            return _CONSTANTS[name] * (self.radian if name == "deg" else 1)
        if name.lower() in ("nan", "inf", "infinity", "oo"):
            raise self.refuse("is not finite; give a finite value")
        if called and not self.next.spaced:
            raise self.refuse(
                f"calls {name}, which is no known function; for a product write {name}*(...)"
            )
        return sp.Symbol(name)

    def call(self, name: str) -> sp.Expr:
        start = self.index
        argument = self.atom()
        if name in _TRIGONOMETRIC:
            argument = argument.xreplace({RADIAN: sp.S.One})
        words = {token.text for token in self.tokens[start : self.index]}
        angular = words & {*_ANGLES, *_CONSTANTS, "asin", "acos", "atan"}
        if name in _TRIGONOMETRIC and not angular and argument.as_coeff_Add()[0] != 0:
            angle = argument.as_coeff_Add()[0]
            raise self.refuse(
                f"is ambiguous: {angle} may be in degrees or radians; write {angle} deg or "
                f"{angle} rad"
            )
        if name == "sqrt":
            return bounds.power(argument, sp.S.Half)
        if name in ("exp", "sinh", "cosh"):
            for term in sp.Add.make_args(argument):
                bounds.power(sp.Integer(3), term.as_coeff_Mul()[0].round())
            bounds.power(sp.Integer(3), argument if argument.is_number else sp.S.One)
        return bounds.checked(_CALLS[name](argument))


def parse_tokens(tokens: list[Token], with_units: bool = False) -> sp.Expr:
    with bounds.huge_roots_refused():
        return _Parser(tokens, with_units).whole()


def expression(value: Any, with_units: bool = False) -> sp.Expr:
    """A user's number, text or SymPy value as an exact expression in plain symbols."""
    if type(value) is int:
        return bounds.checked(sp.Integer(value))
    if isinstance(value, str):
        return parse_tokens(tokenize(value), with_units)
    if isinstance(value, sp.Expr):
        exact = {n: bounds.decimal(repr(float(n))) for n in value.atoms(sp.Float)}
        plain = {symbol: plain_symbol(symbol) for symbol in value.free_symbols}
        return bounds.checked(value.xreplace(exact | plain))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return bounds.checked(sp.Rational(int(value.numerator), int(value.denominator)))
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        return bounds.decimal(str(value))
    if getattr(value, "shape", None) == () and hasattr(value, "dtype"):
        return expression(value.item(), with_units)
    raise InputError(f'{quoted(value)} is no value; give a number or a text such as "q*l^2/8"')


def with_radians(tokens: list[Token], with_units: bool) -> sp.Expr:
    """The value with `RADIAN` as a factor of each angle that no sine or cosine has taken."""
    return _Parser(tokens, with_units, RADIAN).whole()


def unitless(value: Any) -> sp.Expr:
    """As `expression`, where no [units] table says what a unit would convert to."""
    result = expression(value)
    if result.free_symbols and (found := units_in(result)):
        name = found[0].name[1:-1]
        raise InputError(
            f"{quoted(value)} holds the unit {name}, but no [units] are declared; add [units] "
            f"with force and length to the model, or write *{name} for a symbol"
        )
    return result
