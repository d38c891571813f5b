"""What exact and float arithmetic have in common, so that the mechanics is written once."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from dataclasses import field as default

import sympy as sp

from mohr.algebra.facts import Fact
from mohr.algebra.notation.printing import typed
from mohr.algebra.notation.spelling import spelt
from mohr.algebra.number import Number, float_abs
from mohr.algebra.numeric.evaluate import real
from mohr.errors import OrderError

X = sp.Symbol("x")


@dataclass(frozen=True)
class Symbols:
    """What is known of a problem's symbols."""

    values: Mapping[str, sp.Expr] = default(default_factory=dict)
    loads: frozenset[str] = frozenset()
    stiffnesses: frozenset[str] = frozenset()
    angles: frozenset[str] = frozenset()
    names: frozenset[str] = frozenset()  # all that the structure and its loads hold
    # The user's own SymPy symbols, so that results take their `subs`.
    own: Mapping[sp.Symbol, sp.Symbol] = default(default_factory=dict, compare=False)


class Field(ABC):
    """An arithmetic: its numbers, their order, and the way in from and out to SymPy."""

    exact: bool
    zero: Number
    one: Number

    def __init__(self, symbols: Symbols) -> None:
        self.symbols = symbols
        self.values = dict(symbols.values)
        self.facts: list[Fact] = []
        self._solved_under: list[Fact] = []

    @abstractmethod
    def lift(self, expression: sp.Expr, bound: Mapping[sp.Symbol, Number] | None = None) -> Number:
        """The expression as a number, with `bound` put for some of its symbols."""

    @abstractmethod
    def tidy(self, value: Number) -> sp.Expr:
        """The number as a book would print it."""

    @abstractmethod
    def is_zero(self, value: Number, scale: Number | float = 0) -> bool:
        """Floats count as zero when they are lost beside `scale`."""

    @abstractmethod
    def sign(self, value: Number) -> int | None:
        """-1, 0 or 1; None where nothing settles it."""

    @abstractmethod
    def sqrt(self, value: Number) -> Number:
        """The root that is not negative."""

    @abstractmethod
    def sincos(self, angle: Number) -> tuple[Number, Number]:
        """The sine and the cosine of an angle in radians."""

    @abstractmethod
    def angle(self, sine: Number, cosine: Number) -> Number:
        """The angle from 0 up to 2 pi that has this sine and cosine."""

    def size(self, value: Number) -> float:
        """|value|, as a `scale` for `is_zero`. Exact numbers need no scale, and give 0."""
        return 0.0 if self.exact else float_abs(value)

    def largest_size(self, values: Iterable[Number]) -> float:
        """The largest `size` among the values; 0 if there are none."""
        return 0.0 if self.exact else max(map(float_abs, values), default=0.0)

    def total_size(self, values: Iterable[Number]) -> float:
        """The sum of their sizes: what the values would add up to if none cancelled."""
        return 0.0 if self.exact else sum(map(float_abs, values))

    def same(self, a: Number, b: Number) -> bool:
        """Whether they are equal; floats, whether they differ by no more than rounding."""
        return a is b or self.is_zero(a - b, a)

    def vanishes_at_values(self, value: Number) -> bool:
        """Whether a formula that is not zero itself is zero at [values]."""
        return False

    def usable(self, pivot: Number) -> bool:
        """Whether one may divide by it, at the given values too."""
        return not self.is_zero(pivot)

    def order(self, a: Number, b: Number) -> int:
        """The sign of a - b, or a refusal that gives the line to add."""
        if self.same(a, b):
            return 0
        sign = self.sign(a - b)
        if sign is None:
            first, second = self._sides_in_doubt(a, b)
            raise OrderError(
                f"the order of {first} and {second} matters and is not known; add "
                f'assume = ["{first} < {second}"] or assume = ["{second} < {first}"] '
                "under [solve] or as an argument, or give [values]"
            )
        return sign

    def _sides_in_doubt(self, a: Number, b: Number) -> tuple[str, str]:
        """The two sides of the inequality to ask for. Against zero, (p - q)/r gives q and p."""
        if b:
            return self.text(a), self.text(b)
        above, below = self.tidy(a).as_numer_denom()
        in_doubt = above if self.sign(self.lift(above)) is None else below
        terms = sp.Add.make_args(sp.expand(in_doubt))
        subtracted = sp.Add(*(-term for term in terms if term.could_extract_minus_sign()))
        return typed(subtracted), typed(sp.Add(*terms) + subtracted)

    def assume(self, value: Number, broken: str = "") -> bool:
        """Take the value as not negative. False where it is known to be negative."""
        return (self.sign(value) or 0) >= 0

    def seal(self) -> None:
        """The facts so far are the solution's own. Each question starts from them."""
        self._solved_under = list(self.facts)

    @contextmanager
    def scope(self, facts: Iterable[Fact] = ()) -> Iterator[None]:
        """One question: what it assumes or finds settled is forgotten afterwards."""
        outer = self.facts
        self.facts = list(dict.fromkeys([*self._solved_under, *facts]))
        try:
            yield
        finally:
            self.facts = outer

    def text(self, value: Number) -> str:
        """The number as a user would type it, for messages."""
        return typed(self.tidy(value))

    def show(self, value: Number) -> sp.Expr:
        """Tidy, and in the user's own symbols."""
        return self.owned(self.tidy(value))

    def owned(self, expression: sp.Expr) -> sp.Expr:
        """The expression in the user's own SymPy symbols, where they gave any."""
        return expression.xreplace(self.symbols.own) if self.symbols.own else expression

    def number(self, expression: sp.Expr) -> float | None:
        """The expression at [values]; None while a symbol has none."""
        names = {symbol.name: spelt(symbol.name) for symbol in expression.free_symbols}
        if all(name in self.values for name in names.values()):
            return real(expression, {own: self.values[name] for own, name in names.items()})
        return None
