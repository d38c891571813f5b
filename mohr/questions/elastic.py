"""A straight beam's displacements, from its first end on: w″ = M/EI, integrated piece by piece.

One sweep gives the whole curve, where a unit load at x would cost a sum over all pieces for each.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from mohr.algebra.calculus.functions import NOTHING, Function, Piece, integral_from
from mohr.algebra.field import Field
from mohr.algebra.number import ZERO, Number
from mohr.analysis.axes.axis import combined
from mohr.analysis.components import MY, MZ, VY, VZ, N, T
from mohr.analysis.element import Element
from mohr.analysis.solved import Solved
from mohr.diagrams.diagram import Diagram, in_order, occupied
from mohr.model.queries import Quantity
from mohr.model.spaces import is_rotation
from mohr.questions.working import query_for, work_out


def integrable(solved: Solved, element: Element) -> bool:
    """Whether it is a straight beam of one section and depth, without springs at its ends."""
    strains = solved.response.final.loading.strains.get(element.name, ())
    plain = element.uniform and not element.member.joints and all(s.depth is None for s in strains)
    return plain and element.member.kind == "beam"


def _strains(solved: Solved, element: Element) -> list[tuple[int, Piece[Function]]]:
    """The elastic strains and the imposed ones, each with the number of its local component."""
    final = solved.response.final
    space = element.space
    strains = []
    for action, stiffness in element.stiffness.items():
        for start, end, force in final.diagram(element, action):
            strain = force.times(space.sign(action) / stiffness.value)
            strains.append((space.actions[action], Piece(start, end, strain)))
    for imposed in final.loading.strains.get(element.name, ()):
        piece = Piece(imposed.start, imposed.end, imposed.function)
        strains.append((space.actions[imposed.action], piece))
    return strains


def _summed(
    field: Field, strains: Sequence[tuple[int, Piece[Function]]], length: Number
) -> list[Piece[list[Function]]]:
    """The member cut at the ends of all strains, with the sum in each component on each piece."""
    ends = [x for _, piece in strains for x in (piece.start, piece.end)]
    cuts = in_order(field, [field.zero, *ends, length])
    known = {} if field.symbols.names else {x: n for n, x in enumerate(cuts)}

    def number_of(x: Number) -> int:
        if known and x in known:  # quicker than a search, where there are only numbers
            return known[x]
        return next(n for n, cut in enumerate(cuts) if field.same(cut, x))

    pieces: list[Piece[list[Function]]] = [Piece(a, b, [NOTHING] * 6) for a, b in pairwise(cuts)]
    for component, (start, end, function) in strains:
        for piece in pieces[number_of(start) : number_of(end)]:
            piece.value[component] += function
    return pieces


def _motion_of_first_end(solved: Solved, element: Element, quantity: Quantity) -> list[Number]:
    """Its six local components, by unit loads."""
    motion = {}
    for name, component in element.space.motions.items():
        at_start = replace(quantity, name=name, component=component, position=None, end=0)
        if value := work_out(*solved, query_for(at_start)).value:
            motion[component] = value
    local = element.axis.to_local(motion, solved.field.zero)
    return [local.get(component, ZERO) for component in range(6)]


def diagram_of(solved: Solved, quantity: Quantity) -> Diagram:
    """Of an internal force, or of a displacement of a member that is `integrable`."""
    field = solved.field
    element = solved.statics.elements[quantity.member or ""]
    if quantity.kind == "action":
        diagram = solved.response.final.diagram(element, quantity.name)
        return occupied(field, diagram or element.nothing)
    strained = _summed(field, _strains(solved, element), element.length)
    motion = _motion_of_first_end(solved, element, quantity)
    direction = [axis[quantity.component % 3] for axis in element.axis.axes]
    pieces = []
    for start, end, strains in strained:
        turns = [integral_from(strains[n], start, motion[n]) for n in (T, MY, MZ)]
        _, about_y, about_z = turns
        slopes = strains[N], strains[VY] + about_z, strains[VZ] - about_y
        shifts = [integral_from(slope, start, motion[n]) for n, slope in enumerate(slopes)]
        motion = [function.at(end) for function in (*shifts, *turns)]
        asked = turns if is_rotation(quantity.component) else shifts
        pieces.append(Piece(start, end, combined(asked, direction)))
    return occupied(field, pieces)
