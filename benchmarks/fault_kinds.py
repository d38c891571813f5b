"""The faults that can be planted in the source, each a small change at one place."""

import ast
import copy
import zlib
from pathlib import Path
from typing import NamedTuple

OPERATORS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
COMPARISONS = {
    ast.Lt: ast.Gt,
    ast.Gt: ast.Lt,
    ast.LtE: ast.GtE,
    ast.GtE: ast.LtE,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
}
FUNCTIONS = {"min": "max", "max": "min", "any": "all", "all": "any"}
ONE_IN = 10  # of so many faults, one is held back


class Fault(NamedTuple):
    path: Path
    node: ast.AST  # the part of the source that is replaced
    faulty: str  # what stands there instead

    def planted_in(self, source):
        """The source with the fault in it."""
        lines = source.encode().splitlines(keepends=True)  # columns count bytes
        before = b"".join(lines[: self.node.lineno - 1])
        before += lines[self.node.lineno - 1][: self.node.col_offset]
        after = lines[self.node.end_lineno - 1][self.node.end_col_offset :]
        after += b"".join(lines[self.node.end_lineno :])
        faulty = f"({self.faulty})" if isinstance(self.node, ast.expr) else self.faulty
        return before.decode() + faulty + after.decode()

    @property
    def is_held_back(self):
        """Whether it is kept for measuring. Moving its line up or down does not change that."""
        mark = f"{self.path.as_posix()} {self.node.col_offset} {ast.unparse(self.node)}"
        return zlib.crc32(mark.encode()) % ONE_IN == 0

    def __str__(self):
        was = " ".join(ast.unparse(self.node).split())
        return f"{self.path}:{self.node.lineno}: {was[:150]}  ->  {self.faulty[:150]}"


def _with(node, **parts):
    changed = copy.copy(node)
    vars(changed).update(parts)
    return ast.unparse(changed)


def _other_constant(value):
    return not value if isinstance(value, bool) else value + 1


def _faulty(node):
    """The node as source text with one fault, or None if no kind of fault fits it."""
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in OPERATORS:
            return _with(node, op=OPERATORS[type(op)]())
        case ast.Compare(ops=[first, *others]):
            return _with(node, ops=[COMPARISONS[type(first)](), *others])
        case ast.UnaryOp(op=ast.USub() | ast.Not(), operand=operand):
            return ast.unparse(operand)
        case ast.Constant(value=bool() | int() | float() as value):
            return repr(_other_constant(value))
        case ast.Call(func=ast.Name(id=name)) if name in FUNCTIONS:
            return _with(node, func=ast.Name(FUNCTIONS[name]))
        case ast.Call(func=ast.Name(id="abs"), args=[argument]):
            return ast.unparse(argument)
        case ast.IfExp(body=body, orelse=otherwise):
            return _with(node, body=otherwise, orelse=body)
        case ast.Raise() | ast.Continue() | ast.Break() | ast.Expr(value=ast.Call() | ast.Yield()):
            return "pass"
    return None


def _running_code(node):
    """The nodes under this one, without annotations and assertions, which give no output."""
    for name, value in ast.iter_fields(node):
        if name in ("annotation", "returns"):
            continue
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and not isinstance(child, ast.Assert):
                yield child
                # Python 3.11 does not give true places inside an f-string.
                if not isinstance(child, ast.JoinedStr):
                    yield from _running_code(child)


def faults_in(root, path):
    """Every fault that can be planted in the file at `path` under `root`."""
    for node in _running_code(ast.parse((root / path).read_text(encoding="utf-8"))):
        if (faulty := _faulty(node)) is not None:
            yield Fault(path, node, faulty)
