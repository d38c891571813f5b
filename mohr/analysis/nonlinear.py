"""Bars and springs with a nonlinear elastic law."""

from __future__ import annotations

import sympy as sp

from mohr.algebra.evaluate import real
from mohr.algebra.exact_field import ExactField
from mohr.algebra.field import Number
from mohr.algebra.printing import typed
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
    if law.has(sp.Abs):
        law = law.xreplace({sp.Abs(N): N * field.order(force, field.zero)})
    total = field.zero
    for term in sp.Add.make_args(sp.expand_mul(law)):
        power = sp.cancel(N * sp.diff(term, N) / term)
        if not power.has(N):
            total += field.lift(term, {N: force}) * force / field.lift(power + 1)
            continue
        mean = sp.Integral(term.xreplace({N: field.tidy(force) * _SHARE}), (_SHARE, 0, 1))
        if not isinstance(field, ExactField):
            total += real(mean, field.values) * force
        else:
            total += field.opaque(mean if mean.free_symbols else mean.evalf(45), False) * force
    return _scaled(element, total)
