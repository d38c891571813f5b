"""Factors a symmetric flexibility matrix in floats, and estimates the digits that solving loses.

It loads NumPy and SciPy, so import it only where floats are known to be needed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.sparse import csc_array, sparray
from scipy.sparse.linalg import splu

from mohr.algebra.linear.elimination import Vector
from mohr.algebra.numeric.columns import Array
from mohr.analysis.floats import EPSILON, as_floats, from_floats

# Past this size and this share of filled entries, a dense factorisation is the faster one.
_DENSE_SIZE = 100
_DENSE_FILL = 0.05
_INVERSE_ITERATIONS = 4  # enough for the order of magnitude of the smallest eigenvalue
_USELESS = 0.1  # with this relative error not one digit is left


def dense(vector: Vector, size: int) -> Array:
    """The vector as an array, with zeros for what it leaves out."""
    array = np.zeros(size)
    array[list(vector)] = list(as_floats(vector).values())
    return array


def sparse(columns: Sequence[Vector], row_count: int) -> sparray:
    """The matrix that has these columns."""
    starts = np.array([0, *accumulate(map(len, columns))], dtype=np.int32)
    rows = np.fromiter(chain.from_iterable(columns), np.int32)
    values = np.fromiter(chain.from_iterable(column.values() for column in columns), float)
    return csc_array((values, rows, starts), shape=(row_count, len(columns)))


class Factored(NamedTuple):
    """A matrix that was scaled to a unit diagonal, so that the model's units drop out."""

    scale: Array
    solve_scaled: Callable[[Array], Array]
    error: float  # the likely relative error of a solution

    def solve(self, right: Array) -> Array:
        return self.scale * self.solve_scaled(self.scale * right)

    def solve_vector(self, right: Vector) -> Vector:
        solution = self.solve(dense(right, len(self.scale)))
        return from_floats(dict(enumerate(solution.tolist())))


def factored(matrix: sparray) -> Factored:
    """Raises ZeroDivisionError where the matrix is singular, or as good as that."""
    diagonal = matrix.diagonal()
    if not (np.isfinite(diagonal) & (diagonal > 0)).all():
        raise ZeroDivisionError
    scale = 1 / np.sqrt(diagonal)
    matrix = matrix.tocsc()
    matrix.data = matrix.data * scale[matrix.indices] * scale.repeat(np.diff(matrix.indptr))
    try:
        solve = _solver(matrix)
    except (RuntimeError, np.linalg.LinAlgError):
        raise ZeroDivisionError from None
    error = _likely_error(matrix, solve)
    if not error < _USELESS:
        raise ZeroDivisionError
    return Factored(scale, solve, error)


def _solver(matrix: sparray) -> Callable[[Array], Array]:
    size = matrix.shape[0]
    if size > _DENSE_SIZE and matrix.nnz > _DENSE_FILL * size**2:
        factors = cho_factor(matrix.toarray(), overwrite_a=True, check_finite=False)
        return lambda right: cho_solve(factors, right, check_finite=False)
    factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    return lambda right: factors.solve(right)


def _likely_error(matrix: sparray, solve: Callable[[Array], Array]) -> float:
    """The last digit times the condition number. Inverse iteration, from a vector without any
    pattern, finds the smallest eigenvalue."""
    probe = np.cos(np.arange(matrix.shape[0]) ** 2 + 0.5)
    for _ in range(_INVERSE_ITERATIONS):
        probe = solve(probe / np.linalg.norm(probe))
    return float(EPSILON * np.linalg.norm(probe) * abs(matrix).sum(axis=0).max())
