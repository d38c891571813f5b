"""Parses tokens of maths. Products and quotients rank alike, and go from left to right."""

from collections import deque

from readback.page import LEVEL, RAISED, Unreadable
from readback.tokens import DIFFERENTIALS, Token, tokens
from readback.values import Node

_END = Token("end", "the end")
_PAIRS = {"(": ")", "⟨": "⟩", "|": "|"}


def _exponent(text):
    """Raised digits as an expression."""
    return parse(tokens(text.translate(str.maketrans(RAISED, LEVEL))))


class _Parser:
    """Recursive descent, with one method for each rank."""

    def __init__(self, found):
        self.rest = deque(found)
        self.closings = [""]

    def peek(self):
        """The next token, which stays."""
        return self.rest[0] if self.rest else _END

    def take(self):
        """The next token, which goes."""
        return self.rest.popleft() if self.rest else _END

    def expect(self, text):
        """Passes a token that has to come."""
        if (token := self.take()).text != text:
            raise Unreadable(f"{token.text} stands in place of {text}")

    def sum(self):
        """Terms with + and - between them."""
        node = self.product()
        while self.peek().text in ("+", "-"):
            node = Node(self.take().text, (node, self.product()))
        return node

    def product(self):
        """Factors with a sign or nothing between them."""
        node = self.factor()
        while True:
            if self.peek().text in ("·", "×", "/"):
                node = Node(self.take().text.replace("×", "·"), (node, self.factor()))
            elif self.factor_follows():
                node = Node(" ", (node, self.factor()))
            else:
                return node

    def factor_follows(self):
        """Whether the next token opens a factor."""
        kind, text = self.peek()
        if text in DIFFERENTIALS or text == self.closings[-1]:
            return False
        return kind in ("number", "name", "place", "function", "word") or text in "(⟨|√∫"

    def factor(self):
        """An atom with its sign, its powers, and its degree mark or prime."""
        if self.peek().text == "-":
            self.take()
            return Node("minus", (self.factor(),))
        node = self.atom()
        while self.peek().kind == "power" or self.peek().text in ("^", "°", "′"):
            kind, text = self.take()
            if text in ("°", "′"):
                node = Node(text, (node,))
            else:
                node = Node("^", (node, _exponent(text) if kind == "power" else self.atom()))
        return node

    def atom(self):
        """What needs no brackets around it."""
        kind, text = self.take()
        if kind == "number":
            return Node("number", text=text)
        if kind in ("name", "place") or (kind == "word" and text.isalpha()):
            return Node("name", text=text)
        if kind == "function":
            return self.call(text)
        if text == "√":
            return Node("√", (self.atom(),))
        if text == "∫":
            return self.integral()
        if text not in _PAIRS:
            raise Unreadable(f"{text} stands in place of a value")
        inner = self.until(_PAIRS[text])
        return Node("|", (inner,)) if text == "|" else inner

    def until(self, closing):
        """A sum, and the token that closes it."""
        self.closings.append(closing)
        inner = self.sum()
        self.expect(self.closings.pop())
        return inner

    def call(self, name):
        """Without brackets a function takes one factor: cos² α, ln 2."""
        power = self.take().text if self.peek().kind == "power" else None
        argument = self.atom() if self.peek().text == "(" else self.factor()
        node = Node(name, (argument,))
        return Node("^", (node, _exponent(power))) if power else node

    def integral(self):
        """The limits, the integrand and the differential."""
        self.expect("[")
        start = self.until("to")
        end = self.until("]")
        integrand = self.sum()
        differential = self.take().text
        if differential not in DIFFERENTIALS:
            raise Unreadable("an integral has no differential")
        return Node("∫", (integrand, start, end), differential[1:])


def parse(found):
    """The expression that all of these tokens make."""
    parser = _Parser(found)
    node = parser.sum()
    if parser.rest:
        raise Unreadable(f"{parser.peek().text} is left over")
    return node
