"""Where the primary system is open: its hinges and bars, and its released redundants."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading
from mohr.analysis.primary import Primary
from mohr.analysis.reactions import Reaction
from mohr.model.queries import Quantity
from mohr.steps.formulas.tree import ONE, Tree, constant, given
from mohr.steps.given.data import Data
from mohr.steps.given.members import MemberPlace
from mohr.steps.statics.bodies import Cut, Dissection, Force, Inner, Outer


def loaded_places(loading: Loading, element: Element) -> list[Number]:
    """The x of each point load on a member."""
    loads = loading.on_members.get(element.name)
    return [at for at, _ in loads.points] if loads else []


def releases_of(data: Data, primary: Primary, loading: Loading) -> Releases:
    """The cuts of the primary system, for a state with these loads."""
    releases = Releases(data, primary, loading)
    releases.open()
    return releases


def _released_ends(element: Element) -> set[tuple[int, str]]:
    """The ends and forces that a member does not pass on. A loaded bar is a pinned beam."""
    if element.member.kind == "beam":
        return set(element.member.releases)
    actions = element.space.actions
    released = {(end, action) for action in actions if action[0] == "M" for end in (0, 1)}
    if "T" in actions:
        released.add((1, "T"))
    return released


class Releases:
    """The cuts that a state's equations need. `releases_of` makes them.

    The state's loads decide only on which side of a load they lie.
    """

    def __init__(self, data: Data, primary: Primary, loading: Loading) -> None:
        self.data = data
        self.primary = primary
        self.statics = primary.statics
        self.field = primary.field
        self._loading = loading
        self.reactions = [Outer(reaction) for reaction in self.statics.reactions if reaction.name]
        self.cuts: list[Cut] = []
        self.idle: set[Force] = set()  # zero in every state, as the moment in a hinge is
        self.redundants: list[dict[Force, Tree]] = []  # each as a sum of forces with their factors

    def open(self) -> None:
        """Cuts each bar and hinge, and then at each redundant that is an internal force."""
        for element in self.statics.elements.values():
            if element.member.kind != "beam" and element.name not in self._loading.on_members:
                self._cut_bar(element)
            else:
                self._cut_at_releases(element)
        self.redundants = [dict(self._forces_of(n)) for n in range(self.primary.degree)]

    @cached_property
    def dissection(self) -> Dissection:
        """The structure with all these cuts."""
        return Dissection(self.statics, self.reactions, self.cuts)

    @property
    def key(self) -> tuple[object, ...]:
        """States whose keys are equal can use the same equations."""
        return tuple((c.element.name, c.place.along, c.side, c.of_bar) for c in self.cuts)

    def _cut_bar(self, element: Element) -> None:
        """A bar with no load on it needs one cut, and has only N there."""
        line = self.data.geometry.line(element)
        cut = Cut(line, line.middle(), 1, of_bar=True)
        self.cuts.append(cut)
        if element.member.releases:  # a slack cable
            self.idle.add(Inner(cut, "N"))

    def _cut_at_releases(self, element: Element) -> None:
        """Cuts a member at each end that releases a force, between the node and any load there."""
        line = self.data.geometry.line(element)
        released = _released_ends(element)
        for end, side in ((0, -1), (1, 1)):
            actions = {action for at, action in released if at == end}
            if actions and not (actions == {"M"} and self._keeps_pin(element, end)):
                cut = Cut(line, line.end(end), side)
                self.cuts.append(cut)
                self.idle |= {Inner(cut, action) for action in actions}

    def _keeps_pin(self, element: Element, end: int) -> bool:
        """Of the beams that are all pinned at a node, the first is not cut from it."""
        node = element.member.nodes[end]
        if not any(r.node == node and not r.name for r in self.statics.reactions):
            return False
        beams = (e for e, _ in self.statics.ends_at[node] if e.member.kind == "beam")
        return next(beams, None) is element

    def _forces_of(self, number: int) -> Iterator[tuple[Force, Tree]]:
        """The forces that make up a redundant, each with its factor."""
        redundant = self.primary.redundants[number]
        if redundant.query is None:
            unknown = self.statics.unknowns[redundant.unknown]
            if isinstance(unknown, Reaction):
                yield next(f for f in self.reactions if f.reaction.number == redundant.unknown), ONE
                return
        for size, quantity in self.primary.query(number).parts:
            factor = constant(size) if size.is_Rational else given(size)
            if quantity.node is not None:
                yield from self._reactions_in(quantity, factor)
                continue
            if quantity.position is not None and redundant.is_unknown_under(self._loading):
                quantity = replace(quantity, position=None, end=0)
            yield Inner(self._cut_at(quantity), quantity.name), factor

    def _reactions_in(self, quantity: Quantity, factor: Tree) -> Iterator[tuple[Force, Tree]]:
        """The reactions that add to one component at a support, each with its share."""
        component = quantity.component
        for force in self.reactions:
            reaction = force.reaction
            if reaction.node == quantity.node and component in reaction.direction:
                yield force, factor * self.data.direction_of(reaction).components[component % 3]

    def _place_of(self, quantity: Quantity) -> MemberPlace:
        line = self.data.line(quantity.member or "")
        if self.statics.structure.symmetry and quantity.position is not None:
            return line.note(line.middle())  # on the axis
        return self.data.place_of(quantity)

    def _cut_at(self, quantity: Quantity) -> Cut:
        """The cut at which a redundant acts: one that is there already, or a new one."""
        field = self.field
        line = self.data.line(quantity.member or "")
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
