"""One model and a table of values: each row's answers, and if wanted its document."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mohr.api.evaluation import refuse_empty, sweep_of
from mohr.api.file_names import make_folder, paths_for
from mohr.api.rows import LOST, PROBLEM, TOTAL_ROW, Rows, read_rows, warn_of_lost
from mohr.common.workers import each
from mohr.errors import InputError, MohrWarning, warn
from mohr.model.files import remove_drafts
from mohr.model.grids import TableSource, place_of
from mohr.model.parts import Structure
from mohr.questions.sweeps import Sweep

Write = Callable[[Mapping[str, object], Path], None]  # a document, for these values


class Handouts(NamedTuple):
    """The documents that a sweep is to write."""

    pattern: str
    write: Write  # it must survive pickling, to reach the workers


class _Handout(NamedTuple):
    values: Mapping[str, object]
    path: Path


def sweep(
    structure: Structure,
    source: TableSource,
    handouts: Handouts | None,
    shown: bool,
    encoding: str | None,
) -> pd.DataFrame:
    """The table, with a column for each result under [find], and one of problems."""
    if not structure.find:
        raise InputError("the model asks for nothing; name the results under [find]")
    with place_of(source, "the table of values"):
        table = read_rows(structure, source, encoding)
    swept = _swept(structure, table, shown)
    problems = np.full(len(table.frame), "", dtype=object)
    for problem, groups in swept.problems.items():
        problems[np.concatenate(groups)] = problem
    if handouts:
        answered = np.flatnonzero(problems == "").tolist()
        lost = _write_all(handouts, table, answered, shown)
        problems[lost] = LOST
        warn_of_lost(lost, "document")
    columns: dict[str, NDArray[np.generic]] = {}
    for name, answers in swept.answers.items():
        # A result may share its name with a symbol, as M does.
        columns[f"{name} (result)" if name in table.read else name] = answers
    return table.with_columns(columns | {PROBLEM: problems})


def _swept(structure: Structure, table: Rows, shown: bool) -> Sweep:
    count = len(table.frame)
    swept = sweep_of(structure, structure.find, table.read, (count,))
    if count and table.is_total(count - 1):
        swept.refuse(TOTAL_ROW, np.array([count - 1]))
    for column in table.read.values():
        for row, problem in column.problems.items():
            swept.refuse(problem, np.array([row]))
    refuse_empty(swept, table.read)
    swept.run(shown=shown)
    for remark in swept.remarks:
        warn(remark)
    return swept


def _write_all(handouts: Handouts, table: Rows, rows: list[int], shown: bool) -> list[int]:
    """Writes these rows' documents. Gives the rows whose workers were killed."""
    paths = paths_for(handouts.pattern, table.frame, rows)
    jobs = [_Handout(table.values(row), path) for row, path in zip(rows, paths, strict=True)]
    outcomes = each(partial(_write_one, handouts.write), jobs, "documents", shown)
    remove_drafts(paths)
    lost = []
    for row, doubts in zip(rows, outcomes, strict=True):
        if doubts is None:
            lost.append(row)
        else:
            for doubt in doubts:
                warn(doubt)
    return lost


def _write_one(write: Write, handout: _Handout) -> list[str]:
    """Gives its warnings, which in a worker would be lost."""
    make_folder(handout.path)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MohrWarning)
        write(handout.values, handout.path)
    own = (warning for warning in caught if warning.category is MohrWarning)
    return [f"{handout.path}: {warning.message}" for warning in own]
