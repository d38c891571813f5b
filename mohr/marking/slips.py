"""The slips that people make, each as factors on lines of the ledger."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from mohr.algebra.field import Number
from mohr.analysis.statics import Statics
from mohr.diagrams import table
from mohr.diagrams.catalogue import SYMMETRIC, Part
from mohr.diagrams.products import Row
from mohr.diagrams.terms import delta_name
from mohr.errors import listed
from mohr.marking.ledger import Ledger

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
}
FACTORS = {2: 1.0, 10: 1.0, 100: 0.3, 1000: 0.3}
PART_NAMES = {"M": "bending", "N": "axial", "V": "shear", "T": "torsion"}


class Slip(NamedTuple):
    kind: str
    members: tuple[str, ...]
    likelihood: float
    text: Callable[[], str]  # worded only for the few that are reported
    factors: dict[int, Any]  # by line; empty where the whole answer is scaled
    whole: float = 1.0


def _scalings() -> Iterator[tuple[str, float, float, str]]:
    yield "sign", -1.0, 1.0, "has the wrong sign"
    for size, weight in FACTORS.items():
        yield "factor", float(size), weight, f"is {size} times too large"
        yield "factor", 1 / size, weight, f"is {size} times too small"


def _misreadings(row: Row) -> Iterator[tuple[str, tuple[Part, Part]]]:
    """Each other pair of shapes that the row may have been taken for, and the words for that."""
    assert row.parts is not None
    first, second = row.parts
    if first.kind not in SYMMETRIC and second.kind not in SYMMETRIC:
        yield (
            "one shape was taken as mirrored",
            (first, second._replace(mirrored=not second.mirrored)),
        )
    for side, part in enumerate(row.parts):
        for kind in NEIGHBOURS.get(part.kind, ()):
            taken = part._replace(kind=kind)
            pair = (first, taken) if side else (taken, second)
            yield f"a {part.kind} was taken for a {kind}", pair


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
        for kind, size, weight, words in [
            *_scalings(),
            ("factor", 1e6, 0.4, "is 10^6 times too large"),
            ("factor", 1e-6, 0.4, "is 10^6 times too small"),
        ]:
            likelihood = LIKELIHOOD[kind] * weight * 1.4
            yield Slip(kind, (), likelihood, _said(f"the whole answer {words}"), {}, size)
        for numbers, weight in self._groups():
            yield from self._plain(numbers, weight)
            yield from self._stiffnesses(numbers, weight)
            yield from self._lengths(numbers, weight)
        yield from self._coefficients()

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
                ]
            for key in keys:
                groups.setdefault(key, []).append(number)
        weights = {
            "member": 1.0,
            "row": 0.97,
            "stretch": 0.7,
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
        words = f"the {_kind_of(rows, fellows)}{'term' if len(rows) == 1 else 'share'}"
        words += f" of {listed(members)}"
        if len(members) == 1:
            words += self._which(rows, [row for row in fellows if row.action == rows[0].action])
        return words + (
            " throughout" if place is None else f" in {delta_name(*place)}" if place else ""
        )

    def _which(self, rows: list[Row], fellows: list[Row]) -> str:
        """What tells some rows of a member from its others."""
        row, words = rows[0], ""
        starts = [repr(fellow.start) for fellow in fellows]
        if len({repr(r.start) for r in rows}) == 1 < len(set(starts)):
            words += f" from {self.field.text(row.start)} to {self.field.text(row.end)}"
        if len(rows) == 1 and row.parts and starts.count(repr(row.start)) > 1:
            words += f" ({row.parts[0].kind} × {row.parts[1].kind})"
        return words

    def _slip(
        self, kind: str, factors: dict[int, Any], weight: float, words: Callable[[str], str]
    ) -> Slip:
        numbers = list(factors)
        likelihood = LIKELIHOOD[kind] * weight
        return Slip(
            kind, self._members(numbers), likelihood, lambda: words(self._subject(numbers)), factors
        )

    def _plain(self, numbers: tuple[int, ...], weight: float) -> Iterator[Slip]:
        if list(numbers) == self.sums.get(()):
            return  # that is the whole answer
        yield self._slip("omitted", dict.fromkeys(numbers, 0.0), weight, _about("is left out"))
        # A sign or a factor is lost in one sum, not in all of them alike.
        if len({self.lines[n].place for n in numbers}) == 1:
            for kind, size, rarity, words in _scalings():
                rarity *= 0.6 if kind == "factor" and len(numbers) > 1 else 1
                yield self._slip(kind, dict.fromkeys(numbers, size), weight * rarity, _about(words))

    def _stiffnesses(self, numbers: tuple[int, ...], weight: float) -> Iterator[Slip]:
        rows = [self.lines[n].row for n in numbers]
        own = rows[0].stiffness
        if own is None or own.law is not None or any(repr(r.stiffness) != repr(own) for r in rows):
            return
        action = rows[0].action
        element = self.statics.elements.get(rows[0].member)
        if element is None or action not in element.stiffness:
            return
        true = element.stiffness[action].value
        seen = {repr(true)}
        forgotten = dict.fromkeys(numbers, self.ledger.sample(true))
        yield self._slip(
            "stiffness", forgotten, 0.7 * weight, _about("is not divided by its stiffness")
        )
        for other in self.statics.elements.values():
            used = other.stiffness.get(action)
            if used and used.law is None and repr(used.value) not in seen and len(seen) < 8:
                seen.add(repr(used.value))
                factor = self.ledger.sample(true / used.value)
                words = self._instead(f"the stiffness of {other.name},", used.value, true)
                yield self._slip("stiffness", dict.fromkeys(numbers, factor), weight, words)

    def _lengths(self, numbers: tuple[int, ...], weight: float) -> Iterator[Slip]:
        rows = [self.lines[n].row for n in numbers]
        element = self.statics.elements.get(rows[0].member)
        if element is None or any(r.source != "table" or r.member != element.name for r in rows):
            return
        own = rows[0].end - rows[0].start
        if not all(self.field.same(r.end - r.start, own) for r in rows):
            return
        first, second = (self.statics.points[node] for node in element.member.nodes)
        choices = [(element.length, "the whole member's length,")]
        for a, b in zip(first, second, strict=True):
            if sign := self.field.sign(b - a):
                choices.append(((b - a) * sign * own / element.length, "the projected length,"))
        for node in element.member.nodes:
            choices += [
                (e.length, f"the length of {e.name},") for e, _ in self.statics.ends_at[node]
            ]
        seen = [own]
        for length, name in choices:
            if not any(self.field.same(length, other) for other in seen):
                seen.append(length)
                factors = dict.fromkeys(numbers, self.ledger.sample(length / own))
                rarity = 0.4 if name.startswith("the length") else 1.0
                yield self._slip(
                    "length", factors, weight * rarity, self._instead(name, length, own)
                )

    def _instead(self, name: str, used: Number, true: Number) -> Callable[[str], str]:
        text = self.field.text
        return lambda subject: f"{subject} uses {name} {text(used)}, where {text(true)} belongs"

    def _coefficients(self) -> Iterator[Slip]:
        field = self.field
        like: dict[Any, dict[int, Any]] = {}
        wording: dict[Any, Callable[[str], str]] = {}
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
                weight *= 0.5 if key[-3].endswith(("rectangle", "triangle")) else 1.0
                yield self._slip("coefficient", factors, weight, wording[key])


def _kind_of(rows: list[Row], fellows: list[Row]) -> str:
    """The action or the cause, where the member's name alone would not tell."""
    if len(rows) == 1 and rows[0].cause:
        return f"{rows[0].cause.value} "
    action = rows[0].action
    telling = len({(row.member, row.action) for row in fellows}) > 1
    if telling and all(row.action == action for row in rows):
        return f"{PART_NAMES.get(action[0], action)} "
    return ""


def _said(text: str) -> Callable[[], str]:
    return lambda: text


def _about(words: str) -> Callable[[str], str]:
    return lambda subject: f"{subject} {words}"


def _misread(how: str, used: Any, true: Any) -> Callable[[str], str]:
    def coefficient(formula: Any) -> str:
        number, rest = formula.as_coeff_Mul()
        return str(number if len(rest.free_symbols) == 3 else formula)

    return lambda subject: (
        f"{subject} uses {coefficient(used)} where {coefficient(true)} belongs: {how}"
    )
