"""What a page has defined and claimed so far, and the verdict on it at the end."""

import re
from collections import Counter
from contextlib import contextmanager
from typing import NamedTuple

from readback.page import Unreadable, greek, shown
from readback.values import agree, evaluate, names_in, printed

FALSE = "false line"
UNREADABLE = "unreadable line"
UNSOURCED = "number without a source"

# Whole numbers that need no source: those of the common formulas, and right angles in degrees.
COEFFICIENTS = (0, 1, 2, 3, 4, 6, 8, 12, 90, 180, 270, 360)
# Redundants, constants and abbreviations: each has one value, which may be printed further down.
LATE = re.compile(r"[XCDKZΛ]\d+")
RUNNING = ("x", "φ", "N")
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


def put_in(node, names):
    """The expression with what the names stand for."""
    if node.kind == "name":
        return names.get(node.text, node)
    return node._replace(parts=tuple(put_in(part, names) for part in node.parts))


class Ledger:
    """Claims are evaluated at the end, when the late names have their values."""

    def __init__(self, point, given):
        self.point = {_printed_name(symbol): float(size) for symbol, size in point.items()}
        self.sources = {*COEFFICIENTS, *(abs(float(size)) for size in given)}
        self.names = {}  # the latest definition of each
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

    def bound(self, node):
        """The expression with the definitions that hold now."""
        return put_in(node, self.names)

    def define(self, name, node):
        """From here on the name stands for the expression."""
        if self.is_late(name):
            self.late[name] = self.bound(node)
        elif name not in RUNNING:
            self.names[name] = self.bound(node)

    def claim(self, kind, *nodes):
        """All of these expressions are said to be equal."""
        self.claims.append((kind, self.line, [self.bound(node) for node in nodes]))

    def supply(self, node):
        """The numbers of a value are sources for what follows."""
        self.sources.update(printed(text).size for text in _numbers(node))

    def demand(self, node, formula=None):
        """Each number of a working needs a source, or a place in its row's formula."""
        own = [printed(text).size for text in _numbers(formula)] if formula else []
        for text in _numbers(node):
            size, error = printed(text)
            if any(abs(size - source) <= error for source in (*own, *self.sources)):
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
