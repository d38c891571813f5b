"""The properties of a cross-section, from its sizes.

The formulas repeat those of `model/sections.py` on purpose. That file gives the values; this one
writes the working as a book does, and each step is held against the value from there.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.parse import expression
from mohr.common.data import table_rows
from mohr.common.sentences import later, say
from mohr.model import built_up
from mohr.model.sections import Section
from mohr.model.units import LENGTH, Dimension
from mohr.steps.book import Passage
from mohr.steps.formulas.reading import tree_of
from mohr.steps.formulas.tree import (
    PI,
    RUNNING,
    ZERO,
    Call,
    Given,
    Law,
    Tree,
    Value,
    Variable,
    constant,
    integral,
    total,
)
from mohr.steps.step import Label, Step, Title

Sizes = Mapping[str, Tree]
_AREA = (0, 2, 0)
_SECOND_MOMENT = (0, 4, 0)
_PROPERTIES: dict[str, tuple[str, Dimension]] = {
    "A": (later("the area of the section of {member}"), _AREA),
    "Iz": (later("the second moment of area {name} of {member}"), _SECOND_MOMENT),
    "Iy": (later("the second moment of area {name} of {member}"), _SECOND_MOMENT),
    "It": (later("the torsion constant of {member}"), _SECOND_MOMENT),
    "Asy": (later("the shear area {name} of {member}"), _AREA),
    "Asz": (later("the shear area {name} of {member}"), _AREA),
}
_IN_THE_PLANE = {"Iz": "I", "Asy": "As"}


def datum(value: sp.Expr) -> Tree:
    """A size or a stiffness, which may vary along its member."""
    return Law(value) if value.has(X) else Given(value)


def _rectangle(size: Sizes) -> Sizes:
    """Its torsion constant is the usual approximation in the ratio of the sides."""
    b, h = size["b"], size["h"]
    long, short = size["long"], size["short"]
    correction = constant(sp.Rational(21, 100)) * short / long * (1 - (short / long) ** 4 / 12)
    twist = (constant(sp.Rational(1, 3)) - correction) * long * short**3
    return {"A": b * h, "Iz": b * h**3 / 12, "Iy": h * b**3 / 12, "It": twist}


def _round(squares: Tree, fourths: Tree) -> Sizes:
    """A circle or a tube, from d² and d⁴ less those of the bore."""
    second = PI * fourths / 64
    return {"A": PI * squares / 4, "Iz": second, "Iy": second, "It": PI * fourths / 32}


def _circle(size: Sizes) -> Sizes:
    return _round(size["d"] ** 2, size["d"] ** 4)


def _tube(size: Sizes) -> Sizes:
    d = size["d"]
    bore = size["d"] - 2 * size["t"]
    return _round(d**2 - bore**2, d**4 - bore**4)


def _i_section(size: Sizes) -> Sizes:
    """Its torsion constant is that of three thin plates."""
    b, h, tw, tf = (size[key] for key in ("b", "h", "tw", "tf"))
    clear = h - 2 * tf
    return {
        "A": 2 * b * tf + clear * tw,
        "Iz": (b * h**3 - (b - tw) * clear**3) / 12,
        "Iy": (2 * tf * b**3 + clear * tw**3) / 12,
        "It": (2 * b * tf**3 + clear * tw**3) / 3,
        "Asy": clear * tw,
        "Asz": 2 * b * tf,
    }


def _box(size: Sizes) -> Sizes:
    """Its torsion constant is Bredt's, for a thin closed wall."""
    b, h, tw, tf = (size[key] for key in ("b", "h", "tw", "tf"))
    wide = b - 2 * tw
    clear = h - 2 * tf
    return {
        "A": b * h - wide * clear,
        "Iz": (b * h**3 - wide * clear**3) / 12,
        "Iy": (h * b**3 - clear * wide**3) / 12,
        "It": 2 * ((b - tw) * (h - tf)) ** 2 / ((b - tw) / tf + (h - tf) / tw),
        "Asy": 2 * clear * tw,
        "Asz": 2 * wide * tf,
    }


_FORMULAS: dict[str, Callable[[Sizes], Sizes]] = {
    "rectangle": _rectangle,
    "circle": _circle,
    "tube": _tube,
    "I": _i_section,
    "box": _box,
}


class SectionSteps:
    """The steps of one section, named by the first member that has it.

    Each property is worked out once, when it is first needed.
    """

    def __init__(self, section: Section, member: str, passage: Passage, plane: bool) -> None:
        self.section = section
        self.member = member
        self.passage = passage
        self.plane = plane
        self.field = passage.book.field
        self.found: dict[str, Step] = {}
        self.steps: list[Step] = []

    def _add(self, title: Title, formula: Tree, true: Value | None = None) -> Step:
        self.steps.append(self.passage.add(title, formula, true))
        return self.steps[-1]

    def property(self, key: str) -> Step:
        """The step of a property such as "A" or "Iz"."""
        if key not in self.found:
            name = _IN_THE_PLANE.get(key, key) if self.plane else key
            template, dimension = _PROPERTIES[key]
            words = say(template, name=name, member=self.member)
            label = Label(name[0], name[1:], (self.member,))
            title = Title(f"{name}({self.member})", words, label, dimension)
            true = self._value(self.section.properties[key])
            self.found[key] = self._add(title, self._formula(key), true)
        return self.found[key]

    def depth(self, along: str) -> Tree:
        """The size of the section along local y or z."""
        return datum(self.section.depth(along))

    def _value(self, value: sp.Expr) -> Value:
        return value if value.has(X) else self.field.lift(value)

    def _formula(self, key: str) -> Tree:
        """The formula of a property. A shear area may come from the table of shear factors."""
        section = self.section
        if key[:2] == "As" and section.shear_factor is not None:
            return datum(section.shear_factor) * self.property("A")
        sizes = {name: datum(size) for name, size in section.sizes.items()}
        if section.shape == "rectangle":
            sizes |= self._by_size(sizes["b"], sizes["h"])
        formulas = _FORMULAS[section.shape](sizes)
        if key in formulas:
            return formulas[key]
        rule = next(
            row for row in table_rows("shear_factors.csv") if row["section"] == section.shape
        )
        area = {sp.Symbol("A"): self.property("A")}
        return tree_of(expression(rule["shear area"]), area, constant)

    def _by_size(self, b: Tree, h: Tree) -> Sizes:
        """Which side of a rectangle is the long one, and which the short."""
        ratio = self.section.sizes["b"] / self.section.sizes["h"]
        if not ratio.is_number:
            return {"long": Call(sp.Max, (b, h)), "short": Call(sp.Min, (b, h))}
        return {"long": b, "short": h} if ratio >= 1 else {"long": h, "short": b}


class Layer(NamedTuple):
    """One rectangle of a built-up section."""

    b: Tree
    h: Tree
    y: Step  # of its centre, above the bottom
    area: Step


class BuiltUpSteps(SectionSteps):
    """The steps of a section of rectangles, counted from the bottom up."""

    def _step(self, key: str, number: int, words: str, formula: Tree, power: int) -> Step:
        """A step of one rectangle, whose dimension is a length to this `power`."""
        label = Label(key, str(number), (self.member,))
        title = Title(f"{key}({self.member}, part {number})", words, label, (0, power, 0))
        return self._add(title, formula)

    @cached_property
    def layers(self) -> list[Layer]:
        """The rectangles, each with the steps of its area and of its centre."""
        found: list[Layer] = []
        for number, layer in enumerate(self.section.layers, 1):
            b, h = Given(layer.b), Given(layer.h)
            words = say("the area of rectangle {count}", count=number)
            area = self._step("A", number, words, b * h, 2)
            words = say("the height of the centre of rectangle {count}", count=number)
            y = self._step("y", number, words, total(each.h for each in found) + h / 2, 1)
            found.append(Layer(b, h, y, area))
        return found

    @cached_property
    def centroid(self) -> Step:
        """The height of the centroid above the bottom."""
        words = say("the height of the centroid of {member}", member=self.member)
        title = Title(f"ys({self.member})", words, Label("y", "s", (self.member,)), LENGTH)
        formula = total(layer.area * layer.y for layer in self.layers) / self.property("A")
        true = self.field.lift(built_up.centroid(self.section.layers))
        return self._add(title, formula, true)

    def depth(self, along: str) -> Tree:
        if along == "y":
            return total(layer.h for layer in self.layers)
        return super().depth(along)

    def _formula(self, key: str) -> Tree:
        """Sums over the rectangles: Iz by Steiner's rule, and the shear area as I²/∫ S²/b dy."""
        layers = self.layers
        if key == "A":
            return total(layer.area for layer in layers)
        if key == "Iy":
            return total(h * b**3 / 12 for b, h, _, _ in layers)
        if key == "Iz":
            return total(
                b * h**3 / 12 + area * (y - self.centroid) ** 2 for b, h, y, area in layers
            )
        return self.property("Iz") ** 2 / total(self._shear_integrals())

    def _shear_integrals(self) -> list[Step]:
        """∫ S²/b dy over each rectangle, where S is the first moment of what lies below."""
        name = self.passage.book.free_names(("t", "u", "v", "eta"))[0]
        below: Tree = ZERO
        found = []
        for number, (b, h, y, area) in enumerate(self.layers, 1):
            moment = below + b * RUNNING * (y - h / 2 + RUNNING / 2 - self.centroid)
            variable = Variable(name, self.passage.book.number(h))
            words = say("the integral of S²/b over rectangle {count}", count=number)
            formula = integral(moment**2 / b, variable, ZERO, h)
            found.append(self._step("J", number, words, formula, 6))
            below += area * (y - self.centroid)
        return found
