"""Mathematics as MathML."""

from __future__ import annotations

from html import escape

from mohr.report.maths.tree import GAP, Enclosed, Fraction, Leaf, Line, Math, is_loose


def _leaf(leaf: Leaf) -> str:
    text = escape(leaf.text).replace(" ", "&#160;")
    if leaf == GAP:
        return '<mspace width="0.15em"/>'
    if leaf.kind == "letters":
        return "<mrow>" + "".join(f"<mi>{escape(c)}</mi>" for c in leaf.text) + "</mrow>"
    if leaf.kind in ("sign", "prefix"):
        return f'<mo form="{"infix" if leaf.kind == "sign" else "prefix"}">{text}</mo>'
    # An mtext would count as space, and upset the sign before it.
    return f"<mn>{text}</mn>" if leaf.kind == "number" else f'<mi mathvariant="normal">{text}</mi>'


def mathml(math: Math, spelt: bool = False) -> str:
    """If `spelt`, hidden signs keep it right where the tags are stripped: 5 q l^4/(384 EI)."""

    def hidden(text: str) -> str:
        return f'<mtext style="display:none">{text}</mtext>' if spelt and text else ""

    def part(inner: Math, before: str = "", after: str = "", bracketed: bool = False) -> str:
        before, after = (f"{before}(", f"){after}") if bracketed else (before, after)
        if not (spelt and before + after):
            return mathml(inner, spelt)
        return f"<mrow>{hidden(before)}{mathml(inner, spelt)}{hidden(after)}</mrow>"

    if isinstance(math, Leaf):
        gap = hidden(" ") if math.kind == "sign" else ""
        return _leaf(math) + gap if math == GAP else gap + _leaf(math) + gap
    if isinstance(math, Line):
        pairs = zip(math.items, [*math.items[1:], None], strict=True)
        items = (part(a, bracketed=isinstance(a, Fraction) and b == GAP) for a, b in pairs)
        return f"<mrow>{''.join(items)}</mrow>"
    if isinstance(math, Fraction):
        top = part(math.top, bracketed=is_loose(math.top))
        bottom = part(math.bottom, "/", bracketed=isinstance(math.bottom, Line | Fraction))
        return f"<mfrac>{top}{bottom}</mfrac>"
    if isinstance(math, Enclosed):
        if math.kind == "bar":
            return f'<mrow class="bar">{part(math.inner, after="&#x304;")}</mrow>'
        if math.kind == "root":
            return f"<msqrt>{part(math.inner, '√', bracketed=True)}</msqrt>"
        left, right = "||" if math.kind == "size" else "()"
        return f"<mrow><mo>{left}</mo>{part(math.inner)}<mo>{right}</mo></mrow>"
    scripts = [
        part(script, mark, bracketed=not isinstance(script, Leaf) or "/" in script.text)
        for mark, script in (("_", math.below), ("^", math.above))
        if script is not None
    ]
    tag = "msubsup" if len(scripts) == 2 else "msub" if math.above is None else "msup"
    return f"<{tag}>{part(math.base)}{''.join(scripts)}</{tag}>"
