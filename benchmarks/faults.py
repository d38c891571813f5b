"""Plants faults in a copy of the source, one at a time, and counts those that fail a test.

    python benchmarks/faults.py COUNT SEED [--held-back] [--under PATH ...]
                                           [--patience SECONDS] [--keep FOLDER]

The faults are drawn evenly from the places where `fault_kinds.py` can plant one. A tenth of them is
held back: measure on those, and write tests for survivors among the others. The tests that run the
faulty line go first, so most faults are caught in seconds; one survives only if the whole suite
passes. It needs `pytest-cov`, and a system that can fork.
"""

import argparse
import importlib
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from itertools import chain, zip_longest
from pathlib import Path

import coverage
import pytest
from fault_kinds import faults_in

ROOT = Path(__file__).parents[1]
LEFT_OUT = ("mohr/marking/",)  # benchmarks/diagnosis.py measures it by its verdicts
LIBRARIES = ("sympy", "pandas", "scipy.optimize", "scipy.sparse.linalg", "matplotlib.figure")
HANGS = 20  # a test hangs if it takes this many times as long as it did, and as many seconds more
TIMES = "times.jsonl"
LATEST = Path("latest test.txt")


def pytest_runtest_logreport(report):
    """As a plugin of the first, faultless run: notes how long each test takes."""
    if report.when == "call" and "PYTEST_XDIST_WORKER" not in os.environ:
        with open(TIMES, "a", encoding="utf-8") as file:
            print(json.dumps([report.nodeid, report.duration]), file=file)


def prepare(folder):
    """Copies the project, and learns which tests run which lines."""
    files = subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines()
    for file in files:
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / file, folder / file)
    options = ["-p", "faults", "--cov=mohr", "--cov-context=test", "--cov-report="]
    paths = os.pathsep.join([str(folder), str(folder / "benchmarks")])
    environment = os.environ | {"PYTHONPATH": paths}
    subprocess.run(
        [sys.executable, "-m", "pytest", *options], cwd=folder, env=environment, check=True
    )


class Suite:
    """The tests of the copy in the current folder."""

    def __init__(self):
        lines = Path(TIMES).read_text(encoding="utf-8").splitlines()
        self.seconds = dict(map(json.loads, lines))
        self.covered = coverage.CoverageData()
        self.covered.read()

    def _mixed(self, tests):
        """Quick ones first, and each test function's cases spread out among the others'."""
        by_function = defaultdict(list)
        for test in sorted(tests & self.seconds.keys(), key=self.seconds.get):
            by_function[test.partition("[")[0]].append(test)
        return [test for test in chain(*zip_longest(*by_function.values())) if test]

    def rounds(self, fault):
        """The tests that run the faulty line, the others that run its file, and all the rest."""
        [file] = (name for name in self.covered.measured_files() if name.endswith(f"/{fault.path}"))
        of_line = set()
        of_file = set()
        for line, contexts in self.covered.contexts_by_lineno(file).items():
            tests = {context.rpartition("|")[0] for context in contexts}
            of_file |= tests
            if fault.node.lineno <= line <= fault.node.end_lineno:
                of_line |= tests
        groups = of_line, of_file - of_line, self.seconds.keys() - of_file
        return [self._mixed(group) for group in groups]


class Run:
    """A pytest plugin that runs the given tests in their order, and ends one that hangs."""

    def __init__(self, tests, seconds, patience):
        self.tests = tests
        self.seconds = seconds
        self.patience = patience

    def pytest_collection_modifyitems(self, items):
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[test] for test in self.tests if test in by_name]

    def pytest_runtest_setup(self, item):
        if time.process_time() > self.patience:
            pytest.exit("out of patience", returncode=0)
        LATEST.write_text(item.nodeid, encoding="utf-8")
        signal.setitimer(signal.ITIMER_PROF, HANGS * (self.seconds[item.nodeid] + 1))

    def fails(self):
        """In a process of its own, which imports the faulty source afresh."""
        LATEST.write_text("the import", encoding="utf-8")
        if child := os.fork():
            return os.waitpid(child, 0)[1] != 0
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
            os.dup2(nowhere.fileno(), 2)
        files = sorted({test.partition("::")[0] for test in self.tests})
        options = ["-x", "-n0", "--tb=no", "-p", "no:cacheprovider", "-p", "no:cov"]
        os._exit(pytest.main([*options, *files], plugins=[self]))


def is_caught(fault, suite, patience):
    """Whether a test fails. With `patience`, only the nearest tests are run, and for so long."""
    rounds = [tests for tests in suite.rounds(fault) if tests]
    if patience:
        rounds = rounds[:1]
    source = fault.path.read_text(encoding="utf-8")
    fault.path.write_text(fault.planted_in(source), encoding="utf-8")
    try:
        return any(Run(tests, suite.seconds, patience or float("inf")).fails() for tests in rounds)
    finally:
        fault.path.write_text(source, encoding="utf-8")


def drawn(count, seed, under, held_back):
    files = (str(path) for path in sorted(Path("mohr").rglob("*.py")))
    wanted = (file for file in files if file.startswith(under) and not file.startswith(LEFT_OUT))
    faults = [fault for file in wanted for fault in faults_in(Path(), Path(file))]
    faults = [fault for fault in faults if fault.is_held_back == held_back]
    print(f"{count} of {len(faults)} faults, by seed {seed}", flush=True)
    return random.Random(seed).sample(faults, min(count, len(faults)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("seed", type=int)
    parser.add_argument("--held-back", action="store_true", help="draw those kept for measuring")
    parser.add_argument("--under", nargs="+", default=["mohr"], help="where to plant them")
    parser.add_argument("--patience", type=float, help="a quick look: seconds for each fault")
    parser.add_argument("--keep", type=Path, help="a folder for the copy, which later runs reuse")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.keep or Path(scratch)).resolve()
        if not (folder / TIMES).exists():
            prepare(folder)
        os.chdir(folder)
        sys.path.insert(0, str(folder))
        os.environ["PYTHONPATH"] = str(folder)
        # Python would take a cached module for a changed one of the same size and second.
        os.environ["PYTHONDONTWRITEBYTECODE"] = "1"
        sys.dont_write_bytecode = True
        for library in LIBRARIES:
            importlib.import_module(library)
        suite = Suite()
        caught = 0
        under = tuple(arguments.under)
        for fault in drawn(arguments.count, arguments.seed, under, arguments.held_back):
            if is_caught(fault, suite, arguments.patience):
                caught += 1
                print(f"caught {fault}  by {LATEST.read_text(encoding='utf-8')[:100]}", flush=True)
            else:
                print(f"SURVIVES {fault}", flush=True)
    print(f"{caught} of {arguments.count} fail a test")


if __name__ == "__main__":
    main()
