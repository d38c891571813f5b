"""The front end for LaTeX. Braces are not seen on paper, so they group nothing here."""

import re
from collections import deque

from readback.page import BAR, Line, Table, fraction, greek, raised, root, scripted

_TOKEN = re.compile(r"\\[A-Za-z]+ *|\\.|\{,\}|.", re.DOTALL)
_SIGNS = {
    ",": " ",
    "quad": " ",
    "newline": " ",
    "cdot": " · ",
    "times": " × ",
    "approx": " ≈ ",
    "leq": " ≤ ",
    "geq": " ≥ ",
    "Rightarrow": "⇒",
    "sum": "Σ",
    "partial": "∂",
    "surd": "√",
    "circ": "°",
    "prime": "′",
    "vert": "|",
    "textbar": "|",
    "textless": "<",
    "textgreater": ">",
    "textasciicircum": "^",
    "textquotesingle": "'",
}
_LAYOUT = {"displaystyle", "left", "right", "centering", "par", "nopagebreak", "midrule"}


def _command(name, tokens, maths):
    """What a command prints. One that is not known stays, and cannot be parsed."""
    if name in ("frac", "dfrac", "tfrac"):
        return fraction(_next(tokens, maths), _next(tokens, maths))
    if name == "sqrt":
        return root(_next(tokens, maths))
    if name == "overline":
        return _next(tokens, maths) + BAR
    if name in ("text", "textbf"):
        return _next(tokens, False)
    if name in ("mathit", "mathrm", "ensuremath"):
        return _next(tokens, True)
    if name == "textsuperscript":
        return raised(_next(tokens, False))
    if name == "int":
        return _integral(tokens)
    if name in _LAYOUT:
        return ""
    if name in ("#", "$", "%", "&", "_", "{", "}"):
        return name
    return _SIGNS.get(name) or greek(name) or f"\\{name} "


def _integral(tokens):
    """The sign with the limits that follow it."""
    limits = {}
    while tokens and tokens[0] in ("_", "^"):
        mark = tokens.popleft()
        limits[mark] = _next(tokens, True)
    return scripted("∫", limits.get("_"), limits.get("^"))


def _next(tokens, maths):
    """What the next token or group prints."""
    token = tokens.popleft()
    if token == "{":
        return _until("}", tokens, maths)
    if token == "$":
        return _until("$", tokens, True)
    if token == "{,}":
        return ","
    if token[0] == "\\":
        return _command(token[1:].strip(), tokens, maths)
    if not maths:
        return token
    if token == "^":
        return raised(_next(tokens, True))
    return {" ": "", ",": ", ", ";": "; ", "=": " = "}.get(token, token)


def _until(closing, tokens, maths):
    """What is printed up to a closing token, or to the end."""
    text = ""
    while tokens and tokens[0] != closing:
        text += _next(tokens, maths)
    if tokens:
        tokens.popleft()
    return text


def _text(source):
    """A line or a cell."""
    return _until("}", deque(_TOKEN.findall(source)), False).strip()


def _table(block):
    """Each row is one line of the source."""
    rows = re.findall(r"^(.*) \\\\ \\addlinespace.*$", block, re.MULTILINE)
    cells = [[_text(cell) for cell in re.split(r"(?<!\\)&", row)] for row in rows]
    return Table(cells[0], cells[1:])


def _blocks(block):
    """What stands between two empty lines of the source."""
    if "\\toprule" in block:
        return [_table(block)]
    if block.startswith("{\\raggedright"):
        steps = block.split("\n")[1:]
        return [Line(_text(step.removeprefix("\\hangindent=3em")), True) for step in steps]
    words = re.sub(r"^\\(sub)*section\*", "", block)
    return [Line(_text(words), block.startswith("{\\centering"))]


def read(source):
    """The page's lines and tables, without its title."""
    body = source.split("\\begin{document}")[-1].split("\\end{document}")[0]
    blocks = [block for block in body.strip().split("\n\n") if not block.startswith("{\\LARGE")]
    return [item for block in blocks for item in _blocks(block)]
