"""Mathematics and text in Typst's notation."""

from __future__ import annotations

from mohr.report.maths.tree import GAP, Enclosed, Fraction, Leaf, Line, Math

_SIGNS = {
    "·": "dot.op",
    "×": "times",
    "−": "-",
    "∫": "integral",
    ",": "\\,",
    "/": "\\/",
    "∑": "sum",
    ";": "\\;",
}


def typst_string(text: str) -> str:
    return (
        '"'
        + "".join(
            c if c.isprintable() and c not in '"\\' else f"\\u{{{ord(c):x}}}"
            for c in text.encode("utf-8", "replace").decode()
        )
        + '"'
    )


def typst_math(math: Math) -> str:
    if isinstance(math, Leaf):
        if not math.text:
            return '""'
        if math == GAP:
            return "#h(0.12em)"
        if math.kind == "letters":
            return " ".join(
                c if c.isalpha() and ord(c) < 0x400 else typst_string(c) for c in math.text
            )
        if math.kind == "word" and math.text in ("d", "e"):
            return f"upright({math.text})"
        if math.kind == "word" and math.text in ("′", "″"):  # as a string it would stand apart
            return math.text
        if math.kind in ("word", "number"):
            return f'class("normal", {typst_string(math.text)})'
        if math == Leaf("prefix", "−"):
            return 'class("unary", -)'
        return _SIGNS.get(math.text, math.text)
    if isinstance(math, Line):
        return " ".join(map(typst_math, math.items))
    if isinstance(math, Fraction):
        return f"frac({typst_math(math.top)}, {typst_math(math.bottom)})"
    if isinstance(math, Enclosed):
        call = {"root": "sqrt", "bar": "overline", "size": "abs"}.get(math.kind)
        return f"{call}({typst_math(math.inner)})" if call else f"lr(({typst_math(math.inner)}))"
    scripts = "".join(
        f", {key}: {typst_math(part)}"
        for key, part in (("b", math.below), ("t", math.above))
        if part is not None
    )
    return f"attach({typst_math(math.base)}{scripts})"
