"""Right answers to a slightly different problem: a load or a support was misread."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import sympy as sp

from mohr.algebra.number import ZERO, as_float, float_abs, from_float
from mohr.analysis.loading import loading_of
from mohr.analysis.state import State
from mohr.common.sentences import joined, later, say
from mohr.marking.mistakes.mistake import Mistake, in_state, worded
from mohr.marking.replay import Attempt, Redrawn, Replay
from mohr.marking.subjects import Subject
from mohr.model.parts import (
    STRAINS,
    LineLoad,
    Load,
    NodeLoad,
    PointLoad,
    Settlement,
    Structure,
    Weight,
)
from mohr.model.spaces import name_of

_MOST_LOADS = 12
_SUPPORTS: dict[tuple[int, ...], tuple[str, list[tuple[int, ...]]]] = {
    (0, 1, 5): (later("a clamp"), [(0, 1)]),
    (0, 1): (later("a pin"), [(0, 1, 5), (1,)]),
    (1,): (later("a roller"), [(0, 1), (0, 1, 5)]),
}


class Misread(NamedTuple):
    """Some loads, taken as others."""

    kind: str
    likelihood: float
    template: str
    true: Sequence[Load]
    taken: Sequence[Load]
    of_arm: bool = False  # as often made in the equation of moments alone

    def words(self, structure: Structure) -> str:
        return say(self.template, load=_named(structure, self.true))

    def state(self, replay: Replay) -> State:
        kept = [load for load in replay.structure.loads if not any(load is t for t in self.true)]
        return replay.solved.method.primary.state(loading_of(replay.statics, [*kept, *self.taken]))

    @property
    def members(self) -> tuple[str, ...]:
        return tuple(
            dict.fromkeys(
                load.member for load in self.true if isinstance(load, LineLoad | PointLoad)
            )
        )


def _named(structure: Structure, loads: Sequence[Load]) -> str:
    first, space = loads[0], structure.space
    places = joined(
        dict.fromkeys(getattr(load, "member", None) or getattr(load, "node", "") for load in loads)
    )
    if isinstance(first, LineLoad):
        return say("the load {key} on {place}", key=first.key, place=places)
    if isinstance(first, Settlement):
        return say("the settlement of {place}", place=places)
    assert isinstance(first, NodeLoad | PointLoad)
    key = ", ".join(name_of(space.forces, n) for n in first.forces)
    if isinstance(first, NodeLoad):
        return say("the load {key} at {place}", key=key, place=places)
    return say("the load {key} on {place}", key=key, place=places)


def _scaled(load: Load, factor: float) -> Load:
    if isinstance(load, LineLoad):
        return replace(load, intensity=tuple(v * factor for v in load.intensity))
    if isinstance(load, Settlement):
        return replace(load, motions={n: v * factor for n, v in load.motions.items()})
    assert isinstance(load, NodeLoad | PointLoad)
    return replace(load, forces={n: v * factor for n, v in load.forces.items()})


def _of_forces(replay: Replay, load: NodeLoad | PointLoad) -> Iterator[Misread]:
    def misread(
        kind: str, likelihood: float, template: str, *taken: Load, arm: bool = False
    ) -> Misread:
        return Misread(kind, likelihood, template, [load], taken, arm)

    forces = load.forces
    for component in forces if len(forces) > 1 else ():
        rest = replace(load, forces={n: v for n, v in forces.items() if n != component})
        yield misread("omitted", 0.6, later("one component of {load} is left out"), rest)
    if forces.keys() == {0, 1}:
        x, y = (as_float(replay.field.lift(forces[n])) for n in (0, 1))
        swapped = {
            0: sp.Float(abs(y) * (1 if x > 0 else -1)),
            1: sp.Float(abs(x) * (1 if y > 0 else -1)),
        }
        yield misread(
            "statics",
            0.8,
            later("sine and cosine are swapped in {load}"),
            replace(load, forces=swapped),
        )
    if isinstance(load, NodeLoad):
        for element, end in replay.statics.ends_at[load.node][:3]:
            moved = replace(load, node=element.member.nodes[1 - end])
            yield misread(
                "statics",
                0.35,
                later("{load} has the lever arm of a neighbouring node"),
                moved,
                arm=True,
            )
    if isinstance(load, PointLoad):
        length = replay.statics.elements[load.member].length
        mirrored, middle = (
            replace(load, at=sp.Float(at))
            for at in (length - replay.field.lift(load.at), length / 2)
        )
        yield misread(
            "statics",
            0.5,
            later("the lever arm of {load} is measured from the other end"),
            mirrored,
            arm=True,
        )
        yield misread("statics", 0.3, later("{load} is put at the middle of its member"), middle)


def _of_spread(replay: Replay, loads: Sequence[LineLoad]) -> Iterator[Misread]:
    """One distributed load, which may run over several members."""
    first, field = loads[0], replay.field
    elements = [replay.statics.elements[load.member] for load in loads]
    spans = [
        [as_float(field.lift(x)) for x in load.span] if load.span else [0, as_float(e.length)]
        for load, e in zip(loads, elements, strict=True)
    ]
    length = sum(end - start for start, end in spans)

    def misread(
        likelihood: float, template: str, taken: Sequence[Load], arm: bool = False
    ) -> Misread:
        return Misread("statics", likelihood, template, loads, taken, arm)

    if first.key in ("qx", "qy") and any(
        all(e.axis.axes[0][:2]) or e.axis.curved for e in elements
    ):
        template = (
            later("{load} is taken per length of member")
            if first.projected
            else later("{load} is taken per projected length")
        )
        yield misread(
            0.7, template, [replace(load, projected=not load.projected) for load in loads]
        )
    yield misread(
        0.55,
        later("{load} counts twice, as with q x² for q x²/2"),
        [_scaled(load, 2) for load in loads],
        True,
    )
    if first.span:
        yield misread(
            0.3,
            later("{load} is taken over the whole member"),
            [replace(load, span=None) for load in loads],
        )
    if len(first.intensity) == 2:
        a, b = first.intensity
        peak = max(a, b, key=lambda value: float_abs(field.lift(value)))
        for likelihood, template, ends in (
            (0.6, later("{load} is taken to rise the other way"), (b, a)),
            (0.4, later("{load} is taken as uniform, at its largest value"), (peak,)),
            (0.4, later("{load} is taken as uniform, at its mean value"), ((a + b) / 2,)),
        ):
            yield misread(
                likelihood, template, [replace(load, intensity=ends) for load in loads], True
            )
    if any(e.axis.curved for e in elements) or any(v.has(sp.Symbol("x")) for v in first.intensity):
        return
    near, far = (as_float(field.lift(first.intensity[n])) for n in (0, -1))
    if not near + far or first.key not in ("qx", "qy", "qz", "qn"):
        return
    forces = dict.fromkeys(range(3), 0.0)
    for element, (start, end) in zip(elements, spans, strict=True):
        way = [float(first.key[1] == axis) for axis in "xyz"]
        if first.key == "qn":
            way = [as_float(part) for part in element.axis.axes[1]]
        share = 1.0
        if first.projected:
            seen = element.axis.projection(first.component, from_float(start), from_float(end))
            share = sum(as_float(piece.value.at(ZERO)) for piece in seen)
        for n in forces:
            forces[n] += way[n] * share * (end - start) * (near + far) / 2

    def resultant(share: float) -> list[Load]:
        along = share * length
        for load, (start, end) in zip(loads, spans, strict=True):
            if along <= (end - start) * (1 + 1e-12) or load is loads[-1]:
                given = {n: sp.Float(v) for n, v in forces.items() if v}
                return [
                    PointLoad(load.member, sp.Float(min(start + along, end)), given, case=load.case)
                ]
            along -= end - start
        return []

    centroid = (near + 2 * far) / (3 * (near + far)) if len(loads) == 1 else 0.5
    if 0 < centroid < 1:
        yield misread(
            0.85,
            later("{load} is replaced by its resultant before the moments are drawn"),
            resultant(centroid),
        )
    for end in (0, 1):
        yield Misread(
            "statics",
            0.45,
            later("the resultant of {load} is put at its end"),
            loads,
            resultant(end),
            True,
        )
    yield misread(
        0.25,
        later("{load} is not multiplied by its length"),
        [_scaled(load, 1 / length) for load in loads],
        True,
    )


def misread_loads(replay: Replay) -> Iterator[Misread]:
    entries: dict[object, list[Load]] = {}
    for load in replay.structure.loads:
        if isinstance(load.origin, Weight) and load.origin.middle is not None:
            continue  # it is mohr's own split of a weight, and no load that a person has read
        entries.setdefault((load.place, type(load), getattr(load, "key", "")), []).append(load)
    groups = [
        *entries.values(),
        *([load] for group in entries.values() if len(group) > 1 for load in group),
    ]
    for group in groups[:_MOST_LOADS]:
        first, whole = group[0], any(group is entry for entry in entries.values())
        found = [
            Misread("omitted", 1.0, later("{load} is left out"), group, [], True),
            Misread(
                "sign",
                0.6,
                later("{load} is taken the other way"),
                group,
                [_scaled(load, -1) for load in group],
                True,
            ),
        ]
        if isinstance(first, LineLoad) and first.key not in STRAINS:
            found += _of_spread(replay, [load for load in group if isinstance(load, LineLoad)])
        elif isinstance(first, NodeLoad | PointLoad) and len(group) == 1:
            found += _of_forces(replay, first)
        if len(replay.structure.loads) == len(group):
            del found[:2]  # that is no answer at all, or the whole answer's sign
        yield from (
            each if whole else each._replace(likelihood=0.7 * each.likelihood) for each in found
        )


def _other_structures(
    structure: Structure,
) -> Iterator[tuple[str, tuple[str, ...], float, Callable[[], str], Structure]]:
    supports, members = structure.supports, structure.members
    kinds = {
        n: tuple(sorted(s.held))
        for n, s in supports.items()
        if structure.plane and not (s.springs or s.normal)
    }

    def words(node: str, true: tuple[int, ...], held: tuple[int, ...]) -> str:
        return say(
            "the support at {node} is read as {used}, and is {true}",
            node=node,
            used=say(_SUPPORTS[held][0]),
            true=say(_SUPPORTS[true][0]),
        )

    for node, true in list(kinds.items())[:6]:
        for held in _SUPPORTS.get(true, ("", []))[1]:
            changed = {**supports, node: replace(supports[node], held=held)}
            yield (
                "statics",
                (),
                0.4,
                partial(words, node, true, held),
                replace(structure, supports=changed),
            )
    if sorted(kinds.values()) == [(0, 1), (1,)]:
        (a, first), (b, second) = kinds.items()
        changed = {
            **supports,
            a: replace(supports[a], held=second),
            b: replace(supports[b], held=first),
        }
        yield (
            "statics",
            (),
            0.4,
            worded(later("the pin and the roller are swapped")),
            replace(structure, supports=changed),
        )
    if any(s.springs for s in supports.values()):
        rigid = {n: replace(s, held=(*s.held, *s.springs), springs={}) for n, s in supports.items()}
        yield (
            "statics",
            (),
            0.5,
            worded(later("the spring supports are taken as rigid")),
            replace(structure, supports=rigid),
        )
    if any(member.releases for member in members.values()):
        joined_up = {n: replace(m, releases=frozenset()) for n, m in members.items()}
        yield (
            "statics",
            (),
            0.3,
            worded(later("the hinges are overlooked")),
            replace(structure, members=joined_up),
        )
    turned = {}
    for name, member in members.items():
        stiffness = member.stiffness
        if stiffness.keys() >= {"My", "Mz"} and stiffness["My"] != stiffness["Mz"]:
            turned[name] = replace(
                member, stiffness={**stiffness, "My": stiffness["Mz"], "Mz": stiffness["My"]}
            )
        elif "M" in stiffness and member.section:
            ratio = member.section.properties["Iy"] / member.section.properties["Iz"]
            turned[name] = replace(member, stiffness={**stiffness, "M": stiffness["M"] * ratio})
    for names in dict.fromkeys(
        [tuple(turned), *((name,) for name in list(turned)[:6])] if turned else []
    ):
        text = worded(
            later("{members} is bent about the other axis of its section"), members=joined(names)
        )
        yield (
            "stiffness",
            names,
            0.8,
            text,
            replace(structure, members={**members, **{n: turned[n] for n in names}}),
        )


def _elsewhere(misread: Misread, replay: Replay) -> State:
    """The loaded members are drawn rightly, and the rest from the wrong resultant."""
    true, other = replay.state(0), misread.state(replay)
    rest = (e for e in replay.statics.elements.values() if e.name not in misread.members)
    return Redrawn(true, {(e.name, a): other.diagram(e, a) for e in rest for a in e.stiffness})


def mistakes(replay: Replay, subject: Subject) -> Iterator[Mistake]:
    for each in misread_loads(replay):
        at_its_end = (
            each.of_arm
            and isinstance(each.true[0], LineLoad)
            and any(isinstance(load, PointLoad) for load in each.taken)
        )
        state = partial(_elsewhere if at_its_end else Misread.state, each, replay)
        yield in_state(
            0,
            each.kind,
            each.members,
            each.likelihood,
            partial(each.words, replay.structure),
            state,
        )
    if subject.rank > 2 or not replay.numbers:
        for kind, members, likelihood, text, structure in _other_structures(replay.structure):
            other = cache(partial(replay.solve, replace(structure, redundants=(), symmetry=False)))
            yield Mistake(kind, members, likelihood, text, partial(Attempt, other=other))
