"""Influence lines, and the largest value along members."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.field import Field
from mohr.api.basis import Basis
from mohr.api.checks import CrossCheck
from mohr.api.keys import Name, Value
from mohr.api.portable import Portable, Shown, kept, question
from mohr.crosscheck.asked import of_answer
from mohr.crosscheck.derived import of_influence
from mohr.crosscheck.search import searched
from mohr.errors import Place
from mohr.model.files import FilePath
from mohr.model.keys import Vocabulary, known_name
from mohr.model.positions import read_asked_position
from mohr.model.queries import Query
from mohr.model.saving import gathered
from mohr.model.spaces import is_rotation
from mohr.model.units import FORCE, MOMENT
from mohr.questions.answers import piecewise
from mohr.questions.extremes import Largest, largest_of
from mohr.questions.influence import Influence, influence_line
from mohr.report import dataframes, deferred
from mohr.report.document import Document
from mohr.report.output import Contents, save

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class InfluenceLine(Portable, Shown):
    """A result as a function of where a load stands."""

    def __init__(
        self, basis: Basis, query: Query, members: Sequence[str], load: Mapping[str, object]
    ) -> None:
        self._basis = basis
        self._query = query
        self._members = members
        self._load = load

    @property
    def _field(self) -> Field:
        return self._basis.field

    @kept
    @question
    def _work(self) -> Influence:
        structure = self._basis.structure
        forces = {}
        for key, value in Vocabulary("load", structure.space.forces).table(self._load).items():
            component = structure.space.forces[key]
            wanted = MOMENT if is_rotation(component) else FORCE
            forces[component] = structure.values.plain(value, wanted)
        return influence_line(self._basis.solved, self._query, self._members, forces)

    @property
    def variable(self) -> sp.Symbol:
        """The load's position along a member."""
        return self._work.variable

    @kept
    @question
    def formulas(self) -> dict[str, sp.Expr]:
        """The result by member, in the position `variable` along that member."""
        return {
            member: self._field.owned(piecewise(pieces, self.variable))
            for member, pieces in self._work.pieces.items()
        }

    @question
    def at(self, member: Name, position: Value) -> sp.Expr:
        """The result when the load stands on this `member`, at a `position` as a query gives it."""
        name = known_name("member", member, self._work.pieces)
        element = self._work.solved.statics.elements[name]
        own: dict[sp.Symbol, sp.Symbol] = {}
        with Place(f"member {name}"):
            at = read_asked_position(gathered(position, own), name, self._basis.structure)
            if at.distance is not None:
                x = element.axis.position(self._field.lift(at.distance))
            else:
                x = element.length if at.end else self._field.zero
            found = self._work.at(element, x)
        return self._field.show(found.value).xreplace(own)

    @question
    def table(self) -> pd.DataFrame:
        """The formula on each stretch: `member`, `start`, `end` and `value`."""
        return dataframes.frame_of(
            {"member": member} | Piece(*map(self._field.owned, piece))._asdict()
            for member, pieces in self._work.pieces.items()
            for piece in pieces
        )

    @question
    def cross_check(self) -> CrossCheck:
        """The other routes, with a real load on each stretch. True if they agree."""
        return CrossCheck(list(of_influence(self._work)))

    @question
    def figure(self, ax: Axes | None = None, *, digits: int = 4) -> Figure:
        """The line drawn on the structure: on a new figure, or on your own axes `ax`."""
        return deferred.plotted(lambda room: deferred.influence_drawn(self._work, room, digits), ax)

    @question
    def save(self, path: FilePath) -> None:
        """Writes it in the format that the ending names; .svg and .png are the figure alone."""
        contents = Contents(
            self._document,
            frames=lambda: {"influence line": self.table()},
            figure=lambda: deferred.influence_drawn(self._work),
        )
        save(path, contents)

    @question
    def _document(self, illustrated: bool) -> Document:
        return deferred.influence_document(self._work, illustrated)


class Extreme(Portable):
    """What is largest in size: its `value` and `number` with their sign, on a `member` at a
    `position`."""

    _CARRIED = ("member", "number")

    def __init__(self, basis: Basis, quantity: str, members: Sequence[str]) -> None:
        self._basis = basis
        self._quantity = quantity
        self._members = members

    @property
    def _field(self) -> Field:
        return self._basis.field

    @kept
    @question
    def _work(self) -> Largest:
        return largest_of(self._basis.solved, self._quantity, self._members)

    @kept
    def member(self) -> str:
        """The name of the member that has it."""
        return self._work.member

    @kept
    def position(self) -> sp.Expr:
        """Its distance from the member's first node."""
        return self._field.owned(self._work.position)

    @kept
    def value(self) -> sp.Expr:
        """As a SymPy expression, with its sign."""
        return self._field.owned(self._work.value)

    @kept
    def number(self) -> float | None:
        """The value as a float; None while a symbol has no value."""
        return self._field.number(self._work.value)

    @question
    def cross_check(self) -> CrossCheck:
        """The curve by the other routes, the value at its place, and a search for a larger one."""
        routes = self._basis.routes
        curve = of_answer(routes, self._work.curve(self.member))
        return CrossCheck([*curve, searched(routes, self._work)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Extreme) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        return f"<{self.value} at {self.position} on {self.member}>"

    def _repr_html_(self) -> str:
        return escape(repr(self))
