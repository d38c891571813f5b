"""Evaluates an expression on NumPy arrays, by a list of steps rather than generated code."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import sympy as sp

from mohr.algebra.evaluate import real

_BLOCK = 16_384  # rows at a time, so that the steps' results stay in the processor's cache
_NAMES = {
    **{name: "arc" + name[1:] for name in ("asin", "acos", "atan")},
    **{"Abs": "abs", "Add": "add", "Pow": "power", "Max": "maximum", "Min": "minimum"},
}


class _Plan:
    """Each step is a function and the earlier steps that it takes. Shared parts are made once."""

    def __init__(self, expression: sp.Expr) -> None:
        import numpy

        self.numpy: Any = numpy
        self.names = sorted(symbol.name for symbol in expression.free_symbols)
        self.steps: list[tuple[Callable[..., Any], tuple[int, ...]]] = []
        self._made: dict[sp.Expr, int] = {}
        self.last = self._of(expression)

    def _step(self, function: Callable[..., Any], *takes: int) -> int:
        self.steps.append((function, takes))
        return len(self.names) + len(self.steps) - 1

    def _folded(self, function: Callable[..., Any], takes: list[int]) -> int:
        return reduce(lambda a, b: self._step(function, a, b), takes)

    def _of(self, part: sp.Expr) -> int:
        if part.is_Symbol:
            return self.names.index(part.name)
        if part not in self._made:
            self._made[part] = self._make(part)
        return self._made[part]

    def _make(self, part: sp.Expr) -> int:
        np = self.numpy
        if part.is_number:
            number = np.float64(real(part, {}))
            return self._step(lambda: number)
        if part.is_Mul or (part.is_Pow and part.exp.is_negative):
            factors = sp.Mul.make_args(part)
            below = [1 / f for f in factors if f.is_Pow and f.exp.is_negative]
            above = [f for f in factors if not (f.is_Pow and f.exp.is_negative)] or [sp.S.One]
            top = self._folded(np.multiply, [*map(self._of, above)])
            return self._folded(np.divide, [top, *map(self._of, below)])
        if part.is_Pow and part.exp.is_Integer:  # several times quicker than the general power
            half = part.exp // 2
            return self._step(
                np.multiply, *(self._of(part.base**n) for n in (half, part.exp - half))
            )
        if isinstance(part, sp.Piecewise):
            *cases, (otherwise, _) = part.args
            last = self._of(otherwise)
            for piece, where in reversed(cases):
                before = self._step(np.less, self._of(where.lts), self._of(where.gts))
                last = self._step(np.where, before, self._of(piece), last)
            return last
        if isinstance(part, sp.Integral):
            one = np.vectorize(lambda *row: real(part, dict(zip(self.names, row, strict=True))))
            return self._step(one, *range(len(self.names)))
        name = type(part).__name__
        function, takes = getattr(np, _NAMES.get(name, name)), [*map(self._of, part.args)]
        return self._folded(function, takes) if takes[1:] else self._step(function, *takes)

    def run(self, columns: list[Any]) -> Any:
        values = list(columns)
        with self.numpy.errstate(all="ignore"):
            for function, takes in self.steps:
                values.append(function(*[values[n] for n in takes]))
        return values[self.last]


def array_function(expression: sp.Expr) -> Callable[[Mapping[str, Any]], Any]:
    """The expression as a function of columns of values, by their symbols' names."""
    plan = _Plan(expression)
    np = plan.numpy

    def evaluate(given: Mapping[str, Any]) -> Any:
        columns = [np.asarray(given[name], dtype=float) for name in plan.names]
        shapes = {column.shape for column in columns} - {()}
        if len(shapes) != 1 or len(shape := shapes.pop()) > 1 or shape[0] <= _BLOCK:
            return plan.run(columns)
        found = np.empty(shape)
        for start in range(0, shape[0], _BLOCK):
            rows = slice(start, start + _BLOCK)
            found[rows] = plan.run([column[rows] if column.ndim else column for column in columns])
        return found

    return evaluate


def on_arrays(expression: sp.Expr, columns: Mapping[str, Any]) -> Any:
    return array_function(expression)(columns)
