"""Results as pandas DataFrames. Their cells are SymPy expressions, with numbers beside them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.solving import Solved
from mohr.analysis.state import State
from mohr.diagrams import table
from mohr.diagrams.diagram import end_value
from mohr.diagrams.terms import Term, delta_name, published
from mohr.model.parts import Structure
from mohr.questions.answers import Answer
from mohr.questions.shares import GROUPS, Shares

if TYPE_CHECKING:
    from pandas import DataFrame

_TERM_COLUMNS = (
    "member",
    "start",
    "end",
    "action",
    "source",
    "shapes",
    "formula",
    "s",
    "i",
    "k",
    "stiffness",
    "contribution",
    "number",
    "note",
)


def frame_of(rows: Iterable[Mapping[str, Any]], columns: Sequence[str] | None = None) -> DataFrame:
    import pandas as pd

    return pd.DataFrame(list(rows), columns=None if columns is None else list(columns))


def with_own_words(table: DataFrame, *columns: str) -> DataFrame:
    """Marks the columns in which mohr writes signs such as δ, for a CSV to spell out."""
    table.attrs["own words"] = [column for column in columns if column in table]
    return table


def with_typed_numbers(
    table: DataFrame, columns: Iterable[Hashable], decimal_comma: bool | None = False
) -> DataFrame:
    """Marks the columns whose texts are numbers as a user typed them, for an xlsx to store so."""
    table.attrs["typed numbers"] = list(columns)
    table.attrs["decimal comma"] = decimal_comma
    return table


def matrix_of(
    rows: Sequence[Sequence[Any]], index: Sequence[Any], columns: Sequence[Any]
) -> DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, index=list(index), columns=list(columns))


def cell(field: Field, value: Number) -> Any:
    return field.show(value) if field.exact else float(value)


def _ordinates(term: Term, letter: str) -> Any:
    pair = tuple(term.inputs[name] for name in (f"{letter}1", f"{letter}2") if name in term.inputs)
    return pair or term.inputs.get(letter)


def term_records(field: Field, terms: Iterable[Term]) -> list[dict[str, Any]]:
    return [
        {column: getattr(term, column, None) for column in _TERM_COLUMNS}
        | {letter: _ordinates(term, letter) for letter in "sik"}
        | {
            "shapes": " × ".join(
                f"{s}{' (mirrored)' * m}" for s, m in zip(term.shapes, term.mirrored, strict=True)
            ),
            "number": field.number(term.contribution),
        }
        for term in terms
    ]


def terms_frame(field: Field, terms: Iterable[Term]) -> DataFrame:
    return frame_of(term_records(field, terms), _TERM_COLUMNS)


def shares_frame(field: Field, by: str, sums: Shares) -> DataFrame:
    index = GROUPS.get(by, (by,))
    whole, records = sum(sums.values(), field.zero), []
    scale = 0 if field.exact else sum(map(abs, sums.values()))
    for key, value in sums.items():
        share = (
            cell(field, value / whole)
            if field.usable(whole) and not field.is_zero(whole, scale)
            else None
        )
        figures = {"contribution": cell(field, value), "number": field.number(field.tidy(value))}
        if field.exact and share is not None and (number := field.number(share)) is not None:
            share = number
        records.append(dict(zip(index, key, strict=True)) | figures | {"share": share})
    return frame_of(records, [*index, "contribution", "number", "share"]).set_index(list(index))


def acting(structure: Structure) -> dict[str, dict[str, bool]]:
    """For JSON: whether each cable and gap acts, and whether each support is touching."""
    found: dict[str, dict[str, bool]] = {}
    for part in structure.one_sided:
        states = found.setdefault("touching" if part.is_support else "acting", {})
        states[part.name] = structure.acts(part)
    return found


def reactions_of(state: State) -> dict[str, dict[str, Number]]:
    """By node, the components in which it is held."""
    names = state.statics.space.reactions
    found = {}
    for node, reactions in state.statics.reactions_at.items():
        held = {n for reaction in reactions for n in reaction.direction}
        pushes = state.statics.structure.supports[node].pushes or ()
        held |= {n for n, share in enumerate(pushes) if share}  # also where it has lifted off
        found[node] = {name: state.reaction(node, n) for name, n in names.items() if n in held}
    return found


def end_forces_of(state: State) -> dict[tuple[str, str], dict[str, Number]]:
    field, found = state.statics.field, {}
    for element in state.statics.elements.values():
        diagrams = {
            action: state.diagram(element, action) for action in state.statics.space.actions
        }
        for end, node in enumerate(element.member.nodes):
            found[element.name, node] = {
                action: end_value(field, d, end) for action, d in diagrams.items()
            }
    return found


def reactions_frame(solved: Solved) -> DataFrame:
    field, names = solved.field, list(solved.structure.space.reactions)
    records = [
        {"node": node} | {name: cell(field, forces.get(name, field.zero)) for name in names}
        for node, forces in reactions_of(solved.response.final).items()
    ]
    return frame_of(records, ["node", *names]).set_index("node")


def end_forces_frame(solved: Solved) -> DataFrame:
    records = [
        {"member": member, "node": node} | {a: cell(solved.field, v) for a, v in forces.items()}
        for (member, node), forces in end_forces_of(solved.response.final).items()
    ]
    return frame_of(records).set_index(["member", "node"])


def flexibility_frame(field: Field, columns: Sequence[Mapping[int, Number]]) -> DataFrame:
    numbers, zero = range(len(columns)), cell(field, field.zero)
    rows = [
        [cell(field, column[k]) if k in column else zero for k in numbers] for column in columns
    ]
    names = [f"X{n + 1}" for n in numbers]
    return matrix_of(rows, names, names)


def redundants_frame(
    field: Field, labels: Sequence[str], load_terms: Sequence[Number], values: Sequence[Number]
) -> DataFrame:
    records = [
        {
            "name": f"X{n}",
            "redundant": label,
            "load term": cell(field, term),
            "value": cell(field, value),
            "number": field.number(field.tidy(value)),
        }
        for n, (label, term, value) in enumerate(zip(labels, load_terms, values, strict=True), 1)
    ]
    return frame_of(records, ["name", "redundant", "load term", "value", "number"]).set_index(
        "name"
    )


def product_table_frame() -> DataFrame:
    entries = table.entries()
    kinds = list(dict.fromkeys(first for first, _, _ in entries))
    records = [
        {"first": first, "second": second}
        | {
            way: table.formula_for(first, second, flag).expression
            for way, flag in (("same way", False), ("opposite ways", True))
        }
        for first in kinds
        for second in kinds
    ]
    return frame_of(records).set_index(["first", "second"])


def solution_frames(
    solved: Solved, answers: Sequence[Answer], with_deltas: bool
) -> dict[str, DataFrame]:
    field, method, response = solved.field, solved.method, solved.response
    units, title = method.primary.units, solved.structure.title
    groups = [(answer.name, [*answer.terms, *answer.superposition]) for answer in answers]
    for i in range(1, len(units) + 1) if with_deltas else ():
        for k in (0, *range(i, len(units) + 1)):
            rows = method.rows(*solved.states_of(i, k))
            groups.append((delta_name(i, k), [published(field, row) for row in rows]))
    results = [
        {
            "result": f.name,
            "query": f.query.text,
            "value": f.value,
            "number": f.number,
            "unit": f.unit,
        }
        for f in answers
    ]
    terms = [
        {"result": name} | record for name, found in groups for record in term_records(field, found)
    ]
    frames = {
        "results": frame_of(results, ["result", "query", "value", "number", "unit"]),
        "terms": with_own_words(frame_of(terms, ["result", *_TERM_COLUMNS]), "result", "shapes"),
        "reactions": reactions_frame(solved).reset_index(),
        "end forces": end_forces_frame(solved).reset_index(),
    }
    if units:
        labels = [redundant.label for redundant in method.primary.redundants]
        loads = method.load_terms(response.released)
        frames["redundants"] = redundants_frame(
            field, labels, loads, response.redundants
        ).reset_index()
    if units and with_deltas:
        frames["flexibility"] = flexibility_frame(field, method.flexibility).reset_index(
            names="name"
        )
    about = {"title": title, "arithmetic": "exact" if field.exact else "float"}
    if not with_deltas:
        about["left out"] = "the flexibility matrix and its terms; ask for them with --full"
    frames["about"] = frame_of({"name": key, "value": value} for key, value in about.items())
    return frames
