"""What a claim or a hand table can be about: any step of the calculation."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import sympy as sp

from mohr.algebra.facts import Fact
from mohr.algebra.field import X
from mohr.algebra.notation.spelling import spelt
from mohr.algebra.number import Number
from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.common.sentences import say
from mohr.diagrams.products import Row, total
from mohr.errors import InputError, MohrError, quoted, unknown
from mohr.model.queries import Query, Special
from mohr.model.special_queries import read_query
from mohr.model.units import Dimension
from mohr.questions.answers import Answer
from mohr.questions.asked import answer_to
from mohr.questions.extremes import rationalised
from mohr.questions.ranges import range_in_words, range_note, range_of, range_of_play
from mohr.questions.working import unit_state
from mohr.steps.calculation import work_out
from mohr.steps.formulas.evaluation import is_number
from mohr.steps.products.sums import share_name, shares_in

# 0 is the load state, a number a redundant's state, and a query the unit state of a displacement.
StateKey: TypeAlias = int | Query
_DELTA = re.compile(
    r"(?P<fold>(?:E[AI]|GI)(?:_?[c0])?\W*)?(?:delta|d)_?(?:(\d)_?(\d)|(\d+)[_,](\d+))",
    re.IGNORECASE,
)
_SHARE = re.compile(
    r"(?P<fold>(?:E[AI]|GI)(?:_?[c0])?\s*[*·\s]\s*)?(?P<sum>[^\[\]]+)\[(?P<share>.+)\]"
)
# A query would read these parts of a step's name as symbols: M(AB, phi from B), EI*uy(AB, 6).
_OF_A_STEP = re.compile(
    r"\(.*\b(?:from|at|to|before|after|phi|xi|psi)\b(?!\()|\)[@#]|^(?:E[AI]|GI)\w*\*[^\[]*\)$"
)
# Steps whose value depends on the redundants chosen: M0(...), M_w(...), rows, shares, δik and X.
_OF_THE_PRIMARY_SYSTEM = re.compile(
    r"^[A-Za-z]+(?:\d+|_[^(]+)\(|^(?:row|area|centroid|elimination)\(|^ordinate\((?!head)"
    r"|^(?:X|rigid_)\d|delta_\d|\["
)
# Names that can only mean a step, so that a refusal does not speak of queries.
_STEP_HEAD = re.compile(r"(?:A|E?I|EA|length|[cd][xyz]|epsilon|kappa|row|area|centroid|ordinate)\(")
_REDUNDANT = re.compile(r"X_?(\d+)", re.IGNORECASE)
_IN_STATE = re.compile(r"([A-Za-z]+)(?:_?(\d+)|_(\w+))\s*(\(.*\))")


@dataclass
class Subject:
    name: str
    value: Number
    rows: list[Row]
    query: Query | None = None
    states: tuple[State, State] | None = None  # the real and the virtual one that are multiplied
    facts: list[Fact] = field(default_factory=list)
    state: StateKey | None = None  # of a step of statics
    pair: tuple[int, int] | None = None  # of a δik, with k = 0 or i ≤ k
    redundant: int = 0  # its number, where it is one
    is_share: bool = False  # of a sum of products
    is_folded: bool = False  # it is claimed times a stiffness, as EI*delta_10 is
    # Where more than one value is right: the ends of each range of them, and words that say so.
    ranges: list[tuple[sp.Expr, sp.Expr]] = field(default_factory=list)
    remark: str = ""

    @property
    def dimension(self) -> Dimension | None:
        return self.query.dimension if self.query else None

    @property
    def rank(self) -> int:
        """Its place in the chain: reactions, ordinates, δik, redundants, forces, displacements."""
        if self.query is None:
            return 2
        if self.state is not None:
            return int(bool(self.query.of_kind("action")))
        return 3 if self.redundant else 5 if self.query.of_kind("motion", "energy") else 4


def names_its_redundants(solved: Solved) -> bool:
    primary = solved.method.primary
    return len(solved.structure.redundants) >= primary.degree - len(primary.unstrained)


def _need_redundants(solved: Solved, name: str, highest: int) -> None:
    named, degree = len(solved.structure.redundants), solved.method.primary.degree
    if highest > degree:
        raise InputError(f"{quoted(name)} counts past the degree, {degree}; correct its number")
    is_open = named < highest or not names_its_redundants(solved)
    if is_open and not solved.structure.symmetry:  # that key chooses them, and the page says how
        raise InputError(
            f"{quoted(name)} depends on the choice of redundants, and the model names {named} of "
            "its "
            f'{degree}; name yours under [solve], as in redundants = ["Ry(B)"]'
        )


def _of_several(answer: Answer) -> Subject:
    """Of the roots or the places that `solve` has found."""
    values = answer.value.args if isinstance(answer.value, sp.Tuple) else [answer.value]
    ranges = [(v.start, v.end) if isinstance(v, sp.Interval) else (v, v) for v in values]
    remark = say("more than one value is right; this is the nearest")
    with answer.field.scope(answer.facts):
        first = rationalised(answer.field, ranges[0][0])
    facts = list(answer.facts)
    return Subject(answer.name, first, [], answer.query, facts=facts, ranges=ranges, remark=remark)


def _with_play(solved: Solved, subject: Subject, ends: tuple[float, float]) -> Subject:
    """Any value in the range is right. Its ends are NaN where they are not known."""
    units, dimension = solved.structure.values.units, subject.dimension
    unit = units.label(dimension) if units and dimension else ""
    low, high = (sp.Float(f"{end:.12g}") for end in ends)
    remark = range_in_words(subject.name, ends, unit).removesuffix(".")
    return replace(subject, ranges=[(low, high)], remark=remark)


def _of_query(solved: Solved, name: str, query: Query) -> Subject:
    answer = answer_to(solved, name, query)
    if ends := range_of(answer):
        working, unreplayed = answer.workings[0], replace(query, special=Special("step"))
        subject = Subject(name, working.value, [], unreplayed, facts=list(working.facts))
        return _with_play(solved, subject, ends)
    if query.special is not None:
        if isinstance(answer.value, sp.Tuple | sp.Interval) and query.special.kind != "influence":
            return _of_several(answer)
        if answer.number is None and not (
            isinstance(answer.value, sp.Expr)
            and answer.value.is_scalar
            and query.special.kind != "influence"
        ):
            raise InputError(
                f"{query.text} is no single value such as a number, so it cannot be claimed; "
                "claim one that is"
            )
        exact = answer.value.xreplace({n: sp.Rational(n) for n in answer.value.atoms(sp.Float)})
        with solved.field.scope(answer.facts):
            subject = Subject(name, solved.field.lift(exact), [], query, facts=list(answer.facts))
        return _with_play(solved, subject, (math.nan, math.nan)) if range_note(answer) else subject
    found, *others = answer.workings
    if query.runs and (others or not solved.field.exact):
        raise InputError(
            f"{query.text} is no single exact formula; claim its value at one position"
        )
    primary = solved.method.primary
    subject = Subject(name, found.value, found.rows, query, facts=list(found.facts))
    subject.states = (solved.response.final, found.virtual) if found.virtual else None
    if not query.of_kind("motion", "energy") and query.parts:
        subject.state = None if primary.degree else 0
        subject.redundant = next(
            (n + 1 for n in range(primary.degree) if primary.query(n) == query), 0
        )
    return subject


def state_of(solved: Solved, key: StateKey) -> State:
    if isinstance(key, Query):
        return unit_state(solved.method, key)
    return solved.method.primary.units[key - 1] if key else solved.response.released


def _of_state(solved: Solved, name: str, match: re.Match[str]) -> Subject:
    """Such as M0(AB, B), N1(BD), or M_w(AB, 3) in the unit state of the result w."""
    structure, (action, number, result, place) = solved.structure, match.groups()
    if result is not None and not (
        result in structure.find and structure.find[result].is_displacement
    ):
        raise unknown(
            "displacement", result, [n for n, q in structure.find.items() if q.is_displacement]
        )
    key: StateKey = structure.find[result] if number is None else int(number[:6])
    _need_redundants(solved, name, key if isinstance(key, int) else 0)
    query = read_query(("N" if action == "S" else action) + place, structure)
    if query.runs or query.of_kind("motion", "energy"):
        raise InputError(
            f"{quoted(name)} is no force at one place; claim a reaction or an ordinate"
        )
    value = state_of(solved, key).forces(query)
    unitless = Query(query.text, query.parts) if key != 0 else query  # it is per unit load
    return Subject(name, value, [], unitless, facts=list(solved.field.facts), state=key)


def is_step(name: str) -> bool:
    """Whether a name has the form of a step's."""
    return bool(
        "(" in name or "[" in name or _DELTA.fullmatch(spelt(name)) or _REDUNDANT.fullmatch(name)
    )


def _unreplayed(name: str, value: Number, dimension: Dimension | None) -> Subject:
    """A value that is judged by its digits alone, as a special query's is."""
    return Subject(name, value, [], Query(name, (), dimension=dimension, special=Special("step")))


def _of_share(solved: Solved, name: str, match: re.Match[str]) -> Subject:
    """Such as w[AB], EI*delta_10[AB] or w[spring B]."""
    whole, share = _by_its_form(solved, match["sum"].strip()), " ".join(match["share"].split())
    if not (whole.states or (whole.query and whole.query.of_kind("energy"))):
        raise InputError(f"{whole.name} is no sum of products, so it has no shares; claim it whole")
    if whole.states and whole.query:
        _need_redundants(solved, name, 0)
    known = [*solved.structure.members, *shares_in(solved)]
    if share not in known:
        raise unknown("share", share, known)
    rows = [row for row in whole.rows if share_name(row) == share]
    is_folded = bool(match["fold"]) or whole.is_folded
    subject = _unreplayed(name, total(solved.field, rows), None if is_folded else whole.dimension)
    return replace(subject, rows=rows, facts=whole.facts, is_share=True, is_folded=is_folded)


def _of_step(solved: Solved, name: str) -> Subject | None:
    """A step of the worked solution, under the name that the JSON gives it."""
    structure, field = solved.structure, solved.field
    method = structure.report.get("method", "table")
    if name.startswith(("area(", "centroid(")):
        method = "vereshchagin"
    try:
        answers = [answer_to(solved, own, query) for own, query in structure.find.items()]
        calculation = work_out(solved, answers, method, complete=True)
    except MohrError:
        return None
    step = next((step for step in calculation.steps() if step.name == name), None)
    if step is None:
        before, after = (f"{name.removesuffix(')')}, {side})" for side in ("before", "after"))
        if any(step.name == before for step in calculation.steps()):
            raise InputError(f"{name} jumps there; claim {before} or {after}")
        return None
    if not is_number(step.value) or field.tidy(step.value).has(X):
        raise InputError(f"{quoted(name)} is a function; claim its value at one position")
    if _OF_THE_PRIMARY_SYSTEM.search(name):
        _need_redundants(solved, name, 0)
    subject = _unreplayed(name, step.value, step.title.dimension)
    subject = replace(subject, facts=[*field.facts, *(f for a in answers for f in a.facts)])
    for part in structure.one_sided:
        is_its_play = name == f"{'lift' if part.is_support else 'play'}({part.name})"
        if is_its_play and (ends := range_of_play(solved, part)):
            return _with_play(solved, subject, ends)
    return subject


def subject_named(solved: Solved, name: str) -> Subject:
    is_no_query = bool(_OF_A_STEP.search(name))
    if is_no_query and (subject := _of_step(solved, name)):
        return subject
    try:
        return _by_its_form(solved, name)
    except InputError:
        if not is_no_query and (subject := _of_step(solved, name)):
            return subject
        if _STEP_HEAD.match(name):
            raise InputError(
                f"{quoted(name)} is no step of this worked solution: a value that is given as it "
                "stands is none, and a shared one has the first member's name; "
                "`mohr solve --format json --steps` lists them"
            ) from None
        raise


def _by_its_form(solved: Solved, name: str) -> Subject:
    structure = solved.structure
    if name in structure.find:
        return _of_query(solved, name, structure.find[name])
    if match := _SHARE.fullmatch(name):
        return _of_share(solved, name, match)
    if match := _IN_STATE.fullmatch(name):
        return _of_state(solved, name, match)
    if "(" in name:  # the working calls a bar force S
        return _of_query(solved, name, read_query(re.sub(r"^S\(", "N(", name), structure))
    match = _DELTA.fullmatch(spelt(name)) or _REDUNDANT.fullmatch(spelt(name))
    if not match:
        error = unknown("result", name, structure.find)
        raise InputError(
            f"{error} (a name under [find], or a step such as Ry(A), M0(AB, B), delta_10, X1 "
            "or w[AB])"
        )
    numbers = [int(group[:6]) for group in match.groups() if group and group.isdigit()]
    _need_redundants(solved, name, max(numbers))
    if not any(numbers):
        raise InputError(f"{quoted(name)} names no redundant; count them from 1")
    if len(numbers) == 1:
        return _of_query(solved, name, solved.method.primary.query(numbers[0] - 1))
    i, k = sorted(numbers, reverse=0 in numbers)
    pair = solved.states_of(i, k)
    rows = solved.method.rows(*pair)
    return Subject(
        name, total(solved.field, rows), rows, states=pair, pair=(i, k), is_folded=name[0] in "EG"
    )


def steps_before(solved: Solved, subject: Subject) -> Iterator[str]:
    """The names of earlier steps that a person could be asked for, in the order of the chain."""
    statics, degree = solved.statics, solved.method.primary.degree
    named = range(1, len(solved.structure.redundants) + 1) if names_its_redundants(solved) else None
    marks = ["0", *map(str, named)] if degree and named else [""]
    if subject.name in solved.structure.find and subject.states and named is not None:
        marks += [f"_{subject.name}"] * subject.name.isidentifier()
    for mark in marks:
        if mark in ("", "0"):
            yield from (f"{r.name}{mark}({r.node})" for r in statics.reactions[:12] if r.name)
        for element in list(statics.elements.values())[:24]:
            if element.member.kind != "beam":
                yield f"N{mark}({element.name})"
                continue
            places = [f"{'node ' * node.isdigit()}{node}" for node in element.member.nodes]
            for action in (a for a in element.stiffness if a[0] in "MT"):
                for place in (*places, solved.field.text(element.length / 2)):
                    yield f"{action}{mark}({element.name}, {place})"
    if subject.rank > 2:
        yield from (
            f"delta_{i}{k}"
            for i in named or ()
            for k in (0, *range(i, degree + 1))
            if max(i, k) < 10
        )
    if subject.rank > 3:
        yield from (f"X{i}" for i in named or ())


def known_symbols(solved: Solved, subject: Subject) -> set[str]:
    own = subject.query.symbols if subject.query else ()
    return {*solved.structure.values.roles, *solved.field.values, *own}
