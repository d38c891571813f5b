"""What the energy theorems give back: Castigliano's two, and least work."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.analysis.statics import Statics
from mohr.api.checks import CrossCheck
from mohr.api.portable import Saved
from mohr.common.sentences import later
from mohr.crosscheck.derived import against_table
from mohr.crosscheck.routes import Compared
from mohr.errors import Place
from mohr.model.keys import known_name, sized
from mohr.model.parts import Structure
from mohr.model.units import LENGTH
from mohr.questions import castigliano, finite
from mohr.report import dataframes, deferred
from mohr.report.document import Document

if TYPE_CHECKING:
    import pandas as pd

    from mohr.api.result import Result
    from mohr.api.solution import Solution


class Castigliano(Saved):
    """A displacement as ∂U/∂F: its `value` and `number`. F is `load`, which may be a `dummy`."""

    def __init__(self, result: Result) -> None:
        self._answer, self._field = result._answer, result._field
        with self._field.scope(self._answer.facts):
            direct = result._solution._routes.integrated
            self._found = found = castigliano.second_theorem(*direct, self._answer.query)
        self.load: sp.Symbol = self._field.owned(found.load)
        self.dummy = found.dummy
        self.value: sp.Expr = self._field.show(found.value)
        self.number = self._field.number(self._field.tidy(found.value))

    def table(self) -> pd.DataFrame:
        """Each force (with any dummy load in it), its derivative, and their integral."""
        return dataframes.frame_of(
            {key: getattr(slope.term, key) for key in ("member", "start", "end", "action")}
            | {"force": slope.force, "derivative": slope.derivative}
            | {key: getattr(slope.term, key) for key in ("stiffness", "contribution", "note")}
            | {"deformation": slope.deformation}
            for slope in self._found.slopes
        )

    def cross_check(self) -> CrossCheck:
        """Against the table's value. True if they agree."""
        field, tabled = self._field, self._answer.workings[0]
        size = (
            0
            if field.exact
            else sum(abs(r.contribution) for r in (*self._found.rows, *tabled.rows))
        )
        routes = against_table(field, later("Castigliano"), self._found.value, tabled.value, size)
        return CrossCheck([Compared(self._answer.name, routes)])

    def _document(self, illustrated: bool) -> Document:
        return Document("", [*deferred.second_theorem(self._field, self._answer.name, self._found)])


class LeastWork(Saved):
    """The `energy` in the redundants (`unknowns`), the `equations` ∂U/∂X = 0 and their `values`."""

    def __init__(self, solution: Solution) -> None:
        self._solved, self._field = solution._solved, solution._field
        self._direct = solution._routes.integrated
        with self._field.scope():
            energy, self.unknowns = castigliano.least_work(*self._direct)
        self.energy: sp.Expr = self._field.owned(energy)
        self.equations = [sp.Eq(sp.diff(self.energy, x), 0, evaluate=False) for x in self.unknowns]
        self.values = [self._field.show(value) for value in self._direct.response.redundants]

    def cross_check(self) -> CrossCheck:
        """Against the table's redundants. True if they agree."""
        field, tabled = self._field, self._solved.response.redundants
        size = 0 if field.exact else max(map(abs, tabled), default=0)
        pairs = enumerate(zip(self._direct.response.redundants, tabled, strict=True), 1)
        name = later("least work")
        return CrossCheck(
            [Compared(f"X{n}", against_table(field, name, a, b, size)) for n, (a, b) in pairs]
        )

    def _document(self, illustrated: bool) -> Document:
        return Document("", [*deferred.least_work(self._direct, self.energy, self.unknowns)])


class HoldingForces(Saved):
    """The `forces` ∂U/∂u, and their `numbers`, that hold nodes at finite displacements."""

    def __init__(self, structure: Structure, displacements: Mapping[str, Any]) -> None:
        self._field = field = ExactField(structure.symbols, structure.guard)
        self._statics, self._moved = Statics(structure, field), {}
        size, form = (2, "[ux, uy]") if structure.plane else (3, "[ux, uy, uz]")
        for node, motion in displacements.items():
            with Place(f"the displacement of {node}"):
                parts = (
                    structure.values.plain(part, LENGTH) for part in sized(motion, (size,), form)
                )
                self._moved[known_name("node", node, structure.nodes)] = [*map(field.lift, parts)]
        self._held = finite.holding_forces(self._statics, self._moved)
        field.seal()
        self.energy: sp.Expr = field.show(self._held.energy)
        self.forces = {node: (*map(field.show, held),) for node, held in self._held.forces.items()}
        self.numbers = {node: (*map(field.number, held),) for node, held in self.forces.items()}

    def table(self) -> pd.DataFrame:
        """Each member's stiffness, new length, elongation and force."""
        records = (
            {"member": name}
            | {key: self._field.show(value) for key, value in bar._asdict().items()}
            | {"N": self._field.show(bar.stiffness * bar.elongation)}
            for name, bar in self._held.members.items()
        )
        return dataframes.frame_of(records).set_index("member")

    def cross_check(self) -> CrossCheck:
        """The energy differentiated by central differences, against the forces."""
        from mohr.crosscheck.differences import energy_slopes

        return CrossCheck(energy_slopes(self._statics, self._moved, self._held.forces))

    def _document(self, illustrated: bool) -> Document:
        return Document("", [*deferred.first_theorem(self._field, self._held.forces)])
