"""The front end for terminal text, written so wide that nothing wraps."""

import re
from itertools import pairwise

from readback.page import BAR, Line, Table


def _is_rule(line):
    """Whether the line is only a ruling."""
    return set(line.strip()) == {"─"}


def _opens_column(rows, place):
    """Whether a cell starts here. Under an empty head, two spaces may lie inside a cell."""
    if any("".join(row[place - 2 : place]).strip() for row in rows):
        return False
    starting = [row for row in rows if "".join(row[place : place + 1]).strip()]
    if rows[0] in starting:
        return True
    return any(row[place] != "(" and row[place - 3] not in ",;:⇒" for row in starting)


def _table(lines):
    """Cuts the rows where all of them have a gap."""
    rows = [re.findall(f".{BAR}?", line) for line in lines if not _is_rule(line)]
    width = max(map(len, rows))
    starts = [place for place in range(3, width) if _opens_column(rows, place)]
    spans = list(pairwise([2, *starts, width]))
    cells = [["".join(row[start:end]).strip() for start, end in spans] for row in rows]
    return Table(cells[0], cells[1:])


def read(source):
    """The page's lines and tables, without its title."""
    page = []
    for block in source.split("\n\n"):
        lines = [line for line in block.split("\n") if line.strip()]
        if any(line.startswith("═") for line in lines):
            continue
        if any(line.startswith("  ─") for line in lines):
            page.append(_table(lines))
        else:
            page += [Line(line.strip(), line[0] == " ") for line in lines if not _is_rule(line)]
    return page
