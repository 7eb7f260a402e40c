"""What a caller in Python gets from the API: messages that name keywords, and short tracebacks.

The commands call the same methods, inside `unchanged_errors`, and have their own progress reporter.
"""

import functools
import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any, ParamSpec, TypeVar

from workbench.api.keywords import with_keywords
from workbench.api.notebook import NotebookProgress, in_notebook
from workbench.api.terminal import TerminalProgress
from workbench_cypher.errors import WorkbenchError
from workbench_cypher.progress import SILENT, Progress, Task

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


@dataclass(frozen=True)
class _Call:
    method: str = ""
    arguments: tuple[object, ...] = ()

    def reword(self, message: str) -> str:
        return with_keywords(message, self.method, self._user_texts())

    def _user_texts(self) -> Iterator[str]:
        for argument in self.arguments:
            if isinstance(argument, PublicMethods):
                argument = getattr(argument, "name", None)  # A graph may be named after its file.
            if isinstance(argument, str | os.PathLike):
                text = os.fsdecode(argument)
                yield from (text, PurePath(text).name)


_outermost_call: ContextVar[_Call | None] = ContextVar("outermost_call", default=None)


@contextmanager
def unchanged_errors() -> Iterator[None]:
    """Within the block, let errors leave the API as they were raised, with their flags."""
    token = _outermost_call.set(_Call())
    try:
        yield
    finally:
        _outermost_call.reset(token)


def public(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Make a `WorkbenchError` from this function name keywords, and end at the caller's line.

    The error that caused it is not printed, but stays in its `__context__`. Any other exception
    is a fault, and keeps its whole traceback.
    """

    @functools.wraps(function)
    def call(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        if _outermost_call.get():
            return function(*arguments, **keywords)
        this = _Call(function.__name__, (*arguments, *keywords.values()))
        token = _outermost_call.set(this)
        try:
            result = function(*arguments, **keywords)
            if arguments and isinstance(arguments[0], PublicMethods):
                arguments[0]._returning(result)
            return result
        except WorkbenchError as error:
            error.args = (this.reword(str(error)),)
            error.__context__ = error.__cause__ or error.__context__
            error.__cause__ = None  # This also keeps the context from being printed.
            error.__traceback__ = None
            raise  # Unlike `raise error`, this does not add the present frame.
        finally:
            _outermost_call.reset(token)

    vars(call)["_is_public"] = True
    return call


class PublicMethods:
    """A base class that applies `public` to each method of a subclass that has no underscore."""

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        for name in dir(cls):
            method = None if name.startswith("_") else inspect.getattr_static(cls, name)
            if inspect.isfunction(method) and not hasattr(method, "_is_public"):
                setattr(cls, name, public(method))

    def _returning(self, result: object) -> None:
        """Take note of a result that a public method is about to return to a caller in Python."""


def python_progress(*, quiet: bool) -> Progress:
    """Return the progress reporter for a caller in Python, whose notes name keywords."""
    if quiet:
        return SILENT
    return _KeywordNotes(NotebookProgress() if in_notebook() else TerminalProgress())


class _KeywordNotes(Progress):
    def __init__(self, progress: Progress) -> None:
        self._progress = progress

    def note(self, text: str) -> None:
        self._progress.note((_outermost_call.get() or _Call()).reword(text))

    @contextmanager
    def task(self, title: str, total: float | None = None) -> Iterator[Task]:
        with self._progress.task(title, total) as task:
            yield task
