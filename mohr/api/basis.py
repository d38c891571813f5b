"""A solved structure, as a solution and all the answers that come from it share it."""

from __future__ import annotations

from mohr.algebra.field import Field
from mohr.analysis.solved import Solved
from mohr.analysis.solving import solve
from mohr.analysis.work import work_rows
from mohr.api.portable import Portable, kept
from mohr.crosscheck.routes import Routes
from mohr.diagrams.products import Multiply, Row
from mohr.errors import InputError, Place, quoted
from mohr.model.keys import known_name, several
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.model.special_queries import read_query
from mohr.report.style import Style


class Basis(Portable):
    """It is solved on first use, and once more in each process that it is sent to."""

    def __init__(self, structure: Structure) -> None:
        self._given = structure

    @kept
    def solved(self) -> Solved:
        return solve(self._given)

    @kept
    def routes(self) -> Routes:
        """The independent routes, each of which is run once for all cross-checks."""
        return Routes(self.solved)

    @property
    def field(self) -> Field:
        return self.solved.field

    @property
    def structure(self) -> Structure:
        """As it was solved: with its slack cables and lifted supports released."""
        return self.solved.structure

    @property
    def arithmetic(self) -> str:
        return "exact" if self.field.exact else "float"

    @property
    def language(self) -> str:
        """That of [report]."""
        return Style.of(self._given).language

    def query(self, text: object) -> Query:
        """Any query, or the one of this name under [find]."""
        if isinstance(text, str) and text in self.structure.find:
            return self.structure.find[text]
        with Place(f"the query {quoted(text)}"):
            return read_query(text, self.structure)

    def linear_query(self, text: object) -> Query:
        """As `query`, for questions that superpose."""
        query = self.query(text)
        if query.special:
            raise InputError(
                f"the query {quoted(text)}: it is no linear combination of results, as this "
                "question needs; only add quantities and scale them"
            )
        return query

    def members(self, given: object) -> list[str]:
        """One name, a list of them, or for None all."""
        members = self.structure.members
        if given is None:
            return list(members)
        if not several(given):
            raise InputError("no member is named; name some, or leave the argument out for all")
        return [known_name("member", name, members) for name in several(given)]

    def products(self, i: int, k: int, multiply: Multiply) -> list[Row]:
        """The rows of δik."""
        return work_rows(*self.solved.states_of(i, k), multiply)
