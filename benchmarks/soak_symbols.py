"""Puts symbols into a drawn model, and writes it out for mohr and for the brute force."""

import ast
import operator
from typing import NamedTuple

import sympy as sp

X = sp.Symbol("x")
GIVEN = 2  # every symbol's value; not 1, which would hide a wrong power

_FORCE, _LENGTH, _EI = sp.symbols("P l EI")
_SHIFT = _FORCE * _LENGTH**3 / _EI
# Each key's own symbol, and its dimension for a model whose symbols are pure scales.
KEYS = {
    "span": ("l", _LENGTH),
    "place": ("a", 1),
    "spacing": ("d", _LENGTH),
    "patch ends": ("c", _LENGTH),
    "EI": ("EI", _EI),
    "EA": ("EA", _EI / _LENGTH**2),
    "spring": ("k", _EI / _LENGTH**3),
    "joint": ("kj", _EI / _LENGTH),
    "axle": ("P", _FORCE),
    "patch": ("p", _FORCE / _LENGTH),
    "lane": ("w", _FORCE / _LENGTH),
    "live": ("v", _FORCE / _LENGTH),
    "live force": ("Q", _FORCE),
    "dead": ("g", _FORCE / _LENGTH),
    "dead force": ("G", _FORCE),
    "factor": ("f", 1),
    "shift": ("e", _SHIFT),
    "warming": ("T", _SHIFT / _LENGTH),
}
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}


def exact(number):
    return sp.Rational(str(number))


class Sizes:
    """Turns a drawn number into a model's value, with a symbol if its key is a chosen one."""

    def __init__(self, chosen=(), scaled=False):
        self.chosen, self.scaled = chosen, scaled
        self.used = set()

    def __call__(self, key, number):
        name, dimension = KEYS[key]
        if number:
            self.used.add(key)
        if self.scaled:
            return exact(number) * dimension
        if key in self.chosen:
            return exact(number) * sp.Symbol(name) / GIVEN
        return exact(number)


class Query(NamedTuple):
    quantity: str
    name: str = ""  # of a node or member; empty for all members
    x: sp.Expr | None = None
    extreme: str = ""  # "max", "min" or "abs"

    def __str__(self):
        place = self.name if self.x is None else f"{self.name}, {self.x}"
        inner = f"{self.quantity}({place})"
        if self.extreme == "abs":
            return f"max(abs({inner}))"
        return f"{self.extreme}({inner})" if self.extreme else inner


def _each_value(function, value):
    if isinstance(value, dict):
        return {key: _each_value(function, item) for key, item in value.items()}
    if isinstance(value, list):
        return [_each_value(function, item) for item in value]
    return function(value) if isinstance(value, sp.Expr) else value


def symbols_in(tables, queries=()):
    found = set()
    places = [query.x for query in queries]
    _each_value(lambda value: found.update(value.free_symbols), [tables, places])
    return sorted(symbol.name for symbol in found - {X})


def as_written(tables):
    """As a user would give them to mohr."""

    def written(value):
        if value.is_Integer:
            return int(value)
        if value.is_Rational and exact(float(value)) == value:
            return float(value)
        return str(value)

    return _each_value(written, tables)


def in_numbers(tables, row):
    """In floats; what varies along a member becomes a function."""

    def number(value):
        value = sp.S(value.xreplace({s: exact(row[s.name]) for s in value.free_symbols - {X}}))
        return sp.lambdify(X, value) if value.has(X) else float(value)

    return _each_value(number, tables)


def number_of(text, row):
    """Of a formula as mohr's JSON gives it."""

    def read(node):
        match node:
            case ast.Constant(number):
                return exact(number)
            case ast.Name("pi"):
                return sp.pi
            case ast.Name(name):
                return exact(row[name])
            case ast.UnaryOp(sign, operand):
                return _OPERATORS[type(sign)](read(operand))
            case ast.BinOp(left, sign, right):
                return _OPERATORS[type(sign)](read(left), read(right))
            case ast.Call(ast.Name(name), arguments):
                return getattr(sp, name.replace("abs", "Abs"))(*map(read, arguments))
        raise ValueError(f"cannot read {text}")

    return float(read(ast.parse(text.replace("^", "**"), mode="eval").body).evalf(20))
