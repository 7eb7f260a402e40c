"""Typer classes that give every command readable help and errors, and stricter parsing."""

import inspect
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum
from itertools import takewhile
from typing import Any, Literal, get_args, get_origin, get_type_hints

from typer.core import TyperCommand, TyperGroup

from workbench.cli.help_page import print_help
from workbench_cypher.errors import UsageError

_GLOBAL_OPTIONS = ("--uri", "--user", "--database")

ParameterSpecs = dict[str, tuple[Any, Any]]
"""The annotation and the default of each parameter, by its name."""


def declare_parameters(command: Callable[..., None], specs: ParameterSpecs) -> None:
    """Make Typer see these parameters in a command that takes `**options`."""
    command.__annotations__ = {name: annotation for name, (annotation, _) in specs.items()}
    command.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, default=value, annotation=annotation
            )
            for name, (annotation, value) in specs.items()
        ]
    )


class Command(TyperCommand):
    """A command that explains a misplaced global option, and accepts negative vertex ids."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _with_placeholders(super().get_params(ctx), self.callback)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        print_help(self, ctx)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words = list(takewhile(lambda word: word != "--", args))
        for word in words:
            if (flag := word.partition("=")[0]) in _GLOBAL_OPTIONS:
                command = ctx.command_path.partition(" ")[2]
                raise UsageError(
                    f"{flag} goes before the command.\nWrite: workbench {flag} … {command} …"
                )
        # A vertex such as -1 is an argument of `path`, not an option.
        if self.name == "path" and any(re.match("-[^-]", word) for word in words):
            ctx.ignore_unknown_options = True
        with _plain_usage_errors(ctx):
            return super().parse_args(ctx, args)


class Group(TyperGroup):
    """A group of commands whose help and usage errors read like those of a `Command`."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _with_placeholders(super().get_params(ctx), self.callback)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        print_help(self, ctx)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if not args:  # Typer prints the help, by way of a usage error.
            return super().parse_args(ctx, args)
        with _plain_usage_errors(ctx):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _plain_usage_errors(ctx):
            return super().invoke(ctx)


@contextmanager
def _plain_usage_errors(context: Any) -> Iterator[None]:
    """Raise Typer's usage errors as our own, since Typer's box breaks a long path or value."""
    try:
        yield
    except Exception as error:
        # Their class is Click's or Typer's private one, depending on the release of Typer.
        describe = getattr(error, "format_message", None)
        if describe is None or type(error).__name__ == "NoArgsIsHelpError":
            raise
        cause = describe().replace("Value error, ", "")
        command = (getattr(error, "ctx", None) or context).command_path
        raise UsageError(f"{cause}\nSee `{command} --help`.") from None


def _with_placeholders(parameters: list[Any], callback: Any) -> list[Any]:
    """Replace Typer's placeholders, which are types such as <list[str]>, even for a switch."""
    annotations = get_type_hints(callback) if callback else {}
    for parameter in parameters:
        if parameter.metavar is None and parameter.param_type_name == "option":
            parameter.metavar = (
                "" if parameter.is_flag else _placeholder(annotations[parameter.name])
            )
    return parameters


def _placeholder(annotation: Any) -> str:
    if get_origin(annotation) is Literal:
        return "|".join(get_args(annotation))
    if inner := get_args(annotation):
        return _placeholder(inner[0])
    if issubclass(annotation, Enum):
        return "|".join(choice.value for choice in annotation)
    return {"int": "N", "float": "NUMBER", "Path": "PATH"}.get(annotation.__name__, "TEXT")
