"""Mathematics as MathML."""

from __future__ import annotations

from html import escape

from mohr.report.maths.tree import GAP, Enclosed, Fraction, Leaf, Line, Math, Scripts, is_loose


def _leaf(leaf: Leaf) -> str:
    text = escape(leaf.text).replace(" ", "&#160;")
    if leaf == GAP:
        return '<mspace width="0.15em"/>'
    if leaf.kind == "letters":
        return "<mrow>" + "".join(f"<mi>{escape(c)}</mi>" for c in leaf.text) + "</mrow>"
    if leaf.kind == "sign":
        return f'<mo form="infix">{text}</mo>'
    if leaf.kind == "prefix":
        return f'<mo form="prefix">{text}</mo>'
    # An mtext would count as space, and upset the sign before it.
    return f"<mn>{text}</mn>" if leaf.kind == "number" else f'<mi mathvariant="normal">{text}</mi>'


def mathml(math: Math, spelt: bool = False) -> str:
    """If `spelt`, hidden signs keep it right where the tags are stripped: 5 q l^4/(384 EI)."""
    if isinstance(math, Leaf):
        return _spaced(math) if spelt else _leaf(math)
    if isinstance(math, Line):
        pairs = zip(math.items, [*math.items[1:], None], strict=True)
        items = (_part(a, spelt, bracketed=isinstance(a, Fraction) and b == GAP) for a, b in pairs)
        return f"<mrow>{''.join(items)}</mrow>"
    if isinstance(math, Fraction):
        top = _part(math.top, spelt, bracketed=is_loose(math.top))
        bottom = _part(math.bottom, spelt, "/", bracketed=isinstance(math.bottom, Line | Fraction))
        return f"<mfrac>{top}{bottom}</mfrac>"
    if isinstance(math, Enclosed):
        return _enclosed(math, spelt)
    return _scripts(math, spelt)


def _hidden(text: str) -> str:
    return f'<mtext style="display:none">{text}</mtext>' if text else ""


def _spaced(leaf: Leaf) -> str:
    """With hidden spaces: one for a gap, and one on each side of another sign."""
    if leaf == GAP:
        return _leaf(leaf) + _hidden(" ")
    if leaf.kind == "sign":
        return _hidden(" ") + _leaf(leaf) + _hidden(" ")
    return _leaf(leaf)


def _part(
    inner: Math, spelt: bool, before: str = "", after: str = "", bracketed: bool = False
) -> str:
    """If `spelt`, between these hidden signs, and within them in hidden brackets."""
    if bracketed:
        before = f"{before}("
        after = f"){after}"
    if not (spelt and before + after):
        return mathml(inner, spelt)
    return f"<mrow>{_hidden(before)}{mathml(inner, spelt)}{_hidden(after)}</mrow>"


def _enclosed(math: Enclosed, spelt: bool) -> str:
    if math.kind == "bar":
        return f'<mrow class="bar">{_part(math.inner, spelt, after="&#x304;")}</mrow>'
    if math.kind == "root":
        return f"<msqrt>{_part(math.inner, spelt, '√', bracketed=True)}</msqrt>"
    left, right = ("|", "|") if math.kind == "size" else ("(", ")")
    return f"<mrow><mo>{left}</mo>{mathml(math.inner, spelt)}<mo>{right}</mo></mrow>"


def _scripts(math: Scripts, spelt: bool) -> str:
    tag = "m"
    inner = mathml(math.base, spelt)
    for name, mark, script in (("sub", "_", math.below), ("sup", "^", math.above)):
        if script is not None:
            has_parts = not isinstance(script, Leaf) or "/" in script.text
            inner += _part(script, spelt, mark, bracketed=has_parts)
            tag += name
    return f"<{tag}>{inner}</{tag}>"
