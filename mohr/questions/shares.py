"""A result split up: by segment, member or action from its rows, or by load case."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.loading import loading_of
from mohr.diagrams.products import Row, total
from mohr.errors import InputError, unknown
from mohr.questions.answers import Answer
from mohr.questions.working import work_out

GROUPS = {"segment": ("member", "start", "end"), "member": ("member",), "action": ("action",)}
Shares = dict[tuple[Any, ...], Number]


def action_of(row: Row) -> str:
    """Imposed strains and springs count by their cause."""
    return row.cause.value if row.cause else row.action


def shares_of_rows(field: Field, rows: Sequence[Row], by: str) -> Shares:
    if by not in GROUPS:
        raise unknown("grouping", by, GROUPS)
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        named = {"member": row.member, "action": action_of(row)}
        key = tuple(named[c] if c in named else field.show(getattr(row, c)) for c in GROUPS[by])
        groups.setdefault(key, []).append(row)
    return {key: total(field, group) for key, group in groups.items()}


def shares(answer: Answer, by: str) -> Shares:
    (working, *others), query, name = answer.workings, answer.query, answer.name
    method, structure = answer.solved.method, answer.solved.structure
    if query.special:
        raise InputError(f"{name} is no sum of rows; ask for the totals of a plain result")
    if others or answer.fitted:
        raise InputError(f"{name} has no single sum along the member; ask at one position")
    with answer.field.scope(working.facts):
        if by != "case":
            if working.rows and query.of_kind("reaction", "action"):
                raise InputError(
                    f"the forces in {name} have no share by {by}; ask for its displacements alone"
                )
            return shares_of_rows(answer.field, working.rows, by)
        if query.of_kind("energy") or not structure.linear:
            raise InputError(
                f"{name} is not linear in the loads, so cases have no shares; solve each alone"
            )
        found: Shares = {}
        for case in dict.fromkeys(load.case for load in structure.loads):
            loading = loading_of(method.statics, (p for p in structure.loads if p.case == case))
            found[case,] = work_out(method, method.respond(loading), query, working.x).value
        return found
