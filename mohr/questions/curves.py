"""Results that are functions of a position: elastic curves, force diagrams, influence lines."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Any

import sympy as sp

from mohr.algebra.calculus.functions import Piece, Polynomial
from mohr.algebra.calculus.kinks import kinks_along
from mohr.algebra.facts import Fact
from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.method import ForceMethod, Response
from mohr.analysis.state import position_of
from mohr.diagrams.diagram import in_order
from mohr.errors import InputError
from mohr.model.queries import Query
from mohr.questions.working import Working, work_out

_FIT_DEGREE = 14
_NOISE = 1e-13


def along_member(
    element: Element,
    places: Iterable[Number],
    evaluate: Callable[[Number], Working],
    degree: int | None,
    variable: sp.Symbol,
    floor: float = 0.0,
) -> list[Piece[Working]]:
    """In floats, a value far below `floor` is rounding noise."""
    field = element.field
    inner = (x for x in places if x and not field.same(element.length, x))
    stretches: list[Piece[Working]] = []
    spans = list(pairwise([field.zero, *in_order(field, inner), element.length]))
    for start, end in spans:
        if not field.exact:
            known = degree if element.uniform else None
            stretches += _fitted(start, end, evaluate, known, variable, floor)
            continue
        if field.vanishes_at_values(end - start):
            continue
        x, outer = field.lift(variable), field.facts
        with field.scope([*outer, Fact(x - start), Fact(end - x)]):
            found = evaluate(x)
            if stretches and field.same(stretches[-1].value.value, found.value):
                if stretches[-1].value.until is None:
                    stretches[-1].value.until = stretches[-1].end
                stretches[-1] = stretches[-1]._replace(end=end)
            else:
                found.formula = field.tidy(found.value)
                stretches.append(Piece(start, end, found))
            # The whole curve rests on what was found here, but for x being on this stretch.
            outer += [fact for fact in field.facts[len(outer) + 2 :] if fact not in outer]
    stretches[0] = stretches[0]._replace(start=field.zero)
    stretches[-1] = stretches[-1]._replace(end=element.length)
    return stretches


def _fitted(
    start: float,
    end: float,
    evaluate: Callable[[Number], Working],
    degree: int | None,
    variable: sp.Symbol,
    floor: float,
    halvings: int = 6,
) -> list[Piece[Working]]:
    """In floats: the polynomial through unit-load answers, which for a plain beam is the curve."""
    import numpy as np
    from numpy.polynomial import Chebyshev
    from numpy.polynomial import Polynomial as Powers

    middle, half = (start + end) / 2, (end - start) / 2
    fit: Any = Chebyshev.interpolate(
        lambda us: np.array([evaluate(middle + half * float(u)).value for u in us]),
        degree or _FIT_DEGREE,
    )
    size = float(abs(fit.coef).max())
    if size <= _NOISE * floor:
        return [Piece(start, end, replace(evaluate(middle), formula=sp.S.Zero))]
    if degree is None and abs(fit.coef[-2:]).max() > 1e-9 * size + _NOISE * floor:
        if not halvings:
            raise InputError('floats give no formula for this curve; set arithmetic = "exact"')
        halves = (start, middle), (middle, end)
        fits = (_fitted(*half, evaluate, None, variable, floor, halvings - 1) for half in halves)
        return [piece for pieces in fits for piece in pieces]
    local = Polynomial(map(float, fit.trim(1e-13 * size).convert(kind=Powers).coef))
    if degree is None:
        u = (variable - middle) / half
        formula = sp.Add(*(c * u**n for n, c in enumerate(local)))
    else:
        whole = enumerate(local.on(-middle / half, 1 / half))
        formula = sp.Add(*(c * variable**n for n, c in whole if abs(c) * end**n > 1e-11 * size))
    return [Piece(start, end, replace(evaluate(middle), formula=formula))]


def fixed_places(element: Element, query: Query) -> list[Number]:
    on_it = (q for _, q in query.parts if q.member == element.name)
    return [position_of(element, q) for q in on_it if not (query.runs and q.position == X)]


def sides_of_cuts(method: ForceMethod, element: Element) -> list[Number]:
    """Where a travelling load passes a release. As a symbol it is taken on each side in turn."""
    return method.primary.cuts_in(element) if method.field.exact else []


def running_member(query: Query) -> str:
    return next(q.member or "" for _, q in query.parts if q.position == X)


def curve(method: ForceMethod, response: Response, query: Query) -> list[Piece[Working]]:
    element, final = method.statics.elements[running_member(query)], response.final
    actions = [q.name for _, q in query.of_kind("action") if q.position == X]
    strains = []
    if query.of_kind("motion"):
        actions += element.member.stiffness
        strains = final.loading.strains.get(element.name, [])
    pieces = [piece for action in actions for piece in final.diagram(element, action)]
    places = [p.end for p in pieces] + [x for s in strains for x in (s.start, s.end)]
    depths = [strain.depth for strain in strains if strain.depth is not None]
    if query.of_kind("motion"):
        places += element.kinks()
        places += sides_of_cuts(method, element)
        places += [x for law in depths for x in kinks_along(method.field, law, element.length)]
    functions = [*(p.value for p in pieces), *(s.function for s in strains)]
    degree = max((f.degree for f in functions if isinstance(f, Polynomial)), default=0) + 2
    plain = all(not factor.has(X) for factor, _ in query.parts)
    return along_member(
        element,
        places + fixed_places(element, query),
        lambda x: work_out(method, response, query, x),
        degree if plain and not depths else None,
        X,
    )
