"""Where the primary system is open: its hinges and bars, and its released redundants."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading
from mohr.analysis.primary import Primary
from mohr.analysis.reactions import Reaction
from mohr.model.queries import Quantity
from mohr.steps.formulas.tree import ONE, Tree, constant, given
from mohr.steps.given.data import Data
from mohr.steps.given.members import Place
from mohr.steps.statics.bodies import Cut, Dissection, Force, Inner, Outer


def loaded_places(loading: Loading, element: Element) -> list[Number]:
    loads = loading.on_members.get(element.name)
    return [at for at, _ in loads.points] if loads else []


class Releases:
    """The cuts that a state's equations need. Its loads decide only on which side they lie."""

    def __init__(self, data: Data, primary: Primary, loading: Loading) -> None:
        self.data, self.statics, self.field = data, primary.statics, primary.field
        self._loading = loading
        self.reactions = [Outer(reaction) for reaction in self.statics.reactions if reaction.name]
        self.cuts: list[Cut] = []
        self.idle: set[Force] = set()  # zero in every state, as the moment in a hinge is
        for element in self.statics.elements.values():
            self._open(element)
        # Each redundant, as a sum of forces with their factors.
        self.redundants = [dict(self._forces_of(primary, n)) for n in range(primary.degree)]
        self.dissection = Dissection(self.statics, self.reactions, self.cuts)

    @property
    def key(self) -> tuple[object, ...]:
        """States whose keys are equal can use the same equations."""
        return tuple((c.element.name, c.place.along, c.side, c.of_bar) for c in self.cuts)

    def _open(self, element: Element) -> None:
        member, line = element.member, self.data.geometry.line(element)
        releases = set(member.releases)
        if member.kind != "beam" and element.name not in self._loading.on_members:
            cut = Cut(line, line.between(line.end(0), line.end(1), sp.S.Half), 1, of_bar=True)
            self.cuts.append(cut)
            if releases:  # a slack cable
                self.idle.add(Inner(cut, "N"))
            return
        if member.kind != "beam":
            bending = [action for action in element.space.actions if action[0] == "M"]
            releases = {(end, action) for action in bending for end in (0, 1)}
            releases |= {(1, "T")} & {(1, action) for action in element.space.actions}
        for end in (0, 1):
            actions = [action for n, action in releases if n == end]
            if actions and not (actions == ["M"] and self._keeps_pin(element, end)):
                cut = Cut(line, line.end(end), 2 * end - 1)
                self.cuts.append(cut)
                self.idle |= {Inner(cut, action) for action in actions}

    def _keeps_pin(self, element: Element, end: int) -> bool:
        """Of the beams that are all pinned at a node, the first is not cut from it."""
        node = element.member.nodes[end]
        if not any(r.node == node and not r.name for r in self.statics.reactions):
            return False
        beams = (e for e, _ in self.statics.ends_at[node] if e.member.kind == "beam")
        return next(beams, None) is element

    def _forces_of(self, primary: Primary, number: int) -> Iterator[tuple[Force, Tree]]:
        redundant = primary.redundants[number]
        if redundant.query is None and isinstance(
            self.statics.unknowns[redundant.unknown], Reaction
        ):
            yield next(f for f in self.reactions if f.reaction.number == redundant.unknown), ONE
            return
        for size, quantity in primary.query(number).parts:
            factor = constant(size) if size.is_Rational else given(size)
            if quantity.node is None:
                if quantity.position is not None and redundant.is_unknown_under(self._loading):
                    quantity = replace(quantity, position=None, end=0)
                yield Inner(self._cut_at(quantity), quantity.name), factor
                continue
            for force in self.reactions:
                reaction, n = force.reaction, quantity.component
                if reaction.node == quantity.node and n in reaction.direction:
                    yield force, factor * self.data.direction_of(reaction).components[n % 3]

    def _place_of(self, quantity: Quantity) -> Place:
        line = self.data.line(quantity.member or "")
        if self.statics.structure.symmetry and quantity.position is not None:
            return line.note(line.between(line.end(0), line.end(1), sp.S.Half))  # on the axis
        return self.data.place_of(quantity)

    def _cut_at(self, quantity: Quantity) -> Cut:
        field, line = self.field, self.data.line(quantity.member or "")
        place = self._place_of(quantity)
        side = -1 if line.end_at(place.x) == 1 else 1
        is_loaded = any(
            field.same(at, place.x) for at in loaded_places(self._loading, line.element)
        )
        for cut in self.cuts:
            is_here = field.same(cut.place.x, place.x) and (cut.side == side or not is_loaded)
            if cut.line is line and (cut.of_bar or is_here):
                return cut
        self.cuts.append(Cut(line, place, side))
        return self.cuts[-1]
