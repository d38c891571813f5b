"""What all answers share: they can be asked from any thread, pickled and copied."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cached_property, wraps
from types import FunctionType
from typing import TYPE_CHECKING, Any, ClassVar, Self

from mohr.common.locking import ONE_AT_A_TIME
from mohr.errors import MohrError
from mohr.model.files import FilePath
from mohr.report.output import Contents, Displayed, save
from mohr.report.style import Style


def _apart(function: Callable[..., Any]) -> Callable[..., Any]:
    """Runs it under the lock, and lets the arithmetic forget what it had to assume."""

    @wraps(function)
    def question(self: Any, *arguments: Any, **keywords: Any) -> Any:
        with ONE_AT_A_TIME:
            if vars(self).pop("_waiting", False):
                self.__init__(*self._arguments)
            field = vars(self).get("_field")
            with nullcontext() if field is None else field.scope():
                return function(self, *arguments, **keywords)

    return question


def _kept(name: str, function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    # Not `cached_property`, whose own lock in Python 3.11 would be taken before ours.
    work = _apart(function)

    @wraps(function)
    def get(self: Any) -> Any:
        if name not in vars(self):
            vars(self).setdefault(name, work(self))
        return vars(self)[name]

    return get


class Questioned(Displayed):
    """Each public method of a subclass is one question, kept apart from all others."""

    def __init_subclass__(cls) -> None:
        for name, member in list(vars(cls).items()):
            if isinstance(member, cached_property):
                setattr(cls, name, property(_kept(name, member.func)))
            elif name.startswith("_") and name not in ("__init__", "__eq__", "_document"):
                continue
            elif isinstance(member, property) and member.fget is not None:
                setattr(cls, name, property(_apart(member.fget)))
            elif isinstance(member, FunctionType):
                setattr(cls, name, _apart(member))

    def __str__(self) -> str:
        return str(_apart(Displayed.__str__)(self))

    def _repr_html_(self) -> str:
        return str(_apart(Displayed._repr_html_)(self))


class Portable(Questioned):
    """A pickle or a copy holds the question, not the working, which is done again when needed.

    So a subclass takes only frozen data and other portable things as its arguments.
    """

    _CARRIED: ClassVar[tuple[str, ...]] = ()  # plain values that go along, to spare that work
    _arguments: tuple[Any, ...]

    def __new__(cls, *arguments: Any) -> Self:
        made = super().__new__(cls)
        made._arguments = arguments
        return made

    def __reduce__(self) -> tuple[Any, ...]:
        state = {}
        for name in self._CARRIED:
            with suppress(MohrError):  # it is raised again when the value is asked for
                state[name] = getattr(self, name)
        return _waiting, (type(self), self._arguments), state

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            with ONE_AT_A_TIME:
                if not name.startswith("__") and vars(self).pop("_waiting", False):
                    self.__init__(*self._arguments)
                return object.__getattribute__(self, name)


class Saved(Portable):
    """An answer that is a document of its own."""

    def save(self, path: FilePath, *, language: str | None = None) -> None:
        """Writes it in the format that the ending of `path` names, in a `language` such as "de"."""
        table = getattr(self, "table", None)
        chosen = Style.of(None, language=language or self._language()).language
        save(
            path,
            Contents(
                self._document,
                table and (lambda: {"table": table()}),
                getattr(self, "to_dict", None),
                None,
                chosen,
            ),
        )


def _waiting(kind: type[Portable], arguments: tuple[Any, ...]) -> Portable:
    made = kind.__new__(kind, *arguments)
    vars(made)["_waiting"] = True
    return made
