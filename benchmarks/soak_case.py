"""What the soaks of structures share: a drawn model, its symbols, and what was found."""

import random
from collections import Counter

from brute_force.frame import Frame
from soak_symbols import GIVEN, Sizes, as_written, exact, in_numbers, symbols_in

import mohr

_FAR_APART = [GIVEN, 0.3, 17, 0.05, 90]
_TOLERANCE = 1e-6
_NEAR_ZERO = 5e-8  # of the usual size; a limit is taken from just beside its place


class Case:
    """`mode` is "exact" or "float" for plain numbers, or says what the symbols are.

    They have "values", or one is "open", or all are "scales" of force, length and stiffness.
    """

    Drawing = None
    MODES = ()
    NEVER_OPEN = ()

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.mode = self.chance.choice(self.MODES)
        self.faults, self.counts = [], Counter()
        # The same drawing twice: first to learn its keys, then with symbols in some.
        while True:
            plan, plain = self.chance.random(), Sizes()
            tables = self.Drawing(random.Random(plan), plain).tables
            if Frame(in_numbers(tables, {})).stands():
                break
        drawing = self.Drawing(random.Random(plan), self._sizes(sorted(plain.used)))
        self.family, self.tables, self.queries = drawing.family, drawing.tables, drawing.queries
        self.symbols = symbols_in(self.tables, self.queries)

    def _sizes(self, keys):
        if self.mode == "values":
            return Sizes(self.chance.sample(keys, min(len(keys), 3)))
        if self.mode == "open":
            return Sizes([self.chance.choice([key for key in keys if key not in self.NEVER_OPEN])])
        return Sizes(scaled=self.mode == "scales")

    def written(self):
        """The model as mohr gets it."""
        tables = as_written(self.tables)
        arithmetic = "float" if self.mode == "float" else "exact"
        tables["solve"] = tables.get("solve", {}) | {"arithmetic": arithmetic}
        if self.mode == "values":
            tables["values"] = dict.fromkeys(self.symbols, GIVEN)
        return tables

    def rows(self):
        """The values at which the answers must hold."""
        given = dict.fromkeys(self.symbols, GIVEN)
        if self.mode == "open" and self.symbols:
            return [dict.fromkeys(self.symbols, value) for value in _FAR_APART]
        if self.mode == "scales":
            apart = self.chance.sample(_FAR_APART[:3], len(self.symbols))
            return [dict(zip(self.symbols, apart, strict=True))]
        return [given]

    def frame(self, row):
        return Frame(in_numbers(self.tables, row))

    def number(self, result, row):
        if self.mode not in ("open", "scales"):
            return result.number
        value = result.value
        return float(value.subs({s: exact(row[s.name]) for s in value.free_symbols}).evalf(20))

    def refused(self, what, error):
        """Only an open symbol that does more than scale excuses a refusal."""
        asks_for_values = isinstance(error, mohr.OrderError) or (
            isinstance(error, mohr.InputError) and "value" in str(error)
        )
        if self.mode == "open" and asks_for_values:
            self.counts["refused with open symbols"] += 1
        else:
            self.faults.append(f"{what} raises {error!r}"[:300])

    @staticmethod
    def margin(right, usual_size):
        return _TOLERANCE * abs(right) + _NEAR_ZERO * usual_size
