"""What people wait for: handouts, a class's marks, long documents and extremes.

Each part gives its work, its time, what that is divided by, and the target for the ratio.
"""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from problems import frame
from sympy.core.cache import clear_cache

import mohr

HERE = Path(__file__).parent
PORTAL = HERE.parent / "examples" / "portal.toml"


def seconds(work, turns=3):
    found = []
    for _ in range(turns):
        clear_cache()
        began = time.perf_counter()
        work()
        found.append(time.perf_counter() - began)
    return min(found)


def process(*words):
    began = time.perf_counter()
    status = subprocess.run(
        [sys.executable, *map(str, words)], stdout=subprocess.DEVNULL
    ).returncode
    assert status in (0, 1), words
    return time.perf_counter() - began


def peak(*words):
    """In MB, of a process or its largest worker. A small parent starts it, lest ours be counted."""
    script = (
        "import resource, subprocess, sys\n"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL)\n"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    began = time.perf_counter()
    found = subprocess.check_output(
        [sys.executable, "-c", script, sys.executable, *map(str, words)]
    )
    return time.perf_counter() - began, int(found) / 1024


def students(path, count, answers=False):
    """With answers, a third of the class is right, a third has slipped, and a third is lost."""
    chance, lines = random.Random(1), ["student,a,h,q,EI" + ",H,sway" * answers]
    for number in range(count):
        a, h, q, stiffness = (chance.randrange(30, 90) / scale for scale in (10, 10, 4, 0.005))
        below = 3 * a * a + 26 * a * h + 15 * h * h
        true = (
            -q * a**3 * (a + 9 * h) / (4 * h * below),
            q * a**3 * h * h * (a + 3 * h) / (24 * stiffness * below),
        )
        factor = (1, chance.choice([-1, 2, 0.5]), chance.uniform(0.5, 2))[number % 3]
        lines.append(
            f"s{number},{a},{h},{q},{stiffness:g}"
            + "".join(f",{factor * v:.4g}" for v in true) * answers
        )
    path.write_text("\n".join(lines))
    return path


def classes(folder):
    start_up = min(process("-c", "import sympy") for _ in range(5))
    peaks = []
    for count in (50, 300):
        table = students(folder / "values.csv", count)
        spent, most = peak(
            "-m", "mohr", "sweep", PORTAL, table, "--documents", folder / "{student}.pdf"
        )
        peaks.append(most)
    yield "300 PDFs of portal.toml, for each", spent / 300, "import sympy", start_up, 0.6
    yield "  peak MB", peaks[1], "for 50", peaks[0], 1.2
    spent = process("-m", "mohr", "sweep", PORTAL, table, "--documents", folder / "{student}.html")
    yield "300 HTML pages of it, for each", spent / 300, "import sympy", start_up, 0.5
    portal = mohr.load(PORTAL)
    spent = seconds(lambda: portal.solve().save(folder / "a.html"))
    yield "its HTML in symbols, on one core", spent, "import sympy", start_up, 0.5
    spent = process(
        "-m", "mohr", "check", PORTAL, "--class", students(folder / "class.csv", 300, True)
    )
    yield "marking 300 students", spent, "import sympy", start_up, 30


def two_storeys():
    built, model = frame(1, 2), mohr.Model(EI="EI")
    for name, (x, y) in built.nodes.items():
        model.node(name, f"{x // 6}*l", f"{y // 4}*h")
    for number, (first, second, loaded) in enumerate(built.members):
        model.member(f"m{number}", first, second)
        if loaded:
            model.load(member=f"m{number}", qy="-q")
    for node in built.feet:
        model.support(node, "fixed")
    return model.load(node=built.pushed, Fx="H").find(sway=f"ux({built.top})")


def long_documents(folder):
    models = two_storeys(), mohr.load(PORTAL)
    ours, portal = (seconds(lambda m=model: m.solve().save(folder / "a.pdf")) for model in models)
    yield "PDF of two symbolic storeys", ours, "the portal's", portal, 2
    arcs = mohr.load(HERE / "arcs.toml")
    yield (
        "JSON of a frame with arcs",
        seconds(lambda: arcs.solve().to_dict()),
        "its solving",
        seconds(arcs.solve),
        2,
    )


def extremes(_):
    def largest(count):
        model = mohr.Model(EI=1000).node("A", 0, 0).node("B", 10, 0).member("AB", "A", "B")
        model.support("A", "fixed").support("B", "roller")
        for n in range(count):
            model.load(member="AB", at=f"{10 * (2 * n + 1)}/{2 * count}", Fy=-1 - n % 3)
        solution = model.solve()
        return seconds(lambda: solution.largest("uy"))

    few, many = largest(200), largest(2000)
    yield 'largest("uy"), 2,000 point loads', many, "200 loads", few, 15


def parts():
    with tempfile.TemporaryDirectory() as folder:
        for part in (extremes, long_documents, classes):
            yield from part(Path(folder))
