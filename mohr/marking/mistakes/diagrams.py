"""Diagrams that are drawn wrongly, though the reactions are right."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise

from mohr.algebra.calculus.functions import Function, Piece, Polynomial
from mohr.algebra.number import ZERO, Number, as_float, float_abs, from_float
from mohr.analysis.element import Element
from mohr.analysis.state import State
from mohr.common.sentences import joined, later
from mohr.diagrams.diagram import Diagram, end_value, overlay
from mohr.diagrams.products import shapes_of
from mohr.marking.mistakes.joints import by_joints, orders
from mohr.marking.mistakes.mistake import Mistake, in_state, worded
from mohr.marking.replay import Redrawn, Replay, mapped
from mohr.marking.subjects import StateKey, Subject

_MOST_MEMBERS = 16
# What the rise q l²/8 of a parabola is taken as.
_RISES = {
    0.0: ("omitted", 1.0, later("the parabola that hangs from the chord of {members} is left out")),
    -1.0: ("sign", 0.5, later("the parabola on {members} hangs the wrong way")),
    4.0: (
        "statics",
        0.45,
        later("the parabola on {members} rises by q l²/2, where q l²/8 belongs"),
    ),
    2.0: (
        "statics",
        0.35,
        later("the parabola on {members} rises by q l²/4, where q l²/8 belongs"),
    ),
    2 / 3: (
        "statics",
        0.3,
        later("the parabola on {members} rises by q l²/12, where q l²/8 belongs"),
    ),
}
_CORNERS = {
    0.0: (0.6, later("the moment at {node} is not carried into {members}")),
    -1.0: (0.45, later("the moment at {node} is drawn on the wrong side of {members}")),
    2.0: (0.25, later("the moment at {node} in {members} has twice its lever arm")),
    0.5: (0.15, later("the moment at {node} in {members} has half its lever arm")),
}


def _line(start: Number, end: Number, first: Number, last: Number) -> Polynomial:
    slope = (last - first) / (end - start)
    return Polynomial([first - slope * start, slope])


def _rise_times(diagram: Diagram, factor: float) -> Diagram:
    chords = [_line(a, b, f.at(a), f.at(b)) for a, b, f in diagram]
    return [
        Piece(a, b, chord + (f - chord).times(from_float(factor)))
        for (a, b, f), chord in zip(diagram, chords, strict=True)
    ]


def with_ordinate(element: Element, diagram: Diagram, x: Number, change: Number) -> Diagram:
    """One ordinate is changed, and the chords to its neighbours with it."""
    diagram = diagram or element.nothing
    near = 1e-9 * as_float(element.length)
    ends = (piece.end for piece in diagram if float_abs(piece.end - x) > near)
    cuts = sorted({element.field.zero, x, *ends}, key=as_float)
    tent = [
        Piece(a, b, _line(a, b, change if a == x else ZERO, change if b == x else ZERO))
        for a, b in pairwise(cuts)
    ]
    return [Piece(a, b, p.value + q.value) for a, b, p, q in overlay(element.field, diagram, tent)]


def _redrawn(
    state: State,
    action: str,
    elements: Sequence[Element],
    change: Callable[[Element, Diagram], Diagram],
) -> State:
    return Redrawn(state, {(e.name, action): change(e, state.diagram(e, action)) for e in elements})


def _times(factor: float) -> Callable[[Function], Function]:
    return lambda function: function.times(from_float(factor))


def _of_moments(state: State, key: StateKey, action: str) -> Iterator[Mistake]:
    statics, field = state.statics, state.statics.field

    def mistake(
        kind: str,
        likelihood: float,
        template: str,
        elements: Sequence[Element],
        change: Callable[[Element, Diagram], Diagram],
        node: str = "",
    ) -> Mistake:
        names = tuple(element.name for element in elements)
        words = worded(template, members=joined(names), node=node)
        return in_state(
            key, kind, names, likelihood, words, partial(_redrawn, state, action, elements, change)
        )

    def corner(node: str, factor: float, element: Element, diagram: Diagram) -> Diagram:
        end = element.member.nodes.index(node)
        return with_ordinate(
            element,
            diagram,
            element.length * end,
            from_float(factor - 1) * end_value(field, diagram, end),
        )

    def rise(factor: float, _: Element, diagram: Diagram) -> Diagram:
        return _rise_times(diagram, factor)

    def chord(element: Element, diagram: Diagram) -> Diagram:
        return [
            Piece(
                field.zero,
                element.length,
                _line(ZERO, element.length, *(end_value(field, diagram, end) for end in (0, 1))),
            )
        ]

    def turned(element: Element, diagram: Diagram) -> Diagram:
        return mapped(diagram, lambda function: function.mirrored(element.length))

    beams = [
        e
        for e in state.elements()
        if action in e.stiffness and not e.axis.curved and state.diagram(e, action)
    ]
    bowed = [
        e for e in beams if any(p.value.derivative().derivative() for p in state.diagram(e, action))
    ]
    for elements in [[e] for e in bowed] + [bowed] * (len(bowed) > 1):
        # Nobody hangs a parabola from the chord of a shape that the table has whole.
        shapes = (
            shapes_of(field, p, p.start, p.end) or ()
            for e in elements
            for p in state.diagram(e, action)
        )
        hung = any(part.kind == "parabola" for parts in shapes for part in parts)
        for factor, (kind, likelihood, template) in _RISES.items():
            yield mistake(
                kind, likelihood * (1 if hung else 0.4), template, elements, partial(rise, factor)
            )
    for element in beams:
        if len(state.diagram(element, action)) > 1:
            yield mistake(
                "omitted",
                0.5,
                later("only the chord of the diagram on {members} is used"),
                [element],
                chord,
            )
        else:
            yield mistake(
                "statics",
                0.3,
                later("the diagram on {members} is drawn from the wrong end"),
                [element],
                turned,
            )
    for node, ends in statics.ends_at.items():
        bent = [
            e
            for e, end in ends
            if e in beams and float_abs(end_value(field, state.diagram(e, action), end)) > 1e-12
        ]
        for elements in [bent] * bool(bent) + [[e] for e in bent if len(bent) > 1]:
            for factor, (likelihood, template) in _CORNERS.items():
                if (len(elements) == len(bent)) == (factor > 0) or len(bent) > 1 > factor:
                    share = 0.5 if len(elements) > 1 > factor else 1
                    yield mistake(
                        "statics",
                        likelihood * share,
                        template,
                        elements,
                        partial(corner, node, factor),
                        node,
                    )


def _of_angles(state: State, key: StateKey) -> Iterator[Mistake]:
    statics = state.statics
    slanted = [e for e in state.elements() if all(e.axis.axes[0][:2]) and not e.axis.curved]
    bars = [e for e in slanted if e.member.kind != "beam" and state.diagram(e, "N")]

    def scaled(powers: tuple[int, int], element: Element, diagram: Diagram) -> Diagram:
        cosine, sine = map(float_abs, element.axis.axes[0][:2])
        return mapped(diagram, _times(cosine ** powers[0] * sine ** powers[1]))

    swapped, unresolved = (
        later("sine and cosine are swapped in the force of {members}"),
        later("one component is taken for the force of {members}"),
    )
    for elements in [[e] for e in bars] + [bars] * (len(bars) > 1):
        names = tuple(element.name for element in elements)
        for powers, likelihood, template in (
            ((-1, 1), 0.55, swapped),
            ((1, -1), 0.3, swapped),
            ((0, 1), 0.3, unresolved),
            ((1, 0), 0.15, unresolved),
        ):
            yield in_state(
                key,
                "statics",
                names,
                likelihood,
                worded(template, members=joined(names)),
                partial(_redrawn, state, "N", elements, partial(scaled, powers)),
            )
    if statics.structure.truss and bars:
        joints = list(dict.fromkeys(node for element in bars for node in element.member.nodes))
        held = [node for node in joints if node in statics.reactions_at]
        for nodes in dict.fromkeys([tuple(joints), tuple(held), *((node,) for node in joints)]):
            words = worded(later("sine and cosine are swapped at {nodes}"), nodes=joined(nodes))
            for order in orders(statics) if nodes else ():
                yield in_state(
                    key, "statics", (), 0.6, words, partial(by_joints, state, order, nodes, {})
                )
    for element in (e for e in slanted if "M" in e.stiffness and state.diagram(e, "M")):
        for powers, template in (
            ((-1, 0), later("the lever arms on {members} are measured along its slope")),
            ((-1, 1), later("sine and cosine are swapped in the lever arms on {members}")),
        ):
            yield in_state(
                key,
                "statics",
                (element.name,),
                0.35,
                worded(template, members=element.name),
                partial(_redrawn, state, "M", [element], partial(scaled, powers)),
            )


def mistakes(replay: Replay, key: StateKey, subject: Subject) -> Iterator[Mistake]:
    state = replay.state(key)
    if len(replay.statics.elements) > _MOST_MEMBERS * (1 + replay.structure.truss) or (
        key != 0 and len(replay.numbers) > 4
    ):
        return
    if subject.state is None or subject.rank:
        for action in (a for a in replay.statics.space.actions if a[0] == "M"):
            yield from _of_moments(state, key, action)
        yield from _of_angles(state, key)
