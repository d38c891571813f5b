"""A tree as text that SymPy reads, once the names of earlier steps are replaced by their values."""

from __future__ import annotations

from enum import IntEnum

import sympy as sp

from mohr.algebra.field import Field, X
from mohr.algebra.notation.printing import source, typed
from mohr.model.member_keys import N
from mohr.steps.formulas import tree as trees
from mohr.steps.formulas.evaluation import expression_of
from mohr.steps.formulas.tree import HALF, Tree, Variable
from mohr.steps.step import Step

_DIGITS = 15  # all that a float holds


class Binding(IntEnum):
    """How tightly a text holds together."""

    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


Text = tuple[str, Binding]  # a formula as text, and how tightly it holds together


def value_of(field: Field, step: Step, variable: Variable | None = None) -> sp.Expr:
    """A step's value in SymPy, in its own variable or another. What is rounded is a decimal."""
    value = expression_of(field, step.value, variable or step.variable)
    return in_decimals(value) if step.rounded else value


def in_decimals(value: sp.Expr) -> sp.Expr:
    """The value with each of its numbers as a decimal."""
    return sp.nfloat(sp.expand(value) if value.is_polynomial() else value, _DIGITS)


def spelt(field: Field, tree: Tree, variable: Variable | None = None) -> str:
    """The formula as text. `variable` is that of its step, if the step is a function."""
    return _Speller(field, variable).text(tree)[0]


def _name_of(variable: Variable | None) -> str:
    return variable.name if variable else str(X.name)


class _Speller:
    """Writes trees with no more brackets than they need."""

    def __init__(self, field: Field, variable: Variable | None) -> None:
        self.field = field
        self.variable = variable

    def within(self, tree: Tree, least: Binding) -> str:
        """The text, in brackets if it binds less tightly than its surroundings need."""
        text, binding = self.text(tree)
        return text if binding >= least else f"({text})"

    def text(self, tree: Tree) -> Text:
        """The text of any tree."""
        match tree:
            case Step():
                return self._step(tree)
            case trees.Constant(value):
                return self._expression(value, source(value))
            case trees.Given(value):
                return self._datum(value)
            case trees.Law(value) | trees.Stated(value):
                expression = expression_of(self.field, value, self.variable)
                is_rounded = isinstance(tree, trees.Stated) and tree.rounded
                return self._datum(in_decimals(expression) if is_rounded else expression)
            case trees.Running():
                return self._running, Binding.ATOM
        return self._operation(tree)

    def _operation(self, tree: Tree) -> Text:
        """What is written with + - * / or **."""
        match tree:
            case trees.Sum(terms):
                return self._sum(terms), Binding.SUM
            case trees.Negated(inner):
                return f"-{self.within(inner, Binding.PRODUCT)}", Binding.SUM
            case trees.Product(factors):
                return "*".join(self.within(f, Binding.PRODUCT) for f in factors), Binding.PRODUCT
            case trees.Quotient(top, bottom):
                above = self.within(top, Binding.PRODUCT)
                below = self.within(bottom, Binding.POWER)
                return f"{above}/{below}", Binding.PRODUCT
            case trees.Power(base, exponent) if exponent != HALF:
                parts = self.within(base, Binding.ATOM), self.within(exponent, Binding.ATOM)
                return "**".join(parts), Binding.POWER
        return self._call(tree), Binding.ATOM

    def _bare(self, tree: Tree) -> str:
        """The text where it needs no brackets, as in an argument."""
        return self.text(tree)[0]

    @property
    def _running(self) -> str:
        return _name_of(self.variable)

    def _call(self, tree: Tree) -> str:
        """What is written as a function of its arguments."""
        bare = self._bare
        match tree:
            case trees.Power(base, _):
                return f"sqrt({bare(base)})"
            case trees.Call(function, arguments):
                return f"{function.__name__}({', '.join(map(bare, arguments))})"
            case trees.Arccos(cosine, _):
                return f"acos({bare(cosine)})"
            case trees.Secant(slope):
                return f"sqrt({bare(1 + slope**2)})"
            case trees.Integral(integrand, variable, start, end, law):
                inner = spelt(self.field, integrand / (law or trees.ONE), variable)
                return f"Integral({inner}, ({variable.name}, {bare(start)}, {bare(end)}))"
            case trees.AreaUnder(law, force):
                return f"Integral({source(self.field.owned(law))}, ({N}, 0, {bare(force)}))"
            case trees.Derivative(function):
                return f"Derivative({bare(function)}, {self._running})"
            case trees.At(Step() as function, place, _):
                return f"Subs({function.name}, {_name_of(function.variable)}, {bare(place)})"
        raise TypeError(f"{tree} is no formula of a step")

    def _sum(self, terms: tuple[Tree, ...]) -> str:
        text = self._bare(terms[0])
        for term in terms[1:]:
            sign, size = trees.unsigned(term)
            text += f" {'+' if sign > 0 else '-'} {self.within(size, Binding.PRODUCT)}"
        return text

    def _step(self, step: Step) -> Text:
        """An earlier step by its name. A function of another variable gets this one put in."""
        is_law = isinstance(step.value, sp.Expr) and step.value.has(X)
        own = _name_of(step.variable)
        if (step.variable or is_law) and self.variable and own != self.variable.name:
            x = self._running
            if not (step.variable and step.variable.scale) and self.variable.scale is not None:
                x = f"({source(self.field.show(self.variable.scale))})*{x}"  # a law on an arc
            return f"Subs({step.name}, {own}, {x})", Binding.ATOM
        # EI*delta_10 reads as a product, so it is bracketed as one.
        return step.name, Binding.PRODUCT if "*" in step.name else Binding.ATOM

    def _datum(self, value: sp.Expr) -> Text:
        """A decimal stays one, as it was typed."""
        text = source(self.field.owned(value))
        if value.is_Rational and value.q > 1 and "/" not in typed(value):
            return typed(value), Binding.SUM if value < 0 else Binding.ATOM
        return self._expression(value, text)

    @staticmethod
    def _expression(value: sp.Expr, text: str) -> Text:
        """The text of a SymPy expression, with how tightly it binds."""
        if value.is_Add or text.startswith("-"):
            return text, Binding.SUM
        if "/" in text or value.is_Mul:
            return text, Binding.PRODUCT
        return text, Binding.POWER if "**" in text else Binding.ATOM
