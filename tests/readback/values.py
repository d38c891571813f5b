"""Expression trees, and their values with a bound on the error of rounding."""

import math
from functools import cache
from typing import NamedTuple

from numpy.polynomial.legendre import leggauss

from readback.page import LEVEL, RAISED, Unreadable

FIGURES = 4  # a number with fewer significant digits is exact
_NOISE = 1e-12  # of floating point, relative
FUNCTIONS = {
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "cot": lambda angle: 1 / math.tan(angle),
    "arcsin": math.asin,
    "arccos": math.acos,
    "arctan": math.atan,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "asinh": math.asinh,
    "arsinh": math.asinh,
    "atanh": math.atanh,
    "ln": math.log,
    "exp": math.exp,
    "sign": lambda size: math.copysign(1, size),
}
_UNARY = FUNCTIONS | {"√": math.sqrt, "|": abs, "°": math.radians, "minus": lambda size: -size}
_CONSTANTS = {"π": math.pi, "e": math.e}


class Node(NamedTuple):
    """A number, a name, or an operation on its parts; " " is the product without a sign."""

    kind: str
    parts: tuple = ()
    text: str = ""  # the digits, the name, or the variable of an integral


class Value(NamedTuple):
    """The true value lies within `error` of `size`."""

    size: float
    error: float = 0.0


ZERO = Node("number", text="0")


def walk(node):
    """The node and all below it."""
    yield node
    for part in node.parts:
        yield from walk(part)


def names_in(node):
    """The names that an expression holds."""
    return {each.text for each in walk(node) if each.kind == "name"}


def total(nodes):
    """The sum of some expressions."""
    return Node("+", (nodes[0], total(nodes[1:]))) if nodes else ZERO


def product(nodes):
    """The product of one or more expressions."""
    return Node("·", (nodes[0], product(nodes[1:]))) if nodes[1:] else nodes[0]


@cache
def printed(text):
    """A printed number. Zeros that only fill up a whole number, as in 1013000, are no digits."""
    mantissa, _, power = text.replace(" ", "").replace(",", ".").partition("×10")
    exponent = int(power.translate(str.maketrans(RAISED, LEVEL)) or 0)
    size = float(f"{mantissa}e{exponent}")
    whole, _, decimals = mantissa.partition(".")
    digits = (whole + decimals).lstrip("0")
    if len(digits) < FIGURES:
        return Value(size, _NOISE * size)
    last = -len(decimals)
    if not decimals:
        last = len(digits) - max(FIGURES, len(digits.rstrip("0")))
    return Value(size, 0.5 * 10.0 ** (last + exponent) + _NOISE * size)


def agree(first, second):
    """Whether two values can be the same number."""
    return abs(first.size - second.size) <= first.error + second.error


def _applied(function, value):
    """The error is the farthest that the function moves inside the bound, where it is defined."""
    size = function(value.size)
    error = 0.0
    for end in (value.size - value.error, value.size + value.error):
        try:
            error = max(error, abs(function(end) - size))
        except ValueError:
            continue
    return Value(size, error + _NOISE * abs(size))


def _plus(a, b):
    """The sum of two values."""
    return Value(a.size + b.size, a.error + b.error)


def _minus(a, b):
    """The difference of two values."""
    return Value(a.size - b.size, a.error + b.error)


def _times(a, b):
    """The product of two values."""
    error = abs(a.size) * b.error + abs(b.size) * a.error + a.error * b.error
    return Value(a.size * b.size, error)


def _over(a, b):
    """The quotient of two values."""
    if abs(b.size) <= b.error:
        raise ZeroDivisionError("a divisor that may be zero")
    return _times(a, _applied(lambda size: 1 / size, b))


def _power(a, b):
    """One value to the power of another."""
    by_base = _applied(lambda base: math.pow(base, b.size), a)
    by_exponent = _applied(lambda exponent: math.pow(a.size, exponent), b)
    return Value(by_base.size, by_base.error + by_exponent.error)


_BINARY = {"+": _plus, "-": _minus, "·": _times, " ": _times, "/": _over, "^": _power}


@cache
def _gauss(count):
    """The places and weights of Gauss's rule on the stretch from 0 to 1."""
    places, weights = leggauss(count)
    return list(zip(((places + 1) / 2).tolist(), (weights / 2).tolist(), strict=True))


def _mean(node, scope, start, end, count):
    """The mean of an integrand between its limits."""
    mean = Value(0.0)
    for share, weight in _gauss(count):
        place = _plus(_times(Value(1 - share), start), _times(Value(share), end))
        height = evaluate(node.parts[0], scope | {node.text: place})
        mean = _plus(mean, _times(Value(weight), height))
    return mean


def _integral(node, scope):
    """The gap between two rules bounds the error of the quadrature."""
    start, end = (evaluate(limit, scope) for limit in node.parts[1:])
    coarse, fine = (_mean(node, scope, start, end, count) for count in (10, 20))
    mean = Value(fine.size, fine.error + abs(fine.size - coarse.size))
    return _times(_minus(end, start), mean)


def _slope(node, scope):
    """By its own variable. The error is the gap between two widths of a central difference."""
    name = next((name for name in ("φ", "ψ", "ξ") if name in names_in(node)), "x")
    place = _named(name, scope).size

    def difference(width):
        before, after = (evaluate(node, scope | {name: place + way * width}) for way in (-1, 1))
        return Value((after.size - before.size) / (2 * width), after.error + before.error)

    coarse, fine = difference(2e-4), difference(1e-4)
    # The printed coefficients carry their rounding into the slope, times their power of x.
    return Value(fine.size, abs(fine.size - coarse.size) + 3 * fine.error / abs(place) + 1e-9)


def _named(name, scope):
    """A symbol of the scope goes before a constant."""
    if name not in scope and name not in _CONSTANTS:
        raise Unreadable(f"{name} has no value")
    value = scope.get(name, _CONSTANTS.get(name))
    return value if isinstance(value, Value) else Value(value, _NOISE * abs(value))


def evaluate(node, scope):
    """The value of an expression; `scope` gives a number or a Value for each name."""
    if node.kind == "number":
        return printed(node.text)
    if node.kind == "name":
        return _named(node.text, scope)
    if node.kind == "∫":
        return _integral(node, scope)
    if node.kind == "′":
        return _slope(node.parts[0], scope)
    if node.kind == "at":
        return evaluate(node.parts[0], scope | {node.text: evaluate(node.parts[1], scope)})
    values = [evaluate(part, scope) for part in node.parts]
    if node.kind in _BINARY:
        return _BINARY[node.kind](*values)
    return _applied(_UNARY[node.kind], *values)
