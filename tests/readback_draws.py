"""The sizes, loads and stiffnesses of a random model, in symbols or in untidy numbers."""

import random
import re

import sympy as sp

# Every position is a share of one length, so any positive numbers respect their order.
POINT = {
    "l": 4.3,
    "a": 2.9,
    "b": 1.9,
    "h": 3.7,
    "R": 3.1,
    "f": 1.7,
    "F": 7.3,
    "P": 5.9,
    "q": 2.3,
    "p": 1.3,
    "M0": 6.7,
    "EI": 83.0,
    "EA": 470.0,
    "GAs": 310.0,
    "GIt": 61.0,
    "E": 970.0,
    "d": 0.53,
    "t": 0.71,
    "k": 19.0,
    "c": 29.0,
    "alpha": 0.013,
    "T0": 11.0,
    "s0": 0.17,
}
_CHOICES = {
    "length": (["l", "l", "a", "2*a"], [2.3, 2.9, 3.7, 4.3, 4.7, 5.3, 6.1]),
    "height": (["h", "a"], [2.6, 3.1, 3.4, 4.1]),
    "short": (["b", "a/2"], [1.3, 1.7, 1.9]),
    "force": (["F", "F", "P", "2*F"], [13, 17, 23, 7.3, 31, 9.7]),
    "line": (["q", "q", "p"], [3.9, 5.7, 7.1, 11, 14.3]),
    "couple": (["M0"], [19, 26, 8.3, 37]),
    "EI": (["EI"], [13700, 21300, 8900]),
    "EA": (["EA"], [173000, 291000, 94000]),
    "GAs": (["GAs"], [67000, 113000]),
    "GIt": (["GIt"], [7300, 11900]),
    "E": (["E"], [31000000, 11500000]),
    "width": (["d"], [0.23, 0.17]),
    "depth": (["t"], [0.37, 0.43]),
    "spring": (["k"], [1900, 4300, 7700]),
    "coil": (["c"], [5900, 13100]),
    "alpha": (["alpha"], [0.000012, 0.000017]),
    "warming": (["T0"], [23, 35, 17]),
    "shift": (["s0"], [0.013, 0.007, 0.021]),
}
_NUMBER = re.compile(r"(?<![\w.])\d+\.?\d*(?:e[-+]?\d+)?")
_IN_KN_AND_M = {"mm": 1e-3, "cm": 1e-2, "cm^2": 1e-4, "cm^4": 1e-8, "GPa": 1e6}
_NOT_DATA = ("title", "format", "report", "claims", "units")


class Draws(random.Random):
    """A seeded chance that knows whether its model is in symbols."""

    symbolic = False

    def size(self, kind):
        """A size of one of the kinds above."""
        symbols, numbers = _CHOICES[kind]
        return self.choice(symbols if self.symbolic else numbers)

    def sometimes(self, share):
        """True in this share of the cases."""
        return self.random() < share

    def plus(self, *sizes):
        """The sum of some sizes."""
        if self.symbolic:
            return " + ".join(map(str, sizes)) or 0
        return round(sum(sizes), 9)

    def times(self, factor, size):
        """A whole multiple of a size."""
        return f"{factor}*({size})" if self.symbolic else round(factor * size, 9)

    def signed(self, kind):
        """A size that is negative more often than not, as a weight is."""
        size = self.size(kind)
        return self.times(-1, size) if self.sometimes(0.75) else size

    def share(self, length, top, bottom):
        """A place at, or in numbers near, a share of a length."""
        if self.symbolic:
            return f"{top}*({length})/{bottom}"
        return round(length * top / bottom, 1)

    def inside(self, length):
        """A place inside a member."""
        return self.share(length, *self.choice([(1, 2), (1, 3), (2, 3), (1, 4)]))

    def member_load(self, name, length, axis="y"):
        """A load of any kind on a straight member."""
        line = self.signed("line")
        force = {f"F{axis}": self.signed("force"), "at": self.inside(length)}
        half = self.share(length, 1, 2)
        kinds = [
            {f"q{axis}": line},
            {f"q{axis}": line},
            {f"q{axis}": self.choice([[0, line], [line, 0], [line, self.signed("line")]])},
            {f"q{axis}": line, "span": self.choice([[0, half], [half, length]])},
            {f"q{axis}": f"({line})*x^2/({length})^2"},
            force,
            force,
        ]
        if axis != "z":
            kinds.append({"M": self.signed("couple"), "at": self.inside(length)})
        return {"member": name} | self.choice(kinds)

    def stiffness(self):
        """The keys that make a plane beam elastic."""
        if self.sometimes(0.12):
            section = {"shape": "rectangle", "b": self.size("width"), "h": self.size("depth")}
            return {"E": self.size("E"), "section": section}
        keys = {"EI": self.size("EI")}
        if self.sometimes(0.15):
            keys["EA"] = self.size("EA")
        if self.sometimes(0.1):
            keys["GAs"] = self.size("GAs")
        return keys


def _leaves(value):
    """The numbers and texts in nested tables."""
    if isinstance(value, dict):
        value = [inner for key, inner in value.items() if key not in _NOT_DATA]
    if isinstance(value, list):
        return [leaf for inner in value for leaf in _leaves(inner)]
    return [str(value)]


def _coefficients(text):
    """Those of a typed value or polynomial in x, as a reader works them out once."""
    names = set(re.findall(r"[A-Za-z_]\w*", text))
    is_law = "x" in names and names <= {"x", *POINT}
    if (names and not is_law) or not re.fullmatch(r"[-+*/^().\w ]+", text):
        return []
    symbols = {name: sp.Symbol(name) for name in names}
    law = sp.expand(sp.sympify(text.replace("^", "**"), symbols, rational=True))
    return [term.as_coeff_Mul()[0] for term in sp.Add.make_args(law)]


def _converted(text):
    """A typed value with its unit, in kN and m."""
    match = re.fullmatch(r"-?([\d.]+) (\S+)", text)
    return [float(match[1]) * _IN_KN_AND_M[match[2]]] if match and match[2] in _IN_KN_AND_M else []


def given_numbers(tables):
    """Every number that a model's tables hold, without its sign."""
    typed = {float(text) for leaf in _leaves(tables) for text in _NUMBER.findall(leaf)}
    typed |= {size for leaf in _leaves(tables) for size in _converted(leaf)}
    fractions = (pair for leaf in _leaves(tables) for pair in re.findall(r"(\w+)/(\d+)", leaf))
    typed |= {(int(top) if top.isdigit() else 1) / int(bottom) for top, bottom in fractions}
    for coefficient in (abs(c) for leaf in _leaves(tables) for c in _coefficients(leaf)):
        fraction = sp.nsimplify(coefficient, rational=True)  # as the JSON spells it
        typed |= {
            float(size)
            for size in (coefficient, 1 / (coefficient or 1), *fraction.as_numer_denom())
        }
    return typed


def point_of(tables):
    """A number for each symbol of a random model. Its nodes are not named as any symbol is."""
    words = {word for leaf in _leaves(tables) for word in re.findall(r"\w+", leaf)}
    return {symbol: size for symbol, size in POINT.items() if symbol in words}
