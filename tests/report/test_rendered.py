"""The mathematics as each format's own reader renders it: 5 q l⁴ stands above 384 EI."""

import errno
import html
import io
import os
import re
import subprocess
import unicodedata

import matplotlib.image
import matplotlib.style
import openpyxl
import pytest
import sympy as sp
from helpers import continuous, example, in_browser, needs, refused, simple
from IPython.core.formatters import DisplayFormatter
from markdown_it import MarkdownIt
from matplotlib.figure import Figure


@pytest.fixture(scope="module")
def beam():
    return simple().load(member="AB", qy="-q").find(w_C="-uy(AB, l/2)").solve()


def assert_is_the_fraction(marks):
    """`marks` are texts with their x and their height on the page."""
    bottoms = [(x, y) for text, x, y in marks if text == "384"]
    assert bottoms
    for x, y in bottoms:
        near = [(text, v) for text, u, v in marks if abs(u - x) < 30 and 0 < v - y < 22]
        fives, fours = ([v for text, v in near if text == wanted] for wanted in "54")
        # Poppler gives l⁴ one box.
        assert any(y + 5 < five < four + 1 for five in fives for four in fours)


def pdf_marks(path):
    """By Poppler, which knows where each glyph is."""
    boxes = subprocess.check_output(["pdftotext", "-bbox", path, "-"], encoding="utf-8")
    marks = []
    for number, page in enumerate(boxes.split("<page")):
        for x, y, text in re.findall(r'xMin="(.*?)" yMin="(.*?)".*?>(.*?)<', page):
            for digits in re.findall(r"\d+", unicodedata.normalize("NFKC", text)):
                marks.append((digits, float(x), -float(y) - 1000 * number))
    return marks


@needs("pdftotext")
def test_pdf(beam, tmp_path):
    beam.save(tmp_path / "a.pdf")
    assert_is_the_fraction(pdf_marks(tmp_path / "a.pdf"))


@needs("pdflatex", "pdftotext")
def test_latex(beam, tmp_path):
    beam.save(tmp_path / "a.tex")
    subprocess.run(
        ["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, check=True, capture_output=True
    )
    assert_is_the_fraction(pdf_marks(tmp_path / "a.pdf"))


@needs("chromium")
@pytest.mark.parametrize("notebook", [False, True])
def test_html(beam, tmp_path, notebook):
    beam.save(tmp_path / "a.html")
    page = (
        f"<meta charset=utf-8>{beam._repr_html_()}"
        if notebook
        else (tmp_path / "a.html").read_text("utf-8")
    )
    marks = in_browser(
        page,
        """[...document.querySelectorAll("mn")].map(n => {
          const box = n.getBoundingClientRect();
          return [n.textContent, box.left * 0.7, -box.top * 0.7];
        })""",
        tmp_path,
    )
    assert_is_the_fraction(marks)


def test_markdown_passes_commonmark_unchanged(beam, tmp_path):
    for solution in (example("portal").solve(), beam):
        solution.save(tmp_path / "a.md")
        text = (tmp_path / "a.md").read_text("utf-8")
        rendered = html.unescape(MarkdownIt().enable("table").render(text))
        formulas = re.findall(r"\$+([^$]+)\$+", text)
        assert re.findall(r"\$+([^$]+)\$+", rendered) == formulas
        assert "<em>" not in rendered
    assert any(
        r"\frac{5q{l}^{4}}{384\mathit{EI}}" in f.replace(r"\thinspace ", "") for f in formulas
    )


def test_a_notebook_that_is_not_trusted(beam):
    fragment = beam.find("w_C")._repr_html_()
    without_pictures = re.sub(r"<img.*?>", "", fragment)
    assert len(without_pictures) < 20_000
    stripped = html.unescape(re.sub(r"(?s)<style.*?</style>|<.*?>", "", fragment))
    assert "5 q l^4/(384 EI)" in stripped


def test_a_figure_shows_in_a_fresh_kernel(beam):
    data, _ = DisplayFormatter().format(beam.figure("M"))
    assert "image/png" in data


def lightness(figure):
    stream = io.BytesIO()
    figure.savefig(stream, format="png")
    stream.seek(0)
    return matplotlib.image.imread(stream)[..., :3].mean()


def test_a_dark_style_stays_out(beam, tmp_path):
    beam.save(tmp_path / "light.html")
    with matplotlib.style.context("dark_background"):
        beam.save(tmp_path / "dark.html")
        assert lightness(beam.figure("M")) > 0.8
        assert lightness(beam.figure("M", Figure().add_axes((0, 0, 1, 1)))) > 0.8
    assert (tmp_path / "dark.html").read_bytes() == (tmp_path / "light.html").read_bytes()


def test_csv_reads_the_same_in_any_code_page(tmp_path):
    example("portal").solve().save(tmp_path / "a.csv")
    text = (tmp_path / "a.csv").read_bytes().decode("ascii")
    assert text.startswith("table,")
    assert ",delta_10," in text


def test_a_long_formula_is_whole_in_xlsx(tmp_path, monkeypatch):
    monkeypatch.setattr("mohr.report.formats.spreadsheet._MOST_CHARACTERS", 120)
    model = continuous(["a", "b", "c"]).load(member=["m0", "m1", "m2"], qy="-q").find(R="Ry(n1)")
    model.solve().save(tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert "text 1" in book["results"]["C2"].value
    whole = "".join(row[2] for row in book["long texts"].values if row[0] == 1)
    assert sp.sympify(whole).subs(dict.fromkeys("abcq", 1)) == sp.Rational(11, 10)


def test_castigliano_shows_a_nonlinear_members_force():
    table = example("nonlinear_springs").solve().castigliano("drop").table()
    assert all(not sp.sympify(force).has(sp.Symbol("k")) for force in table["force"])
    assert all(value.has(sp.Symbol("k")) for value in table["deformation"])


def test_a_file_is_flushed_before_it_is_synced(beam, tmp_path, monkeypatch):
    sizes = []
    monkeypatch.setattr(os, "fsync", lambda file: sizes.append(os.fstat(file).st_size))
    beam.save(tmp_path / "a.txt")
    assert sizes == [(tmp_path / "a.txt").stat().st_size]


def test_a_locked_file_gets_its_own_remedy(beam, tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    (tmp_path / "a.xlsx").write_text("open in Excel")
    monkeypatch.setattr(os, "replace", locked)
    with refused("close it"):
        beam.save(tmp_path / "a.xlsx")
