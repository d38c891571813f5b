"""The border between a float field's vectors and code that works in plain floats or NumPy."""

from __future__ import annotations

from typing import cast

from mohr.algebra.linear.elimination import Vector

EPSILON = 2.2e-16  # the last digit of a float near one


def as_floats(vector: Vector) -> dict[int, float]:
    """A vector of a float field, as the floats that it holds. Nothing is copied."""
    return cast("dict[int, float]", vector)


def from_floats(vector: dict[int, float]) -> Vector:
    """Floats, as a vector of a float field. Nothing is copied."""
    return cast("Vector", vector)
