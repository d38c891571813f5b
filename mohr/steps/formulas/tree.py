"""A formula as a tree. Its leaves are given data, coefficients and earlier steps.

The operators build trees. They leave out zeros and factors of one, and move signs outward; they
never work anything out.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import sympy as sp

from mohr.algebra.calculus.functions import Function
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number

# A number, a function of the running variable, or a law in x that is kept as SymPy has it.
# `is_number`, `as_number` and `as_function` in evaluation.py tell them apart.
Value: TypeAlias = "Number | Function | sp.Expr"


class Variable(NamedTuple):
    """What runs along a member: x, or on a circular arc the angle."""

    name: str
    reach: Number  # the length over which its functions hold
    scale: Number | None = None  # x for each unit of it, where that is not one
    radius: Number | None = None  # its sines and cosines are of multiples of x over this


class Tree:
    """A formula, or a part of one. Each kind is a dataclass whose fields are its parts."""

    def parts(self) -> Iterator[Tree]:
        """The trees directly below this one."""
        for value in vars(self).values():
            for part in value if type(value) is tuple else (value,):
                if isinstance(part, Tree):
                    yield part

    def __add__(self, other: Tree | int) -> Tree:
        return total([self, _tree(other)])

    def __radd__(self, other: int) -> Tree:
        return total([_tree(other), self])

    def __sub__(self, other: Tree | int) -> Tree:
        return total([self, -_tree(other)])

    def __rsub__(self, other: int) -> Tree:
        return total([_tree(other), -self])

    def __neg__(self) -> Tree:
        if isinstance(self, Negated):
            return self.inner
        return self if self == ZERO else Negated(self)

    def __mul__(self, other: Tree | int) -> Tree:
        return product([self, _tree(other)])

    def __rmul__(self, other: int) -> Tree:
        return product([_tree(other), self])

    def __truediv__(self, other: Tree | int) -> Tree:
        top_sign, top = unsigned(self)
        bottom_sign, bottom = unsigned(_tree(other))
        quotient = top if top == ZERO or bottom == ONE else Quotient(top, bottom)
        return quotient if top_sign == bottom_sign else -quotient

    def __pow__(self, exponent: int) -> Tree:
        if self in (ZERO, ONE) or exponent == 1:
            return self
        sign, base = unsigned(self)
        power = Power(base, constant(exponent))
        return -power if sign < 0 and exponent % 2 else power


@dataclass(frozen=True)
class Constant(Tree):
    """A coefficient of a table or a rule, such as 5/12, Simpson's 4, or π."""

    value: sp.Expr


@dataclass(frozen=True)
class Given(Tree):
    """A datum of the model, in the model's units."""

    value: sp.Expr


@dataclass(frozen=True)
class Law(Tree):
    """A datum that varies with x in any way, as a tapering depth does."""

    value: sp.Expr


@dataclass(frozen=True)
class Stated(Tree):
    """A value that is taken from the solver, or from an earlier function, without a working."""

    value: Value
    rounded: bool = False  # it is a decimal that stands for an irrational number


@dataclass(frozen=True)
class Searched(Stated):
    """A root, or the worst place of a train, which no formula gives."""


@dataclass(frozen=True)
class Running(Tree):
    """The variable of the nearest integral around it, or else that of its step."""


@dataclass(frozen=True)
class Sum(Tree):
    """Two or more terms. One that is subtracted is `Negated`."""

    terms: tuple[Tree, ...]


@dataclass(frozen=True)
class Negated(Tree):
    """A minus sign before a tree."""

    inner: Tree


@dataclass(frozen=True)
class Product(Tree):
    """Two or more factors, none with a sign of its own."""

    factors: tuple[Tree, ...]


@dataclass(frozen=True)
class Repeated(Tree):
    """Equal rows, written once."""

    count: int
    row: Tree


@dataclass(frozen=True)
class Quotient(Tree):
    """A fraction, with its sign outside."""

    top: Tree
    bottom: Tree


@dataclass(frozen=True)
class Power(Tree):
    """A power; with the exponent `HALF`, a square root."""

    base: Tree
    exponent: Tree


@dataclass(frozen=True)
class Call(Tree):
    """A function that SymPy knows, such as sin or Max, of other trees."""

    function: type[sp.Function]
    arguments: tuple[Tree, ...]


@dataclass(frozen=True)
class Arccos(Tree):
    """The angle from 0 to π that has this cosine."""

    cosine: Tree
    sine: Number  # exact arithmetic knows an angle by both


@dataclass(frozen=True)
class Secant(Tree):
    """√(1 + slope²), which is ds/dx on a parabola."""

    slope: Tree


@dataclass(frozen=True)
class Integral(Tree):
    """∫ integrand between two limits, divided by a `law` in x if there is one.

    A limit may itself be running.
    """

    integrand: Tree
    variable: Variable
    start: Tree
    end: Tree
    law: Tree | None = None


@dataclass(frozen=True)
class AreaUnder(Tree):
    """The integral of a nonlinear law in N, from no force up to this one."""

    law: sp.Expr
    force: Tree


@dataclass(frozen=True)
class Derivative(Tree):
    """The derivative of a function by the running variable."""

    function: Tree


@dataclass(frozen=True)
class At(Tree):
    """An earlier function at one place. `put_in` is its formula with the place put in."""

    function: Tree
    place: Tree
    put_in: Tree


ZERO = Constant(sp.S.Zero)
ONE = Constant(sp.S.One)
HALF = Constant(sp.S.Half)
PI = Constant(sp.pi)
RUNNING = Running()


def constant(value: sp.Expr | int) -> Tree:
    """A coefficient, with its sign outside."""
    size = sp.S.One * value
    return Negated(Constant(-size)) if size.is_negative else Constant(size)


def given(value: sp.Expr) -> Tree:
    """A datum, with its sign outside: a load of −15 is subtracted, not added."""
    if value == 0:
        return ZERO
    if value.could_extract_minus_sign() and not value.is_Add:
        return Negated(Given(-value))
    return Given(value)


def scaled(factor: sp.Expr, tree: Tree) -> Tree:
    """A quantity of a query with its factor: a 1 is not written, and N/0.0012 stays a quotient."""
    if factor in (1, -1):
        return constant(factor) * tree
    if factor.is_Rational and "/" in typed(factor) and "/" not in typed(1 / factor):
        return tree / given(1 / factor)
    return given(factor) * tree


def _tree(value: Tree | int) -> Tree:
    return value if isinstance(value, Tree) else constant(value)


def unsigned(tree: Tree) -> tuple[int, Tree]:
    """The sign that stands before a tree, 1 or -1, and the tree without it."""
    return (-1, tree.inner) if isinstance(tree, Negated) else (1, tree)


def terms_of(tree: Tree) -> tuple[Tree, ...]:
    """The terms of a sum. Zero has none, and any other tree is its own single term."""
    if tree == ZERO:
        return ()
    return tree.terms if isinstance(tree, Sum) else (tree,)


def total(trees: Iterable[Tree]) -> Tree:
    """The sum of the trees, with inner sums opened and zeros left out."""
    terms = [term for tree in trees for term in terms_of(tree)]
    if len(terms) > 1:
        return Sum(tuple(terms))
    return terms[0] if terms else ZERO


def opposite(tree: Tree) -> Tree:
    """Each term with the other sign, as on the other side of an equation."""
    return total(-term for term in terms_of(tree))


def product(trees: Iterable[Tree]) -> Tree:
    """The product of the trees, with inner products opened, ones left out and the sign outside."""
    sign = 1
    factors: list[Tree] = []
    for tree in trees:
        own_sign, factor = unsigned(tree)
        if factor == ZERO:
            return ZERO
        sign *= own_sign
        if isinstance(factor, Product):
            factors += factor.factors
        elif factor != ONE:
            factors.append(factor)
    whole = Product(tuple(factors)) if len(factors) > 1 else next(iter(factors), ONE)
    return whole if sign > 0 else -whole


def root(tree: Tree) -> Tree:
    return Power(tree, HALF)


def integral(
    integrand: Tree, variable: Variable, start: Tree, end: Tree, law: Tree | None = None
) -> Tree:
    """An `Integral` with its sign outside; zero if the integrand is."""
    if integrand == ZERO:
        return ZERO
    sign, size = unsigned(integrand)
    return sign * Integral(size, variable, start, end, law)


def leaves(tree: Tree) -> Iterator[Tree]:
    """The data, coefficients and earlier steps in a formula, from left to right."""
    below = list(tree.parts())
    if not below:
        yield tree
    for part in below:
        yield from leaves(part)


def bulk(tree: Tree) -> int:
    """How many numbers a person has to write down for it."""
    return sum(leaf not in (ZERO, ONE) for leaf in leaves(tree))
