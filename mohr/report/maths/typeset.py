"""Lays out SymPy expressions as a book does: number, load, lengths, over the stiffness."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import lru_cache

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.notation.printing import figures, source
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.common.sentences import list_separator
from mohr.errors import InputError
from mohr.report.maths.plain import plain
from mohr.report.maths.tree import (
    GAP,
    Enclosed,
    Fraction,
    Leaf,
    Line,
    Math,
    Scripts,
    brackets,
    digits,
    indexed,
    is_sum,
    line,
    symbol,
    word,
)

MINUS = Leaf("prefix", "−")
_LONGEST_EXACT = 260  # characters
_FUNCTIONS = {"log": "ln", "atan": "arctan", "asin": "arcsin", "acos": "arccos"}


def _negative(math: Math) -> bool:
    return isinstance(math, Line) and math.items[0] == MINUS


def _is_wave(factor: sp.Expr) -> bool:
    """A sine or cosine of x/R, which reads best after its coefficient's fraction."""
    return isinstance(factor, sp.sin | sp.cos) and sp.denom(factor.args[0]) != 1


def without_minus(math: Math) -> Math | None:
    """The size of a single negative term; None for anything else."""
    if isinstance(math, Line) and _negative(math) and not is_sum(math):
        return line(*math.items[1:])
    return None


def guarded(math: Math) -> Math:
    """In brackets where it could not stand as a factor."""
    return brackets(math) if _negative(math) or is_sum(math) else math


def added(terms: list[Math]) -> Math:
    items: list[Math | str] = [terms[0]]
    for term in terms[1:]:
        items += (
            ["−", *term.items[1:]] if isinstance(term, Line) and _negative(term) else ["+", term]
        )
    return line(*items)


def differential(variable: sp.Symbol) -> Math:
    return line(word("d"), symbol(variable.name.rstrip("_")))


def joined(factors: list[Math], between: Math | str = GAP) -> Math:
    return line(*[item for factor in factors for item in (between, factor)][1:])


def raised(base: Math, exponent: Math) -> Math:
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
    return line(Scripts(Leaf("prefix", "∫"), start, end), GAP, guarded(inner), GAP, step)


@lru_cache(maxsize=1024)
def _in_order(total: sp.Expr) -> list[sp.Expr]:
    """Bending first, and a positive term at the head."""

    def not_bending(term: sp.Expr) -> bool:
        below = (factor.as_base_exp() for factor in sp.Mul.make_args(term))
        return not any(
            s.name[:2] == "EI"
            for base, power in below
            if power.is_negative
            for s in base.free_symbols
        )

    terms = sorted(total.as_ordered_terms(), key=not_bending)
    first = next((t for t in terms if not t.could_extract_minus_sign()), terms[0])
    terms.remove(first)
    return [first, *terms]


def _within_reach(product: sp.Expr) -> sp.Expr:
    """A sum whose numbers are all huge, as those from a long decimal are, gives its size away."""
    factors, scale = [], sp.S.One
    for factor in sp.Mul.make_args(product):
        base, power = factor.as_base_exp()
        least = min(abs(term.as_coeff_Mul()[0]) for term in sp.Add.make_args(base))
        if base.is_Add and power.is_Rational and least > 10**9:
            scale *= sp.Float(least) ** power
            factor = sp.Add(*(term / sp.Float(least) for term in base.args)) ** power
        factors.append(factor)
    return product if scale is sp.S.One else sp.Mul(scale, *factors)


class Typesetter:
    def __init__(
        self,
        figures: int = 4,
        loads: Collection[str] = (),
        taken: Collection[str] = (),
        decimals: bool = False,
        fractions: bool = False,
    ) -> None:
        if not isinstance(figures, int) or not 1 <= figures <= 15:
            raise InputError(f"{figures} significant figures cannot be shown; ask for 1 to 15")
        self.figures, self.loads = figures, loads
        self.decimals = decimals  # a model of numbers shows no fractions, roots or π
        self._fractions_below = 10**9 if fractions else 1000  # above it, a fraction is rounded
        self._letter = next((c for c in "DKCZ" if not any(n[0] == c for n in taken)), "Λ")
        self._short: dict[sp.Expr, Math] = {}
        self._pending: list[sp.Expr] = []
        self._longest = 0  # of a sum that is written out; none is abbreviated at zero
        self._exactly = False
        self.used: list[sp.Expr] = []  # the sums that the last call abbreviated

    def decimal(self, number: float) -> Math:
        mantissa, _, power = figures(abs(number), self.figures).partition("e")
        size: Math = digits(mantissa)
        if power:
            size = line(size, "×", Scripts(digits(10), above=digits(power.replace("-", "−"))))
        return line(MINUS, size) if number < 0 else size

    def exact(self, value: sp.Expr, longest: int = 0) -> Math:
        self._longest, self._exactly = longest, not self.decimals
        return self._any(self._in_decimals(value))

    def equals(self, value: sp.Expr, number: float | None, unit: str = "") -> Math:
        """The right-hand side of a result: exact where it can be read, and as a number."""
        items: list[Math | str] = []
        exact = self.exact(value)
        wanted = not (value.is_Float or (self.decimals and value.is_number))
        if number is None or (wanted and len(plain(exact)) <= _LONGEST_EXACT):
            items += ["≈" if value.has(sp.Float) else "=", self.exact(value, 90)]
        if number is not None and (not items or self.decimal(number) != exact):
            precise = abs(float(f"{number:.{self.figures}g}") - number) <= 1e-14 * abs(number)
            items += ["=" if precise or value.free_symbols else "≈", self.decimal(number)]
        return line(*items, *([GAP, word(unit)] if unit else []))

    def result(self, field: Field, value: Number, unit: str = "") -> Math:
        formula = field.tidy(value)
        return self.equals(formula, field.number(formula), unit)

    def brief(self, value: sp.Expr, longest: int = 40) -> Math:
        """For tables and labels: long numbers are rounded, and long sums get a letter."""
        self._longest, self._exactly, self.used = longest, False, []
        if (
            value.is_number
            and not value.is_Rational
            and (len(source(value)) > 24 or value.has(sp.Float))
        ):
            return self.decimal(real(value, {}))
        return self._any(self._in_decimals(value))

    def _in_decimals(self, value: sp.Expr) -> sp.Expr:
        if not self.decimals or value.is_Rational or value.is_Symbol:
            return value
        if value.is_number:
            return sp.Float(real(value, {}))
        terms = (
            term.as_independent(*value.free_symbols, as_Add=False)
            for term in sp.Add.make_args(value)
        )
        return sp.Add(
            *((size if size.is_Rational else real(size, {})) * rest for size, rest in terms)
        )

    def angle(self, radians: sp.Expr, degrees: bool = False) -> Math:
        if radians.is_number and radians != 0 and (degrees or self.decimals or radians.is_Float):
            return line(self.decimal(real(radians * 180 / sp.pi, {})), word("°"))
        return self.brief(radians)

    def abbreviations(self) -> list[Math]:
        """The letters brought in since the last call, each with what it stands for."""
        pending, self._pending = self._pending, []
        return [self.definition(value) for value in pending]

    def definition(self, value: sp.Expr) -> Math:
        self._longest = 0
        return line(self._short[value], "=", self._sum(value))

    def _rational(self, value: sp.Rational) -> Math:
        size = abs(value)
        text = figures(float(size), 15) if size.p < 10**15 and size.q < 10**15 else "e"
        significant = len(text.replace(".", "").strip("0"))
        ends = 10**12 % size.q == 0 and "e" not in text
        # Beside symbols a half is 1/2; among measured numbers it is 0.5.
        ends &= size.q == 1 or size.q > 16 or not self.loads or self.decimals
        if ends and (size.q == 1 or significant <= (9 if self._exactly else self.figures + 2)):
            written: Math = digits(text)
        elif self._exactly or (max(size.p, size.q) < self._fractions_below and not self.decimals):
            top = digits(source(sp.Integer(size.p)))
            written = top if size.q == 1 else Fraction(top, digits(source(sp.Integer(size.q))))
        else:
            return self.decimal(float(value))
        return line(MINUS, written) if value < 0 else written

    def _any(self, value: sp.Expr) -> Math:
        if value.is_Rational:
            return self._rational(value)
        if value.is_Float:
            return self.decimal(float(value))
        if value.is_Symbol:
            return symbol(value.name.rstrip("_") or value.name)
        if value.is_Atom:
            return symbol("pi") if value is sp.pi else word("e")
        if value.is_Add:
            return self._sum(value)
        if value.is_Mul or (value.is_Pow and value.exp.is_negative):
            return self._product(value)
        if value.is_Pow:
            return self._power(value.base, value.exp)
        if isinstance(value, sp.Integral):
            ((variable, start, end),) = value.limits
            return integral_of(
                self._any(value.function), differential(variable), self._any(start), self._any(end)
            )
        return called(type(value).__name__, [self._any(argument) for argument in value.args])

    def _sum(self, value: sp.Expr) -> Math:
        return added([self._any(term) for term in _in_order(value)])

    def _factor(self, value: sp.Expr, below: bool, alone: bool) -> Math:
        if not value.is_Add:
            return self._any(value)
        longest, self._longest = self._longest, 0
        written = self._sum(value)
        self._longest = longest
        if longest and len(plain(written)) > (longest // 2 if below else longest):
            if value not in self._short:
                self._short[value] = indexed(self._letter, len(self._short) + 1)
                self._pending.append(value)
            self.used.append(value)
            return self._short[value]
        return written if alone else brackets(written)

    def _power(
        self, base: sp.Expr, exponent: sp.Expr, below: bool = False, alone: bool = False
    ) -> Math:
        if exponent == 1:
            return self._factor(base, below, alone)
        if exponent == sp.S.Half:
            return Enclosed("root", self._factor(base, False, True))
        above = digits(exponent) if exponent.is_Rational else self._any(exponent)
        if isinstance(base, sp.sin | sp.cos | sp.tan) and exponent.is_Integer:
            return called(type(base).__name__, [self._any(base.args[0])], above)
        return raised(self._factor(base, below, False), above)

    def _rank(self, factor: tuple[sp.Expr, sp.Expr]) -> tuple[int, str]:
        base = factor[0]
        if base.is_Symbol:
            return (1 if base.name in self.loads else 2 if base.name[0] in "EG" else 3), base.name
        return (4 if base.is_Add else 0 if base.is_Atom else 5), ""

    def _product(self, value: sp.Expr) -> Math:
        if not self._exactly or value.has(sp.Float):
            value = _within_reach(value)
            if not (value.is_Mul or value.is_Pow):
                return self._any(value)
        waves = [f for f in sp.Mul.make_args(value) if _is_wave(f)]
        if waves and sp.denom(size := value / sp.Mul(*waves)) != 1:
            return joined([self._any(factor) for factor in (size, *waves)])
        number, rest = value.as_coeff_Mul()
        powers = [
            (f, sp.S.One) if isinstance(f, sp.exp) else f.as_base_exp()
            for f in sp.Mul.make_args(rest)
        ]
        powers.sort(key=self._rank)
        upper = [(b, e) for b, e in powers if not e.is_negative]
        lower = [(b, -e) for b, e in powers if e.is_negative]
        size = abs(number)
        top: Sequence[Math]
        if (
            size.is_Rational
            and (self._exactly or max(size.p, size.q) < 10**5)
            and not (self.decimals and size.q > 1)
        ):
            top, bottom = ([digits(source(sp.Integer(n)))] * (n != 1) for n in (size.p, size.q))
        else:
            top, bottom = [self.decimal(float(size))] * (size != 1.0), []
        lone = len(upper) == 1 and not top and bool(lower or bottom)
        above: list[Math] = [*top, *(self._power(b, e, False, lone) for b, e in upper)]
        below: list[Math] = [
            *bottom,
            *(self._power(b, e, True, len(lower) == 1 and not bottom) for b, e in lower),
        ]
        written = joined(above or [digits(1)])
        written = Fraction(written, joined(below)) if below else written
        return line(MINUS, written) if number < 0 else written
