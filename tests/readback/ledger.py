"""What a page has defined and claimed so far, and the verdict on it at the end."""

import re
from collections import Counter
from contextlib import contextmanager
from typing import NamedTuple

from readback.page import Unreadable, greek, shown
from readback.values import Node, Value, agree, evaluate, names_in, printed

FALSE = "false line"
UNREADABLE = "unreadable line"
UNSOURCED = "number without a source"

# Numbers that need no source: those of the common formulas, and of a section's.
COEFFICIENTS = (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 21, 32, 60, 64, 100, 180)
# In symbols a lever arm such as 7 a/2 is read off the drawing, as it is by hand.
PLAIN_MULTIPLE = 48
# Redundants, constants and abbreviations, whose values may be printed further down.
UNKNOWN = re.compile(r"[XC]\d+")
LATE = re.compile(r"[XCDKZΛ]\d+")
RUNNING = ("x", "φ", "N", "ξ", "ψ")
TEST_VALUES = (0.37, 1.1)


class Fault(NamedTuple):
    """One thing that is wrong with a line or a row."""

    kind: str
    line: str
    detail: str

    def __str__(self):
        return f"{self.kind}: {self.line}  [{self.detail}]"


class Report(NamedTuple):
    """The faults, and how many claims of each kind were found true."""

    faults: list[Fault]
    counts: Counter

    def of_kind(self, *kinds):
        """Only some kinds of fault."""
        return [fault for fault in self.faults if fault.kind in kinds]


def _printed_name(symbol):
    """A symbol of the model as a token spells it: alpha_T is αT."""
    head = re.match(r"[A-Z]?[a-z]*", symbol)[0]
    return ((greek(head) or head) + symbol[len(head) :]).replace("_", "")


def _numbers(node):
    """The printed numbers of an expression, without its exponents."""
    if node.kind == "number":
        yield node.text
    for part in node.parts[:1] if node.kind == "^" else node.parts:
        yield from _numbers(part)


def _multiples(node, symbols):
    """The small whole numbers that stand directly beside a symbol."""
    if node.kind == " " and node.parts[1].text in (*symbols, "π"):
        before = node.parts[0].parts[-1] if node.parts[0].kind in ("·", "minus") else node.parts[0]
        if before.text.isdigit() and int(before.text) <= PLAIN_MULTIPLE:
            yield before.text
    for part in node.parts:
        yield from _multiples(part, symbols)


def put_in(node, names):
    """The expression with what the names stand for."""
    if node.kind == "name":
        return names.get(node.text, node)
    return node._replace(parts=tuple(put_in(part, names) for part in node.parts))


class Ledger:
    """Claims are evaluated at the end, when the late names have their values."""

    def __init__(self, point, given):
        self.point = {_printed_name(symbol): float(size) for symbol, size in point.items()}
        self.sources = {Value(abs(float(size))) for size in (*COEFFICIENTS, *given)}
        self.case = 0  # each set of loads has its own values of the unknowns
        self.names = {}  # the latest definition of each
        self.recent = set()  # the names of the state in hand
        self.tabled = set()  # those of the last table, which the lines after it may use
        self.late = {}
        self.expected = {}  # a table's sum, for the line that states the result
        self.claims = []
        self.line = ""
        self.report = Report([], Counter())

    @contextmanager
    def reading(self, line):
        """Faults inside belong to this line, and so does a failure to read it."""
        self.line = line
        try:
            yield
        except (Unreadable, ArithmeticError, ValueError) as error:
            self.fault(UNREADABLE, str(error))

    def fault(self, kind, detail):
        """Records a fault of the present line, once."""
        fault = Fault(kind, shown(self.line), detail)
        if fault not in self.report.faults:
            self.report.faults.append(fault)

    def count(self, kind, number=1):
        """Notes what was verified or passed over."""
        self.report.counts[kind] += number

    def is_late(self, name):
        """Whether the name's value may come further down."""
        return bool(LATE.fullmatch(name)) and name not in self.point

    def _own(self, name):
        """An unknown's name in the present case."""
        return f"{name} of case {self.case}" if UNKNOWN.fullmatch(name) else name

    def value_of(self, name):
        """That of a late name, if it has one by now."""
        return self.late.get(self._own(name))

    def reopen(self, node):
        """An equation in unknowns that have their values already opens another case."""
        if any(UNKNOWN.fullmatch(name) and self.value_of(name) for name in names_in(node)):
            self.case += 1

    def bound(self, node):
        """The expression with the definitions that hold now."""
        late = filter(self.is_late, names_in(node))
        return put_in(node, self.names | {n: Node("name", text=self._own(n)) for n in late})

    def define(self, name, node):
        """From here on the name stands for the expression."""
        if self.is_late(name):
            self.late[self._own(name)] = self.bound(node)
        elif name not in RUNNING:
            self.names[name] = self.bound(node)
            self.recent.add(name)

    def pass_paragraph(self):
        """It opens another state, unless it follows a table of superposition."""
        self.recent, self.tabled = self.tabled, set()

    def claim(self, kind, *nodes):
        """All of these expressions are said to be equal."""
        self.claims.append((kind, self.line, [self.bound(node) for node in nodes]))

    def supply(self, node):
        """The numbers of a value are sources for what follows."""
        self.sources.update(map(printed, _numbers(node)))

    def demand(self, node, formula=None):
        """Each number of a working needs a source, or a place in its row's formula."""
        own = [*_multiples(node, self.point), *(_numbers(formula) if formula else ())]
        self._sourced(_numbers(node), [*map(printed, own), *self.sources])

    def recall(self, node):
        """A value without a working can only repeat decimals that have a source."""
        self._sourced((text for text in _numbers(node) if not text.isdigit()), self.sources)

    def _sourced(self, numbers, sources):
        for text in numbers:
            if any(agree(printed(text), source) for source in sources):
                self.count("numbers with a source")
            else:
                self.fault(UNSOURCED, text)

    def _resolved(self, node):
        """With the late names put in, which may hold one another."""
        for _ in self.late:
            if names_in(node).isdisjoint(self.late):
                break
            node = put_in(node, self.late)
        return node

    def _judge(self, kind, nodes):
        """Compares each member with each other one, at each test value."""
        runs = any(names_in(node).intersection(RUNNING) for node in nodes)
        for place in TEST_VALUES if runs else TEST_VALUES[:1]:
            scope = dict.fromkeys(RUNNING, place) | self.point
            values = [evaluate(node, scope) for node in nodes]
            if not all(agree(first, second) for first in values for second in values):
                sizes = " ≠ ".join(f"{size:.6g} ± {error:.1g}" for size, error in values)
                self.fault(FALSE, f"{kind}: {sizes}")
                return
        self.count(kind)

    def settle(self):
        """Evaluates every claim, and gives the report."""
        for kind, line, nodes in self.claims:
            with self.reading(line):
                self._judge(kind, [self._resolved(node) for node in nodes])
        return self.report
