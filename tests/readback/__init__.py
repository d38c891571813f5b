"""Reads a printed worked solution back and evaluates every line. It imports nothing from mohr.

report = check(READERS["latex"](source), point={"q": 1.3, "l": 2.9}, given=[3.7, 13])
"""

from readback import html, latex, terminal, typst
from readback.checker import check
from readback.ledger import FALSE, UNREADABLE, UNSOURCED, Fault, Report

READERS = {"terminal": terminal.read, "latex": latex.read, "html": html.read, "typst": typst.read}

__all__ = ["FALSE", "READERS", "UNREADABLE", "UNSOURCED", "Fault", "Report", "check"]
