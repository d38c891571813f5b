"""Stiffnesses, as they were given or from modulus and section, and the one outside the sums."""

from __future__ import annotations

from collections import Counter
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


class Stiffnesses:
    def __init__(self, statics: Statics, passage: Passage) -> None:
        self.statics, self.field, self.passage = statics, statics.field, passage
        self.sections: dict[int, SectionSteps] = {}
        self._products: dict[tuple[str, object], Tree] = {}
        self.shear_moduli: dict[Shear, Step] = {}

    def section(self, section: Section, member: str) -> SectionSteps:
        if id(section) not in self.sections:
            kind = BuiltUpSteps if section.layers else SectionSteps
            plane = self.statics.structure.plane
            self.sections[id(section)] = kind(section, member, self.passage, plane)
        return self.sections[id(section)]

    def of(self, element: Element, action: str) -> Tree:
        """Members with the same data share one step."""
        member = element.member
        value, factors = member.stiffness[action], member.factors.get(action)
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
        modulus, size, key = factors
        first = (
            self._shear_modulus(modulus, element) if isinstance(modulus, Shear) else datum(modulus)
        )
        if isinstance(size, Section):
            return first * self.section(size, element.name).property(key)
        return first * datum(size)

    def _shear_modulus(self, shear: Shear, element: Element) -> Tree:
        if shear not in self.shear_moduli:
            words = say("the shear modulus of {member}", member=element.name)
            title = Title(f"G({element.name})", words, Label("G", of=(element.name,)), STRESS)
            formula = datum(shear.young) / (2 * (1 + given(shear.poisson)))
            self.shear_moduli[shear] = self.passage.add(title, formula)
        return self.shear_moduli[shear]

    def area(self, element: Element) -> Tree:
        member = element.member
        if member.area_of is not None:
            return self.section(member.area_of, element.name).property("A")
        return datum(member.area)

    @cached_property
    def common(self) -> Common | None:
        """The most frequent constant EI, or in a truss EA; of 2 EI and 3 EI it is EI."""
        structure = self.statics.structure
        key, actions = ("EA", ("N",)) if structure.truss else ("EI", ("M", "Mz", "My"))
        found = [
            (self.field.tidy(stiffness.value), element, action)
            for element in self.statics.elements.values()
            for action, stiffness in element.stiffness.items()
            if action in actions and element.tabulated(action, True)
        ]
        if not found:
            return None
        counts = Counter(value for value, _, _ in found)
        most, dimension = counts.most_common(1)[0][0], KINDS[key][1]
        bare = most.as_coeff_Mul()[1]
        if bare.free_symbols and all(factor.is_Symbol for factor in sp.Mul.make_args(bare)):
            return Common(Given(bare), source(bare), dimension, True)
        if most in (1, sp.Float(1)):
            return None
        tree = next(self.of(element, action) for value, element, action in found if value == most)
        is_alone = len(counts) == 1 and key not in structure.values.roles
        return Common(tree, key if is_alone else f"{key}c", dimension, False)

    def ratio(self, own: Tree) -> Tree:
        """What a row of this constant stiffness is multiplied by."""
        if self.common is None:
            return ONE if own == Given(sp.S.One) else ONE / own
        values = map(self.passage.book.evaluate, (self.common.tree, own))
        return ONE if self.field.same(*values) else self.common.tree / own

    @property
    def outside(self) -> Tree:
        return self.common.tree if self.common else ONE
