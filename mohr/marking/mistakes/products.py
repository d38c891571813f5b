"""Slips in the products, each as factors on lines of the ledger."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from mohr.algebra.number import Number
from mohr.analysis.statics import Statics
from mohr.common.sentences import joined, later, say
from mohr.diagrams import table
from mohr.diagrams.catalogue import SYMMETRIC, Part
from mohr.diagrams.products import Row
from mohr.diagrams.terms import delta_name
from mohr.marking.ledger import Ledger
from mohr.marking.mistakes.missteps import Misstep, ignored_kinks, missteps

# Shapes that are easily read off the neighbouring line of a table.
NEIGHBOURS = {
    "rectangle": ("triangle",),
    "triangle": ("rectangle",),
    "parabola": ("half parabola", "spandrel", "triangle"),
    "half parabola": ("parabola", "spandrel", "triangle"),
    "spandrel": ("parabola", "half parabola", "triangle", "cubic spandrel"),
    "cubic spandrel": ("spandrel", "wide cubic spandrel"),
    "wide cubic spandrel": ("spandrel", "cubic spandrel", "half parabola"),
    "cubic bow": ("parabola",),
}
# Where two slips give the same number, the one that explains more goes first.
LIKELIHOOD = {
    "sign": 1.0,
    "omitted": 0.95,
    "stiffness": 0.9,
    "coefficient": 0.8,
    "length": 0.6,
    "factor": 0.5,
    "arithmetic": 0.45,
}
FACTORS = {2: 1.0, 10: 1.0, 100: 0.3, 1000: 0.3}
PART_NAMES = {
    "M": later("bending"),
    "N": later("axial"),
    "V": later("shear"),
    "T": later("torsion"),
}
_OTHER_STIFFNESS = later("{subject} uses the stiffness of {other}, {used}, where {true} belongs")
_OTHER_LENGTH = later("{subject} uses the length of {other}, {used}, where {true} belongs")
_WHOLE = later("{subject} uses the whole member's length, {used}, where {true} belongs")
_PROJECTED = later("{subject} uses the projected length, {used}, where {true} belongs")
_TOO_LARGE, _TOO_SMALL = (
    later("{subject} is {size} times too large"),
    later("{subject} is {size} times too small"),
)


Words = Callable[[str], str]  # from the name of what is wrong to a sentence about it


class Slip(NamedTuple):
    kind: str
    members: tuple[str, ...]
    likelihood: float
    words: Callable[[], str]  # put together only for the few that are reported
    factors: dict[int, Any]  # by line


def _scalings() -> Iterator[tuple[str, float, float, Words]]:
    yield "sign", -1.0, 1.0, _about(later("{subject} has the wrong sign"))
    for size, weight in FACTORS.items():
        yield "factor", float(size), weight, _about(_TOO_LARGE, size=size)
        yield "factor", 1 / size, weight, _about(_TOO_SMALL, size=size)


def _misreadings(row: Row) -> Iterator[tuple[tuple[str, ...], tuple[Part, Part]]]:
    """Each other pair of shapes that the row may have been taken for, and which for which."""
    assert row.parts is not None
    first, second = row.parts
    if first.kind not in SYMMETRIC and second.kind not in SYMMETRIC:
        yield ((), (first, second._replace(mirrored=not second.mirrored)))
    for side, part in enumerate(row.parts):
        for kind in NEIGHBOURS.get(part.kind, ()):
            taken = part._replace(kind=kind)
            pair = (first, taken) if side else (taken, second)
            yield (part.kind, kind), pair


class Slips:
    def __init__(self, ledger: Ledger, statics: Statics) -> None:
        self.ledger, self.statics, self.field, self.lines = (
            ledger,
            statics,
            statics.field,
            ledger.lines,
        )
        self.sums: dict[tuple[int, ...], list[int]] = {}
        for number, line in enumerate(self.lines):
            if len(line.place) != 1:
                self.sums.setdefault(line.place, []).append(number)

    @property
    def _indirect(self) -> float:
        """Where a result has rows of its own, a slip is sought there before in the δik."""
        return 0.5 if () in self.sums else 0.9

    def __iter__(self) -> Iterator[Slip]:
        for numbers, weight in self._groups():
            yield from self._plain(numbers, weight)
            yield from self._stiffnesses(numbers, weight)
            yield from self._lengths(numbers, weight)
        yield from self._coefficients()
        yield from self._in_like_rows()

    def _groups(self) -> Iterator[tuple[tuple[int, ...], float]]:
        """Single rows, and like rows: those of one stretch, member, action, stiffness or sum."""
        groups: dict[Any, list[int]] = {}
        for number, (row, place, _) in enumerate(self.lines):
            stiffness = repr(row.stiffness)
            keys: list[Any] = [
                ("everywhere", row.member, row.action),
                ("everywhere", row.action, stiffness),
                ("everywhere", row.action),
            ]
            if len(place) != 1:
                keys += [
                    ("row", number),
                    ("member", place, row.member),
                    ("member", place, row.member, row.action),
                ]
                keys += [("stretch", place, row.member, row.action, repr(row.start))]
                keys += [
                    ("action", place, row.action),
                    ("action", place, row.action, stiffness),
                    ("sum", place),
                    ("shape", place, row.member, row.parts and row.parts[0].kind),
                ]
            for key in keys:
                groups.setdefault(key, []).append(number)
        weights = {
            "member": 1.0,
            "row": 0.97,
            "stretch": 0.7,
            "shape": 0.6,
            "everywhere": 0.98,
            "action": 0.6,
            "sum": 0.8,
        }
        best: dict[tuple[int, ...], float] = {}
        for key, numbers in groups.items():
            direct = all(len(self.lines[n].place) < 2 for n in numbers)
            weight = weights[key[0]] * (1 if direct or key[0] == "everywhere" else self._indirect)
            if key[0] == "everywhere" and len(self._members(numbers)) > 1:
                weight *= 0.6
            best[tuple(numbers)] = max(best.get(tuple(numbers), 0), weight)
        yield from best.items()

    def _members(self, numbers: Sequence[int]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.lines[n].row.member for n in numbers))

    def _subject(self, numbers: Sequence[int]) -> str:
        """The words for some lines, always in the singular."""
        rows, members = [self.lines[n].row for n in numbers], self._members(numbers)
        places = {self.lines[n].place for n in numbers}
        place = places.pop() if len(places) == 1 else None
        if place and len(numbers) == len(self.sums.get(place, ())) > 1:
            return delta_name(*place)
        fellows = [
            line.row
            for line in self.lines
            if line.row.member in members and place in (None, line.place)
        ]
        kind, names = _kind_of(rows, fellows), joined(members)
        if len(rows) == 1:
            words = (
                say("the {kind} term of {members}", kind=kind, members=names)
                if kind
                else say("the term of {members}", members=names)
            )
        else:
            words = (
                say("the {kind} share of {members}", kind=kind, members=names)
                if kind
                else say("the share of {members}", members=names)
            )
        if len(members) == 1:
            words = self._which(
                words, rows, [row for row in fellows if row.action == rows[0].action]
            )
        if place is None:
            return say("{part} throughout", part=words)
        return say("{part} in {sum}", part=words, sum=delta_name(*place)) if place else words

    def _which(self, words: str, rows: list[Row], fellows: list[Row]) -> str:
        """What tells some rows of a member from its others."""
        row, text = rows[0], self.field.text
        starts = [repr(fellow.start) for fellow in fellows]
        if len({repr(r.start) for r in rows}) == 1 < len(set(starts)):
            words = say(
                "{part} from {start} to {end}", part=words, start=text(row.start), end=text(row.end)
            )
        if len(rows) == 1 and row.parts and starts.count(repr(row.start)) > 1:
            words += f" ({say(row.parts[0].kind)} × {say(row.parts[1].kind)})"
        return words

    def _slip(self, kind: str, factors: dict[int, Any], weight: float, words: Words) -> Slip:
        numbers = list(factors)
        likelihood = LIKELIHOOD[kind] * weight
        return Slip(
            kind, self._members(numbers), likelihood, lambda: words(self._subject(numbers)), factors
        )

    def _plain(self, numbers: tuple[int, ...], weight: float) -> Iterator[Slip]:
        if len(numbers) == len(self.lines) or list(numbers) == self.sums.get(()):
            return  # that is the whole answer
        yield self._slip(
            "omitted", dict.fromkeys(numbers, 0.0), weight, _about(later("{subject} is left out"))
        )
        # A sign or a factor is lost in one sum, not in all of them alike.
        if len({self.lines[n].place for n in numbers}) == 1:
            for kind, size, rarity, words in _scalings():
                rarity *= 0.6 if kind == "factor" and len(numbers) > 1 else 1
                yield self._slip(kind, dict.fromkeys(numbers, size), weight * rarity, words)

    def _stiffnesses(self, numbers: tuple[int, ...], weight: float) -> Iterator[Slip]:
        rows = [self.lines[n].row for n in numbers]
        own = rows[0].stiffness
        if own is None or own.law is not None or any(repr(r.stiffness) != repr(own) for r in rows):
            return
        action = rows[0].action
        element = self.statics.elements.get(rows[0].member)
        known = element.stiffness if element is not None else {}
        true = known[action].value if action in known else own.value
        seen = {repr(true)}
        forgotten = dict.fromkeys(numbers, self.ledger.sample(true))
        yield self._slip(
            "stiffness",
            forgotten,
            0.7 * weight,
            _about(later("{subject} is not divided by its stiffness")),
        )
        for other in self.statics.elements.values():
            used = other.stiffness.get(action)
            if used and used.law is None and repr(used.value) not in seen and len(seen) < 8:
                seen.add(repr(used.value))
                factor = self.ledger.sample(true / used.value)
                words = self._instead(_OTHER_STIFFNESS, other.name, used.value, true)
                yield self._slip("stiffness", dict.fromkeys(numbers, factor), weight, words)
                words = _about(
                    later(
                        "{subject} is multiplied by the ratio of stiffnesses that should divide it"
                    )
                )
                yield self._slip(
                    "stiffness", dict.fromkeys(numbers, factor**2), 0.45 * weight, words
                )

    def _lengths(self, numbers: tuple[int, ...], weight: float) -> Iterator[Slip]:
        rows = [self.lines[n].row for n in numbers]
        element = self.statics.elements.get(rows[0].member)
        if element is None or any(r.source != "table" or r.member != element.name for r in rows):
            return
        own = rows[0].end - rows[0].start
        if not all(self.field.same(r.end - r.start, own) for r in rows):
            return
        first, second = (self.statics.points[node] for node in element.member.nodes)
        choices = [(element.length, _WHOLE, "")]
        for a, b in zip(first, second, strict=True):
            if sign := self.field.sign(b - a):
                choices.append(((b - a) * sign * own / element.length, _PROJECTED, ""))
        for node in element.member.nodes:
            choices += [(e.length, _OTHER_LENGTH, e.name) for e, _ in self.statics.ends_at[node]]
        seen = [own]
        for length, template, name in choices:
            if not any(self.field.same(length, other) for other in seen):
                seen.append(length)
                factors = dict.fromkeys(numbers, self.ledger.sample(length / own))
                rarity = 0.4 if name else 1.0
                yield self._slip(
                    "length", factors, weight * rarity, self._instead(template, name, length, own)
                )

    def _instead(self, template: str, other: str, used: Number, true: Number) -> Words:
        text = self.field.text
        return lambda subject: say(
            template, subject=subject, other=other, used=text(used), true=text(true)
        )

    def _in_like_rows(self) -> Iterator[Slip]:
        """Each in all rows, in one sum's, in one member's and in one row."""
        like: dict[Any, tuple[Misstep, dict[int, Any]]] = {}
        for number, (row, place, size) in enumerate(self.lines):
            scopes: list[Any] = [(), (place,), (place, row.member), (number,)]
            for step in missteps(self.ledger, row):
                for scope in scopes[: 1 if len(place) == 1 else 2 if step.wholesale else 4]:
                    like.setdefault((scope, step.template, step.variant), (step, {}))[1][number] = (
                        step.value / size
                    )
        done = set()
        for (scope, *how), (step, factors) in like.items():
            if (mark := (*factors, *how)) not in done and any(
                len(self.lines[n].place) != 1 for n in factors
            ):
                done.add(mark)
                weight = step.likelihood * (
                    self._indirect if scope and self.lines[min(factors)].place else 1
                )
                yield self._slip(step.kind, factors, weight, _about(step.template))
        for place, factors in ignored_kinks(self.ledger):
            words = _about(
                later(
                    "{subject} takes one area times one ordinate, though the other diagram has a "
                    "kink"
                )
            )
            yield self._slip("coefficient", factors, 0.9 * (self._indirect if place else 1), words)

    def _coefficients(self) -> Iterator[Slip]:
        field = self.field
        like: dict[Any, dict[int, Any]] = {}
        wording: dict[Any, Words] = {}
        for number, (row, place, size) in enumerate(self.lines):
            if row.parts is None or row.stiffness is None or len(place) == 1:
                continue
            for how, pair in _misreadings(row):
                formula = table.look_up(field, *pair)
                if formula.expression == row.formula:
                    continue
                value = (
                    table.evaluate(field, formula, *pair, row.end - row.start) / row.stiffness.value
                )
                factor = self.ledger.sample(value) / size
                # Like rows: the same entry misread in the same way, in one sum or in all.
                slip = how, row.formula, formula.expression
                for key in (
                    (number, *slip),
                    (place, row.member, *slip),
                    (place, *slip),
                    ("all", *slip),
                ):
                    like.setdefault(key, {})[number] = factor
                    wording[key] = _misread(how, formula.expression, row.formula)
        done = set()
        for key, factors in like.items():
            if (mark := (tuple(factors), key[-3:])) not in done:
                done.add(mark)
                direct = all(not self.lines[n].place for n in factors)
                weight = (1.0 if direct else self._indirect) * (1.03 if len(factors) > 1 else 1.0)
                weight *= 0.5 if key[-3][1:] in (("rectangle",), ("triangle",)) else 1.0
                yield self._slip("coefficient", factors, weight, wording[key])


def _kind_of(rows: list[Row], fellows: list[Row]) -> str:
    """The action or the cause, where the member's name alone would not tell."""
    if len(rows) == 1 and rows[0].cause:
        return say(rows[0].cause.value)
    action = rows[0].action
    telling = len({(row.member, row.action) for row in fellows}) > 1
    if telling and all(row.action == action for row in rows):
        return say(PART_NAMES.get(action[0], action))
    return ""


def _about(template: str, **fields: object) -> Words:
    return lambda subject: say(template, subject=subject, **fields)


def _misread(shapes: tuple[str, ...], used: Any, true: Any) -> Words:
    def coefficient(formula: Any) -> str:
        number, rest = formula.as_coeff_Mul()
        return str(number if len(rest.free_symbols) == 3 else formula)

    def words(subject: str) -> str:
        fields = {"subject": subject, "used": coefficient(used), "true": coefficient(true)}
        if not shapes:
            return say(
                "{subject} uses {used} where {true} belongs: one shape was taken as mirrored",
                **fields,
            )
        return say(
            "{subject} uses {used} where {true} belongs: a {shape} was taken for a {other}",
            shape=say(shapes[0]),
            other=say(shapes[1]),
            **fields,
        )

    return words
