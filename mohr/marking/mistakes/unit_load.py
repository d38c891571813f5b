"""A unit load at another place, in another direction, or not alone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

import sympy as sp

from mohr.common.sentences import later, say
from mohr.marking.mistakes.mistake import Mistake
from mohr.marking.replay import Attempt, Replay
from mohr.marking.subjects import Subject
from mohr.model.queries import Quantity, Query
from mohr.model.spaces import name_of

_MOST_PLACES = 12
_ELSEWHERE = later("the unit load is put at {place}")
_TURNED = later("the unit load acts in the direction of {name}")
_FORCE = later("a unit force is used where the rotation needs a unit couple")
_COUPLE = later("a unit couple is used where the displacement needs a unit force")
_TWO = later("a second unit load, that of {name}, acts at the same time")
_ONE = later("only the unit load at {place} is applied")
_MIDDLE, _MIRRORED = (
    later("the middle of {member}"),
    later("the same distance from the other end of {member}"),
)


def _others(
    replay: Replay, query: Query
) -> Iterator[tuple[float, str, str, str, tuple[tuple[sp.Expr, Quantity], ...]]]:
    structure = replay.structure
    if len(query.parts) > 1:
        for part in query.parts:
            yield 0.7, _ONE, "", part[1].node or part[1].member or "", (part,)
        return
    ((factor, asked),) = query.parts
    places = [
        ("", node, replace(asked, node=node, member=None, position=None, end=None))
        for node in structure.nodes
    ]
    for name, element in replay.statics.elements.items():
        if element.member.kind == "beam":
            places.append(
                (
                    _MIDDLE,
                    name,
                    replace(
                        asked,
                        node=None,
                        member=name,
                        position=sp.Float(element.length / 2),
                        end=None,
                    ),
                )
            )
    if asked.member is not None and asked.position is not None:
        back = replay.statics.elements[asked.member].length - replay.field.lift(asked.position)
        places.insert(0, (_MIRRORED, asked.member, replace(asked, position=sp.Float(back))))
    loaded = {getattr(load, "node", None) for load in structure.loads}
    for template, name, quantity in places[:_MOST_PLACES]:
        tempting = (
            quantity.node in loaded
            or len(replay.statics.ends_at.get(quantity.node or "", "..")) == 1
        )
        yield 0.7 if tempting else 0.45, _ELSEWHERE, template, name, ((factor, quantity),)
    for name, component in structure.space.motions.items():
        if component != asked.component:
            other, like = (
                replace(asked, name=name, component=component),
                (component < 3) == (asked.component < 3),
            )
            template = _TURNED if like else _FORCE if component < 3 else _COUPLE
            for sign in (1, -1):
                yield (
                    (0.6 if like or component == 1 else 0.3) * (1 if sign > 0 else 0.8),
                    template,
                    "",
                    name,
                    ((sign * factor, other),),
                )
                if like:
                    yield (
                        0.2,
                        _TWO,
                        "",
                        name_of(structure.space.motions, component),
                        (*query.parts, (sp.Integer(sign), other)),
                    )
    for name, other_query in list(structure.find.items())[:6]:
        if other_query.is_displacement and other_query != query:
            yield 0.5, _TWO, "", name, (*query.parts, *other_query.parts)


def mistakes(replay: Replay, subject: Subject) -> Iterator[Mistake]:
    query = subject.query
    assert query is not None

    def words(template: str, place: str, name: str) -> str:
        return say(template, name=name, place=say(place, member=name) if place else name)

    def attempt(parts: tuple[tuple[sp.Expr, Quantity], ...]) -> Attempt:
        return Attempt({query: replay.state(Query("", parts))})

    for likelihood, template, place, name, parts in (
        _others(replay, query) if query.is_displacement else ()
    ):
        yield Mistake(
            "unit-load",
            (),
            likelihood,
            partial(words, template, place, name),
            cache(partial(attempt, parts)),
        )
