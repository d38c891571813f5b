"""Solves a model, writes its document in four formats, and reads each of them back.

python tests/readback_run.py 0:100 examples/portal.toml [--sources]
"""

import random
import sys
import tomllib
from collections import Counter
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from readback import FALSE, READERS, UNREADABLE, UNSOURCED, Report, check
from readback.steps import check_steps
from readback_models import given_numbers, point_of, random_model

import mohr
from mohr.common.sentences import speaking
from mohr.report.formats import html, latex, pdf, terminal
from mohr.report.style import Style

METHODS = ("table", "vereshchagin", "simpson", "integral", "castigliano", "beam-equation")
LANGUAGES = ("en", "en", "en", "de", "ru", "es")


class Outcome(NamedTuple):
    """What was written, and the report on it, for each format."""

    method: str
    language: str
    texts: dict[str, str]
    reports: dict[str, Report]

    def faults(self, kinds=(FALSE, UNREADABLE, UNSOURCED)):
        """The faults of these kinds in all formats, each as a line of text."""
        pairs = self.reports.items()
        return [f"{name}: {fault}" for name, report in pairs for fault in report.of_kind(*kinds)]

    def counts(self):
        """What was verified, over all formats."""
        return sum((report.counts for report in self.reports.values()), Counter())


def written(solution, method, language, full=False):
    """One document without figures, in each of the formats."""
    with speaking(language), mock.patch.object(terminal, "WIDTH", 10**6):
        style = Style.of(solution._structure, method=method, language=language, full=full)
        document = solution._document(False, style)
        return {
            "terminal": terminal.as_text(document),
            "latex": latex.as_latex(document, "figures")[0],
            "html": html.as_fragment(document),
            "typst": pdf.as_typst(document),
        }


def read_back(solution, methods, language, point, given, full=False):
    """The outcome by the first of the methods that mohr does not refuse."""
    method, *others = methods
    try:
        texts = written(solution, method, language, full)
    except mohr.InputError:
        if not others:
            raise
        return read_back(solution, others, language, point, given, full)
    reports = {name: check(READERS[name](text), point, given) for name, text in texts.items()}
    steps = solution._data(Style.of(solution._structure, method=method, steps=True))["steps"]
    reports["json"] = Report(check_steps(steps, point, given), Counter({"steps": len(steps)}))
    return Outcome(method, language, texts, reports)


def run_seed(seed):
    return run_tables(random_model(seed), seed)


def run_tables(tables, seed, full=False):
    """The outcome for a model, by a method and in a language that the seed picks."""
    chance = random.Random(f"style {seed}")
    methods = chance.sample(METHODS, 2)
    level = all(place[1:] == [0] for place in tables["nodes"].values())
    if level and chance.random() < 0.4:
        methods.insert(0, "beam-equation")
    solution = mohr.Model.from_dict(tables).solve()
    language = chance.choice(LANGUAGES)
    return read_back(
        solution, [*methods, "table"], language, point_of(tables), given_numbers(tables), full
    )


def _point(structure):
    """The model's own values, and an arbitrary number for each other symbol."""
    point = {}
    for name in structure.values.roles:
        low, high = (0.3, 0.7) if name in structure.symbols.angles else (1.5, 3.0)
        point[name] = random.Random(name).uniform(low, high)
    return point | {name: float(value) for name, value in structure.symbols.values.items()}


def run_file(path, method=None, language=None, point=None):
    """The outcome for a TOML model. Give `point` for those symbols whose order matters."""
    solution = mohr.load(path).solve()
    style = Style.of(solution._structure, method=method, language=language)
    given = given_numbers(tomllib.loads(Path(path).read_text(encoding="utf-8")))
    point = _point(solution._structure) | (point or {})
    return read_back(solution, [style.method], style.language, point, given)


def _outcomes(argument):
    """A file's outcome, or those of the seeds in a range such as 0:100."""
    if argument.endswith(".toml"):
        yield argument, run_file(argument)
        return
    for seed in range(*map(int, argument.split(":"))):
        yield seed, run_seed(seed)


def main(arguments):
    """Prints the faults and the counts."""
    kinds = (FALSE, UNREADABLE, UNSOURCED) if "--sources" in arguments else (FALSE, UNREADABLE)
    counts = Counter()
    for argument in (each for each in arguments if each != "--sources"):
        for name, outcome in _outcomes(argument):
            counts += outcome.counts()
            for fault in outcome.faults(kinds):
                print(name, outcome.method, outcome.language, fault)
    print(dict(counts))


if __name__ == "__main__":
    main(sys.argv[1:])
