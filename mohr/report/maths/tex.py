"""Mathematics and text in TeX's notation: for LaTeX, Markdown and matplotlib's labels."""

from __future__ import annotations

from collections.abc import Callable

from mohr.algebra.notation.spelling import GREEK
from mohr.report.maths.tree import MINUS, Enclosed, Fraction, Leaf, Line, Math, Scripts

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
    """Text for outside mathematics, in which nothing acts as a command or forms a ligature."""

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
    """`upright` sets a word, and `fraction` names the command for fractions outside scripts."""

    def written(part: Math) -> str:
        return tex(part, upright, fraction)

    if isinstance(math, Leaf):
        return _leaf(math, upright)
    if isinstance(math, Line):
        return "".join(map(written, math.items))
    if isinstance(math, Fraction):
        return f"\\{fraction}{{{written(math.top)}}}{{{written(math.bottom)}}}"
    if isinstance(math, Enclosed):
        return _enclosed(math.kind, written(math.inner))
    return _with_scripts(written(math.base), math, upright)


def _word(text: str, upright: Callable[[str], str]) -> str:
    is_sign = text in SIGNS and not text.isalpha() and text != " "
    return SIGNS[text] if is_sign else upright(text)


def _leaf(leaf: Leaf, upright: Callable[[str], str]) -> str:
    if leaf.kind == "word":
        return _word(leaf.text, upright)
    # Braces take away the space that TeX leaves after a comma and around a minus.
    if leaf.kind == "number" and "," in leaf.text:
        return leaf.text.replace(",", "{,}")
    if leaf == MINUS:
        return "{-}"
    text = "".join(SIGNS.get(c, c if c.isascii() else upright(c)) for c in leaf.text)
    if leaf.kind == "letters" and len(leaf.text) > 1 and leaf.text.isascii():
        return f"\\mathit{{{text}}}"
    return text


def _enclosed(kind: str, inner: str) -> str:
    """Brackets and strokes grow only around a fraction."""
    if kind == "root":
        return f"\\sqrt{{{inner}}}"
    if kind == "bar":
        return f"\\overline{{{inner}}}"
    left, right = (r"\vert ", r"\vert ") if kind == "size" else ("(", ")")
    if "frac" in inner:
        return f"\\left{left}{inner}\\right{right}"
    return f"{left}{inner}{right}"


def _with_scripts(base: str, math: Scripts, upright: Callable[[str], str]) -> str:
    text = base if base == SIGNS["∫"] else f"{{{base}}}"  # in braces it would lose its limits
    if math.below is not None:
        text += f"_{{{tex(math.below, upright)}}}"
    if math.above is not None:
        text += f"^{{{tex(math.above, upright)}}}"
    return text
