"""What all load cases of one structure share: the unit states and their products."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto

from mohr.algebra.number import Number
from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.analysis.work import rigid_rows
from mohr.common.sentences import say
from mohr.diagrams.products import by_table, total
from mohr.model.units import Dimension
from mohr.steps.book import Book
from mohr.steps.given.data import Data
from mohr.steps.given.loads import Loads
from mohr.steps.products.sums import Sum
from mohr.steps.statics.equilibrium import Equilibrium, Plans
from mohr.steps.statics.forces import Forces
from mohr.steps.statics.naming import WORK, StateName, times
from mohr.steps.step import Label, Title


class Depth(Enum):
    """How much of the calculation is worked out. What is not, is taken from the solver."""

    WHOLE = auto()
    UNIT_LOADS = auto()  # the results' own statics and products
    PRODUCTS = auto()  # the results' products alone


class Flexibility:
    """Redundants are counted from 1."""

    def __init__(self, solved: Solved, book: Book, method: str, depth: Depth) -> None:
        self.solved, self.book, self.field = solved, book, solved.field
        self.method, self.depth = method, depth
        self.primary = solved.method.primary
        self.data = Data(solved.statics, book)
        self.plans = Plans(self.data, self.primary)
        self.sums: list[Sum] = []  # all that were multiplied
        self.units: dict[int, Forces] = {}
        self._deltas: dict[tuple[int, int, bool], Sum] = {}

    @property
    def row_method(self) -> str:
        return "integral" if self.method == "beam-equation" else self.method

    def state(
        self, state: State, name: StateName, loads: Loads, depth: Depth, number: int | None = None
    ) -> Forces:
        """One of the primary system. It is worked out if the calculation goes to that `depth`."""
        if self.depth.value > depth.value:
            return Forces(self.data, self.primary, state, name, loads)
        return Equilibrium(self.plans, state, name, loads, number)

    def open_unit_states(self) -> None:
        """Their place on the page is after the first load state."""
        for n, state in enumerate(self.primary.units, 1):
            if n not in self.units:
                words = say("in state {count}", count=n)
                name = StateName(str(n), words, per=self.dimension(n))
                self.units[n] = self.state(state, name, Loads(), Depth.WHOLE, n - 1)

    def dimension(self, number: int) -> Dimension | None:
        return self.primary.query(number - 1).dimension

    def are_coupled(self, i: int, k: int) -> bool:
        """Redundants of different symmetry do no work on each other."""
        kinds = self.primary.parities
        return not kinds or kinds[i - 1] == kinds[k - 1]

    def delta(self, i: int, k: int, is_rigid: bool, new: list[Sum]) -> Sum:
        """δik. If it was not needed before, it is added to those that are `new`."""
        key = min(i, k), max(i, k), is_rigid
        if key not in self._deltas:
            self._deltas[key] = self.product(self.units[key[0]], key[:2], is_rigid)
            new.append(self._deltas[key])
        return self._deltas[key]

    def product(self, real: Forces, pair: Sequence[int], is_rigid: bool) -> Sum:
        """δik, or for k = 0 the work of unit state i on a load state."""
        i, k = pair
        unit = self.units[k or i]
        index = f"{i}{k}" if max(pair) < 10 else f"{i},{k}"
        name = f"{'rigid' if is_rigid else 'delta'}_{index.replace(',', '_')}{real.name.tag}"
        if is_rigid:
            words = say("the product of the states {i} and {k} in the rigid members", i=i, k=k)
        elif k:
            words = say("the displacement along X{i} under X{k} = 1", i=i, k=k)
        else:
            words = say("the displacement along X{i} under the loads", i=i)
        dimension = times(
            times(WORK, self.dimension(i), -1), self.dimension(k) if k else real.name.per, -1
        )
        label = Label("rho" if is_rigid else "delta", index)
        title = Title(name, words, label, None if is_rigid else dimension)
        method = "table" if is_rigid else self.row_method
        found = Sum(real, unit, title, method, is_rigid)
        found.multiply(self._true(real.state, unit.state, is_rigid))
        self.sums.append(found)
        if found.common and self.book.complete:
            found.passage.add(title, found.total / found.outside)
        return found

    def _true(self, real: State, unit: State, is_rigid: bool) -> Number:
        if is_rigid:
            return total(self.field, rigid_rows(real, unit, by_table, 1.0))
        return total(self.field, self.solved.method.rows(real, unit))
