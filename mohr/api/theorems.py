"""What the energy theorems give back: Castigliano's two, and least work."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.statics import Statics, statics_of
from mohr.api.basis import Basis
from mohr.api.checks import CrossCheck
from mohr.api.portable import Saved, kept, question
from mohr.api.result import Result
from mohr.common.sentences import later
from mohr.crosscheck.derived import against_table
from mohr.crosscheck.differences import energy_slopes
from mohr.crosscheck.routes import Compared
from mohr.errors import Place
from mohr.model.keys import known_name, sized
from mohr.model.parts import Structure
from mohr.model.units import LENGTH
from mohr.questions import castigliano, finite
from mohr.report import dataframes, deferred
from mohr.report.document import Document
from mohr.report.output import Contents

if TYPE_CHECKING:
    import pandas as pd


class Castigliano(Saved):
    """A displacement as ∂U/∂F: its `value` and `number`. F is `load`, which may be a `dummy`."""

    def __init__(self, result: Result) -> None:
        self._result = result

    @property
    def _field(self) -> Field:
        return self._result._field

    @kept
    def _work(self) -> castigliano.Derivation:
        answer = self._result._answer
        with self._field.scope(answer.facts):
            direct = self._result._basis.routes.integrated
            return castigliano.second_theorem(direct.method, direct.response, answer.query)

    @kept
    def load(self) -> sp.Symbol:
        """The symbol that the energy is differentiated by."""
        return self._field.owned(self._work.load)

    @property
    def dummy(self) -> bool:
        """Whether that load is added for the purpose, and then set to zero."""
        return self._work.dummy

    @kept
    @question
    def value(self) -> sp.Expr:
        """The displacement, as a SymPy expression."""
        return self._field.show(self._work.value)

    @kept
    @question
    def number(self) -> float | None:
        """The displacement as a float; None while a symbol has no value."""
        return self._field.number(self._field.tidy(self._work.value))

    @question
    def table(self) -> pd.DataFrame:
        """Each force (with any dummy load in it), its derivative, and their integral."""
        return dataframes.frame_of(
            {
                "member": slope.term.member,
                "start": slope.term.start,
                "end": slope.term.end,
                "action": slope.term.action,
                "force": slope.force,
                "derivative": slope.derivative,
                "stiffness": slope.term.stiffness,
                "contribution": slope.term.contribution,
                "note": slope.term.note,
                "deformation": slope.deformation,
            }
            for slope in self._work.slopes
        )

    @question
    def cross_check(self) -> CrossCheck:
        """Against the table's value. True if they agree."""
        field = self._field
        tabled = self._result._answer.workings[0]
        size = field.total_size(row.contribution for row in (*self._work.rows, *tabled.rows))
        routes = against_table(field, later("Castigliano"), self._work.value, tabled.value, size)
        return CrossCheck([Compared(self._result.name, routes)])

    @question
    def _document(self, illustrated: bool) -> Document:
        blocks = deferred.second_theorem(self._field, self._result.name, self._work)
        return Document("", list(blocks))

    def _contents(self) -> Contents:
        return Contents(self._document, frames=lambda: {"table": self.table()})


class _Energy(NamedTuple):
    formula: sp.Expr
    unknowns: list[sp.Symbol]


class LeastWork(Saved):
    """The `energy` in the redundants (`unknowns`), the `equations` ∂U/∂X = 0 and their `values`."""

    def __init__(self, basis: Basis) -> None:
        self._basis = basis

    @property
    def _field(self) -> Field:
        return self._basis.field

    @kept
    @question
    def _work(self) -> _Energy:
        direct = self._basis.routes.integrated
        with self._field.scope():
            return _Energy(*castigliano.least_work(direct.method, direct.response))

    @property
    def unknowns(self) -> list[sp.Symbol]:
        """The redundants, as symbols."""
        return self._work.unknowns

    @kept
    def energy(self) -> sp.Expr:
        """The complementary energy, as a formula in the `unknowns`."""
        return self._field.owned(self._work.formula)

    @kept
    def equations(self) -> list[sp.Eq]:
        """∂U/∂X = 0, for each of the `unknowns`."""
        return [sp.Eq(sp.diff(self.energy, x), 0, evaluate=False) for x in self.unknowns]

    @kept
    @question
    def values(self) -> list[sp.Expr]:
        """Those that solve the `equations`."""
        direct = self._basis.routes.integrated
        return [self._field.show(value) for value in direct.response.redundants]

    @question
    def cross_check(self) -> CrossCheck:
        """Against the table's redundants. True if they agree."""
        direct = self._basis.routes.integrated.response.redundants
        tabled = self._basis.solved.response.redundants
        size = self._field.largest_size(tabled)
        compared = []
        for number, (own, of_table) in enumerate(zip(direct, tabled, strict=True), 1):
            routes = against_table(self._field, later("least work"), own, of_table, size)
            compared.append(Compared(f"X{number}", routes))
        return CrossCheck(compared)

    @question
    def _document(self, illustrated: bool) -> Document:
        blocks = deferred.least_work(self._basis.routes.integrated, self.energy, self.unknowns)
        return Document("", list(blocks))


class _Held(NamedTuple):
    statics: Statics
    motions: dict[str, list[Number]]
    found: finite.Held


class HoldingForces(Saved):
    """The `forces` ∂U/∂u, and their `numbers`, that hold nodes at finite displacements."""

    def __init__(self, structure: Structure, displacements: Mapping[str, object]) -> None:
        self._structure = structure
        self._displacements = displacements

    @property
    def _field(self) -> Field:
        return self._work.statics.field

    @kept
    def _work(self) -> _Held:
        field = ExactField(self._structure.symbols, self._structure.guard)
        statics = statics_of(self._structure, field)
        motions = {}
        for node, motion in self._displacements.items():
            with Place(f"the displacement of {node}"):
                parts = [field.lift(part) for part in self._read(motion)]
                motions[known_name("node", node, self._structure.nodes)] = parts
        found = finite.holding_forces(statics, motions)
        field.seal()
        return _Held(statics, motions, found)

    def _read(self, motion: object) -> list[sp.Expr]:
        names = [f"u{axis}" for axis in self._structure.space.axes]
        parts = sized(motion, (len(names),), f"[{', '.join(names)}]")
        return [self._structure.values.plain(part, LENGTH) for part in parts]

    @kept
    @question
    def energy(self) -> sp.Expr:
        """The strain energy at these displacements."""
        return self._field.show(self._work.found.energy)

    @kept
    @question
    def forces(self) -> dict[str, tuple[sp.Expr, ...]]:
        """By node, the components of the force that holds it."""
        forces = self._work.found.forces
        return {node: tuple(map(self._field.show, force)) for node, force in forces.items()}

    @kept
    def numbers(self) -> dict[str, tuple[float | None, ...]]:
        """The `forces` as floats; None while a symbol has no value."""
        return {node: tuple(map(self._field.number, force)) for node, force in self.forces.items()}

    @question
    def table(self) -> pd.DataFrame:
        """Each member's stiffness, new length, elongation and force."""
        records = []
        for name, bar in self._work.found.members.items():
            sizes = bar._asdict() | {"N": bar.stiffness * bar.elongation}
            shown = {key: self._field.show(size) for key, size in sizes.items()}
            records.append({"member": name} | shown)
        return dataframes.frame_of(records).set_index("member")

    @question
    def cross_check(self) -> CrossCheck:
        """The energy differentiated by central differences, against the forces."""
        statics, motions, found = self._work
        return CrossCheck(energy_slopes(statics, motions, found.forces))

    @question
    def _document(self, illustrated: bool) -> Document:
        return Document("", list(deferred.first_theorem(self._field, self._work.found.forces)))

    def _contents(self) -> Contents:
        return Contents(self._document, frames=lambda: {"table": self.table()})
