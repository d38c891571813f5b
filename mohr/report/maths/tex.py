"""Mathematics and text in TeX's notation: for LaTeX, Markdown and matplotlib's labels."""

from __future__ import annotations

from collections.abc import Callable

from mohr.algebra.notation.spelling import GREEK
from mohr.report.maths.tree import Enclosed, Fraction, Leaf, Line, Math

# Capitals that look like Latin ones, and omicron, have no command of their own.
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
SIGNS = {letter: _LIKE_LATIN.get(letter, f"\\{name} ") for name, letter in GREEK.items()} | {
    " ": r"\,",
    "−": "-",
    "·": r"\cdot ",
    "×": r"\times ",
    "≈": r"\approx ",
    "≤": r"\leq ",
    "≥": r"\geq ",
    "∫": r"\int ",
    "∑": r"\sum ",
    "∂": r"\partial ",
    "√": r"\surd ",
    "…": r"\ldots ",
    "⇒": r"\Rightarrow ",
    "⊥": r"\perp ",
    "°": r"{}^{\circ}",
    **{prime: "{}^{" + r"\prime " * n + "}" for n, prime in enumerate("′″‴⁗", 1)},
}
_SPECIAL = {c: f"\\{c}" for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "-": "-{}",
    ",": ",{}",
    "\n": r"\newline{}",
    "⁴": r"\textsuperscript{4}",
}


def tex_text(text: str) -> str:
    def character(c: str) -> str:
        if c in _SPECIAL:
            return _SPECIAL[c]
        if c in SIGNS and c != " ":
            return f"\\ensuremath{{{SIGNS[c]}}}"
        return c if c.isprintable() else " "

    return "".join(map(character, text))


def _upright(text: str) -> str:
    return f"\\text{{{tex_text(text)}}}"


def tex(math: Math, upright: Callable[[str], str] = _upright, fraction: str = "frac") -> str:
    def written(part: Math) -> str:
        return tex(part, upright, fraction)

    if isinstance(math, Leaf):
        if math.kind == "word":
            return (
                SIGNS[math.text]
                if math.text in SIGNS and not math.text.isalpha() and math.text != " "
                else upright(math.text)
            )
        if math.kind == "number" and "," in math.text:
            return math.text.replace(",", "{,}")
        text = "".join(SIGNS.get(c, c if c.isascii() else upright(c)) for c in math.text)
        if math.kind == "letters" and len(math.text) > 1 and math.text.isascii():
            return f"\\mathit{{{text}}}"
        return "{-}" if math == Leaf("prefix", "−") else text
    if isinstance(math, Line):
        return "".join(map(written, math.items))
    if isinstance(math, Fraction):
        return f"\\{fraction}{{{written(math.top)}}}{{{written(math.bottom)}}}"
    if isinstance(math, Enclosed):
        inner = written(math.inner)
        if math.kind in ("root", "bar"):
            return f"\\{'sqrt' if math.kind == 'root' else 'overline'}{{{inner}}}"
        left, right = (r"\vert ", r"\vert ") if math.kind == "size" else "()"
        return f"\\left{left}{inner}\\right{right}" if "frac" in inner else f"{left}{inner}{right}"
    base = written(math.base)
    scripts = "".join(
        f"{mark}{{{tex(part, upright)}}}"
        for mark, part in (("_", math.below), ("^", math.above))
        if part is not None
    )
    return (base if base == SIGNS["∫"] else f"{{{base}}}") + scripts
