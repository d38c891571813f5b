"""Equations in which rigid parts yield by a small ε, solved in the limit ε → 0.

They are (K + ε K1) u = b + ε b1, where K alone is singular if rigid parts hold each other.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Elimination, Vector, add_to, dot, eliminate
from mohr.algebra.linear.square import square_solver
from mohr.algebra.number import ZERO, Number, as_float
from mohr.algebra.numeric.columns import Array

if TYPE_CHECKING:
    from scipy.sparse import sparray


# The name of an equation or an unknown: its kind, its node or member, and one or two numbers.
Key: TypeAlias = tuple[str, str, int] | tuple[str, str, int, int]
KNOWN: Key = "known", "", 0

_SCALING_PASSES = 6  # each halves the spread of the exponents
_MOST_REFINEMENTS = 500  # a bound only; they end when they stall or converge
_STALLED = 0.999  # a step that shrinks by less than this is only rounding, and would pile up
_CONVERGED = 1e-15  # a step this small beside the solution changes nothing


class SingularError(ZeroDivisionError):
    """The equations have no single solution."""


class _Part(NamedTuple):
    """K and b, or K1 and b1."""

    columns: list[Vector]
    right: Vector


class System:
    """Equations by name: the terms, with `KNOWN` for the constant one, sum to zero."""

    def __init__(self) -> None:
        self.rows: dict[Key, int] = {}
        self.columns: dict[Key, int] = {}
        self._plain: dict[Key, Vector] = {}
        self._small: dict[Key, Vector] = {}

    def add(self, row: Key, column: Key, value: Number, small: bool = False) -> None:
        """Adds to one term; if it is `small`, times ε."""
        number = self.rows.setdefault(row, len(self.rows))
        if column != KNOWN:
            self.columns.setdefault(column, len(self.columns))
        if value:
            terms = self._small if small else self._plain
            add_to(terms.setdefault(column, {}), {number: value}, 1)

    def _part(self, terms: Mapping[Key, Vector]) -> _Part:
        right = {row: -value for row, value in terms.get(KNOWN, {}).items()}
        return _Part([terms.get(column, {}) for column in self.columns], right)

    def solve_exactly(self, field: Field, order: Mapping[str, int]) -> dict[Key, Number]:
        """`order` ranks the kinds of unknown for the elimination."""
        plain = self._part(self._plain)
        ranks = [order[key[0]] for key in self.columns]
        ranked = sorted(range(len(ranks)), key=ranks.__getitem__)
        equations = eliminate(field, plain.columns, len(self.rows), ranked)
        solution = equations.solve(plain.right)
        if equations.free:
            _take_the_limit(equations, solution, plain, self._part(self._small))
        return {key: solution.get(n, field.zero) for key, n in self.columns.items()}

    def solve_in_floats(self) -> dict[Key, Number]:
        """The perturbed matrix serves to refine toward the plain one, which keeps the limit."""
        matrix, right = _arrays(self._part(self._plain), len(self.rows))
        small, small_right = _arrays(self._part(self._small), len(self.rows))
        solution = _refined(matrix, right, matrix + small, right + small_right)
        return dict(zip(self.columns, solution.tolist(), strict=True))


def _times(columns: list[Vector], vector: Vector) -> Vector:
    total: Vector = {}
    for column, value in vector.items():
        add_to(total, columns[column], value)
    return total


def _take_the_limit(equations: Elimination, solution: Vector, plain: _Part, small: _Part) -> None:
    """Adds to a solution of the singular K u = b what K leaves open.

    The mixes of rows in which K vanishes leave K1 u = b1 for any ε, and that settles it.
    """
    field = equations.field
    mixes = [equations.left_null_vector(row) for row in equations.idle]
    if not all(field.is_zero(dot(mix, plain.right)) for mix in mixes):
        raise SingularError
    free = equations.null_vectors()
    reduced = []
    for vector in free:
        effect = _times(small.columns, vector)
        reduced.append({n: value for n, mix in enumerate(mixes) if (value := dot(mix, effect))})
    rest = dict(small.right)
    add_to(rest, _times(small.columns, solution), -1)
    gaps = {n: dot(mix, rest) for n, mix in enumerate(mixes)}
    for n, share in square_solver(field, reduced)(gaps).items():
        add_to(solution, free[n], share)


def _arrays(part: _Part, size: int) -> tuple[sparray, Array]:
    import numpy as np
    from scipy.sparse import coo_array

    entries = [(v, r, c) for c, column in enumerate(part.columns) for r, v in column.items()]
    values, rows, columns = zip(*entries or [(ZERO, 0, 0)], strict=True)
    right = np.zeros(size)
    right[list(part.right)] = [as_float(value) for value in part.right.values()]
    matrix = coo_array((values, (rows, columns)), shape=(size, size), dtype=float)
    return matrix.tocsc(), right


def _equilibrated(matrix: sparray) -> tuple[Array, Array]:
    """Factors for the rows and for the columns that bring the largest entry of each near one,
    since forces and displacements differ by many orders."""
    import numpy as np
    from scipy.sparse import diags_array

    for_rows = np.ones(matrix.shape[0])
    for_columns = np.ones(matrix.shape[1])
    for _ in range(_SCALING_PASSES):
        scaled = abs(diags_array(for_rows) @ matrix @ diags_array(for_columns))
        for_rows /= np.sqrt(scaled.max(axis=1).toarray().ravel())
        for_columns /= np.sqrt(scaled.max(axis=0).toarray().ravel())
    return for_rows, for_columns


def _refined(matrix: sparray, right: Array, near: sparray, near_right: Array) -> Array:
    """Solves the near system, and then uses its factors to work off the plain one's residual."""
    import numpy as np
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import splu

    for_rows, for_columns = _equilibrated(near)
    try:
        factors = splu((diags_array(for_rows) @ near @ diags_array(for_columns)).tocsc())
    except RuntimeError:
        raise SingularError from None
    solution: Array = for_columns * factors.solve(for_rows * near_right)
    last = np.inf
    for _ in range(_MOST_REFINEMENTS):
        step = factors.solve(for_rows * (right - matrix @ solution))
        change = float(np.abs(step).max())
        if change >= _STALLED * last:
            break
        solution = solution + for_columns * step
        last = change
        if change <= _CONVERGED * np.abs(solution / for_columns).max():
            break
    return solution
