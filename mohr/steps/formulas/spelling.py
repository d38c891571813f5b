"""A tree as text that SymPy reads, once the names of earlier steps are replaced by their values."""

from __future__ import annotations

from enum import IntEnum

import sympy as sp

from mohr.algebra.field import Field, X
from mohr.algebra.notation.printing import source, typed
from mohr.model.members import N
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


Text = tuple[str, Binding]


def value_of(field: Field, step: Step, variable: Variable | None = None) -> sp.Expr:
    """A step's value in SymPy, in its own variable or another. What is rounded is a decimal."""
    value = expression_of(field, step.value, variable or step.variable)
    return in_decimals(value) if step.rounded else value


def in_decimals(value: sp.Expr) -> sp.Expr:
    return sp.nfloat(sp.expand(value) if value.is_polynomial() else value, _DIGITS)


def spelt(field: Field, tree: Tree, variable: Variable | None = None) -> str:
    return _Speller(field, variable).text(tree)[0]


class _Speller:
    def __init__(self, field: Field, variable: Variable | None) -> None:
        self.field = field
        self.variable = variable

    def within(self, tree: Tree, least: Binding) -> str:
        text, binding = self.text(tree)
        return text if binding >= least else f"({text})"

    def text(self, tree: Tree) -> Text:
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
            case trees.Sum(terms):
                return self._sum(terms), Binding.SUM
            case trees.Negated(inner):
                return f"-{self.within(inner, Binding.PRODUCT)}", Binding.SUM
            case trees.Product(factors):
                return "*".join(self.within(f, Binding.PRODUCT) for f in factors), Binding.PRODUCT
            case trees.Quotient(top, bottom):
                above, below = self.within(top, Binding.PRODUCT), self.within(bottom, Binding.POWER)
                return f"{above}/{below}", Binding.PRODUCT
            case trees.Power(base, exponent) if exponent != HALF:
                parts = self.within(base, Binding.ATOM), self.within(exponent, Binding.ATOM)
                return "**".join(parts), Binding.POWER
        return self._call(tree), Binding.ATOM

    @property
    def _running(self) -> str:
        return self.variable.name if self.variable else X.name

    def _call(self, tree: Tree) -> str:
        def of(part: Tree) -> str:
            return self.text(part)[0]

        match tree:
            case trees.Power(base, _):
                return f"sqrt({of(base)})"
            case trees.Call(function, arguments):
                return f"{function.__name__}({', '.join(map(of, arguments))})"
            case trees.Arccos(cosine, _):
                return f"acos({of(cosine)})"
            case trees.Secant(slope):
                return f"sqrt({of(1 + slope**2)})"
            case trees.Integral(integrand, variable, start, end, law):
                inner = spelt(self.field, integrand / (law or trees.ONE), variable)
                return f"Integral({inner}, ({variable.name}, {of(start)}, {of(end)}))"
            case trees.AreaUnder(law, force):
                return f"Integral({source(self.field.owned(law))}, ({N}, 0, {of(force)}))"
            case trees.Derivative(function):
                return f"Derivative({of(function)}, {self._running})"
            case trees.At(Step() as function, place, _):
                own = function.variable.name if function.variable else X.name
                return f"Subs({function.name}, {own}, {of(place)})"
        raise TypeError(f"{tree} is no formula of a step")

    def _sum(self, terms: tuple[Tree, ...]) -> str:
        text = self.text(terms[0])[0]
        for term in terms[1:]:
            sign, size = trees.unsigned(term)
            text += f" {'+' if sign > 0 else '-'} {self.within(size, Binding.PRODUCT)}"
        return text

    def _step(self, step: Step) -> Text:
        if step.variable and self.variable and step.variable.name != self.variable.name:
            x = self._running
            if step.variable.scale is None and self.variable.scale is not None:
                x = f"({source(self.field.show(self.variable.scale))})*{x}"  # a law on an arc
            return f"Subs({step.name}, {step.variable.name}, {x})", Binding.ATOM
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
        if value.is_Add or text.startswith("-"):
            return text, Binding.SUM
        if "/" in text or value.is_Mul:
            return text, Binding.PRODUCT
        return text, Binding.POWER if "**" in text else Binding.ATOM
