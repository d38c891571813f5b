"""Every sentence has its translations, and documents come out in each language."""

import ast
import re
import subprocess

import pypdf
import pytest
from helpers import ROOT, example, needs

from mohr.common.sentences import LANGUAGES, catalogue
from mohr.diagrams.catalogue import CURVES

OTHERS = [language for language in LANGUAGES if language != "en"]


def sentences():
    found = dict.fromkeys([*CURVES, "trapezium", "peak", "right", "rounded"])
    for path in sorted((ROOT / "mohr").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in (
                "say",
                "sentence",
                "later",
            ):
                first = node.args[0]
                texts = [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]
                found |= dict.fromkeys(t.value for t in texts if isinstance(t, ast.Constant))
    return list(found)


def fields(text):
    return sorted(set(re.findall(r"\{\w*\}", text)))


def test_the_languages():
    assert {"de", "es", "ru"} <= set(OTHERS)


@pytest.mark.parametrize("language", OTHERS)
def test_nothing_is_missing_or_left_over(language):
    known, needed = catalogue(language), sentences()
    assert [text for text in needed if text not in known] == []
    assert [text for text in known if text not in needed] == []
    assert [text for text in needed if fields(text) != fields(known[text])] == []


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("de", ["Kraftgrößenverfahren", "Querkraft Q"]),
        ("ru", ["метод сил", "грузовая эпюра"]),
        ("es", ["método de las fuerzas"]),
    ],
)
def test_each_traditions_terms_and_the_decimal_comma(language, words, tmp_path):
    example("continuous_beam").solve().save(tmp_path / "a.txt", language=language)
    text = (tmp_path / "a.txt").read_text("utf-8")
    assert all(word in text for word in words)
    assert re.search(r"\d,\d\d", text)
    assert not re.search(r"\b(the|and|is|of)\b", text.split("\n", 2)[2])


def test_marking_is_translated_and_its_json_keys_are_not():
    marking = example("cable_beam").solve().check(language="de")
    assert "10-mal zu klein" in str(marking)
    found = marking.to_dict()["claims"]["w_C"]
    assert (found["verdict"], found["causes"][0]["kind"]) == ("wrong", "factor")


def test_a_russian_pdf(tmp_path):
    example("portal").solve().save(tmp_path / "a.pdf", language="ru", method="vereshchagin")
    assert "Основная система" in pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text()


@needs("pdflatex")
def test_german_latex_compiles(tmp_path):
    example("portal").solve().save(tmp_path / "a.tex", language="de")
    subprocess.run(
        ["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, check=True, capture_output=True
    )
    assert "Hauptsystem" in pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text()
