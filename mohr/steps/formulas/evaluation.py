"""Works a tree out in the solution's own arithmetic."""

from __future__ import annotations

from functools import reduce
from itertools import repeat
from typing import TypeGuard

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, Wave, definite
from mohr.algebra.calculus.integrals import over_stiffness
from mohr.algebra.calculus.sloped import sloped
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number, as_float, float_abs, plus
from mohr.analysis.springs import area_under
from mohr.steps.formulas import tree as trees
from mohr.steps.formulas.tree import HALF, Tree, Value, Variable
from mohr.steps.step import Step

_ARGUMENTS = sp.symbols("first_ second_")


def is_number(value: Value) -> TypeGuard[Number]:
    """Whether it is a plain number, and neither a function along a member nor a law."""
    return not isinstance(value, Function | sp.Expr)


def as_number(value: Value) -> Number:
    """A value that the caller knows to be a plain number."""
    assert is_number(value), "a function stands where a number is needed"
    return value


def as_function(value: Value) -> Function:
    """The value as a function along a member; a number becomes a constant one."""
    return value if isinstance(value, Function) else Polynomial([value])


def expression_of(field: Field, value: Value, variable: Variable | None) -> sp.Expr:
    """A value in SymPy; a function or a law is written in the variable."""
    if is_number(value):
        return field.tidy(value)
    x = X
    angle = None
    if variable is not None:
        x = sp.Symbol(variable.name)
        if variable.scale is not None:
            angle = x
            x = field.tidy(variable.scale) * angle
    if not isinstance(value, sp.Expr):
        return as_function(value).expression(field, x, angle)
    return value if variable is None else value.xreplace({X: x})


def magnitude(tree: Tree, field: Field) -> float:
    """The size that a tree would have if no terms cancelled, beside which rounding is judged.

    Exact numbers are not rounded, so there it is 0.
    """
    if field.exact:
        return 0.0
    match tree:
        case trees.Sum(terms):
            return sum(magnitude(term, field) for term in terms)
        case trees.Product(factors):
            return reduce(float.__mul__, (magnitude(factor, field) for factor in factors), 1.0)
        case trees.Negated(inner) | trees.At(put_in=inner) | trees.Repeated(row=inner):
            return magnitude(inner, field)
        case trees.Quotient(top, bottom):
            divisor = Evaluator(field, None).size(bottom)
            return magnitude(top, field) / divisor if divisor else 0.0
    return Evaluator(field, None).size(tree)


class Evaluator:
    """Gives the value of a tree.

    Functions come out in the solver's x, whatever the `variable` is.
    """

    def __init__(self, field: Field, variable: Variable | None) -> None:
        self.field = field
        self.variable = variable

    def size(self, tree: Tree) -> float:
        """The size of a plain number in floats; zero for a function."""
        if trees.RUNNING in trees.leaves(tree):
            return 0.0
        value = self.value(tree)
        return float(float_abs(value)) if is_number(value) else 0.0

    def value(self, tree: Tree) -> Value:
        """The value of any tree."""
        match tree:
            case Step() | trees.Stated() | trees.Law():
                return tree.value
            case trees.Constant(value) | trees.Given(value):
                return self.field.lift(value)
            case trees.Running():
                return Polynomial([0, self.field.one / self._scale])
            case trees.At(put_in=put_in):
                return self.value(put_in)
        return self._arithmetic(tree)

    def number(self, tree: Tree) -> Number:
        """The value of a tree in which nothing runs."""
        return as_number(self.value(tree))

    def _arithmetic(self, tree: Tree) -> Value:
        """Sums, products, quotients and powers."""
        match tree:
            case trees.Sum(terms):
                return reduce(self._added, map(self.value, terms))
            case trees.Negated(inner):
                return -self.value(inner)
            case trees.Product(factors):
                return reduce(self._multiplied, map(self.value, factors))
            case trees.Repeated(count, row):
                return count * self.number(row)
            case trees.Quotient(top, trees.Secant(slope)):
                return self._multiplied(self.value(top), self._secant(slope, -1))
            case trees.Quotient(top, bottom):
                return self._multiplied(self.value(top), self._inverse(self.value(bottom)))
            case trees.Power(base, exponent):
                return self._power(self.value(base), exponent)
        return self._calculus(tree)

    def _calculus(self, tree: Tree) -> Value:
        """Named functions, integrals and derivatives."""
        match tree:
            case trees.Call(function, arguments):
                return self._called(function, [self.value(argument) for argument in arguments])
            case trees.Arccos(cosine, sine):
                return self.field.angle(sine, self.number(cosine))
            case trees.Secant(slope):
                return self._secant(slope, 1)
            case trees.Integral():
                return self._integral(tree)
            case trees.AreaUnder(law, force):
                return area_under(self.field, law, self.number(force))
            case trees.Derivative(function):
                return self._derivative(self.value(function))
        raise TypeError(f"{tree} is no formula")

    @property
    def _scale(self) -> Number:
        """The solver's x for each unit of the variable."""
        if self.variable is None or self.variable.scale is None:
            return self.field.one
        return self.variable.scale

    def _as_law(self, value: Value) -> sp.Expr:
        return expression_of(self.field, value, None)

    def _added(self, a: Value, b: Value) -> Value:
        """a + b, which is a law if either is one, and else a function if either is one."""
        if is_number(a) and is_number(b):
            return plus(a, b)
        if isinstance(a, sp.Expr) or isinstance(b, sp.Expr):
            return self._as_law(a) + self._as_law(b)
        return as_function(a) + as_function(b)

    def _multiplied(self, a: Value, b: Value) -> Value:
        """a b, which is a law if either is one, and else a function if either is one."""
        if isinstance(a, sp.Expr) or isinstance(b, sp.Expr):
            return self._as_law(a) * self._as_law(b)
        if not isinstance(a, Function):
            return b.times(a) if isinstance(b, Function) else a * b
        if not isinstance(b, Function):
            return a.times(b)
        return a * b if a and b else Polynomial()

    def _inverse(self, value: Value) -> Value:
        return 1 / (value if isinstance(value, sp.Expr) else as_number(value))

    def _power(self, base: Value, exponent: Tree) -> Value:
        if isinstance(exponent, trees.Constant) and exponent.value.is_Integer:
            return reduce(self._multiplied, repeat(base, int(exponent.value)))
        if exponent == HALF and is_number(base):
            return self.field.sqrt(base)
        return self._called(sp.Pow, [base, self.value(exponent)])

    def _called(self, function: type[sp.Expr], arguments: list[Value]) -> Value:
        """A SymPy function of values.

        Only a sine or a cosine of a running angle stays a function.
        """
        if function in (sp.sin, sp.cos) and isinstance(arguments[0], Polynomial):
            return self._wave(function is sp.sin, arguments[0])
        if not all(map(is_number, arguments)):
            return function(*map(self._as_law, arguments))
        numbers = [as_number(argument) for argument in arguments]
        if function in (sp.sin, sp.cos):
            sine, cosine = self.field.sincos(numbers[0])
            return sine if function is sp.sin else cosine
        bound = dict(zip(_ARGUMENTS, numbers, strict=False))
        return self.field.lift(function(*bound), bound)

    def _wave(self, is_sine: bool, angle: Polynomial) -> Wave:
        """The sine or cosine of an angle that grows evenly, by the sum formulas."""
        assert self.variable is not None and self.variable.radius is not None
        field = self.field
        radius = self.variable.radius
        phase, rate = angle.coefficients
        multiple = round(float(as_float(rate * radius)))  # a whole number, in any arithmetic
        sine, cosine = field.sincos(phase + field.zero)
        of_sine, of_cosine = (cosine, sine) if is_sine else (-sine, cosine)
        terms = [((0, multiple, True), of_sine), ((0, multiple, False), of_cosine)]
        return Wave(terms, radius, field)

    def _secant(self, tree: Tree, power: int) -> Value:
        """√(1 + slope²) to the power 1 or -1."""
        slope = self.value(tree)
        if isinstance(slope, Polynomial):
            return sloped([((power, 0), Polynomial([self.field.one]))], slope, self.field)
        return self.field.sqrt(1 + as_number(slope) * as_number(slope)) ** power

    def _integral(self, tree: trees.Integral) -> Value:
        """A number if both limits are; else a function of the limit that runs."""
        field = self.field
        inner = Evaluator(self.field, tree.variable)
        integrand = as_function(inner.value(tree.integrand)).times(1 / inner._scale)
        start = self._multiplied(self.value(tree.start), inner._scale)
        end = self._multiplied(self.value(tree.end), inner._scale)
        if tree.law is not None:
            law = inner.value(tree.law)
            return over_stiffness(field, integrand, law, as_number(start), as_number(end))[0]
        if not isinstance(start, Function) and not isinstance(end, Function):
            return definite(integrand, start, end) + field.zero if integrand else field.zero
        primitive = integrand.antiderivative()
        return self._added(self._reached(primitive, end), -self._reached(primitive, start))

    def _reached(self, function: Function, limit: Value) -> Value:
        """The function at a limit, which is a number, or runs at the rate of 1 or -1."""
        if not isinstance(limit, Polynomial):
            return function.at(as_number(limit)) + self.field.zero
        start, rate = limit.coefficients
        if isinstance(function, Polynomial):
            return function.on(start, rate)
        if self.field.sign(rate) == -1:
            return function.mirrored(start)
        assert not start, "on a curve, the variable starts at a node"
        return function

    def _derivative(self, function: Value) -> Value:
        if isinstance(function, Function):
            return function.derivative().times(self._scale)
        # A curve is a number of the arithmetic, with the symbol x in it.
        slope = sp.diff(self._as_law(function), X)
        return slope if isinstance(function, sp.Expr) else self.field.lift(slope)
