"""Free bodies: the parts that cuts set free, and the forces on their boundaries."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from typing import NamedTuple, TypeAlias

from mohr.analysis.element import Element
from mohr.analysis.reactions import Reaction
from mohr.analysis.statics import Statics
from mohr.model.spaces import is_rotation
from mohr.steps.given.members import Line, MemberPlace

Part: TypeAlias = str | tuple[str, int]  # a node, or the stretch of a member after so many cuts
Body: TypeAlias = frozenset[Part]


@dataclass(eq=False)
class Cut:
    """A cut through a member. Two cuts at one place are still two."""

    line: Line
    place: MemberPlace
    side: int  # -1 before any load that stands at its place, 1 after it
    of_bar: bool = False  # only N acts, and it is the same all along

    @property
    def element(self) -> Element:
        return self.line.element

    @property
    def end(self) -> int | None:
        """The end of its member at which it lies; None if it is inside, or runs."""
        return None if self.place.along.runs else self.line.end_at(self.place.x)

    @property
    def forces(self) -> list[Inner]:
        """The internal forces that it sets free."""
        if self.of_bar:
            return [Inner(self, "N")]
        return [Inner(self, action) for action in self.element.space.actions]


class Inner(NamedTuple):
    """An internal force at a cut, as it acts on the part before the cut."""

    cut: Cut
    action: str

    @property
    def component(self) -> int:
        return self.cut.element.space.actions[self.action]

    @property
    def is_couple(self) -> bool:
        return is_rotation(self.component)


@dataclass(frozen=True, eq=False)
class Outer:
    """A reaction."""

    reaction: Reaction

    @property
    def is_couple(self) -> bool:
        return self.reaction.is_couple


Force: TypeAlias = Inner | Outer


class Stretch(NamedTuple):
    """The part of a member between two cuts; None stands for its end."""

    element: Element
    start: Cut | None
    end: Cut | None


class Dissection:
    """The structure with some cuts through its members."""

    def __init__(self, statics: Statics, reactions: Sequence[Outer], cuts: Iterable[Cut]) -> None:
        self.statics = statics
        self.reactions = reactions
        self.cuts: dict[str, list[Cut]] = {name: [] for name in statics.elements}
        for cut in cuts:
            self.cuts[cut.element.name].append(cut)
        for own in self.cuts.values():
            own.sort(key=cmp_to_key(self._order))

    def _order(self, a: Cut, b: Cut) -> int:
        """The order of two cuts on a member. One that runs lies just past where it starts."""
        first, second = (cut.side * (2 if cut.place.along.runs else 1) for cut in (a, b))
        return self.statics.field.order(a.place.x, b.place.x) or first - second

    def sides(self, cut: Cut) -> tuple[Part, Part]:
        """The stretches just before and just after a cut."""
        number = self.cuts[cut.element.name].index(cut)
        return (cut.element.name, number), (cut.element.name, number + 1)

    def _touching(self, part: Part) -> Iterator[tuple[Part, Cut | None]]:
        """The neighbours of a part, each with the cut between the two, if there is one."""
        if isinstance(part, str):
            for element, end in self.statics.ends_at[part]:
                yield (element.name, end * len(self.cuts[element.name])), None
            return
        name, number = part
        nodes = self.statics.elements[name].member.nodes
        cuts = self.cuts[name]
        if number:
            yield (name, number - 1), cuts[number - 1]
        else:
            yield nodes[0], None
        if number < len(cuts):
            yield (name, number + 1), cuts[number]
        else:
            yield nodes[1], None

    def reach(self, start: Part, only: Cut | None = None) -> Body:
        """What hangs together with a part; across all cuts but one, if that is given."""
        found = {start}
        waiting = [start]
        while waiting:
            for other, cut in self._touching(waiting.pop()):
                if other not in found and (cut is None or (only is not None and cut is not only)):
                    found.add(other)
                    waiting.append(other)
        return frozenset(found)

    def pieces(self) -> list[Body]:
        """The bodies into which the cuts part the structure."""
        parts: list[Part] = [*self.statics.points]
        parts += [(name, n) for name, cuts in self.cuts.items() for n in range(len(cuts) + 1)]
        found: list[Body] = []
        for part in parts:
            if not any(part in piece for piece in found):
                found.append(self.reach(part))
        return found

    def nodes(self, body: Body) -> list[str]:
        """The nodes of a body, in the model's order."""
        return [node for node in self.statics.points if node in body]

    def boundary(self, body: Body) -> list[tuple[Force, int]]:
        """The forces on a body, each with the sign under which it acts."""
        forces: list[tuple[Force, int]] = [
            (f, 1) for f in self.reactions if f.reaction.node in body
        ]
        for name, cuts in self.cuts.items():
            for number, cut in enumerate(cuts):
                is_before, is_after = (name, number) in body, (name, number + 1) in body
                if is_before != is_after:
                    forces += [(force, 1 if is_before else -1) for force in cut.forces]
        return forces

    def stretches(self, body: Body) -> Iterator[Stretch]:
        """The stretches of members in a body. Neighbouring parts of a member count as one."""
        for name, cuts in self.cuts.items():
            bounds: list[Cut | None] = [None, *cuts, None]
            first = None
            for number in range(len(cuts) + 2):
                if (name, number) in body:
                    first = number if first is None else first
                elif first is not None:
                    yield Stretch(self.statics.elements[name], bounds[first], bounds[number])
                    first = None

    def is_joint(self, body: Body) -> bool:
        """Whether a body is a single node, with no length of a beam on it."""
        return len(self.nodes(body)) == 1 and not any(map(self._is_beam, self.stretches(body)))

    @staticmethod
    def _is_beam(stretch: Stretch) -> bool:
        """Whether it has a length that bends: it is no stub at a node, and no half of a bar."""
        _, start, end = stretch
        if start is None and end is not None and end.end == 0:
            return False
        if end is None and start is not None and start.end == 1:
            return False
        return not any(cut.of_bar for cut in (start, end) if cut)
