"""The reader of printed solutions has to pass true lines, and to catch false ones."""

import re
from pathlib import Path

import pytest
import readback
from readback import FALSE, READERS, UNREADABLE, UNSOURCED, check
from readback_models import FAMILIES
from readback_run import run_seed

POINT = {"F": 7.3, "q": 2.3, "l": 4.3, "h": 3.7, "alpha": 0.6, "EA": 470}


def kinds(source, notation="terminal", given=None):
    """The kinds of fault on a page; sources count only where numbers are given."""
    report = check(READERS[notation](source), POINT, given or ())
    assert report.faults or report.counts.total()
    found = {fault.kind for fault in report.faults}
    return found - {UNSOURCED} if given is None else found


def steps(text):
    """Lines as the terminal indents them."""
    return "\n".join(f"  {line}" for line in text.split("\n"))


def table(*rows):
    """A table as the terminal sets it, from rows with | between their cells."""
    cells = [row.split("|") for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]

    def padded(cell, width):
        return cell.ljust(width + cell.count("\u0304"))

    head, *body = ("  ".join(map(padded, row, widths)) for row in cells)
    return steps("\n".join([head, "───", *body])) + "\n\n"


# Each is true with the first text in place of @, and false with the second.
LINES = [
    ("M(AB, A) = -(F l @ q l²/2) = -F l - q l²/2", "+", "-"),
    ("w = 1/3 l h · q l²/8 · h = q l³ h²/@", "24", "12"),
    ("l(AD) = √(4² + 1²) = 4.123;  cx(AD) = 4/4.123 = @", "0.9701", "0.9711"),
    ("M(AB; 2,5) = 1,5 · 2,5 = @", "3,75", "3,76"),
    ("ε(AB) = 1.2×10⁻⁵ · 20 = @", "0.00024", "0.0024"),
    ("w = 1013000/1000 = @", "1013.4", "1015"),
    ("w = 241.6/12000 ≈ 0.02013 m = @ mm", "20.13", "2.013"),
    ("r = cos² α + sin α sin α + |1 - e| + ln 1 = e + @ sin(30°) - 1", "2", "3"),
    ("r = 4 arctan 1 = @", "π", "2 π"),
    ("r = ∫[0 to 90°] sin φ · h sin φ 2 dφ = π h/@", "2", "4"),
    ("r = ∫[0 to x] ξ² dξ = x³/@", "3", "2"),
    ("r = ∫[0 to N] N/EA dN = N²/(@ EA)", "2", "3"),
    ("M(AB, x) = 60 · x - 15 · x · x/2 = 60 x - @ x²", "7.5", "7.6"),
    ("r = h/D1 = h/(l + h)\nD1 = l @ h", "+", "-"),
    ("RM(A) = 1\nRM(A) = h\nM(AB, A) = -RM(A) = @", "-h", "-1"),
    ("Σ Fy:  Ry(A) - F = 0  ⇒  Ry(A) = @", "F", "-F"),
    ("S(AB) - S(AC) = 0\nS(AB) + S(AC) - @ = 0  ⇒  S(AB) = F,  S(AC) = F", "2 F", "F"),
    ("9 · X1 + 4252.5 = 0\nX1 = M(AB, A) = @ kN m", "-472.5", "-473.5"),
    ("EI = 5\nEI w″ = 6 x + X1\nEI w′ = @ x² + x X1 + C1\nX1 = 2;  C1 = 1", "3", "2"),
]
PRODUCTS = table(
    "member|formula|substitution|EA w",
    "AB|1/3 s i k|2 × 1/3 · 6 · 5 · (-7)|-140",
    "BC|5/12 s i k|5/12 · 6 · 2 · 2  (a remark)|10",
    "sum|||-130",
) + steps("w = -130/EA")
AREAS = table("member|area|substitution|result", "AB|1/2 · 6 · 5 = 15|15 · 2|30")
BARS = table(
    "bar|S0|S̄1|l|S̄1 S̄1 l|S0 S̄1 l|S", "AB|7|-1|5|5|-35|4", "BC|0|2|11|44|0|6", "sum||||49|-35|"
) + steps("X1 = 3")
LATEX = r"{\centering $\displaystyle w=\frac{F@q}{2}\cdot \sqrt{{l}^{2}}=0{,}5\,l\,(F+q)$\par}"
HTML = (
    '<div class="equation"><math><mi>w</mi><mo>=</mo>'
    "<mfrac><mrow><mi>F</mi><mo>@</mo><mi>q</mi></mrow><mn>2</mn></mfrac></math><wbr>"
    "<math><mo>=</mo><mn>0.5</mn><mspace/><mo>(</mo><mi>F</mi><mo>+</mo><mi>q</mi><mo>)</mo>"
    "</math></div>"
)
TYPST = (
    "#block(width: 100%, par([#box($display(w = frac(F @ q, 2) dot.op sqrt(attach(l, t: 2)) = "
    'class("normal", "0.5") #h(0.12em) l #h(0.12em) lr((F + q)))$);]))'
)


@pytest.mark.parametrize(("text", "true", "false"), LINES)
def test_a_line_is_evaluated(text, true, false):
    assert kinds(steps(text.replace("@", true))) == set()
    assert kinds(steps(text.replace("@", false))) == {FALSE}


@pytest.mark.parametrize(("notation", "text"), [("latex", LATEX), ("html", HTML), ("typst", TYPST)])
def test_each_notation_is_evaluated(notation, text):
    assert kinds(text.replace("@", "+"), notation) == set()
    assert kinds(text.replace("@", "-"), notation) == {FALSE}
    assert kinds(text.replace("@", "?"), notation) == {UNREADABLE}


def test_a_group_that_is_not_seen_is_no_bracket():
    latex = r"{\centering $w=-{F+q}=-F-q$\par}"
    group = "<mo>−</mo><mrow><mi>F</mi><mo>+</mo><mi>q</mi></mrow>"
    spelt = "<mo>−</mo><mi>F</mi><mo>−</mo><mi>q</mi>"
    html = f'<div class="equation"><math>{group}<mo>=</mo>{spelt}</math></div>'
    assert kinds(latex, "latex") == kinds(html, "html") == {FALSE}


@pytest.mark.parametrize(
    ("page", "true", "false"),
    [
        (PRODUCTS, "2 ×", "3 ×"),
        (PRODUCTS, "-130", "-131"),
        (PRODUCTS, "-130/EA", "130/EA"),
        (AREAS, "6 · 5", "6 · 4"),
        (BARS, "11", "12"),
        (BARS, "49", "48"),
        (BARS, "X1 = 3", "X1 = 2"),
    ],
)
def test_a_table_is_evaluated(page, true, false):
    assert kinds(page) == set()
    assert kinds(page.replace(true, false)) == {FALSE}


@pytest.mark.parametrize(
    "text",
    [
        "w = 2 + = 2",
        "w = (2 = 2",
        "w = 2 y",
        "EA = 2 EA",
        "Ry(A) - F = 0",
        "3 X1 + 6 = 0",
        "δik = δki + 1",
    ],
)
def test_what_cannot_be_read_is_a_fault(text):
    assert kinds(steps(text)) == {UNREADABLE}


def test_prose_is_passed_over_but_not_the_maths_in_it():
    assert kinds("No release may open: Σ δik Xk + δi0 = 0.\n\nw = -uy(C)") == set()
    assert kinds("The degree is 4 (reactions) − 3 (equations) = 1: so it is.") == set()
    assert kinds("The degree is 4 (reactions) − 3 (equations) = 2: so it is.") == {FALSE}
    assert kinds("B dreht sich um 0,01 rad = 0,5830° nach links.") == {FALSE}


def test_a_number_needs_a_source():
    length = "l(AD) = √(3.7² + 1.3²) = 3.922"
    cosine = "cx(AD) = 3.7/3.922 = 0.9434"
    assert kinds(steps(f"{length};  {cosine}"), given=[3.7, -1.3]) == set()
    assert kinds(steps(f"{cosine};  {length}"), given=[3.7, -1.3]) == {UNSOURCED}
    assert kinds(steps(length), given=[3.7]) == {UNSOURCED}
    rows = PRODUCTS.replace("5 · (-7)", "2.5 · (-14)")
    assert kinds(rows, given=[2.5, 14]) == set()
    assert kinds(rows, given=[14]) == {UNSOURCED}


def test_the_reader_imports_nothing_from_mohr():
    for path in Path(readback.__file__).parent.glob("*.py"):
        assert not re.search(r"^\s*(from|import) mohr", path.read_text("utf-8"), re.MULTILINE)


@pytest.mark.parametrize("seed", range(len(FAMILIES), 2 * len(FAMILIES)))
def test_the_four_formats_read_alike(seed):
    outcome = run_seed(seed)
    first, *others = (outcome.reports[name].counts for name in READERS)
    assert outcome.faults([UNREADABLE]) == []
    assert all(counts == first for counts in others)
