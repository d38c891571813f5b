"""Turns each row of a hand table into numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.angles import is_angle
from mohr.algebra.notation.parse import expression, units_in
from mohr.algebra.notation.printing import figures, typed
from mohr.algebra.number import Number
from mohr.analysis.solved import Solved
from mohr.common.sentences import say
from mohr.diagrams.diagram import clipped, end_value
from mohr.diagrams.products import Cause, Row
from mohr.errors import InputError, MohrError, Place, listed
from mohr.marking.readings import stiffness_names, stiffnesses
from mohr.marking.rounding import is_short
from mohr.marking.sheets.columns import SIMPSON
from mohr.marking.sheets.entries import DIVISORS, IMPOSED, Cover, Entry, MarkedRow, Values, key_of
from mohr.marking.sheets.factors import true_factors
from mohr.marking.sheets.places import Run, from_origin, limits_in, runs_named
from mohr.marking.sheets.rows import HandRow
from mohr.marking.stated import Stated, read_stated, sampled, verdict
from mohr.marking.subjects import known_symbols, subject_named
from mohr.marking.verdicts import points_for
from mohr.model.keys import Vocabulary, name
from mohr.model.units import FORCE, LENGTH, dimension_of

_CAUSES = {
    cause.value: "support" if cause in (Cause.SPRING, Cause.SETTLEMENT) else "strain"
    for cause in Cause
}
_RUNNING = ("x", "x1", "x2", "x3", "x4", "xi", "z", "s")
_ANGLES = ("theta", "phi", "psi", "alpha")
_UPSTREAM = 0.006  # an ordinate may come from reactions that were rounded
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


def _multiplied(factors: Values) -> Any:
    value = 1.0
    for role in ("coefficient", "s", "flexibility", "i", "k", "area", "ordinate", "worked"):
        value = value * factors.get(role, 1.0)
    return value


def _by_simpson(f: Values) -> Any:
    return f["s"] / 6 * (f["i1"] * f["k1"] + 4 * f["im"] * f["km"] + f["i2"] * f["k2"])


class RowReader:
    """Reads the rows of one result."""

    def __init__(self, solved: Solved, result: str, tolerance: float | None) -> None:
        self.solved, self.field, self.result, self.tolerance = (
            solved,
            solved.field,
            result,
            tolerance,
        )
        self.subject = subject = subject_named(solved, result)
        if subject.states is None or (
            subject.query and subject.query.of_kind("reaction", "action", "energy")
        ):
            raise InputError(
                f"{result} is no sum of products; name a displacement, or one such as delta_10"
            )
        self.states = subject.states
        self.known, self.points = known_symbols(solved, subject), points_for(solved, subject, ())
        self.actions = Vocabulary("action", [*solved.structure.space.actions, *IMPOSED])
        self.notes: list[str] = []

    def sample(self, value: Number) -> Any:
        return sampled(self.field.tidy(value + self.field.zero), self.points)

    def shown(self, value: sp.Expr) -> str:
        number = self.field.number(value)
        return typed(value) if number is None else figures(number, 4)

    def unit_of(self, hand: HandRow, role: str) -> sp.Expr:
        """The header's unit in the model's. That of a unit state is per unit load."""
        units, head = self.solved.structure.values.units, hand.heads.get(role)
        if (
            units is None
            or head is None
            or not head.unit
            or re.search(r"\d\s+[a-zA-Z]", str(hand.cells.get(role)))
        ):
            return sp.S.One
        one = expression(f"1 {head.unit}", with_units=True)
        if role in ("k", "k1", "km", "k2", "ordinate") or (
            role == "i" and self.subject.pair and self.subject.pair[1]
        ):
            one = one.xreplace(
                {unit: sp.S.One for unit in units_in(one) if dimension_of(unit, {}) == FORCE}
            )
        return units.convert(one)

    def stated(
        self, hand: HandRow, role: str, more: Sequence[str] = (), cell: Any = None
    ) -> Stated:
        cell = hand.cells[role] if cell is None else cell
        with Place(hand.heads[role].text):
            names = [n for n in stiffness_names(cell, self.known) if stiffnesses(self.solved, n)]
            dimension = (
                LENGTH if role in ("from", "to", "s") and not is_angle(cell, False) else None
            )
            digits = (
                1
                if role == "product" or self.tolerance is None
                else 2
                if role == "coefficient"
                else 3
            )
            values = self.solved.structure.values  # in 36 + 7 x the numbers carry the units
            values = replace(values, dimensions=values.dimensions | {X.name: None})
            found = read_stated(cell, values, {*self.known, *names, *more}, dimension, digits)
            return found.with_symbols({sp.Symbol(n): stiffnesses(self.solved, n)[0] for n in names})

    def true_rows(self, cover: Cover) -> list[Row]:
        (member, action), method = cover.key, self.solved.method
        if action in IMPOSED:
            return [row for row in method.rows(*self.states) if key_of(row) == cover.key]
        element = self.solved.statics.elements[member]
        if action not in element.stiffness:
            return []
        real, unit = (
            clipped(self.field, state.diagram(element, action), cover.start, cover.end)
            for state in self.states
        )
        return method.multiply(self.field, member, action, real, unit, element.stiffness[action])

    def allowance(self, rows: Sequence[Row]) -> float:
        """The share by which a stretch may be off beyond its own factors' rounding."""
        if self.tolerance is not None:
            return self.tolerance
        numbers = (
            self.field.number(self.field.tidy(v))
            for row in rows
            for part in row.parts or ()
            for v in part.ordinates
        )
        return 0 if all(number is None or is_short(number) for number in numbers) else _UPSTREAM

    def slack_of(self, entry: Entry) -> Any:
        """A factor that is a true one is exact; one that is a true one rounded is off by just
        that."""
        slack, true = 0, true_factors(self, entry) if self.tolerance is None else {}
        for role, value in entry.factors.items():
            figure = entry.stated.get(role)
            if figure is None or not figure.nudged or role in entry.functions:
                continue
            half = figure.slack(self.points)
            if self.tolerance is None and role != "product":
                whole = figure.value.is_Integer
                reach = np.maximum(
                    2 * half, 0.01 * abs(value) * bool(whole and abs(figure.value) >= 1000)
                )
                gaps = [abs(abs(self.sample(v)) - abs(value)) for v in true.get(role, ())]
                near = [
                    gap
                    for gap in gaps
                    if (gap <= np.minimum(reach, (0.01 if whole else 0.07) * abs(value))).all()
                ]
                half = (
                    min(near, key=np.max)
                    if near
                    else half * (half <= (0.005 if whole else 0.006 if gaps else 0.05) * abs(value))
                )
            slack = slack + abs(
                entry.of({**entry.factors, role: value + half}) - entry.of(entry.factors)
            )
        for role, at in entry.functions.items():
            for other in (
                n
                for n in entry.stated[role].nudged
                if re.search(r"\d\.\d", entry.stated[role].text) and "." in typed(n.evalf(6))
            ):
                change = abs(entry.of({**entry.factors, role: at(other)}) - entry.of(entry.factors))
                slack = slack + np.minimum(change, 0.01 * abs(entry.of(entry.factors)))
        slack = slack + 1e-12 * abs(entry.of({role: abs(v) for role, v in entry.factors.items()}))
        return 1.03 * slack / abs(entry.divisor)

    def _position(self, hand: HandRow, role: str, cell: Any, run: Run) -> Number:
        element = run.element
        if cell in element.member.nodes and not cell.isdigit():
            return element.length * element.member.nodes.index(cell)
        figure = self.stated(hand, role, cell=cell).times(self.unit_of(hand, role))
        if hasattr(element.axis, "radius") and (self._angle(hand) or is_angle(cell, False)):
            figure = figure.times(self.field.tidy(element.axis.radius))
        here = self.sample(run.zero) + run.way * sampled(figure.value, self.points)
        slack = figure.slack(self.points) * (not figure.value.is_Integer)
        slack = np.minimum(slack, 0.01 * self.sample(element.length)) + (self.tolerance or 0) * abs(
            here
        )
        breaks = [
            x
            for row in self.subject.rows
            if row.member == element.name
            for x in (row.start, row.end)
        ]
        for place in (self.field.zero, element.length, *breaks):
            if verdict(here, self.sample(place), slack, self.sample(element.length)) != "wrong":
                return place
        with Place(hand.heads[role].text):
            return element.axis.position(run.zero + run.way * self.field.lift(figure.value))

    def _angle(self, hand: HandRow) -> bool:
        return any(word in self._variables(hand) for word in _ANGLES)

    def _variables(self, hand: HandRow) -> list[str]:
        """The names that run along the member in this row."""
        names = set()
        for role in hand.cells.keys() & {"i", "k", "formula", "stiffness"}:
            try:
                found = expression(
                    hand.cells[role], bool(self.solved.structure.values.units)
                ).free_symbols
            except MohrError:
                continue
            names |= {symbol.name for symbol in found} - ({"s"} if role == "formula" else set())
        return [
            word
            for word in (*_RUNNING, *_ANGLES)
            if word in names and word not in self.solved.structure.values.roles
        ]

    def _action(self, hand: HandRow, member: str) -> str:
        """Where no column names it, the header's letter or the row's stiffness does."""
        cells = hand.cells
        if kind := _CAUSES.get(cells.get("source", "")) or (
            cells.get("source") in IMPOSED and cells["source"]
        ):
            return str(kind)
        if "action" in cells:
            return self.actions.word(cells["action"])
        element = self.solved.statics.elements.get(member)
        if element is None or element.member.kind == "spring":
            return "support" if element is None or element.member.law is None else "strain"
        busy = [
            a
            for a in element.stiffness
            if any(key_of(row) == (member, a) for row in self.subject.rows)
        ]
        tied = list(element.stiffness)
        if "stiffness" in cells and len(tied) > 1 and not self._variables(hand):
            used = sampled(
                (self.stated(hand, "stiffness").value * self.unit_of(hand, "stiffness")),
                self.points,
            )
            distances = {
                a: abs(np.log(abs(used / self.sample(element.stiffness[a].value)))).max()
                for a in tied
            }
            tied = [a for a in tied if distances[a] <= min(distances.values()) + 1e-9]
        elif "i" in hand.heads:
            letter = hand.heads["i"].name[:1].upper().replace("S", "N").replace("Q", "V")
            tied = [a for a in tied if a[0] == letter] or tied
        if len(busy := [a for a in busy if a in tied]) > 1:
            raise InputError(f"the row may be for {listed(busy, last='or')}; add a column action")
        return (busy or tied or ["N"])[0]

    def _covers(self, hand: HandRow, runs: Sequence[Run]) -> Iterator[Cover]:
        cells = hand.cells
        for run in runs:
            element, spans = run.element, [[self.field.zero, run.element.length]]
            if len(runs) == 1 and "limits" in cells:
                spans = [
                    [self._position(hand, "limits", end, run) for end in ends]
                    for ends in limits_in(cells["limits"])
                ]
            elif len(runs) == 1:
                ends = zip(("from", "to"), spans[0][:: run.way], strict=True)
                spans = [
                    [
                        self._position(hand, role, cells[role], run) if role in cells else end
                        for role, end in ends
                    ]
                ]
            for start, end in spans:
                key = element.name, self._action(hand, element.name)
                if self.field.same(start, end) and key[1] not in IMPOSED:
                    raise InputError("from and to are one place; give the two ends of the stretch")
                yield Cover(key, *((start, end)[:: self.field.order(end, start) or 1]))

    def entry(self, row: MarkedRow) -> Entry:
        hand, statics = row.given, self.solved.statics
        cells = hand.cells
        if "member" not in cells:
            raise InputError("member is empty; name it in the first of its rows")
        member = name(cells["member"])
        if member in statics.structure.supports and (
            member not in statics.elements
            or "support" in (cells.get("action"), cells.get("source"))
        ):
            entry = Entry(row, [Cover((member, "support"), self.field.zero, self.field.zero)], None)
        else:
            runs = runs_named(statics, cells["member"])
            if "origin" in cells and len(runs) == 1 and "," not in str(cells["origin"]):
                runs = [from_origin(statics, runs[0], cells["origin"])]
            entry = Entry(row, list(self._covers(hand, runs)), runs[0])
        self._read_factors(entry)
        return entry

    def _take(self, entry: Entry, role: str, more: Sequence[str] = ()) -> None:
        unit = self.unit_of(entry.row.given, role)
        figure = entry.stated[role] = self.stated(entry.row.given, role, more).times(unit)
        if role in DIVISORS and figure.value.is_zero:
            raise InputError("stiffness is zero; give the member's")
        entry.units = entry.units * float(unit) ** (-1 if role in DIVISORS else 1)
        if not more:
            entry.factors[role] = sampled(figure.value, self.points)

    def _read_factors(self, entry: Entry) -> None:
        hand = entry.row.given
        cells, plain = hand.cells, entry.covers[0].key[1] in IMPOSED
        layouts = (SIMPSON, ("area", "ordinate"), ("i", "k"))
        used: Sequence[str] = next((roles for roles in layouts if cells.keys() & set(roles)), ())
        variables = self._variables(hand) if entry.run else []
        if "worked" in cells and not used and "∫" not in str(cells["worked"]):
            used = ("worked",)
        if "formula" in cells and "worked" not in cells and not self._by_formula(entry, variables):
            used = ()
        if not used and not entry.factors:
            if "product" not in cells:
                raise InputError("the row has neither factors nor a product; fill them in")
            self._take(entry, "product")  # an integral, given by its value alone
            return
        needed = [
            *(() if entry.factors else used),
            *(r for r in DIVISORS if r in hand.heads and not plain),
        ]
        if empty := [hand.heads[role].text for role in needed if role not in cells]:
            raise InputError(f"{listed(empty)} is empty; fill it in")
        roles = [r for r in (*DIVISORS, "ratio") if r in cells]
        if not entry.factors:
            entry.rule = _by_simpson if used is SIMPSON else _multiplied
            with_length = used not in (layouts[1], ("worked",))
            roles += [
                *used,
                *(r for r in ("coefficient", *("s", "flexibility") * with_length) if r in cells),
            ]
            if with_length and not plain and not {"s", "flexibility"} & cells.keys():
                entry.factors["s"] = sum(
                    self.sample(cover.end - cover.start) for cover in entry.covers
                )
        for role in roles:
            runs_along = bool(variables) and role in ("i", "k", "stiffness")
            self._take(entry, role, variables if runs_along else ())
            if runs_along:
                self._along(entry, role, variables)
        if variables:
            self._integrate(entry)

    def _by_formula(self, entry: Entry, variables: Sequence[str]) -> bool:
        """As in mohr's own table: a formula in s, i and k, or an integrand."""
        hand = entry.row.given
        if "i" not in hand.cells:
            self._take(entry, "formula", [*variables, "x"])
            self._along(entry, "formula", variables)
            entry.factors["s"], entry.rule = (
                self.sample(entry.covers[0].end - entry.covers[0].start),
                lambda f: f["s"] * f["formula"],
            )
            entry.factors = entry.factors if variables else {}
            return bool(variables)
        formula, inputs = expression(hand.cells["formula"]), {}
        for role in hand.cells.keys() & {"s", "i", "k"}:
            cell = hand.cells[role]
            pair = (
                cell
                if isinstance(cell, tuple)
                else str(cell)[1:-1].split(", ")
                if re.fullmatch(r"\(.*, .*\)", str(cell))
                else None
            )
            for key, part in (
                zip((f"{role}1", f"{role}2"), pair, strict=True) if pair else [(role, cell)]
            ):
                inputs[key] = self.stated(hand, role, cell=part)
        if not {symbol.name for symbol in formula.free_symbols} <= inputs.keys():
            return False
        entry.stated |= inputs
        entry.factors |= {key: sampled(figure.value, self.points) for key, figure in inputs.items()}
        entry.rule = lambda f: sampled(
            formula, [{key: f[key][n] for key in inputs} for n in range(len(self.points))]
        )
        return True

    def places(self, entry: Entry) -> Any:
        """The Gauss points of a row's stretch, as positions on its member."""
        start, end = (self.sample(x) for x in entry.covers[0][1:])
        return start + np.outer((_NODES + 1) / 2, end - start)

    def _along(self, entry: Entry, role: str, variables: Sequence[str]) -> None:
        run = entry.run
        assert run is not None
        xs = (self.places(entry) - self.sample(run.zero)) * run.way
        angles = (
            xs / self.sample(run.element.axis.radius) if hasattr(run.element.axis, "radius") else xs
        )

        def at(value: sp.Expr) -> Any:
            return np.array(
                [
                    sampled(
                        value,
                        [
                            {
                                **point,
                                **{
                                    v: (angle if v in _ANGLES else x)[n]
                                    for v in (*variables, X.name)
                                },
                            }
                            for n, point in enumerate(self.points)
                        ],
                    )
                    for x, angle in zip(xs, angles, strict=True)
                ]
            )

        entry.functions[role], entry.factors[role] = at, at(entry.stated[role].value)

    def _integrate(self, entry: Entry) -> None:
        """The stiffness goes under the integral, since it may vary too."""
        integrand, tapered = entry.rule, "stiffness" in entry.functions
        if tapered and np.ptp(entry.factors["stiffness"], axis=0).max() == 0:
            entry.factors["stiffness"], tapered = entry.factors["stiffness"][0], False
            del entry.functions["stiffness"]
        if tapered:
            for table in (entry.factors, entry.functions, entry.stated):
                table["taper"] = table.pop("stiffness")  # type: ignore[assignment]
        entry.rule = lambda f: (
            _WEIGHTS / 2 @ (integrand(f) / f.get("taper", 1) * np.ones((len(_WEIGHTS), 1)))
        )

    def mark_final(self, row: MarkedRow) -> None:
        """A bar's final force, S0 + Σ Xk S̄k."""
        (run, *_), final = (
            runs_named(self.solved.statics, row.given.cells["member"]),
            self.solved.response.final,
        )
        true, loaded = (
            end_value(self.field, state.diagram(run.element, "N"), 0)
            for state in (final, self.solved.response.released)
        )
        figure = self.stated(row.given, "product").times(self.unit_of(row.given, "product"))
        share = 2 * _UPSTREAM if self.tolerance is None else self.tolerance
        size = abs(self.sample(true - loaded)) + abs(self.sample(true)) * bool(self.tolerance)
        row.stretch = verdict(
            sampled(figure.value, self.points),
            self.sample(true),
            figure.slack(self.points) + share * size,
            size,
        )
        if row.stretch == "wrong":
            row.remarks.append(
                say(
                    "{factor} of {part} should be {true}",
                    factor=row.given.heads["product"].name,
                    part=run.element.name,
                    true=self.shown(self.field.tidy(true)),
                )
            )
