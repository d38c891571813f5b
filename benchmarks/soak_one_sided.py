"""Holds cables, gaps and supports that lift off against all their states, each solved by itself."""

import math
import warnings
from contextlib import contextmanager

import numpy as np
import pandas as pd
from brute_force.states import States
from soak_case import Case
from soak_one_sided_models import Rigging
from soak_symbols import GIVEN, KEYS

import mohr

_LOADS = [KEYS[key][0] for key in ("live force", "dead force", "dead", "axle")]
_BOTH_SIGNS = [-30, -GIVEN, 0, 0.1, GIVEN, 30]


@contextmanager
def notes_of_play():
    notes = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield notes
    notes += [str(note.message) for note in caught if "Slack leaves play" in str(note.message)]


class OneSided(Case):
    Drawing = Rigging
    MODES = ("exact",) * 3 + ("float",) * 3 + ("values",) * 2 + ("open",) * 2 + ("scales",)

    def __init__(self, seed):
        super().__init__(seed)
        self._states = {}
        if self.chance.random() < 0.25:
            self._name_a_redundant()

    def _name_a_redundant(self):
        """One that may be released while all parts act, whether or not it acts in the end."""
        frame = self.frame(dict.fromkeys(self.symbols, GIVEN))
        links = {f"N({name})": link for name, link in frame.bars.items()}
        for node, (link, *others) in frame.supports.items():
            if not others and len(link.elongation) == 1:
                links[f"Ry({node})"] = link
        if names := [name for name, link in links.items() if frame.stands([link.force])]:
            self.tables["solve"] = {"redundants": [self.chance.choice(names)]}

    def states(self, row):
        key = tuple(row.items())
        if key not in self._states:
            self._states[key] = States(self.frame(row))
        return self._states[key]

    def note(self, fault, row):
        self.faults.append(fault + f" at {row}" * bool(row))

    def run(self):
        rows, solution = self.rows(), None
        model = mohr.Model.from_dict(self.written())
        try:
            with notes_of_play() as notes:
                solution = model.solve()
        except mohr.MechanismError as error:
            self.counts["mechanisms"] += 1
            if standing := [row for row in rows if len(self.states(row).valid)]:
                self.note(f"a state stands, but solve raises {error!r}"[:200], standing[0])
        except Exception as error:
            self.refused("solve", error)
        if solution:
            self.hold_solution(solution, notes, rows)
        if loads := [name for name in self.symbols if name in _LOADS and self.mode != "scales"]:
            self.hold_both_signs(solution, loads[0])

    def hold_solution(self, solution, notes, rows):
        if fallen := [row for row in rows if not len(self.states(row).valid)]:
            self.note("no state stands, but solve answers", fallen[0])
            return
        if notes and not any(self.states(row).has_play() for row in rows):
            self.faults.append(f"there is no play, but solve warns: {notes[0]}")
        data = solution.to_dict()
        acting = data.get("acting", {}) | data.get("touching", {})
        for row in rows:
            for name, acts in self.states(row).acting().items():
                self.counts["states of parts"] += 1
                if acting.get(name) != acts:
                    self.note(f"{name} is given as acting: {acting.get(name)}", row)
        for query in self.queries:
            try:
                with notes_of_play() as notes:
                    result = solution.find(str(query))
                    given_range = result.to_dict().get("range")
            except Exception as error:
                self.refused(query, error)
                continue
            for row in rows:
                self.hold_number(query, self.number(result, row), row)
            self.hold_play(query, notes, given_range, rows)

    def range_of(self, query, row):
        """The least and the largest value of all valid states, and the margin for rounding."""
        states = self.states(row)
        low, high = states.range_of(query.quantity, query.name)
        size = max((abs(end) for end in (low, high) if math.isfinite(end)), default=0)
        margin = self.margin(size, states.frame.usual_size(query.quantity))
        return low, high, margin + states.no_motion + np.finfo(float).eps

    def hold_number(self, query, found, row, how=""):
        low, high, margin = self.range_of(query, row)
        self.counts[how or "results of one-sided parts"] += 1
        if found is None or not low - margin <= found <= high + margin:
            right = f"{low:.10g}" + f" to {high:.10g}" * bool(high - low > margin)
            self.note(f"{how} {query} gives {found} for {right}".strip(), row)

    def hold_play(self, query, notes, given_range, rows):
        ranges = [self.range_of(query, row) for row in rows]
        has_play = any(high - low > margin for low, high, margin in ranges)
        low, high, margin = ranges[0]
        if has_play != bool(notes):
            self.faults.append(f"{query} is from {low:.10g} to {high:.10g}; warnings: {notes}")
        elif self.mode not in ("open", "scales") and (has_play or given_range):
            self.counts["ranges"] += 1
            ends = zip(given_range or [math.nan] * 2, (-math.inf, math.inf), strict=True)
            found = [endless if end is None else end for end, endless in ends]
            if not np.allclose(found, [low, high], rtol=0, atol=margin):
                self.faults.append(f"{query} has the range {given_range} for {low, high}")

    def hold_both_signs(self, solution, load):
        """When a load turns round, other parts act, or none can."""
        given = dict.fromkeys(self.symbols, GIVEN)
        rows = [given | {load: value} for value in self.chance.sample(_BOTH_SIGNS, 3)]
        table = pd.DataFrame(rows)
        query = self.chance.choice(self.queries)
        asking = mohr.Model.from_dict(self.written() | {"find": {"asked": str(query)}})
        ways = {"sweep": lambda: asking.sweep(table)["asked"]}
        if solution:
            ways["evaluate"] = lambda: solution.find(str(query)).evaluate(table)
        for how, way in ways.items():
            try:
                numbers = way()
            except Exception as error:
                self.faults.append(f"{how} of {query} over {rows} raises {error!r}"[:300])
                continue
            for row, found in zip(rows, numbers, strict=True):
                if len(self.states(row).valid):
                    self.hold_number(query, found, row, how)
                elif not pd.isna(found):
                    self.note(f"no state stands, but {how} of {query} gives {found}", row)
