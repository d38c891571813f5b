"""The front end for HTML with MathML. An mrow is not seen on screen, so it groups nothing."""

import re
from xml.etree import ElementTree

from readback.page import BAR, Line, Table, fraction, root, scripted

_SPACED = {",": ", ", ";": "; ", "=": " = ", "·": " · ", "≈": " ≈ "}


def _maths(element, parts):
    """What a MathML element with a layout of its own shows; None for any other."""
    match element.tag:
        case "mfrac":
            return fraction(*parts)
        case "msqrt":
            return root("".join(parts))
        case "msub" | "msubsup":
            return scripted(*parts)
        case "msup":
            return scripted(parts[0], above=parts[1])
        case "mspace" | "br":
            return " "
        case "mo":
            return _SPACED.get(element.text, element.text)
    return None


def _text(element):
    """All that is seen of an element."""
    if "display:none" in element.get("style", ""):
        return ""
    parts = [_text(child) + (child.tail or "") for child in element]
    text = _maths(element, parts) or (element.text or "") + "".join(parts)
    if element.get("class") == "bar":
        text += BAR
    return text.replace("\u2002", "  ").replace("\u00a0", " ")


def _blocks(element, step=False):
    """The lines and tables in an element."""
    kind = element.get("class")
    if element.tag == "table":
        cells = [[_text(cell).strip() for cell in row] for row in element.iter("tr")]
        yield Table(cells[0], cells[1:])
    elif element.tag in ("p", "h2", "h3", "h4") or kind == "equation":
        yield Line(_text(element).strip(), step or kind == "equation")
    else:
        for child in element:
            yield from _blocks(child, step or kind == "lines")


def read(source):
    """The page's lines and tables, without its title."""
    body = source[source.index("<div") : source.rindex("</div>")] + "</div>"
    closed = re.sub(r"<(wbr|br|img [^>]*)>", r"<\1/>", body)
    return list(_blocks(ElementTree.fromstring(closed)))
