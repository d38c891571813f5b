"""Says which factor of a wrong row is the wrong one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.printing import typed
from mohr.common.sentences import say
from mohr.diagrams.diagram import clipped
from mohr.diagrams.products import Row, total
from mohr.marking.sheets.entries import Cover, Entry
from mohr.marking.sheets.factors import true_factors
from mohr.marking.sheets.reading import RowReader
from mohr.marking.stated import verdict


def _functions(reader: RowReader, entry: Entry) -> Iterator[tuple[str, str]]:
    """Each function that is not the true one, in either sign, with the true one."""
    field, run, cover = reader.field, entry.run, entry.covers[0]
    assert run is not None
    for role, state in zip("ik", reader.states, strict=True):
        pieces = clipped(field, state.diagram(run.element, cover.key[1]), cover.start, cover.end)
        if role in entry.functions and len(pieces) < 2 and cover.key[1] in run.element.stiffness:
            true = (
                sp.expand(pieces[0].value.expression(field, field.tidy(run.zero) + run.way * X))
                if pieces
                else sp.S.Zero
            )
            wanted, given = entry.functions[role](true), entry.factors[role]
            if min(abs(given - sign * wanted).max() for sign in (1, -1)) > 0.01 * abs(wanted).max():
                true = -true if (given * wanted).sum() < 0 else true
                yield (role, typed(true if field.exact else true.evalf(4)))


def blame(
    reader: RowReader,
    covers: Sequence[Cover],
    group: Sequence[Entry],
    suspects: Sequence[Entry],
    rows: Sequence[Row],
) -> tuple[Sequence[Entry], str]:
    """The rows to blame, and what to tell them."""
    field, true = reader.field, total(reader.field, rows)
    where = ", ".join(dict.fromkeys(cover.key[0] for cover in covers))
    found: list[tuple[int, Entry, str, str]] = []
    for entry in suspects:
        if entry.functions:
            found += [(0, entry, *wrong) for wrong in _functions(reader, entry)]
            continue
        wanted = reader.sample(true) - sum(other.value for other in group if other is not entry)
        slack = sum(other.slack for other in group if other is not entry) + reader.allowance(
            rows
        ) * abs(wanted)
        for role, values in true_factors(reader, entry).items():
            if role not in entry.factors or role not in entry.row.given.heads:
                continue
            is_true = any(
                np.allclose(abs(reader.sample(v)), abs(entry.factors[role]), 0.01, 0)
                for v in values
            )
            for value in (sign * v for sign in (1, -1)[: 1 + (role[0] in "ikao")] for v in values):
                size = entry.of({**entry.factors, role: reader.sample(value)}) / entry.divisor
                share = entry.slack / np.where(entry.value == 0, np.inf, abs(entry.value))
                if verdict(size, wanted, slack + share * abs(size), abs(size)) != "wrong":
                    shown = field.tidy(value) / reader.unit_of(entry.row.given, role)
                    text = (
                        str(sp.Rational(shown).limit_denominator(2000))
                        if role == "coefficient"
                        else reader.shown(shown)
                    )
                    # A factor that is true of some other shape is the less likely culprit.
                    flipped = np.allclose(reader.sample(value), -entry.factors[role], 0.01, 0)
                    rank = (
                        1
                        if role == "coefficient"
                        else 2 * is_true
                        + (
                            flipped
                            and any(
                                np.allclose(reader.sample(v), entry.factors[role], 0.01, 0)
                                for v in values
                            )
                        )
                    )
                    found.append((rank, entry, role, text))
                    break
    if found:
        _, entry, role, text = min(found, key=lambda each: each[0])
        if role == "coefficient":
            return [entry], say(
                "{subject} uses {used} where {true} belongs",
                subject=where,
                used=entry.stated[role].text,
                true=text,
            )
        return [entry], say(
            "{factor} of {part} should be {true}",
            factor=entry.row.given.heads[role].text.split(" (")[0],
            part=where,
            true=text,
        )
    if len(covers) == 1 and covers[0].end:
        where = say(
            "{part} from {start} to {end}",
            part=where,
            start=field.text(covers[0].start),
            end=field.text(covers[0].end),
        )
    return suspects, say(
        "{part} should give {true}", part=where, true=reader.shown(field.tidy(true))
    )
