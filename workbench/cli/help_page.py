"""The page that `--help` prints. Typer's own would cut words short and break the example."""

import inspect
from collections import defaultdict
from typing import Any

from rich.text import Text

from workbench.api.terminal import print_text
from workbench.api.wrapping import phrases
from workbench.cli.layout import print_fields

_WIDEST_OPTION = 26


def print_help(command: Any, context: Any) -> None:
    """Print a command's usage and description, and then its parameters and commands by panel."""
    parameters = [p for p in command.get_params(context) if not getattr(p, "hidden", False)]
    arguments = [p for p in parameters if p.param_type_name == "argument"]
    subcommands = getattr(command, "commands", {})
    usage = [context.command_path, "[OPTIONS]", *map(_argument_usage, arguments)]
    print_text(" ".join(["Usage:", *usage, *(["COMMAND ..."] if subcommands else [])]), "bold")
    for paragraph in _paragraphs(command):
        print_text(f"\n{paragraph}")

    panels: dict[str, list[tuple[str, str]]] = defaultdict(list, Arguments=[], Options=[])
    for parameter in parameters:
        title = "Arguments" if parameter in arguments else "Options"
        panels[_panel(parameter, title)].append(_parameter_row(parameter, context))
    for name, subcommand in subcommands.items():
        panels[_panel(subcommand, "Commands")].append((name, "".join(_paragraphs(subcommand)[:1])))
    for title, rows in panels.items():
        if rows:
            print_text(f"\n{title}:", "bold")
            fields = [(Text(f"  {name}", "bold cyan"), phrases(text)) for name, text in rows]
            print_fields(fields, widest_name=_WIDEST_OPTION)


def _paragraphs(command: Any) -> list[str]:
    paragraphs = inspect.cleandoc(command.help or "").split("\n\n")
    return [" ".join(map(str.strip, each.split("\n"))) for each in paragraphs if each]


def _panel(member: Any, default: str) -> str:
    title = getattr(member, "rich_help_panel", None)
    return title if isinstance(title, str) else default


def _argument_name(argument: Any) -> str:
    return str(argument.metavar or argument.name).upper()


def _argument_usage(argument: Any) -> str:
    name = _argument_name(argument)
    return (name if argument.required else f"[{name}]") + ("" if argument.nargs == 1 else "...")


def _parameter_row(parameter: Any, context: Any) -> tuple[str, str]:
    if parameter.param_type_name == "argument":
        return _argument_name(parameter), parameter.help or ""
    flags = " / ".join([*parameter.opts, *parameter.secondary_opts])
    # Typer's text ends in the default, the range and whether the option is required.
    _, text = parameter.get_help_record(context)
    return f"{flags} {parameter.metavar or ''}".rstrip(), text.replace("  [", " [")
