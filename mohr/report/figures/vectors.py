"""Points and directions for drawing, as NumPy arrays."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mohr.report.figures.drawing import Point

Array: TypeAlias = NDArray[np.float64]  # a vector, a row of numbers, or points one to a row

UP = np.array([0.0, 1.0])
RIGHT = np.array([1.0, 0.0])
GLOBAL_AXES = np.eye(3)
_NO_LENGTH = 1e-300  # below it, dividing by the length would overflow


def as_point(vector: Array) -> Point:
    return float(vector[0]), float(vector[1])


def as_points(points: ArrayLike) -> list[Point]:
    return [(x, y) for x, y in np.asarray(points, float).tolist()]


def length_of(vector: Array) -> float:
    return float(np.hypot(vector[0], vector[1]))


def unit(vector: ArrayLike) -> Array:
    """Its direction. A vector of no length points up."""
    array: Array = np.asarray(vector, float)
    size = length_of(array)
    if size > _NO_LENGTH:
        return array / size
    return UP


def across(vector: Array) -> Array:
    """A quarter turn anticlockwise."""
    return np.array([-vector[1], vector[0]])


def facing(vector: Array, way: Array) -> Array:
    """The vector or its opposite: whichever does not point against `way`."""
    return vector if vector @ way >= 0 else -vector


def bearing_of(vector: Array) -> float:
    """In degrees, anticlockwise from the x axis."""
    return float(np.degrees(np.arctan2(vector[1], vector[0])))


def at_bearings(degrees: ArrayLike) -> Array:
    """A unit vector for each bearing."""
    angles = np.radians(degrees)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def arc(centre: Array, radius: float, start: float, end: float) -> Array:
    """Points on a circle from one bearing to another, enough of them to look round."""
    return centre + radius * at_bearings(np.linspace(start, end, 25))


def distances_along(points: Array) -> Array:
    """How far along a line through the points each of them is."""
    steps = points[1:] - points[:-1]
    return np.concatenate([[0], np.hypot(steps[:, 0], steps[:, 1]).cumsum()])
