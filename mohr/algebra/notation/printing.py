"""Expressions and numbers as text."""

from __future__ import annotations

import math
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

import sympy as sp
from flint import fmpz
from sympy.printing.str import StrPrinter

from mohr.algebra.notation.spelling import unit_power

_READABLE_TERMS = 16  # a number with more is printed as it stands, unsorted
_DECIMAL_PLACES = 12  # a fraction that ends within so many is shown as the decimal that was typed
_SURE_DIGITS = 12  # of a float that a solver has worked on
_UNROUNDED = 1e-13  # a number that rounding moves by a smaller share was exact: no zeros are added
_PLAIN_ORDERS = range(-4, 7)  # the powers of ten that are written without an exponent


class _Printer(StrPrinter):
    """SymPy's text, but for what mohr or Python would not read back."""

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"  # a bare E is Young's modulus

    def _print_Float(self, number: sp.Float) -> str:
        return f"{float(number):.15g}"

    def _print_Integer(self, number: sp.Integer) -> str:
        return str(fmpz(number.p))  # Python refuses to print integers of over 4300 digits

    def _print_Rational(self, number: sp.Rational) -> str:
        top = self._print_Integer(sp.Integer(number.p))
        return top if number.q == 1 else f"{top}/{self._print_Integer(sp.Integer(number.q))}"


_PRINTER = _Printer()


class _ForModels(_Printer):
    """Brackets a symbol that is named like a unit, and gives an angle its unit."""

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return f"({symbol.name})" if unit_power(symbol.name) else str(symbol.name)

    def _print_Function(self, call: sp.Expr) -> str:
        if isinstance(call, sp.sin | sp.cos | sp.tan | sp.cot):
            number, rest = call.args[0].as_coeff_Add()
            if number:
                angle = f"({self._print(number)}) rad"
                if rest != 0:
                    angle += f" + {self._print(rest)}"
                return f"{type(call).__name__}({angle})"
        return str(super()._print_Function(call))


def rereadable(expression: sp.Expr) -> str:
    """For a model file, in which sin(1) would be ambiguous and 3/m would hold a metre."""
    return str(_ForModels().doprint(expression))


def _count_terms(expression: sp.Expr) -> int:
    """In all its sums, but for those inside a function."""
    if not (expression.is_Add or expression.is_Mul or expression.is_Pow):
        return 0
    inner = sum(map(_count_terms, expression.args))
    return inner + len(expression.args) if expression.is_Add else inner


def _is_long_number(expression: sp.Expr) -> bool:
    """Past reading, and with no symbol but a position."""
    if _count_terms(expression) <= _READABLE_TERMS:
        return False
    return all(symbol.name == "x" for symbol in expression.free_symbols)


@lru_cache(maxsize=1024)
def _short_factor(factor: sp.Expr) -> str:
    """In brackets where it needs them. A long number repeats a few such factors many times."""
    text = str(_Printer().doprint(factor))
    return text if factor.is_Function or (factor.is_Atom and not factor.is_Number) else f"({text})"


def _as_it_stands(number: sp.Expr) -> str:
    """SymPy's printer would work out every term of a long sum, only to sort them."""
    if number.is_Add:
        return f"({' + '.join(map(_as_it_stands, number.args))})"
    if number.is_Mul:
        return "*".join(map(_as_it_stands, number.args))
    if number.is_Pow and number.base.is_Add and len(number.base.args) > 2:
        return f"{_as_it_stands(number.base)}**({number.exp})"
    if number.is_Rational:
        return f"({_PRINTER._print_Rational(number)})"
    return _short_factor(number)


def source(expression: sp.Expr) -> str:
    """Text that SymPy and mohr both read back."""
    if isinstance(expression, sp.Expr) and _is_long_number(expression):
        return _as_it_stands(expression)
    return str(_Printer().doprint(expression))


def typed(expression: sp.Expr) -> str:
    """As a user would type it, for messages."""
    if expression.is_Rational and expression.q > 1 and 10**_DECIMAL_PLACES % expression.q == 0:
        return f"{float(expression):.15g}"
    return source(expression).replace("**", "^")


def figures(number: float, digits: int = 4) -> str:
    """A number to so many significant figures, with an exponent only where it helps."""
    if not number:
        return "0"
    # A tie goes away from zero, as by hand, on whichever side of it a float's noise lies.
    meant = Decimal(f"{number:.{max(digits, _SURE_DIGITS)}g}")
    rounded = float(Context(prec=digits, rounding=ROUND_HALF_UP).plus(meant))
    order = math.floor(math.log10(abs(rounded)))
    if order in _PLAIN_ORDERS:
        text = f"{rounded:.{max(digits - 1 - order, 0)}f}"
        exponent = ""
    else:
        text = f"{rounded:.{digits - 1}e}".partition("e")[0]
        exponent = f"e{order}"
    if "." in text and abs(rounded - number) <= _UNROUNDED * abs(number):
        text = text.rstrip("0").rstrip(".")
    return text + exponent
