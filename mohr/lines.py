"""Influence lines, and the largest value along members."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from html import escape
from typing import TYPE_CHECKING, Any

import sympy as sp

from mohr.algebra.field import X
from mohr.analysis import extremes
from mohr.analysis.answers import answer
from mohr.analysis.arithmetic import Solved
from mohr.analysis.castigliano import unused_name
from mohr.analysis.curves import influence, travelling_load
from mohr.analysis.findings import Asked, Formula, formulas, piecewise
from mohr.checking import CrossCheck
from mohr.errors import InputError, Place, listed, unknown
from mohr.model.files import FilePath
from mohr.model.keys import Vocabulary, known_name
from mohr.model.parts import Load, NodeLoad, PointLoad
from mohr.model.queries import Quantity, Query
from mohr.model.saving import gathered
from mohr.model.units import FORCE, LENGTH, MOMENT
from mohr.portable import Portable
from mohr.report import frames
from mohr.report.document import Document, Figures, Table, Text
from mohr.report.output import Contents, save
from mohr.report.typeset import Typesetter
from mohr.result import Result
from mohr.verify.routes import TABLE, Route, Routes
from mohr.verify.search import searched

if TYPE_CHECKING:
    from mohr.solution import Solution


class InfluenceLine(Portable):
    """A result as a function of where a unit load stands; `variable` runs along each member."""

    def __init__(
        self, solution: Solution, query: Query, members: Sequence[str], load: Mapping[str, Any]
    ) -> None:
        solved = solution._solved
        structure, field = solved.structure, solved.field
        if query.runs or query.of_kind("energy") or not structure.linear:
            raise InputError(
                f"{query.text} has no influence line; ask for a displacement or force at one place "
                "of a linear structure"
            )
        self._solved, self._field, self._query = solved, field, query
        given = Vocabulary("load", structure.space.forces).table(load)
        self._load = {
            structure.space.forces[key]: structure.values.plain(
                v, MOMENT if key[0] == "M" else FORCE
            )
            for key, v in given.items()
        }
        self.variable = unused_name(
            [
                *structure.values.roles,
                *field.values,
                *query.symbols,
                *(s.name for v in self._load.values() for s in v.free_symbols),
            ],
            ("x", "xi", "x_load"),
        )
        with field.scope():
            self._forces = {n: field.lift(value) for n, value in self._load.items()}
            self._stretches = {
                m: influence(
                    solved.method, query, solved.frame.elements[m], self._forces, self.variable
                )
                for m in members
            }
        self._lines = {member: formulas(field, found) for member, found in self._stretches.items()}
        self.formulas: dict[str, sp.Expr] = {
            m: field.owned(piecewise(found, self.variable)) for m, found in self._lines.items()
        }

    def at(self, member: Any, position: Any) -> sp.Expr:
        """The result when the load stands here."""
        field, (method, _) = self._field, self._solved
        element = method.frame.elements[known_name("member", member, self._lines)]
        own: dict[sp.Symbol, sp.Symbol] = {}
        with field.scope(), Place(f"member {element.name}"):
            x = element.axis.position(
                field.lift(self._solved.structure.values.plain(gathered(position, own), LENGTH))
            )
            return field.show(
                answer(
                    method, method.respond(travelling_load(element, x, self._forces)), self._query
                ).value
            ).xreplace(own)

    def table(self) -> frames.DataFrame:
        """The formula on each stretch."""
        return frames.frame_of(
            {"member": m} | Formula(*map(self._field.owned, p))._asdict()
            for m, found in self._lines.items()
            for p in found
        )

    def cross_check(self) -> CrossCheck:
        """The other routes, with a real load a third of the way along each stretch."""
        field, structure, method, results = (
            self._field,
            self._solved.structure,
            self._solved.method,
            [],
        )
        for member, stretches in self._stretches.items():
            element = method.frame.elements[member]
            for stretch in stretches:
                x = (2 * stretch.start + stretch.end) / 3
                loads: tuple[Load, ...] = (PointLoad(member, field.tidy(x), self._load),)
                if element.member.kind != "beam":
                    shares = zip(element.member.nodes, (element.length - x, x), strict=True)
                    loads = tuple(
                        NodeLoad(
                            node,
                            {n: v * field.tidy(s / element.length) for n, v in self._load.items()},
                        )
                        for node, s in shares
                    )
                with field.scope(stretch.facts):
                    loaded = Solved(
                        method, method.respond(travelling_load(element, x, self._forces))
                    )
                    found = replace(
                        answer(*loaded, self._query),
                        value=field.lift(stretch.formula, {self.variable: x}),
                    )
                    routes = Routes(loaded, replace(structure, loads=loads, factors={}))
                    results.append(
                        (
                            f"{member} at {field.text(x)}",
                            routes.check(Asked(self._query, found, field.facts)),
                        )
                    )
        return CrossCheck(results)

    def figure(self, ax: Any = None, *, digits: int = 4) -> Any:
        from mohr.report.figures.gallery import influence_figure
        from mohr.report.figures.scene import Scene

        scene = Scene(
            self._solved.frame,
            Typesetter(digits, self._field.symbols.loads),
            next(iter(self._stretches.values()))[0].facts,
        )
        return influence_figure(
            scene, self._lines, self.variable, f"influence line of {self._query.text}", ax
        )

    def _document(self, illustrated: bool) -> Document:
        setter = Typesetter()
        rows: list[list[Text]] = [
            [[m], [setter.brief(p.start), " to ", setter.brief(p.end)], [setter.brief(p.value, 0)]]
            for m, found in self._lines.items()
            for p in found
        ]
        table = Table([["load on"], [self.variable.name], [self._query.text]], rows, "llL")
        return Document(
            f"Influence line of {self._query.text}",
            [*[Figures([self.figure], [])] * illustrated, table],
        )

    def save(self, path: FilePath) -> None:
        """The ending picks the format; .svg and .png are the figure alone."""
        save(
            path,
            Contents(self._document, lambda: {"influence line": self.table()}, None, self.figure),
        )


class Extreme(Portable):
    """The value that is largest in size, with its sign, and where it is."""

    _CARRIED = ("member", "number")

    def __init__(self, solution: Solution, name: str, members: Sequence[str]) -> None:
        self._routes, self._field, structure = (
            solution._routes,
            solution._field,
            solution._structure,
        )
        field, space = self._field, structure.space
        if name not in (*space.motions, *space.actions):
            raise unknown("quantity", name, [*space.motions, *space.actions])
        if X.name in structure.values.roles:
            raise InputError(
                "x is a symbol of this model, and is needed as the position; rename it"
            )
        kind, numbers = (
            ("motion", space.motions) if name in space.motions else ("action", space.actions)
        )
        self._quantities = [Quantity(kind, name, numbers[name], None, m, X) for m in members]
        self._curves = {
            q.member or "": Result(
                solution, name, Query(f"{name}({q.member}, x)", ((sp.S.One, q),), True)
            )
            for q in self._quantities
        }
        findings = {member: curve._finding for member, curve in self._curves.items()}
        branches = [extremes.Branch(m, *piece) for m, f in findings.items() for piece in f.pieces]
        self._facts = [fact for finding in findings.values() for fact in finding.facts]
        with field.scope(self._facts), Place(f"the largest {name} of {listed(members)}"):
            self._peak = peak = extremes.largest(field, branches)
        self.member: str = peak.branch.member
        self.position: sp.Expr = field.owned(peak.position)
        self.value: sp.Expr = field.owned(peak.value)
        self.number = field.number(peak.value)

    def cross_check(self) -> CrossCheck:
        """The curve by the other routes, the value at its place, and a search for a larger one."""
        name = self._quantities[0].name
        found = searched(self._routes, self._quantities, self._peak, self._facts)
        routes = [Route(TABLE, self.value, True), *found]
        return CrossCheck(
            [*self._curves[self.member]._routes_found(), (f"the largest {name}", routes)]
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Extreme) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        return f"<{self.value} at {self.position} on {self.member}>"

    __str__ = __repr__

    def _repr_html_(self) -> str:
        return escape(repr(self))
