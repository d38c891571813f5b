"""The rules for lines: chains, definitions, equations and the beam equation."""

import re

from readback.page import Unreadable
from readback.parser import CURVE, parse
from readback.statements import in_unit, is_question, members, runs, without_laws, without_remarks
from readback.values import ZERO, Node, names_in, product

_X = Node("name", text="x")
_ONE = Node("number", text="1")
_REDUNDANT = re.compile(r"X\d+")
_SLOPES = {"": "′", "′": "″"}


def _factors(node):
    """The factors that stand side by side."""
    return [*_factors(node.parts[0]), node.parts[1]] if node.kind == " " else [node]


def subject(node, ledger):
    """The name that a chain is about, and the factors before it, as in EI δ11; or None."""
    *factors, last = _factors(node)
    if any(each.kind != "name" for each in (*factors, last)) or last.text in ledger.point:
        return None
    if factors and ledger.is_late(last.text):
        return None
    return last.text, factors


def _is_label(node):
    """Whether it names forces, as the M(AB, A) of X1 = M(AB, A) = 5 does."""
    return any("(" in name for name in names_in(node))


class Lines:
    """Reads lines into a ledger."""

    def __init__(self, ledger):
        self.ledger = ledger
        self.open = []  # equations that wait for the values of their unknowns
        self.curves = {}  # EI w and its derivatives, as printed
        self.paragraph = ""

    def read(self, text, step):
        """One line, or one cell."""
        if not step:
            self.close()
            self.paragraph = text
        rest, laws = without_laws(text)
        self.ledger.count("laws, not verified", laws)
        if not re.search("[=≈]", rest):
            return
        if not step and is_question(rest):
            self.ledger.count("headings, not verified")
        elif not step and without_remarks(rest) != rest:
            self._each(without_remarks(rest), step, self._tally)
        elif "⇒" in rest:
            equations, _, found = rest.partition("⇒")
            self._each(equations, step, self._equation)
            self._each(found, step, self._statement)
            self.close()
        else:
            self._each(rest, step, self._statement)

    def close(self):
        """The open equations have to hold with the values that are known by now."""
        present = self.ledger.line
        for line, nodes in self.open:
            self.ledger.line = line
            self.ledger.claim("equations", *nodes)
        self.ledger.line = present
        self.open = []

    def _each(self, text, step, rule):
        """Applies a rule to each statement of the text."""
        for run in runs(text, not step):
            if any(token.kind == "equals" for token in run):
                with self.ledger.reading(self.ledger.line):
                    rule(members(run, self.ledger.point))

    def _tally(self, chain):
        """A count in prose, such as the degree. Its numbers need no source."""
        if subject(chain[0].node, self.ledger):
            self._statement(chain)
        else:
            self.ledger.claim("chains", *(member.node for member in chain))

    def _equation(self, chain):
        """It is claimed once its unknowns are given."""
        for member in chain:
            self.ledger.demand(member.node)
        self.open.append((self.ledger.line, [member.node for member in chain]))

    def _statement(self, chain):
        """Tells the kinds of statement apart."""
        nodes = [member.node for member in chain]
        about = subject(nodes[0], self.ledger)
        if about is None and nodes[-1] == ZERO:
            self._equation(chain)
        elif about is None:
            self._chain(chain)
        elif nodes[-1] == ZERO and all(node.kind == "name" for node in nodes[:-1]):
            for node in nodes[:-1]:
                self._define(node.text, [], ZERO)
        elif _REDUNDANT.fullmatch(about[0]) and _is_label(nodes[1]):
            self._redundant(about[0], chain)
        else:
            self._define(*about, self._chain(chain[1:]))

    def _redundant(self, name, chain):
        """X1 = M(AB, A) says what X1 is; a value after it is that of both."""
        if not chain[2:]:
            self.ledger.count("headings, not verified")
            return
        value = self._chain(chain[2:])
        self._define(name, [], value)
        if chain[1].node.kind == "name":
            self.ledger.define(chain[1].node.text, value)

    def _chain(self, chain):
        """All members agree. Gives the value: the last member before any change of unit."""
        unit = next((member.unit for member in chain if member.unit), "")
        last = max(place for place, member in enumerate(chain) if member.unit in (unit, ""))
        for member in chain[:last]:
            self.ledger.demand(member.node)
        for member in chain[last:]:
            self.ledger.supply(member.node)
        if chain[1:]:
            self.ledger.claim("chains", *(in_unit(member, unit) for member in chain))
        else:
            self._alone(chain[0].node)
        return chain[last].node

    def _alone(self, node):
        """A value without a working has only to be one; a lone word, as in EA = rigid, may be."""
        if node.kind != "name":
            self.ledger.claim("definitions, not verified", node)

    def _define(self, name, factors, value):
        """Gives a name its value, which has to agree with a table's sum or an earlier solution."""
        ledger = self.ledger
        if factors and CURVE.fullmatch(name):
            self._curve(name, product(factors), value)
            return
        if factors:
            value = Node("/", (value, product(factors)))
        if name in ledger.expected:
            ledger.claim("results from sums", ledger.expected.pop(name), value)
        if ledger.late.get(name, _ONE) != _ONE:  # X1 = 1 only opens a unit state
            ledger.claim("values given twice", ledger.late[name], value)
        ledger.define(name, value)

    def _curve(self, name, stiffness, value):
        """EI w′ is the integral of EI w″, and EI w that of EI w′."""
        stem = name.rstrip("′″")
        slope = self.curves.get(stem + _SLOPES.get(name[len(stem) :], "‴"))
        if slope:
            rise = Node("-", (value, Node("at", (value, ZERO))))
            self.ledger.claim("integrations", rise, Node("∫", (slope, ZERO, _X), "x"))
        if name in self.curves:
            self.ledger.claim("values given twice", self.curves[name], value)
        else:
            self._learn(stiffness)
        self.curves[name] = value
        self.ledger.define(f"{name}(x)", Node("/", (value, stiffness)))

    def _learn(self, stiffness):
        """A stiffness such as EI2 that no line defines ends the paragraph above."""
        if names_in(self.ledger.bound(stiffness)) <= {*self.ledger.point, "π"}:
            return
        found = runs(self.paragraph, True)
        if not found:
            raise Unreadable(f"{stiffness.text} has no value")
        self.ledger.define(stiffness.text, parse(found[-1]))
