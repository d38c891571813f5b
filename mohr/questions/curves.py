"""Results that are functions of a position: elastic curves, force diagrams, influence lines."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Function, Piece, Polynomial
from mohr.algebra.calculus.kinks import kinks_along
from mohr.algebra.facts import Fact
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number, as_float, from_float
from mohr.analysis.element import Element
from mohr.analysis.loading import Strain
from mohr.analysis.method import ForceMethod, Response
from mohr.analysis.state import position_of
from mohr.diagrams.diagram import in_order
from mohr.errors import InputError
from mohr.model.queries import Query
from mohr.questions.working import Working, work_out

if TYPE_CHECKING:
    from numpy.polynomial import Chebyshev

# Of the fits that stand for a curve in floats:
_FIT_DEGREE = 14  # where the curve is no polynomial of a known degree
_MOST_HALVINGS = 6  # of a stretch on which that degree is not enough
_CONVERGED = 1e-9  # of the fit's size: its last two terms must be smaller
_NOISE = 1e-13  # of a size: what is smaller is rounding
_NEGLIGIBLE_POWER = 1e-11  # the same after the shift to powers of x, which costs digits


def along_member(
    element: Element,
    places: Iterable[Number],
    evaluate: Callable[[Number], Working],
    degree: int | None,
    variable: sp.Symbol,
    floor: float = 0.0,
) -> list[Piece[Working]]:
    """What `evaluate` gives along a member, as one formula in `variable` between each two places.

    Floats need the `degree` that it has on a plain beam, if it is a polynomial there. To them a
    value far below `floor` is rounding noise.
    """
    field = element.field
    inner = (x for x in places if x and not field.same(element.length, x))
    spans = list(pairwise([field.zero, *in_order(field, inner), element.length]))
    if field.exact:
        pieces = _derived(field, spans, evaluate, variable)
    else:
        fit = _Fit(evaluate, degree if element.uniform else None, variable, floor)
        pieces = [piece for a, b in spans for piece in fit.pieces(as_float(a), as_float(b))]
    pieces[0] = pieces[0]._replace(start=field.zero)
    pieces[-1] = pieces[-1]._replace(end=element.length)
    return pieces


def _derived(
    field: Field,
    spans: Sequence[tuple[Number, Number]],
    evaluate: Callable[[Number], Working],
    variable: sp.Symbol,
) -> list[Piece[Working]]:
    """Exactly: with the symbol taken to lie on each span in turn. Equal neighbours become one."""
    pieces: list[Piece[Working]] = []
    for start, end in spans:
        if field.vanishes_at_values(end - start):
            continue
        x = field.lift(variable)
        outer = field.facts
        on_the_span = [Fact(x - start), Fact(end - x)]
        with field.scope([*outer, *on_the_span]):
            found = evaluate(x)
            if pieces and field.same(pieces[-1].value.value, found.value):
                last = pieces[-1]
                if last.value.until is None:
                    last.value.until = last.end
                pieces[-1] = last._replace(end=end)
            else:
                found.formula = field.tidy(found.value)
                pieces.append(Piece(start, end, found))
            # The whole curve rests on what was found here, but for x being on this span.
            found_here = field.facts[len(outer) + len(on_the_span) :]
            outer += [fact for fact in found_here if fact not in outer]
    return pieces


class _Fit(NamedTuple):
    """In floats: polynomials through unit-load answers, which for a plain beam are the curve."""

    evaluate: Callable[[Number], Working]
    degree: int | None
    variable: sp.Symbol
    floor: float

    def pieces(
        self, start: float, end: float, halvings: int = _MOST_HALVINGS
    ) -> list[Piece[Working]]:
        """One, unless the stretch has to be halved for the fit to converge."""
        middle = (start + end) / 2
        series = self._series(middle, (end - start) / 2)
        sizes = [abs(float(c)) for c in series.coef]
        size = max(sizes)
        noise = _NOISE * self.floor
        if size <= noise:
            formula = sp.S.Zero
        elif self.degree is None and max(sizes[-2:]) > _CONVERGED * size + noise:
            if not halvings:
                raise InputError('floats give no formula for this curve; set arithmetic = "exact"')
            return self.pieces(start, middle, halvings - 1) + self.pieces(middle, end, halvings - 1)
        else:
            formula = self._formula(series, size, start, end)
        working = replace(self.evaluate(from_float(middle)), formula=formula)
        return [Piece(from_float(start), from_float(end), working)]

    def _series(self, middle: float, half: float) -> Chebyshev:
        """In u, which runs from -1 to 1 over the stretch."""
        import numpy as np

        def value_at(u: float) -> Number:
            return self.evaluate(from_float(middle + half * float(u))).value

        return np.polynomial.Chebyshev.interpolate(
            lambda us: np.array([value_at(u) for u in us]), self.degree or _FIT_DEGREE
        )

    def _formula(self, series: Chebyshev, size: float, start: float, end: float) -> sp.Expr:
        """In powers of x; but at a high degree, which would lose its digits so, in powers of u."""
        import numpy as np

        middle = (start + end) / 2
        half = (end - start) / 2
        powers = series.trim(_NOISE * size).convert(kind=np.polynomial.Polynomial)
        in_u = Polynomial(from_float(float(c)) for c in powers.coef)
        if self.degree is None:
            u = (self.variable - middle) / half
            return sp.Add(*(c * u**n for n, c in enumerate(in_u)))
        in_x = map(as_float, in_u.on(from_float(-middle / half), from_float(1 / half)))
        least = _NEGLIGIBLE_POWER * size
        return sp.Add(
            *(c * self.variable**n for n, c in enumerate(in_x) if abs(c) * end**n > least)
        )


def fixed_places(element: Element, query: Query) -> list[Number]:
    """The places on a member that a query names, but for the running x."""
    on_it = (q for _, q in query.parts if q.member == element.name)
    return [position_of(element, q) for q in on_it if not (query.runs and q.position == X)]


def sides_of_cuts(method: ForceMethod, element: Element) -> list[Number]:
    """Where a travelling load passes a release. As a symbol it is taken on each side in turn."""
    return method.primary.cuts_in(element) if method.field.exact else []


def running_member(query: Query) -> str:
    """The member along which a query's x runs."""
    return next(q.member or "" for _, q in query.parts if q.position == X)


def _breaks_of_motion(
    method: ForceMethod, element: Element, strains: Sequence[Strain]
) -> list[Number]:
    """Where a displacement may change its formula though no internal force does."""
    places = [x for strain in strains for x in (strain.start, strain.end)]
    places += element.kinks()
    places += sides_of_cuts(method, element)
    for strain in strains:
        if strain.depth is not None:
            places += kinks_along(method.field, strain.depth, element.length)
    return places


def _degree(
    query: Query, forces: Sequence[Piece[Function]], strains: Sequence[Strain]
) -> int | None:
    """The most that the curve has on a plain beam; None where it may be no polynomial."""
    if any(factor.has(X) for factor, _ in query.parts):
        return None
    if any(strain.depth is not None for strain in strains):
        return None
    functions = [*(piece.value for piece in forces), *(strain.function for strain in strains)]
    highest = max((f.degree for f in functions if isinstance(f, Polynomial)), default=0)
    return highest + 2  # a curvature is integrated twice


def curve(method: ForceMethod, response: Response, query: Query) -> list[Piece[Working]]:
    """A query that runs along a member, piece by piece."""
    element = method.statics.elements[running_member(query)]
    final = response.final
    has_motion = bool(query.of_kind("motion"))
    actions = [q.name for _, q in query.of_kind("action") if q.position == X]
    strains = []
    if has_motion:
        actions += element.member.stiffness
        strains = final.loading.strains.get(element.name, [])
    forces = [piece for action in actions for piece in final.diagram(element, action)]
    places = [piece.end for piece in forces]
    if has_motion:
        places += _breaks_of_motion(method, element, strains)
    places += fixed_places(element, query)
    degree = _degree(query, forces, strains)
    return along_member(element, places, lambda x: work_out(method, response, query, x), degree, X)
