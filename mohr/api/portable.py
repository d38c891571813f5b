"""What all answers share: they can be asked from any thread, pickled and copied.

An answer's constructor stores the question alone. What is worked out from it is `kept`, and is
left out of a pickle or a copy, which works it out again when it is needed.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import ClassVar, Concatenate, Generic, ParamSpec, Protocol, Self, TypeVar, overload

from mohr.algebra.field import Field
from mohr.common.locking import ONE_AT_A_TIME
from mohr.errors import MohrError
from mohr.model.files import FilePath
from mohr.report.formats.code_pages import for_standard_output
from mohr.report.output import Contents, Displayed, save
from mohr.report.style import Style


class _HasField(Protocol):
    @property
    def _field(self) -> Field: ...


class _HasWork(Protocol):
    @property
    def _work(self) -> object: ...


Arguments = ParamSpec("Arguments")
Found = TypeVar("Found")
Asked = TypeVar("Asked", bound=_HasField)
Worked = TypeVar("Worked", bound=_HasWork)
Owner = TypeVar("Owner")


def locked(function: Callable[Arguments, Found]) -> Callable[Arguments, Found]:
    """Runs it while no other thread works in mohr."""

    @wraps(function)
    def in_turn(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Found:
        with ONE_AT_A_TIME:
            return function(*arguments, **keywords)

    return in_turn


def question(
    method: Callable[Concatenate[Asked, Arguments], Found],
) -> Callable[Concatenate[Asked, Arguments], Found]:
    """As `locked`; and afterwards the arithmetic forgets what it had to assume.

    So no question changes the answer to another.
    """

    @wraps(method)
    def apart(self: Asked, /, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Found:
        with ONE_AT_A_TIME, self._field.scope():
            return method(self, *arguments, **keywords)

    return apart


class kept(Generic[Owner, Found]):
    """A property that is worked out once, under the lock.

    It is not `cached_property`, whose own lock in Python 3.11 would be taken before ours.
    """

    def __init__(self, work_out: Callable[[Owner], Found]) -> None:
        self._work_out = work_out
        self._name = work_out.__name__
        self.__doc__ = work_out.__doc__

    @overload
    def __get__(self, answer: None, kind: type) -> Self: ...

    @overload
    def __get__(self, answer: Owner, kind: type) -> Found: ...

    def __get__(self, answer: Owner | None, kind: type) -> Self | Found:
        if answer is None:
            return self
        with ONE_AT_A_TIME:
            stored: dict[str, Found] = vars(answer)
            if self._name not in stored:  # another thread may have been first
                stored[self._name] = self._work_out(answer)
            return stored[self._name]


def worked_out(answer: Worked) -> Worked:
    """Does an answer's work now, so that a refusal comes from the call that asked for it."""
    _ = answer._work
    return answer


class Portable:
    """A pickle or a copy of it holds the question, and of all that is `kept` only `_CARRIED`."""

    _CARRIED: ClassVar[tuple[str, ...]] = ()  # plain values, which are often all that is wanted

    def __getstate__(self) -> dict[str, object]:
        state = {
            name: value
            for name, value in dict(vars(self)).items()
            if not isinstance(getattr(type(self), name, None), kept)
        }
        for name in self._CARRIED:
            with suppress(MohrError):  # it is raised again when the value is asked for
                state[name] = getattr(self, name)
        return state


class Shown(Displayed):
    """Prints as text, and shows typeset in a notebook, from any thread."""

    @locked
    def __str__(self) -> str:
        return for_standard_output(super().__str__())

    @locked
    def _repr_html_(self) -> str:
        return super()._repr_html_()


class Saved(Portable, Shown):
    """An answer that is a document of its own."""

    def _contents(self) -> Contents:
        """What can be saved of it. Those that have a table or JSON add them."""
        return Contents(self._document)

    @locked
    def save(self, path: FilePath, *, language: str | None = None) -> None:
        """Writes it in the format that the ending of `path` names, in a `language` such as "de"."""
        contents = self._contents()
        contents.language = Style.of(None, language=language or self._language()).language
        save(path, contents)
