"""Tables of products, in the notation of each method, with a common stiffness outside."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Function
from mohr.algebra.field import Field, Number
from mohr.analysis.axes.circle import Circle
from mohr.analysis.statics import Statics
from mohr.steps.products.splitting import Product, Remark
from mohr.common.sentences import later, say
from mohr.diagrams.products import Row, Stiffness
from mohr.diagrams.terms import published, running_variable
from mohr.report.document import Block, Equation, Inline, Paragraph, Table, Text, sentence
from mohr.report.maths.tree import (
    GAP,
    Fraction,
    Math,
    brackets,
    derivative,
    digits,
    force_name,
    indexed,
    letters,
    line,
    symbol,
    word,
)
from mohr.report.maths.typeset import Typesetter, added, guarded, times
from mohr.report.sections import sketches

if TYPE_CHECKING:
    from mohr.report.figures.numbers import Numbers

_REMARKS = {
    Remark.ANTIMETRIC: later("symmetric × antimetric"),
    Remark.AT_CENTROID: later("zero under the centroid"),
    Remark.CANCELS: later("its two signs cancel"),
    Remark.BOTH_CURVED: later("both are curved: by the table"),
    Remark.PAST_SIMPSON: later("past Simpson's rule: by the table"),
}
_KEYS = {"M": "EI", "Mz": "EI", "My": "EI", "N": "EA"}
PHI = sp.Symbol("phi")


class Common(NamedTuple):
    """The stiffness that stands outside every sum."""

    value: Number
    name: Math
    named: bool  # the name is no symbol of the model, so it needs a definition
    key: str


def common_stiffness(statics: Statics, setter: Typesetter) -> Common | None:
    """The most frequent constant EI, or in a truss EA; of 2 EI and 3 EI it is EI."""
    field, actions = statics.field, ("N",) if statics.structure.truss else ("M", "Mz", "My")
    found = [
        s.value
        for e in statics.elements.values()
        for a, s in e.stiffness.items()
        if a in actions and e.tabulated(a, True)
    ]
    if not found:
        return None
    counts = Counter(map(field.tidy, found))
    most, key = counts.most_common(1)[0][0], _KEYS[actions[0]]
    bare = most.as_coeff_Mul()[1]
    if bare.free_symbols and all(factor.is_Symbol for factor in sp.Mul.make_args(bare)):
        return Common(field.lift(bare), setter.brief(bare), False, key)
    if most == 1:
        return None
    alone = len(counts) == 1 and key not in statics.structure.values.roles
    value = next(value for value in found if field.tidy(value) == most)
    return Common(value, letters(key) if alone else indexed(key, "c"), True, key)


def stretch(setter: Typesetter, start: sp.Expr, end: sp.Expr) -> Text:
    if start == end:  # a spring at a member's end
        return sentence("at {place}", place=setter.brief(start))
    return sentence("{start} to {end}", start=setter.brief(start), end=setter.brief(end))


def where_clause(setter: Typesetter) -> Iterator[Block]:
    if found := setter.abbreviations():
        yield Paragraph([say("where")], leads=True)
        yield from map(Equation, found)


class Sum(NamedTuple):
    name: Math | None  # where a table holds several
    products: Sequence[Product]
    value: Number


class ProductsTable:
    """`numbers` are for the sketches; without them the shapes are named."""

    def __init__(
        self,
        field: Field,
        setter: Typesetter,
        numbers: Numbers | None,
        method: str = "table",
        common: Common | None = None,
        statics: Statics | None = None,
    ) -> None:
        self.field, self.setter, self.numbers, self.method = field, setter, numbers, method
        self.common, self.elements = common, statics.elements if statics else {}

    def brief(self, value: Number) -> Math:
        return self.setter.brief(self.field.tidy(value))

    def scaled(self, value: Number) -> Math:
        return self.brief(value * self.common.value if self.common else value)

    def outside(self, name: Math) -> Math:
        return line(self.common.name, GAP, name) if self.common else name

    def _row(self, product: Product) -> Row:
        """With the common stiffness taken out."""
        row = product.row
        if self.common is None:
            return row
        own = row.stiffness or Stiffness(self.field.one)
        stiffness = own._replace(value=own.value / self.common.value)
        return replace(row, stiffness=stiffness, contribution=row.contribution * self.common.value)

    def ratio(self, product: Product) -> list[Math]:
        """What the row's integral is still to be multiplied by."""
        stiffness = self._row(product).stiffness
        if stiffness is None:
            return []
        whole = self.field.tidy(stiffness.value) * (stiffness.law or 1)
        return [] if whole == 1 or whole == 1.0 else [self.setter.reciprocal(whole)]

    def _place(self, product: Product) -> dict[str, Text]:
        each = (product, *product.twins)
        names = ["–".join(dict.fromkeys([p.members[0], p.members[-1]])) for p in each]
        cells: dict[str, Text] = {
            "member": [", ".join(dict.fromkeys(names))],
            "action": [force_name(product.row.action)],
        }
        if product.row.end and (product.origin or not self._whole(product)):
            parts = [
                stretch(self.setter, *map(self.field.tidy, (p.row.start, p.row.end))) for p in each
            ]
            parts = [part for n, part in enumerate(parts) if part not in parts[:n]]
            cells["stretch"] = [item for part in parts for item in ("; ", *part)][1:]
        if product.origin:
            cells["origin"] = [", ".join(dict.fromkeys(p.origin for p in each))]
        return cells

    def _whole(self, product: Product) -> bool:
        row, lengths = (
            product.row,
            [self.elements[m].length for m in product.members if m in self.elements],
        )
        return bool(lengths) and not row.start and self.field.same(row.end, sum(lengths))

    def _way(self, product: Product) -> int:
        return self.numbers.moment_side if self.numbers and product.row.action in ("M", "Mz") else 1

    def _shapes(self, product: Product) -> dict[str, Text]:
        row, segment, numbers = product.row, product.segment, self.numbers
        if row.cause:
            return {"shapes": [say(row.cause.value)]}
        if numbers is None:
            return {"shapes": [" × ".join(say(part.kind) for part in row.parts or ())]}
        way = self._way(product)
        if row.parts:
            drawn = [
                sketches.sketch(p.kind, sketches.of_part(p, numbers.number, way)) for p in row.parts
            ]
        else:
            start, end, *functions = (
                segment[1:] if segment else (row.start, row.end, *(row.functions or ()))
            )
            ends = numbers.number(start), numbers.number(end)
            drawn = [
                sketches.sketch(
                    later("function"), sketches.of_function(numbers.function(f), *ends, way)
                )
                for f in functions
            ]
        return {"shapes": [item for one in drawn for item in ("  ", one)][1:]}

    def _by_table(self, product: Product) -> dict[str, Text]:
        term = published(self.field, self._row(product))
        cells = self._shapes(product) | {
            "substitution": [self._repeated(product, self.setter.substitution(term))]
        }
        return cells if term.functions else cells | {"formula": [self.setter.formula(term.formula)]}

    def _repeated(self, product: Product, written: Math) -> Math:
        return line(digits(1 + len(product.twins)), "×", written) if product.twins else written

    def _by_area(self, product: Product) -> dict[str, Text]:
        area, row, segment, numbers = product.area, product.row, product.segment, self.numbers
        assert area and segment
        length, height = row.end - row.start, area.part.ordinates[0]
        share = self.field.tidy(area.size / length / height)
        factors = [self.setter.ratio(share)] * bool(abs(share - 1) > 1e-9) + [
            self.brief(length),
            self.brief(height),
        ]
        shown: Inline = say(area.part.kind)
        if numbers is not None:
            way, other = (
                self._way(product),
                numbers.function(segment.real if area.of_unit else segment.unit),
            )
            straight = sketches.of_function(
                other, numbers.number(segment.start), numbers.number(segment.end), way
            )
            shown = sketches.with_centroid(
                area.part.kind,
                sketches.of_part(area.part, numbers.number, way),
                numbers.number(area.share),
                straight,
            )
        size, ordinate = self.brief(area.size), self.brief(area.ordinate)
        return {
            "shapes": [shown, " ", brackets(force_name(row.action, "", True))]
            if area.of_unit
            else [shown],
            "area": [line(times(factors), "=", size)],
            "centroid": [self.brief(row.start + area.share * length)],
            "ordinate": [ordinate],
            "substitution": [
                self._repeated(product, times([size, ordinate, *self.ratio(product)]))
            ],
        }

    def _by_simpson(self, product: Product) -> dict[str, Text]:
        pairs = [
            [self.brief(value) for value in pair] for pair in zip(*product.ordinates, strict=True)
        ]
        inner = added([times(pairs[0]), times([digits(4), *pairs[1]]), times(pairs[2])])
        sixth = Fraction(self.brief(product.row.end - product.row.start), digits(6))
        written = line(
            sixth, GAP, brackets(inner), *(x for ratio in self.ratio(product) for x in ("·", ratio))
        )
        return self._shapes(product) | {"substitution": [self._repeated(product, written)]}

    def function(self, function: Function, row: Row) -> sp.Expr:
        """In x, or on a circular arc in the angle φ."""
        axis = self.elements[row.member].axis if row.member in self.elements else None
        if isinstance(axis, Circle) and not (row.stiffness and row.stiffness.law is not None):
            return function.expression(self.field, self.field.tidy(axis.radius) * PHI, PHI)
        return function.expression(self.field, running_variable(self.field, row))

    def limits(self, row: Row) -> tuple[Math, Math, Math]:
        """From, to, and the differential."""
        axis = self.elements[row.member].axis if row.member in self.elements else None
        if isinstance(axis, Circle) and not (row.stiffness and row.stiffness.law is not None):
            start, end = (
                self.setter.angle(self.field.tidy(x / axis.radius)) for x in (row.start, row.end)
            )
            return (
                start,
                end,
                line(guarded(self.brief(axis.radius)), GAP, word("d"), symbol(PHI.name)),
            )
        return (
            self.brief(row.start),
            self.brief(row.end),
            line(word("d"), symbol(running_variable(self.field, row).name)),
        )

    def _by_integral(self, product: Product, load: Load | None) -> dict[str, Text]:
        row = product.row
        assert row.functions
        real, unit = (self.function(function, row) for function in row.functions)
        start, end, differential = self.limits(row)
        cells: dict[str, Text] = {"stretch": sentence("{start} to {end}", start=start, end=end)}
        factors = [self.setter.brief(real, 60), self.setter.brief(unit, 60)]
        if self.method in ("integral", "castigliano"):
            cells |= {"real": [factors[0]], "unit": [factors[1]]}
            if load is not None and load.dummy:
                cells["real"] = [added([factors[0], self.setter.brief(load.symbol * unit, 60)])]
            elif load is not None:
                cells["unit"] = [
                    self.setter.brief(self.function(row.functions[1].times(load.scale), row), 60)
                ]
            factors = [force_name(row.action), force_name(row.action, "", True)]
            if load is not None:
                factors[1] = derivative(factors[0], symbol(load.symbol.name))
                factors += [self.brief(1 / load.scale)] * (load.scale != 1)
        else:
            cells |= self._shapes(product)
        integral = self.setter.integral(
            times([*factors, *self.ratio(product)]), differential, start, end
        )
        return cells | {"substitution": [self._repeated(product, integral)]}

    def _cells(self, product: Product, load: Load | None) -> dict[str, Text]:
        row = product.row
        view = (
            self._by_area
            if product.area
            else self._by_simpson
            if product.ordinates
            else self._by_table
        )
        own = self._by_integral(product, load) if row.functions and not row.cause else view(product)
        remarks = [say(_REMARKS[product.remark])] if product.remark else []
        if remarks := remarks + [say("by quadrature")] * row.by_quadrature:
            own["substitution"] = [*own["substitution"], f"  ({'; '.join(remarks)})"]
        return self._place(product) | own | {"result": [self.scaled(product.value)]}

    def _heads(
        self, actions: set[str], load: Load | None, name: Math | None
    ) -> Mapping[str, tuple[Text, str]]:
        force = force_name(next(iter(actions)) if len(actions) == 1 else "S")
        unit = force_name(next(iter(actions)) if len(actions) == 1 else "S", "", True)
        return {
            "sum": ([], "l"),
            "member": ([say("member")], "l"),
            "action": ([], "l"),
            "origin": ([say("origin")], "l"),
            "stretch": ([say("stretch")], "l"),
            "shapes": ([say("shapes")], "c" if self.numbers else "L"),
            "real": ([force], "L"),
            "unit": ([derivative(force, symbol(load.symbol.name)) if load else unit], "L"),
            "area": (sentence("area {symbol}", symbol=letters("omega")), "L"),
            "centroid": ([say("centroid")], "l"),
            "ordinate": ([indexed("y", "c")], "l"),
            "formula": ([say("formula")], "L"),
            "substitution": (
                [
                    line(Fraction(letters("s"), digits(6)), GAP, brackets(_simpson()))
                    if self.method == "simpson"
                    else say("substitution")
                ],
                "L",
            ),
            "result": ([self.outside(name) if name and self.common else say("result")], "R"),
        }

    def blocks(
        self, sums: Sequence[Sum], name: Math | None = None, load: Load | None = None
    ) -> Iterator[Block]:
        """One table; `name` is that of what it sums."""
        actions = {product.row.action for each in sums for product in each.products}
        rows, rules = list[dict[str, Text]](), set()
        for label, products, value in sums:
            rules.add(len(rows))
            cells = [self._cells(product, load) for product in products]
            if label is not None:
                cells[0]["sum"] = [label]
            rows += cells
            if len(products) > 1:
                rows.append({"member": [say("sum")], "result": [self.scaled(value)]})
        heads = self._heads(actions, load, name)
        shown = [
            key
            for key in heads
            if any(any(row.get(key, ())) for row in rows) and (key != "action" or actions != {"M"})
        ]
        if len(sums) == 1 and len(rows) > 1:
            rules.add(len(rows) - 1)
        cells_in_order = [[row.get(key, []) for key in shown] for row in rows]
        yield Table(
            [heads[key][0] for key in shown],
            cells_in_order,
            "".join(heads[key][1] for key in shown),
            rules - {0},
            leads=name is not None,
        )
        yield from where_clause(self.setter)


class Load(NamedTuple):
    """The load by which Castigliano's theorem differentiates."""

    symbol: sp.Symbol
    dummy: bool
    scale: Number


def _simpson() -> Math:
    pairs = [line(indexed("i", n), GAP, indexed("k", n)) for n in ("1", "m", "2")]
    return added([pairs[0], line(digits(4), GAP, pairs[1]), pairs[2]])
