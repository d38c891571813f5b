"""The final forces of an indeterminate structure: S = S0 + Σ Xk S̄k."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from mohr.algebra.number import Number
from mohr.analysis.state import State
from mohr.steps.formulas.tree import Tree, total
from mohr.steps.given.members import Line, MemberPlace
from mohr.steps.statics.bodies import Cut, Force, Inner, Outer
from mohr.steps.statics.equilibrium import Equilibrium, Plans
from mohr.steps.statics.forces import Forces, Walk
from mohr.steps.statics.naming import StateName
from mohr.steps.statics.plan import Balance
from mohr.steps.step import Step, Title


class Superposed(NamedTuple):
    """A force with its value in the load state, and that for each redundant."""

    step: Step
    loaded: Tree
    units: Mapping[Step, Tree]


class Final(Equilibrium):
    """The final state of an indeterminate structure.

    Reactions and moments are superposed. So are other forces if the states have them already; else
    a cut through the structure is less work.
    """

    def __init__(
        self,
        plans: Plans,
        state: State,
        name: StateName,
        released: Forces,
        units: Mapping[Step, Forces],
    ) -> None:
        self.table = plans.data.book.passage()
        super().__init__(plans, state, name, released.loads)
        self.released = released
        self.units = units
        self.rows: list[Superposed] = []

    @property
    def loaded(self) -> Forces:
        return self.released

    @property
    def _states(self) -> Sequence[Forces]:
        """The load state, and the unit states of the redundants that are not zero."""
        return [self.released, *(unit for x, unit in self.units.items() if x.value)]

    def work_out(self) -> None:
        for force in self.releases.reactions:
            self.force(force)
        for cut in self.releases.cuts:
            if cut.of_bar:
                self.force(Inner(cut, "N"))
        self._work_out_sloping()

    def _sum(self, read: Callable[[Forces], Tree]) -> tuple[Tree, dict[Step, Tree], Tree]:
        """What `read` takes from the load state and each unit state, and their superposition."""
        loaded = read(self.released)
        units = {x: read(unit) for x, unit in self.units.items() if x.value}
        shares = [x * share for x, share in units.items() if self.book.evaluate(share)]
        return loaded, units, total([loaded, *shares] if self.book.evaluate(loaded) else shares)

    def _row(
        self, title: Title, read: Callable[[Forces], Tree], true: Number, is_couple: bool
    ) -> Step:
        """Writes a superposed force as a row of the table."""
        loaded, units, formula = self._sum(read)
        floor = max(self.floor(is_couple), self.released.floor(is_couple))
        step = self.table.add(title, formula, true, floor)
        self.rows.append(Superposed(step, loaded, units))
        return step

    def _is_simpler_alone(self, force: Inner) -> bool:
        """Whether one equation gives a force in a hinge that the states would each have to find."""
        where = force.cut.line, force.action, force.cut.place, force.cut.side
        if force.cut.of_bar or all(state.has_ordinate(*where) for state in self._states):
            return False
        return any(
            list(group.unknowns) == [force] and isinstance(group.equations[0], Balance)
            for group in self.plan.groups
        )

    def _find(self, force: Force) -> None:
        """Superposes a force of the primary system, unless one equation gives it sooner."""
        if isinstance(force, Inner) and self._is_simpler_alone(force):
            super()._find(force)
            return

        def read(state: Forces) -> Tree:
            if isinstance(force, Outer):
                return state.reaction(force.reaction)
            return state.ordinate(force.cut.line, force.action, force.cut.place, force.cut.side)

        self._forces[force] = self._row(self.title(force), read, self.true(force), force.is_couple)

    def _ordinate(self, cut: Cut, action: str, true: Number) -> Tree:
        """Superposes a new ordinate where that is the least work; else finds it by a cut."""
        where = (cut.line, action, cut.place, cut.side)
        force = Inner(cut, action)
        is_ready = all(state.has_ordinate(*where) for state in self._states)
        is_superposed = (force.is_couple or is_ready) and not self.book.travels(cut.place.x)
        if not is_superposed or self.own_cut(cut, action) or self.passes_on(force):
            return super()._ordinate(cut, action, true)
        title = self.ordinate_title(cut, action)
        return self.note(
            force, self._row(title, lambda s: s.ordinate(*where), true, force.is_couple)
        )

    def passes_on(self, force: Inner) -> bool:
        """Whether it is the moment that the one other beam at its node has brought there."""
        cut = force.cut
        if force.action != "M" or cut.end is None:
            return False
        ends = self.statics.ends_at[cut.line.ends[cut.end]]
        others = [(e, end) for e, end in ends if e.count > 1 and e is not cut.element]
        if len(others) != 1:
            return False
        element, end = others[0]
        return self._has_end_moment(self.data.geometry.line(element), end)

    def _has_end_moment(self, line: Line, end: int) -> bool:
        """Whether the moment at that end of a member has been found."""
        cuts = [force.cut for force in self._at_ends if force.action == "M"]
        cuts += [own for own in self.releases.cuts if Inner(own, "M") in self._forces]
        return any(cut.line is line and cut.end == end for cut in cuts)

    def _along(self, cut: Cut, action: str, start: MemberPlace, walk: Walk) -> Tree | None:
        where = cut.line, action, start, walk
        if all(state.has_function(*where) for state in self._states):
            return self._sum(lambda state: state.function(*where))[2]
        return super()._along(cut, action, start, walk)
