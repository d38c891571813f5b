"""Every example and every example of the manual runs, and prints what it is shown to print."""

import doctest
import json
import re
import runpy
import shlex
import shutil

import pytest
from helpers import EXAMPLES, ROOT, example
from IPython.core.interactiveshell import InteractiveShell

import mohr
from mohr.api import keys
from mohr.cli import main
from mohr.model import loads, members, reader, supports

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PRINTS = {
    "quick_beam": "5 q l⁴/(384 EI)",
    "drawn_diagrams": "11 l⁴ q/(972 EI)",
    "energy_methods": "P = [l*q/6]",
    "finite_displacements": "43.77",
    "class_variants": "S003",
}


def each(paths):
    return pytest.mark.parametrize("path", sorted(paths), ids=lambda path: path.stem)


def blocks(path, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", path.read_text("utf-8"))


@each(EXAMPLES.glob("*.toml"))
def test_model_files(path, capsys, tmp_path):
    assert main(["solve", str(path), "--cross-check"]) == 0
    out = capsys.readouterr().out
    assert "agrees" in out
    assert max(len(line.replace("\u0304", "")) for line in out.splitlines()) <= 100
    assert main(["solve", str(path), "-o", str(tmp_path / "a.pdf")]) == 0


@each(EXAMPLES.glob("*.py"))
def test_scripts(path, capsys):
    runpy.run_path(str(path))
    assert PRINTS[path.stem] in capsys.readouterr().out


@each(EXAMPLES.glob("*.ipynb"))
def test_notebooks_display_typeset(path):
    shell, shown = InteractiveShell.instance(), []
    for cell in json.loads(path.read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            outcome = shell.run_cell("".join(cell["source"]))
            outcome.raise_error()
            shown.append(outcome.result._repr_html_())
    model, result, marking, check, solution = shown
    assert all("<img" in html for html in (model, result, marking, check, solution))
    assert all("<mfrac>" in html for html in (result, marking, check, solution))


@each(page for page in PAGES if any(blocks(page, kind) for kind in ("pycon", "console")))
def test_the_manual(path, tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for text in blocks(path, "toml"):
        if name := re.match(r"# (\S+\.toml)\n", text):
            (tmp_path / name[1]).write_text(text, "utf-8")
    for block in blocks(path, "console"):
        for command, shown in re.findall(r"(?m)^\$ mohr (.*)\n((?:(?!\$ ).*\n)*)", block):
            assert main(shlex.split(command, comments=True)) != 2, command
            printed = capsys.readouterr().out
            assert all(line in printed for line in shown.splitlines() if line != "..."), printed
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(path, "pycon")), {}, path.name, None, 0
    )
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    assert runner.run(test).failed == 0


def test_the_manuals_links_lead_somewhere():
    links = [(p, link) for p in PAGES for link in re.findall(r"\]\(([^)#]+)", p.read_text("utf-8"))]
    assert links
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_the_manual_names_the_whole_public_face():
    manual = (ROOT / "docs" / "python.md").read_text("utf-8")
    classes = mohr.Model, mohr.Solution, mohr.Result
    names = [*mohr.__all__, *(n for c in classes for n in vars(c) if not n.startswith("_"))]
    assert [name for name in names if not re.search(rf"\b{name}\b", manual)] == []


def public_members():
    solution = example("portal").solve()
    answers = [solution.delta(1, 0), solution.castigliano("sway"), solution.least_work()]
    answers += [
        solution.influence_line("Ry(A)"),
        solution.cross_check(),
        solution.check({"sway": 0}),
    ]
    classes = {type(answer) for answer in answers} | {mohr.Model, mohr.Solution, mohr.Result}
    found = [getattr(mohr, name) for name in mohr.__all__] + sorted(classes, key=str)
    return found + [member for c in classes for n, member in vars(c).items() if n[0] != "_"]


def test_everything_public_explains_itself_and_its_examples_run():
    members, runner = public_members(), doctest.DocTestRunner()
    assert [member for member in members if not member.__doc__] == []
    for member in members:
        runner.run(doctest.DocTestParser().get_doctest(member.__doc__, {"mohr": mohr}, "", None, 0))
    assert runner.failures == 0
    assert runner.tries > 10


@pytest.mark.parametrize(
    ("method", "typed", "read"),
    [
        ("member", keys.MemberKeys, {*members.KEYS.words} - {"nodes"}),
        ("support", keys.SupportKeys, {*supports.KEYS.words}),
        ("load", keys.LoadKeys, {word for found in loads.KEYS.values() for word in found.words}),
        ("options", keys.SolveKeys, {*reader.SOLVE.words}),
    ],
)
def test_help_and_completion_list_every_key(method, typed, read):
    assert typed.__annotations__.keys() == read
    assert read <= set(re.findall(r"\w+", getattr(mohr.Model, method).__doc__))
