"""Influence lines, and the largest value along members."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.api.checks import CrossCheck
from mohr.api.keys import Name, Value
from mohr.api.portable import Portable
from mohr.crosscheck.asked import of_answer
from mohr.crosscheck.derived import of_influence
from mohr.crosscheck.search import searched
from mohr.errors import Place
from mohr.model.files import FilePath
from mohr.model.keys import Vocabulary, known_name
from mohr.model.queries import Query
from mohr.model.saving import gathered
from mohr.model.units import FORCE, LENGTH, MOMENT
from mohr.questions.answers import piecewise
from mohr.questions.extremes import Largest
from mohr.questions.influence import Influence
from mohr.report import dataframes, deferred
from mohr.report.document import Document
from mohr.report.output import Contents, save

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from mohr.api.solution import Solution


class InfluenceLine(Portable):
    """A result as a function of where a load stands.

    `formulas` has it by member, in the position `variable` along that member.
    """

    def __init__(
        self, solution: Solution, query: Query, members: Sequence[str], load: Mapping[str, Any]
    ) -> None:
        self._field, self._values = solution._field, solution._structure.values
        names = solution._structure.space.forces
        forces = {
            names[key]: self._values.plain(value, MOMENT if key[0] == "M" else FORCE)
            for key, value in Vocabulary("load", names).table(load).items()
        }
        self._line = line = Influence(solution._solved, query, members, forces)
        self.variable: sp.Symbol = line.variable
        self.formulas: dict[str, sp.Expr] = {
            m: self._field.owned(piecewise(found, line.variable))
            for m, found in line.pieces.items()
        }

    def at(self, member: Name, position: Value) -> sp.Expr:
        """The result when the load stands on this `member`, at this distance from its start."""
        element = self._line.solved.statics.elements[known_name("member", member, self.formulas)]
        own: dict[sp.Symbol, sp.Symbol] = {}
        with Place(f"member {element.name}"):
            x = self._field.lift(self._values.plain(gathered(position, own), LENGTH))
            found = self._line.at(element, element.axis.position(x))
        return self._field.show(found.value).xreplace(own)

    def table(self) -> pd.DataFrame:
        """The formula on each stretch: `member`, `start`, `end` and `value`."""
        return dataframes.frame_of(
            {"member": member} | Piece(*map(self._field.owned, piece))._asdict()
            for member, pieces in self._line.pieces.items()
            for piece in pieces
        )

    def cross_check(self) -> CrossCheck:
        """The other routes, with a real load on each stretch. True if they agree."""
        return CrossCheck([*of_influence(self._line)])

    def figure(self, ax: Axes | None = None, *, digits: int = 4) -> Figure:
        """The line drawn on the structure: on a new figure, or on your own axes `ax`."""
        return deferred.plotted(lambda room: deferred.influence_drawn(self._line, room, digits), ax)

    def save(self, path: FilePath) -> None:
        """Writes it in the format that the ending names; .svg and .png are the figure alone."""
        contents = Contents(
            self._document,
            frames=lambda: {"influence line": self.table()},
            figure=lambda: deferred.influence_drawn(self._line),
        )
        save(path, contents)

    def _document(self, illustrated: bool) -> Document:
        return deferred.influence_document(self._line, illustrated)


class Extreme(Portable):
    """What is largest in size: its `value` and `number` with their sign, on a `member` at a
    `position`."""

    _CARRIED = ("member", "number")

    def __init__(self, solution: Solution, name: str, members: Sequence[str]) -> None:
        self._routes, self._field = solution._routes, solution._field
        self._found = found = Largest(solution._solved, name, members)
        self.member: str = found.member
        self.position: sp.Expr = self._field.owned(found.position)
        self.value: sp.Expr = self._field.owned(found.value)
        self.number = self._field.number(found.value)

    def cross_check(self) -> CrossCheck:
        """The curve by the other routes, the value at its place, and a search for a larger one."""
        curve = of_answer(self._routes, self._found.curve(self.member))
        return CrossCheck([*curve, searched(self._routes, self._found)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Extreme) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        return f"<{self.value} at {self.position} on {self.member}>"

    __str__ = __repr__

    def _repr_html_(self) -> str:
        return escape(repr(self))
