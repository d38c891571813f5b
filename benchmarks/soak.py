"""The long random runs: `python benchmarks/soak.py [--pages | --structures] [COUNT] [FIRST SEED]`.

With --pages, each seed's worked solution is written in four formats and as JSON, and read back by
`tests/readback/`. With --structures, moving loads, cables, gaps and supports that lift off are held
against brute force; see `soak_structures.py`. Otherwise every question is held against solving
afresh.

Each seed gives a model in symbols and a few rows of values for it. The rows span many decades and
are awkward on purpose: places coincide, depths are equal, arches are flat, loads change sign. The
reference is the model with a row's numbers written in place of its symbols, which never passes
through a formula. The exit status is 1 if anything is found.
"""

import argparse
import multiprocessing
import pickle
import random
import re
import sys
import warnings
from collections import Counter
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import sympy as sp
from soak_models import FAMILIES
from soak_structures import soak_in_time

import mohr

REFUSED = mohr.MohrError


def written_in(value, row):
    """The model's tables with numbers in place of the symbols."""
    if isinstance(value, dict):
        return {key: written_in(item, row) for key, item in value.items()}
    if isinstance(value, list):
        return [written_in(item, row) for item in value]
    if not isinstance(value, str):
        return value

    def number(match):
        return f"({row[match[0]]!r}{' rad' * (match[0] == 'alpha')})"

    return re.sub(rf"\b({'|'.join(row)})\b(?!\()", number, value)


def attempt(question, *arguments, **keywords):
    try:
        return question(*arguments, **keywords)
    except REFUSED:
        return None


class Soak:
    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.family = FAMILIES[seed % len(FAMILIES)]
        self.tables, draw, self.unknowns = self.family(self.chance)
        self.rows = [draw() for _ in range(4)]
        self.model = mohr.Model.from_dict(self.tables)
        self.faults, self.counts = [], Counter()

    def solved_afresh(self, row):
        solution = mohr.Model.from_dict(written_in(self.tables, row)).solve(arithmetic="exact")
        return solution, {name: result.number for name, result in solution.results.items()}

    def hold(self, question, found, right, row, tolerance=1e-10):
        self.counts[question] += 1
        # A zero that rests on a quadrature comes out as that quadrature's error.
        if found is None or not abs(found - right) <= (tolerance * abs(right) or 1e-40):
            self.faults.append(f"{question} gives {found} for {right} at {row}")

    def hold_row(self, question, found, number):
        """`found` is the answers by name, or None for a refusal."""
        row, afresh = self.rows[number], self.afresh[number]
        if afresh is None:
            self.counts["refused rows"] += 1
            if found is not None:
                self.faults.append(f"{question} answers {found} where afresh refuses, at {row}")
            return
        for name, right in afresh[1].items():
            self.hold(question, found and found[name], right, f"{name}, {row}")

    def values(self):
        self.afresh = []
        for row in list(self.rows):
            try:
                self.afresh.append(self.solved_afresh(row))
            except mohr.LimitError:  # such numbers cannot be written in a model
                self.rows.remove(row)
            except REFUSED:
                self.afresh.append(None)
        for number, row in enumerate(self.rows):
            solution = attempt(self.model.copy().values(row).solve, arithmetic="exact")
            found = solution and attempt(
                lambda s=solution: {n: r.number for n, r in s.results.items()}
            )
            self.hold_row("values", found, number)
            if found and self.afresh[number] and not hasattr(self, "solution"):
                self.solution, self.row, self.numeric = solution, row, self.afresh[number][0]

    def sweep(self):
        found = self.model.sweep(pd.DataFrame(self.rows))
        for number, row in found.iterrows():
            self.hold_row("sweep", None if row["problem"] else row.to_dict(), number)

    def evaluate(self):
        solutions = [attempt(self.model.solve), getattr(self, "solution", None)]
        for results in filter(None, (s and attempt(lambda s=s: s.results) for s in solutions)):
            found = pd.DataFrame(
                {n: r.evaluate(pd.DataFrame(self.rows)) for n, r in results.items()}
            )
            for number, row in found.iterrows():
                self.hold_row("evaluate", None if row.isna().any() else row.to_dict(), number)

    def member(self):
        name = self.chance.choice(list(self.tables["members"]))
        pieces = self.numeric.find(f"N({name}, x)").pieces
        return name, float(pieces[-1].end)

    def curves(self):
        (member, length), quantity = self.member(), self.chance.choice(["uy", "M", "V", "phi"])
        places = [float(f"{length * share:.3g}") for share in (0, 0.25, 0.5, 0.9)]
        found = self.solution.find(f"{quantity}({member}, x)").evaluate({"x": np.array(places)})
        for x, value in zip(places, found, strict=True):
            right = self.numeric.find(f"{quantity}({member}, {x!r})").number
            self.hold("curve", value, right, f"{quantity}({member}, {x}), {self.row}")

    def largest(self):
        (member, length), quantity = self.member(), self.chance.choice(["uy", "M", "V"])
        where, peak = f"{quantity} of {member}, {self.row}", self.solution.largest(quantity, member)
        self.hold(
            "largest", peak.number, self.numeric.largest(quantity, member).number, where, 1e-9
        )
        for share in (0, 0.31, 0.5, 0.77):
            size = abs(self.numeric.find(f"{quantity}({member}, {length * share:.6g})").number)
            self.hold("largest", max(size, abs(peak.number)), abs(peak.number), where)
        # A formula in open symbols claims to hold for all positive values.
        general = attempt(lambda: self.model.solve().largest(quantity, member))
        for row, afresh in zip(self.rows, self.afresh, strict=True) if general else ():
            if afresh and min(row.values()) > 0 and len(set(row.values())) == len(row):
                exact = {name: sp.Rational(repr(value)) for name, value in row.items()}
                size = abs(float(general.value.subs(exact).evalf(20, maxn=2000)))
                right = abs(afresh[0].largest(quantity, member).number)
                self.hold("largest, open", size, right, f"{quantity} of {member}, {row}", 1e-9)

    def influence(self):
        (member, length), name = self.member(), self.chance.choice(list(self.tables["find"]))
        if self.tables["members"][member].get("kind") or name == "U":
            return
        x = float(f"{length * 0.43:.3g}")
        loaded = self.tables | {"loads": [{"member": member, "at": x, "Fy": -1}]}
        right = (
            mohr.Model.from_dict(written_in(loaded, self.row))
            .solve(arithmetic="exact")
            .find(name)
            .number
        )
        line = self.solution.influence_line(name, member)
        exact = {key: sp.Rational(repr(value)) for key, value in (self.row | {"x": x}).items()}
        for formula in line.at(member, x), line.formulas[member]:
            value = formula.subs(exact).evalf(20, maxn=2000)
            if value.is_finite and not formula.has(sp.Float, sp.Integral) and abs(value) > 1e-200:
                self.hold("influence line", float(value), right, f"{name} at {x}, {self.row}")

    def inverse(self):
        """The value that gave a result must be among the roots, and every root must give it."""
        unknown, name = self.chance.choice(self.unknowns), self.chance.choice(["w", "R"])
        target, own = self.numeric.find(name).number, self.row[unknown]
        exact = self.numeric.find(name).value
        try:
            roots = self.solution.solve_for(unknown, name, exact if exact.is_Rational else target)
        except mohr.InputError as error:
            roots = []
            if re.search("does not depend|every", str(error)):
                return
        known = {key: sp.Rational(repr(v)) for key, v in self.row.items() if key != unknown}
        numbers = [float(root.subs(known)) for root in roots]
        where = f"{unknown} for {name}, {self.row}"
        for number in numbers:
            found = []
            for factor in (1, 1 + 1e-12, 1 - 1e-12):  # a root at a jump is rounded to either side
                with suppress(mohr.InputError, mohr.MechanismError):
                    found.append(self.solved_afresh(self.row | {unknown: number * factor})[1][name])
            inside = found and min(found) <= target <= max(found)
            nearest = target if inside else min(found, key=lambda v: abs(v - target), default=None)
            self.hold("solve_for", nearest, target, f"{number}: {where}", 1e-7)
        # Where the result hardly moves, a rounded target may have no root at all.
        near = [attempt(self.solved_afresh, self.row | {unknown: own * f}) for f in (0.999, 1.001)]
        moves = (
            all(near)
            and (near[0][1][name] - target) * (near[1][1][name] - target) < -1e-16 * target**2
        )
        if own and (exact.is_Rational or moves):
            self.hold(
                "solve_for",
                min(numbers, key=lambda r: abs(r - own), default=None),
                own,
                where,
                1e-6,
            )

    def theorems(self):
        right = self.numeric.find("w").number
        self.hold("castigliano", self.solution.castigliano("w").number, right, self.row)
        copied = pickle.loads(pickle.dumps(self.solution))
        self.hold("pickle", copied.find("w").number, right, self.row)

    def run(self):
        questions = [self.values, self.sweep, self.evaluate]
        further = [self.curves, self.largest, self.theorems]
        further += [self.influence, self.inverse] if self.unknowns else []  # not with cables
        for question in questions + self.chance.sample(further, 2):
            try:
                if question in questions or hasattr(self, "solution"):
                    with suppress(mohr.LimitError):
                        question()
            except Exception as error:
                self.faults.append(f"{question.__name__} raises {error!r}"[:300])
        return self.faults


def soak(seed):
    """What was found for one seed, and how many numbers of each question were compared."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", mohr.MohrWarning)
        one = Soak(seed)
        return [f"seed {seed}, {one.family.__name__}: {fault}" for fault in one.run()], one.counts


def read_back(seed):
    """What was found on one seed's pages, and how many lines of each kind were verified."""
    from readback_run import run_seed

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", mohr.MohrWarning)
            outcome = run_seed(seed)
    except Exception as error:
        return [f"seed {seed} raises {error!r}"[:300]], Counter()
    faults = [f"seed {seed}, {outcome.method}: {fault}" for fault in outcome.faults()]
    return faults, outcome.counts() + Counter([f"by {outcome.method}", f"in {outcome.language}"])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", dest="run", action="store_const", const=read_back, default=soak)
    parser.add_argument("--structures", dest="run", action="store_const", const=soak_in_time)
    parser.add_argument("count", type=int, nargs="?", default=5000)
    parser.add_argument("first", type=int, nargs="?", default=0)
    options = parser.parse_args()
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    seeds = range(options.first, options.first + options.count)
    compared, found = Counter(), 0
    with multiprocessing.Pool(maxtasksperchild=50) as pool:
        for faults, counts in pool.imap_unordered(options.run, seeds):
            compared += counts
            found += bool(faults)
            for fault in faults[:2]:
                print(fault, flush=True)
    print(f"{options.count} models, {found} with a fault. Compared: {dict(compared)}")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
