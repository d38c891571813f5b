"""The catalogued shapes of the product table."""

from mohr.diagrams.shapes import (
    CubicBow,
    CubicSpandrel,
    HalfParabola,
    Parabola,
    Peak,
    Rectangle,
    Shape,
    Spandrel,
    Trapezium,
    Triangle,
    WideCubicSpandrel,
)

__all__ = [
    "CubicBow",
    "CubicSpandrel",
    "HalfParabola",
    "Parabola",
    "Peak",
    "Rectangle",
    "Shape",
    "Spandrel",
    "Trapezium",
    "Triangle",
    "WideCubicSpandrel",
]
