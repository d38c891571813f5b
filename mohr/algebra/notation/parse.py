"""Reads arithmetic into SymPy by recursive descent. The text is never evaluated."""

from __future__ import annotations

import numbers
from decimal import Decimal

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

_CALLS = {name: getattr(sp, name) for name in FUNCTIONS - {"abs"}} | {"abs": sp.Abs}
_CONSTANTS = {"pi": sp.pi, "deg": sp.pi / 180}
_ANGLES = {"rad": sp.S.One, "mrad": sp.Rational(1, 1000), "degrees": sp.pi / 180}
RADIAN = sp.Symbol("[rad]")
_TRIGONOMETRIC = ("sin", "cos", "tan", "cot")
# One of these in a sine's argument shows that its numbers are meant as the writer says.
_ANGULAR_WORDS = frozenset({*_ANGLES, *_CONSTANTS, "asin", "acos", "atan"})
_ABOVE_E = sp.Integer(3)  # exp(x) is held to the limits of 3^x


def unit_symbol(name: str) -> sp.Symbol:
    """A unit inside an expression. The brackets keep it apart from every user's symbol."""
    return sp.Symbol(f"[{name}]")


def units_in(expression: sp.Expr) -> list[sp.Symbol]:
    """The units that an expression holds, as `unit_symbol` writes them."""
    return [symbol for symbol in expression.free_symbols if symbol.name[0] == "["]


def _is_figure(expression: sp.Expr) -> bool:
    """Whether it has no symbol but units, so that a unit may follow it."""
    return len(units_in(expression)) == len(expression.free_symbols)


def _times(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """A number times a symbol is the commonest value, and SymPy takes long to find it plain."""
    number, name = (a, b) if a.is_Rational else (b, a)
    if not (number.is_Rational and name.is_Symbol):
        return a * b
    if not number.p:
        return number
    return name if number is sp.S.One else sp.Mul(number, name, evaluate=False)


class _Parser:
    """One method for each level of the grammar: sum, product, signed, power and atom.

    Each reads its part from the tokens. `radian` is the factor that marks an angle.
    """

    def __init__(self, tokens: list[Token], with_units: bool, radian: sp.Expr = sp.S.One) -> None:
        self.tokens = tokens
        self.with_units = with_units
        self.radian = radian
        self.index = 0
        self.depth = 0

    @property
    def text(self) -> str:
        """What was typed, for messages."""
        return quoted("".join(f" {t.text}" if t.spaced else t.text for t in self.tokens))

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def ahead(self, count: int) -> Token:
        """The token so many places after the next one, or else the end."""
        return self.tokens[min(self.index + count, len(self.tokens) - 1)]

    def take(self, *kinds: str) -> Token | None:
        """The next token, if it is of one of these kinds."""
        if self.next.kind not in kinds:
            return None
        self.index += 1
        return self.tokens[self.index - 1]

    def refuse(self, cause: str) -> InputError:
        return InputError(f"{self.text} {cause}")

    def whole(self) -> sp.Expr:
        """All of the tokens."""
        value = self.sum()
        if self.next.kind != "end":
            raise self.refuse(f"has a stray {quoted(self.next.text)}; remove it")
        return bounds.checked(value)

    def sum(self) -> sp.Expr:
        """Terms, each of which reads its own sign."""
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            terms.append(self.product())
        return terms[0] if len(terms) == 1 else bounds.checked(sp.Add(*terms))

    def product(self) -> sp.Expr:
        """Factors that are joined by * or /, or stand side by side as in 2 q l and 10 kN."""
        value = last = self.signed()
        divided = False  # by the last factor
        while True:
            if _is_figure(last) and (unit := self.unit()) is not None:
                # In `10 kN / 2 m` the metre is the divisor's; in `1/2 m` it is the whole's.
                last = 1 / unit if divided and not value.is_number else unit
                value = value * last
                divided = False
            elif sign := self.take("*", "/"):
                last = self.signed()
                divided = sign.kind == "/"
                value = _times(value, bounds.power(last, sp.S.NegativeOne) if divided else last)
            elif self.next.kind in ("name", "(", "√", "number"):
                self.refuse_unclear_factor(value, divided)
                last = self.power()
                value = _times(value, last)
            else:
                return value
            if value.is_Rational:
                bounds.checked(value)

    def refuse_unclear_factor(self, so_far: sp.Expr, divided: bool) -> None:
        """A factor may follow with no sign between only where it can mean but one thing."""
        token = self.next
        if token.kind == "number":
            raise self.refuse(f"has no sign before {token.text}; write * or + there")
        if divided and not (token.text == "deg" and so_far.is_number):
            raise self.refuse(
                "is ambiguous: what follows the divisor may multiply or divide, as 1/2a "
                "may be a/2 or 1/(2*a); write * or brackets"
            )
        if token.spaced and len(token.text) > 1 and token.text in UNITS:
            raise self.refuse(
                f"has the unit {token.text} after a symbol; put it after a number, "
                "as under [values]"
            )

    def unit(self) -> sp.Expr | None:
        """The units that follow a number, such as kN/m^2 or 1/K; None if none do."""
        per = self.per_tokens()
        word = self.ahead(per)
        if word.kind != "name":
            return None
        if not per and word.text in _ANGLES:
            self.index += 1
            return _ANGLES[word.text] * self.radian
        if not unit_power(word.text):
            if not per and self.ahead(-1).kind == "number":
                self.refuse_near_unit(word)
            return None
        if self.is_symbol(word, per):
            return None
        self.index += per
        first = self.one_unit()
        return self.further_units(first**-1 if per else first)

    def per_tokens(self) -> int:
        """How many tokens say "per" before a unit: two in 1/K, one in /K, and else none."""
        if self.next.text == "1" and self.ahead(1).kind == "/":
            return 2
        return 1 if self.next.kind == "/" and self.with_units else 0

    def is_symbol(self, word: Token, per: int) -> bool:
        """A unit of one letter with no space before it, as in 2m, may be a symbol.

        Without [units] it is one. With them it is refused, but for the plain case of /K.
        """
        if self.next.spaced or len(word.text.rstrip("234")) > 1:
            return False
        if not self.with_units:
            return True
        if per and word.text == "K":
            return False
        raise self.refuse(
            f"is ambiguous: put a space before {self.next.text} for the unit {word.text}, "
            "or * for a symbol"
        )

    def further_units(self, value: sp.Expr) -> sp.Expr:
        """The value times the units that follow, as in kN m, kN*m, kip-ft and kN/m."""
        while True:
            joint = self.next
            is_joined = joint.kind in ("*", "/", "-")
            word = self.ahead(1) if is_joined else joint
            if joint.kind == "/" and word.text == "rad":
                self.index += 2
                continue
            if not unit_power(word.text):
                self.refuse_near_unit(word)
                return value
            if joint.kind == "-" and (joint.spaced or word.spaced):  # a minus, not a hyphen
                return value
            if is_joined:
                self.index += 1
            unit = self.one_unit()
            value *= unit**-1 if joint.kind == "/" else unit

    def refuse_near_unit(self, word: Token) -> None:
        """Refuses a word that was surely meant as a unit, and would be read as a symbol."""
        if word.text in MASSES:
            raise self.refuse(f"holds the mass {word.text}; give a force, as in kN, kgf or tf")
        if self.with_units and word.kind == "name" and (meant := miscased_unit(word.text)):
            raise self.refuse(f"holds {word.text}, which is no unit; did you mean {meant}?")

    def one_unit(self) -> sp.Expr:
        """One word with its power. In kNm^2 the power belongs to the length alone."""
        name, exponent = unit_power(self.next.text) or ("", 1)
        self.index += 1
        *force, last = map(unit_symbol, JOINED.get(name, [name]))
        unit = last**exponent
        if self.take("^"):
            unit = bounds.power(unit, self.signed())
        return sp.Mul(*force, unit)

    def signed(self) -> sp.Expr:
        """A power with any signs before it, so that -a^2 is -(a^2)."""
        negative = False
        while sign := self.take("+", "-"):
            if sign.kind == "-":
                negative = not negative
        value = self.power()
        return -value if negative else value

    def power(self) -> sp.Expr:
        """An atom and its exponent. All nesting passes through here, so it is counted here."""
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
        """A number, a bracket, a root or a name."""
        if number := self.take("number"):
            return bounds.decimal(number.text)
        if self.take("("):
            value = self.sum()
            if not self.take(")"):
                raise self.refuse("lacks a closing bracket; add it")
            return value
        if self.take("√"):
            return self.root()
        if name := self.take("name"):
            return self.named(name.text)
        where = "at its end" if self.next.kind == "end" else f"before {quoted(self.next.text)}"
        raise self.refuse(f"lacks a number or symbol {where}; add one")

    def root(self) -> sp.Expr:
        """What follows a √. In √2a it is unclear how far the root reaches."""
        bracketed = self.next.kind == "("
        value = self.power()
        if not bracketed and self.next.kind == "name" and not self.next.spaced:
            raise self.refuse("is ambiguous: put brackets round what stands under the root")
        return bounds.power(value, sp.S.Half)

    def named(self, name: str) -> sp.Expr:
        """A function with its argument, a constant or a symbol."""
        called = self.next.kind == "("
        if name.lower() in FUNCTIONS and (called or name in FUNCTIONS):
            if not called:
                raise self.refuse(f"lacks brackets after {name}; write {name}(...)")
            return self.call(name.lower())
        if name in _CONSTANTS:
            return self.constant(name)
        if name.lower() in ("nan", "inf", "infinity", "oo"):
            raise self.refuse("is not finite; give a finite value")
        if called and not self.next.spaced:
            raise self.refuse(
                f"calls {name}, which is no known function; for a product write {name}*(...)"
            )
        return sp.Symbol(name)

    def constant(self, name: str) -> sp.Expr:
        return _CONSTANTS[name] * self.radian if name == "deg" else _CONSTANTS[name]

    def call(self, name: str) -> sp.Expr:
        """A function of the bracket that follows."""
        argument = self.angle() if name in _TRIGONOMETRIC else self.atom()
        if name == "sqrt":
            return bounds.power(argument, sp.S.Half)
        if name in ("exp", "sinh", "cosh"):
            _refuse_huge_exponential(argument)
        return bounds.checked(_CALLS[name](argument))

    def angle(self) -> sp.Expr:
        """The argument of a sine. A bare number in it may be degrees, so it needs its unit."""
        start = self.index
        argument = self.atom().xreplace({RADIAN: sp.S.One})
        words = {token.text for token in self.tokens[start : self.index]}
        number, _ = argument.as_coeff_Add()
        if number != 0 and words.isdisjoint(_ANGULAR_WORDS):
            raise self.refuse(
                f"is ambiguous: {number} may be in degrees or radians; write {number} deg or "
                f"{number} rad"
            )
        return argument


def _refuse_huge_exponential(argument: sp.Expr) -> None:
    """SymPy turns exp(n log a) into a^n, so each term's coefficient counts as an exponent."""
    for term in sp.Add.make_args(argument):
        coefficient, _ = term.as_coeff_Mul()
        bounds.power(_ABOVE_E, coefficient.round())
    if argument.is_number:
        bounds.power(_ABOVE_E, argument)


def parse_tokens(tokens: list[Token], with_units: bool = False) -> sp.Expr:
    """The expression that the tokens spell."""
    with bounds.huge_roots_refused():
        return _Parser(tokens, with_units).whole()


def expression(value: object, with_units: bool = False) -> sp.Expr:
    """A user's number, text or SymPy value as an exact expression in plain symbols."""
    if type(value) is int:
        return bounds.checked(sp.Integer(value))
    if isinstance(value, str):
        return parse_tokens(tokenize(value), with_units)
    if isinstance(value, sp.Expr):
        return _from_sympy(value)
    if not isinstance(value, bool):
        if isinstance(value, numbers.Rational):
            return bounds.checked(sp.Rational(int(value.numerator), int(value.denominator)))
        if isinstance(value, numbers.Real | Decimal):
            return bounds.decimal(str(value))
    is_numpy_scalar = getattr(value, "shape", None) == () and hasattr(value, "dtype")
    if is_numpy_scalar and hasattr(value, "item"):
        return expression(value.item(), with_units)
    raise InputError(f'{quoted(value)} is no value; give a number or a text such as "q*l^2/8"')


def _from_sympy(value: sp.Expr) -> sp.Expr:
    """With each float as the decimal that it stands for, and each symbol plain."""
    exact = {number: bounds.decimal(repr(float(number))) for number in value.atoms(sp.Float)}
    plain = {symbol: plain_symbol(symbol) for symbol in value.free_symbols}
    return bounds.checked(value.xreplace(exact | plain))


def with_radians(tokens: list[Token], with_units: bool) -> sp.Expr:
    """The value with `RADIAN` as a factor of each angle that no sine or cosine has taken."""
    return _Parser(tokens, with_units, RADIAN).whole()


def unitless(value: object) -> sp.Expr:
    """As `expression`, where no [units] table says what a unit would convert to."""
    result = expression(value)
    if result.free_symbols and (found := units_in(result)):
        name = found[0].name[1:-1]
        raise InputError(
            f"{quoted(value)} holds the unit {name}, but no [units] are declared; add [units] "
            f"with force and length to the model, or write *{name} for a symbol"
        )
    return result
