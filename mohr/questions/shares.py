"""A result split up: by segment, member or action from its rows, or by load case."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.diagrams.products import Row, total
from mohr.errors import InputError, unknown
from mohr.questions.answers import Answer
from mohr.questions.working import Working, under, work_out

GROUPS = {"segment": ("member", "start", "end"), "member": ("member",), "action": ("action",)}
Group: TypeAlias = tuple[str | sp.Expr, ...]  # its value in each column of its grouping
Shares: TypeAlias = dict[Group, Number]


def action_of(row: Row) -> str:
    """Imposed strains and springs count by their cause."""
    return row.cause.value if row.cause else row.action


def _group_of(field: Field, row: Row, by: str) -> Group:
    if by == "segment":
        return row.member, field.show(row.start), field.show(row.end)
    return (row.member if by == "member" else action_of(row),)


def shares_of_rows(field: Field, rows: Sequence[Row], by: str) -> Shares:
    """The sum of the rows in each group. `by` is one of `GROUPS`."""
    if by not in GROUPS:
        raise unknown("grouping", by, GROUPS)
    groups: dict[Group, list[Row]] = {}
    for row in rows:
        groups.setdefault(_group_of(field, row, by), []).append(row)
    return {key: total(field, group) for key, group in groups.items()}


def _shares_of_cases(answer: Answer, working: Working) -> Shares:
    """The result under each load case alone."""
    structure = answer.solved.structure
    if answer.query.of_kind("energy") or not structure.linear:
        raise InputError(
            f"{answer.name} is not linear in the loads, so cases have no shares; solve each alone"
        )
    found: Shares = {}
    for case in dict.fromkeys(load.case for load in structure.loads):
        alone = under(answer.solved, (load for load in structure.loads if load.case == case))
        found[case,] = work_out(*alone, answer.query, working.x).value
    return found


def shares(answer: Answer, by: str) -> Shares:
    """What each group adds to a result. `by` is "case", or one of `GROUPS`."""
    working, *others = answer.workings
    name = answer.name
    if answer.query.special:
        raise InputError(f"{name} is no sum of rows; ask for the totals of a plain result")
    if others or answer.fitted:
        raise InputError(f"{name} has no single sum along the member; ask at one position")
    with answer.field.scope(working.facts):
        if by == "case":
            return _shares_of_cases(answer, working)
        if working.rows and answer.query.of_kind("reaction", "action"):
            raise InputError(
                f"the forces in {name} have no share by {by}; ask for its displacements alone"
            )
        return shares_of_rows(answer.field, working.rows, by)
