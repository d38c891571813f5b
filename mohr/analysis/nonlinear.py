"""Bars and springs with a nonlinear elastic law."""

from __future__ import annotations

import sympy as sp

from mohr.algebra.evaluate import real
from mohr.algebra.exact_field import ExactField
from mohr.algebra.field import Field, Number
from mohr.algebra.kinks import smooth_parts
from mohr.algebra.printing import typed
from mohr.algebra.quadrature import mean_of
from mohr.analysis.element import Element
from mohr.errors import InputError, MohrError, OrderError
from mohr.model.members import N

_SHARE = sp.Symbol("t_")


def _scaled(element: Element, value: Number) -> Number:
    return value * element.length if element.member.kind == "bar" else value


def elongation(element: Element, force: Number) -> Number:
    field, law = element.field, element.member.law
    try:
        return _scaled(element, field.lift(law, {N: force}))
    except OrderError:
        raise
    except MohrError as error:
        raise InputError(
            f"member {element.name}: the law {typed(law)} has no value at N = {field.text(force)} "
            f"({str(error).split(';')[0]}); write it so that it holds for this force, as with "
            "abs(N)"
        ) from None


def complementary_energy(element: Element, force: Number) -> Number:
    """The integral of the elongation over the force."""
    field, law = element.field, element.member.law
    assert law is not None
    if not force:
        return field.zero
    elongation(element, force)
    way = field.order(force, field.zero) if law.has(sp.Abs) else 1
    ends = (field.zero, force)[::way]
    total = sum(_area(field, *part) for part in smooth_parts(field, law, N, *ends))
    return _scaled(element, total * way)


def _area(field: Field, start: Number, end: Number, law: sp.Expr) -> Number:
    total = field.zero
    for term in filter(None, sp.Add.make_args(sp.expand_mul(law))):
        power = N if term.has(sp.Abs) else sp.cancel(N * sp.diff(term, N) / term)
        if not power.has(N):
            below, above = (field.lift(term, {N: x}) * x if x else x for x in (start, end))
            total += (above - below) / field.lift(power + 1)
            continue
        run = term.xreplace({N: field.tidy(start) + field.tidy(end - start) * _SHARE})
        if isinstance(field, ExactField):
            total += mean_of(field, run, _SHARE) * (end - start)
        else:
            total += real(sp.Integral(run, (_SHARE, 0, 1)), field.values) * (end - start)
    return total
