"""Cables that go slack and gaps that close: which of them act, and the proof of it."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from mohr.algebra.calculus.functions import definite
from mohr.algebra.field import Number
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading
from mohr.diagrams.diagram import end_value
from mohr.diagrams.products import total
from mohr.errors import InputError, MechanismError, OrderError, listed
from mohr.model.parts import LineLoad, Structure

if TYPE_CHECKING:
    from mohr.analysis.solving import Solved

_CLOSED = "a closed gap"  # the place of the misfit that stands for one
_MOST_TRIALS = 300


class Proof(NamedTuple):
    """A member that acts has a force of its own sign. One that does not has play left."""

    member: str
    acts: bool
    value: Number  # the force, or the slack or the opening
    sign: int | None  # 1 or 0 where it holds


def with_idle(structure: Structure, idle: Collection[str]) -> Structure:
    """An idle member is cut. A closed gap is a bar that is too short by it."""
    members, loads = dict(structure.members), [p for p in structure.loads if p.place != _CLOSED]
    for name, _ in structure.one_sided:
        member = members[name] = replace(
            members[name], releases=frozenset([(1, "N")] * (name in idle))
        )
        if member.gap and name not in idle:
            loads.append(LineLoad(name, "misfit", (-member.gap,), place=_CLOSED))
    return replace(structure, members=members, loads=tuple(loads))


def drawn_apart(element: Element) -> Loading:
    """A pair of unit forces on its nodes, along it."""
    pair = Loading()
    for node, way in zip(element.member.nodes, (-1, 1), strict=True):
        pair.on_node(node, {n: way * c for n, c in enumerate(element.axis.axes[0]) if c})
    return pair


def proofs(solved: Solved) -> list[Proof]:
    field, final, found = solved.field, solved.response.final, []
    forces = 0 if field.exact else max(map(abs, final.values.values()), default=0)
    for name, _ in solved.structure.one_sided:
        element = solved.statics.elements[name]
        member = element.member
        if not member.releases:
            value, size = end_value(field, final.diagram(element, "N"), 0), forces
            margin = member.takes * value
        else:
            rows = solved.method.rows(final, solved.method.primary.state(drawn_apart(element)))
            grown = sum(
                definite(s.function, s.start, s.end) for s in final.loading.strains.get(name, ())
            )
            margin = value = field.lift(member.gap) - member.takes * (total(field, rows) - grown)
            size = 0 if field.exact else sum(abs(row.contribution) for row in rows)
        found.append(
            Proof(
                name,
                not member.releases,
                value,
                0 if field.is_zero(margin, 10 * size) else field.sign(margin),
            )
        )
    return found


def settled(structure: Structure, solve: Callable[[Structure], Solved]) -> Solved:
    """From all members acting, those with a wrong sign change sides one at a time."""
    names = [name for name, _ in structure.one_sided]
    waiting, tried = [frozenset[str]()], set[frozenset[str]]()
    open_signs: list[str] = []
    failures: list[tuple[frozenset[str], InputError | MechanismError]] = []
    while waiting and len(tried) < _MOST_TRIALS:
        if (idle := waiting.pop()) in tried:
            continue
        tried.add(idle)
        try:
            solved = solve(with_idle(structure, idle))
        except (InputError, MechanismError) as error:
            failures.append((idle, error))
            if isinstance(error, InputError):  # rigid bars may lock while too many of them act
                waiting[:0] = [idle | {name} for name in names]
            continue
        found = proofs(solved)
        wrong, unknown = ([p for p in found if p.sign == sign] for sign in (-1, None))
        if not (wrong or unknown):
            solved.field.seal()
            return solved
        open_signs += [
            f"{p.member} depends on the sign of {solved.field.text(p.value)}"
            for p in unknown
            if not wrong
        ]
        waiting += [idle ^ {proof.member} for proof in (wrong or unknown)[::-1]]
    if open_signs:
        raise OrderError(
            f"which cables and gaps act is open: {open_signs[0]}; give [values], or add assume "
            "under [solve]"
        )
    if not failures:
        raise InputError(
            f"no set of {listed(names)} was found that acts rightly in {_MOST_TRIALS} trials; "
            "remove those that you know to be idle"
        )
    idle, cause = failures[0]
    if not idle:
        raise cause
    raise MechanismError(
        f"{listed(sorted(idle))} would have to take a force of the wrong sign, and without it the "
        "structure cannot stand, since slack cables or open gaps leave a mechanism; add a member, "
        "or make it a plain bar"
        if isinstance(cause, MechanismError)
        else f"with {listed(sorted(idle))} idle: {cause}"
    )
