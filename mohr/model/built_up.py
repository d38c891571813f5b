"""A section of rectangles, stacked from the bottom up on one vertical axis."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import sympy as sp

_Y = sp.Dummy("y")


class Layer(NamedTuple):
    """One rectangle, of width b and depth h."""

    b: sp.Expr
    h: sp.Expr
    y: sp.Expr  # of its centre, above the bottom of the section


def stacked(sizes: Sequence[tuple[sp.Expr, sp.Expr]]) -> list[Layer]:
    """The layers of these widths and depths, each on top of the one before."""
    tops = accumulate(h for _, h in sizes)
    return [Layer(b, h, top - h / 2) for (b, h), top in zip(sizes, tops, strict=True)]


def centroid(layers: Sequence[Layer]) -> sp.Expr:
    """Its height above the bottom of the section."""
    return sp.factor(sum(b * h * y for b, h, y in layers) / sum(b * h for b, h, _ in layers))


def shear_integrals(layers: Sequence[Layer]) -> list[sp.Expr]:
    """∫ S²/b dy over each layer, where S is the first moment of what lies below y."""
    middle = centroid(layers)
    below = sp.S.Zero
    found = []
    for b, h, y in layers:
        moment = below + b * _Y * (y - h / 2 + _Y / 2 - middle)
        found.append(sp.factor(sp.Poly(moment**2 / b, _Y).integrate().as_expr().xreplace({_Y: h})))
        below += b * h * (y - middle)
    return found


def properties(layers: Sequence[Layer]) -> dict[str, sp.Expr]:
    """The shear area stores the energy of τ = V S/(I b)."""
    middle = centroid(layers)
    area = sum(b * h for b, h, _ in layers)
    second = sp.factor(sum(b * h**3 / 12 + b * h * (y - middle) ** 2 for b, h, y in layers))
    sideways = sum(h * b**3 / 12 for b, h, _ in layers)
    return {
        "A": area,
        "Iz": second,
        "Iy": sideways,
        "Asy": sp.factor(second**2 / sum(shear_integrals(layers))),
    }
