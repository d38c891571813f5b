"""Mathematics on one line of plain text: 2000 p a²/(9 EA)."""

from __future__ import annotations

import re

from mohr.report.maths.tree import GAP, Enclosed, Fraction, Leaf, Line, Math, is_loose

_INDICES = ("x", "y", "z", "s", "k", "ik", "ki", "i0", "m", "c", "i")
_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def _tight(math: Math) -> str:
    return f"({plain(math)})" if isinstance(math, Line | Fraction) else plain(math)


def _item(item: Math, after: Math | None) -> str:
    # a/b c would be ambiguous, and 5/12 s is not.
    numeric = (
        isinstance(item, Fraction)
        and isinstance(item.bottom, Leaf)
        and item.bottom.kind == "number"
    )
    return (
        _tight(item) if isinstance(item, Fraction) and after == GAP and not numeric else plain(item)
    )


def plain(math: Math) -> str:
    if isinstance(math, Leaf):
        text = math.text.replace("−", "-") if math.kind != "word" else math.text
        if math.kind != "sign" or math == GAP:
            return text
        return {",": ", ", ";": "; "}.get(text, f" {text} ")
    if isinstance(math, Line):
        return re.sub(
            r"(?<=\d) × (?=10[⁰¹²³⁴⁵⁶⁷⁸⁹⁻])",
            "×",
            "".join(map(_item, math.items, [*math.items[1:], None])),
        )
    if isinstance(math, Fraction):
        top = _tight(math.top) if is_loose(math.top) else plain(math.top)
        return f"{top}/{_tight(math.bottom)}"
    if isinstance(math, Enclosed):
        inner = plain(math.inner)
        forms = {"root": f"√{_tight(math.inner)}", "bar": f"{inner}\u0304", "size": f"|{inner}|"}
        return forms.get(math.kind, f"({inner})")
    if math.base == Leaf("prefix", "∫") and math.below and math.above:
        return f"∫[{plain(math.below)} to {plain(math.above)}]"
    text = plain(math.base)
    if math.below is not None:
        below = plain(math.below)
        text += below if below[0].isdigit() or below in _INDICES else f"_{below}"
    if math.above is None:
        return text
    if math.above in (Leaf("word", "+"), Leaf("word", "−")):
        return text + plain(math.above)
    if isinstance(math.above, Leaf) and math.above.text.lstrip("−").isdigit():
        return text + math.above.text.translate(_RAISED)
    return f"{text}^({plain(math.above)})"
