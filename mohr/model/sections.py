"""Cross-sections: A, I, It and the shear area from their sizes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.parse import expression
from mohr.common.data import table_rows
from mohr.errors import InputError, Place, listed
from mohr.model import built_up
from mohr.model.demands import Demand, Must
from mohr.model.keys import Table, Vocabulary, several, sized
from mohr.model.units import LENGTH, NUMBER
from mohr.model.values import STIFFNESS, Values

_SHAPES = Vocabulary("section shape", "rectangle circle tube I box rectangles", pipe="tube")
KEYS = Vocabulary(
    "key",
    "shape b h d r t tw tf shear_factor parts",
    kind="shape",
    type="shape",
    width="b",
    depth="h",
    height="h",
    diameter="d",
    radius="r",
    thickness="t",
)


class Section(NamedTuple):
    """A cross-section: its sizes as they were given, and what follows from them."""

    shape: str
    sizes: dict[str, sp.Expr]
    properties: dict[str, sp.Expr]  # A, Iy, Iz, It, and the shear areas Asy and Asz
    demands: list[Demand]  # those that vary with x, which each member judges along itself
    layers: Sequence[built_up.Layer] = ()
    shear_factor: sp.Expr | None = None  # where it is given

    def depth(self, along: str) -> sp.Expr:
        """Along local y or z."""
        if not self.layers:
            return self.sizes.get("d") or self.sizes["h" if along == "y" else "b"]
        if along == "y":
            return sp.Add(*(layer.h for layer in self.layers))
        return sp.Max(*(layer.b for layer in self.layers))


def _long_and_short(b: sp.Expr, h: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    if not (b / h).is_number:
        return sp.Max(b, h, evaluate=False), sp.Min(b, h, evaluate=False)
    return (b, h) if b / h >= 1 else (h, b)


# Each shape gives A, Iz, Iy and It. Walls add the areas of "web" and "flanges", which carry the
# shear, and a "bore" or an "overhang", which is negative if they are too thick.


def _rectangle(b: sp.Expr, h: sp.Expr) -> dict[str, sp.Expr]:
    long, short = _long_and_short(b, h)
    # The usual approximation to Saint-Venant's series, within 0.5 %.
    ratio = short / long
    twist = sp.Rational(1, 3) - sp.Rational(21, 100) * ratio * (1 - ratio**4 / 12)
    return {"A": b * h, "Iz": b * h**3 / 12, "Iy": h * b**3 / 12, "It": twist * long * short**3}


def _circle(d: sp.Expr) -> dict[str, sp.Expr]:
    return _tube(d, d / 2)


def _tube(d: sp.Expr, t: sp.Expr) -> dict[str, sp.Expr]:
    bore = d - 2 * t
    second = sp.pi * (d**4 - bore**4) / 64
    area = sp.pi * (d**2 - bore**2) / 4
    return {"A": area, "Iz": second, "Iy": second, "It": 2 * second, "bore": bore}


def _i_section(b: sp.Expr, h: sp.Expr, tw: sp.Expr, tf: sp.Expr) -> dict[str, sp.Expr]:
    clear = h - 2 * tf
    return {
        "A": 2 * b * tf + clear * tw,
        "Iz": (b * h**3 - (b - tw) * clear**3) / 12,
        "Iy": (2 * tf * b**3 + clear * tw**3) / 12,
        "It": (2 * b * tf**3 + clear * tw**3) / 3,
        "web": clear * tw,
        "flanges": 2 * b * tf,
        "bore": clear,
        "overhang": b - tw,
    }


def _box(b: sp.Expr, h: sp.Expr, tw: sp.Expr, tf: sp.Expr) -> dict[str, sp.Expr]:
    wide = b - 2 * tw
    clear = h - 2 * tf
    return {
        "A": b * h - wide * clear,
        "Iz": (b * h**3 - wide * clear**3) / 12,
        "Iy": (h * b**3 - clear * wide**3) / 12,
        "It": 2 * ((b - tw) * (h - tf)) ** 2 / ((b - tw) / tf + (h - tf) / tw),  # Bredt
        "web": 2 * clear * tw,
        "flanges": 2 * wide * tf,
        "bore": clear,
        "overhang": wide,
    }


_FORMULAS: dict[str, tuple[tuple[str, ...], Callable[..., dict[str, sp.Expr]]]] = {
    "rectangle": (("b", "h"), _rectangle),
    "circle": (("d",), _circle),
    "tube": (("d", "t"), _tube),
    "I": (("b", "h", "tw", "tf"), _i_section),
    "box": (("b", "h", "tw", "tf"), _box),
}


def _width_and_depth(part: object) -> list[object]:
    """From [b, h], or from { b = ..., h = ... }."""
    if isinstance(part, Mapping) and len(part) == 2:
        table = KEYS.table(part)
        return [table.get("b"), table.get("h")]
    return sized(part, (2,), "[b, h]")


def _of_rectangles(table: Table, values: Values) -> Section:
    if set(table) != {"parts"} or not table["parts"]:
        raise InputError(
            "a section of rectangles takes parts = [[b, h], ...], from the bottom up; give just "
            "that"
        )
    sizes = []
    for number, part in enumerate(several(table["parts"]), 1):
        with Place(f"parts, entry {number}", key=f"parts.{number}"):
            b, h = (values.read(size, LENGTH, STIFFNESS) for size in _width_and_depth(part))
            for size in (b, h):
                values.require(size, "a rectangle's size is not positive", "give a positive one")
        sizes.append((b, h))
    layers = built_up.stacked(sizes)
    return Section("rectangles", {}, built_up.properties(layers), [], layers)


def read_section(given: object, values: Values) -> Section:
    """The depth h lies along local y."""
    table = KEYS.table(given)
    if "shape" not in table:
        raise InputError('shape is missing; write { shape = "rectangle", b = ..., h = ... }')
    shape = _SHAPES.word(table.pop("shape"))
    if shape == "rectangles":
        return _of_rectangles(table, values)
    return _of_shape(shape, table, values)


def _of_shape(shape: str, table: Table, values: Values) -> Section:
    demands = []

    def require(size: sp.Expr, broken: str, remedy: str, must: Must = Must.BE_POSITIVE) -> None:
        if size.has(X):
            demands.append(Demand(size, broken, remedy, must))
        else:
            values.require(size, broken, remedy, must)

    sizes = {}
    for key, value in table.items():
        with Place.of_key(key):
            wanted = NUMBER if key == "shear_factor" else LENGTH
            sizes[key] = values.read(value, wanted, STIFFNESS, along=True)
            require(sizes[key], f"the section's {key} is not positive", "give a positive value")
    factor = sizes.pop("shear_factor", None)
    if factor is not None:
        remedy = "it is As/A, at most 1, so give 5/6 where a book gives 1.2"
        require(1 - factor, "shear_factor is above 1", remedy, Must.NOT_BE_NEGATIVE)
    needed, formulas = _FORMULAS[shape]
    sizes = _in_terms_of(needed, sizes)
    if set(sizes) != set(needed):
        raise InputError(f"a section of shape {shape} takes {listed(needed)}; give just those")
    found = formulas(**sizes)
    for key in ("bore", "overhang"):
        if key in found:
            broken = "the walls are thicker than the section is wide or deep"
            require(found[key], broken, "check the sizes", Must.NOT_BE_NEGATIVE)
    properties = {key: found[key] for key in ("A", "Iz", "Iy", "It")}
    properties |= _shear_areas(shape, found, factor)
    return Section(shape, sizes, properties, demands, shear_factor=factor)


def _in_terms_of(needed: Sequence[str], given: Mapping[str, sp.Expr]) -> dict[str, sp.Expr]:
    """The sizes, with a radius as the diameter and one thickness as that of both walls."""
    sizes = dict(given)
    if "r" in sizes and "d" in needed and "d" not in sizes:
        sizes["d"] = 2 * sizes.pop("r")
    if "t" in sizes and "tw" in needed and not {"tw", "tf"} & set(sizes):
        sizes["tw"] = sizes["tf"] = sizes.pop("t")
    return sizes


def _shear_areas(
    shape: str, found: Mapping[str, sp.Expr], factor: sp.Expr | None
) -> dict[str, sp.Expr]:
    """By the given factor, or the shape's rule. Along z, the flanges take the web's part."""
    rule = next(row for row in table_rows("shear_factors.csv") if row["section"] == shape)
    area = expression(rule["shear area"]) if factor is None else factor * sp.Symbol("A")
    areas = {}
    for key, carrier in (("Asy", "web"), ("Asz", "flanges")):
        known = {sp.Symbol("A"): found["A"], sp.Symbol("web"): found.get(carrier, sp.S.Zero)}
        areas[key] = area.xreplace(known)
    return areas
