"""A formula as a list of NumPy operations, with more that bound each entry's rounding error.

Errors are relative, and counted in roundings: a correctly rounded float has the error 1.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from operator import itemgetter
from typing import NamedTuple, TypeAlias

import numpy as np
import sympy as sp

from mohr.algebra.numeric.columns import Array, Columns
from mohr.algebra.numeric.evaluate import real, sign_of
from mohr.errors import MohrError

Operation: TypeAlias = Callable[..., Array]  # of what earlier steps gave

_BLOCK = 16_384  # rows at a time, so that the steps' results stay in the processor's cache
_ROUNDING = 2.0**-53
_FUNCTION_ERROR = 4  # NumPy's sin, exp and the like are not rounded correctly
_LOST = 1e-3 / _ROUNDING  # an input with this error has fewer than three right digits
_GAUSS_POINTS = (21, 34)
_INTEGRAND_DIGITS = 14
_INTEGRAND_ERROR = 100  # those digits, in roundings


class _Function(NamedTuple):
    """A function of one argument, and the size of its slope from x and y = f(x)."""

    value: Callable[[Array], Array]
    slope: Callable[[Array, Array], Array]

    def magnification(self, x: Array, y: Array) -> Array:
        """By how much it multiplies a relative error."""
        return np.abs(x * self.slope(x, y) / y)


_FUNCTIONS = {
    "sin": _Function(np.sin, lambda x, y: np.cos(x)),
    "cos": _Function(np.cos, lambda x, y: np.sin(x)),
    "tan": _Function(np.tan, lambda x, y: 1 + y * y),
    "cot": _Function(lambda x: 1 / np.tan(x), lambda x, y: 1 + y * y),
    "asin": _Function(np.arcsin, lambda x, y: 1 / np.sqrt(1 - x * x)),
    "acos": _Function(np.arccos, lambda x, y: 1 / np.sqrt(1 - x * x)),
    "atan": _Function(np.arctan, lambda x, y: 1 / (1 + x * x)),
    "sinh": _Function(np.sinh, lambda x, y: np.cosh(x)),
    "cosh": _Function(np.cosh, lambda x, y: y),
    "exp": _Function(np.exp, lambda x, y: y),
    "log": _Function(np.log, lambda x, y: 1 / x),
}


class Node(NamedTuple):
    """A part of the formula. Its error is `error` plus what stands in the slot `loss`."""

    slot: int  # where its values stand
    sign: int  # 1 or -1 where every entry has it; else 0
    error: float  # the part of the bound that is the same for every entry
    loss: int | None = None  # the slot of the part that is not


def _unless_lost(before: Array, loss: Array) -> Array:
    """A bound of first order means nothing once an input has lost nearly all its digits."""
    return np.where(before < _LOST, loss, math.inf)


def _positive_if(condition: bool) -> int:
    """The sign of a node of which nothing is known otherwise."""
    return 1 if condition else 0


class Plan:
    """Steps that each take the results of earlier ones, by their slots.

    The first slots hold the formula's arrays. A part that occurs twice is worked out once.
    """

    def __init__(self, formula: sp.Expr, columns: Columns) -> None:
        self.formula = formula
        self.columns = columns
        self.names = sorted({s.name for s in formula.free_symbols} & columns.arrays.keys())
        self._steps: list[tuple[Operation, tuple[int, ...]]] = []
        self._nodes: dict[sp.Expr, Node] = {}

    @property
    def sign(self) -> int:
        """1 or -1 where the formula's shape shows that every entry has it; else 0."""
        return self._node(self.formula).sign

    def run(self, digits: int) -> tuple[Array, list[int]]:
        """The entries in floats, and the rows that may have fewer right digits than these."""
        whole = self._node(self.formula)
        size = self.columns.size
        found = np.empty(size)
        doubtful: list[int] = []
        allowed = 10.0**-digits / _ROUNDING - whole.error
        is_always_sound = whole.loss is None and allowed >= 0 and whole.sign != 0
        for start in range(0, size, _BLOCK):
            rows = slice(start, start + _BLOCK)
            try:
                slots = self._worked_out(rows)
            except FloatingPointError:
                doubtful += range(size)[rows]
                continue
            found[rows] = slots[whole.slot]
            if not is_always_sound:
                loss = 0 if whole.loss is None else slots[whole.loss]
                sound = np.isfinite(found[rows]) & (loss <= allowed)
                if not sound.all():
                    doubtful += (start + np.flatnonzero(~sound)).tolist()
        return found, doubtful

    def _worked_out(self, rows: slice) -> list[Array]:
        """Every slot, for some rows. Overflow and underflow raise, since no bound sees them."""
        slots = [self.columns.arrays[name][rows] for name in self.names]
        with np.errstate(all="ignore", over="raise", under="raise"):
            for operation, takes in self._steps:
                slots.append(operation(*[slots[n] for n in takes]))
        return slots

    def _step(self, operation: Operation, *takes: int) -> int:
        """Adds a step, and gives the slot of its result."""
        self._steps.append((operation, takes))
        return len(self.names) + len(self._steps) - 1

    def _folded(self, operation: Operation, takes: list[int]) -> int:
        """Steps that join many slots, two at a time."""
        return reduce(partial(self._step, operation), takes)

    def _constant(self, number: float) -> int:
        value = np.array(number)
        return self._step(lambda: value)

    def _losses(self, operation: Operation, nodes: list[Node]) -> int | None:
        """The nodes' losses joined; None if none has one."""
        losses = [node.loss for node in nodes if node.loss is not None]
        return self._folded(operation, losses) if losses else None

    def _bound(self, node: Node) -> int:
        """The slot of the node's whole error."""
        error = self._constant(node.error)
        return error if node.loss is None else self._step(np.add, error, node.loss)

    def _node(self, part: sp.Expr) -> Node:
        if part not in self._nodes:
            self._nodes[part] = self._new_node(part)
        return self._nodes[part]

    def _all(self, parts: Iterable[sp.Expr]) -> list[Node]:
        return [self._node(part) for part in parts]

    def _new_node(self, part: sp.Expr) -> Node:
        if not any(symbol.name in self.columns.arrays for symbol in part.free_symbols):
            return self._fixed(part)
        if part.is_Symbol:
            return Node(self.names.index(part.name), self.columns.sign(part.name), 1)
        if part.is_Add:
            return self._sum(self._all(part.args))
        if part.is_Mul or _is_divisor(part):
            return self._fraction(sp.Mul.make_args(part))
        if part.is_Pow:
            return self._power(part.base, part.exp)
        if isinstance(part, sp.Piecewise):
            return self._pieces(part)
        if isinstance(part, sp.Integral):
            return self._integral(part)
        return self._call(type(part).__name__, self._all(part.args))

    def _fixed(self, part: sp.Expr) -> Node:
        """A part that is the same in every row is worked out exactly, and rounded once."""
        try:
            number = real(part, self.columns.fixed)
        except MohrError:
            return Node(self._constant(math.nan), 0, math.inf)
        return Node(self._constant(number), sign_of(number), 1)

    def _fraction(self, factors: Sequence[sp.Expr]) -> Node:
        above = [factor for factor in factors if not _is_divisor(factor)]
        below = [factor.base**-factor.exp for factor in factors if _is_divisor(factor)]
        return self._product(self._all(above or [sp.S.One]), self._all(below))

    def _product(self, above: list[Node], below: list[Node]) -> Node:
        """Relative errors add up, with one rounding for each operation."""
        nodes = above + below
        top = self._folded(np.multiply, [node.slot for node in above])
        slot = self._folded(np.divide, [top, *(node.slot for node in below)])
        sign = math.prod(node.sign for node in nodes)
        error = sum(node.error + 1 for node in nodes) - 1
        return Node(slot, sign, error, self._losses(np.add, nodes))

    def _sum(self, terms: list[Node]) -> Node:
        """Where terms may cancel, their absolute errors are added and held against the sum."""
        slot = self._folded(np.add, [term.slot for term in terms])
        error = max(term.error for term in terms) + len(terms) - 1
        if {term.sign for term in terms} in ({1}, {-1}):
            return Node(slot, terms[0].sign, error, self._losses(np.maximum, terms))
        sizes = [self._size(term) for term in terms]
        absolute = [self._step(np.multiply, self._folded(np.add, sizes), self._constant(error))]
        for size, term in zip(sizes, terms, strict=True):
            if term.loss is not None:
                absolute.append(self._step(np.multiply, size, term.loss))
        loss = self._step(np.divide, self._folded(np.add, absolute), self._step(np.abs, slot))
        return Node(slot, 0, 0, loss)

    def _size(self, node: Node) -> int:
        return node.slot if node.sign > 0 else self._step(np.abs, node.slot)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Node:
        if exponent.is_Integer:  # a product is several times quicker than the general power
            half = exponent // 2
            return self._product(self._all([base**half, base ** (exponent - half)]), [])
        node = self._node(base)
        sign = _positive_if(node.sign > 0)
        if exponent == sp.S.Half:
            return Node(self._step(np.sqrt, node.slot), sign, node.error + 1, node.loss)
        logarithm = self._call("log", [node])
        power = self._call("exp", [self._product([self._node(exponent), logarithm], [])])
        return power._replace(sign=sign)

    def _pieces(self, part: sp.Piecewise) -> Node:
        """A row that lies too near the border of two pieces to tell is doubtful."""
        *cases, (otherwise, _) = part.args
        slot = self._node(otherwise).slot
        loss = self._bound(self._node(otherwise))
        for piece, inequality in reversed(cases):
            node = self._node(piece)
            gap = self._node(inequality.gts - inequality.lts)
            inside = self._step(lambda size: size > 0, gap.slot)
            slot = self._step(np.where, inside, node.slot, slot)
            loss = self._step(np.where, inside, self._bound(node), loss)
            loss = self._step(_unless_lost, self._bound(gap), loss)
        return Node(slot, 0, 0, loss)

    def _integral(self, integral: sp.Integral) -> Node:
        """By two Gauss rules, whose difference bounds the error where the integrand is smooth."""
        ((variable, *limits),) = integral.limits
        rules = [np.polynomial.legendre.leggauss(count) for count in _GAUSS_POINTS]

        def shares(rule: tuple[Array, Array], start: Array, end: Array, *arrays: Array) -> Array:
            """For each row, what each place of the rule adds to the integral."""
            places, weights = rule
            half = np.reshape(end - start, (-1, 1)) / 2
            given = {name: array[:, None] for name, array in zip(self.names, arrays, strict=True)}
            given[variable.name] = np.reshape(start, (-1, 1)) + half * (places + 1)
            columns = Columns({**self.columns.fixed, **given})
            heights, doubtful = Plan(integral.function, columns).run(_INTEGRAND_DIGITS)
            heights[doubtful] = math.nan
            return heights.reshape(columns.shape) * half * weights

        def value_and_loss(*arrays: Array) -> Array:
            rough, fine = (shares(rule, *arrays) for rule in rules)
            value = fine.sum(axis=1)
            of_rule = abs(rough.sum(axis=1) - value) / _ROUNDING
            of_integrand = _INTEGRAND_ERROR * abs(fine).sum(axis=1)
            return np.stack([value, (of_rule + of_integrand) / abs(value)])

        ends = [node.slot for node in self._all(limits)]
        both = self._step(value_and_loss, *ends, *range(len(self.names)))
        return Node(self._step(itemgetter(0), both), 0, 0, self._step(itemgetter(1), both))

    def _call(self, name: str, arguments: list[Node]) -> Node:
        """The function that has this name in SymPy."""
        first = arguments[0]
        if name == "Abs":
            return first._replace(slot=self._step(np.abs, first.slot), sign=abs(first.sign))
        if name in ("Max", "Min"):
            extreme = np.maximum if name == "Max" else np.minimum
            slot = self._folded(extreme, [node.slot for node in arguments])
            error = max(node.error for node in arguments)
            return Node(slot, 0, error, self._losses(np.maximum, arguments))
        function = _FUNCTIONS[name]
        slot = self._step(function.value, first.slot)
        before = self._bound(first)
        factor = self._step(function.magnification, first.slot, slot)
        loss = self._step(_unless_lost, before, self._step(np.multiply, factor, before))
        return Node(slot, _positive_if(name in ("exp", "cosh")), _FUNCTION_ERROR, loss)


def _is_divisor(factor: sp.Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_negative)
