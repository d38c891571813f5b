"""The statics of a state in a document: the degree, the equations and the ordinates."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from mohr.algebra.field import Number
from mohr.analysis.element import Element
from mohr.analysis.steps.bodies import Cut, Force
from mohr.steps.degree import counted
from mohr.analysis.steps.equilibrium import Equation, Step, Summand
from mohr.steps.products.splitting import Rise
from mohr.common.sentences import later, say, with_mark
from mohr.steps.calculation import Derived
from mohr.report.document import Inline, Text, sentence
from mohr.report.maths.tree import (
    GAP,
    Fraction,
    Leaf,
    Math,
    Scripts,
    brackets,
    digits,
    force_name,
    indexed,
    line,
    word,
)
from mohr.report.maths.typeset import MINUS, added, times
from mohr.report.page import Page

_COUNTED = {
    "reactions": later("{count} (reactions)"),
    "bars": later("{count} (bars)"),
    "in_rings": later("{count} (forces in closed rings)"),
    "equations": later("{count} (equations of equilibrium)"),
    "releases": later("{count} (hinges and releases)"),
}


def degree(page: Page) -> Text:
    count = counted(page.solved.statics)
    parts = [(key, say(_COUNTED[key], count=size)) for key, size in count._asdict().items() if size]
    text = " ".join(
        f"{'−' if key in ('equations', 'releases') else '+'} {words}" for key, words in parts
    )
    template = (
        later("The degree is {count} = {degree}: the structure is statically indeterminate.")
        if count.degree
        else later("The degree is {count} = {degree}: the structure is statically determinate.")
    )
    return [say(template, count=text.removeprefix("+ "), degree=count.degree)]


def place_name(page: Page, element: Element, x: Number) -> Math:
    """An end node, or the distance from the first; on an arc the angle."""
    if not x or page.field.same(x, element.length):
        return word(element.member.nodes[bool(x)])
    radius = getattr(element.axis, "radius", None)
    return page.brief(x) if radius is None else page.setter.angle(page.field.tidy(x / radius))


def ordinate_name(page: Page, element: Element, action: str, x: Number, side: int = 0) -> Math:
    """As a query names it. Beside a load, `side` tells before from after."""
    name = force_name("S" if page.structure.truss else action)
    if element.member.kind != "beam" and side == 0:
        return line(name, brackets(word(element.name)))
    place = place_name(page, element, x)
    if side and x and not page.field.same(x, element.length):
        place = Scripts(
            place if isinstance(place, Leaf) else brackets(place),
            above=word("+" if side > 0 else "−"),
        )
    return line(
        name, brackets(line(word(element.name), "," if with_mark("0.5") == "0.5" else ";", place))
    )


class StateText:
    def __init__(self, page: Page, derived: Derived) -> None:
        self.page, self.field, self.derived = page, page.field, derived

    def name(self, force: Force) -> Math:
        if (cut := force.cut) is None:
            return line(force_name(force.name), brackets(word(force.node or "")))
        loads = self.derived.state.loading.on_members.get(cut.element.name)
        here = [
            local for at, local in (loads.points if loads else ()) if self.field.same(at, cut.x)
        ]
        jumps = any(local.get(cut.element.space.actions[force.name]) for local in here)
        varies = loads is not None and cut.element.member.kind != "beam"
        return ordinate_name(
            self.page, cut.element, force.name, cut.x, cut.side * (jumps or varies)
        )

    def _summand(self, summand: Summand, sign: int = 1) -> Math:
        """Its sign first, and then the sizes of its factors."""
        factors = []
        for value in map(self.field.tidy, summand.factors):
            negative = value.is_negative if value.is_number else value.could_extract_minus_sign()
            sign, size = (-sign, -value) if negative else (sign, value)
            factors.append(size)
        keep = 0 if summand.unknown else 1
        sizes = factors[:keep] + [size for size in factors[keep:] if size != 1 and size != 1.0]
        written = [
            self.page.setter.ratio(s) if n == 0 and len(factors) == 4 else self.page.setter.brief(s)
            for n, s in enumerate(sizes)
        ]
        product = times([*([self.name(summand.unknown)] if summand.unknown else []), *written])
        return line(MINUS, product) if sign < 0 else product

    def _label(self, equation: Equation) -> list[Inline]:
        body, balance, _ = equation
        total = Leaf("prefix", "Σ")
        text: list[Inline]
        if balance.point is None:
            force = line(total, GAP, indexed("F", balance.axis))
            text = (
                sentence("{sum} across {member}", sum=force, member=balance.across.cut.element.name)
                if balance.across and balance.across.cut
                else [force]
            )
        else:
            force, about = (
                line(total, GAP, indexed("M", balance.axis * (not self.page.structure.plane))),
                balance.about,
            )
            point: Inline = (
                place_name(self.page, about.element, about.x)
                if isinstance(about, Cut)
                else about
                or brackets(
                    line(self.page.brief(balance.point[0]), ";", self.page.brief(balance.point[1]))
                )
            )
            text = sentence("{sum} about {point}", sum=force, point=point)
        if body.whole:
            return text
        if body.joint:
            return [*sentence("joint {node}", node=body.nodes[0]), ", ", *text]
        cuts = dict.fromkeys(force.cut for force, _ in body.forces if force.cut)
        ends = {
            c.element.member.nodes[bool(c.x)]
            for c in cuts
            if not c.x or self.field.same(c.x, c.element.length)
        }
        nodes = [node for node in self.page.structure.nodes if node in ends or node in body.nodes]
        names = nodes if len(nodes) > 1 else [*nodes, *(cut.element.name for cut in cuts)]
        return [*sentence("part {nodes}", nodes="–".join(names)), ", ", *text]

    def _found(self, force: Force, value: Number) -> Math:
        return line(self.name(force), "=", self.page.brief(value))

    def lines_of(self, step: Step) -> Iterator[Text]:
        results = [item for pair in step.found.items() for item in (",  ", self._found(*pair))][1:]
        if not step.equations:
            yield results
            return
        first, (force, value) = step.equations[0], next(iter(step.found.items()))
        if not first.balance.axis and not first.balance.across:  # a cut
            own = next(summand for summand in first.summands if summand.unknown)
            sign = -1 if self.field.tidy(own.factors[0]) > 0 else 1
            terms = [self._summand(s, sign) for s in first.summands if s is not own]
            plain = not terms or added(terms) == self.page.brief(value)
            yield (
                results
                if plain
                else [line(self.name(force), "=", added(terms), "=", self.page.brief(value))]
            )
            return
        for equation in step.equations:
            text = [*self._label(equation), ":  "]
            if len(equation.summands) > 1 or len(step.equations) > 1:
                text.append(
                    line(added([self._summand(s) for s in equation.summands]), "=", digits(0))
                )
                text += ["  ⇒  "] * (equation is step.equations[-1])
            yield text + results * (equation is step.equations[-1])

    def rise(self, rise: Rise) -> Text:
        """q s²/8 and its kin, from the load that the diagram's own curvature or kink shows."""
        (span, start, end, *_), part, brief = rise.segment, rise.part, self.page.brief
        length, height = end - start, part.ordinates[0]
        where = "–".join(
            dict.fromkeys(span.ordinate(*at).element.name for at in ((start, 1), (end, -1)))
        )
        if part.kind == "peak":
            a, b = part.apex * length, (1 - part.apex) * length
            written = Fraction(
                times([brief(height * length / a / b), brief(a), brief(b)]), brief(length)
            )
            return sentence(
                "peak on {member}: {height}", member=where, height=line(written, "=", brief(height))
            )
        divisor = 8 if part.kind == "parabola" else 6
        side = brief(length)
        square = Scripts(side if isinstance(side, Leaf) else brackets(side), above=digits(2))
        written = Fraction(
            times([brief(height * divisor / math.prod([length] * 2)), square]), digits(divisor)
        )
        return sentence(
            "{shape} on {member}: {height}",
            shape=say(part.kind),
            member=where,
            height=line(written, "=", brief(height)),
        )

    def lines(self) -> Sequence[Text]:
        statics = self.derived.statics
        given = [item for pair in statics.given.items() for item in (",  ", self._found(*pair))][1:]
        found: list[Text] = [[say("released:"), "  ", *given]] if given else []
        zeros = [
            s
            for s in statics.steps
            if not any(s.found.values())
            and all(f.cut for f in s.found)
            and len(s.equations[0].summands if s.equations else ()) == 1
        ]
        found += [
            text
            for step in statics.steps
            if not any(step is zero for zero in zeros)
            for text in self.lines_of(step)
        ]
        if zeros:  # bars without force
            chain = [
                item for step in zeros for force in step.found for item in (self.name(force), "=")
            ]
            found.append([say("nothing else pulls on them:"), "  ", line(*chain, digits(0))])
        return [*found, *map(self.rise, self.derived.rises)]

    def records(self) -> Iterator[tuple[Math, Sequence[Text], Number]]:
        """Each force found: its name, its equations and its value."""
        for step in self.derived.statics.steps:
            for force, value in step.found.items():
                yield self.name(force), list(self.lines_of(step)), value
