"""Small models and comparisons that the tests share. Expected values are read by SymPy itself."""

import html
import json
import os
import re
import shutil
import subprocess
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest
import sympy as sp

import mohr

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
FUNCTIONS = {"sqrt", "sin", "cos", "tan", "atan", "log", "exp", "pi", "Piecewise", "True"}
# They keep x < a < b < l, and angles acute.
SAMPLES = {"x": "3/7", "a": "13/10", "b": "11/5", "l": "40/7", "alpha": "3/5", "beta": "4/5"}


def exact(text):
    names = set(re.findall(r"[A-Za-z_]\w*", str(text))) - FUNCTIONS
    return sp.sympify(str(text), {name: sp.Symbol(name) for name in names}, rational=True)


def at_samples(expression):
    values = {
        s: sp.Rational(SAMPLES.get(s.name) or f"{100 + sum(map(ord, s.name)) * 37 % 211}/97")
        for s in expression.free_symbols
    }
    return sp.N(expression.subs(values), 40)


def assert_equal(found, expected, tolerance=1e-30):
    got, wanted = at_samples(sp.sympify(found)), at_samples(exact(expected))
    assert abs(got - wanted) <= tolerance * (abs(wanted) or 1), f"{found} is not {expected}"


def assert_finds(solution, query, expected, tolerance=1e-30):
    """The closed form, and every route that applies."""
    result = solution.find(query)
    assert_equal(result.value, expected, tolerance)
    assert result.cross_check()


def refused(*words, kind=mohr.MohrError):
    return pytest.raises(kind, match="(?s)" + "".join(f"(?=.*{re.escape(w)})" for w in words))


def chain(*points, **defaults):
    """Nodes A, B, C... joined in turn; a single value is a point on the x axis."""
    model = mohr.Model(**({} if {"E", "kind"} & set(defaults) else {"EI": "EI"}) | defaults)
    names = [chr(ord("A") + n) for n in range(len(points))]
    for name, point in zip(names, points, strict=True):
        model.node(name, *(point if isinstance(point, tuple) else (point, 0)))
    for first, second in pairwise(names):
        model.member(first + second, first, second)
    return model


def simple(length="l", **defaults):
    return chain(0, length, **defaults).support("A", "pin").support("B", "roller")


def cantilever(length="l", **defaults):
    return chain(0, length, **defaults).support("A", "fixed")


def propped(length="l", **defaults):
    return cantilever(length, **defaults).support("B", "roller")


def continuous(lengths, **defaults):
    places = ["+".join(map(str, [0, *lengths[:n]])) for n in range(len(lengths) + 1)]
    model = mohr.Model(**{"EI": "EI"} | defaults)
    for n, place in enumerate(places):
        model.node(f"n{n}", place, 0).support(f"n{n}", "roller" if n else "pin")
    for n in range(len(lengths)):
        model.member(f"m{n}", f"n{n}", f"n{n + 1}")
    return model


def fan(load="-F", **points):
    """Bars from a loaded pin O to supports."""
    model = mohr.Model(kind="bar", EA="EA").node("O", 0, 0)
    for name, point in points.items():
        model.node(name, *point).member(f"O{name}", "O", name).support(name, "pin")
    return model.load(node="O", Fy=load)


def arc(first, second, turn="cw", centre=(0, 0), **defaults):
    model = mohr.Model(**{"EI": "EI"} | defaults).node("A", *first).node("B", *second)
    return model.member("AB", "A", "B", centre=centre, turn=turn)


def example(name):
    return mohr.load(EXAMPLES / f"{name}.toml")


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def needs(*programs):
    """Skips a test without them, except in CI, which installs them."""
    missing = not all(map(shutil.which, programs)) and not os.environ.get("CI")
    return pytest.mark.skipif(missing, reason=f"needs {' and '.join(programs)}")


def in_browser(page, script, folder):
    """What a JavaScript expression gives, once Chromium has laid the page out."""
    probe = f"document.body.textContent = JSON.stringify({script})"
    probe = (
        f'<script>addEventListener("load", () => document.fonts.ready.then(() => {probe}))</script>'
    )
    (folder / "probed.html").write_text(page + probe, "utf-8")
    flags = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"]
    flags += ["--disable-component-update", "--disable-sync", f"--user-data-dir={folder / 'user'}"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    flags += ["--virtual-time-budget=3000", "--dump-dom", (folder / "probed.html").as_uri()]
    dom = subprocess.run(["chromium", *flags], capture_output=True, timeout=90).stdout.decode()
    return json.loads(html.unescape(re.search("(?s)<body>(.*)</body>", dom)[1]))
