"""The worked solution, in the order that courses use."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from mohr.algebra.field import X
from mohr.analysis.findings import Asked, Finding, notes
from mohr.errors import listed
from mohr.report import redundants
from mohr.report.checks import checks_table, routes_table
from mohr.report.document import Block, Document, Equation, Heading, Paragraph, Table, Text
from mohr.report.frames import end_forces_of
from mohr.report.maths import GAP, indexed, line, symbol, word
from mohr.report.page import Page, equals
from mohr.report.products import where_clause
from mohr.report.typeset import added
from mohr.verify.course import Check
from mohr.verify.routes import Route, Routes

Checked = tuple[Sequence[tuple[str, Sequence[Route]]], Sequence[Check]]
_SIGNS = {
    "truss": (
        "Signs: forces and displacements follow the global axes. A bar force, N or S, is positive "
        "in tension."
    ),
    "plane": (
        "Signs: x runs to the right and y up; couples and rotations are positive anticlockwise. N "
        "is positive in tension, and M where it stretches the right-hand side of a member, "
        "walking from its first node. V is dM/dx."
    ),
    "space": (
        "Signs: forces and displacements follow the global axes, couples and rotations the "
        "right-hand rule. Internal forces follow the member's local axes, on the cut face whose "
        "outward normal is local +x."
    ),
}


def _members(page: Page) -> Iterator[Block]:
    space, elements = page.structure.space, page.solved.frame.elements

    def key(kind: str, action: str) -> str:
        return "k" if kind == "spring" else space.stiffness_of[action]

    given = {
        name: {key(m.kind, a): [page.setter.brief(v)] for a, v in m.stiffness.items()}
        | {key(m.kind, a): ["rigid"] for a in m.rigid}
        | (
            {}
            if m.law is None
            else {"strain" if m.kind == "bar" else "elongation": [page.setter.brief(m.law)]}
        )
        for name, m in page.limited(list(page.structure.members.items()), "the members")
    }
    keys = sorted({k for found in given.values() for k in found}, key=lambda k: (k[:2] != "EI", k))
    rows: list[list[Text]] = [
        [
            [name],
            [" to ".join(elements[name].member.nodes)],
            [page.brief(elements[name].length)],
            *(found.get(k, []) for k in keys),
        ]
        for name, found in given.items()
    ]
    head: list[Text] = [
        ["member"],
        ["runs"],
        ["length"],
        *([symbol(k) if len(k) < 4 else k] for k in keys),
    ]
    yield Table(head, rows, "llC" + "C" * len(keys))
    yield from where_clause(page.setter)


def _structure(page: Page) -> Iterator[Block]:
    structure, units = page.structure, page.structure.values.units
    if page.illustrated:
        yield page.structure_figure()
        if not (structure.truss or page.large):
            yield from _members(page)
    sentences = [] if page.primary.degree else ["The structure is statically determinate."]
    sentences += [f"The arithmetic is {'exact' if page.field.exact else 'float'}."]
    sentences += [f"Forces are in {units.force} and lengths in {units.length}."] if units else []
    yield Paragraph(
        [
            " ".join(
                [
                    *sentences,
                    *notes(
                        page.solved,
                        (fact for f in page.findings for fact in f.facts),
                        max(page.setter.figures, 6),
                    ),
                ]
            )
        ]
    )
    if values := structure.symbols.values:
        pairs = [
            line(symbol(name), "=", page.setter.brief(value)) for name, value in values.items()
        ]
        yield Paragraph(["Values: ", *[x for pair in pairs for x in (pair, ",  ")][:-1], "."])
    drawn = " Moments are drawn on the tension side, and a parabola is shaded apart from its chord."
    yield Paragraph(
        [
            _SIGNS["truss" if structure.truss else "plane" if structure.plane else "space"]
            + drawn * (page.illustrated and not structure.truss)
        ]
    )


def _forces(page: Page, routes: Routes) -> Iterator[Block]:
    final, space = page.response.final, page.structure.space
    if page.primary.degree:
        yield Paragraph(
            ["Each force is its value in state 0 plus each redundant times its unit state."],
            leads=True,
        )
    yield from page.reactions(final)
    actions = page.actions(final, False)
    if page.illustrated:
        from mohr.report.figures.gallery import deflected_figure

        panels = page.diagrams(final, actions, "", False)
        try:
            panels.append(partial(deflected_figure, page.scene, routes.in_floats(page.scene.point)))
        except ArithmeticError:
            yield Paragraph(
                ["The deflected shape is not drawn, since a stiffness runs out to zero."]
            )
        if panels:
            yield page.figures(panels, "The internal forces and the deflected shape.")
    ends = list(end_forces_of(final).items())
    if page.structure.truss and not final.spans:
        if page.primary.degree or not page.illustrated or page.large:
            bars = page.limited(ends[::2], "the bar forces")
            yield Table(
                [["bar"], page.column("N", 0)],
                [[[name], page.valued(found["N"])] for (name, _), found in bars],
                "lR",
            )
    elif actions:
        rows: list[list[Text]] = [
            [[member * (n % 2 == 0)], [node], *(page.valued(found[action]) for action in actions)]
            for n, ((member, node), found) in enumerate(page.limited(ends, "the end forces"))
        ]
        head: list[Text] = [
            ["member"],
            ["end"],
            *(page.column(a, space.actions[a]) for a in actions),
        ]
        yield Table(head, rows, "ll" + "R" * len(actions), small=len(actions) > 3)
    yield from where_clause(page.setter)


def _working(page: Page, finding: Finding, asked: Asked) -> Iterator[Block]:
    setter, found, query = page.setter, asked.answer, finding.query
    if found.virtual is not None and not query.runs and not page.large:
        system = "the primary system" if page.primary.degree else "the structure"
        yield from page.state(
            found.virtual, query, "", f"The unit state for {finding.name}, on {system}."
        )
    if query.of_kind("motion", "energy") and (page.field.exact or not query.runs):
        yield from page.products(
            found.rows, partial(finding.terms_of, asked), ("", ""), finding.name
        )
    statics = [] if page.too_long(page.response.redundants) else finding.statics_of(asked)
    if 1 < len(statics) <= 7 and not (
        statics[0].contribution == 0 and len(statics) == 2 and statics[1].inputs["k"] == 1
    ):
        yield Equation(
            added([setter.substitution(t) for t in statics if t.contribution != 0] or [word("0")])
        )
        yield from where_clause(setter)


def result_blocks(page: Page, finding: Finding) -> Iterator[Block]:
    setter, field = page.setter, page.field
    name = word(finding.name)
    if not finding.query.runs:
        blocks = list(_working(page, finding, finding.asked[0]))
        right = equals(setter, finding.value, finding.number, finding.unit)
        if finding.as_deflection:
            right = line(
                right,
                "=",
                setter.decimal(finding.as_deflection[0]),
                GAP,
                word(finding.as_deflection[1]),
            )
        if (
            blocks
            and isinstance(last := blocks[-1], Equation)
            and finding.statics
            and not finding.terms
            and len(blocks) == 1
        ):
            right = line("=", last.math, right)
            blocks.pop()
        yield from blocks
        yield Equation(line(name, right))
    for stretch, asked in zip(finding.stretches, finding.asked, strict=False):
        span = line(page.brief(stretch.start), "≤", symbol(X.name), "≤", page.brief(stretch.end))
        yield Paragraph(["For ", span, ":"], leads=True)
        yield from _working(page, finding, asked)
        yield Equation(line(name, equals(setter, stretch.formula, None, finding.unit)))
    yield from where_clause(setter)
    if field.exact and any(
        row.note.endswith("quadrature") for a in finding.asked for row in a.answer.rows
    ):
        yield Paragraph(
            ["mohr found no closed form for an integral here; its number is by quadrature."]
        )


def _results(page: Page, findings: Sequence[Finding]) -> Iterator[Block]:
    if page.primary.degree and any(f.query.of_kind("motion") for f in findings):
        yield Paragraph(
            [
                "By the reduction theorem a unit load may act on the primary system; its diagram "
                "is multiplied by the final one."
            ],
            leads=True,
        )
    for finding in findings:
        text = finding.query.text
        yield Heading([text if finding.name == text else f"{finding.name} = {text}"], 2)
        yield from result_blocks(page, finding)


def _checks(page: Page, checked: Checked) -> Iterator[Block]:
    routes, checks = checked
    # Checks that compare nothing with nothing are only counted.
    shown = [
        c for c in checks if c.kind != "joint" or not c.holds or (c.left != 0 and not page.large)
    ]
    yield from checks_table(page.setter, shown, page.structure.truss)
    if hidden := len(checks) - len(shown):
        where = "" if page.large else ", in which no load or reaction acts"
        yield Paragraph(
            [f"The member ends also balance in the {hidden} other joint equations{where}."]
        )
    if any(c.kind == "universal" for c in checks):
        yield Paragraph(
            [
                indexed("S" if page.structure.truss else "M", "s", True),
                (
                    " is the sum of all unit states. Each integral runs over every action that "
                    "deforms, and takes in springs and imposed strains."
                ),
            ]
        )
    if routes:
        yield Paragraph(["Each result by routes that do not use the table:"], leads=True)
        yield from routes_table(page.setter, routes)


def worked_solution(page: Page, routes: Routes, checked: Checked | None) -> Document:
    sections: list[tuple[str, Iterator[Block]]] = [("The structure", _structure(page))]
    if page.primary.degree:
        sections.append(("The primary system", redundants.primary_system(page)))
        if page.summary:
            page.left_out.append(
                "the unit states, the tables of δik and δi0, and the compatibility equations"
            )
        else:
            sections += [
                ("The load state and the unit states", redundants.states(page))
            ] * page.illustrated
            sections.append(("The flexibility coefficients", redundants.coefficients(page)))
        sections.append(("Compatibility", redundants.compatibility(page)))
    sections.append(("Reactions and internal forces", _forces(page, routes)))
    sections += [("Results", _results(page, page.findings))] * bool(page.findings)
    sections += [("Checks", _checks(page, checked))] if checked else []
    document = Document(page.structure.title or "Worked solution")
    for number, (title, blocks) in enumerate(sections, 1):
        document.blocks += [Heading([f"{number}. {title}"]), *blocks]
    if page.left_out:
        missing = listed(dict.fromkeys(page.left_out), 12)
        document.blocks.insert(
            0,
            Paragraph(
                [
                    f"This is a summary of a large model. It leaves out {missing}. For all of it "
                    "use --full, or full=True from Python."
                ]
            ),
        )
    return document
