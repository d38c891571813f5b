"""Stiffnesses, as they were given or from modulus and section, and the one outside the sums."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.printing import source
from mohr.analysis.element import Element
from mohr.analysis.statics import Statics
from mohr.common.sentences import later, say
from mohr.model.parts import Factors, Shear
from mohr.model.sections import Section
from mohr.model.units import FORCE, STRESS, Dimension
from mohr.steps.book import Passage
from mohr.steps.formulas.tree import ONE, Given, Tree, given
from mohr.steps.given.sections import BuiltUpSteps, SectionSteps, datum
from mohr.steps.step import Label, Step, Title

BENDING = (1, 2, 0)
# By the first letters of its key: what a reader calls it, and its dimension.
KINDS: dict[str, tuple[str, Dimension]] = {
    "EI": (later("bending stiffness"), BENDING),
    "EA": (later("axial stiffness"), FORCE),
    "GA": (later("shear stiffness"), FORCE),
    "GI": (later("torsional stiffness"), BENDING),
}


class Common(NamedTuple):
    """The stiffness that stands outside every sum."""

    tree: Tree
    name: str  # as in the name EI*delta_10
    dimension: Dimension
    is_symbol: bool  # of the model; any other needs a definition


class _Constant(NamedTuple):
    """A stiffness that is the same all along its member."""

    value: sp.Expr
    element: Element
    action: str


def _is_product_of_symbols(value: sp.Expr) -> bool:
    return all(factor.is_Symbol for factor in sp.Mul.make_args(value))


class Stiffnesses:
    """Writes each member's stiffnesses as formulas, and chooses the one outside the sums."""

    def __init__(self, statics: Statics, passage: Passage) -> None:
        self.statics = statics
        self.field = statics.field
        self.passage = passage
        self.sections: dict[int, SectionSteps] = {}
        self._products: dict[tuple[str, object], Tree] = {}
        self.shear_moduli: dict[Shear, Step] = {}

    def section(self, section: Section, member: str) -> SectionSteps:
        """The steps of a section, which all members that have it share."""
        if id(section) not in self.sections:
            kind = BuiltUpSteps if section.layers else SectionSteps
            plane = self.statics.structure.plane
            self.sections[id(section)] = kind(section, member, self.passage, plane)
        return self.sections[id(section)]

    def of(self, element: Element, action: str) -> Tree:
        """A member's stiffness against one internal force.

        Members with the same data share a step.
        """
        member = element.member
        value = member.stiffness[action]
        factors = member.factors.get(action)
        if factors is None:
            return datum(value)
        key = self.statics.space.stiffness_of[action]
        size = id(factors.size) if isinstance(factors.size, Section) else factors.size
        mark = key, (factors.modulus, size, factors.key)
        if mark not in self._products:
            kind, dimension = KINDS[key[:2]]
            words = say("the {stiffness} of {member}", stiffness=say(kind), member=element.name)
            label = Label(key[:2], key[2:], (element.name,))
            title = Title(f"{key}({element.name})", words, label, dimension)
            true = value if value.has(X) else self.field.lift(value)
            self._products[mark] = self.passage.add(title, self._formula(factors, element), true)
        return self._products[mark]

    def _formula(self, factors: Factors, element: Element) -> Tree:
        """A modulus times a property of the section."""
        modulus, size, key = factors
        if isinstance(modulus, Shear):
            first = self._shear_modulus(modulus, element)
        else:
            first = datum(modulus)
        if isinstance(size, Section):
            return first * self.section(size, element.name).property(key)
        return first * datum(size)

    def _shear_modulus(self, shear: Shear, element: Element) -> Tree:
        """G = E/(2 (1 + ν))."""
        if shear not in self.shear_moduli:
            words = say("the shear modulus of {member}", member=element.name)
            title = Title(f"G({element.name})", words, Label("G", of=(element.name,)), STRESS)
            formula = datum(shear.young) / (2 * (1 + given(shear.poisson)))
            self.shear_moduli[shear] = self.passage.add(title, formula)
        return self.shear_moduli[shear]

    def area(self, element: Element) -> Tree:
        """The area of a member's section, for its weight."""
        member = element.member
        if member.area_of is not None:
            return self.section(member.area_of, element.name).property("A")
        return datum(member.area)

    @cached_property
    def common(self) -> Common | None:
        """The most frequent constant EI, or in a truss EA; of 2 EI and 3 EI it is EI."""
        structure = self.statics.structure
        key = "EA" if structure.truss else "EI"
        found = list(self._constant_ones())
        if not found:
            return None
        counts = Counter(each.value for each in found)
        most = counts.most_common(1)[0][0]
        dimension = KINDS[key][1]
        bare = most.as_coeff_Mul()[1]
        if _is_product_of_symbols(bare):
            return Common(Given(bare), source(bare), dimension, True)
        if most in (1, sp.Float(1)):
            return None
        first = next(each for each in found if each.value == most)
        is_alone = len(counts) == 1 and key not in structure.values.roles
        name = key if is_alone else f"{key}c"
        return Common(self.of(first.element, first.action), name, dimension, False)

    def _constant_ones(self) -> Iterator[_Constant]:
        """The bending stiffnesses that do not vary along their members; in a truss, the axial."""
        actions = ("N",) if self.statics.structure.truss else ("M", "Mz", "My")
        for element in self.statics.elements.values():
            for action, stiffness in element.stiffness.items():
                if action in actions and element.tabulated(action, True):
                    yield _Constant(self.field.tidy(stiffness.value), element, action)

    def ratio(self, own: Tree) -> Tree:
        """What a row of this constant stiffness is multiplied by."""
        if self.common is None:
            return ONE if own == Given(sp.S.One) else ONE / own
        number = self.passage.book.number
        if self.field.same(number(self.common.tree), number(own)):
            return ONE
        return self.common.tree / own

    @property
    def outside(self) -> Tree:
        """The common stiffness as a formula; one if there is none."""
        return self.common.tree if self.common else ONE
