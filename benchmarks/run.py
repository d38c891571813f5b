"""Times mohr beside its peers: `python benchmarks/run.py`, after `pip install ".[bench]"`.

Each time is the best of several turns that alternate between the programs, with SymPy's cache
cleared before each. Memory is the peak that tracemalloc sees in one more turn. The exit status
is 1 if answers disagree; a missed target is only reported. Name parts, such as `frames` or
`waiting`, to run only those. OpenSeesPy needs Debian's libblas3 and liblapack3.
"""

import gc
import os
import platform
import subprocess
import sys
import time
import tracemalloc
from functools import partial
from pathlib import Path

import documents
import numpy as np
import pandas as pd
import solvers
import sympy as sp
from problems import frame, spans
from sympy.core.cache import clear_cache

import mohr

PORTAL = Path(__file__).parents[1] / "examples" / "portal.toml"
LINE = "{:<38} {:<13} {:>8} {:>8} {:>6} {:>6} {:>7} {:>7}  {}"
disagreements = []


def race(programs, turns):
    """Each program's best time and its answer. The first turn pays for imports, and is dropped."""
    times, answers = {name: [] for name in programs}, {}
    for _ in range(turns + 1):
        for name, program in programs.items():
            clear_cache()
            gc.collect()
            began = time.perf_counter()
            answers[name] = program()
            times[name].append(time.perf_counter() - began)
    return {name: min(found[1:]) for name, found in times.items()}, answers


def megabytes(program):
    clear_cache()
    tracemalloc.start()
    program()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def compare(work, ours, peers, target, agree, turns=5, memory=True):
    times, answers = race({"mohr": ours, **peers}, turns)
    peer = min(peers, key=times.get)
    ratio = times["mohr"] / times[peer]
    verdict = "" if not target else "met" if ratio <= target else "MISSED"
    if not all(agree(answers["mohr"], answers[name]) for name in peers):
        disagreements.append(work)
        verdict = f"DISAGREE {answers}"
    peaks = [f"{megabytes(p):.1f}" if memory else "" for p in (ours, peers[peer])]
    seconds = [f"{times[name]:.4f}" for name in ("mohr", peer)]
    print(LINE.format(work, peer, *seconds, f"{ratio:.3g}", target, *peaks, verdict), flush=True)
    return peaks


def same_formula(ours, theirs):
    plain = theirs.xreplace({s: sp.Symbol(s.name) for s in theirs.free_symbols})
    return sp.cancel(ours - plain) == 0


def close(ours, theirs, expected=None):
    # anaStruct keeps its coordinates in single precision.
    return all(np.allclose(ours, other, 2e-6, 0) for other in (theirs, expected or theirs))


def beams():
    cases = [(1, (1,), 0.033), (10, (1,), 0.025), (30, (1,), 0.02), (10, (1, 3, 2), "")]
    for count, pattern, target in cases:
        places = spans(count, pattern)
        work = f"symbolic beam, {count} {'un' * (len(pattern) > 1)}equal span{'s' * (count > 1)}"
        peers = {"SymPy Beam": partial(solvers.sympy_beam, places)}
        compare(work, partial(solvers.mohr_beam, places), peers, target, same_formula)


def frames():
    cases = [
        ("frame 5 x 10, float", frame(5, 10), "float", 0.33, 0.01681938),
        ("frame 10 x 30, float", frame(10, 30), "float", 0.25, 0.08168333),
        (
            "gabled 5 x 10, unequal bays, float",
            frame(5, 10, (6, 4.5, 7.25), True),
            "float",
            1,
            None,
        ),
        ("frame 5 x 10, exact", frame(5, 10), "exact", 1.5, 0.01681938),
    ]
    for work, built, arithmetic, target, sway in cases:
        peers = {
            "anaStruct": partial(solvers.anastruct_frame, built),
            "PyNite": partial(solvers.pynite_frame, built),
        }
        ours = partial(solvers.mohr_frame, built, arithmetic)
        compare(work, ours, peers, target, partial(close, expected=sway))
        if sway and arithmetic == "float":
            bare = {"anaStruct": partial(solvers.anastruct_frame, built, bare=True)}
            compare("  against its bare mode", ours, bare, "", close)
            compiled = {"OpenSeesPy": partial(solvers.opensees_frame, built)}
            compare("  against a compiled program", ours, compiled, "", close)


def trains():
    """Stepping misses the peak, so it may only come out a little lower."""
    cases = [
        (
            "41 axles on one span",
            [40],
            [1.5, 1.5, 1.8, 2.7] * 10,
            [120, *[200, 200, 180, 160] * 10],
        ),
        ("12 axles on five spans", [20, 25, 30, 25, 20], [1.4, 3.6] * 5 + [1.2], [90, 130] * 6),
    ]
    for work, *train in cases:
        ours, peers = (
            partial(solvers.mohr_train, *train),
            {"PyCBA": partial(solvers.pycba_train, *train)},
        )
        compare(
            work, ours, peers, 0.2, lambda exact, stepped: stepped - 1e-6 <= exact <= 1.02 * stepped
        )


def cables():
    """By statics the lowest cable takes all the wind: 20 × 5/4."""
    ours, bars = (partial(solvers.mohr_tower, 20, kind) for kind in ("cable", "bar"))
    compare("tower of 40 cables", ours, {"40 bars": bars}, "", lambda force, _: force == 25)


def growth():
    short, long = (partial(solvers.mohr_beam, spans(count), True) for count in (100, 1000))
    # Far from the other end, the first span of a long beam does not feel how long it is.
    peaks = compare(
        "1000 spans, float", long, {"100 spans": short}, 13, lambda a, b: abs(a / b - 1) < 1e-9
    )
    ratio = float(peaks[0]) / float(peaks[1])
    print(
        LINE.format(
            "  the same, memory",
            "100 spans",
            "",
            "",
            f"{ratio:.2f}",
            15,
            "",
            "",
            "met" if ratio <= 15 else "MISSED",
        )
    )


def whole_process():
    def run(*words):
        return subprocess.run([sys.executable, *words], capture_output=True, check=True).stdout

    ours, peers = (
        partial(run, "-m", "mohr", "solve", PORTAL),
        {"import sympy": partial(run, "-c", "import sympy")},
    )
    compare(
        "mohr solve portal.toml, whole process",
        ours,
        peers,
        2,
        lambda out, _: b"sway =" in out,
        9,
        False,
    )


def arrays():
    chance = np.random.default_rng(1)
    columns = {name: chance.uniform(1, 9, 1_000_000) for name in ("a", "h", "q", "EI")}
    a, h, q, stiffness = columns.values()

    def by_hand():
        return (
            q * a**3 * h**2 * (a + 3 * h) / (24 * stiffness * (3 * a**2 + 26 * a * h + 15 * h**2))
        )

    for kind, values in (("arrays", columns), ("DataFrame", pd.DataFrame(columns))):

        def ours(values=values):
            return mohr.load(PORTAL).solve().find("sway").evaluate(values)

        compare(f"a million sets of values, {kind}", ours, {"NumPy": by_hand}, 2, close)


def resident_memory():
    """tracemalloc misses what SuperLU and FLINT allocate, so the largest frame gets a process."""
    script = (
        "import problems, solvers; solvers.mohr_frame(problems.frame(10, 30)); "
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    if sys.platform == "linux":
        found = subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parent)
        print(
            f"\nframe 10 x 30: the whole process peaks at {int(found) / 1024:.0f} MB (target 500)"
        )


def waiting():
    for work, ours, peer, theirs, target in documents.parts():
        ratio = ours / theirs
        print(
            LINE.format(
                work,
                peer,
                f"{ours:.4g}",
                f"{theirs:.4g}",
                f"{ratio:.3g}",
                target,
                "",
                "",
                "met" if ratio <= target else "MISSED",
            ),
            flush=True,
        )


if __name__ == "__main__":
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print(
        LINE.format("work", "peer", "mohr s", "peer s", "ratio", "target", "mohr MB", "peer MB", "")
    )
    for part in (
        beams,
        frames,
        trains,
        cables,
        growth,
        whole_process,
        arrays,
        waiting,
        resident_memory,
    ):
        if part.__name__ in (sys.argv[1:] or [part.__name__]):
            part()
    sys.exit(1 if disagreements else 0)
