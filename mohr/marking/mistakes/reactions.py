"""Wrong reactions, and the diagrams that a person draws from them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from mohr.algebra.calculus.functions import NOTHING, Function, Piece
from mohr.algebra.linear.elimination import Vector
from mohr.algebra.number import ZERO, Number, as_float, float_abs
from mohr.analysis.axes.axis import cross
from mohr.analysis.element import UNLOADED, Element
from mohr.analysis.state import State, position_of
from mohr.analysis.statics import Statics
from mohr.common.sentences import later, say
from mohr.diagrams.diagram import Diagram, overlay
from mohr.marking.mistakes.joints import by_joints, orders
from mohr.marking.mistakes.mistake import Mistake, in_state, worded
from mohr.marking.mistakes.problem import Misread, misread_loads
from mohr.marking.replay import Redrawn, Replay
from mohr.marking.subjects import StateKey, Subject

_MOST_SUPPORTS = 4


class Leg(NamedTuple):
    """A stretch whose forces are found from the side of one support."""

    support: str
    element: Element
    forward: bool
    start: Number
    end: Number


def _paths(statics: Statics, start: str) -> dict[str, list[tuple[Element, bool]]]:
    """Along the beams, to each node that they reach."""
    found: dict[str, list[tuple[Element, bool]]] = {start: []}
    for node in (waiting := [start]):
        for element, end in statics.ends_at[node]:
            if (
                element.member.kind == "beam"
                and (far := element.member.nodes[1 - end]) not in found
            ):
                found[far] = [*found[node], (element, not end)]
                waiting.append(far)
    return found


def _legs(support: str, path: list[tuple[Element, bool]]) -> list[Leg]:
    return [Leg(support, element, forward, ZERO, element.length) for element, forward in path]


def _walks(statics: Statics, cuts: Mapping[str, list[Number]]) -> Iterator[tuple[float, list[Leg]]]:
    """The ways to draw a diagram: from one support, or from two until they meet."""
    supports = [node for node, held in statics.reactions_at.items() if any(r.name for r in held)]
    for number, first in enumerate(supports):
        paths = _paths(statics, first)
        for node, path in paths.items():
            last = node in supports or len(statics.ends_at[node]) == 1
            if path and last:
                yield (
                    (1.0 if node in supports or len(supports) == 1 else 0.4)
                    * (0.7 if number else 1),
                    _legs(first, path),
                )
            if node in supports[number + 1 :]:
                back = _legs(node, [(element, not forward) for element, forward in path])
                for n, leg in enumerate(legs := _legs(first, path)):
                    if n:
                        yield 0.7, [*legs[:n], *back[n:]]
                    for x in cuts.get(leg.element.name, ()):
                        halves = leg._replace(end=x), back[n]._replace(start=x)
                        if not leg.forward:
                            halves = leg._replace(start=x), back[n]._replace(end=x)
                        yield 0.7, [*legs[:n], *halves, *back[n + 1 :]]


def _added(diagram: Diagram, leg: Leg, piece: Piece[Function]) -> Diagram:
    element = leg.element
    pieces = [Piece(ZERO, leg.start, NOTHING), piece, Piece(leg.end, element.length, NOTHING)]
    pieces = [p for p in pieces if as_float(p.end) > as_float(p.start)]
    return [
        Piece(a, b, p.value + q.value)
        for a, b, p, q in overlay(element.field, diagram or element.nothing, pieces)
    ]


def drawn_from(state: State, wrong: Vector, legs: list[Leg]) -> State:
    """`wrong` holds the reactions that were used, by their numbers."""
    statics = state.statics
    drawn: dict[tuple[str, str], Diagram] = {}
    for leg in legs:
        excess, element = [statics.field.zero] * 6, leg.element
        for reaction in (r for r in statics.reactions_at[leg.support] if r.number in wrong):
            for n, share in reaction.direction.items():
                excess[n] += share * (
                    wrong[reaction.number] - state.values.get(reaction.number, ZERO)
                )
        arm = [
            a - b
            for a, b in zip(
                statics.points[leg.support], statics.points[element.member.nodes[0]], strict=True
            )
        ]
        excess[3:] = (a + b for a, b in zip(excess[3:], cross(arm, excess[:3]), strict=True))
        forces = {n: -v if leg.forward else v for n, v in enumerate(excess) if v}
        start = statics.field.zero
        functions = element.axis.spread(element.axis.to_local(forces, start), start, UNLOADED)
        for action, function in element.by_action(functions).items():
            before = drawn.get((element.name, action), state.diagram(element, action))
            drawn[element.name, action] = _added(before, leg, Piece(leg.start, leg.end, function))
    return Redrawn(state, drawn, wrong)


def _is_inside(x: Number, element: Element) -> bool:
    return 0 < as_float(x) < as_float(element.length)


def ways_to_draw(
    replay: Replay, state: State, subject: Subject
) -> Sequence[tuple[float, Callable[[Vector], State]]]:
    """How likely each is, and the state that it makes of some wrong reactions."""
    statics = replay.statics
    if statics.structure.truss:
        return [(0.8, partial(by_joints, state, order, ())) for order in orders(statics)]
    cuts = {name: [x for x, _ in loads.points] for name, loads in state.loading.on_members.items()}
    for _, quantity in subject.query.parts if subject.query else ():
        if quantity.member is not None:
            cuts.setdefault(quantity.member, []).append(
                position_of(statics.elements[quantity.member], quantity)
            )
    inner = {
        name: [x for x in dict.fromkeys(xs) if _is_inside(x, statics.elements[name])][:3]
        for name, xs in cuts.items()
    }
    return [
        (weight, partial(drawn_from, state, legs=legs)) for weight, legs in _walks(statics, inner)
    ][:12]


def _wrong_reactions(
    replay: Replay, key: StateKey
) -> Iterator[tuple[float, Callable[[], str], Callable[[], Vector]]]:
    state = replay.state(key)
    zero = replay.field.zero
    held = [r for r in replay.statics.reactions if r.name]
    true = {r.number: state.values.get(r.number, zero) for r in held}
    for n, first in enumerate(held):
        name, size = f"{first.name}({first.node})", true[first.number]
        if size:
            yield (
                0.35,
                worded(later("{name} is used with the wrong sign"), name=name),
                partial(dict, {first.number: -size}),
            )
            if first.name != "Ry":
                yield (
                    0.35,
                    worded(later("{name} is overlooked"), name=name),
                    partial(dict, {first.number: zero}),
                )
        for second in (
            r
            for r in held[n + 1 :]
            if r.name == first.name and float_abs(true[r.number] - size) > 1e-9 * float_abs(size)
        ):
            names, other = (
                {"first": name, "second": f"{second.name}({second.node})"},
                true[second.number],
            )
            yield (
                0.8,
                worded(later("{first} and {second} are swapped"), **names),
                partial(dict, {first.number: other, second.number: size}),
            )
            if float_abs(size + other) > 1e-9 * float_abs(size):
                yield (
                    0.8,
                    worded(
                        later("the load is shared equally between {first} and {second}"), **names
                    ),
                    dict.fromkeys((first.number, second.number), (size + other) / 2).copy,
                )

    def of_loads(misread: Misread, in_moments_alone: int) -> Vector:
        other = misread.state(replay)
        used = {number: other.values.get(number, zero) for number in true}
        for name in {r.name for r in held if not r.is_couple} if in_moments_alone else ():
            # One comes from the wrong equation of moments, and the other from the right sum of
            # forces.
            alike = [r.number for r in held if r.name == name][::in_moments_alone]
            used[alike[0]] += sum((true[number] - used[number] for number in alike), zero)
        return used

    for misread in misread_loads(replay) if key == 0 else ():
        if misread.of_arm:
            words = cache(
                lambda m=misread: say(
                    "in finding the reactions, {mistake}", mistake=m.words(replay.structure)
                )
            )
            for way in (0, 1, -1) if misread.kind != "statics" else (0,):
                yield (
                    misread.likelihood * (0.25 if misread.kind != "statics" else 0.7),
                    words,
                    cache(partial(of_loads, misread, way)),
                )


def _carried(draw: Callable[[Vector], State], wrong: Callable[[], Vector]) -> State:
    return draw(wrong())


def mistakes(replay: Replay, key: StateKey, subject: Subject) -> Iterator[Mistake]:
    statics, state = replay.statics, replay.state(key)
    if len(statics.reactions_at) > _MOST_SUPPORTS or len(replay.numbers) > 3:
        return
    ways = ways_to_draw(replay, state, subject)
    # One who has a clamp alone starts from the free end, and needs no reaction.
    need = (
        0.4
        if sum(
            any(state.values.get(r.number) for r in held) for held in statics.reactions_at.values()
        )
        < 2
        else 1
    )
    for likelihood, words, wrong in _wrong_reactions(replay, key):
        for weight, draw in ways:
            yield in_state(
                key,
                "statics",
                (),
                likelihood * weight * need,
                words,
                partial(_carried, draw, wrong),
            )
