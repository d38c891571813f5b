"""Distances as sums of a few data, so that l − l/2 is written l/2, as it is read off a drawing."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp

from mohr.algebra.field import X
from mohr.steps.formulas.tree import (
    PI,
    RUNNING,
    ZERO,
    Constant,
    Given,
    Tree,
    bulk,
    constant,
    leaves,
    total,
    unsigned,
)

# In 3 l/2 the 3/2 is a share of l. In 0.37 l the 0.37 is a datum, and stays as it was typed.
_PLAIN_SHARE = 24


@dataclass(frozen=True)
class Combination:
    """Rational multiples of trees."""

    shares: tuple[tuple[Tree, sp.Rational], ...] = ()

    @staticmethod
    def of(tree: Tree) -> Combination:
        """One tree, with its sign as its share."""
        sign, size = unsigned(tree)
        return _collected([] if size == ZERO else [(size, sp.Integer(sign))])

    @staticmethod
    def of_datum(value: sp.Expr) -> Combination:
        """A datum such as l/2 + a, taken apart into its terms."""
        return _collected(_split(term) for term in sp.Add.make_args(value) if term != 0)

    def __bool__(self) -> bool:
        return bool(self.shares)

    def __add__(self, other: Combination) -> Combination:
        return _collected([*self.shares, *other.shares])

    def __neg__(self) -> Combination:
        return self.times(-1)

    def __sub__(self, other: Combination) -> Combination:
        return self + -other

    def times(self, factor: sp.Rational | int) -> Combination:
        return _collected((tree, share * factor) for tree, share in self.shares)

    def toward(self, other: Combination, share: sp.Rational) -> Combination:
        """The place that lies this share of the way to the other."""
        return self + (other - self).times(share)

    def share_of(self, tree: Tree) -> sp.Rational:
        """How many times it holds the tree."""
        return dict(self.shares).get(tree, sp.S.Zero)

    @property
    def runs(self) -> bool:
        """Whether it holds the running variable."""
        return any(RUNNING in leaves(tree) for tree, _ in self.shares)

    @property
    def bulk(self) -> int:
        """How many numbers a person has to write down for it."""
        return sum(max(bulk(tree), 1) for tree, _ in self.shares)

    @property
    def tree(self) -> Tree:
        """As a formula.

        What is added comes first, and a share that all terms have stands outside.
        """
        shares = sorted(self.shares, key=lambda pair: bool(pair[1] < 0))
        sizes = {abs(share) for _, share in shares}
        if len(shares) > 1 and len(sizes) == 1 and sizes != {1}:
            (size,) = sizes
            inner = total(_multiple(tree, share / size) for tree, share in shares)
            return int(size.p) * inner / int(size.q)
        return total(_multiple(tree, share) for tree, share in shares)


def _collected(shares: Iterable[tuple[Tree, sp.Rational]]) -> Combination:
    """The shares of each tree added up, and those that cancel left out."""
    summed: dict[Tree, sp.Rational] = {}
    for tree, share in shares:
        summed[tree] = summed.get(tree, sp.S.Zero) + share
    return Combination(tuple((tree, share) for tree, share in summed.items() if share != 0))


def _split(term: sp.Expr) -> tuple[Tree, sp.Rational]:
    """A term of a datum as a tree and its share. Only π and symbols have shares other than ±1."""
    share, rest = term.as_coeff_Mul()
    if rest is sp.pi and share.is_Rational:
        return PI, share
    if rest.free_symbols and share.is_Rational and max(abs(share.p), share.q) <= _PLAIN_SHARE:
        return Given(rest), share
    sign = sp.Integer(-1 if share < 0 else 1)
    return Given(term * sign), sign


def _multiple(tree: Tree, share: sp.Rational) -> Tree:
    """The share times the tree, as a person writes it."""
    sign = -1 if share < 0 else 1
    size = abs(share)
    if tree == PI:
        return sign * Constant(size * sp.pi)
    if isinstance(tree, Given):
        if tree.value.free_symbols - {X}:  # a curve's x stands among decimals, where x/2 is clearer
            return sign * Given(size * tree.value)
        if tree.value.is_number and size == 2:  # two equal numbers met; 2 · 3 would hide that
            return sign * tree + sign * tree
    return constant(share.p) * tree / int(size.q)
