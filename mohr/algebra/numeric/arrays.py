"""Evaluates a formula on NumPy arrays, with a running bound on each entry's rounding error.

The few entries whose bound is too large are worked out again, one by one, in higher precision.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import reduce
from operator import itemgetter
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.numeric.evaluate import as_written, precisely, real
from mohr.errors import MohrError

Array = Any
_BLOCK = 16_384  # rows at a time, so that the steps' results stay in the processor's cache
_ROUNDING = 2.0**-53  # errors are relative, and counted in this unit
_NUMPY_NAMES = {name: "arc" + name[1:] for name in ("asin", "acos", "atan")}


class Columns(Mapping[str, Any]):
    """Values by symbol's name: flat float arrays of one length, or single exact numbers."""

    def __init__(
        self,
        given: Mapping[str, Any],
        exact: Mapping[str, Array] | None = None,
        shape: tuple[int, ...] = (),
    ) -> None:
        """`exact` has the entries of arrays whose floats are rounded, as those of 1/3 and 30°."""
        import numpy as np

        self.exact = exact or {}

        arrays = {
            name: np.asarray(value, float)
            for name, value in given.items()
            if isinstance(value, list | np.ndarray)
        }
        self.shape: tuple[int, ...] = np.broadcast_shapes(
            shape, *(a.shape for a in arrays.values())
        )
        self.size = math.prod(self.shape)
        self.arrays = {n: np.broadcast_to(a, self.shape).reshape(-1) for n, a in arrays.items()}
        self.fixed = {
            name: as_written(value) if isinstance(value, float) else value
            for name, value in given.items()
            if name not in arrays
        }
        self._signs: dict[str, int] = {}

    def __getitem__(self, name: str) -> Any:
        return self.arrays[name] if name in self.arrays else self.fixed[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.arrays | self.fixed)

    def __len__(self) -> int:
        return len(self.arrays) + len(self.fixed)

    def sign(self, name: str) -> int:
        """1 or -1 where all of an array has that sign; else 0."""
        if name not in self._signs:
            array = self.arrays[name]
            self._signs[name] = 1 if array.min(initial=1) > 0 else -1 if array.max() < 0 else 0
        return self._signs[name]

    def rows(self, chosen: Array) -> Columns:
        """Only some rows, by their numbers."""
        if len(chosen) == self.size:
            return self
        arrays, exact = ({n: a[chosen] for n, a in t.items()} for t in (self.arrays, self.exact))
        return Columns(self.fixed | arrays, exact, (len(chosen),))

    def entry(self, name: str, row: int) -> Any:
        """One value of an array, exactly."""
        return self.exact[name][row] if name in self.exact else as_written(self.arrays[name][row])


class _Node(NamedTuple):
    slot: int
    sign: int  # 1 or -1 where every entry has it; else 0
    error: float  # the part of the bound that is the same for every entry
    loss: int | None = None  # the slot of the part that is not


def _magnification(np: Any, name: str) -> Callable[[Array, Array], Array]:
    """x f'(x)/f(x), from x and y = f(x)."""
    slopes: dict[str, Callable[[Array, Array], Array]] = {
        "sin": lambda x, y: np.cos(x),
        "cos": lambda x, y: np.sin(x),
        "tan": lambda x, y: 1 + y * y,
        "cot": lambda x, y: 1 + y * y,
        "asin": lambda x, y: 1 / np.sqrt(1 - x * x),
        "acos": lambda x, y: 1 / np.sqrt(1 - x * x),
        "atan": lambda x, y: 1 / (1 + x * x),
        "sinh": lambda x, y: np.cosh(x),
        "cosh": lambda x, y: y,
        "exp": lambda x, y: y,
        "log": lambda x, y: 1 / x,
    }
    return lambda x, y: np.abs(x * slopes[name](x, y) / y)


class _Plan:
    """Each step is a function and the earlier steps that it takes. Shared parts are made once."""

    def __init__(self, formula: sp.Expr, columns: Columns) -> None:
        import numpy

        self.np: Any = numpy
        self.columns = columns
        self.names = sorted({s.name for s in formula.free_symbols} & columns.arrays.keys())
        self.steps: list[tuple[Callable[..., Array], tuple[int, ...]]] = []
        self._made: dict[sp.Expr, _Node] = {}
        self.last = self._of(formula)

    def _step(self, function: Callable[..., Array], *takes: int) -> int:
        self.steps.append((function, takes))
        return len(self.names) + len(self.steps) - 1

    def _folded(self, function: Callable[..., Array], takes: list[int]) -> int:
        return reduce(lambda a, b: self._step(function, a, b), takes)

    def _constant(self, number: float) -> int:
        value = self.np.float64(number)
        return self._step(lambda: value)

    def _losses(self, function: Callable[..., Array], nodes: list[_Node]) -> int | None:
        losses = [node.loss for node in nodes if node.loss is not None]
        return self._folded(function, losses) if losses else None

    def _bound(self, node: _Node) -> int:
        error = self._constant(node.error)
        return error if node.loss is None else self._step(self.np.add, error, node.loss)

    def _of(self, part: sp.Expr) -> _Node:
        if part not in self._made:
            self._made[part] = self._make(part)
        return self._made[part]

    def _make(self, part: sp.Expr) -> _Node:
        if not any(symbol.name in self.columns.arrays for symbol in part.free_symbols):
            try:
                number = real(part, self.columns.fixed)
            except MohrError:
                return _Node(self._constant(math.nan), 0, math.inf)
            return _Node(self._constant(number), (number > 0) - (number < 0), 1)
        if part.is_Symbol:
            return _Node(self.names.index(part.name), self.columns.sign(part.name), 1)
        if part.is_Add:
            return self._sum([*map(self._of, part.args)])
        if part.is_Mul or (part.is_Pow and part.exp.is_negative):
            factors = sp.Mul.make_args(part)
            below = [f.base**-f.exp for f in factors if f.is_Pow and f.exp.is_negative]
            above = [f for f in factors if not (f.is_Pow and f.exp.is_negative)] or [sp.S.One]
            return self._product([*map(self._of, above)], [*map(self._of, below)])
        if part.is_Pow:
            return self._power(part.base, part.exp)
        if isinstance(part, sp.Piecewise):
            return self._pieces(part)
        if isinstance(part, sp.Integral):
            return self._integral(part)
        return self._call(type(part).__name__, [*map(self._of, part.args)])

    def _product(self, above: list[_Node], below: list[_Node]) -> _Node:
        np, nodes = self.np, above + below
        top = self._folded(np.multiply, [node.slot for node in above])
        slot = self._folded(np.divide, [top, *(node.slot for node in below)])
        sign, error = math.prod(n.sign for n in nodes), sum(n.error + 1 for n in nodes) - 1
        return _Node(slot, sign, error, self._losses(np.add, nodes))

    def _sum(self, terms: list[_Node]) -> _Node:
        np = self.np
        slot = self._folded(np.add, [term.slot for term in terms])
        error = max(term.error for term in terms) + len(terms) - 1
        if {term.sign for term in terms} in ({1}, {-1}):  # nothing can cancel
            return _Node(slot, terms[0].sign, error, self._losses(np.maximum, terms))
        sizes = [t.slot if t.sign > 0 else self._step(np.abs, t.slot) for t in terms]
        spoilt = [self._step(np.multiply, self._folded(np.add, sizes), self._constant(error))]
        for size, term in zip(sizes, terms, strict=True):
            spoilt += [] if term.loss is None else [self._step(np.multiply, size, term.loss)]
        loss = self._step(np.divide, self._folded(np.add, spoilt), self._step(np.abs, slot))
        return _Node(slot, 0, 0, loss)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> _Node:
        if exponent.is_Integer:  # several times quicker than the general power
            halves = [self._of(base**n) for n in (exponent // 2, exponent - exponent // 2)]
            return self._product(halves, [])
        if exponent == sp.S.Half:
            root = self._of(base)
            slot = self._step(self.np.sqrt, root.slot)
            return _Node(slot, int(root.sign > 0), root.error + 1, root.loss)
        logarithm = self._call("log", [self._of(base)])
        power = self._call("exp", [self._product([self._of(exponent), logarithm], [])])
        return power._replace(sign=int(self._of(base).sign > 0))

    def _pieces(self, part: sp.Piecewise) -> _Node:
        np = self.np
        *cases, (otherwise, _) = part.args
        slot, loss = self._of(otherwise).slot, self._bound(self._of(otherwise))
        for piece, where in reversed(cases):
            node, gap = self._of(piece), self._of(where.gts - where.lts)
            inside = self._step(lambda size: size > 0, gap.slot)
            slot = self._step(np.where, inside, node.slot, slot)
            loss = self._step(np.where, inside, self._bound(node), loss)
            loss = self._step(self._unless_lost, self._bound(gap), loss)
        return _Node(slot, 0, 0, loss)

    def _integral(self, integral: sp.Integral) -> _Node:
        """By two Gauss rules, whose difference bounds the error where the integrand is smooth."""
        np, ((variable, *limits),) = self.np, integral.limits
        rules = [np.polynomial.legendre.leggauss(count) for count in (21, 34)]

        def both(start: Array, end: Array, *arrays: Array) -> tuple[Array, Array]:
            rows = {name: array[:, None] for name, array in zip(self.names, arrays, strict=True)}
            half, found = np.reshape(end - start, (-1, 1)) / 2, []
            for nodes, weights in rules:
                places = {variable.name: np.reshape(start, (-1, 1)) + half * (nodes + 1)}
                inner = Columns(self.columns.fixed | rows | places)
                heights, doubtful = _Plan(integral.function, inner).run(14)
                heights[doubtful] = math.nan
                found.append(heights.reshape(inner.shape) * half * weights)
            rough, fine = (parts.sum(axis=1) for parts in found)
            return fine, (abs(rough - fine) / _ROUNDING + 100 * abs(found[1]).sum(axis=1)) / abs(
                fine
            )

        ends = [self._of(limit) for limit in limits]
        pair = self._step(both, *(end.slot for end in ends), *range(len(self.names)))
        slot, loss = (self._step(itemgetter(n), pair) for n in (0, 1))
        return _Node(slot, 0, 0, loss)

    def _unless_lost(self, before: Array, loss: Array) -> Array:
        """A bound of first order means nothing once an input has lost nearly all its digits."""
        return self.np.where(before < 1e-3 / _ROUNDING, loss, math.inf)

    def _call(self, name: str, takes: list[_Node]) -> _Node:
        np, first = self.np, takes[0]
        if name == "Abs":
            return first._replace(slot=self._step(np.abs, first.slot), sign=abs(first.sign))
        if name in ("Max", "Min"):
            slot = self._folded(getattr(np, f"{name.lower()}imum"), [node.slot for node in takes])
            return _Node(slot, 0, max(n.error for n in takes), self._losses(np.maximum, takes))
        function = (
            (lambda x: 1 / np.tan(x))
            if name == "cot"
            else getattr(np, _NUMPY_NAMES.get(name, name))
        )
        slot, before = self._step(function, first.slot), self._bound(first)
        factor = self._step(_magnification(np, name), first.slot, slot)
        loss = self._step(self._unless_lost, before, self._step(np.multiply, factor, before))
        return _Node(slot, int(name in ("exp", "cosh")), 4, loss)

    def run(self, digits: int) -> tuple[Array, list[int]]:
        """The entries in floats, and the rows that may have fewer right digits than these."""
        np, last, size = self.np, self.last, self.columns.size
        found, doubtful = np.empty(size), list[int]()
        allowed = 10.0**-digits / _ROUNDING - last.error
        for start in range(0, size, _BLOCK):
            rows = slice(start, start + _BLOCK)
            values = [self.columns.arrays[name][rows] for name in self.names]
            try:
                with np.errstate(all="ignore", over="raise", under="raise"):
                    for function, takes in self.steps:
                        values.append(function(*[values[n] for n in takes]))
            except FloatingPointError:
                doubtful += range(size)[rows]
                continue
            found[rows] = values[last.slot]
            if last.loss is not None or allowed < 0 or not last.sign:
                loss = 0 if last.loss is None else values[last.loss]
                sound = np.isfinite(found[rows]) & (loss <= allowed)
                doubtful += [] if sound.all() else (start + np.flatnonzero(~sound)).tolist()
        return found, doubtful

    def mended(self, digits: int, one: Callable[[dict[str, Any]], float]) -> Array:
        """`one` gives a doubtful entry from its own values."""
        found, doubtful = self.run(digits)
        known: dict[tuple[float, ...], float] = {}
        for row in doubtful:
            key = tuple(float(self.columns.arrays[name][row]) for name in self.names)
            if key not in known:
                known[key] = math.nan
                if all(map(math.isfinite, key)):
                    own = {name: self.columns.entry(name, row) for name in self.names}
                    with suppress(MohrError):
                        known[key] = one(self.columns.fixed | own)
            found[row] = known[key]
        return found


def right_digits(rows: int) -> int:
    """How many digits every entry keeps. Long arrays give up three for their speed."""
    return 13 if rows <= 10_000 else 10


def on_arrays(formula: sp.Expr, given: Mapping[str, Any], digits: int | None = None) -> Array:
    """The formula for each row of values, as an array of their shape; NaN where it has none."""
    columns = given if isinstance(given, Columns) else Columns(given)
    plan = _Plan(formula, columns)
    found = plan.mended(digits or right_digits(columns.size), lambda row: real(formula, row))
    return found if columns is given else found.reshape(columns.shape)


def signs_on_arrays(formula: sp.Expr, columns: Columns) -> Array:
    """-1, 0, 1 or NaN for each row, without fail; a single number where all rows share it."""
    plan = _Plan(formula, columns)
    if plan.last.sign:
        return plan.last.sign

    def sign(row: dict[str, Any]) -> float:
        value = precisely(formula, row, 8)
        return float((value > 0) - (value < 0))

    return plan.np.sign(plan.mended(1, sign))
