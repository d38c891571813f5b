"""The sections of a worked solution that choose the redundants, and the states that they give."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mohr.common.sentences import joined, later, say
from mohr.report.document import Block, Lines, Paragraph, Text, sentence
from mohr.report.maths.tree import digits, indexed, line
from mohr.report.page import Page
from mohr.report.sections.statements import chain, in_a_row
from mohr.report.sections.statics import state_beside
from mohr.steps.cases import Case

_CHOSEN = (
    later("Releasing these forces, as named in the model, leaves the determinate primary system:"),
    later(
        "Releasing these forces, the first {count} as named in the model, leaves the determinate "
        "primary system:"
    ),
    later("Releasing these forces, chosen by mohr, leaves the determinate primary system:"),
)
_AXES = later("the vertical axis"), later("the horizontal axis")
_SYMMETRIC = {
    True: later(
        "The structure is symmetric about {axes}; with symmetry = true under [solve], mohr seeks "
        "redundants that make use of that."
    ),
    False: later(
        "Apart from reactions that equilibrium alone fixes, the structure is symmetric about "
        "{axes}; with symmetry = true under [solve], mohr seeks redundants that make use of that."
    ),
}
_PARITIES = {1: later("symmetric about {axis}"), -1: later("antimetric about {axis}")}


def _parity(page: Page, kind: Sequence[int]) -> str:
    pairs = zip(page.primary.mirrors, kind, strict=True)
    return joined(say(_PARITIES[parity], axis=say(_AXES[mirror.axis])) for mirror, parity in pairs)


def _has_mirrored_supports(page: Page) -> bool:
    held = {node: set(support.held) for node, support in page.structure.supports.items()}
    images = (pair for mirror in page.primary.mirrors for pair in mirror.nodes.items())
    return all(held.get(node, set()) == held.get(image, set()) for node, image in images)


def _symmetry(page: Page) -> Iterator[Block]:
    primary = page.primary
    if len(set(primary.parities)) > 1:
        text = say(
            "Redundants of different symmetry do no work on each other, so their equations fall "
            "apart."
        )
    elif primary.parities:
        return
    elif page.structure.symmetry:
        text = say("No primary system was found that makes use of the symmetry.")
    elif page.structure.one_sided:
        return  # the mirrors know only how these parts act under the loads in hand
    elif primary.degree > 1 and primary.mirrors:
        axes = joined(say(_AXES[mirror.axis]) for mirror in primary.mirrors)
        text = say(_SYMMETRIC[_has_mirrored_supports(page)], axes=axes)
    else:
        return
    yield Paragraph([text])


def vanishing(case: Case) -> Iterator[Block]:
    if case.vanishing:
        zeros = chain([*(indexed("X", n) for n in case.vanishing), digits(0)])
        text = sentence(
            "The loads do no work on any unit state of these redundants' symmetry, so {zeros}.",
            zeros=zeros,
        )
        yield Paragraph(text)


def primary_system(page: Page) -> Iterator[Block]:
    primary = page.primary
    own = len(page.structure.redundants) - len(primary.passed_over)
    chosen = say(_CHOSEN[0 if own == primary.degree else 1 if own else 2], count=own)
    if not primary.is_released:
        chosen = say(
            "These redundants combine forces, so no hinge or cut stands for each. With them at "
            "zero, equilibrium gives all forces:"
        )
    text: list[Block] = [Paragraph([chosen], leads=True)]
    named: list[Text] = [
        [indexed("X", n), f" = {r.label}"] for n, r in enumerate(primary.redundants, 1)
    ]
    if page.summary:
        text.append(Paragraph([say("They are listed with their values below.")]))
    elif primary.parities:
        pairs = zip(named, primary.parities, strict=True)
        text.append(Lines([[*name, f":  {_parity(page, kind)}"] for name, kind in pairs]))
    else:
        text.append(Paragraph([*in_a_row(named), "."]))
    couples = any(primary.query(n).parts[0][1].component >= 3 for n in range(primary.degree))
    if page.illustrated and not page.structure.plane and couples:
        text.append(Paragraph([say("Of a pair of couples, that on the member is drawn.")]))
    text += [*_symmetry(page), *vanishing(page.calculation.main)]
    yield from page.beside(page.primary_panel, text, say("The primary system with its redundants."))


def states(page: Page) -> Iterator[Block]:
    calculation = page.calculation
    title: Text = [say("State 0: the loads on the primary system.")]
    yield from state_beside(page, calculation.main.released, title, None)
    for number, unit in calculation.shared.units.items():
        if unit.passage.entries:
            cause = line(indexed("X", number), "=", digits(1))
            title = sentence(
                "State {number}: {cause} on the primary system.", number=number, cause=cause
            )
            yield from state_beside(page, unit, title, number - 1)
