"""How often `mohr check` names a mistake, blames the wrong thing, or calls right work wrong.

python benchmarks/diagnosis.py [PROBLEMS OF EACH KIND] [--misses]
"""

import random
import sys
import time
from collections import Counter, defaultdict
from itertools import product

from hand_work import PROBLEMS, Student, kinds_of

# The digits that are carried along, and those of the answer.
HABITS = {
    "calculator, 4 digits": (None, 4),
    "calculator, 3 digits": (None, 3),
    "3 digits all along": (3, 3),
}
RIGHT = 10  # times as many problems are worked rightly, since that is quick to check
RANDOM = 6  # wrong numbers for each problem, spread and count of digits


def typed(value, digits, unit):
    return f"{value:.{digits - 1}e} {unit}"


def tally(count, show_misses=False):
    tallies, slowest = defaultdict(Counter), 0

    def judged(solution, claim):
        nonlocal slowest
        start = time.perf_counter()
        found = solution.check({"asked": claim}).claims["asked"]
        slowest = max(slowest, time.perf_counter() - start)
        return found

    for seed, problem in product(range(count), PROBLEMS):
        chance = random.Random(f"{problem.__name__} {seed}")
        model, work = problem(chance)
        solution, (true, unit) = model.solve(), work(careful := Student())
        assert judged(solution, typed(true, 12, unit)).verdict != "wrong", problem
        for mistake in careful.met:
            for habit, (carried, digits) in HABITS.items():
                value = work(Student(mistake, carried))[0]
                if abs(value / true - 1) < 1e-3 or not value:
                    continue  # it makes no difference here
                found = judged(solution, typed(value, digits, unit))
                kinds = [cause.kind for cause in found.causes]
                outcome = (
                    "named"
                    if set(kinds) & set(kinds_of(mistake))
                    else "wrong cause alone"
                    if len(kinds) == 1
                    else "wrong causes"
                    if kinds
                    else "no cause"
                    if found.verdict == "wrong"
                    else "taken for rounding"
                )
                tallies[habit][outcome] += 1
                tallies["all mistakes"][outcome] += 1
                if show_misses and outcome != "named":
                    print(
                        problem.__name__,
                        seed,
                        mistake,
                        habit,
                        outcome,
                        f"{value / true:.4f}",
                        [c.text for c in found.causes][:2],
                    )
        for spread, digits in ((s, d) for s in (2, 10) for d in (3, 4) for _ in range(RANDOM)):
            found = judged(solution, typed(true * spread ** chance.uniform(-1, 1), digits, unit))
            tallies["random numbers"][bool(found.causes)] += 1
    for seed, problem in product(range(RIGHT * count), PROBLEMS):
        model, work = problem(random.Random(f"right {problem.__name__} {seed}"))
        solution = model.solve()
        for student in (Student(digits=3), Student(digits=3, cuts=True), Student(digits=4)):
            value, unit = work(student)
            found = judged(solution, typed(student.writes(value), student.digits, unit))
            tallies["right work"][found.verdict == "wrong"] += 1
    return tallies, slowest


def main(words):
    tallies, slowest = tally(int(next(filter(str.isdigit, words), 8)), "--misses" in words)
    for name in (*HABITS, "all mistakes"):
        total = tallies[name].total()
        print(
            f"{name} ({total}):",
            ", ".join(f"{what} {100 * n / total:.1f} %" for what, n in tallies[name].most_common()),
        )
    for name, what in (("right work", "called wrong"), ("random numbers", "given a cause")):
        counts = tallies[name]
        print(f"{name} ({counts.total()}): {what} {100 * counts[True] / counts.total():.1f} %")
    print(f"slowest check: {slowest:.2f} s")


if __name__ == "__main__":
    main(sys.argv[1:])
