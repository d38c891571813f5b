"""Which stretches of which members a row of a hand table is about."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from mohr.algebra.number import Number, plus
from mohr.analysis.axes.axis import cross, norm
from mohr.analysis.element import Element
from mohr.analysis.statics import Statics
from mohr.errors import InputError, quoted, unknown
from mohr.model.keys import known_name, name

_BETWEEN = r"\s*(?:[≤<]=?\s*[^\W\d]\w?\s*[≤<]=?|\.\.+|…|→|->|÷|[–—]|\s(?:to|bis|до|a|hasta)\s)\s*"


class Run(NamedTuple):
    """A member as the row walks it: its position is `zero` + `way` times the row's x."""

    element: Element
    way: int
    zero: Number


def _walked(element: Element, node: str) -> Run:
    forward = element.member.nodes[0] == node
    return Run(element, 1 if forward else -1, element.length * (not forward))


def _in_line(statics: Statics, first: str, last: str) -> list[Run]:
    """The members from one node to another, where they are one member or lie in one line."""
    for element, end in statics.ends_at[first]:
        runs, node = [_walked(element, first)], element.member.nodes[1 - end]
        while node != last and not element.axis.curved:
            onward = [
                (e, n)
                for e, n in statics.ends_at[node]
                if all(e is not run.element for run in runs)
                and not e.axis.curved
                and all(
                    statics.field.is_zero(c, 1) for c in cross(e.axis.axes[0], element.axis.axes[0])
                )
            ]
            if not onward:
                break
            runs.append(_walked(onward[0][0], node))
            node = onward[0][0].member.nodes[1 - onward[0][1]]
        if node == last:
            return runs
    return []


def runs_named(statics: Statics, cell: Any) -> list[Run]:
    """AC, CA, A-C, or several such as "AD, DC"."""
    text = name(cell)
    if text in statics.elements:
        return [_walked(statics.elements[text], statics.elements[text].member.nodes[0])]
    if len(parts := re.split(r"\s*[,;+&]\s*", text)) > 1 and all(parts):
        return [run for part in parts for run in runs_named(statics, part)]
    for word in (
        text,
        text.upper(),
        text.upper().translate(str.maketrans("АВСЕКМНОРТ", "ABCEKMHOPT")),
    ):
        if word in statics.elements:
            return runs_named(statics, word)
        for n in range(1, len(word)):
            first, last = word[:n].strip(), word[n:].lstrip("-–—→ ")
            if (
                first in statics.points
                and last in statics.points
                and (runs := _in_line(statics, first, last))
            ):
                return runs
    raise unknown("member", text, statics.elements)


def from_origin(statics: Statics, run: Run, cell: Any) -> Run:
    """x may start at a node beyond the member, on its line."""
    element, field = run.element, statics.field
    node = known_name("node", re.sub(r"^(at|von|en|от)\s+", "", str(cell)), statics.points)
    if node in element.member.nodes:
        return _walked(element, node)
    arms = [
        [plus(p, -q) for p, q in zip(statics.points[n], statics.points[node], strict=True)]
        for n in element.member.nodes
    ]
    if element.axis.curved or not all(field.is_zero(c, element.length**2) for c in cross(*arms)):
        raise InputError(
            f"the origin {node} is not on the line of {element.name}; name one of its ends"
        )
    near, far = (norm(field, arm) for arm in arms)
    way = field.order(far, near)
    return Run(element, way, -way * near)


def limits_in(cell: Any) -> list[tuple[str, str]]:
    """0-4, 0 to l/2, 0 ≤ x ≤ 4; several are set apart by semicolons."""
    found = []
    for text in str(cell).strip("[] ").split(";"):
        ends = re.split(_BETWEEN, text.strip())
        if len(ends) != 2:
            ends = re.split(r"(?<=[\w)])\s*[-−,]\s*", text.strip(), maxsplit=1)
        if len(ends) != 2:
            raise InputError(f"{quoted(cell)} gives no two limits; write them as 0 to 4")
        found.append((ends[0], ends[1]))
    return found
