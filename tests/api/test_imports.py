"""How the modules depend on each other. `lint-imports` holds the order of the rooms."""

import ast
import subprocess
import sys
from functools import cache
from graphlib import TopologicalSorter

import pytest
from helpers import EXAMPLES, ROOT

HEAVY = {
    *("numpy", "pandas", "scipy", "matplotlib", "pint", "openpyxl", "typst", "fontTools"),
    *("loky", "multiprocessing", "tqdm", "polib", "tomli_w"),
}
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text("utf-8")
    )
    for path in (ROOT / "mohr").rglob("*.py")
}


def imported(nodes):
    """The modules of mohr, and the other packages, that these statements import."""
    found = set()
    for node in nodes:
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in TREES else node.module for name in names}
    return {name if name in TREES else name.partition(".")[0] for name in found}


@cache
def is_heavy(module):
    """Whether importing it loads a heavy library."""
    if module not in TREES:
        return module in HEAVY
    return any(map(is_heavy, imported(TREES[module].body)))


def test_there_is_no_circle_of_imports():
    """Those for the type checker and those inside functions count too."""
    graph = {module: imported(ast.walk(tree)) & TREES.keys() for module, tree in TREES.items()}
    assert set(TopologicalSorter(graph).static_order()) == TREES.keys()


def test_an_import_inside_a_function_defers_a_heavy_library():
    light = set()
    for module, tree in TREES.items():
        for function in ast.walk(tree):
            if isinstance(function, ast.FunctionDef):
                light |= {(module, n) for n in imported(ast.walk(function)) if not is_heavy(n)}
    assert light == {("mohr.cli", "mohr.cli.commands")}  # --help does not wait for SymPy


def loaded_by(words):
    script = "import sys, mohr.cli\ntry: mohr.cli.main()\nfinally: print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, check=True)
    return set(run.stdout.decode().splitlines()[-1].split())


@pytest.mark.parametrize(
    ("words", "spared"), [(["--help"], {"sympy"}), (["solve", EXAMPLES / "portal.toml"], set())]
)
def test_a_plain_command_loads_nothing_heavy(words, spared):
    assert loaded_by(words) & (HEAVY | spared) == set()
