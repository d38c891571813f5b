"""A model, built in Python or loaded from a file. Its keys are those of the model file."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, Unpack

import sympy as sp

from mohr.api.keys import (
    DefaultKeys,
    LoadKeys,
    MemberKeys,
    Name,
    ReportKeys,
    SolveKeys,
    SupportKeys,
    UnitKeys,
    Value,
)
from mohr.api.portable import Questioned
from mohr.api.solution import Solution
from mohr.api.theorems import HoldingForces
from mohr.common import limits
from mohr.errors import InputError, LimitError, MohrWarning, Place, quoted
from mohr.model import files, keys
from mohr.model.files import FilePath
from mohr.model.parts import Structure
from mohr.model.reader import SOLVE, TABLES, read_structure, symbol_named
from mohr.model.report_keys import REPORT
from mohr.model.saving import gathered, model_text, plain_data
from mohr.report import deferred
from mohr.report.document import Document

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Model(Questioned):
    """A structure and its loads. Each method adds to it and returns it, so calls can be chained.

    The keywords here are the defaults of all members; `member` lists them. A value is a number, a
    text such as "q*l/2" or "210 GPa", a SymPy expression or a Pint quantity.

    >>> beam = mohr.Model(EI="EI").node("A", 0, 0).node("B", "l", 0).member("AB", "A", "B")
    >>> beam = beam.support("A", "pin").support("B", "roller").load(member="AB", qy="-q")
    >>> beam.solve().find("-uy(AB, l/2)").value
    5*l**4*q/(384*EI)
    """

    def __init__(self, title: str = "", **defaults: Unpack[DefaultKeys]) -> None:
        self._own: dict[sp.Symbol, sp.Symbol] = {}
        self._tables: dict[str, Any] = {"title": title, "defaults": gathered(defaults, self._own)}
        self._source = ""
        self._read: Structure | None = None

    @classmethod
    def from_dict(cls, tables: Mapping[str, Any]) -> Self:
        """From tables shaped like a model file's."""
        if not isinstance(tables, Mapping):
            raise InputError(
                f"{quoted(tables)} is no model; give a dict of nodes, members and so on"
            )
        model = cls()
        given = gathered(tables, model._own)
        model._read = read_structure(given, model._own)
        model._tables = TABLES.table(given)
        return model

    def _table(self, name: str) -> Any:
        self._read = None
        return self._tables.setdefault(name, {})

    def _add(self, table: str, name: Any, value: Any) -> Self:
        entries = self._table(table)
        with Place(f"[{table}]"):
            if (key := keys.name(name)) in entries:
                raise InputError(f"{key} is given twice; keep one")
        entries[key] = gathered(value, self._own)
        return self

    def node(self, name: Name, *coordinates: Value) -> Self:
        """Adds a node at x and y, or in space at x, y and z."""
        point = gathered(coordinates, self._own)
        return self._add("nodes", name, point[0] if len(point) == 1 else point)

    def member(self, name: Name, first: Name, second: Name, **given: Unpack[MemberKeys]) -> Self:
        """Adds a member from the `first` node to the `second`.

        kind: "beam" (the default), "bar", "spring" or "cable". gap: a bar pushes once that has
        closed.
        EI, EA, GAs, GIt; in space EIy, EIz; for a spring k: stiffnesses, or "rigid".
        E, and G or nu, with I, Iy, Iz, It, A, As or a section: the same, from material and section.
        release: the internal forces that are zero at an end, as {"B": ["M"]}; or their
        springs, as {"B": {"M": "k"}}.
        centre, turn: a circular arc, "ccw" or "cw"; without turn, the shorter one.
        parabola: {"rise": f} or {"crown": [x, y]}. secant: its stiffness grows as 1/cos.
        z_axis: the direction of local z, in space.
        strain, elongation: the nonlinear law in N of a bar, of a spring.
        """
        return self._add("members", name, {"nodes": [first, second], **given})

    def hinge(self, node: Name) -> Self:
        """Pins all members that meet at a node."""
        return self._add("joints", node, "hinge")

    def support(
        self, node: Name, kind: str | Sequence[str] | None = None, **given: Unpack[SupportKeys]
    ) -> Self:
        """Supports a node: `kind` is "fixed", "pin", "roller" or directions such as ["ux", "phi"].

        hold: the same as `kind`.
        spring: stiffnesses by direction, as {"uy": "k"}.
        normal: the direction along which an inclined roller holds.
        lift_off: it can push, along +y or its normal, and cannot pull.
        """
        if kind is not None and "hold" in given:
            raise InputError(f"[supports] {node}: what it holds is given twice; keep one")
        if kind is not None and not given:
            return self._add("supports", node, kind)
        return self._add("supports", node, given if kind is None else {"hold": kind, **given})

    def load(self, **given: Unpack[LoadKeys]) -> Self:
        """Adds a load, as in `load(member="AB", qy="-q")`.

        node or member: what it acts on, one name or a list. case: the name of its load case.
        Fx, Fy, M; in space Fz, Mx, My, Mz: a force or couple. On a member, at is its position.
        qx, qy, qz (global), qt, qn (local), m: per length; a value, [first, last] or a polynomial.
        span: the loaded part, [from, to]. per: "projection" for a load per projected length.
        dT, dT_diff with alpha and depth: temperature. misfit: made too long by this much.
        qn_z, dT_diff_z, depth_z: in space, the same along local z.
        weight: per volume. prestress, eccentricity: a tendon; the latter may be [first, last].
        train: the axles' distances behind the first. patch: a moving qy, [from, to] behind it.
        live: it may be there or not, on each member; or "anywhere", on whatever parts do harm.
        ux, uy, uz, phi, phix, phiy, phiz: a settlement of the node's support.
        """
        loads, self._read = self._tables.get("loads", []), None
        self._tables["loads"] = loads if isinstance(loads, list) else [loads]
        self._tables["loads"].append(gathered(given, self._own))
        return self

    def find(self, **queries: str) -> Self:
        """Names results for documents and claims: `find(w="-uy(C)")`."""
        self._table("find").update(queries)
        return self

    def claims(self, **claims: Value) -> Self:
        """Adds your own answers, by the names under `find`, for `Solution.check` to mark."""
        self._table("claims").update(gathered(claims, self._own))
        return self

    def values(self, numbers: Mapping[Any, Any] | None = None, /, **more: Value) -> Self:
        """Numbers for symbols; a later one replaces an earlier."""
        given = {**self._table("values"), **gathered({**(numbers or {}), **more}, self._own)}
        with Place("[values]"):
            self._tables["values"] = {symbol_named(key): value for key, value in given.items()}
        return self

    def units(self, **units: Unpack[UnitKeys]) -> Self:
        """Sets the units of plain numbers: force and length, and if wanted temperature and
        deflection."""
        self._table("units").update(units)
        return self

    def options(self, **options: Unpack[SolveKeys]) -> Self:
        """The keys of [solve]: redundants, assume, factors, arithmetic, guard and symmetry."""
        with Place("[solve]"):
            merged = SOLVE.table(self._table("solve")) | SOLVE.table(gathered(options, self._own))
        self._tables["solve"] = merged
        return self

    def report(self, **keys: Unpack[ReportKeys]) -> Self:
        """Sets how documents are written.

        method: "table", "vereshchagin", "simpson", "integral", "castigliano" or "beam-equation".
        language: "en", "de", "ru" or "es".
        moments: the side on which they are drawn, "tension" or "compression".
        exact: exact forms in place of decimals, in a model of numbers.
        """
        with Place("[report]"):
            self._tables["report"] = REPORT.table(self._table("report")) | REPORT.table(keys)
        return self

    def copy(self) -> Self:
        """A model of its own, which can be added to without changing this one."""
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        other._own, other._tables = dict(self._own), gathered(self._tables, {})
        return other

    __copy__ = copy

    def _at_source(self) -> AbstractContextManager[None]:
        return Place(self._source) if self._source else nullcontext()

    @property
    def _structure(self) -> Structure:
        if self._read is None:
            with self._at_source():
                self._read = read_structure(self._tables, dict(self._own))
        return self._read

    def solve(self, **options: Unpack[SolveKeys]) -> Solution:
        """Solves the structure. The keywords are those of `options`, for this solution only."""
        structure = (self.copy().options(**options) if options else self)._structure
        with self._at_source():
            return Solution(structure)

    def holding_forces(self, displacements: Mapping[Any, Any]) -> HoldingForces:
        """The forces that hold nodes of a bar assembly at finite displacements."""
        structure, own = self._structure, dict(self._own)
        moved = keys.named(gathered(displacements, own))
        return HoldingForces(replace(structure, symbols=replace(structure.symbols, own=own)), moved)

    def sweep(
        self,
        table: FilePath | pd.DataFrame,
        *,
        documents: str | None = None,
        progress: bool = False,
        digits: int = 4,
        encoding: str | None = None,
        exercise: bool = False,
        **report: Unpack[ReportKeys],
    ) -> pd.DataFrame:
        """The results of [find] for each row of values: a CSV or xlsx file, or a DataFrame.

        `documents` is a pattern such as "out/{student}.pdf" for a worked solution of each row, to
        so many `digits`; with `exercise`, the problem alone. The other keywords are those of
        `report`. `encoding` is that of a file that is not Unicode.
        """
        from mohr.api.sweep import sweep

        return sweep(
            self.copy().report(**report),
            table,
            documents,
            progress,
            encoding,
            digits=digits,
            exercise=exercise,
        )

    def mark(
        self,
        table: FilePath | pd.DataFrame,
        *,
        feedback: str | None = None,
        tolerance: float | None = None,
        language: str | None = None,
        progress: bool = False,
        encoding: str | None = None,
    ) -> pd.DataFrame:
        """Marks a class. The `table` has a row for each student, with a column for each symbol that
        varies and for each answer. Each answer gets its verdict, its true value and its cause.

        `feedback` is a pattern such as "out/{student}.pdf". `tolerance`, `language` and `encoding`
        are as for `Solution.check`, and `progress` shows a bar.
        """
        from mohr.api.classes import mark_class

        return mark_class(self._structure, table, feedback, tolerance, language, progress, encoding)

    def save(self, path: FilePath) -> None:
        """As .toml or .json; it loads back equal."""
        ending = Path(path).suffix.lower()
        if ending not in (".toml", ".json"):
            raise InputError(
                f"{path}: a model is saved as .toml or .json; use one of these endings"
            )
        _ = self._structure  # a model that would not load is refused now, not later
        text = model_text(self._tables, ending == ".json")
        with Place(f"{path} would not load again"):
            if len(text.encode("utf-8", "replace")) > limits.FILE_BYTES:
                raise LimitError(f"it is past the limit of {limits.FILE_BYTES} bytes; split it")
            if Model.from_dict(files.parse_model(text, ending == ".json")) != self:
                raise InputError("a symbol's name reads as something else in a text; rename it")
        files.write_whole(path, text)

    def figure(self, ax: Axes | None = None, *, digits: int = 4) -> Figure:
        """The structure and its loads, on a new figure or your own axes. It need not be stable."""
        structure = self._structure
        return deferred.plotted(lambda room: deferred.model_drawn(structure, room, digits), ax)

    def _document(self, illustrated: bool) -> Document:
        return deferred.model_document(
            self._tables,
            (lambda: deferred.model_drawn(self._structure, None, 4)) if illustrated else None,
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        first, second = (
            replace(m._structure, claims=plain_data(m._structure.claims)) for m in (self, other)
        )
        return first == second

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        title, members = self._tables.get("title", ""), self._tables.get("members", ())
        return f"<Model {quoted(title)} of {len(members)} members>"


def load(path: FilePath, *, encoding: str | None = None) -> Model:
    """Reads a model file, TOML or JSON. `encoding` is that of a file that is not Unicode."""
    with Place(str(path)):
        text, guessed = files.decode(files.read_bytes(path), encoding)
        tables = files.parse_model(text, Path(path).suffix.lower() == ".json")
        try:
            if guessed:
                prose = ("title", "find")
                files.refuse_uncertain(
                    {k: v for k, v in tables.items() if TABLES.find(k) not in prose}
                )
            model = Model.from_dict(tables)
            if guessed and any(c.isalpha() and not c.isascii() for c in str(tables)):
                warnings.warn(
                    f"{path} is not UTF-8, so its title and names were read as Windows-1252; if "
                    "they look wrong, save it as UTF-8 or name its encoding (--encoding)",
                    MohrWarning,
                    stacklevel=2,
                )
        except RecursionError:
            raise LimitError("it has brackets nested too deeply; simplify it") from None
    model._source = str(path)
    return model
