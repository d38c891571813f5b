"""Results as pandas DataFrames. Their cells are SymPy expressions, with numbers beside them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from mohr.algebra.field import Field
from mohr.algebra.number import Number, as_float
from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.diagrams import table
from mohr.diagrams.diagram import end_value
from mohr.diagrams.terms import Term, delta_name, published
from mohr.model.parts import Structure
from mohr.questions.answers import Answer
from mohr.questions.shares import GROUPS, Shares

if TYPE_CHECKING:
    import sympy as sp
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


def frame_of(
    rows: Iterable[Mapping[str, object]], columns: Sequence[str] | None = None
) -> DataFrame:
    """A table of these records. pandas is loaded only now, since it is slow to load."""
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
    rows: Sequence[Sequence[object]], index: Sequence[object], columns: Sequence[object]
) -> DataFrame:
    """A table of these rows of cells, with names for its rows and columns."""
    import pandas as pd

    return pd.DataFrame(rows, index=list(index), columns=list(columns))


def cell(field: Field, value: Number) -> sp.Expr | float:
    """An exact value as a formula in the user's symbols, and a float as it is."""
    return field.show(value) if field.exact else float(as_float(value))


def _ordinates(term: Term, letter: str) -> object:
    """The input of this letter; of a trapezium, the pair at its two ends."""
    pair = tuple(term.inputs[name] for name in (f"{letter}1", f"{letter}2") if name in term.inputs)
    return pair or term.inputs.get(letter)


def _shapes(term: Term) -> str:
    pairs = zip(term.shapes, term.mirrored, strict=True)
    return " × ".join(f"{shape} (mirrored)" if mirrored else shape for shape, mirrored in pairs)


def term_records(field: Field, terms: Iterable[Term]) -> list[dict[str, object]]:
    """A row for each term, by the columns of the table of terms."""
    records = []
    for term in terms:
        record: dict[str, object] = {key: getattr(term, key, None) for key in _TERM_COLUMNS}
        record |= {letter: _ordinates(term, letter) for letter in "sik"}
        record["shapes"] = _shapes(term)
        record["number"] = field.number(term.contribution)
        records.append(record)
    return records


def terms_frame(field: Field, terms: Iterable[Term]) -> DataFrame:
    return frame_of(term_records(field, terms), _TERM_COLUMNS)


def _share(field: Field, value: Number, whole: Number) -> sp.Expr | float:
    """A float where the symbols cancel or have values, and else a formula."""
    if not field.exact:
        return cell(field, value / whole)
    share = field.show(value / whole)
    number = field.number(share)
    return share if number is None else number


def shares_frame(field: Field, by: str, sums: Shares) -> DataFrame:
    """What each group adds to a result. A result of zero has no shares."""
    index = GROUPS.get(by, (by,))
    whole = sum(sums.values(), field.zero)
    scale = field.total_size(sums.values())
    records = []
    for key, value in sums.items():
        has_share = field.usable(whole) and not field.is_zero(whole, scale)
        record: dict[str, object] = dict(zip(index, key, strict=True))
        record["contribution"] = cell(field, value)
        record["number"] = field.number(field.tidy(value))
        record["share"] = _share(field, value, whole) if has_share else None
        records.append(record)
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
    """By member and node, the internal forces at that end."""
    field = state.statics.field
    found = {}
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
    """A row for each support, with zero where it does not hold."""
    field = solved.field
    names = list(solved.structure.space.reactions)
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
    """The square matrix δik, from columns that leave out their zeros."""
    numbers = range(len(columns))
    zero = cell(field, field.zero)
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
    """The formula for each pair of shapes, running the same way and opposite ways."""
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


def _delta_terms(solved: Solved) -> Iterator[tuple[str, list[Term]]]:
    """Each δi0, and each δik of the upper triangle, by name."""
    degree = len(solved.method.primary.units)
    for i in range(1, degree + 1):
        for k in (0, *range(i, degree + 1)):
            rows = solved.method.rows(*solved.states_of(i, k))
            yield delta_name(i, k), [published(solved.field, row) for row in rows]


def _all_terms_frame(solved: Solved, answers: Sequence[Answer], with_deltas: bool) -> DataFrame:
    groups = [(answer.name, [*answer.terms, *answer.superposition]) for answer in answers]
    if with_deltas:
        groups += _delta_terms(solved)
    records = []
    for name, terms in groups:
        records += [{"result": name, **record} for record in term_records(solved.field, terms)]
    return with_own_words(frame_of(records, ["result", *_TERM_COLUMNS]), "result", "shapes")


def _results_frame(answers: Sequence[Answer]) -> DataFrame:
    records = [
        {
            "result": answer.name,
            "query": answer.query.text,
            "value": answer.value,
            "number": answer.number,
            "unit": answer.unit,
        }
        for answer in answers
    ]
    return frame_of(records, ["result", "query", "value", "number", "unit"])


def _about_frame(solved: Solved, with_deltas: bool) -> DataFrame:
    arithmetic = "exact" if solved.field.exact else "float"
    about = {"title": solved.structure.title, "arithmetic": arithmetic}
    if not with_deltas:
        about["left out"] = "the flexibility matrix and its terms; ask for them with --full"
    return frame_of({"name": key, "value": value} for key, value in about.items())


def solution_frames(
    solved: Solved, answers: Sequence[Answer], with_deltas: bool
) -> dict[str, DataFrame]:
    """The sheets of a solution's workbook, by name."""
    method = solved.method
    frames = {
        "results": _results_frame(answers),
        "terms": _all_terms_frame(solved, answers, with_deltas),
        "reactions": reactions_frame(solved).reset_index(),
        "end forces": end_forces_frame(solved).reset_index(),
    }
    if method.primary.units:
        labels = [redundant.label for redundant in method.primary.redundants]
        loads = method.load_terms(solved.response.released)
        redundants = redundants_frame(solved.field, labels, loads, solved.response.redundants)
        frames["redundants"] = redundants.reset_index()
        if with_deltas:
            flexibility = flexibility_frame(solved.field, method.flexibility)
            frames["flexibility"] = flexibility.reset_index(names="name")
    frames["about"] = _about_frame(solved, with_deltas)
    return frames
