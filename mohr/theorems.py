"""What the energy theorems give back: Castigliano's two, least work and Clapeyron's."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import sympy as sp

from mohr.algebra.exact_field import ExactField
from mohr.algebra.field import Number
from mohr.analysis import castigliano, finite
from mohr.analysis.arithmetic import Solved
from mohr.analysis.frame import Frame
from mohr.checking import CrossCheck
from mohr.diagrams.products import Row, total
from mohr.diagrams.terms import published
from mohr.errors import Place
from mohr.model.keys import known_name, sized
from mohr.model.parts import Structure
from mohr.model.units import LENGTH
from mohr.portable import Portable
from mohr.report import frames
from mohr.report.document import Document, Equation, Paragraph, Table, Text
from mohr.report.maths import GAP, Fraction, Leaf, Math, indexed, letters, line, symbol, word
from mohr.report.page import equals
from mohr.report.typeset import Typesetter
from mohr.verify.routes import TABLE, TOLERANCE, Route, compared

if TYPE_CHECKING:
    from mohr.result import Result
    from mohr.solution import Solution


def _derivative(top: Math, bottom: Math) -> Math:
    return Fraction(line(Leaf("prefix", "∂"), top), line(Leaf("prefix", "∂"), bottom))


def _against_table(
    solved: Solved, name: str, value: Number, tabled: Number, size: float
) -> list[Route]:
    return [
        Route(TABLE, solved.field.show(tabled), True),
        compared(solved.field, name, value, tabled, TOLERANCE * size),
    ]


class Castigliano(Portable):
    """A displacement as ∂U/∂F, with each force as a function of `load` and its derivative."""

    def __init__(self, result: Result) -> None:
        finding, routes = result._finding, result._routes
        self._finding, self._field = finding, finding.solved.field
        with self._field.scope(finding.asked[0].facts):
            self._found = castigliano.second_theorem(*routes.integrated, finding.query)
        self.load: sp.Symbol = self._field.owned(self._found.load)
        self.dummy = self._found.dummy
        self.value: sp.Expr = self._field.show(total(self._field, self._found.rows))
        self.number = self._field.number(self._field.tidy(total(self._field, self._found.rows)))

    def _record(self, row: Row) -> dict[str, Any]:
        term, scale = published(self._field, row), self._field.show(self._found.scale)
        force, slope = term.functions or (term.inputs["i"], term.inputs["k"])
        imposed = None
        if row.source == "strain" or row.note == "settlement":  # the first factor is no force
            force, imposed = None, force
        if row.note == "nonlinear law":
            solved = self._finding.solved
            first = solved.frame.elements[row.member].first
            force = self._field.show(solved.response.final.values.get(first, self._field.zero))
        if self.dummy and force is not None:
            force += self.load * slope
        named = {key: getattr(term, key) for key in ("member", "start", "end", "action")}
        return named | {
            "force": force,
            "derivative": slope * scale,
            "stiffness": term.stiffness,
            "contribution": term.contribution,
            "note": term.note,
            "deformation": imposed,
        }

    def table(self) -> frames.DataFrame:
        """Each force (with any dummy load in it), its derivative, and their integral."""
        return frames.frame_of(map(self._record, self._found.rows))

    def cross_check(self) -> CrossCheck:
        finding, rows = self._finding, self._found.rows
        tabled = finding.asked[0].answer
        size = 0 if self._field.exact else sum(abs(r.contribution) for r in (*rows, *tabled.rows))
        return CrossCheck(
            [
                (
                    finding.name,
                    _against_table(
                        finding.solved, "Castigliano", total(self._field, rows), tabled.value, size
                    ),
                )
            ]
        )

    def _document(self, illustrated: bool) -> Document:
        setter, load = (
            Typesetter(loads={*self._field.symbols.loads, self.load.name}),
            symbol(self.load.name),
        )
        rows: list[list[Text]] = []
        for record in map(self._record, self._found.rows):
            name = f"{record['member']}, {record['action']} {record['note']}".strip()
            stretch: Text = [setter.brief(record["start"]), " to ", setter.brief(record["end"])]
            keys = "force", "derivative", "stiffness", "contribution"
            cells: list[Text] = [
                [] if record[k] is None else [setter.brief(record[k], 0)] for k in keys
            ]
            if record["deformation"] is not None:
                cells[2] = ["deforms by ", setter.brief(record["deformation"], 0)]
            rows.append([[name], stretch, *cells])
        head: list[Text] = [
            ["member"],
            ["stretch"],
            ["force ", letters("S")],
            [_derivative(letters("S"), load)],
            ["stiffness"],
            ["integral"],
        ]
        opening: Text = (
            [
                "A dummy load ",
                load,
                " acts on the displacement, and is zero once the forces are differentiated.",
            ]
            if self.dummy
            else ["The load ", load, " acts on the displacement, so no dummy load is needed."]
        )
        slope = _derivative(letters("U"), load)
        if self._found.scale != 1:
            slope = line(setter.brief(self._field.tidy(1 / self._found.scale)), "·", slope)
        last = line(word(self._finding.name), "=", slope, equals(setter, self.value, self.number))
        return Document("", [Paragraph(opening), Table(head, rows, "llLLLR"), Equation(last)])


class LeastWork(Portable):
    """The redundants from ∂U/∂X = 0."""

    def __init__(self, solution: Solution) -> None:
        self._routes, self._field = solution._routes, solution._field
        routes = self._routes
        with self._field.scope():
            energy, self.unknowns = castigliano.least_work(*routes.integrated)
        self.energy: sp.Expr = self._field.owned(energy)
        self.equations = [sp.Eq(sp.diff(self.energy, x), 0, evaluate=False) for x in self.unknowns]
        self.values = [self._field.show(value) for value in routes.integrated.response.redundants]

    def cross_check(self) -> CrossCheck:
        solved = self._routes.solved
        pairs = list(
            zip(
                self._routes.integrated.response.redundants, solved.response.redundants, strict=True
            )
        )
        size = 0 if self._field.exact else max((abs(b) for _, b in pairs), default=0)
        return CrossCheck(
            [
                (f"X{n}", _against_table(solved, "least work", a, b, size))
                for n, (a, b) in enumerate(pairs, 1)
            ]
        )

    def _document(self, illustrated: bool) -> Document:
        setter = Typesetter(loads=self._field.symbols.loads)
        document = Document("", [Equation(line(letters("U"), "=", setter.brief(self.energy, 0)))])
        for unknown, equation in zip(self.unknowns, self.equations, strict=True):
            slope = _derivative(letters("U"), symbol(unknown.name))
            document.blocks.append(
                Equation(line(slope, "=", setter.brief(equation.lhs, 0), "=", word("0")))
            )
        for n, (value, redundant) in enumerate(
            zip(self.values, self._routes.solved.method.primary.redundants, strict=True), 1
        ):
            right = equals(setter, value, self._field.number(value))
            document.blocks.append(
                Equation(line(indexed("X", n), "=", word(redundant.label), right))
            )
        return document


class HoldingForces(Portable):
    """The forces ∂U/∂u that hold nodes at finite displacements."""

    def __init__(self, structure: Structure, displacements: Mapping[Any, Any]) -> None:
        self._field = field = ExactField(structure.symbols, structure.guard)
        self._frame, size = Frame(structure, field), 2 if structure.plane else 3
        self._moved = {}
        for node, motion in displacements.items():
            with Place(f"the displacement of {node}"):
                parts = sized(motion, (size,), "[ux, uy]" if structure.plane else "[ux, uy, uz]")
                self._moved[known_name("node", node, structure.nodes)] = [
                    field.lift(structure.values.plain(p, LENGTH)) for p in parts
                ]
        self._held = finite.holding_forces(self._frame, self._moved)
        field.seal()
        self.energy: sp.Expr = field.show(self._held.energy)
        self.forces = {
            node: tuple(map(field.show, found)) for node, found in self._held.forces.items()
        }
        self.numbers = {
            node: tuple(map(field.number, found)) for node, found in self.forces.items()
        }

    def table(self) -> frames.DataFrame:
        """Each member's stiffness, new length, elongation and force."""
        show = self._field.show
        records = (
            {"member": name}
            | {key: show(v) for key, v in m._asdict().items()}
            | {"N": show(m.stiffness * m.elongation)}
            for name, m in self._held.members.items()
        )
        return frames.frame_of(records).set_index("member")

    def cross_check(self) -> CrossCheck:
        """The energy differentiated by central differences, against the forces."""
        from mohr.verify.differences import energy_slopes

        slopes = energy_slopes(self._frame, self._moved, self._held.forces)
        return CrossCheck(slopes)

    def _document(self, illustrated: bool) -> Document:
        setter, document = Typesetter(), Document("")
        for node, forces in self.forces.items():
            for way, force, number in zip("xyz", forces, self.numbers[node], strict=False):
                slope = _derivative(letters("U"), indexed("u", way))
                document.blocks.append(
                    Equation(
                        line(
                            word(f"at {node}:"),
                            GAP,
                            indexed("F", way),
                            "=",
                            slope,
                            equals(setter, force, number),
                        )
                    )
                )
        return document
