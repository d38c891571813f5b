"""The sections of a worked solution that find the redundants."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from mohr.algebra.field import Field, Number
from mohr.analysis.work import with_idle_bars
from mohr.common.sentences import joined, later, say
from mohr.report.document import Block, Equation, Heading, Paragraph, Table, Text, sentence
from mohr.report.maths.tree import GAP, Leaf, Math, brackets, digits, indexed, is_sum, line, word
from mohr.report.maths.typeset import Typesetter, added
from mohr.report.page import Page, delta
from mohr.report.sections.products import where_clause

_CHOSEN = (
    later("Releasing these forces, as named in the model, leaves the determinate primary system:"),
    later(
        "Releasing these forces, the first {count} as named in the model, leaves the determinate "
        "primary system:"
    ),
    later("Releasing these forces, chosen by mohr, leaves the determinate primary system:"),
)


def primary_system(page: Page) -> Iterator[Block]:
    primary = page.primary
    own = len(page.structure.redundants)
    opening = say(
        "The structure is statically indeterminate to degree {degree}.", degree=primary.degree
    )
    chosen = _CHOSEN[0 if own == primary.degree else 1 if own else 2]
    yield Paragraph([opening, " ", say(chosen, count=own)], leads=True)
    text: list[str | Math] = []
    for number, redundant in enumerate([] if page.summary else primary.redundants, 1):
        text += [indexed("X", number), f" = {redundant.label}", ";  "]
    yield Paragraph(
        [*text[:-1], "."] if text else [say("They are listed with their values below.")]
    )
    if page.illustrated:
        from mohr.report.figures.gallery import primary_figure

        couples = not page.structure.plane and any(r.label[0] in "MT" for r in primary.redundants)
        yield page.figures(
            [partial(primary_figure, page.scene, primary)],
            say("The primary system with its redundants."),
            *[" ", say("Of a pair of couples, that on the member is drawn.")] * couples,
        )


def states(page: Page) -> Iterator[Block]:
    yield from page.state(
        page.response.released, None, 0, say("State 0: the loads on the primary system.")
    )
    for number, unit in enumerate(page.primary.units):
        cause = line(indexed("X", number + 1), "=", digits(1))
        yield from page.state(
            unit,
            number,
            number + 1,
            *sentence(
                "State {number}: {cause} on the primary system.", number=number + 1, cause=cause
            ),
        )


def coefficients(page: Page) -> Iterator[Block]:
    units, zeros = page.primary.units, []
    numbers = range(1, len(units) + 1)
    pairs = [(i, k) for i in numbers for k in numbers if i <= k] + [(i, 0) for i in numbers]
    maxwell = line(indexed("delta", "ik"), "=", indexed("delta", "ki"))
    yield Paragraph(
        sentence(
            "Each coefficient is the product of two states, over the stiffness. By Maxwell's "
            "theorem {maxwell}.",
            maxwell=maxwell,
        )
    )
    for i, k in pairs:
        real, virtual = page.solved.states_of(i, k)
        rows = page.method.rows(real, virtual)
        if not rows:
            zeros.append(delta(i, k))
            continue
        names = (str(i), str(k)) if k else ("0", str(i))
        yield Heading(
            sentence("{delta}: state {i} × state {k}", delta=delta(i, k), i=names[0], k=names[1]), 2
        )
        yield from page.products(with_idle_bars(rows, real, virtual), None, names, f"δ{i},{k}")
    if zeros:
        chain = line(*[x for zero in zeros for x in (zero, "=")], digits(0))
        yield Paragraph(
            sentence("States that strain no part in common give nothing: {zeros}.", zeros=chain)
        )


def equations(
    setter: Typesetter,
    field: Field,
    flexibility: Sequence[Mapping[int, Number]],
    loads: Sequence[Number],
) -> Iterator[Block]:
    for row, load in zip(flexibility, loads, strict=True):
        terms = []
        for k in sorted(row):
            factor = setter.brief(field.tidy(row[k]))
            terms.append(
                line(brackets(factor) if is_sum(factor) else factor, GAP, indexed("X", k + 1))
            )
        if load:
            terms.append(setter.brief(field.tidy(load)))
        if terms:
            yield Equation(line(added(terms), "=", digits(0)))
    yield from where_clause(setter)


def compatibility(page: Page) -> Iterator[Block]:
    field, method, primary = page.field, page.method, page.primary
    if not page.summary:
        general = line(
            Leaf("prefix", "∑"),
            GAP,
            indexed("delta", "ik"),
            GAP,
            indexed("X", "k"),
            "+",
            indexed("delta", "i0"),
            "=",
            digits(0),
        )
        yield Paragraph(sentence("No release may open: {equation}.", equation=general), leads=True)
        yield from equations(
            page.setter, field, method.flexibility, method.load_terms(page.response.released)
        )
        if method.aside:
            names = joined(f"X{n + 1}" for n in sorted(method.aside))
            yield Paragraph(
                [
                    say(
                        "These equations leave {names} open, since rigid members carry it; it is "
                        "the "
                        "limit of one common, growing EA.",
                        names=names,
                    )
                ]
            )
        yield Paragraph([say("The solution is")], leads=True)
    found = page.limited(list(enumerate(page.response.redundants)), say("the redundants"), 20)
    as_table = page.summary or page.too_long(page.response.redundants)
    if as_table:
        rows: list[list[Text]] = [
            [[indexed("X", n + 1)], [primary.redundants[n].label], page.valued(value)]
            for n, value in found
        ]
        yield Table([[], [say("redundant")], [say("value")]], rows, "llR")
    for n, value in [] if as_table else found:
        expression, unit = field.tidy(value), page.unit(primary.query(n).dimension)
        right = page.setter.equals(expression, field.number(expression), unit)
        yield Equation(line(indexed("X", n + 1), "=", word(primary.redundants[n].label), right))
    yield from where_clause(page.setter)
