"""Solves a square system of exact equations, by the quickest way that its entries allow."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TypeAlias

from flint import fmpq_mat

from mohr.algebra.exact.field import ExactField
from mohr.algebra.exact.ratio import Exact, as_rational, from_rational
from mohr.algebra.exact.ring import FEW_ROOTS, Ring
from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Elimination, Vector, eliminate
from mohr.algebra.number import ZERO, Number

Columns: TypeAlias = Sequence[Mapping[int, Number]]
Solver: TypeAlias = Callable[[Mapping[int, Number]], Vector]  # from a right-hand side

# From this size and fill on, FLINT's dense solver is quicker than a sparse one in Python.
_DENSE_FROM = 40
_DENSE_ENTRIES_A_COLUMN = 4


def square_solver(field: Field, columns: Columns) -> Solver:
    """Factors the matrix, for any right-hand side. Raises ZeroDivisionError if it is singular."""
    size = len(columns)
    ratios = [value for column in columns for value in column.values() if type(value) is Exact]
    is_full = size >= _DENSE_FROM and sum(map(len, columns)) > _DENSE_ENTRIES_A_COLUMN * size
    if field.exact and is_full and not ratios:
        return partial(_solve_dense, _matrix(columns, size))
    if isinstance(field, ExactField) and _has_awkward_roots(field.ring, ratios):
        with field.ring.unreduced():
            return partial(_solve_with_free_roots, field, _eliminated(field, columns))
    return partial(_solve_sparse, field, _eliminated(field, columns))


def _has_awkward_roots(ring: Ring, ratios: list[Exact]) -> bool:
    """Whether there are more than a few roots of whole numbers, so that dividing is costly."""
    if not (ring.relations and ratios):
        return False
    if len(ring.relations) > FEW_ROOTS:
        return True
    return not all(ring.is_surd(part, FEW_ROOTS) for ratio in ratios for part in ratio.parts())


def _eliminated(field: Field, columns: Columns) -> Elimination:
    """In floats, each column is judged beside its own largest entry."""
    peaks = [field.largest_size(column.values()) or 1.0 for column in columns]
    equations = eliminate(field, columns, len(columns), scale=lambda _, n: 1 / peaks[n])
    if equations.free:
        raise ZeroDivisionError
    return equations


def _nonzero(field: Field, vector: Vector) -> Vector:
    return {n: value for n, value in vector.items() if not field.is_zero(value)}


def _solve_sparse(field: Field, equations: Elimination, right: Mapping[int, Number]) -> Vector:
    return _nonzero(field, equations.solve(right))


def _solve_with_free_roots(
    field: ExactField, equations: Elimination, right: Mapping[int, Number]
) -> Vector:
    """Roots are treated as plain symbols, and their squares written out only at the end."""
    ring = field.ring
    with ring.unreduced():
        solution = equations.solve(right)
    return _nonzero(field, {n: ring.ratio(*ring.parts(value)) for n, value in solution.items()})


def _matrix(columns: Columns, size: int) -> fmpq_mat:
    """Columns of rationals, as FLINT's dense matrix."""
    matrix = fmpq_mat(size, len(columns))
    for n, column in enumerate(columns):
        for row, value in column.items():
            matrix[row, n] = as_rational(value)
    return matrix


def _solve_dense(matrix: fmpq_mat, right: Mapping[int, Number]) -> Vector:
    """FLINT takes only rationals, so a right-hand side with symbols goes by the inverse."""
    rows = range(matrix.nrows())
    if any(type(value) is Exact for value in right.values()):
        inverse = matrix.inv()
        return {
            n: sum((from_rational(inverse[n, k]) * value for k, value in right.items()), ZERO)
            for n in rows
        }
    found = matrix.solve(_matrix([right], len(rows)))
    return {row: from_rational(found[row, 0]) for row in rows if found[row, 0]}
