"""Expressions and numbers as text."""

from __future__ import annotations

import math
from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter

from mohr.algebra.notation.spelling import unit_power


class _Printer(StrPrinter):  # type: ignore[misc]
    def _print_Exp1(self, _: Any) -> str:
        return "exp(1)"  # a bare E is Young's modulus

    def _print_Float(self, number: sp.Float) -> str:
        return f"{float(number):.15g}"

    def _print_Integer(self, number: sp.Integer) -> str:
        from flint import fmpz

        return str(fmpz(number.p))  # Python refuses to print integers of over 4300 digits

    def _print_Rational(self, number: sp.Rational) -> str:
        top = self._print_Integer(sp.Integer(number.p))
        return top if number.q == 1 else f"{top}/{self._print_Integer(sp.Integer(number.q))}"


class _ForModels(_Printer):
    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return f"({symbol.name})" if unit_power(symbol.name) else str(symbol.name)

    def _print_Function(self, call: sp.Expr) -> str:
        if isinstance(call, sp.sin | sp.cos | sp.tan | sp.cot):
            number, rest = call.args[0].as_coeff_Add()
            if number:
                angle = f"({self._print(number)}) rad" + f" + {self._print(rest)}" * (rest != 0)
                return f"{type(call).__name__}({angle})"
        return str(super()._print_Function(call))


def rereadable(expression: sp.Expr) -> str:
    """For a model file, in which sin(1) would be ambiguous and 3/m would hold a metre."""
    return str(_ForModels().doprint(expression))


def source(expression: sp.Expr) -> str:
    """Text that SymPy and mohr both read back."""
    return str(_Printer().doprint(expression))


def typed(expression: sp.Expr) -> str:
    """As a user would type it, for messages."""
    if expression.is_Rational and expression.q > 1 and 10**12 % expression.q == 0:
        return f"{float(expression):.15g}"
    return source(expression).replace("**", "^")


def figures(number: float, digits: int = 4) -> str:
    """A number to so many significant figures, with an exponent only where it helps."""
    if not number:
        return "0"
    rounded = float(f"{number:.{digits}g}")
    order = math.floor(math.log10(abs(rounded)))
    if -5 < order < 7:
        text = f"{rounded:.{max(digits - 1 - order, 0)}f}"
        exact = abs(rounded - number) <= 1e-13 * abs(number)
        return text.rstrip("0").rstrip(".") if exact and "." in text else text
    mantissa = f"{number:.{digits - 1}e}".split("e")[0]
    if "." in mantissa and abs(rounded - number) <= 1e-13 * abs(number):
        mantissa = mantissa.rstrip("0").rstrip(".")
    return f"{mantissa}e{order}"
